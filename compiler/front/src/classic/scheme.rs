//! Builds the Scheme code that the translation gives.

use brolga_number::{Number, Real};
use brolga_reader::{Datum, DatumKind};
use brolga_source::Span;

/// `form![span; "if", test, branches]` is a list. A string is a symbol, and a vector is spliced in.
macro_rules! form {
    ($span:expr; $($part:expr),+ $(,)?) => {{
        let (span, mut items) = ($span, Vec::new());
        $($crate::classic::scheme::FormPart::add_to($part, &mut items, span);)+
        brolga_reader::Datum::list(items, None, span)
    }};
}
pub(super) use form;

/// What can stand in a [`form!`].
pub(super) trait FormPart {
    fn add_to(self, items: &mut Vec<Datum>, span: Span);
}

impl FormPart for &str {
    fn add_to(self, items: &mut Vec<Datum>, span: Span) {
        items.push(Datum::symbol(self, span));
    }
}

impl FormPart for Datum {
    fn add_to(self, items: &mut Vec<Datum>, _: Span) {
        items.push(self);
    }
}

impl FormPart for Vec<Datum> {
    fn add_to(self, items: &mut Vec<Datum>, _: Span) {
        items.extend(self);
    }
}

pub(super) fn boolean(value: bool, span: Span) -> Datum {
    Datum { kind: DatumKind::Boolean(value), span }
}

pub(super) fn integer(value: usize, span: Span) -> Datum {
    Datum { kind: DatumKind::Number(Number::Real(Real::Integer(value.into()))), span }
}

pub(super) fn quoted(name: &str, span: Span) -> Datum {
    form![span; "quote", name]
}

pub(super) fn nil(span: Span) -> Datum {
    form![span; "quote", Datum::list(Vec::new(), None, span)]
}

/// `T` or `NIL`, from a Scheme boolean.
pub(super) fn truth(test: Datum) -> Datum {
    let span = test.span;
    form![span; "if", test, quoted("T", span), nil(span)]
}

/// A Scheme boolean, from a Lisp value.
pub(super) fn is_true(value: Datum) -> Datum {
    let span = value.span;
    form![span; "not", form![span; "null?", value]]
}

/// `(let ((name value) ...) body)`.
pub(super) fn bind(
    bindings: impl IntoIterator<Item = (Datum, Datum)>,
    body: Datum,
    span: Span,
) -> Datum {
    form![span; "let", binding_list(bindings, span), body]
}

pub(super) fn binding_list(
    bindings: impl IntoIterator<Item = (Datum, Datum)>,
    span: Span,
) -> Datum {
    let pairs = bindings.into_iter().map(|(name, value)| form![name.span; name, value]);
    Datum::list(pairs.collect(), None, span)
}

/// Names for `count` values. Lisp code cannot mention them, so every form can use the same ones.
pub(super) fn temporaries(count: usize, span: Span) -> Vec<Datum> {
    (0..count).map(|index| Datum::symbol(format!("argument-{index}"), span)).collect()
}
