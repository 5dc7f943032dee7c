//! Makes the families of vectors that are meant for floats store them raw, so that a loop need not
//! decode and encode each element.
//!
//! This takes no proof that every element is a float, which an exact zero as the fill or a square
//! root would spoil. Such a vector can hold other numbers and immediates too, only more slowly.

use brolga_abi::Primitive;
use brolga_number::Number;
use brolga_tree::Constant;
use rustc_hash::FxHashSet;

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
                Primitive::VectorLength => (Primitive::FloatVectorLength, operation.args[0]),
                Primitive::VectorRef => (Primitive::FloatVectorRef, operation.args[0]),
                Primitive::VectorSet => (Primitive::FloatVectorSet, operation.args[0]),
                _ => continue,
            };
            if families.of(vector).is_some_and(|it| chosen.contains(&it)) {
                operation.op = Op::Primitive(raw);
                if raw == Primitive::MakeFloatVector {
                    program.remark(operation.site.span, Decision::RawFloats);
                }
            }
        }
        program[cont].body = body;
    }
}

fn choose(program: &Program, census: &Census, families: &Families) -> FxHashSet<Family> {
    let mut storable = Kinds::NUMBER | Kinds::IMMEDIATE;
    if makes_complex_numbers(program, census) {
        storable = storable & !Kinds::COMPLEX;
    }
    let (mut wanted, mut refused) = (FxHashSet::default(), FxHashSet::default());
    for (var, operation) in census.conts().flat_map(|cont| program[cont].lets()) {
        if let Op::Primitive(Primitive::Vector | Primitive::ListToVector) = operation.op {
            refused.extend(families.of(var.into()));
            continue;
        }
        let Some((vector, &[value])) = operation.vector_stores(var) else { continue };
        let Some(family) = families.of(vector) else { continue };
        let place = operation.args.iter().rposition(|&it| it == value);
        let ty = place.map_or(Type::ANY, |it| operation.operand(it));
        let is_likely_float = ty.float_hint && ty.may_be(Kinds::FLONUM);
        let is_fill = operation.op != Op::Primitive(Primitive::VectorSet);
        if !ty.is_within(storable) || !(is_likely_float || is_fill || value.is_constant()) {
            refused.insert(family);
        } else if is_likely_float {
            wanted.insert(family);
        }
    }
    &wanted - &refused
}

/// Whether a number that may be complex is likely to be.
fn makes_complex_numbers(program: &Program, census: &Census) -> bool {
    let is_complex = |constant: &Constant| matches!(constant, Constant::Number(Number::Complex(_)));
    let makes_one = |operation: &Operation| {
        matches!(operation.op, Op::Primitive(Primitive::MakeRectangular | Primitive::MakePolar))
    };
    program.literals.all().iter().any(is_complex)
        || census.conts().any(|cont| program[cont].operations().any(makes_one))
}
