//! A top level: what its names mean at each moment, and the rules that it follows.

use std::rc::{Rc, Weak};

use brolga_tree::GlobalId;
use rustc_hash::FxHashMap;

use crate::syntax::binding::{Binding, MacroId, Serial};
use crate::syntax::scope::Key;

/// The independent ways in which top levels differ.
#[derive(Clone, Copy, Debug)]
pub struct TopLevelPolicy {
    /// Whether it is built in. Its definitions are then expanded only if they are reached.
    pub is_standard: bool,
    pub sees_internal_libraries: bool,
    pub unbound: Unbound,
    /// Whether `set!` may turn an imported name into a variable of the top level's own.
    pub adopts_imports: bool,
    /// Whether code sees a later definition of a name that was imported when it was expanded.
    pub binds_late: bool,
    /// Whether each form is expanded before the next is looked at, rather than after all of them.
    pub is_form_by_form: bool,
    /// Whether each form runs before the next is known, as in `eval` and the REPL.
    pub is_interactive: bool,
}

/// What to say of a name that nothing defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unbound {
    Error,
    Warning,
    Nothing,
}

impl TopLevelPolicy {
    /// For the user's libraries, and programs with imports.
    pub const STRICT: TopLevelPolicy = TopLevelPolicy {
        is_standard: false,
        sees_internal_libraries: false,
        unbound: Unbound::Error,
        adopts_imports: false,
        binds_late: false,
        is_form_by_form: false,
        is_interactive: false,
    };
    pub const STANDARD: TopLevelPolicy = TopLevelPolicy {
        is_standard: true,
        sees_internal_libraries: true,
        ..TopLevelPolicy::STRICT
    };
    /// For a file with no import.
    pub const CLASSROOM: TopLevelPolicy = TopLevelPolicy {
        unbound: Unbound::Warning,
        adopts_imports: true,
        binds_late: true,
        is_form_by_form: true,
        ..TopLevelPolicy::STRICT
    };
    /// For the REPL and the interaction environment.
    pub const INTERACTIVE: TopLevelPolicy = TopLevelPolicy {
        unbound: Unbound::Nothing,
        is_interactive: true,
        ..TopLevelPolicy::CLASSROOM
    };
    /// For what `environment` makes.
    pub const EVALUATION: TopLevelPolicy =
        TopLevelPolicy { binds_late: false, ..TopLevelPolicy::INTERACTIVE };
}

/// Counts the changes to a top level's syntax, so that a form can see the macros of its own time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    /// In the text of the program or library.
    pub written: u32,
    /// Since then, within the one form that is being evaluated.
    pub evaluated: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Own,
    Imported,
    /// An extra name of files with no import. They may well use it above their own definition, so
    /// that replaces it from the start.
    Borrowed,
}

#[derive(Clone, Copy, Debug)]
pub struct Meaning {
    pub binding: Binding,
    pub source: Source,
    pub since: Moment,
}

/// A name's first meaning, and those that replaced it, in order.
#[derive(Clone, Debug)]
pub struct History {
    pub first: Meaning,
    pub later: Vec<Meaning>,
}

pub type NameTable = FxHashMap<Key, History>;

pub struct TopLevel {
    pub policy: TopLevelPolicy,
    pub table: NameTable,
    /// Imports that many environments share. The table comes before them.
    pub shared: Option<Rc<NameTable>>,
    pub now: Moment,
    /// The names whose meanings the form being evaluated has changed.
    superseded: Vec<Key>,
    /// Whether a form sees a macro that is first defined after it. Evaluated code does not.
    pub sees_ahead: bool,
    /// Its own variable for each name that has needed one, whether or not that is defined yet.
    pub variables: FxHashMap<Key, GlobalId>,
    /// The definitions that macros introduced, each with the marks that it takes to name them.
    pub hidden: Vec<(Key, Weak<Serial>)>,
    /// Its variables that are bound in ribs, such as those of modules.
    pub other_variables: Vec<GlobalId>,
    /// The macros to free with it. Some may have gone already.
    pub macros: Vec<MacroId>,
}

impl TopLevel {
    pub fn new(policy: TopLevelPolicy) -> TopLevel {
        TopLevel {
            policy,
            table: NameTable::default(),
            shared: None,
            now: Moment::default(),
            superseded: Vec::new(),
            sees_ahead: !policy.is_interactive,
            variables: FxHashMap::default(),
            hidden: Vec::new(),
            other_variables: Vec::new(),
            macros: Vec::new(),
        }
    }

    pub fn meaning(&self, key: &Key) -> Option<Meaning> {
        let history = self.table.get(key).or_else(|| self.shared.as_ref()?.get(key))?;
        if let Some(meaning) = history.later.iter().rfind(|it| it.since <= self.now) {
            return Some(*meaning);
        }
        let is_in_sight = history.first.since.written <= self.now.written || self.sees_ahead;
        if is_in_sight { Some(history.first) } else { None }
    }

    /// Changes what a name means, at all times since it last changed.
    pub fn replace(&mut self, key: Key, binding: Binding, source: Source) {
        let since = self.meaning(&key).map_or(Moment::default(), |it| it.since);
        self.record(key, Meaning { binding, source, since });
    }

    /// Changes what a name means from now on.
    pub fn supersede(&mut self, key: Key, binding: Binding, source: Source) {
        if self.policy.is_interactive {
            self.now.evaluated += 1;
            self.superseded.push(key.clone());
        } else {
            self.now.written += 1;
        }
        self.record(key, Meaning { binding, source, since: self.now });
    }

    /// Forgets the moments within an evaluated form, and gives the meanings that go with them.
    pub fn forget_evaluated_moments(&mut self) -> Vec<Meaning> {
        self.now.evaluated = 0;
        let mut forgotten = Vec::new();
        for key in std::mem::take(&mut self.superseded) {
            let Some(History { first, later }) = self.table.remove(&key) else { continue };
            let mut kept: Vec<Meaning> = Vec::new();
            for mut meaning in [first].into_iter().chain(later) {
                meaning.since.evaluated = 0;
                forgotten.extend(kept.pop_if(|earlier| earlier.since == meaning.since));
                kept.push(meaning);
            }
            self.table.insert(key, History { first: kept.remove(0), later: kept });
        }
        forgotten
    }

    fn record(&mut self, key: Key, meaning: Meaning) {
        let history =
            self.table.entry(key).or_insert(History { first: meaning, later: Vec::new() });
        if meaning.since <= history.first.since {
            let old = std::mem::replace(&mut history.first, meaning);
            if old.since > meaning.since {
                history.later.insert(0, old);
            }
            return;
        }
        match history.later.binary_search_by_key(&meaning.since, |it| it.since) {
            Ok(index) => history.later[index] = meaning,
            Err(index) => history.later.insert(index, meaning),
        }
    }

    pub fn add_macro(&mut self, id: MacroId, exists: impl Fn(MacroId) -> bool) {
        if self.macros.len() == self.macros.capacity() {
            self.macros.retain(|&other| exists(other));
        }
        self.macros.push(id);
    }

    /// The names that a program could write here.
    pub fn names(&self) -> impl Iterator<Item = &Key> {
        let shared = self.shared.iter().flat_map(|table| table.keys());
        self.table.keys().chain(shared).filter(|key| key.is_plain())
    }
}
