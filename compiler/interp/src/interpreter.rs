//! A runtime with no compiled code in it, for `brolga interp`, the REPL and transformers.

use std::os::fd::RawFd;
use std::rc::Rc;

use brolga_abi::Primitive;
use brolga_front::{Evaluation, Expander, Options};
use brolga_runtime::primitives::Entry;
use brolga_runtime::{Outcome, Runtime, Value, os, report, workers};
use brolga_tree::{GlobalId, Program};

use crate::eval::{Evaluator, Halt, backtrace};
use crate::prepare::{PreparedUnit, prepare};

/// Runs the program that the expander has made, and gives its exit status.
pub fn run(mut expander: Expander, program: Program, command_line: Vec<String>) -> u8 {
    let interpreter = Interpreter::new(program.hooks.raise_fault, command_line);
    let evaluator = &interpreter.evaluator;
    let unit = PreparedUnit::whole(&program, expander.sources());
    let thunk = evaluator.rt(|rt| prepare(rt, &mut evaluator.image.borrow_mut(), unit));
    // Like an executable, the program starts with nothing left of what its transformers did.
    match expander.take_snapshot() {
        Some(snapshot) => {
            let snapshot = evaluator.rt(|rt| rt.bytevector(snapshot.len(), snapshot));
            evaluator.snapshot.set(Some(evaluator.rt(|rt| rt.root(snapshot.into()))));
        }
        None => evaluator.expander.own(Box::new(expander)),
    }
    let status = match interpreter.call(thunk) {
        Ending::Returned => 0,
        Ending::Exited(status) => status,
        Ending::Failed | Ending::Interrupted => report::ERROR_STATUS,
    };
    // The process is about to end, and freeing a large tree or heap would only delay that.
    let status = interpreter.finish(status);
    std::mem::forget((interpreter, program));
    status
}

pub enum Ending {
    Returned,
    Exited(u8),
    /// An error has been reported on standard error.
    Failed,
    /// Someone pressed Ctrl-C.
    Interrupted,
}

pub struct Interpreter {
    pub(crate) evaluator: Rc<Evaluator>,
}

impl Interpreter {
    pub(crate) fn new(raise_fault: GlobalId, command_line: Vec<String>) -> Interpreter {
        brolga_runtime::primitives::numbers::use_large_algorithms();
        let mut rt = Runtime::new();
        rt.set_command_line(command_line);
        let evaluator = Evaluator::install(&mut rt, raise_fault);
        evaluator.runtime.own(rt);
        let backtrace = Entry::Unary(backtrace::of_continuation);
        evaluator.machine.borrow_mut().replace_primitive(Primitive::Backtrace, Some(backtrace));
        Interpreter { evaluator }
    }

    /// An interpreter with no program, for evaluating one form at a time.
    pub fn interactive(options: Options, command_line: Vec<String>) -> Interpreter {
        let mut expander = Expander::new(options, None);
        expander.start_running();
        let found = expander.standard_variable("control calls", "raise-fault");
        let (raise_fault, evaluation) = found.expect("the standard libraries expand");
        let interpreter = Interpreter::new(raise_fault, command_line);
        expander.set_host(interpreter.evaluator.host());
        interpreter.evaluator.expander.own(Box::new(expander));
        interpreter.evaluate(&evaluation);
        interpreter
    }

    pub fn with_expander<T>(&self, action: impl FnOnce(&mut Expander) -> T) -> T {
        self.evaluator.with_expander(action)
    }

    /// Runs what this interpreter's expander has just handed out.
    pub fn evaluate(&self, evaluation: &Evaluation) -> Ending {
        self.call(self.with_expander(|expander| self.evaluator.finish(expander, evaluation)))
    }

    fn call(&self, thunk: Value) -> Ending {
        self.ending_of(self.evaluator.run(thunk, Vec::new()))
    }

    fn ending_of(&self, outcome: Result<Value, Halt>) -> Ending {
        let ending = match outcome {
            Ok(_) => Ending::Returned,
            Err(Halt::Exited(status)) => Ending::Exited(status),
            Err(Halt::Interrupted { .. }) => Ending::Interrupted,
            Err(Halt::Failed { message, backtrace }) => {
                self.evaluator.rt(|rt| report::fatal(rt, &message, &backtrace));
                Ending::Failed
            }
        };
        if workers::is_worker() {
            let status = if let Ending::Exited(it) = ending { it } else { report::ERROR_STATUS };
            os::exit(self.finish(status));
        }
        ending
    }

    /// Whether the program has started a thread or has handled a signal.
    pub fn has_scheduler(&self) -> bool {
        self.evaluator.rt(|rt| rt.interrupt_handler().is_true())
    }

    /// Has the primordial thread wait for a descriptor. Gives the status if the program exits.
    pub fn run_threads_until_readable(&self, descriptor: RawFd) -> Option<u8> {
        loop {
            let arguments = vec![Value::from(descriptor as usize), Value::FALSE];
            match self.call_scheduler("wait-until-readable", arguments) {
                Ending::Returned => return None,
                Ending::Exited(status) => return Some(status),
                Ending::Failed | Ending::Interrupted => self.return_to_primordial(),
            }
        }
    }

    /// Must follow an evaluation that was cut short, as that may have been in any thread.
    pub fn return_to_primordial(&self) {
        self.call_scheduler("return-to-primordial!", Vec::new());
    }

    /// The arguments must not be objects, since nothing keeps them alive at first.
    fn call_scheduler(&self, name: &str, arguments: Vec<Value>) -> Ending {
        let thunk = self.with_expander(|expander| {
            let found = expander.standard_variable("threads waiting", name);
            self.evaluator.finish(expander, &found.expect("the standard libraries expand").1)
        });
        let procedure = self.evaluator.run(thunk, Vec::new());
        self.ending_of(procedure.and_then(|procedure| self.evaluator.run(procedure, arguments)))
    }

    /// Ends the line on standard output, unless it is empty.
    pub fn fresh_line(&self) {
        let call =
            |primitive, arguments: &[Value]| self.evaluator.call_primitive(primitive, arguments);
        if let Ok(port) = call(Primitive::StandardOutput, &[])
            && call(Primitive::IsAtLineStart, &[port]).is_ok_and(|it| !it.is_true())
        {
            let _ = call(Primitive::Newline, &[port]);
        }
    }

    /// The next character of the program's own standard input, which stays there.
    pub fn peek_input(&self) -> Option<char> {
        self.on_input(Primitive::PeekChar).ok()?.view()
    }

    /// Whether [`Interpreter::peek_input`] would return at once.
    pub fn is_input_ready(&self) -> bool {
        self.on_input(Primitive::IsCharReady).ok().is_none_or(Value::is_true)
    }

    pub fn skip_input(&self) {
        let _ = self.on_input(Primitive::ReadChar);
    }

    fn on_input(&self, primitive: Primitive) -> Outcome {
        let port = self.evaluator.call_primitive(Primitive::StandardInput, &[])?;
        self.evaluator.call_primitive(primitive, &[port])
    }

    pub fn flush_ports(&self) {
        self.evaluator.rt(Runtime::flush_ports);
    }

    /// Flushes all ports, and gives the final exit status.
    pub fn finish(&self, status: u8) -> u8 {
        self.evaluator.rt(|rt| rt.finish(status))
    }
}

impl Drop for Interpreter {
    /// The runtime and its evaluator hold each other.
    fn drop(&mut self) {
        drop(self.evaluator.runtime.disown());
    }
}
