//! The symbol table. A symbol is an index into it, and lasts as long as the program.

use rustc_hash::FxHashMap;

use crate::value::Symbol;

#[derive(Default)]
pub struct Symbols {
    names: Vec<&'static str>,
    by_name: FxHashMap<&'static str, Symbol>,
}

impl Symbols {
    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(&symbol) = self.by_name.get(name) {
            return symbol;
        }
        let symbol = Symbol::from_index(self.names.len());
        let name: &'static str = String::from(name).leak();
        self.names.push(name);
        self.by_name.insert(name, symbol);
        symbol
    }

    pub fn name(&self, symbol: Symbol) -> &'static str {
        self.names[symbol.index()]
    }
}
