//! System calls on paths, and the wording of their failures.

use std::ffi::{CString, c_char, c_int};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use crate::os_error::retrying;
use crate::value::Str;
use crate::{Outcome, os_text};

pub fn path_of(name: Str) -> PathBuf {
    os_text::os_string(&name.to_utf8()).into()
}

/// `action` completes "cannot ...".
pub fn on_path<T>(
    action: &str,
    name: Str,
    mut run: impl FnMut(&Path) -> io::Result<T>,
) -> Outcome<T> {
    let path = path_of(name);
    retrying(|| run(&path)).map_err(|error| error.fault(action, &[name.into()]))
}

pub fn on_two_paths(
    action: &str,
    names: [Str; 2],
    mut run: impl FnMut(&Path, &Path) -> io::Result<()>,
) -> Outcome<()> {
    let [old, new] = names.map(path_of);
    retrying(|| run(&old, &new)).map_err(|error| error.fault(action, &names.map(Into::into)))
}

/// For the calls that Rust's library lacks. The pointer is to a C string that outlasts the call.
pub fn call_c(path: &Path, call: impl FnOnce(*const c_char) -> c_int) -> io::Result<c_int> {
    let path = CString::new(path.as_os_str().as_bytes())?;
    checked(call(path.as_ptr()))
}

/// Takes the result of a C function that answers a negative number on failure.
pub fn checked(result: c_int) -> io::Result<c_int> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}
