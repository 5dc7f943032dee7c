//! Marking, with an explicit stack so that data of any depth is safe.

use std::cell::Cell;

use brolga_abi::Tag;
use brolga_abi::layout::WORD_BYTES;

use super::Mutator;
use super::bitmap::{self, BITS};
use super::layout::{Layout, pair_slots};
use super::space::Space;
use crate::Value;
use crate::os::prefetch;

/// Receives the roots of a collection.
pub struct Tracer<'a> {
    pub(super) space: &'a mut Space,
    pub(super) mutator: &'a dyn Mutator,
    /// Objects that are claimed, but which have not been looked into.
    pub(super) pending: &'a mut Vec<Value>,
    pub(super) is_major: bool,
    /// While the heap is being verified, `pending` gets every root, and nothing is marked.
    pub(super) is_audit: bool,
    pub(super) marked_bytes: usize,
}

impl Tracer<'_> {
    #[inline]
    pub fn root(&mut self, value: Value) {
        if self.is_audit || self.space.marker().claim(value) {
            self.pending.push(value);
        }
    }

    /// Whether roots that have not changed since the last collection are wanted too.
    pub fn wants_all_roots(&self) -> bool {
        self.is_major || self.is_audit
    }

    /// Marks all that the roots so far reach, and tells `note` of each object that it marks.
    pub(super) fn mark_reachable(&mut self, mut note: impl FnMut(Value)) {
        // As locals, these stay in registers.
        let (mut marker, mut pending) = (self.space.marker(), std::mem::take(self.pending));
        let mut marked_words = 0;
        let mut frame_values = Vec::new();
        let mut queue = PrefetchQueue::new();
        while let Some(mut object) = queue.next(&mut pending) {
            // Going into each car before the rest of its list keeps the stack short.
            while let Some([car, cdr]) = pair_slots(object) {
                note(object);
                marked_words += 2;
                let (car, cdr) = (car.get(), cdr.get());
                let next = match (marker.claim(car), marker.claim(cdr)) {
                    (true, true) => {
                        pending.push(cdr);
                        car
                    }
                    (true, false) => car,
                    (false, true) => cdr,
                    (false, false) => {
                        object = Value::NULL;
                        break;
                    }
                };
                if !is_near(next, object) {
                    pending.push(next);
                    object = Value::NULL;
                    break;
                }
                object = next;
            }
            if object == Value::NULL {
                continue;
            }
            note(object);
            let Layout { words, mut values, has_frames } = Layout::of(object);
            marker.cover(object, words);
            marked_words += words;
            if has_frames {
                frame_values.clear();
                self.mutator.list_frame_values(object, &mut frame_values);
                values = Cell::from_mut(&mut frame_values[..]).as_slice_of_cells();
            }
            for slot in values {
                if marker.claim(slot.get()) {
                    pending.push(slot.get());
                }
            }
        }
        *self.pending = pending;
        self.marked_bytes += marked_words * WORD_BYTES;
    }
}

/// Whether reading one object has brought the other into the cache.
#[inline(always)]
fn is_near(one: Value, other: Value) -> bool {
    const LINE_BYTES: u64 = 64;
    one.word().0 ^ other.word().0 < LINE_BYTES
}

/// Holds objects back while they are fetched, so that several misses of the cache overlap.
struct PrefetchQueue {
    objects: [Value; PrefetchQueue::LENGTH],
    taken: usize,
    added: usize,
}

impl PrefetchQueue {
    const LENGTH: usize = 16;

    fn new() -> PrefetchQueue {
        PrefetchQueue { objects: [Value::NULL; _], taken: 0, added: 0 }
    }

    #[inline(always)]
    fn next(&mut self, pending: &mut Vec<Value>) -> Option<Value> {
        while self.added - self.taken < Self::LENGTH
            && let Some(object) = pending.pop()
        {
            prefetch(object.address());
            self.objects[self.added % Self::LENGTH] = object;
            self.added += 1;
        }
        if self.taken == self.added {
            return None;
        }
        self.taken += 1;
        Some(self.objects[(self.taken - 1) % Self::LENGTH])
    }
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
