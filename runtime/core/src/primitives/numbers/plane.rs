//! Arithmetic on complex doubles. A result that a double can hold is not lost to an overflow or
//! underflow on the way, and infinities behave as in Annex G of the C standard.

use std::ops::{Add, Div, Mul, Sub};

use brolga_abi::nan;

use super::portable::brolga_hypot;
use super::wide::Wide;

#[derive(Clone, Copy)]
pub struct Point {
    pub re: f64,
    pub im: f64,
}

impl Add for Point {
    type Output = Point;

    #[inline]
    fn add(self, other: Point) -> Point {
        Point { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Point {
    type Output = Point;

    #[inline]
    fn sub(self, other: Point) -> Point {
        Point { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Point {
    type Output = Point;

    #[inline]
    fn mul(self, other: Point) -> Point {
        let product = self.plain_product(other);
        if product.is_finite() { product } else { extreme_product(self, other) }
    }
}

#[cold]
fn extreme_product(z: Point, w: Point) -> Point {
    if z.is_finite() && w.is_finite() {
        let [a, b, c, d] = [z.re, z.im, w.re, w.im].map(Wide::from);
        return Point { re: (a * c - b * d).into(), im: (a * d + b * c).into() };
    }
    let product = z.plain_product(w);
    if product.re.is_nan() && product.im.is_nan() && (z.is_infinite() || w.is_infinite()) {
        return z.heading().plain_product(w.heading()).scale(f64::INFINITY);
    }
    product
}

impl Div for Point {
    type Output = Point;

    fn div(self, divisor: Point) -> Point {
        if self.is_moderate() && divisor.is_moderate() {
            moderate_quotient(self, divisor)
        } else {
            extreme_quotient(self, divisor)
        }
    }
}

/// Smith's method.
fn moderate_quotient(mut z: Point, mut w: Point) -> Point {
    if w.re.abs() < w.im.abs() {
        (z, w) = (z.over_i(), w.over_i());
    }
    let slope = if w.im == 0.0 { 0.0 } else { w.im / w.re };
    let scale = if slope == 0.0 { w.re } else { w.re + w.im * slope };
    Point { re: (z.re + z.im * slope) / scale, im: (z.im - z.re * slope) / scale }
}

#[cold]
fn extreme_quotient(z: Point, w: Point) -> Point {
    let direction = || z.heading().plain_product(w.heading().conjugate());
    if w.im == 0.0 && w.re.is_finite() {
        Point { re: z.re / w.re, im: z.im / w.re }
    } else if z.is_finite() && w.is_finite() {
        let [a, b, c, d] = [z.re, z.im, w.re, w.im].map(Wide::from);
        let norm = c * c + d * d;
        Point { re: ((a * c + b * d) / norm).into(), im: ((b * c - a * d) / norm).into() }
    } else if z.is_infinite() && w.is_finite() {
        direction().scale(f64::INFINITY)
    } else if z.is_finite() && w.is_infinite() {
        let Point { re, im } = direction();
        Point { re: zero_like(re), im: zero_like(im) }
    } else {
        Point { re: f64::NAN, im: f64::NAN }
    }
}

impl Point {
    pub fn polar(magnitude: f64, angle: f64) -> Point {
        let im = if angle == 0.0 { magnitude.signum() * angle } else { magnitude * angle.sin() };
        Point { re: magnitude * angle.cos(), im }
    }

    pub fn magnitude(self) -> f64 {
        brolga_hypot(self.re, self.im)
    }

    pub fn angle(self) -> f64 {
        self.im.atan2(self.re)
    }

    /// The size of the larger part. A NaN is passed over.
    pub fn larger_size(self) -> f64 {
        self.re.abs().max(self.im.abs())
    }

    #[inline]
    pub fn is_finite(self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    /// One infinite part makes an infinity, even beside a NaN.
    pub fn is_infinite(self) -> bool {
        self.re.is_infinite() || self.im.is_infinite()
    }

    /// Whether a product of three such parts is sure to stay in range.
    #[inline]
    fn is_moderate(self) -> bool {
        let is_moderate = |part: f64| part == 0.0 || (1e-100..1e100).contains(&part.abs());
        is_moderate(self.re) && is_moderate(self.im)
    }

    pub fn scale(self, factor: f64) -> Point {
        Point { re: self.re * factor, im: self.im * factor }
    }

    fn conjugate(self) -> Point {
        Point { re: self.re, im: -self.im }
    }

    fn over_i(self) -> Point {
        Point { re: self.im, im: -self.re }
    }

    #[inline]
    fn plain_product(self, Point { re, im }: Point) -> Point {
        Point { re: self.re * re - self.im * im, im: self.re * im + self.im * re }
    }

    /// A finite point in the same direction. Beside an infinity, any other part counts as zero.
    fn heading(self) -> Point {
        let [re, im] = [self.re, self.im].map(|part| {
            if part.is_infinite() {
                part.signum()
            } else if part.is_nan() || self.is_infinite() {
                zero_like(part)
            } else {
                part
            }
        });
        Point { re, im }
    }
}

/// The zero of the same sign.
pub fn zero_like(x: f64) -> f64 {
    0f64.copysign(nan::settle(x))
}
