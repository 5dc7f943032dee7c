//! Replaces `brolga` with an executable that exists only in memory, or in the cache.
//!
//! The program then has our process to itself: the same streams, the same signals, its own exit
//! status, and no file to remove afterwards.

use std::convert::Infallible;
use std::ffi::{CString, OsString, c_char};
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::ffi::OsStrExt;

unsafe extern "C" {
    static environ: *const *const c_char;
}

/// `command_line` starts with the name that the program is to see as its own.
pub fn launch(executable: &[u8], command_line: &[OsString]) -> io::Result<Infallible> {
    Err(Launch::new(executable, command_line)?.replace_process())
}

pub fn launch_file(executable: File, command_line: &[OsString]) -> io::Result<Infallible> {
    let mut in_place = Launch::of_file(executable, command_line)?;
    in_place.replace_process();
    // The file system may forbid running its files.
    let mut bytes = Vec::new();
    in_place.file.rewind()?;
    in_place.file.read_to_end(&mut bytes)?;
    launch(&bytes, command_line)
}

/// All that starting a program needs, made beforehand so that a forked child need not allocate.
pub struct Launch {
    file: File,
    /// The address of each word, and then zero.
    arguments: Vec<usize>,
    _words: Vec<CString>,
}

impl Launch {
    pub fn new(executable: &[u8], command_line: &[OsString]) -> io::Result<Launch> {
        let mut file = memory_file()?;
        file.write_all(executable)?;
        Launch::of_file(file, command_line)
    }

    fn of_file(file: File, command_line: &[OsString]) -> io::Result<Launch> {
        let words = command_line.iter().map(|word| CString::new(word.as_bytes()));
        let words = words.collect::<Result<Vec<CString>, _>>()?;
        let arguments = words.iter().map(|word| word.as_ptr() as usize).chain([0]).collect();
        Ok(Launch { file, arguments, _words: words })
    }

    /// Returns only if that fails.
    pub fn replace_process(&self) -> io::Error {
        crate::cleanup::restore_inherited_signals();
        // SAFETY: both arrays end in a null pointer, and their strings outlive the call.
        unsafe { libc::fexecve(self.file.as_raw_fd(), self.arguments.as_ptr().cast(), environ) };
        io::Error::last_os_error()
    }
}

pub fn memory_file() -> io::Result<File> {
    // Newer kernels may want to be told that the file will be run; older ones reject the flag.
    for flags in [libc::MFD_CLOEXEC | libc::MFD_EXEC, libc::MFD_CLOEXEC] {
        // SAFETY: the name is a C string.
        let descriptor = unsafe { libc::memfd_create(c"brolga-run".as_ptr(), flags) };
        if descriptor >= 0 {
            // SAFETY: the descriptor is new, so nothing else owns it.
            return Ok(unsafe { File::from_raw_fd(descriptor) });
        }
    }
    Err(io::Error::last_os_error())
}
