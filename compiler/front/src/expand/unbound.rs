//! Names that nothing binds, and the hints about them.

use brolga_source::{Diagnostic, Span};
use brolga_tree::GlobalId;
use rustc_hash::FxHashSet;

use crate::errors::{Expanded, fail};
use crate::expander::Expander;
use crate::input::library_name::LibraryName;
use crate::names::Resolved;
use crate::names::environment::Unbound;
use crate::notes::Mention;
use crate::suggest::suggest;
use crate::syntax::identifier::Identifier;
use crate::syntax::scope::Scope;
use crate::syntax::symbol::SyntaxSymbol;

/// Past so many diagnostics nobody reads the hints, and finding them would take quadratic time.
const MAX_HINTED: usize = 100;

impl Expander {
    /// The variable to use for a name that nothing binds yet, where that is allowed.
    pub(super) fn unbound(
        &mut self,
        name: &Identifier,
        resolved: Resolved,
        span: Span,
    ) -> Expanded<GlobalId> {
        let (policy, scope) = (self.names.policy(resolved.top).unbound, self.place.scope.clone());
        self.note_unbound(name);
        if policy == Unbound::Error && !self.results.has_lost_definitions {
            let error = Diagnostic::error(span, format!("`{}` is not defined", name.name));
            return fail(self.explain_unbound(error, name, &scope));
        }
        let is_new = !self.names.environments[resolved.top].variables.contains_key(&resolved.key);
        let global = self.own_variable(resolved.top, &resolved.key);
        if is_new && self.program.is_running {
            self.globals.mentioned.push((resolved.top, resolved.key));
        }
        if policy == Unbound::Warning {
            self.notes.unbound.push(Mention { global, identifier: name.clone(), scope, span });
        }
        Ok(global)
    }

    /// Warns once of each of these names that is still not defined.
    pub(super) fn warn_of_unbound(&mut self, mut mentions: Vec<Mention>) {
        // What the program loads as it runs may define any of them.
        if self.program.is_open || self.results.has_lost_definitions {
            return;
        }
        mentions.sort_by_key(|mention| mention.span.start);
        let mut seen = FxHashSet::default();
        for Mention { global, identifier, scope, span } in mentions {
            if self.globals[global].is_unbound() && seen.insert(global) {
                let warning =
                    Diagnostic::warning(span, format!("`{}` is not defined", identifier.name));
                let warning = self.explain_unbound(warning, &identifier, &scope);
                self.publish_diagnostic(warning);
            }
        }
    }

    /// Adds the library that exports the name, or else a similar name that is bound.
    fn explain_unbound(
        &mut self,
        mut error: Diagnostic,
        name: &Identifier,
        scope: &Scope,
    ) -> Diagnostic {
        if name.written_at != error.primary.span && self.files.sources.is_user(name.written_at) {
            error = error.label("in this use of a macro");
            error = error.also(name.written_at, "the macro's template has it here");
        }
        self.results.hinted += 1;
        if self.results.hinted > MAX_HINTED || self.program.is_running {
            return error;
        }
        match self.exporter(&name.name) {
            Some(library) => {
                error.hint(format!("{library} exports it: add that to the `import` form"))
            }
            None => self.suggest_name(error, &name.name, scope),
        }
    }

    pub(super) fn suggest_name(
        &self,
        error: Diagnostic,
        name: &SyntaxSymbol,
        scope: &Scope,
    ) -> Diagnostic {
        let mut known: Vec<SyntaxSymbol> = Vec::new();
        for rib in scope.ribs() {
            let bindings = rib.bindings.borrow();
            known.extend(bindings.keys().filter(|key| key.is_plain()).map(|key| key.name.clone()));
        }
        if let Some(top) = self.names.environments.get(scope.top) {
            known.extend(top.names().map(|key| key.name.clone()));
        }
        suggest(error, name.as_str(), known.iter().map(SyntaxSymbol::as_str))
    }

    /// The built-in library to suggest for a name: one of the program's own standard first.
    fn exporter(&mut self, symbol: &SyntaxSymbol) -> Option<LibraryName> {
        let mut names: Vec<LibraryName> = LibraryName::public().collect();
        names.sort_by_key(|name| name.preference(self.program.is_r6rs));
        names.into_iter().find(|name| {
            self.standard_exports(name).is_ok_and(|all| all.iter().any(|(name, _)| name == symbol))
        })
    }
}
