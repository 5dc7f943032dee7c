//! Numbers to text that reads back as the same number. Each function appends to a string.

use std::fmt::{self, Write};
use std::ops::RangeInclusive;

use dashu_base::{DivRem, FloatEncoding};
use dashu_int::UBig;

use crate::{IBig, Number, Real};

/// A decimal flonum has no exponent if its first digit stands for one of these powers of ten.
const POSITIONAL_EXPONENTS: RangeInclusive<i32> = -6..=20;

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut text = String::new();
        number(&mut text, self, 10);
        f.pad(&text)
    }
}

pub fn number(out: &mut String, number: &Number, radix: u32) {
    match number {
        Number::Real(value) => real(out, value, radix),
        Number::Complex(parts) => {
            complex(out, radix, [&parts[0], &parts[1]], |out, part| real(out, part, radix));
        }
    }
}

pub fn real(out: &mut String, real: &Real, radix: u32) {
    match real {
        Real::Integer(value) => integer(out, value, radix),
        Real::Ratio(ratio) => {
            integer(out, ratio.numerator(), radix);
            out.push('/');
            integer(out, ratio.denominator().as_ibig(), radix);
        }
        Real::Flonum(value) => flonum(out, *value, radix),
    }
}

/// Joins a real and an imaginary part, each written by `write_part`.
pub fn complex<T>(
    out: &mut String,
    radix: u32,
    parts: [T; 2],
    write_part: impl Fn(&mut String, T),
) {
    let [real, imaginary] = parts.map(|part| {
        let mut text = String::new();
        write_part(&mut text, part);
        text
    });
    // Where `i` is a digit, `+2i` would read back as an integer.
    if real != "0" || 'i'.is_digit(radix) {
        out.push_str(&real);
    }
    if !imaginary.starts_with(['+', '-']) {
        out.push('+');
    }
    out.push_str(match imaginary.as_str() {
        "1" => "",
        "-1" => "-",
        digits => digits,
    });
    out.push('i');
}

pub fn integer(out: &mut String, integer: &IBig, radix: u32) {
    append(out, format_args!("{}", integer.in_radix(radix as u8)));
}

/// Inlined, so that a constant radix needs no division.
#[inline]
pub fn small_integer(out: &mut String, integer: i64, radix: u32) {
    if integer < 0 {
        out.push('-');
    }
    let mut digits = [0; u64::BITS as usize];
    let mut start = digits.len();
    let mut rest = integer.unsigned_abs();
    loop {
        start -= 1;
        digits[start] = digit((rest % u64::from(radix)) as u8);
        rest /= u64::from(radix);
        if rest == 0 {
            break;
        }
    }
    for &digit in &digits[start..] {
        // The mask shows the compiler that this is one byte of UTF-8.
        out.push(char::from(digit & 0x7f));
    }
}

/// Writes the fewest digits that read back as the same double.
pub fn flonum(out: &mut String, flonum: f64, radix: u32) {
    if radix == 10 || flonum == 0.0 || !flonum.is_finite() {
        return decimal_flonum(out, flonum);
    }
    if flonum < 0.0 {
        out.push('-');
    }
    let (digits, exponent) = shortest_digits(flonum.abs(), radix);
    positional(out, &digits, exponent);
}

/// Like [`flonum`], but links no bignum code.
pub fn decimal_flonum(out: &mut String, flonum: f64) {
    if flonum.is_nan() {
        return out.push_str("+nan.0");
    }
    if flonum.is_infinite() {
        return out.push_str(if flonum > 0.0 { "+inf.0" } else { "-inf.0" });
    }
    if flonum.is_sign_negative() {
        out.push('-');
    }
    let start = out.len();
    append(out, format_args!("{:e}", flonum.abs()));
    let (mantissa, exponent) = out[start..].rsplit_once('e').expect("scientific notation");
    let exponent = exponent.parse().expect("a decimal exponent");
    let digits: String = mantissa.chars().filter(|&c| c != '.').collect();
    out.truncate(start);
    if POSITIONAL_EXPONENTS.contains(&exponent) {
        positional(out, &digits, exponent);
    } else {
        // R7RS asks for a decimal point even here.
        positional(out, &digits, 0);
        append(out, format_args!("e{exponent:+}"));
    }
}

/// Writes digits whose first stands for the radix to the power `exponent`.
fn positional(out: &mut String, digits: &str, exponent: i32) {
    let zeros = |count| std::iter::repeat_n('0', count);
    let distance = exponent.unsigned_abs() as usize;
    if exponent < 0 {
        out.push_str("0.");
        out.extend(zeros(distance - 1));
        out.push_str(digits);
    } else {
        let (whole, fraction) = digits.split_at(digits.len().min(distance + 1));
        out.push_str(whole);
        out.extend(zeros(distance + 1 - whole.len()));
        out.push('.');
        out.push_str(if fraction.is_empty() { "0" } else { fraction });
    }
}

/// The digits and exponent of a positive double, by Steele and White's free-format method: stop as
/// soon as the digits so far lie nearer to this double than to either neighbour.
fn shortest_digits(flonum: f64, radix: u32) -> (String, i32) {
    // The double is rest/unit, and `below` and `above` are half the gaps to its neighbours.
    let (mantissa, power) = flonum.decode().expect("a finite double");
    let scale = UBig::ONE << power.max(0) as usize;
    let mut unit = UBig::from(4u8) << (-power).max(0) as usize;
    let mut rest = &scale * (4 * mantissa.unsigned_abs());
    let mut above = &scale * 2u8;
    let gap_halves_below = flonum - flonum.next_down() < flonum.next_up() - flonum;
    let mut below = if gap_halves_below && flonum < f64::MAX { scale } else { above.clone() };

    let mut exponent = -1;
    while &rest + &above > unit {
        unit *= radix;
        exponent += 1;
    }
    let mut digits = String::new();
    loop {
        (below, above) = (below * radix, above * radix);
        let (quotient, remainder) = (rest * radix).div_rem(&unit);
        rest = remainder;
        let (may_round_down, may_round_up) = (rest < below, &rest + &above > unit);
        let rounds_up = may_round_up && (!may_round_down || &rest * 2u8 > unit);
        let value = u8::try_from(quotient).expect("a digit") + u8::from(rounds_up);
        if value == 0 && digits.is_empty() {
            exponent -= 1;
        } else {
            digits.push(digit(value).into());
        }
        if may_round_down || may_round_up {
            return (digits, exponent);
        }
    }
}

#[inline]
fn digit(value: u8) -> u8 {
    if value < 10 { b'0' + value } else { b'a' + (value - 10) }
}

fn append(out: &mut String, text: fmt::Arguments) {
    out.write_fmt(text).expect("writing to a string cannot fail");
}
