//! The passes, one per file. [`crate::schedule`] gives their order.

pub(crate) mod boxes;
pub(crate) mod calls;
pub(crate) mod closed;
pub(crate) mod closures;
pub(crate) mod constructor_loops;
pub(crate) mod contify;
pub(crate) mod escapes;
pub(crate) mod floats;
mod folding;
pub(crate) mod guess_callees;
pub(crate) mod hoist;
pub(crate) mod inline;
pub(crate) mod keep_callers;
pub(crate) mod marks;
pub(crate) mod parameters;
#[cfg(feature = "planted-fault")]
pub(crate) mod planted_fault;
pub(crate) mod prune;
pub(crate) mod raw_vectors;
pub(crate) mod rotate;
pub(crate) mod share;
pub(crate) mod simplify;
pub(crate) mod switches;
pub(crate) mod thread;
pub(crate) mod types;
pub(crate) mod unroll;
pub(crate) mod values;
pub(crate) mod vectorise;
pub(crate) mod version;
pub(crate) mod words;
