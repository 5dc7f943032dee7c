//! Finds the extent of an object and the values in it, from the layouts in the ABI.

use std::cell::Cell;

use brolga_abi::layout::{Contents, Header, ProcedureHead, RecordType, WORD_BYTES};
use brolga_abi::word::TAG_BITS;
use brolga_abi::{Tag, float_vector};

use crate::Value;

pub struct Layout {
    pub words: usize,
    pub values: &'static [Cell<Value>],
    /// Whether the mutator has to be asked for the values.
    pub has_frames: bool,
}

impl Layout {
    /// The value must be a pointer.
    #[inline(always)]
    pub fn of(object: Value) -> Layout {
        let (start, word) = (object.address(), object.word());
        // SAFETY: a pointer leads to a live object, which has at least one word.
        let first = unsafe { start.read() };
        let with_values = |skipped: usize, count: usize| {
            // SAFETY: by the layouts in the ABI, these words of the object are values.
            let values = unsafe { std::slice::from_raw_parts(start.add(skipped).cast(), count) };
            Layout { words: skipped + count, values, has_frames: false }
        };
        if word.has_tag(Tag::Pair) {
            return with_values(0, 2);
        }
        if word.has_tag(Tag::Vector) {
            let length = (first.0 >> TAG_BITS) as usize;
            let is_plain = first.0 & float_vector::MARK == 0;
            return if is_plain { with_values(1, length) } else { with_values(1 + length, 1) };
        }
        if word.has_tag(Tag::Procedure) {
            // SAFETY: a procedure starts with its head.
            let head = unsafe { start.cast::<ProcedureHead>().read() };
            return with_values(1, head.captured_count as usize);
        }
        if let Some(record_type) = RecordType::decode(first) {
            return with_values(1, record_type.field_count.into());
        }
        let header = Header(first.0);
        let length = header.length();
        match header.contents().expect("an object starts with a header") {
            Contents::Values => with_values(1, length),
            Contents::Bytes => Layout::raw(length),
            Contents::Chars => Layout::raw(length * size_of::<char>()),
            Contents::RawWords => Layout::raw(length * WORD_BYTES),
            Contents::Frames => Layout { has_frames: true, ..Layout::raw(length * WORD_BYTES) },
        }
    }

    #[inline(always)]
    fn raw(bytes: usize) -> Layout {
        Layout { words: 1 + bytes.div_ceil(WORD_BYTES), values: &[], has_frames: false }
    }
}

/// The car and the cdr, if the value is a pair. Stores to them bypass the write barrier.
#[inline(always)]
pub fn pair_slots(value: Value) -> Option<&'static [Cell<Value>; 2]> {
    // SAFETY: a pair is two values.
    value.word().has_tag(Tag::Pair).then(|| unsafe { &*value.address_as(Tag::Pair).cast() })
}
