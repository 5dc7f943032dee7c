//! Calls of C functions, for the interpreter and for whatever generated code cannot do inline.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicPtr, AtomicUsize};

use brolga_abi::element::{Class, Element};
use brolga_abi::foreign::{FRAME_HEAD_BYTES, Passing, Registers, Signature};

use super::memory::{bits_of, number_in};
use super::{crashes, processor, stacks, word};
use crate::value::Bytevector;
use crate::{Fault, Outcome, Runtime, Value};

/// The runtime that calls C, and its thread. Callbacks and signal handlers are told neither.
pub static HOST: AtomicPtr<Runtime> = AtomicPtr::new(std::ptr::null_mut());
pub static HOST_THREAD: AtomicUsize = AtomicUsize::new(0);

/// An eighth of the stack, which leaves the rest to the function.
const MAX_STACK_ARGUMENT_BYTES: usize = 1 << 20;

/// Makes the runtime ready to call C, unless it is.
pub fn prepare(rt: &mut Runtime) -> Outcome<()> {
    rt.permit_outside_effect()?;
    if rt.context.foreign.c_stack != 0 {
        return Ok(());
    }
    stacks::take_spare(rt)?;
    // SAFETY: this only gives the address of the thread's `errno`.
    rt.context.foreign.errno_address = unsafe { libc::__errno_location() } as usize;
    rt.flush_foreign_streams = Some(flush_c_streams);
    HOST_THREAD.store(processor::thread_pointer(), Relaxed);
    if HOST.swap(rt, Relaxed).is_null() {
        crashes::catch();
        // SAFETY: the handler is a function of this executable.
        unsafe { libc::atexit(flush_if_c_exits) };
    }
    Ok(())
}

/// The runtime, if this is its thread and it is waiting for C.
///
/// # Safety
///
/// The caller must not use it once C has returned.
pub unsafe fn waiting_host<'a>() -> Option<&'a mut Runtime> {
    if processor::thread_pointer() != HOST_THREAD.load(Relaxed) {
        return None;
    }
    // SAFETY: a runtime that calls C lasts as long as the process, and does nothing while it waits.
    unsafe { HOST.load(Relaxed).as_mut() }.filter(|rt| rt.context.foreign.host_stack != 0)
}

fn flush_c_streams() {
    // SAFETY: a null stream stands for all of them.
    unsafe { libc::fflush(std::ptr::null_mut()) };
}

extern "C" fn flush_if_c_exits() {
    // SAFETY: C is on its way out of the process.
    if let Some(rt) = unsafe { waiting_host() } {
        rt.flush_ports();
    }
}

/// The registers at the start of a frame.
pub fn registers_in(frame: Bytevector) -> *mut Registers {
    assert!(frame.cells().len() >= FRAME_HEAD_BYTES, "the library makes whole frames");
    frame.cells().as_ptr() as *mut Registers
}

pub fn foreign_call(rt: &mut Runtime, arguments: &[Value]) -> Outcome {
    prepare(rt)?;
    let [address, code, operands @ ..] = arguments else { unreachable!("the row has two types") };
    let signature = code.view().and_then(Signature::from_code).expect("the library made it");
    let mut registers = Registers::default();
    let (mut words, mut floats) = (registers.words.iter_mut(), registers.floats.iter_mut());
    for (index, &operand) in operands.iter().enumerate() {
        let (register, element) = match signature.operand(index) {
            Some(Passing::Double) => (floats.next(), Element::F64),
            Some(Passing::Single) => (floats.next(), Element::F32),
            _ => (words.next(), Element::U64),
        };
        *register.expect("the library counts the registers") = bits_of(element, operand)?;
    }
    rt.context.foreign.target = word(*address)? as usize;
    // SAFETY: the runtime is prepared, and the program vouches for the function and its types.
    unsafe { processor::call(rt, &mut registers) };
    let result = signature.result();
    let bits = if result.class() == Class::Real { registers.floats[0] } else { registers.words[0] };
    Ok(number_in(rt, result, bits))
}

pub fn foreign_call_with_frame(rt: &mut Runtime, address: usize, frame: Bytevector) -> Outcome<()> {
    prepare(rt)?;
    let (registers, on_stack) = (registers_in(frame), &frame.cells()[FRAME_HEAD_BYTES..]);
    if on_stack.len() > MAX_STACK_ARGUMENT_BYTES {
        let message = "a call may pass at most a megabyte by value, but these bytes are";
        return Err(Fault::new(message, &[on_stack.len().into()]).blame("foreign-procedure"));
    }
    let top = rt.context.foreign.c_stack;
    let start = top - on_stack.len().next_multiple_of(16);
    rt.context.foreign.c_stack = start;
    rt.context.foreign.target = address;
    // SAFETY: the spare stack has room, and the program vouches for the function and its types.
    unsafe {
        (start as *mut u8).copy_from(on_stack.as_ptr().cast(), on_stack.len());
        processor::call(rt, registers);
    }
    rt.context.foreign.c_stack = top;
    Ok(())
}

pub fn is_foreign_call_unfinished(rt: &mut Runtime) -> bool {
    rt.context.foreign.host_stack != 0
}

pub fn foreign_errno(rt: &mut Runtime) -> Value {
    rt.integer(rt.context.foreign.errno.into())
}

pub fn set_foreign_errno(rt: &mut Runtime, number: i64) {
    rt.context.foreign.errno = number as i32;
    // SAFETY: the address is that of this thread's `errno`.
    unsafe { libc::__errno_location().write(number as i32) };
}
