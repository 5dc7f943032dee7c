//! Heap objects with a fixed number of slots.

use std::cell::Cell;

use brolga_abi::layout::{CodeAddress, Header, Kind, ProcedureHead, RecordType};
use brolga_abi::{Tag, Word};

use super::{Value, view};
use crate::Runtime;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pair(Value);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Procedure(Value);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record(Value);

/// A headed object whose contents are values: a ratio, complex number, box or multiple values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Compound(Value);

const COMPOUND_KINDS: [Kind; 4] = [Kind::Ratio, Kind::Complex, Kind::Box, Kind::Values];

view!(Pair, |value| value.0.has_tag(Tag::Pair).then_some(Pair(value)), |this| this.0);
view!(Procedure, |value| value.0.has_tag(Tag::Procedure).then_some(Procedure(value)), |this| this
    .0);
view!(Record, |value| RecordType::decode(Word(value.header()?.0)).map(|_| Record(value)), |this| {
    this.0
});
view!(
    Compound,
    |value| COMPOUND_KINDS.iter().any(|&kind| value.has_kind(kind)).then_some(Compound(value)),
    |this| this.0
);

/// Slots of one object. Stores go through [`Slots::set`], which applies the write barrier.
#[derive(Clone, Copy)]
pub struct Slots(pub(super) &'static [Cell<Value>]);

impl Slots {
    /// # Safety
    ///
    /// The object must have `count` value slots from word `first` on.
    #[inline]
    pub(super) unsafe fn of(object: Value, first: usize, count: usize) -> Slots {
        // SAFETY: the caller vouches for the extent, and cells allow the aliasing.
        Slots(unsafe { std::slice::from_raw_parts(object.address().add(first).cast(), count) })
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.len()
    }

    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn get(self, index: usize) -> Value {
        self.0[index].get()
    }

    #[inline]
    pub fn set(self, rt: &mut Runtime, index: usize, value: Value) {
        self.0[index].set(value);
        if value.0.is_pointer() {
            rt.remember(&self.0[index..=index]);
        }
    }

    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + Clone {
        self.0.iter().map(Cell::get)
    }

    #[inline]
    pub fn range(self, range: std::ops::Range<usize>) -> Slots {
        Slots(&self.0[range])
    }

    pub fn fill(self, rt: &mut Runtime, value: Value) {
        self.0.iter().for_each(|slot| slot.set(value));
        if value.0.is_pointer() {
            rt.remember(self.0);
        }
    }

    /// Copies from as many slots, which may overlap these.
    pub fn copy_from(self, rt: &mut Runtime, source: Slots) {
        super::sequences::copy_cells(self.0, source.0);
        rt.remember(self.0);
    }
}

impl Pair {
    #[inline]
    pub fn slots(self) -> Slots {
        // SAFETY: a pair is two values.
        Slots(unsafe { std::slice::from_raw_parts(self.0.address_as(Tag::Pair).cast(), 2) })
    }

    #[inline]
    pub fn car(self) -> Value {
        self.slots().get(0)
    }

    #[inline]
    pub fn cdr(self) -> Value {
        self.slots().get(1)
    }

    #[inline]
    pub fn set_car(self, rt: &mut Runtime, value: Value) {
        self.slots().set(rt, 0, value);
    }

    #[inline]
    pub fn set_cdr(self, rt: &mut Runtime, value: Value) {
        self.slots().set(rt, 1, value);
    }
}

impl Procedure {
    #[inline]
    fn head(self) -> ProcedureHead {
        // SAFETY: a procedure starts with its head.
        unsafe { self.0.address().cast::<ProcedureHead>().read() }
    }

    #[inline]
    pub fn code(self) -> CodeAddress {
        self.head().code
    }

    #[inline]
    pub fn captured(self) -> Slots {
        // SAFETY: the head counts the values after it.
        unsafe { Slots::of(self.0, 1, self.head().captured_count as usize) }
    }
}

impl Record {
    #[inline]
    pub fn record_type(self) -> RecordType {
        let first_word = self.0.header().map(|header| Word(header.0));
        first_word.and_then(RecordType::decode).expect("a record starts with its type")
    }

    #[inline]
    pub fn fields(self) -> Slots {
        // SAFETY: the type counts the values after it.
        unsafe { Slots::of(self.0, 1, self.record_type().field_count.into()) }
    }
}

impl Compound {
    /// Views the value only if it is of the given kind.
    #[inline]
    pub fn of_kind(value: Value, kind: Kind) -> Option<Compound> {
        (COMPOUND_KINDS.contains(&kind) && value.has_kind(kind)).then_some(Compound(value))
    }

    #[inline]
    pub fn members(self) -> Slots {
        // SAFETY: for these kinds the header counts the values after it.
        unsafe { Slots::of(self.0, 1, self.0.header().map_or(0, Header::length)) }
    }
}

impl Runtime {
    /// Allocates `first` followed by `count` values: those given, then `#f` for any missing.
    ///
    /// # Safety
    ///
    /// `first` must start an object of this tag that has `count` more words, all values.
    #[inline]
    pub(super) unsafe fn object(
        &mut self,
        tag: Tag,
        first: Word,
        count: usize,
        values: impl IntoIterator<Item = Value>,
    ) -> Value {
        let start = self.allocate(1 + count).as_ptr();
        let mut values = values.into_iter();
        // SAFETY: the writes initialise exactly the words just allocated.
        unsafe {
            start.write(first);
            for index in 1..=count {
                start.add(index).write(values.next().unwrap_or(Value::FALSE).0);
            }
            Value::at(start, tag)
        }
    }

    #[inline]
    pub fn cons(&mut self, car: Value, cdr: Value) -> Pair {
        // SAFETY: a pair is two values.
        Pair(unsafe { self.object(Tag::Pair, car.0, 1, [cdr]) })
    }

    #[inline]
    pub fn list(
        &mut self,
        items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>,
    ) -> Value {
        self.reversed_list(items.into_iter().rev())
    }

    #[inline]
    pub fn flonum(&mut self, value: f64) -> Value {
        if let Some(word) = Word::flonum(value) {
            return Value(word);
        }
        let start = self.allocate(2).as_ptr();
        // SAFETY: the writes initialise the two words just allocated.
        unsafe {
            start.write(Word(Header::new(Kind::Flonum, 1).0));
            start.add(1).write(Word(value.to_bits()));
            Value::at(start, Tag::Object)
        }
    }

    /// A procedure for the interpreter to run. See [`Runtime::interpreted_code`].
    #[inline]
    pub fn interpreted_procedure(
        &mut self,
        count: u32,
        captured: impl IntoIterator<Item = Value>,
    ) -> Procedure {
        let head = Word(u64::from(self.interpreted_code.0) | u64::from(count) << u32::BITS);
        // SAFETY: that is a little-endian `ProcedureHead` with this count.
        Procedure(unsafe { self.object(Tag::Procedure, head, count as usize, captured) })
    }

    #[inline]
    pub fn record(&mut self, of: RecordType, fields: impl IntoIterator<Item = Value>) -> Record {
        assert!(usize::from(of.field_count) <= RecordType::MAX_FIELDS);
        // SAFETY: the type counts the values after it.
        Record(unsafe { self.object(Tag::Object, of.encode(), of.field_count.into(), fields) })
    }

    #[inline]
    pub fn compound(&mut self, kind: Kind, members: &[Value]) -> Compound {
        assert!(COMPOUND_KINDS.contains(&kind));
        let header = Word(Header::new(kind, members.len()).0);
        // SAFETY: for these kinds the header counts the values after it.
        Compound(unsafe {
            self.object(Tag::Object, header, members.len(), members.iter().copied())
        })
    }
}
