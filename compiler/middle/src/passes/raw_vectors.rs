//! Makes the families of vectors that are meant for floats store them raw, so that a loop need not
//! decode and encode each element.
//!
//! This takes no proof that every element is a float, which an exact zero as the fill or a square
//! root would spoil. Such a vector can hold other numbers and immediates too, only more slowly.

use brolga_abi::Primitive;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Census;
use crate::ir::*;
use crate::remark::Decision;
use crate::types::{Families, Family, Kinds, Type};

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    let families = Families::new(program, &census);
    let chosen = choose(program, &census, &families);
    if chosen.is_empty() {
        return;
    }
    for cont in census.conts() {
        let mut body = std::mem::take(&mut program[cont].body);
        for statement in &mut body {
            let Statement::Let(var, operation) = statement else { continue };
            let Op::Primitive(primitive) = operation.op else { continue };
            let (raw, vector) = match primitive {
                Primitive::MakeVector => (Primitive::MakeFloatVector, Atom::Var(*var)),
                Primitive::Vector => (Primitive::FloatVector, Atom::Var(*var)),
                Primitive::VectorLength => (Primitive::FloatVectorLength, operation.args[0]),
                Primitive::VectorRef => (Primitive::FloatVectorRef, operation.args[0]),
                Primitive::VectorSet => (Primitive::FloatVectorSet, operation.args[0]),
                _ => continue,
            };
            if families.of(vector).is_some_and(|it| chosen.contains(&it)) {
                operation.op = Op::Primitive(raw);
                if vector == Atom::Var(*var) {
                    program.remark(operation.site.span, Decision::RawFloats);
                }
            }
        }
        program[cont].body = body;
    }
}

fn choose(program: &Program, census: &Census, families: &Families) -> FxHashSet<Family> {
    let mut evidence: FxHashMap<Family, StoreEvidence> = FxHashMap::default();
    for (var, operation) in census.conts().flat_map(|cont| program[cont].lets()) {
        let (vector, values) = match operation.op {
            Op::Primitive(Primitive::ListToVector) => (var.into(), &operation.args[..]),
            _ if let Some(stores) = operation.vector_stores(var) => stores,
            _ => continue,
        };
        if let Some(family) = families.of(vector) {
            evidence.entry(family).or_default().add(operation, values);
        }
    }
    evidence.into_iter().filter(|(_, it)| it.favours_raw()).map(|(family, _)| family).collect()
}

/// What is put in a family's vectors, and how.
#[derive(Default)]
struct StoreEvidence {
    has_floats: bool,
    has_others: bool,
    is_changed: bool,
    is_spelt_out: bool,
}

impl StoreEvidence {
    fn add(&mut self, operation: &Operation, values: &[Atom]) {
        let is_store = operation.op == Op::Primitive(Primitive::VectorSet);
        self.is_changed |= is_store;
        self.is_spelt_out |= operation.op == Op::Primitive(Primitive::Vector);
        self.has_others |= operation.op == Op::Primitive(Primitive::ListToVector);
        for &value in values {
            let place = operation.args.iter().rposition(|&it| it == value);
            let ty = place.map_or(Type::ANY, |it| operation.operand(it));
            let is_likely_float = ty.float_hint && ty.may_be(Kinds::FLONUM);
            self.has_floats |= is_likely_float;
            self.has_others |= !ty.is_within(Kinds::NUMBER | Kinds::IMMEDIATE)
                || ty.is_likely_complex()
                || (is_store && !is_likely_float && !value.is_constant());
        }
    }

    /// The runtime makes a raw vector, which is too slow for tuples that are made all the time.
    fn favours_raw(&self) -> bool {
        self.has_floats && !self.has_others && (self.is_changed || !self.is_spelt_out)
    }
}
