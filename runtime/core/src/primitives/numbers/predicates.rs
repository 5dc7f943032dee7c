//! Tests and comparisons of numbers.

use std::cmp::Ordering;

use brolga_abi::Type;

use super::arithmetic::{any_numbers, both};
use super::complex::Complex;
use super::fraction::Fraction;
use super::integer::Integer;
use super::real::Real;
use crate::primitives::has_type;
use crate::{Runtime, Value};

pub(super) fn is_number(_: &mut Runtime, value: Value) -> bool {
    has_type(value, Type::Number)
}

pub(super) fn is_real(_: &mut Runtime, value: Value) -> bool {
    has_type(value, Type::Real)
}

pub(super) fn is_rational(_: &mut Runtime, value: Value) -> bool {
    value.view::<f64>().map_or_else(|| has_type(value, Type::Real), f64::is_finite)
}

pub(super) fn is_integer(_: &mut Runtime, value: Value) -> bool {
    has_type(value, Type::Integer)
}

pub(super) fn is_exact_integer(_: &mut Runtime, value: Value) -> bool {
    has_type(value, Type::ExactInteger)
}

pub(super) fn is_fixnum(_: &mut Runtime, value: Value) -> bool {
    has_type(value, Type::Fixnum)
}

pub(super) fn is_flonum(_: &mut Runtime, value: Value) -> bool {
    has_type(value, Type::Flonum)
}

pub(super) fn is_exact(_: &mut Runtime, z: Complex) -> bool {
    z.real.exact().is_some()
}

pub(super) fn is_inexact(rt: &mut Runtime, z: Complex) -> bool {
    !is_exact(rt, z)
}

pub(super) fn is_finite(rt: &mut Runtime, z: Complex) -> bool {
    !is_infinite(rt, z) && !is_nan(rt, z)
}

pub(super) fn is_infinite(_: &mut Runtime, z: Complex) -> bool {
    z.parts().iter().any(|part| part.is_flonum_and(f64::is_infinite))
}

pub(super) fn is_nan(_: &mut Runtime, z: Complex) -> bool {
    z.parts().iter().any(|part| part.is_flonum_and(f64::is_nan))
}

pub(super) fn is_zero(_: &mut Runtime, z: Complex) -> bool {
    z.parts().iter().all(|part| part.compare_to_zero() == Some(Ordering::Equal))
}

pub(super) fn is_positive(_: &mut Runtime, x: Real) -> bool {
    x.compare_to_zero() == Some(Ordering::Greater)
}

pub(super) fn is_negative(_: &mut Runtime, x: Real) -> bool {
    x.is_negative()
}

pub(super) fn is_even(rt: &mut Runtime, n: Real) -> bool {
    !is_odd(rt, n)
}

pub(super) fn is_odd(_: &mut Runtime, n: Real) -> bool {
    match n {
        Real::Exact(rational) => rational.numerator.is_odd(),
        Real::Flonum(flonum) => (flonum / 2.0).fract() != 0.0,
    }
}

/// The order of two reals, or `None` if either is NaN or not real.
#[inline(always)]
fn order(rt: &mut Runtime, a: Value, b: Value) -> Option<Ordering> {
    match both::<Fraction>(a, b) {
        Some((a, b)) => Some(a.compare(b)),
        None => order_of_others(rt, a, b),
    }
}

#[inline(never)]
fn order_of_others(rt: &mut Runtime, a: Value, b: Value) -> Option<Ordering> {
    if let Some((a, b)) = both::<Integer>(a, b) {
        return Some(a.compare(b));
    }
    let (a, b) = both::<Real>(a, b)?;
    a.compare(rt, b)
}

pub(super) fn number_equal(rt: &mut Runtime, a: Value, b: Value) -> bool {
    if let Some(order) = order(rt, a, b) {
        return order.is_eq();
    }
    let (a, b) = any_numbers(a, b);
    a.parts().into_iter().zip(b.parts()).all(|(a, b)| a.compare(rt, b) == Some(Ordering::Equal))
}

pub(super) fn less(rt: &mut Runtime, a: Value, b: Value) -> bool {
    order(rt, a, b).is_some_and(Ordering::is_lt)
}

pub(super) fn greater(rt: &mut Runtime, a: Value, b: Value) -> bool {
    order(rt, a, b).is_some_and(Ordering::is_gt)
}

pub(super) fn less_or_equal(rt: &mut Runtime, a: Value, b: Value) -> bool {
    order(rt, a, b).is_some_and(Ordering::is_le)
}

pub(super) fn greater_or_equal(rt: &mut Runtime, a: Value, b: Value) -> bool {
    order(rt, a, b).is_some_and(Ordering::is_ge)
}

pub(super) fn maximum(rt: &mut Runtime, a: Value, b: Value) -> Value {
    extremum(rt, a, b, Ordering::Greater)
}

pub(super) fn minimum(rt: &mut Runtime, a: Value, b: Value) -> Value {
    extremum(rt, a, b, Ordering::Less)
}

fn extremum(rt: &mut Runtime, a: Value, b: Value, winning: Ordering) -> Value {
    let second_wins = order(rt, b, a) == Some(winning) || b.view().is_some_and(f64::is_nan);
    let winner = if second_wins { b } else { a };
    if a.is::<f64>() || b.is::<f64>() { super::inexact(rt, winner) } else { winner }
}
