//! The functions whose last bits, in the GNU C library, differ between x86-64 and AArch64.
//!
//! Its build for AArch64 fuses multiplications with additions in these, and its build for x86-64
//! does not. Rust never fuses unasked, so these give the same bits everywhere. Generated code calls
//! them by their names, as it does the C library's.

use super::log_gamma;

macro_rules! export {
    ($($name:ident $function:path;)*) => {$(
        #[unsafe(no_mangle)]
        pub extern "C" fn $name(x: f64) -> f64 {
            $function(x)
        }
    )*};
}

export! {
    brolga_exp2 libm::exp2;
    brolga_cbrt libm::cbrt;
    brolga_acosh libm::acosh;
    brolga_erf libm::erf;
    brolga_erfc libm::erfc;
    brolga_tgamma libm::tgamma;
}

/// Beside its negative zeros `libm`'s loses most of its digits.
#[unsafe(no_mangle)]
pub extern "C" fn brolga_lgamma(x: f64) -> f64 {
    let rough = libm::lgamma(x);
    if x < 0.0 && rough.abs() < 1.0 { log_gamma::of_small_negative(x) } else { rough }
}

const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// Nearly always the nearest double, which `libm`'s is not. It follows Borges, *An Improved
/// Algorithm for hypot(a,b)*.
#[unsafe(no_mangle)]
pub extern "C" fn brolga_hypot(x: f64, y: f64) -> f64 {
    if x.is_infinite() || y.is_infinite() {
        return f64::INFINITY;
    }
    let (x, y) = (x.abs(), y.abs());
    let (long, short) = if x < y { (y, x) } else { (x, y) };
    let is_negligible = short * power_of_two(54) <= long;
    if is_negligible {
        return long;
    }
    // Neither the squares nor their rounding errors may leave the range of doubles.
    let (up, down) = (power_of_two(600), power_of_two(-600));
    if long > power_of_two(500) {
        hypotenuse(long * down, short * down) * up
    } else if short < power_of_two(-450) {
        hypotenuse(long * up, short * up) * down
    } else {
        hypotenuse(long, short)
    }
}

/// Corrects the plain formula by one step of Newton's method. The excess of the root's square is
/// worked out from its distance to the nearer side, a subtraction which is exact.
#[inline]
fn hypotenuse(long: f64, short: f64) -> f64 {
    let root = (long * long + short * short).sqrt();
    let excess = if root <= 2.0 * short {
        let gap = root - short;
        long * (2.0 * gap - long) + (gap - 2.0 * (long - short)) * gap
    } else {
        let gap = root - long;
        2.0 * gap * (long - 2.0 * short) + ((4.0 * gap - short) * short + gap * gap)
    };
    root - excess / (2.0 * root)
}
