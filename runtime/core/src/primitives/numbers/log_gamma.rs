//! The logarithm of |Γ(x)| where that is a small difference of large terms, which are therefore
//! worked out to twice a double's precision.

use std::f64::consts::TAU;
use std::ops::{Add, Div, Mul, Sub};

/// From here on, the terms that [`BERNOULLI_NUMBERS`] leaves out of Stirling's series are
/// negligible.
const STIRLING_START: f64 = 32.0;

/// B₂, B₄ and so on, as fractions.
const BERNOULLI_NUMBERS: [(f64, f64); 11] = [
    (1.0, 6.0),
    (-1.0, 30.0),
    (1.0, 42.0),
    (-1.0, 30.0),
    (5.0, 66.0),
    (-691.0, 2730.0),
    (7.0, 6.0),
    (-3617.0, 510.0),
    (43867.0, 798.0),
    (-174611.0, 330.0),
    (854513.0, 138.0),
];

const TWO_PI: Precise = Precise { high: TAU, low: 2.4492935982947064e-16 };

/// For an `x` between -100 and 0 that is no integer. It uses Γ(x) = Γ(x + 1) / x to move right.
pub fn of_small_negative(x: f64) -> f64 {
    let (mut moved, mut product) = (Precise::from(x), Precise::from(1.0));
    while moved.high < STIRLING_START {
        product = product * moved;
        moved = moved + 1.0;
    }
    let magnitude = product * product.high.signum();
    (stirling(moved) - magnitude.ln()).high
}

fn stirling(x: Precise) -> Precise {
    let mut sum = (x - 0.5) * x.ln() - x + TWO_PI.ln() * 0.5;
    let (mut power, mut index) = (x, 2.0);
    for (numerator, denominator) in BERNOULLI_NUMBERS {
        sum = sum + Precise::from(numerator) / (power * (denominator * index * (index - 1.0)));
        power = power * x * x;
        index += 2.0;
    }
    sum
}

/// The sum of a double and of the error of having rounded to it.
#[derive(Clone, Copy)]
struct Precise {
    high: f64,
    low: f64,
}

impl Precise {
    fn sum(left: f64, right: f64) -> Precise {
        let high = left + right;
        let right_share = high - left;
        Precise { high, low: (left - (high - right_share)) + (right - right_share) }
    }

    fn ln(self) -> Precise {
        let exponent = libm::ilogb(self.high);
        let fraction = self * libm::scalbn(1.0, -exponent);
        fraction.ln_up_to_two() + Precise::from(2.0).ln_up_to_two() * f64::from(exponent)
    }

    /// By ln x = 2 atanh ((x - 1) / (x + 1)), whose series gains a digit with each term.
    fn ln_up_to_two(self) -> Precise {
        let ratio = (self - 1.0) / (self + 1.0);
        let mut series = Precise::from(0.0);
        for odd in (1..=69).rev().step_by(2) {
            series = series * ratio * ratio + Precise::from(1.0) / f64::from(odd);
        }
        series * ratio * 2.0
    }
}

impl From<f64> for Precise {
    fn from(high: f64) -> Precise {
        Precise { high, low: 0.0 }
    }
}

impl<T: Into<Precise>> Add<T> for Precise {
    type Output = Precise;

    fn add(self, other: T) -> Precise {
        let other = other.into();
        let highs = Precise::sum(self.high, other.high);
        Precise::sum(highs.high, highs.low + (self.low + other.low))
    }
}

impl<T: Into<Precise>> Sub<T> for Precise {
    type Output = Precise;

    fn sub(self, other: T) -> Precise {
        let Precise { high, low } = other.into();
        self.add(Precise { high: -high, low: -low })
    }
}

impl<T: Into<Precise>> Mul<T> for Precise {
    type Output = Precise;

    fn mul(self, other: T) -> Precise {
        let other = other.into();
        let high = self.high * other.high;
        let rounding_error = self.high.mul_add(other.high, -high);
        Precise::sum(high, rounding_error + (self.high * other.low + self.low * other.high))
    }
}

impl<T: Into<Precise>> Div<T> for Precise {
    type Output = Precise;

    fn div(self, other: T) -> Precise {
        let other = other.into();
        let estimate = self.high / other.high;
        let remainder = self - other * estimate;
        Precise::sum(estimate, remainder.high / other.high)
    }
}

#[cfg(test)]
mod tests {
    /// The expected values are mpmath's, at 200 bits.
    #[test]
    fn the_digits_survive_beside_the_zeros() {
        let cases = [
            (-2.4570247382208006, 5.619192358950097e-17),
            (-2.45702473, 1.2459473944774903e-08),
            (-2.7476826467274127, 1.733509244024501e-16),
            (-1.5, 0.860047015376481),
            (-3.14358, 6.913057465836154e-06),
            (-3.9553, 0.00011845487570967407),
            (-10.0000003, -0.08492991615465655),
        ];
        for (x, expected) in cases {
            let actual = super::of_small_negative(x);
            assert!((actual / expected - 1.0).abs() < 1e-12, "at {x}: {actual}, not {expected}");
        }
    }
}
