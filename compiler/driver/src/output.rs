//! Writes a command's result: a file all at once or not at all and never over a source file, or
//! standard output with its errors noticed.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use crate::cleanup::Scratch;
use crate::failure::{Failure, OrCannot, Result};

const SOURCE_EXTENSIONS: &[&str] = &["scm", "sld", "lisp", "ss", "sls", "sps", "sch", "rkt"];

#[derive(Clone, Copy, Debug)]
pub enum FileKind {
    Data,
    Executable,
}

/// A place that has been checked to be safe to write.
pub struct OutputFile {
    /// As the user gave it.
    shown: PathBuf,
    existing: Option<Metadata>,
}

impl OutputFile {
    /// `sources` are all the files that the program was read from.
    pub fn new(path: PathBuf, sources: &[PathBuf]) -> Result<OutputFile> {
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
            _ => Ok(OutputFile { shown: path, existing }),
        }
    }

    pub fn write(&self, bytes: &[u8], kind: FileKind) -> Result<()> {
        self.write_through_links(bytes, kind).or_cannot_file("write", &self.shown)
    }

    fn write_through_links(&self, bytes: &[u8], kind: FileKind) -> io::Result<()> {
        match follow_links(&self.shown)? {
            LinkEnd::OpenFile => write_open_file(&self.shown, bytes, kind),
            // A device or a pipe must be written to, not replaced.
            LinkEnd::Name(_) if self.existing.as_ref().is_some_and(|file| !file.is_file()) => {
                fs::write(&self.shown, bytes)
            }
            LinkEnd::Name(path) => replace(&path, bytes, kind),
        }
    }
}

/// Where a chain of symbolic links leads.
enum LinkEnd {
    /// To something that is no link, or to nothing yet.
    Name(PathBuf),
    /// To a file that some process has open, as `/dev/stdout` does. That need not have a name.
    OpenFile,
}

fn follow_links(path: &Path) -> io::Result<LinkEnd> {
    /// As many as Linux follows.
    const MAX_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..=MAX_LINKS {
        let (Ok(target), Some(folder)) = (fs::read_link(&path), path.parent()) else {
            return Ok(LinkEnd::Name(path));
        };
        let folder = fs::canonicalize(folder)?;
        if folder.starts_with("/proc") {
            return Ok(LinkEnd::OpenFile);
        }
        path = folder.join(target);
    }
    Err(io::Error::from_raw_os_error(libc::ELOOP))
}

/// Whoever has the file open would not see a new one that took its name.
fn write_open_file(path: &Path, bytes: &[u8], kind: FileKind) -> io::Result<()> {
    let status = fs::metadata(path)?;
    // Opening standard output again would lose its position, and fail for a socket.
    let stdout = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let is_stdout = is_same_file(&stdout.metadata()?, &status);
    let mut file = if is_stdout { stdout } else { File::create(path)? };
    file.write_all(bytes)?;
    if matches!(kind, FileKind::Executable) && status.is_file() {
        // Whoever may read it may run it. Only its owner can say so, and the bytes matter more.
        let mode = status.mode() | (status.mode() & 0o444) >> 2;
        _ = file.set_permissions(Permissions::from_mode(mode));
    }
    Ok(())
}

fn is_same_file(one: &Metadata, other: &Metadata) -> bool {
    (one.dev(), one.ino()) == (other.dev(), other.ino())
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
    sources.iter().any(|source| fs::metadata(source).is_ok_and(|it| is_same_file(&it, file)))
        || has_source_extension(path)
        || fs::canonicalize(path).is_ok_and(|real| has_source_extension(&real))
}

pub fn has_source_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    SOURCE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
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
