//! The common cases of the hottest primitives. Each gives `None` to leave the rest to the runtime.

use brolga_abi::Word;
use brolga_abi::word::{TAG_BITS, TAG_MASK};
use brolga_runtime::Value;
use brolga_runtime::value::{Slots, Symbol, Vector};

/// Both words as integers, if both are fixnums. They keep their tags, which are zero.
#[inline(always)]
fn fixnums(a: Value, b: Value) -> Option<(i64, i64)> {
    let (a, b) = (a.word().0, b.word().0);
    ((a | b) & TAG_MASK == 0).then_some((a as i64, b as i64))
}

#[inline(always)]
fn flonums(a: Value, b: Value) -> Option<(f64, f64)> {
    a.word().as_flonum().zip(b.word().as_flonum())
}

#[inline(always)]
fn arithmetic(
    a: Value,
    b: Value,
    exact: impl FnOnce(i64, i64) -> Option<i64>,
    inexact: impl FnOnce(f64, f64) -> f64,
) -> Option<Value> {
    let word = match fixnums(a, b) {
        Some((a, b)) => Word(exact(a, b)? as u64),
        None => flonums(a, b).and_then(|(a, b)| Word::flonum(inexact(a, b)))?,
    };
    // SAFETY: the word is a fixnum or a self-tagged double.
    Some(unsafe { Value::from_word(word) })
}

#[inline(always)]
pub fn add(a: Value, b: Value) -> Option<Value> {
    arithmetic(a, b, i64::checked_add, |a, b| a + b)
}

#[inline(always)]
pub fn subtract(a: Value, b: Value) -> Option<Value> {
    arithmetic(a, b, i64::checked_sub, |a, b| a - b)
}

#[inline(always)]
pub fn multiply(a: Value, b: Value) -> Option<Value> {
    arithmetic(a, b, |a, b| (a >> TAG_BITS).checked_mul(b), |a, b| a * b)
}

#[inline(always)]
pub fn divide(a: Value, b: Value) -> Option<Value> {
    arithmetic(a, b, |_, _| None, |a, b| a / b)
}

#[inline(always)]
pub fn small(integer: i32) -> Value {
    Value::fixnum(integer.into()).expect("32 bits fit a fixnum")
}

#[inline(always)]
pub fn compare(
    a: Value,
    b: Value,
    exact: impl FnOnce(&i64, &i64) -> bool,
    inexact: impl FnOnce(&f64, &f64) -> bool,
) -> Option<bool> {
    match fixnums(a, b) {
        Some((a, b)) => Some(exact(&a, &b)),
        None => flonums(a, b).map(|(a, b)| inexact(&a, &b)),
    }
}

#[inline(always)]
pub fn is_eqv(a: Value, b: Value) -> Option<bool> {
    let may_be_alike = a.word().is_pointer() && b.word().is_pointer() && !b.is::<Symbol>();
    let may_be_alike = may_be_alike || brolga_abi::nan::is_plain(a.word());
    (a == b || !may_be_alike).then_some(a == b)
}

/// A vector's elements and an index into them.
#[inline(always)]
pub fn element(vector: Value, index: Value) -> Option<(Slots, usize)> {
    let elements = vector.view::<Vector>()?.elements();
    Some((elements, index.view().filter(|&index| index < elements.len())?))
}

/// `index` must be that of a field of the type.
#[inline(always)]
pub fn field(record: Value, of: Value, index: u16) -> Option<Value> {
    let record = record.view::<brolga_runtime::value::Record>()?;
    (Value::from(record.record_type()) == of).then(|| record.fields().get(index.into()))
}
