//! Writes a command's result: a file all at once or not at all and never over a source file, or
//! standard output with its errors noticed.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use crate::cleanup::Scratch;
use crate::failure::{Context, Failure, Result};

const SOURCE_EXTENSIONS: &[&str] = &["scm", "sld", "lisp", "ss", "sls", "sps", "sch", "rkt"];

#[derive(Clone, Copy, Debug)]
pub enum FileKind {
    Data,
    Executable,
}

/// A place that has been checked to be safe to write.
pub struct Destination {
    /// As the user gave it.
    shown: PathBuf,
    existing: Option<Metadata>,
}

impl Destination {
    /// `sources` are all the files that the program was read from.
    pub fn new(path: PathBuf, sources: &[PathBuf]) -> Result<Destination> {
        let existing = fs::metadata(&path).ok();
        let refuse = |problem: &str| {
            let message = format!("the output `{}` {problem}", path.display());
            Err(Failure::usage(message).hint("choose another name with `-o`"))
        };
        match &existing {
            Some(file) if file.is_dir() => refuse("is a folder"),
            Some(file) if file.is_file() && is_source(&path, file, sources) => {
                refuse("would overwrite a source file")
            }
            _ => Ok(Destination { shown: path, existing }),
        }
    }

    pub fn write(&self, bytes: &[u8], kind: FileKind) -> Result<()> {
        let written = match &self.existing {
            None => replace(&self.shown, bytes, kind),
            // Through any symbolic links, since one of them may be `/dev/stdout`.
            Some(file) if file.is_file() => {
                fs::canonicalize(&self.shown).and_then(|real| replace(&real, bytes, kind))
            }
            // A device or a pipe must be written to, not replaced.
            Some(_) => fs::write(&self.shown, bytes),
        };
        written.or_cannot_file("write", &self.shown)
    }
}

/// Prints text, dropping its colours unless they are wanted.
pub fn print(text: &str) -> Result<()> {
    let mut stdout = anstream::stdout().lock();
    let written = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush());
    written.or_cannot("write to standard output")
}

/// The same for standard error, where a failure has nowhere to be reported.
pub fn print_error(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}

/// Whether the file is one of this program's sources under any name, or looks like another's.
fn is_source(path: &Path, file: &Metadata, sources: &[PathBuf]) -> bool {
    let is_same = |other: Metadata| (other.dev(), other.ino()) == (file.dev(), file.ino());
    let has_source_name = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        SOURCE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
    };
    sources.iter().any(|source| fs::metadata(source).is_ok_and(is_same))
        || has_source_name(path)
        || fs::canonicalize(path).is_ok_and(|real| has_source_name(&real))
}

/// Renaming is atomic, and works even while the old executable is running.
fn replace(path: &Path, bytes: &[u8], kind: FileKind) -> io::Result<()> {
    let mode = match kind {
        FileKind::Data => 0o666,
        FileKind::Executable => 0o777,
    };
    let scratch = Scratch::inside(path.parent().unwrap_or(path))?;
    let draft = scratch.path().join("draft");
    File::options().write(true).create_new(true).mode(mode).open(&draft)?.write_all(bytes)?;
    fs::rename(draft, path)
}
