//! Puts a routine together again, with the shortest jumps that reach.

use std::mem::offset_of;

use brolga_abi::context::Context;
use iced_x86::{Code, ConditionCode, Encoder, Instruction, MemoryOperand};

use super::CONTEXT;
use super::gaps::{Anchor, Filling, Gap, Gaps, LINE_BYTES};
use super::liveness::RegisterSet;
use super::routine::{MachineStep, Onward, Routine, StepState, TABLE_ENTRY_BYTES};
use crate::codegen::{CompiledUnit, Relocation};
use crate::target::Draft;

const PADDING: u8 = 0xcc;

/// The code without its gaps, whose sizes are settled last.
struct Assembler<'a> {
    routine: &'a Routine,
    bytes: Vec<u8>,
    /// Each with what its other mark is to be.
    gaps: Vec<(Gap, Entrance)>,
    steps: Vec<Marks>,
    encoder: Encoder,
}

#[derive(Clone, Copy, Default)]
struct Marks {
    /// Where the step before it ends.
    boundary: Anchor,
    /// Of code that makes or undoes the frame, and goes on to the step.
    adapter: Option<Anchor>,
    start: Anchor,
    /// Where the instruction ends, and how far before that its distance or relocation starts.
    end: Anchor,
    field_from_end: u32,
}

/// A way in to a step.
#[derive(Clone, Copy)]
struct Entrance {
    place: usize,
    is_from_framed: bool,
}

pub fn encode(routine: &Routine, draft: &Draft, unit: &mut CompiledUnit) {
    let mut assembler = Assembler {
        routine,
        bytes: Vec::with_capacity(unit.bytes.len()),
        gaps: Vec::new(),
        steps: vec![Marks::default(); routine.steps.len()],
        encoder: Encoder::new(64),
    };
    assembler.add_steps(&unit.bytes, &inner_loops(routine, draft));
    let mut gaps = Vec::new();
    for (mut gap, label) in std::mem::take(&mut assembler.gaps) {
        gap.other = match gap.filling {
            Filling::Jump(_) => assembler.mark_of(label),
            Filling::Padding => assembler.steps[label.place].end,
        };
        gaps.push(gap);
    }
    assembler.write(&Gaps::settle(gaps), unit);
}

/// The first and last steps of the hot loops that start after the one before has ended.
fn inner_loops(routine: &Routine, draft: &Draft) -> Vec<(usize, usize)> {
    let mut loops: Vec<(usize, usize)> = Vec::new();
    for (last, step) in routine.steps.iter().enumerate() {
        let &[first] = step.targets() else { continue };
        if first > last || step.offset() >= draft.cold_start {
            continue;
        }
        match loops.last_mut() {
            Some(latest) if latest.0 == first => latest.1 = last,
            Some(latest) if latest.1 >= first => {}
            _ => loops.push((first, last)),
        }
    }
    loops
}

impl Assembler<'_> {
    fn add_steps(&mut self, original: &[u8], loops: &[(usize, usize)]) {
        let routine = self.routine;
        let mut needs_adapter = vec![false; routine.steps.len()];
        for step in &routine.steps {
            for &target in step.targets() {
                needs_adapter[target] |= step.is_framed != routine.steps[target].is_framed;
            }
        }

        // Whether control falls into the next step from inside the frame, if it falls in at all.
        let mut falls_in = Some(false);
        let mut loops = loops.iter().peekable();
        for (place, step) in routine.steps.iter().enumerate() {
            self.steps[place].boundary = self.here();
            if falls_in.map_or(needs_adapter[place], |it| it != step.is_framed) {
                self.add_adapter(place);
            }
            if let Some(&(_, last)) = loops.next_if(|&&(first, _)| first == place) {
                let end = Entrance { place: last, is_from_framed: false };
                self.gaps.push((Gap::new(self.here(), Filling::Padding), end));
            }
            self.add_step(place, original);
            falls_in = step.falls_through().then_some(step.is_framed);
        }
        for (place, step) in routine.steps.iter().enumerate() {
            if needs_adapter[place] && self.steps[place].adapter.is_none() {
                self.add_adapter(place);
                self.add_jump(ConditionCode::None, place, step.is_framed);
            }
        }
    }

    fn here(&self) -> Anchor {
        Anchor { bytes_before: self.bytes.len() as u32, gaps_before: self.gaps.len() as u32 }
    }

    fn add_adapter(&mut self, place: usize) {
        const PUSH_RBP: [u8; 1] = [0x55];
        const MOV_RBP_RSP: [u8; 3] = [0x48, 0x89, 0xe5];
        const POP_RBP: [u8; 1] = [0x5d];
        self.steps[place].adapter = Some(self.here());
        let frame_bytes = self.routine.frame_bytes as i32;
        if self.routine.steps[place].is_framed {
            self.bytes.extend(PUSH_RBP.iter().chain(&MOV_RBP_RSP));
            self.move_stack_pointer(-frame_bytes);
        } else {
            // Taking the stack pointer from `rbp` would have each return wait for the last one's
            // load.
            self.move_stack_pointer(frame_bytes);
            self.bytes.extend(POP_RBP);
        }
    }

    /// With `lea`, since the flags may be live.
    fn move_stack_pointer(&mut self, distance: i32) {
        match i8::try_from(distance) {
            Ok(0) => {}
            Ok(short) => self.bytes.extend([0x48, 0x8d, 0x64, 0x24, short as u8]),
            Err(_) => {
                self.bytes.extend([[0x48, 0x8d, 0xa4, 0x24], distance.to_le_bytes()].concat())
            }
        }
    }

    fn add_step(&mut self, place: usize, original: &[u8]) {
        let step = &self.routine.steps[place];
        self.steps[place].start = self.here();
        self.move_floats(step.kept, Code::Movups_xmmm128_xmm);
        match step.exit {
            Onward::NextOr(target) | Onward::To(target) => {
                self.add_jump(step.instruction.condition_code(), target, step.is_framed);
            }
            _ => self.steps[place].field_from_end = self.add_instruction(step, original),
        }
        self.steps[place].end = self.here();
        self.move_floats(step.kept, Code::Movups_xmm_xmmm128);
        if let Onward::Table(targets) = &step.exit {
            self.bytes.resize(self.bytes.len() + targets.len() * TABLE_ENTRY_BYTES, 0);
        }
    }

    /// Saves registers in the context, or restores them.
    fn move_floats(&mut self, registers: RegisterSet, code: Code) {
        if !registers.has_floats() {
            return;
        }
        for register in registers.floats() {
            let offset = offset_of!(Context, saved_floats) + register.number() * size_of::<u128>();
            let home = MemoryOperand::with_base_displ(CONTEXT, offset as i64);
            let transfer = match code {
                Code::Movups_xmmm128_xmm => Instruction::with2(code, home, register),
                _ => Instruction::with2(code, register, home),
            };
            self.encode(&transfer.expect("the operands suit the instruction"));
        }
    }

    /// Gives the length.
    fn encode(&mut self, instruction: &Instruction) -> usize {
        self.encoder.set_buffer(std::mem::take(&mut self.bytes));
        let length = self.encoder.encode(instruction, 0).expect("the instruction is valid");
        self.bytes = self.encoder.take_buffer();
        length
    }

    /// Gives how far before its end any distance or relocation starts.
    fn add_instruction(&mut self, step: &MachineStep, original: &[u8]) -> u32 {
        let (length, field) = match step.state {
            StepState::Removed => (0, 0),
            StepState::Unchanged => {
                let length = step.instruction.len();
                self.bytes.extend(&original[step.offset() as usize..][..length]);
                (
                    length,
                    step.relocation.map(|it| it.offset as usize).or(step.distance_at).unwrap_or(0),
                )
            }
            StepState::Rewritten => {
                let length = self.encode(&step.instruction);
                (length, self.encoder.get_constant_offsets().displacement_offset())
            }
        };
        (length - field) as u32
    }

    fn add_jump(&mut self, condition: ConditionCode, place: usize, is_from_framed: bool) {
        let to = Entrance { place, is_from_framed };
        self.gaps.push((Gap::new(self.here(), Filling::Jump(condition)), to));
    }

    fn mark_of(&self, Entrance { place, is_from_framed }: Entrance) -> Anchor {
        if is_from_framed == self.routine.steps[place].is_framed {
            return self.steps[place].start;
        }
        self.steps[place].adapter.expect("each edge that needs an adapter has one")
    }

    fn write(&self, gaps: &Gaps, unit: &mut CompiledUnit) {
        let mut code = gaps.fill(&self.bytes);
        let code_end = code.len() as u32;

        // The constants keep their alignment.
        let old_constants = self.routine.constants_start;
        let constants = &unit.bytes[old_constants as usize..];
        while !constants.is_empty()
            && code.len() as u32 % unit.alignment != old_constants % unit.alignment
        {
            code.push(PADDING);
        }
        let new_constants = code.len() as u32;
        code.extend(constants);
        unit.bytes = code;
        if gaps.has_aligned_loop() {
            unit.alignment = unit.alignment.max(LINE_BYTES);
        }

        let moved = |old: u32| {
            let place = self.routine.steps.partition_point(|step| step.offset() < old);
            self.steps.get(place).map_or(code_end, |marks| gaps.offset(marks.boundary))
        };
        for call in &mut unit.calls {
            let next =
                self.routine.steps.partition_point(|step| step.offset() < call.return_offset);
            call.return_offset = gaps.offset(self.steps[next - 1].end);
        }
        for (range, _) in &mut unit.origins {
            *range = moved(range.start)..moved(range.end);
        }
        unit.origins.retain(|(range, _)| !range.is_empty());
        self.write_references(gaps, new_constants, unit);
    }

    /// Fills in the tables and the distances to them and to constants, and lists the relocations.
    fn write_references(&self, gaps: &Gaps, new_constants: u32, unit: &mut CompiledUnit) {
        let mut put = |at: u32, value: i32| {
            unit.bytes[at as usize..][..size_of::<i32>()].copy_from_slice(&value.to_le_bytes());
        };
        let (mut relocations, mut block_starts) = (Vec::new(), vec![0]);
        for (step, marks) in self.routine.steps.iter().zip(&self.steps) {
            let end = gaps.offset(marks.end);
            let field = end - marks.field_from_end;
            if let Some(relocation) = step.relocation {
                let addend = relocation.addend - i64::from(marks.field_from_end);
                relocations.push(Relocation { offset: field, addend, ..relocation });
                put(field, 0);
            }
            if step.distance_at.is_some() {
                let old = step.instruction.ip_rel_memory_address() as u32;
                let new = match old.checked_sub(self.routine.constants_start) {
                    Some(distance) => new_constants + distance,
                    None => {
                        let after = self.routine.steps.partition_point(|it| it.offset() < old);
                        gaps.offset(self.steps[after - 1].end)
                    }
                };
                put(field, new as i32 - end as i32);
            }
            let Onward::Table(targets) = &step.exit else { continue };
            for (index, &place) in targets.iter().enumerate() {
                let target =
                    gaps.offset(self.mark_of(Entrance { place, is_from_framed: step.is_framed }));
                put(end + (index * TABLE_ENTRY_BYTES) as u32, target as i32 - end as i32);
                block_starts.push(target);
            }
        }
        (unit.relocations, unit.block_starts) = (relocations, block_starts);
    }
}
