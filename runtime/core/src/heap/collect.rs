//! One collection, from roots to free space.

use std::ptr::null_mut;
use std::time::Instant;

use brolga_abi::context::Context;

use super::barrier::Remembered;
use super::clients::Clients;
use super::{Exhausted, Heap, Mutator, Survivors, Tracer, verify};

impl Heap {
    /// # Safety
    ///
    /// The mutator and the clients must report every value that is used afterwards.
    #[inline(never)]
    pub unsafe fn collect(
        &mut self,
        context: &mut Context,
        mutator: &dyn Mutator,
    ) -> Result<(), Exhausted> {
        self.drain_write_log(context);
        (context.allocation_next, context.allocation_limit) = (null_mut(), null_mut());
        context.run_bytes = 0;
        loop {
            let is_major = self.policy.is_major_wanted;
            if self.collect_once(mutator, is_major) <= self.settings.bound_bytes {
                return Ok(());
            }
            if is_major {
                return Err(Exhausted);
            }
            // Nothing more may be allocated until it is known how much of that is garbage.
            if !self.policy.is_major_wanted {
                return Ok(());
            }
        }
    }

    /// Gives the bytes that are in use afterwards, in the heap and outside it.
    fn collect_once(&mut self, mutator: &dyn Mutator, is_major: bool) -> usize {
        let started = self.settings.wants_statistics.then(Instant::now);
        if is_major {
            self.space.clear_marks();
        }
        let marked = self.mark(mutator, is_major);
        let survivors = Survivors { space: &self.space, is_major };
        let outside = self.clients.sweep(survivors) + self.weak.external_bytes();

        if is_major {
            self.policy.after_major(marked, outside, mutator.stack_bytes());
        } else {
            self.policy.after_minor(marked, outside);
            if self.policy.wants_audit(mutator.stack_bytes()) {
                self.audit(mutator);
            }
        }
        if self.policy.is_stressed() {
            verify::poison(&self.space);
        }

        self.remembered.clear(&self.space);
        self.space.reclaim();
        self.policy.after_reclaiming(is_major, self.space.occupied_bytes());
        if is_major {
            self.space.shrink(self.policy.needed_bytes());
        }
        if let Some(started) = started {
            self.statistics.record(is_major, started.elapsed());
        }
        self.policy.marked_bytes + outside
    }

    /// Gives the bytes newly marked.
    fn mark(&mut self, mutator: &dyn Mutator, is_major: bool) -> usize {
        let Heap { space, remembered, clients, weak, mark_stack: pending, .. } = self;
        let hidden = weak.hide(space, remembered, is_major);
        let mut tracer =
            Tracer { space, mutator, pending, is_major, is_audit: false, marked_bytes: 0 };
        trace_roots(&mut tracer, clients, remembered);
        tracer.mark_reachable(|_| {});
        weak.resolve(&mut tracer, &hidden);
        tracer.marked_bytes
    }

    fn audit(&mut self, mutator: &dyn Mutator) {
        let Heap { space, remembered, clients, weak, .. } = self;
        let mut roots = Vec::new();
        let pending = &mut roots;
        let mut tracer =
            Tracer { space, mutator, pending, is_major: false, is_audit: true, marked_bytes: 0 };
        trace_roots(&mut tracer, clients, remembered);
        let strong_count = tracer.pending.len();
        weak.audit(&mut tracer);
        for client in clients.iter() {
            client.borrow().audit(&mut tracer);
        }
        let (strong, weak) = roots.split_at(strong_count);
        verify::check(space, mutator, strong, weak);
    }
}

fn trace_roots(tracer: &mut Tracer, clients: &Clients, remembered: &Remembered) {
    let mutator = tracer.mutator;
    mutator.trace_roots(tracer);
    for client in clients.iter() {
        client.borrow().trace(tracer);
    }
    for value in remembered.static_targets() {
        tracer.root(value);
    }
    if !tracer.wants_all_roots() {
        for value in remembered.old_targets() {
            tracer.root(value);
        }
    }
}
