//! Builds literals on the heap.

use std::collections::VecDeque;

use brolga_runtime::primitives::data::are_equal;
use brolga_runtime::value::{Pair, Slots, Vector};
use brolga_runtime::{Runtime, Value};
use brolga_tree::{Constant, ConstantId};

use super::Translator;

/// The objects in a datum that was given to `eval`.
#[derive(Default)]
pub struct Embedded {
    /// Those that have no written form, as [`Constant::Embedded`] numbers them.
    pub opaque: Vec<Value>,
    /// Those that look like literals, until each is used. A literal that equals one is that object, not a copy.
    pub literals: VecDeque<Value>,
}

/// How many of the literals are compared with a constant, which keeps that work linear.
const LITERALS_TRIED: usize = 32;

impl Translator<'_> {
    pub(super) fn constant(&mut self, id: ConstantId) -> Value {
        if let Some(&value) = self.constants.get(&id) {
            return value;
        }
        let copy = self.build(id);
        if !copy.word().is_pointer() {
            return copy;
        }
        let mut tried = self.embedded.literals.iter().take(LITERALS_TRIED);
        let found = tried.position(|&original| are_equal(original, copy));
        let value = found.and_then(|index| self.embedded.literals.remove(index)).unwrap_or(copy);
        self.constants.insert(id, value);
        value
    }

    /// Pairs and vectors are made empty and filled later, which allows cycles and needs no recursion.
    fn build(&mut self, id: ConstantId) -> Value {
        let tables = self.tables;
        let mut unfilled = Vec::new();
        let value = self.build_shell(id, &mut unfilled);
        while let Some((id, slots)) = unfilled.pop() {
            let members = match &tables[id] {
                Constant::Pair(car, cdr) => &[*car, *cdr][..],
                Constant::Vector(elements) => elements,
                _ => &[],
            };
            for (index, &member) in members.iter().enumerate() {
                let member = self.build_shell(member, &mut unfilled);
                slots.set(self.rt, index, member);
            }
        }
        value
    }

    fn build_shell(&mut self, id: ConstantId, unfilled: &mut Vec<(ConstantId, Slots)>) -> Value {
        if let Some(&value) = self.constants.get(&id) {
            return value;
        }
        let constant = &self.tables[id];
        let value = shell(self.rt, constant, &self.embedded.opaque);
        if !matches!(constant, Constant::Embedded(_)) {
            let slots = value.view().map(Pair::slots).or(value.view().map(Vector::elements));
            unfilled.extend(slots.map(|slots| (id, slots)));
        }
        if value.word().is_pointer() {
            self.constants.insert(id, value);
        }
        value
    }
}

fn shell(rt: &mut Runtime, constant: &Constant, opaque: &[Value]) -> Value {
    match constant {
        Constant::Null => Value::NULL,
        Constant::Unspecified => Value::UNSPECIFIED,
        Constant::Eof => Value::EOF,
        Constant::Unassigned => Value::UNASSIGNED,
        Constant::Boolean(boolean) => (*boolean).into(),
        Constant::Char(char) => (*char).into(),
        Constant::Number(number) => rt.number(number),
        Constant::Symbol(name) => rt.symbols.intern(name).into(),
        Constant::String(text) => rt.string_from_utf8(text).into(),
        Constant::Bytevector(bytes) => rt.bytevector(bytes.len(), bytes.iter().copied()).into(),
        Constant::Pair(..) => rt.cons(Value::FALSE, Value::FALSE).into(),
        Constant::Vector(elements) => rt.vector(elements.len(), []).into(),
        Constant::Embedded(index) => opaque[*index as usize],
    }
}
