//! The symbol table.
//!
//! | Made by | Form | Lasts |
//! | --- | --- | --- |
//! | the compiler, or [`Symbols::intern`] | an immediate that indexes the table | for ever |
//! | [`Runtime::intern`] | an object, which the table holds weakly | while it is reachable |
//! | [`Runtime::uninterned_symbol`] | an object outside the table | while it is reachable |
//!
//! A name has one symbol at a time, in the form first asked for, so `eq?` compares words.
//!
//! An executable's own symbols come first and are read where they lie. They are hashed only when
//! the program first turns text into a symbol, which many programs never do.

use std::hash::BuildHasher;

use brolga_abi::program::Run;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::heap::{Client, Generations, Registered, Survivors, Tracer};
use crate::value::{Symbol, SymbolHash, SymbolPlace};
use crate::{Runtime, Value};

/// What a symbol costs in the tables here, with their spare capacity.
const ENTRY_BYTES: usize = 64;

#[derive(Default)]
pub struct Symbols {
    static_names: &'static [Run],
    static_text: &'static str,
    added_names: Vec<&'static str>,
    table: Registered<SymbolTable>,
    /// The heap is told of the table only once it has an object to look after.
    is_registered: bool,
    uninterned_count: u64,
}

#[derive(Default)]
struct SymbolTable {
    /// The name of an object is borrowed from it.
    by_name: FxHashMap<&'static str, Symbol>,
    /// The objects in `by_name`.
    objects: Generations<Symbol>,
    /// Objects that must last for ever, and those of them that no collection has seen yet.
    kept: FxHashSet<Symbol>,
    newly_kept: Vec<Symbol>,
    /// What the immediates made since start-up hold.
    permanent_bytes: usize,
}

impl Symbols {
    /// Starts from an executable's symbols, whose names are distinct runs of `text`.
    pub fn with_static(names: &'static [Run], text: &'static str) -> Symbols {
        Symbols { static_names: names, static_text: text, ..Symbols::default() }
    }

    /// A symbol that lasts for ever, and so needs no root. It may still be an object.
    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(symbol) = self.find(name) {
            self.keep_for_ever(symbol);
            return symbol;
        }
        let symbol = Symbol::from_index(self.immediate_count());
        let name: &'static str = String::from(name).leak();
        self.added_names.push(name);
        let mut table = self.table.borrow_mut();
        table.by_name.insert(name, symbol);
        table.permanent_bytes += name.len() + ENTRY_BYTES;
        symbol
    }

    /// How many symbols are immediates. They are numbered in the order of their making.
    pub(crate) fn immediate_count(&self) -> usize {
        self.static_names.len() + self.added_names.len()
    }

    /// For a symbol that is stored where the collector does not look.
    pub fn keep_for_ever(&mut self, symbol: Symbol) {
        let mut table = self.table.borrow_mut();
        if Value::from(symbol).word().is_pointer() && table.kept.insert(symbol) {
            table.newly_kept.push(symbol);
        }
    }

    #[inline]
    fn find(&self, name: &str) -> Option<Symbol> {
        if self.table.borrow().by_name.is_empty() {
            self.index_static_names();
        }
        self.table.borrow().by_name.get(name).copied()
    }

    #[cold]
    fn index_static_names(&self) {
        let symbols = (0..self.static_names.len()).map(Symbol::from_index);
        self.table.borrow_mut().by_name.extend(symbols.map(|symbol| (self.name(symbol), symbol)));
    }

    /// The name lasts as long as the symbol.
    #[inline]
    pub fn name(&self, symbol: Symbol) -> &'static str {
        match symbol.place() {
            SymbolPlace::Object(name) => name,
            SymbolPlace::Table(index) => match self.static_names.get(index) {
                Some(run) => &self.static_text[run.range()],
                None => self.added_names[index - self.static_names.len()],
            },
        }
    }

    /// Quicker than [`Symbols::name`], which checks that the name starts and ends at characters.
    #[inline(always)]
    pub fn name_bytes(&self, symbol: Symbol) -> &'static [u8] {
        if let SymbolPlace::Table(index) = symbol.place()
            && let Some(run) = self.static_names.get(index)
        {
            return &self.static_text.as_bytes()[run.range()];
        }
        self.name(symbol).as_bytes()
    }
}

impl Runtime {
    /// The symbol with this name. If it is new, it is collected like any other object.
    #[inline]
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.symbols.find(name).unwrap_or_else(|| self.add_symbol(name))
    }

    #[inline(never)]
    fn add_symbol(&mut self, name: &str) -> Symbol {
        self.register_symbols();
        let symbol = self.symbol_object(name, SymbolHash::interned(FxBuildHasher.hash_one(name)));
        self.note_external(ENTRY_BYTES);
        let mut table = self.symbols.table.borrow_mut();
        table.by_name.insert(self.symbols.name(symbol), symbol);
        table.objects.push(symbol);
        symbol
    }

    /// A new symbol that is `eq?` to no other, whatever its name.
    pub fn uninterned_symbol(&mut self, name: &str) -> Symbol {
        self.register_symbols();
        self.symbols.uninterned_count += 1;
        self.symbol_object(name, SymbolHash::uninterned(self.symbols.uninterned_count))
    }

    fn register_symbols(&mut self) {
        if !std::mem::replace(&mut self.symbols.is_registered, true) {
            self.heap.register(&self.symbols.table);
        }
    }
}

impl Client for SymbolTable {
    fn trace(&self, tracer: &mut Tracer) {
        if tracer.wants_all_roots() {
            for &symbol in &self.kept {
                tracer.root(symbol.into());
            }
        } else {
            for &symbol in &self.newly_kept {
                tracer.root(symbol.into());
            }
        }
    }

    fn sweep(&mut self, survivors: Survivors) {
        self.newly_kept.clear();
        self.objects.sweep(
            survivors.is_major(),
            |&symbol| survivors.contains(symbol.into()),
            |symbol| {
                if let SymbolPlace::Object(name) = symbol.place() {
                    self.by_name.remove(name);
                }
            },
        );
        if survivors.is_major() && self.by_name.capacity() > 4 * self.by_name.len() {
            self.by_name.shrink_to(2 * self.by_name.len());
        }
    }

    fn audit(&self, tracer: &mut Tracer) {
        for &symbol in self.objects.all() {
            tracer.root(symbol.into());
            let SymbolPlace::Object(name) = symbol.place() else { continue };
            assert!(
                self.by_name.get(name) == Some(&symbol),
                "heap verification failed: a symbol's name does not lead to it"
            );
        }
    }

    fn external_bytes(&self) -> usize {
        self.permanent_bytes + self.objects.all().len() * ENTRY_BYTES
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
        assert_eq!((added, symbols.name(added)), (Symbol::from_index(2), "cons"));
        assert_eq!(symbols.intern("car"), Symbol::from_index(1));
        assert_eq!(symbols.intern("cons"), added);
    }

    #[test]
    fn only_unreachable_symbols_are_forgotten() {
        let rt = &mut *Runtime::stressed();
        let [rooted, kept, _] = ["rooted", "kept", "lost"].map(|name| rt.intern(name));
        let _root = rt.root(rooted.into());
        assert_eq!(rt.symbols.intern("kept"), kept);
        for _ in 0..2 {
            rt.collect_fully().unwrap();
            let found = ["rooted", "kept", "lost"].map(|name| rt.symbols.find(name));
            assert_eq!(found, [Some(rooted), Some(kept), None]);
        }
    }

    #[test]
    fn an_uninterned_symbol_shares_only_its_name() {
        let rt = &mut *Runtime::new();
        let (uninterned, interned) = (rt.uninterned_symbol("é"), rt.intern("é"));
        assert_ne!(uninterned, interned);
        assert_eq!(rt.symbols.name(uninterned), "é");
        assert!(uninterned.is_uninterned() && !interned.is_uninterned());
    }
}
