//! Scheme values, and typed views of them.
//!
//! A [`Value`] or view that points into the heap is valid until the next collection that does not
//! reach it. Collecting is `unsafe` for that reason, and everything here is safe.

mod float_vectors;
mod lists;
mod numeric_vectors;
mod objects;
mod sequences;
mod symbol;

use brolga_abi::layout::{Header, Kind, RecordType};
use brolga_abi::word::{Immediate, TAG_MASK};
use brolga_abi::{Tag, Word};

pub use float_vectors::{AnyVector, FloatOrValue, FloatVector};
pub use lists::{ListEnd, ListItems, ListWalk};
pub use numeric_vectors::NumericVector;
pub use objects::{Compound, Pair, Procedure, Record, Slots};
pub use sequences::{Bytevector, RawBytes, Str, Vector, copy_cells};
pub use symbol::Symbol;
pub(crate) use symbol::{SymbolHash, SymbolPlace};

/// Equality is `eq?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(Word);

/// A type that some values can be seen as.
pub trait View: Sized {
    fn of(value: Value) -> Option<Self>;
}

impl Value {
    pub const FALSE: Value = Value(Word::FALSE);
    pub const TRUE: Value = Value(Word::TRUE);
    pub const NULL: Value = Value(Word::NULL);
    pub const UNSPECIFIED: Value = Value(Word::UNSPECIFIED);
    pub const EOF: Value = Value(Word::EOF);
    pub const UNASSIGNED: Value = Value(Word::UNASSIGNED);
    pub const BROKEN: Value = Value(Word::BROKEN);

    /// # Safety
    ///
    /// The word must encode a value. If it is a pointer, its object must be live and initialised.
    #[inline]
    pub const unsafe fn from_word(word: Word) -> Value {
        Value(word)
    }

    #[inline]
    pub const fn word(self) -> Word {
        self.0
    }

    /// `None` if the integer needs a bignum.
    #[inline]
    pub fn fixnum(value: i64) -> Option<Value> {
        Word::fixnum(value).map(Value)
    }

    #[inline]
    pub fn view<T: View>(self) -> Option<T> {
        T::of(self)
    }

    #[inline]
    pub fn is<T: View>(self) -> bool {
        T::of(self).is_some()
    }

    #[inline]
    pub fn is_true(self) -> bool {
        self != Value::FALSE
    }

    /// The first word of a headed object. A record's is of no [`Kind`].
    #[inline]
    pub fn header(self) -> Option<Header> {
        // SAFETY: a value with this tag points to a live object of at least one word.
        self.0
            .has_tag(Tag::Object)
            .then(|| Header(unsafe { self.address_as(Tag::Object).read() }.0))
    }

    /// The first word of a vector of either layout.
    #[inline]
    fn vector_head(self) -> Option<Word> {
        // SAFETY: a value with this tag points to a live object of at least one word.
        self.0.has_tag(Tag::Vector).then(|| unsafe { self.address_as(Tag::Vector).read() })
    }

    #[inline]
    pub fn has_kind(self, kind: Kind) -> bool {
        self.header().is_some_and(|header| header.is(kind))
    }

    /// Where a pointer's object starts.
    #[inline]
    pub(crate) fn address(self) -> *mut Word {
        (self.0.0 & !TAG_MASK) as *mut Word
    }

    /// The same, given the tag. Subtracting that costs nothing, as it folds into the next load.
    #[inline]
    pub(crate) fn address_as(self, tag: Tag) -> *mut Word {
        debug_assert!(self.0.has_tag(tag));
        self.0.0.wrapping_sub(tag as u64) as *mut Word
    }

    /// # Safety
    ///
    /// An object with the tag's layout must be at the address by the time the value is used.
    #[inline]
    pub(crate) unsafe fn at(address: *mut Word, tag: Tag) -> Value {
        Value(Word(address as u64 + tag as u64))
    }
}

/// Defines the conversions between a type and values.
macro_rules! view {
    ($type:ty, |$value:ident| $of:expr $(, |$this:ident| $into:expr)?) => {
        impl $crate::value::View for $type {
            #[inline]
            fn of($value: $crate::Value) -> Option<Self> {
                $of
            }
        }

        $(impl From<$type> for $crate::Value {
            #[inline]
            fn from($this: $type) -> Self {
                $into
            }
        })?
    };
}
pub(crate) use view;

view!(Value, |value| Some(value));
view!(RecordType, |value| RecordType::decode(value.0), |this| Value(this.encode()));
view!(i64, |value| value.0.as_fixnum());
view!(u8, |value| value.0.as_fixnum()?.try_into().ok(), |this| usize::from(this).into());
view!(usize, |value| value.0.as_fixnum()?.try_into().ok(), |this| {
    Value::fixnum(this as i64).expect("lengths and indices are fixnums")
});
view!(
    bool,
    |value| (value == Value::TRUE || value == Value::FALSE).then(|| value.is_true()),
    |this| Value(Word::boolean(this))
);
view!(
    char,
    // SAFETY: only scalar values are ever encoded as characters.
    |value| value
        .0
        .payload(Immediate::Char)
        .map(|code| unsafe { char::from_u32_unchecked(code as u32) }),
    |this| Value(Word::char(this))
);
view!(f64, |value| value.0.as_flonum().or_else(|| {
    // SAFETY: a boxed flonum has its bits after the header.
    value.has_kind(Kind::Flonum).then(|| f64::from_bits(unsafe { value.address().add(1).read() }.0))
}));

impl From<()> for Value {
    fn from((): ()) -> Value {
        Value::UNSPECIFIED
    }
}

/// `None` is `#f`.
impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Value {
        option.map_or(Value::FALSE, T::into)
    }
}
