//! Vectors, strings and bytevectors.

use std::cell::Cell;

use brolga_abi::layout::{Header, Kind, WORD_BYTES};
use brolga_abi::word::TAG_BITS;
use brolga_abi::{Tag, Word, float_vector};

use super::{Slots, Value, view};
use crate::Runtime;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Vector(Value);

#[derive(Clone, Copy, Debug)]
pub struct Str(Value);

#[derive(Clone, Copy, Debug)]
pub struct Bytevector(Value);

view!(
    Vector,
    |value| (value.vector_head()?.0 & float_vector::MARK == 0).then_some(Vector(value)),
    |this| this.0
);
view!(Str, |value| value.has_kind(Kind::String).then_some(Str(value)), |this| this.0);
view!(Bytevector, |value| value.has_kind(Kind::Bytevector).then_some(Bytevector(value)), |this| {
    this.0
});

impl Vector {
    #[inline]
    pub fn elements(self) -> Slots {
        // SAFETY: a vector is its length as a fixnum, then that many values.
        unsafe { Slots::of(self.0, 1, (self.0.address().read().0 >> TAG_BITS) as usize) }
    }
}

impl Str {
    #[inline]
    pub fn cells(self) -> &'static [Cell<char>] {
        // SAFETY: a string's header counts characters.
        unsafe { raw_contents(self.0) }
    }

    #[inline]
    pub fn chars(self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator + Clone {
        self.cells().iter().map(Cell::get)
    }

    pub fn to_utf8(self) -> String {
        let mut text = String::with_capacity(self.cells().len());
        text.extend(self.chars());
        text
    }

    #[inline]
    pub fn raw_bytes(self) -> RawBytes {
        RawBytes(std::ptr::slice_from_raw_parts(
            self.cells().as_ptr().cast(),
            size_of_val(self.cells()),
        ))
    }
}

impl Bytevector {
    #[inline]
    pub fn cells(self) -> &'static [Cell<u8>] {
        // SAFETY: a bytevector's header counts bytes.
        unsafe { raw_contents(self.0) }
    }

    #[inline]
    pub fn raw_bytes(self) -> RawBytes {
        RawBytes(std::ptr::from_ref(self.cells()) as *const [u8])
    }
}

/// The memory of a string or bytevector, to compare or hash in bulk, which cells do not allow.
#[derive(Clone, Copy)]
pub struct RawBytes(pub(super) *const [u8]);

impl PartialEq for RawBytes {
    #[inline]
    fn eq(&self, other: &RawBytes) -> bool {
        // SAFETY: both are the contents of live objects, and nothing writes during the comparison.
        unsafe { *self.0 == *other.0 }
    }
}

impl RawBytes {
    #[inline]
    pub fn add_to(self, hasher: &mut rustc_hash::FxHasher) {
        // SAFETY: these are the contents of a live object, and this hasher does not write to them.
        std::hash::Hasher::write(hasher, unsafe { &*self.0 });
    }
}

impl Value {
    /// The bits of a boxed flonum, or the magnitude of a bignum.
    #[inline]
    pub fn number_words(self) -> Option<&'static [Cell<u64>]> {
        let kinds = [Kind::Flonum, Kind::PositiveBignum, Kind::NegativeBignum];
        // SAFETY: the headers of these kinds count words.
        kinds.iter().any(|&kind| self.has_kind(kind)).then(|| unsafe { raw_contents(self) })
    }
}

/// # Safety
///
/// The object's header must count the `T`s after it.
#[inline]
pub(super) unsafe fn raw_contents<T>(object: Value) -> &'static [Cell<T>] {
    // SAFETY: the caller vouches for the layout, and cells allow the aliasing.
    unsafe {
        let start = object.address_as(Tag::Object);
        std::slice::from_raw_parts(start.add(1).cast(), Header(start.read().0).length())
    }
}

/// Copies between equally long slices, which may overlap.
#[inline]
pub fn copy_cells<T: Copy>(target: &[Cell<T>], source: &[Cell<T>]) {
    assert_eq!(target.len(), source.len());
    // SAFETY: both slices have this length, and cells may be written through shared references.
    unsafe { std::ptr::copy(source.as_ptr(), target.as_ptr().cast_mut(), source.len()) }
}

/// The constructors take a length that is trusted to fit: see [`Runtime::check_room`].
impl Runtime {
    /// Pads with `#f` if the elements run out.
    #[inline]
    pub fn vector(&mut self, length: usize, elements: impl IntoIterator<Item = Value>) -> Vector {
        // SAFETY: a vector is its length as a fixnum, then that many values.
        Vector(unsafe { self.object(Tag::Vector, Value::from(length).0, length, elements) })
    }

    /// A new vector of the same values, copied in bulk.
    #[inline]
    pub fn vector_copy(&mut self, elements: Slots) -> Vector {
        let start = self.allocate(1 + elements.len()).as_ptr();
        // SAFETY: the length and the elements fill exactly the words just allocated.
        unsafe {
            start.write(Value::from(elements.len()).0);
            start.add(1).copy_from_nonoverlapping(elements.0.as_ptr().cast(), elements.len());
            Vector(Value::at(start, Tag::Vector))
        }
    }

    /// Pads with NUL if the characters run out.
    #[inline]
    pub fn string(&mut self, length: usize, chars: impl IntoIterator<Item = char>) -> Str {
        // SAFETY: a string's header counts characters.
        Str(unsafe { self.raw_object(Kind::String, length, chars) })
    }

    pub fn string_from_utf8(&mut self, text: &str) -> Str {
        self.string(text.chars().count(), text.chars())
    }

    /// Pads with zeros if the bytes run out.
    #[inline]
    pub fn bytevector(&mut self, length: usize, bytes: impl IntoIterator<Item = u8>) -> Bytevector {
        // SAFETY: a bytevector's header counts bytes.
        Bytevector(unsafe { self.raw_object(Kind::Bytevector, length, bytes) })
    }

    /// # Safety
    ///
    /// The header of this kind must count `T`s, and the collector must not look among them.
    #[inline]
    pub(crate) unsafe fn raw_object<T: Default>(
        &mut self,
        kind: Kind,
        length: usize,
        contents: impl IntoIterator<Item = T>,
    ) -> Value {
        let start = self.allocate(1 + (length * size_of::<T>()).div_ceil(WORD_BYTES)).as_ptr();
        let mut contents = contents.into_iter();
        // SAFETY: the writes initialise the header and the contents just allocated.
        unsafe {
            start.write(Word(Header::new(kind, length).0));
            for index in 0..length {
                start.add(1).cast::<T>().add(index).write(contents.next().unwrap_or_default());
            }
            Value::at(start, Tag::Object)
        }
    }
}
