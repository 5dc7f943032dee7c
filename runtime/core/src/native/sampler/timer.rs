//! Samples of time.
//!
//! The timer runs on the processor clock of the thread that runs Scheme. It stands still while the
//! thread waits, so it cuts no system call short. Linux looks at such timers once a tick, which is
//! 100 to 1,000 times a second, and so each sample is weighed by the time since the one before.

use std::ffi::c_int;
use std::ptr::null_mut;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::{IS_COLLECTING, SAMPLER};
use crate::native::processor;
use crate::samples::Measure;

const INTERVAL: libc::timespec = libc::timespec { tv_sec: 0, tv_nsec: 1_000_000 };

/// The thread's processor time at the latest sample, in nanoseconds.
static SAMPLED_UNTIL: AtomicU64 = AtomicU64::new(0);

/// Says whether the system allowed it.
pub fn start() -> bool {
    /// A forked worker inherits the handler and the log, but no timer.
    extern "C" fn restart_in_child() {
        set_timer();
    }

    // SAFETY: all zeros is a valid action and set, and the handlers have the right types.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = receive as *const () as usize;
        // Not on the Scheme stack, which may be nearly full, or hold frames beyond its pointer.
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESTART;
        libc::sigfillset(&mut action.sa_mask);
        libc::sigaction(libc::SIGPROF, &action, null_mut());

        let mut signal: libc::sigset_t = std::mem::zeroed();
        libc::sigaddset(&mut signal, libc::SIGPROF);
        libc::sigprocmask(libc::SIG_UNBLOCK, &signal, null_mut());
        libc::pthread_atfork(None, None, Some(restart_in_child));
    }
    set_timer()
}

/// Unlike `setitimer`'s, this timer ends at `exec`, and so kills no program that this one starts.
fn set_timer() -> bool {
    SAMPLED_UNTIL.store(processor_time(), Relaxed);
    // SAFETY: all zeros is a valid event and timer, and each pointer is to a live value.
    unsafe {
        let mut event: libc::sigevent = std::mem::zeroed();
        (event.sigev_notify, event.sigev_signo) = (libc::SIGEV_THREAD_ID, libc::SIGPROF);
        event.sigev_notify_thread_id = libc::syscall(libc::SYS_gettid) as c_int;
        let mut timer: libc::timer_t = std::mem::zeroed();
        let schedule = libc::itimerspec { it_interval: INTERVAL, it_value: INTERVAL };
        libc::timer_create(libc::CLOCK_THREAD_CPUTIME_ID, &mut event, &mut timer) == 0
            && libc::timer_settime(timer, 0, &schedule, null_mut()) == 0
    }
}

/// Allocates nothing, takes no lock, and leaves `errno` alone.
extern "C" fn receive(_: c_int, info: &libc::siginfo_t, context: &libc::ucontext_t) {
    // Anybody may send the signal, and then to any thread.
    let (Some(sampler), libc::SI_TIMER) = (SAMPLER.get(), info.si_code) else { return };
    let measure = if IS_COLLECTING.load(Relaxed) { Measure::Collection } else { Measure::Time };
    let now = processor_time();
    let weight = now.saturating_sub(SAMPLED_UNTIL.load(Relaxed));
    if sampler.take(measure, weight, Some(processor::interrupted_at(context))) {
        SAMPLED_UNTIL.store(now, Relaxed);
    }
}

fn processor_time() -> u64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a `timespec`.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    time.tv_sec as u64 * 1_000_000_000 + time.tv_nsec as u64
}
