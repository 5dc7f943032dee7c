//! Transfers on a descriptor that may not be ready.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::mem::MaybeUninit;
use std::net::SocketAddr;
use std::os::fd::RawFd;
use std::rc::Rc;
use std::thread::JoinHandle;
use std::time::Duration;

use super::Streams;
use super::addresses::Resolution;
use crate::fault::FaultKind;
use crate::os_error::{OsError, system_call};
use crate::primitives::ports::file::{CLOSED_PIPE_STATUS, File};
use crate::primitives::ports::medium::{CHUNK_BYTES, Medium};
use crate::primitives::threads::events::Channel;
use crate::{Fault, Outcome};

pub const WOULD_WAIT: OsError = OsError(libc::EAGAIN);
pub const TIMED_OUT: OsError = OsError(libc::ETIMEDOUT);

/// How to transfer without waiting. A descriptor that blocks is left so, as other processes may
/// share it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conduit {
    /// Each call says that it will not wait.
    Socket,
    /// A pipe or terminal that never waits.
    NonBlocking,
    /// One that is asked first, and is then given no more than it is sure to have room for.
    Blocking,
}

impl Conduit {
    /// `None` for a descriptor that is always ready, such as a plain file's.
    pub fn of(descriptor: RawFd) -> Option<Conduit> {
        // SAFETY: zeros are a valid `stat`, which `fstat` overwrites. The others take no pointers.
        let (kind, is_terminal, flags) = unsafe {
            let mut status: libc::stat = std::mem::zeroed();
            libc::fstat(descriptor, &mut status);
            let kind = status.st_mode & libc::S_IFMT;
            let is_terminal = kind == libc::S_IFCHR && libc::isatty(descriptor) == 1;
            (kind, is_terminal, libc::fcntl(descriptor, libc::F_GETFL))
        };
        match kind {
            libc::S_IFSOCK => Some(Conduit::Socket),
            _ if kind != libc::S_IFIFO && !is_terminal => None,
            _ if flags & libc::O_NONBLOCK != 0 => Some(Conduit::NonBlocking),
            _ => Some(Conduit::Blocking),
        }
    }
}

pub struct Stream {
    pub serial: usize,
    /// For messages, such as "standard input" or "the connection to 127.0.0.1:80".
    pub name: String,
    /// How long one wait may last.
    pub timeout: Cell<Option<Duration>>,
    /// Where a socket with no connection sends: to whoever it last heard from.
    pub correspondent: Cell<Option<SocketAddr>>,
    /// For a stream that only tells when a look-up of addresses is over.
    pub lookup: Cell<Option<JoinHandle<Resolution>>>,
    shared: Rc<Streams>,
    /// `None` once it is closed.
    descriptor: Cell<Option<RawFd>>,
    conduit: Conduit,
    /// A standard stream's descriptor is never closed, and its backlog is never left behind.
    is_standard: bool,
    /// Whether the program ends quietly when the reader has gone, as a filter should.
    dislikes_hang_ups: bool,
    read_size: usize,
    /// What has been read ahead, and the end or the error that came after it.
    prefetched: RefCell<Vec<u8>>,
    afterwards: Cell<Option<Result<(), OsError>>>,
    backlog: RefCell<VecDeque<u8>>,
    /// Why the latest backlog was lost, for all the threads that waited for it.
    loss: Cell<Option<OsError>>,
    /// It is to be closed once the backlog has been written.
    is_closing: Cell<bool>,
}

impl Stream {
    fn new(shared: Rc<Streams>, descriptor: RawFd, conduit: Conduit, name: String) -> Stream {
        let serial = shared.next_serial.replace(shared.next_serial.get() + 1);
        Stream {
            serial,
            name,
            timeout: Cell::new(None),
            correspondent: Cell::new(None),
            lookup: Cell::new(None),
            shared,
            descriptor: Cell::new(Some(descriptor)),
            conduit,
            is_standard: false,
            dislikes_hang_ups: false,
            read_size: CHUNK_BYTES,
            prefetched: RefCell::default(),
            afterwards: Cell::new(None),
            backlog: RefCell::default(),
            loss: Cell::new(None),
            is_closing: Cell::new(false),
        }
    }

    fn register(self) -> Rc<Stream> {
        let stream = Rc::new(self);
        stream.shared.by_serial.borrow_mut().insert(stream.serial, Rc::downgrade(&stream));
        stream
    }

    /// Takes over the descriptor.
    pub fn on_socket(shared: Rc<Streams>, descriptor: RawFd, name: String) -> Rc<Stream> {
        Stream::new(shared, descriptor, Conduit::Socket, name).register()
    }

    /// Takes over the file's descriptor.
    pub fn under(
        file: &File,
        shared: Rc<Streams>,
        conduit: Conduit,
        dislikes_hang_ups: bool,
    ) -> Rc<Stream> {
        let mut stream = Stream::new(shared, file.descriptor(), conduit, file.name.clone());
        stream.is_standard = !file.disown();
        stream.dislikes_hang_ups = dislikes_hang_ups;
        stream.read_size = file.read_size;
        stream.register()
    }

    pub fn descriptor(&self) -> Result<RawFd, OsError> {
        self.descriptor.get().ok_or(OsError(libc::EBADF))
    }

    #[cold]
    pub fn fault(&self, kind: FaultKind, action: &str, error: OsError) -> Fault {
        let is_hang_up = self.dislikes_hang_ups && error == OsError(libc::EPIPE);
        let kind = if is_hang_up { FaultKind::Exit(CLOSED_PIPE_STATUS) } else { kind };
        let reason = match error {
            OsError(libc::EBADF) if self.descriptor.get().is_none() => "it is closed".to_owned(),
            _ => error.reason(),
        };
        let message = format!("cannot {action} {}: {reason}", self.name);
        Fault::new(message, &[]).of_kind(kind).caused_by(error)
    }

    fn notify(&self, channel: fn(RawFd) -> Channel) {
        if let Some(descriptor) = self.descriptor.get() {
            self.shared.events.notify(channel(descriptor));
        }
    }

    /// Appends what one read gives, if that needs no wait, and says whether it gave anything.
    fn receive(&self, buffer: &mut Vec<u8>) -> Result<bool, OsError> {
        let descriptor = self.descriptor()?;
        // A named pipe that has had no writer yet seems to have ended, unless it is asked.
        if self.conduit != Conduit::Socket && !Channel::reading(descriptor).is_ready() {
            return Err(WOULD_WAIT);
        }
        // The buffer grows only by what arrives, so idle connections stay small.
        let mut room = [MaybeUninit::<u8>::uninit(); CHUNK_BYTES];
        let (start, size) = (room.as_mut_ptr().cast(), self.read_size.min(CHUNK_BYTES));
        // SAFETY: there is room for that many bytes.
        let count = system_call(|| unsafe {
            match self.conduit {
                Conduit::Socket => libc::recv(descriptor, start, size, libc::MSG_DONTWAIT),
                _ => libc::read(descriptor, start, size),
            }
        })?;
        // SAFETY: the call initialised so many.
        buffer.extend_from_slice(unsafe { room[..count].assume_init_ref() });
        self.notify(Channel::reading);
        Ok(count > 0)
    }

    /// Says whether so many bytes have been read ahead, or all that there will be.
    pub fn prefetch(&self, count: usize) -> bool {
        let prefetched = &mut *self.prefetched.borrow_mut();
        while prefetched.len() < count && self.afterwards.get().is_none() {
            match self.receive(prefetched) {
                Ok(true) => {}
                Err(WOULD_WAIT) => return false,
                last => self.afterwards.set(Some(last.map(drop))),
            }
        }
        true
    }

    pub fn expire(&self) {
        self.afterwards.set(self.afterwards.get().or(Some(Err(TIMED_OUT))));
    }

    fn read(self: &Rc<Stream>, buffer: &mut Vec<u8>) -> Outcome<bool> {
        let stalled = || Fault::new("no input is at hand", &[]).of_kind(FaultKind::Stalled);
        let may_stall = self.shared.may_stall.get();
        // An operation that is to run again must not go on to consume anything.
        if may_stall && self.shared.starved.borrow().is_some() {
            return Err(stalled());
        }
        if !self.prefetched.borrow().is_empty() {
            buffer.append(&mut self.prefetched.take());
            return Ok(true);
        }
        let result = loop {
            if let Some(last) = self.afterwards.take() {
                break last.map(|()| false);
            }
            match self.receive(buffer) {
                Err(WOULD_WAIT) if may_stall => {
                    self.shared.starved.replace(Some(self.clone()));
                    return Err(stalled());
                }
                Err(WOULD_WAIT) => self.afterwards.set(self.block(Channel::reading).err().map(Err)),
                result => break result,
            }
        };
        result.map_err(|error| self.fault(FaultKind::Input, "read", error))
    }

    fn block(&self, channel: fn(RawFd) -> Channel) -> Result<(), OsError> {
        channel(self.descriptor()?).block(self.timeout.get())
    }

    /// Writes as much as needs no wait, and gives its length.
    fn send(&self, bytes: &[u8]) -> Result<usize, OsError> {
        const FLAGS: libc::c_int = libc::MSG_DONTWAIT | libc::MSG_NOSIGNAL;
        let (descriptor, mut sent) = (self.descriptor()?, 0);
        while sent < bytes.len() {
            if self.conduit == Conduit::Blocking && !Channel::writing(descriptor).is_ready() {
                break;
            }
            let (start, size) = (bytes[sent..].as_ptr().cast(), bytes.len() - sent);
            // SAFETY: the pointer and size are a slice's.
            let result = system_call(|| unsafe {
                match self.conduit {
                    Conduit::Socket => libc::send(descriptor, start, size, FLAGS),
                    Conduit::NonBlocking => libc::write(descriptor, start, size),
                    Conduit::Blocking => libc::write(descriptor, start, size.min(libc::PIPE_BUF)),
                }
            });
            match result {
                Ok(count) => sent += count,
                Err(WOULD_WAIT) => break,
                Err(error) => return Err(error),
            }
        }
        Ok(sent)
    }

    /// Writes as much of the backlog as needs no wait, and says whether that was all.
    fn send_backlog(&self) -> Result<bool, OsError> {
        let backlog = &mut *self.backlog.borrow_mut();
        while !backlog.is_empty() {
            let (front, _) = backlog.as_slices();
            let (length, sent) = (front.len(), self.send(front)?);
            backlog.drain(..sent);
            if sent < length {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The backlog has been written, or else is dropped, so that one loss is reported once.
    fn end_backlog(&self, result: Result<(), OsError>) -> Outcome<()> {
        self.forget_backlog();
        self.loss.set(result.err());
        self.notify(Channel::writing);
        if self.is_closing.get() {
            self.release();
        }
        result.map_err(|error| self.fault(FaultKind::Output, "write to", error))
    }

    pub fn forget_backlog(&self) {
        self.backlog.take();
    }

    /// For a thread that waits for the backlog. Says whether the wait is over.
    pub fn drain(&self, is_in_time: bool) -> Outcome<bool> {
        let result = match self.send_backlog() {
            Ok(true) => self.loss.get().map_or(Ok(()), Err),
            Ok(false) if is_in_time => return Ok(false),
            Ok(false) => Err(TIMED_OUT),
            Err(error) => Err(error),
        };
        self.end_backlog(result).map(|()| true)
    }

    fn write(self: &Rc<Stream>, bytes: &[u8]) -> Outcome<()> {
        let had_backlog = !self.backlog.borrow().is_empty();
        let mut sent = 0;
        if !had_backlog {
            sent = self.send(bytes).map_err(|it| self.fault(FaultKind::Output, "write to", it))?;
            if sent == bytes.len() {
                return Ok(());
            }
            self.loss.set(None);
        }
        self.backlog.borrow_mut().extend(&bytes[sent..]);
        if self.shared.may_stall.get() {
            let mut backlogged = self.shared.backlogged.borrow_mut();
            if !backlogged.iter().any(|(other, _)| Rc::ptr_eq(other, self)) {
                backlogged.push((self.clone(), !had_backlog));
            }
            return Ok(());
        }
        // The reader may be a thread of this program, which cannot run while this one blocks.
        if had_backlog && !self.is_standard {
            return Ok(());
        }
        loop {
            match self.block(Channel::writing).and_then(|()| self.send_backlog()) {
                Ok(false) => {}
                result => return self.end_backlog(result.map(drop)),
            }
        }
    }

    /// Closes the descriptor at once. The threads that wait for it find that out.
    pub fn release(&self) {
        self.notify(Channel::reading);
        self.notify(Channel::writing);
        if !self.is_standard
            && let Some(descriptor) = self.descriptor.take()
        {
            // SAFETY: the descriptor is ours, and is not used again.
            unsafe { libc::close(descriptor) };
        }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        self.release();
        self.shared.by_serial.borrow_mut().remove(&self.serial);
    }
}

/// A stream as a port's medium.
pub struct Lease {
    pub stream: Rc<Stream>,
    /// A socket outlasts its ports.
    pub closes: bool,
}

impl Medium for Lease {
    fn read(&self, buffer: &mut Vec<u8>) -> Outcome<bool> {
        self.stream.shared.is_reading.set(true);
        self.stream.read(buffer)
    }

    fn write(&self, bytes: &[u8]) -> Outcome<()> {
        self.stream.write(bytes)
    }

    fn flush(&self) -> Outcome<()> {
        if self.stream.backlog.borrow().is_empty() { Ok(()) } else { self.stream.write(&[]) }
    }

    fn is_ready(&self) -> Outcome<bool> {
        self.stream.shared.is_reading.set(true);
        Ok(self.stream.prefetch(1))
    }
}

impl Drop for Lease {
    /// The port has been closed.
    fn drop(&mut self) {
        let stream = &self.stream;
        stream.notify(Channel::reading);
        stream.is_closing.set(stream.is_closing.get() || self.closes);
        if self.closes && stream.backlog.borrow().is_empty() {
            stream.release();
        }
    }
}
