//! The forms that make functions, and their lambda lists.

use brolga_reader::Datum;
use brolga_source::{Diagnostic, Span};

use super::binding::{BoundVariable, Spec, check_distinct, in_sequence};
use super::expression::{LispForm, elements};
use super::names::{LispNamespace, function_name};
use super::scheme::{binding_list, boolean, form, quoted, temporaries, truth};
use super::survey::Defined;
use super::{LispTranslator, Translation};

impl<'a> LispTranslator<'a> {
    pub(super) fn lambda(&mut self, form: LispForm<'a>) -> Translation {
        let [parameters, body @ ..] = form.operands else {
            return Err(form.malformed("(parameter ...) form ..."));
        };
        self.procedure(None, parameters, body, form.span).map(|code| code.standalone("anonymous"))
    }

    /// Translates a function, whose body is a block if it has a name.
    fn procedure(
        &mut self,
        name: Option<&'a str>,
        parameters: &'a Datum,
        body: &'a [Datum],
        span: Span,
    ) -> Translation<TranslatedFunction> {
        self.function_count += 1;
        let depth = self.scope.depth();
        let Parameters { required, optional, rest } = Parameters::parse(parameters)?;
        let optional: Vec<Spec> =
            optional.iter().map(|one| Spec::parse(one, 3)).collect::<Translation<_>>()?;
        check_distinct(required.iter().chain(optional.iter().map(|spec| spec.name)).chain(rest))?;

        let required: Vec<BoundVariable> =
            required.iter().map(|one| self.bind_variable(one)).collect::<Translation<_>>()?;
        let received = temporaries(optional.len(), span);
        let mut bindings = Vec::new();
        for (&spec, argument) in optional.iter().zip(&received) {
            let value = form![span; "or", argument.clone(), self.initial_value(spec)];
            bindings.push((self.bind_variable(spec.name)?, value));
            if let Some(supplied) = spec.extra {
                bindings.push((self.bind_variable(supplied)?, truth(argument.clone())));
            }
        }
        let rest_list = rest.map(|rest| Datum::symbol("arguments", rest.span));
        if let Some((rest, list)) = rest.zip(rest_list.clone()) {
            bindings.push((self.bind_variable(rest)?, list));
        }

        let body = match name {
            Some(name) => self.in_block(name, span, |this| Ok(this.body(body, span)))?,
            None => self.body(body, span),
        };
        self.scope.unwind(depth);
        let mut parameters: Vec<Datum> =
            required.iter().map(|bound| bound.identifier.clone()).collect();
        parameters.extend(received);
        let body = in_sequence(bindings, body, span);
        Ok(TranslatedFunction {
            parameters,
            optional: optional.len(),
            rest: rest_list,
            body: required.into_iter().fold(body, |body, bound| bound.around(body)),
            span,
        })
    }

    pub(super) fn defun(&mut self, form: LispForm<'a>) -> Translation {
        let [name, parameters, body @ ..] = form.operands else {
            return Err(form.malformed("name (parameter ...) form ..."));
        };
        let (name, name_span, span) = (function_name(name)?, name.span, form.span);
        let identifier = self.identifier(LispNamespace::Function, name, name_span);
        let code = self.procedure(Some(name), parameters, body, span)?;
        if self.survey.functions.get(name) == Some(&Defined::Once) {
            self.hoisted
                .push(form![span; "define", identifier.clone(), code.bound_to(&identifier)]);
            return Ok(quoted(name, span));
        }
        let assignment = form![span; "set!", identifier, code.standalone("redefined")];
        Ok(form![span; "begin", assignment, quoted(name, span)])
    }

    pub(super) fn local_functions(&mut self, form: LispForm<'a>) -> Translation {
        let malformed = || form.malformed("((name (parameter ...) form ...) ...) form ...");
        let (definitions, body) = form.operands.split_first().ok_or_else(malformed)?;
        let mut parts = Vec::new();
        for definition in elements(definitions).ok_or_else(malformed)? {
            let Some([name, parameters, body @ ..]) = definition.as_list() else {
                return Err(malformed());
            };
            parts.push((name, function_name(name)?, parameters, body, definition.span));
        }
        check_distinct(parts.iter().map(|part| part.0))?;

        let recursive = form.name == "LABELS";
        let bring_into_scope = |this: &mut Self| {
            for &(_, name, ..) in &parts {
                this.scope.bind(LispNamespace::Function, name);
            }
        };
        if recursive {
            bring_into_scope(self);
        }
        let mut bindings = Vec::new();
        for &(datum, name, parameters, body, span) in &parts {
            let identifier = self.identifier(LispNamespace::Function, name, datum.span);
            let code = self.procedure(Some(name), parameters, body, span)?;
            let code =
                if recursive { code.bound_to(&identifier) } else { code.standalone("local") };
            bindings.push((identifier, code));
        }
        if !recursive {
            bring_into_scope(self);
        }
        let (binder, span) = (if recursive { "letrec" } else { "let" }, form.span);
        Ok(form![span; binder, binding_list(bindings, span), self.body(body, span)])
    }
}

/// The parts of a lambda list.
struct Parameters<'a> {
    required: &'a [Datum],
    optional: &'a [Datum],
    rest: Option<&'a Datum>,
}

impl<'a> Parameters<'a> {
    fn parse(list: &'a Datum) -> Translation<Parameters<'a>> {
        let all = elements(list).ok_or_else(|| {
            Diagnostic::error(list.span, "expected a list of parameters")
                .hint("write `(a b &optional c &rest more)`")
        })?;
        let marker = |datum: &'a Datum| datum.as_symbol().filter(|name| name.starts_with('&'));
        let (front, rest) = match all {
            [front @ .., word, rest] if marker(word) == Some("&REST") => (front, Some(rest)),
            _ => (all, None),
        };
        let (required, optional) =
            match front.iter().position(|one| marker(one) == Some("&OPTIONAL")) {
                Some(index) => (&front[..index], &front[index + 1..]),
                None => (front, &[][..]),
            };
        let leftovers = required.iter().chain(optional).chain(rest);
        match leftovers.rev().find_map(|one| Some((marker(one)?, one.span))) {
            Some((word @ ("&OPTIONAL" | "&REST"), span)) => {
                Err(Diagnostic::error(span, format!("misplaced `{word}`"))
                    .hint("write `(a b &optional c &rest more)`"))
            }
            Some((word, span)) => {
                Err(Diagnostic::error(span, format!("`{word}` is not part of classic Lisp"))
                    .hint("parameters can be `&optional` or `&rest`"))
            }
            None => Ok(Parameters { required, optional, rest }),
        }
    }
}

/// A translated function, before it is known whether it can refer to itself by name.
struct TranslatedFunction {
    /// The required ones and then the optional ones, which are `#f` when absent.
    parameters: Vec<Datum>,
    optional: usize,
    rest: Option<Datum>,
    body: Datum,
    span: Span,
}

impl TranslatedFunction {
    /// Code for the value of `name`. A call that omits arguments calls `name` again with them all.
    fn bound_to(self, name: &Datum) -> Datum {
        let TranslatedFunction { parameters, optional, rest, body, span } = self;
        let mut clauses = Vec::new();
        for count in parameters.len() - optional..parameters.len() {
            let given = parameters[..count].to_vec();
            let mut arguments = given.clone();
            arguments.resize(parameters.len(), boolean(false, span));
            clauses.push(
                form![span; Datum::list(given, None, span), form![span; name.clone(), arguments]],
            );
        }
        let formals = match rest {
            Some(rest) if parameters.is_empty() => rest,
            rest => Datum::list(parameters, rest, span),
        };
        form![span; "case-lambda", clauses, form![span; formals, body]]
    }

    /// Code that can stand anywhere. If it must refer to itself, it does so as `label`.
    fn standalone(self, label: &str) -> Datum {
        let (name, span) = (Datum::symbol(label, self.span), self.span);
        if self.optional == 0 {
            return self.bound_to(&name);
        }
        form![span; "letrec", binding_list([(name.clone(), self.bound_to(&name))], span), name]
    }
}
