//! Looking up hosts and services. Scheme code holds an address as text, such as `[::1]:80`.

use std::ffi::{CStr, CString, c_int};
use std::net::{IpAddr, Ipv4Addr, Shutdown, SocketAddr, SocketAddrV6};
use std::os::fd::IntoRawFd;
use std::os::unix::net::UnixStream;
use std::ptr::{null, null_mut};
use std::thread;

use super::stream::{Stream, TIMED_OUT};
use crate::fault::FaultKind;
use crate::os_error::OsError;
use crate::primitives::threads::events::Channel;
use crate::value::{Str, Symbol, Vector};
use crate::{Fault, Outcome, Runtime, Value};

/// The addresses, or why there are none.
pub type Resolution = Result<Vec<SocketAddr>, String>;

/// A host of `#f` stands for every address of this machine.
///
/// The C library can look a name up only by blocking, so that is left to a thread of the system's.
pub(super) fn resolve_address(
    rt: &mut Runtime,
    who: Symbol,
    host: Value,
    service: Str,
    hints: Vector,
) -> Outcome {
    let who = rt.symbols.name(who);
    rt.permit_outside_effect().map_err(|fault| fault.blame(who))?;
    let (host, service) = (host.view().map(Str::to_utf8), service.to_utf8());
    let hints = [0, 1, 2, 3].map(|it| hints.elements().get(it).view().unwrap_or(0_usize) as c_int);
    let of_host = host.as_ref().map_or(String::new(), |host| format!(" of the host {host:?}"));
    let subject = format!("the service {service:?}{of_host}");
    if host.as_ref().is_none_or(|host| host.parse::<IpAddr>().is_ok()) {
        return deliver(rt, who, &subject, look_up(host.as_deref(), &service, hints));
    }
    let started = UnixStream::pair().and_then(|(ours, theirs)| {
        let lookup = thread::Builder::new().spawn(move || {
            let answer = look_up(host.as_deref(), &service, hints);
            // Closing it would not do, since a forked worker may hold a copy.
            _ = theirs.shutdown(Shutdown::Write);
            answer
        })?;
        Ok((ours, lookup))
    });
    match started {
        Ok((ours, lookup)) => {
            let stream = Stream::on_socket(rt.streams(), ours.into_raw_fd(), subject);
            stream.lookup.set(Some(lookup));
            let handle = rt.handle_for(stream);
            Ok(rt.vector(1, [handle]).into())
        }
        Err(error) => deliver(rt, who, &subject, Err(OsError::from(error).reason())),
    }
}

pub(super) fn finish_resolving(
    rt: &mut Runtime,
    who: Symbol,
    handle: Value,
    is_in_time: bool,
) -> Outcome {
    let (stream, who) = (rt.stream_of(handle)?, rt.symbols.name(who));
    let is_over = stream.descriptor().is_ok_and(|it| Channel::reading(it).is_ready());
    if !is_over && is_in_time {
        return Ok(Value::FALSE);
    }
    stream.release();
    let Some(lookup) = stream.lookup.take().filter(|_| is_over) else {
        return Err(stream.fault(FaultKind::File, "find", TIMED_OUT).blame(who));
    };
    deliver(rt, who, &stream.name, lookup.join().expect("a look-up does not panic"))
}

fn deliver(rt: &mut Runtime, who: &'static str, subject: &str, answer: Resolution) -> Outcome {
    let addresses = answer.map_err(|reason| {
        let message = format!("cannot find {subject}: {reason}");
        Fault::new(message, &[]).of_kind(FaultKind::File).blame(who)
    })?;
    let texts: Vec<Value> =
        addresses.iter().map(|it| rt.string_from_utf8(&it.to_string()).into()).collect();
    Ok(rt.list(texts))
}

fn look_up(host: Option<&str>, service: &str, hints: [c_int; 4]) -> Resolution {
    // SAFETY: all zeros is a valid `addrinfo`.
    let mut request: libc::addrinfo = unsafe { std::mem::zeroed() };
    [request.ai_family, request.ai_socktype, request.ai_protocol, request.ai_flags] = hints;
    // The C library would take a number modulo 65536, and an empty name for zero.
    let is_number =
        service.trim().trim_start_matches(['+', '-']).bytes().all(|it| it.is_ascii_digit());
    if is_number && service.parse::<u16>().is_err() {
        return Err("a port number is from 0 to 65535".to_owned());
    }
    match host {
        None => request.ai_flags |= libc::AI_PASSIVE,
        // That flag would hide loopback addresses from a machine that has no others of their kind.
        Some(host) if host == "localhost" || host.parse::<IpAddr>().is_ok() => {
            request.ai_flags &= !libc::AI_ADDRCONFIG;
        }
        Some(_) => {}
    }
    let c_string = |text| CString::new(text).map_err(|_| "a name cannot hold a null character");
    let (host, service) = (host.map(c_string).transpose()?, c_string(service)?);
    let host = host.as_deref().map_or(null(), CStr::as_ptr);

    let (mut first, mut addresses) = (null_mut(), Vec::new());
    // SAFETY: the names are C strings or null. The list is read only until it is freed.
    unsafe {
        loop {
            match libc::getaddrinfo(host, service.as_ptr(), &request, &mut first) {
                0 => break,
                libc::EAI_SYSTEM if OsError::last() == OsError(libc::EINTR) => {}
                libc::EAI_SYSTEM => return Err(OsError::last().reason()),
                code => {
                    return Err(CStr::from_ptr(libc::gai_strerror(code)).to_string_lossy().into());
                }
            }
        }
        let mut next = first;
        while let Some(entry) = next.as_ref() {
            addresses.extend(address_in(entry).filter(|it| !addresses.contains(it)));
            next = entry.ai_next;
        }
        libc::freeaddrinfo(first);
    }
    // SRFI 106's clients use IPv4 by default, so a server at `localhost` must too.
    addresses.sort_by_key(SocketAddr::is_ipv6);
    if addresses.is_empty() { Err("it has no Internet address".to_owned()) } else { Ok(addresses) }
}

/// # Safety
///
/// The entry must be as `getaddrinfo` made it.
unsafe fn address_in(entry: &libc::addrinfo) -> Option<SocketAddr> {
    match entry.ai_family {
        libc::AF_INET => {
            // SAFETY: the family tells the type.
            let raw = unsafe { &*entry.ai_addr.cast::<libc::sockaddr_in>() };
            let host = Ipv4Addr::from(u32::from_be(raw.sin_addr.s_addr));
            Some((host, u16::from_be(raw.sin_port)).into())
        }
        libc::AF_INET6 => {
            // SAFETY: likewise.
            let raw = unsafe { &*entry.ai_addr.cast::<libc::sockaddr_in6>() };
            let (host, port) = (raw.sin6_addr.s6_addr.into(), u16::from_be(raw.sin6_port));
            Some(SocketAddrV6::new(host, port, 0, raw.sin6_scope_id).into())
        }
        _ => None,
    }
}
