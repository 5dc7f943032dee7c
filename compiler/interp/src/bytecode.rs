//! The instructions of the machine, and the frames they work on.
//!
//! A frame is a row of registers:
//!
//! | Register | Holds |
//! | --- | --- |
//! | 0 | the return address, and afterwards the result |
//! | 1 | the origin: the places that reached this frame by tail calls, for backtraces |
//! | 2 | the procedure |
//! | 3 and up | arguments, then locals and temporaries |
//!
//! A caller builds its callee's frame in its own topmost registers. A local's register never
//! changes once it is set: an assigned local holds a pair, whose car is the value. All jumps go
//! forwards, so every loop is a tail call.

use brolga_abi::Primitive;
use brolga_runtime::Value;

use crate::objects::{CodeObject, GlobalCell};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Register(pub u32);

impl Register {
    pub const RETURN: Register = Register(0);
    pub const ORIGIN: Register = Register(1);
    pub const PROCEDURE: Register = Register(2);
    pub const FIRST_ARGUMENT: Register = Register(3);

    #[inline]
    pub const fn plus(self, count: u32) -> Register {
        Register(self.0 + count)
    }
}

/// The registers that a waiting frame will read again. The others are cleared when the frame
/// moves to the heap, which keeps programs safe for space.
#[derive(Clone, Copy, Debug, Default)]
pub struct LiveSet([u8; 15]);

impl LiveSet {
    /// Registers from this one up always count as live.
    pub const UNTRACKED: Register = Register(8 * size_of::<LiveSet>() as u32);

    pub fn from_bits(bits: u128) -> LiveSet {
        let [tracked @ .., _] = bits.to_le_bytes();
        LiveSet(tracked)
    }

    #[inline]
    pub fn contains(&self, register: Register) -> bool {
        self.0.get(register.0 as usize / 8).is_none_or(|byte| byte >> (register.0 % 8) & 1 != 0)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Unary {
    pub to: Register,
    pub a: Register,
}

#[derive(Clone, Copy, Debug)]
pub struct Binary {
    pub to: Register,
    pub a: Register,
    pub b: Register,
}

/// The operands of a conditional jump. A test of one value names it twice.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub a: Register,
    pub b: Register,
    /// How many instructions the jump passes over.
    pub skip: u32,
}

/// The start of a procedure's clause.
#[derive(Clone, Copy, Debug)]
pub struct Prologue {
    pub required: u32,
    pub frame_size: u32,
    /// The distance to the next clause, which is tried if the argument count is wrong.
    pub skip: u32,
}

/// Whether Ctrl-C or the scheduler may stop the machine as it enters a procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupts {
    Allowed,
    Deferred,
}

/// An instruction that is named after a primitive does what the primitive does. It handles the
/// common cases itself and calls the runtime for the rest.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
#[rustfmt::skip]
pub enum Instruction {
    Enter(Interrupts, Prologue),
    EnterWithRest(Interrupts, Prologue),
    /// Follows the last clause.
    WrongArgumentCount,
    /// Calls the frame that has been built at `base`. [`Instruction::Live`] follows.
    Call { base: Register, count: u32 },
    /// Replaces this frame's procedure and arguments with the registers from `procedure` on.
    /// [`Instruction::Operand`] follows, with the new origin or `#f` to keep the old one.
    TailCall { procedure: Register, count: u32 },
    Return(Register),

    Move(Unary),
    Constant { to: Register, value: Value },
    Captured { to: Register, index: u32 },
    Global { to: Register, cell: GlobalCell },
    SetGlobal { from: Register, cell: GlobalCell },
    Define { from: Register, cell: GlobalCell },
    /// Takes the captured values from the registers that start at `to`.
    Closure { to: Register, code: CodeObject },
    /// Completes a procedure that captures one made after it.
    SetCaptured { procedure: Register, index: u32, from: Register },

    /// The conditional jumps are taken when the test's result is the given one.
    Jump { skip: u32 },
    /// Taken if two variables hold one object. [`Instruction::Operand`] follows, with the other
    /// cell.
    IfSameGlobals { skip: u32, cell: GlobalCell },
    IfTrue(bool, Test),
    IfNull(bool, Test),
    IfPair(bool, Test),
    IfZero(bool, Test),
    IfEq(bool, Test),
    IfEqv(bool, Test),
    IfNumberEqual(bool, Test),
    IfLess(bool, Test),
    IfGreater(bool, Test),
    IfLessOrEqual(bool, Test),
    IfGreaterOrEqual(bool, Test),

    Primitive1(Primitive, Unary),
    Primitive2(Primitive, Binary),
    /// Takes its arguments from the registers that start at `first`.
    PrimitiveN { primitive: Primitive, to: Register, first: Register, count: u32 },
    Car(Unary),
    Cdr(Unary),
    Cons(Binary),
    SetCar { pair: Register, from: Register },
    Add(Binary),
    Subtract(Binary),
    Multiply(Binary),
    Divide(Binary),
    /// `%+` with a constant, or `%-` with its negation, as the primitive says.
    AddSmall(Primitive, Unary, i32),
    VectorRef(Binary),
    VectorSet { vector: Register, index: Register, from: Register },
    /// Reads a field of record `a` of type `b`. [`Instruction::Operand`] follows, with the name to
    /// blame.
    RecordRef(u16, Binary),

    /// The control primitives. Each is the body of a built-in procedure, and acts as a tail call.
    Apply,
    ApplyValues,
    Capture,
    Resume,
    /// Starts the call that this frame holds.
    Invoke,
    /// Lies beneath the stack's lowest frame, and fetches more frames from the heap.
    Underflow,

    /// Data for the instruction before. These are never executed.
    Live(LiveSet),
    Operand(Value),
}

const _: () = assert!(size_of::<Instruction>() == 16);

/// A pattern for any conditional jump, which binds its [`Test`].
macro_rules! conditional_jump {
    ($test:pat) => {
        Instruction::IfTrue(_, $test)
            | Instruction::IfNull(_, $test)
            | Instruction::IfPair(_, $test)
            | Instruction::IfZero(_, $test)
            | Instruction::IfEq(_, $test)
            | Instruction::IfEqv(_, $test)
            | Instruction::IfNumberEqual(_, $test)
            | Instruction::IfLess(_, $test)
            | Instruction::IfGreater(_, $test)
            | Instruction::IfLessOrEqual(_, $test)
            | Instruction::IfGreaterOrEqual(_, $test)
    };
}
pub(crate) use conditional_jump;

impl Instruction {
    /// The distance of a jump.
    pub fn skip_mut(&mut self) -> Option<&mut u32> {
        use Instruction::*;
        match self {
            Jump { skip } | IfSameGlobals { skip, .. } => Some(skip),
            Enter(_, prologue) | EnterWithRest(_, prologue) => Some(&mut prologue.skip),
            conditional_jump!(test) => Some(&mut test.skip),
            _ => None,
        }
    }

    /// The value that the instruction refers to, which must live as long as it does.
    pub fn constant(&self) -> Option<Value> {
        match *self {
            Instruction::Constant { value, .. } | Instruction::Operand(value) => Some(value),
            Instruction::Closure { code, .. } => Some(code.into()),
            Instruction::Global { cell, .. }
            | Instruction::IfSameGlobals { cell, .. }
            | Instruction::SetGlobal { cell, .. }
            | Instruction::Define { cell, .. } => Some(cell.into()),
            _ => None,
        }
    }
}
