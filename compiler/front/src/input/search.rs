//! Where libraries, included files and loaded files are looked for.

use std::path::{Path, PathBuf};

use brolga_reader::Datum;
use brolga_source::Span;

use super::files::{FileContents, SourceFiles};
use super::library_name::LibraryName;
use super::options::Options;
use crate::syntax::Syntax;
use crate::syntax::symbol::SyntaxSymbol;

pub struct SearchPath {
    pub folders: Vec<PathBuf>,
    /// Those given with `-D`, each of which may name a port of a library.
    pub features: Vec<String>,
}

impl SearchPath {
    pub fn new(options: &Options, program_folder: &Path) -> SearchPath {
        let folders =
            [&options.search_first, &[program_folder.to_owned()][..], &options.search_last];
        SearchPath { folders: folders.concat(), features: options.features.clone() }
    }

    pub fn find_library(&self, name: &LibraryName, files: &mut SourceFiles) -> Option<PathBuf> {
        let mut stems = vec![name.stem(), spelt_out(&name.stem())];
        stems.dedup();
        let mut endings = vec!["brolga.sls".to_owned()];
        endings.extend(self.features.iter().map(|feature| format!("{feature}.sls")));
        endings.extend(["sls", "ss", "scm"].map(String::from));
        let is_built_in = name.built_in().is_some();
        // An `.sld` file anywhere comes first, as it did when there were no others.
        for endings in [&["sld".to_owned()], &endings[..]] {
            for folder in &self.folders {
                for ending in endings {
                    // A file may have such a name by chance, as `rnrs.sls` has in the folder of
                    // a library `(mine rnrs)`.
                    let is_in_doubt = is_built_in || ending == "ss" || ending == "scm";
                    for stem in &stems {
                        let path = folder.join(format!("{stem}.{ending}"));
                        if files.exists(&path) && (!is_in_doubt || may_define(&path, name, files)) {
                            return Some(path);
                        }
                    }
                }
            }
        }
        None
    }

    /// Looks beside the file that names it and those that led there, in the folder of the library
    /// being defined, on the search path and in the current folder. If it is nowhere, gives the
    /// first of those places.
    pub fn find_included(
        &self,
        name: &str,
        at: Span,
        library: Span,
        files: &SourceFiles,
    ) -> PathBuf {
        let beside = files.chain(at).chain(files.chain(library)).filter_map(Path::parent);
        let folders = beside.chain(self.folders.iter().map(PathBuf::as_path));
        let paths: Vec<PathBuf> =
            folders.chain([Path::new("")]).map(|folder| folder.join(name)).collect();
        paths.iter().find(|path| files.exists(path)).unwrap_or(&paths[0]).clone()
    }

    /// For a message.
    pub fn describe(&self) -> String {
        let quote = |folder: &PathBuf| {
            let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
            format!("`{}`", folder.display())
        };
        self.folders.iter().map(quote).collect::<Vec<_>>().join(", ")
    }
}

/// R6RS libraries such as `(srfi :2 and-let*)` are kept in files such as `%3a2/and-let%2a.sls`.
fn spelt_out(stem: &str) -> String {
    let mut text = String::new();
    for c in stem.chars() {
        if c.is_ascii_punctuation() && !"/.-+_~".contains(c) {
            text += &format!("%{:02x}", c as u8);
        } else {
            text.push(c);
        }
    }
    text
}

/// A file too damaged to tell counts, so that its errors are reported.
fn may_define(path: &Path, name: &LibraryName, files: &mut SourceFiles) -> bool {
    let is_for_libraries = path.extension().is_some_and(|it| it == "sld" || it == "sls");
    let is_it = |contents: &FileContents<Datum>| {
        contents.forms.iter().any(|form| library_name(form).as_ref() == Some(name))
            || (is_for_libraries && !contents.errors.is_empty())
    };
    files.read_if(path, is_it).unwrap_or(true)
}

fn library_name(form: &Datum) -> Option<LibraryName> {
    let [keyword, name, ..] = form.as_list()? else { return None };
    if !matches!(keyword.as_symbol()?, "define-library" | "library") {
        return None;
    }
    let name = Syntax::from_datum(name.clone(), 0, &mut |word: String| SyntaxSymbol::new(&word));
    LibraryName::parse(&name).ok().map(|(name, _)| name)
}

/// Looks in the current folder, then beside the files read so far, latest first. The `.scm` may
/// be left out.
pub fn find_loaded(name: &Path, files: &SourceFiles) -> Option<PathBuf> {
    let beside = files.read.iter().rev().filter_map(|file| file.path.parent());
    for folder in [Path::new("")].into_iter().chain(beside) {
        let path = folder.join(name);
        let candidates = [path.clone(), path.with_added_extension("scm")];
        if let Some(found) = candidates.into_iter().find(|it| files.exists(it)) {
            return Some(found);
        }
    }
    None
}
