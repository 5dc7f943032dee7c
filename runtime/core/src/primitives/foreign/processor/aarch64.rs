//! The routines for AArch64, with the AAPCS64 convention. The runtime's pointer is in `x21`.

use std::arch::{asm, naked_asm};
use std::ops::Range;

use super::super::callbacks::refuse_callback;
use super::super::calls::{HOST, HOST_THREAD};
use super::*;

const RESULT_ADDRESS: usize = offset_of!(Registers, result_address);
const REGISTERS_SIZE: usize = size_of::<Registers>().next_multiple_of(16);

/// Pushes the registers that a C function must preserve, and its return address.
macro_rules! save_preserved {
    () => {
        "stp x29, x30, [sp, #-160]!
         stp x19, x20, [sp, #16]
         stp x21, x22, [sp, #32]
         stp x23, x24, [sp, #48]
         stp x25, x26, [sp, #64]
         stp x27, x28, [sp, #80]
         stp d8, d9, [sp, #96]
         stp d10, d11, [sp, #112]
         stp d12, d13, [sp, #128]
         stp d14, d15, [sp, #144]"
    };
}

macro_rules! restore_preserved_and_return {
    () => {
        "ldp x19, x20, [sp, #16]
         ldp x21, x22, [sp, #32]
         ldp x23, x24, [sp, #48]
         ldp x25, x26, [sp, #64]
         ldp x27, x28, [sp, #80]
         ldp d8, d9, [sp, #96]
         ldp d10, d11, [sp, #112]
         ldp d12, d13, [sp, #128]
         ldp d14, d15, [sp, #144]
         ldp x29, x30, [sp], #160
         ret"
    };
}

/// Opens a routine that Rust calls with the runtime and the registers. An unfinished call preserves
/// nothing, so this saves all that Rust expects to keep.
macro_rules! leave_rust {
    () => {
        concat!(save_preserved!(), "\n str x1, [sp, #-16]! \n mov x21, x0")
    };
}

macro_rules! return_results_to_rust {
    () => {
        concat!(
            "ldr x9, [sp], #16
             stp x0, x1, [x9]
             stp d0, d1, [x9, #{floats}]
             stp d2, d3, [x9, #{floats} + 16]\n",
            restore_preserved_and_return!()
        )
    };
}

macro_rules! return_to_host {
    () => {
        "ldr x9, [x21, #{host_stack}]
         mov sp, x9
         ldp x29, x30, [sp], #16
         ret"
    };
}

#[unsafe(naked)]
#[unsafe(no_mangle)]
unsafe extern "C" fn brolga_call_c() {
    naked_asm!(
        "stp x29, x30, [sp, #-16]!",
        "mov x9, sp",
        "str x9, [x21, #{host_stack}]",
        "ldr x9, [x21, #{c_stack}]",
        "mov sp, x9",
        "ldr x9, [x21, #{target}]",
        "blr x9",
        "ldr x9, [x21, #{host_stack}]",
        "mov sp, x9",
        "str xzr, [x21, #{host_stack}]",
        "ldr x9, [x21, #{errno_address}]",
        "ldr w9, [x9]",
        "str w9, [x21, #{errno}]",
        "ldp x29, x30, [sp], #16",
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
        "mov x9, x1",
        "ldp x0, x1, [x9]",
        "ldp x2, x3, [x9, #16]",
        "ldp x4, x5, [x9, #32]",
        "ldp x6, x7, [x9, #48]",
        "ldp d0, d1, [x9, #{floats}]",
        "ldp d2, d3, [x9, #{floats} + 16]",
        "ldp d4, d5, [x9, #{floats} + 32]",
        "ldp d6, d7, [x9, #{floats} + 48]",
        "ldr x8, [x9, #{result_address}]",
        "bl {call_c}",
        return_results_to_rust!(),
        floats = const FLOATS,
        result_address = const RESULT_ADDRESS,
        call_c = sym brolga_call_c,
    )
}

#[unsafe(naked)]
pub unsafe extern "C" fn resume(rt: *mut Runtime, registers: *mut Registers, stack_pointer: usize) {
    naked_asm!(
        leave_rust!(),
        "adr x30, 2f",
        "stp x29, x30, [sp, #-16]!",
        "mov x9, sp",
        "str x9, [x21, #{host_stack}]",
        "add sp, x2, #{registers_size}",
        "ldp d0, d1, [x1, #{floats}]",
        "ldp d2, d3, [x1, #{floats} + 16]",
        "ldp x0, x1, [x1]",
        restore_preserved_and_return!(),
        "2:",
        return_results_to_rust!(),
        host_stack = const HOST_STACK,
        registers_size = const REGISTERS_SIZE,
        floats = const FLOATS,
    )
}

#[unsafe(naked)]
pub unsafe extern "C" fn abandon(rt: *mut Runtime) -> ! {
    naked_asm!("mov x21, x0", return_to_host!(), host_stack = const HOST_STACK)
}

/// What every thunk jumps to, with its number in `x17`. It leaves C's registers on C's stack.
#[unsafe(naked)]
unsafe extern "C" fn receive_callback() {
    naked_asm!(
        "mrs x9, tpidr_el0",
        "adrp x10, {host_thread}",
        "ldr x10, [x10, :lo12:{host_thread}]",
        "cmp x9, x10",
        "b.ne 2f",
        "adrp x10, {host}",
        "ldr x10, [x10, :lo12:{host}]",
        "ldr x9, [x10, #{host_stack}]",
        "cbz x9, 2f",
        "mov x9, sp",
        save_preserved!(),
        "sub sp, sp, #{registers_size}",
        "stp x0, x1, [sp]",
        "stp x2, x3, [sp, #16]",
        "stp x4, x5, [sp, #32]",
        "stp x6, x7, [sp, #48]",
        "stp d0, d1, [sp, #{floats}]",
        "stp d2, d3, [sp, #{floats} + 16]",
        "stp d4, d5, [sp, #{floats} + 32]",
        "stp d6, d7, [sp, #{floats} + 48]",
        "str x8, [sp, #{result_address}]",
        "str x17, [sp, #{callback}]",
        "str x9, [sp, #{stack_arguments}]",
        "mov x21, x10",
        "mov x9, sp",
        "str x9, [x21, #{callback_stack}]",
        return_to_host!(),
        "2:",
        "b {refuse}",
        host = sym HOST,
        host_thread = sym HOST_THREAD,
        refuse = sym refuse_callback,
        host_stack = const HOST_STACK,
        callback_stack = const CALLBACK_STACK,
        registers_size = const REGISTERS_SIZE,
        floats = const FLOATS,
        result_address = const RESULT_ADDRESS,
        callback = const CALLBACK,
        stack_arguments = const STACK_ARGUMENTS,
    )
}

pub fn thunk(number: u32) -> [u8; THUNK_BYTES] {
    /// Each load reads what lies twelve bytes after it.
    const LOAD_W17: u32 = 0x1800_0071;
    const LOAD_X16: u32 = 0x5800_0070;
    const BRANCH_TO_X16: u32 = 0xd61f_0200;
    let target = (receive_callback as *const () as usize).to_le_bytes();
    let head = [LOAD_W17, LOAD_X16, BRANCH_TO_X16, number].map(u32::to_le_bytes);
    [head.as_flattened(), &target].concat().try_into().expect("the parts fill a thunk")
}

/// Writes the data cache back, and then empties the instruction cache.
pub unsafe fn publish_code(range: Range<usize>) {
    /// No cache line is shorter.
    const STEP: usize = 16;
    // SAFETY: the caller's range is mapped, and these instructions change no contents.
    unsafe {
        for address in range.clone().step_by(STEP) {
            asm!("dc cvau, {}", in(reg) address, options(nostack, preserves_flags));
        }
        asm!("dsb ish", options(nostack, preserves_flags));
        for address in range.step_by(STEP) {
            asm!("ic ivau, {}", in(reg) address, options(nostack, preserves_flags));
        }
        asm!("dsb ish", "isb", options(nostack, preserves_flags));
    }
}

#[inline]
pub fn thread_pointer() -> usize {
    let pointer;
    // SAFETY: any code may read this register.
    unsafe {
        asm!("mrs {}, tpidr_el0", out(reg) pointer, options(nostack, nomem, preserves_flags))
    };
    pointer
}
