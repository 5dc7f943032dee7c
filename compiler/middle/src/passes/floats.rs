//! Unboxes flonums: in arithmetic, round loops, and into and out of known functions. A float is
//! boxed only where a value of unknown type is wanted.

use brolga_abi::Primitive;
use brolga_abi::element::Class;

use crate::analysis::Census;
use crate::ir::*;
use crate::rewrite::unbox;
use crate::types::{Arithmetic, Kinds};

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    for cont in census.conts() {
        for operation in program[cont].operations_mut() {
            operation.op = as_float(operation).unwrap_or(operation.op);
        }
    }
    unbox(program, &census, Repr::Float);
}

/// What an operation becomes if it can work on unboxed floats.
fn as_float(operation: &Operation) -> Option<Op> {
    let has_flonum = || Some(operation.indexing()?.stored.is_none_or(|it| it.ty.is(Kinds::FLONUM)));
    match operation.op {
        Op::Flonum(Primitive::FloatVectorRef) => Some(Op::RawFloat),
        Op::Flonum(primitive) => Some(Op::Float(primitive)),
        Op::Primitive(primitive @ Primitive::FloatVectorSet) => {
            has_flonum()?.then_some(Op::FloatElement(primitive))
        }
        Op::Primitive(primitive) if let Some(access) = operation.access() => {
            let is_float = access.element.class() == Class::Real && has_flonum()?;
            is_float.then_some(Op::FloatElement(primitive))
        }
        _ if operation.foreign().is_some() => operation.as_inline_foreign(),
        Op::Primitive(Primitive::Exact) if operation.subject().ty.is(Kinds::FLONUM) => {
            Some(Op::FloatToExact)
        }
        Op::Primitive(Primitive::Sqrt) => None,
        Op::Primitive(Primitive::Divide) if operation.may_fail() => None,
        Op::Primitive(primitive) if operation.arithmetic() == Some(Arithmetic::Flonum) => {
            Some(Op::Float(primitive))
        }
        _ => None,
    }
}
