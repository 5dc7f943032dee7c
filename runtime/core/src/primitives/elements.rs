//! Numeric vectors, and the numbers packed into bytevectors.

use std::cell::Cell;

use brolga_abi::element::{Class, Element, Encoded, Placement, Scalar};
use brolga_abi::{Type, nan};

use super::{argument, implement_primitives, index_below, range_within, room_within};
use crate::value::{Bytevector, NumericVector, Symbol, copy_cells, view};
use crate::{Fault, Outcome, Runtime, Value};

brolga_abi::element_primitives!(implement_primitives);

view!(Element, |value| Element::from_code(value.view()?));
view!(Placement, |value| Placement::in_bytevector(value.view()?));

fn is_numeric_vector(_: &mut Runtime, object: Value, element: Element) -> bool {
    object.has_kind(element.kind())
}

fn is_element(rt: &mut Runtime, object: Value, element: Element) -> bool {
    encode(rt, element, object).is_ok()
}

fn wrong_numeric_vector(rt: &mut Runtime, who: Symbol, object: Value, element: Element) -> Outcome {
    Err(Fault::wrong_type(element.names().noun, object).blame(rt.symbols.name(who)))
}

fn wrong_element(rt: &mut Runtime, who: Symbol, object: Value, element: Element) -> Outcome {
    Err(Fault::wrong_type(&element.describe(), object).blame(rt.symbols.name(who)))
}

fn make_numeric_vector(
    rt: &mut Runtime,
    length: Value,
    fill: Value,
    element: Element,
) -> Outcome<NumericVector> {
    let blame = |fault: Fault| fault.blame(element.names().make);
    let length: usize = argument(length, Type::Index).map_err(blame)?;
    let encoded = encode(rt, element, fill).map_err(blame)?;
    rt.check_room(length.saturating_mul(element.bytes())).map_err(blame)?;
    let vector = rt.numeric_vector(element, length, []);
    if encoded != Encoded::default() {
        repeat(vector.cells(), &encoded[..element.bytes()]);
    }
    Ok(vector)
}

fn numeric_length(_: &mut Runtime, vector: Value, element: Element) -> Outcome<usize> {
    let vector = vector_of(element, vector).map_err(|it| it.blame(element.names().length))?;
    Ok(vector.length())
}

fn numeric_ref(rt: &mut Runtime, vector: Value, index: Value, element: Element) -> Outcome {
    packed_ref(rt, vector, index, element, Placement::InVector)
}

fn numeric_set(
    rt: &mut Runtime,
    vector: Value,
    index: Value,
    value: Value,
    element: Element,
) -> Outcome<()> {
    packed_set(rt, vector, index, value, element, Placement::InVector)
}

fn numeric_fill(
    rt: &mut Runtime,
    vector: NumericVector,
    value: Value,
    start: Value,
    end: Value,
) -> Outcome<()> {
    let encoded = encode(rt, vector.element(), value)?;
    let part = vector.part(range_within(start, end, vector.length())?);
    repeat(part, &encoded[..vector.element().bytes()]);
    Ok(())
}

fn numeric_copy_into(
    _: &mut Runtime,
    target: NumericVector,
    at: Value,
    source: Value,
    start: Value,
    end: Value,
) -> Outcome<()> {
    let source = vector_of(target.element(), source)?;
    let from = range_within(start, end, source.length())?;
    let to = room_within(at, from.len(), target.length())?;
    copy_cells(target.part(to), source.part(from));
    Ok(())
}

fn packed_ref(
    rt: &mut Runtime,
    holder: Value,
    index: Value,
    element: Element,
    placement: Placement,
) -> Outcome {
    let blame = |fault: Fault| fault.blame(element.accessor_name(placement, false));
    let cells = locate(holder, index, element, placement).map_err(blame)?;
    let mut encoded = Encoded::default();
    for (byte, cell) in encoded.iter_mut().zip(cells) {
        *byte = cell.get();
    }
    if placement == Placement::BigEndian {
        encoded[..cells.len()].reverse();
    }
    Ok(rt.scalar(element.decode(encoded)))
}

fn packed_set(
    rt: &mut Runtime,
    holder: Value,
    index: Value,
    value: Value,
    element: Element,
    placement: Placement,
) -> Outcome<()> {
    let blame = |fault: Fault| fault.blame(element.accessor_name(placement, true));
    let cells = locate(holder, index, element, placement).map_err(blame)?;
    let mut encoded = encode(rt, element, value).map_err(blame)?;
    if placement == Placement::BigEndian {
        encoded[..cells.len()].reverse();
    }
    for (cell, byte) in cells.iter().zip(encoded) {
        cell.set(byte);
    }
    Ok(())
}

/// The bytes of the element at an index.
fn locate(
    holder: Value,
    index: Value,
    element: Element,
    placement: Placement,
) -> Outcome<&'static [Cell<u8>]> {
    if placement == Placement::InVector {
        let vector = vector_of(element, holder)?;
        let index = index_below(index, vector.length())?;
        return Ok(vector.part(index..index + 1));
    }
    let (cells, size) =
        (argument::<Bytevector>(holder, Type::Bytevector)?.cells(), element.bytes());
    if cells.len() < size {
        return Err(Fault::wrong_type(&format!("a bytevector of at least {size} bytes"), holder));
    }
    let start = index_below(index, cells.len() - size + 1)?;
    if placement == Placement::Aligned && !start.is_multiple_of(size) {
        return Err(Fault::wrong_type(&format!("an index that is a multiple of {size}"), index));
    }
    Ok(&cells[start..start + size])
}

fn vector_of(element: Element, object: Value) -> Outcome<NumericVector> {
    argument(object, Type::NumericVector(element))
}

/// Vectors of floats take exact numbers too.
fn encode(rt: &mut Runtime, element: Element, value: Value) -> Outcome<Encoded> {
    let scalar = match element.class() {
        Class::Unsigned | Class::Signed => Runtime::integer_scalar(value),
        Class::Real if nan::is_plain(value.word()) => Some(Scalar::Real(nan::PLAIN)),
        Class::Real => rt.real_scalar(value),
        Class::Complex => rt.complex_scalar(value),
    };
    let encoded = scalar.and_then(|scalar: Scalar| element.encode(scalar));
    encoded.ok_or_else(|| Fault::wrong_type(&element.describe(), value))
}

/// Fills the cells with copies of a pattern, doubling the filled part each time.
fn repeat(cells: &[Cell<u8>], pattern: &[u8]) {
    for (cell, &byte) in cells.iter().zip(pattern) {
        cell.set(byte);
    }
    let mut filled = pattern.len();
    while filled < cells.len() {
        let count = filled.min(cells.len() - filled);
        copy_cells(&cells[filled..filled + count], &cells[..count]);
        filled += count;
    }
}
