//! What is found out while a top-level form is expanded. The notes stay with the form until its
//! top level is complete, because a later definition may have it expanded again.

use brolga_source::{Diagnostic, Severity, Span};
use brolga_tree::GlobalId;

use crate::sightings::Sightings;
use crate::syntax::identifier::Identifier;
use crate::syntax::scope::Scope;
use crate::syntax::symbol::Symbol;

#[derive(Default)]
pub struct Notes {
    pub diagnostics: Vec<Diagnostic>,
    /// Names that nothing had defined yet.
    pub unbound: Vec<Mention>,
    /// Names whose meaning was a guess: the form must be expanded again if one becomes a macro,
    /// or stops being one.
    pub guesses: Vec<Symbol>,
    pub sightings: Sightings,
}

pub struct Mention {
    pub global: GlobalId,
    pub identifier: Identifier,
    pub scope: Scope,
    pub span: Span,
}

impl Notes {
    pub fn error_count(&self) -> usize {
        self.diagnostics.len()
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|it| it.severity == Severity::Error)
    }
}
