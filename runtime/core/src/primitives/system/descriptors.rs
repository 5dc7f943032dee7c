//! Opening and checking the descriptors that SRFI 170 makes ports of.

use std::ffi::c_int;
use std::fs::File;
use std::io;
use std::os::fd::{FromRawFd, IntoRawFd, RawFd};
use std::os::unix::fs::FileTypeExt;
use std::path::Path;

use super::paths::{call_c, checked, on_path};
use crate::os_error::{OsError, system_call};
use crate::value::{Str, Symbol};
use crate::{Outcome, Runtime, Value};

/// What the bits of the library's flags stand for, from the lowest up.
const OPEN_FLAGS: [c_int; 5] =
    [libc::O_APPEND, libc::O_CREAT, libc::O_EXCL, libc::O_NOFOLLOW, libc::O_TRUNC];

fn access_mode(rt: &Runtime, direction: Symbol) -> c_int {
    match rt.symbols.name(direction) {
        "input" => libc::O_RDONLY,
        "output" => libc::O_WRONLY,
        _ => libc::O_RDWR,
    }
}

pub fn set_blocking(descriptor: RawFd, blocks: bool) -> io::Result<()> {
    let is_nonblocking = c_int::from(!blocks);
    // SAFETY: this request reads one integer.
    checked(unsafe { libc::ioctl(descriptor, libc::FIONBIO, &is_nonblocking) }).map(drop)
}

/// `None` for a FIFO that nobody reads yet. Waiting for that here would stop every thread. One that
/// nobody writes yet is opened, and its port waits.
fn open_at_once(path: &Path, flags: c_int, mode: libc::mode_t) -> io::Result<Option<File>> {
    let flags = flags | libc::O_CLOEXEC | libc::O_NOCTTY | libc::O_NONBLOCK;
    // SAFETY: the path is a C string.
    let descriptor = match call_c(path, |path| unsafe { libc::open(path, flags, mode) }) {
        Err(error)
            if error.raw_os_error() == Some(libc::ENXIO)
                && path.metadata()?.file_type().is_fifo() =>
        {
            return Ok(None);
        }
        opened => opened?,
    };
    // SAFETY: the descriptor is new, so nothing else owns it.
    let file = unsafe { File::from_raw_fd(descriptor) };
    if file.metadata()?.is_dir() {
        return Err(io::Error::from_raw_os_error(libc::EISDIR));
    }
    set_blocking(descriptor, true)?;
    Ok(Some(file))
}

pub fn open_descriptor(
    rt: &mut Runtime,
    who: Symbol,
    path: Str,
    direction: Symbol,
    chosen: usize,
    mode: usize,
) -> Outcome<Option<usize>> {
    let mut flags = access_mode(rt, direction);
    for (bit, flag) in OPEN_FLAGS.into_iter().enumerate() {
        if chosen >> bit & 1 == 1 {
            flags |= flag;
        }
    }
    let file = rt.on_behalf_of(who, |rt| {
        if flags & !libc::O_NOFOLLOW != libc::O_RDONLY {
            rt.permit_outside_effect()?;
        }
        on_path("open the file", path, |path| open_at_once(path, flags, mode as libc::mode_t))
    })?;
    Ok(file.map(|file| file.into_raw_fd() as usize))
}

pub fn adopt_descriptor(rt: &mut Runtime, number: usize, direction: Symbol) -> Outcome<usize> {
    rt.permit_outside_effect()?;
    let refusal = |error: OsError| error.fault("use the descriptor", &[number.into()]);
    let descriptor = RawFd::try_from(number).map_err(|_| refusal(OsError(libc::EBADF)))?;
    // SAFETY: the call takes no pointers.
    let flags = system_call(|| unsafe { libc::fcntl(descriptor, libc::F_GETFL) });
    let access = flags.map_err(refusal)? as c_int & libc::O_ACCMODE;
    if access != libc::O_RDWR && access != access_mode(rt, direction) {
        return Err(refusal(OsError(libc::EBADF)));
    }
    if descriptor > libc::STDERR_FILENO {
        return Ok(number);
    }
    // A standard stream is never closed, or a file opened later could take its place.
    // SAFETY: the call takes no pointers.
    system_call(|| unsafe { libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 0) }).map_err(refusal)
}

pub fn is_terminal(_: &mut Runtime, port: Value, descriptor: usize) -> Outcome<bool> {
    // SAFETY: the call takes no pointers.
    if unsafe { libc::isatty(descriptor as RawFd) } == 1 {
        return Ok(true);
    }
    match OsError::last() {
        // Some devices give the second.
        OsError(libc::ENOTTY | libc::EINVAL) => Ok(false),
        error => Err(error.fault("examine the port", &[port])),
    }
}
