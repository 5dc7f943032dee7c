//! x86-64. The runtime's pointer is in `r15`. Scheme code takes its arguments as C does, and leaves
//! its results in `rax`, `rcx`, `rdx`, `rsi` and the float registers.

use std::arch::naked_asm;
use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
use std::mem::offset_of;

use brolga_abi::layout::{Header, Kind, WORD_BYTES};
use brolga_abi::{Tag, Word};

use super::{BARRIER, CAPTURED, Interrupted, WATERMARKS_END, WATERMARKS_START, in_chunk};
use crate::Runtime;
use crate::native::continuation::{CHUNK_WORDS, HEAD_WORDS, Head};
use crate::native::entry::{capture_continuation, finish_program, uncover_frame};
use crate::native::stack::Watermark;

pub fn interrupted_at(context: &libc::ucontext_t) -> Interrupted {
    let register = |index: libc::c_int| context.uc_mcontext.gregs[index as usize] as usize;
    Interrupted {
        instruction_pointer: register(libc::REG_RIP),
        stack_pointer: register(libc::REG_RSP),
        frame_pointer: register(libc::REG_RBP),
        link_register: None,
    }
}

/// The address need not be valid.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    // SAFETY: a prefetch never faults.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
}

#[unsafe(naked)]
pub unsafe extern "C" fn start(rt: *mut Runtime, code: *const u8, stack_top: usize) -> ! {
    naked_asm!(
        "mov r15, rdi",
        "mov rsp, rdx",
        "xor ebp, ebp",
        "lea rax, [rip + {return_barrier}]",
        "push rax",
        "mov [r15 + {barrier}], rsp",
        "jmp rsi",
        return_barrier = sym return_barrier,
        barrier = const BARRIER,
    )
}

#[unsafe(naked)]
#[unsafe(no_mangle)]
unsafe extern "C" fn brolga_capture() {
    naked_asm!(
        // The usual case is at most one chunk of frames, with no watermark in it and room for it.
        "mov rdx, [r15 + {captured}]",
        "mov rcx, [r15 + {barrier}]",
        "sub rcx, rsp",
        "jz 5f",
        "cmp rcx, {chunk_bytes}",
        "ja 4f",
        "mov rax, [r15 + {watermarks_end}]",
        "cmp rax, [r15 + {watermarks_start}]",
        "jne 4f",
        "mov rax, [r15 + {allocation_next}]",
        "lea rsi, [rax + rcx + {head_bytes}]",
        "cmp rsi, [r15 + {allocation_limit}]",
        "ja 4f",
        "mov [r15 + {allocation_next}], rsi",
        "mov [rax + {link}], rdx",
        "mov [rax + {stack_pointer}], rsp",
        "mov [rax + {frame_pointer}], rbp",
        "imul rsi, rcx, {length_per_byte}",
        "add rsi, {empty_header}",
        "mov [rax], rsi",
        "2:",
        "mov rsi, [rsp + rcx - 8]",
        "mov r8, [rsp + rcx - 16]",
        "mov [rax + rcx + {head_bytes} - 8], rsi",
        "mov [rax + rcx + {head_bytes} - 16], r8",
        "sub rcx, 16",
        "jnz 2b",
        "lea rdx, [rax + {object_tag}]",
        "mov [r15 + {captured}], rdx",
        "mov [r15 + {barrier}], rsp",
        // A call puts the barrier in place, so that the processor foresees the return into it.
        "3:",
        "add rsp, 8",
        "mov esi, 1",
        "mov eax, [rdi - {procedure_tag}]",
        "call rax",
        "jmp {return_barrier}",
        "5:",
        "mov esi, 1",
        "mov eax, [rdi - {procedure_tag}]",
        "jmp rax",
        "4:",
        "mov rcx, rdi",
        "mov rsi, rsp",
        "mov rdx, rbp",
        "push rdi",
        "mov rdi, r15",
        "call {capture}",
        "pop rdi",
        "mov rdx, rax",
        "jmp 3b",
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
        length_per_byte = const (1 << Header::LENGTH_SHIFT) / WORD_BYTES,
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
        "mov rax, rsi",
        "test dil, 1",
        "jz 2f",
        "mov [r15 + {captured}], rdi",
        "mov r8, [r15 + {watermarks_start}]",
        "mov [r15 + {watermarks_end}], r8",
        "jmp {return_barrier}",
        // After a tail call, that frame may have gone already.
        "2:",
        "cmp rdi, rsp",
        "jb 4f",
        "cmp rdi, [r15 + {barrier}]",
        "ja 5f",
        "mov r8, [r15 + {watermarks_start}]",
        "cmp r8, [r15 + {watermarks_end}]",
        "jne 5f",
        "3:",
        "mov rsp, rdi",
        "pop rbp",
        "4:",
        "ret",
        "5:",
        "push rax",
        "mov rsi, rdi",
        "mov rdi, r15",
        "call {uncover}",
        "mov rdi, rax",
        "pop rax",
        "jmp 3b",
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
        "mov rdi, [r15 + {captured}]",
        "cmp rdi, {no_chunk}",
        "je 3f",
        "mov r8, [rdi + {link}]",
        "mov [r15 + {captured}], r8",
        "mov r11, [rdi + {stack_pointer}]",
        "mov rbp, [rdi + {frame_pointer}]",
        "mov r9, [rdi + {header}]",
        "shr r9, {length_shift}",
        "sub r9, {head_length}",
        // Here too a call puts the barrier in place.
        "lea rsp, [r11 + 8 * r9 + 8]",
        "call 4f",
        "jmp {return_barrier}",
        "4:",
        "mov [r15 + {barrier}], rsp",
        "mov rsp, r11",
        // Frames are aligned to two words, so the count is even.
        "2:",
        "mov r8, [rdi + 8 * r9 + {words} - 8]",
        "mov r11, [rdi + 8 * r9 + {words} - 16]",
        "mov [rsp + 8 * r9 - 8], r8",
        "mov [rsp + 8 * r9 - 16], r11",
        "sub r9, 2",
        "jnz 2b",
        "add rsp, 8",
        "jmp r11",
        "3:",
        "and rsp, -16",
        "mov rdi, r15",
        "call {finish}",
        "ud2",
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
        "mov r11, [r15 + {watermarks_end}]",
        "sub r11, {size}",
        "mov [r15 + {watermarks_end}], r11",
        "jmp [r11 + {return_address}]",
        watermarks_end = const WATERMARKS_END,
        size = const size_of::<Watermark>(),
        return_address = const offset_of!(Watermark, return_address),
    )
}
