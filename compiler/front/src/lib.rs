//! From source files to the core tree: libraries, hygienic macro expansion and the analysis of
//! recursive definitions.
//!
//! The modules form layers. Each uses only those above it in this list.
//!
//! | Modules | Job |
//! | --- | --- |
//! | `syntax` | syntax, identifiers, scopes and bindings |
//! | `errors`, `suggest`, `budget` | failing, and the bounds on work |
//! | `sightings`, `notes` | what is found out along the way |
//! | `input`, `names` | files, and what names mean |
//! | `macros`, `output` | patterns and templates, and the tree's tables |
//! | `libraries`, `agenda`, `foresight`, `host` | the libraries and top-level forms so far |
//! | `expander` | one value that holds all of those |
//! | `expand`, `forms`, `classic` | expansion itself |
//! | `program`, `snapshot` | putting the results together |
//! | `session` | the requests that others make |
//!
//! The API is internal to Brolga and changes without notice.

#![forbid(unsafe_code)]

mod agenda;
mod budget;
mod classic;
mod errors;
mod expand;
mod expander;
mod foresight;
mod forms;
pub mod host;
mod input;
mod libraries;
pub mod macros;
mod names;
mod notes;
mod output;
mod program;
mod session;
mod sightings;
mod snapshot;
mod suggest;
pub mod syntax;

pub use expander::{Expander, Host};
pub use input::files::dialect_of;
pub use input::library_name::LibraryName;
pub use input::options::Options;
pub use input::witness::{Look, Witness};
pub use output::Embedded;
pub use output::constants::atom_constant;
pub use session::Errors;
pub use session::definitions::{BindingDefinition, Home};
pub use session::evaluation::Evaluation;
pub use session::program::Expansion;
pub use session::references::{CrossReferences, Provenance, Reference, Referent, ReferentKind};
pub use sightings::NameRole;
pub use suggest::closest;
