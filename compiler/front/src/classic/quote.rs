//! Quoted data and backquote templates.

use brolga_reader::{Datum, DatumKind};
use brolga_source::{Diagnostic, Span};

use super::expression::{LispForm, is_nil};
use super::scheme::{form, nil};
use super::{LispTranslator, Translation, builtins};

pub(super) fn stray_comma(span: Span) -> Diagnostic {
    Diagnostic::error(span, "comma outside a backquoted list")
}

impl<'a> LispTranslator<'a> {
    pub(super) fn quote(&mut self, form: LispForm<'a>) -> Translation {
        let [datum] = form.operands else { return Err(form.malformed("datum")) };
        self.constant(datum)
    }

    pub(super) fn constant(&mut self, datum: &'a Datum) -> Translation {
        Ok(form![datum.span; "quote", self.datum(datum, 0)?])
    }

    pub(super) fn data(&mut self, data: &'a [Datum]) -> Translation<Vec<Datum>> {
        data.iter().map(|datum| self.datum(datum, 0)).collect()
    }

    /// The same datum, with the empty list for each `NIL`. `depth` counts the open backquotes.
    fn datum(&mut self, datum: &'a Datum, mut depth: usize) -> Translation {
        let span = datum.span;
        let (items, tail) = match &datum.kind {
            _ if is_nil(datum) => return Ok(Datum::list(Vec::new(), None, span)),
            DatumKind::Symbol(name) => {
                self.quoted_symbols.insert(name);
                return Ok(datum.clone());
            }
            DatumKind::List(items, tail) => (items, tail.as_deref()),
            DatumKind::Vector(items) => (items, None),
            _ => return Ok(datum.clone()),
        };
        let mut parts = Vec::new();
        for item in items {
            depth = depth_after(item, depth).ok_or_else(|| stray_comma(item.span))?;
            parts.push(self.datum(item, depth)?);
        }
        let tail = tail.map(|tail| self.datum(tail, depth)).transpose()?;
        Ok(match datum.kind {
            DatumKind::Vector(_) => Datum { kind: DatumKind::Vector(parts), span },
            _ => Datum::list(parts, tail, span),
        })
    }

    pub(super) fn backquote(&mut self, form: LispForm<'a>) -> Translation {
        let [template] = form.operands else { return Err(form.malformed("template")) };
        self.template(template, 0)
    }

    /// An inner backquote stays as data, but for the commas that belong to this one.
    fn template(&mut self, template: &'a Datum, depth: usize) -> Translation {
        let span = template.span;
        match &template.kind {
            DatumKind::List(items, tail) => self.list_template(items, tail.as_deref(), depth, span),
            DatumKind::Vector(items) => {
                Ok(form![span; "list->vector", self.list_template(items, None, depth, span)?])
            }
            _ => self.constant(template),
        }
    }

    fn list_template(
        &mut self,
        items: &'a [Datum],
        tail: Option<&'a Datum>,
        mut depth: usize,
        span: Span,
    ) -> Translation {
        let mut end = tail.map(|tail| self.constant(tail)).transpose()?;
        let (mut segments, mut run) = (Vec::new(), Vec::new());
        for (index, item) in items.iter().enumerate() {
            // `(a . ,b)` reads as `(a unquote b)`, and a lone `,b` is the same with nothing in
            // front.
            let Some(inner) = depth_after(item, depth) else {
                let (Some("unquote"), [last]) = (item.as_symbol(), &items[index + 1..]) else {
                    return Err(Diagnostic::error(item.span, "`,@` must be an element of a list"));
                };
                end = Some(self.value(last));
                break;
            };
            depth = inner;
            // `,,@forms` in a macro's expansion gives one comma several forms.
            match LispForm::of(item) {
                Some(LispForm { name: "unquote", operands, .. }) if depth == 0 => {
                    run.extend(self.values(operands))
                }
                Some(LispForm { name: "unquote-splicing", operands, .. }) if depth == 0 => {
                    segments.push(form![span; "%list", std::mem::take(&mut run)]);
                    segments.extend(self.values(operands));
                }
                _ => run.push(self.template(item, depth)?),
            }
        }
        if !run.is_empty() {
            segments.push(form![span; "%list", run]);
        }
        // As in Common Lisp, a list that is spliced in last is shared.
        if end.is_some() || segments.is_empty() {
            segments.push(end.unwrap_or(nil(span)));
        }
        Ok(match <[Datum; 1]>::try_from(segments) {
            Ok([only]) => only,
            Err(segments) => form![span; builtins::identifier("APPEND", span), segments],
        })
    }
}

/// How many inner backquotes are open after this element of a list. `None` for a comma that closes
/// none of them.
pub(super) fn depth_after(item: &Datum, depth: usize) -> Option<usize> {
    match item.as_symbol() {
        Some("quasiquote") => Some(depth + 1),
        Some("unquote" | "unquote-splicing") => depth.checked_sub(1),
        _ => Some(depth),
    }
}
