//! Arithmetic on constants, for `simplify`.

use brolga_abi::Primitive;

use crate::ir::{Atom, Literals, Op, Operation};

pub fn floats(primitive: Primitive, args: &[Atom]) -> Option<f64> {
    let float = |index: usize| match *args.get(index)? {
        Atom::Float(bits) => Some(f64::from_bits(bits)),
        _ => None,
    };
    let value = match primitive {
        Primitive::Add => float(0)? + float(1)?,
        Primitive::Subtract => float(0)? - float(1)?,
        Primitive::Multiply => float(0)? * float(1)?,
        Primitive::Divide => float(0)? / float(1)?,
        Primitive::Negate => -float(0)?,
        Primitive::Inexact => args[0].fixnum()? as f64,
        _ => return None,
    };
    (!value.is_nan()).then_some(value)
}

/// Goes as far as two words, which is enough for the masks and moduli that programs spell out.
pub fn integers(operation: &Operation, literals: &Literals) -> Option<i128> {
    let Op::Primitive(primitive) = operation.op else { return None };
    let first = literals.integer(*operation.args.first()?)?;
    let second = || literals.integer(*operation.args.get(1)?);
    let count = || u32::try_from(second()?).ok();
    match primitive {
        Primitive::Add => first.checked_add(second()?),
        Primitive::Subtract => first.checked_sub(second()?),
        Primitive::Multiply => first.checked_mul(second()?),
        Primitive::Negate => first.checked_neg(),
        Primitive::BitwiseAnd => Some(first & second()?),
        Primitive::Expt => first.checked_pow(count()?),
        Primitive::ArithmeticShift => first.checked_mul(2i128.checked_pow(count()?)?),
        _ => None,
    }
}
