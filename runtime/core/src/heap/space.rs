//! The heap's memory, and the search for free parts of it.
//!
//! One reserved range is cut into blocks. Marking sets the bit of every word of an object, so the
//! clear bits are exactly the free space, and a block is sorted by a glance at its bits.

use std::ops::Range;

use brolga_abi::layout::{MAX_GROUP_BYTES, WORD_BYTES};

use super::bitmap::{Bitmap, SPAN_BYTES};
use super::pages::Pages;
use super::trace::Marker;
use crate::Value;
use crate::os::Mapping;

const BLOCK_BYTES: usize = 32 << 10;
const BLOCK_WORDS: usize = BLOCK_BYTES / WORD_BYTES;
/// Objects up to this size come from the run that generated code bumps through.
pub const MAX_SMALL_BYTES: usize = MAX_GROUP_BYTES;
/// Smaller gaps cost more to hand out than they are worth, in a sparse and in a crowded block.
const MIN_SPARSE_GAP_BYTES: usize = 512;
const MIN_CROWDED_GAP_BYTES: usize = 64;
/// A program that fits in this much never pays for a huge page.
const SMALL_HEAP_BYTES: usize = 1 << 20;

/// The number of a block.
type Block = usize;

pub struct Space {
    memory: Mapping,
    pages: Pages,
    base: usize,
    pub bytes: usize,
    marks: Bitmap,
    /// For each block that has ever been used, whether nothing is in it.
    is_empty: Vec<bool>,
    /// No block before these is empty, or starts enough empty ones for a large object.
    first_empty: Block,
    first_for_large: Block,
    /// Blocks with few live objects, which are as good as empty.
    sparse: Vec<Block>,
    /// Blocks with many small gaps, which are used only to keep the heap from growing.
    crowded: Vec<Block>,
    /// The blocks allocated from since the last collection.
    used: Vec<Block>,
    /// The words of the current block that are still to be searched for gaps.
    unsearched: Range<usize>,
    min_gap_bytes: usize,
    /// Where objects of middling size go, so that they do not cut the current run short.
    overflow: Range<usize>,
    peak_blocks: usize,
}

impl Space {
    pub fn new(reserved_bytes: usize) -> Space {
        let memory = Mapping::reserve_up_to(reserved_bytes);
        let (base, bytes) =
            (memory.range().start, memory.range().len() / BLOCK_BYTES * BLOCK_BYTES);
        let pages = Pages::new(&memory, base + SMALL_HEAP_BYTES);
        let (is_empty, sparse, crowded, used) = Default::default();
        let (first_empty, first_for_large, unsearched, overflow, peak_blocks) = Default::default();
        let marks = Bitmap::new(bytes);
        Space {
            memory,
            pages,
            base,
            bytes,
            marks,
            is_empty,
            first_empty,
            first_for_large,
            sparse,
            crowded,
            used,
            unsearched,
            min_gap_bytes: 0,
            overflow,
            peak_blocks,
        }
    }

    /// The number of the word at an address, which may be tagged. `None` outside the heap.
    #[inline]
    pub fn word_at(&self, address: usize) -> Option<usize> {
        Some(address.wrapping_sub(self.base))
            .filter(|&offset| offset < self.bytes)
            .map(|it| it / WORD_BYTES)
    }

    pub fn range(&self) -> Range<usize> {
        self.base..self.base + self.bytes
    }

    #[inline]
    pub fn marker(&mut self) -> Marker<'_> {
        Marker { base: self.base, bits: self.marks.words_mut() }
    }

    /// Whether an address is in the heap and not marked.
    #[inline]
    pub fn is_young(&self, address: usize) -> bool {
        self.word_at(address).is_some_and(|word| !self.marks.get(word))
    }

    /// Whether a value is an object in the heap that is not marked.
    #[inline]
    pub fn is_unmarked(&self, value: Value) -> bool {
        value.word().is_pointer() && self.is_young(value.word().0 as usize)
    }

    pub fn peak_bytes(&self) -> usize {
        self.peak_blocks.max(self.is_empty.len()) * BLOCK_BYTES
    }

    pub fn occupied_bytes(&self) -> usize {
        (self.is_empty.iter().filter(|&&it| !it).count() - self.sparse.len()) * BLOCK_BYTES
    }

    /// A free run of at least `least` bytes, and of at most `most` unless that is less.
    pub fn next_run(
        &mut self,
        least: usize,
        most: usize,
        marked_bytes: usize,
    ) -> Option<Range<usize>> {
        loop {
            while let Some(gap) = self.next_gap(most) {
                self.unsearched.start = gap.end;
                if gap.len() * WORD_BYTES >= least.max(self.min_gap_bytes.min(most)) {
                    self.unsearched.start = gap.end.min(gap.start + least.max(most) / WORD_BYTES);
                    return Some(self.addresses(gap.start..self.unsearched.start));
                }
            }
            let (block, is_empty) = self.next_block(marked_bytes)?;
            self.unsearched = block * BLOCK_WORDS..(block + 1) * BLOCK_WORDS;
            if is_empty && most >= BLOCK_BYTES {
                self.unsearched.start = self.unsearched.end;
                return Some(self.addresses(block * BLOCK_WORDS..self.unsearched.end));
            }
        }
    }

    #[inline]
    fn next_gap(&self, most_bytes: usize) -> Option<Range<usize>> {
        if most_bytes < MIN_CROWDED_GAP_BYTES {
            return self.marks.next_gap(self.unsearched.clone());
        }
        self.marks.next_wide_gap(self.unsearched.clone())
    }

    /// Also says whether the block is empty.
    fn next_block(&mut self, marked_bytes: usize) -> Option<(Block, bool)> {
        const TOLERATED_WASTE_BYTES: usize = 20 << 20;
        let is_wasteful = self.is_empty.len() * BLOCK_BYTES
            > marked_bytes + marked_bytes / 4 + TOLERATED_WASTE_BYTES;
        let is_full = self.is_empty.len() == self.bytes / BLOCK_BYTES;
        self.first_empty = self.find_empty(self.first_empty, 1);
        let must_grow = self.first_empty == self.is_empty.len();
        self.min_gap_bytes =
            if self.sparse.is_empty() { MIN_CROWDED_GAP_BYTES } else { MIN_SPARSE_GAP_BYTES };
        match self
            .sparse
            .pop()
            .or_else(|| self.crowded.pop_if(|_| must_grow && (is_wasteful || is_full)))
        {
            Some(block) => {
                self.used.push(block);
                Some((block, false))
            }
            None => Some((self.take(self.first_empty, 1)?, true)),
        }
    }

    /// Room for one object that is not small.
    pub fn large_object(&mut self, bytes: usize) -> Option<Range<usize>> {
        if bytes > self.overflow.len() {
            // Several blocks at once, so that the end of one is not left unused.
            const MIN_BLOCKS: usize = 4;
            let count = bytes.div_ceil(BLOCK_BYTES).max(if bytes > BLOCK_BYTES / 8 {
                MIN_BLOCKS
            } else {
                1
            });
            let cursor = if count == 1 { self.first_empty } else { self.first_for_large };
            let first = self.find_empty(cursor, count);
            // A search for a huge object must not hide smaller gaps from later ones.
            if count == MIN_BLOCKS {
                self.first_for_large = first;
            }
            self.take(first, count)?;
            self.overflow = self.addresses(first * BLOCK_WORDS..(first + count) * BLOCK_WORDS);
        }
        self.overflow.start += bytes;
        Some(self.overflow.start - bytes..self.overflow.start)
    }

    /// The first of so many empty blocks in a row. All those never used are empty.
    fn find_empty(&self, mut first: Block, count: usize) -> Block {
        loop {
            first += self.is_empty[first..]
                .iter()
                .position(|&it| it)
                .unwrap_or(self.is_empty.len() - first);
            match self.is_empty[first..].iter().take(count).position(|&it| !it) {
                Some(length) => first += length,
                None => return first,
            }
        }
    }

    fn take(&mut self, first: Block, count: usize) -> Option<Block> {
        let end = Some(first + count).filter(|&end| end <= self.bytes / BLOCK_BYTES)?;
        self.pages.prepare(&self.memory, self.base + first * BLOCK_BYTES);
        self.is_empty.resize(self.is_empty.len().max(end), true);
        self.is_empty[first..end].fill(false);
        self.used.extend(first..end);
        Some(first)
    }

    fn addresses(&self, words: Range<usize>) -> Range<usize> {
        self.base + words.start * WORD_BYTES..self.base + words.end * WORD_BYTES
    }

    /// The marks of all the blocks that have been used.
    pub fn used_marks(&self) -> &[u64] {
        self.marks.part(0..self.is_empty.len() * BLOCK_WORDS)
    }

    /// Makes every object young again, for a major collection.
    pub fn clear_marks(&mut self) {
        self.marks.clear_below(self.is_empty.len() * BLOCK_WORDS);
        self.used = (0..self.is_empty.len()).filter(|&block| !self.is_empty[block]).collect();
        self.sparse.clear();
        self.crowded.clear();
    }

    /// After marking, sorts the blocks that may have changed by how much room they have.
    pub fn reclaim(&mut self) {
        const SPANS: usize = BLOCK_BYTES / SPAN_BYTES;
        while let Some(block) = self.used.pop() {
            let marks = self.marks.part(block * BLOCK_WORDS..(block + 1) * BLOCK_WORDS);
            let free_bytes = || {
                marks.iter().flat_map(|word| word.to_ne_bytes()).filter(|&byte| byte == 0).count()
            };
            match marks.iter().filter(|&&word| word == 0).count() {
                SPANS => self.is_empty[block] = true,
                free if free >= SPANS * 7 / 8 => self.sparse.push(block),
                _ if free_bytes() >= size_of_val(marks) / 4 => self.crowded.push(block),
                _ => {}
            }
        }
        (self.first_empty, self.first_for_large, self.unsearched, self.overflow) =
            Default::default();
    }

    /// The free words of the blocks allocated from, as far as allocation has got in them.
    pub fn freed_runs(&self) -> impl Iterator<Item = Range<usize>> {
        self.used.iter().flat_map(move |&block| {
            let whole = (block + 1) * BLOCK_WORDS;
            let end = if self.unsearched.end == whole && self.used.len() == 1 {
                self.unsearched.start
            } else {
                whole
            };
            let first = self.marks.next_gap(block * BLOCK_WORDS..end);
            std::iter::successors(first, move |gap| self.marks.next_gap(gap.end..end))
                .map(|gap| self.addresses(gap))
        })
    }

    /// Returns empty blocks to the system if the heap holds far more than it will soon need.
    pub fn shrink(&mut self, needed_bytes: usize) {
        const ALWAYS_KEPT_BYTES: usize = 64 << 20;
        let kept = (2 * needed_bytes).max(ALWAYS_KEPT_BYTES) / BLOCK_BYTES;
        if self.is_empty.len() <= 2 * kept {
            return;
        }
        let mut start = kept;
        for run in self.is_empty[kept..].chunk_by(|left, right| left == right) {
            if run[0] {
                self.memory.release(
                    self.addresses(start * BLOCK_WORDS..(start + run.len()) * BLOCK_WORDS),
                );
            }
            start += run.len();
        }
        self.peak_blocks = self.peak_blocks.max(self.is_empty.len());
        self.is_empty.truncate(
            self.is_empty.iter().rposition(|&it| !it).map_or(0, |last| last + 1).max(kept),
        );
    }
}
