//! Calls between Scheme and C, and C's memory. [`brolga_abi::foreign`] gives the scheme of things.
//!
//! These primitives are unsafe by design: they go wherever the program's addresses lead. Each
//! `unsafe` block that says "the program vouches" rests on that.

mod callbacks;
mod calls;
mod crashes;
mod entries;
mod memory;
mod processor;
mod stacks;

use brolga_abi::element::Scalar;

use super::implement_primitives;
use crate::value::Bytevector;
use crate::{Fault, Outcome, Runtime, Value};
use callbacks::*;
use calls::*;
use entries::*;
use memory::*;

brolga_abi::foreign_primitives!(implement_primitives);

/// The 64 bits that an integer or a bytevector stands for.
#[inline]
fn word(value: Value) -> Outcome<u64> {
    if let Some(fixnum) = value.view::<i64>() {
        return Ok(fixnum as u64);
    }
    if let Some(bytes) = value.view::<Bytevector>() {
        return Ok(bytes.cells().as_ptr() as u64);
    }
    match Runtime::integer_scalar(value) {
        Some(Scalar::Integer(integer)) => Ok(integer as u64),
        _ => Err(Fault::wrong_type("an exact integer of at most 64 bits", value)),
    }
}

fn flonum(value: Value) -> Outcome<f64> {
    value.view().ok_or_else(|| Fault::wrong_type("an inexact real number", value))
}
