//! Sets of the disjoint kinds that values fall into.

use std::ops::{BitAnd, BitOr, Not};

use brolga_abi::element::Element;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kinds(u64);

impl Kinds {
    pub const NONE: Kinds = Kinds(0);
    pub const FIXNUM: Kinds = Kinds(1);
    pub const BIGNUM: Kinds = Kinds(1 << 1);
    pub const RATIO: Kinds = Kinds(1 << 2);
    pub const FLONUM: Kinds = Kinds(1 << 3);
    pub const COMPLEX: Kinds = Kinds(1 << 4);
    pub const FALSE: Kinds = Kinds(1 << 5);
    pub const TRUE: Kinds = Kinds(1 << 6);
    pub const NULL: Kinds = Kinds(1 << 7);
    pub const EOF: Kinds = Kinds(1 << 8);
    pub const UNSPECIFIED: Kinds = Kinds(1 << 9);
    pub const UNASSIGNED: Kinds = Kinds(1 << 10);
    pub const CHAR: Kinds = Kinds(1 << 11);
    /// A symbol that is an immediate, as all those in the program's text are.
    pub const STATIC_SYMBOL: Kinds = Kinds(1 << 12);
    /// A record type that the compiler made.
    pub const STATIC_TYPE: Kinds = Kinds(1 << 13);
    /// A record type made at run time. Alone, it is one that inherits no field of a static type.
    pub const DYNAMIC_TYPE: Kinds = Kinds(1 << 14);
    pub const PAIR: Kinds = Kinds(1 << 15);
    pub const VECTOR: Kinds = Kinds(1 << 16);
    pub const STRING: Kinds = Kinds(1 << 17);
    pub const BYTEVECTOR: Kinds = Kinds(1 << 18);
    pub const PROCEDURE: Kinds = Kinds(1 << 19);
    pub const RECORD: Kinds = Kinds(1 << 20);
    pub const PORT: Kinds = Kinds(1 << 21);
    pub const VALUES: Kinds = Kinds(1 << 22);
    /// Boxes, environments, raw continuations, and what a broken weak pair holds.
    pub const INTERNAL: Kinds = Kinds(1 << 23);
    /// A symbol that is an object, made at run time.
    pub const DYNAMIC_SYMBOL: Kinds = Kinds(1 << 24);
    /// One kind for each type of element but bytes.
    pub const NUMERIC_VECTOR: Kinds = Kinds(((1 << (Element::ALL.len() - 1)) - 1) << 25);
    pub const ALL: Kinds = Kinds((1 << 25) - 1).or(Kinds::NUMERIC_VECTOR);

    pub const SYMBOL: Kinds = Kinds::STATIC_SYMBOL.or(Kinds::DYNAMIC_SYMBOL);
    pub const INTEGER: Kinds = Kinds::FIXNUM.or(Kinds::BIGNUM);
    pub const RATIONAL: Kinds = Kinds::INTEGER.or(Kinds::RATIO);
    pub const REAL: Kinds = Kinds::RATIONAL.or(Kinds::FLONUM);
    pub const NUMBER: Kinds = Kinds::REAL.or(Kinds::COMPLEX);
    pub const BOOLEAN: Kinds = Kinds::FALSE.or(Kinds::TRUE);
    pub const SEQUENCE: Kinds =
        Kinds::VECTOR.or(Kinds::STRING).or(Kinds::BYTEVECTOR).or(Kinds::NUMERIC_VECTOR);
    /// The kinds that are never pointers: fixnums, and those from `FALSE` up to `PAIR`.
    pub const IMMEDIATE: Kinds = Kinds::FIXNUM.or(Kinds(Kinds::PAIR.0 - Kinds::FALSE.0));

    /// For printing, wider sets first.
    pub(crate) const NAMES: [(Kinds, &str); 27] = [
        (Kinds::NUMBER, "number"),
        (Kinds::REAL, "real"),
        (Kinds::INTEGER, "integer"),
        (Kinds::BOOLEAN, "boolean"),
        (Kinds::FIXNUM, "fixnum"),
        (Kinds::BIGNUM, "bignum"),
        (Kinds::RATIO, "ratio"),
        (Kinds::FLONUM, "flonum"),
        (Kinds::COMPLEX, "complex"),
        (Kinds::PAIR, "pair"),
        (Kinds::VECTOR, "vector"),
        (Kinds::STRING, "string"),
        (Kinds::BYTEVECTOR, "bytevector"),
        (Kinds::PROCEDURE, "procedure"),
        (Kinds::RECORD, "record"),
        (Kinds::PORT, "port"),
        (Kinds::VALUES, "values"),
        (Kinds::INTERNAL, "internal"),
        (Kinds::CHAR, "char"),
        (Kinds::SYMBOL, "symbol"),
        (Kinds::STATIC_TYPE.or(Kinds::DYNAMIC_TYPE), "record-type"),
        (Kinds::FALSE, "#f"),
        (Kinds::TRUE, "#t"),
        (Kinds::NULL, "null"),
        (Kinds::EOF, "eof"),
        (Kinds::UNSPECIFIED, "unspecified"),
        (Kinds::UNASSIGNED, "unassigned"),
    ];

    pub const fn vector_of(element: Element) -> Kinds {
        match element {
            Element::U8 => Kinds::BYTEVECTOR,
            _ => Kinds(1 << (Kinds::NUMERIC_VECTOR.0.trailing_zeros() + element as u32 - 1)),
        }
    }

    pub const fn or(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }

    pub fn is_within(self, other: Kinds) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn overlaps(self, other: Kinds) -> bool {
        self.0 & other.0 != 0
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    /// These kinds if the condition holds, and otherwise none.
    pub fn when(self, condition: bool) -> Kinds {
        if condition { self } else { Kinds::NONE }
    }
}

impl BitOr for Kinds {
    type Output = Kinds;

    fn bitor(self, other: Kinds) -> Kinds {
        self.or(other)
    }
}

impl BitAnd for Kinds {
    type Output = Kinds;

    fn bitand(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }
}

impl Not for Kinds {
    type Output = Kinds;

    fn not(self) -> Kinds {
        Kinds(Kinds::ALL.0 & !self.0)
    }
}
