//! What each name is for: its signatures, its libraries and the comment above its definition.
//! `brolga doc`, the REPL and the language server all ask the [`Index`].
//!
//! | Module | Job |
//! | --- | --- |
//! | `signature`, `comment` | reading the ways to call something, and the words about it |
//! | `outline`, `family`, `record` | finding those in a Scheme file |
//! | `built_in` | the commented text of the libraries, primitives and special forms |
//! | `index` | which libraries export which bindings |
//!
//! The API is internal to Brolga and changes without notice.

#![forbid(unsafe_code)]

mod built_in;
mod comment;
mod family;
mod index;
mod outline;
mod record;
mod signature;

pub use built_in::library_file;
pub use comment::{Description, comment_above};
pub use index::{Entry, Index, Kind, Library};
pub use outline::describe_in_text;
pub use signature::Signature;
