//! The project's files, most of which the editor does not have open.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use brolga_reader::DatumKind;

use super::forms::{Forms, elements, is_library, keyword};
use super::uri::identity;
use crate::output::has_source_extension;

/// An editor that was started in a home folder must not have all of it searched.
const MAX_ENTRIES: usize = 50_000;
const MAX_FILE_BYTES: u64 = 16 << 20;

/// The source files in and below some folders, nearest first. Hidden folders are left out.
pub fn source_files(folders: &[PathBuf]) -> Vec<PathBuf> {
    let mut pending: VecDeque<PathBuf> = folders.iter().cloned().collect();
    let (mut files, mut seen) = (Vec::new(), 0);
    while seen < MAX_ENTRIES
        && let Some(folder) = pending.pop_front()
    {
        let entries = visible_entries(&folder);
        seen += entries.len();
        for (path, is_folder) in entries {
            if is_folder {
                pending.push_back(path);
            } else if has_source_extension(&path) {
                files.push(identity(&path));
            }
        }
    }
    files
}

/// In order, each with whether it is a folder. A link to a folder is not, so there are no cycles.
fn visible_entries(folder: &Path) -> Vec<(PathBuf, bool)> {
    let Ok(entries) = fs::read_dir(folder) else { return Vec::new() };
    let mut found = Vec::new();
    for entry in entries.flatten() {
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            found.push((entry.path(), entry.file_type().is_ok_and(|it| it.is_dir())));
        }
    }
    found.sort();
    found
}

/// `None` for anything but a plain file of a sensible size: reading a pipe might never end.
pub fn read(path: &Path) -> Option<String> {
    fs::metadata(path).ok().filter(|it| it.is_file() && it.len() <= MAX_FILE_BYTES)?;
    Some(String::from_utf8_lossy(&fs::read(path).ok()?).into_owned())
}

/// The file to expand in order to understand this one. An included or loaded file means little
/// alone, so that is the file that names it, if one lies beside it or a folder or two above.
pub fn entry_point(path: &Path, text_of: &dyn Fn(&Path) -> Option<String>) -> PathBuf {
    let mut chain = vec![path.to_owned()];
    while let Some(outer) = includer(&chain[chain.len() - 1], text_of)
        && !chain.contains(&outer)
    {
        chain.push(outer);
    }
    chain.swap_remove(chain.len() - 1)
}

fn includer(path: &Path, text_of: &dyn Fn(&Path) -> Option<String>) -> Option<PathBuf> {
    let own = Forms::read(path, &text_of(path)?);
    if own.top_level.first().is_some_and(|it| is_library(it) || keyword(it) == Some("import")) {
        return None;
    }
    let name = path.file_name()?.to_str()?;
    for folder in path.ancestors().skip(1).take(3) {
        for (other, _) in visible_entries(folder) {
            if has_source_extension(&other)
                && let Some(text) = text_of(&other).filter(|text| text.contains(name))
                && names_file(&Forms::read(&other, &text), folder, path)
            {
                return Some(identity(&other));
            }
        }
    }
    None
}

fn names_file(forms: &Forms, folder: &Path, wanted: &Path) -> bool {
    for form in forms.all() {
        if !keyword(form).is_some_and(|it| it.starts_with("include") || it == "load") {
            continue;
        }
        for operand in elements(form) {
            // A name may also count from a folder on the search path.
            if let DatumKind::String(name) = &operand.kind
                && (identity(&folder.join(name)) == wanted
                    || (name.contains('/') && wanted.ends_with(name)))
            {
                return true;
            }
        }
    }
    false
}
