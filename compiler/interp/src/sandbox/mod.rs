//! Runs transformers while a whole program is expanded. Checking a file must be harmless, so they
//! get a runtime of their own that cannot change the world, and only so much time.

mod confinement;
mod looks;
mod watchdog;

use std::cell::OnceCell;
use std::rc::Rc;

use brolga_front::host::{HostFailure, MacroUse};
use brolga_front::syntax::{HeldObject, Syntax};
use brolga_front::{Expander, Host, Options};
use brolga_source::Span;
use brolga_tree::{GlobalId, Item};

use crate::interpreter::Interpreter;
use watchdog::Watchdog;

const DEFAULT_SECONDS: u64 = 30;

/// An expander for one program. It starts no interpreter unless a macro needs one.
pub fn expander(options: Options) -> Expander {
    impatient_expander(options, DEFAULT_SECONDS)
}

/// The same, but the transformers of one top-level form get only so many seconds.
pub fn impatient_expander(options: Options, seconds: u64) -> Expander {
    Expander::new(options, Some(Rc::new(Sandbox { seconds, started: OnceCell::new() })))
}

struct Sandbox {
    seconds: u64,
    started: OnceCell<(Interpreter, Watchdog)>,
}

impl Sandbox {
    fn watched<T>(
        &self,
        expander: &mut Expander,
        at: Span,
        work: impl FnOnce(&Interpreter, &mut Expander) -> Result<T, HostFailure>,
    ) -> Result<T, HostFailure> {
        let (interpreter, watchdog) =
            self.started.get().expect("the expander starts its host first");
        let place = || expander.sources().locate(at).map(|it| it.to_string()).unwrap_or_default();
        let is_outermost = watchdog.start_timing(place);
        if is_outermost && let Some(witness) = expander.witness() {
            looks::report_to(witness, &interpreter.evaluator);
        }
        let result = work(interpreter, expander);
        if is_outermost {
            watchdog.stop_timing();
        }
        result.map_err(|failure| match failure {
            HostFailure::Interrupted { backtrace } => {
                HostFailure::TimedOut { seconds: self.seconds, backtrace }
            }
            other => other,
        })
    }
}

impl Host for Sandbox {
    fn start(&self, raise_fault: GlobalId) {
        self.started.get_or_init(|| {
            let interpreter = Interpreter::new(raise_fault, Vec::new());
            confinement::confine(&interpreter.evaluator);
            (interpreter, Watchdog::start(self.seconds))
        });
    }

    fn evaluate(
        &self,
        expander: &mut Expander,
        items: Vec<Item>,
        at: Span,
    ) -> Result<HeldObject, HostFailure> {
        self.watched(expander, at, |it, expander| it.evaluator.evaluate(expander, items))
    }

    fn transform(&self, expander: &mut Expander, usage: MacroUse) -> Result<Syntax, HostFailure> {
        let at = usage.site.form.syntax.span;
        self.watched(expander, at, |it, expander| it.evaluator.transform(expander, usage))
    }

    fn start_form(&self) {
        if let Some((_, watchdog)) = self.started.get() {
            watchdog.reset();
        }
    }
}
