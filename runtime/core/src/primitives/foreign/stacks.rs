//! The stacks that C runs on.
//!
//! New calls start on the spare stack. One that calls back takes that stack for its own, until it
//! finishes or the collector finds that nothing can resume it. So waiting calls need not finish in
//! any order, or at all.

use std::cell::RefCell;
use std::mem::ManuallyDrop;

use crate::fault::FaultKind;
use crate::os::Mapping;
use crate::{Fault, Outcome, Runtime};

/// As much as a C program's main thread usually has.
const STACK_BYTES: usize = 8 << 20;
const GUARD_BYTES: usize = 1 << 20;
/// Linux allows a process some 65,000 mappings, and a stack with its guard takes two.
const MAX_TAKEN: usize = 25_000;
const MAX_IDLE: usize = 64;
/// What making a stack counts towards the next collection, which may free some that were abandoned.
const NOMINAL_BYTES: usize = 64 << 10;
/// An abandoned call may be old by then, so a full collection follows the making of this many.
const STACKS_PER_FULL_COLLECTION: usize = 1024;

#[derive(Default)]
struct Pool {
    spare: Option<Mapping>,
    idle: Vec<Mapping>,
    taken: usize,
    made: usize,
}

thread_local! {
    /// Never dropped: C's `exit` drops a thread's variables, while it runs on one of these stacks.
    static POOL: ManuallyDrop<RefCell<Pool>> = ManuallyDrop::default();
}

/// A stack that holds the frames of a waiting call.
pub struct TakenStack(Option<Mapping>);

impl Drop for TakenStack {
    fn drop(&mut self) {
        POOL.with(|pool| {
            let mut pool = pool.borrow_mut();
            pool.taken -= 1;
            if pool.idle.len() < MAX_IDLE {
                pool.idle.extend(self.0.take());
            }
        });
    }
}

/// Takes the spare stack, if there is one yet, and points the context at another.
pub fn take_spare(rt: &mut Runtime) -> Outcome<TakenStack> {
    POOL.with(|pool| {
        let mut pool = pool.borrow_mut();
        if pool.taken == MAX_TAKEN {
            let message = format!("{MAX_TAKEN} calls of C are waiting for callbacks already");
            rt.request_full_collection();
            return Err(Fault::new(message, &[]).of_kind(FaultKind::Restriction));
        }
        let next = match pool.idle.pop() {
            Some(stack) => stack,
            None => pool.make_stack(rt)?,
        };
        rt.context.foreign.c_stack = next.range().end;
        pool.taken += 1;
        Ok(TakenStack(pool.spare.replace(next)))
    })
}

impl Pool {
    fn make_stack(&mut self, rt: &mut Runtime) -> Outcome<Mapping> {
        let Some(stack) = Mapping::reserve(GUARD_BYTES + STACK_BYTES) else {
            let fault = Fault::new("the system has no room for a stack on which to run C", &[]);
            return Err(fault.of_kind(FaultKind::Restriction));
        };
        stack.guard_start(GUARD_BYTES);
        stack.refuse_huge_pages();
        self.made += 1;
        rt.note_external(NOMINAL_BYTES);
        if self.made.is_multiple_of(STACKS_PER_FULL_COLLECTION) {
            rt.request_full_collection();
        }
        Ok(stack)
    }
}
