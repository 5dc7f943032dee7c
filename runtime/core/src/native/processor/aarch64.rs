//! AArch64. The runtime's pointer is in `x21`. Scheme code takes its arguments from `x2` on, and
//! leaves its results in `x2` to `x5` and the float registers.
//!
//! A call puts its return address in `x30`, and the callee's prologue stores that in the word below
//! the caller's stack pointer. That word is the return slot, even before it has been written. A
//! signal may overwrite anything below the stack pointer, so a routine lowers that first.

use std::arch::{asm, naked_asm};
use std::mem::offset_of;

use brolga_abi::layout::{Header, Kind, WORD_BYTES};
use brolga_abi::{Tag, Word};

use super::{BARRIER, CAPTURED, Interrupted, WATERMARKS_END, WATERMARKS_START, in_chunk};
use crate::Runtime;
use crate::native::continuation::{CHUNK_WORDS, HEAD_WORDS, Head};
use crate::native::entry::{capture_continuation, finish_program, uncover_frame};
use crate::native::stack::Watermark;

pub fn interrupted_at(context: &libc::ucontext_t) -> Interrupted {
    let registers = &context.uc_mcontext;
    Interrupted {
        instruction_pointer: registers.pc as usize,
        stack_pointer: registers.sp as usize,
        frame_pointer: registers.regs[29] as usize,
        link_register: Some(registers.regs[30] as usize),
    }
}

/// The address need not be valid.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    // SAFETY: a prefetch never faults.
    unsafe { asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly)) }
}

#[unsafe(naked)]
pub unsafe extern "C" fn start(rt: *mut Runtime, code: *const u8, stack_top: usize) -> ! {
    naked_asm!(
        "mov x21, x0",
        "mov sp, x2",
        "mov x29, xzr",
        "adrp x30, {return_barrier}",
        "add x30, x30, :lo12:{return_barrier}",
        "sub x9, x2, 8",
        "str x9, [x21, {barrier}]",
        "br x1",
        return_barrier = sym return_barrier,
        barrier = const BARRIER,
    )
}

#[unsafe(naked)]
#[unsafe(no_mangle)]
unsafe extern "C" fn brolga_capture() {
    naked_asm!(
        // Fill the return slot, and keep its address in `x1`.
        "stp x2, x30, [sp, -16]!",
        "add x1, sp, 8",
        // The usual case is at most one chunk of frames, with no watermark in it and room for it.
        "ldr x4, [x21, {captured}]",
        "ldr x9, [x21, {barrier}]",
        "subs x9, x9, x1",
        "b.eq 3f",
        "cmp x9, {chunk_bytes}",
        "b.hi 4f",
        "ldr x10, [x21, {watermarks_end}]",
        "ldr x11, [x21, {watermarks_start}]",
        "cmp x10, x11",
        "b.ne 4f",
        "ldr x10, [x21, {allocation_next}]",
        "ldr x11, [x21, {allocation_limit}]",
        "add x12, x10, {head_bytes}",
        "add x13, x12, x9",
        "cmp x13, x11",
        "b.hi 4f",
        "str x13, [x21, {allocation_next}]",
        "str x4, [x10, {link}]",
        "str x1, [x10, {stack_pointer}]",
        "str x29, [x10, {frame_pointer}]",
        "ldr x11, ={empty_header}",
        "add x11, x11, x9, lsl {bytes_to_length}",
        "str x11, [x10]",
        "mov x11, x1",
        "2:",
        "ldp x14, x15, [x11], 16",
        "stp x14, x15, [x12], 16",
        "cmp x12, x13",
        "b.ne 2b",
        "add x4, x10, {object_tag}",
        "str x4, [x21, {captured}]",
        "str x1, [x21, {barrier}]",
        // The receiver returns into the barrier.
        "3:",
        "add sp, sp, 16",
        "adrp x30, {return_barrier}",
        "add x30, x30, :lo12:{return_barrier}",
        "mov x3, 1",
        "ldur w9, [x2, -{procedure_tag}]",
        "br x9",
        "4:",
        "mov x0, x21",
        "mov x3, x2",
        "mov x2, x29",
        "bl {capture}",
        "mov x4, x0",
        "ldr x2, [sp]",
        "b 3b",
        ".ltorg",
        captured = const CAPTURED,
        barrier = const BARRIER,
        allocation_next = const offset_of!(Runtime, context.allocation_next),
        allocation_limit = const offset_of!(Runtime, context.allocation_limit),
        watermarks_start = const WATERMARKS_START,
        watermarks_end = const WATERMARKS_END,
        chunk_bytes = const CHUNK_WORDS * WORD_BYTES,
        head_bytes = const size_of::<Head>(),
        link = const offset_of!(Head, link),
        stack_pointer = const offset_of!(Head, stack_pointer),
        frame_pointer = const offset_of!(Head, frame_pointer),
        bytes_to_length = const Header::LENGTH_SHIFT - WORD_BYTES.ilog2(),
        empty_header = const Header::new(Kind::Continuation, HEAD_WORDS - 1).0,
        object_tag = const Tag::Object as usize,
        return_barrier = sym return_barrier,
        capture = sym capture_continuation,
        procedure_tag = const Tag::Procedure as usize,
    )
}

/// For a chunk, abandons the stack with its watermarks. For a frame pointer, returns from its
/// frame.
#[unsafe(naked)]
#[unsafe(no_mangle)]
unsafe extern "C" fn brolga_resume() {
    naked_asm!(
        "tbz x2, 0, 2f",
        "str x2, [x21, {captured}]",
        "mov x2, x3",
        "ldr x9, [x21, {watermarks_start}]",
        "str x9, [x21, {watermarks_end}]",
        "b {return_barrier}",
        // After a tail call, that frame may have gone already.
        "2:",
        "mov x1, x2",
        "mov x2, x3",
        "cmp sp, x1",
        "b.hi 4f",
        "ldr x9, [x21, {barrier}]",
        "cmp x1, x9",
        "b.hi 5f",
        "ldr x9, [x21, {watermarks_start}]",
        "ldr x10, [x21, {watermarks_end}]",
        "cmp x9, x10",
        "b.ne 5f",
        "3:",
        "mov sp, x1",
        "ldp x29, x30, [sp], 16",
        "4:",
        "ret",
        "5:",
        "stp x2, x30, [sp, -16]!",
        "mov x0, x21",
        "bl {uncover}",
        "mov x1, x0",
        "ldr x2, [sp]",
        "b 3b",
        uncover = sym uncover_frame,
        barrier = const BARRIER,
        captured = const CAPTURED,
        watermarks_start = const WATERMARKS_START,
        watermarks_end = const WATERMARKS_END,
        return_barrier = sym return_barrier,
    )
}

#[unsafe(naked)]
pub unsafe extern "C" fn return_barrier() {
    naked_asm!(
        "ldr x9, [x21, {captured}]",
        "cmp x9, {no_chunk}",
        "b.eq 3f",
        "ldur x10, [x9, {link}]",
        "str x10, [x21, {captured}]",
        "ldur x10, [x9, {stack_pointer}]",
        "sub sp, x10, 8",
        "ldur x29, [x9, {frame_pointer}]",
        "ldur x11, [x9, {header}]",
        "lsr x11, x11, {length_shift}",
        "sub x11, x11, {head_length}",
        "add x11, x10, x11, lsl 3",
        "str x11, [x21, {barrier}]",
        "adrp x12, {return_barrier}",
        "add x12, x12, :lo12:{return_barrier}",
        "str x12, [x11]",
        "add x9, x9, {words}",
        "ldr x30, [x9]",
        // Frames are aligned to two words, so the count is even.
        "2:",
        "ldp x14, x15, [x9], 16",
        "stp x14, x15, [x10], 16",
        "cmp x10, x11",
        "b.ne 2b",
        "add sp, sp, 16",
        "br x30",
        "3:",
        "mov x0, x21",
        "bl {finish}",
        "udf 0",
        captured = const CAPTURED,
        barrier = const BARRIER,
        no_chunk = const Word::FALSE.0,
        header = const in_chunk(offset_of!(Head, header)),
        link = const in_chunk(offset_of!(Head, link)),
        stack_pointer = const in_chunk(offset_of!(Head, stack_pointer)),
        frame_pointer = const in_chunk(offset_of!(Head, frame_pointer)),
        words = const in_chunk(size_of::<Head>()),
        length_shift = const Header::LENGTH_SHIFT,
        head_length = const HEAD_WORDS - 1,
        return_barrier = sym return_barrier,
        finish = sym finish_program,
    )
}

#[unsafe(naked)]
pub unsafe extern "C" fn watermark() {
    naked_asm!(
        "ldr x16, [x21, {watermarks_end}]",
        "sub x16, x16, {size}",
        "str x16, [x21, {watermarks_end}]",
        "ldr x16, [x16, {return_address}]",
        "br x16",
        watermarks_end = const WATERMARKS_END,
        size = const size_of::<Watermark>(),
        return_address = const offset_of!(Watermark, return_address),
    )
}
