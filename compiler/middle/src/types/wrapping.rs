//! Arithmetic whose low bits follow from the low bits of its operands, and that which keeps only
//! the low bits. Together they are how a program spells arithmetic on machine words.

use brolga_abi::Primitive;

use super::{Kinds, WORD_MODULUS};
use crate::ir::{Literals, Op, Operation};

/// An operation that discards the high bits of one operand.
#[derive(Clone, Copy)]
pub struct Cut {
    /// The index of that operand.
    pub operand: usize,
    /// The greatest result.
    pub largest: u64,
    /// Whether it does so only to an operand that is not negative, as `remainder` does.
    pub needs_natural: bool,
}

impl Operation {
    /// Whether the low word of the result depends only on those of the operands, given that all are
    /// exact integers. For a shift, that holds of the first operand, unless it goes to the right.
    pub fn wraps(&self) -> bool {
        use Primitive::*;
        match self.op {
            Op::Primitive(ArithmeticShift) => self.operand(1).range().is_some_and(|it| it.1 > 0),
            Op::Primitive(primitive) => matches!(
                primitive,
                Add | Subtract
                    | Multiply
                    | Negate
                    | BitwiseAnd
                    | BitwiseIor
                    | BitwiseXor
                    | BitwiseNot
            ),
            _ => false,
        }
    }

    pub fn cut(&self, literals: &Literals) -> Option<Cut> {
        match self.op {
            Op::Primitive(Primitive::BitwiseAnd) => {
                let as_mask = |index: usize| {
                    let mask = self.operand(index).only(Kinds::INTEGER);
                    let largest = mask.natural_bound()?.try_into().ok()?;
                    Some(Cut { operand: 1 - index, largest, needs_natural: false })
                };
                [as_mask(1), as_mask(0)].into_iter().flatten().min_by_key(|cut| cut.largest)
            }
            Op::Primitive(primitive @ (Primitive::Modulo | Primitive::Remainder)) => {
                let modulus = u128::try_from(literals.integer(self.args[1])?).ok()?;
                (modulus.is_power_of_two() && modulus <= WORD_MODULUS).then(|| Cut {
                    operand: 0,
                    largest: (modulus - 1) as u64,
                    needs_natural: primitive == Primitive::Remainder,
                })
            }
            _ => None,
        }
    }
}
