//! A unit's machine code as a list of instructions that refer to each other by their places in it.

use cranelift_codegen::isa::CallConv;
use iced_x86::{Decoder, DecoderOptions, FlowControl, Instruction};

use super::liveness::RegisterSet;
use crate::codegen::{CompiledUnit, Relocation};
use crate::emit::CallShape;
use crate::target::Draft;
use crate::unit::Unit;

pub const TABLE_ENTRY_BYTES: usize = size_of::<i32>();

pub struct Routine {
    /// In the order of their addresses.
    pub steps: Vec<MachineStep>,
    /// The offset of the constants that follow the code.
    pub constants_start: u32,
    /// Unlike the program's own code, a stub keeps every promise of its calling convention.
    pub is_stub: bool,
    /// What a step that is framed has below the frame pointer.
    pub frame_bytes: u32,
}

pub struct MachineStep {
    /// Its address is its offset in the unit as that was.
    pub instruction: Instruction,
    pub state: StepState,
    pub exit: Onward,
    pub call: Option<CallShape>,
    /// Its offset and addend count from the start and from the end of the instruction.
    pub relocation: Option<Relocation>,
    /// Where the instruction's bytes hold a distance to a table or constant of the unit's own.
    pub distance_at: Option<usize>,
    pub is_jumped_to: bool,
    /// Whether the frame is to be made before this, and undone after it.
    pub is_framed: bool,
    /// The float registers among these are saved before the step, and restored after it.
    pub kept: RegisterSet,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StepState {
    Unchanged,
    Rewritten,
    Removed,
}

/// Where control goes from a step.
#[derive(Clone, PartialEq, Eq)]
pub enum Onward {
    Next,
    NextOr(usize),
    To(usize),
    /// The table follows the instruction.
    Table(Vec<usize>),
    /// A return or a tail call.
    Out,
    Nowhere,
}

impl MachineStep {
    pub fn offset(&self) -> u32 {
        self.instruction.ip32()
    }

    pub fn is_slow_call(&self) -> bool {
        self.call.is_some_and(|it| it.convention == CallConv::PreserveAll)
    }

    pub fn falls_through(&self) -> bool {
        matches!(self.exit, Onward::Next | Onward::NextOr(_))
    }

    pub fn targets(&self) -> &[usize] {
        match &self.exit {
            Onward::NextOr(target) | Onward::To(target) => std::slice::from_ref(target),
            Onward::Table(targets) => targets,
            Onward::Next | Onward::Out | Onward::Nowhere => &[],
        }
    }
}

impl Routine {
    pub fn decode(unit: &CompiledUnit, draft: &Draft) -> Routine {
        let mut steps = Vec::with_capacity(unit.bytes.len() / 4);
        let mut decoder = Decoder::new(64, &unit.bytes, DecoderOptions::NONE);
        let mut relocations = unit.relocations.iter().peekable();
        // Only constants lie beyond the last place that is jumped to, and what follows from it.
        let mut last_start = 0;
        let mut goes_on = true;
        while decoder.can_decode() && (goes_on || decoder.position() <= last_start) {
            let instruction = decoder.decode();
            let relocation = relocations.next_if(|it| it.offset < instruction.next_ip32());
            let mut step = MachineStep::new(instruction, relocation, draft);
            if instruction.is_ip_rel_memory_operand() && relocation.is_none() {
                let offsets = decoder.get_constant_offsets(&instruction);
                step.distance_at = Some(offsets.displacement_offset());
            }
            if let Onward::Table(targets) = &mut step.exit {
                *targets = read_table(unit, decoder.position(), draft);
                let end = decoder.position() + targets.len() * TABLE_ENTRY_BYTES;
                decoder.set_position(end).expect("the table lies in the unit");
                decoder.set_ip(end as u64);
            }
            last_start = step.targets().iter().copied().fold(last_start, usize::max);
            goes_on = step.falls_through();
            steps.push(step);
        }
        let constants_start = decoder.position() as u32;
        let is_stub = matches!(unit.unit, Unit::Stub(_));
        let mut routine = Routine { steps, constants_start, is_stub, frame_bytes: 0 };
        routine.turn_offsets_into_places();
        routine
    }

    fn turn_offsets_into_places(&mut self) {
        let mut places = vec![u32::MAX; self.constants_start as usize];
        for (place, step) in self.steps.iter().enumerate() {
            places[step.offset() as usize] = place as u32;
        }
        for place in 0..self.steps.len() {
            let mut exit = std::mem::replace(&mut self.steps[place].exit, Onward::Nowhere);
            let targets = match &mut exit {
                Onward::NextOr(target) | Onward::To(target) => std::slice::from_mut(target),
                Onward::Table(targets) => targets,
                Onward::Next | Onward::Out | Onward::Nowhere => &mut [],
            };
            for target in targets {
                *target = places[*target] as usize;
                self.steps[*target].is_jumped_to = true;
            }
            self.steps[place].exit = exit;
        }
    }
}

impl MachineStep {
    /// Its targets are still offsets.
    fn new(
        instruction: Instruction,
        relocation: Option<&Relocation>,
        draft: &Draft,
    ) -> MachineStep {
        let flow = instruction.flow_control();
        let may_be_call = match flow {
            FlowControl::Call | FlowControl::IndirectCall | FlowControl::IndirectBranch => true,
            FlowControl::UnconditionalBranch => relocation.is_some(),
            _ => false,
        };
        let call = if may_be_call { (draft.call_at)(instruction.ip32()) } else { None };
        let target = instruction.near_branch_target() as usize;
        let exit = match flow {
            FlowControl::ConditionalBranch => Onward::NextOr(target),
            FlowControl::UnconditionalBranch if relocation.is_none() => Onward::To(target),
            FlowControl::IndirectBranch if call.is_none() => Onward::Table(Vec::new()),
            FlowControl::UnconditionalBranch | FlowControl::IndirectBranch => Onward::Out,
            FlowControl::Return => Onward::Out,
            FlowControl::Exception => Onward::Nowhere,
            _ => Onward::Next,
        };
        let relocation = relocation.map(|it| Relocation {
            offset: it.offset - instruction.ip32(),
            addend: it.addend + i64::from(instruction.next_ip32() - it.offset),
            ..*it
        });
        MachineStep {
            instruction,
            state: StepState::Unchanged,
            exit,
            call,
            relocation,
            distance_at: None,
            is_jumped_to: false,
            is_framed: false,
            kept: RegisterSet::default(),
        }
    }
}

/// The offsets that a jump table leads to.
fn read_table(unit: &CompiledUnit, start: usize, draft: &Draft) -> Vec<usize> {
    let end = (draft.table_end)(start as u32) as usize;
    let (entries, _) = unit.bytes[start..end].as_chunks();
    entries.iter().map(|&it| start.wrapping_add_signed(i32::from_le_bytes(it) as isize)).collect()
}
