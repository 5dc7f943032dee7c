//! The two forms of a symbol. [`crate::symbols`] says which names get which.

use brolga_abi::layout::{Header, Kind, WORD_BYTES};
use brolga_abi::word::Immediate;
use brolga_abi::{Tag, Word};

use super::{Value, view};
use crate::Runtime;

/// One that was made at run time is an object: like any other, it and its name last only until a
/// collection that does not reach it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Symbol(Value);

view!(
    Symbol,
    |value| (value.0.payload(Immediate::Symbol).is_some() || value.has_kind(Kind::Symbol))
        .then_some(Symbol(value)),
    |this| this.0
);

/// Where a symbol's name is.
pub(crate) enum SymbolPlace {
    /// At this index of the symbol table.
    Table(usize),
    Object(&'static str),
}

/// What hash functions use in place of a symbol's address, which would change from run to run, and
/// when a name is interned again after its symbol has died. The low bit marks an uninterned symbol.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct SymbolHash(pub u64);

impl SymbolHash {
    pub fn interned(hash_of_name: u64) -> SymbolHash {
        SymbolHash(hash_of_name << 1)
    }

    pub fn uninterned(serial: u64) -> SymbolHash {
        SymbolHash(serial << 1 | 1)
    }

    /// `None` unless the value is a symbol that is an object.
    #[inline]
    pub fn of(value: Value) -> Option<SymbolHash> {
        // SAFETY: an object of this kind starts with a head.
        value
            .has_kind(Kind::Symbol)
            .then(|| unsafe { (*value.address().cast::<SymbolHead>()).hash })
    }
}

/// What comes before the name.
#[repr(C)]
struct SymbolHead {
    header: Header,
    hash: SymbolHash,
}

impl Symbol {
    pub(crate) fn from_index(index: usize) -> Symbol {
        Symbol(Value(Word::immediate(Immediate::Symbol, index as u64)))
    }

    #[inline(always)]
    pub(crate) fn place(self) -> SymbolPlace {
        if let Some(index) = self.0.0.payload(Immediate::Symbol) {
            return SymbolPlace::Table(index as usize);
        }
        let head = self.0.address().cast::<SymbolHead>();
        // SAFETY: any other symbol is an object that `symbol_object` wrote, and never changes.
        SymbolPlace::Object(unsafe {
            let length = (*head).header.length() - size_of::<SymbolHash>();
            std::str::from_utf8_unchecked(std::slice::from_raw_parts(head.add(1).cast(), length))
        })
    }

    /// Whether its name does not lead to it.
    pub fn is_uninterned(self) -> bool {
        SymbolHash::of(self.0).is_some_and(|hash| hash.0 & 1 == 1)
    }
}

impl Runtime {
    pub(crate) fn symbol_object(&mut self, name: &str, hash: SymbolHash) -> Symbol {
        let length = size_of::<SymbolHash>() + name.len();
        let start = self.allocate(1 + length.div_ceil(WORD_BYTES)).as_ptr();
        let head = start.cast::<SymbolHead>();
        // SAFETY: the writes initialise the head and the name in the words just allocated.
        Symbol(unsafe {
            head.write(SymbolHead { header: Header::new(Kind::Symbol, length), hash });
            head.add(1).cast::<u8>().copy_from_nonoverlapping(name.as_ptr(), name.len());
            Value::at(start, Tag::Object)
        })
    }
}
