//! How the process ends when the system refuses it memory, in whatever Rust code that happens.
//!
//! The heap's bound is meant to be reached first. But buffers and tables lie outside the heap, and
//! under `ulimit -v` one of them may be refused, at which Rust would abort and lose all output.

use std::alloc::{GlobalAlloc, Layout};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::os;
use crate::primitives::ports::flush_interrupted_ports;
use crate::recycling::Recycling;

/// The status when it was the compiler that ran out, and no program.
const COMPILER_STATUS: u8 = 1;

static CLEAN_UP: OnceLock<fn()> = OnceLock::new();

/// Has [`end`] call this last of all.
pub fn clean_up_with(clean_up: fn()) {
    _ = CLEAN_UP.set(clean_up);
}

/// Flushes the ports, prints the message and ends the process, from the middle of any operation.
#[cold]
#[inline(never)]
pub fn end(message: &str) -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    // Either of the steps may itself run out of memory.
    let is_first_attempt = !IS_ENDING.swap(true, Ordering::Relaxed);
    // SAFETY: this function does not return.
    let is_program = !is_first_attempt || unsafe { flush_interrupted_ports() };
    os::write_error_plainly(message);
    if is_first_attempt && let Some(clean_up) = CLEAN_UP.get() {
        clean_up();
    }
    os::exit(if is_program { os::ERROR_STATUS } else { COMPILER_STATUS })
}

struct EndWhenRefused;

#[global_allocator]
static ALLOCATOR: EndWhenRefused = EndWhenRefused;

#[inline]
fn granted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        end("error: out of memory: the system refuses more (`ulimit -v` may set the bound)\n");
    }
    memory
}

// SAFETY: each method passes its arguments on to another allocator, and none unwinds.
unsafe impl GlobalAlloc for EndWhenRefused {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise is the same.
        granted(unsafe { Recycling.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise is the same.
        granted(unsafe { Recycling.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the caller's promise is the same.
        granted(unsafe { Recycling.realloc(memory, layout, bytes) })
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise is the same.
        unsafe { Recycling.dealloc(memory, layout) }
    }
}
