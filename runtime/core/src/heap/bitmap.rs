//! One bit for each word of the heap.

use std::ops::Range;

use brolga_abi::layout::WORD_BYTES;

use crate::os::Mapping;

pub const BITS: usize = u64::BITS as usize;
/// The heap bytes that one word of a bitmap stands for.
pub const SPAN_BYTES: usize = BITS * WORD_BYTES;

/// Indexed by the number of a word of the heap.
pub struct Bitmap {
    words: &'static mut [u64],
    _memory: Mapping,
}

impl Bitmap {
    pub fn new(heap_bytes: usize) -> Bitmap {
        let length = heap_bytes.div_ceil(SPAN_BYTES) + 1;
        let memory = Mapping::reserve_or_exit(length * size_of::<u64>());
        // SAFETY: the mapping is zeroed, this long, and lives as long as the private slice.
        let words =
            unsafe { std::slice::from_raw_parts_mut(memory.range().start as *mut u64, length) };
        Bitmap { words, _memory: memory }
    }

    #[inline]
    pub fn get(&self, index: usize) -> bool {
        self.words[index / BITS] >> (index % BITS) & 1 != 0
    }

    /// Sets a bit, and says whether it was clear.
    #[inline]
    pub fn insert(&mut self, index: usize) -> bool {
        let (word, bit) = (&mut self.words[index / BITS], 1 << (index % BITS));
        let was_clear = *word & bit == 0;
        if was_clear {
            *word |= bit;
        }
        was_clear
    }

    #[inline]
    pub fn remove(&mut self, index: usize) {
        self.words[index / BITS] &= !(1 << (index % BITS));
    }

    pub fn words_mut(&mut self) -> &mut [u64] {
        self.words
    }

    /// The range must start and end on whole words of the bitmap.
    pub fn part(&self, range: Range<usize>) -> &[u64] {
        &self.words[range.start / BITS..range.end / BITS]
    }

    pub fn clear_below(&mut self, end: usize) {
        self.words[..end.div_ceil(BITS)].fill(0);
    }

    /// The first run of clear bits within a range.
    #[inline]
    pub fn next_gap(&self, within: Range<usize>) -> Option<Range<usize>> {
        let start = self.next_differing(within.clone(), u64::MAX);
        (start < within.end).then(|| start..self.next_differing(start..within.end, 0))
    }

    /// The first run of clear bits that includes a whole byte of them, less any part in the word
    /// before that byte's. It passes over narrow gaps many at a time. The range must end on a word.
    #[inline]
    pub fn next_wide_gap(&self, within: Range<usize>) -> Option<Range<usize>> {
        const LOW_BITS: u64 = u64::from_ne_bytes([0x01; 8]);
        const HIGH_BITS: u64 = u64::from_ne_bytes([0x80; 8]);
        let mut passed: u64 = (1 << (within.start % BITS)) - 1;
        for index in within.start / BITS..within.end / BITS {
            let word = self.words[index] | std::mem::take(&mut passed);
            // Subtracting one borrows through a clear byte. The lowest that it flags is a true one.
            let clear_bytes = word.wrapping_sub(LOW_BITS) & !word & HIGH_BITS;
            if clear_bytes == 0 {
                continue;
            }
            let inside = clear_bytes.trailing_zeros() as usize;
            let set_below = word & ((1 << inside) - 1);
            let start = index * BITS + (BITS - set_below.leading_zeros() as usize);
            return Some(start..self.next_differing(index * BITS + inside..within.end, 0));
        }
        None
    }

    /// The first bit that is unlike those of `pattern`, or else the end of the range.
    #[inline]
    fn next_differing(&self, Range { mut start, end }: Range<usize>, pattern: u64) -> usize {
        while start < end {
            let differing = (self.words[start / BITS] ^ pattern) >> (start % BITS);
            if differing != 0 {
                return end.min(start + differing.trailing_zeros() as usize);
            }
            start += BITS - start % BITS;
        }
        end
    }
}

/// Sets some bits in a row. `count` is at least one.
#[inline(always)]
pub fn set_run(words: &mut [u64], start: usize, count: usize) {
    let (first, offset) = (start / BITS, start % BITS);
    if offset + count <= BITS {
        words[first] |= u64::MAX >> (BITS - count) << offset;
        return;
    }
    let last = start + count - 1;
    words[first] |= u64::MAX << offset;
    words[first + 1..last / BITS].fill(u64::MAX);
    words[last / BITS] |= u64::MAX >> (BITS - 1 - last % BITS);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_gap_is_the_first_gap_that_includes_a_whole_byte() {
        const END: usize = 4 * BITS;
        for stride in 1..40 {
            let mut bitmap = Bitmap::new(END * WORD_BYTES);
            for step in 0..30 {
                bitmap.insert(step * (step + stride) % END);
            }
            for start in 0..END {
                let mut expected = bitmap.next_gap(start..END);
                while let Some(narrow) = expected.take_if(|it| it.start.div_ceil(8) >= it.end / 8) {
                    expected = bitmap.next_gap(narrow.end..END);
                }
                if let Some(gap) = &mut expected {
                    gap.start = gap.start.max(gap.start.next_multiple_of(8) / BITS * BITS);
                }
                assert_eq!(bitmap.next_wide_gap(start..END), expected, "{stride} from {start}");
            }
        }
    }
}
