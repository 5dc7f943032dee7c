//! Marking, with an explicit stack so that data of any depth is safe.

use std::cell::Cell;

use brolga_abi::layout::{Header, Kind, ProcedureHead, RecordType, WORD_BYTES};
use brolga_abi::word::TAG_BITS;
use brolga_abi::{Tag, Word};

use super::bitmap::{self, BITS};
use super::space::Space;
use crate::Value;
use crate::native::{Chunk, FrameTable};
use crate::value::Pair;

/// Receives the roots of a collection.
pub struct Tracer<'a> {
    pub(super) space: &'a mut Space,
    /// Objects that are claimed, but which have not been looked into.
    pub(super) pending: &'a mut Vec<Value>,
    pub(super) is_major: bool,
    /// While the heap is being verified, this gets the roots in place of the marker.
    pub(super) audit: Option<Vec<Value>>,
}

/// How many words an object takes, and which of them hold values.
pub(super) struct Layout {
    pub words: usize,
    pub values: &'static [Cell<Value>],
}

impl Tracer<'_> {
    #[inline]
    pub fn root(&mut self, value: Value) {
        match &mut self.audit {
            Some(roots) => roots.push(value),
            None if self.space.marker().claim(value) => postpone(self.pending, value),
            None => {}
        }
    }

    /// Whether roots that have not changed since the last collection are wanted too.
    pub(crate) fn wants_all_roots(&self) -> bool {
        self.is_major || self.audit.is_some()
    }

    /// Marks all that the roots reach, and gives the bytes newly marked.
    pub(super) fn finish(&mut self, frames: &FrameTable) -> usize {
        // As locals, these stay in registers.
        let (mut marker, mut pending) = (self.space.marker(), std::mem::take(self.pending));
        let mut marked_words = 0;
        while let Some(mut object) = pending.pop() {
            // Going into each car before the rest of its list keeps the stack short.
            while let Some(pair) = object.view::<Pair>() {
                marked_words += 2;
                object = match (marker.claim(pair.car()), marker.claim(pair.cdr())) {
                    (true, true) => {
                        postpone(&mut pending, pair.cdr());
                        pair.car()
                    }
                    (true, false) => pair.car(),
                    (false, true) => pair.cdr(),
                    (false, false) => Value::NULL,
                };
            }
            if object == Value::NULL {
                continue;
            }
            let Layout { words, values } = Layout::of(object);
            marker.cover(object, words);
            marked_words += words;
            let mut visit = |value| {
                if marker.claim(value) {
                    postpone(&mut pending, value);
                }
            };
            values.iter().for_each(|slot| visit(slot.get()));
            if let Some(chunk) = Chunk::of(object) {
                chunk.frames().for_each(|frame| frames.visit_roots(frame, &mut visit));
            }
        }
        *self.pending = pending;
        marked_words * WORD_BYTES
    }
}

#[inline(always)]
fn postpone(pending: &mut Vec<Value>, object: Value) {
    crate::native::prefetch(object.address());
    pending.push(object);
}

/// Sets the marks of a space.
pub(super) struct Marker<'a> {
    pub base: usize,
    /// One bit for each word from the base on, and one word of bits to spare.
    pub bits: &'a mut [u64],
}

impl Marker<'_> {
    /// If the value is an object that has not been met, marks its first word, or all of a pair.
    #[inline(always)]
    fn claim(&mut self, value: Value) -> bool {
        if !value.word().is_pointer() {
            return false;
        }
        let word = (value.word().0 as usize).wrapping_sub(self.base) / WORD_BYTES;
        let (index, offset) = (word / BITS, word % BITS);
        // A literal lies outside the heap, and so outside the bitmap.
        if index + 1 >= self.bits.len() || self.bits[index] >> offset & 1 != 0 {
            return false;
        }
        let is_pair = value.word().has_tag(Tag::Pair);
        self.bits[index] |= (1 | u64::from(is_pair) << 1) << offset;
        if offset == BITS - 1 {
            self.bits[index + 1] |= u64::from(is_pair);
        }
        true
    }

    /// Marks every word of a claimed object.
    #[inline(always)]
    fn cover(&mut self, object: Value, words: usize) {
        bitmap::set_run(self.bits, (object.address() as usize - self.base) / WORD_BYTES, words);
    }
}

impl Layout {
    /// The value must be a pointer.
    #[inline(always)]
    pub fn of(object: Value) -> Layout {
        let (start, word) = (object.address(), object.word());
        // SAFETY: a pointer leads to a live object, which has at least one word.
        let first = unsafe { start.read() };
        let all_values = |count: usize| (1 + count, 1..1 + count);
        let (words, values) = if word.has_tag(Tag::Pair) {
            (2, 0..2)
        } else if word.has_tag(Tag::Vector) {
            all_values((first.0 >> TAG_BITS) as usize)
        } else if word.has_tag(Tag::Procedure) {
            // SAFETY: a procedure starts with its head.
            all_values(unsafe { start.cast::<ProcedureHead>().read() }.captured_count as usize)
        } else if let Some(record_type) = RecordType::decode(first) {
            all_values(record_type.field_count.into())
        } else {
            headed(first)
        };
        // SAFETY: by the layouts in the ABI, these words of the object are values.
        let values =
            unsafe { std::slice::from_raw_parts(start.add(values.start).cast(), values.len()) };
        Layout { words, values }
    }
}

#[inline]
fn headed(first: Word) -> (usize, std::ops::Range<usize>) {
    let (header, raw) = (Header(first.0), |bytes: usize| (1 + bytes.div_ceil(WORD_BYTES), 0..0));
    match header.length() {
        length if header.is(Kind::String) => raw(length * size_of::<char>()),
        length if header.is(Kind::Bytevector) => raw(length),
        length if header.is(Kind::Continuation) => (1 + length, Chunk::LINK..Chunk::LINK + 1),
        length
            if [Kind::Box, Kind::Values, Kind::Ratio, Kind::Complex]
                .into_iter()
                .any(|it| header.is(it)) =>
        {
            (1 + length, 1..1 + length)
        }
        length => raw(length * WORD_BYTES),
    }
}
