//! Rewrites short runs of instructions. Cranelift reaches the context, the globals and the frame
//! through registers that it first fills, tests for overflow by way of one, and copies freely.

use iced_x86::{Code, Instruction, InstructionInfoFactory, Mnemonic, OpKind, Register};
use smallvec::SmallVec;

use super::liveness::{RegisterLiveness, RegisterUse};
use super::routine::{Onward, Routine, StepState};

/// How far a value is followed.
const WINDOW: usize = 12;

/// Afterwards `liveness` has only its effects right.
pub fn improve(routine: &mut Routine, liveness: &mut RegisterLiveness) {
    let mut peephole = Peephole { routine, liveness, factory: InstructionInfoFactory::new() };
    for place in 0..peephole.routine.steps.len() {
        let step = &peephole.routine.steps[place];
        let instruction = step.instruction;
        match instruction.code() {
            _ if step.state == StepState::Removed => {}
            Code::Mov_rm64_r64 if instruction.op0_kind() == OpKind::Register => {
                peephole.forward_copy(place);
            }
            Code::Lea_r64_m if step.relocation.is_some() => peephole.use_symbol(place),
            Code::Lea_r64_m if instruction.memory_base() == Register::RSP => {
                peephole.use_slot(place)
            }
            Code::Mov_r64_rm64 if step.relocation.is_none() => peephole.compare_in_memory(place),
            Code::Test_rm64_imm32 | Code::Test_RAX_imm32 => peephole.test_low_byte(place),
            Code::Seto_rm8 => peephole.jump_on_overflow(place),
            _ => {}
        }
    }
}

/// Steps are taken in order, and no rewriting reaches past a label. So what is known of the
/// register that a later step writes stays true.
struct Peephole<'a> {
    routine: &'a mut Routine,
    liveness: &'a mut RegisterLiveness,
    factory: InstructionInfoFactory,
}

impl Peephole<'_> {
    /// `mov rax, r15; mov rcx, [rax+8]` becomes `mov rcx, [r15+8]`.
    fn forward_copy(&mut self, copy: usize) {
        let instruction = self.routine.steps[copy].instruction;
        let (duplicate, source) = (instruction.op0_register(), instruction.op1_register());
        // These two change where the frame is made.
        if [duplicate, source].iter().any(|it| matches!(it, Register::RSP | Register::RBP)) {
            return;
        }
        let Some(users) = self.users(copy) else { return };
        let mut rewritten: SmallVec<[Instruction; 4]> = SmallVec::new();
        for &user in &users {
            let is_intact =
                (copy + 1..user).all(|it| !self.liveness.effects[it].changes.contains(source));
            let replaced = replace(self.routine.steps[user].instruction, duplicate, source);
            if !is_intact || self.still_reads(user, &replaced, duplicate) {
                return;
            }
            rewritten.push(replaced);
        }
        for (user, instruction) in users.into_iter().zip(rewritten) {
            self.rewrite(user, instruction);
        }
        self.remove(copy);
    }

    /// `lea rax, [symbol]; mov rcx, [rax+8]` becomes `mov rcx, [symbol+8]`.
    fn use_symbol(&mut self, address: usize) {
        let Some((user, mut instruction)) = self.only_use_as_base(address, Register::RIP) else {
            return;
        };
        let mut relocation = self.routine.steps[address].relocation.take().expect("it has one");
        relocation.addend += instruction.memory_displacement64() as i64;
        self.routine.steps[user].relocation = Some(relocation);
        instruction.set_memory_displacement64(0);
        self.rewrite(user, instruction);
        self.remove(address);
    }

    /// `lea rax, [rsp+8]; add rcx, [rax]` becomes `add rcx, [rsp+8]`.
    fn use_slot(&mut self, address: usize) {
        let Some((user, mut instruction)) = self.only_use_as_base(address, Register::RSP) else {
            return;
        };
        let slot = self.routine.steps[address].instruction.memory_displacement64();
        instruction
            .set_memory_displacement64(instruction.memory_displacement64().wrapping_add(slot));
        // That stands for the shortest that will do.
        instruction.set_memory_displ_size(1);
        self.rewrite(user, instruction);
        self.remove(address);
    }

    /// The one step that uses an address, as it would be with another base.
    fn only_use_as_base(&mut self, address: usize, base: Register) -> Option<(usize, Instruction)> {
        let register = self.routine.steps[address].instruction.op0_register();
        let &[user] = &self.users(address)?[..] else { return None };
        let mut instruction = self.routine.steps[user].instruction;
        if instruction.memory_base() != register || instruction.memory_index() != Register::None {
            return None;
        }
        instruction.set_memory_base(base);
        (!self.still_reads(user, &instruction, register)).then_some((user, instruction))
    }

    /// The steps that read what a step writes, if they all follow it closely and in a line.
    fn users(&self, definition: usize) -> Option<SmallVec<[usize; 4]>> {
        let register = self.routine.steps[definition].instruction.op0_register();
        let mut users = SmallVec::new();
        for place in definition + 1..definition + WINDOW {
            if !self.liveness.before[place].contains(register) {
                return Some(users);
            }
            let step = &self.routine.steps[place];
            let effect = self.liveness.effects[place];
            let is_live_at = |&target: &usize| self.liveness.before[target].contains(register);
            if step.is_jumped_to || !step.falls_through() || step.targets().iter().any(is_live_at) {
                return None;
            }
            if effect.reads.contains(register) {
                users.push(place);
            }
            if effect.changes.contains(register) {
                return step.call.is_none().then_some(users);
            }
        }
        None
    }

    fn still_reads(&mut self, place: usize, instruction: &Instruction, register: Register) -> bool {
        let is_call = self.routine.steps[place].call.is_some();
        is_call || RegisterUse::of(instruction, &mut self.factory).reads.contains(register)
    }

    /// `mov rax, [r15+8]; cmp rcx, rax` becomes `cmp rcx, [r15+8]`.
    fn compare_in_memory(&mut self, load: usize) {
        let (first, second) = (&self.routine.steps[load], &self.routine.steps[load + 1]);
        let (mut merged, compare) = (first.instruction, second.instruction);
        let (loaded, left, right) =
            (merged.op0_register(), compare.op0_register(), compare.op1_register());
        let is_pair = merged.op1_kind() == OpKind::Memory
            && first.distance_at.is_none()
            && compare.code() == Code::Cmp_r64_rm64
            && compare.op1_kind() == OpKind::Register
            && second.state != StepState::Removed
            && !second.is_jumped_to;
        if !is_pair
            || (left == loaded) == (right == loaded)
            || self.liveness.after(self.routine, load + 1).contains(loaded)
        {
            return;
        }
        if right == loaded {
            merged.set_code(Code::Cmp_r64_rm64);
            merged.set_op0_register(left);
        } else {
            merged.set_code(Code::Cmp_rm64_r64);
            merged.set_op0_kind(OpKind::Memory);
            merged.set_op0_register(Register::None);
            merged.set_op1_kind(OpKind::Register);
            merged.set_op1_register(right);
        }
        self.rewrite(load, merged);
        self.remove(load + 1);
    }

    /// `seto al; test al, al; jne far` becomes `jo far`.
    fn jump_on_overflow(&mut self, set: usize) {
        let Some(&[test]) = self.users(set).as_deref() else { return };
        let steps = &self.routine.steps;
        let (tested, jump) = (steps[test].instruction, &steps[test + 1]);
        let code = match jump.instruction.mnemonic() {
            Mnemonic::Jne => Code::Jo_rel32_64,
            Mnemonic::Je => Code::Jno_rel32_64,
            _ => return,
        };
        let is_plain_test =
            tested.code() == Code::Test_rm8_r8 && tested.op0_register() == tested.op1_register();
        let keeps_flags =
            steps[set + 1..test].iter().all(|it| it.instruction.mnemonic() == Mnemonic::Mov);
        if is_plain_test
            && keeps_flags
            && !jump.is_jumped_to
            && matches!(jump.exit, Onward::NextOr(_))
        {
            self.routine.steps[test + 1].instruction.set_code(code);
            self.remove(set);
            self.remove(test);
        }
    }

    /// `test rdi, 7` becomes `test dil, 7`, which is three bytes shorter.
    fn test_low_byte(&mut self, place: usize) {
        let test = self.routine.steps[place].instruction;
        let mask = test.immediate32to64();
        if test.op0_kind() != OpKind::Register || !(0..=i8::MAX.into()).contains(&mask) {
            return;
        }
        let code = if test.op0_register() == Register::RAX {
            Code::Test_AL_imm8
        } else {
            Code::Test_rm8_imm8
        };
        let short = Instruction::with2(code, low_byte(test.op0_register()), mask as u32);
        self.rewrite(place, short.expect("the operands suit the instruction"));
    }

    fn rewrite(&mut self, place: usize, mut instruction: Instruction) {
        self.liveness.effects[place] = RegisterUse::of(&instruction, &mut self.factory);
        let step = &mut self.routine.steps[place];
        instruction.set_len(step.instruction.len());
        instruction.set_next_ip(step.instruction.next_ip());
        (step.instruction, step.state) = (instruction, StepState::Rewritten);
    }

    fn remove(&mut self, place: usize) {
        self.routine.steps[place].state = StepState::Removed;
        self.liveness.effects[place] = RegisterUse::default();
    }
}

/// Puts one register for another in an address, and where a move or a comparison reads it.
fn replace(mut instruction: Instruction, old: Register, new: Register) -> Instruction {
    if instruction.memory_base() == old {
        instruction.set_memory_base(new);
    }
    if instruction.memory_index() == old {
        instruction.set_memory_index(new);
    }
    let read_operands = match instruction.code() {
        Code::Mov_rm64_r64 => 1..2,
        Code::Cmp_r64_rm64 | Code::Cmp_rm64_r64 | Code::Test_rm64_r64 => 0..2,
        Code::Cmp_rm64_imm8 | Code::Cmp_rm64_imm32 | Code::Test_rm64_imm32 => 0..1,
        _ => 0..0,
    };
    for operand in read_operands {
        if instruction.op_kind(operand) == OpKind::Register
            && instruction.op_register(operand) == old
        {
            instruction.set_op_register(operand, new);
        }
    }
    instruction
}

fn low_byte(register: Register) -> Register {
    // AH, CH, DH and BH come after the first four.
    let number = register.number() as u32;
    Register::AL + if number < 4 { number } else { number + 4 }
}
