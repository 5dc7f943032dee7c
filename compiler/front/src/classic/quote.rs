//! Quoted data and backquote templates.

use brolga_reader::{Datum, DatumKind};
use brolga_source::{Diagnostic, Span};

use super::expression::{Form, is_nil};
use super::scheme::{form, nil};
use super::{Translation, Translator, builtins};

pub(super) fn stray_comma(span: Span) -> Diagnostic {
    Diagnostic::error(span, "comma outside a backquoted list")
}

impl<'a> Translator<'a> {
    pub(super) fn quote(&mut self, form: Form<'a>) -> Translation {
        let [datum] = form.operands else { return Err(form.malformed("datum")) };
        self.constant(datum)
    }

    pub(super) fn constant(&mut self, datum: &'a Datum) -> Translation {
        Ok(form![datum.span; "quote", self.datum(datum)?])
    }

    pub(super) fn data(&mut self, data: &'a [Datum]) -> Translation<Vec<Datum>> {
        data.iter().map(|datum| self.datum(datum)).collect()
    }

    /// The same datum, with the empty list for each `NIL`.
    fn datum(&mut self, datum: &'a Datum) -> Translation {
        let span = datum.span;
        Ok(match &datum.kind {
            _ if is_nil(datum) => Datum::list(Vec::new(), None, span),
            DatumKind::Symbol(name) => match name.as_str() {
                "unquote" | "unquote-splicing" => return Err(stray_comma(span)),
                "quasiquote" => {
                    let message = "backquote inside quoted data is not part of classic Lisp";
                    return Err(Diagnostic::error(span, message));
                }
                _ => {
                    self.quoted_symbols.insert(name);
                    datum.clone()
                }
            },
            DatumKind::List(items, tail) => {
                let tail = tail.as_deref().map(|tail| self.datum(tail)).transpose()?;
                Datum::list(self.data(items)?, tail, span)
            }
            DatumKind::Vector(items) => Datum { kind: DatumKind::Vector(self.data(items)?), span },
            _ => datum.clone(),
        })
    }

    pub(super) fn backquote(&mut self, form: Form<'a>) -> Translation {
        let [template] = form.operands else { return Err(form.malformed("template")) };
        self.template(template)
    }

    fn template(&mut self, template: &'a Datum) -> Translation {
        let span = template.span;
        match &template.kind {
            DatumKind::List(items, tail) => self.list_template(items, tail.as_deref(), span),
            DatumKind::Vector(items) => {
                Ok(form![span; "list->vector", self.list_template(items, None, span)?])
            }
            _ => self.constant(template),
        }
    }

    fn list_template(
        &mut self,
        items: &'a [Datum],
        tail: Option<&'a Datum>,
        span: Span,
    ) -> Translation {
        // `(a . ,b)` reads as `(a unquote b)`, and a lone `,b` is the same with nothing in front.
        let (items, tail) = match (items, tail) {
            ([front @ .., comma, last], None) if comma.as_symbol() == Some("unquote") => {
                (front, self.value(last))
            }
            (_, Some(tail)) => (items, self.constant(tail)?),
            (_, None) => (items, nil(span)),
        };
        let (mut segments, mut run) = (Vec::new(), Vec::new());
        for item in items {
            if let Some(Form { name: "unquote-splicing", operands: [list], .. }) = Form::of(item) {
                segments.extend([form![span; "%list", std::mem::take(&mut run)], self.value(list)]);
            } else {
                run.push(self.template(item)?);
            }
        }
        if !run.is_empty() {
            segments.push(form![span; "%list", run]);
        }
        // As in Common Lisp, a list that is spliced in last is shared.
        if tail != nil(span) || segments.is_empty() {
            segments.push(tail);
        }
        Ok(match <[Datum; 1]>::try_from(segments) {
            Ok([only]) => only,
            Err(segments) => form![span; builtins::identifier("APPEND", span), segments],
        })
    }
}
