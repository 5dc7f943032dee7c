//! The log through which a profiled program hands its samples to `brolga profile`.
//!
//! It is memory that both processes map. So writing needs no system call and no lock, forked
//! workers share it, and what was written survives however the program ends. A writer claims a free
//! slot, fills it and marks it full. The reader empties the full ones.

use std::io;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU8, AtomicU32, AtomicU64};

use brolga_abi::program::CodeOffset;

/// The most callers that one sample lists.
pub const MAX_CALLERS: usize = 500;
const SLOT_COUNT: usize = 2048;

const FREE: u8 = 0;
const CLAIMED: u8 = 1;
const FULL: u8 = 2;

/// What a sample's weight counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// Nanoseconds of processor time, outside the collector.
    Time,
    /// The same, in the collector.
    Collection,
    /// Bytes.
    Allocation,
}

/// What the processor was running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// This instruction of generated code. If its function has no frame at that moment, the
    /// function returns to `pending_return`. If it has one, that is absent or lies in the function.
    Generated { instruction: CodeOffset, pending_return: Option<CodeOffset> },
    /// Other code, which was called by this exit of the function that starts there.
    Departed { function: CodeOffset, exit: u32 },
    /// Other code, which was reached by a return.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample<'a> {
    pub measure: Measure,
    pub weight: u64,
    pub position: Position,
    /// The return addresses of the waiting calls, innermost first, without immediate repeats.
    pub callers: &'a [CodeOffset],
    /// Whether the stack goes on beyond those.
    pub is_cut_short: bool,
}

/// All zeros is an empty log.
#[repr(C)]
pub struct Log {
    /// The length of the program's generated code, which the reader fills in beforehand.
    pub code_bytes: AtomicU32,
    states: [AtomicU8; SLOT_COUNT],
    slots: [LogSlot; SLOT_COUNT],
}

#[repr(C)]
struct LogSlot {
    weight: AtomicU64,
    measure: AtomicU8,
    is_cut_short: AtomicU8,
    position: [AtomicU32; 3],
    caller_count: AtomicU32,
    callers: [AtomicU32; MAX_CALLERS],
}

impl Log {
    pub const BYTES: usize = size_of::<Log>();

    /// Maps a file of [`Log::BYTES`] bytes for the rest of the process's life.
    pub fn map(file: BorrowedFd) -> io::Result<&'static Log> {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: a new mapping at an address of the kernel's choice disturbs nothing.
        let start = unsafe {
            let anywhere = std::ptr::null_mut();
            libc::mmap(anywhere, Log::BYTES, access, libc::MAP_SHARED, file.as_raw_fd(), 0)
        };
        if start == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        // SAFETY: the mapping stays, and a log holds only atomic integers, valid for any bits.
        Ok(unsafe { &*start.cast() })
    }

    /// Says whether there was room. A signal's handler may call this, even in the middle of a call.
    pub fn write(&self, sample: Sample) -> bool {
        for (state, slot) in self.states.iter().zip(&self.slots) {
            if state.load(Relaxed) == FREE
                && state.compare_exchange(FREE, CLAIMED, Acquire, Relaxed).is_ok()
            {
                slot.fill(sample);
                state.store(FULL, Release);
                return true;
            }
        }
        false
    }

    /// Takes out every sample that has been written, in no particular order.
    pub fn drain(&self, mut visit: impl FnMut(Sample)) {
        let mut callers = Vec::new();
        for (state, slot) in self.states.iter().zip(&self.slots) {
            if state.load(Acquire) == FULL {
                let sample = slot.read(&mut callers);
                state.store(FREE, Release);
                visit(sample);
            }
        }
    }
}

impl LogSlot {
    fn fill(&self, sample: Sample) {
        self.weight.store(sample.weight, Relaxed);
        self.measure.store(sample.measure as u8, Relaxed);
        self.is_cut_short.store(sample.is_cut_short.into(), Relaxed);
        for (field, value) in self.position.iter().zip(sample.position.encode()) {
            field.store(value, Relaxed);
        }
        self.caller_count.store(sample.callers.len() as u32, Relaxed);
        for (field, caller) in self.callers.iter().zip(sample.callers) {
            field.store(caller.0, Relaxed);
        }
    }

    fn read<'a>(&self, callers: &'a mut Vec<CodeOffset>) -> Sample<'a> {
        callers.clear();
        for field in self.callers.iter().take(self.caller_count.load(Relaxed) as usize) {
            callers.push(CodeOffset(field.load(Relaxed)));
        }
        let measure = match self.measure.load(Relaxed) {
            code if code == Measure::Allocation as u8 => Measure::Allocation,
            code if code == Measure::Collection as u8 => Measure::Collection,
            _ => Measure::Time,
        };
        Sample {
            measure,
            weight: self.weight.load(Relaxed),
            position: Position::decode(self.position.each_ref().map(|it| it.load(Relaxed))),
            callers,
            is_cut_short: self.is_cut_short.load(Relaxed) != 0,
        }
    }
}

impl Position {
    fn encode(self) -> [u32; 3] {
        match self {
            Position::Unknown => [0, 0, 0],
            Position::Generated { instruction, pending_return: None } => [1, instruction.0, 0],
            Position::Generated { instruction, pending_return: Some(to) } => {
                [2, instruction.0, to.0]
            }
            Position::Departed { function, exit } => [3, function.0, exit],
        }
    }

    fn decode([variant, first, second]: [u32; 3]) -> Position {
        let at = CodeOffset(first);
        match variant {
            1 => Position::Generated { instruction: at, pending_return: None },
            2 => Position::Generated { instruction: at, pending_return: Some(CodeOffset(second)) },
            3 => Position::Departed { function: at, exit: second },
            _ => Position::Unknown,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_come_back_once_and_a_full_log_refuses_more() {
        // SAFETY: all zeros is an empty log.
        let log = unsafe { Box::<Log>::new_zeroed().assume_init() };
        let at = CodeOffset(7);
        let positions = [
            Position::Unknown,
            Position::Generated { instruction: at, pending_return: None },
            Position::Generated { instruction: at, pending_return: Some(CodeOffset(0)) },
            Position::Departed { function: at, exit: 3 },
        ];
        let callers = [CodeOffset(1), CodeOffset(2)];
        let numbered = |number: usize| Sample {
            measure: [Measure::Time, Measure::Collection, Measure::Allocation][number % 3],
            weight: number as u64,
            position: positions[number % 4],
            callers: &callers[..number % 3],
            is_cut_short: number.is_multiple_of(5),
        };
        for _ in 0..2 {
            let written = (0..SLOT_COUNT + 9).filter(|&number| log.write(numbered(number))).count();
            let mut read = 0;
            log.drain(|sample| {
                assert_eq!(sample, numbered(read));
                read += 1;
            });
            assert_eq!((written, read), (SLOT_COUNT, SLOT_COUNT));
        }
    }
}
