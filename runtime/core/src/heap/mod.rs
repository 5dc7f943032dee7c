//! The heap: a generational mark-sweep collector that never moves an object.
//!
//! Marks are sticky. An object that a collection has marked is old, and stays marked until the next
//! major collection clears them all. A minor one traces only from the roots and from the old slots
//! that the write barrier has remembered. Nothing is swept: allocation bumps through whatever the
//! marks leave free. `docs/runtime.md` has the tour.
//!
//! This module lies below the rest of the runtime. It learns layouts from [`brolga_abi::layout`],
//! the running program's roots from a [`Mutator`], and all others from its [`Client`]s.

mod barrier;
mod bitmap;
mod census;
mod clients;
mod collect;
mod generations;
mod layout;
mod pages;
mod policy;
mod rules;
mod space;
mod statistics;
mod trace;
mod verify;
mod weak;

use std::cell::Cell;
use std::ptr::{NonNull, null_mut};

use brolga_abi::Word;
use brolga_abi::context::Context;

use crate::Value;
use barrier::Remembered;
pub(crate) use census::HeapCensus;
use clients::Clients;
pub(crate) use clients::Mutator;
pub use clients::{Client, Registered, Survivors};
pub use generations::Generations;
pub(crate) use layout::Layout;
use policy::Policy;
use space::Space;
use statistics::Statistics;
pub use trace::Tracer;
use weak::WeakObjects;
pub(crate) use weak::{WeakVector, Weakness};

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// The most live data.
    pub bound_bytes: usize,
    /// The addresses to reserve, which garbage and gaps need too.
    pub reserved_bytes: usize,
    /// Collect at least every so many allocations, and check the heap.
    pub stress: Option<usize>,
    pub wants_statistics: bool,
}

/// The live data exceeds the heap's bound.
#[derive(Debug)]
pub(crate) struct Exhausted;

pub(crate) struct Heap {
    settings: Settings,
    space: Space,
    remembered: Remembered,
    policy: Policy,
    statistics: Statistics,
    clients: Clients,
    pub weak: WeakObjects,
    /// Kept between collections for its capacity.
    mark_stack: Vec<Value>,
}

impl Heap {
    /// Also gives the context through which the heap is allocated from and told of stores.
    pub fn new(settings: Settings) -> (Heap, Context) {
        let space = Space::new(settings.reserved_bytes);
        let mut remembered = Remembered::new(&space);
        let log = remembered.empty_log();
        let context = Context {
            allocation_next: null_mut(),
            allocation_limit: null_mut(),
            run_start: null_mut(),
            run_bytes: 0,
            write_log_next: log.start,
            write_log_limit: log.end,
            arguments: null_mut(),
            slow_operands: [Word::FALSE; _],
            slow_result: Word::FALSE,
            dynamic_state: Word::FALSE,
            record_parents: std::ptr::null(),
            interrupt_due: Word::FALSE.0.into(),
            needs_attention: false,
            foreign: Default::default(),
            saved_floats: [0; _],
        };
        let heap = Heap {
            settings,
            space,
            remembered,
            policy: Policy::new(settings),
            statistics: Statistics::default(),
            clients: Clients::default(),
            weak: WeakObjects::default(),
            mark_stack: Vec::new(),
        };
        (heap, context)
    }

    /// Has every collection consult the client, until the last handle to it is dropped.
    pub fn register<T: Client + 'static>(&mut self, client: &Registered<T>) {
        self.clients.add(client);
    }

    /// Finds room for an object that the context's run has none for. A small one starts a new run.
    /// `None` if only the gaps between live objects are left.
    pub fn allocate_beyond_run(
        &mut self,
        context: &mut Context,
        bytes: usize,
    ) -> Option<NonNull<Word>> {
        let Heap { space, policy, .. } = self;
        let is_small = bytes <= space::MAX_SMALL_BYTES;
        let run = if is_small {
            space.next_run(bytes, policy.longest_run(), policy.marked_bytes)?
        } else {
            space.large_object(bytes)?
        };
        policy.allocated_bytes += run.len();
        if is_small {
            context.allocation_next = (run.start + bytes) as *mut u8;
            context.allocation_limit = run.end as *mut u8;
            (context.run_start, context.run_bytes) = (run.start as *mut u8, run.len());
        }
        NonNull::new(run.start as *mut Word)
    }

    #[inline]
    pub fn is_collection_due(&self) -> bool {
        self.policy.is_due()
    }

    /// Whether a collection should not wait for the current run to be used up.
    #[inline]
    pub fn is_collection_overdue(&self) -> bool {
        self.policy.is_overdue()
    }

    /// Counts memory outside the heap towards the next collection.
    #[inline]
    pub fn note_external(&mut self, bytes: usize) {
        self.policy.allocated_bytes += bytes;
    }

    /// Makes a major collection due.
    pub fn demand_major(&mut self) {
        self.policy.demand_major();
    }

    /// The write barrier, for slots of one object that were just stored into.
    #[inline]
    pub fn remember(&mut self, slots: &[Cell<Value>]) {
        let Some(first) = slots.first() else { return };
        if self.space.is_young(first.as_ptr() as usize) {
            return;
        }
        for slot in slots {
            self.remembered.note(&self.space, slot);
        }
    }

    pub fn drain_write_log(&mut self, context: &mut Context) {
        // SAFETY: generated code logs only the slots of objects that no collection has yet freed.
        context.write_log_next =
            unsafe { self.remembered.drain(&self.space, context.write_log_next) };
    }

    /// Where objects can be. All of it may be read.
    pub fn addresses(&self) -> std::ops::Range<usize> {
        self.space.range()
    }

    /// What `BROLGA_GC_STATS` prints, if it is set.
    pub fn statistics(&self) -> Option<String> {
        self.settings.wants_statistics.then(|| self.statistics.describe(self.space.peak_bytes()))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_heap_knows_only_values_and_the_system() {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/heap");
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let source = std::fs::read_to_string(&path).unwrap();
            let product = source.split("#[cfg(test)]").next().unwrap();
            for used in product.split("crate::").skip(1) {
                let is_allowed = used.starts_with("Value;") || used.starts_with("os::");
                assert!(is_allowed, "{path:?} uses {}", used.lines().next().unwrap());
            }
        }
    }
}
