//! Lists the waiting calls at any instruction whatever.
//!
//! The program may be halfway through making a frame, capturing a continuation or placing
//! watermarks, so unlike the collector's walk this one trusts nothing. It changes nothing, checks
//! each address before it reads it, and takes a bounded number of steps. At worst it gives up, or
//! lists an address that the compiler will not know as a call.

use std::mem::offset_of;
use std::ops::Range;

use brolga_abi::layout::{Header, Kind, WORD_BYTES};
use brolga_abi::program::CodeOffset;
use brolga_abi::{Tag, Word};

use super::Sampler;
use crate::native::continuation::Head;
use crate::native::processor;
use crate::native::stack::Watermark;
use crate::samples::{MAX_CALLERS, Measure};

/// The frames that a sample may look at. Of an allocation only the innermost line is wanted.
const STEPS_FOR_TIME: usize = 2048;
const STEPS_FOR_ALLOCATION: usize = 128;
/// Reaching a chunk is likely to miss the cache.
const STEPS_PER_CHUNK: usize = 4;

pub struct Walk<'a> {
    sampler: &'a Sampler,
    steps_left: usize,
    /// Those that the walk has not yet passed, outermost first.
    watermarks: Range<usize>,
    callers: [CodeOffset; MAX_CALLERS],
    caller_count: usize,
}

/// The word at an address, if that lies in the readable range.
pub fn read(readable: &Range<usize>, address: usize) -> Option<usize> {
    let is_valid = readable.contains(&address) && address.is_multiple_of(WORD_BYTES);
    // SAFETY: the range is mapped, and made of whole words.
    is_valid.then(|| unsafe { (address as *const usize).read_volatile() })
}

impl<'a> Walk<'a> {
    pub fn new(sampler: &'a Sampler, measure: Measure) -> Walk<'a> {
        let steps_left = match measure {
            Measure::Allocation => STEPS_FOR_ALLOCATION,
            Measure::Time | Measure::Collection => STEPS_FOR_TIME,
        };
        let callers = [CodeOffset(0); MAX_CALLERS];
        Walk { sampler, steps_left, watermarks: 0..0, callers, caller_count: 0 }
    }

    pub fn callers(&self) -> &[CodeOffset] {
        &self.callers[..self.caller_count]
    }

    /// `None` if it stopped short of the outermost call. From zero, it lists only captured frames.
    pub fn outwards_from(&mut self, frame_pointer: usize) -> Option<()> {
        let control = self.sampler.control.0;
        // SAFETY: the runtime is never freed, and these fields are single words.
        let (barrier, captured) = unsafe {
            let start = (&raw const (*control).watermarks_start).read_volatile();
            let end = (&raw const (*control).watermarks_end).read_volatile().get();
            self.watermarks = start as usize..end as usize;
            let barrier = (&raw const (*control).barrier).read_volatile();
            (barrier as usize, (&raw const (*control).captured).read_volatile().word())
        };
        // A chain that breaks off is being abandoned for a continuation, whose frames come next.
        if frame_pointer != 0
            && self.frames(&self.sampler.stack, frame_pointer, barrier, 0).is_none()
            && (self.steps_left == 0 || self.caller_count == MAX_CALLERS)
        {
            return None;
        }
        let mut next = captured.0 as usize;
        while next != Word::FALSE.0 as usize {
            next = self.chunk(next.wrapping_sub(Tag::Object as usize))?;
        }
        Some(())
    }

    /// Lists the calls in a captured chunk, and gives its link.
    fn chunk(&mut self, object: usize) -> Option<usize> {
        self.steps_left = self.steps_left.checked_sub(STEPS_PER_CHUNK)?;
        let heap = &self.sampler.heap;
        let field = |offset: usize| read(heap, object.wrapping_add(offset));
        let header = Header(field(offset_of!(Head, header))? as u64);
        if !header.is(Kind::Continuation) {
            return None;
        }
        let words = object + size_of::<Head>();
        let end = object + (1 + header.length()) * WORD_BYTES;
        let displacement = words.wrapping_sub(field(offset_of!(Head, stack_pointer))?);
        let frame_pointer = field(offset_of!(Head, frame_pointer))?.wrapping_add(displacement);
        self.note(read(heap, words)?)?;
        self.frames(heap, frame_pointer, end, displacement)?;
        field(offset_of!(Head, link))
    }

    /// Follows frame pointers until the return slot is `end`, in the stack or in a copy of a part.
    fn frames(
        &mut self,
        memory: &Range<usize>,
        mut frame_pointer: usize,
        end: usize,
        displacement: usize,
    ) -> Option<()> {
        loop {
            let return_slot = frame_pointer.checked_add(WORD_BYTES)?;
            if return_slot >= end {
                return Some(());
            }
            let mut return_address = read(memory, return_slot)?;
            if return_address == processor::watermark as *const () as usize {
                return_address = self.behind_watermark(return_slot)?;
            }
            self.note(return_address)?;
            let caller = read(memory, frame_pointer)?.wrapping_add(displacement);
            if caller <= frame_pointer {
                return None;
            }
            frame_pointer = caller;
        }
    }

    /// The return address that a watermark has replaced in this slot.
    fn behind_watermark(&mut self, return_slot: usize) -> Option<usize> {
        let stack = &self.sampler.stack;
        while !self.watermarks.is_empty() {
            self.steps_left = self.steps_left.checked_sub(1)?;
            self.watermarks.end -= size_of::<Watermark>();
            let entry = self.watermarks.end;
            if read(stack, entry + offset_of!(Watermark, slot))? == return_slot {
                return read(stack, entry + offset_of!(Watermark, return_address));
            }
        }
        None
    }

    fn note(&mut self, return_address: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        if let Some(caller) = self.sampler.offset_of(return_address)
            && self.callers().last() != Some(&caller)
        {
            *self.callers.get_mut(self.caller_count)? = caller;
            self.caller_count += 1;
        }
        Some(())
    }
}
