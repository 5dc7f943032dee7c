//! Takes the samples for `brolga profile`: of time, from a timer's signal, and of allocation, from
//! the allocator's slow path. Each is the bare addresses of the calls that are waiting. The
//! compiler, in another process, reads them from the [`Log`] and knows what they mean.
//!
//! Only a profiled executable refers to this code, so the linker drops it from every other.

mod allocation;
mod timer;
mod walk;

use std::cell::UnsafeCell;
use std::ffi::c_int;
use std::ops::Range;
use std::os::fd::{AsFd, FromRawFd, OwnedFd};
use std::ptr::NonNull;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use brolga_abi::Word;
use brolga_abi::layout::CodeAddress;
use brolga_abi::program::{CodeOffset, Program};
use brolga_abi::sampling::{Departure, Exit};

use super::Control;
use super::processor::Interrupted;
use crate::samples::{Log, Measure, Position, Sample};
use crate::{Runtime, report};
use walk::Walk;

/// Stands in for the heap's `allocate_beyond_run`.
pub type AllocationHook = fn(&mut Runtime, usize) -> Option<NonNull<Word>>;

/// These two are all that the rest of the runtime knows of the sampler.
pub static ALLOCATION_HOOK: OnceLock<AllocationHook> = OnceLock::new();
pub static IS_COLLECTING: AtomicBool = AtomicBool::new(false);

static SAMPLER: OnceLock<Sampler> = OnceLock::new();

/// See [`brolga_abi::sampling::DEPARTURE`].
#[unsafe(export_name = "brolga_departure")]
static DEPARTURE: OnScheme<UnsafeCell<Departure>> = OnScheme(UnsafeCell::new(Departure {
    frame_pointer: 0,
    exit: Exit { function: CodeAddress(0), index: 0 },
}));

/// Something that only the thread which runs Scheme code uses.
#[repr(transparent)]
struct OnScheme<T>(T);

// SAFETY: generated code runs on one thread, and the timer's signal goes to that thread alone.
unsafe impl<T> Sync for OnScheme<T> {}
// SAFETY: as above.
unsafe impl<T> Send for OnScheme<T> {}

struct Sampler {
    log: &'static Log,
    control: OnScheme<*const Control>,
    code: Range<usize>,
    /// These two stay readable throughout, whatever they hold.
    stack: Range<usize>,
    heap: Range<usize>,
}

/// See [`brolga_abi::sampling::START`].
#[unsafe(no_mangle)]
unsafe extern "C" fn brolga_start_sampling(rt: *mut Runtime, program: &Program, file: c_int) {
    // SAFETY: `brolga profile` has left this descriptor open for the purpose.
    let file = unsafe { OwnedFd::from_raw_fd(file) };
    let Ok(log) = Log::map(file.as_fd()) else {
        report::die("the system has no memory for the profile");
    };
    let code_start = program.code_start as usize;
    // SAFETY: generated code passes the runtime, which is never freed.
    let (control, stack, heap) =
        unsafe { (&raw const (*rt).control, (*rt).control.readable(), (*rt).heap.addresses()) };
    let code = code_start..code_start + log.code_bytes.load(Ordering::Relaxed) as usize;
    SAMPLER.get_or_init(|| Sampler { log, control: OnScheme(control), code, stack, heap });
    ALLOCATION_HOOK.get_or_init(|| allocation::allocate_and_sample);
    if !timer::start() {
        report::die("the system refuses the timer that the profile needs");
    }
}

impl Sampler {
    /// Says whether the log had room. With no `registers`, the runtime itself is asking.
    fn take(&self, measure: Measure, weight: u64, registers: Option<Interrupted>) -> bool {
        let (position, frame_pointer) = self.position(registers);
        let mut walk = Walk::new(self, measure);
        let is_whole = walk.outwards_from(frame_pointer).is_some();
        let callers = walk.callers();
        self.log.write(Sample { measure, weight, position, callers, is_cut_short: !is_whole })
    }

    /// Also gives the innermost frame pointer, or zero if it is not known.
    fn position(&self, registers: Option<Interrupted>) -> (Position, usize) {
        if let Some(registers) = registers
            && let Some(instruction) = self.offset_of(registers.instruction_pointer)
        {
            let pending_return = self.pending_return(registers).and_then(|it| self.offset_of(it));
            return (Position::Generated { instruction, pending_return }, registers.frame_pointer);
        }
        // SAFETY: generated code, which alone writes this, is not running.
        let Departure { frame_pointer, exit } = unsafe { DEPARTURE.0.get().read_volatile() };
        match self.offset_of(exit.function.0 as usize) {
            Some(function) if frame_pointer != 0 => {
                (Position::Departed { function, exit: exit.index }, frame_pointer)
            }
            _ => (Position::Unknown, 0),
        }
    }

    /// In a function's first and last instructions the frame pointer is still, or again, the
    /// caller's, so the chain of frames misses the return address.
    fn pending_return(&self, registers: Interrupted) -> Option<usize> {
        const PUSH_FRAME_POINTER: u8 = 0x55;
        if let Some(link) = registers.link_register {
            // Once the prologue has stored it, the chain has it.
            let stored =
                walk::read(&self.stack, registers.frame_pointer.wrapping_add(size_of::<usize>()));
            return (stored != Some(link)).then_some(link);
        }
        // On x86-64, the stack is out of alignment exactly while the return address is on top.
        let top = registers.stack_pointer;
        if !top.is_multiple_of(16) {
            return walk::read(&self.stack, top);
        }
        let previous = registers.instruction_pointer - 1;
        let is_at_start = previous.is_multiple_of(16) && self.code.contains(&previous);
        // SAFETY: the program's code is readable.
        if is_at_start && unsafe { *(previous as *const u8) } == PUSH_FRAME_POINTER {
            return walk::read(&self.stack, top + size_of::<usize>());
        }
        None
    }

    /// `None` outside generated code.
    fn offset_of(&self, address: usize) -> Option<CodeOffset> {
        self.code.contains(&address).then(|| CodeOffset((address - self.code.start) as u32))
    }
}
