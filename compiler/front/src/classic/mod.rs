//! Classic Lisp: a small subset of Common Lisp, translated to Scheme with its spans kept.
//!
//! `NIL` is the empty list and `T` is a symbol. Scheme's `#f` is never a Lisp value, so it marks
//! an absent argument or an unbound variable. A form is translated either for its value or as a
//! test, which gives a Scheme boolean: `(if (< a b) ...)` never makes a `T` only to compare it.
//!
//! The reader folds Lisp names to upper case, which leaves the lower-case names free for Scheme's
//! syntax and for temporaries. The libraries `(brolga internal classic ...)` are the run-time half.

mod ahead;
mod binding;
mod builtins;
mod call;
mod control;
mod expression;
mod format;
mod functions;
mod lambda_lists;
mod loops;
mod macros;
mod names;
mod places;
mod quote;
mod scheme;
mod survey;
#[cfg(test)]
mod tests;
mod walk;

use std::collections::{BTreeMap, BTreeSet};

use brolga_reader::Datum;
use brolga_source::{Diagnostic, Span};

use names::{LispNamespace, LispScope};
use scheme::{boolean, form, quoted};
use survey::Survey;

/// Scheme code, or why the Lisp form has none.
type Translation<T = Datum> = Result<T, Diagnostic>;

/// The libraries of the built-in functions, whose names are imported behind [`builtins::PREFIX`].
const FUNCTION_LIBRARIES: [&str; 6] = ["lists", "macros", "numbers", "output", "sequences", "text"];

/// Gives the Scheme program that does what `forms` do, and the errors in them. They use no macros.
fn translate(forms: Vec<Datum>) -> (Vec<Datum>, Vec<Diagnostic>) {
    let mut translator = LispTranslator { survey: Survey::of(&forms), ..LispTranslator::default() };
    let commands: Vec<Datum> = forms.iter().map(|form| translator.value(form)).collect();
    let span = forms.first().map_or(Span::NONE, |first| first.span);

    let mut program = vec![imports(span)];
    program.append(&mut translator.hoisted);
    program.extend(translator.late_definitions(span));
    program.push(form![span; "start-lisp!", translator.function_finder(span)]);
    program.extend(commands);
    translator.errors.sort_by_key(|error| error.primary.span.start);
    (program, translator.errors)
}

fn imports(span: Span) -> Datum {
    let library = |name| form![span; "brolga", "internal", "classic", name];
    let functions =
        FUNCTION_LIBRARIES.map(|name| form![span; "prefix", library(name), builtins::PREFIX]);
    form![span; "import", library("syntax"), Vec::from(functions)]
}

#[derive(Default)]
struct LispTranslator<'a> {
    survey: Survey<'a>,
    scope: LispScope<'a>,
    /// The variables declared so far by `defvar` and `defparameter`, which bind dynamically.
    specials: BTreeSet<&'a str>,
    /// The global variables that may be unbound when they are read.
    late_variables: BTreeMap<&'a str, LateVariable>,
    /// Any of these symbols may reach `funcall`, as the name of a function.
    quoted_symbols: BTreeSet<&'a str>,
    /// The unknown operators, each of which is reported once.
    refused: BTreeSet<&'a str>,
    /// The definitions of functions that never change. They go first, so calls need no check.
    hoisted: Vec<Datum>,
    /// How many functions have been translated so far.
    function_count: usize,
    errors: Vec<Diagnostic>,
}

struct LateVariable {
    first_use: Span,
    /// Whether anything declares or assigns it.
    defined: bool,
}

impl LispTranslator<'_> {
    /// Declares the globals that get their values by assignment, and reports those that never do.
    fn late_definitions(&mut self, span: Span) -> Vec<Datum> {
        let mut definitions = Vec::new();
        for name in self.survey.changing_functions() {
            let identifier = self.identifier(LispNamespace::Function, name, span);
            let stub = form![span; "undefined-function", quoted(name, span)];
            definitions.push(form![span; "define", identifier, stub]);
        }
        for (name, &LateVariable { first_use, defined }) in &self.late_variables {
            let identifier = self.identifier(LispNamespace::Variable, name, first_use);
            definitions.push(form![first_use; "define", identifier, boolean(false, span)]);
            if !defined {
                self.errors.push(self.unknown_variable(name, first_use));
            }
        }
        definitions
    }

    /// A procedure from a symbol to the global function of that name, or `#f`.
    fn function_finder(&self, span: Span) -> Datum {
        let clauses: Vec<Datum> = (self.quoted_symbols.iter())
            .filter_map(|&name| {
                Some(form![span; form![span; name], self.named_function(name, span)?])
            })
            .collect();
        let otherwise = form![span; "else", boolean(false, span)];
        form![span; "lambda", form![span; "name"], form![span; "case", "name", clauses, otherwise]]
    }
}
