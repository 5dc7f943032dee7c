//! All the runtime's code that depends on the processor. Each file here defines the same names.
//!
//! | Name | Job |
//! | --- | --- |
//! | `start` | runs the program's code on its own stack, as if called from the return barrier |
//! | `brolga_capture` | see [`brolga_abi::context::entry::CAPTURE`] |
//! | `brolga_resume` | see [`brolga_abi::context::entry::RESUME`] |
//! | `return_barrier` | copies the first captured chunk back, and returns into it |
//! | `watermark` | drops the innermost watermark, and returns to where its frame should have |
//! | `interrupted_at` | reads the registers that a signal's handler is given |
//! | `prefetch` | starts to bring memory into the cache |
//!
//! Frames are alike on every processor: a frame pointer leads to the caller's frame pointer, and
//! the next word is the return address. Generated code keeps nothing in registers across an
//! ordinary call but the runtime's pointer. So the routines save nothing, and only have to leave
//! results alone.

#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
mod current;

use std::mem::offset_of;

use brolga_abi::Tag;

pub use current::*;

use crate::Runtime;

/// Where a signal found the processor.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "a handler reads only the registers that it needs")]
pub struct Interrupted {
    pub instruction_pointer: usize,
    pub stack_pointer: usize,
    pub frame_pointer: usize,
    /// Where a call leaves its return address, on a processor that does not push it.
    pub link_register: Option<usize>,
}

const BARRIER: usize = offset_of!(Runtime, control.barrier);
const CAPTURED: usize = offset_of!(Runtime, control.captured);
const WATERMARKS_START: usize = offset_of!(Runtime, control.watermarks_start);
const WATERMARKS_END: usize = offset_of!(Runtime, control.watermarks_end);

/// The distance of a field of a chunk from a tagged pointer to it.
const fn in_chunk(offset: usize) -> isize {
    offset as isize - Tag::Object as isize
}
