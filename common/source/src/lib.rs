//! Source files, places in them, and diagnostics as data.
//!
//! The API is internal to Brolga and changes without notice.

#![forbid(unsafe_code)]

mod diagnostic;
mod map;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use map::{Location, Origin, SourceFile, SourceMap, Span};
