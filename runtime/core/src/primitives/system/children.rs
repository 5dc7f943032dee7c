//! The commands that the program has started, until their statuses have been collected.
//!
//! To the library a child is a pair of its process ID and its status, which is `#f` while it runs.
//! The system may give the ID to another process once the status has been collected. So that is
//! done only here, and only a child in the table is ever signalled.

use std::ffi::c_int;
use std::ptr::null;

use libc::pid_t;
use rustc_hash::FxHashMap;

use crate::handles::Root;
use crate::os_error::{OsError, system_call};
use crate::value::{Pair, Symbol};
use crate::{Outcome, Runtime, Value};

/// So many ended children may be left as zombies before any is looked for.
const TOLERATED_ZOMBIES: usize = 16;

#[derive(Default)]
pub struct Children {
    uncollected: FxHashMap<pid_t, Root>,
    /// How many were still running when all were last looked at.
    running_at_sweep: usize,
}

/// Comes before starting a command or a worker.
pub fn prepare_for_child(rt: &mut Runtime) {
    // The child's output must come after the program's, and a copy must not repeat it.
    rt.flush_ports();
    // SAFETY: all zeros is a valid action, which the first call only fills in, and restoring a
    // default action installs no code.
    unsafe {
        // While this signal is ignored, the system discards the status of every child.
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGCHLD, null(), &mut action);
        if action.sa_sigaction == libc::SIG_IGN {
            libc::signal(libc::SIGCHLD, libc::SIG_DFL);
        }
    }
}

/// The exit status, or the negated number of the signal that ended the child. `None` if it runs.
pub fn collect_status(id: pid_t, options: c_int) -> Result<Option<c_int>, OsError> {
    let mut status = 0;
    // SAFETY: the call writes only to `status`.
    if system_call(|| unsafe { libc::waitpid(id, &mut status, options) })? == 0 {
        return Ok(None);
    }
    let was_killed = libc::WIFSIGNALED(status);
    Ok(Some(if was_killed { -libc::WTERMSIG(status) } else { libc::WEXITSTATUS(status) }))
}

pub fn adopt_child(rt: &mut Runtime, id: pid_t) -> Pair {
    let Children { uncollected, running_at_sweep } = &rt.children;
    if uncollected.len() >= 2 * running_at_sweep + TOLERATED_ZOMBIES {
        sweep(rt);
    }
    let child = rt.cons((id as usize).into(), Value::FALSE);
    let root = rt.root(child.into());
    rt.children.uncollected.insert(id, root);
    child
}

/// A program need not wait for its children.
fn sweep(rt: &mut Runtime) {
    let roots = rt.children.uncollected.values();
    let children: Vec<Pair> = roots.filter_map(|root| root.get().view()).collect();
    for child in children {
        _ = update_status(rt, child);
    }
    rt.children.running_at_sweep = rt.children.uncollected.len();
}

/// `None` if it has ended. A pair that a worker has sent is nobody's child here.
fn live_id(rt: &Runtime, child: Pair) -> Result<Option<pid_t>, OsError> {
    if child.cdr().is_true() {
        return Ok(None);
    }
    let id = child.car().view::<usize>().unwrap_or_default() as pid_t;
    let is_ours = rt.children.uncollected.get(&id).is_some_and(|root| root.get() == child.into());
    if is_ours { Ok(Some(id)) } else { Err(OsError(libc::ECHILD)) }
}

fn update_status(rt: &mut Runtime, child: Pair) -> Result<(), OsError> {
    let Some(id) = live_id(rt, child)? else { return Ok(()) };
    let Some(ending) = collect_status(id, libc::WNOHANG).transpose() else { return Ok(()) };
    rt.children.uncollected.remove(&id);
    let status = rt.integer(ending?.into());
    child.set_cdr(rt, status);
    Ok(())
}

pub fn child_status(rt: &mut Runtime, who: Symbol, child: Pair) -> Outcome {
    rt.on_behalf_of(who, |rt| {
        let updated = update_status(rt, child);
        updated.map_err(|error| error.fault("wait for the process", &[child.car()]))?;
        Ok(child.cdr())
    })
}

pub fn open_child_descriptor(rt: &mut Runtime, child: Pair) -> Option<usize> {
    let id = live_id(rt, child).ok()??;
    // SAFETY: the call takes no pointers.
    system_call(|| unsafe { libc::syscall(libc::SYS_pidfd_open, id, 0) }).ok()
}

fn send_signal(rt: &mut Runtime, child: Pair, signal: c_int) -> Result<bool, OsError> {
    update_status(rt, child)?;
    let Some(id) = live_id(rt, child)? else { return Ok(false) };
    // SAFETY: the call takes no pointers.
    system_call(|| unsafe { libc::kill(id, signal) })?;
    Ok(true)
}

pub fn signal_child(rt: &mut Runtime, child: Pair, signal: u8) -> Outcome<bool> {
    let sent = send_signal(rt, child, signal.into());
    sent.map_err(|error| error.fault("signal the process", &[child.car()]))
}
