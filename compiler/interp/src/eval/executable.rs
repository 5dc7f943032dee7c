//! The machine inside an executable, where `(brolga internal eval)` drives it one step at a time.
//!
//! Compiled code owns the real continuation. The machine's waiting frames are just a value in the
//! driver's frame, so capturing the one captures the other, and the machine hands `%capture` and
//! `%resume` back like any other compiled procedure.

use std::cell::RefCell;

use brolga_abi::Primitive;
use brolga_runtime::value::{Procedure, Symbol, Vector};
use brolga_runtime::{Outcome, Runtime, Value};
use brolga_tree::GlobalId;

use super::{Evaluator, Front};
use crate::machine::{Action, Continuation, Machine, Pause, Task};
use crate::prepare::keep_for_ever;

thread_local! {
    static MACHINE: RefCell<Option<Machine>> = const { RefCell::new(None) };
}

pub fn attach_evaluator(
    rt: &mut Runtime,
    recording: Vector,
    capture: Procedure,
    resume: Procedure,
) {
    keep_for_ever(rt, recording.into());
    let mut evaluator = Evaluator::new(rt, Front::Recorded(recording));
    evaluator.image.set_built_in(rt, Primitive::Capture, capture.into());
    evaluator.image.set_built_in(rt, Primitive::Resume, resume.into());
    evaluator.install();
}

pub fn global_cell(rt: &mut Runtime, number: usize, name: Symbol, is_declared: bool) -> Value {
    let global = GlobalId(number as u32);
    let cell = Evaluator::with(|evaluator| evaluator.image.cell_named(rt, global, |_| name));
    if is_declared {
        cell.declare(rt);
    }
    cell.into()
}

/// Calls the procedure with a list of arguments or, if it is `#f`, returns the argument. Gives
/// the next three arguments in a vector, then whether that procedure is a compiled one.
pub fn step(
    rt: &mut Runtime,
    continuation: Value,
    procedure: Value,
    argument: Value,
) -> Outcome<Vector> {
    let action = match procedure {
        Value::FALSE => Action::Return(argument),
        _ => Action::Call(procedure, argument.list_items()?.collect()),
    };
    // SAFETY: the driver passes `#f`, or a continuation that an earlier step gave it.
    let continuation = unsafe { Continuation::from_value(continuation) };
    let pause = MACHINE.with_borrow_mut(|machine| {
        let machine = machine.get_or_insert_with(|| Evaluator::with(|it| it.machine(rt)));
        machine.run(rt, Task { continuation, origin: Value::FALSE, action })
    });
    let (task, is_compiled) = match pause {
        Pause::Yielded(task) => (task, false),
        Pause::Compiled(task) => (task, true),
        Pause::Ended(fault, _) => return Err(fault.blame("")),
    };
    let (procedure, argument) = match task.action {
        Action::Call(procedure, arguments) => (procedure, rt.list(arguments)),
        Action::Return(value) => (Value::FALSE, value),
    };
    Ok(rt.vector(4, [task.continuation.into(), procedure, argument, is_compiled.into()]))
}
