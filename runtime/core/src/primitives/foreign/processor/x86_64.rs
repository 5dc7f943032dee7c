//! The routines for x86-64, with the System V convention. The runtime's pointer is in `r15`.

use std::arch::{asm, naked_asm};
use std::ops::Range;

use super::super::callbacks::refuse_callback;
use super::super::calls::{HOST, HOST_THREAD};
use super::*;

/// Opens a routine that Rust calls with the runtime and the registers. An unfinished call preserves
/// nothing, so this saves all that Rust expects to keep.
macro_rules! leave_rust {
    () => {
        "push rbx; push r12; push r13; push r14; push r15; push rsi
         mov r15, rdi"
    };
}

macro_rules! return_results_to_rust {
    () => {
        "pop rsi
         mov [rsi], rax
         mov [rsi + 8], rdx
         movq [rsi + {floats}], xmm0
         movq [rsi + {floats} + 8], xmm1
         pop r15; pop r14; pop r13; pop r12; pop rbx
         ret"
    };
}

#[unsafe(naked)]
#[unsafe(no_mangle)]
unsafe extern "C" fn brolga_call_c() {
    naked_asm!(
        "push rbp",
        "mov [r15 + {host_stack}], rsp",
        "mov rsp, [r15 + {c_stack}]",
        // A variadic function is told how many float registers may hold arguments.
        "mov eax, 8",
        "call [r15 + {target}]",
        "mov rsp, [r15 + {host_stack}]",
        "mov qword ptr [r15 + {host_stack}], 0",
        "mov rcx, [r15 + {errno_address}]",
        "mov ecx, [rcx]",
        "mov [r15 + {errno}], ecx",
        "pop rbp",
        "ret",
        host_stack = const HOST_STACK,
        c_stack = const C_STACK,
        target = const TARGET,
        errno_address = const ERRNO_ADDRESS,
        errno = const ERRNO,
    )
}

#[unsafe(naked)]
pub unsafe extern "C" fn call(rt: *mut Runtime, registers: *mut Registers) {
    naked_asm!(
        leave_rust!(),
        "mov rax, rsi",
        "mov rdi, [rax]",
        "mov rsi, [rax + 8]",
        "mov rdx, [rax + 16]",
        "mov rcx, [rax + 24]",
        "mov r8, [rax + 32]",
        "mov r9, [rax + 40]",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7",
        "movq xmm\\n, [rax + {floats} + 8 * \\n]",
        ".endr",
        "call {call_c}",
        return_results_to_rust!(),
        floats = const FLOATS,
        call_c = sym brolga_call_c,
    )
}

/// This jumps where it might call and return. The processor's own stack of return addresses then
/// stays in step with the host's, and only the next callback's `ret` is mispredicted.
#[unsafe(naked)]
pub unsafe extern "C" fn resume(rt: *mut Runtime, registers: *mut Registers, stack_pointer: usize) {
    naked_asm!(
        leave_rust!(),
        "lea rax, [rip + 2f]",
        "push rax",
        "push rbp",
        "mov [r15 + {host_stack}], rsp",
        "lea rsp, [rdx + {registers_size}]",
        "mov rax, [rsi]",
        "mov rdx, [rsi + 8]",
        "movq xmm0, [rsi + {floats}]",
        "movq xmm1, [rsi + {floats} + 8]",
        "pop r15; pop r14; pop r13; pop r12; pop rbx; pop rbp",
        "pop r11",
        "jmp r11",
        "2:",
        return_results_to_rust!(),
        host_stack = const HOST_STACK,
        registers_size = const size_of::<Registers>(),
        floats = const FLOATS,
    )
}

#[unsafe(naked)]
pub unsafe extern "C" fn abandon(rt: *mut Runtime) -> ! {
    naked_asm!(
        "mov r15, rdi",
        "mov rsp, [r15 + {host_stack}]",
        "pop rbp",
        "ret",
        host_stack = const HOST_STACK,
    )
}

/// What every thunk jumps to, with its number in `r11`. It leaves C's registers on C's stack.
#[unsafe(naked)]
unsafe extern "C" fn receive_callback() {
    naked_asm!(
        "mov rax, fs:[0]",
        "cmp rax, [rip + {host_thread}]",
        "jne {refuse}",
        "mov r10, [rip + {host}]",
        "cmp qword ptr [r10 + {host_stack}], 0",
        "je {refuse}",
        "lea rax, [rsp + 8]",
        "push rbp; push rbx; push r12; push r13; push r14; push r15",
        "sub rsp, {registers_size}",
        "mov [rsp], rdi",
        "mov [rsp + 8], rsi",
        "mov [rsp + 16], rdx",
        "mov [rsp + 24], rcx",
        "mov [rsp + 32], r8",
        "mov [rsp + 40], r9",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7",
        "movq [rsp + {floats} + 8 * \\n], xmm\\n",
        ".endr",
        "mov [rsp + {callback}], r11",
        "mov [rsp + {stack_arguments}], rax",
        "mov r15, r10",
        "mov [r15 + {callback_stack}], rsp",
        "mov rsp, [r15 + {host_stack}]",
        "pop rbp",
        "ret",
        host = sym HOST,
        host_thread = sym HOST_THREAD,
        refuse = sym refuse_callback,
        host_stack = const HOST_STACK,
        callback_stack = const CALLBACK_STACK,
        registers_size = const size_of::<Registers>(),
        floats = const FLOATS,
        callback = const CALLBACK,
        stack_arguments = const STACK_ARGUMENTS,
    )
}

pub fn thunk(number: u32) -> [u8; THUNK_BYTES] {
    const MOVE_TO_R11: [u8; 2] = [0x41, 0xbb];
    const JUMP_THROUGH_NEXT_WORD: [u8; 6] = [0xff, 0x25, 0, 0, 0, 0];
    const PADDING: [u8; 4] = [0xcc; 4];
    let target = (receive_callback as *const () as usize).to_le_bytes();
    let parts: [&[u8]; _] =
        [&MOVE_TO_R11, &number.to_le_bytes(), &JUMP_THROUGH_NEXT_WORD, &target, &PADDING];
    parts.concat().try_into().expect("the parts fill a thunk")
}

/// The processor keeps its caches in step by itself.
pub unsafe fn publish_code(_: Range<usize>) {}

#[inline]
pub fn thread_pointer() -> usize {
    let pointer;
    // SAFETY: the first word of a thread's control block is that block's address.
    unsafe {
        asm!("mov {}, fs:[0]", out(reg) pointer, options(nostack, readonly, preserves_flags))
    };
    pointer
}
