//! Lets the expander call transformers from inside `eval`.
//!
//! Rust never calls Scheme, so that no continuation holds a Rust frame. The expander therefore runs
//! on a stack of its own. To call a procedure it is suspended, and the primitive that started it
//! returns the call to a driver in Scheme, which makes it and resumes the expander with the value.

use std::cell::{Cell, RefCell};
use std::ptr::NonNull;
use std::rc::Rc;

use brolga_front::host::HostFailure;
use brolga_runtime::{Fault, Outcome, Value};
use corosensei::stack::{DefaultStack, Stack};
use corosensei::{Coroutine, CoroutineResult, Yielder};

use super::Evaluator;

/// Only the pages that are touched cost memory.
const STACK_BYTES: std::ops::RangeInclusive<usize> = (4 << 20)..=(512 << 20);
/// What one level of nesting in a form may take.
const BYTES_PER_LEVEL: usize = 4096;

/// A procedure and its arguments.
type DriverCall = (Value, Vec<Value>);
/// The value of the call, or nothing if the expansion is given up.
type DriverAnswer = Option<Value>;
type SuspendedExpansion = Coroutine<DriverAnswer, DriverCall, Outcome, DefaultStack>;

#[derive(Default)]
pub struct Suspensions {
    /// Those that wait for a call, innermost last, each with its token.
    waiting: RefCell<Vec<(usize, SuspendedExpansion)>>,
    tokens: Cell<usize>,
    spare_stack: Cell<Option<DefaultStack>>,
    /// Set while the code that is running is that of an expansion.
    yielder: Cell<Option<NonNull<Yielder<DriverAnswer, DriverCall>>>>,
}

impl Suspensions {
    pub fn is_inside(&self) -> bool {
        self.yielder.get().is_some()
    }

    pub fn count(&self) -> usize {
        self.waiting.borrow().len()
    }

    pub fn ask_driver(
        &self,
        procedure: Value,
        arguments: Vec<Value>,
    ) -> Result<Value, HostFailure> {
        let yielder = self.yielder.take().expect("this is an expansion's own stack");
        // SAFETY: the pointer is set only while its coroutine runs, so this is that coroutine.
        let answer = unsafe { yielder.as_ref() }.suspend((procedure, arguments));
        self.yielder.set(Some(yielder));
        answer.ok_or(HostFailure::Abandoned)
    }

    /// Gives up the innermost expansions, until so many are left.
    pub fn abandon_down_to(&self, count: usize) {
        while self.count() > count {
            let Some((_, mut expansion)) = self.waiting.borrow_mut().pop() else { return };
            while let CoroutineResult::Yield(_) = expansion.resume(None) {}
            self.spare_stack.set(Some(expansion.into_stack()));
        }
    }

    fn place_of(&self, token: usize) -> Option<usize> {
        self.waiting.borrow().iter().rposition(|(other, _)| *other == token)
    }

    pub fn abandon(&self, token: usize) {
        if let Some(place) = self.place_of(token) {
            self.abandon_down_to(place);
        }
    }
}

impl Evaluator {
    /// Starts work that uses the expander, and gives the reply for the driver.
    pub fn start(self: &Rc<Self>, work: impl FnOnce(&Evaluator) -> Outcome + 'static) -> Outcome {
        let (stack, evaluator) = (self.new_stack()?, self.clone());
        let levels = (stack.base().get() - stack.limit().get()) / BYTES_PER_LEVEL;
        let expansion = Coroutine::with_stack(stack, move |yielder, _| {
            evaluator.suspensions.yielder.set(Some(NonNull::from(yielder)));
            evaluator.with_expander(|expander| expander.limit_depth(levels));
            let result = work(&evaluator);
            evaluator.suspensions.yielder.set(None);
            result
        });
        let token = self.suspensions.tokens.replace(self.suspensions.tokens.get() + 1);
        self.advance(token, expansion, None)
    }

    fn new_stack(&self) -> Outcome<DefaultStack> {
        if let Some(stack) = self.suspensions.spare_stack.take() {
            return Ok(stack);
        }
        // Each expansion inside another gets less, so that endless nesting ends in an error.
        let limits = self.rt(|rt| *rt.limits());
        let share = limits.stack_bytes / 2 / (1 + self.suspensions.count());
        if self.suspensions.count() > 0 && share < STACK_BYTES.start() / 4 {
            return Err(limits.stack_overflow());
        }
        let mut bytes = share.clamp(*STACK_BYTES.start(), *STACK_BYTES.end());
        loop {
            match DefaultStack::new(bytes) {
                Ok(stack) => return Ok(stack),
                Err(_) if bytes > *STACK_BYTES.start() => bytes /= 2,
                Err(_) => return Err(limits.stack_overflow()),
            }
        }
    }

    pub fn resume(&self, token: usize, value: Value) -> Outcome {
        let Some(place) = self.suspensions.place_of(token) else {
            let message = "a transformer cannot return once control has left its expansion";
            return Err(Fault::new(message, &[]).blame("eval"));
        };
        self.suspensions.abandon_down_to(place + 1);
        let (_, expansion) = self.suspensions.waiting.borrow_mut().remove(place);
        self.advance(token, expansion, Some(value))
    }

    fn advance(
        &self,
        token: usize,
        mut expansion: SuspendedExpansion,
        answer: DriverAnswer,
    ) -> Outcome {
        match expansion.resume(answer) {
            CoroutineResult::Yield((procedure, arguments)) => {
                self.suspensions.waiting.borrow_mut().push((token, expansion));
                Ok(self.rt(|rt| {
                    let arguments = rt.list(arguments);
                    rt.vector(3, [token.into(), procedure, arguments]).into()
                }))
            }
            CoroutineResult::Return(result) => {
                self.suspensions.spare_stack.set(Some(expansion.into_stack()));
                result.map(|value| self.rt(|rt| rt.list([value])))
            }
        }
    }
}
