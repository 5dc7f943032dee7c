//! Flonums. Each function gives exactly what the compiler's inline code does.

use std::ffi::c_int;

use brolga_abi::nan;

use super::predicates;
use crate::primitives::numbers::portable;
use crate::{Fault, Outcome, Runtime, Value};

/// The time that a Bessel function takes grows with its order.
const MAX_BESSEL_ORDER: i64 = 1_000_000;

predicates! { f64:
    fl_equal(x, y) x == y;
    fl_less(x, y) x < y;
    fl_greater(x, y) x > y;
    fl_less_or_equal(x, y) x <= y;
    fl_greater_or_equal(x, y) x >= y;
    fl_is_zero(x) x == 0.0;
    fl_is_positive(x) x > 0.0;
    fl_is_negative(x) x < 0.0;
}

macro_rules! arithmetic {
    ($($name:ident($($argument:ident),*) $result:expr;)*) => {$(
        pub(super) fn $name(rt: &mut Runtime, $($argument: f64),*) -> Value {
            rt.flonum($result)
        }
    )*};
}

arithmetic! {
    fl_add(x, y) x + y;
    fl_subtract(x, y) x - y;
    fl_multiply(x, y) x * y;
    fl_divide(x, y) x / y;
    fl_abs(x) x.abs();
    fl_floor(x) x.floor();
    fl_ceiling(x) x.ceil();
    fl_truncate(x) x.trunc();
    fl_round(x) x.round_ties_even();
    fl_sqrt(x) x.sqrt();
    fl_copy_sign(x, y) x.copysign(nan::settle(y));
    fl_max(x, y) unless_nan(x, y, std::cmp::max_by(x, y, f64::total_cmp));
    fl_min(x, y) unless_nan(x, y, std::cmp::min_by(x, y, f64::total_cmp));
}

fn unless_nan(x: f64, y: f64, chosen: f64) -> f64 {
    if x.is_nan() || y.is_nan() { x + y } else { chosen }
}

macro_rules! from_c {
    ($($name:ident $c_name:ident($($argument:ident),*);)*) => {
        // These take any doubles, and touch no memory of ours.
        unsafe extern "C" {
            $(safe fn $c_name($($argument: f64),*) -> f64;)*
        }

        arithmetic! { $($name($($argument),*) $c_name($($argument),*);)* }
    };
}

from_c! {
    libm_exp exp(x);
    libm_expm1 expm1(x);
    libm_log log(x);
    libm_log1p log1p(x);
    libm_log2 log2(x);
    libm_log10 log10(x);
    libm_logb logb(x);
    libm_sin sin(x);
    libm_cos cos(x);
    libm_tan tan(x);
    libm_asin asin(x);
    libm_acos acos(x);
    libm_atan atan(x);
    libm_sinh sinh(x);
    libm_cosh cosh(x);
    libm_tanh tanh(x);
    libm_asinh asinh(x);
    libm_atanh atanh(x);
    libm_atan2 atan2(y, x);
    libm_pow pow(x, y);
    libm_nextafter nextafter(x, y);
    libm_fmod fmod(x, y);
    libm_remainder remainder(x, y);
    libm_fma fma(x, y, z);
}

arithmetic! {
    libm_brolga_exp2(x) portable::brolga_exp2(x);
    libm_brolga_cbrt(x) portable::brolga_cbrt(x);
    libm_brolga_acosh(x) portable::brolga_acosh(x);
    libm_brolga_erf(x) portable::brolga_erf(x);
    libm_brolga_erfc(x) portable::brolga_erfc(x);
    libm_brolga_tgamma(x) portable::brolga_tgamma(x);
    libm_brolga_lgamma(x) portable::brolga_lgamma(x);
    libm_brolga_hypot(x, y) portable::brolga_hypot(x, y);
}

// This takes any numbers, and touches no memory of ours.
unsafe extern "C" {
    safe fn ldexp(x: f64, exponent: c_int) -> f64;
}

pub(super) fn fl_scale(rt: &mut Runtime, x: f64, exponent: i64) -> Value {
    rt.flonum(ldexp(x, exponent.clamp(c_int::MIN.into(), c_int::MAX.into()) as c_int))
}

pub(super) fn fl_first_bessel(rt: &mut Runtime, order: i64, x: f64) -> Outcome {
    Ok(rt.flonum(libm::jn(bessel_order(order)?, x)))
}

pub(super) fn fl_second_bessel(rt: &mut Runtime, order: i64, x: f64) -> Outcome {
    Ok(rt.flonum(libm::yn(bessel_order(order)?, x)))
}

fn bessel_order(order: i64) -> Outcome<c_int> {
    if order.abs() <= MAX_BESSEL_ORDER {
        return Ok(order as c_int);
    }
    let expected = format!("an order from -{MAX_BESSEL_ORDER} to {MAX_BESSEL_ORDER}");
    Err(Fault::wrong_type(&expected, Value::fixnum(order).into()))
}
