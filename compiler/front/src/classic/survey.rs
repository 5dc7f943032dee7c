//! A first look over the whole file, since a function or variable may be used above its definition.

use std::collections::{BTreeMap, BTreeSet};

use brolga_reader::{Datum, DatumKind};

#[derive(Default)]
pub(super) struct Survey<'a> {
    pub functions: BTreeMap<&'a str, Defined>,
    pub variables: BTreeMap<&'a str, Defined>,
    pub constants: BTreeSet<&'a str>,
    pub local_functions: BTreeSet<&'a str>,
    /// Set when one form is translated alone, so that macros can use it.
    pub earlier: Option<&'a Earlier>,
}

/// What the forms before one have defined.
#[derive(Default)]
pub(super) struct Earlier {
    pub functions: BTreeSet<String>,
    pub specials: BTreeSet<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Defined {
    /// By one top-level form that gives a value. It becomes a plain Scheme definition.
    Once,
    /// Twice, inside another form, or with no value. Each definition becomes an assignment.
    Late,
}

impl<'a> Survey<'a> {
    pub fn of(forms: &'a [Datum]) -> Survey<'a> {
        let mut survey = Survey::default();
        for form in forms {
            survey.visit(form, Defined::Once);
        }
        survey
    }

    pub fn changing_functions(&self) -> impl Iterator<Item = &'a str> {
        self.functions.iter().filter(|(_, how)| **how == Defined::Late).map(|(name, _)| *name)
    }

    /// `how` is what a definition in this position would be.
    fn visit(&mut self, form: &'a Datum, how: Defined) {
        let DatumKind::List(items, _) = &form.kind else { return };
        let note = |table: &mut BTreeMap<&'a str, Defined>, name, how| {
            table.entry(name).and_modify(|known| *known = Defined::Late).or_insert(how);
        };
        if let [head, template] = items.as_slice()
            && head.as_symbol() == Some("quasiquote")
        {
            return for_each_unquoted(template, 0, &mut |form| self.visit(form, Defined::Late));
        }
        if let [head, first, rest @ ..] = items.as_slice() {
            match (head.as_symbol(), first.as_symbol()) {
                (Some("QUOTE"), _) => return,
                (Some("DEFUN"), Some(name)) => note(&mut self.functions, name, how),
                (Some(operator @ ("DEFVAR" | "DEFPARAMETER" | "DEFCONSTANT")), Some(name)) => {
                    note(
                        &mut self.variables,
                        name,
                        if rest.is_empty() { Defined::Late } else { how },
                    );
                    if operator == "DEFCONSTANT" {
                        self.constants.insert(name);
                    }
                }
                (Some("SETQ" | "SETF"), Some(name)) if how == Defined::Once => {
                    self.variables.entry(name).or_insert(Defined::Late);
                }
                (Some("FLET" | "LABELS"), _) => {
                    let definitions = first.as_list().unwrap_or_default().iter();
                    self.local_functions
                        .extend(definitions.filter_map(|one| one.as_list()?.first()?.as_symbol()));
                }
                _ => {}
            }
        }
        for item in items {
            self.visit(item, Defined::Late);
        }
    }
}

/// Visits the forms that a backquoted template evaluates. `depth` counts its open inner backquotes.
pub(super) fn for_each_unquoted<'a>(
    template: &'a Datum,
    mut depth: usize,
    visit: &mut dyn FnMut(&'a Datum),
) {
    let (DatumKind::List(items, _) | DatumKind::Vector(items)) = &template.kind else { return };
    for (index, item) in items.iter().enumerate() {
        match item.as_symbol() {
            Some("unquote" | "unquote-splicing") if depth == 0 => {
                for form in &items[index + 1..] {
                    visit(form);
                }
                return;
            }
            Some("unquote" | "unquote-splicing") => depth -= 1,
            Some("quasiquote") => depth += 1,
            _ => for_each_unquoted(item, depth, visit),
        }
    }
}
