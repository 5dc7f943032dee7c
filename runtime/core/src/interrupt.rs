//! Asking the interpreter to stop what it is doing.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

/// While this is set, the interpreter stops at its next call, and a system call that a signal has
/// cut short fails rather than starting again. A signal handler or another thread may set it.
pub static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on, Ctrl-C sets [`INTERRUPTED`] rather than ending the process, and ends any wait of
/// the calling thread. That thread must last as long as the process does any work.
pub fn catch_ctrl_c() {
    static CATCHER: AtomicUsize = AtomicUsize::new(0);

    extern "C" fn receive(signal: libc::c_int) {
        INTERRUPTED.store(true, Relaxed);
        let catcher = CATCHER.load(Relaxed) as libc::pthread_t;
        // SAFETY: a handler may make both calls, and the thread is alive.
        unsafe {
            // The system may have chosen another thread.
            if libc::pthread_self() != catcher {
                libc::pthread_kill(catcher, signal);
            }
        }
    }

    // SAFETY: all zeros is a valid action, and the handler is safe at any moment. Without
    // `SA_RESTART`, the signal also ends a wait for input.
    unsafe {
        CATCHER.store(libc::pthread_self() as usize, Relaxed);
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = receive as *const () as usize;
        libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
    }
}
