//! The top-level definitions and commands, and how far each has got.
//!
//! A form is expanded when its top level gets to it, or sooner if a transformer needs it. It may
//! run twice: once for the transformers, and once in the program.

use brolga_tree::{Expr, ExprKind, GlobalId};
use rustc_hash::FxHashMap;
use slotmap::SlotMap;

use crate::names::environment::Moment;
use crate::notes::FormNotes;
use crate::syntax::Syntax;
use crate::syntax::binding::{EnvironmentId, Serial};
use crate::syntax::scope::Scope;
use crate::syntax::symbol::SyntaxSymbol;

slotmap::new_key_type! {
    pub struct FormId;
}

pub struct TopLevelForm {
    pub defines: Option<GlobalId>,
    /// The command, or the value of the definition.
    pub syntax: Syntax,
    pub scope: Scope,
    pub moment: Moment,
    /// Its place among the forms of its top level.
    pub order: Serial,
    /// Whether it is for transformers alone.
    pub is_meta: bool,
    pub progress: Progress,
    /// Whether the host has run it.
    pub has_run: bool,
}

#[derive(Default)]
pub enum Progress {
    #[default]
    Waiting,
    Expanding,
    Expanded(Box<ExpandedForm>),
}

pub struct ExpandedForm {
    pub code: Expr,
    pub notes: FormNotes,
    pub is_faulty: bool,
}

/// The forms of one of the user's libraries.
pub struct LibraryBody {
    /// Greater than that of every library that it imports.
    pub rank: Serial,
    /// Those that `meta` marks are left out.
    pub forms: Vec<FormId>,
    pub has_run: bool,
}

#[derive(Default)]
pub struct Agenda {
    pub forms: SlotMap<FormId, TopLevelForm>,
    /// The forms that give each variable its value.
    pub definitions: FxHashMap<GlobalId, Vec<FormId>>,
    pub libraries: FxHashMap<EnvironmentId, LibraryBody>,
    /// The libraries that have been imported and not yet handed out, each after its own imports.
    pub due: Vec<EnvironmentId>,
    /// The forms that guessed at each name of their top level.
    pub dependents: FxHashMap<(EnvironmentId, SyntaxSymbol), Vec<FormId>>,
    /// Definitions of procedures that have run, and are kept because they guessed.
    pub retained: FxHashMap<GlobalId, FormId>,
    /// Those whose guess has just proved wrong.
    pub stale: Vec<FormId>,
    /// New definitions of variables that transformers use.
    pub wanted: Vec<FormId>,
    /// The forms of a running program that hold code, which is dropped after each evaluation.
    pub expanded: Vec<FormId>,
    /// Variables that have just come to stand for another import.
    pub reimported: Vec<GlobalId>,
}

impl TopLevelForm {
    pub fn expansion(&self) -> Option<&ExpandedForm> {
        if let Progress::Expanded(expansion) = &self.progress { Some(expansion) } else { None }
    }

    pub fn defines_procedure(&self) -> bool {
        let is_procedure = |it: &ExpandedForm| matches!(it.code.kind, ExprKind::Lambda(_));
        self.defines.is_some() && self.expansion().is_some_and(is_procedure)
    }
}

impl Agenda {
    pub fn add_dependent(&mut self, form: FormId, name: SyntaxSymbol) {
        let dependents = self.dependents.entry((self.forms[form].scope.top, name)).or_default();
        if dependents.len().is_power_of_two() {
            dependents.retain(|&other| self.forms.contains_key(other));
        }
        if dependents.last() != Some(&form) {
            dependents.push(form);
        }
    }

    /// Forgets a form that has run for good. One that `may_be_redone` is kept until its variable
    /// is defined again.
    pub fn retire(&mut self, id: FormId, may_be_redone: bool) {
        let Some(form) = self.forms.get_mut(id) else { return };
        (form.progress, form.has_run) = (Progress::Waiting, true);
        let Some(global) = form.defines else {
            self.forms.remove(id);
            return;
        };
        if let Some(others) = self.definitions.get_mut(&global) {
            others.retain(|&other| other != id);
            if others.is_empty() {
                self.definitions.remove(&global);
            }
        }
        if let Some(earlier) = self.retained.remove(&global).filter(|&earlier| earlier != id) {
            self.forms.remove(earlier);
        }
        if may_be_redone {
            self.retained.insert(global, id);
        } else {
            self.forms.remove(id);
        }
    }

    /// Forgets the forms of a variable that is being freed.
    pub fn forget(&mut self, global: GlobalId) {
        let definitions = self.definitions.remove(&global).unwrap_or_default();
        for form in definitions.into_iter().chain(self.retained.remove(&global)) {
            self.forms.remove(form);
        }
    }
}
