//! Vectors. Those that store floats raw reach only the primitives here that accept them.

use brolga_abi::Type;
use brolga_abi::layout::WORD_BYTES;

use crate::primitives::{argument, index_below, range_within, room_within};
use crate::value::{AnyVector, FloatVector, Symbol, Vector};
use crate::{Fault, Outcome, Runtime, Value};

pub(super) fn is_vector(_: &mut Runtime, value: Value) -> bool {
    value.is::<AnyVector>()
}

pub(super) fn vector(rt: &mut Runtime, elements: &[Value]) -> Vector {
    rt.vector(elements.len(), elements.iter().copied())
}

pub(super) fn make_vector(rt: &mut Runtime, length: usize, fill: Value) -> Outcome<Vector> {
    rt.check_room(length.saturating_mul(WORD_BYTES))?;
    Ok(rt.vector(length, std::iter::repeat(fill)))
}

pub(super) fn vector_length(_: &mut Runtime, vector: Vector) -> usize {
    vector.elements().len()
}

pub(super) fn vector_ref(_: &mut Runtime, vector: Vector, index: Value) -> Outcome {
    let elements = vector.elements();
    Ok(elements.get(index_below(index, elements.len())?))
}

pub(super) fn vector_set(
    rt: &mut Runtime,
    vector: Vector,
    index: Value,
    value: Value,
) -> Outcome<()> {
    let elements = vector.elements();
    elements.set(rt, index_below(index, elements.len())?, value);
    Ok(())
}

pub(super) fn list_to_vector(rt: &mut Runtime, list: Value) -> Outcome<Vector> {
    let items = list.list_items()?;
    Ok(rt.vector(items.len(), items))
}

pub(super) fn vector_to_list(
    rt: &mut Runtime,
    vector: AnyVector,
    start: Value,
    end: Value,
) -> Outcome {
    let range = range_within(start, end, length(vector))?;
    rt.check_room(range.len() * 2 * WORD_BYTES)?;
    let floats = match vector {
        AnyVector::Plain(plain) => {
            return Ok(rt.list_onto(plain.elements().range(range).iter(), Value::NULL));
        }
        AnyVector::Floats(floats) => floats,
    };
    let mut list = Value::NULL;
    for index in range.rev() {
        let element = floats.get(rt, index);
        list = rt.cons(element, list).into();
    }
    Ok(list)
}

pub(super) fn vector_copy(
    rt: &mut Runtime,
    vector: AnyVector,
    start: Value,
    end: Value,
) -> Outcome {
    let range = range_within(start, end, length(vector))?;
    rt.check_room(range.len() * WORD_BYTES)?;
    Ok(match vector {
        AnyVector::Plain(plain) => rt.vector_copy(plain.elements().range(range)).into(),
        AnyVector::Floats(floats) => {
            let copy = FloatVector::new(rt, range.len());
            copy.copy_from(rt, 0..range.len(), floats, range);
            copy.into()
        }
    })
}

pub(super) fn vector_copy_into(
    rt: &mut Runtime,
    target: AnyVector,
    at: Value,
    source: AnyVector,
    start: Value,
    end: Value,
) -> Outcome<()> {
    let from = range_within(start, end, length(source))?;
    let to = room_within(at, from.len(), length(target))?;
    match (target, source) {
        (AnyVector::Plain(target), AnyVector::Plain(source)) => {
            target.elements().range(to).copy_from(rt, source.elements().range(from));
        }
        (AnyVector::Floats(target), AnyVector::Floats(source)) => {
            target.copy_from(rt, to, source, from);
        }
        _ => return Err(Fault::new("the compiler gave these vectors different layouts", &[])),
    }
    Ok(())
}

pub(super) fn vector_fill(
    rt: &mut Runtime,
    vector: AnyVector,
    fill: Value,
    start: Value,
    end: Value,
) -> Outcome<()> {
    let range = range_within(start, end, length(vector))?;
    match vector {
        AnyVector::Plain(plain) => plain.elements().range(range).fill(rt, fill),
        AnyVector::Floats(floats) => floats.fill(rt, range, fill),
    }
    Ok(())
}

pub(super) fn vector_append(rt: &mut Runtime, vectors: &[Value]) -> Outcome<Vector> {
    concatenate(rt, vectors.iter().copied())
}

pub(super) fn concatenate_vectors(rt: &mut Runtime, who: Symbol, list: Value) -> Outcome<Vector> {
    let joined = list.list_items().and_then(|vectors| concatenate(rt, vectors));
    joined.map_err(|fault| fault.blame(rt.symbols.name(who)))
}

fn concatenate(rt: &mut Runtime, vectors: impl Iterator<Item = Value> + Clone) -> Outcome<Vector> {
    let mut length = 0usize;
    for vector in vectors.clone() {
        length = length.saturating_add(argument::<Vector>(vector, Type::Vector)?.elements().len());
    }
    rt.check_room(length.saturating_mul(WORD_BYTES))?;
    let elements =
        vectors.filter_map(Value::view::<Vector>).flat_map(|part| part.elements().iter());
    Ok(rt.vector(length, elements))
}

#[inline]
fn length(vector: AnyVector) -> usize {
    match vector {
        AnyVector::Plain(plain) => plain.elements().len(),
        AnyVector::Floats(floats) => floats.length(),
    }
}

pub(super) fn float_vector(rt: &mut Runtime, elements: &[Value]) -> FloatVector {
    let vector = FloatVector::new(rt, elements.len());
    for (index, &element) in elements.iter().enumerate() {
        vector.fill(rt, index..index + 1, element);
    }
    vector
}

pub(super) fn make_float_vector(rt: &mut Runtime, length: Value, fill: Value) -> Outcome {
    let blame = |fault: Fault| fault.blame("make-vector");
    let length: usize = argument(length, Type::Index).map_err(blame)?;
    rt.check_room(length.saturating_mul(WORD_BYTES)).map_err(blame)?;
    let vector = FloatVector::new(rt, length);
    vector.fill(rt, 0..length, fill);
    Ok(vector.into())
}

pub(super) fn float_vector_length(_: &mut Runtime, vector: FloatVector) -> usize {
    vector.length()
}

pub(super) fn float_vector_ref(rt: &mut Runtime, vector: FloatVector, index: Value) -> Outcome {
    Ok(vector.get(rt, index_below(index, vector.length())?))
}

pub(super) fn float_vector_set(
    rt: &mut Runtime,
    vector: FloatVector,
    index: Value,
    value: Value,
) -> Outcome<()> {
    let index = index_below(index, vector.length())?;
    vector.fill(rt, index..index + 1, value);
    Ok(())
}
