//! What generated code and the runtime agree on: tags, layouts, the context, the program's tables
//! and the primitives. This crate knows nothing of either side.
//!
//! The API is internal to Brolga and changes without notice.

#![forbid(unsafe_code)]

mod arity;
pub mod context;
pub mod element;
pub mod float_vector;
pub mod foreign;
pub mod layout;
pub mod nan;
pub mod primitives;
pub mod program;
pub mod record;
pub mod sampling;
mod target;
pub mod word;

pub use arity::Arity;
pub use primitives::{Effect, Primitive, Type};
pub use target::Target;
pub use word::{Tag, Word};
