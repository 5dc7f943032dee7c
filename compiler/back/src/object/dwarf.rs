//! DWARF for `-g`: a line table, and the procedures with the calls inlined into them.
//! A debugger needs no unwinding tables, as every frame has a frame pointer.

use std::ops::Range;

use brolga_middle::ir::{Scope, Site};
use brolga_source::{Location, Origin, SourceMap};
use cranelift_object::object::write::{Object, Relocation, SymbolId};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use gimli::write::{
    self, Address, AttributeValue, DwarfUnit, EndianVec, FileId, LineProgram, LineString,
    RangeList, RelocateWriter, RelocationTarget, Sections, UnitEntryId,
};
use gimli::{Encoding, Format, LineEncoding, LittleEndian, constants as dw};
use rustc_hash::FxHashMap;

use crate::Error;
use crate::codegen::{Code, CompiledUnit};
use crate::unit::Unit;

const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 8 };

/// `code_start` is the symbol of the first unit, which all addresses count from.
pub fn add(
    object: &mut Object,
    code_start: SymbolId,
    code: &Code,
    sources: &SourceMap,
) -> Result<(), Error> {
    let folder =
        std::env::current_dir().map_or_else(|_| ".".into(), |it| it.to_string_lossy().into_owned());
    let first_file = sources
        .files()
        .iter()
        .find(|file| file.origin == Origin::User)
        .map_or("program", |it| &it.name);
    let mut dwarf = DwarfUnit::new(ENCODING);
    dwarf.unit.line_program = LineProgram::new(
        ENCODING,
        LineEncoding::default(),
        line_string(&folder),
        None,
        line_string(first_file),
        None,
    );

    let mut builder = DwarfWriter { dwarf, code, sources };
    let (root, end) = (
        builder.dwarf.unit.root(),
        code.units.last().map_or(0, |it| it.offset + it.bytes.len() as u32),
    );
    builder.set_text(root, dw::DW_AT_producer, concat!("Brolga ", env!("CARGO_PKG_VERSION")));
    builder.set_text(root, dw::DW_AT_name, first_file);
    builder.set_text(root, dw::DW_AT_comp_dir, &folder);
    builder.set_extent(root, 0..end);
    code.units.iter().for_each(|unit| builder.unit(unit));

    let mut sections =
        Sections::new(Section { bytes: EndianVec::new(LittleEndian), relocations: Vec::new() });
    builder.dwarf.write(&mut sections).map_err(Error::new)?;
    attach(object, code_start, &sections)
}

struct DwarfWriter<'a> {
    dwarf: DwarfUnit,
    code: &'a Code<'a>,
    sources: &'a SourceMap,
}

impl<'a> DwarfWriter<'a> {
    fn unit(&mut self, unit: &CompiledUnit) {
        let program = self.code.shared.program;
        let proc = match unit.unit {
            Unit::Function(func) => program[func].procedure,
            Unit::Entry(proc) => proc,
            Unit::Stub(_) => return,
        };
        let subprogram = self.dwarf.unit.add(self.dwarf.unit.root(), dw::DW_TAG_subprogram);
        self.set_text(
            subprogram,
            dw::DW_AT_name,
            program[proc].name.as_deref().unwrap_or("lambda"),
        );
        self.set_extent(subprogram, unit.offset..unit.offset + unit.bytes.len() as u32);

        let mut inlined: Vec<(UnitEntryId, Vec<Range<u32>>)> = Vec::new();
        let mut places: FxHashMap<Scope, usize> = FxHashMap::default();
        let mut rows: Vec<(u32, Location)> =
            self.user_location(program[proc].span).map(|it| (0, it)).into_iter().collect();
        for (range, site) in &unit.origins {
            let chain = self.user_chain(*site);
            rows.extend(chain.first().map(|(_, location)| (range.start, *location)));
            let mut parent = subprogram;
            for pair in chain.windows(2).rev() {
                let place = *places.entry(pair[0].0).or_insert_with(|| {
                    inlined.push((self.inlined_call(parent, pair[0].0, pair[1].1), Vec::new()));
                    inlined.len() - 1
                });
                let (entry, ranges) = &mut inlined[place];
                match ranges.last_mut() {
                    Some(last) if last.end == unit.offset + range.start => {
                        last.end = unit.offset + range.end
                    }
                    _ => ranges.push(unit.offset + range.start..unit.offset + range.end),
                }
                parent = *entry;
            }
        }
        for (entry, ranges) in inlined {
            let pairs = ranges
                .iter()
                .map(|it| write::Range::OffsetPair { begin: it.start.into(), end: it.end.into() });
            let list = self.dwarf.unit.ranges.add(RangeList(pairs.collect()));
            self.dwarf
                .unit
                .get_mut(entry)
                .set(dw::DW_AT_ranges, AttributeValue::RangeListRef(list));
        }
        self.lines(unit, rows);
    }

    fn lines(&mut self, unit: &CompiledUnit, mut rows: Vec<(u32, Location)>) {
        if rows.is_empty() {
            return;
        }
        rows.dedup_by_key(|(_, it)| (it.file.start, it.line, it.column));
        self.dwarf.unit.line_program.begin_sequence(Some(address(unit.offset)));
        for (offset, location) in rows {
            let file = self.file(location);
            let row = self.dwarf.unit.line_program.row();
            (row.address_offset, row.file) = (offset.into(), file);
            (row.line, row.column) = (location.line.into(), location.column.into());
            self.dwarf.unit.line_program.generate_row();
        }
        self.dwarf.unit.line_program.end_sequence(unit.bytes.len() as u64);
    }

    /// The user's scopes around a site, from the inside out, each with the place reached in it.
    fn user_chain(&self, site: Site) -> Vec<(Scope, Location<'a>)> {
        let sites = self.code.shared.program.scopes_around(site);
        sites.filter_map(|it| Some((it.scope, self.user_location(it.span)?))).collect()
    }

    fn user_location(&self, span: brolga_source::Span) -> Option<Location<'a>> {
        self.sources.locate(span).filter(|location| location.file.origin == Origin::User)
    }

    fn inlined_call(&mut self, parent: UnitEntryId, scope: Scope, call: Location) -> UnitEntryId {
        let entry = self.dwarf.unit.add(parent, dw::DW_TAG_inlined_subroutine);
        self.set_text(
            entry,
            dw::DW_AT_name,
            self.code.shared.program[scope].name.as_deref().unwrap_or("lambda"),
        );
        let file = self.file(call);
        self.dwarf
            .unit
            .get_mut(entry)
            .set(dw::DW_AT_call_file, AttributeValue::FileIndex(Some(file)));
        self.dwarf
            .unit
            .get_mut(entry)
            .set(dw::DW_AT_call_line, AttributeValue::Udata(call.line.into()));
        entry
    }

    fn file(&mut self, location: Location) -> FileId {
        let lines = &mut self.dwarf.unit.line_program;
        lines.add_file(line_string(&location.file.name), lines.default_directory(), None)
    }

    fn set_text(&mut self, entry: UnitEntryId, attribute: gimli::DwAt, text: &str) {
        self.dwarf.unit.get_mut(entry).set(attribute, AttributeValue::String(c_string(text)));
    }

    fn set_extent(&mut self, entry: UnitEntryId, extent: Range<u32>) {
        let entry = self.dwarf.unit.get_mut(entry);
        entry.set(dw::DW_AT_low_pc, AttributeValue::Address(address(extent.start)));
        entry.set(dw::DW_AT_high_pc, AttributeValue::Udata(extent.len() as u64));
    }
}

fn address(offset: u32) -> Address {
    Address::Symbol { symbol: 0, addend: offset.into() }
}

fn c_string(text: &str) -> Vec<u8> {
    text.replace('\0', "_").into_bytes()
}

fn line_string(text: &str) -> LineString {
    LineString::String(c_string(text))
}

#[derive(Clone)]
struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<write::Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: write::Relocation) {
        self.relocations.push(relocation);
    }
}

fn attach(
    object: &mut Object,
    code_start: SymbolId,
    sections: &Sections<Section>,
) -> Result<(), Error> {
    let mut ids = FxHashMap::default();
    sections.for_each(|kind, section| {
        if !section.bytes.slice().is_empty() {
            let id = object.add_section(Vec::new(), kind.name().into(), SectionKind::Debug);
            object.append_section_data(id, section.bytes.slice(), 1);
            ids.insert(kind, id);
        }
        Ok::<(), Error>(())
    })?;
    sections.for_each(|kind, section| {
        for &write::Relocation { offset, size, target, addend, .. } in &section.relocations {
            let symbol = match target {
                RelocationTarget::Symbol(_) => code_start,
                RelocationTarget::Section(other) => object.section_symbol(ids[&other]),
            };
            let (kind_of, encoding) = (RelocationKind::Absolute, RelocationEncoding::Generic);
            let flags = RelocationFlags::Generic { kind: kind_of, encoding, size: size * 8 };
            object
                .add_relocation(
                    ids[&kind],
                    Relocation { offset: offset as u64, symbol, addend, flags },
                )
                .map_err(Error::new)?;
        }
        Ok(())
    })
}
