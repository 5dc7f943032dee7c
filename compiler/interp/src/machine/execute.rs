//! The machine's inner loop.

use std::sync::atomic::Ordering::Relaxed;

use brolga_abi::Primitive;
use brolga_abi::layout::Kind;
use brolga_runtime::interrupt::INTERRUPTED;
use brolga_runtime::value::{Compound, Pair, Procedure};
use brolga_runtime::{Fault, Runtime, Value};

use super::stack::{CapturedStack, RegisterFrame};
use super::{Machine, fast};
use crate::bytecode::{Binary, Instruction, Interrupts, Register, Test, Unary};
use crate::objects::{CodeObject, GlobalCell, address_as_value, word_address};

/// The machine's own registers.
#[derive(Clone, Copy)]
pub struct CodeCursor {
    pub frame: RegisterFrame,
    /// The instruction to execute next.
    pub next: *const Instruction,
    /// The number of arguments, from a call until its clause has been entered.
    pub count: usize,
}

/// Why the inner loop has stopped.
pub enum Stop {
    /// The frame holds a call that cannot start yet, and that needs a frame of this size.
    BeforeCall(usize),
    /// The frame holds a call that must wait for Ctrl-C or the scheduler to be attended to.
    Interrupted,
    /// The frame's procedure is compiled, or is no procedure at all.
    NotInterpreted,
    /// The frame is about to return this value.
    BeforeReturn(Value),
    /// The frame's procedure is to be called with the elements of this list.
    Spread(Value),
    WrongArgumentCount,
    Unassigned(GlobalCell),
    Failed(Fault),
}

impl Machine {
    /// Runs instructions until one needs more than the stack.
    ///
    /// # Safety
    ///
    /// The cursor must be at a call or a return that is ready on this machine's stack.
    #[inline(never)]
    pub(super) unsafe fn execute(
        &mut self,
        rt: &mut Runtime,
        cursor: CodeCursor,
    ) -> (Stop, CodeCursor) {
        use Instruction::*;
        const FIRST: Register = Register::FIRST_ARGUMENT;
        const SECOND: Register = FIRST.plus(1);
        let CodeCursor { mut frame, mut next, mut count } = cursor;

        // SAFETY: prepared code names only registers within its frame, for which `Enter` has
        // found room, and sets each before reading it. Its jumps stay within the code, which the
        // frame's procedure keeps alive, and nothing is collected while this loop runs.
        let stop = unsafe {
            'run: loop {
                /// Calls the runtime's implementation of a primitive.
                macro_rules! primitive {
                    ($primitive:expr, $arguments:expr) => {{
                        let result = self.primitives.call(rt, $primitive, $arguments);
                        if rt.needs_attention()
                            && let Some(fault) = rt.take_fault()
                        {
                            break 'run Stop::Failed(fault);
                        }
                        result
                    }};
                }
                /// Uses a fast path's answer, or else calls the primitive.
                macro_rules! or_slowly {
                    ($fast:expr, $primitive:expr, $($argument:expr),+) => {
                        match $fast {
                            Some(answer) => Value::from(answer),
                            None => {
                                std::hint::cold_path();
                                primitive!($primitive, &[$($argument),+])
                            }
                        }
                    };
                }
                macro_rules! binary {
                    ($operands:expr, $fast:expr, $primitive:ident) => {{
                        let (a, b) = (frame.get($operands.a), frame.get($operands.b));
                        frame.set(
                            $operands.to,
                            or_slowly!($fast(a, b), Primitive::$primitive, a, b),
                        );
                    }};
                }
                macro_rules! jump {
                    ($when:expr, $test:expr, |$a:ident $(, $b:ident)?| $result:expr) => {{
                        let test: Test = $test;
                        let $a = frame.get(test.a);
                        $(let $b = frame.get(test.b);)?
                        let holds = $result;
                        if holds == $when {
                            next = next.add(test.skip as usize);
                        }
                    }};
                }
                macro_rules! compare {
                    ($when:expr, $test:expr, $holds:ident, $primitive:ident) => {
                        jump!($when, $test, |a, b| {
                            let fast = fast::compare(a, b, i64::$holds, f64::$holds);
                            or_slowly!(fast, Primitive::$primitive, a, b).is_true()
                        })
                    };
                }
                /// Goes to the code of the frame's procedure.
                macro_rules! invoke {
                    ($procedure:expr) => {
                        match $procedure.view::<Procedure>() {
                            Some(procedure) if procedure.code() == rt.interpreted_code => {
                                next = CodeObject::of(procedure.into()).entry();
                            }
                            _ => break 'run Stop::NotInterpreted,
                        }
                    };
                }
                /// Every loop enters a procedure, so this is where loops yield.
                macro_rules! poll {
                    ($interrupts:expr, $prologue:expr) => {
                        let size = $prologue.frame_size as usize;
                        if !self.stack.has_room(frame, size) || rt.needs_attention() {
                            break 'run Stop::BeforeCall(size);
                        }
                        if INTERRUPTED.load(Relaxed) || rt.is_interrupt_due() {
                            std::hint::cold_path();
                            if $interrupts == Interrupts::Allowed {
                                break 'run Stop::Interrupted;
                            }
                        }
                    };
                }
                macro_rules! return_value {
                    ($value:expr) => {{
                        next = frame.return_address();
                        frame.set(Register::RETURN, $value);
                        frame = frame.caller(next);
                    }};
                }

                let instruction = &*next;
                next = next.add(1);
                match *instruction {
                    Enter(interrupts, prologue) if count == prologue.required as usize => {
                        poll!(interrupts, prologue);
                    }
                    EnterWithRest(interrupts, prologue) if count >= prologue.required as usize => {
                        poll!(interrupts, prologue);
                        let rest = FIRST.plus(prologue.required);
                        let extra = frame.row(rest, count - prologue.required as usize);
                        frame.set(rest, rt.list(extra.iter().copied()));
                    }
                    Enter(_, prologue) | EnterWithRest(_, prologue) => {
                        next = next.add(prologue.skip as usize);
                    }
                    WrongArgumentCount => break Stop::WrongArgumentCount,
                    Call { base, count: arguments } => {
                        frame = frame.at(base);
                        count = arguments as usize;
                        frame.set(Register::RETURN, address_as_value(next.add(1)));
                        frame.set(Register::ORIGIN, Value::FALSE);
                        invoke!(frame.get(Register::PROCEDURE));
                    }
                    TailCall { procedure, count: arguments } => {
                        if let Operand(origin) = *next
                            && origin.is_true()
                        {
                            frame.set(Register::ORIGIN, origin);
                        }
                        count = arguments as usize;
                        frame.slide(procedure, Register::PROCEDURE, count + 1);
                        invoke!(frame.get(Register::PROCEDURE));
                    }
                    // A deep recursion may allocate at every return without entering anything.
                    Return(from) if rt.needs_attention() => {
                        break Stop::BeforeReturn(frame.get(from));
                    }
                    Return(from) => return_value!(frame.get(from)),

                    Move(Unary { to, a }) => frame.set(to, frame.get(a)),
                    Constant { to, value } => frame.set(to, value),
                    Captured { to, index } => {
                        let procedure = frame.get(Register::PROCEDURE);
                        frame.set(
                            to,
                            *word_address(procedure, 1 + CodeObject::slot_of_captured(index)),
                        );
                    }
                    Global { cell, .. } | SetGlobal { cell, .. }
                        if cell.get() == Value::UNASSIGNED =>
                    {
                        break Stop::Unassigned(cell);
                    }
                    Global { to, cell } => frame.set(to, cell.get()),
                    SetGlobal { from, cell } | Define { from, cell } => {
                        cell.set(rt, frame.get(from));
                    }
                    Closure { to, code } => {
                        frame.set(to, code.close(rt, frame.row(to, code.captured_count())));
                    }
                    SetCaptured { procedure, index, from } => {
                        let procedure: Procedure = frame.get(procedure).view().unwrap_unchecked();
                        let slot = CodeObject::slot_of_captured(index);
                        procedure.captured().set(rt, slot, frame.get(from));
                    }

                    Jump { skip } => next = next.add(skip as usize),
                    IfSameGlobals { skip, cell } => {
                        let Operand(other) = *next else { std::hint::unreachable_unchecked() };
                        let value = cell.get();
                        let is_same = value == *word_address(other, 1 + GlobalCell::VALUE)
                            && value != Value::UNASSIGNED;
                        next = next.add(if is_same { skip as usize } else { 1 });
                    }
                    IfTrue(when, test) => jump!(when, test, |a| a.is_true()),
                    IfNull(when, test) => jump!(when, test, |a| a == Value::NULL),
                    IfPair(when, test) => jump!(when, test, |a| a.is::<Pair>()),
                    IfZero(when, test) => jump!(when, test, |a| {
                        or_slowly!(a.view().map(|a: i64| a == 0), Primitive::IsZero, a).is_true()
                    }),
                    IfEq(when, test) => jump!(when, test, |a, b| a == b),
                    IfEqv(when, test) => jump!(when, test, |a, b| {
                        or_slowly!(fast::is_eqv(a, b), Primitive::IsEqv, a, b).is_true()
                    }),
                    IfNumberEqual(when, test) => compare!(when, test, eq, NumberEqual),
                    IfLess(when, test) => compare!(when, test, lt, Less),
                    IfGreater(when, test) => compare!(when, test, gt, Greater),
                    IfLessOrEqual(when, test) => compare!(when, test, le, LessOrEqual),
                    IfGreaterOrEqual(when, test) => compare!(when, test, ge, GreaterOrEqual),

                    Primitive1(primitive, Unary { to, a }) => {
                        frame.set(to, primitive!(primitive, &[frame.get(a)]));
                    }
                    Primitive2(primitive, Binary { to, a, b }) => {
                        frame.set(to, primitive!(primitive, &[frame.get(a), frame.get(b)]));
                    }
                    PrimitiveN { primitive, to, first, count } => {
                        frame.set(to, primitive!(primitive, frame.row(first, count as usize)));
                    }
                    Car(Unary { to, a }) => {
                        let a = frame.get(a);
                        frame.set(to, or_slowly!(a.view().map(Pair::car), Primitive::Car, a));
                    }
                    Cdr(Unary { to, a }) => {
                        let a = frame.get(a);
                        frame.set(to, or_slowly!(a.view().map(Pair::cdr), Primitive::Cdr, a));
                    }
                    Cons(Binary { to, a, b }) => {
                        frame.set(to, rt.cons(frame.get(a), frame.get(b)).into());
                    }
                    SetCar { pair, from } => {
                        let (pair, value) = (frame.get(pair), frame.get(from));
                        let stored = pair.view().map(|pair: Pair| pair.set_car(rt, value));
                        let _ = or_slowly!(stored, Primitive::SetCar, pair, value);
                    }
                    Add(operands) => binary!(operands, fast::add, Add),
                    Subtract(operands) => binary!(operands, fast::subtract, Subtract),
                    Multiply(operands) => binary!(operands, fast::multiply, Multiply),
                    Divide(operands) => binary!(operands, fast::divide, Divide),
                    AddSmall(primitive, Unary { to, a }, addend) => {
                        let a = frame.get(a);
                        let operand = || if primitive == Primitive::Add { addend } else { -addend };
                        let sum = fast::add(a, fast::small(addend));
                        frame.set(to, or_slowly!(sum, primitive, a, fast::small(operand())));
                    }
                    VectorRef(operands) => binary!(
                        operands,
                        |a, b| fast::element(a, b).map(|(elements, index)| elements.get(index)),
                        VectorRef
                    ),
                    VectorSet { vector, index, from } => {
                        let [vector, index, value] = [vector, index, from].map(|at| frame.get(at));
                        let stored = fast::element(vector, index)
                            .map(|(elements, index)| elements.set(rt, index, value));
                        let _ = or_slowly!(stored, Primitive::VectorSet, vector, index, value);
                    }
                    RecordRef(index, Binary { to, a, b }) => {
                        let Operand(who) = *next else { std::hint::unreachable_unchecked() };
                        next = next.add(1);
                        let (record, of) = (frame.get(a), frame.get(b));
                        let field = fast::field(record, of, index);
                        let index = usize::from(index).into();
                        let field = or_slowly!(field, Primitive::RecordRef, record, of, index, who);
                        frame.set(to, field);
                    }

                    Apply => {
                        let list = frame.get(SECOND);
                        frame.set(Register::PROCEDURE, frame.get(FIRST));
                        match self.stack.spread(frame, list) {
                            Some(length) => count = length,
                            None => break Stop::Spread(list),
                        }
                        invoke!(frame.get(Register::PROCEDURE));
                    }
                    ApplyValues => {
                        let value = frame.get(SECOND);
                        frame.set(Register::PROCEDURE, frame.get(FIRST));
                        frame.set(FIRST, value);
                        count = 1;
                        if let Some(values) = Compound::of_kind(value, Kind::Values) {
                            let members = values.members();
                            count = members.len();
                            if !self.stack.has_room(frame, FIRST.0 as usize + count) {
                                break Stop::Spread(rt.list(members.iter()));
                            }
                            frame.set_arguments(members.iter());
                        }
                        invoke!(frame.get(Register::PROCEDURE));
                    }
                    Capture => {
                        let (origin, receiver) = (frame.get(Register::ORIGIN), frame.get(FIRST));
                        let continuation = self.stack.seal(rt, frame);
                        frame = self.stack.restart(continuation);
                        frame.set(Register::ORIGIN, origin);
                        frame.set(Register::PROCEDURE, receiver);
                        frame.set(FIRST, continuation.into());
                        invoke!(receiver);
                    }
                    Resume => {
                        let value = frame.get(SECOND);
                        frame = self.stack.restart(CapturedStack::from_value(frame.get(FIRST)));
                        return_value!(value);
                    }
                    Invoke => invoke!(frame.get(Register::PROCEDURE)),
                    Underflow => {
                        let value = frame.get(Register::RETURN);
                        let Some(top) = self.stack.refill() else {
                            frame = self.stack.restart(CapturedStack::EMPTY);
                            break Stop::BeforeReturn(value);
                        };
                        frame = top;
                        return_value!(value);
                    }
                    Live(_) | Operand(_) => std::hint::unreachable_unchecked(),
                }
            }
        };
        (stop, CodeCursor { frame, next, count })
    }
}
