//! The types of arithmetic results.

use brolga_abi::Primitive;
use brolga_abi::word::FIXNUM_MAX;

use super::{Kinds, Type, naturals};

type Range = (i128, i128);

/// `None` if the primitive is not arithmetic that is understood here.
pub(super) fn result(primitive: Primitive, operands: &[Type]) -> Option<Type> {
    use Primitive::*;
    let (&left, &right) = operands.first().zip(operands.last())?;
    let either = |kinds| left.may_be(kinds) || right.may_be(kinds);
    let both = |kinds| left.may_be(kinds) && right.may_be(kinds);
    let flonum = Kinds::FLONUM.when(either(Kinds::FLONUM) && both(Kinds::REAL));
    let complex = Kinds::NUMBER.when(either(Kinds::COMPLEX) && both(Kinds::NUMBER));
    let integer = Kinds::INTEGER.when(either(Kinds::BIGNUM) && both(Kinds::INTEGER));
    let rational = Kinds::RATIONAL.when(either(Kinds::RATIO) && both(Kinds::RATIONAL));
    let mut hint = operands.iter().any(|it| it.float_hint && it.may_be(Kinds::FLONUM));

    let others = match primitive {
        Add | Subtract | Multiply | Negate => flonum | complex | integer | rational,
        Abs | Floor | Ceiling | Truncate | Round => flonum | integer | rational,
        Maximum | Minimum => {
            // Beside a bignum or a ratio, either operand may win.
            let exact = |ty: Type| ty.only(Kinds::RATIONAL.when(both(Kinds::RATIONAL)));
            let on_fixnums =
                range(left).zip(range(right)).and_then(|(a, b)| on_fixnums(primitive, a, b));
            let exact = match either(Kinds::BIGNUM | Kinds::RATIO) {
                true => exact(left).join(exact(right)),
                false => on_fixnums.unwrap_or_default(),
            };
            return Some(exact.join(Type::of(flonum).hinted(hint)));
        }
        Divide => flonum | complex | Kinds::RATIONAL.when(both(Kinds::RATIONAL)),
        Remainder | Modulo if right.only(Kinds::INTEGER).is(Kinds::FIXNUM) => {
            // The result is smaller than the divisor, however large the dividend.
            let any = (i128::MIN / 2, i128::MAX / 2);
            let large = if left.natural_bound().is_some() { (0, any.1) } else { any };
            let dividend = if left.may_be(Kinds::BIGNUM) { Some(large) } else { range(left) };
            let exact = dividend.zip(range(right)).and_then(|(a, b)| on_fixnums(primitive, a, b));
            return Some(exact.unwrap_or_default().join(Type::of(flonum).hinted(hint)));
        }
        Quotient | Remainder | Modulo => flonum | integer,
        BitwiseAnd if let Some(largest) = operands.iter().filter_map(largest_as_mask).min() => {
            let both_small = range(left).zip(range(right)).filter(|_| !either(Kinds::BIGNUM));
            let exact = both_small.and_then(|(a, b)| on_fixnums(primitive, a, b));
            return Some(exact.unwrap_or(Type::FIXNUM).between(0, largest));
        }
        BitwiseAnd | BitwiseIor | BitwiseXor | BitwiseNot | ArithmeticShift => integer,
        Exact => Kinds::RATIONAL.when(left.may_be(Kinds::REAL & !Kinds::FIXNUM)) | complex,
        Inexact => {
            hint = true;
            Kinds::FLONUM.when(left.may_be(Kinds::REAL)) | complex
        }
        Sqrt | Sin | Cos | Exp | Atan => {
            hint = true;
            let stays_real = primitive != Sqrt && left.only(Kinds::NUMBER).is_within(Kinds::FLONUM);
            if stays_real { flonum } else { Kinds::NUMBER.when(left.may_be(Kinds::NUMBER)) }
        }
        _ => return None,
    };
    let exact = range(left).zip(range(right)).and_then(|(a, b)| on_fixnums(primitive, a, b));
    let mut result = exact.unwrap_or_default().join(Type::of(others).hinted(hint));
    result.complex_hint = left.is_likely_complex() || right.is_likely_complex();
    Some(naturals::narrow(result, primitive, left, right))
}

/// The bound that an operand puts on a `bitwise-and`, if it is never negative.
fn largest_as_mask(operand: &Type) -> Option<i64> {
    operand.satisfies(brolga_abi::Type::Index).then(|| operand.range().map_or(0, |(_, high)| high))
}

fn range(of: Type) -> Option<Range> {
    of.range().map(|(low, high)| (low.into(), high.into()))
}

/// The results for fixnum operands, where those are integers. A unary primitive gets its operand
/// twice.
fn on_fixnums(primitive: Primitive, (a, b): Range, (c, d): Range) -> Option<Type> {
    use Primitive::*;
    let spanning =
        |values: &[i128]| Some(Type::integers(*values.iter().min()?, *values.iter().max()?));
    let are_constant = a == b && c == d;
    let (magnitude, divisor) = (a.abs().max(b.abs()), c.abs().max(d.abs()));
    match primitive {
        Add => spanning(&[a + c, b + d]),
        Subtract => spanning(&[a - d, b - c]),
        Multiply => spanning(&[a * c, a * d, b * c, b * d]),
        Maximum => spanning(&[a.max(c), b.max(d)]),
        Minimum => spanning(&[a.min(c), b.min(d)]),
        Negate => spanning(&[-b, -a]),
        Abs => spanning(&[a.max(-b).max(0), magnitude]),
        Floor | Ceiling | Truncate | Round | Exact => spanning(&[a, b]),
        Quotient | Remainder | Modulo if divisor == 0 => None,
        Quotient if c >= 0 => spanning(&[a / c.max(1), a / d, b / c.max(1), b / d]),
        Quotient if are_constant => spanning(&[a / c]),
        Quotient => spanning(&[-magnitude, magnitude]),
        Remainder if are_constant => spanning(&[a % c]),
        Remainder => spanning(&[a.max(1 - divisor).min(0), b.min(divisor - 1).max(0)]),
        Modulo if are_constant => spanning(&[(a % c + c) % c]),
        Modulo => spanning(&[(c + 1).min(0), (d - 1).max(0)]),
        BitwiseNot => spanning(&[!b, !a]),
        BitwiseAnd if are_constant => spanning(&[a & c]),
        BitwiseIor if are_constant => spanning(&[a | c]),
        BitwiseXor if are_constant => spanning(&[a ^ c]),
        BitwiseAnd | BitwiseIor | BitwiseXor if a >= 0 && c >= 0 => {
            spanning(&[0, (b.max(d) as u128 + 1).next_power_of_two() as i128 - 1])
        }
        BitwiseAnd | BitwiseIor | BitwiseXor => Some(Type::FIXNUM),
        ArithmeticShift if d > FIXNUM_MAX.count_ones().into() => Some(Type::of(Kinds::INTEGER)),
        ArithmeticShift => {
            let shift =
                |value: i128, by: i128| if by < 0 { value >> (-by).min(127) } else { value << by };
            spanning(&[shift(a, c), shift(a, d), shift(b, c), shift(b, d)])
        }
        _ => None,
    }
}
