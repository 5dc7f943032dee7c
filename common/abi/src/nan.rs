//! Keeps the sign of a computed NaN out of sight.
//!
//! An operation with no answer, such as 0/0, makes the *plain* NaN, which has no payload. x86-64
//! sets its sign bit and AArch64 does not, and the sign of an operation on two NaNs depends on the
//! order that an optimiser leaves them in. Clearing the sign each time would slow all arithmetic.
//! So the few operations that could show it treat the two plain NaNs as one: `eqv?`, `equal?`,
//! their hash functions, copying a sign, and storing in a bytevector.

use crate::Word;
use crate::word::FLONUM_ROTATION;

pub const PLAIN: f64 = f64::from_bits(0x7ff8 << 48);
pub const NEGATIVE_PLAIN: f64 = -PLAIN;

/// The bit of a self-tagged double that changes with its sign.
pub const SIGN_IN_WORD: u64 = 1 << (FLONUM_ROTATION - 1);
/// Either plain NaN as a word, once that bit is set.
pub const PLAIN_WORD: u64 = Word::flonum(PLAIN).unwrap().0 | SIGN_IN_WORD;

/// Changes nothing but the sign of a plain NaN.
#[inline]
pub fn settle(value: f64) -> f64 {
    if value.to_bits() == NEGATIVE_PLAIN.to_bits() { PLAIN } else { value }
}

#[inline]
pub fn is_plain(word: Word) -> bool {
    word.0 | SIGN_IN_WORD == PLAIN_WORD
}
