//! Identifiers, and what they are bound to.
//!
//! Hygiene is by renaming (Clinger and Rees, *Macros That Work*). Each use of a macro replaces the
//! identifiers of its template with fresh aliases. A binding of an alias captures only that alias,
//! and an alias that nothing binds means what the original meant where the macro was defined.
//!
//! Expansion is depth first, so the local scopes that are open form one stack. Each identifier
//! keeps its own bindings in them, which makes a look-up independent of how deep the nesting is.

use brolga_abi::Primitive;
use brolga_source::Span;
use brolga_tree::{GlobalId, LocalId, Name};
use rustc_hash::FxHashMap;

use crate::macros::MacroId;
use crate::special::Special;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Identifier(u32);

/// A top level: that of a program, of a library, or one made for `eval`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EnvironmentId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Local(LocalId),
    Global(GlobalId),
    Primitive(Primitive),
    Special(Special),
    Macro(MacroId),
}

impl Binding {
    pub fn is_syntax(self) -> bool {
        matches!(self, Binding::Special(_) | Binding::Macro(_))
    }
}

/// A top level, with so many of the open local scopes.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub top: EnvironmentId,
    depth: usize,
}

/// Counts top-level definitions, so that a form can see the macros of its own time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(u32);

#[derive(Clone, Debug)]
pub struct TopBinding {
    pub binding: Binding,
    pub is_imported: bool,
    /// What this replaced, each with the moment until which it held. Only syntax needs a history.
    earlier: Vec<(Moment, Binding)>,
}

/// What a look-up found.
#[derive(Clone, Copy)]
pub struct Resolved {
    pub binding: Option<Binding>,
    pub is_imported: bool,
    /// Where the look-up ended.
    pub identifier: Identifier,
    pub top: EnvironmentId,
}

pub struct Suspended(Vec<Vec<Identifier>>);

struct Entry {
    name: Name,
    alias: Option<Alias>,
    /// Innermost last, each with its depth.
    locals: Vec<(usize, Binding)>,
}

struct Alias {
    original: Identifier,
    defined_at: Place,
    in_template: Span,
}

pub struct Scopes {
    entries: Vec<Entry>,
    symbols: FxHashMap<Name, Identifier>,
    tops: Vec<FxHashMap<Identifier, TopBinding>>,
    /// The identifiers that each open scope binds.
    open: Vec<Vec<Identifier>>,
    pub top: EnvironmentId,
    /// The moment of the form being expanded.
    pub now: Moment,
    latest: Moment,
}

impl Scopes {
    /// The first top level, which is for the built-in names.
    pub const BUILT_IN: EnvironmentId = EnvironmentId(0);

    pub fn new() -> Scopes {
        let (entries, symbols, open, now, latest) = Default::default();
        Scopes {
            entries,
            symbols,
            tops: vec![FxHashMap::default()],
            open,
            top: Scopes::BUILT_IN,
            now,
            latest,
        }
    }

    pub fn intern(&mut self, name: &str) -> Identifier {
        if let Some(&identifier) = self.symbols.get(name) {
            return identifier;
        }
        let identifier = self.add(name.into(), None);
        self.symbols.insert(self.name(identifier).clone(), identifier);
        identifier
    }

    pub fn alias(
        &mut self,
        original: Identifier,
        defined_at: Place,
        in_template: Span,
    ) -> Identifier {
        self.add(self.name(original).clone(), Some(Alias { original, defined_at, in_template }))
    }

    /// An identifier that no program can write. Unless something binds it, it is the built-in name.
    pub fn fresh(&mut self, name: &str) -> Identifier {
        let original = self.intern(name);
        self.alias(original, Place { top: Scopes::BUILT_IN, depth: 0 }, Span::NONE)
    }

    fn add(&mut self, name: Name, alias: Option<Alias>) -> Identifier {
        self.entries.push(Entry { name, alias, locals: Vec::new() });
        Identifier(self.entries.len() as u32 - 1)
    }

    fn entry(&self, identifier: Identifier) -> &Entry {
        &self.entries[identifier.0 as usize]
    }

    pub fn name(&self, identifier: Identifier) -> &Name {
        &self.entry(identifier).name
    }

    /// The plain symbol of the same name.
    pub fn symbol(&self, identifier: Identifier) -> Identifier {
        self.symbols[self.name(identifier)]
    }

    /// Where a macro's template has this identifier, if a macro introduced it.
    pub fn span_in_template(&self, identifier: Identifier) -> Option<Span> {
        Some(self.entry(identifier).alias.as_ref()?.in_template)
    }

    pub fn place(&self) -> Place {
        Place { top: self.top, depth: self.open.len() }
    }

    pub fn resolve(&self, identifier: Identifier) -> Resolved {
        self.resolve_at(identifier, self.place())
    }

    pub fn resolve_at(&self, mut identifier: Identifier, mut place: Place) -> Resolved {
        loop {
            let Entry { alias, locals, .. } = self.entry(identifier);
            let found = |binding, is_imported| Resolved {
                binding,
                is_imported,
                identifier,
                top: place.top,
            };
            if let Some(&(_, binding)) = locals.iter().rfind(|(depth, _)| *depth <= place.depth) {
                return found(Some(binding), false);
            }
            if let Some(top) = self.top_binding(place.top, identifier) {
                let then = top
                    .earlier
                    .iter()
                    .find(|(until, _)| self.now < *until && place.top == self.top);
                return found(
                    Some(then.map_or(top.binding, |(_, binding)| *binding)),
                    top.is_imported,
                );
            }
            let Some(alias) = alias else { return found(None, false) };
            (identifier, place) = (alias.original, alias.defined_at);
        }
    }

    /// Whether two identifiers have the same binding, or have none and the same name.
    pub fn mean_the_same(&self, here: Identifier, other: Identifier, other_place: Place) -> bool {
        let binding = self.resolve(here).binding;
        binding == self.resolve_at(other, other_place).binding
            && (binding.is_some() || self.name(here) == self.name(other))
    }

    pub fn open_scope(&mut self) {
        self.open.push(Vec::new());
    }

    pub fn close_scope(&mut self) {
        for identifier in self.open.pop().expect("a scope is open") {
            self.entries[identifier.0 as usize].locals.pop();
        }
    }

    /// Hides the open scopes until they are given to [`Scopes::resume`].
    pub fn suspend(&mut self) -> Suspended {
        Suspended(std::mem::take(&mut self.open))
    }

    pub fn resume(&mut self, Suspended(open): Suspended) {
        self.open = open;
    }

    /// Binds in the innermost scope.
    pub fn bind(&mut self, identifier: Identifier, binding: Binding) {
        self.entries[identifier.0 as usize].locals.push((self.open.len(), binding));
        self.open.last_mut().expect("a scope is open").push(identifier);
    }

    pub fn bound_in_innermost(&self, identifier: Identifier) -> Option<Binding> {
        self.entry(identifier)
            .locals
            .last()
            .filter(|(depth, _)| *depth == self.open.len())
            .map(|(_, it)| *it)
    }

    pub fn new_top(&mut self) -> EnvironmentId {
        self.tops.push(FxHashMap::default());
        EnvironmentId(self.tops.len() as u32 - 1)
    }

    pub fn top_binding(&self, top: EnvironmentId, identifier: Identifier) -> Option<&TopBinding> {
        self.tops[top.0 as usize].get(&identifier)
    }

    pub fn top_bindings(&self, top: EnvironmentId) -> impl Iterator<Item = (Identifier, Binding)> {
        self.tops[top.0 as usize].iter().map(|(identifier, it)| (*identifier, it.binding))
    }

    pub fn bind_top(
        &mut self,
        top: EnvironmentId,
        identifier: Identifier,
        binding: Binding,
        is_imported: bool,
    ) {
        self.latest.0 += 1;
        let entry = self.tops[top.0 as usize].entry(identifier).or_insert(TopBinding {
            binding,
            is_imported,
            earlier: Vec::new(),
        });
        if entry.binding != binding && (entry.binding.is_syntax() || binding.is_syntax()) {
            entry.earlier.push((self.latest, entry.binding));
        }
        (entry.binding, entry.is_imported) = (binding, is_imported);
    }

    /// Makes every definition so far visible, and gives that moment.
    pub fn catch_up(&mut self) -> Moment {
        self.now = self.latest;
        self.now
    }

    /// The names that a program could write here.
    pub fn visible_names(&self, top: EnvironmentId) -> impl Iterator<Item = &str> {
        let all =
            self.open.iter().flatten().copied().chain(self.top_bindings(top).map(|(it, _)| it));
        all.map(|it| self.entry(it)).filter(|entry| entry.alias.is_none()).map(|entry| &*entry.name)
    }
}
