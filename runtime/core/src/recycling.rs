//! The C library's allocator, with lists of freed blocks in front of it.
//!
//! A collection gives back the small blocks of ports in thousands, as a pass of the compiler does
//! those of its tables, which overflows the C library's own short lists.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;

/// The C library aligns every block to this, and the sizes here are multiples of it.
const GRAIN_BYTES: usize = 16;
const SIZES: usize = 32;
/// How much may wait in the lists before freed blocks go back to the C library.
const MOST_KEPT_BYTES: usize = 4 << 20;

struct Lists {
    /// By size. A block that waits starts with the address of the next.
    heads: [Cell<*mut u8>; SIZES],
    kept_bytes: Cell<usize>,
}

thread_local! {
    static LISTS: Lists =
        const { Lists { heads: [const { Cell::new(null_mut()) }; _], kept_bytes: Cell::new(0) } };
}

/// The list that serves a layout, and the layout of that list's blocks.
#[inline]
fn list_for(layout: Layout) -> Option<(usize, Layout)> {
    let index = layout.size().wrapping_sub(1) / GRAIN_BYTES;
    if index >= SIZES || layout.align() > GRAIN_BYTES {
        return None;
    }
    Some((index, Layout::from_size_align((index + 1) * GRAIN_BYTES, GRAIN_BYTES).ok()?))
}

pub struct Recycling;

// SAFETY: every block comes from the system's allocator, with the layout that `list_for` gives if
// it gives any, and is in a list only while nothing else holds it.
unsafe impl GlobalAlloc for Recycling {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some((index, rounded)) = list_for(layout) else {
            // SAFETY: the caller's promise is the same.
            return unsafe { System.alloc(layout) };
        };
        LISTS.with(|lists| {
            let block = lists.heads[index].get();
            if block.is_null() {
                // SAFETY: the size is not zero.
                return unsafe { System.alloc(rounded) };
            }
            // SAFETY: a block in a list starts with its link.
            lists.heads[index].set(unsafe { block.cast::<*mut u8>().read() });
            lists.kept_bytes.set(lists.kept_bytes.get() - rounded.size());
            block
        })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise is the same.
        unsafe { System.alloc_zeroed(list_for(layout).map_or(layout, |(_, rounded)| rounded)) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the caller vouches for the block and the size, and the copy fits both blocks.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(bytes, layout.align());
            if list_for(layout).is_none() && list_for(wanted).is_none() {
                return System.realloc(block, layout, bytes);
            }
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(bytes));
                self.dealloc(block, layout);
            }
            moved
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let Some((index, rounded)) = list_for(layout) else {
            // SAFETY: the caller's promise is the same.
            return unsafe { System.dealloc(block, layout) };
        };
        LISTS.with(|lists| {
            if lists.kept_bytes.get() >= MOST_KEPT_BYTES {
                // SAFETY: the block was made with this layout.
                return unsafe { System.dealloc(block, rounded) };
            }
            // SAFETY: the block is free, and has room for a link.
            unsafe { block.cast::<*mut u8>().write(lists.heads[index].replace(block)) };
            lists.kept_bytes.set(lists.kept_bytes.get() + rounded.size());
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_bytes_as_it_grows_and_is_used_again_once_free() {
        let layout = |bytes| Layout::from_size_align(bytes, 1).unwrap();
        // SAFETY: each access is within the size that the block has at the time.
        unsafe {
            let first = Recycling.alloc(layout(1));
            let mut block = first;
            for size in 1..2000 {
                block.add(size - 1).write(size as u8);
                block = Recycling.realloc(block, layout(size), size + 1);
            }
            assert!((1..2000).all(|size| block.add(size - 1).read() == size as u8));
            Recycling.dealloc(block, layout(2000));

            let small = Recycling.alloc(layout(20));
            Recycling.dealloc(small, layout(20));
            assert_eq!(Recycling.alloc(layout(32)), small);
        }
    }
}
