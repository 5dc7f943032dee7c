//! Stock descriptions of the names that an R7RS `define-record-type` defines.

use brolga_reader::Datum;

use crate::comment::Description;
use crate::outline::{items, target};
use crate::signature::Signature;

pub(crate) fn describe(form: &Datum, symbol: &Datum) -> Description {
    let ([_, _, constructor, predicate, fields @ ..], Some(record)) = (items(form), target(form))
    else {
        return Description::default();
    };
    let is_it = |datum: &Datum| datum.span == symbol.span;
    if is_it(record) {
        return Description { signatures: Vec::new(), text: "A record type.".into() };
    }
    let (name, record) = (symbol.to_string(), record.to_string());
    let record = record.trim_matches(['<', '>']);
    let described = |operands: &[&str], text: String| {
        let operands = operands.iter().map(|it| it.to_string()).collect();
        Description { signatures: vec![Signature { name: name.clone(), operands }], text }
    };
    if items(constructor).first().is_some_and(is_it) {
        let signatures = vec![Signature::of_header(&name, constructor)];
        return Description { signatures, text: format!("A new `{record}` record.") };
    }
    if is_it(predicate) {
        return described(&["object"], format!("Whether the object is a `{record}` record."));
    }
    for field in fields {
        match items(field) {
            [keyword, ..] if keyword.as_symbol() == Some("fields") => {}
            [field, accessor, ..] if is_it(accessor) => {
                return described(&[record], format!("The record's `{field}` field."));
            }
            [field, _, modifier] if is_it(modifier) => {
                let text = format!("Stores the value in the record's `{field}` field.");
                return described(&[record, "value"], text);
            }
            _ => {}
        }
    }
    Description::default()
}
