//! Bounds on integers that are too large for fixnums. They show which values fit a machine word.

use brolga_abi::Primitive;

use super::{Kinds, Type};

/// What is known of the bignums in a type. Each case includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Bignums {
    /// Positive, and at most this.
    UpTo(u64),
    /// Positive, and at most two to the 64th, by which programs reduce their words.
    UpToWordModulus,
    Positive,
    Any,
}

pub const WORD_MODULUS: u128 = 1 << u64::BITS;
const UNBOUNDED: u128 = u128::MAX;

impl Bignums {
    pub fn up_to(bound: u128) -> Bignums {
        match u64::try_from(bound) {
            Ok(bound) => Bignums::UpTo(bound),
            Err(_) if bound == WORD_MODULUS => Bignums::UpToWordModulus,
            Err(_) => Bignums::Positive,
        }
    }

    /// `None` if they may be negative.
    pub fn bound(self) -> Option<u128> {
        match self {
            Bignums::UpTo(bound) => Some(bound.into()),
            Bignums::UpToWordModulus => Some(WORD_MODULUS),
            Bignums::Positive => Some(UNBOUNDED),
            Bignums::Any => None,
        }
    }
}

/// Narrows the result of arithmetic by what follows from its operands' signs and sizes.
pub(super) fn narrow(result: Type, primitive: Primitive, left: Type, right: Type) -> Type {
    use Primitive::*;
    if !result.may_be(Kinds::BIGNUM) {
        return result;
    }
    let mut result = bound(primitive, left, right).map_or(result, |it| result.natural_up_to(it));
    let is_cut = result.natural_bound().is_some_and(|it| it < WORD_MODULUS);
    result.word_hint = match primitive {
        BitwiseAnd | Modulo | Remainder => is_cut || right.is_likely_word(),
        BitwiseIor | BitwiseXor => left.is_likely_word() || right.is_likely_word(),
        Quotient => left.is_likely_word(),
        ArithmeticShift => left.is_likely_word() && right.range().is_some_and(|it| it.0 < 0),
        _ => false,
    };
    result
}

/// The greatest integer result, if none is negative.
fn bound(primitive: Primitive, left: Type, right: Type) -> Option<u128> {
    use Primitive::*;
    let (a, b) = (left.natural_bound(), right.natural_bound());
    let just_below = |bound: u128| if bound == UNBOUNDED { bound } else { bound.saturating_sub(1) };
    // Ratios and complex numbers can add up to any integer.
    let has_fractions = left.join(right).may_be(Kinds::RATIO | Kinds::COMPLEX);
    Some(match primitive {
        Add if !has_fractions => a?.saturating_add(b?),
        Multiply if !has_fractions => a?.saturating_mul(b?),
        BitwiseAnd => a.into_iter().chain(b).min()?,
        BitwiseIor | BitwiseXor => UNBOUNDED.checked_shr((a? | b?).leading_zeros()).unwrap_or(0),
        Modulo => just_below(b?),
        Remainder => a?.min(b.map_or(UNBOUNDED, just_below)),
        Quotient if a? == UNBOUNDED => b.and(a)?,
        Quotient => b.and(a)? / right.range().map_or(1, |(low, _)| low.max(1)) as u128,
        ArithmeticShift if a? == UNBOUNDED || right.may_be(Kinds::BIGNUM) => UNBOUNDED,
        ArithmeticShift => match right.range()?.1 {
            count @ ..=0 => a? >> count.unsigned_abs().min(127),
            count => a?.saturating_mul(1 << count.min(127)),
        },
        _ => return None,
    })
}
