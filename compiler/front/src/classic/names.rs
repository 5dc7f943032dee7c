//! Lisp's separate namespaces: what is in scope in each, and how they share Scheme's single one.

use std::collections::HashMap;

use brolga_reader::Datum;
use brolga_source::{Diagnostic, Span};

use super::expression::{is_nil, special_form};
use super::scheme::{form, quoted};
use super::survey::{Defined, Earlier};
use super::{LateVariable, LispTranslator, Translation, builtins};
use crate::suggest::suggest;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum LispNamespace {
    Variable,
    Function,
    Block,
}

/// The lexical bindings around the form being translated.
#[derive(Default)]
pub(super) struct LispScope<'a> {
    order: Vec<(LispNamespace, &'a str)>,
    /// For each binding of a name, outermost first, whether it has been used.
    bindings: HashMap<(LispNamespace, &'a str), Vec<bool>>,
}

impl<'a> LispScope<'a> {
    pub fn bind(&mut self, namespace: LispNamespace, name: &'a str) {
        self.order.push((namespace, name));
        self.bindings.entry((namespace, name)).or_default().push(false);
    }

    pub fn has(&self, namespace: LispNamespace, name: &'a str) -> bool {
        self.bindings.get(&(namespace, name)).is_some_and(|uses| !uses.is_empty())
    }

    /// Notes a use of the innermost binding, and says whether there is one.
    pub fn mark_used(&mut self, namespace: LispNamespace, name: &'a str) -> bool {
        let innermost = self.bindings.get_mut(&(namespace, name)).and_then(|uses| uses.last_mut());
        innermost.map(|used| *used = true).is_some()
    }

    pub fn is_used(&self, namespace: LispNamespace, name: &'a str) -> bool {
        self.bindings.get(&(namespace, name)).and_then(|uses| uses.last()) == Some(&true)
    }

    pub fn depth(&self) -> usize {
        self.order.len()
    }

    /// Ends the bindings made since the scope had this depth.
    pub fn unwind(&mut self, depth: usize) {
        for key in self.order.drain(depth..) {
            self.bindings.get_mut(&key).and_then(Vec::pop);
        }
    }

    fn names(&self, wanted: LispNamespace) -> impl Iterator<Item = &'a str> {
        self.order.iter().filter(move |(namespace, _)| *namespace == wanted).map(|&(_, name)| name)
    }
}

/// The name of a variable or function that is being defined or assigned.
pub(super) fn name_of<'a>(datum: &'a Datum, role: &str) -> Translation<&'a str> {
    match datum.as_symbol() {
        Some(name) if !is_nil(datum) && name != "T" && !name.starts_with(':') => Ok(name),
        Some(name) => Err(Diagnostic::error(datum.span, format!("`{name}` cannot name a {role}"))
            .label("this is a constant")),
        None => Err(Diagnostic::error(datum.span, format!("expected the name of a {role}"))),
    }
}

pub(super) fn function_name(datum: &Datum) -> Translation<&str> {
    let name = name_of(datum, "function")?;
    if special_form(name).is_some() {
        let message = format!("the special form `{name}` cannot be redefined");
        return Err(Diagnostic::error(datum.span, message));
    }
    Ok(name)
}

impl<'a> LispTranslator<'a> {
    /// The Scheme identifier for a Lisp name. It is the name itself wherever that cannot clash, so
    /// that backtraces and IR show what the user wrote.
    pub(super) fn identifier(&self, namespace: LispNamespace, name: &str, span: Span) -> Datum {
        let may_be_scheme =
            name.contains(|c: char| c.is_ascii_lowercase()) || matches!(name, "%+" | "%>=");
        let names_function = || {
            self.survey.functions.contains_key(name)
                || self.survey.local_functions.contains(name)
                || self.survey.earlier.is_some()
        };
        let suffix = match namespace {
            LispNamespace::Block => "-block",
            LispNamespace::Function if may_be_scheme => "-function",
            LispNamespace::Variable if may_be_scheme || names_function() => "-variable",
            LispNamespace::Function | LispNamespace::Variable => "",
        };
        Datum::symbol([name, suffix].concat(), span)
    }

    pub(super) fn variable(&mut self, name: &'a str, span: Span) -> Datum {
        let identifier = self.identifier(LispNamespace::Variable, name, span);
        if !self.is_late(name) {
            return identifier;
        }
        if builtins::CONSTANTS.contains(&name) && !self.survey.variables.contains_key(name) {
            return builtins::identifier(name, span);
        }
        self.late_variables.entry(name).or_insert(LateVariable { first_use: span, defined: false });
        form![span; "or", identifier, form![span; "%unbound", quoted(name, span)]]
    }

    /// The identifier to assign. As in SBCL, assigning an undeclared variable makes it global.
    pub(super) fn assigned_variable(&mut self, name: &'a str, span: Span) -> Datum {
        if self.is_late(name) {
            self.late_variables.insert(name, LateVariable { first_use: span, defined: true });
        }
        self.identifier(LispNamespace::Variable, name, span)
    }

    /// Like [`name_of`], for a variable that is being bound or assigned.
    pub(super) fn changeable_name(&self, datum: &'a Datum) -> Translation<&'a str> {
        let name = name_of(datum, "variable")?;
        if self.survey.constants.contains(name) {
            let error =
                Diagnostic::error(datum.span, format!("the constant `{name}` cannot change"));
            return Err(error.hint("`defparameter` defines a variable"));
        }
        Ok(name)
    }

    fn is_late(&self, name: &'a str) -> bool {
        !self.scope.has(LispNamespace::Variable, name)
            && self.survey.variables.get(name) != Some(&Defined::Once)
    }

    pub(super) fn is_own_function(&self, name: &'a str) -> bool {
        // A form that is translated alone may call what is defined after it.
        let is_elsewhere =
            |earlier: &Earlier| earlier.functions.contains(name) || builtins::find(name).is_none();
        self.scope.has(LispNamespace::Function, name)
            || self.survey.functions.contains_key(name)
            || self.survey.earlier.is_some_and(is_elsewhere)
    }

    pub(super) fn unknown_variable(&self, name: &'a str, span: Span) -> Diagnostic {
        let error = unknown("variable", name, span);
        if self.is_own_function(name) || builtins::find(name).is_some() {
            return error.hint(format!("the function of that name is written `#'{name}`"));
        }
        suggest(error, name, self.survey.variables.keys().copied())
    }

    pub(super) fn unknown_function(&self, name: &'a str, span: Span) -> Diagnostic {
        let refusal = || Diagnostic::error(span, format!("`{name}` is not part of classic Lisp"));
        if let Some(advice) = builtins::advice(name) {
            return refusal().hint(advice);
        }
        let error = unknown("function", name, span);
        if self.scope.has(LispNamespace::Variable, name) || self.survey.variables.contains_key(name)
        {
            return error
                .hint(format!("to call the variable's value, write `(funcall {name} ...)`"));
        }
        let own =
            self.scope.names(LispNamespace::Function).chain(self.survey.functions.keys().copied());
        suggest(error, name, own.chain(builtins::names().map(|name| -> &'a str { name })))
    }
}

fn unknown(role: &str, name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("unknown {role} `{name}`"))
        .label("not defined in this file, and not part of classic Lisp")
}
