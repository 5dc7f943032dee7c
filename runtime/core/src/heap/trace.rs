//! Marking, with an explicit stack so that data of any depth is safe.

use std::cell::Cell;

use brolga_abi::layout::{Header, Kind, ProcedureHead, RecordType, WORD_BYTES};
use brolga_abi::word::TAG_BITS;
use brolga_abi::{Tag, Word};

use super::space::Space;
use crate::Value;
use crate::native::{Chunk, FrameTable};

/// Receives the roots of a collection.
pub struct Tracer<'a> {
    pub(super) space: &'a mut Space,
    /// Objects whose first word is marked, but which have not been looked into.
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
            None => self.visit(value),
        }
    }

    /// Whether roots that have not changed since the last collection are wanted too.
    pub(crate) fn wants_all_roots(&self) -> bool {
        self.is_major || self.audit.is_some()
    }

    #[inline(always)]
    fn visit(&mut self, value: Value) {
        if self.claim(value) {
            crate::native::prefetch(value.address());
            self.pending.push(value);
        }
    }

    /// Marks the first word of an object, if the value is one that has not been met.
    #[inline(always)]
    fn claim(&mut self, value: Value) -> bool {
        value.word().is_pointer()
            && self
                .space
                .word_at(value.word().0 as usize)
                .is_some_and(|word| self.space.marks.insert(word))
    }

    /// Marks all that the roots reach, and gives the bytes newly marked.
    pub(super) fn finish(&mut self, frames: &FrameTable) -> usize {
        let mut marked_words = 0;
        while let Some(mut object) = self.pending.pop() {
            // Lists are most of most heaps, so their spines are followed without the stack.
            loop {
                let first_word = (object.address() as usize - self.space.base) / WORD_BYTES;
                if !object.word().has_tag(Tag::Pair) {
                    let Layout { words, values } = Layout::of(object);
                    self.space.marks.set_run(first_word, words);
                    marked_words += words;
                    values.iter().for_each(|slot| self.visit(slot.get()));
                    if let Some(chunk) = Chunk::of(object) {
                        chunk
                            .frames()
                            .for_each(|frame| frames.visit_roots(frame, |value| self.visit(value)));
                    }
                    break;
                }
                self.space.marks.set_run(first_word + 1, 1);
                marked_words += 2;
                let slots = Layout::of(object).values;
                self.visit(slots[0].get());
                object = slots[1].get();
                if !self.claim(object) {
                    break;
                }
            }
        }
        marked_words * WORD_BYTES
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
        Layout {
            words,
            values: unsafe {
                std::slice::from_raw_parts(start.add(values.start).cast(), values.len())
            },
        }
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
