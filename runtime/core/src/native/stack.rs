//! The state of the Scheme stack, and how the collector scans it.
//!
//! A minor collection need not look again at frames that have not run since the last one. So a scan
//! leaves watermarks along a deep stack: return addresses replaced by a routine that notes the
//! return and carries on. The next scan stops at the innermost that is left.

use std::cell::Cell;
use std::ops::Range;
use std::ptr::null_mut;

use super::frames::{Frame, FrameTable, Frames};
use super::processor;
use crate::Value;
use crate::heap::Tracer;
use crate::os::Mapping;

/// What is left without the reserve is larger than any frame of the runtime's or the C library's.
const GUARD_BYTES: usize = 1 << 20;
/// The part of the guard that a primitive may use to finish its work, once it has overflowed.
const RESERVE_BYTES: usize = 512 << 10;
/// A program that recurses less deeply than this never pays for a huge page.
const SHALLOW_BYTES: usize = 1 << 20;
const WATERMARK_SPACING_BYTES: usize = 16 << 10;
/// The innermost frames may belong to slow paths, whose registers a watermark would not preserve.
const UNMARKED_FRAMES: usize = 4;

/// The assembly routines know the fields of this by their offsets.
#[repr(C)]
pub struct Control {
    /// The return slot that holds the return barrier. The frames beyond it are in `captured`.
    pub(super) barrier: *mut usize,
    /// A chunk, or `#f` if returning into the barrier ends the program.
    pub(super) captured: Value,
    /// The watermarks, outermost first.
    pub(super) watermarks_start: *mut Watermark,
    pub(super) watermarks_end: Cell<*mut Watermark>,
    /// The innermost frame during a collection, if there are frames on the stack.
    pub(super) scanned_from: Option<Frame>,
    stack: Range<usize>,
    memory: Option<Mapping>,
}

#[repr(C)]
pub(super) struct Watermark {
    pub return_address: usize,
    pub slot: *mut usize,
}

impl Default for Control {
    fn default() -> Control {
        let watermarks_end = Cell::new(null_mut());
        Control {
            barrier: null_mut(),
            captured: Value::FALSE,
            watermarks_start: null_mut(),
            watermarks_end,
            scanned_from: None,
            stack: 0..0,
            memory: None,
        }
    }
}

impl Control {
    /// Reserves the stack for the rest of the program's life, and gives its top.
    pub(super) fn reserve_stack(&mut self, bytes: usize) -> usize {
        let watermarks =
            ((bytes + RESERVE_BYTES) / WATERMARK_SPACING_BYTES + 1) * size_of::<Watermark>();
        let memory = self.memory.insert(Mapping::reserve_up_to(GUARD_BYTES + bytes + watermarks));
        memory.guard_start(GUARD_BYTES);
        self.stack = memory.range().start
            ..memory.range().end - watermarks.min(memory.range().len() / 2).next_multiple_of(64);
        memory.prefer_huge_pages(
            self.stack.start + GUARD_BYTES..self.stack.end.saturating_sub(SHALLOW_BYTES),
        );
        self.watermarks_start = self.stack.end as *mut Watermark;
        self.watermarks_end.set(self.watermarks_start);
        self.stack.end
    }

    /// The stack without its guard, and the table of watermarks.
    pub(super) fn readable(&self) -> Range<usize> {
        self.memory.as_ref().map_or(0..0, |it| it.range().start + GUARD_BYTES..it.range().end)
    }

    pub(super) fn is_in_guard(&self, address: usize) -> bool {
        (self.stack.start..self.stack.start + GUARD_BYTES).contains(&address)
    }

    /// Lets the stack grow into the reserve, and says whether it now can.
    pub(super) fn open_reserve(&self) -> bool {
        let end = self.stack.start + GUARD_BYTES;
        self.memory.as_ref().is_some_and(|memory| memory.unguard(end - RESERVE_BYTES..end))
    }

    /// The bytes of frames that a major collection has to scan.
    pub fn depth_at_collection(&self) -> usize {
        self.scanned_from.map_or(0, |frame| self.barrier as usize - frame.return_slot as usize)
    }

    /// The frames on the stack, with their true return addresses.
    ///
    /// # Safety
    ///
    /// `innermost` must be a frame of the running program that is waiting for its call.
    #[inline]
    pub(super) unsafe fn frames(&self, innermost: Frame) -> Frames {
        while let Some(Watermark { return_address, slot }) = self.innermost_watermark() {
            // SAFETY: a watermark that has not been returned through is in a waiting frame.
            unsafe { slot.write(*return_address) };
            self.watermarks_end.set(self.watermarks_end.get().wrapping_sub(1));
        }
        // SAFETY: every chain of frames ends at the barrier.
        unsafe { Frames::new(innermost, self.barrier, 0) }
    }

    /// Forgets those of frames that are being abandoned.
    pub(super) fn drop_watermarks_before(&self, return_slot: *mut usize) {
        while self.innermost_watermark().is_some_and(|mark| mark.slot < return_slot) {
            self.watermarks_end.set(self.watermarks_end.get().wrapping_sub(1));
        }
    }

    fn innermost_watermark(&self) -> Option<&Watermark> {
        let end = self.watermarks_end.get();
        // SAFETY: the entries before the end are initialised.
        (end != self.watermarks_start).then(|| unsafe { &*end.sub(1) })
    }

    pub fn trace(&self, table: &FrameTable, tracer: &mut Tracer) {
        table.globals().chain([self.captured]).for_each(|value| tracer.root(value));
        let Some(innermost) = self.scanned_from else { return };
        let end =
            self.innermost_watermark().filter(|_| !tracer.wants_all_roots()).map(|mark| mark.slot);
        // SAFETY: `scanned_from` is set only to a waiting frame, and a watermark is on its chain.
        let frames = unsafe {
            end.map_or_else(|| self.frames(innermost), |end| Frames::new(innermost, end, 0))
        };

        let (mut slots, mut last) = (Vec::new(), innermost.return_slot as usize);
        for (count, frame) in frames.enumerate() {
            table.visit_roots(frame, |value| tracer.root(value));
            if frame.return_slot as usize - last >= WATERMARK_SPACING_BYTES
                && count >= UNMARKED_FRAMES
            {
                slots.push(frame.return_slot);
                last = frame.return_slot as usize;
            }
        }
        // Keeping the spacing to the mark beyond, too, bounds how many there can be.
        slots.pop_if(|_| end.is_some_and(|end| end as usize - last < WATERMARK_SPACING_BYTES));
        for slot in slots.into_iter().rev() {
            let entry = self.watermarks_end.replace(self.watermarks_end.get().wrapping_add(1));
            // SAFETY: the spacing leaves room in the table, and the slot is a waiting frame's.
            unsafe {
                entry.write(Watermark {
                    return_address: slot.replace(processor::watermark as *const () as usize),
                    slot,
                })
            };
        }
    }

    /// Looks for a frame at or beyond a stack pointer that may be in the middle of anything.
    pub(super) fn find_frame(&self, stack_pointer: usize, table: &FrameTable) -> Option<Frame> {
        let start = stack_pointer.max(self.stack.start + GUARD_BYTES).next_multiple_of(16);
        (start..self.barrier as usize).step_by(16).find_map(|address| {
            // SAFETY: the address is in the stack. A frame is believed only if the table knows it.
            let (frame, return_address) = unsafe {
                (Frame::above(address as *mut usize), (address as *const usize).add(1).read())
            };
            let is_outward =
                (address + 1..self.barrier as usize).contains(&(frame.pointer as usize));
            (is_outward && table.call_site(return_address).is_some()).then_some(frame)
        })
    }
}
