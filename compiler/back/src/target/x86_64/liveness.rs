//! Which registers each instruction reads, and which hold a value that is needed.

use std::ops::{BitAnd, BitOr, Not};

use cranelift_codegen::isa::CallConv;
use iced_x86::Register::{R8, R9, R12, R13, R14, RAX, RBP, RBX, RCX, RDI, RDX, RSI, RSP};
use iced_x86::{Instruction, InstructionInfoFactory, InstructionInfoOptions, OpAccess, Register};

use super::routine::{MachineStep, Onward, Routine, StepState};
use crate::target::Draft;

const ARGUMENTS: [Register; 6] = [RDI, RSI, RDX, RCX, R8, R9];
const RESULTS: [Register; 4] = [RAX, RCX, RDX, RSI];
/// Those that Cranelift has a function save before it uses them.
pub const CALLEE_SAVED: [Register; 4] = [RBX, R12, R13, R14];

const GENERAL_COUNT: usize = 16;

/// A bit for each general register, and then for each float register.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct RegisterSet(u32);

impl RegisterSet {
    const NONE: RegisterSet = RegisterSet(0);
    const GENERAL: RegisterSet = RegisterSet((1 << GENERAL_COUNT) - 1);

    fn of(registers: &[Register]) -> RegisterSet {
        registers.iter().fold(RegisterSet::NONE, |all, &register| all | RegisterSet::one(register))
    }

    fn one(register: Register) -> RegisterSet {
        if register.is_gpr() {
            RegisterSet(1 << register.full_register().number())
        } else if register.is_vector_register() {
            RegisterSet(1 << (GENERAL_COUNT + register.number()))
        } else {
            RegisterSet::NONE
        }
    }

    fn first_floats(count: usize) -> RegisterSet {
        RegisterSet(((1 << count.min(GENERAL_COUNT)) - 1) << GENERAL_COUNT)
    }

    pub fn floats(self) -> impl Iterator<Item = Register> {
        let all = (0..GENERAL_COUNT as u32).map(|number| Register::XMM0 + number);
        all.filter(move |&register| self.contains(register))
    }

    pub fn has_floats(self) -> bool {
        self & !RegisterSet::GENERAL != RegisterSet::NONE
    }

    pub fn contains(self, register: Register) -> bool {
        self & RegisterSet::one(register) != RegisterSet::NONE
    }
}

impl BitOr for RegisterSet {
    type Output = RegisterSet;

    fn bitor(self, other: RegisterSet) -> RegisterSet {
        RegisterSet(self.0 | other.0)
    }
}

impl BitAnd for RegisterSet {
    type Output = RegisterSet;

    fn bitand(self, other: RegisterSet) -> RegisterSet {
        RegisterSet(self.0 & other.0)
    }
}

impl Not for RegisterSet {
    type Output = RegisterSet;

    fn not(self) -> RegisterSet {
        RegisterSet(!self.0)
    }
}

#[derive(Clone, Copy, Default)]
pub struct RegisterUse {
    pub reads: RegisterSet,
    /// Writing part of a register counts, since Cranelift never relies on the rest.
    overwrites: RegisterSet,
    /// Those too that it both reads and writes.
    pub changes: RegisterSet,
}

impl RegisterUse {
    pub fn of(instruction: &Instruction, factory: &mut InstructionInfoFactory) -> RegisterUse {
        let info = factory.info_options(instruction, InstructionInfoOptions::NO_MEMORY_USAGE);
        let mut effect = RegisterUse::default();
        for used in info.used_registers() {
            let register = RegisterSet::one(used.register());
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
        (self.reads | self.overwrites) & RegisterSet::of(&[RSP, RBP]) != RegisterSet::NONE
    }
}

pub struct RegisterLiveness {
    pub effects: Vec<RegisterUse>,
    /// For each step, the registers that are live as it starts.
    pub before: Vec<RegisterSet>,
}

impl RegisterLiveness {
    pub fn new(routine: &Routine, draft: &Draft) -> RegisterLiveness {
        let mut factory = InstructionInfoFactory::new();
        let mut effects = Vec::with_capacity(routine.steps.len());
        for step in &routine.steps {
            effects.push(match step.state {
                StepState::Removed => RegisterUse::default(),
                _ => with_conventions(
                    RegisterUse::of(&step.instruction, &mut factory),
                    step,
                    routine,
                    draft,
                ),
            });
        }
        let mut liveness =
            RegisterLiveness { before: vec![RegisterSet::NONE; effects.len()], effects };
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
            let RegisterUse { reads, overwrites, .. } = self.effects[place];
            let live = reads | (self.after(routine, place) & !overwrites);
            has_grown |= live != self.before[place] && routine.steps[place].is_jumped_to;
            self.before[place] = live;
        }
        has_grown
    }

    pub fn after(&self, routine: &Routine, place: usize) -> RegisterSet {
        let step = &routine.steps[place];
        let mut live =
            if step.falls_through() { self.before[place + 1] } else { RegisterSet::NONE };
        for &target in step.targets() {
            live = live | self.before[target];
        }
        live
    }

    /// The program's code saves no registers, and nor does a continuation.
    fn check_calls(&self, routine: &Routine) {
        for (place, step) in routine.steps.iter().enumerate() {
            let is_scheme_call = step.call.is_some_and(|it| it.convention == CallConv::Tail);
            let kept = self.after(routine, place) & RegisterSet::of(&CALLEE_SAVED);
            let is_sound = routine.is_stub || !is_scheme_call || kept == RegisterSet::NONE;
            assert!(is_sound, "a register is kept across the call at {:#x}", step.offset());
        }
    }
}

/// Adds what a call or a return implies.
fn with_conventions(
    mut effect: RegisterUse,
    step: &MachineStep,
    routine: &Routine,
    draft: &Draft,
) -> RegisterUse {
    let passed = match step.call {
        _ if routine.is_stub && step.exit == Onward::Out => RegisterSet::GENERAL,
        Some(call) => {
            RegisterSet::of(&ARGUMENTS[..call.word_arguments.min(ARGUMENTS.len())])
                | RegisterSet::first_floats(call.float_arguments)
        }
        None if step.exit == Onward::Out => {
            RegisterSet::of(&RESULTS[..draft.word_results])
                | RegisterSet::first_floats(draft.float_results)
        }
        None => RegisterSet::NONE,
    };
    effect.reads = effect.reads | passed;
    if step.call.is_some() && !step.is_slow_call() {
        effect.overwrites = !RegisterSet::of(&CALLEE_SAVED);
        effect.changes = !RegisterSet::NONE;
    }
    effect
}
