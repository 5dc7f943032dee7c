//! The types of number that numeric vectors and bytevectors hold unboxed.

use crate::layout::{Header, Kind};

/// Defines [`Element`] from one table. A row gives the tag in the vector's names, the word in the
/// names of R6RS's accessors, the size in bytes, the class and the kind of vector.
macro_rules! define_elements {
    ($($element:ident $tag:literal $word:literal $bytes:literal $class:ident $kind:ident,)*) => {
        /// Primitives take one as its place in this list, which the library repeats.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Element {
            $($element,)*
        }

        impl Element {
            pub const ALL: &[Element] = &[$(Element::$element),*];

            /// As in `#s32(1 2)`.
            pub const fn tag(self) -> &'static str {
                match self { $(Element::$element => $tag,)* }
            }

            pub const fn bytes(self) -> usize {
                match self { $(Element::$element => $bytes,)* }
            }

            pub const fn class(self) -> Class {
                match self { $(Element::$element => Class::$class,)* }
            }

            /// The header of such a vector counts bytes.
            pub const fn kind(self) -> Kind {
                match self { $(Element::$element => Kind::$kind,)* }
            }

            /// The type of the elements, if this heads a numeric vector.
            #[inline]
            pub const fn of_vector(header: Header) -> Option<Element> {
                $(if header.is(Kind::$kind) {
                    return Some(Element::$element);
                })*
                None
            }

            pub const fn names(self) -> &'static ElementNames {
                match self {
                    $(Element::$element => &ElementNames {
                        vector: concat!($tag, "vector"),
                        noun: concat!("a vector of type ", $tag, "vector"),
                        make: concat!("make-", $tag, "vector"),
                        length: concat!($tag, "vector-length"),
                        in_vector: [concat!($tag, "vector-ref"), concat!($tag, "vector-set!")],
                        aligned: [
                            concat!("bytevector-", $word, "-native-ref"),
                            concat!("bytevector-", $word, "-native-set!"),
                        ],
                        ordered: [
                            concat!("bytevector-", $word, "-ref"),
                            concat!("bytevector-", $word, "-set!"),
                        ],
                    },)*
                }
            }
        }
    };
}

define_elements! {
    U8 "u8" "u8" 1 Unsigned Bytevector,
    S8 "s8" "s8" 1 Signed S8Vector,
    U16 "u16" "u16" 2 Unsigned U16Vector,
    S16 "s16" "s16" 2 Signed S16Vector,
    U32 "u32" "u32" 4 Unsigned U32Vector,
    S32 "s32" "s32" 4 Signed S32Vector,
    U64 "u64" "u64" 8 Unsigned U64Vector,
    S64 "s64" "s64" 8 Signed S64Vector,
    F32 "f32" "ieee-single" 4 Real F32Vector,
    F64 "f64" "ieee-double" 8 Real F64Vector,
    C64 "c64" "c64" 8 Complex C64Vector,
    C128 "c128" "c128" 16 Complex C128Vector,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Unsigned,
    Signed,
    Real,
    /// Two reals, of half the size each.
    Complex,
}

/// What errors and listings call the procedures for an element. Each pair reads and writes.
pub struct ElementNames {
    pub vector: &'static str,
    pub noun: &'static str,
    pub make: &'static str,
    pub length: &'static str,
    in_vector: [&'static str; 2],
    aligned: [&'static str; 2],
    ordered: [&'static str; 2],
}

/// Where an element lies, and so what its index counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    /// In a vector of its own type. The others are in a bytevector, at an index that counts bytes.
    InVector,
    /// In the machine's order, at a multiple of its size.
    Aligned,
    LittleEndian,
    BigEndian,
}

impl Placement {
    /// Primitives take a placement in a bytevector as a number, which the library repeats.
    pub fn in_bytevector(code: usize) -> Option<Placement> {
        [Placement::Aligned, Placement::LittleEndian, Placement::BigEndian].get(code).copied()
    }
}

/// The value of an element.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    Integer(i128),
    Real(f64),
    Complex(f64, f64),
}

/// An element's bytes, least significant first, then zeros.
pub type Encoded = [u8; 16];

impl Element {
    pub fn from_code(code: usize) -> Option<Element> {
        Element::ALL.get(code).copied()
    }

    pub fn from_tag(tag: &str) -> Option<Element> {
        Element::ALL.iter().copied().find(|element| element.tag().eq_ignore_ascii_case(tag))
    }

    /// The least and the greatest value, if they are integers.
    pub const fn range(self) -> Option<(i128, i128)> {
        let bits = 8 * self.bytes();
        match self.class() {
            Class::Unsigned => Some((0, (1 << bits) - 1)),
            Class::Signed => Some((-(1 << (bits - 1)), (1 << (bits - 1)) - 1)),
            Class::Real | Class::Complex => None,
        }
    }

    /// Completes "expected ..." in an error message about an element.
    pub fn describe(self) -> String {
        match (self.range(), self.class()) {
            (Some((low, high)), _) => format!("an exact integer from {low} to {high}"),
            (None, Class::Real) => "a real number".into(),
            (None, _) => "a number".into(),
        }
    }

    pub const fn accessor_name(self, placement: Placement, stores: bool) -> &'static str {
        let names = match placement {
            Placement::InVector => self.names().in_vector,
            Placement::Aligned => self.names().aligned,
            Placement::LittleEndian | Placement::BigEndian => self.names().ordered,
        };
        names[stores as usize]
    }

    pub fn decode(self, encoded: Encoded) -> Scalar {
        let (bits, spare) = (u128::from_le_bytes(encoded), 128 - 8 * self.bytes());
        let single = |bits: u128| f64::from(f32::from_bits(bits as u32));
        let double = |bits: u128| f64::from_bits(bits as u64);
        match (self, self.class()) {
            (Element::F32, _) => Scalar::Real(single(bits)),
            (Element::C64, _) => Scalar::Complex(single(bits), single(bits >> 32)),
            (_, Class::Real) => Scalar::Real(double(bits)),
            (_, Class::Complex) => Scalar::Complex(double(bits), double(bits >> 64)),
            (_, Class::Unsigned) => Scalar::Integer(bits as i128),
            (_, Class::Signed) => Scalar::Integer((bits << spare) as i128 >> spare),
        }
    }

    /// The elements that lie side by side in these bytes.
    pub fn decode_all(self, bytes: &[u8]) -> impl Iterator<Item = Scalar> {
        bytes.chunks_exact(self.bytes()).map(move |chunk| {
            let mut encoded = Encoded::default();
            encoded[..chunk.len()].copy_from_slice(chunk);
            self.decode(encoded)
        })
    }

    /// `None` if the value is of another class, or out of range.
    pub fn encode(self, scalar: Scalar) -> Option<Encoded> {
        let single = |real: f64| u128::from((real as f32).to_bits());
        let double = |real: f64| u128::from(real.to_bits());
        let bits = match (self, scalar) {
            (Element::F32, Scalar::Real(real)) => single(real),
            (Element::F64, Scalar::Real(real)) => double(real),
            (Element::C64, Scalar::Complex(re, im)) => single(re) | single(im) << 32,
            (Element::C128, Scalar::Complex(re, im)) => double(re) | double(im) << 64,
            (_, Scalar::Integer(integer)) => {
                self.range().filter(|(low, high)| (low..=high).contains(&&integer))?;
                integer as u128 & (u128::MAX >> (128 - 8 * self.bytes()))
            }
            _ => return None,
        };
        Some(bits.to_le_bytes())
    }
}
