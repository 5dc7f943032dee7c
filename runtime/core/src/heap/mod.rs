//! Allocation and collection.

use std::ptr::{NonNull, null_mut};

use brolga_abi::Word;
use brolga_abi::context::Context;

use crate::{Outcome, Runtime, Value};

pub struct Heap {}

/// Receives the roots of a collection.
pub struct Tracer {}

impl Tracer {
    pub fn root(&mut self, _value: Value) {}
}

impl Heap {
    pub(crate) fn new() -> (Heap, Context) {
        let context = Context {
            allocation_next: null_mut(),
            allocation_limit: null_mut(),
            write_log_next: null_mut(),
            write_log_limit: null_mut(),
            arguments: null_mut(),
            slow_result: Word::FALSE,
            dynamic_state: Word::FALSE,
            needs_attention: false,
        };
        (Heap {}, context)
    }
}

impl Runtime {
    /// Uninitialised space for one object. Never collects, and may overdraw the heap's bound.
    #[inline]
    pub(crate) fn allocate(&mut self, words: usize) -> NonNull<Word> {
        NonNull::from(vec![Word::FALSE; words].leak()).cast()
    }

    /// Fails if so many more bytes could never fit the heap. Call it before allocating, or
    /// computing, anything whose size the program chose.
    pub fn check_room(&self, _bytes: usize) -> Outcome<()> {
        Ok(())
    }

    /// The write barrier, for slots that were just stored into.
    #[inline]
    pub(crate) fn remember(&mut self, _slots: &[std::cell::Cell<Value>]) {}

    /// Makes the next [`Runtime::collect_if_due`] a full collection.
    pub fn request_full_collection(&mut self) {}

    /// Collects if that is due, and clears [`Runtime::needs_attention`]. Fails if the live data
    /// exceeds the heap's bound.
    ///
    /// # Safety
    ///
    /// `roots` must report every value that is used afterwards.
    pub unsafe fn collect_if_due(&mut self, _roots: &mut dyn FnMut(&mut Tracer)) -> Outcome<()> {
        self.context.needs_attention = false;
        Ok(())
    }
}
