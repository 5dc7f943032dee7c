//! The slots outside the young generation that may point into it.
//!
//! Generated code logs every slot that it stores a pointer in, which takes no look-up. The log is
//! filtered here, in one tight loop, when it is full.

use std::cell::Cell;
use std::ops::Range;

use brolga_abi::Word;
use rustc_hash::FxHashSet;

use super::bitmap::Bitmap;
use super::space::Space;
use crate::Value;

/// Short enough that the slots are still in the cache when it is filtered.
const LOG_LENGTH: usize = 512;

type SlotAddress = *const Cell<Value>;

pub struct Remembered {
    log: Box<[*mut Word; LOG_LENGTH]>,
    old_slots: Vec<SlotAddress>,
    /// Which slots are listed, so that none is listed twice.
    is_listed: Bitmap,
    /// Slots of literals. Those are never traced, so these stay roots for good.
    static_slots: FxHashSet<SlotAddress>,
}

impl Remembered {
    pub fn new(space: &Space) -> Remembered {
        let log = Box::new([std::ptr::null_mut(); LOG_LENGTH]);
        Remembered {
            log,
            old_slots: Vec::new(),
            is_listed: Bitmap::new(space.bytes),
            static_slots: FxHashSet::default(),
        }
    }

    pub fn empty_log(&mut self) -> Range<*mut *mut Word> {
        self.log.as_mut_ptr_range()
    }

    /// Filters the log up to `end`, and gives its start.
    ///
    /// # Safety
    ///
    /// `end` must lie in the log, and each entry before it must be a slot of an object.
    pub unsafe fn drain(&mut self, space: &Space, end: *mut *mut Word) -> *mut *mut Word {
        let start = self.empty_log().start;
        let mut entry = start;
        while entry < end {
            // SAFETY: the caller vouches for the entry.
            let slot = unsafe { &*entry.read().cast::<Cell<Value>>() };
            // A program that keeps storing in a few slots finds most of them listed.
            let address = slot.as_ptr() as usize;
            let is_listed = |word| self.is_listed.get(word);
            if !space.is_young(address) && !space.word_at(address).is_some_and(is_listed) {
                self.note(space, slot);
            }
            entry = entry.wrapping_add(1);
        }
        start
    }

    /// The slot must not be young.
    #[inline]
    pub fn note(&mut self, space: &Space, slot: &Cell<Value>) {
        let (word, target) = (space.word_at(slot.as_ptr() as usize), slot.get().word());
        match word {
            Some(word)
                if target.is_pointer()
                    && space.is_young(target.0 as usize)
                    && self.is_listed.insert(word) =>
            {
                self.old_slots.push(slot)
            }
            None if target.is_pointer() => _ = self.static_slots.insert(slot),
            _ => {}
        }
    }

    pub fn old_slots(&self) -> impl Iterator<Item = *mut Word> {
        self.old_slots.iter().map(|slot| slot.cast_mut().cast())
    }

    /// What the listed slots of old objects hold.
    pub fn old_targets(&self) -> impl Iterator<Item = Value> {
        // SAFETY: an old object lasts until a major collection, which clears the list.
        self.old_slots.iter().map(|&slot| unsafe { (*slot).get() })
    }

    pub fn static_targets(&self) -> impl Iterator<Item = Value> {
        // SAFETY: literals last as long as the program.
        self.static_slots.iter().map(|&slot| unsafe { (*slot).get() })
    }

    /// Once nothing is young, nothing needs remembering.
    pub fn clear(&mut self, space: &Space) {
        self.old_slots
            .drain(..)
            .filter_map(|slot| space.word_at(slot as usize))
            .for_each(|word| self.is_listed.remove(word));
    }
}
