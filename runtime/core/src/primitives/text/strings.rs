//! Primitives that make, copy and change strings.

use std::cell::Cell;
use std::mem::MaybeUninit;

use brolga_abi::Type;
use brolga_abi::layout::Kind;

use super::utf8;
use crate::primitives::{argument, index_below, range_within, room_within};
use crate::value::{Str, Symbol, copy_cells};
use crate::{Outcome, Runtime, Value};

pub fn is_string(_: &mut Runtime, value: Value) -> bool {
    value.is::<Str>()
}

pub fn string_length(_: &mut Runtime, string: Str) -> usize {
    string.cells().len()
}

pub fn string_ref(_: &mut Runtime, string: Str, index: Value) -> Outcome<char> {
    Ok(string.cells()[index_below(index, string.cells().len())?].get())
}

pub fn string_set(_: &mut Runtime, string: Str, index: Value, c: char) -> Outcome<()> {
    string.cells()[index_below(index, string.cells().len())?].set(c);
    Ok(())
}

/// The cells from `start` to `end`, which the program chose.
#[inline]
pub(crate) fn part<T>(cells: &[T], start: Value, end: Value) -> Outcome<&[T]> {
    Ok(&cells[range_within(start, end, cells.len())?])
}

pub fn check_part(
    rt: &mut Runtime,
    who: Symbol,
    string: Value,
    start: Value,
    end: Value,
) -> Outcome<()> {
    let string = argument::<Str>(string, Type::String);
    let checked = string.and_then(|string| range_within(start, end, string.cells().len()));
    checked.map(drop).map_err(|fault| fault.blame(rt.symbols.name(who)))
}

pub fn make_string(rt: &mut Runtime, length: usize, c: char) -> Outcome<Str> {
    // SAFETY: the fill covers the contents.
    unsafe { utf8::build(rt, Kind::String, length, |chars| chars.fill(MaybeUninit::new(c))) }
}

/// Joins the parts, which must be the same both times they are walked.
#[inline]
fn join<'a>(
    rt: &mut Runtime,
    parts: impl Iterator<Item = &'a [Cell<char>]> + Clone,
) -> Outcome<Str> {
    let length = parts.clone().fold(0, |length: usize, part| length.saturating_add(part.len()));
    // SAFETY: the parts cover the contents, and only the new string is written.
    unsafe {
        utf8::build(rt, Kind::String, length, |mut chars| {
            for part in parts {
                let (filled, rest) = chars.split_at_mut(part.len());
                filled.write_copy_of_slice(utf8::frozen(part));
                chars = rest;
            }
        })
    }
}

#[inline]
fn join_values(rt: &mut Runtime, values: impl Iterator<Item = Value> + Clone) -> Outcome<Str> {
    values.clone().try_for_each(|value| argument::<Str>(value, Type::String).map(drop))?;
    join(rt, values.filter_map(Value::view).map(Str::cells))
}

pub fn string_append(rt: &mut Runtime, strings: &[Value]) -> Outcome<Str> {
    join_values(rt, strings.iter().copied())
}

pub fn concatenate_strings(rt: &mut Runtime, who: Symbol, list: Value) -> Outcome<Str> {
    let joined = list.list_items().and_then(|strings| join_values(rt, strings));
    joined.map_err(|fault| fault.blame(rt.symbols.name(who)))
}

pub fn substring(rt: &mut Runtime, string: Str, start: Value, end: Value) -> Outcome<Str> {
    join(rt, std::iter::once(part(string.cells(), start, end)?))
}

pub use substring as string_copy;

pub fn string_copy_into(
    _: &mut Runtime,
    target: Str,
    at: Value,
    source: Str,
    start: Value,
    end: Value,
) -> Outcome<()> {
    let source = part(source.cells(), start, end)?;
    copy_cells(&target.cells()[room_within(at, source.len(), target.cells().len())?], source);
    Ok(())
}

pub fn string_fill(_: &mut Runtime, string: Str, c: char, start: Value, end: Value) -> Outcome<()> {
    part(string.cells(), start, end)?.iter().for_each(|cell| cell.set(c));
    Ok(())
}

/// A full case mapping may change the length, and may depend on the neighbouring characters.
fn change_case(
    rt: &mut Runtime,
    string: Str,
    ascii: impl Fn(&char) -> char,
    full: impl Fn(&str) -> String,
) -> Outcome<Str> {
    if !utf8::is_ascii(string.cells()) {
        return utf8::decode(rt, full(&string.to_utf8()).as_bytes());
    }
    let copy = join(rt, std::iter::once(string.cells()))?;
    copy.cells().iter().for_each(|cell| cell.set(ascii(&cell.get())));
    Ok(copy)
}

pub fn string_upcase(rt: &mut Runtime, string: Str) -> Outcome<Str> {
    change_case(rt, string, char::to_ascii_uppercase, str::to_uppercase)
}

pub fn string_downcase(rt: &mut Runtime, string: Str) -> Outcome<Str> {
    change_case(rt, string, char::to_ascii_lowercase, str::to_lowercase)
}

pub fn string_foldcase(rt: &mut Runtime, string: Str) -> Outcome<Str> {
    let fold = |text: &str| text.chars().flat_map(brolga_reader::fold_case).collect();
    change_case(rt, string, char::to_ascii_lowercase, fold)
}
