//! Chooses the size of the pages that the heap grows by.
//!
//! A huge page is usually got ten times as quickly as the small ones that it stands for. But a
//! virtual machine may have handed its free huge pages back to its host, and then takes several
//! times as long. Only trying tells.

use std::time::{Duration, Instant};

use crate::os::{HUGE_PAGE_BYTES, Mapping};

/// About what small pages take to fill the room of a huge one.
const SLOW: Duration = Duration::from_micros(1200);
/// After each slow huge page in a row, a longer stretch gets small ones.
const SHORTEST_STRETCH_BYTES: usize = 2 * HUGE_PAGE_BYTES;
const LONGEST_STRETCH_BYTES: usize = 32 * HUGE_PAGE_BYTES;

pub struct Pages {
    /// The next huge page to be timed.
    next_trial: usize,
    stretch_bytes: usize,
}

impl Pages {
    /// Below `start` all pages are small.
    pub fn new(memory: &Mapping, start: usize) -> Pages {
        memory.prefer_huge_pages(start..memory.range().end);
        let next_trial = start.next_multiple_of(HUGE_PAGE_BYTES);
        Pages { next_trial, stretch_bytes: SHORTEST_STRETCH_BYTES }
    }

    /// To be told of the start of each block that is about to be used.
    #[inline]
    pub fn prepare(&mut self, memory: &Mapping, address: usize) {
        if address >= self.next_trial {
            self.try_page(memory, address);
        }
    }

    #[cold]
    fn try_page(&mut self, memory: &Mapping, address: usize) {
        let started = Instant::now();
        memory.touch(address);
        self.next_trial = (address + 1).next_multiple_of(HUGE_PAGE_BYTES);
        if started.elapsed() < SLOW {
            self.stretch_bytes = SHORTEST_STRETCH_BYTES;
            return;
        }
        memory.prefer_small_pages(self.next_trial..self.next_trial + self.stretch_bytes);
        self.next_trial += self.stretch_bytes;
        self.stretch_bytes = (2 * self.stretch_bytes).min(LONGEST_STRETCH_BYTES);
    }
}
