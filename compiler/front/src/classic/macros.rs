//! `defmacro`. Macros are expanded in a pass of their own, from Lisp to Lisp, before the survey and
//! the translation see the program.

use std::collections::BTreeMap;

use brolga_reader::{Datum, DatumKind};
use brolga_source::{Diagnostic, Span};
use brolga_tree::Expr;
use rustc_hash::FxHashMap;

use super::ahead::{Ahead, as_data};
use super::expression::LispForm;
use super::lambda_lists::{expander_definition, expander_name};
use super::scheme::form;
use super::walk::{Subform, subforms};
use super::{imports, translate};
use crate::errors::{Expanded, fail};
use crate::expander::Expander;
use crate::names::environment::{TopLevelPolicy, Unbound};
use crate::output::{Embedded, code};
use crate::syntax::binding::EnvironmentId;
use crate::syntax::scope::Scope;
use crate::syntax::{HeldObject, Syntax, SyntaxKind};

const FUEL_PER_USE: usize = 200;
const EXPANDERS: [&str; 2] = ["MACROEXPAND-1", "MACROEXPAND"];

struct MacroPass<'a> {
    expander: &'a mut Expander,
    /// Where macros and the definitions that they use are evaluated.
    top: EnvironmentId,
    ahead: Ahead,
    /// Each macro so far. `false` marks one whose definition had errors.
    macros: BTreeMap<String, bool>,
    /// The function behind each macro, until another definition is made.
    functions: FxHashMap<String, HeldObject>,
    /// Those of [`EXPANDERS`] that the program uses and does not define.
    expanders: Vec<&'static str>,
    program: Vec<Datum>,
}

impl Expander {
    /// Gives the Scheme program that does what the Lisp forms do.
    pub(crate) fn translate_classic(&mut self, mut forms: Vec<Datum>) -> Expanded<Vec<Datum>> {
        let defines =
            |name| forms.iter().filter_map(LispForm::of).any(|it| is_definition_of(it, name));
        let is_used = |name| forms.iter().any(|form| mentions(form, name));
        let expanders: Vec<&str> =
            EXPANDERS.into_iter().filter(|it| is_used(it) && !defines(it)).collect();
        if !expanders.is_empty() || (is_used("DEFMACRO") && !defines("DEFMACRO")) {
            let policy = TopLevelPolicy {
                sees_internal_libraries: true,
                unbound: Unbound::Nothing,
                ..TopLevelPolicy::STRICT
            };
            let top = self.new_top_level(policy);
            let mut ahead = Ahead::default();
            ahead.pending.push(imports(Span::NONE));
            let (macros, functions) = (BTreeMap::new(), FxHashMap::default());
            let pass = MacroPass {
                expander: self,
                top,
                ahead,
                macros,
                functions,
                expanders,
                program: Vec::new(),
            };
            forms = pass.run(forms);
        }
        let (program, mut errors) = translate(forms);
        let last = errors.pop();
        self.notes.diagnostics.append(&mut errors);
        last.map_or(Ok(program), fail)
    }
}

fn is_definition_of(form: LispForm<'_>, name: &str) -> bool {
    form.name == "DEFUN" && form.operands.first().and_then(Datum::as_symbol) == Some(name)
}

fn mentions(datum: &Datum, name: &str) -> bool {
    match &datum.kind {
        DatumKind::List(items, _) => items.iter().any(|item| mentions(item, name)),
        _ => datum.as_symbol() == Some(name),
    }
}

impl MacroPass<'_> {
    fn run(mut self, forms: Vec<Datum>) -> Vec<Datum> {
        let mut pending: Vec<Datum> = Vec::new();
        for form in forms {
            self.expander.start_form();
            pending.push(form);
            while let Some(form) = pending.pop()
                && !self.expander.budget.has_given_up()
            {
                let result = self.top_level_form(form, &mut pending);
                self.expander.recover(result);
            }
        }
        let definitions = self.expander_definitions();
        self.program.extend(definitions);
        self.program
    }

    fn top_level_form(&mut self, mut datum: Datum, pending: &mut Vec<Datum>) -> Expanded<()> {
        self.expand_head(&mut datum, &[])?;
        match LispForm::of(&datum) {
            Some(
                LispForm { name: "PROGN", operands: forms, .. }
                | LispForm { name: "EVAL-WHEN", operands: [_, forms @ ..], .. },
            ) => {
                pending.extend(forms.iter().rev().cloned());
            }
            Some(definition @ LispForm { name: "DEFMACRO", .. }) => {
                self.define_macro(definition)?
            }
            form => {
                if let Some(LispForm { name: "DEFUN", operands: [name, ..], .. }) = form {
                    self.macros.remove(name.as_symbol().unwrap_or_default());
                }
                self.expand_within(&mut datum, &mut Vec::new());
                self.ahead.add(&datum);
                self.program.push(datum);
            }
        }
        Ok(())
    }

    fn define_macro(&mut self, definition: LispForm<'_>) -> Expanded<()> {
        if let Some(name) = definition.operands.first().and_then(Datum::as_symbol) {
            self.macros.entry(name.into()).or_insert(false);
        }
        let (name, mut function) = expander_definition(definition)?;
        self.expand_within(&mut function, &mut Vec::new());
        let mut errors = self.ahead.add(&function);
        self.macros.insert(name.into(), errors.is_empty());
        self.expander.notes.diagnostics.append(&mut errors);
        for definition in self.expander_definitions() {
            self.ahead.add(&definition);
        }
        // Only `macroexpand` needs the function when the program runs.
        if !self.expanders.is_empty() {
            self.program.push(function);
        }
        Ok(())
    }

    /// The `defun`s of `macroexpand-1` and `macroexpand`, for the macros so far.
    fn expander_definitions(&self) -> Vec<Datum> {
        let span = Span::NONE;
        let definition = |&expander: &&str| {
            let mut clauses = Vec::new();
            for (name, _) in self.macros.iter().filter(|(_, is_sound)| **is_sound) {
                let test = form![span; "calls-macro", "form", form![span; "QUOTE", &**name]];
                let once = form![span; &*expander_name(name), "form"];
                let is_repeated = expander == "MACROEXPAND";
                let result = if is_repeated { form![span; expander, once] } else { once };
                clauses.push(form![span; test, result]);
            }
            let body = form![span; "COND", clauses, form![span; "T", "form"]];
            form![span; "DEFUN", expander, form![span; "form", "&OPTIONAL", "environment"], body]
        };
        self.expanders.iter().map(definition).collect()
    }

    /// `hidden` are the local functions in scope, which hide macros.
    fn expand_within(&mut self, datum: &mut Datum, hidden: &mut Vec<String>) {
        for Subform { form, hidden: more } in subforms(datum) {
            let (kept, span) = (hidden.len(), form.span);
            hidden.extend(more);
            let result = self.expander.budget.descend(span).and_then(|()| {
                let result = self.expand_head(form, hidden).and_then(|()| refuse_definition(form));
                if result.is_ok() {
                    self.expand_within(form, hidden);
                }
                self.expander.budget.ascend();
                result
            });
            if self.expander.recover(result).is_none() {
                *form = Datum::symbol("NIL", span);
            }
            hidden.truncate(kept);
        }
    }

    fn expand_head(&mut self, datum: &mut Datum, hidden: &[String]) -> Expanded<()> {
        while let DatumKind::List(items, _) = &datum.kind
            && let Some(name) = items.first().and_then(Datum::as_symbol)
            && let Some(&is_sound) = self.macros.get(name)
            && !hidden.iter().any(|function| function == name)
        {
            self.expander.budget.spend(FUEL_PER_USE, datum.span)?;
            *datum = if is_sound {
                self.expand_once(name, datum)?
            } else {
                Datum::symbol("NIL", datum.span)
            };
        }
        Ok(())
    }

    fn expand_once(&mut self, name: &str, call: &Datum) -> Expanded<Datum> {
        let (span, subject) = (call.span, format!("the macro `{name}`"));
        let function = self.function(name, span, &subject)?;
        let data = self.code(as_data(call)?)?;
        let input = self.expander.evaluate_for(data, &subject)?;
        let mut spans = FxHashMap::default();
        note_spans(&Syntax::new(SyntaxKind::Object(input.clone()), span), call, &mut spans);
        let [function, argument] = [function, input.clone()].map(|object| {
            let constant = self.expander.output.embed(Embedded::Object(object));
            self.expander.output.constant(constant, Span::NONE)
        });
        let mut code = code::call(function, vec![argument], Span::NONE);
        code.span = span;
        let output =
            Syntax::new(SyntaxKind::Object(self.expander.evaluate_for(code, &subject)?), span);
        self.expander.budget.spend_on_walk(&output)?;
        to_lisp(&output, span, &spans)
    }

    fn function(&mut self, name: &str, span: Span, subject: &str) -> Expanded<HeldObject> {
        if !self.ahead.pending.is_empty() {
            let forms = self.expander.files.adopt(std::mem::take(&mut self.ahead.pending));
            // Their errors are those of the program's own copy, which reports them.
            self.expander
                .at_top_level(self.top, |expander| expander.noting(|it| it.top_level_forms(forms)));
            self.functions.clear();
        }
        if let Some(function) = self.functions.get(name) {
            return Ok(function.clone());
        }
        let code = self.code(self.ahead.function(&expander_name(name), span))?;
        let function = self.expander.evaluate_for(code, subject)?;
        Ok(self.functions.entry(name.into()).or_insert(function).clone())
    }

    fn code(&mut self, scheme: Datum) -> Expanded<Expr> {
        self.expander.budget.spend(0, scheme.span)?;
        let (form, place) =
            (self.expander.adopt(scheme), self.expander.new_unit(Scope::top(self.top), true));
        Ok(self.expander.elsewhere(place, None, |expander| expander.expression(&form)))
    }
}

fn refuse_definition(datum: &Datum) -> Expanded<()> {
    match LispForm::of(datum) {
        Some(LispForm { name: "DEFMACRO", name_span, .. }) => {
            fail(Diagnostic::error(name_span, "in classic Lisp, `DEFMACRO` must be at top level"))
        }
        _ => Ok(()),
    }
}

/// Records where each list of a macro's input was written, by its address.
fn note_spans(input: &Syntax, written: &Datum, spans: &mut FxHashMap<u64, Span>) {
    let (Some(object), DatumKind::List(items, _)) = (input.as_object(), &written.kind) else {
        return;
    };
    spans.insert(object.address(), written.span);
    for (part, written) in input.parts().zip(items) {
        note_spans(part, written, spans);
    }
}

/// Parts that were not in the input get `span`, that of the list around them.
fn to_lisp(output: &Syntax, span: Span, spans: &FxHashMap<u64, Span>) -> Expanded<Datum> {
    let span = output.as_object().and_then(|it| spans.get(&it.address())).copied().unwrap_or(span);
    let all = |items: &[Syntax]| {
        items.iter().map(|item| to_lisp(item, span, spans)).collect::<Expanded<Vec<_>>>()
    };
    let kind = match output.kind() {
        SyntaxKind::Identifier(identifier) => DatumKind::Symbol(identifier.name.to_string()),
        SyntaxKind::Atom(atom) => (**atom).clone(),
        SyntaxKind::Vector(items) => DatumKind::Vector(all(items)?),
        SyntaxKind::List(items, None) => DatumKind::List(all(items)?, None),
        SyntaxKind::List(items, Some(tail)) => {
            DatumKind::List(all(items)?, Some(Box::new(to_lisp(tail, span, spans)?)))
        }
        _ => {
            return fail(Diagnostic::error(
                span,
                "this macro's expansion holds a function or a circular list",
            ));
        }
    };
    Ok(Datum { kind, span })
}
