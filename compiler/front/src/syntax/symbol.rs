//! Names. No table owns them, so those that `eval` brings in go when they are no longer used.

use std::any::Any;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use brolga_tree::Name;
use rustc_hash::FxBuildHasher;

#[derive(Clone)]
pub struct SyntaxSymbol(Rc<Spelling>);

struct Spelling {
    text: Name,
    hash: u64,
    uninterned: Option<Uninterned>,
}

/// What sets a symbol made by `gensym` apart from all others of its spelling.
pub struct Uninterned {
    pub serial: u64,
    /// The running program's own symbol, unless that program has ended.
    pub object: Option<Rc<dyn Any>>,
}

impl SyntaxSymbol {
    pub fn new(text: &str) -> SyntaxSymbol {
        let hash = FxBuildHasher.hash_one(text);
        SyntaxSymbol(Rc::new(Spelling { text: text.into(), hash, uninterned: None }))
    }

    pub fn uninterned(text: &str, identity: Uninterned) -> SyntaxSymbol {
        let hash = FxBuildHasher.hash_one(identity.serial);
        SyntaxSymbol(Rc::new(Spelling { text: text.into(), hash, uninterned: Some(identity) }))
    }

    pub fn text(&self) -> &Name {
        &self.0.text
    }

    pub fn as_str(&self) -> &str {
        &self.0.text
    }

    pub fn identity(&self) -> Option<&Uninterned> {
        self.0.uninterned.as_ref()
    }

    /// A spelling that can stand for this symbol where all symbols are interned.
    pub fn unique_text(&self) -> Name {
        match self.identity() {
            Some(identity) => format!("{self}~{}", identity.serial).into(),
            None => self.text().clone(),
        }
    }

    fn serial(&self) -> Option<u64> {
        self.identity().map(|identity| identity.serial)
    }
}

impl PartialEq for SyntaxSymbol {
    fn eq(&self, other: &SyntaxSymbol) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash
                && self.serial() == other.serial()
                && self.text() == other.text())
    }
}

impl Eq for SyntaxSymbol {}

impl Hash for SyntaxSymbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Display for SyntaxSymbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
