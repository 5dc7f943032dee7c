//! Translates single definitions ahead of the whole program, so that macros can use them.
//!
//! They go into a top level of their own, where each runs only if a macro turns out to need it.

use std::collections::BTreeSet;

use brolga_reader::Datum;
use brolga_source::{Diagnostic, Span};

use super::expression::LispForm;
use super::names::LispNamespace;
use super::scheme::{boolean, form};
use super::survey::{Defined, Earlier, Survey, for_each_unquoted};
use super::{LispTranslator, builtins};

/// A quoted symbol that is given to one of these is data, not the name of a function.
const BUILDERS: [&str; 8] = ["LIST", "LIST*", "CONS", "APPEND", "EQ", "EQL", "EQUAL", "SETQ"];

#[derive(Default)]
pub(super) struct Ahead {
    earlier: Earlier,
    /// The global variables that have a Scheme definition.
    declared: BTreeSet<String>,
    /// The symbols that may be called as functions.
    designators: BTreeSet<String>,
    /// The Scheme forms that have not been expanded yet.
    pub pending: Vec<Datum>,
}

impl Ahead {
    /// Takes a top-level form, if it defines a function or gives a variable a value. Gives the
    /// errors in it.
    pub fn add(&mut self, datum: &Datum) -> Vec<Diagnostic> {
        let Some(LispForm { name: operator, operands, span, .. }) = LispForm::of(datum) else {
            return Vec::new();
        };
        let variable = match (operator, operands) {
            ("DEFUN", [_, ..]) => None,
            ("DEFVAR" | "DEFPARAMETER" | "DEFCONSTANT" | "INCF" | "DECF", [target, ..])
            | ("SETQ" | "SETF", [target, _])
            | ("PUSH", [_, target])
                if target.as_symbol().is_some() =>
            {
                target.as_symbol()
            }
            _ => return Vec::new(),
        };
        let mut survey =
            Survey { earlier: Some(&self.earlier), ..Survey::of(std::slice::from_ref(datum)) };
        for how in survey.variables.values_mut() {
            *how = Defined::Late;
        }
        let mut translator = LispTranslator { survey, ..LispTranslator::default() };
        let command = translator.value(datum);
        for &name in translator.late_variables.keys() {
            if self.declared.insert(name.into()) {
                let identifier = translator.identifier(LispNamespace::Variable, name, span);
                self.pending.push(form![span; "define", identifier, boolean(false, span)]);
            }
        }
        self.pending.append(&mut translator.hoisted);
        if let Some(name) = variable {
            // Written as a `set!`, it is run whenever the variable is needed.
            let identifier = translator.identifier(LispNamespace::Variable, name, span);
            self.pending.push(
                form![span; "set!", identifier.clone(), form![span; "begin", command, identifier]],
            );
        }
        let functions: Vec<String> =
            translator.survey.functions.keys().map(|it| it.to_string()).collect();
        let specials: Vec<String> = translator.specials.iter().map(|it| it.to_string()).collect();
        let errors = translator.errors;
        self.earlier.functions.extend(functions);
        self.earlier.specials.extend(specials);
        self.note_designators(datum);
        errors
    }

    fn note_designators(&mut self, datum: &Datum) {
        let is_builder = match LispForm::of(datum) {
            Some(LispForm { name: "QUOTE", .. }) => return,
            Some(LispForm { name: "quasiquote", operands: [template], .. }) => {
                return for_each_unquoted(template, 0, &mut |form| self.note_designators(form));
            }
            form => form.is_some_and(|it| BUILDERS.contains(&it.name)),
        };
        for part in datum.as_list().unwrap_or_default() {
            match LispForm::of(part) {
                Some(LispForm { name: "QUOTE", operands: [name], .. }) if !is_builder => {
                    self.designators.extend(name.as_symbol().map(String::from));
                }
                _ => self.note_designators(part),
            }
        }
    }

    /// Scheme code that gives one of the functions, ready to be called.
    pub fn function(&self, name: &str, span: Span) -> Datum {
        let survey = Survey { earlier: Some(&self.earlier), ..Survey::default() };
        let mut translator = LispTranslator { survey, ..LispTranslator::default() };
        let exists =
            |name: &&str| self.earlier.functions.contains(*name) || builtins::find(name).is_some();
        translator.quoted_symbols =
            self.designators.iter().map(String::as_str).filter(exists).collect();
        let start = form![span; "start-lisp!", translator.function_finder(span)];
        form![span; "begin", start, translator.identifier(LispNamespace::Function, name, span)]
    }
}

/// Scheme code that gives a Lisp form as data.
pub(super) fn as_data(datum: &Datum) -> Result<Datum, Diagnostic> {
    LispTranslator::default().constant(datum)
}
