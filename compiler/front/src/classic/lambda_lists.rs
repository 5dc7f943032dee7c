//! Turns a `defmacro` into a function that takes the macro's call apart. The result is Lisp, and is
//! translated like the rest.

use brolga_reader::{Datum, DatumKind};
use brolga_source::{Diagnostic, Span};

use super::Translation;
use super::binding::Spec;
use super::expression::{LispForm, is_nil};
use super::names::function_name;
use super::scheme::form;

/// The name of the function behind a macro. No Lisp program can write it.
pub(super) fn expander_name(name: &str) -> String {
    format!("{name}-macro")
}

/// Gives the macro's name, and the `defun` of its expander.
pub(super) fn expander_definition(definition: LispForm<'_>) -> Translation<(&str, Datum)> {
    let [name, parameters, body @ ..] = definition.operands else {
        return Err(definition.malformed("name (parameter ...) form ..."));
    };
    let (keyword, span) = (function_name(name)?, definition.span);
    let mut taker = Taker { bindings: Vec::new(), lists: 0, span: parameters.span };
    taker.list(parameters, Datum::symbol("call", span), true)?;
    let body = form![span; "BLOCK", name.clone(), body.to_vec()];
    let body = form![span; "LET*", Datum::list(taker.bindings, None, span), body];
    Ok((keyword, form![span; "DEFUN", &*expander_name(keyword), form![span; "call"], body]))
}

/// The section of a lambda list that a parameter is in.
#[derive(Clone, Copy, PartialEq)]
enum LambdaListSection {
    Required,
    Optional,
    Ended,
}

/// Writes the bindings of a `let*`.
struct Taker {
    bindings: Vec<Datum>,
    lists: usize,
    span: Span,
}

impl Taker {
    fn bind(&mut self, variable: Datum, value: Datum) {
        self.bindings.push(form![self.span; variable, value]);
    }

    fn parameter(&mut self, parameter: &Datum, value: Datum) -> Translation<()> {
        if is_nil(parameter) || matches!(parameter.kind, DatumKind::List(..)) {
            return self.list(parameter, value, false);
        }
        self.bind(parameter.clone(), value);
        Ok(())
    }

    /// `is_call` says that the value is the whole call, whose first element is the keyword.
    fn list(&mut self, list: &Datum, value: Datum, is_call: bool) -> Translation<()> {
        let (mut items, tail): (&[Datum], _) = match &list.kind {
            DatumKind::List(items, tail) => (items, tail.as_deref()),
            _ if is_nil(list) => (&[], None),
            _ => (&[], Some(list)),
        };
        self.lists += 1;
        let (span, rest) =
            (list.span, Datum::symbol(format!("operands-{}", self.lists), list.span));
        let others = form![span; "other-operands", rest.clone()];
        let next = form![span; "next-operand", rest.clone(), "call"];
        self.bind(rest.clone(), value);
        if let [word, whole, more @ ..] = items
            && word.as_symbol() == Some("&WHOLE")
        {
            self.parameter(whole, rest.clone())?;
            items = more;
        }
        if is_call {
            self.bind(rest.clone(), others.clone());
        }
        let mut section = LambdaListSection::Required;
        while let [item, more @ ..] = items {
            items = more;
            match (item.as_symbol().filter(|it| it.starts_with('&')), section, more) {
                (Some("&OPTIONAL"), LambdaListSection::Required, _) => {
                    section = LambdaListSection::Optional
                }
                (
                    Some("&REST" | "&BODY"),
                    LambdaListSection::Required | LambdaListSection::Optional,
                    [parameter, ..],
                ) if tail.is_none() => {
                    self.parameter(parameter, rest.clone())?;
                    (items, section) = (&more[1..], LambdaListSection::Ended);
                }
                (Some("&ENVIRONMENT"), _, [parameter, ..]) if is_call => {
                    self.bind(parameter.clone(), Datum::symbol("NIL", span));
                    items = &more[1..];
                }
                (None, LambdaListSection::Required, _) => {
                    self.parameter(item, next.clone())?;
                    self.bind(rest.clone(), others.clone());
                }
                (None, LambdaListSection::Optional, _) => {
                    let Spec { name, value, extra } = Spec::parse(item, 3)?;
                    let is_given = form![span; "has-operand", rest.clone()];
                    let default = value.cloned().unwrap_or(Datum::symbol("NIL", span));
                    self.parameter(
                        name,
                        form![span; "IF", is_given.clone(), next.clone(), default],
                    )?;
                    if let Some(supplied) = extra {
                        self.bind(supplied.clone(), is_given);
                    }
                    self.bind(rest.clone(), others.clone());
                }
                _ => return Err(misplaced(item)),
            }
        }
        match tail {
            Some(tail) => self.bind(tail.clone(), rest),
            None if section == LambdaListSection::Ended => {}
            None => self.bind(rest.clone(), form![span; "no-more-operands", rest, "call"]),
        }
        Ok(())
    }
}

fn misplaced(item: &Datum) -> Diagnostic {
    let message = match item.as_symbol() {
        Some(word @ ("&KEY" | "&AUX" | "&ALLOW-OTHER-KEYS")) => {
            format!("`{word}` is not part of classic Lisp")
        }
        _ => format!("misplaced `{item}`"),
    };
    Diagnostic::error(item.span, message).hint("write `(a (b c) &optional d &body more)`")
}
