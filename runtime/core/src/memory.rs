//! Joins the heap to the rest of the runtime: allocation, collection and the program's roots.

use std::cell::{Cell, RefCell};
use std::ptr::NonNull;
use std::sync::atomic::Ordering;

use brolga_abi::Word;
use brolga_abi::layout::object_bytes;

use crate::heap::{Client, Exhausted, Mutator, Registered, Tracer};
use crate::native::{Chunk, Control, FrameTable, sampler};
use crate::primitives::ports::write_error;
use crate::{Outcome, Runtime, Value, os, report};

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
        let was_due = self.heap.is_collection_due();
        let object = self.allocate_beyond_run(bytes);
        self.context.needs_attention |= was_due || self.heap.is_collection_overdue();
        object
    }

    /// Finds room for an object that the current run has none for, or ends the program.
    pub(crate) fn allocate_beyond_run(&mut self, bytes: usize) -> NonNull<Word> {
        let found = match sampler::ALLOCATION_HOOK.get() {
            Some(allocate_and_sample) => allocate_and_sample(self, bytes),
            None => self.heap.allocate_beyond_run(&mut self.context, bytes),
        };
        if let Some(object) = found {
            return object;
        }
        // A primitive cannot fail from here.
        let message = self.limits.heap_exhausted().0.message;
        report::fatal(self, &message, "");
        os::exit(self.finish(report::ERROR_STATUS))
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
    #[inline]
    pub fn note_external(&mut self, bytes: usize) {
        self.heap.note_external(bytes);
        self.context.needs_attention |= self.heap.is_collection_overdue();
    }

    /// The write barrier, for slots of one object that were just stored into.
    #[inline]
    pub(crate) fn remember(&mut self, slots: &[Cell<Value>]) {
        self.heap.remember(slots);
    }

    /// Has every collection consult a table of references, until the last handle to it is dropped.
    /// [`crate::handles`] has tables for the common needs.
    pub fn register<T: Client + 'static>(&mut self, client: &Registered<T>) {
        self.heap.register(client);
    }

    /// Makes the next [`Runtime::collect_if_due`] a full collection.
    pub fn request_full_collection(&mut self) {
        self.heap.demand_major();
        self.context.needs_attention = true;
    }

    /// Collects if that is due, and clears [`Runtime::needs_attention`]. Fails if the live data
    /// exceeds the heap's bound.
    ///
    /// # Safety
    ///
    /// `roots` must report every value that is used afterwards and that no client reports.
    #[inline]
    pub unsafe fn collect_if_due(&mut self, roots: &mut dyn FnMut(&mut Tracer)) -> Outcome<()> {
        self.context.needs_attention = false;
        // SAFETY: the caller vouches for the roots.
        if self.heap.is_collection_due() { unsafe { self.collect(roots) } } else { Ok(()) }
    }

    /// # Safety
    ///
    /// As for [`Runtime::collect_if_due`].
    #[inline(never)]
    unsafe fn collect(&mut self, roots: &mut dyn FnMut(&mut Tracer)) -> Outcome<()> {
        // SAFETY: the dynamic state is always a value.
        let dynamic_state = unsafe { Value::from_word(self.context.dynamic_state) };
        let program = RunningProgram {
            control: &self.control,
            frames: &self.frames,
            registers: [dynamic_state],
            irritants: self.fault.as_ref().map_or(&[], |fault| &fault.0.irritants),
            roots_of_caller: RefCell::new(roots),
        };
        sampler::IS_COLLECTING.store(true, Ordering::Relaxed);
        // SAFETY: those are the runtime's roots, and the caller vouches for the rest.
        let collected = unsafe { self.heap.collect(&mut self.context, &program) };
        self.handles.drop_dead_resources();
        sampler::IS_COLLECTING.store(false, Ordering::Relaxed);
        collected.map_err(|Exhausted| self.limits.heap_exhausted())
    }

    pub(crate) fn print_heap_statistics(&self) {
        if let Some(statistics) = self.heap.statistics() {
            write_error(&statistics);
        }
    }
}

struct RunningProgram<'a> {
    control: &'a Control,
    frames: &'a FrameTable,
    registers: [Value; 1],
    /// Of a fault that has not been raised yet.
    irritants: &'a [Value],
    roots_of_caller: RefCell<&'a mut dyn FnMut(&mut Tracer)>,
}

impl Mutator for RunningProgram<'_> {
    fn trace_roots(&self, tracer: &mut Tracer) {
        self.roots_of_caller.borrow_mut()(tracer);
        self.control.trace(self.frames, tracer);
        for &value in self.registers.iter().chain(self.irritants) {
            tracer.root(value);
        }
    }

    fn list_frame_values(&self, object: Value, values: &mut Vec<Value>) {
        let chunk = Chunk::of(object).expect("only continuations hold frames");
        chunk.list_values(self.frames, values);
    }

    fn stack_bytes(&self) -> usize {
        self.control.depth_at_collection()
    }
}
