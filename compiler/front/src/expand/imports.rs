//! `import`, and import sets.

use brolga_source::{Diagnostic, Span};

use crate::errors::{Expanded, expect_identifier, expected, fail};
use crate::expander::Expander;
use crate::input::library_name::{LibraryName, is_wanted};
use crate::macros::{Exports, Transformer};
use crate::names::environment::Source;
use crate::suggest::suggest;
use crate::syntax::Syntax;
use crate::syntax::binding::{Binding, Serial};
use crate::syntax::scope::Key;
use crate::syntax::symbol::SyntaxSymbol;

/// The names that an import set gives.
struct Imports {
    names: Exports,
    /// The marks that the names get: those of the library's or module's name.
    marks: Serial,
}

/// Whether any form of the top level may have been scanned before an import.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Timing {
    First,
    Later,
}

impl Expander {
    /// The imports that open a program or a library.
    pub(crate) fn import_first(&mut self, sets: &[Syntax]) -> Expanded<()> {
        self.import_all(sets, Timing::First)
    }

    /// An `import` among other forms, at a top level or in a body.
    pub(super) fn import(&mut self, sets: &[Syntax]) -> Expanded<()> {
        self.import_all(sets, Timing::Later)
    }

    fn import_all(&mut self, sets: &[Syntax], timing: Timing) -> Expanded<()> {
        let mut last_error = None;
        for set in sets {
            match self.import_set(set) {
                Ok(imports) => self.bind_imports(&imports, timing, set.span),
                Err(error) => {
                    if let Some(earlier) = last_error.replace(error) {
                        self.report(*earlier);
                    }
                }
            }
        }
        let Some(error) = last_error else { return Ok(()) };
        if !self.options.keeps_going {
            return Err(error);
        }
        self.report(*error);
        self.results.has_lost_definitions = true;
        Ok(())
    }

    fn bind_imports(&mut self, Imports { names, marks }: &Imports, timing: Timing, span: Span) {
        if let Some(rib) = self.place.scope.rib_for_definitions() {
            for (name, binding) in names.iter() {
                self.names.open_ribs.bind(rib, Key { name: name.clone(), marks: *marks }, *binding);
            }
            return;
        }
        let top = self.top();
        self.names.environments[top].table.reserve(names.len());
        for (name, binding) in names.iter() {
            let key = Key { name: name.clone(), marks: *marks };
            let earlier = self.names.environments[top].meaning(&key);
            if let Some(earlier) = earlier.filter(|it| it.source == Source::Imported)
                && !self.wins_over(*binding, earlier.binding, name, span)
            {
                continue;
            }
            match timing {
                Timing::First => {
                    self.names.environments[top].replace(key, *binding, Source::Imported)
                }
                Timing::Later => self.import_late(key, *binding),
            }
        }
    }

    /// Whether an import replaces an earlier one of the same name.
    fn wins_over(
        &mut self,
        new: Binding,
        earlier: Binding,
        name: &SyntaxSymbol,
        span: Span,
    ) -> bool {
        // A standard name gives way, since a library that redefines one means to extend it.
        if new == earlier || self.is_standard(earlier) {
            return new != earlier;
        }
        if self.is_standard(new) {
            return false;
        }
        if !self.names.policy(self.top()).is_interactive {
            let message = format!("`{name}` is imported twice, with different meanings");
            let hint = "leave one out with `except`, or use `prefix` or `rename`";
            self.report(Diagnostic::error(span, message).hint(hint));
        }
        true
    }

    /// Earlier forms that used the name, and did not define it, now get this import.
    fn import_late(&mut self, key: Key, binding: Binding) {
        let top = self.top();
        let environment = &mut self.names.environments[top];
        if environment.meaning(&key).is_none() && !environment.variables.contains_key(&key) {
            return environment.replace(key, binding, Source::Imported);
        }
        if let Some(&variable) = environment.variables.get(&key) {
            if self.globals[variable].definitions > 0 || self.globals[variable].is_set {
                environment.variables.remove(&key);
                environment.other_variables.push(variable);
            } else if let Some(import) = self.force(binding).filter(|it| !it.is_syntax()) {
                let state = &mut self.globals[variable];
                (state.shadows, state.has_inherited) = (Some(import), false);
                self.agenda.reimported.push(variable);
            }
        }
        self.bind_top(top, key, binding, Source::Imported);
    }

    pub(super) fn names_of(&mut self, set: &Syntax) -> Expanded<Exports> {
        Ok(self.import_set(set)?.names)
    }

    fn import_set(&mut self, set: &Syntax) -> Expanded<Imports> {
        let (operator, inner, arguments) = match set.as_declaration() {
            Some(("library", [name])) if name.as_list().is_some() => {
                return self.whole_library(name);
            }
            Some((
                operator @ ("only" | "except" | "prefix" | "rename" | "for"),
                [inner, arguments @ ..],
            )) if inner.as_list().is_some() || self.module_named(inner).is_some() => {
                (operator, inner, arguments)
            }
            _ => return self.module_named(set).map_or_else(|| self.whole_library(set), Ok),
        };
        let Imports { names, marks } = self.nested(set.span, |this| this.import_set(inner))?;
        if self.options.records_uses && matches!(operator, "only" | "except" | "rename") {
            self.note_imported(arguments, &names);
        }
        let names = match (operator, arguments) {
            // Phasing is implicit, so the levels say nothing that is needed.
            ("for", _) => names,
            ("only" | "except", listed) => {
                let listed = listed
                    .iter()
                    .map(|it| member(it, &names, inner))
                    .collect::<Expanded<Vec<_>>>()?;
                let is_kept = |name| listed.contains(&name) == (operator == "only");
                names.iter().filter(|(name, _)| is_kept(name)).cloned().collect()
            }
            ("prefix", [prefix]) => {
                let prefix = &expect_identifier(prefix, "a prefix")?.name;
                names
                    .iter()
                    .map(|(name, binding)| {
                        (SyntaxSymbol::new(&format!("{prefix}{name}")), *binding)
                    })
                    .collect()
            }
            ("rename", pairs) => renamed(&names, pairs, inner)?,
            _ => return expected("(prefix library name)", set),
        };
        Ok(Imports { names, marks })
    }

    /// Notes the names that an import set lists, alone or in pairs such as `(old new)`.
    fn note_imported(&mut self, listed: &[Syntax], names: &Exports) {
        for item in listed {
            let (old, new) = match item.as_list() {
                Some([old, new]) => (old, new.as_identifier()),
                _ => (item, None),
            };
            let Some(old) = old.as_identifier() else { continue };
            let Some(&(_, binding)) = names.iter().find(|(name, _)| *name == old.name) else {
                continue;
            };
            self.note_use(old, binding);
            if let Some(new) = new {
                self.note_alias(new, binding);
            }
        }
    }

    fn module_named(&mut self, syntax: &Syntax) -> Option<Imports> {
        let name = syntax.as_identifier()?;
        let binding = self.resolve(name).binding;
        let names = match binding {
            Some(Binding::Macro(id)) => match &self.macros.table.get(id)?.transformer {
                Transformer::Module(exports) => exports.clone(),
                _ => return None,
            },
            None if name.name.as_str() == "scheme" => {
                self.standard_exports(&LibraryName::new("chezscheme")).ok()?
            }
            _ => return None,
        };
        if let Some(binding) = binding {
            self.note_use(name, binding);
        }
        Some(Imports { names, marks: name.key().marks })
    }

    fn whole_library(&mut self, syntax: &Syntax) -> Expanded<Imports> {
        let (name, reference) = LibraryName::parse(syntax)?;
        if name.is_internal() && !self.names.policy(self.top()).sees_internal_libraries {
            let message =
                format!("the library {name} is internal to Brolga, and cannot be imported");
            return fail(Diagnostic::error(syntax.span, message));
        }
        let library = self.library(&name, syntax.span)?;
        if let Some(reference) = reference {
            self.budget.spend_on_walk(reference)?;
            if !is_wanted(&library.version, reference)? {
                let numbers: Vec<String> = library.version.iter().map(u64::to_string).collect();
                let message = format!("the library {name} has the version ({})", numbers.join(" "));
                return fail(
                    Diagnostic::error(reference.span, message).label("which this does not allow"),
                );
            }
        }
        // At a top level a macro may import for its user, as it may include for them.
        let is_local = self.place.scope.rib_for_definitions().is_some();
        let marks = match syntax.head() {
            Some(first) if is_local => first.key().marks,
            _ => Serial::default(),
        };
        Ok(Imports { names: library.exports, marks })
    }
}

/// A name that must be among a set's.
fn member<'s>(syntax: &'s Syntax, names: &Exports, set: &Syntax) -> Expanded<&'s SyntaxSymbol> {
    let wanted = &expect_identifier(syntax, "a name")?.name;
    if names.iter().any(|(name, _)| name == wanted) {
        return Ok(wanted);
    }
    let error = Diagnostic::error(syntax.span, format!("{set} has no `{wanted}`"));
    fail(suggest(error, wanted.as_str(), names.iter().map(|(name, _)| name.as_str())))
}

fn renamed(names: &Exports, pairs: &[Syntax], set: &Syntax) -> Expanded<Exports> {
    let mut changes = Vec::new();
    for pair in pairs {
        let Some([old, new]) = pair.as_list() else {
            return expected("a pair such as (old new)", pair);
        };
        changes.push((member(old, names, set)?, &expect_identifier(new, "a name")?.name));
    }
    let mut result = Vec::new();
    for (name, binding) in names.iter() {
        let count = result.len();
        for &(old, new) in &changes {
            if old == name {
                result.push((new.clone(), *binding));
            }
        }
        if result.len() == count {
            result.push((name.clone(), *binding));
        }
    }
    Ok(result.into())
}
