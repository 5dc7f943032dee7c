//! The names that an R7RS `define-record-type` defines, which have stock sentences to fall back on.

use brolga_reader::Datum;

use crate::comment::Description;
use crate::outline::{items, target};
use crate::signature::Signature;

/// `comment` is what stands above the name's own line. A field's modifier shares that line with the
/// accessor, which the comment is about.
pub(crate) fn describe(form: &Datum, symbol: &Datum, comment: Option<String>) -> Description {
    let stock = stock_description(form, symbol);
    let Some(comment) = comment else { return stock };
    let is_modifier =
        |field: &Datum| matches!(items(field), [_, _, last] if last.span == symbol.span);
    if items(form).iter().skip(4).any(is_modifier) && !stock.text.is_empty() {
        return Description { text: format!("{} {comment}", stock.text), ..stock };
    }
    Description::from_comment(&symbol.to_string(), &comment).or_signatures(stock.signatures)
}

fn stock_description(form: &Datum, symbol: &Datum) -> Description {
    let ([_, _, constructor, predicate, fields @ ..], Some(record)) = (items(form), target(form))
    else {
        return Description::default();
    };
    let is_it = |datum: &Datum| datum.span == symbol.span;
    if is_it(record) {
        return Description { signatures: Vec::new(), text: "A record type.".into() };
    }
    let (name, record) = (symbol.to_string(), record.to_string());
    let record = record.trim_matches(['<', '>', '%']);
    let described = |operands: &[&str], text: String| {
        let operands = operands.iter().map(|it| it.to_string()).collect();
        Description { signatures: vec![Signature { name: name.clone(), operands }], text }
    };
    if items(constructor).first().is_some_and(is_it) {
        let signatures = vec![Signature::of_header(&name, constructor)];
        return Description { signatures, text: format!("A new record of type `{record}`.") };
    }
    if is_it(predicate) {
        return described(
            &["object"],
            format!("Whether the object is a record of type `{record}`."),
        );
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
