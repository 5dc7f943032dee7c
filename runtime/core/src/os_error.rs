//! The failures of system calls, and how they are worded.

use std::ffi::{CStr, c_int};
use std::io;
use std::sync::atomic::Ordering::Relaxed;

use crate::fault::FaultKind;
use crate::interrupt::INTERRUPTED;
use crate::{Fault, Value};

/// An `errno` value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OsError(pub c_int);

/// Makes a system call, again if a signal other than a caught Ctrl-C interrupts it.
pub fn retrying<T, E: Into<OsError>>(mut call: impl FnMut() -> Result<T, E>) -> Result<T, OsError> {
    loop {
        match call().map_err(E::into) {
            Err(OsError(libc::EINTR)) if !INTERRUPTED.load(Relaxed) => {}
            result => return result,
        }
    }
}

/// Like [`retrying`], for a C function that answers a negative number on failure.
pub fn system_call<T: TryInto<usize>>(mut call: impl FnMut() -> T) -> Result<usize, OsError> {
    retrying(|| call().try_into().map_err(|_| OsError::last()))
}

impl OsError {
    /// Why the latest call failed.
    pub fn last() -> OsError {
        io::Error::last_os_error().into()
    }

    pub fn is_out_of_descriptors(self) -> bool {
        matches!(self.0, libc::EMFILE | libc::ENFILE)
    }

    pub fn reason(self) -> String {
        // SAFETY: `strerror` gives a C string for any number, and it is copied at once.
        unsafe { CStr::from_ptr(libc::strerror(self.0)) }.to_string_lossy().into_owned()
    }

    /// Reads like `cannot open the file (Permission denied): "notes"`. The subjects are the paths
    /// or addresses concerned.
    #[cold]
    pub fn fault(self, action: &str, subjects: &[Value]) -> Fault {
        let colon = if subjects.is_empty() { "" } else { ":" };
        let message = format!("cannot {action} ({}){colon}", self.reason());
        Fault::new(message, subjects).of_kind(self.fault_kind()).caused_by(self)
    }

    /// What it says of a file that was asked for by name.
    fn fault_kind(self) -> FaultKind {
        match self.0 {
            libc::ENOENT | libc::ENOTDIR => FaultKind::FileMissing,
            libc::EEXIST => FaultKind::FileExists,
            libc::EACCES | libc::EPERM => FaultKind::FileProtected,
            libc::EROFS => FaultKind::FileReadOnly,
            _ => FaultKind::File,
        }
    }
}

impl From<io::Error> for OsError {
    /// Rust's own errors are for arguments that it would not pass on, such as a name with a NUL.
    fn from(error: io::Error) -> OsError {
        OsError(error.raw_os_error().unwrap_or(libc::EINVAL))
    }
}
