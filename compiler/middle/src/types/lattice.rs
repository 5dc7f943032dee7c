//! A type is a set of values: some kinds, narrowed by what more is known of each.

use std::fmt;

use brolga_abi::element::{Class, Element};
use brolga_abi::layout::RecordType;
use brolga_abi::word::{FIXNUM_MAX, FIXNUM_MIN, Immediate};
use brolga_abi::{Type as Declared, Word};
use brolga_number::{Number, Real};
use brolga_tree::Constant;

use super::Kinds;
use super::naturals::Bignums;
use crate::ir::{Atom, Literals};

/// No sequence in a 48-bit address space is longer.
pub(super) const MAX_LENGTH: i64 = 1 << 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    kinds: Kinds,
    /// If the value is a fixnum, it lies from `low` to `high`.
    low: i64,
    high: i64,
    bignums: Bignums,
    /// If the value is a record, its type is this static one or a subtype. `#f` stands for any.
    record: Word,
    /// If the value is a sequence, it is at least this long.
    min_length: u32,
    /// A flonum that the program visibly makes can flow here. Only a guide for guessing.
    pub float_hint: bool,
    /// The same for an integer that was cut down to a word, but not to a fixnum.
    pub word_hint: bool,
    /// The same for a complex number.
    pub complex_hint: bool,
    /// On an operand: it is an index below its sequence's length, or a record of the type beside
    /// it.
    pub validated: bool,
}

/// The values that are alone in their kind.
const SINGLETONS: [(Word, Kinds); 6] = [
    (Word::FALSE, Kinds::FALSE),
    (Word::TRUE, Kinds::TRUE),
    (Word::NULL, Kinds::NULL),
    (Word::EOF, Kinds::EOF),
    (Word::UNSPECIFIED, Kinds::UNSPECIFIED),
    (Word::UNASSIGNED, Kinds::UNASSIGNED),
];

impl Type {
    pub const ANY: Type = Type::of(Kinds::ALL);
    pub const EMPTY: Type = Type::of(Kinds::NONE);
    pub const FIXNUM: Type = Type::of(Kinds::FIXNUM);
    pub const FLONUM: Type = Type { float_hint: true, ..Type::of(Kinds::FLONUM) };

    pub const COMPLEX: Type = Type { complex_hint: true, ..Type::of(Kinds::COMPLEX) };

    pub const fn of(kinds: Kinds) -> Type {
        Type {
            kinds,
            low: FIXNUM_MIN,
            high: FIXNUM_MAX,
            bignums: Bignums::Any,
            record: Word::FALSE,
            min_length: 0,
            float_hint: false,
            word_hint: false,
            complex_hint: false,
            validated: false,
        }
    }

    /// The exact integers in a range, which may pass the fixnums' own.
    pub fn integers(low: i128, high: i128) -> Type {
        let overflows = low < FIXNUM_MIN.into() || high > FIXNUM_MAX.into();
        let clamp = |bound: i128| bound.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        let bignums = if low < FIXNUM_MIN.into() {
            Bignums::Any
        } else {
            Bignums::up_to(high.max(0) as u128)
        };
        let kinds = Kinds::FIXNUM | Kinds::BIGNUM.when(overflows);
        Type { bignums, ..Type::of(kinds) }.between(clamp(low), clamp(high))
    }

    /// The greatest of the exact integers among the values, unless one may be negative.
    /// `u128::MAX` stands for no bound.
    pub fn natural_bound(self) -> Option<u128> {
        let (low, high) = self.range().unwrap_or((0, 0));
        let bound = if self.may_be(Kinds::BIGNUM) { self.bignums.bound()? } else { high as u128 };
        (low >= 0).then_some(bound)
    }

    /// Drops the exact integers that are negative or above a bound.
    pub fn natural_up_to(self, bound: u128) -> Type {
        let bignums = self.bignums.min(Bignums::up_to(bound));
        Type { bignums, ..self }
            .without(Kinds::BIGNUM.when(bound <= FIXNUM_MAX as u128))
            .between(0, bound.min(FIXNUM_MAX as u128) as i64)
    }

    /// Whether there are values, and all are integers that an unsigned word can hold.
    pub fn is_word(self) -> bool {
        self.is(Kinds::INTEGER) && self.natural_bound().is_some_and(|it| it <= u64::MAX.into())
    }

    /// Whether those are words, of which some may be too large for a fixnum.
    pub fn is_wide_word(self) -> bool {
        self.may_be(Kinds::BIGNUM) && self.is_word()
    }

    pub fn is_likely_complex(self) -> bool {
        self.complex_hint && self.may_be(Kinds::COMPLEX)
    }

    pub fn is_likely_word(self) -> bool {
        self.word_hint && self.may_be(Kinds::BIGNUM)
    }

    pub fn record(record_type: Option<RecordType>) -> Type {
        Type {
            record: record_type.map_or(Word::FALSE, RecordType::encode),
            ..Type::of(Kinds::RECORD)
        }
    }

    pub fn sequence(kind: Kinds, min_length: i64) -> Type {
        Type { min_length: min_length.clamp(0, u32::MAX.into()) as u32, ..Type::of(kind) }
    }

    /// What a load of such an element gives.
    pub fn element(element: Element) -> Type {
        match (element.range(), element.class()) {
            (Some((low, high)), _) => Type { word_hint: low == 0, ..Type::integers(low, high) },
            (None, Class::Real) => Type::FLONUM,
            (None, _) => Type::COMPLEX,
        }
    }

    /// Whether every value is a fixnum that such an element can hold.
    pub fn is_fixnum_within(self, element: Element) -> bool {
        let Some((least, most)) = element.range() else { return false };
        self.is_within(Kinds::FIXNUM)
            && self.range().is_none_or(|(low, high)| least <= low.into() && most >= high.into())
    }

    /// Whether such an element can hold every value.
    pub fn suits(self, element: Element) -> bool {
        self.is_fixnum_within(element) || (element.range().is_none() && self.is_within(Kinds::REAL))
    }

    /// The type of an operand, as far as it shows without the program's tables.
    pub fn of_immediate(atom: Atom) -> Type {
        match atom {
            Atom::Var(_) | Atom::Object(_) => Type::ANY,
            Atom::Float(_) => Type::FLONUM,
            Atom::Procedure(_) => Type::of(Kinds::PROCEDURE),
            Atom::Word(word) => match word.as_fixnum() {
                Some(value) => Type::FIXNUM.between(value, value),
                None if word.payload(Immediate::Char).is_some() => Type::of(Kinds::CHAR),
                None if word.payload(Immediate::Symbol).is_some() => Type::of(Kinds::STATIC_SYMBOL),
                None => {
                    let singleton = SINGLETONS.iter().find(|(it, _)| *it == word);
                    Type::of(singleton.map_or(Kinds::STATIC_TYPE, |(_, kind)| *kind))
                }
            },
        }
    }

    pub fn of_constant(atom: Atom, literals: &Literals) -> Type {
        let Atom::Object(id) = atom else { return Type::of_immediate(atom) };
        match literals.get(id) {
            Constant::Pair(..) => Type::of(Kinds::PAIR),
            Constant::Vector(items) => Type::sequence(Kinds::VECTOR, items.len() as i64),
            Constant::Bytevector(bytes) => Type::sequence(Kinds::BYTEVECTOR, bytes.len() as i64),
            Constant::NumericVector(element, bytes) => {
                Type::sequence(Kinds::vector_of(*element), (bytes.len() / element.bytes()) as i64)
            }
            Constant::String(_) => Type::of(Kinds::STRING),
            Constant::Number(Number::Complex(_)) => Type::COMPLEX,
            Constant::Number(Number::Real(Real::Ratio(_))) => Type::of(Kinds::RATIO),
            Constant::Number(Number::Real(Real::Integer(value))) if *value > 0.into() => {
                let bound = u128::try_from(value).unwrap_or(u128::MAX);
                let word_hint = bound <= u64::MAX.into();
                Type { word_hint, ..Type::of(Kinds::BIGNUM) }.natural_up_to(bound)
            }
            Constant::Number(_) => Type::of(Kinds::BIGNUM),
            _ => Type::ANY,
        }
    }

    /// The smallest type that holds all the values of one in the primitive table.
    pub fn declared(declared: Declared) -> Type {
        Type::of(match declared {
            Declared::Index => return Type::FIXNUM.between(0, FIXNUM_MAX),
            Declared::Byte => return Type::FIXNUM.between(0, u8::MAX.into()),
            Declared::Flonum => return Type::FLONUM,
            Declared::Any => Kinds::ALL,
            Declared::Never => Kinds::NONE,
            Declared::Unspecified => Kinds::UNSPECIFIED,
            Declared::Boolean => Kinds::BOOLEAN,
            Declared::Char => Kinds::CHAR,
            Declared::Symbol => Kinds::SYMBOL,
            Declared::RecordType => Kinds::STATIC_TYPE | Kinds::DYNAMIC_TYPE,
            Declared::Fixnum => Kinds::FIXNUM,
            Declared::ExactInteger => Kinds::INTEGER,
            Declared::Integer => Kinds::INTEGER | Kinds::FLONUM,
            Declared::Real => Kinds::REAL,
            Declared::Number => Kinds::NUMBER,
            Declared::Pair => Kinds::PAIR,
            Declared::Vector => Kinds::VECTOR,
            Declared::String => Kinds::STRING,
            Declared::Bytevector => Kinds::BYTEVECTOR,
            Declared::Procedure => Kinds::PROCEDURE,
            Declared::Port => Kinds::PORT,
            Declared::NumericVector(element) => Kinds::vector_of(element),
        })
    }

    /// Whether every value of this type passes a primitive's check.
    pub fn satisfies(self, declared: Declared) -> bool {
        let required = Type::declared(declared);
        let kinds = if declared == Declared::Integer { Kinds::INTEGER } else { required.kinds };
        self.is_within(kinds)
            && self.range().is_none_or(|(low, high)| required.low <= low && high <= required.high)
    }

    pub fn kinds(self) -> Kinds {
        self.kinds
    }

    pub fn is_empty(self) -> bool {
        self.kinds == Kinds::NONE
    }

    pub fn may_be(self, kinds: Kinds) -> bool {
        self.kinds.overlaps(kinds)
    }

    pub fn is_within(self, kinds: Kinds) -> bool {
        self.kinds.is_within(kinds)
    }

    /// Whether there are values, and all are of these kinds.
    pub fn is(self, kinds: Kinds) -> bool {
        !self.is_empty() && self.is_within(kinds)
    }

    /// The bounds of the fixnums among the values.
    pub fn range(self) -> Option<(i64, i64)> {
        self.may_be(Kinds::FIXNUM).then_some((self.low, self.high))
    }

    pub fn may_equal(self, fixnum: i64) -> bool {
        self.range().is_some_and(|(low, high)| (low..=high).contains(&fixnum))
    }

    /// Whether there are records among the values, and all are of a static type or its subtypes.
    pub fn has_only_records_of(self, wanted: Option<RecordType>) -> bool {
        self.may_be(Kinds::RECORD) && wanted.is_some_and(|it| is_subtype(self.record, it.encode()))
    }

    pub fn min_length(self) -> i64 {
        self.min_length.into()
    }

    /// The only value, if there is just one.
    pub fn constant(self) -> Option<Word> {
        if self.kinds == Kinds::FIXNUM && self.low == self.high {
            return Word::fixnum(self.low);
        }
        SINGLETONS.iter().find(|(_, kind)| *kind == self.kinds).map(|(word, _)| *word)
    }

    pub fn only(self, kinds: Kinds) -> Type {
        Type { kinds: self.kinds & kinds, ..self }
    }

    pub fn without(self, kinds: Kinds) -> Type {
        self.only(!kinds)
    }

    pub fn hinted(self, float_hint: bool) -> Type {
        Type { float_hint, ..self }
    }

    /// Drops the fixnums outside a range.
    pub fn between(self, low: i64, high: i64) -> Type {
        let (low, high) = (self.low.max(low), self.high.min(high));
        if low <= high { Type { low, high, ..self } } else { self.without(Kinds::FIXNUM) }
    }

    /// Drops one value, as far as a type can express that.
    pub fn except(self, word: Word) -> Type {
        match word.as_fixnum() {
            Some(value) if value == self.low => self.between(value + 1, FIXNUM_MAX),
            Some(value) if value == self.high => self.between(FIXNUM_MIN, value - 1),
            _ => SINGLETONS
                .iter()
                .find(|(it, _)| *it == word)
                .map_or(self, |(_, kind)| self.without(*kind)),
        }
    }

    /// The values in both types.
    pub fn meet(self, other: Type) -> Type {
        let is_narrower = is_subtype(self.record, other.record);
        let differ = !is_narrower && !is_subtype(other.record, self.record);
        Type {
            kinds: self.kinds & other.kinds & !Kinds::RECORD.when(differ),
            bignums: self.bignums.min(other.bignums),
            record: if is_narrower { self.record } else { other.record },
            min_length: self.min_length.max(other.min_length),
            ..self
        }
        .between(other.low, other.high)
    }

    /// The values in either type.
    pub fn join(self, other: Type) -> Type {
        // A side that has no values of a kind says nothing about that kind.
        let sides = |kind| match (self.may_be(kind), other.may_be(kind)) {
            (true, true) => (self, other),
            (false, true) => (other, other),
            (_, false) => (self, self),
        };
        let (fixnums, records, sequences) =
            (sides(Kinds::FIXNUM), sides(Kinds::RECORD), sides(Kinds::SEQUENCE));
        let bignums = sides(Kinds::BIGNUM);
        let is_hinted = |side: Type| side.float_hint && side.may_be(Kinds::FLONUM);
        Type {
            kinds: self.kinds | other.kinds,
            low: fixnums.0.low.min(fixnums.1.low),
            high: fixnums.0.high.max(fixnums.1.high),
            bignums: bignums.0.bignums.max(bignums.1.bignums),
            record: wider(records.0.record, records.1.record),
            min_length: sequences.0.min_length.min(sequences.1.min_length),
            float_hint: is_hinted(self) || is_hinted(other),
            word_hint: self.is_likely_word() || other.is_likely_word(),
            complex_hint: self.is_likely_complex() || other.is_likely_complex(),
            validated: false,
        }
    }

    /// Like [`Type::join`], but a bound that moves jumps far, so that a cycle settles quickly.
    pub fn widen(self, other: Type) -> Type {
        let mut joined = self.join(other);
        if self.may_be(Kinds::FIXNUM) && joined.low < self.low {
            joined.low = if joined.low >= 0 { 0 } else { FIXNUM_MIN };
        }
        if self.may_be(Kinds::FIXNUM) && joined.high > self.high {
            joined.high = if joined.high <= MAX_LENGTH { MAX_LENGTH } else { FIXNUM_MAX };
        }
        if self.may_be(Kinds::BIGNUM) && joined.bignums > self.bignums {
            joined.bignums = joined.bignums.max(Bignums::UpTo(u64::MAX));
        }
        if self.may_be(Kinds::SEQUENCE) && joined.min_length < self.min_length {
            joined.min_length = 0;
        }
        joined
    }

    /// Whether this says too little to be worth showing.
    pub fn is_vague(self) -> bool {
        let count = |kinds: Kinds| (kinds & !Kinds::NUMERIC_VECTOR).count();
        count(self.kinds) > count(Kinds::ALL) / 2
    }
}

/// Compares static record types, where `#f` stands above them all.
fn is_subtype(candidate: Word, of: Word) -> bool {
    let Some(of) = RecordType::decode(of) else { return true };
    RecordType::decode(candidate).is_some_and(|it| it.is_within(of))
}

/// The one of two record types that includes the other, if either does.
fn wider(left: Word, right: Word) -> Word {
    if is_subtype(left, right) {
        return right;
    }
    if is_subtype(right, left) { left } else { Word::FALSE }
}

impl Default for Type {
    fn default() -> Type {
        Type::EMPTY
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_vague() || self.is_empty() {
            return f.write_str(if self.is_empty() { "never" } else { "any" });
        }
        if self.is_wide_word() {
            return f.write_str("word");
        }
        let mut left = self.kinds;
        let vectors = Element::ALL.iter().map(|&it| (Kinds::vector_of(it), it.names().vector));
        for (kinds, name) in Kinds::NAMES.into_iter().chain(vectors) {
            let names_a_group = kinds.count() > 1 && !["symbol", "record-type"].contains(&name);
            if !left.overlaps(kinds) || (names_a_group && !kinds.is_within(left)) {
                continue;
            }
            write!(f, "{}{name}", if left == self.kinds { "" } else { "|" })?;
            left = left & !kinds;
            if kinds == Kinds::FIXNUM {
                let bound = |value: i64| (value.abs() < MAX_LENGTH / 2).then(|| value.to_string());
                let (low, high) = (bound(self.low), bound(self.high));
                if low.is_some() || high.is_some() {
                    write!(f, "[{}..{}]", low.unwrap_or_default(), high.unwrap_or_default())?;
                }
            }
        }
        Ok(())
    }
}
