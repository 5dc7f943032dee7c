//! Open files, and the system calls on them.

use std::cell::{Cell, OnceCell};
use std::ffi::{c_int, c_short};
use std::sync::Once;

use super::Port;
use super::medium::{CHUNK_BYTES, Medium};
use crate::fault::FaultKind;
use crate::os_error::{OsError, system_call};
use crate::os_text::c_string;
use crate::{Fault, Outcome};

/// What a shell reports for a program that a closed pipe has ended.
pub const CLOSED_PIPE_STATUS: u8 = 128 + libc::SIGPIPE as u8;

pub fn exists(path: &str) -> bool {
    // SAFETY: the path is a C string.
    c_string(path).is_ok_and(|path| unsafe { libc::access(path.as_ptr(), libc::F_OK) } == 0)
}

pub fn delete(path: &str) -> Result<(), OsError> {
    let path = c_string(path)?;
    // SAFETY: the path is a C string.
    system_call(|| unsafe { libc::unlink(path.as_ptr()) } as isize).map(drop)
}

/// Writes to standard error. There is nowhere to report a failure.
pub fn write_error(text: &str) {
    _ = File::standard(libc::STDERR_FILENO, "standard error", None).write(text.as_bytes());
}

/// These signals would end the program before its other files were flushed.
pub fn ignore_failed_write_signals() {
    static ONCE: Once = Once::new();
    // SAFETY: ignoring a signal installs no code.
    ONCE.call_once(|| unsafe {
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    });
}

/// How to open a file. All but the first two matter only if it `writes`.
#[derive(Clone, Copy)]
pub struct OpenMode {
    pub reads: bool,
    pub writes: bool,
    pub creates: bool,
    pub must_be_new: bool,
    pub truncates: bool,
    pub appends: bool,
}

impl OpenMode {
    /// As R7RS opens a file: to read it, or to replace its contents.
    pub fn plain(writes: bool) -> OpenMode {
        let reads = !writes;
        OpenMode {
            reads,
            writes,
            creates: true,
            must_be_new: false,
            truncates: true,
            appends: false,
        }
    }

    fn flags(self) -> c_int {
        if !self.writes {
            return libc::O_RDONLY;
        }
        let when = |is_wanted: bool, flag: c_int| if is_wanted { flag } else { 0 };
        (if self.reads { libc::O_RDWR } else { libc::O_WRONLY })
            | when(self.creates, libc::O_CREAT)
            | when(self.must_be_new && !self.appends, libc::O_EXCL)
            | when(self.truncates && !self.appends, libc::O_TRUNC)
            | when(self.appends, libc::O_APPEND)
    }
}

/// The medium of anything that has a file descriptor.
pub struct File {
    descriptor: c_int,
    /// Standard streams are never closed, or a file opened later could take their place.
    is_owned: Cell<bool>,
    /// The most that one read asks for.
    pub read_size: usize,
    /// For messages: a quoted path, or a name such as "standard input".
    pub name: String,
    /// An output port that is flushed before each transfer, so that prompts and errors appear in
    /// order.
    tied: Option<Port>,
    /// What makes the transfers instead, if they must not hold up other threads.
    pub diversion: OnceCell<Box<dyn Medium>>,
}

impl File {
    pub fn standard(descriptor: c_int, name: &str, tied: Option<Port>) -> File {
        let (is_owned, name) = (Cell::new(false), name.to_owned());
        File {
            descriptor,
            is_owned,
            read_size: CHUNK_BYTES,
            name,
            tied,
            diversion: OnceCell::new(),
        }
    }

    pub fn owning(descriptor: c_int, name: &str) -> File {
        let file = File::standard(descriptor, name, None);
        file.is_owned.set(true);
        file
    }

    pub fn descriptor(&self) -> c_int {
        self.descriptor
    }

    /// Leaves it to the caller to close the descriptor, and says whether that is to be done.
    pub fn disown(&self) -> bool {
        self.is_owned.take()
    }

    pub fn open(path: &str, access: OpenMode) -> Result<File, OsError> {
        let name = format!("\"{path}\"");
        let path = c_string(path)?;
        let flags = libc::O_CLOEXEC | access.flags();
        // SAFETY: the path is a C string.
        let descriptor =
            system_call(|| unsafe { libc::open(path.as_ptr(), flags, 0o666) } as isize)?;
        let file = File::owning(descriptor as c_int, &name);
        if access.writes && access.appends {
            file.move_to(0, libc::SEEK_END);
        }
        if file.is_directory() { Err(OsError(libc::EISDIR)) } else { Ok(file) }
    }

    fn is_directory(&self) -> bool {
        // SAFETY: zeros are a valid `stat`, which the call overwrites.
        unsafe {
            let mut status: libc::stat = std::mem::zeroed();
            libc::fstat(self.descriptor, &mut status);
            status.st_mode & libc::S_IFMT == libc::S_IFDIR
        }
    }

    pub fn is_terminal(&self) -> bool {
        // SAFETY: the call takes no pointers.
        unsafe { libc::isatty(self.descriptor) == 1 }
    }

    fn poll(&self, events: c_short, timeout: c_int) -> bool {
        let mut request = libc::pollfd { fd: self.descriptor, events, revents: 0 };
        // SAFETY: the pointer is to one request.
        system_call(|| unsafe { libc::poll(&mut request, 1, timeout) } as isize) != Ok(0)
    }

    fn flush_tied(&self) -> Outcome<()> {
        // It is busy only when the process is ending from the middle of an operation on it.
        self.tied.filter(|port| !port.is_busy()).map_or(Ok(()), Port::flush)
    }

    /// Makes a transfer, waiting for `event` if another process has left the descriptor
    /// non-blocking.
    fn transfer(&self, event: c_short, mut call: impl FnMut() -> isize) -> Result<usize, OsError> {
        loop {
            match system_call(&mut call) {
                Err(OsError(libc::EAGAIN)) => _ = self.poll(event, -1),
                result => return result,
            }
        }
    }

    fn move_to(&self, offset: i64, origin: c_int) -> Option<u64> {
        if self.diversion.get().is_some() {
            return None;
        }
        // SAFETY: the call takes no pointers.
        unsafe { libc::lseek(self.descriptor, offset, origin) }.try_into().ok()
    }

    fn release(&self) -> Result<(), OsError> {
        let close_once = || match self.is_owned.take() {
            // SAFETY: the descriptor is ours, and is not used again.
            true => unsafe { libc::close(self.descriptor) as isize },
            false => 0,
        };
        system_call(close_once).map(drop)
    }

    #[cold]
    fn fault(&self, kind: FaultKind, action: &str, error: OsError) -> Fault {
        let closed_pipe = error == OsError(libc::EPIPE);
        let kind = if closed_pipe { FaultKind::Exit(CLOSED_PIPE_STATUS) } else { kind };
        let message = format!("cannot {action} {}: {}", self.name, error.reason());
        Fault::new(message, &[]).of_kind(kind).caused_by(error)
    }
}

impl Medium for File {
    fn read(&self, buffer: &mut Vec<u8>) -> Outcome<bool> {
        self.flush_tied()?;
        if let Some(diversion) = self.diversion.get() {
            return diversion.read(buffer);
        }
        buffer.reserve(self.read_size);
        let room = buffer.spare_capacity_mut().as_mut_ptr().cast();
        // SAFETY: that many bytes were just reserved.
        let call = || unsafe { libc::read(self.descriptor, room, self.read_size) };
        let count = self
            .transfer(libc::POLLIN, call)
            .map_err(|error| self.fault(FaultKind::Input, "read", error))?;
        // SAFETY: the call initialised `count` more bytes.
        unsafe { buffer.set_len(buffer.len() + count) };
        Ok(count > 0)
    }

    fn write(&self, mut bytes: &[u8]) -> Outcome<()> {
        ignore_failed_write_signals();
        self.flush_tied()?;
        if let Some(diversion) = self.diversion.get() {
            return diversion.write(bytes);
        }
        while !bytes.is_empty() {
            // SAFETY: the pointer and length are a slice's.
            let call =
                || unsafe { libc::write(self.descriptor, bytes.as_ptr().cast(), bytes.len()) };
            let count = self.transfer(libc::POLLOUT, call);
            bytes = &bytes
                [count.map_err(|error| self.fault(FaultKind::Output, "write to", error))?..];
        }
        Ok(())
    }

    fn flush(&self) -> Outcome<()> {
        self.diversion.get().map_or(Ok(()), |diversion| diversion.flush())
    }

    /// Some file systems report a failed write only now.
    fn close(&self) -> Outcome<()> {
        self.release().map_err(|error| self.fault(FaultKind::Output, "close", error))
    }

    /// A program that asks is waiting, so its prompt is shown.
    fn is_ready(&self) -> Outcome<bool> {
        self.flush_tied()?;
        match self.diversion.get() {
            Some(diversion) => diversion.is_ready(),
            None => Ok(self.poll(libc::POLLIN, 0)),
        }
    }

    fn position(&self) -> Option<u64> {
        self.move_to(0, libc::SEEK_CUR)
    }

    fn seek(&self, position: u64) -> bool {
        self.move_to(position as i64, libc::SEEK_SET).is_some()
    }

    fn name(&self) -> Option<&str> {
        Some(&self.name)
    }

    fn with_file(&self, action: &mut dyn FnMut(&File)) {
        action(self);
    }
}

impl Drop for File {
    fn drop(&mut self) {
        _ = self.release();
    }
}
