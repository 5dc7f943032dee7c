//! Samples of allocation.
//!
//! The limit of the free run is lowered to a point chosen at random, so whichever allocation
//! crosses that point takes the slow path, and is charged with the bytes since the last sample.
//! The fast path is untouched. The points thin out as the total grows, which bounds their cost.

use std::cell::RefCell;
use std::ptr::{NonNull, null_mut};

use brolga_abi::Word;
use brolga_abi::context::Context;

use super::{OnScheme, SAMPLER};
use crate::Runtime;
use crate::samples::Measure;

const LEAST_MEAN_GAP_BYTES: u64 = 16 << 10;
/// The mean gap between samples is the total so far, divided by this.
const RESOLUTION: u64 = 1024;

struct Meter {
    total_bytes: u64,
    /// The totals at the latest sample, and at the next.
    sampled_bytes: u64,
    due_bytes: u64,
    /// The free run as it was left to the program, and the end that it really has.
    shown_start: *mut u8,
    shown_limit: *mut u8,
    true_limit: *mut u8,
    random: u64,
}

static METER: OnScheme<RefCell<Meter>> = OnScheme(RefCell::new(Meter {
    total_bytes: 0,
    sampled_bytes: 0,
    due_bytes: LEAST_MEAN_GAP_BYTES,
    shown_start: null_mut(),
    shown_limit: null_mut(),
    true_limit: null_mut(),
    random: 0x9e37_79b9_7f4a_7c15,
}));

pub fn allocate_and_sample(rt: &mut Runtime, bytes: usize) -> Option<NonNull<Word>> {
    let mut meter = METER.0.borrow_mut();
    meter.count_and_restore_run(&mut rt.context);
    meter.total_bytes += bytes as u64;
    if meter.total_bytes > meter.due_bytes {
        meter.sample();
    }
    let start = rt.context.allocation_next;
    let object = if bytes <= rt.context.allocation_limit as usize - start as usize {
        rt.context.allocation_next = start.wrapping_add(bytes);
        NonNull::new(start.cast())
    } else {
        rt.heap.allocate_beyond_run(&mut rt.context, bytes)
    };
    meter.shorten_run(&mut rt.context);
    object
}

impl Meter {
    fn count_and_restore_run(&mut self, context: &mut Context) {
        // Otherwise a collection has taken the run away, which it seldom does before its end.
        let mut reached = self.shown_limit;
        if context.allocation_limit == self.shown_limit {
            reached = context.allocation_next;
            context.allocation_limit = self.true_limit;
        }
        self.total_bytes += (reached as usize - self.shown_start as usize) as u64;
    }

    fn shorten_run(&mut self, context: &mut Context) {
        (self.shown_start, self.true_limit) = (context.allocation_next, context.allocation_limit);
        let room = self.true_limit as usize - self.shown_start as usize;
        let until_due = (self.due_bytes - self.total_bytes) as usize;
        self.shown_limit = self.shown_start.wrapping_add(room.min(until_due));
        context.allocation_limit = self.shown_limit;
    }

    fn sample(&mut self) {
        let weight = self.total_bytes - self.sampled_bytes;
        if SAMPLER.get().is_some_and(|sampler| sampler.take(Measure::Allocation, weight, None)) {
            self.sampled_bytes = self.total_bytes;
        }
        // A fixed gap would keep meeting the same line of a loop.
        let mean_gap = LEAST_MEAN_GAP_BYTES.max(self.total_bytes / RESOLUTION);
        self.due_bytes = self.total_bytes + self.next_random() % (2 * mean_gap);
    }

    /// Marsaglia's xorshift.
    fn next_random(&mut self) -> u64 {
        self.random ^= self.random << 13;
        self.random ^= self.random >> 7;
        self.random ^= self.random << 17;
        self.random
    }
}
