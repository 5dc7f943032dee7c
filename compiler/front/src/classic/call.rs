//! Calls, and functions as values.

use brolga_reader::Datum;
use brolga_source::{Diagnostic, Span};

use super::builtins::{self, BuiltinSignature, More};
use super::expression::{LispForm, special_form};
use super::names::{LispNamespace, name_of};
use super::scheme::{bind, boolean, form, nil, temporaries, truth};
use super::{LispTranslator, Translation, format};

impl<'a> LispTranslator<'a> {
    pub(super) fn call(&mut self, call: LispForm<'a>) -> Translation {
        let LispForm { name, name_span, operands, span } = call;
        if self.is_own_function(name) {
            let function = self.identifier(LispNamespace::Function, name, name_span);
            return Ok(form![span; function, self.values(operands)]);
        }
        match builtins::find(name) {
            Some(signature) if signature.is_predicate => {
                self.builtin_call(call, signature).map(truth)
            }
            Some(signature) => self.builtin_call(call, signature),
            None if !self.refused.insert(name) => Ok(nil(span)),
            None => Err(self.unknown_function(name, name_span)),
        }
    }

    /// For a predicate, the code gives a Scheme boolean.
    pub(super) fn builtin_call(
        &mut self,
        call: LispForm<'a>,
        signature: &BuiltinSignature,
    ) -> Translation {
        check_count(call, signature)?;
        let LispForm { name, name_span, operands, span } = call;
        let function = builtins::identifier(name, name_span);
        match (name, operands) {
            ("NOT" | "NULL", [operand]) => return Ok(form![span; "not", self.test(operand)]),
            ("FORMAT", [_, control, ..]) | ("ERROR", [control, ..]) => format::check(control)?,
            _ => {}
        }
        match signature.more {
            More::Keywords(known) => self.keyword_call(call, function, signature.required, known),
            _ => Ok(padded_call(function, self.values(operands), signature, span)),
        }
    }

    fn keyword_call(
        &mut self,
        call: LispForm<'a>,
        function: Datum,
        required: usize,
        known: &[&str],
    ) -> Translation {
        let (positional, pairs) = call.operands.split_at(required);
        let mut values = self.values(positional);
        let mut positions: Vec<usize> = (0..required).collect();
        for pair in pairs.chunks(2) {
            let Some(index) = known.iter().position(|&name| pair[0].as_symbol() == Some(name))
            else {
                let message = match pair[0].as_symbol().filter(|name| name.starts_with(':')) {
                    Some(keyword) => {
                        format!("`{}` does not take `{keyword}` in classic Lisp", call.name)
                    }
                    None => format!("expected a keyword for `{}`", call.name),
                };
                let hint = format!("it takes `{}`", known.join("`, `"));
                return Err(Diagnostic::error(pair[0].span, message).hint(hint));
            };
            let Some(value) = pair.get(1) else {
                return Err(Diagnostic::error(pair[0].span, "this keyword has no value"));
            };
            values.push(self.value(value));
            positions.push(required + index);
        }

        let span = call.span;
        let call_with = |given: Vec<Datum>| {
            let mut arguments = vec![boolean(false, span); required + known.len()];
            // Of repeated keywords, the first counts.
            for (argument, &position) in given.into_iter().zip(&positions).rev() {
                arguments[position] = argument;
            }
            form![span; function, arguments]
        };
        if positions.is_sorted_by(|earlier, later| earlier < later) {
            return Ok(call_with(values));
        }
        let names = temporaries(values.len(), span);
        Ok(bind(names.clone().into_iter().zip(values), call_with(names), span))
    }

    /// `#'name` or `#'(lambda ...)`.
    pub(super) fn function(&mut self, function: LispForm<'a>) -> Translation {
        let [operand] = function.operands else { return Err(function.malformed("name")) };
        if let Some(LispForm { name: "LAMBDA", .. }) = LispForm::of(operand) {
            return Ok(self.value(operand));
        }
        let name = name_of(operand, "function")?;
        if special_form(name).is_some() {
            let message = format!("`{name}` is a special form, not a function");
            return Err(Diagnostic::error(operand.span, message).hint("wrap it in a `lambda`"));
        }
        self.named_function(name, operand.span)
            .ok_or_else(|| self.unknown_function(name, operand.span))
    }

    pub(super) fn named_function(&self, name: &'a str, span: Span) -> Option<Datum> {
        if self.is_own_function(name) {
            return Some(self.identifier(LispNamespace::Function, name, span));
        }
        Some(builtin_as_value(name, builtins::find(name)?, span))
    }
}

fn check_count(call: LispForm<'_>, signature: &BuiltinSignature) -> Translation<()> {
    let (required, given) = (signature.required, call.operands.len());
    let (most, expected) = match signature.more {
        More::Optional(0) => (required, required.to_string()),
        More::Optional(count) => (required + count, format!("{required} or {}", required + count)),
        More::Keywords(_) | More::Rest => (usize::MAX, format!("at least {required}")),
    };
    if (required..=most).contains(&given) {
        return Ok(());
    }
    let plural = if expected.ends_with('1') { "" } else { "s" };
    let message =
        format!("`{}` takes {expected} argument{plural}, but is given {given}", call.name);
    Err(Diagnostic::error(call.span, message))
}

/// A call with `#f` for each argument that was left out.
fn padded_call(
    function: Datum,
    mut arguments: Vec<Datum>,
    signature: &BuiltinSignature,
    span: Span,
) -> Datum {
    let count = match signature.more {
        More::Optional(count) => signature.required + count,
        More::Keywords(known) => signature.required + known.len(),
        More::Rest => arguments.len(),
    };
    arguments.resize(count, boolean(false, span));
    form![span; function, arguments]
}

/// A procedure that takes and gives Lisp values, wrapping the library's if that does not.
fn builtin_as_value(name: &str, signature: &BuiltinSignature, span: Span) -> Datum {
    let function = builtins::identifier(name, span);
    let required = signature.required;
    let counts = match signature.more {
        More::Optional(0) | More::Rest if !signature.is_predicate => return function,
        More::Optional(count) => required..=required + count,
        More::Keywords(_) => required..=required,
        // The usual call, which then needs no list of arguments.
        More::Rest => 2..=2,
    };
    let result = |call| if signature.is_predicate { truth(call) } else { call };
    let mut clauses: Vec<Datum> = (counts.map(|count| temporaries(count, span)))
        .map(|names| {
            let call = padded_call(function.clone(), names.clone(), signature, span);
            form![span; Datum::list(names, None, span), result(call)]
        })
        .collect();
    if let More::Rest = signature.more {
        clauses
            .push(form![span; "arguments", result(form![span; "%apply", function, "arguments"])]);
    }
    // Binding it gives it the Lisp name.
    let name = Datum::symbol(name, span);
    bind([(name.clone(), form![span; "case-lambda", clauses])], name, span)
}
