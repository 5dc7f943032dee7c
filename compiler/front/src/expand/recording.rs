//! Notes what each of the user's identifiers means, if [`crate::Options::records_uses`] is set.

use brolga_source::Span;

use crate::expander::Expander;
use crate::macros::pattern::PatternWord;
use crate::macros::rules::RulesForm;
use crate::sightings::{NameRole, Sighted, Sighting};
use crate::syntax::Syntax;
use crate::syntax::binding::Binding;
use crate::syntax::identifier::Identifier;

impl Expander {
    pub(crate) fn note_use(&mut self, identifier: &Identifier, binding: Binding) {
        self.record(identifier, Sighted::Binding(binding), NameRole::Use, false);
    }

    pub(crate) fn note_definition(&mut self, identifier: &Identifier, binding: Binding) {
        self.record(identifier, Sighted::Binding(binding), NameRole::Definition, false);
    }

    pub(crate) fn note_alias(&mut self, identifier: &Identifier, binding: Binding) {
        self.record(identifier, Sighted::Binding(binding), NameRole::Alias, false);
    }

    /// For a name that a macro has only compared with another, and may yet bind or quote.
    pub(crate) fn note_comparison(&mut self, identifier: &Identifier, binding: Binding) {
        self.record(identifier, Sighted::Binding(binding), NameRole::Use, true);
    }

    pub(crate) fn note_unbound(&mut self, identifier: &Identifier) {
        self.record(identifier, Sighted::Pending, NameRole::Use, true);
    }

    fn record(&mut self, identifier: &Identifier, target: Sighted, role: NameRole, is_guess: bool) {
        if self.is_recorded(identifier.written_at) {
            let (identifier, scope) = (identifier.clone(), self.place.scope.clone());
            self.notes.sightings.names.push(Sighting { identifier, scope, target, role, is_guess });
        }
    }

    fn is_recorded(&self, span: Span) -> bool {
        self.options.records_uses && self.files.sources.is_user(span)
    }

    /// Says that `define` has given a variable this value.
    pub(crate) fn note_value(&mut self, name: &Syntax, value: &Syntax) {
        if self.is_recorded(name.span)
            && let Some(name) = name.as_identifier()
            && let Some(binding) = self.names.resolve(name, &self.place.scope).binding
        {
            let keyword = value.head().map(|head| head.name.as_str());
            let is_procedure = matches!(keyword, Some("lambda" | "case-lambda"));
            self.notes.sightings.definitions.push((binding, is_procedure));
        }
    }

    /// Says that the current scope is that of these forms, which belong to the form at `span`.
    pub(crate) fn note_body(&mut self, forms: &[Syntax], span: Span) {
        if !self.is_recorded(span) {
            return;
        }
        let (bodies, scope) = (&mut self.notes.sightings.bodies, &self.place.scope);
        bodies.push((span, scope.clone()));
        // One use of a macro may make many bodies, which only their own forms tell apart.
        if let (Some(first), Some(last)) = (forms.first(), forms.last())
            && span.start < first.span.start
            && first.span.start < last.span.end
            && last.span.end < span.end
        {
            bodies.push((first.span.to(last.span), scope.clone()));
        }
    }

    /// The pattern variables of each rule, and the names that its template would use. Otherwise
    /// nothing would be known of a rule that is never applied.
    pub(crate) fn note_rules(&mut self, form: &RulesForm, span: Span) {
        if !self.is_recorded(span) {
            return;
        }
        for literal in form.literals {
            self.note_template(literal, &[]);
        }
        for rule in form.rules {
            let Some([pattern, template]) = rule.as_list() else { continue };
            let operands = pattern.after(pattern.head().map_or(0, |_| 1));
            let mut variables = Vec::new();
            for (name, _) in identifiers_in(&operands) {
                match self.word(name, form.literals, form.ellipsis) {
                    PatternWord::Other => {
                        let target = Sighted::RuleVariable(name.written_at);
                        self.record(name, target, NameRole::Definition, false);
                        variables.push(name);
                    }
                    PatternWord::Literal => self.note_unbound(name),
                    PatternWord::Ellipsis | PatternWord::Underscore => {}
                }
            }
            self.note_template(template, &variables);
        }
    }

    pub(crate) fn note_template(&mut self, template: &Syntax, variables: &[&Identifier]) {
        if !self.is_recorded(template.span) {
            return;
        }
        for (name, is_quoted) in identifiers_in(template) {
            if let Some(variable) = variables.iter().find(|&&variable| variable == name) {
                self.record(name, Sighted::RuleVariable(variable.written_at), NameRole::Use, false);
            } else if !is_quoted {
                self.note_unbound(name);
            }
        }
    }
}

/// Each identifier of a form, and whether it looks like data rather than code.
fn identifiers_in(form: &Syntax) -> Vec<(&Identifier, bool)> {
    let mut found = Vec::new();
    let mut pending = vec![(form, false)];
    while let Some((part, is_quoted)) = pending.pop() {
        if let Some(identifier) = part.as_identifier() {
            found.push((identifier, is_quoted));
            continue;
        }
        match part.as_declaration() {
            Some(("quote" | "quasiquote", [datum])) => pending.push((datum, true)),
            Some(("unquote" | "unquote-splicing", [code])) => pending.push((code, false)),
            Some(("case", [key, clauses @ ..])) => {
                pending.push((key, is_quoted));
                for clause in clauses {
                    for (index, inner) in clause.parts().enumerate() {
                        pending.push((inner, is_quoted || index == 0));
                    }
                    if clause.as_identifier().is_some() {
                        pending.push((clause, is_quoted));
                    }
                }
            }
            _ => pending.extend(part.parts().map(|inner| (inner, is_quoted))),
        }
    }
    found
}
