//! Places as the protocol has them, and going to a definition.

use std::ops::Range;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde_json::{Value, json};

use super::Caret;
use crate::cache;
use crate::lsp::analysis::{AnalysedFile, Analysis, Whereabouts};
use crate::lsp::snapshot::Snapshot;
use crate::lsp::text::{ColumnEncoding, Lines, TextPosition};
use crate::lsp::uri;

pub(super) fn definition(cursor: &Caret) -> Value {
    let (snapshot, analysis) = (cursor.view.snapshot, &cursor.view.analysis);
    let mut locations = Vec::new();
    for entity in cursor.entities() {
        if let Some(place) = &analysis.entity(entity).definition
            && let Some(location) = locate(snapshot, analysis, place)
            && !locations.contains(&location)
        {
            locations.push(location);
        }
    }
    locations.into()
}

pub fn location(snapshot: &Snapshot, file: &AnalysedFile, range: &Range<usize>) -> Value {
    let extent = file.text.extent(range, snapshot.connection.encoding);
    json!({ "uri": snapshot.uri_of(&file.path), "range": extent })
}

pub fn locate(snapshot: &Snapshot, analysis: &Analysis, place: &Whereabouts) -> Option<Value> {
    match *place {
        Whereabouts::User { file, ref range } => {
            Some(location(snapshot, &analysis.files[file], range))
        }
        Whereabouts::BuiltIn { ref file, line, column } => {
            let (text, path) = (brolga_doc::library_file(file)?, copies_folder()?.join(file));
            write_copy(&path, text).ok()?;
            let lines = Lines::from(text.to_owned());
            let offset =
                lines.offset(TextPosition { line, character: column }, ColumnEncoding::Utf32);
            let extent = lines.extent(&(offset..offset), snapshot.connection.encoding);
            Some(json!({ "uri": uri::from_path(&path), "range": extent }))
        }
    }
}

/// An editor can show only a file, so the built-in libraries are copied here as they are needed.
fn copies_folder() -> Option<PathBuf> {
    cache::folder::path_of(concat!("library-", env!("CARGO_PKG_VERSION")))
}

/// Such a file follows rules of its own, so it is not checked.
pub fn is_built_in_copy(path: &Path) -> bool {
    copies_folder().is_some_and(|folder| path.starts_with(uri::identity(&folder)))
}

fn write_copy(path: &Path, text: &str) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let draft = tempfile::NamedTempFile::new_in(folder)?;
    fs::write(&draft, text)?;
    // Editing it would change nothing, which the editor should make plain.
    fs::set_permissions(&draft, fs::Permissions::from_mode(0o444))?;
    draft.persist(path)?;
    Ok(())
}
