//! Runs the machine when there is no compiled code, and collects between its steps.

use std::sync::atomic::Ordering::Relaxed;

use brolga_abi::Primitive;
use brolga_front::host::HostFailure;
use brolga_runtime::fault::FaultKind;
use brolga_runtime::interrupt::INTERRUPTED;
use brolga_runtime::{Fault, Outcome, Runtime, Value};

use super::{Evaluator, backtrace};
use crate::machine::{Action, Pause, Task};

/// Why a call gave no value.
pub enum Halt {
    Exited(u8),
    Failed {
        message: String,
        backtrace: String,
    },
    /// [`INTERRUPTED`] was set, and has been cleared.
    Interrupted {
        backtrace: String,
    },
}

impl Evaluator {
    /// Makes a call that nothing waits for.
    pub fn run(&self, procedure: Value, arguments: Vec<Value>) -> Result<Value, Halt> {
        let suspended = self.suspensions.count();
        let outcome = self.rt(|rt| self.run_task(rt, Task::start(procedure, arguments)));
        self.syntax.borrow_mut().forget_dead();
        let (fault, task) = match outcome {
            Ok(value) => return Ok(value),
            Err(stopped) => stopped,
        };
        // No `after` thunk has run, so what the task had begun is ended here.
        self.suspensions.abandon_down_to(suspended);
        self.call_primitive(Primitive::SetDynamicState, &[Value::FALSE]).expect("it cannot fail");
        let places = task.continuation.places(task.origin);
        let backtrace =
            || self.with_expander(|it| self.rt(|rt| backtrace::describe(rt, it.sources(), places)));
        Err(match fault {
            Some(Fault(failure)) if let FaultKind::Exit(status) = failure.kind => {
                Halt::Exited(status)
            }
            Some(Fault(failure)) => {
                Halt::Failed { message: failure.headline(), backtrace: backtrace() }
            }
            None => Halt::Interrupted { backtrace: backtrace() },
        })
    }

    /// A task that stops with no fault was interrupted.
    fn run_task(&self, rt: &mut Runtime, mut task: Task) -> Result<Value, (Option<Fault>, Task)> {
        let mut machine = self.machine.borrow_mut();
        loop {
            task = match machine.run(rt, task) {
                Pause::Yielded(task) => task,
                Pause::Ended(_, task) if INTERRUPTED.swap(false, Relaxed) => {
                    return Err((None, task));
                }
                Pause::Ended(fault, task) => return Err((Some(fault), task)),
                Pause::Compiled(_) => unreachable!("every procedure here is interpreted"),
            };
            // SAFETY: between steps, the task and the registered roots are all there is.
            let collected = unsafe {
                rt.collect_if_due(&mut |tracer| task.roots().for_each(|it| tracer.root(it)))
            };
            if let Err(fault) = collected {
                return Err((Some(fault), task));
            }
            if let Action::Return(value) = task.action
                && task.continuation.is_empty()
            {
                return Ok(value);
            }
        }
    }

    /// Makes a call for the expander, which is not inside any `eval`.
    pub(super) fn call_directly(
        &self,
        procedure: Value,
        arguments: Vec<Value>,
    ) -> Result<Value, HostFailure> {
        // Comparing identifiers can make the expander read a library from inside a primitive.
        if !self.runtime.is_owner() {
            let message = "a built-in library needs a transformer to be read".into();
            return Err(HostFailure::Raised { message, backtrace: String::new() });
        }
        self.run(procedure, arguments).map_err(|halt| match halt {
            Halt::Exited(_) => {
                HostFailure::Raised { message: "it called `exit`".into(), backtrace: String::new() }
            }
            Halt::Failed { message, backtrace } => match self.latest_violation.take() {
                Some(violation) if message.contains(&violation.message) => {
                    HostFailure::Violation { message, span: violation.span, backtrace }
                }
                _ => HostFailure::Raised { message, backtrace },
            },
            Halt::Interrupted { backtrace } => HostFailure::Interrupted { backtrace },
        })
    }

    /// The primitive must be one that calls no procedure, and the machine must not be running.
    pub fn call_primitive(&self, primitive: Primitive, arguments: &[Value]) -> Outcome {
        self.rt(|rt| self.machine.borrow().call_primitive(rt, primitive, arguments))
    }
}
