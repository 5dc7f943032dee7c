//! Arithmetic and elementary functions on complex doubles. The inverse functions follow Kahan,
//! *Branch Cuts for Complex Elementary Functions*: on a cut, the sign of a zero picks the side.

use std::f64::consts::LN_2;
use std::ops::{Add, Div, Mul, Sub};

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
    fn mul(self, Point { re, im }: Point) -> Point {
        Point { re: self.re * re - self.im * im, im: self.re * im + self.im * re }
    }
}

impl Div for Point {
    type Output = Point;

    /// Smith's method, which squares nothing and so seldom overflows.
    fn div(self, divisor: Point) -> Point {
        if divisor.re.abs() < divisor.im.abs() {
            return self.over_i() / divisor.over_i();
        }
        let slope = if divisor.im == 0.0 { 0.0 } else { divisor.im / divisor.re };
        let scale = if slope == 0.0 { divisor.re } else { divisor.re + divisor.im * slope };
        Point { re: (self.re + self.im * slope) / scale, im: (self.im - self.re * slope) / scale }
    }
}

impl Point {
    pub fn polar(magnitude: f64, angle: f64) -> Point {
        let im = if angle == 0.0 { magnitude.signum() * angle } else { magnitude * angle.sin() };
        Point { re: magnitude * angle.cos(), im }
    }

    pub fn magnitude(self) -> f64 {
        self.re.hypot(self.im)
    }

    pub fn angle(self) -> f64 {
        self.im.atan2(self.re)
    }

    fn over_i(self) -> Point {
        Point { re: self.im, im: -self.re }
    }

    pub fn scale(self, factor: f64) -> Point {
        Point { re: self.re * factor, im: self.im * factor }
    }

    pub fn exp(self) -> Point {
        Point::polar(self.re.exp(), self.im)
    }

    pub fn log(self) -> Point {
        let re = match self.magnitude() {
            f64::INFINITY => self.scale(0.5).magnitude().ln() + LN_2,
            magnitude => magnitude.ln(),
        };
        Point { re, im: self.angle() }
    }

    pub fn sqrt(self) -> Point {
        let Point { re, im } = self;
        if im.is_infinite() || (re == 0.0 && im == 0.0) {
            return Point { re: im.abs(), im };
        }
        // The larger part of the root comes from a sum, where nothing cancels.
        let larger = if re.abs().max(im.abs()) > 1.0 {
            (re.abs() / 8.0 + self.scale(1.0 / 8.0).magnitude()).sqrt() * 2.0
        } else {
            ((re.abs() + self.magnitude()) * 2.0).sqrt() / 2.0
        };
        let smaller = im.abs() / (2.0 * larger);
        let (re, size) = if re >= 0.0 { (larger, smaller) } else { (smaller, larger) };
        Point { re, im: size.copysign(im) }
    }

    pub fn sin(self) -> Point {
        Point { re: self.re.sin() * self.im.cosh(), im: self.re.cos() * self.im.sinh() }
    }

    pub fn cos(self) -> Point {
        Point { re: self.re.cos() * self.im.cosh(), im: -self.re.sin() * self.im.sinh() }
    }

    pub fn tan(self) -> Point {
        let (tan, tanh) = (self.re.tan(), self.im.tanh());
        let scale = 1.0 + (tan * tanh).powi(2);
        Point { re: tan / self.im.cosh().powi(2) / scale, im: tanh * (1.0 + tan * tan) / scale }
    }

    /// The square roots of 1 - z and 1 + z.
    fn roots_around_one(self) -> [Point; 2] {
        let Point { re, im } = self;
        [Point { re: 1.0 - re, im: -im }, Point { re: 1.0 + re, im }].map(Point::sqrt)
    }

    pub fn asin(self) -> Point {
        let [a, b] = self.roots_around_one();
        Point { re: self.re.atan2((a * b).re), im: (a.re * b.im - a.im * b.re).asinh() }
    }

    pub fn acos(self) -> Point {
        let [a, b] = self.roots_around_one();
        Point { re: 2.0 * a.re.atan2(b.re), im: (b.re * a.im - b.im * a.re).asinh() }
    }

    pub fn atan(self) -> Point {
        let (re, height) = (self.re, self.im.abs());
        let angle = re.atan2(((1.0 - height) * (1.0 + height) - re * re) / 2.0);
        let distance = re.hypot(1.0 - height);
        let growth = if distance.is_infinite() { 0.0 } else { height / distance / distance };
        Point { re: angle / 2.0, im: ((4.0 * growth).ln_1p() / 4.0).copysign(self.im) }
    }
}
