//! The form in which a worker sends a value.
//!
//! ```text
//! number of words in the entries | entries ... | the value | slots ...
//! ```
//!
//! There is an [`MessageEntry`] for each object, and for each symbol or record type that the worker
//! made. It says enough to allocate the thing, and mentions only earlier entries. The slots of all
//! the new objects follow in the same order. So cycles and sharing need no care, and nothing
//! recurses.
//!
//! A value is written as a *reference*: the number of its entry, tagged like a pointer, or else its
//! own word, which means the same in both processes.

use brolga_abi::Word;
use brolga_abi::word::{POINTER_BIT, TAG_BITS};

/// The first word of an entry. The comments list what follows it.
#[derive(Clone, Copy)]
pub enum MessageEntry {
    /// An object from before the fork: its word.
    Shared,
    Pair,
    WeakPair,
    Ephemeron,
    /// A reference to its type.
    Record,
    /// Any other object, as the collector sees it: its tag, the number of its slots, the number of
    /// words before those, and these words. Both processes have the same code at the same
    /// addresses, so this serves for a procedure too.
    Other,
    /// Each kind of symbol: the length of its name, and the name, padded to whole words.
    LastingSymbol,
    Symbol,
    UninternedSymbol,
    /// The length of its definition, a reference to its parent, and references for the definition.
    RecordType,
}

impl MessageEntry {
    pub fn of(word: u64) -> MessageEntry {
        const ALL: &[MessageEntry] = &[
            MessageEntry::Shared,
            MessageEntry::Pair,
            MessageEntry::WeakPair,
            MessageEntry::Ephemeron,
            MessageEntry::Record,
            MessageEntry::Other,
            MessageEntry::LastingSymbol,
            MessageEntry::Symbol,
            MessageEntry::UninternedSymbol,
            MessageEntry::RecordType,
        ];
        ALL[word as usize]
    }

    /// Whether the message has slots for it.
    pub fn is_copied_object(self) -> bool {
        matches!(
            self,
            MessageEntry::Pair
                | MessageEntry::WeakPair
                | MessageEntry::Ephemeron
                | MessageEntry::Record
                | MessageEntry::Other
        )
    }
}

pub fn reference_to_entry(number: usize) -> u64 {
    (number as u64) << TAG_BITS | POINTER_BIT
}

pub fn entry_referred_to(reference: u64) -> Option<usize> {
    Word(reference).is_pointer().then_some((reference >> TAG_BITS) as usize)
}
