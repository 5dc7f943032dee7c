//! The top of the tower: any number, as a real part and perhaps an imaginary one.

use brolga_abi::layout::Kind;
use dashu_int::Sign;

use super::integer::Integer;
use super::plane::Point;
use super::rational::Rational;
use super::real::Real;
use crate::value::{Compound, view};
use crate::{Runtime, Value};

#[derive(Clone, Copy)]
pub struct Complex {
    pub real: Real,
    /// `None` for a real number. Arithmetic skips that part, where using a zero would lose the
    /// sign of another zero or turn an infinity into NaN.
    pub imaginary: Option<Real>,
}

view!(Complex, |value| match stored_parts(value) {
    Some([real, imaginary]) => {
        Some(Complex { real: real.view()?, imaginary: Some(imaginary.view()?) })
    }
    None => value.view::<Real>().map(Complex::from),
});

/// The real and imaginary part of a number that is not real.
#[inline]
pub fn stored_parts(value: Value) -> Option<[Value; 2]> {
    let parts = Compound::of_kind(value, Kind::Complex)?.members();
    Some([parts.get(0), parts.get(1)])
}

view!(Point, |value| {
    let [real, imaginary] = stored_parts(value)?;
    Some(Point { re: real.view()?, im: imaginary.view()? })
});

impl Point {
    #[inline]
    pub fn store(self, rt: &mut Runtime) -> Value {
        let parts = [rt.flonum(self.re), rt.flonum(self.im)];
        rt.compound(Kind::Complex, &parts).into()
    }
}

impl From<Real> for Complex {
    #[inline]
    fn from(real: Real) -> Complex {
        Complex { real, imaginary: None }
    }
}

impl From<Point> for Complex {
    fn from(point: Point) -> Complex {
        Complex { real: Real::Flonum(point.re), imaginary: Some(Real::Flonum(point.im)) }
    }
}

impl Complex {
    #[inline]
    pub fn new(real: Real, imaginary: Real) -> Complex {
        Complex { real, imaginary: Some(imaginary).filter(|part| !part.is_exact_zero()) }
    }

    /// If one part is inexact, both become so.
    pub fn store(self, rt: &mut Runtime) -> Value {
        if self.imaginary.is_none() {
            return self.real.store(rt);
        }
        match self.exact_parts() {
            Some(parts) => {
                let parts = parts.map(|part| part.store(rt));
                rt.compound(Kind::Complex, &parts).into()
            }
            None => self.to_point(rt).store(rt),
        }
    }

    #[inline]
    pub fn parts(self) -> [Real; 2] {
        [self.real, self.imaginary.unwrap_or(Integer::ZERO.into())]
    }

    #[inline]
    pub fn exact_parts(self) -> Option<[Rational; 2]> {
        let [real, imaginary] = self.parts();
        Some([real.exact()?, imaginary.exact()?])
    }

    #[inline]
    pub fn as_real(self) -> Option<Real> {
        self.imaginary.is_none().then_some(self.real)
    }

    pub fn exact_integer(self) -> Option<Integer> {
        self.as_real()?.exact()?.integer()
    }

    pub fn is_exact_zero(self) -> bool {
        self.as_real().is_some_and(Real::is_exact_zero)
    }

    /// The size of the longest integer in an exact number.
    pub fn bit_length(self) -> usize {
        self.exact_parts().map_or(0, |[a, b]| a.bit_length().max(b.bit_length()))
    }

    pub fn to_point(self, rt: &mut Runtime) -> Point {
        // Many functions of points copy signs.
        let [re, im] = self.parts().map(|part| brolga_abi::nan::settle(part.to_f64(rt)));
        Point { re, im }
    }

    /// A point at the same angle, even if exact parts lie beyond the range of doubles.
    pub fn direction(self, rt: &mut Runtime) -> Point {
        let point = self.to_point(rt);
        if point.magnitude().is_normal() || self.exact_parts().is_none() || self.is_exact_zero() {
            return point;
        }
        let [a, b] = self.parts().map(|part| part.abs(rt));
        let size = a.add_signed(rt, Sign::Positive, b);
        self.map(|part| part.divide(rt, size)).to_point(rt)
    }

    #[inline]
    pub fn map(self, mut change: impl FnMut(Real) -> Real) -> Complex {
        let real = change(self.real);
        self.imaginary.map_or(real.into(), |imaginary| Complex::new(real, change(imaginary)))
    }

    /// Adds `sign` times `other`.
    pub fn add_signed(self, rt: &mut Runtime, sign: Sign, other: Complex) -> Complex {
        let real = self.real.add_signed(rt, sign, other.real);
        match (self.imaginary, other.imaginary) {
            (imaginary, None) => Complex { real, imaginary },
            (None, Some(b)) if sign == Sign::Positive => Complex::new(real, b),
            (None, Some(b)) => Complex::new(real, b.negate(rt)),
            (Some(a), Some(b)) => Complex::new(real, a.add_signed(rt, sign, b)),
        }
    }

    pub fn multiply(self, rt: &mut Runtime, other: Complex) -> Complex {
        if let Some(factor) = other.as_real() {
            return self.map(|part| part.multiply(rt, factor));
        }
        if let Some(factor) = self.as_real() {
            return other.map(|part| factor.multiply(rt, part));
        }
        if self.exact_parts().is_none() || other.exact_parts().is_none() {
            return (self.to_point(rt) * other.to_point(rt)).into();
        }
        let ([a, b], [c, d]) = (self.parts(), other.parts());
        let [ac, bd, ad, bc] = [(a, c), (b, d), (a, d), (b, c)].map(|(x, y)| x.multiply(rt, y));
        Complex::new(ac.add_signed(rt, Sign::Negative, bd), ad.add_signed(rt, Sign::Positive, bc))
    }

    /// The divisor is not an exact zero.
    pub fn divide(self, rt: &mut Runtime, divisor: Complex) -> Complex {
        let Some(imaginary) = divisor.imaginary else {
            return self.map(|part| part.divide(rt, divisor.real));
        };
        if self.exact_parts().is_none() || divisor.exact_parts().is_none() {
            return (self.to_point(rt) / divisor.to_point(rt)).into();
        }
        let conjugate = Complex::new(divisor.real, imaginary.negate(rt));
        let norm = divisor.norm(rt);
        self.multiply(rt, conjugate).map(|part| part.divide(rt, norm))
    }

    /// The square of the magnitude.
    pub fn norm(self, rt: &mut Runtime) -> Real {
        let [a, b] = self.parts().map(|part| part.multiply(rt, part));
        a.add_signed(rt, Sign::Positive, b)
    }
}
