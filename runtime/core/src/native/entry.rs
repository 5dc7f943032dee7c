//! The functions that generated code calls. [`brolga_abi::context::entry`] documents them.

use std::ffi::{CStr, c_char, c_int};
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};

use brolga_abi::Word;
use brolga_abi::context::Attended;
use brolga_abi::layout::{CodeAddress, Kind};
use brolga_abi::program::Program;

use super::frames::{Frame, FrameTable, entries, text};
use super::{Chunk, processor};
use crate::fault::FaultKind;
use crate::os::{Afterwards, MemoryFault};
use crate::symbols::Symbols;
use crate::value::Compound;
use crate::{Fault, Runtime, Value, exhaustion, os, primitives, report};

/// For the handler of stack overflow, which is given no argument.
static RUNNING: AtomicPtr<Runtime> = AtomicPtr::new(std::ptr::null_mut());
/// Set once the runtime's own code has overflowed the stack. The next safepoint reports it.
static HAS_OVERFLOWED: AtomicBool = AtomicBool::new(false);

#[unsafe(no_mangle)]
unsafe extern "C" fn brolga_main(
    argc: c_int,
    argv: *const *const c_char,
    program: &'static Program,
) -> ! {
    os::hold_standard_streams();
    let rt = Box::leak(Runtime::new());
    rt.frames = FrameTable::new(Some(program));
    rt.symbols = Symbols::with_static(entries(&program.symbols), text(program));
    rt.adopt_record_types(entries(&program.shapes), entries(&program.shape_words));
    rt.interpreted_code = CodeAddress(program.interpreted_entry as u32);
    rt.reserve_arguments(program.argument_capacity);
    if let Some(use_large_algorithms) = program.use_large_algorithms {
        use_large_algorithms();
    }
    // SAFETY: these are the arguments of C's `main`.
    let words = (0..argc as usize).map(|index| unsafe { CStr::from_ptr(argv.add(index).read()) });
    rt.set_command_line(words.map(|word| crate::os_text::decode(word.to_bytes())).collect());

    let stack_top = rt.control.reserve_stack(rt.limits.stack_bytes);
    RUNNING.store(rt, Ordering::Relaxed);
    os::on_memory_fault(handle_stack_overflow);
    // SAFETY: the code is the program's, and the stack is unused.
    unsafe { processor::start(rt, program.entry, stack_top) }
}

pub(super) extern "C" fn finish_program(rt: &mut Runtime) -> ! {
    os::exit(rt.finish(0))
}

/// Generated code can be stopped anywhere. The runtime may be halfway through a change to a port or
/// to the heap, so it is given room to finish.
fn handle_stack_overflow(fault: MemoryFault) -> Afterwards {
    // SAFETY: the runtime is never freed, and the code that was using it is suspended. If that goes
    // on, only a flag has changed, which it tests afresh after each primitive.
    let rt = unsafe { &mut *RUNNING.load(Ordering::Relaxed) };
    if !rt.control.is_in_guard(fault.address) {
        return Afterwards::DieOfSignal;
    }
    if !rt.frames.is_generated(fault.instruction_pointer)
        && !HAS_OVERFLOWED.swap(true, Ordering::Relaxed)
        && rt.control.open_reserve()
    {
        rt.context.needs_attention = true;
        return Afterwards::Retry;
    }
    // Only `eval` can need more than the reserve.
    if rt.ports.is_busy() {
        exhaustion::end("error: stack overflow (BROLGA_MAX_STACK sets the bound)\n");
    }
    let innermost = rt.control.find_frame(fault.stack_pointer, &rt.frames);
    rt.end(rt.limits.stack_overflow(), innermost)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn brolga_attend(rt: &mut Runtime, result: Value, stub: *mut usize) -> Attended {
    // SAFETY: the stub passes its frame pointer.
    let innermost = Some(unsafe { Frame::above(stub) });
    let (value, failed) = match rt.take_fault() {
        None => (result, false),
        Some(fault) if matches!(fault.0.kind, FaultKind::Fatal | FaultKind::Exit(_)) => {
            rt.end(fault, innermost)
        }
        Some(fault) => (rt.describe_fault(fault), true),
    };
    rt.safepoint(innermost, value);
    Attended { value: value.word(), failed: failed.into() }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn brolga_allocate(
    rt: &mut Runtime,
    bytes: usize,
    stub: *mut usize,
) -> *mut Word {
    // SAFETY: the stub passes its frame pointer.
    rt.safepoint(Some(unsafe { Frame::above(stub) }), Value::FALSE);
    rt.allocate_beyond_run(bytes).as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn brolga_drain_write_log(rt: &mut Runtime) {
    rt.heap.drain_write_log(&mut rt.context);
}

#[unsafe(no_mangle)]
extern "C" fn brolga_gather_arguments(rt: &mut Runtime, first: usize, count: usize) -> Value {
    (first..count).rfold(Value::NULL, |rest, index| rt.cons(rt.arguments[index].get(), rest).into())
}

#[unsafe(no_mangle)]
extern "C" fn brolga_spread_arguments(rt: &mut Runtime, arguments: Value) -> usize {
    fn spread(rt: &mut Runtime, values: impl ExactSizeIterator<Item = Value>) -> usize {
        let count = values.len();
        rt.reserve_arguments(count);
        rt.arguments.iter().zip(values).for_each(|(slot, value)| slot.set(value));
        count
    }
    if let Some(values) = Compound::of_kind(arguments, Kind::Values) {
        return spread(rt, values.members().iter());
    }
    let mut count = 0;
    primitives::run(rt, "apply", |rt| {
        count = spread(rt, arguments.list_items()?);
        Ok(arguments)
    });
    count
}

/// The part of [`brolga_abi::context::entry::CAPTURE`] that needs no assembly.
pub(super) unsafe extern "C" fn capture_continuation(
    rt: &mut Runtime,
    return_slot: *mut usize,
    pointer: *mut usize,
    receiver: Value,
) -> Value {
    // SAFETY: the assembly passes the stack and frame pointers that it was entered with.
    let continuation = unsafe { rt.capture(Frame { return_slot, pointer }) };
    if rt.needs_attention() {
        rt.safepoint(None, receiver);
    }
    continuation
}

/// The part of [`brolga_abi::context::entry::RESUME`] that needs no assembly. Gives the pointer
/// back.
pub(super) unsafe extern "C" fn uncover_frame(rt: &mut Runtime, pointer: *mut usize) -> *mut usize {
    // SAFETY: the compiler resumes a frame only while its call is waiting, and the assembly
    // returns from it at once.
    unsafe { rt.control.uncover(pointer) };
    pointer
}

impl Runtime {
    /// Collects if that is due, given the innermost frame on the stack and one more root.
    #[inline]
    fn safepoint(&mut self, innermost: Option<Frame>, root: Value) {
        self.control.scanned_from = innermost;
        // SAFETY: the frame table lists all that generated code will use, and the caller the rest.
        if let Err(fault) = unsafe { self.collect_if_due(&mut |tracer| tracer.root(root)) } {
            self.end(fault, innermost);
        }
        if HAS_OVERFLOWED.load(Ordering::Relaxed) {
            self.end(self.limits.stack_overflow(), innermost);
        }
    }

    #[cold]
    fn end(&mut self, Fault(failure): Fault, innermost: Option<Frame>) -> ! {
        if let FaultKind::Exit(status) = failure.kind {
            os::exit(self.finish(status));
        }
        // SAFETY: callers pass the frame that is waiting for the runtime.
        let on_stack = innermost.map(|frame| unsafe { self.control.frames(frame) });
        let frames = on_stack
            .into_iter()
            .chain(Chunk::chain(self.control.captured).map(Chunk::frames))
            .flatten();
        let backtrace = self.backtrace(frames);
        report::fatal(self, &failure.headline(), &backtrace);
        os::exit(self.finish(report::ERROR_STATUS))
    }

    #[inline]
    fn reserve_arguments(&mut self, count: usize) {
        if self.arguments.len() < count {
            self.arguments.resize(count, Value::FALSE.into());
            self.context.arguments = self.arguments.as_mut_ptr().cast();
        }
    }
}
