//! What the library builds its control structures from: tests, multiple values and the dynamic
//! state.

use brolga_abi::layout::Kind;

use crate::value::Procedure;
use crate::{Outcome, Runtime, Value};

pub(super) fn not(_: &mut Runtime, value: Value) -> bool {
    !value.is_true()
}

pub(super) fn is_boolean(_: &mut Runtime, value: Value) -> bool {
    value.is::<bool>()
}

pub(super) fn is_procedure(_: &mut Runtime, value: Value) -> bool {
    value.is::<Procedure>()
}

pub(super) fn values(rt: &mut Runtime, members: &[Value]) -> Value {
    match members {
        [only] => *only,
        _ => rt.compound(Kind::Values, members).into(),
    }
}

pub(super) fn list_to_values(rt: &mut Runtime, list: Value) -> Outcome {
    let members: Vec<Value> = list.list_items()?.collect();
    Ok(values(rt, &members))
}

pub(super) fn dynamic_state(rt: &mut Runtime) -> Value {
    // SAFETY: only values are stored there, and it is a root of every collection.
    unsafe { Value::from_word(rt.context.dynamic_state) }
}

pub(super) fn set_dynamic_state(rt: &mut Runtime, state: Value) {
    rt.context.dynamic_state = state.word();
}

pub(super) fn collect(rt: &mut Runtime) {
    rt.request_full_collection();
}

pub(super) fn rarely(_: &mut Runtime) {}
