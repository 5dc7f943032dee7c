//! A thin layer over Cranelift's function builder that knows Brolga's values, calls and frames.

mod calls;
mod frame;
mod memory;
mod sampling;
mod tags;

use brolga_middle::Program;
use brolga_middle::ir::{Args, Atom, Op, Site};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    self, Block, BlockArg, FuncRef, InstBuilder, Signature, SourceLoc, StackSlot, TrapCode, Value,
    types::I64,
};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FuncInstBuilder, FunctionBuilder};
use rustc_hash::FxHashMap;

pub use calls::{scheme_signature, signature, type_of};
pub use frame::{Held, Slot, VariableHomes};
pub use memory::{Age, field_offset};

use crate::codegen::Shared;
use crate::statics::StaticWord;
use crate::unit::{LinkSymbol, Unit};

pub struct Emitter<'a> {
    pub shared: &'a Shared<'a>,
    pub program: &'a Program,
    unit: Unit,
    builder: FunctionBuilder<'a>,
    /// Where the live variables are.
    pub frame: VariableHomes,
    slots: Vec<StackSlot>,
    imports: FxHashMap<(LinkSymbol, Signature), FuncRef>,
    addresses: FxHashMap<(LinkSymbol, u32), ir::GlobalValue>,
    symbol_indices: FxHashMap<LinkSymbol, u32>,
    /// What tests have computed on the way, by the block that each succeeds into and the operation
    /// that would compute it again.
    by_products: FxHashMap<(Block, Op, Args), Value>,
    site: Option<Site>,
    /// Whether the current block is cold, as those that follow from it will then be.
    is_cold: bool,
    /// Whether the current code may run many times.
    pub repeats: bool,
    notes: Notes,
}

/// What must be known about a function besides its Cranelift IR.
#[derive(Default)]
pub struct Notes {
    /// Indexed by source location.
    pub locations: Vec<CodeLocation>,
    /// Indexed by external name.
    pub symbols: Vec<LinkSymbol>,
    /// In a profiled executable: each call that leaves generated code, and its callee.
    pub exits: Vec<(Option<Site>, &'static str)>,
    pub argument_capacity: usize,
}

pub struct CodeLocation {
    pub site: Option<Site>,
    /// For a call, the slots that hold live values.
    pub roots: Vec<StackSlot>,
    pub call: Option<CallShape>,
    pub is_cold: bool,
}

/// What a call does with the registers.
#[derive(Clone, Copy)]
pub struct CallShape {
    pub word_arguments: usize,
    pub float_arguments: usize,
    pub convention: CallConv,
}

const UNREACHABLE: TrapCode = TrapCode::unwrap_user(1);

impl<'a> Emitter<'a> {
    pub fn new(shared: &'a Shared<'a>, unit: Unit, builder: FunctionBuilder<'a>) -> Emitter<'a> {
        Emitter {
            shared,
            program: shared.program,
            unit,
            builder,
            frame: VariableHomes::default(),
            slots: Vec::new(),
            imports: FxHashMap::default(),
            addresses: FxHashMap::default(),
            symbol_indices: FxHashMap::default(),
            by_products: FxHashMap::default(),
            site: None,
            is_cold: false,
            repeats: false,
            notes: Notes::default(),
        }
    }

    /// Opens the function, and gives its parameters.
    pub fn start(&mut self, signature: Signature) -> Vec<Value> {
        self.builder.func.signature = signature;
        let entry = self.builder.create_block();
        self.builder.append_block_params_for_function_params(entry);
        self.enter(entry);
        self.locate(Vec::new(), None);
        self.builder.block_params(entry).to_vec()
    }

    pub fn finish(mut self) -> Notes {
        self.builder.seal_all_blocks();
        self.builder.finalize(self.shared.isa.frontend_config());
        self.notes
    }

    pub fn ins(&mut self) -> FuncInstBuilder<'_, 'a> {
        self.builder.ins()
    }

    /// Attributes what follows to a place in the source.
    pub fn at(&mut self, site: Site) {
        if self.site.replace(site) != Some(site) {
            self.locate(Vec::new(), None);
        }
    }

    fn locate(&mut self, roots: Vec<StackSlot>, call: Option<CallShape>) {
        self.builder.set_srcloc(SourceLoc::new(self.notes.locations.len() as u32));
        self.notes.locations.push(CodeLocation {
            site: self.site,
            roots,
            call,
            is_cold: self.is_cold,
        });
    }

    /// A block that is as hot as the current one.
    pub fn block(&mut self) -> Block {
        self.block_that_is(self.is_cold)
    }

    pub fn cold_block(&mut self) -> Block {
        self.block_that_is(true)
    }

    pub fn block_that_is(&mut self, cold: bool) -> Block {
        let block = self.builder.create_block();
        if cold {
            self.builder.set_cold_block(block);
        }
        block
    }

    pub fn is_cold(&self, block: Block) -> bool {
        self.builder.func.layout.is_cold(block)
    }

    pub fn parameter(&mut self, block: Block, ty: ir::Type) -> Value {
        self.builder.append_block_param(block, ty)
    }

    pub fn enter(&mut self, block: Block) {
        self.builder.switch_to_block(block);
        if self.is_cold != self.is_cold(block) {
            self.is_cold = !self.is_cold;
            self.locate(Vec::new(), None);
        }
    }

    pub fn jump(&mut self, block: Block, args: &[Value]) {
        let args: Vec<BlockArg> = args.iter().map(|&value| value.into()).collect();
        self.ins().jump(block, &args);
    }

    pub fn branch(&mut self, condition: Value, yes: Block, no: Block) {
        self.ins().brif(condition, yes, &[], no, &[]);
    }

    /// Carries on if the condition is non-zero.
    pub fn require(&mut self, condition: Value, otherwise: Block) {
        let next = self.block();
        self.branch(condition, next, otherwise);
        self.enter(next);
    }

    /// Carries on if the condition is zero.
    pub fn forbid(&mut self, condition: Value, otherwise: Block) {
        let next = self.block();
        self.branch(condition, otherwise, next);
        self.enter(next);
    }

    pub fn switch(
        &mut self,
        value: Value,
        cases: impl IntoIterator<Item = (u64, Block)>,
        default: Block,
    ) {
        // Its indirect jump must not be taken for the latest call.
        self.locate(Vec::new(), None);
        let mut switch = cranelift_frontend::Switch::new();
        cases.into_iter().for_each(|(key, block)| switch.set_entry(key.into(), block));
        switch.emit(&mut self.builder, value, default);
    }

    pub fn note_by_product(&mut self, success: Block, op: Op, args: &Args, result: Value) {
        self.by_products.insert((success, op, args.clone()), result);
    }

    /// The result of an operation, if the test that led here has computed it already.
    pub fn by_product(&self, op: Op, args: &Args) -> Option<Value> {
        self.by_products.get(&(self.builder.current_block()?, op, args.clone())).copied()
    }

    /// The instruction that made a value.
    pub fn source_of(&self, value: Value) -> Option<ir::InstructionData> {
        let graph = &self.builder.func.dfg;
        Some(graph.insts[graph.value_def(value).inst()?])
    }

    pub fn as_constant(&self, value: Value) -> Option<i64> {
        match self.source_of(value)? {
            ir::InstructionData::UnaryImm { imm, .. } => Some(imm.bits()),
            _ => None,
        }
    }

    pub fn unreachable(&mut self) {
        self.ins().trap(UNREACHABLE);
    }

    pub fn word(&mut self, bits: u64) -> Value {
        self.ins().iconst(I64, bits as i64)
    }

    pub fn is_word(&mut self, value: Value, word: brolga_abi::Word) -> Value {
        self.ins().icmp_imm_s(IntCC::Equal, value, word.0 as i64)
    }

    /// The tagged value of an operand that is not a variable.
    pub fn constant(&mut self, atom: Atom) -> Value {
        match self.shared.statics.constant(atom) {
            StaticWord::Bits(bits) => self.word(bits),
            StaticWord::Pointer(offset) => self.address(LinkSymbol::Statics, offset),
            StaticWord::Code(_) => unreachable!("code is no value"),
        }
    }

    pub fn address(&mut self, symbol: LinkSymbol, offset: u32) -> Value {
        let global = self.addresses.get(&(symbol, offset)).copied().unwrap_or_else(|| {
            let (name, offset) = (self.external_name(symbol), i64::from(offset).into());
            self.builder.create_global_value(ir::GlobalValueData::Symbol {
                name,
                offset,
                colocated: true,
                tls: false,
            })
        });
        self.addresses.insert((symbol, offset), global);
        self.ins().symbol_value(I64, global)
    }

    fn external_name(&mut self, symbol: LinkSymbol) -> ir::ExternalName {
        let index = *self.symbol_indices.entry(symbol).or_insert_with(|| {
            self.notes.symbols.push(symbol);
            self.notes.symbols.len() as u32 - 1
        });
        let name = ir::UserExternalName { namespace: 0, index };
        ir::ExternalName::User(self.builder.func.declare_imported_user_function(name))
    }
}
