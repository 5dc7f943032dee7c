//! Turns text into data. The same reader serves source files and `read`.
//!
//! The API is internal to Brolga and changes without notice.

mod datum;

pub use datum::{Datum, DatumKind, DatumLabel};
