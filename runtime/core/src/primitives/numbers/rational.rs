//! Exact rationals, integers among them, and their conversion to and from doubles.

use std::cmp::Ordering;

use brolga_abi::layout::Kind;
use dashu_base::FloatEncoding;
use dashu_int::Sign;

use super::integer::Integer;
use super::limbs::{self, LIMB_BITS};
use crate::value::{Compound, view};
use crate::{Runtime, Value};

/// In lowest terms, with a positive denominator.
#[derive(Clone, Copy)]
pub struct Rational {
    pub numerator: Integer,
    pub denominator: Integer,
}

view!(Rational, |value| value.view::<Integer>().map(Rational::from).or_else(|| {
    let parts = Compound::of_kind(value, Kind::Ratio)?.members();
    Some(Rational { numerator: parts.get(0).view()?, denominator: parts.get(1).view()? })
}));

impl From<Integer> for Rational {
    #[inline]
    fn from(numerator: Integer) -> Rational {
        Rational { numerator, denominator: Integer::ONE }
    }
}

impl Rational {
    #[inline]
    pub fn store(self, rt: &mut Runtime) -> Value {
        match self.integer() {
            Some(integer) => integer.into(),
            None => rt.compound(Kind::Ratio, &self.parts().map(Value::from)).into(),
        }
    }

    pub fn parts(self) -> [Integer; 2] {
        [self.numerator, self.denominator]
    }

    #[inline]
    pub fn integer(self) -> Option<Integer> {
        self.denominator.is_one().then_some(self.numerator)
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.numerator.is_zero()
    }

    /// The size of the longer part.
    pub fn bit_length(self) -> usize {
        self.numerator.bit_length().max(self.denominator.bit_length())
    }

    pub fn negate(self, rt: &mut Runtime) -> Rational {
        Rational { numerator: self.numerator.negate(rt), ..self }
    }

    /// This is not zero.
    pub fn reciprocal(self, rt: &mut Runtime) -> Rational {
        let numerator = self.denominator;
        Rational {
            numerator: if self.numerator.is_negative() { numerator.negate(rt) } else { numerator },
            denominator: self.numerator.abs(rt),
        }
    }

    /// Adds `sign` times `other`. Only what the denominators share can cancel afterwards, which
    /// keeps the operands of `gcd` small.
    pub fn add_signed(self, rt: &mut Runtime, sign: Sign, other: Rational) -> Rational {
        let shared = self.denominator.gcd(rt, other.denominator);
        let [own_rest, other_rest] = [self, other].map(|x| x.denominator.quotient(rt, shared));
        let left = self.numerator.multiply(rt, other_rest);
        let right = other.numerator.multiply(rt, own_rest);
        let sum = left.add_signed(rt, sign, right);
        let [numerator, shared] = cancel(rt, sum, shared);
        Rational { numerator, denominator: own_rest.multiply(rt, shared).multiply(rt, other_rest) }
    }

    pub fn multiply(self, rt: &mut Runtime, other: Rational) -> Rational {
        let [a, d] = cancel(rt, self.numerator, other.denominator);
        let [c, b] = cancel(rt, other.numerator, self.denominator);
        Rational { numerator: a.multiply(rt, c), denominator: b.multiply(rt, d) }
    }

    pub fn compare(self, rt: &mut Runtime, other: Rational) -> Ordering {
        let left = self.numerator.multiply(rt, other.denominator);
        left.compare(other.numerator.multiply(rt, self.denominator))
    }

    pub fn floor(self, rt: &mut Runtime) -> Integer {
        self.numerator.floor_divide(rt, self.denominator).0
    }

    /// Halves go to the even neighbour.
    pub fn round(self, rt: &mut Runtime) -> Integer {
        let (floor, remainder) = self.numerator.floor_divide(rt, self.denominator);
        let against_half = remainder.shift_left(rt, 1).compare(self.denominator);
        let rounds_up = against_half.is_gt() || (against_half.is_eq() && floor.is_odd());
        if rounds_up { floor.add(rt, Integer::ONE) } else { floor }
    }

    /// `None` for an infinity or NaN.
    pub fn from_f64(rt: &mut Runtime, flonum: f64) -> Option<Rational> {
        let whole = flonum as i64;
        if whole as f64 == flonum && whole != i64::MAX {
            return Some(Integer::new(rt, whole.into()).into());
        }
        let (mantissa, exponent) = flonum.decode().ok()?;
        let twos = mantissa.trailing_zeros();
        let odd = Integer::new(rt, (mantissa >> twos).into());
        let exponent = i32::from(exponent) + twos as i32;
        Some(Rational {
            numerator: odd.shift_left(rt, exponent.max(0) as usize),
            denominator: Integer::ONE.shift_left(rt, (-exponent).max(0) as usize),
        })
    }

    /// The nearest double.
    #[inline]
    pub fn to_f64(self, rt: &mut Runtime) -> f64 {
        match self.parts().map(Integer::fixnum) {
            [Some(integer), Some(1)] => integer as f64,
            [Some(a), Some(b)] if a.abs().max(b) <= 1 << f64::MANTISSA_DIGITS => {
                a as f64 / b as f64
            }
            _ => self.numerator.sign() * self.approximate_size(rt).to_f64(),
        }
    }

    /// The absolute value of a number other than zero.
    pub fn approximate_size(self, rt: &mut Runtime) -> Approximation {
        if let Some(integer) = self.integer() {
            return Approximation::of(integer);
        }
        // Scale the division so that its quotient has at least a limb's worth of bits.
        let [above, below] = self.parts().map(|part| part.bit_length() as i64);
        let scale = LIMB_BITS as i64 + below - above;
        let dividend = self.numerator.shift_left(rt, scale.max(0) as usize);
        let divisor = self.denominator.shift_left(rt, (-scale).max(0) as usize);
        let (quotient, remainder) = dividend.divide(rt, divisor);
        let Approximation { bits, exponent } = Approximation::of(quotient);
        Approximation { bits: bits | u64::from(!remainder.is_zero()), exponent: exponent - scale }
    }
}

/// Divides both by their greatest common divisor.
fn cancel(rt: &mut Runtime, a: Integer, b: Integer) -> [Integer; 2] {
    let shared = a.gcd(rt, b);
    [a, b].map(|integer| integer.quotient(rt, shared))
}

/// `bits` times two to the `exponent`, which no range limits. The top bit is set, and so is the
/// lowest if anything was dropped, so that it still rounds correctly.
#[derive(Clone, Copy)]
pub struct Approximation {
    pub bits: u64,
    pub exponent: i64,
}

impl Approximation {
    fn of(integer: Integer) -> Approximation {
        let top_two = match *integer.magnitude() {
            [.., second, first] => limbs::join(first, second),
            [first] => limbs::join(first, 0),
            [] => unreachable!("zero has no leading bit"),
        };
        let bits = (top_two << top_two.leading_zeros() >> LIMB_BITS) as u64;
        let exponent = integer.bit_length() as i64 - LIMB_BITS as i64;
        let dropped_any = (integer.trailing_zeros() as i64) < exponent;
        Approximation { bits: bits | u64::from(dropped_any), exponent }
    }

    /// Any positive double but infinity, times two to the `exponent`.
    pub fn scaled(flonum: f64, exponent: i64) -> Approximation {
        let (mantissa, own_exponent) = flonum.decode().expect("a finite double");
        let shift = mantissa.leading_zeros();
        let exponent = exponent + i64::from(own_exponent) - i64::from(shift);
        Approximation { bits: (mantissa as u64) << shift, exponent }
    }

    pub fn to_f64(self) -> f64 {
        // The exponent of the last bit of the smallest double.
        const LEAST: i64 = f64::MIN_EXP as i64 - f64::MANTISSA_DIGITS as i64;
        if self.exponent + i64::from(u64::BITS) > f64::MAX_EXP.into() {
            return f64::INFINITY;
        }
        let dropped = i64::from(u64::BITS - f64::MANTISSA_DIGITS).max(LEAST - self.exponent);
        if dropped > u64::BITS.into() {
            return 0.0;
        }
        let bits = u128::from(self.bits);
        let just_under_half = (1 << (dropped - 1)) - 1;
        let mantissa = ((bits + just_under_half + (bits >> dropped & 1)) >> dropped) as u64;
        // The mantissa's leading bit, and any carry from rounding, add to the exponent field.
        let field = (self.exponent + dropped - LEAST) as u64;
        f64::from_bits((field << (f64::MANTISSA_DIGITS - 1)) + mantissa)
    }
}
