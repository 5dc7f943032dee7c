//! How a timer or a signal gets the attention of running Scheme code.
//!
//! The signal's handler only sets a word in the context. Code tests that word as it enters a
//! procedure, and then calls the scheduler like any other procedure.

use std::ffi::c_int;
use std::ptr::{from_ref, null_mut};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicPtr, AtomicU64};

use brolga_abi::Word;

use crate::value::Procedure;
use crate::{Runtime, Value};

/// The timer counts the processor's time, so it never disturbs a program that is waiting.
pub(super) const TICK_SIGNAL: c_int = libc::SIGVTALRM;
const TICK_MICROSECONDS: libc::suseconds_t = 10_000;

/// The word that a signal sets, or null.
static DUE: AtomicPtr<AtomicU64> = AtomicPtr::new(null_mut());

/// While this exists, signals reach the runtime that holds it.
pub(super) struct Receiver;

impl Drop for Receiver {
    fn drop(&mut self) {
        set_timer(0);
        DUE.store(null_mut(), Relaxed);
    }
}

impl Runtime {
    /// Whether code that may be interrupted is to call [`Runtime::interrupt_handler`].
    #[inline]
    pub fn is_interrupt_due(&self) -> bool {
        self.context.interrupt_due.load(Relaxed) != Word::FALSE.0
    }

    pub fn interrupt_handler(&self) -> Value {
        self.threads.handler.as_ref().map(|root| root.get()).into()
    }
}

/// A signal handler may call this.
pub(super) fn request_interrupt() {
    // SAFETY: the pointer is to a field of a runtime, whose `Receiver` clears it in time.
    if let Some(due) = unsafe { DUE.load(Relaxed).as_ref() } {
        due.store(Word::TRUE.0, Relaxed);
    }
}

/// Sets what a signal does, and gives what it did. A call that it interrupts starts again.
///
/// # Safety
///
/// `handler` must be a constant such as `SIG_IGN`, or a function that is safe at any moment.
pub(super) unsafe fn install(signal: c_int, handler: libc::sighandler_t) -> libc::sigaction {
    // SAFETY: all zeros is a valid action, and the caller vouches for the handler.
    unsafe {
        let [mut action, mut earlier]: [libc::sigaction; 2] = std::mem::zeroed();
        action.sa_sigaction = handler;
        action.sa_flags = libc::SA_RESTART | libc::SA_ONSTACK;
        libc::sigaction(signal, &action, &mut earlier);
        earlier
    }
}

/// Zero stops it.
fn set_timer(microseconds: libc::suseconds_t) {
    let period = libc::timeval { tv_sec: 0, tv_usec: microseconds };
    let timer = libc::itimerval { it_interval: period, it_value: period };
    // SAFETY: the first pointer is to an `itimerval`, and the second may be null.
    unsafe { libc::setitimer(libc::ITIMER_VIRTUAL, &timer, null_mut()) };
}

pub(super) fn is_interrupt_due(rt: &mut Runtime) -> bool {
    rt.is_interrupt_due()
}

pub(super) fn acknowledge_interrupt(rt: &mut Runtime) {
    rt.context.interrupt_due.store(Word::FALSE.0, Relaxed);
}

/// The process's signals are not for a runtime that only runs macros. Its threads take turns when
/// they wait or yield.
pub(super) fn set_interrupt_handler(rt: &mut Runtime, handler: Procedure) {
    rt.threads.handler = Some(rt.root(handler.into()));
    if !rt.is_confined && rt.threads.receiver.is_none() {
        rt.threads.receiver = Some(Receiver);
        DUE.store(from_ref(&rt.context.interrupt_due).cast_mut(), Relaxed);
    }
}

pub(super) fn interrupt_handler(rt: &mut Runtime) -> Value {
    rt.interrupt_handler()
}

pub(super) fn start_ticking(rt: &mut Runtime) {
    extern "C" fn tick(_: c_int) {
        request_interrupt();
    }
    if rt.threads.receiver.is_some() {
        // SAFETY: the handler only stores to an atomic.
        unsafe { install(TICK_SIGNAL, tick as *const () as usize) };
        set_timer(TICK_MICROSECONDS);
    }
}
