//! Pairs and lists.

use brolga_abi::layout::WORD_BYTES;

use crate::value::{ListEnd, ListWalk, Pair};
use crate::{Fault, Outcome, Runtime, Value};

pub(super) fn is_null(_: &mut Runtime, value: Value) -> bool {
    value == Value::NULL
}

pub(super) fn is_pair(_: &mut Runtime, value: Value) -> bool {
    value.is::<Pair>()
}

pub(super) fn cons(rt: &mut Runtime, car: Value, cdr: Value) -> Pair {
    rt.cons(car, cdr)
}

pub(super) fn car(_: &mut Runtime, pair: Pair) -> Value {
    pair.car()
}

pub(super) fn cdr(_: &mut Runtime, pair: Pair) -> Value {
    pair.cdr()
}

pub(super) fn set_car(rt: &mut Runtime, pair: Pair, value: Value) {
    pair.set_car(rt, value);
}

pub(super) fn set_cdr(rt: &mut Runtime, pair: Pair, value: Value) {
    pair.set_cdr(rt, value);
}

/// Defines compositions of `car` and `cdr`, each of which does what its name spells.
macro_rules! compositions {
    ($($name:ident)*) => {
        $(pub(super) fn $name(_: &mut Runtime, value: Value) -> Outcome {
            follow(stringify!($name).as_bytes(), value)
        })*
    };
}

compositions!(
    caar cadr cdar cddr
    caaar caadr cadar caddr cdaar cdadr cddar cdddr
    caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
    cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr
);

#[inline(always)]
fn follow(name: &[u8], start: Value) -> Outcome {
    let path = &name[1..name.len() - 1];
    let end = path.iter().try_rfold(start, |value, &step| {
        value.view::<Pair>().map(|pair| if step == b'a' { pair.car() } else { pair.cdr() })
    });
    end.ok_or_else(|| too_shallow(&path[1..], start))
}

/// `steps`, taken from last to first, should have led to a pair.
#[cold]
fn too_shallow(steps: &[u8], value: Value) -> Fault {
    if !steps.contains(&b'a') {
        let expected = format!("a list of at least {} elements", steps.len() + 1);
        return Fault::wrong_type(&expected, value);
    }
    let mut expected = String::from("a pair");
    for &step in steps.iter().rev() {
        expected += if step == b'a' { " whose car is a pair" } else { " whose cdr is a pair" };
    }
    Fault::wrong_type(&expected, value)
}

pub(super) fn list(rt: &mut Runtime, items: &[Value]) -> Value {
    rt.list(items.iter().copied())
}

pub(super) fn make_list(rt: &mut Runtime, length: usize, fill: Value) -> Outcome {
    rt.check_room(length.saturating_mul(2 * WORD_BYTES))?;
    Ok(rt.list_onto(std::iter::repeat_n(fill, length), Value::NULL))
}

pub(super) fn is_list(_: &mut Runtime, value: Value) -> bool {
    matches!(value.list_end(), ListEnd::Tail { tail: Value::NULL, .. })
}

pub(super) fn is_circular(_: &mut Runtime, value: Value) -> bool {
    value.list_end() == ListEnd::Cycle
}

pub(super) fn length(_: &mut Runtime, list: Value) -> Outcome<usize> {
    Ok(list.list_items()?.len())
}

pub(super) fn append(rt: &mut Runtime, front: Value, back: Value) -> Outcome {
    let mut items = ListWalk::new(front);
    let appended = rt.list_onto(&mut items, back);
    items.finish().map(|()| appended)
}

pub(super) fn reverse(rt: &mut Runtime, list: Value) -> Outcome {
    let mut items = ListWalk::new(list);
    let reversed = rt.reversed_list(&mut items);
    items.finish().map(|()| reversed)
}

pub(super) fn list_copy(rt: &mut Runtime, list: Value) -> Outcome {
    match list.list_end() {
        ListEnd::Tail { pairs, tail } => Ok(rt.list_onto(list.leading_items(pairs), tail)),
        ListEnd::Cycle => Err(Fault::wrong_type("a list that ends", list)),
    }
}
