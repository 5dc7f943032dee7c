//! Which parts of a Lisp form are forms themselves, and so may be calls of macros.

use brolga_reader::{Datum, DatumKind};

use super::quote::depth_after;

/// A form within another, with the names of the local functions that the other binds around it.
pub(super) struct Subform<'a> {
    pub form: &'a mut Datum,
    pub hidden: Vec<String>,
}

/// The forms directly within one that is no call of a macro. A malformed one gives what it can,
/// and is reported when it is translated.
pub(super) fn subforms(form: &mut Datum) -> Vec<Subform<'_>> {
    let mut found = NameFinder::default();
    let [head, operands @ ..] = elements(form) else { return Vec::new() };
    if head.as_symbol().is_none() {
        found.form(head);
        found.forms(operands);
        return found.subforms;
    }
    match (head.as_symbol().unwrap_or_default(), operands) {
        ("QUOTE" | "DECLARE" | "DECLAIM" | "DEFMACRO", _) => {}
        ("quasiquote", [template]) => found.template(template, 0),
        ("LAMBDA", function) | ("DEFUN", [_, function @ ..]) => found.function(function),
        (operator @ ("FLET" | "LABELS"), [definitions, body @ ..]) => {
            let definitions = elements(definitions);
            let names = definitions.iter().filter_map(|it| it.as_list()?.first()?.as_symbol());
            let names: Vec<String> = names.map(String::from).collect();
            found.hidden = if operator == "LABELS" { names.clone() } else { Vec::new() };
            for definition in definitions {
                found.function(after_first(definition));
            }
            found.hidden = names;
            found.forms(body);
        }
        ("LET" | "LET*", [bindings, body @ ..]) => {
            found.bindings(bindings);
            found.forms(body);
        }
        ("DO" | "DO*", [bindings, exit, body @ ..]) => {
            found.bindings(bindings);
            found.forms(elements(exit));
            found.forms(body);
        }
        ("DOLIST" | "DOTIMES", [binding, body @ ..]) => {
            found.forms(after_first(binding));
            found.forms(body);
        }
        ("COND", clauses) => {
            for clause in clauses {
                found.forms(elements(clause));
            }
        }
        ("CASE", [key, clauses @ ..]) => {
            found.form(key);
            for clause in clauses {
                found.forms(after_first(clause));
            }
        }
        (_, operands) => found.forms(operands),
    }
    found.subforms
}

fn elements(datum: &mut Datum) -> &mut [Datum] {
    match &mut datum.kind {
        DatumKind::List(items, _) => items,
        _ => &mut [],
    }
}

fn after_first(datum: &mut Datum) -> &mut [Datum] {
    elements(datum).get_mut(1..).unwrap_or_default()
}

#[derive(Default)]
struct NameFinder<'a> {
    subforms: Vec<Subform<'a>>,
    hidden: Vec<String>,
}

impl<'a> NameFinder<'a> {
    fn form(&mut self, form: &'a mut Datum) {
        self.subforms.push(Subform { form, hidden: self.hidden.clone() });
    }

    fn forms(&mut self, forms: &'a mut [Datum]) {
        for form in forms {
            self.form(form);
        }
    }

    /// The values in `((name value ...) ...)`.
    fn bindings(&mut self, list: &'a mut Datum) {
        for binding in elements(list) {
            self.forms(after_first(binding));
        }
    }

    /// A lambda list, then a body.
    fn function(&mut self, parts: &'a mut [Datum]) {
        if let [parameters, body @ ..] = parts {
            self.bindings(parameters);
            self.forms(body);
        }
    }

    fn template(&mut self, template: &'a mut Datum, mut depth: usize) {
        let (DatumKind::List(items, _) | DatumKind::Vector(items)) = &mut template.kind else {
            return;
        };
        let mut rest = &mut items[..];
        while let [item, more @ ..] = rest {
            let Some(inner) = depth_after(item, depth) else { return self.forms(more) };
            self.template(item, inner);
            (rest, depth) = (more, inner);
        }
    }
}
