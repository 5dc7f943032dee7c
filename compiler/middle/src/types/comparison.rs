//! What a numeric comparison reveals about the ranges of its operands.

use brolga_abi::Primitive;
use brolga_abi::word::{FIXNUM_MAX, FIXNUM_MIN};

use super::{Kinds, Type};

/// How the first operand of a comparison relates to the second, or to zero if there is only one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
}

impl Relation {
    /// The relation that a primitive tests on numbers.
    pub fn numeric(primitive: Primitive) -> Option<Relation> {
        Some(match primitive {
            Primitive::NumberEqual | Primitive::IsZero => Relation::Equal,
            Primitive::Less | Primitive::IsNegative => Relation::Less,
            Primitive::Greater | Primitive::IsPositive => Relation::Greater,
            Primitive::LessOrEqual => Relation::LessOrEqual,
            Primitive::GreaterOrEqual => Relation::GreaterOrEqual,
            _ => return None,
        })
    }

    /// The operands' types if the relation holds, and if it does not.
    pub(super) fn outcomes(self, left: Type, right: Type) -> [[Type; 2]; 2] {
        let swap = |[left, right]: [Type; 2]| [right, left];
        match self {
            Relation::Equal => {
                let [left_below, right_above] = below(left, right, 0);
                let [right_equal, left_equal] = below(right_above, left_below, 0);
                [[left_equal, right_equal], unequal(left, right)]
            }
            Relation::Less => [below(left, right, 1), swap(below(right, left, 0))],
            Relation::Greater => [swap(below(right, left, 1)), below(left, right, 0)],
            Relation::LessOrEqual => [below(left, right, 0), swap(below(right, left, 1))],
            Relation::GreaterOrEqual => [swap(below(right, left, 0)), below(left, right, 1)],
        }
    }
}

/// Given that `small + gap <= large`. Only a sure fixnum bounds the other side, which also keeps
/// NaN from spoiling the negated relations.
fn below(small: Type, large: Type, gap: i64) -> [Type; 2] {
    let bounds = |side: Type| side.range().filter(|_| side.is(Kinds::FIXNUM));
    [
        bounds(large).map_or(small, |(_, high)| small.between(FIXNUM_MIN, high - gap)),
        bounds(small).map_or(large, |(low, _)| large.between(low + gap, FIXNUM_MAX)),
    ]
}

/// Given that the two are not the same value.
pub(super) fn unequal(left: Type, right: Type) -> [Type; 2] {
    let differing =
        |side: Type, other: Type| other.constant().map_or(side, |word| side.except(word));
    [differing(left, right), differing(right, left)]
}
