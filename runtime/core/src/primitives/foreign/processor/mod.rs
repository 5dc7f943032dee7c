//! The routines that pass control between the host's stack and C's. Each target's file defines:
//!
//! | Name | Job |
//! | --- | --- |
//! | `brolga_call_c` | see [`brolga_abi::foreign::CALL_C`] |
//! | `call(rt, registers)` | the same for Rust, with the results left in the registers |
//! | `resume(rt, registers, stack)` | returns them from a callback, and goes on as `call` does |
//! | `abandon(rt)` | returns to the host from anywhere, with the call unfinished |
//! | `thunk(number)` | the code of a callback's entry point |
//! | `publish_code(range)` | lets the processor run what was just written |
//! | `thread_pointer()` | tells one thread from another |
//!
//! Whichever routine the host last entered C by, it left a frame pointer and a return address at
//! `host_stack`. So the function's return and its callbacks can all leave in the same way.

use std::mem::offset_of;

use brolga_abi::foreign::Registers;

use crate::Runtime;

#[cfg(target_arch = "aarch64")]
mod aarch64;
#[cfg(target_arch = "aarch64")]
pub use aarch64::*;
#[cfg(target_arch = "x86_64")]
mod x86_64;
#[cfg(target_arch = "x86_64")]
pub use x86_64::*;

pub const THUNK_BYTES: usize = 24;

const TARGET: usize = offset_of!(Runtime, context.foreign.target);
const C_STACK: usize = offset_of!(Runtime, context.foreign.c_stack);
const HOST_STACK: usize = offset_of!(Runtime, context.foreign.host_stack);
const CALLBACK_STACK: usize = offset_of!(Runtime, context.foreign.callback_stack);
const ERRNO_ADDRESS: usize = offset_of!(Runtime, context.foreign.errno_address);
const ERRNO: usize = offset_of!(Runtime, context.foreign.errno);

const FLOATS: usize = offset_of!(Registers, floats);
const CALLBACK: usize = offset_of!(Registers, callback);
const STACK_ARGUMENTS: usize = offset_of!(Registers, stack_arguments);

const _: () = assert!(offset_of!(Registers, words) == 0);
