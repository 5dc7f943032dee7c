//! Real numbers. Arithmetic is exact if both operands are, and otherwise that of doubles.

use std::cmp::Ordering;

use dashu_int::Sign;

use super::integer::Integer;
use super::rational::Rational;
use crate::value::view;
use crate::{Runtime, Value};

#[derive(Clone, Copy)]
pub enum Real {
    Exact(Rational),
    Flonum(f64),
}

view!(Real, |value| value.view().map(Real::Flonum).or_else(|| value.view().map(Real::Exact)));

impl From<Integer> for Real {
    #[inline]
    fn from(integer: Integer) -> Real {
        Real::Exact(integer.into())
    }
}

impl Real {
    #[inline]
    pub fn store(self, rt: &mut Runtime) -> Value {
        match self {
            Real::Exact(rational) => rational.store(rt),
            Real::Flonum(flonum) => rt.flonum(flonum),
        }
    }

    #[inline]
    pub fn exact(self) -> Option<Rational> {
        match self {
            Real::Exact(rational) => Some(rational),
            Real::Flonum(_) => None,
        }
    }

    #[inline]
    pub fn is_exact_zero(self) -> bool {
        self.exact().is_some_and(Rational::is_zero)
    }

    /// Whether this is a flonum that passes the test.
    #[inline]
    pub fn is_flonum_and(self, test: impl FnOnce(f64) -> bool) -> bool {
        matches!(self, Real::Flonum(flonum) if test(flonum))
    }

    /// `None` for NaN.
    #[inline]
    pub fn compare_to_zero(self) -> Option<Ordering> {
        match self {
            Real::Exact(rational) => Some(rational.numerator.compare(Integer::ZERO)),
            Real::Flonum(flonum) => flonum.partial_cmp(&0.0),
        }
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        self.compare_to_zero() == Some(Ordering::Less)
    }

    #[inline]
    pub fn to_f64(self, rt: &mut Runtime) -> f64 {
        match self {
            Real::Exact(rational) => rational.to_f64(rt),
            Real::Flonum(flonum) => flonum,
        }
    }

    /// `None` for an infinity or NaN.
    #[inline]
    pub fn to_rational(self, rt: &mut Runtime) -> Option<Rational> {
        match self {
            Real::Exact(rational) => Some(rational),
            Real::Flonum(flonum) => Rational::from_f64(rt, flonum),
        }
    }

    pub fn negate(self, rt: &mut Runtime) -> Real {
        match self {
            Real::Exact(rational) => Real::Exact(rational.negate(rt)),
            Real::Flonum(flonum) => Real::Flonum(-flonum),
        }
    }

    pub fn abs(self, rt: &mut Runtime) -> Real {
        match self {
            Real::Flonum(flonum) => Real::Flonum(flonum.abs()),
            Real::Exact(_) if self.is_negative() => self.negate(rt),
            Real::Exact(_) => self,
        }
    }

    /// Adds `sign` times `other`.
    pub fn add_signed(self, rt: &mut Runtime, sign: Sign, other: Real) -> Real {
        if let (Real::Exact(a), Real::Exact(b)) = (self, other) {
            return Real::Exact(a.add_signed(rt, sign, b));
        }
        let (a, b) = (self.to_f64(rt), other.to_f64(rt));
        Real::Flonum(if sign == Sign::Positive { a + b } else { a - b })
    }

    pub fn multiply(self, rt: &mut Runtime, other: Real) -> Real {
        match (self, other) {
            (Real::Exact(a), Real::Exact(b)) => Real::Exact(a.multiply(rt, b)),
            _ => Real::Flonum(self.to_f64(rt) * other.to_f64(rt)),
        }
    }

    /// The divisor is not an exact zero.
    pub fn divide(self, rt: &mut Runtime, divisor: Real) -> Real {
        if let (Real::Exact(a), Real::Exact(b)) = (self, divisor) {
            let reciprocal = b.reciprocal(rt);
            return Real::Exact(a.multiply(rt, reciprocal));
        }
        Real::Flonum(self.to_f64(rt) / divisor.to_f64(rt))
    }

    /// Rounds neither operand, so that comparisons are transitive. `None` if one is NaN.
    #[inline]
    pub fn compare(self, rt: &mut Runtime, other: Real) -> Option<Ordering> {
        match (self, other) {
            (Real::Flonum(a), Real::Flonum(b)) => a.partial_cmp(&b),
            (Real::Exact(a), Real::Exact(b)) => Some(a.compare(rt, b)),
            (Real::Flonum(a), Real::Exact(b)) => compare_mixed(rt, a, b),
            (Real::Exact(a), Real::Flonum(b)) => compare_mixed(rt, b, a).map(Ordering::reverse),
        }
    }
}

fn compare_mixed(rt: &mut Runtime, flonum: f64, exact: Rational) -> Option<Ordering> {
    // Rounding keeps the order, so only a tie needs a closer look.
    match flonum.partial_cmp(&exact.to_f64(rt))? {
        Ordering::Equal => match Rational::from_f64(rt, flonum) {
            Some(rational) => Some(rational.compare(rt, exact)),
            None => flonum.partial_cmp(&0.0),
        },
        order => Some(order),
    }
}
