//! The runtime that both engines share: values, the heap, primitives and error reports.
//!
//! A primitive may allocate but never collects, and never calls Scheme code. Its caller checks
//! [`Runtime::needs_attention`] afterwards, so code in this crate needs no rooting discipline.
//!
//! The API is internal to Brolga and changes without notice.

pub mod exhaustion;
pub mod fault;
pub mod handles;
pub mod heap;
pub mod interrupt;
pub mod limits;
mod memory;
mod native;
pub mod os;
pub mod os_error;
pub mod os_text;
pub mod primitives;
mod printer;
mod recycling;
pub mod report;
mod resources;
mod runtime;
pub mod samples;
pub mod symbols;
pub mod value;
pub mod workers;

pub use fault::{Fault, Outcome};
pub use runtime::Runtime;
pub use value::Value;
