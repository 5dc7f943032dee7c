//! Finds the units that a program needs, and compiles them in parallel.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use brolga_abi::Primitive;
use brolga_abi::Target;
use brolga_abi::layout::WORD_BYTES;
use brolga_middle::Program;
use brolga_middle::analysis::Census;
use brolga_middle::ir::{Op, Site};
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{self, ExternalName};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::{CompiledCode, Context, FinalizedRelocTarget};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::emit::{Emitter, Notes};
use crate::statics::Statics;
use crate::target::Draft;
use crate::unit::{LinkSymbol, Stub, Unit};
use crate::{Error, Options, body, entry, stubs, target};

/// Translation recurses no deeper than Cranelift does, which asks for little.
const WORKER_STACK_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    CodeOnly,
    /// Also keep what a [`crate::Lister`] needs.
    ForListing,
}

/// What every unit's translation reads.
pub(crate) struct Shared<'p> {
    pub program: &'p Program,
    pub census: Census,
    pub statics: Statics,
    /// Whether the program visibly makes any. If not, its slow paths are quicker without them.
    pub has_complex_numbers: bool,
    pub target: Target,
    pub isa: OwnedTargetIsa,
    pub sample_log: Option<i32>,
    detail: Detail,
    debug_info: bool,
    verify: bool,
}

/// A program's machine code.
pub struct Code<'p> {
    pub(crate) shared: Shared<'p>,
    /// In the order of the object file.
    pub units: Vec<CompiledUnit>,
}

pub struct CompiledUnit {
    pub unit: Unit,
    /// Its symbol, which no other unit has.
    pub name: String,
    /// Its distance from the start of the first unit.
    pub(crate) offset: u32,
    pub(crate) bytes: Vec<u8>,
    /// Where the ranges of `bytes` came from, in address order.
    pub(crate) origins: Vec<(Range<u32>, Site)>,
    /// Its instructions' source locations index `sites`, and its external names `symbols`.
    pub(crate) clif: Option<ir::Function>,
    pub(crate) sites: Vec<Option<Site>>,
    pub(crate) symbols: Vec<LinkSymbol>,
    pub(crate) block_starts: Vec<u32>,
    pub(crate) alignment: u32,
    pub(crate) relocations: Vec<Relocation>,
    pub(crate) calls: Vec<CallRecord>,
    pub(crate) exits: Vec<(Option<Site>, &'static str)>,
    pub(crate) argument_capacity: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Relocation {
    pub offset: u32,
    pub kind: cranelift_codegen::binemit::Reloc,
    pub target: LinkSymbol,
    pub addend: i64,
}

pub(crate) struct CallRecord {
    pub return_offset: u32,
    pub site: Option<Site>,
    /// In words below the frame pointer.
    pub roots: Vec<u32>,
}

impl<'p> Code<'p> {
    pub(crate) fn generate(
        program: &'p Program,
        options: &Options,
        detail: Detail,
    ) -> Result<Code<'p>, Error> {
        let census = Census::new(program);
        let statics = Statics::new(program, &census);
        let has_complex_numbers =
            census.conts().flat_map(|it| program[it].operations()).any(|it| {
                matches!(it.op, Op::Primitive(Primitive::MakeRectangular | Primitive::MakePolar))
                    || it.types.iter().any(|ty| ty.is_likely_complex())
            });
        let isa = target::isa(options, detail)?;
        let Options { target, sample_log, debug_info, verify, .. } = *options;
        let shared = Shared {
            program,
            census,
            statics,
            has_complex_numbers,
            target,
            isa,
            sample_log,
            detail,
            debug_info,
            verify,
        };

        let is_called = |&func: &_| func == program.main || shared.census.known_calls[func] > 0;
        let mut wanted: Vec<Unit> =
            shared.census.funcs().filter(is_called).map(Unit::Function).collect();
        wanted.extend(shared.census.escaping.iter().map(|&proc| Unit::Entry(proc)));
        wanted.push(Unit::Stub(Stub::Main));
        wanted.extend(program.apply_interpreted.map(|_| Unit::Stub(Stub::Interpreted)));

        let mut known: FxHashSet<Unit> = wanted.iter().copied().collect();
        let mut units = Vec::new();
        while !wanted.is_empty() {
            let compiled = shared.compile_all(&std::mem::take(&mut wanted))?;
            for &symbol in compiled.iter().flat_map(|unit| &unit.symbols) {
                if let LinkSymbol::Unit(unit) = symbol
                    && known.insert(unit)
                {
                    wanted.push(unit);
                }
            }
            units.extend(compiled);
        }
        place_and_name(program, &mut units);
        Ok(Code { shared, units })
    }
}

fn place_and_name(program: &Program, units: &mut [CompiledUnit]) {
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    let mut end = 0u32;
    for compiled in units {
        compiled.offset = end.next_multiple_of(compiled.alignment);
        end = compiled.offset + compiled.bytes.len() as u32;
        let scheme_name = |proc| {
            let name = program.procedures[proc].name.as_deref().unwrap_or("lambda");
            format!("scheme:{}", name.replace(|it: char| it.is_control() || it == '@', "_"))
        };
        let name = match compiled.unit {
            Unit::Function(func) => scheme_name(program[func].procedure),
            Unit::Entry(proc) => scheme_name(proc),
            Unit::Stub(Stub::Main) => "main".to_owned(),
            Unit::Stub(stub) => format!("stub:{stub:?}"),
        };
        // A space cannot be mistaken for part of a name that ends in a number.
        let count = counts.entry(name.replace(' ', "_")).or_default();
        *count += 1;
        compiled.name =
            name.replace(' ', "_") + &if *count > 1 { format!(" {count}") } else { String::new() };
    }
}

impl Shared<'_> {
    fn compile_all(&self, units: &[Unit]) -> Result<Vec<CompiledUnit>, Error> {
        let next = AtomicUsize::new(0);
        let work = || {
            let (mut context, mut builder) = (Context::new(), FunctionBuilderContext::new());
            let claim =
                || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < units.len());
            let compile = |index| (index, self.compile(units[index], &mut context, &mut builder));
            std::iter::from_fn(claim).map(compile).collect::<Vec<_>>()
        };
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let mut results = std::thread::scope(|scope| {
            // If a thread cannot start, the others do its share.
            let spawn = |_| {
                std::thread::Builder::new()
                    .stack_size(WORKER_STACK_BYTES)
                    .spawn_scoped(scope, work)
                    .ok()
            };
            let helpers: Vec<_> =
                (1..cores.min(units.len() / 8).min(16)).filter_map(spawn).collect();
            let mut results = work();
            for helper in helpers {
                results
                    .extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            results
        });
        results.sort_unstable_by_key(|(index, _)| *index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    fn compile(
        &self,
        unit: Unit,
        context: &mut Context,
        builder: &mut FunctionBuilderContext,
    ) -> Result<CompiledUnit, Error> {
        context.clear();
        let mut emitter =
            Emitter::new(self, unit, FunctionBuilder::new(&mut context.func, builder));
        match unit {
            Unit::Function(func) => body::known_function(&mut emitter, func),
            Unit::Entry(proc) => entry::procedure(&mut emitter, proc),
            Unit::Stub(stub) => stubs::define(&mut emitter, stub),
        }
        let mut notes = emitter.finish();
        let clif = (self.detail == Detail::ForListing).then(|| context.func.clone());
        if let Err(error) = context.compile(&*self.isa, &mut ControlPlane::default()) {
            return Err(Error(cranelift_codegen::print_errors::pretty_error(
                error.func,
                error.inner,
            )));
        }
        let code = context.compiled_code().expect("compilation succeeded");

        let locations = code.buffer.get_srclocs_sorted().iter().filter(|it| !it.loc.is_default());
        let origins = locations.filter_map(|it| {
            Some((it.start..it.end, notes.locations[it.loc.bits() as usize].site?))
        });
        let mut compiled = CompiledUnit {
            unit,
            name: String::new(),
            offset: 0,
            bytes: code.code_buffer().to_vec(),
            origins: origins.collect(),
            clif,
            block_starts: code.bb_starts.clone(),
            sites: notes.locations.iter().map(|location| location.site).collect(),
            alignment: code.buffer.alignment.max(target::FUNCTION_ALIGNMENT),
            relocations: relocations(code, &context.func, &notes)?,
            calls: call_records(code, &notes),
            argument_capacity: notes.argument_capacity,
            symbols: std::mem::take(&mut notes.symbols),
            exits: std::mem::take(&mut notes.exits),
        };
        self.polish(&mut compiled, code, &context.func.signature, &notes);
        Ok(compiled)
    }

    fn polish(
        &self,
        unit: &mut CompiledUnit,
        code: &CompiledCode,
        signature: &ir::Signature,
        notes: &Notes,
    ) {
        let ranges = code.buffer.get_srclocs_sorted();
        let note = |place: ir::SourceLoc| notes.locations.get(place.bits() as usize);
        let range_at = |offset| &ranges[ranges.partition_point(|it| it.end <= offset)];
        let first_cold = ranges.iter().find(|it| note(it.loc).is_some_and(|note| note.is_cold));
        let draft = Draft {
            call_at: &|offset| note(range_at(offset).loc)?.call,
            table_end: &|offset| range_at(offset).end,
            cold_start: first_cold.map_or(u32::MAX, |it| it.start),
            word_results: signature.returns.iter().filter(|it| it.value_type.is_int()).count(),
            float_results: signature.returns.iter().filter(|it| !it.value_type.is_int()).count(),
            frame_bytes: code.buffer.frame_layout().map_or(0, |it| it.frame_to_fp_offset),
            is_always_framed: self.debug_info,
            verify: self.verify,
        };
        target::processor(self.target).polish(unit, &draft);
    }
}

fn relocations(
    code: &CompiledCode,
    function: &ir::Function,
    notes: &Notes,
) -> Result<Vec<Relocation>, Error> {
    let convert = |reloc: &cranelift_codegen::FinalizedMachReloc| match reloc.target {
        FinalizedRelocTarget::ExternalName(ExternalName::User(name)) => {
            let target = notes.symbols[function.params.user_named_funcs()[name].index as usize];
            Ok(Relocation { offset: reloc.offset, kind: reloc.kind, target, addend: reloc.addend })
        }
        ref other => Err(Error(format!("unexpected reference to {other:?}"))),
    };
    code.buffer.relocs().iter().map(convert).collect()
}

/// Each call has a source location of its own, which leads from its address to its roots.
fn call_records(code: &CompiledCode, notes: &Notes) -> Vec<CallRecord> {
    let locations = code.buffer.get_srclocs_sorted();
    let frame = code.buffer.frame_layout().expect("every function has a frame");
    let depth = |&slot: &ir::StackSlot| {
        (frame.frame_to_fp_offset - frame.stackslots[slot].offset) / WORD_BYTES as u32
    };
    let record = |return_offset: u32| {
        let location = &locations[locations.partition_point(|it| it.end < return_offset)];
        let note = &notes.locations[location.loc.bits() as usize];
        CallRecord { return_offset, site: note.site, roots: note.roots.iter().map(depth).collect() }
    };
    code.buffer.call_sites().map(|call| record(call.ret_addr)).collect()
}
