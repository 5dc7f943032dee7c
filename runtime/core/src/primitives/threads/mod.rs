//! What the scheduler, which is written in Scheme, needs from the system.
//!
//! [`interrupts`] tells running code that the scheduler wants a turn, [`signals`] catches signals
//! for it, and [`events`] waits for descriptors.

pub(crate) mod events;
mod interrupts;
mod signals;

use std::rc::Rc;

use events::{Events, poll_descriptors, wait_for_events, watch_channel};
use interrupts::*;
use signals::*;

use super::implement_primitives;
use crate::handles::Root;
use crate::value::Str;
use crate::{Runtime, Value};

brolga_abi::thread_primitives!(implement_primitives);

/// Empty in a program that has no threads, signal handlers or streams.
#[derive(Default)]
pub struct State {
    handler: Option<Root>,
    receiver: Option<Receiver>,
    events: Option<Rc<Events>>,
}

impl Runtime {
    pub(crate) fn events(&mut self) -> Rc<Events> {
        self.threads.events.get_or_insert_default().clone()
    }
}

fn conceal(_: &mut Runtime, value: Value) -> Value {
    value
}

/// The interpreter has its own version, for its own continuations.
fn backtrace(rt: &mut Runtime, continuation: Value) -> Str {
    rt.string_from_utf8(&rt.backtrace_of(continuation))
}

fn leave_parent(rt: &mut Runtime) {
    restore_all_signals();
    rt.events().forget_poller();
    rt.forget_backlogs();
}
