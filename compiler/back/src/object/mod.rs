//! Assembles the code, the static data and the tables into an object file.

mod dwarf;
mod positions;
mod tables;

use brolga_abi::layout::WORD_BYTES;
use brolga_source::SourceMap;
use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::CallConv;
use cranelift_module::{
    DataDescription, DataId, FuncId, Linkage, Module, ModuleReloc, ModuleRelocTarget,
};
use cranelift_object::{ObjectBuilder, ObjectModule};
use rustc_hash::FxHashMap;

use crate::codegen::Code;
use crate::statics::StaticWord;
use crate::unit::{LinkSymbol, Stub, Unit};
use crate::{Error, Options};

pub const STATICS_NAME: &str = "brolga_statics";
pub const TABLES_NAME: &str = "brolga_program";

pub fn write(code: &Code, sources: &SourceMap, options: &Options) -> Result<Vec<u8>, Error> {
    let libcalls = cranelift_module::default_libcall_names();
    let builder =
        ObjectBuilder::new(code.shared.isa.clone(), "program", libcalls).map_err(Error::new)?;
    let mut writer = Writer { module: ObjectModule::new(builder), targets: FxHashMap::default() };
    let first_function = writer.define_all(code, sources).map_err(Error::new)?;
    let mut product = writer.module.finish();
    if options.debug_info {
        let code_start = product.function_symbol(first_function);
        dwarf::add(&mut product.object, code_start, code, sources)?;
    }
    product.emit().map_err(Error::new)
}

/// Data, with the addresses that the linker is to put in it.
#[derive(Default)]
struct Blob {
    bytes: Vec<u8>,
    /// The place of each address, its target, and the distance from that.
    addresses: Vec<(usize, LinkSymbol, u32)>,
}

impl Blob {
    fn push_word(&mut self, bits: u64) {
        self.bytes.extend(bits.to_le_bytes());
    }

    fn push_address(&mut self, symbol: LinkSymbol, offset: u32) {
        self.addresses.push((self.bytes.len(), symbol, offset));
        self.push_word(0);
    }
}

struct Writer {
    module: ObjectModule,
    targets: FxHashMap<LinkSymbol, ModuleRelocTarget>,
}

type Written<T = ()> = Result<T, Box<cranelift_module::ModuleError>>;

impl Writer {
    /// Gives the function that the code starts with.
    fn define_all(&mut self, code: &Code, sources: &SourceMap) -> Written<FuncId> {
        let statics = self.declare_data(LinkSymbol::Statics, STATICS_NAME, true)?;
        let tables = self.declare_data(LinkSymbol::Tables, TABLES_NAME, false)?;
        let mut functions = Vec::new();
        for unit in &code.units {
            let linkage =
                if unit.unit == Unit::Stub(Stub::Main) { Linkage::Export } else { Linkage::Local };
            functions.push(self.declare_function(
                LinkSymbol::Unit(unit.unit),
                &unit.name,
                linkage,
            )?);
        }
        for (unit, &function) in code.units.iter().zip(&functions) {
            let mut relocations = Vec::new();
            for it in &unit.relocations {
                relocations.push(ModuleReloc {
                    offset: it.offset,
                    kind: it.kind,
                    name: self.target(it.target)?,
                    addend: it.addend,
                });
            }
            self.module.define_function_bytes(
                function,
                unit.alignment.into(),
                &unit.bytes,
                &relocations,
            )?;
        }
        self.define_data(statics, static_data(code))?;
        self.define_data(tables, tables::build(code, sources))?;
        Ok(functions[0])
    }

    fn declare_data(&mut self, symbol: LinkSymbol, name: &str, writable: bool) -> Written<DataId> {
        let id = self.module.declare_data(name, Linkage::Local, writable, false)?;
        self.targets.insert(symbol, id.into());
        Ok(id)
    }

    fn declare_function(
        &mut self,
        symbol: LinkSymbol,
        name: &str,
        linkage: Linkage,
    ) -> Written<FuncId> {
        // The code is compiled already, so the module has no use for true signatures.
        let id = self.module.declare_function(name, linkage, &Signature::new(CallConv::SystemV))?;
        self.targets.insert(symbol, id.into());
        Ok(id)
    }

    fn target(&mut self, symbol: LinkSymbol) -> Written<ModuleRelocTarget> {
        if let (LinkSymbol::Import(name), false) = (symbol, self.targets.contains_key(&symbol)) {
            self.declare_function(symbol, name, Linkage::Import)?;
        }
        Ok(self.targets[&symbol].clone())
    }

    fn define_data(&mut self, id: DataId, blob: Blob) -> Written {
        let mut data = DataDescription::new();
        data.define(blob.bytes.into());
        data.set_align(WORD_BYTES as u64);
        let mut imported = FxHashMap::default();
        for (place, symbol, offset) in blob.addresses {
            let target = self.target(symbol)?;
            let value = *imported.entry(symbol).or_insert_with(|| data.import_global_value(target));
            data.write_data_addr(place as u32, value, offset.into());
        }
        Ok(self.module.define_data(id, &data)?)
    }
}

fn static_data(code: &Code) -> Blob {
    let mut blob = Blob::default();
    for &datum in &code.shared.statics.words {
        match datum {
            StaticWord::Bits(bits) => blob.push_word(bits),
            StaticWord::Pointer(offset) => blob.push_address(LinkSymbol::Statics, offset),
            StaticWord::Code(proc) => blob.push_address(LinkSymbol::Unit(Unit::Entry(proc)), 0),
        }
    }
    blob
}
