//! Vectors that store floats raw. See [`brolga_abi::float_vector`].

use std::cell::Cell;
use std::ops::Range;

use brolga_abi::float_vector::{FloatSlot, MARK, SlotContents};
use brolga_abi::word::TAG_BITS;
use brolga_abi::{Tag, Word};

use super::{Slots, Value, Vector, copy_cells, view};
use crate::Runtime;

#[derive(Clone, Copy)]
pub struct FloatVector(Value);

/// A vector of either layout.
#[derive(Clone, Copy)]
pub enum AnyVector {
    Plain(Vector),
    Floats(FloatVector),
}

/// What a slot stands for. A float is not yet a value, as it may need a box.
pub enum FloatOrValue {
    Float(f64),
    Value(Value),
}

view!(
    FloatVector,
    |value| (value.vector_head()?.0 & MARK != 0).then_some(FloatVector(value)),
    |this| this.0
);
view!(AnyVector, |value| match value.view() {
    Some(plain) => Some(AnyVector::Plain(plain)),
    None => value.view().map(AnyVector::Floats),
});

impl FloatVector {
    /// The length is trusted to fit: see [`Runtime::check_room`].
    pub fn new(rt: &mut Runtime, length: usize) -> FloatVector {
        let start = rt.allocate(length + 2).as_ptr();
        // SAFETY: the writes initialise exactly the words just allocated, and zero is a float.
        unsafe {
            start.write(Word(Value::from(length).0.0 + MARK));
            start.add(1).write_bytes(0, length);
            start.add(1 + length).write(Word::FALSE);
            FloatVector(Value::at(start, Tag::Vector))
        }
    }

    #[inline]
    fn slots(self) -> &'static [Cell<FloatSlot>] {
        // SAFETY: the first word counts the slots after it.
        unsafe {
            let length = (self.0.address().read().0 >> TAG_BITS) as usize;
            std::slice::from_raw_parts(self.0.address().add(1).cast(), length)
        }
    }

    #[inline]
    pub fn length(self) -> usize {
        self.slots().len()
    }

    /// The one slot that holds the vector of the other elements.
    fn link(self) -> Slots {
        // SAFETY: the word after the floats is a value.
        unsafe { Slots::of(self.0, 1 + self.length(), 1) }
    }

    fn others(self) -> Option<Slots> {
        self.link().get(0).view().map(Vector::elements)
    }

    #[inline]
    pub fn peek(self, index: usize) -> FloatOrValue {
        FloatOrValue::Value(match self.slots()[index].get().contents() {
            SlotContents::Float(float) => return FloatOrValue::Float(float),
            SlotContents::Immediate(word) => Value(word),
            SlotContents::Elsewhere => self.others().map_or(Value::FALSE, |it| it.get(index)),
        })
    }

    #[inline]
    pub fn get(self, rt: &mut Runtime, index: usize) -> Value {
        match self.peek(index) {
            FloatOrValue::Float(float) => rt.flonum(float),
            FloatOrValue::Value(value) => value,
        }
    }

    pub fn fill(self, rt: &mut Runtime, range: Range<usize>, value: Value) {
        let direct = match value.view() {
            Some(float) => FloatSlot::of_float(float),
            None => FloatSlot::of_immediate(value.0),
        };
        if direct.is_none() {
            self.make_others(rt).range(range.clone()).fill(rt, value);
        }
        for slot in &self.slots()[range] {
            slot.set(direct.unwrap_or(FloatSlot::ELSEWHERE));
        }
    }

    /// The parts are equally long, and may overlap.
    pub fn copy_from(self, rt: &mut Runtime, to: Range<usize>, source: Self, from: Range<usize>) {
        copy_cells(&self.slots()[to.clone()], &source.slots()[from.clone()]);
        if let Some(others) = source.others() {
            self.make_others(rt).range(to).copy_from(rt, others.range(from));
        }
    }

    #[cold]
    fn make_others(self, rt: &mut Runtime) -> Slots {
        if let Some(others) = self.others() {
            return others;
        }
        let others = rt.vector(self.length(), []);
        self.link().set(rt, 0, others.into());
        others.elements()
    }
}
