//! The symbol table. A symbol is an index into it, and lasts as long as the program.
//!
//! An executable's own symbols come first and are read where they lie. They are hashed only when
//! the program first turns text into a symbol, which many programs never do.

use brolga_abi::program::Run;
use rustc_hash::FxHashMap;

use crate::Runtime;
use crate::value::Symbol;

/// What a symbol costs beside its text: the allocator's header and a share of both tables.
const OVERHEAD_BYTES: usize = 128;

#[derive(Default)]
pub struct Symbols {
    static_names: &'static [Run],
    static_text: &'static str,
    added_names: Vec<&'static str>,
    by_name: FxHashMap<&'static str, Symbol>,
    bytes: usize,
}

impl Symbols {
    /// Starts from an executable's symbols, whose names are distinct runs of `text`.
    pub fn with_static(names: &'static [Run], text: &'static str) -> Symbols {
        Symbols { static_names: names, static_text: text, ..Symbols::default() }
    }

    #[inline]
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.by_name.get(name).copied().unwrap_or_else(|| self.add(name))
    }

    #[inline(never)]
    fn add(&mut self, name: &str) -> Symbol {
        if self.by_name.len() < self.static_names.len() {
            let symbols = (0..self.static_names.len()).map(Symbol::from_index);
            self.by_name = symbols.map(|symbol| (self.name(symbol), symbol)).collect();
            return self.intern(name);
        }
        let symbol = Symbol::from_index(self.by_name.len());
        let name: &'static str = String::from(name).leak();
        self.added_names.push(name);
        self.by_name.insert(name, symbol);
        self.bytes += name.len() + OVERHEAD_BYTES;
        symbol
    }

    #[inline]
    pub fn name(&self, symbol: Symbol) -> &'static str {
        match self.static_names.get(symbol.index()) {
            Some(run) => &self.static_text[run.range()],
            None => self.added_names[symbol.index() - self.static_names.len()],
        }
    }

    /// Quicker than [`Symbols::name`], which checks that the name starts and ends at characters.
    #[inline(always)]
    pub fn name_bytes(&self, symbol: Symbol) -> &'static [u8] {
        match self.static_names.get(symbol.index()) {
            Some(run) => &self.static_text.as_bytes()[run.range()],
            None => self.name(symbol).as_bytes(),
        }
    }

    /// The memory held by symbols made since start-up. It counts against the heap's bound.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Runtime {
    /// Interns a name that the program made. There may be any number, so the heap is told.
    #[inline]
    pub fn intern(&mut self, name: &str) -> Symbol {
        let before = self.symbols.bytes;
        let symbol = self.symbols.intern(name);
        if self.symbols.bytes != before {
            self.note_external(self.symbols.bytes - before);
        }
        symbol
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn static_symbols_keep_their_indices() {
        const NAMES: &[Run] = &[Run { start: 3, length: 3 }, Run { start: 0, length: 3 }];
        let mut symbols = Symbols::with_static(NAMES, "carcdr");
        assert_eq!(symbols.name(Symbol::from_index(0)), "cdr");
        let added = symbols.intern("cons");
        assert_eq!((added.index(), symbols.name(added)), (2, "cons"));
        assert_eq!(symbols.intern("car").index(), 1);
        assert_eq!(symbols.intern("cons"), added);
    }
}
