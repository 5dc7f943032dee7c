//! Which registers each instruction reads, and which hold a value that is needed.

use std::ops::{BitAnd, BitOr, Not};

use cranelift_codegen::isa::CallConv;
use iced_x86::Register::{R8, R9, R12, R13, R14, RAX, RBP, RBX, RCX, RDI, RDX, RSI, RSP};
use iced_x86::{Instruction, InstructionInfoFactory, InstructionInfoOptions, OpAccess, Register};

use super::routine::{Edit, Onward, Routine, Step};
use crate::target::Draft;

const ARGUMENTS: [Register; 6] = [RDI, RSI, RDX, RCX, R8, R9];
const RESULTS: [Register; 4] = [RAX, RCX, RDX, RSI];
/// Those that Cranelift has a function save before it uses them.
pub const CALLEE_SAVED: [Register; 4] = [RBX, R12, R13, R14];

const GENERAL_COUNT: usize = 16;

/// A bit for each general register, and then for each float register.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Registers(u32);

impl Registers {
    const NONE: Registers = Registers(0);
    const GENERAL: Registers = Registers((1 << GENERAL_COUNT) - 1);

    fn of(registers: &[Register]) -> Registers {
        registers.iter().fold(Registers::NONE, |all, &register| all | Registers::one(register))
    }

    fn one(register: Register) -> Registers {
        if register.is_gpr() {
            Registers(1 << register.full_register().number())
        } else if register.is_vector_register() {
            Registers(1 << (GENERAL_COUNT + register.number()))
        } else {
            Registers::NONE
        }
    }

    fn first_floats(count: usize) -> Registers {
        Registers(((1 << count.min(GENERAL_COUNT)) - 1) << GENERAL_COUNT)
    }

    pub fn floats(self) -> impl Iterator<Item = Register> {
        let all = (0..GENERAL_COUNT as u32).map(|number| Register::XMM0 + number);
        all.filter(move |&register| self.contains(register))
    }

    pub fn has_floats(self) -> bool {
        self & !Registers::GENERAL != Registers::NONE
    }

    pub fn contains(self, register: Register) -> bool {
        self & Registers::one(register) != Registers::NONE
    }
}

impl BitOr for Registers {
    type Output = Registers;

    fn bitor(self, other: Registers) -> Registers {
        Registers(self.0 | other.0)
    }
}

impl BitAnd for Registers {
    type Output = Registers;

    fn bitand(self, other: Registers) -> Registers {
        Registers(self.0 & other.0)
    }
}

impl Not for Registers {
    type Output = Registers;

    fn not(self) -> Registers {
        Registers(!self.0)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Effect {
    pub reads: Registers,
    /// Writing part of a register counts, since Cranelift never relies on the rest.
    overwrites: Registers,
    /// Those too that it both reads and writes.
    pub changes: Registers,
}

impl Effect {
    pub fn of(instruction: &Instruction, factory: &mut InstructionInfoFactory) -> Effect {
        let info = factory.info_options(instruction, InstructionInfoOptions::NO_MEMORY_USAGE);
        let mut effect = Effect::default();
        for used in info.used_registers() {
            let register = Registers::one(used.register());
            if !matches!(used.access(), OpAccess::Read | OpAccess::CondRead) {
                effect.changes = effect.changes | register;
            }
            match used.access() {
                OpAccess::Write => effect.overwrites = effect.overwrites | register,
                _ => effect.reads = effect.reads | register,
            }
        }
        effect
    }

    pub fn needs_frame(self) -> bool {
        (self.reads | self.overwrites) & Registers::of(&[RSP, RBP]) != Registers::NONE
    }
}

pub struct Liveness {
    pub effects: Vec<Effect>,
    /// For each step, the registers that are live as it starts.
    pub before: Vec<Registers>,
}

impl Liveness {
    pub fn new(routine: &Routine, draft: &Draft) -> Liveness {
        let mut factory = InstructionInfoFactory::new();
        let mut effects = Vec::with_capacity(routine.steps.len());
        for step in &routine.steps {
            effects.push(match step.state {
                Edit::Removed => Effect::default(),
                _ => with_conventions(
                    Effect::of(&step.instruction, &mut factory),
                    step,
                    routine,
                    draft,
                ),
            });
        }
        let mut liveness = Liveness { before: vec![Registers::NONE; effects.len()], effects };
        while liveness.sweep(routine) {}
        if draft.verify {
            liveness.check_calls(routine);
        }
        liveness
    }

    /// Says whether another sweep is needed.
    fn sweep(&mut self, routine: &Routine) -> bool {
        let mut has_grown = false;
        for place in (0..routine.steps.len()).rev() {
            let Effect { reads, overwrites, .. } = self.effects[place];
            let live = reads | (self.after(routine, place) & !overwrites);
            has_grown |= live != self.before[place] && routine.steps[place].is_jumped_to;
            self.before[place] = live;
        }
        has_grown
    }

    pub fn after(&self, routine: &Routine, place: usize) -> Registers {
        let step = &routine.steps[place];
        let mut live = if step.falls_through() { self.before[place + 1] } else { Registers::NONE };
        for &target in step.targets() {
            live = live | self.before[target];
        }
        live
    }

    /// The program's code saves no registers, and nor does a continuation.
    fn check_calls(&self, routine: &Routine) {
        for (place, step) in routine.steps.iter().enumerate() {
            let is_scheme_call = step.call.is_some_and(|it| it.convention == CallConv::Tail);
            let kept = self.after(routine, place) & Registers::of(&CALLEE_SAVED);
            let is_sound = routine.is_stub || !is_scheme_call || kept == Registers::NONE;
            assert!(is_sound, "a register is kept across the call at {:#x}", step.offset());
        }
    }
}

/// Adds what a call or a return implies.
fn with_conventions(mut effect: Effect, step: &Step, routine: &Routine, draft: &Draft) -> Effect {
    let passed = match step.call {
        _ if routine.is_stub && step.exit == Onward::Out => Registers::GENERAL,
        Some(call) => {
            Registers::of(&ARGUMENTS[..call.word_arguments.min(ARGUMENTS.len())])
                | Registers::first_floats(call.float_arguments)
        }
        None if step.exit == Onward::Out => {
            Registers::of(&RESULTS[..draft.word_results])
                | Registers::first_floats(draft.float_results)
        }
        None => Registers::NONE,
    };
    effect.reads = effect.reads | passed;
    if step.call.is_some() && !step.is_slow_call() {
        effect.overwrites = !Registers::of(&CALLEE_SAVED);
        effect.changes = !Registers::NONE;
    }
    effect
}
