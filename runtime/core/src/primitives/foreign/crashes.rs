//! Turns an invalid memory reference into an error.
//!
//! If C made it, the call is abandoned and its caller raises the error. If Scheme code did, through
//! an address of its own, the program ends with a message.

use std::ffi::{c_int, c_void};
use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::calls::{HOST_THREAD, waiting_host};
use super::processor;
use crate::{Fault, exhaustion};

type SignalHandler = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);

/// The handler that was there before, which knows a stack overflow when it sees one.
static EARLIER_HANDLER: OnceLock<SignalHandler> = OnceLock::new();
static LATEST_ADDRESS: AtomicUsize = AtomicUsize::new(0);

pub fn catch() {
    let earlier = current_action();
    if earlier.sa_flags & libc::SA_SIGINFO != 0 && earlier.sa_sigaction != libc::SIG_DFL {
        // SAFETY: a handler installed with that flag has this type.
        _ = EARLIER_HANDLER
            .set(unsafe { std::mem::transmute::<usize, SignalHandler>(earlier.sa_sigaction) });
    }
    // SAFETY: all zeros is a valid action, and `receive` has the right type.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = receive as SignalHandler as usize;
        // The handler may never return, so it must not leave the signal blocked.
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_NODEFER;
        libc::sigaction(libc::SIGSEGV, &action, std::ptr::null_mut());
    }
}

fn current_action() -> libc::sigaction {
    // SAFETY: all zeros is a valid action, and the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGSEGV, std::ptr::null(), &mut action);
        action
    }
}

pub fn latest_fault() -> Fault {
    let address = LATEST_ADDRESS.load(Relaxed);
    Fault::new(format!("invalid memory reference in C code, at address {address:#x}"), &[])
}

extern "C" fn receive(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
    // SAFETY: C is never returned to, and its host goes on as it would after a callback.
    if let Some(rt) = unsafe { waiting_host() } {
        // SAFETY: the kernel passes a valid pointer.
        LATEST_ADDRESS.store(unsafe { (*info).si_addr() } as usize, Relaxed);
        rt.context.foreign.callback_stack = 0;
        // SAFETY: the host is waiting.
        unsafe { processor::abandon(rt) };
    }
    if let Some(earlier) = EARLIER_HANDLER.get() {
        earlier(signal, info, context);
        let has_given_up = current_action().sa_sigaction == libc::SIG_DFL;
        if !has_given_up {
            return;
        }
    }
    // SAFETY: restoring a default action installs no code.
    unsafe { libc::signal(signal, libc::SIG_DFL) };
    if processor::thread_pointer() == HOST_THREAD.load(Relaxed) {
        exhaustion::end("error: invalid memory reference, outside any call of C\n");
    }
}
