//! Waiting for descriptors: with `epoll` for the scheduler, and with `poll` for all else.

use std::cell::RefCell;
use std::ffi::c_short;
use std::io;
use std::os::fd::RawFd;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use mio::unix::SourceFd;
use mio::{Interest, Token};
use rustc_hash::FxHashSet;

use crate::fault::FaultKind;
use crate::interrupt::INTERRUPTED;
use crate::os_error::OsError;
use crate::{Fault, Outcome, Runtime, Value};

const EVENTS_AT_ONCE: usize = 1024;
const WAKER_TOKEN: Token = Token(usize::MAX);
/// No signal tells a transformer that it has run for too long, so it looks this often.
const LONGEST_CONFINED_WAIT: Duration = Duration::from_millis(50);

/// One direction of a descriptor.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Channel {
    descriptor: RawFd,
    writes: bool,
}

impl Channel {
    pub fn reading(descriptor: RawFd) -> Channel {
        Channel { descriptor, writes: false }
    }

    pub fn writing(descriptor: RawFd) -> Channel {
        Channel { descriptor, writes: true }
    }

    fn from_number(number: usize) -> Channel {
        Channel { descriptor: (number / 2) as RawFd, writes: number % 2 == 1 }
    }

    fn number(self) -> usize {
        2 * self.descriptor as usize + usize::from(self.writes)
    }

    fn request(self) -> libc::pollfd {
        let events = if self.writes { libc::POLLOUT } else { libc::POLLIN };
        libc::pollfd { fd: self.descriptor, events, revents: 0 }
    }

    /// Whether a transfer would return at once, if only to fail.
    pub fn is_ready(self) -> bool {
        self.block(Some(Duration::ZERO)).is_ok()
    }

    /// Holds up the whole program until the channel is ready.
    pub fn block(self, limit: Option<Duration>) -> Result<(), OsError> {
        let deadline = limit.map(|limit| Instant::now() + limit);
        loop {
            let left = deadline.map(|it| it.saturating_duration_since(Instant::now()));
            match poll(&mut [self.request()], left) {
                Ok(true) => return Ok(()),
                Ok(false) => return Err(OsError(libc::ETIMEDOUT)),
                Err(OsError(libc::EINTR)) if !INTERRUPTED.load(Relaxed) => {}
                Err(error) => return Err(error),
            }
        }
    }
}

/// Whether any of these events has happened to a descriptor.
pub fn has_happened(descriptor: RawFd, events: c_short) -> bool {
    let request = libc::pollfd { fd: descriptor, events, revents: 0 };
    poll(&mut [request], Some(Duration::ZERO)) == Ok(true)
}

/// Says whether any request has been answered.
fn poll(requests: &mut [libc::pollfd], limit: Option<Duration>) -> Result<bool, OsError> {
    let limit = limit.map(|it| libc::timespec {
        tv_sec: it.as_secs() as libc::time_t,
        tv_nsec: it.subsec_nanos().into(),
    });
    let limit = limit.as_ref().map_or(std::ptr::null(), std::ptr::from_ref);
    let (start, count) = (requests.as_mut_ptr(), requests.len() as libc::nfds_t);
    // SAFETY: the pointer and count are a slice's, and the other two pointers may be null.
    match unsafe { libc::ppoll(start, count, limit, std::ptr::null()) } {
        -1 => Err(OsError::last()),
        answered => Ok(answered > 0),
    }
}

/// The channels that threads wait for. Each request to watch one is good for one event.
#[derive(Default)]
pub struct Events {
    /// Made when first needed.
    poller: RefCell<Option<(mio::Poll, mio::Events)>>,
    watched: RefCell<FxHashSet<Channel>>,
    ready: RefCell<Vec<Channel>>,
}

impl Events {
    /// Has the threads that wait for a channel look again. Besides the system's events, that is
    /// due when another thread reads ahead on it or closes it.
    pub fn notify(&self, channel: Channel) {
        if self.watched.borrow_mut().remove(&channel) {
            self.ready.borrow_mut().push(channel);
        }
    }

    fn with_registry<T>(
        &self,
        action: impl FnOnce(&mio::Registry) -> io::Result<T>,
    ) -> Result<T, OsError> {
        let mut poller = self.poller.borrow_mut();
        let (poll, _) = match &mut *poller {
            Some(poller) => poller,
            None => poller.insert((mio::Poll::new()?, mio::Events::with_capacity(EVENTS_AT_ONCE))),
        };
        Ok(action(poll.registry())?)
    }

    pub(super) fn waker(&self) -> Outcome<mio::Waker> {
        let waker = self.with_registry(|registry| mio::Waker::new(registry, WAKER_TOKEN));
        waker.map_err(|error| error.fault("wait for signals", &[]))
    }

    /// A forked child shares its parent's `epoll`, and so must not use it.
    pub(super) fn forget_poller(&self) {
        self.poller.take();
        self.watched.take();
        self.ready.take();
    }

    /// Registering afresh makes the system report a channel that is ready already.
    fn watch(&self, channel: Channel) -> Result<(), OsError> {
        let opposite = Channel { writes: !channel.writes, ..channel };
        let interest = match (self.watched.borrow().contains(&opposite), channel.writes) {
            (true, _) => Interest::READABLE | Interest::WRITABLE,
            (false, true) => Interest::WRITABLE,
            (false, false) => Interest::READABLE,
        };
        let source = &mut SourceFd(&channel.descriptor);
        let token = Token(channel.descriptor as usize);
        self.watched.borrow_mut().insert(channel);
        let registered = self.with_registry(|registry| {
            let renewed = registry.reregister(source, token, interest);
            renewed.or_else(|_| registry.register(source, token, interest))
        });
        match registered {
            // A plain file is always ready, and one that is closed fails at once.
            Err(OsError(libc::EPERM | libc::EBADF)) => self.notify(channel),
            other => other?,
        }
        Ok(())
    }

    fn wait(&self, mut limit: Option<Duration>) -> Result<(), OsError> {
        if !self.ready.borrow().is_empty() {
            limit = Some(Duration::ZERO);
        }
        let Some((poller, events)) = &mut *self.poller.borrow_mut() else {
            return poll(&mut [], limit).map(drop);
        };
        poller.poll(events, limit)?;
        for event in events.iter().filter(|event| event.token() != WAKER_TOKEN) {
            let descriptor = event.token().0 as RawFd;
            if event.is_readable() || event.is_read_closed() || event.is_error() {
                self.notify(Channel::reading(descriptor));
            }
            if event.is_writable() || event.is_write_closed() || event.is_error() {
                self.notify(Channel::writing(descriptor));
            }
        }
        Ok(())
    }
}

/// Reads a number of microseconds, or `#f`.
pub fn time_limit(limit: Value) -> Option<Duration> {
    limit.view::<usize>().map(|microseconds| Duration::from_micros(microseconds as u64))
}

/// Makes a wait that any signal may cut short.
fn wait_with(
    rt: &Runtime,
    limit: Value,
    wait: impl FnOnce(Option<Duration>) -> Result<(), OsError>,
) -> Outcome<()> {
    let mut limit = time_limit(limit);
    if rt.is_confined {
        limit = Some(limit.map_or(LONGEST_CONFINED_WAIT, |it| it.min(LONGEST_CONFINED_WAIT)));
    }
    if INTERRUPTED.load(Relaxed) {
        return Err(Fault::new("interrupted", &[]).of_kind(FaultKind::Fatal));
    }
    match wait(limit) {
        Ok(()) | Err(OsError(libc::EINTR)) => Ok(()),
        Err(error) => Err(error.fault("wait for descriptors", &[])),
    }
}

pub(super) fn poll_descriptors(
    rt: &mut Runtime,
    readers: Value,
    writers: Value,
    limit: Value,
) -> Outcome {
    let mut requests = Vec::new();
    for (list, writes) in [(readers, false), (writers, true)] {
        for item in list.list_items()? {
            let descriptor = item.view::<usize>().and_then(|it| it.try_into().ok());
            let descriptor = descriptor.ok_or_else(|| Fault::wrong_type("a descriptor", item))?;
            requests.push(Channel { descriptor, writes }.request());
        }
    }
    wait_with(rt, limit, |limit| poll(&mut requests, limit).map(drop))?;
    requests.retain(|request| request.revents != 0);
    Ok(rt.list(requests.iter().map(|request| Value::from(request.fd as usize))))
}

pub(super) fn watch_channel(rt: &mut Runtime, number: usize) -> Outcome<()> {
    let watched = rt.events().watch(Channel::from_number(number));
    watched
        .map_err(|error| error.fault("wait for the descriptor", &[(number / 2).into()]).blame(""))
}

pub(super) fn wait_for_events(rt: &mut Runtime, limit: Value) -> Outcome {
    let events = rt.events();
    wait_with(rt, limit, |limit| events.wait(limit))?;
    let mut ready = events.ready.borrow_mut();
    Ok(rt.list(ready.drain(..).map(|channel| Value::from(channel.number()))))
}
