//! First-class continuations.
//!
//! Capturing copies the frames on this side of the return barrier into a chain of small immutable
//! chunks, and moves the barrier to the top of the stack. Returning into the barrier copies one
//! chunk back to where it came from, so its frame pointers are still right. A frame is thus copied
//! only after it has run, and the cost of capture does not depend on the depth of the stack.

use brolga_abi::layout::{Header, Kind};
use brolga_abi::{Tag, Word};

use super::frames::{Frame, FrameTable, Frames};
use super::{Control, processor};
use crate::{Runtime, Value};

/// The most that a chunk of several frames holds. Smaller chunks mean less to copy back and forth
/// for a generator, and more returns into the barrier.
pub(super) const CHUNK_WORDS: usize = 20;

/// Some frames, and the continuation that they return to.
#[derive(Clone, Copy)]
pub struct Chunk(Value);

/// What comes before the copied words, the first of which is a return address.
#[repr(C)]
pub(super) struct Head {
    pub header: Header,
    pub link: Value,
    /// Where the words belong on the stack.
    pub stack_pointer: *mut usize,
    pub frame_pointer: *mut usize,
}

pub(super) const HEAD_WORDS: usize = size_of::<Head>() / size_of::<Word>();

impl Chunk {
    #[inline]
    pub fn of(value: Value) -> Option<Chunk> {
        value.has_kind(Kind::Continuation).then_some(Chunk(value))
    }

    fn head(&self) -> &Head {
        // SAFETY: an object of this kind starts with a head.
        unsafe { &*self.0.address().cast() }
    }

    pub fn frames(self) -> Frames {
        let (head, object) = (self.head(), self.0.address().cast::<usize>());
        let return_slot = object.wrapping_add(HEAD_WORDS);
        let displacement = (return_slot as usize).wrapping_sub(head.stack_pointer as usize);
        let first =
            Frame { return_slot, pointer: head.frame_pointer.wrapping_byte_add(displacement) };
        // SAFETY: a chunk holds whole frames, so their chain leads to its end.
        unsafe { Frames::new(first, object.wrapping_add(1 + head.header.length()), displacement) }
    }

    /// Appends the link, and the live values of the frames.
    pub fn list_values(self, table: &FrameTable, values: &mut Vec<Value>) {
        values.push(self.head().link);
        for frame in self.frames() {
            table.visit_roots(frame, |value| values.push(value));
        }
    }

    /// This chunk and those that it returns to.
    pub(super) fn chain(first: Value) -> impl Iterator<Item = Chunk> {
        std::iter::successors(Chunk::of(first), |chunk| Chunk::of(chunk.head().link))
    }
}

impl Control {
    /// Abandons all that lies on this side of a frame, and puts that back on the stack if it has
    /// been captured.
    ///
    /// # Safety
    ///
    /// The pointer must be that of a frame in the current continuation, beyond the running one.
    pub(super) unsafe fn uncover(&mut self, pointer: *mut usize) {
        let return_slot = pointer.wrapping_add(1);
        self.drop_watermarks_before(return_slot);
        while self.barrier < return_slot {
            let chunk = Chunk::of(self.captured).expect("the frame is in some chunk");
            let head = chunk.head();
            let end = head.stack_pointer.wrapping_add(1 + head.header.length() - HEAD_WORDS);
            (self.barrier, self.captured) = (end, head.link);
            if return_slot <= end {
                // SAFETY: the words go back to where they were copied from, which is now unused.
                unsafe {
                    let skipped = pointer.offset_from_unsigned(head.stack_pointer);
                    let words = chunk.0.address().cast::<usize>().add(HEAD_WORDS + skipped);
                    copy_words(words, pointer, end.offset_from_unsigned(pointer));
                    end.write(processor::return_barrier as *const () as usize);
                }
            }
        }
    }
}

impl Runtime {
    /// The continuation of a call.
    ///
    /// # Safety
    ///
    /// `innermost` must be the frame that waits for the running call, or else have the barrier's
    /// slot.
    #[inline]
    pub(super) unsafe fn capture(&mut self, innermost: Frame) -> Value {
        let mut whole = self.control.captured;
        let mut link: *mut Value = &raw mut whole;
        // SAFETY: the caller vouches for the frame.
        let mut frames = unsafe { self.control.frames(innermost) }.peekable();
        while let Some(first) = frames.next() {
            // The innermost frame is likely to run and be captured again, so it goes alone.
            let is_innermost = first.return_slot == innermost.return_slot;
            let limit = first.return_slot.wrapping_add(if is_innermost { 0 } else { CHUNK_WORDS });
            while frames.next_if(|frame| frame.pointer < limit).is_some() {}
            let end = frames.peek().map_or(self.control.barrier, |next| next.return_slot);
            let count = (end as usize - first.return_slot as usize) / size_of::<Word>();
            let object = self.allocate(HEAD_WORDS + count).as_ptr();
            let header = Header::new(Kind::Continuation, HEAD_WORDS - 1 + count);
            let head = Head {
                header,
                link: self.control.captured,
                stack_pointer: first.return_slot,
                frame_pointer: first.pointer,
            };
            // SAFETY: the writes initialise the object just allocated, and link it to one that is
            // as young.
            unsafe {
                object.cast::<Head>().write(head);
                copy_words(first.return_slot, object.add(HEAD_WORDS).cast(), count);
                link.write(Value::at(object, Tag::Object));
                link = &raw mut (*object.cast::<Head>()).link;
            }
        }
        (self.control.barrier, self.control.captured) = (innermost.return_slot, whole);
        // SAFETY: the slot is on the stack, and the frames beyond it are now in chunks.
        unsafe { innermost.return_slot.write(processor::return_barrier as *const () as usize) };
        whole
    }
}

/// Copies a few words one by one. They were just stored that way, and a wider load would have to
/// wait for those stores to finish.
///
/// # Safety
///
/// Both ranges must be valid.
#[inline(always)]
unsafe fn copy_words(from: *const usize, to: *mut usize, count: usize) {
    for index in 0..count {
        // SAFETY: the caller vouches for the ranges.
        unsafe { to.add(index).write(from.add(index).read_volatile()) };
    }
}
