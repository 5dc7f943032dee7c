//! Primitives on sockets. None of them waits: the library does that, and then calls again.

use std::ffi::c_int;
use std::io;
use std::mem::ManuallyDrop;
use std::net::{Shutdown, SocketAddr};
use std::os::fd::{FromRawFd, IntoRawFd};
use std::rc::Rc;

use socket2::{Domain, Protocol, Socket, Type};

use super::stream::{Lease, Stream, TIMED_OUT, WOULD_WAIT};
use crate::fault::FaultKind;
use crate::os_error::OsError;
use crate::primitives::ports::Port;
use crate::primitives::ports::file::File;
use crate::primitives::ports::kinds::{Device, Direction, Unit};
use crate::primitives::ports::output::Buffering;
use crate::primitives::text::utf8;
use crate::primitives::threads::events::{Channel, has_happened};
use crate::value::{Bytevector, Pair, Str, Symbol};
use crate::{Fault, Outcome, Runtime, Value};

/// How many connections may wait to be accepted. The system lowers it to its own limit.
const BACKLOG: c_int = 1 << 16;
/// The most that one call receives, which is more than any socket holds.
const MAX_RECEIVED_BYTES: usize = 64 << 20;

/// Runs an action on a stream's socket.
fn on_socket<T>(
    stream: &Stream,
    action: impl FnOnce(&Socket) -> io::Result<T>,
) -> Result<T, OsError> {
    let descriptor = stream.descriptor()?;
    // SAFETY: the descriptor is open, and is not closed here.
    let socket = ManuallyDrop::new(unsafe { Socket::from_raw_fd(descriptor) });
    Ok(action(&socket)?)
}

/// `None` if the caller is to wait and try again.
fn unless_waiting<T>(result: Result<T, OsError>, is_in_time: bool) -> Result<Option<T>, OsError> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(WOULD_WAIT | OsError(libc::EINTR)) if is_in_time => Ok(None),
        Err(WOULD_WAIT) => Err(TIMED_OUT),
        Err(error) => Err(error),
    }
}

/// A socket that never waits and that no child inherits.
fn open(address: SocketAddr, kind: usize, protocol: usize) -> io::Result<Socket> {
    let kind = Type::from(kind as c_int).nonblocking();
    Socket::new(Domain::for_address(address), kind, Some(Protocol::from(protocol as c_int)))
}

/// Sends small writes at once, lest a request in two parts wait for a delayed acknowledgement.
fn hasten(socket: &Socket) {
    _ = socket.set_tcp_nodelay(true);
}

impl Runtime {
    /// Makes a socket for an address, and gives its handle. `make` also gives its name.
    fn socket_for(
        &mut self,
        who: Symbol,
        action: &str,
        address: Str,
        make: impl FnOnce(SocketAddr) -> io::Result<(Socket, String)>,
    ) -> Outcome {
        let who = self.symbols.name(who);
        self.permit_outside_effect().map_err(|fault| fault.blame(who))?;
        let text = address.to_utf8();
        let parsed = text.parse().map_err(|_| Fault::wrong_type("an address", address.into()))?;
        let (socket, name) = make(parsed).map_err(|error| {
            let error = OsError::from(error);
            let message = format!("cannot {action} {text}: {}", error.reason());
            Fault::new(message, &[]).of_kind(FaultKind::File).caused_by(error).blame(who)
        })?;
        let stream = Stream::on_socket(self.streams(), socket.into_raw_fd(), name);
        Ok(self.handle_for(stream))
    }
}

pub(super) fn listen_at(
    rt: &mut Runtime,
    who: Symbol,
    address: Str,
    kind: usize,
    protocol: usize,
    is_only_that_family: bool,
) -> Outcome {
    rt.socket_for(who, "listen at", address, |address| {
        let socket = open(address, kind, protocol)?;
        let has_connections = kind as c_int == libc::SOCK_STREAM;
        // A server that is started again can then have its port back at once.
        socket.set_reuse_address(has_connections)?;
        if address.is_ipv6() {
            socket.set_only_v6(is_only_that_family)?;
        }
        socket.bind(&address.into())?;
        if has_connections {
            socket.listen(BACKLOG)?;
        }
        let bound = socket.local_addr()?.as_socket().unwrap_or(address);
        Ok((socket, format!("the socket at {bound}")))
    })
}

pub(super) fn begin_connecting(
    rt: &mut Runtime,
    who: Symbol,
    address: Str,
    kind: usize,
    protocol: usize,
) -> Outcome {
    rt.socket_for(who, "make the connection to", address, |address| {
        let socket = open(address, kind, protocol)?;
        hasten(&socket);
        if let Err(error) = socket.connect(&address.into())
            && !matches!(error.raw_os_error(), Some(libc::EINPROGRESS | libc::EINTR))
        {
            return Err(error);
        }
        Ok((socket, format!("the connection to {address}")))
    })
}

pub(super) fn finish_connecting(
    rt: &mut Runtime,
    who: Symbol,
    handle: Value,
    is_in_time: bool,
) -> Outcome<bool> {
    let stream = rt.stream_of(handle)?;
    let outcome = match stream.descriptor() {
        Ok(descriptor) if !Channel::writing(descriptor).is_ready() => Err(WOULD_WAIT),
        _ => on_socket(&stream, |socket| socket.take_error()?.map_or(Ok(()), Err)),
    };
    let connected = unless_waiting(outcome, is_in_time).map_err(|error| {
        stream.release();
        stream.fault(FaultKind::File, "make", error).blame(rt.symbols.name(who))
    })?;
    Ok(connected.is_some())
}

pub(super) fn socket_accept(
    rt: &mut Runtime,
    handle: Value,
    is_in_time: bool,
) -> Outcome<Option<Value>> {
    let listener = rt.stream_of(handle)?;
    let accepted = loop {
        match on_socket(&listener, |it| it.accept4(libc::SOCK_CLOEXEC | libc::SOCK_NONBLOCK)) {
            // That client gave up while it waited, which is no fault of the server's.
            Err(OsError(libc::ECONNABORTED | libc::EPROTO)) => {}
            result => break unless_waiting(result, is_in_time),
        }
    };
    let fault = |error| listener.fault(FaultKind::Input, "accept a connection on", error);
    let Some((socket, peer)) = accepted.map_err(fault)? else { return Ok(None) };
    hasten(&socket);
    let peer = peer.as_socket().map_or("an unknown address".to_owned(), |it| it.to_string());
    let name = format!("the connection from {peer}");
    let stream = Stream::on_socket(rt.streams(), socket.into_raw_fd(), name);
    Ok(Some(rt.handle_for(stream)))
}

pub(super) fn socket_send(
    rt: &mut Runtime,
    handle: Value,
    bytes: Bytevector,
    start: usize,
    flags: usize,
    is_in_time: bool,
) -> Outcome<Option<usize>> {
    let stream = rt.stream_of(handle)?;
    let cells = bytes.cells().get(start..).unwrap_or_default();
    // SAFETY: a cell is laid out like its byte, and nothing changes these during the call.
    let bytes = unsafe { std::slice::from_raw_parts(cells.as_ptr().cast::<u8>(), cells.len()) };
    let flags = flags as c_int & libc::MSG_OOB | libc::MSG_NOSIGNAL;
    let sent = on_socket(&stream, |socket| match stream.correspondent.get() {
        Some(address) => socket.send_to_with_flags(bytes, &address.into(), flags),
        None => socket.send_with_flags(bytes, flags),
    });
    unless_waiting(sent, is_in_time).map_err(|it| stream.fault(FaultKind::Output, "write to", it))
}

pub(super) fn socket_receive(
    rt: &mut Runtime,
    handle: Value,
    size: usize,
    flags: usize,
    is_in_time: bool,
) -> Outcome {
    const PEEK_AT_ALL: c_int = libc::MSG_PEEK | libc::MSG_WAITALL;
    let (stream, flags) = (rt.stream_of(handle)?, flags as c_int);
    let fault = |error| stream.fault(FaultKind::Input, "read", error);
    let descriptor = stream.descriptor().map_err(fault)?;
    if size == 0 {
        return Ok(rt.bytevector(0, []).into());
    }
    let peeks_at_all = flags & PEEK_AT_ALL == PEEK_AT_ALL;
    let may_get_more = peeks_at_all && !has_happened(descriptor, libc::POLLRDHUP);
    let mut bytes: Vec<u8> = Vec::with_capacity(size.min(MAX_RECEIVED_BYTES));
    let room = &mut bytes.spare_capacity_mut()[..size.min(MAX_RECEIVED_BYTES)];
    let received = on_socket(&stream, |socket| socket.recv_from_with_flags(room, flags));
    let Some((count, sender)) = unless_waiting(received, is_in_time).map_err(fault)? else {
        return Ok(Value::FALSE);
    };
    // Only a datagram has a sender, and it is always whole.
    stream.correspondent.set(sender.as_socket());
    if may_get_more && count < size && sender.as_socket().is_none() {
        return if is_in_time { Ok(true.into()) } else { Err(fault(TIMED_OUT)) };
    }
    // SAFETY: the call initialised so many.
    unsafe { bytes.set_len(count) };
    Ok(utf8::bytevector_from(rt, &bytes)?.into())
}

pub(super) fn socket_shutdown(
    rt: &mut Runtime,
    handle: Value,
    reading: bool,
    writing: bool,
) -> Outcome<()> {
    let stream = rt.stream_of(handle)?;
    let how = match (reading, writing) {
        (true, true) => Shutdown::Both,
        (true, false) => Shutdown::Read,
        (false, _) => Shutdown::Write,
    };
    match on_socket(&stream, |socket| socket.shutdown(how)) {
        // What has no connection, or has lost it, is as good as shut down.
        Ok(()) | Err(OsError(libc::ENOTCONN)) => Ok(()),
        Err(error) => Err(stream.fault(FaultKind::File, "shut down", error)),
    }
}

pub(super) fn socket_close(rt: &mut Runtime, handle: Value) -> Outcome<()> {
    rt.stream_of(handle)?.release();
    Ok(())
}

pub(super) fn socket_port(
    rt: &mut Runtime,
    who: Symbol,
    handle: Value,
    writes: bool,
) -> Outcome<Port> {
    let (stream, who) = (rt.stream_of(handle)?, rt.symbols.name(who));
    let fault = |error| stream.fault(FaultKind::File, "make a port on", error).blame(who);
    let file = File::standard(stream.descriptor().map_err(fault)?, &stream.name, None);
    _ = file.diversion.set(Box::new(Lease { stream, closes: false }));
    let (device, direction) = (Device::File(file.name.clone()), Direction::of(!writes, writes));
    Ok(rt.port_on(Rc::new(file), Unit::Byte, device, direction, Buffering::None))
}

pub(super) fn socket_address(
    rt: &mut Runtime,
    who: Symbol,
    handle: Value,
    is_peer: bool,
) -> Outcome<Pair> {
    let (stream, who) = (rt.stream_of(handle)?, rt.symbols.name(who));
    let address = on_socket(&stream, |socket| match stream.correspondent.get() {
        _ if !is_peer => socket.local_addr(),
        Some(address) => Ok(address.into()),
        None => socket.peer_addr(),
    });
    let address = address.and_then(|it| it.as_socket().ok_or(OsError(libc::EAFNOSUPPORT)));
    let action = if is_peer { "find the peer of" } else { "find the address of" };
    let address = address.map_err(|it| stream.fault(FaultKind::File, action, it).blame(who))?;
    let host = rt.string_from_utf8(&address.ip().to_string());
    Ok(rt.cons(host.into(), usize::from(address.port()).into()))
}
