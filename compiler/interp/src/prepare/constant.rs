//! Builds literals on the heap.

use brolga_runtime::value::{Pair, Slots, Symbol, Vector};
use brolga_runtime::{Runtime, Value};
use brolga_tree::{Constant, ConstantId};

use super::Translator;

impl Translator<'_> {
    /// The symbols of evaluated code go when the code does.
    pub(super) fn symbol(&mut self, name: &str) -> Symbol {
        if self.unit.is_permanent { self.rt.symbols.intern(name) } else { self.rt.intern(name) }
    }

    /// Pairs and vectors are made empty and filled later, which allows cycles and needs no
    /// recursion.
    pub(super) fn constant(&mut self, id: ConstantId) -> Value {
        let tables = self.unit.tables;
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
        let constant = &self.unit.tables[id];
        let value = match constant {
            Constant::Symbol(name) => self.symbol(name).into(),
            Constant::Embedded(number) => (self.unit.embedded)(self.rt, *number),
            Constant::Pair(..) => self.rt.cons(Value::FALSE, Value::FALSE).into(),
            Constant::Vector(elements) => self.rt.vector(elements.len(), []).into(),
            atom => atom_value(self.rt, atom),
        };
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

/// A constant that has no parts and is no symbol.
pub fn atom_value(rt: &mut Runtime, constant: &Constant) -> Value {
    match constant {
        Constant::Null => Value::NULL,
        Constant::Unspecified => Value::UNSPECIFIED,
        Constant::Eof => Value::EOF,
        Constant::Unassigned => Value::UNASSIGNED,
        Constant::Boolean(boolean) => (*boolean).into(),
        Constant::Char(char) => (*char).into(),
        Constant::Number(number) => rt.number(number),
        Constant::String(text) => rt.string_from_utf8(text).into(),
        Constant::Bytevector(bytes) => rt.bytevector(bytes.len(), bytes.iter().copied()).into(),
        Constant::NumericVector(element, bytes) => rt.numeric_vector_of(*element, bytes).into(),
        Constant::Symbol(_) | Constant::Pair(..) | Constant::Vector(_) | Constant::Embedded(_) => {
            unreachable!("{constant:?} is no atom")
        }
    }
}
