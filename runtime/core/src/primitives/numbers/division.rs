//! Integer division and common divisors. Inexact integers are worked on exactly, and the result
//! is rounded once.

use super::arithmetic::both;
use super::division_by_zero;
use super::integer::Integer;
use super::rational::Rational;
use super::real::Real;
use crate::value::Pair;
use crate::{Outcome, Runtime, Value};

/// The exact values of two integers, and the exactness that results get.
struct DivisionOperands {
    a: Integer,
    b: Integer,
    exact: bool,
}

impl DivisionOperands {
    #[inline]
    fn new(rt: &mut Runtime, a: Value, b: Value) -> DivisionOperands {
        match both(a, b) {
            Some((a, b)) => DivisionOperands { a, b, exact: true },
            None => DivisionOperands { a: exact_value(rt, a), b: exact_value(rt, b), exact: false },
        }
    }

    #[inline]
    fn of_division(rt: &mut Runtime, dividend: Value, divisor: Value) -> Outcome<DivisionOperands> {
        let operands = DivisionOperands::new(rt, dividend, divisor);
        if operands.b.is_zero() { Err(division_by_zero()) } else { Ok(operands) }
    }

    #[inline]
    fn result(&self, rt: &mut Runtime, integer: Integer) -> Value {
        if self.exact {
            return integer.into();
        }
        let flonum = Rational::from(integer).to_f64(rt);
        rt.flonum(flonum)
    }

    fn results(&self, rt: &mut Runtime, (quotient, remainder): (Integer, Integer)) -> Pair {
        let (quotient, remainder) = (self.result(rt, quotient), self.result(rt, remainder));
        rt.cons(quotient, remainder)
    }
}

fn exact_value(rt: &mut Runtime, integer: Value) -> Integer {
    let rational = integer.view::<Real>().and_then(|real| real.to_rational(rt));
    rational.expect("the entry point checks for integers").numerator
}

pub(super) use {
    modulo as floor_remainder, quotient as truncate_quotient, remainder as truncate_remainder,
};

pub(super) fn quotient(rt: &mut Runtime, dividend: Value, divisor: Value) -> Outcome {
    let operands = DivisionOperands::of_division(rt, dividend, divisor)?;
    let quotient = operands.a.quotient(rt, operands.b);
    Ok(operands.result(rt, quotient))
}

pub(super) fn remainder(rt: &mut Runtime, dividend: Value, divisor: Value) -> Outcome {
    let operands = DivisionOperands::of_division(rt, dividend, divisor)?;
    let remainder = operands.a.remainder(rt, operands.b);
    Ok(operands.result(rt, remainder))
}

pub(super) fn modulo(rt: &mut Runtime, dividend: Value, divisor: Value) -> Outcome {
    let operands = DivisionOperands::of_division(rt, dividend, divisor)?;
    let mut remainder = operands.a.remainder(rt, operands.b);
    if !remainder.is_zero() && remainder.sign() != operands.b.sign() {
        remainder = remainder.add(rt, operands.b);
    }
    Ok(operands.result(rt, remainder))
}

pub(super) fn floor_quotient(rt: &mut Runtime, dividend: Value, divisor: Value) -> Outcome {
    floor_divide(rt, dividend, divisor).map(Pair::car)
}

pub(super) fn floor_divide(rt: &mut Runtime, dividend: Value, divisor: Value) -> Outcome<Pair> {
    let operands = DivisionOperands::of_division(rt, dividend, divisor)?;
    let results = operands.a.floor_divide(rt, operands.b);
    Ok(operands.results(rt, results))
}

pub(super) fn truncate_divide(rt: &mut Runtime, dividend: Value, divisor: Value) -> Outcome<Pair> {
    let operands = DivisionOperands::of_division(rt, dividend, divisor)?;
    let results = operands.a.divide(rt, operands.b);
    Ok(operands.results(rt, results))
}

pub(super) fn gcd(rt: &mut Runtime, a: Value, b: Value) -> Value {
    let operands = DivisionOperands::new(rt, a, b);
    let gcd = operands.a.gcd(rt, operands.b);
    operands.result(rt, gcd)
}

pub(super) fn lcm(rt: &mut Runtime, a: Value, b: Value) -> Value {
    let operands @ DivisionOperands { a, b, .. } = DivisionOperands::new(rt, a, b);
    let gcd = a.gcd(rt, b);
    let lcm = if gcd.is_zero() { gcd } else { a.quotient(rt, gcd).multiply(rt, b).abs(rt) };
    operands.result(rt, lcm)
}
