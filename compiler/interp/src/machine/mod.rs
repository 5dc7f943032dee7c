//! The machine that runs prepared code.
//!
//! Whenever it pauses, its whole state is a [`Task`]: a continuation on the heap, and a call to
//! make or a value to return. It never collects and never calls compiled code. Whoever runs it
//! does both between steps, so no Rust frame is ever part of a continuation.

mod execute;
mod fast;
mod primitives;
mod stack;

use std::sync::atomic::Ordering::Relaxed;

use brolga_abi::{Arity, Primitive};
use brolga_runtime::fault::FaultKind;
use brolga_runtime::interrupt::INTERRUPTED;
use brolga_runtime::primitives::Entry;
use brolga_runtime::value::Procedure;
use brolga_runtime::{Fault, Outcome, Runtime, Value};

pub use stack::CapturedStack;

use crate::bytecode::{Instruction, Register};
use crate::objects::{CodeObject, CodePlace, GlobalCell};
use execute::{CodeCursor, Stop};
use primitives::Primitives;
use stack::Stack;

pub struct Task {
    pub continuation: CapturedStack,
    /// See [`Register::ORIGIN`].
    pub origin: Value,
    pub action: Action,
}

pub enum Action {
    Call(Value, Vec<Value>),
    Return(Value),
}

pub enum Pause {
    /// A collection is due, or there is nothing left to return to.
    Yielded(Task),
    /// The task is a call of a compiled procedure.
    Compiled(Task),
    /// The program has exited, was stopped by Ctrl-C, or has failed in a way that no handler may
    /// see.
    Ended(Fault, Task),
}

impl Task {
    /// A call with nothing waiting for it.
    pub fn start(procedure: Value, arguments: Vec<Value>) -> Task {
        let action = Action::Call(procedure, arguments);
        Task { continuation: CapturedStack::EMPTY, origin: Value::FALSE, action }
    }

    /// Every value that the task holds.
    pub fn roots(&self) -> impl Iterator<Item = Value> {
        let (first, rest) = match &self.action {
            Action::Call(procedure, arguments) => (*procedure, &arguments[..]),
            Action::Return(value) => (*value, &[][..]),
        };
        [self.continuation.into(), self.origin, first].into_iter().chain(rest.iter().copied())
    }
}

pub struct Machine {
    stack: Stack,
    pub primitives: Primitives,
    /// Holds the procedure that raises a primitive's failure as an error.
    pub raise_fault: GlobalCell,
}

impl Machine {
    pub fn new(raise_fault: GlobalCell) -> Machine {
        Machine { stack: Stack::new(), primitives: Primitives::new(), raise_fault }
    }

    pub fn run(&mut self, rt: &mut Runtime, mut task: Task) -> Pause {
        loop {
            if task.continuation.bytes() > rt.limits().stack_bytes {
                return Pause::Ended(rt.limits().stack_overflow(), task);
            }
            let cursor = self.begin(task);
            // SAFETY: `begin` has made the task ready, and `execute` stops in a running frame.
            let (stop, cursor, continuation) = unsafe {
                let (stop, cursor) = self.execute(rt, cursor);
                (stop, cursor, self.stack.seal(rt, cursor.frame))
            };
            // SAFETY: the frame is still as `execute` left it.
            task = match unsafe { self.suspend(rt, stop, cursor, continuation) } {
                Ok(task) => task,
                Err(pause) => return pause,
            };
        }
    }

    fn begin(&mut self, task: Task) -> CodeCursor {
        static INVOKE: Instruction = Instruction::Invoke;
        let (first, arguments, next) = match task.action {
            Action::Call(procedure, arguments) => {
                ((Register::PROCEDURE, procedure), arguments, &raw const INVOKE)
            }
            Action::Return(value) => {
                ((Register::RETURN, value), Vec::new(), stack::underflow_address())
            }
        };
        let count = arguments.len();
        self.stack.reserve(Register::FIRST_ARGUMENT.0 as usize + count);
        let frame = self.stack.restart(task.continuation);
        // SAFETY: room has just been reserved.
        unsafe {
            frame.set(Register::ORIGIN, task.origin);
            frame.set(first.0, first.1);
            frame.set_arguments(arguments);
        }
        CodeCursor { frame, next, count }
    }

    /// Turns the running frame into the next task, or into a pause if the task needs outside help.
    ///
    /// # Safety
    ///
    /// The cursor must be the one that came with the stop.
    unsafe fn suspend(
        &mut self,
        rt: &mut Runtime,
        stop: Stop,
        CodeCursor { frame, next, count }: CodeCursor,
        continuation: CapturedStack,
    ) -> Result<Task, Pause> {
        if let Stop::BeforeReturn(value) = stop {
            let action = Action::Return(value);
            return Err(Pause::Yielded(Task { continuation, origin: Value::FALSE, action }));
        }
        // SAFETY: these registers are set throughout a call.
        let (origin, procedure) =
            unsafe { (frame.get(Register::ORIGIN), frame.get(Register::PROCEDURE)) };
        let call =
            |arguments| Task { continuation, origin, action: Action::Call(procedure, arguments) };
        // SAFETY: this is used only for stops at which no clause has been entered.
        let arguments = || unsafe { frame.row(Register::FIRST_ARGUMENT, count) }.to_vec();
        // SAFETY: this is used only for stops within the code of the frame's procedure.
        let code = || unsafe { CodeObject::of(procedure) };
        let here = |rt: &mut Runtime| {
            CodePlace::new(code().name(), code().span_before(next)).add_to_origin(rt, origin)
        };
        let (fault, origin) = match stop {
            Stop::BeforeReturn(_) => unreachable!("returns are dealt with above"),
            Stop::BeforeCall(frame_size) => {
                let task = call(arguments());
                self.stack.reserve(frame_size);
                return Err(Pause::Yielded(task));
            }
            Stop::Interrupted if INTERRUPTED.load(Relaxed) => {
                let fault = Fault::new("interrupted", &[]).of_kind(FaultKind::Fatal);
                return Err(Pause::Ended(fault, call(arguments())));
            }
            Stop::Interrupted => {
                let postponed = vec![procedure, rt.list(arguments())];
                let action = Action::Call(rt.interrupt_handler(), postponed);
                return Ok(Task { continuation, origin, action });
            }
            Stop::NotInterpreted if procedure.is::<Procedure>() => {
                return Err(Pause::Compiled(call(arguments())));
            }
            Stop::NotInterpreted => {
                (self.primitives.fault(rt, Primitive::NotAProcedure, &[procedure]), origin)
            }
            Stop::Spread(list) => match list.list_items() {
                Ok(items) => return Ok(call(items.collect())),
                Err(fault) => (fault.blame("apply"), origin),
            },
            Stop::WrongArgumentCount => (self.wrong_argument_count(rt, code(), count), origin),
            Stop::Unassigned(cell) => (self.unassigned(rt, cell), here(rt)),
            Stop::Failed(fault) => (fault, here(rt)),
        };
        // The handler never returns, so its frame replaces the one that failed.
        let mut task = Task { continuation, origin, action: Action::Return(Value::FALSE) };
        if matches!(fault.0.kind, FaultKind::Fatal | FaultKind::Exit(_)) {
            return Err(Pause::Ended(fault, task));
        }
        task.action = Action::Call(self.raise_fault.get(), vec![rt.describe_fault(fault)]);
        Ok(task)
    }

    fn wrong_argument_count(&self, rt: &mut Runtime, code: CodeObject, count: usize) -> Fault {
        let clauses = code.instructions().iter().filter_map(|instruction| match instruction {
            Instruction::Enter(_, prologue) => Some((prologue.required, false)),
            Instruction::EnterWithRest(_, prologue) => Some((prologue.required, true)),
            _ => None,
        });
        let arities = clauses.map(|(required, rest)| Arity { required: required as usize, rest });
        let expected = rt.symbols.intern(&Arity::describe(arities));
        let arguments = [code.name(), expected.into(), count.into()];
        self.primitives.fault(rt, Primitive::WrongArgumentCount, &arguments)
    }

    fn unassigned(&self, rt: &mut Runtime, cell: GlobalCell) -> Fault {
        if cell.is_declared() {
            self.primitives.fault(rt, Primitive::CheckAssigned, &[cell.get(), cell.name()])
        } else {
            self.primitives.fault(rt, Primitive::Unbound, &[cell.name()])
        }
    }

    pub fn replace_primitive(&mut self, primitive: Primitive, entry: Option<Entry>) {
        self.primitives.entries[primitive as usize] = entry;
    }

    /// The primitive must be one that calls no procedure.
    pub fn call_primitive(
        &self,
        rt: &mut Runtime,
        primitive: Primitive,
        arguments: &[Value],
    ) -> Outcome {
        let result = self.primitives.call(rt, primitive, arguments);
        rt.take_fault().map_or(Ok(result), Err)
    }
}
