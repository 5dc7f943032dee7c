//! Rewrites short runs of instructions. Cranelift reaches the context and the globals only through
//! a register that it first fills, and it prefers long encodings.

use iced_x86::{Code, Instruction, InstructionInfoFactory, OpKind, Register};

use super::liveness::{Effect, Liveness};
use super::routine::{Edit, Onward, Routine};

const CONTEXT: Register = Register::R15;

/// No rewriting makes a register live for longer, so what is known of them stays safe to go by.
pub fn improve(routine: &mut Routine, liveness: &Liveness) {
    let mut peephole = Peephole { routine, liveness, factory: InstructionInfoFactory::new() };
    for place in 0..liveness.effects.len() {
        let step = &peephole.routine.steps[place];
        let instruction = step.instruction;
        match instruction.code() {
            _ if step.state == Edit::Removed => {}
            Code::Mov_rm64_r64 if is_copy_of_context(&instruction) => peephole.use_context(place),
            Code::Lea_r64_m if step.relocation.is_some() => peephole.use_symbol(place),
            Code::Mov_r64_rm64 if step.relocation.is_none() => peephole.compare_in_memory(place),
            Code::Test_rm64_imm32 | Code::Test_RAX_imm32 => peephole.test_low_byte(place),
            _ => {}
        }
    }
}

fn is_copy_of_context(copy: &Instruction) -> bool {
    copy.op0_kind() == OpKind::Register && copy.op1_register() == CONTEXT
}

struct Peephole<'a> {
    routine: &'a mut Routine,
    liveness: &'a Liveness,
    factory: InstructionInfoFactory,
}

impl Peephole<'_> {
    /// `mov rax, r15; mov rcx, [rax+8]` becomes `mov rcx, [r15+8]`.
    fn use_context(&mut self, copy: usize) {
        let Some(users) = self.uses_as_base(copy) else { return };
        for user in users {
            let mut instruction = self.routine.steps[user].instruction;
            instruction.set_memory_base(CONTEXT);
            self.rewrite(user, instruction);
        }
        self.routine.steps[copy].state = Edit::Removed;
    }

    /// `lea rax, [symbol]; mov rcx, [rax+8]` becomes `mov rcx, [symbol+8]`.
    fn use_symbol(&mut self, address: usize) {
        let Some(&[user]) = self.uses_as_base(address).as_deref() else { return };
        let mut instruction = self.routine.steps[user].instruction;
        if instruction.memory_index() != Register::None {
            return;
        }
        let mut relocation = self.routine.steps[address].relocation.take().expect("it has one");
        relocation.addend += instruction.memory_displacement64() as i64;
        self.routine.steps[user].relocation = Some(relocation);
        instruction.set_memory_base(Register::RIP);
        instruction.set_memory_displacement64(0);
        self.rewrite(user, instruction);
        self.routine.steps[address].state = Edit::Removed;
    }

    /// The uses of what a step writes, if all are as the base of an address and follow in a line.
    fn uses_as_base(&mut self, definition: usize) -> Option<Vec<usize>> {
        let register = self.routine.steps[definition].instruction.op0_register();
        let mut users = Vec::new();
        let mut place = definition + 1;
        while self.liveness.before[place].contains(register) {
            let step = &self.routine.steps[place];
            let effect = self.liveness.effects[place];
            let is_live_at = |&target: &usize| self.liveness.before[target].contains(register);
            if step.is_jumped_to || !step.falls_through() || step.targets().iter().any(is_live_at) {
                return None;
            }
            if effect.reads.contains(register) {
                let mut rebased = step.instruction;
                rebased.set_memory_base(CONTEXT);
                let has_other_use = Effect::of(&rebased, &mut self.factory).reads.contains(register);
                if step.instruction.memory_base() != register || step.call.is_some() || has_other_use {
                    return None;
                }
                users.push(place);
            }
            if effect.overwrites.contains(register) {
                break;
            }
            place += 1;
        }
        Some(users)
    }

    /// `mov rax, [r15+8]; cmp rcx, rax` becomes `cmp rcx, [r15+8]`.
    fn compare_in_memory(&mut self, load: usize) {
        let (first, second) = (&self.routine.steps[load], &self.routine.steps[load + 1]);
        let (mut merged, compare) = (first.instruction, second.instruction);
        let loaded = merged.op0_register();
        let is_pair = merged.op1_kind() == OpKind::Memory
            && first.distance_at.is_none()
            && compare.code() == Code::Cmp_r64_rm64
            && compare.op1_kind() == OpKind::Register
            && second.exit == Onward::Next
            && !second.is_jumped_to;
        if !is_pair
            || compare.op1_register() != loaded
            || compare.op0_register() == loaded
            || self.liveness.after(self.routine, load + 1).contains(loaded)
        {
            return;
        }
        merged.set_code(Code::Cmp_r64_rm64);
        merged.set_op0_register(compare.op0_register());
        self.rewrite(load, merged);
        self.routine.steps[load + 1].state = Edit::Removed;
    }

    /// `test rdi, 7` becomes `test dil, 7`, which is three bytes shorter.
    fn test_low_byte(&mut self, place: usize) {
        let test = self.routine.steps[place].instruction;
        let mask = test.immediate32to64();
        if test.op0_kind() != OpKind::Register || !(0..=i8::MAX.into()).contains(&mask) {
            return;
        }
        let code = if test.op0_register() == Register::RAX { Code::Test_AL_imm8 } else { Code::Test_rm8_imm8 };
        let short = Instruction::with2(code, low_byte(test.op0_register()), mask as u32);
        self.rewrite(place, short.expect("the operands suit the instruction"));
    }

    fn rewrite(&mut self, place: usize, mut instruction: Instruction) {
        let step = &mut self.routine.steps[place];
        instruction.set_len(step.instruction.len());
        instruction.set_next_ip(step.instruction.next_ip());
        (step.instruction, step.state) = (instruction, Edit::Rewritten);
    }
}

fn low_byte(register: Register) -> Register {
    // AH, CH, DH and BH come after the first four.
    let number = register.number() as u32;
    Register::AL + if number < 4 { number } else { number + 4 }
}
