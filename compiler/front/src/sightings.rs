//! What the expander sees of the user's identifiers, kept only for editors.

use brolga_source::Span;

use crate::syntax::binding::Binding;
use crate::syntax::identifier::Identifier;
use crate::syntax::scope::Scope;

#[derive(Default)]
pub struct Sightings {
    pub names: Vec<Sighting>,
    /// The text that each body covers, and the scope within it.
    pub bodies: Vec<(Span, Scope)>,
    /// What each `define` has bound, and whether its value is written as a procedure.
    pub definitions: Vec<(Binding, bool)>,
}

/// An identifier in the source, and what it meant.
pub struct Sighting {
    pub identifier: Identifier,
    pub scope: Scope,
    pub target: Sighted,
    pub role: NameRole,
    /// A guess counts only if nothing else is known of the same piece of text.
    pub is_guess: bool,
}

#[derive(Clone, Copy)]
pub enum Sighted {
    Binding(Binding),
    /// A pattern variable of `syntax-rules`, by its place in the pattern.
    RuleVariable(Span),
    /// Whatever the name means in its scope once every definition is known, if anything.
    Pending,
}

/// What an identifier does to the name that it spells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NameRole {
    Definition,
    /// It gives another name to a binding that is made elsewhere.
    Alias,
    Use,
}

impl Sightings {
    pub fn append(&mut self, other: &mut Sightings) {
        self.names.append(&mut other.names);
        self.bodies.append(&mut other.bodies);
        self.definitions.append(&mut other.definitions);
    }
}
