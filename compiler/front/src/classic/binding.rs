//! The forms that bind and define variables.

use brolga_reader::Datum;
use brolga_source::{Diagnostic, Span};

use super::expression::{LispForm, elements};
use super::names::{LispNamespace, name_of};
use super::scheme::{bind, form, nil, quoted};
use super::survey::Defined;
use super::{LispTranslator, Translation};

/// A variable that has come into scope.
#[derive(Clone)]
pub(super) struct BoundVariable {
    /// The Scheme variable that receives the value.
    pub identifier: Datum,
    /// For a special variable, the global that holds the value while the body runs.
    pub special: Option<Datum>,
}

impl BoundVariable {
    /// Wraps code that runs after `identifier` has received its value.
    pub fn around(self, body: Datum) -> Datum {
        match self.special {
            Some(global) => form![global.span; "with-special", global, self.identifier, body],
            None => body,
        }
    }

    /// The Scheme variable that holds the current value.
    pub fn holder(&self) -> Datum {
        self.special.as_ref().unwrap_or(&self.identifier).clone()
    }
}

/// A variable and its first value.
pub(super) type Initialiser = (BoundVariable, Datum);

/// Code that makes the bindings all at once.
pub(super) fn in_parallel(bindings: Vec<Initialiser>, body: Datum, span: Span) -> Datum {
    let (variables, values): (Vec<BoundVariable>, Vec<Datum>) = bindings.into_iter().unzip();
    let identifiers: Vec<Datum> = variables.iter().map(|bound| bound.identifier.clone()).collect();
    let body = variables.into_iter().fold(body, |body, bound| bound.around(body));
    bind(identifiers.into_iter().zip(values), body, span)
}

/// Code that makes the bindings one after another.
pub(super) fn in_sequence(bindings: Vec<Initialiser>, body: Datum, span: Span) -> Datum {
    bindings.into_iter().rfold(body, |body, binding| in_parallel(vec![binding], body, span))
}

/// `name`, `(name)`, `(name value)` or, where `longest` is 3, `(name value extra)`.
#[derive(Clone, Copy)]
pub(super) struct Spec<'a> {
    pub name: &'a Datum,
    pub value: Option<&'a Datum>,
    pub extra: Option<&'a Datum>,
}

impl<'a> Spec<'a> {
    pub fn parse(datum: &'a Datum, longest: usize) -> Translation<Spec<'a>> {
        let parts = datum.as_list().unwrap_or(std::slice::from_ref(datum));
        if !(1..=longest).contains(&parts.len()) {
            let error = Diagnostic::error(datum.span, "malformed binding");
            return Err(error.label("expected a name, or `(name value)`"));
        }
        Ok(Spec { name: &parts[0], value: parts.get(1), extra: parts.get(2) })
    }

    pub fn parse_all(list: &'a Datum, longest: usize) -> Translation<Vec<Spec<'a>>> {
        let specs = elements(list)
            .ok_or_else(|| Diagnostic::error(list.span, "expected a list of bindings"))?;
        specs.iter().map(|spec| Spec::parse(spec, longest)).collect()
    }
}

pub(super) fn check_distinct<'a>(names: impl IntoIterator<Item = &'a Datum>) -> Translation<()> {
    let mut seen = std::collections::HashMap::new();
    for datum in names {
        if let Some(name) = datum.as_symbol()
            && let Some(first) = seen.insert(name, datum.span)
        {
            let error = Diagnostic::error(datum.span, format!("`{name}` is bound twice"));
            return Err(error.also(first, "first bound here"));
        }
    }
    Ok(())
}

impl<'a> LispTranslator<'a> {
    /// Brings a variable into scope until the end of the current form.
    pub(super) fn bind_variable(&mut self, datum: &'a Datum) -> Translation<BoundVariable> {
        let (name, span) = (self.changeable_name(datum)?, datum.span);
        if self.specials.contains(name)
            || self.survey.earlier.is_some_and(|it| it.specials.contains(name))
        {
            let identifier = Datum::symbol(format!("{name}-value"), span);
            return Ok(BoundVariable {
                identifier,
                special: Some(self.assigned_variable(name, span)),
            });
        }
        self.scope.bind(LispNamespace::Variable, name);
        Ok(BoundVariable {
            identifier: self.identifier(LispNamespace::Variable, name, span),
            special: None,
        })
    }

    pub(super) fn initial_value(&mut self, spec: Spec<'a>) -> Datum {
        spec.value.map_or(nil(spec.name.span), |value| self.value(value))
    }

    pub(super) fn bind_in_parallel(&mut self, specs: &[Spec<'a>]) -> Translation<Vec<Initialiser>> {
        check_distinct(specs.iter().map(|spec| spec.name))?;
        let values: Vec<Datum> = specs.iter().map(|&spec| self.initial_value(spec)).collect();
        specs
            .iter()
            .zip(values)
            .map(|(spec, value)| Ok((self.bind_variable(spec.name)?, value)))
            .collect()
    }

    pub(super) fn bind_in_sequence(&mut self, specs: &[Spec<'a>]) -> Translation<Vec<Initialiser>> {
        let bind_one = |&spec| {
            let value = self.initial_value(spec);
            Ok((self.bind_variable(spec.name)?, value))
        };
        specs.iter().map(bind_one).collect()
    }

    pub(super) fn parallel_let(&mut self, form: LispForm<'a>) -> Translation {
        let (specs, body) = let_parts(form)?;
        let bindings = self.bind_in_parallel(&specs)?;
        Ok(in_parallel(bindings, self.body(body, form.span), form.span))
    }

    pub(super) fn sequential_let(&mut self, form: LispForm<'a>) -> Translation {
        let (specs, body) = let_parts(form)?;
        let bindings = self.bind_in_sequence(&specs)?;
        Ok(in_sequence(bindings, self.body(body, form.span), form.span))
    }

    pub(super) fn define_variable(&mut self, form: LispForm<'a>) -> Translation {
        let (name, value) = match form.operands {
            [name] if form.name == "DEFVAR" => (name, None),
            [name, value] | [name, value, _] => (name, Some(value)),
            _ => return Err(form.malformed("name value")),
        };
        let (name, span) = (name_of(name, "variable")?, form.span);
        self.specials.insert(name);
        let variable = self.assigned_variable(name, span);
        let Some(value) = value.map(|value| self.value(value)) else {
            return Ok(quoted(name, span));
        };
        if self.survey.variables.get(name) == Some(&Defined::Once) {
            return Ok(form![span; "define", variable, value]);
        }
        let mut assignment = form![span; "set!", variable.clone(), value];
        if form.name == "DEFVAR" {
            assignment = form![span; "or", variable, assignment];
        }
        Ok(form![span; "begin", assignment, quoted(name, span)])
    }

    /// Declarations change nothing, except the one that is refused.
    pub(super) fn declaration(&mut self, form: LispForm<'a>) -> Translation {
        match form.operands.iter().filter_map(LispForm::of).find(|one| one.name == "SPECIAL") {
            Some(special) => {
                Err(Diagnostic::error(special.name_span, "`SPECIAL` is not part of classic Lisp")
                    .hint("`defvar` makes a variable special"))
            }
            None => Ok(nil(form.span)),
        }
    }
}

fn let_parts(form: LispForm<'_>) -> Translation<(Vec<Spec<'_>>, &[Datum])> {
    let (specs, body) =
        form.operands.split_first().ok_or_else(|| form.malformed("((name value) ...) form ..."))?;
    Ok((Spec::parse_all(specs, 2)?, body))
}
