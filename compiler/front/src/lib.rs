//! From source files to the core tree: libraries, hygienic macro expansion and the analysis of
//! recursive definitions.
//!
//! The API is internal to Brolga and changes without notice.

mod body;
mod classic;
mod constants;
mod expander;
mod features;
mod files;
mod forms;
mod imports;
mod libraries;
mod macros;
mod program;
mod recursive;
mod scope;
mod session;
mod special;
mod suggest;
mod syntax;
mod top_level;

use std::path::PathBuf;

use brolga_source::Diagnostic;
use brolga_tree::Program;

pub use files::UserFile;
pub use scope::EnvironmentId;
pub use session::{Mutability, Session};
pub use suggest::closest;

/// Libraries are sought in `search_first`, the program's folder and `search_last`, in that order.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub search_first: Vec<PathBuf>,
    pub search_last: Vec<PathBuf>,
    /// Added to those that `cond-expand` always has.
    pub features: Vec<String>,
}

#[derive(Debug)]
pub struct Expansion {
    /// Absent exactly when one of the diagnostics is an error.
    pub program: Option<Program>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Boxed, because expansion recurses as deeply as the program nests.
type Expanded<T> = Result<T, Box<Diagnostic>>;
