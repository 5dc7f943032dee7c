//! Numbers as the reader and the compiler see them, and their written form.
//!
//! The API is internal to Brolga and changes without notice.

#![forbid(unsafe_code)]

mod parse;
pub mod print;

use std::ops::RangeInclusive;

pub use dashu_int::IBig;
pub use dashu_ratio::RBig;
pub use parse::{ParseError, has_number_syntax, parse};

/// The radices that numbers can be read and written in.
pub const RADICES: RangeInclusive<u32> = 2..=36;

/// `Display` writes it in decimal, as `write` does.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Real(Real),
    /// The parts are both exact or both inexact, and the imaginary one is never an exact zero.
    Complex(Box<[Real; 2]>),
}

#[derive(Clone, Debug)]
pub enum Real {
    Integer(IBig),
    /// The denominator is never one.
    Ratio(RBig),
    Flonum(f64),
}

/// As `eqv?`, so the two zeros differ and a NaN equals itself.
impl PartialEq for Real {
    fn eq(&self, other: &Real) -> bool {
        match (self, other) {
            (Real::Integer(a), Real::Integer(b)) => a == b,
            (Real::Ratio(a), Real::Ratio(b)) => a == b,
            (Real::Flonum(a), Real::Flonum(b)) => a.to_bits() == b.to_bits(),
            _ => false,
        }
    }
}

impl Number {
    pub fn rectangular(real: Real, imaginary: Real) -> Number {
        if imaginary.is_exact_zero() {
            Number::Real(real)
        } else if real.is_exact() && imaginary.is_exact() {
            Number::Complex(Box::new([real, imaginary]))
        } else {
            Number::Complex(Box::new([real, imaginary].map(|part| Real::Flonum(part.to_f64()))))
        }
    }
}

impl Real {
    pub fn is_exact(&self) -> bool {
        !matches!(self, Real::Flonum(_))
    }

    fn is_exact_zero(&self) -> bool {
        matches!(self, Real::Integer(integer) if integer.is_zero())
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        match self {
            Real::Integer(integer) => integer.to_f64().value(),
            Real::Ratio(ratio) => ratio.to_f64().value(),
            Real::Flonum(flonum) => *flonum,
        }
    }
}

impl From<RBig> for Real {
    fn from(ratio: RBig) -> Real {
        if ratio.is_int() { Real::Integer(ratio.into_parts().0) } else { Real::Ratio(ratio) }
    }
}

impl From<i64> for Number {
    fn from(integer: i64) -> Number {
        Number::Real(Real::Integer(integer.into()))
    }
}

impl From<f64> for Number {
    fn from(flonum: f64) -> Number {
        Number::Real(Real::Flonum(flonum))
    }
}
