//! The heap: a generational mark-sweep collector that never moves an object.
//!
//! Marks are sticky. An object that a collection has marked is old, and stays marked until the next
//! major collection clears them all. A minor one traces only from the roots and from the old slots
//! that the write barrier has remembered. Nothing is swept: allocation bumps through whatever the
//! marks leave free. `docs/runtime.md` has the tour.

mod barrier;
mod bitmap;
mod collect;
mod policy;
mod space;
mod statistics;
mod trace;
mod verify;

use std::cell::Cell;
use std::ptr::{NonNull, null_mut};

use brolga_abi::Word;
use brolga_abi::context::Context;
use brolga_abi::layout::object_bytes;

use crate::limits::Limits;
use crate::{Outcome, Runtime, Value, os, report};
use barrier::Remembered;
use policy::Policy;
use space::Space;
use statistics::Statistics;
pub use trace::Tracer;

pub struct Heap {
    space: Space,
    remembered: Remembered,
    policy: Policy,
    statistics: Statistics,
    /// Kept between collections for its capacity.
    mark_stack: Vec<Value>,
}

impl Heap {
    pub(crate) fn new(limits: &Limits) -> (Heap, Context) {
        let space = Space::new(limits.heap_bytes);
        let mut remembered = Remembered::new(&space);
        let log = remembered.empty_log();
        let context = Context {
            allocation_next: null_mut(),
            allocation_limit: null_mut(),
            write_log_next: log.start,
            write_log_limit: log.end,
            arguments: null_mut(),
            slow_operands: [Word::FALSE; _],
            slow_result: Word::FALSE,
            dynamic_state: Word::FALSE,
            needs_attention: false,
        };
        let (policy, statistics) = (Policy::new(limits), Statistics::default());
        (Heap { space, remembered, policy, statistics, mark_stack: Vec::new() }, context)
    }
}

impl Runtime {
    /// Uninitialised space for one object. Never collects, and may overdraw the heap's bound.
    #[inline]
    pub(crate) fn allocate(&mut self, words: usize) -> NonNull<Word> {
        let (start, bytes) = (self.context.allocation_next, object_bytes(words));
        if bytes > self.context.allocation_limit as usize - start as usize {
            return self.allocate_and_ask_for_collection(bytes);
        }
        self.context.allocation_next = start.wrapping_add(bytes);
        // SAFETY: the run has room, so it is not the empty one at null.
        unsafe { NonNull::new_unchecked(start.cast()) }
    }

    #[cold]
    #[inline(never)]
    fn allocate_and_ask_for_collection(&mut self, bytes: usize) -> NonNull<Word> {
        let was_due = self.heap.policy.is_due();
        let object = self.allocate_beyond_run(bytes);
        self.context.needs_attention |= was_due || self.heap.policy.is_overdue();
        object
    }

    /// Finds room for an object that the current run has none for. A small one starts a new run.
    pub(crate) fn allocate_beyond_run(&mut self, bytes: usize) -> NonNull<Word> {
        let Heap { space, policy, .. } = &mut self.heap;
        let is_small = bytes <= space::MAX_SMALL_BYTES;
        let found = if is_small {
            space.next_run(bytes, policy.longest_run(), policy.marked_bytes)
        } else {
            space.large_object(bytes)
        };
        let Some(run) = found else {
            // Only the gaps between live objects are left, and a primitive cannot fail from here.
            let message = self.limits.heap_exhausted().0.message;
            report::fatal(self, &message, "");
            os::exit(self.finish(report::ERROR_STATUS));
        };
        policy.allocated_bytes += run.len();
        if is_small {
            (self.context.allocation_next, self.context.allocation_limit) =
                ((run.start + bytes) as *mut u8, run.end as *mut u8);
        }
        NonNull::new(run.start as *mut Word).expect("the heap does not start at null")
    }

    /// The largest object that could ever fit the heap.
    pub fn room(&self) -> usize {
        self.limits.heap_bytes
    }

    /// Fails if so many more bytes could never fit the heap. Call it before allocating, or
    /// computing, anything whose size the program chose.
    #[inline]
    pub fn check_room(&self, bytes: usize) -> Outcome<()> {
        if bytes <= self.room() { Ok(()) } else { Err(self.limits.heap_exhausted()) }
    }

    /// Counts memory that an object holds outside the heap towards the next collection.
    pub fn note_external(&mut self, bytes: usize) {
        self.heap.policy.allocated_bytes += bytes;
        self.context.needs_attention |= self.heap.policy.is_overdue();
    }

    /// The write barrier, for slots of one object that were just stored into.
    #[inline]
    pub(crate) fn remember(&mut self, slots: &[Cell<Value>]) {
        let Heap { space, remembered, .. } = &mut self.heap;
        if slots.first().is_some_and(|first| !space.is_young(first.as_ptr() as usize)) {
            slots.iter().for_each(|slot| remembered.note(space, slot));
        }
    }

    pub(crate) fn drain_write_log(&mut self) {
        // SAFETY: generated code logs only the slots of objects that no collection has yet freed.
        self.context.write_log_next =
            unsafe { self.heap.remembered.drain(&self.heap.space, self.context.write_log_next) };
    }

    /// Makes the next [`Runtime::collect_if_due`] a full collection.
    pub fn request_full_collection(&mut self) {
        self.heap.policy.demand_major();
        self.context.needs_attention = true;
    }

    pub(crate) fn print_heap_statistics(&self) {
        if self.limits.wants_statistics {
            self.heap.statistics.print(self.heap.space.peak_bytes());
        }
    }
}
