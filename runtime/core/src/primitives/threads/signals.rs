//! Catching signals. One that arrives is only noted here; the scheduler runs its Scheme handler.

use std::ffi::c_int;
use std::ptr::null_mut;
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicPtr, AtomicU64};

use libc::*;

use super::interrupts::{TICK_SIGNAL, install, request_interrupt};
use crate::primitives::ports::ignore_failed_write_signals;
use crate::value::Symbol;
use crate::{Fault, Outcome, Runtime, Value};

const LAST_SIGNAL: u8 = 64;

macro_rules! with_names {
    ($($signal:ident)*) => { &[$((stringify!($signal), $signal)),*] };
}

const SIGNALS: &[(&str, c_int)] = with_names!(
    SIGHUP SIGINT SIGQUIT SIGILL SIGTRAP SIGABRT SIGBUS SIGFPE SIGKILL SIGUSR1 SIGSEGV SIGUSR2
    SIGPIPE SIGALRM SIGTERM SIGCHLD SIGCONT SIGSTOP SIGTSTP SIGTTIN SIGTTOU SIGURG SIGXCPU SIGXFSZ
    SIGVTALRM SIGPROF SIGWINCH SIGIO SIGPWR SIGSYS
);

/// Bit `n - 1` is set from when signal `n` arrives until it is taken.
static PENDING: AtomicU64 = AtomicU64::new(0);
/// Ends the scheduler's wait, whichever of the system's threads gets the signal. Never freed.
static WAKER: AtomicPtr<mio::Waker> = AtomicPtr::new(null_mut());
/// What each signal did before the program changed that.
static ORIGINALS: Mutex<Vec<(c_int, sigaction)>> = Mutex::new(Vec::new());

extern "C" fn receive(signal: c_int) {
    PENDING.fetch_or(1 << (signal - 1), Relaxed);
    request_interrupt();
    // SAFETY: a waker is never freed, and waking is one `write`. The code that was interrupted
    // gets its `errno` back.
    unsafe {
        let errno = *__errno_location();
        if let Some(waker) = WAKER.load(Relaxed).as_ref() {
            _ = waker.wake();
        }
        *__errno_location() = errno;
    }
}

pub(super) fn signal_number(rt: &mut Runtime, signal: Value) -> Option<u8> {
    let Some(symbol) = signal.view::<Symbol>() else {
        return signal.view().filter(|&number| number <= LAST_SIGNAL);
    };
    let wanted = rt.symbols.name(symbol);
    SIGNALS.iter().find(|(name, _)| *name == wanted).map(|&(_, number)| number as u8)
}

/// Why a program may not decide what a signal does.
fn objection_to(signal: c_int) -> Option<&'static str> {
    match signal {
        SIGKILL | SIGSTOP => Some("the system lets no program handle"),
        SIGSEGV | SIGBUS | SIGFPE | SIGILL => Some("a program cannot go on after"),
        TICK_SIGNAL => Some("the timer that switches threads needs"),
        _ if SIGNALS.iter().any(|&(_, known)| known == signal) => None,
        _ if (SIGRTMIN()..=SIGRTMAX()).contains(&signal) => None,
        _ => Some("the system lets no program handle"),
    }
}

pub(super) fn set_signal_action(rt: &mut Runtime, number: u8, action: Symbol) -> Outcome<()> {
    rt.permit_outside_effect()?;
    let signal = c_int::from(number);
    if let Some(objection) = objection_to(signal) {
        let name = SIGNALS.iter().find(|&&(_, known)| known == signal);
        let shown = name.map_or(number.into(), |(name, _)| rt.symbols.intern(name).into());
        return Err(Fault::new(format!("{objection} the signal"), &[shown]));
    }
    // Left to the first write, this would undo what the program asks for now.
    ignore_failed_write_signals();
    let handler = match rt.symbols.name(action) {
        "default" => {
            restore_default(signal);
            return Ok(());
        }
        "ignore" => SIG_IGN,
        _ => receive as *const () as usize,
    };
    if WAKER.load(Relaxed).is_null() {
        WAKER.store(Box::leak(Box::new(rt.events().waker()?)), Relaxed);
    }
    // SAFETY: `receive` is safe at any moment.
    let earlier = unsafe { install(signal, handler) };
    let mut originals = ORIGINALS.lock().expect("no holder panics");
    if !originals.iter().any(|&(changed, _)| changed == signal) {
        originals.push((signal, earlier));
    }
    Ok(())
}

/// The default is the system's, but for what Brolga itself needs: failed writes are errors, and
/// the REPL catches Ctrl-C.
fn restore_default(signal: c_int) {
    let mut originals = ORIGINALS.lock().expect("no holder panics");
    let index = originals.iter().position(|&(changed, _)| changed == signal);
    let original = index.map(|index| originals.swap_remove(index).1);
    // SAFETY: each action is one that the signal has had, or else installs no code.
    unsafe {
        let present = install(signal, SIG_DFL);
        let original = original.unwrap_or(present);
        if original.sa_sigaction != SIG_IGN || matches!(signal, SIGPIPE | SIGXFSZ) {
            sigaction(signal, &original, null_mut());
        }
    }
    PENDING.fetch_and(!(1 << (signal - 1)), Relaxed);
}

pub(super) fn restore_all_signals() {
    for (signal, original) in ORIGINALS.lock().expect("no holder panics").drain(..) {
        // SAFETY: the action is one that the signal has had.
        unsafe { sigaction(signal, &original, null_mut()) };
    }
    PENDING.store(0, Relaxed);
    WAKER.store(null_mut(), Relaxed);
}

pub(super) fn is_signal_pending(rt: &mut Runtime) -> bool {
    !rt.is_confined && PENDING.load(Relaxed) != 0
}

pub(super) fn take_signal(rt: &mut Runtime) -> Option<u8> {
    if !is_signal_pending(rt) {
        return None;
    }
    let bit = PENDING.load(Relaxed).trailing_zeros();
    PENDING.fetch_and(!(1 << bit), Relaxed);
    // This one's handler may never return, and the others must not be forgotten.
    if is_signal_pending(rt) {
        request_interrupt();
    }
    Some(bit as u8 + 1)
}
