//! The machine inside an executable, where `(brolga internal eval bridge)` drives it one step at a
//! time.
//!
//! Compiled code owns the real continuation. The machine's waiting frames are just a value in the
//! driver's frame, so capturing the one captures the other, and the machine hands `%capture` and
//! `%resume` back like any other compiled procedure.

use brolga_abi::Primitive;
use brolga_runtime::value::{Bytevector, Procedure, Symbol, Vector};
use brolga_runtime::{Outcome, Runtime, Value, report};
use brolga_tree::GlobalId;

use super::Evaluator;
use crate::machine::{Action, CapturedStack, Pause, Task};
use crate::objects::CodePlace;
use crate::prepare::Keeper;

pub fn attach_evaluator(
    rt: &mut Runtime,
    snapshot: Bytevector,
    raise_fault: usize,
    capture: Procedure,
    resume: Procedure,
) {
    let evaluator = Evaluator::install(rt, GlobalId(raise_fault as u32));
    evaluator.snapshot.set(Some(rt.root(snapshot.into())));
    rt.waiting_calls = Some(waiting_calls);
    let mut image = evaluator.image.borrow_mut();
    image.set_built_in(rt, Primitive::Capture, capture.into());
    image.set_built_in(rt, Primitive::Resume, resume.into());
}

pub fn global_cell(rt: &mut Runtime, number: usize, name: Symbol, is_declared: bool) -> Value {
    let evaluator = Evaluator::of(rt);
    let cell = evaluator.image.borrow_mut().cell_named(
        rt,
        GlobalId(number as u32),
        Keeper::Runtime,
        |_| name,
    );
    if is_declared {
        cell.declare(rt);
    }
    cell.into()
}

/// Calls the procedure with a list of arguments or, if it is `#f`, returns the argument. Gives
/// the next three arguments in a vector, then whether that procedure is a compiled one.
pub fn step(
    rt: &mut Runtime,
    waiting: Value,
    procedure: Value,
    argument: Value,
) -> Outcome<Vector> {
    let action = match procedure {
        Value::FALSE => Action::Return(argument),
        _ => Action::Call(procedure, argument.list_items()?.collect()),
    };
    let evaluator = Evaluator::of(rt);
    let waiting = Waiting::unpack(&evaluator, waiting);
    let continuation = waiting.map_or(CapturedStack::EMPTY, |waiting| waiting.continuation);
    let task = Task { continuation, origin: Value::FALSE, action };
    let pause = evaluator.machine.borrow_mut().run(rt, task);
    let (task, is_compiled) = match pause {
        Pause::Yielded(task) => (task, false),
        Pause::Compiled(task) => (task, true),
        Pause::Ended(fault, _) => return Err(fault.blame("")),
    };
    let (procedure, argument) = match task.action {
        Action::Call(procedure, arguments) => (procedure, rt.list(arguments)),
        Action::Return(value) => (Value::FALSE, value),
    };
    // A failure is no tail call: its place must stay on the stack.
    let has_failed = procedure == evaluator.machine.borrow().raise_fault.get();
    let waiting = if task.continuation.is_empty() && !has_failed {
        Value::FALSE
    } else {
        Waiting { continuation: task.continuation, origin: task.origin }.pack(rt)
    };
    Ok(rt.vector(4, [waiting, procedure, argument, is_compiled.into()]))
}

/// What the driver holds while it makes a call for the machine.
struct Waiting {
    continuation: CapturedStack,
    origin: Value,
}

impl Waiting {
    /// A vector that starts with an object which no program can reach, to tell it from others.
    fn pack(self, rt: &mut Runtime) -> Value {
        let label = Evaluator::of(rt).machine.borrow().raise_fault.into();
        rt.vector(3, [label, self.continuation.into(), self.origin]).into()
    }

    fn unpack(evaluator: &Evaluator, value: Value) -> Option<Waiting> {
        let label: Value = evaluator.machine.try_borrow().ok()?.raise_fault.into();
        let fields = value.view::<Vector>()?.elements();
        if fields.len() != 3 || fields.get(0) != label {
            return None;
        }
        // SAFETY: only `pack` makes a vector with that label.
        let continuation = unsafe { CapturedStack::from_value(fields.get(1)) };
        Some(Waiting { continuation, origin: fields.get(2) })
    }
}

fn waiting_calls(rt: &Runtime, value: Value) -> Option<report::Calls<'_>> {
    let evaluator = Evaluator::of(rt);
    let Waiting { continuation, origin } = Waiting::unpack(&evaluator, value)?;
    // The program is ending, so the names of its files need never be freed.
    let mut file_name: &'static str = "";
    let describe = move |place: CodePlace| {
        let procedure = place.procedure.view().map_or("", |name| rt.symbols.name(name));
        evaluator.expander.try_with(|expander| {
            let sources = expander.sources();
            if !sources.is_user(place.span()) {
                return None;
            }
            let location = sources.locate(place.span())?;
            if file_name != location.file.name {
                file_name = location.file.name.clone().leak();
            }
            let (line, column) = (location.line, location.column);
            Some(report::Frame { procedure, file: file_name, line, column })
        })?
    };
    Some(Box::new(continuation.places(origin).filter_map(describe)))
}
