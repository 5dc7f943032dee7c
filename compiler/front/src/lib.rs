//! From source files to the core tree: libraries, hygienic macro expansion and the analysis of
//! recursive definitions.
//!
//! The API is internal to Brolga and changes without notice.

use std::path::{Path, PathBuf};

use brolga_reader::Datum;
use brolga_source::{Diagnostic, SourceMap};
use brolga_tree::{GlobalId, Item, Program, Tables};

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

/// A file of the user's that was read.
#[derive(Clone, Debug)]
pub struct UserFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

/// A top level in which a [`Session`] expands forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EnvironmentId(pub u32);

pub fn expand_program(_path: &Path, _options: &Options, _sources: &mut SourceMap) -> Expansion {
    todo!()
}

/// Like [`expand_program`], with the file's contents given.
pub fn expand_bytes(
    _path: &Path,
    _bytes: &[u8],
    _options: &Options,
    _sources: &mut SourceMap,
) -> Expansion {
    todo!()
}

/// Expands at most one program, and then any number of single forms, over tables that only grow.
/// Every item is handed out once.
pub struct Session {
    options: Options,
}

#[allow(unused_variables)]
impl Session {
    pub fn new(options: Options) -> Session {
        Session { options }
    }
    /// A session in which `program` sees only these files, and so repeats an earlier expansion
    /// id for id. Later forms see the disk.
    pub fn replaying(options: Options, files: Vec<UserFile>) -> Session {
        todo!()
    }
    pub fn options(&self) -> &Options {
        &self.options
    }
    pub fn sources(&self) -> &SourceMap {
        todo!()
    }
    pub fn sources_mut(&mut self) -> &mut SourceMap {
        todo!()
    }
    pub fn tables(&self) -> &Tables {
        todo!()
    }
    /// The program's own file comes first.
    pub fn files_read(&self) -> &[UserFile] {
        todo!()
    }
    pub fn program(&mut self, path: &Path) -> Expansion {
        todo!()
    }
    pub fn program_from_bytes(&mut self, path: &Path, bytes: &[u8]) -> Expansion {
        todo!()
    }
    /// The variable that a standard library, such as `["brolga", "internal", "control"]`, exports,
    /// and the items to run before using it.
    pub fn standard_global(
        &mut self,
        library: &[&str],
        name: &str,
    ) -> Result<(GlobalId, Vec<Item>), Vec<Diagnostic>> {
        todo!()
    }
    /// An immutable environment, and the items to run before using it.
    pub fn environment(
        &mut self,
        import_sets: &[Datum],
    ) -> Result<(EnvironmentId, Vec<Item>), Vec<Diagnostic>> {
        todo!()
    }
    /// The program's top level if there is one, and otherwise that of a file with no import.
    pub fn interaction_environment(&mut self) -> EnvironmentId {
        todo!()
    }
    /// Expands one top-level form. If the last item is an `Item::Run`, it gives the form's value.
    pub fn expand(
        &mut self,
        environment: EnvironmentId,
        form: &Datum,
    ) -> Result<Vec<Item>, Vec<Diagnostic>> {
        todo!()
    }
    /// The forms of a file, for `load`.
    pub fn read_file(&mut self, path: &Path) -> Result<Vec<Datum>, Vec<Diagnostic>> {
        todo!()
    }
    /// In alphabetical order.
    pub fn bound_names(&self, environment: EnvironmentId) -> Vec<String> {
        todo!()
    }
}
