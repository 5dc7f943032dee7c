//! Primitives on pairs, vectors, bytevectors, records and multiple values, and those that signal
//! errors.

mod bytevectors;
mod control;
mod equality;
mod errors;
mod hashing;
mod lists;
mod record_types;
mod records;
mod vectors;

use bytevectors::*;
use control::*;
use equality::*;
use errors::*;
use hashing::*;
use lists::*;
use records::*;
use vectors::*;

pub use equality::{are_equal, are_eqv};
pub use record_types::RecordTypes;
pub(crate) use record_types::TypeCount;

use super::implement_primitives;

#[derive(Default)]
pub struct State {
    pub record_types: RecordTypes,
}

brolga_abi::data_primitives!(implement_primitives);
