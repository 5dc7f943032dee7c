//! Where libraries, included files and loaded files are looked for.

use std::path::{Path, PathBuf};

use brolga_reader::Reading;
use brolga_source::{Origin, SourceMap, Span};

use super::files::Files;
use super::library_name::LibraryName;
use super::options::Options;
use crate::syntax::Syntax;
use crate::syntax::symbol::Symbol;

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

    pub fn find_library(&self, name: &LibraryName, files: &Files) -> Option<PathBuf> {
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
                    let mut paths =
                        stems.iter().map(|stem| folder.join(format!("{stem}.{ending}")));
                    // A file may have such a name by chance, as `rnrs.sls` has in the folder of
                    // a library `(mine rnrs)`.
                    let is_in_doubt = is_built_in || ending == "ss" || ending == "scm";
                    let is_it = |path: &PathBuf| {
                        files.exists(path) && (!is_in_doubt || may_define(path, name, files))
                    };
                    if let Some(path) = paths.find(is_it) {
                        return Some(path);
                    }
                }
            }
        }
        None
    }

    /// Looks beside the file that names it and those that led there, in the folder of the library
    /// being defined, on the search path and in the current folder. If it is nowhere, gives the
    /// first of those places.
    pub fn find_included(&self, name: &str, at: Span, library: Span, files: &Files) -> PathBuf {
        let beside = files.chain(at).chain(files.chain(library)).filter_map(Path::parent);
        let folders = beside.chain(self.folders.iter().map(PathBuf::as_path));
        let paths: Vec<PathBuf> =
            folders.chain([Path::new("")]).map(|folder| folder.join(name)).collect();
        paths.iter().find(|path| files.exists(path)).unwrap_or(&paths[0]).clone()
    }

    /// For a message.
    pub fn describe(&self) -> String {
        let quote = |folder: &PathBuf| match folder.as_os_str().is_empty() {
            true => "`.`".to_owned(),
            false => format!("`{}`", folder.display()),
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
fn may_define(path: &Path, name: &LibraryName, files: &Files) -> bool {
    let Ok(bytes) = files.bytes(path, Span::NONE) else { return true };
    let (mut sources, options) = (SourceMap::default(), Default::default());
    let Reading { forms, errors, .. } =
        brolga_reader::salvage_source(&mut sources, "", bytes.into(), Origin::User, options);
    for form in forms {
        let form = Syntax::from_datum(form, 0, &mut |name: String| Symbol::new(&name));
        if let Some(("define-library" | "library", [declared, ..])) = form.as_declaration()
            && LibraryName::parse(declared).is_ok_and(|(declared, _)| declared == *name)
        {
            return true;
        }
    }
    !errors.is_empty() && path.extension().is_some_and(|it| it == "sld" || it == "sls")
}

/// Looks in the current folder, then beside the files read so far, latest first. The `.scm` may
/// be left out.
pub fn find_loaded(name: &Path, files: &Files) -> Option<PathBuf> {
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
