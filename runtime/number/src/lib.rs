//! Numbers as the reader and the compiler see them, and their written form.
//!
//! The API is internal to Brolga and changes without notice.

pub use dashu_int::IBig;
pub use dashu_ratio::RBig;

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Real(Real),
    /// The imaginary part is never an exact zero.
    Complex(Box<[Real; 2]>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Real {
    Integer(IBig),
    /// The denominator is never one.
    Ratio(RBig),
    Flonum(f64),
}
