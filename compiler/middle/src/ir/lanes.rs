//! Operations on a register that holds several elements side by side, in its *lanes*.

use brolga_abi::Primitive;
use brolga_abi::element::Element;

use super::Repr;

/// The width of such a register, which every supported processor has.
pub const LANES_BYTES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lanewise {
    /// Puts one number in every lane.
    Splat,
    /// `(sequence, index, distance)`: the distance is a constant number of bytes past the index.
    Load(Holder),
    /// `(sequence, index, distance, lanes)`
    Store(Holder),
    /// Integers wrap round. A shift's count is a constant, and zeros come in.
    Arithmetic(Primitive),
    /// A test: whether any lane holds a NaN.
    HasNan,
    /// A test, of `(sequence, index, sequence, index)`: whether a store at the first place would
    /// change a later lane of a load at the second.
    Overtakes,
}

/// Where the elements lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    /// An ordinary vector that stores floats raw.
    Vector,
    /// A bytevector or another numeric vector.
    Numeric,
}

impl Lanewise {
    pub fn is_test(self) -> bool {
        matches!(self, Lanewise::HasNan | Lanewise::Overtakes)
    }

    pub fn operand_repr(self, element: Element, index: usize) -> Repr {
        match (self, index) {
            (Lanewise::Splat, _) if element == Element::F64 => Repr::Float,
            (Lanewise::Arithmetic(Primitive::ArithmeticShift), 1) => Repr::Tagged,
            (Lanewise::Arithmetic(_) | Lanewise::HasNan, _) | (Lanewise::Store(_), 3) => {
                Repr::Lanes(element)
            }
            _ => Repr::Tagged,
        }
    }

    pub fn result_repr(self, element: Element) -> Repr {
        match self {
            Lanewise::Splat | Lanewise::Load(_) | Lanewise::Arithmetic(_) => Repr::Lanes(element),
            Lanewise::Store(_) | Lanewise::HasNan | Lanewise::Overtakes => Repr::Tagged,
        }
    }
}
