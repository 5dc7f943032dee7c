//! One collection, from roots to free space.

use std::ptr::null_mut;
use std::time::Instant;

use super::{Heap, Tracer, verify};
use crate::{Outcome, Runtime, Value};

type Roots<'r> = &'r mut dyn FnMut(&mut Tracer);

impl Runtime {
    /// Collects if that is due, and clears [`Runtime::needs_attention`]. Fails if the live data
    /// exceeds the heap's bound.
    ///
    /// # Safety
    ///
    /// `roots` must report every value that is used afterwards.
    #[inline]
    pub unsafe fn collect_if_due(&mut self, roots: &mut dyn FnMut(&mut Tracer)) -> Outcome<()> {
        self.context.needs_attention = false;
        if self.heap.policy.is_due() { self.collect(roots) } else { Ok(()) }
    }

    #[inline(never)]
    fn collect(&mut self, roots: Roots) -> Outcome<()> {
        let started = self.limits.wants_statistics.then(Instant::now);
        self.drain_write_log();
        let is_major = self.heap.policy.is_major_wanted;
        if is_major {
            self.heap.space.clear_marks();
        }
        let (marked, _) = self.trace(roots, is_major, None);

        let space = &self.heap.space;
        self.ports.sweep(|port| !space.is_young(port.word().0 as usize));
        let (outside, stack) =
            (self.ports.buffer_bytes() + self.symbols.bytes(), self.control.depth_at_collection());
        if is_major {
            self.heap.policy.after_major(marked, outside, stack);
        } else {
            self.heap.policy.after_minor(marked, outside);
        }
        if !is_major && self.heap.policy.wants_audit(stack) {
            let (_, all_roots) = self.trace(roots, false, Some(Vec::new()));
            verify::check(&self.heap.space, &self.frames, all_roots);
        }

        let Heap { space, remembered, policy, statistics, .. } = &mut self.heap;
        if policy.is_stressed() {
            verify::poison(space);
        }
        remembered.clear(space);
        space.reclaim();
        policy.after_reclaiming(is_major, space.occupied_bytes());
        if is_major {
            space.shrink(policy.needed_bytes());
        }
        (self.context.allocation_next, self.context.allocation_limit) = (null_mut(), null_mut());
        started.into_iter().for_each(|started| statistics.record(is_major, started.elapsed()));

        let is_over = policy.marked_bytes + outside > self.limits.heap_bytes;
        match (is_over, is_major) {
            (true, true) => Err(self.limits.heap_exhausted()),
            // Nothing more may be allocated until it is known how much of that is garbage.
            (true, false) if policy.is_major_wanted => self.collect(roots),
            _ => Ok(()),
        }
    }

    /// Gives the bytes newly marked or, for an audit, the roots.
    fn trace(
        &mut self,
        roots: Roots,
        is_major: bool,
        audit: Option<Vec<Value>>,
    ) -> (usize, Vec<Value>) {
        let Heap { space, remembered, mark_stack, .. } = &mut self.heap;
        let mut tracer = Tracer { space, pending: mark_stack, is_major, audit };
        roots(&mut tracer);
        self.control.trace(&self.frames, &mut tracer);
        self.ports.trace(&mut tracer);
        // SAFETY: the dynamic state is always a value.
        tracer.root(unsafe { Value::from_word(self.context.dynamic_state) });
        tracer.root(self.interpreter_root);
        self.fault
            .iter()
            .flat_map(|fault| &fault.0.irritants)
            .for_each(|&value| tracer.root(value));
        remembered.static_targets().for_each(|value| tracer.root(value));
        if !tracer.wants_all_roots() {
            remembered.old_targets().for_each(|value| tracer.root(value));
        }
        (tracer.finish(&self.frames), tracer.audit.unwrap_or_default())
    }
}
