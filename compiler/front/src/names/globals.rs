//! What the expander knows of each top-level variable, beyond what the core tree's table says.

use std::ops::{Index, IndexMut};

use brolga_abi::Primitive;
use brolga_source::Span;
use brolga_tree::{Global, GlobalId, Name, Tables};
use rustc_hash::FxHashMap;

use crate::syntax::binding::{Binding, EnvironmentId};
use crate::syntax::scope::Key;

#[derive(Default)]
pub struct Globals {
    pub states: Vec<GlobalState>,
    /// The one procedure that stands for each primitive that is used as a value.
    pub wrappers: FxHashMap<Primitive, GlobalId>,
    /// The names that evaluated code has mentioned with no definition, and their top levels.
    pub mentioned: Vec<(EnvironmentId, Key)>,
    /// How many of those may gather before the unused ones are looked for.
    pub mentions_to_keep: usize,
    /// Numbers that can be used again.
    free: Vec<GlobalId>,
    /// Those freed since the host last asked.
    pub newly_freed: Vec<GlobalId>,
}

#[derive(Clone, Default)]
pub struct GlobalState {
    pub home: EnvironmentId,
    pub is_standard: bool,
    /// Whether `meta` defined it, for transformers alone.
    pub is_meta: bool,
    pub integration: Option<Integration>,
    /// The imported variable of the same name, whose value this has until it gets its own.
    pub shadows: Option<Binding>,
    /// Whether it has been given that value.
    pub has_inherited: bool,
    pub definitions: u32,
    /// Whether a `set!` names it.
    pub is_set: bool,
    /// Whether a transformer uses it, so that its later definitions must run during expansion too.
    pub is_wanted: bool,
}

impl GlobalState {
    /// The import that this only stands in for, if nothing defines or assigns it.
    pub fn untouched_import(&self) -> Option<Binding> {
        if self.definitions == 0 && !self.is_set { self.shadows } else { None }
    }

    pub fn is_unbound(&self) -> bool {
        self.definitions == 0 && self.shadows.is_none()
    }
}

/// How a call of a standard procedure becomes a primitive.
#[derive(Clone, Copy)]
pub enum Integration {
    Direct(Primitive),
    Fold(Primitive),
}

impl Globals {
    pub fn add(&mut self, tables: &mut Tables, name: Name, state: GlobalState) -> GlobalId {
        let entry = Global { name, span: Span::NONE, assigned: false, maybe_early: false };
        if let Some(global) = self.free.pop() {
            (tables.globals[global.0 as usize], self[global]) = (entry, state);
            return global;
        }
        tables.globals.push(entry);
        self.states.push(state);
        GlobalId(self.states.len() as u32 - 1)
    }

    pub fn free(&mut self, global: GlobalId) {
        self[global] = GlobalState::default();
        self.free.push(global);
        self.newly_freed.push(global);
    }

    pub fn ids(&self) -> impl Iterator<Item = GlobalId> + use<> {
        (0..self.states.len() as u32).map(GlobalId)
    }
}

impl Index<GlobalId> for Globals {
    type Output = GlobalState;

    fn index(&self, global: GlobalId) -> &GlobalState {
        &self.states[global.0 as usize]
    }
}

impl IndexMut<GlobalId> for Globals {
    fn index_mut(&mut self, global: GlobalId) -> &mut GlobalState {
        &mut self.states[global.0 as usize]
    }
}
