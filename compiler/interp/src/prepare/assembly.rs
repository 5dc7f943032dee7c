//! The instructions of one procedure as they are written: registers, jumps and spans.

use brolga_runtime::value::Symbol;
use brolga_runtime::{Runtime, Value};
use brolga_source::Span;

use super::liveness::record_live_sets;
use crate::bytecode::{Instruction, Interrupts, LiveSet, Prologue, Register};
use crate::objects::CodeObject;

/// The jumps to one place that has not been written yet.
#[derive(Default)]
pub struct JumpLabel(Vec<usize>);

pub struct Assembly {
    pub name: Option<Symbol>,
    instructions: Vec<Instruction>,
    spans: Vec<Span>,
    /// The lowest free register. Registers are taken and freed like a stack.
    pub free: Register,
    frame_size: u32,
    /// The index of the current clause's first instruction.
    clause: usize,
}

impl Assembly {
    pub fn new(name: Option<Symbol>) -> Assembly {
        let (instructions, spans) = (Vec::with_capacity(32), Vec::with_capacity(32));
        Assembly { name, instructions, spans, free: Register(0), frame_size: 0, clause: 0 }
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.emit_at(Span::NONE, instruction);
    }

    /// Emits an instruction that may appear in a backtrace.
    pub fn emit_at(&mut self, span: Span, instruction: Instruction) {
        self.instructions.push(instruction);
        self.spans.push(span);
    }

    pub fn emit_jump(&mut self, span: Span, jump: Instruction, label: &mut JumpLabel) {
        label.0.push(self.instructions.len());
        self.emit_at(span, jump);
    }

    /// Makes the label's jumps arrive at the next instruction.
    pub fn place(&mut self, label: JumpLabel) {
        let target = self.instructions.len();
        for jump in label.0 {
            let skip = self.instructions[jump].skip_mut().expect("labels are used by jumps");
            *skip = (target - jump - 1) as u32;
        }
    }

    pub fn take_register(&mut self) -> Register {
        let register = self.free;
        self.free = register.plus(1);
        self.frame_size = self.frame_size.max(self.free.0);
        if register >= LiveSet::UNTRACKED {
            // It counts as live from now on, so it must not keep what an earlier frame left there.
            self.emit(Instruction::Constant { to: register, value: Value::FALSE });
        }
        register
    }

    /// The parameters are in the registers from [`Register::FIRST_ARGUMENT`] on.
    pub fn begin_clause(&mut self, required: usize, has_rest: bool, interrupts: Interrupts) {
        let prologue = Prologue { required: required as u32, frame_size: 0, skip: 0 };
        self.clause = self.instructions.len();
        self.emit(if has_rest {
            Instruction::EnterWithRest(interrupts, prologue)
        } else {
            Instruction::Enter(interrupts, prologue)
        });
        self.free = Register::FIRST_ARGUMENT.plus(prologue.required + u32::from(has_rest));
        self.frame_size = self.free.0;
    }

    pub fn end_clause(&mut self) {
        self.place(JumpLabel(vec![self.clause]));
        if let Instruction::Enter(_, prologue) | Instruction::EnterWithRest(_, prologue) =
            &mut self.instructions[self.clause]
        {
            prologue.frame_size = self.frame_size;
        }
    }

    pub fn finish(mut self, rt: &mut Runtime, captured_count: usize) -> CodeObject {
        self.emit(Instruction::WrongArgumentCount);
        record_live_sets(&mut self.instructions);
        CodeObject::new(rt, self.name, captured_count, &self.instructions, &self.spans)
    }
}
