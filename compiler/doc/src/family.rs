//! The names that a `syntax-rules` macro defines can share the comments in its template. In those,
//! a pattern variable in backquotes stands for what the macro's use gives it.

use std::collections::HashMap;
use std::slice;

use brolga_reader::Datum;

use crate::comment::Description;
use crate::outline::{Outline, find, find_definition, items, keyword, target};
use crate::signature::rules;

type Matches<'a> = HashMap<&'a str, &'a Datum>;

/// What the template says of one of the names in a use of a macro, if this file defines the macro.
pub(crate) fn describe(file: &Outline, usage: &Datum, name: &Datum) -> Option<Description> {
    let transformer = items(find_definition(&file.forms, keyword(usage)?)?).last()?;
    rules(transformer).find_map(|(pattern, template)| {
        let mut matches = Matches::new();
        bind(pattern, usage, name, &mut matches);
        let (variable, _) = matches.iter().find(|(_, datum)| datum.span == name.span)?;
        let template = slice::from_ref(template);
        let definition = find_definition(template, variable)
            .or_else(|| find(template, |form| has_later_header(form, variable)))?;
        let comment = filled_in(&file.comment_above(definition)?, &matches);
        let mut description = Description::from_comment(variable, &comment);
        for signature in &mut description.signatures {
            signature.name = name.to_string();
        }
        Some(description)
    })
}

/// Whether the form is like `(define-each type (name parameter ...) ...)`.
fn has_later_header(form: &Datum, name: &str) -> bool {
    target(form).is_some() && items(form).get(2).and_then(keyword) == Some(name)
}

/// Pairs pattern variables with parts of the form. Of the parts that an ellipsis takes, it keeps
/// the one that holds the name.
fn bind<'a>(pattern: &'a Datum, form: &'a Datum, name: &Datum, matches: &mut Matches<'a>) {
    if let Some(variable) = pattern.as_symbol() {
        matches.insert(variable, form);
        return;
    }
    let holds_name = |it: &&Datum| (it.span.start..it.span.end).contains(&name.span.start);
    let (mut patterns, mut forms) = (items(pattern), items(form));
    while let [first, rest @ ..] = patterns {
        let is_repeated = rest.first().is_some_and(|it| it.as_symbol() == Some("..."));
        patterns = if is_repeated { &rest[1..] } else { rest };
        let count = if is_repeated { forms.len().saturating_sub(patterns.len()) } else { 1 };
        let Some((taken, others)) = forms.split_at_checked(count) else { return };
        if let Some(part) = taken.iter().find(holds_name).or(taken.first()) {
            bind(first, part, name, matches);
        }
        forms = others;
    }
}

fn filled_in(comment: &str, matches: &Matches) -> String {
    let mut pieces: Vec<String> = comment.split('`').map(String::from).collect();
    for code in pieces.iter_mut().skip(1).step_by(2) {
        if let Some(datum) = matches.get(code.as_str()) {
            *code = datum.to_string();
        }
    }
    pieces.join("`")
}
