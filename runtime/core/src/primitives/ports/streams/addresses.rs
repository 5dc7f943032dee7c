//! Looking up hosts and services. Scheme code holds an address as text, such as `[::1]:80`.

use std::ffi::{CStr, CString, c_int};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, SocketAddrV6};
use std::ptr::{null, null_mut};

use crate::fault::FaultKind;
use crate::os_error::OsError;
use crate::value::{Str, Symbol, Vector};
use crate::{Fault, Outcome, Runtime, Value};

/// A host of `#f` stands for every address of this machine.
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
    // SAFETY: all zeros is a valid `addrinfo`.
    let mut request: libc::addrinfo = unsafe { std::mem::zeroed() };
    let hint = |index| hints.elements().get(index).view::<usize>().unwrap_or(0) as c_int;
    [request.ai_family, request.ai_socktype, request.ai_protocol, request.ai_flags] =
        [0, 1, 2, 3].map(hint);
    let addresses = look_up(host.as_deref(), &service, request).map_err(|reason| {
        let host = host.map_or(String::new(), |host| format!(" of the host {host:?}"));
        let message = format!("cannot find the service {service:?}{host}: {reason}");
        Fault::new(message, &[]).of_kind(FaultKind::File).blame(who)
    })?;
    let texts: Vec<Value> =
        addresses.iter().map(|it| rt.string_from_utf8(&it.to_string()).into()).collect();
    Ok(rt.list(texts))
}

/// Gives at least one address, or else a reason.
fn look_up(
    host: Option<&str>,
    service: &str,
    mut request: libc::addrinfo,
) -> Result<Vec<SocketAddr>, String> {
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
