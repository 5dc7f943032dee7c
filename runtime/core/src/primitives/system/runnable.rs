//! Finds out beforehand that a command cannot run.
//!
//! `posix_spawn` reports that only where the child shares its parent's memory until `exec`. Under
//! QEMU it does not, and the child just exits with status 127.

use std::ffi::{CStr, CString, OsStr};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::{env, io};

/// Fails if every file that the command may name is missing or may not be run. It leaves any other
/// trouble for `posix_spawn` to find. The child is to start in `folder`.
pub fn require_runnable(command: &CStr, folder: Option<&CStr>) -> io::Result<()> {
    let places = match env::var_os("PATH") {
        _ if command.to_bytes().contains(&b'/') => vec![PathBuf::new()],
        Some(search_path) => env::split_paths(&search_path).collect(),
        None => return Ok(()),
    };
    let mut reason = libc::ENOENT;
    for place in places {
        let file = as_path(folder.unwrap_or(c".")).join(place).join(as_path(command));
        let file = CString::new(file.into_os_string().into_vec())?;
        // SAFETY: the path is a C string.
        if unsafe { libc::faccessat(libc::AT_FDCWD, file.as_ptr(), libc::X_OK, libc::AT_EACCESS) }
            == 0
        {
            return Ok(());
        }
        match io::Error::last_os_error().raw_os_error() {
            Some(libc::ENOENT) => {}
            Some(libc::EACCES) => reason = libc::EACCES,
            _ => return Ok(()),
        }
    }
    Err(io::Error::from_raw_os_error(reason))
}

fn as_path(text: &CStr) -> &Path {
    OsStr::from_bytes(text.to_bytes()).as_ref()
}
