//! The layout of a vector that is expected to hold floats, and so stores them raw.
//!
//! The compiler chooses it for vectors of which it sees every use. To a program it is a vector like
//! any other, which can hold any number or immediate.
//!
//! | Word | Contents |
//! | --- | --- |
//! | first | the length as a fixnum, plus [`MARK`] |
//! | one for each element | a [`FloatSlot`] |
//! | last | `#f`, or an ordinary vector with the elements that no slot can hold |

use crate::Word;

/// Sets the first word apart from an ordinary vector's.
pub const MARK: u64 = 1;

/// A double, or another value in the guise of a signalling NaN. No arithmetic gives one of those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct FloatSlot(pub u64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SlotContents {
    Float(f64),
    /// Never a pointer.
    Immediate(Word),
    /// The element is in the ordinary vector, at the same index.
    Elsewhere,
}

impl FloatSlot {
    /// The top bits of every slot that is no double.
    pub const DISGUISE: u64 = 0x7ff4;
    pub const DISGUISE_BITS: u32 = 16;
    pub const PAYLOAD_BITS: u32 = u64::BITS - FloatSlot::DISGUISE_BITS;
    /// Its payload looks like a pointer.
    pub const ELSEWHERE: FloatSlot = FloatSlot::disguised(crate::word::POINTER_BIT);

    const fn disguised(bits: u64) -> FloatSlot {
        let payload = bits & ((1 << FloatSlot::PAYLOAD_BITS) - 1);
        FloatSlot(FloatSlot::DISGUISE << FloatSlot::PAYLOAD_BITS | payload)
    }

    /// `None` for the few NaNs that would be taken for something else.
    #[inline]
    pub fn of_float(float: f64) -> Option<FloatSlot> {
        let bits = float.to_bits();
        (bits >> FloatSlot::PAYLOAD_BITS != FloatSlot::DISGUISE).then_some(FloatSlot(bits))
    }

    /// `None` for a pointer, and for a word that is too wide.
    #[inline]
    pub fn of_immediate(word: Word) -> Option<FloatSlot> {
        let slot = FloatSlot::disguised(word.0);
        (slot.contents() == SlotContents::Immediate(word)).then_some(slot)
    }

    #[inline]
    pub fn contents(self) -> SlotContents {
        if self.0 >> FloatSlot::PAYLOAD_BITS != FloatSlot::DISGUISE {
            return SlotContents::Float(f64::from_bits(self.0));
        }
        let payload = (self.0 << FloatSlot::DISGUISE_BITS) as i64 >> FloatSlot::DISGUISE_BITS;
        match Word(payload as u64) {
            word if word.is_pointer() => SlotContents::Elsewhere,
            word => SlotContents::Immediate(word),
        }
    }
}
