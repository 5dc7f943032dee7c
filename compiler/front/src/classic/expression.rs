//! Translates a form for its value or as a test, and sends each special form to its handler.

use brolga_reader::{Datum, DatumKind};
use brolga_source::{Diagnostic, Span};

use super::scheme::{boolean, form, is_true, nil, quoted};
use super::{LispTranslator, Translation, builtins};

/// A proper list that starts with a symbol.
#[derive(Clone, Copy)]
pub(super) struct LispForm<'a> {
    pub name: &'a str,
    pub name_span: Span,
    pub operands: &'a [Datum],
    pub span: Span,
}

impl<'a> LispForm<'a> {
    pub fn of(datum: &'a Datum) -> Option<LispForm<'a>> {
        let (head, operands) = datum.as_list()?.split_first()?;
        Some(LispForm { name: head.as_symbol()?, name_span: head.span, operands, span: datum.span })
    }

    /// The error for a special form whose operands are not as `usage` shows.
    pub fn malformed(self, usage: &str) -> Diagnostic {
        Diagnostic::error(self.span, format!("malformed `{}`", self.name))
            .hint(format!("write `({} {usage})`", self.name.to_lowercase()))
    }
}

pub(super) fn is_nil(datum: &Datum) -> bool {
    elements(datum).is_some_and(<[Datum]>::is_empty)
}

/// The elements of a proper list, which may be written `nil`.
pub(super) fn elements(datum: &Datum) -> Option<&[Datum]> {
    if datum.as_symbol() == Some("NIL") { Some(&[]) } else { datum.as_list() }
}

type Handler<'a> = fn(&mut LispTranslator<'a>, LispForm<'a>) -> Translation;

pub(super) fn special_form<'a>(name: &str) -> Option<Handler<'a>> {
    Some(match name {
        "QUOTE" => LispTranslator::quote,
        "quasiquote" => LispTranslator::backquote,
        "unquote" | "unquote-splicing" => |_, comma| Err(super::quote::stray_comma(comma.span)),
        "FUNCTION" => LispTranslator::function,
        "LAMBDA" => LispTranslator::lambda,
        "DEFUN" => LispTranslator::defun,
        "FLET" | "LABELS" => LispTranslator::local_functions,
        "DEFVAR" | "DEFPARAMETER" | "DEFCONSTANT" => LispTranslator::define_variable,
        "DECLAIM" | "DECLARE" => LispTranslator::declaration,
        "LET" => LispTranslator::parallel_let,
        "LET*" => LispTranslator::sequential_let,
        "PROGN" => |this, progn| Ok(this.body(progn.operands, progn.span)),
        "PROG1" => LispTranslator::prog1,
        "IF" => LispTranslator::if_form,
        "WHEN" | "UNLESS" => LispTranslator::when_or_unless,
        "COND" => LispTranslator::cond,
        "CASE" => LispTranslator::case,
        "AND" => LispTranslator::and,
        "OR" => LispTranslator::or,
        "BLOCK" => LispTranslator::block,
        "RETURN" | "RETURN-FROM" => LispTranslator::return_from,
        "DOLIST" => LispTranslator::dolist,
        "DOTIMES" => LispTranslator::dotimes,
        "DO" | "DO*" => LispTranslator::do_loop,
        "LOOP" => LispTranslator::simple_loop,
        "SETQ" | "SETF" => LispTranslator::assignments,
        "INCF" | "DECF" => LispTranslator::increment,
        "PUSH" => LispTranslator::push,
        "POP" => LispTranslator::pop,
        _ => return None,
    })
}

impl<'a> LispTranslator<'a> {
    /// Code for the form's value. The bindings that the form makes end with it.
    pub(super) fn value(&mut self, datum: &'a Datum) -> Datum {
        let depth = self.scope.depth();
        let translation = self.try_value(datum);
        self.scope.unwind(depth);
        self.recover(translation)
    }

    pub(super) fn values(&mut self, data: &'a [Datum]) -> Vec<Datum> {
        data.iter().map(|datum| self.value(datum)).collect()
    }

    /// Code that runs the forms in order, and gives the last one's value or `NIL`.
    pub(super) fn body(&mut self, forms: &'a [Datum], span: Span) -> Datum {
        match forms {
            [] => nil(span),
            [only] => self.value(only),
            _ => form![span; "begin", self.values(forms)],
        }
    }

    /// Code that gives `#f` if the form's value is `NIL`, and `#t` otherwise.
    pub(super) fn test(&mut self, datum: &'a Datum) -> Datum {
        let span = datum.span;
        if is_nil(datum) || datum.as_symbol() == Some("T") {
            return boolean(!is_nil(datum), span);
        }
        match LispForm::of(datum) {
            Some(LispForm { name: "AND", operands, .. }) => {
                form![span; "and", self.tests(operands)]
            }
            Some(LispForm { name: "OR", operands, .. }) => form![span; "or", self.tests(operands)],
            Some(call) if let Some(predicate) = self.predicate(call) => {
                let translation = self.builtin_call(call, predicate);
                self.recover(translation)
            }
            _ => is_true(self.value(datum)),
        }
    }

    pub(super) fn tests(&mut self, data: &'a [Datum]) -> Vec<Datum> {
        data.iter().map(|datum| self.test(datum)).collect()
    }

    /// The built-in function that a form calls, if that only ever gives `T` or `NIL`.
    pub(super) fn predicate(
        &self,
        call: LispForm<'a>,
    ) -> Option<&'static builtins::BuiltinSignature> {
        builtins::find(call.name)
            .filter(|found| found.is_predicate && !self.is_own_function(call.name))
    }

    fn recover(&mut self, translation: Translation) -> Datum {
        translation.unwrap_or_else(|error| {
            let stand_in = nil(error.primary.span);
            self.errors.push(error);
            stand_in
        })
    }

    fn try_value(&mut self, datum: &'a Datum) -> Translation {
        let span = datum.span;
        if let Some(form) = LispForm::of(datum) {
            return special_form(form.name).unwrap_or(LispTranslator::call)(self, form);
        }
        match &datum.kind {
            _ if is_nil(datum) => Ok(nil(span)),
            DatumKind::Symbol(name) if name == "T" || name.starts_with(':') => {
                Ok(quoted(name, span))
            }
            DatumKind::Symbol(name) => Ok(self.variable(name, span)),
            DatumKind::List(_, Some(_)) => {
                Err(Diagnostic::error(span, "a dotted list is not a form"))
            }
            DatumKind::List(items, None) => match LispForm::of(&items[0]) {
                Some(LispForm { name: "LAMBDA", .. }) => Ok(form![span; self.values(items)]),
                _ => Err(Diagnostic::error(items[0].span, "expected the name of a function").hint(
                    "quote a list that is data, and use `funcall` to call a computed function",
                )),
            },
            _ => self.constant(datum),
        }
    }
}
