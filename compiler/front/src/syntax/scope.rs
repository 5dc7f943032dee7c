//! Scopes. They are shared values, so a syntax object can keep one for as long as it lives.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::binding::{Binding, EnvironmentId, Serial};
use super::symbol::SyntaxSymbol;

/// What a binding form binds. Two identifiers are `bound-identifier=?` if they have one key.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key {
    pub name: SyntaxSymbol,
    /// Stands for the uses of macros that introduced the identifier. Zero if there were none.
    pub marks: Serial,
}

impl Key {
    pub fn plain(name: SyntaxSymbol) -> Key {
        Key { name, marks: Serial::default() }
    }

    pub fn is_plain(&self) -> bool {
        self.marks == Serial::default()
    }
}

/// A top level, and the local bindings around some place in it.
#[derive(Clone)]
pub struct Scope {
    pub top: EnvironmentId,
    pub innermost: Option<Rc<Rib>>,
}

/// The bindings that one form makes. That of a body grows as its definitions are found.
pub struct Rib {
    pub outer: Option<Rc<Rib>>,
    /// How many ribs lie outside it.
    pub depth: usize,
    pub serial: Serial,
    pub kind: RibKind,
    pub bindings: RefCell<FxHashMap<Key, Binding>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RibKind {
    Ordinary,
    /// That of a `let-syntax` whose definitions belong to the scope around it.
    Splicing,
}

impl Scope {
    pub fn top(top: EnvironmentId) -> Scope {
        Scope { top, innermost: None }
    }

    pub fn with_rib(&self, serial: Serial, kind: RibKind) -> Scope {
        let outer = self.innermost.clone();
        let depth = outer.as_ref().map_or(0, |rib| rib.depth + 1);
        let rib = Rib { outer, depth, serial, kind, bindings: RefCell::default() };
        Scope { top: self.top, innermost: Some(Rc::new(rib)) }
    }

    pub fn ribs(&self) -> impl Iterator<Item = &Rc<Rib>> {
        std::iter::successors(self.innermost.as_ref(), |rib| rib.outer.as_ref())
    }

    /// The rib that a definition here goes into. `None` is the top level.
    pub fn rib_for_definitions(&self) -> Option<&Rc<Rib>> {
        self.ribs().find(|rib| rib.kind == RibKind::Ordinary)
    }

    pub(super) fn identity(&self) -> (EnvironmentId, Serial) {
        (self.top, self.innermost.as_ref().map_or(Serial::default(), |rib| rib.serial))
    }
}

impl PartialEq for Scope {
    fn eq(&self, other: &Scope) -> bool {
        self.identity() == other.identity()
    }
}
