//! The memory that a caller shares with its workers. Each takes the next few items when it is free,
//! so uneven items still keep every core busy.

use std::ops::Range;
use std::ptr::null_mut;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;

use crate::os_error::OsError;

/// A claim is at most this part of a worker's share of the remaining items.
const CLAIMS_PER_SHARE: usize = 32;
/// Enough to make claiming cheap beside even the lightest items.
const LONGEST_CLAIM: usize = 256;

/// The first item that nobody has claimed.
const NEXT: usize = 0;
/// The start of the earliest claim in which an item has failed.
const FIRST_FAILURE: usize = 1;
/// From here on, the start of each worker's latest claim.
const POSITIONS: usize = 2;

pub struct Board {
    cells: &'static [AtomicUsize],
    item_count: usize,
}

impl Board {
    pub fn new(item_count: usize, worker_count: usize) -> Result<Board, OsError> {
        let length = POSITIONS + worker_count;
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_SHARED | libc::MAP_ANONYMOUS;
        let bytes = length * size_of::<AtomicUsize>();
        // SAFETY: an anonymous mapping at an address of the kernel's choice disturbs nothing.
        let start = unsafe { libc::mmap(null_mut(), bytes, access, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return Err(OsError::last());
        }
        // SAFETY: the mapping is zeroed, this long, and lives as long as the private slice.
        let cells: &[AtomicUsize] = unsafe { std::slice::from_raw_parts(start.cast(), length) };
        cells[FIRST_FAILURE].store(usize::MAX, SeqCst);
        Ok(Board { cells, item_count })
    }

    pub fn worker_count(&self) -> usize {
        self.cells.len() - POSITIONS
    }

    /// `None` once there is nothing left to do.
    pub fn claim(&self, worker: usize) -> Option<Range<usize>> {
        loop {
            let start = self.cells[NEXT].load(SeqCst);
            if start == self.item_count {
                return None;
            }
            let share = (self.item_count - start) / self.worker_count();
            let end = start + (share / CLAIMS_PER_SHARE).clamp(1, LONGEST_CLAIM);
            // This comes first, so that no worker ever seems to be behind the items that it holds.
            self.cells[POSITIONS + worker].store(start, SeqCst);
            if self.cells[NEXT].compare_exchange(start, end, SeqCst, SeqCst).is_ok() {
                return Some(start..end);
            }
        }
    }

    /// Records that an item of the worker's latest claim has failed. Nothing more can be claimed.
    pub fn fail(&self, worker: usize) {
        self.cells[NEXT].store(self.item_count, SeqCst);
        self.cells[FIRST_FAILURE].fetch_min(self.cells[POSITIONS + worker].load(SeqCst), SeqCst);
    }

    /// Whether the worker is busy with items that `map` would never have reached.
    pub fn is_past_failure(&self, worker: usize) -> bool {
        let first_failure = self.cells[FIRST_FAILURE].load(SeqCst);
        self.cells[POSITIONS + worker].load(SeqCst) > first_failure
    }
}

impl Drop for Board {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours, and its owner is gone.
        unsafe { libc::munmap(self.cells.as_ptr() as *mut _, size_of_val(self.cells)) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn claims_cover_the_items_and_shrink_to_one() {
        let board = Board::new(100_000, 2).unwrap();
        let claims: Vec<_> = std::iter::from_fn(|| board.claim(0)).collect();
        assert!(claims.iter().cloned().flatten().eq(0..100_000));
        assert_eq!((claims[0].len(), claims.last().unwrap().len()), (LONGEST_CLAIM, 1));
    }

    #[test]
    fn a_failure_leaves_only_the_earlier_items_wanted() {
        let board = Board::new(10, 3).unwrap();
        assert_eq!([0, 1, 2].map(|worker| board.claim(worker).unwrap()), [0..1, 1..2, 2..3]);
        board.fail(1);
        assert_eq!(board.claim(0), None);
        assert_eq!([0, 1, 2].map(|worker| board.is_past_failure(worker)), [false, false, true]);
    }
}
