//! The numeric tower and its primitives.
//!
//! Each level is a view of a value, built on the one before: [`limbs`], [`integer`] and its
//! [`shifts`], [`rational`], [`real`], [`complex`].
//! [`large`] has the algorithms for huge integers, and [`fraction`] those
//! for small ratios. [`plane`], [`wide`] and [`elementary`] work on complex doubles, and
//! [`portable`] and [`log_gamma`] stand in for part of the C library. The other modules implement
//! rows of the primitive table.

mod arithmetic;
mod bitwise;
mod complex;
mod conversion;
mod division;
mod double_words;
mod elementary;
mod fraction;
mod integer;
mod large;
mod limbs;
mod log_gamma;
mod notation;
mod plane;
pub(super) mod portable;
mod powers;
mod predicates;
mod random;
mod rational;
mod real;
mod scalars;
mod shifts;
mod transcendental;
mod wide;

use arithmetic::*;
use bitwise::*;
use conversion::*;
use division::*;
pub use large::use_large_algorithms;
use notation::*;
pub use notation::{to_number, write_number};
use powers::*;
use predicates::*;
use random::*;
pub use scalars::write_scalar;
use transcendental::*;

use super::implement_primitives;
use crate::Fault;

#[derive(Default)]
pub struct State {
    /// Working space for long division.
    scratch: Vec<limbs::Limb>,
}

brolga_abi::number_primitives!(implement_primitives);

#[cold]
fn division_by_zero() -> Fault {
    Fault::new("division by zero", &[])
}
