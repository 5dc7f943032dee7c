//! `and`, `or`, `cond` and `case`.

use brolga_abi::Primitive;
use brolga_source::{Diagnostic, Span};
use brolga_tree::{Constant, Expr, ExprKind, LocalId};

use super::branch;
use crate::Expanded;
use crate::expander::{Expander, call, expr, fail, primitive};
use crate::special::Special;
use crate::syntax::Syntax;

/// A clause that is not `else`, waiting for the clauses after it.
struct Arm {
    /// A variable for the test's value, if the consequent uses that.
    holder: Option<LocalId>,
    test: Expr,
    consequent: Expr,
    span: Span,
}

impl Arm {
    fn or_else(self, alternative: Expr) -> Expr {
        let Arm { holder, test, consequent, span } = self;
        let Some(holder) = holder else { return branch(test, consequent, alternative, span) };
        let choice =
            branch(expr(ExprKind::Local(holder), test.span), consequent, alternative, span);
        expr(ExprKind::Let(vec![(Some(holder), test)], Box::new(choice)), span)
    }
}

impl Expander {
    pub(super) fn and(&mut self, tests: &[Syntax], span: Span) -> Expr {
        let mut tests = self.expressions(tests);
        let last = tests.pop().unwrap_or_else(|| self.constant(Constant::Boolean(true), span));
        tests.into_iter().rfold(last, |rest, test| {
            branch(test, rest, self.constant(Constant::Boolean(false), span), span)
        })
    }

    pub(super) fn or(&mut self, tests: &[Syntax], span: Span) -> Expr {
        let tests = self.expressions(tests);
        self.any_of(tests, span)
    }

    fn any_of(&mut self, mut tests: Vec<Expr>, span: Span) -> Expr {
        let last = tests.pop().unwrap_or_else(|| self.constant(Constant::Boolean(false), span));
        tests.into_iter().rfold(last, |rest, test| self.arm_of_its_test(test, span).or_else(rest))
    }

    fn arm_of_its_test(&mut self, test: Expr, span: Span) -> Arm {
        let holder = self.temporary("test", span);
        Arm { holder: Some(holder), test, consequent: expr(ExprKind::Local(holder), span), span }
    }

    pub(super) fn cond(&mut self, clauses: &[Syntax], span: Span) -> Expanded<Expr> {
        let (clauses, last) = self.split_else(clauses)?;
        let mut arms = Vec::new();
        for clause in clauses {
            let Some([test, forms @ ..]) = clause.as_list() else {
                return self.expected("a clause such as (test expression ...)", clause);
            };
            let (test, span) = (self.expression(test), clause.span);
            arms.push(if forms.is_empty() {
                self.arm_of_its_test(test, span)
            } else {
                let holder = self
                    .is_keyword(&forms[0], Special::Arrow)
                    .then(|| self.temporary("test", span));
                Arm { holder, test, consequent: self.consequent(forms, holder, span)?, span }
            });
        }
        let otherwise = self.consequent(last, None, span)?;
        Ok(arms.into_iter().rfold(otherwise, |rest, arm| arm.or_else(rest)))
    }

    pub(super) fn case(&mut self, key: &Syntax, clauses: &[Syntax], span: Span) -> Expanded<Expr> {
        let (value, key) = (self.expression(key), self.temporary("key", span));
        let (clauses, last) = self.split_else(clauses)?;
        let mut arms = Vec::new();
        for clause in clauses {
            let Some([data, forms @ ..]) = clause.as_list() else {
                return self.expected("a clause such as ((datum ...) expression ...)", clause);
            };
            let span = clause.span;
            let data = self.expect_list(data, "a list of data")?.iter();
            let test = |datum| {
                Ok(primitive(
                    Primitive::IsEqv,
                    [expr(ExprKind::Local(key), span), self.quoted(datum)?],
                    span,
                ))
            };
            let tests = data.map(test).collect::<Expanded<_>>()?;
            arms.push(Arm {
                holder: None,
                test: self.any_of(tests, span),
                consequent: self.consequent(forms, Some(key), span)?,
                span,
            });
        }
        let otherwise = self.consequent(last, Some(key), span)?;
        let choice = arms.into_iter().rfold(otherwise, |rest, arm| arm.or_else(rest));
        Ok(expr(ExprKind::Let(vec![(Some(key), value)], Box::new(choice)), span))
    }

    /// The ordinary clauses, and the forms of the `else` clause.
    fn split_else<'s>(&self, clauses: &'s [Syntax]) -> Expanded<(&'s [Syntax], &'s [Syntax])> {
        let is_else = |clause: &Syntax| matches!(clause.as_list(), Some([first, ..]) if self.is_keyword(first, Special::Else));
        match clauses.iter().position(is_else) {
            None => Ok((clauses, &[])),
            Some(place) if place + 1 == clauses.len() => {
                Ok((&clauses[..place], &clauses[place].as_list().unwrap_or_default()[1..]))
            }
            Some(place) => {
                let error =
                    Diagnostic::error(clauses[place].span, "an `else` clause must come last");
                fail(error.also(clauses[place + 1].span, "this clause could never be chosen"))
            }
        }
    }

    /// What follows a clause's test. `subject` is what `=>` would pass on.
    fn consequent(
        &mut self,
        forms: &[Syntax],
        subject: Option<LocalId>,
        span: Span,
    ) -> Expanded<Expr> {
        match (forms, subject) {
            ([arrow, receiver], Some(subject)) if self.is_keyword(arrow, Special::Arrow) => Ok(
                call(self.expression(receiver), vec![expr(ExprKind::Local(subject), span)], span),
            ),
            ([arrow, ..], Some(_)) if self.is_keyword(arrow, Special::Arrow) => fail(
                Diagnostic::error(arrow.span, "`=>` must be followed by exactly one expression"),
            ),
            _ => Ok(self.lenient_sequence(forms, span)),
        }
    }
}
