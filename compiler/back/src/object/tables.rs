//! Writes the tables of [`brolga_abi::program`], field by field in their declared order.

use brolga_abi::Primitive;
use brolga_abi::context::{REGISTER_ARGUMENTS, entry};
use brolga_abi::layout::WORD_BYTES;
use brolga_abi::program::{CallSite, Position, PositionIndex, ProcedureName, Program, Run};
use brolga_source::SourceMap;
use rustc_hash::FxHashMap;

use super::Blob;
use super::positions::{Positions, Text};
use crate::codegen::Code;
use crate::unit::{LinkSymbol, Stub, Unit};

pub(super) fn build(code: &Code, sources: &SourceMap) -> Blob {
    let (program, statics) = (code.shared.program, &code.shared.statics);
    let mut text = Text::default();
    let mut positions = Positions::new(program, sources);
    let (mut call_sites, mut live_slots, mut procedures) = (Vec::new(), Vec::new(), Vec::new());
    let mut slot_runs: FxHashMap<&[u32], Run> = FxHashMap::default();
    for unit in &code.units {
        for call in &unit.calls {
            let live = *slot_runs
                .entry(&call.roots)
                .or_insert_with(|| append(&mut live_slots, call.roots.iter().copied()));
            let position =
                call.site.map_or(PositionIndex::NONE, |site| positions.index(site, &mut text));
            call_sites.extend([
                unit.offset + call.return_offset,
                live.start,
                live.length,
                position.0,
            ]);
        }
        if let Unit::Entry(proc) = unit.unit
            && let Some(name) = &program[proc].name
        {
            let name = text.add(name);
            procedures.extend([unit.offset, name.start, name.length]);
        }
    }
    let symbols: Vec<Run> = statics.literals.symbols().iter().map(|name| text.add(name)).collect();
    let mut shape_words = Vec::new();
    let rows = statics.literals.record_types.rows();
    let shapes: Vec<Run> = rows.map(|row| append(&mut shape_words, row)).collect();

    let mut tables = TableWriter::default();
    tables.head.push_address(LinkSymbol::Unit(Unit::Function(program.main)), 0);
    match program.apply_interpreted {
        Some(_) => tables.head.push_address(Stub::Interpreted.into(), 0),
        None => tables.head.push_word(0),
    }
    if program.apply_interpreted.is_some() || makes_huge_numbers(code) {
        tables.head.push_address(LinkSymbol::Import(entry::USE_LARGE_ALGORITHMS), 0);
    } else {
        tables.head.push_word(0);
    }
    tables.head.push_address(LinkSymbol::Unit(code.units[0].unit), 0);
    tables.head.push_word(
        code.units.iter().map(|it| it.argument_capacity).fold(REGISTER_ARGUMENTS, usize::max)
            as u64,
    );
    tables.head.push_address(LinkSymbol::Statics, 0);
    tables.head.push_word(statics.global_count as u64);
    tables.add::<CallSite>(halves(call_sites));
    tables.add::<u32>(halves(live_slots));
    tables.add::<Position>(halves(positions.table.iter().flat_map(position_fields)));
    tables.add::<ProcedureName>(halves(procedures));
    tables.add::<Run>(halves(symbols.iter().flat_map(|run| [run.start, run.length])));
    tables.add::<Run>(halves(shapes.iter().flat_map(|run| [run.start, run.length])));
    tables.add::<u64>(shape_words.iter().flat_map(|word| word.0.to_le_bytes()));
    tables.add::<u8>(text.bytes);

    assert_eq!(tables.head.bytes.len(), size_of::<Program>());
    tables.head.bytes.append(&mut tables.contents);
    tables.head
}

/// Arithmetic that is proved to stay small has no stub, and so does not count.
fn makes_huge_numbers(code: &Code) -> bool {
    code.units.iter().any(|it| match it.unit {
        Unit::Stub(Stub::Primitive(primitive) | Stub::SlowPrimitive(primitive)) => {
            Primitive::MAKE_HUGE_NUMBERS.contains(&primitive)
        }
        _ => false,
    })
}

/// The [`Program`] itself, and the arrays that will follow it.
#[derive(Default)]
struct TableWriter {
    head: Blob,
    contents: Vec<u8>,
}

impl TableWriter {
    fn add<Entry>(&mut self, bytes: impl IntoIterator<Item = u8>) {
        let Run { start, length } = append(&mut self.contents, bytes);
        assert_eq!(length as usize % size_of::<Entry>(), 0);
        self.head.push_address(LinkSymbol::Tables, size_of::<Program>() as u32 + start);
        self.head.push_word(u64::from(length) / size_of::<Entry>() as u64);
        self.contents.resize(self.contents.len().next_multiple_of(WORD_BYTES), 0);
    }
}

fn append<T>(table: &mut Vec<T>, entries: impl IntoIterator<Item = T>) -> Run {
    let start = table.len() as u32;
    table.extend(entries);
    Run { start, length: table.len() as u32 - start }
}

fn halves(fields: impl IntoIterator<Item = u32>) -> impl Iterator<Item = u8> {
    fields.into_iter().flat_map(u32::to_le_bytes)
}

fn position_fields(position: &Position) -> [u32; size_of::<Position>() / size_of::<u32>()] {
    let Position { procedure, file, line, column, inlined_at } = *position;
    [procedure.start, procedure.length, file.start, file.length, line, column, inlined_at.0]
}
