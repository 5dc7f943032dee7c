//! Looking identifiers up at the place being expanded.

use crate::expander::Expander;
use crate::macros::pattern::PatternWord;
use crate::names::Resolved;
use crate::names::environment::Source;
use crate::syntax::Syntax;
use crate::syntax::binding::Binding;
use crate::syntax::identifier::Identifier;
use crate::syntax::scope::Scope;
use crate::syntax::special::Special;

impl Expander {
    /// The binding is never a [`Binding::Export`].
    pub(crate) fn resolve(&mut self, identifier: &Identifier) -> Resolved {
        let mut resolved = self.names.resolve(identifier, &self.place.scope);
        let is_guess = resolved.binding.is_none() || resolved.source == Some(Source::Borrowed);
        if is_guess && self.notes.guesses.last() != Some(&identifier.name) {
            self.notes.guesses.push(identifier.name.clone());
        }
        resolved.binding = resolved.binding.and_then(|binding| self.force(binding));
        resolved
    }

    /// What the identifier at the head of a list is bound to.
    pub(crate) fn head_binding(&mut self, form: &Syntax) -> Option<Binding> {
        self.resolve(form.head()?).binding
    }

    /// Whether this is a word such as `else`. It takes no reading of a library to tell.
    pub(crate) fn is_keyword(&self, syntax: &Syntax, keyword: Special) -> bool {
        let binding = |identifier| self.names.resolve(identifier, &self.place.scope).binding;
        syntax.as_identifier().and_then(binding).is_some_and(|it| self.is_special(it, keyword))
    }

    fn is_special(&self, binding: Binding, keyword: Special) -> bool {
        match binding {
            Binding::Export(id) => {
                self.libraries.exports[id.0 as usize].name.as_str() == keyword.name()
            }
            _ => binding == Binding::Special(keyword),
        }
    }

    /// What an identifier is in a pattern or template.
    pub(crate) fn word(
        &self,
        identifier: &Identifier,
        literals: &[Syntax],
        custom_ellipsis: Option<&Identifier>,
    ) -> PatternWord {
        if literals.iter().any(|literal| literal.as_identifier() == Some(identifier)) {
            return PatternWord::Literal;
        }
        let binding = self.names.resolve(identifier, &self.place.scope).binding;
        // A library that imports selectively often leaves `...` and `_` unbound, and still means
        // them.
        let means = |keyword: Special| match binding {
            Some(binding) => self.is_special(binding, keyword),
            None => identifier.name.as_str() == keyword.name(),
        };
        match custom_ellipsis {
            Some(custom) if custom == identifier => PatternWord::Ellipsis,
            None if means(Special::Ellipsis) => PatternWord::Ellipsis,
            _ if means(Special::Underscore) => PatternWord::Underscore,
            _ => PatternWord::Other,
        }
    }

    /// `free-identifier=?`: whether two identifiers have the same binding, or have none and the
    /// same name.
    pub fn mean_the_same(
        &mut self,
        one: (&Identifier, &Scope),
        other: (&Identifier, &Scope),
    ) -> bool {
        let [a, b] = [one, other].map(|(identifier, scope)| self.names.resolve(identifier, scope));
        // A macro's literal must not stop matching because files have come to borrow that name.
        let is_free = |it: &Resolved| it.binding.is_none() || it.source == Some(Source::Borrowed);
        if is_free(&a) && is_free(&b) && one.0.name == other.0.name {
            return true;
        }
        let (Some(a), Some(b)) = (a.binding, b.binding) else { return false };
        let is_same = a == b
            || (self.is_standard(a) && self.is_standard(b) && self.force(a) == self.force(b));
        if is_same {
            self.note_comparison(one.0, a);
            self.note_comparison(other.0, b);
        }
        is_same
    }

    /// Whether two identifiers both mean one of the standard libraries' names.
    pub fn mean_the_same_built_in(
        &mut self,
        one: &Identifier,
        other: &Identifier,
        scope: &Scope,
    ) -> bool {
        self.names.resolve(one, scope).binding.is_some_and(|it| self.is_standard(it))
            && self.mean_the_same((one, scope), (other, scope))
    }

    pub(crate) fn is_standard(&self, binding: Binding) -> bool {
        match binding {
            Binding::Local(_) | Binding::Pattern(_) => false,
            Binding::Global(global) => self.globals[global].is_standard,
            Binding::Macro(id) => self
                .macros
                .table
                .get(id)
                .is_some_and(|it| self.names.policy(it.scope.top).is_standard),
            Binding::Primitive(_) | Binding::Special(_) | Binding::Export(_) => true,
        }
    }
}
