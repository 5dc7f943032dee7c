//! Iteration. Every loop is a block named `NIL`, and becomes a named `let`.

use brolga_reader::Datum;
use brolga_source::{Diagnostic, Span};

use super::binding::{BoundVariable, Spec, in_parallel, in_sequence};
use super::expression::LispForm;
use super::scheme::{bind, binding_list, form, integer, nil, temporaries};
use super::{LispTranslator, Translation};

/// A translated loop whose variables are already bound.
struct TranslatedLoop {
    finished: Datum,
    result: Datum,
    body: Datum,
    /// Each variable that changes, with its next value.
    steps: Vec<(BoundVariable, Datum)>,
    /// Whether a function made in the loop might keep one of its variables.
    may_capture: bool,
}

impl TranslatedLoop {
    /// Lisp assigns a loop's variables. Binding them afresh is faster, and is done wherever
    /// nothing could tell the difference.
    fn into_scheme(self, span: Span) -> Datum {
        let rebinds =
            !self.may_capture && self.steps.iter().all(|(bound, _)| bound.special.is_none());
        let (variables, values): (Vec<Datum>, Vec<Datum>) =
            self.steps.into_iter().map(|(bound, value)| (bound.holder(), value)).unzip();
        let (bindings, repeat) = if rebinds {
            (
                variables.iter().cloned().zip(variables.clone()).collect(),
                form![span; "loop", values],
            )
        } else {
            let names = temporaries(values.len(), span);
            let assign =
                |(variable, name): (Datum, &Datum)| form![span; "set!", variable, name.clone()];
            let assignments: Vec<Datum> = variables.into_iter().zip(&names).map(assign).collect();
            let repeat = form![span; "begin", assignments, form![span; "loop"]];
            (Vec::new(), bind(names.into_iter().zip(values), repeat, span))
        };
        let turn =
            form![span; "if", self.finished, self.result, form![span; "begin", self.body, repeat]];
        form![span; "let", "loop", binding_list(bindings, span), turn]
    }
}

/// The parts of `(dolist (variable source result) body ...)` or `dotimes`.
struct Iteration<'a> {
    variable: &'a Datum,
    source: &'a Datum,
    result: &'a [Datum],
    body: &'a [Datum],
}

impl<'a> Iteration<'a> {
    fn parse(form: LispForm<'a>, source: &str) -> Translation<Iteration<'a>> {
        if let [header, body @ ..] = form.operands
            && let Some([variable, source, result @ ..]) = header.as_list()
            && result.len() <= 1
        {
            return Ok(Iteration { variable, source, result, body });
        }
        Err(form.malformed(&format!("(name {source}) form ...")))
    }
}

impl<'a> LispTranslator<'a> {
    pub(super) fn dolist(&mut self, form: LispForm<'a>) -> Translation {
        let (Iteration { variable, source, result, body }, span) =
            (Iteration::parse(form, "list")?, form.span);
        self.in_block("NIL", span, |this| {
            let list = this.value(source);
            let bound = this.bind_variable(variable)?;
            let element = form![span; "car", "tail"];
            let body = in_parallel(vec![(bound.clone(), element)], this.body(body, span), span);
            let result = in_parallel(vec![(bound, nil(span))], this.body(result, span), span);
            Ok(form![span; "for-each-tail", form![span; "tail", list], body, result])
        })
    }

    pub(super) fn dotimes(&mut self, form: LispForm<'a>) -> Translation {
        let (Iteration { variable, source, result, body }, span) =
            (Iteration::parse(form, "count")?, form.span);
        self.in_block("NIL", span, |this| {
            let count = form![source.span; "repeat-count", this.value(source)];
            let bound = this.bind_variable(variable)?;
            let functions_before = this.function_count;
            let translated = TranslatedLoop {
                finished: form![span; "%>=", bound.holder(), "count"],
                body: this.body(body, span),
                result: this.body(result, span),
                steps: vec![(bound.clone(), form![span; "%+", bound.holder(), integer(1, span)])],
                may_capture: this.function_count > functions_before,
            };
            let counting =
                in_parallel(vec![(bound, integer(0, span))], translated.into_scheme(span), span);
            Ok(bind([(Datum::symbol("count", span), count)], counting, span))
        })
    }

    pub(super) fn do_loop(&mut self, form: LispForm<'a>) -> Translation {
        let malformed = || form.malformed("((name first next) ...) (test result ...) form ...");
        let [specs, ending, body @ ..] = form.operands else { return Err(malformed()) };
        let Some([test, result @ ..]) = ending.as_list() else { return Err(malformed()) };
        let (specs, sequential, span) = (Spec::parse_all(specs, 3)?, form.name == "DO*", form.span);
        self.in_block("NIL", span, |this| {
            let functions_before = this.function_count;
            let bindings = if sequential {
                this.bind_in_sequence(&specs)
            } else {
                this.bind_in_parallel(&specs)
            }?;
            let (finished, result) = (this.test(test), this.body(result, span));
            let mut body = this.body(body, span);
            let mut steps: Vec<(BoundVariable, Datum)> = Vec::new();
            for ((bound, _), spec) in bindings.iter().zip(&specs) {
                if let Some(step) = spec.extra {
                    steps.push((bound.clone(), this.value(step)));
                }
            }
            if sequential {
                let mut assignments = Vec::new();
                for (bound, value) in steps.drain(..) {
                    assignments.push(form![span; "set!", bound.holder(), value]);
                }
                body = form![span; "begin", body, assignments];
            }
            let may_capture = this.function_count > functions_before;
            let code =
                TranslatedLoop { finished, result, body, steps, may_capture }.into_scheme(span);
            Ok(if sequential {
                in_sequence(bindings, code, span)
            } else {
                in_parallel(bindings, code, span)
            })
        })
    }

    pub(super) fn simple_loop(&mut self, form: LispForm<'a>) -> Translation {
        if let Some(word) = form.operands.iter().find(|operand| operand.as_list().is_none()) {
            let error = Diagnostic::error(
                form.name_span,
                "`LOOP` with keywords is not part of classic Lisp",
            );
            return Err(error.also(word.span, "a keyword").hint("use `dolist`, `dotimes` or `do`"));
        }
        let span = form.span;
        self.in_block("NIL", span, |this| {
            let body = this.values(form.operands);
            Ok(form![span; "let", "loop", binding_list([], span), body, form![span; "loop"]])
        })
    }
}
