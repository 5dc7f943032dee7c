//! The state of this process: its identities, priority, mask and environment.

use std::ptr::null_mut;

use crate::os_error::{OsError, system_call};
use crate::os_text::c_string;
use crate::value::{Str, Symbol, Vector};
use crate::{Outcome, Runtime, Value};

unsafe extern "C" {
    fn tzset();
}

pub fn process_id(_: &mut Runtime) -> usize {
    std::process::id() as usize
}

pub fn process_owners(rt: &mut Runtime) -> Vector {
    // SAFETY: these calls have no preconditions.
    let ids = unsafe { [libc::getuid(), libc::getgid(), libc::geteuid(), libc::getegid()] };
    rt.vector(ids.len(), ids.map(|id| (id as usize).into()))
}

pub fn supplementary_groups(rt: &mut Runtime) -> Outcome {
    let refusal = |error: OsError| error.fault("list the groups", &[]);
    // SAFETY: given no room, the call only counts.
    let count = system_call(|| unsafe { libc::getgroups(0, null_mut()) }).map_err(refusal)?;
    let mut groups = vec![0; count];
    // SAFETY: there is room for so many.
    system_call(|| unsafe { libc::getgroups(count as _, groups.as_mut_ptr()) }).map_err(refusal)?;
    Ok(rt.list(groups.into_iter().map(|id| (id as usize).into())))
}

pub fn nice(rt: &mut Runtime, delta: i64) -> Outcome {
    /// More than the whole range of priorities.
    const FARTHEST: i64 = 100;
    rt.permit_outside_effect()?;
    // Any result may be a niceness, so only `errno` tells of failure.
    // SAFETY: the pointer is to this thread's `errno`.
    let niceness = unsafe {
        *libc::__errno_location() = 0;
        libc::nice(delta.clamp(-FARTHEST, FARTHEST) as _)
    };
    match OsError::last() {
        OsError(0) => Ok(rt.integer(niceness.into())),
        error => Err(error.fault("change the niceness", &[rt.integer(delta)])),
    }
}

/// The mask can be read only by setting it.
pub fn umask(_: &mut Runtime) -> usize {
    // SAFETY: the calls take no pointers.
    unsafe {
        let mask = libc::umask(0o077);
        libc::umask(mask);
        mask as usize
    }
}

pub fn set_umask(rt: &mut Runtime, mask: usize) -> Outcome<()> {
    rt.permit_outside_effect()?;
    // SAFETY: the call takes no pointers.
    unsafe { libc::umask(mask as libc::mode_t) };
    Ok(())
}

fn change_variable(name: &str, value: Option<Str>) -> Result<(), OsError> {
    let c_name = c_string(name)?;
    let value = value.map(|value| c_string(&value.to_utf8())).transpose()?;
    // SAFETY: both are C strings, which the calls copy. Only this thread uses the environment.
    system_call(|| unsafe {
        match &value {
            Some(value) => libc::setenv(c_name.as_ptr(), value.as_ptr(), 1),
            None => libc::unsetenv(c_name.as_ptr()),
        }
    })?;
    if name == "TZ" {
        // SAFETY: the call has no preconditions. Without it, the zone is read only once.
        unsafe { tzset() };
    }
    Ok(())
}

pub fn set_variable(rt: &mut Runtime, who: Symbol, name: Str, value: Value) -> Outcome<()> {
    rt.on_behalf_of(who, |rt| {
        rt.permit_outside_effect()?;
        let changed = change_variable(&name.to_utf8(), value.view());
        changed.map_err(|error| error.fault("change the variable", &[name.into()]))
    })
}
