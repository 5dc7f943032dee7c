//! Syntax objects, and the calls of transformers.
//!
//! As in R6RS, a syntax object is a wrapped piece of the expander's syntax, or a pair or vector
//! that holds syntax objects, or any other value but a symbol. A piece is wrapped whole, and is
//! opened only as far as a pattern looks into it.

mod datum;
mod exposure;
mod filling;
mod held;
mod matching;
mod output;
pub mod primitives;
mod tables;

pub use output::{Invocation, SyntaxViolation};
pub use tables::SyntaxTables;
