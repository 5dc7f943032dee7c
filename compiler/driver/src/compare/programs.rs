//! Finds the programs that the command line names.

use std::collections::HashSet;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use crate::failure::{Failure, OrCannot, Result};

/// Each program once, with a folder's in the order of their names.
pub fn find(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut programs = Vec::new();
    for path in paths {
        // No command that is handed this name may take it for an option.
        let is_dashed = path.as_os_str().as_bytes().starts_with(b"-");
        let path = if is_dashed { Path::new(".").join(path) } else { path.clone() };
        let known = programs.len();
        if !fs::metadata(&path).or_cannot_file("read", &path)?.is_dir() {
            programs.push(path);
            continue;
        }
        search(&path, &mut programs)?;
        if programs.len() == known {
            let message = format!("`{}` holds no .scm, .sps or .lisp files", path.display());
            return Err(Failure::usage(message));
        }
    }
    // Two runs of one program at once could spoil each other's files.
    let mut seen = HashSet::new();
    programs.retain(|program| seen.insert(fs::canonicalize(program).unwrap_or(program.clone())));
    Ok(programs)
}

/// Skips hidden files, and links to folders, which could lead in a circle.
fn search(folder: &Path, programs: &mut Vec<PathBuf>) -> Result<()> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.collect());
    let mut entries: Vec<fs::DirEntry> = entries.or_cannot_file("read", folder)?;
    entries.retain(|entry| !entry.file_name().as_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            search(&path, programs)?;
        } else if has_program_extension(&path) && path.is_file() {
            programs.push(path);
        }
    }
    Ok(())
}

fn has_program_extension(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "scm" || it == "sps" || it == "lisp")
}
