//! Text to numbers. The whole text is scanned before any of it is evaluated, so only what is
//! certainly a number can be too large or have a zero denominator.

use std::fmt;

use dashu_int::{IBig, Sign, UBig};

use crate::{Number, RADICES, RBig, Real};

/// The largest power of ten that the exponent of an exact literal may ask for.
const MAX_EXACT_EXPONENT: u64 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseError {
    /// The text does not have the syntax of a number. It may be an identifier.
    NotANumber,
    /// As in `#e1e999999999`.
    TooLarge,
    /// As in `1/0`.
    ZeroDenominator,
    /// As in `#e+inf.0`.
    NoExactValue,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            ParseError::NotANumber => "not a number",
            ParseError::TooLarge => "the exponent is too large for an exact number",
            ParseError::ZeroDenominator => "the denominator is zero",
            ParseError::NoExactValue => "an infinity or NaN has no exact value",
        })
    }
}

/// Reads a whole text as a number. A prefix such as `#x` overrides `radix`.
#[inline]
pub fn parse(text: &str, radix: u32) -> Result<Number, ParseError> {
    debug_assert!(RADICES.contains(&radix));
    match text.as_bytes().first() {
        Some(&first) if b"+-.#".contains(&first) || char::from(first).is_digit(radix) => {
            if radix == 10
                && let Some(number) = parse_short_decimal(text)
            {
                return Ok(number);
            }
            parse_any(text, radix)
        }
        _ => Err(ParseError::NotANumber),
    }
}

/// Whether [`parse`] would take a decimal text for a number. It evaluates nothing, so the printer
/// can ask about a symbol's name without linking the bignum code.
pub fn has_number_syntax(text: &str) -> bool {
    NumeralNotation::scan(text, 10).is_some_and(|(notation, text)| {
        notation.scan_real(text).is_some()
            || notation.scan_polar(text).is_some()
            || notation.scan_rectangular(text).is_some()
    })
}

/// The usual numbers, such as `-42` and `3.25`, in one pass.
#[inline]
fn parse_short_decimal(text: &str) -> Option<Number> {
    // So few digits, and the power of ten that scales them, are exact as doubles. One division
    // therefore rounds correctly.
    const MAX_LENGTH: usize = 16;
    let (sign, unsigned) = split_sign(text);
    if unsigned.len() > MAX_LENGTH || matches!(unsigned, "" | ".") {
        return None;
    }
    let mut digits = 0i64;
    let mut scale = None;
    for byte in unsigned.bytes() {
        match byte {
            b'0'..=b'9' => {
                digits = digits * 10 + i64::from(byte - b'0');
                scale = scale.map(|scale| scale * 10.0);
            }
            b'.' if scale.is_none() => scale = Some(1.0),
            _ => return None,
        }
    }
    Some(match scale {
        Some(scale) => Number::from(sign * (digits as f64 / scale)),
        None => Number::from(sign * digits),
    })
}

fn parse_any(text: &str, radix: u32) -> Result<Number, ParseError> {
    let (notation, text) = NumeralNotation::scan(text, radix).ok_or(ParseError::NotANumber)?;
    if let Some(real) = notation.scan_real(text) {
        Ok(Number::Real(notation.evaluate(real)?))
    } else if let Some((magnitude, angle)) = notation.scan_polar(text) {
        notation.polar(notation.evaluate(magnitude)?, notation.evaluate(angle)?)
    } else if let Some((real, imaginary)) = notation.scan_rectangular(text) {
        Ok(Number::rectangular(notation.evaluate(real)?, notation.evaluate(imaginary)?))
    } else {
        Err(ParseError::NotANumber)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exactness {
    Exact,
    Inexact,
}

/// What a number's prefixes say.
#[derive(Clone, Copy)]
struct NumeralNotation {
    radix: u32,
    exactness: Option<Exactness>,
}

/// A well-formed real number, not yet evaluated.
#[derive(Clone, Copy)]
struct Numeral<'a> {
    sign: Sign,
    magnitude: WrittenMagnitude<'a>,
}

#[derive(Clone, Copy)]
enum WrittenMagnitude<'a> {
    Integer(&'a str),
    Ratio { numerator: &'a str, denominator: &'a str },
    Positional { whole: &'a str, fraction: &'a str, exponent: i64 },
    NotFinite(f64),
}

impl NumeralNotation {
    /// Takes the prefixes off the text.
    fn scan(mut text: &str, default_radix: u32) -> Option<(NumeralNotation, &str)> {
        let (mut radix, mut exactness) = (None, None);
        while let [b'#', letter, ..] = text.as_bytes() {
            let repeated = match letter.to_ascii_lowercase() {
                b'b' => radix.replace(2).is_some(),
                b'o' => radix.replace(8).is_some(),
                b'd' => radix.replace(10).is_some(),
                b'x' => radix.replace(16).is_some(),
                b'e' => exactness.replace(Exactness::Exact).is_some(),
                b'i' => exactness.replace(Exactness::Inexact).is_some(),
                _ => return None,
            };
            if repeated {
                return None;
            }
            text = &text[2..];
        }
        Some((NumeralNotation { radix: radix.unwrap_or(default_radix), exactness }, text))
    }

    fn scan_polar(self, text: &str) -> Option<(Numeral<'_>, Numeral<'_>)> {
        let (magnitude, angle) = text.split_once('@')?;
        Some((self.scan_real(magnitude)?, self.scan_real(angle)?))
    }

    fn scan_rectangular(self, text: &str) -> Option<(Numeral<'_>, Numeral<'_>)> {
        let text = text.strip_suffix(['i', 'I'])?;
        let mut signs = text.rmatch_indices(['+', '-']).map(|(index, _)| index);
        let start = signs.find(|&index| !text[..index].ends_with(|c| self.marks_exponent(c)))?;
        let (real, imaginary) = text.split_at(start);
        let imaginary = match split_sign(imaginary) {
            (sign, "") => Numeral { sign, magnitude: WrittenMagnitude::Integer("1") },
            _ => self.scan_real(imaginary)?,
        };
        Some((self.scan_real(if real.is_empty() { "0" } else { real })?, imaginary))
    }

    fn scan_real(self, text: &str) -> Option<Numeral<'_>> {
        let (sign, unsigned) = split_sign(text);
        let signed = unsigned.len() < text.len();
        let magnitude = if signed && unsigned.eq_ignore_ascii_case("inf.0") {
            WrittenMagnitude::NotFinite(sign * f64::INFINITY)
        } else if signed && unsigned.eq_ignore_ascii_case("nan.0") {
            WrittenMagnitude::NotFinite(f64::NAN)
        } else {
            self.scan_magnitude(unsigned)?
        };
        Some(Numeral { sign, magnitude })
    }

    /// R6RS's mantissa width, as in `1.1|24`, makes a decimal inexact. It is otherwise ignored,
    /// which the report allows where the only precision is that of doubles.
    fn scan_magnitude(self, text: &str) -> Option<WrittenMagnitude<'_>> {
        let Some((decimal, width)) = text.split_once('|') else { return self.scan_digits(text) };
        if self.radix != 10 || width.is_empty() || !self.split_digits(width).1.is_empty() {
            return None;
        }
        match self.scan_digits(decimal)? {
            WrittenMagnitude::Integer(whole) => {
                Some(WrittenMagnitude::Positional { whole, fraction: "", exponent: 0 })
            }
            positional @ WrittenMagnitude::Positional { .. } => Some(positional),
            WrittenMagnitude::Ratio { .. } | WrittenMagnitude::NotFinite(_) => None,
        }
    }

    fn scan_digits(self, text: &str) -> Option<WrittenMagnitude<'_>> {
        let (whole, rest) = self.split_digits(text);
        if rest.is_empty() {
            return (!whole.is_empty()).then_some(WrittenMagnitude::Integer(whole));
        }
        if let Some(rest) = rest.strip_prefix('/') {
            let (denominator, rest) = self.split_digits(rest);
            let complete = !whole.is_empty() && !denominator.is_empty() && rest.is_empty();
            return complete.then_some(WrittenMagnitude::Ratio { numerator: whole, denominator });
        }
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), |r| self.split_digits(r));
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let exponent = if rest.is_empty() { 0 } else { self.scan_exponent(rest)? };
        Some(WrittenMagnitude::Positional { whole, fraction, exponent })
    }

    /// Saturates far beyond any exponent that makes a difference.
    fn scan_exponent(self, text: &str) -> Option<i64> {
        let (sign, unsigned) = split_sign(text.strip_prefix(|c| self.marks_exponent(c))?);
        let (digits, rest) = self.split_digits(unsigned);
        let size = i64::from(digits.parse().unwrap_or(u32::MAX));
        (!digits.is_empty() && rest.is_empty()).then_some(sign * size)
    }

    fn marks_exponent(self, c: char) -> bool {
        self.radix == 10 && matches!(c.to_ascii_lowercase(), 'e' | 's' | 'f' | 'd' | 'l')
    }

    fn split_digits(self, text: &str) -> (&str, &str) {
        let count = text.bytes().take_while(|&byte| char::from(byte).is_digit(self.radix)).count();
        text.split_at(count)
    }

    fn evaluate(self, Numeral { sign, magnitude }: Numeral) -> Result<Real, ParseError> {
        let exact = match self.exactness {
            Some(exactness) => exactness == Exactness::Exact,
            None => {
                matches!(magnitude, WrittenMagnitude::Integer(_) | WrittenMagnitude::Ratio { .. })
            }
        };
        let size = match magnitude {
            WrittenMagnitude::NotFinite(_) if exact => return Err(ParseError::NoExactValue),
            WrittenMagnitude::NotFinite(flonum) => return Ok(Real::Flonum(flonum)),
            WrittenMagnitude::Positional { whole, fraction, exponent }
                if !exact && self.radix == 10 =>
            {
                let size: Result<f64, _> = format!("{whole}.{fraction}e{exponent}").parse();
                return size.map(|size| Real::Flonum(sign * size)).or(Err(ParseError::NotANumber));
            }
            WrittenMagnitude::Positional { whole, fraction, exponent } => {
                self.scale(self.natural(&[whole, fraction].concat())?, fraction.len(), exponent)?
            }
            WrittenMagnitude::Integer(digits) => RBig::from(self.natural(digits)?),
            WrittenMagnitude::Ratio { numerator, denominator } => {
                let denominator = self.natural(denominator)?;
                if denominator.is_zero() {
                    return Err(ParseError::ZeroDenominator);
                }
                RBig::from_parts(self.natural(numerator)?.into(), denominator)
            }
        };
        Ok(if exact { Real::from(size * sign) } else { Real::Flonum(sign * size.to_f64().value()) })
    }

    fn natural(self, digits: &str) -> Result<UBig, ParseError> {
        UBig::from_str_radix(digits, self.radix).or(Err(ParseError::NotANumber))
    }

    /// The exact value of digits, of which the last `places` follow the point.
    fn scale(self, digits: UBig, places: usize, exponent: i64) -> Result<RBig, ParseError> {
        if digits.is_zero() {
            return Ok(RBig::ZERO);
        }
        if exponent.unsigned_abs() > MAX_EXACT_EXPONENT {
            return Err(ParseError::TooLarge);
        }
        let exponent = exponent - places as i64;
        let power = UBig::from(self.radix).pow(exponent.unsigned_abs() as usize);
        Ok(if exponent < 0 {
            RBig::from_parts(IBig::from(digits), power)
        } else {
            RBig::from(digits * power)
        })
    }

    fn polar(self, magnitude: Real, angle: Real) -> Result<Number, ParseError> {
        if magnitude.is_exact_zero() || angle.is_exact_zero() {
            return Ok(Number::Real(magnitude));
        }
        let part = |factor: f64| {
            let part = magnitude.to_f64() * factor;
            match self.exactness {
                Some(Exactness::Exact) => {
                    RBig::try_from(part).map(Real::from).or(Err(ParseError::NoExactValue))
                }
                _ => Ok(Real::Flonum(part)),
            }
        };
        let angle = angle.to_f64();
        Ok(Number::rectangular(part(angle.cos())?, part(angle.sin())?))
    }
}

#[inline]
fn split_sign(text: &str) -> (Sign, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (Sign::Negative, rest),
        None => (Sign::Positive, text.strip_prefix('+').unwrap_or(text)),
    }
}
