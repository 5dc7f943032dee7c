//! Conditionals, sequencing and blocks.

use brolga_reader::Datum;
use brolga_source::{Diagnostic, Span};

use super::expression::{LispForm, elements, is_nil};
use super::names::LispNamespace;
use super::scheme::{bind, form, nil, quoted};
use super::{LispTranslator, Translation};

impl<'a> LispTranslator<'a> {
    pub(super) fn if_form(&mut self, form: LispForm<'a>) -> Translation {
        let ([test, then] | [test, then, _]) = form.operands else {
            return Err(form.malformed("test then else"));
        };
        let (test, then) = (self.test(test), self.value(then));
        Ok(form![form.span; "if", test, then, self.body(&form.operands[2..], form.span)])
    }

    pub(super) fn when_or_unless(&mut self, form: LispForm<'a>) -> Translation {
        let [test, body @ ..] = form.operands else { return Err(form.malformed("test form ...")) };
        let test = self.test(test);
        let mut branches = vec![self.body(body, form.span), nil(form.span)];
        if form.name == "UNLESS" {
            branches.reverse();
        }
        Ok(form![form.span; "if", test, branches])
    }

    pub(super) fn cond(&mut self, form: LispForm<'a>) -> Translation {
        let mut clauses = Vec::new();
        for clause in form.operands {
            clauses.push(match clause.as_list() {
                Some([only]) => self.clause_giving_its_test(only),
                Some([test, body @ ..]) => form![clause.span; self.test(test), self.values(body)],
                _ => return Err(malformed_clause(clause, "(test form ...)")),
            });
        }
        Ok(form![form.span; "cond", clauses, form![form.span; "else", nil(form.span)]])
    }

    /// A Scheme `cond` clause that gives the form's value unless that is `NIL`.
    fn clause_giving_its_test(&mut self, datum: &'a Datum) -> Datum {
        let span = datum.span;
        if LispForm::of(datum).is_some_and(|call| self.predicate(call).is_some()) {
            return form![span; self.test(datum), quoted("T", span)];
        }
        form![span; form![span; "unless-nil", self.value(datum)]]
    }

    pub(super) fn and(&mut self, form: LispForm<'a>) -> Translation {
        let span = form.span;
        let [tests @ .., last] = form.operands else { return Ok(quoted("T", span)) };
        Ok(form![span; "if", form![span; "and", self.tests(tests)], self.value(last), nil(span)])
    }

    pub(super) fn or(&mut self, form: LispForm<'a>) -> Translation {
        let span = form.span;
        let [tests @ .., last] = form.operands else { return Ok(nil(span)) };
        let clauses: Vec<Datum> =
            tests.iter().map(|test| self.clause_giving_its_test(test)).collect();
        Ok(form![span; "cond", clauses, form![span; "else", self.value(last)]])
    }

    pub(super) fn case(&mut self, form: LispForm<'a>) -> Translation {
        let [key, written @ ..] = form.operands else {
            return Err(form.malformed("key ((value ...) form ...) ..."));
        };
        let key = self.value(key);
        let (mut clauses, mut otherwise) = (Vec::new(), nil(form.span));
        for (index, clause) in written.iter().enumerate() {
            let Some([keys, body @ ..]) = clause.as_list() else {
                return Err(malformed_clause(clause, "((value ...) form ...)"));
            };
            let body = self.body(body, clause.span);
            if let Some(word @ ("T" | "OTHERWISE")) = keys.as_symbol() {
                if index + 1 < written.len() {
                    let message = format!("the `{word}` clause must come last");
                    return Err(Diagnostic::error(keys.span, message));
                }
                otherwise = body;
            } else if !is_nil(keys) {
                let keys = elements(keys).unwrap_or(std::slice::from_ref(keys));
                clauses.push(form![clause.span; form![clause.span; self.data(keys)?], body]);
            }
        }
        Ok(form![form.span; "case", key, clauses, form![form.span; "else", otherwise]])
    }

    pub(super) fn prog1(&mut self, form: LispForm<'a>) -> Translation {
        let [first, rest @ ..] = form.operands else {
            return Err(form.malformed("first form ..."));
        };
        let (span, first) = (form.span, self.value(first));
        let body = form![span; "begin", self.values(rest), "result"];
        Ok(bind([(Datum::symbol("result", span), first)], body, span))
    }

    pub(super) fn block(&mut self, form: LispForm<'a>) -> Translation {
        let (name, body) = named(form.operands).ok_or_else(|| form.malformed("name form ..."))?;
        self.in_block(name, form.span, |this| Ok(this.body(body, form.span)))
    }

    /// Translates code that `return-from` can leave. A block that nothing leaves costs nothing.
    pub(super) fn in_block(
        &mut self,
        name: &'a str,
        span: Span,
        translate: impl FnOnce(&mut Self) -> Translation,
    ) -> Translation {
        self.scope.bind(LispNamespace::Block, name);
        let body = translate(self)?;
        if !self.scope.is_used(LispNamespace::Block, name) {
            return Ok(body);
        }
        Ok(form![span; "with-exit", self.identifier(LispNamespace::Block, name, span), body])
    }

    pub(super) fn return_from(&mut self, form: LispForm<'a>) -> Translation {
        let (parts, usage) = match form.name {
            "RETURN" => (Some(("NIL", form.operands)), "value"),
            _ => (named(form.operands), "name value"),
        };
        let Some((name, value @ ([] | [_]))) = parts else { return Err(form.malformed(usage)) };
        if !self.scope.mark_used(LispNamespace::Block, name) {
            return Err(Diagnostic::error(
                form.span,
                format!("no block named `{name}` encloses this"),
            )
            .hint("`return` leaves a loop, and `(return-from name value)` leaves a function"));
        }
        let exit = self.identifier(LispNamespace::Block, name, form.span);
        Ok(form![form.span; exit, self.body(value, form.span)])
    }
}

/// Splits off the name of a block.
fn named(operands: &[Datum]) -> Option<(&str, &[Datum])> {
    let (name, rest) = operands.split_first()?;
    Some((if is_nil(name) { "NIL" } else { name.as_symbol()? }, rest))
}

fn malformed_clause(clause: &Datum, usage: &str) -> Diagnostic {
    Diagnostic::error(clause.span, "malformed clause").label(format!("expected `{usage}`"))
}
