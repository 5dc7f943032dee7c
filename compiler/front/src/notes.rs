//! What is found out while a top-level form is expanded. The notes stay with the form until its
//! top level is complete, because a later definition may have it expanded again.

use brolga_source::{Diagnostic, Severity, Span};
use brolga_tree::GlobalId;

use crate::sightings::Sightings;
use crate::syntax::Syntax;
use crate::syntax::identifier::Identifier;
use crate::syntax::scope::Scope;
use crate::syntax::symbol::SyntaxSymbol;

#[derive(Default)]
pub struct FormNotes {
    pub diagnostics: Vec<Diagnostic>,
    /// The innermost form around the first of those, in a running program.
    pub faulty_form: Option<Syntax>,
    /// Names that nothing had defined yet.
    pub unbound: Vec<Mention>,
    /// Names whose meaning was a guess: the form must be expanded again if one becomes a macro,
    /// or stops being one.
    pub guesses: Vec<SyntaxSymbol>,
    pub misfits: Vec<Misfit>,
    pub sightings: Sightings,
}

pub struct Mention {
    pub global: GlobalId,
    pub identifier: Identifier,
    pub scope: Scope,
    pub span: Span,
}

/// A use that does not fit a borrowed macro, and was taken for one of the top level's own variable.
pub struct Misfit {
    pub name: SyntaxSymbol,
    pub variable: GlobalId,
    /// What is wrong with it if nothing defines that variable.
    pub error: Diagnostic,
}

impl FormNotes {
    /// Moves all but the guesses, which belong to their form.
    pub fn take_over(&mut self, other: &mut FormNotes) {
        self.diagnostics.append(&mut other.diagnostics);
        self.faulty_form = self.faulty_form.take().or(other.faulty_form.take());
        self.unbound.append(&mut other.unbound);
        self.misfits.append(&mut other.misfits);
        self.sightings.append(&mut other.sightings);
    }

    pub fn error_count(&self) -> usize {
        self.diagnostics.len()
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|it| it.severity == Severity::Error)
    }
}
