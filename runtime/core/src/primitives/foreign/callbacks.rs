//! The entry points of callbacks, and the calls that wait for them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;

use brolga_abi::foreign::{FRAME_HEAD_BYTES, Registers};

use super::calls::{HOST_THREAD, registers_in};
use super::crashes;
use super::processor::{self, THUNK_BYTES};
use super::stacks::{self, TakenStack};
use crate::os::{self, Mapping};
use crate::value::{Bytevector, Symbol};
use crate::{Fault, Outcome, Runtime, exhaustion};

const THUNKS_PER_BLOCK: usize = 512;

thread_local! {
    /// The address of each block of thunks. They are never freed, since C may still know them.
    static BLOCKS: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

/// A call whose C frames wait for a callback to return. Its frame owns it, and ends in its address.
struct WaitingCall {
    /// `None` once the call has finished.
    stack: Cell<Option<TakenStack>>,
    stack_pointer: Cell<usize>,
}

/// Each entry point is a thunk that loads its own number, and jumps to the code that all share.
pub fn callback_entry(rt: &mut Runtime, number: usize) -> Outcome<usize> {
    BLOCKS.with_borrow_mut(|blocks| {
        while blocks.len() <= number / THUNKS_PER_BLOCK {
            let Some(block) = make_thunks(blocks.len() * THUNKS_PER_BLOCK) else {
                let fault = Fault::new("the system refused memory for a callback's code", &[]);
                return Err(fault.blame("foreign-callable"));
            };
            rt.note_external(THUNKS_PER_BLOCK * THUNK_BYTES);
            blocks.push(block);
        }
        Ok(blocks[number / THUNKS_PER_BLOCK] + number % THUNKS_PER_BLOCK * THUNK_BYTES)
    })
}

/// The block is never both writable and executable.
fn make_thunks(first_number: usize) -> Option<usize> {
    let memory = Mapping::reserve(THUNKS_PER_BLOCK * THUNK_BYTES)?;
    let range = memory.range();
    let thunks = range.start as *mut [u8; THUNK_BYTES];
    // SAFETY: the mapping is new, and has room for the thunks.
    unsafe {
        for index in 0..THUNKS_PER_BLOCK {
            thunks.add(index).write(processor::thunk((first_number + index) as u32));
        }
        processor::publish_code(range.clone());
        if libc::mprotect(thunks.cast(), range.len(), libc::PROT_READ | libc::PROT_EXEC) != 0 {
            return None;
        }
    }
    std::mem::forget(memory);
    Some(range.start)
}

/// Where a callback goes if no foreign call of this thread is under way, to run it from.
pub extern "C" fn refuse_callback() -> ! {
    if processor::thread_pointer() == HOST_THREAD.load(Relaxed) {
        exhaustion::end("error: a callback was called while no foreign call was under way\n");
    }
    // The ports belong to the other thread, which is still running.
    os::write_error_plainly("error: a callback was called from a thread that C started\n");
    os::exit(os::ERROR_STATUS)
}

/// Takes note of an unfinished call, and gives the stack pointer of its callback.
#[inline]
fn accept_callback(rt: &mut Runtime) -> Outcome<usize> {
    rt.context.foreign.host_stack = 0;
    match rt.context.foreign.callback_stack {
        0 => Err(crashes::latest_fault()),
        stack_pointer => Ok(stack_pointer),
    }
}

fn owner_of(frame: Bytevector) -> *mut *const WaitingCall {
    frame.cells()[FRAME_HEAD_BYTES..][..size_of::<usize>()].as_ptr() as *mut _
}

impl WaitingCall {
    #[inline]
    fn wait_at(&self, stack_pointer: usize, frame: Bytevector) {
        self.stack_pointer.set(stack_pointer);
        // SAFETY: a callback leaves its registers at its stack pointer.
        unsafe {
            registers_in(frame).copy_from_nonoverlapping(stack_pointer as *const Registers, 1)
        };
    }
}

pub fn suspend_foreign_call(rt: &mut Runtime, who: Symbol) -> Outcome<Bytevector> {
    suspend(rt).map_err(|fault| fault.blame(rt.symbols.name(who)))
}

fn suspend(rt: &mut Runtime) -> Outcome<Bytevector> {
    let stack_pointer = accept_callback(rt)?;
    let stack = Cell::new(Some(stacks::take_spare(rt)?));
    let call = Rc::new(WaitingCall { stack, stack_pointer: Cell::default() });
    let length = FRAME_HEAD_BYTES + size_of::<usize>();
    let frame = rt.bytevector(length, std::iter::repeat_n(0, length));
    call.wait_at(stack_pointer, frame);
    // SAFETY: the frame has room for the address, and its contents are aligned to a word.
    unsafe { owner_of(frame).write(Rc::as_ptr(&call)) };
    rt.attach(frame.into(), call, size_of::<WaitingCall>());
    Ok(frame)
}

pub fn resume_foreign_call(rt: &mut Runtime, who: Symbol, frame: Bytevector) -> Outcome<bool> {
    // SAFETY: `suspend` made the frame, and the call lives as long as the frame does.
    let call = unsafe { &*owner_of(frame).read() };
    let stack_pointer = call.stack_pointer.replace(0);
    if stack_pointer == 0 {
        let fault = Fault::new("the call of C is over, so a callback cannot return to it", &[]);
        return Err(fault.blame(rt.symbols.name(who)));
    }
    // SAFETY: the call was waiting at that stack pointer, and owns the stack.
    unsafe { processor::resume(rt, registers_in(frame), stack_pointer) };
    if rt.context.foreign.host_stack == 0 {
        call.stack.set(None);
        return Ok(false);
    }
    let stack_pointer = accept_callback(rt).map_err(|fault| fault.blame(rt.symbols.name(who)))?;
    call.wait_at(stack_pointer, frame);
    Ok(true)
}
