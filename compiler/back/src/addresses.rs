//! From an address in the finished code back to the program, for the profiler.

use brolga_abi::program::CodeOffset;
use brolga_middle::ir::Site;

use crate::codegen::{Code, CompiledUnit};
use crate::unit::Unit;

/// A place in the code.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub unit: Unit,
    /// `None` in a stub.
    pub site: Option<Site>,
}

impl Code<'_> {
    /// From the start of the first unit to the end of the last.
    pub fn length(&self) -> u32 {
        self.units.last().map_or(0, |last| last.offset + last.bytes.len() as u32)
    }

    /// An instruction with no origin of its own, such as a spill, belongs with the one before it.
    pub fn instruction_at(&self, offset: CodeOffset) -> Option<Spot> {
        let (unit, offset) = self.unit_at(offset)?;
        let earlier = unit.origins.partition_point(|(range, _)| range.start <= offset);
        let site = match earlier.checked_sub(1) {
            Some(index) => Some(unit.origins[index].1),
            None => self.opening(unit.unit),
        };
        Some(Spot { unit: unit.unit, site })
    }

    /// `None` if no call returns there.
    pub fn call_returning_to(&self, offset: CodeOffset) -> Option<Spot> {
        let (unit, last_byte) = self.unit_at(CodeOffset(offset.0.checked_sub(1)?))?;
        let index =
            unit.calls.binary_search_by_key(&(last_byte + 1), |it| it.return_offset).ok()?;
        Some(Spot { unit: unit.unit, site: unit.calls[index].site.or(self.opening(unit.unit)) })
    }

    /// A [`brolga_abi::sampling::Exit`], and the symbol that it calls.
    pub fn exit(&self, function: CodeOffset, index: u32) -> Option<(Spot, &'static str)> {
        let (unit, _) = self.unit_at(function)?;
        let &(site, callee) = unit.exits.get(index as usize)?;
        Some((Spot { unit: unit.unit, site: site.or(self.opening(unit.unit)) }, callee))
    }

    /// Also gives the distance into the unit.
    fn unit_at(&self, CodeOffset(offset): CodeOffset) -> Option<(&CompiledUnit, u32)> {
        let unit = self.units[..self.units.partition_point(|it| it.offset <= offset)].last()?;
        Some((unit, offset - unit.offset))
    }

    /// The site of what comes before a procedure's body, such as the check of the argument count.
    fn opening(&self, unit: Unit) -> Option<Site> {
        let program = self.shared.program;
        let func = match unit {
            Unit::Function(func) => func,
            Unit::Entry(proc) => program[proc].funcs().next()?,
            Unit::Stub(_) => return None,
        };
        Some(Site { span: program.procedure_of(func).span, scope: program[func].scope })
    }
}
