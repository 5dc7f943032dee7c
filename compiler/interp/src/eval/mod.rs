//! `eval` and `load`: the front end and the preparation of code, at run time.

pub mod backtrace;
mod direct;
mod evaluator;
mod executable;
mod lent;
mod link;
mod primitives;
mod suspension;

use brolga_abi::Primitive;
use brolga_runtime::primitives::Entry;

pub use direct::Halt;
pub use evaluator::Evaluator;
pub use link::link_evaluator;

/// The entry point of a primitive that needs the evaluator.
pub fn entry(primitive: Primitive) -> Option<Entry> {
    primitives::entry(primitive)
}
