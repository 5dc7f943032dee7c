//! The elementary functions of complex doubles.
//!
//! They follow Kahan, *Branch Cuts for Complex Elementary Functions*: each part of a result is
//! accurate by itself, and on a cut the sign of a zero picks the side. Infinities and NaN give
//! what Annex G of the C standard lists.

use std::f64::consts::{FRAC_PI_2, LN_2};

use super::plane::{Point, zero_like};

// Rust's own is a formula that calls `hypot`, and so differs between targets.
unsafe extern "C" {
    safe fn asinh(x: f64) -> f64;
}

/// Beyond this size, adding 1 to a number or its square changes nothing.
const FAR: f64 = 1e17;
/// Below this size a point is scaled up, since subnormal results on the way would lose bits.
const TINY: f64 = 1e-290;
/// The square root of the factor by which it is scaled.
const BOOST: f64 = (1u64 << 60) as f64;
/// Up to this argument `exp`, `sinh` and `cosh` do not overflow.
const LARGEST_EXPONENT: f64 = 709.0;

impl Point {
    pub fn sqrt(self) -> Point {
        let Point { re, im } = self;
        if im.is_infinite() || (re == 0.0 && im == 0.0) {
            return Point { re: im.abs(), im };
        }
        // The larger part of the root comes from a sum, where nothing cancels.
        let scaled = |factor: f64| {
            let z = self.scale(factor * factor);
            ((z.re.abs() + z.magnitude()) / 2.0).sqrt() / factor
        };
        let larger = scaled(if self.larger_size() > 1.0 { 0.5 } else { BOOST });
        let smaller = im.abs() / (2.0 * larger);
        let (re, size) = if re >= 0.0 { (larger, smaller) } else { (smaller, larger) };
        Point { re, im: size.copysign(im) }
    }

    pub fn exp(self) -> Point {
        let Point { re, im } = self;
        if im == 0.0 {
            Point { re: re.exp(), im }
        } else if re == f64::NEG_INFINITY && !im.is_finite() {
            Point { re: 0.0, im: 0.0 }
        } else if re == f64::INFINITY && !im.is_finite() {
            Point { re, im: f64::NAN }
        } else if re > LARGEST_EXPONENT {
            Point { re: times_exp(im.cos(), re, 1.0), im: times_exp(im.sin(), re, 1.0) }
        } else {
            Point::polar(re.exp(), im)
        }
    }

    pub fn log(self) -> Point {
        Point { re: self.log_of_magnitude(), im: self.angle() }
    }

    pub fn log_of_magnitude(self) -> f64 {
        let scaled = |factor: f64| self.scale(factor).magnitude().ln() - factor.ln();
        match self.magnitude() {
            f64::INFINITY => scaled(0.5),
            ..TINY => scaled(BOOST * BOOST),
            0.75..1.25 => self.norm_less_one().ln_1p() / 2.0,
            magnitude => magnitude.ln(),
        }
    }

    /// re² + im² - 1, accurately, though near the unit circle nearly everything cancels.
    fn norm_less_one(self) -> f64 {
        let Point { re, im } = self;
        let (re_square, im_square) = (re * re, im * im);
        let (re_error, im_error) = (re.mul_add(re, -re_square), im.mul_add(im, -im_square));
        let mut terms = [-1.0, re_square, im_square, re_error, im_error];
        // A sweep leaves the sum last, and each addition's exact rounding error before it.
        for _sweep in 0..2 {
            for index in 1..terms.len() {
                let (a, b) = (terms[index - 1], terms[index]);
                let sum = a + b;
                let share_of_b = sum - a;
                terms[index - 1] = (a - (sum - share_of_b)) + (b - share_of_b);
                terms[index] = sum;
            }
        }
        terms.iter().sum()
    }

    pub fn sin(self) -> Point {
        let Point { re, im } = self;
        if !re.is_finite() && im.is_infinite() {
            return Point { re: f64::NAN, im };
        }
        Point { re: times_cosh(re.sin(), im), im: times_sinh(re.cos(), im) }
    }

    pub fn cos(self) -> Point {
        let Point { re, im } = self;
        if !re.is_finite() && im.is_infinite() {
            return Point { re: f64::INFINITY, im: f64::NAN };
        }
        Point { re: times_cosh(re.cos(), im), im: times_sinh(-re.sin(), im) }
    }

    pub fn tan(self) -> Point {
        /// From here on, the hyperbolic tangent rounds to 1.
        const SATURATED: f64 = 22.0;
        let Point { re, im } = self;
        if re == 0.0 {
            Point { re, im: im.tanh() }
        } else if im == 0.0 {
            Point { re: re.tan(), im }
        } else if im.is_infinite() && !re.is_finite() {
            Point { re: 0.0, im: im.signum() }
        } else if im.abs() > SATURATED && re.is_finite() {
            let decay = (-im.abs()).exp();
            Point { re: 4.0 * re.sin() * re.cos() * decay * decay, im: im.signum() }
        } else {
            let (tan, sinh) = (re.tan(), im.sinh());
            let secant_square = 1.0 + tan * tan;
            let scale = 1.0 + secant_square * sinh * sinh;
            Point { re: tan / scale, im: secant_square * im.cosh() * sinh / scale }
        }
    }

    /// The square roots of 1 - z and 1 + z.
    fn roots_around_one(self) -> [Point; 2] {
        let Point { re, im } = self;
        [Point { re: 1.0 - re, im: -im }, Point { re: 1.0 + re, im }].map(Point::sqrt)
    }

    pub fn asin(self) -> Point {
        if self.larger_size() > FAR {
            return self.far_asin(self.log_of_magnitude());
        }
        if self.re == 0.0 {
            return Point { re: self.re, im: asinh(self.im) };
        }
        let [a, b] = self.roots_around_one();
        let height = asinh(a.re * b.im - a.im * b.re);
        Point { re: self.re.atan2(a.re * b.re - a.im * b.im), im: height }
    }

    pub fn acos(self) -> Point {
        if self.larger_size() > FAR {
            return self.far_acos(self.log_of_magnitude());
        }
        if self.re == 0.0 {
            return Point { re: FRAC_PI_2, im: -asinh(self.im) };
        }
        let [a, b] = self.roots_around_one();
        Point { re: 2.0 * a.re.atan2(b.re), im: asinh(b.re * a.im - b.im * a.re) }
    }

    /// The arcsine of a number far out in this direction.
    pub fn far_asin(self, log_of_magnitude: f64) -> Point {
        Point { re: self.re.atan2(self.im.abs()), im: (log_of_magnitude + LN_2).copysign(self.im) }
    }

    /// The arccosine of a number far out in this direction.
    pub fn far_acos(self, log_of_magnitude: f64) -> Point {
        Point { re: self.im.abs().atan2(self.re), im: (log_of_magnitude + LN_2).copysign(-self.im) }
    }

    pub fn atan(self) -> Point {
        let Point { re, im } = self;
        if im == 0.0 {
            return Point { re: re.atan(), im };
        }
        if self.larger_size() > FAR {
            let half = self.scale(0.5).magnitude();
            let im = if self.is_infinite() { 0f64.copysign(im) } else { im / half / 4.0 / half };
            return Point { re: FRAC_PI_2 * re.signum(), im };
        }
        let height = im.abs();
        let angle = re.atan2(((1.0 - height) * (1.0 + height) - re * re) / 2.0);
        let to_pole = Point { re, im: 1.0 - height }.magnitude();
        let size = if to_pole < 1.0 / FAR {
            (LN_2 - to_pole.ln()) / 2.0
        } else {
            (4.0 * height / to_pole / to_pole).ln_1p() / 4.0
        };
        Point { re: angle / 2.0, im: size.copysign(im) }
    }
}

/// `factor` times e to the `power` times `last`, where the exponential alone may overflow.
fn times_exp(factor: f64, power: f64, last: f64) -> f64 {
    let root = (power / 4.0).exp();
    factor * root * root * root * (root * last)
}

/// A zero factor wins, even over an infinity or NaN.
fn times_cosh(factor: f64, x: f64) -> f64 {
    if factor == 0.0 {
        factor
    } else if x.abs() > LARGEST_EXPONENT {
        times_exp(factor, x.abs(), 0.5)
    } else {
        factor * x.cosh()
    }
}

/// A zero on either side wins, even over an infinity or NaN.
fn times_sinh(factor: f64, x: f64) -> f64 {
    if factor == 0.0 || x == 0.0 {
        zero_like(factor) * zero_like(x)
    } else if x.abs() > LARGEST_EXPONENT {
        times_exp(factor, x.abs(), 0.5f64.copysign(x))
    } else {
        factor * x.sinh()
    }
}
