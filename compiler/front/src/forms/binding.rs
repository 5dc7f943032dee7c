//! The `let` family, and `do`.

use brolga_abi::Primitive;
use brolga_source::Span;
use brolga_tree::{Clause, Expr, ExprKind, Lambda, LocalId};

use super::branch;
use super::lambda::procedure;
use crate::Expanded;
use crate::expander::{Expander, expr, primitive};
use crate::scope::Binding;
use crate::syntax::Syntax;

impl Expander {
    /// Splits `((left right) ...)`.
    fn pairs<'s>(&self, bindings: &'s Syntax) -> Expanded<Vec<(&'s Syntax, &'s Syntax)>> {
        self.expect_list(bindings, "a list of bindings")?.iter().map(|it| self.pair(it)).collect()
    }

    fn pair<'s>(&self, binding: &'s Syntax) -> Expanded<(&'s Syntax, &'s Syntax)> {
        match binding.as_list() {
            Some([left, right]) => Ok((left, right)),
            _ => self.expected("a binding such as (name value)", binding),
        }
    }

    fn initial_value(&mut self, variable: &Syntax, value: &Syntax) -> Expr {
        match variable.as_identifier() {
            Some(name) => self.named_expression(value, name),
            None => self.expression(value),
        }
    }

    pub(super) fn parallel_let(
        &mut self,
        bindings: &Syntax,
        body: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let pairs = self.pairs(bindings)?;
        let values: Vec<Expr> =
            pairs.iter().map(|(variable, value)| self.initial_value(variable, value)).collect();
        self.in_scope(|this| {
            let locals = pairs
                .iter()
                .map(|(variable, _)| this.bind_local(variable).map(Some))
                .collect::<Expanded<Vec<_>>>()?;
            Ok(bind(locals.into_iter().zip(values).collect(), this.body(body, span), span))
        })
    }

    pub(super) fn sequential_let(
        &mut self,
        bindings: &Syntax,
        body: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let pairs = self.pairs(bindings)?;
        let mut bound = Vec::new();
        for (variable, value) in &pairs {
            let value = self.initial_value(variable, value);
            self.scopes.open_scope();
            let local = self.bind_local(variable);
            bound.push((self.recover(local), value));
        }
        let body = self.body(body, span);
        pairs.iter().for_each(|_| self.scopes.close_scope());
        Ok(bind(bound, body, span))
    }

    pub(super) fn letrec(
        &mut self,
        bindings: &Syntax,
        body: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let pairs = self.pairs(bindings)?;
        self.in_scope(|this| {
            let steps = pairs.iter().map(|&(variable, value)| {
                Ok((Some((this.bind_local(variable)?, variable.clone())), value.clone()))
            });
            let steps = steps.collect::<Expanded<Vec<_>>>()?;
            Ok(this.recursive_bindings(&steps, span, |this| this.body(body, span)))
        })
    }

    pub(super) fn named_let(
        &mut self,
        name: &Syntax,
        bindings: &Syntax,
        body: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let pairs = self.pairs(bindings)?;
        let values =
            pairs.iter().map(|(variable, value)| self.initial_value(variable, value)).collect();
        let formals =
            Syntax::list(pairs.iter().map(|(variable, _)| (*variable).clone()), bindings.span);
        self.in_scope(|this| {
            let local = this.bind_local(name)?;
            let looping = this.lambda([(&formals, body)], span)?;
            Ok(this.start_loop(local, looping, values, span))
        })
    }

    /// Binds a procedure recursively, and calls it.
    fn start_loop(
        &mut self,
        local: LocalId,
        mut looping: Expr,
        values: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let start =
            expr(ExprKind::Call(Box::new(expr(ExprKind::Local(local), span)), values), span);
        if let ExprKind::Lambda(lambda) = &mut looping.kind {
            lambda.name = Some(self.tables[local].name.clone());
        }
        match looping.kind {
            ExprKind::Lambda(lambda) if !self.tables[local].assigned => {
                let lambda: Lambda = *lambda;
                expr(ExprKind::Fix(vec![(local, lambda)], Box::new(start)), span)
            }
            _ => {
                let assignment = expr(ExprKind::SetLocal(local, Box::new(looping)), span);
                bind(vec![(Some(local), self.unspecified(span)), (None, assignment)], start, span)
            }
        }
    }

    pub(super) fn do_loop(
        &mut self,
        bindings: &Syntax,
        exit: &Syntax,
        commands: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let split = |binding| match Syntax::as_list(binding) {
            Some([variable, start]) => Ok((variable, start, variable)),
            Some([variable, start, step]) => Ok((variable, start, step)),
            _ => self.expected("a binding such as (name start step)", binding),
        };
        let variables = self
            .expect_list(bindings, "a list of bindings")?
            .iter()
            .map(split)
            .collect::<Expanded<Vec<_>>>()?;
        let Some([test, results @ ..]) = exit.as_list() else {
            return self.expected("a clause such as (test result ...)", exit);
        };
        let starts = variables.iter().map(|(_, start, _)| self.expression(start)).collect();
        let again = self.temporary("do", span);
        let clause = self.in_scope(|this| -> Expanded<Clause> {
            let parameters = variables
                .iter()
                .map(|(variable, ..)| this.bind_local(variable))
                .collect::<Expanded<_>>()?;
            let (test, result) = (this.expression(test), this.sequence(results, exit.span));
            let commands = (!commands.is_empty()).then(|| this.lenient_sequence(commands, span));
            let steps = variables.iter().map(|(.., step)| this.expression(step)).collect();
            let repeat =
                expr(ExprKind::Call(Box::new(expr(ExprKind::Local(again), span)), steps), span);
            let turn = match commands {
                Some(commands) => expr(ExprKind::Sequence(vec![commands, repeat]), span),
                None => repeat,
            };
            let body = branch(test, result, turn, exit.span);
            Ok(Clause { parameters, rest: None, body })
        })?;
        Ok(self.start_loop(again, procedure(vec![clause], span), starts, span))
    }

    pub(super) fn let_values(
        &mut self,
        bindings: &Syntax,
        body: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let pairs = self.pairs(bindings)?;
        let values: Vec<Expr> = pairs.iter().map(|(_, values)| self.expression(values)).collect();
        self.in_scope(|this| {
            let formals = pairs
                .iter()
                .map(|(formals, _)| this.bind_formals(formals))
                .collect::<Expanded<Vec<_>>>()?;
            let body = this.body(body, span);
            Ok(formals
                .into_iter()
                .zip(values)
                .rfold(body, |body, (formals, values)| receive(formals, values, body, span)))
        })
    }

    pub(super) fn sequential_let_values(
        &mut self,
        bindings: &[Syntax],
        body: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let Some((first, others)) = bindings.split_first() else {
            return Ok(self.body(body, span));
        };
        let (formals, values) = self.pair(first)?;
        let values = self.expression(values);
        self.in_scope(|this| {
            let formals = this.bind_formals(formals)?;
            let body = this.nested(span, |this| this.sequential_let_values(others, body, span))?;
            Ok(receive(formals, values, body, span))
        })
    }

    pub(super) fn let_syntax(
        &mut self,
        is_recursive: bool,
        bindings: &Syntax,
        body: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let (pairs, outside) = (self.pairs(bindings)?, self.scopes.place());
        self.in_scope(|this| {
            let place = if is_recursive { this.scopes.place() } else { outside };
            for (keyword, transformer) in pairs {
                let keyword = this.expect_identifier(keyword, "a macro's name")?;
                let binding: Binding = this.transformer(transformer, place)?;
                this.scopes.bind(keyword, binding);
            }
            Ok(this.body(body, span))
        })
    }
}

fn bind(bindings: Vec<(Option<LocalId>, Expr)>, body: Expr, span: Span) -> Expr {
    if bindings.is_empty() { body } else { expr(ExprKind::Let(bindings, Box::new(body)), span) }
}

fn receive(
    (parameters, rest): (Vec<LocalId>, Option<LocalId>),
    values: Expr,
    body: Expr,
    span: Span,
) -> Expr {
    let mut consumer = procedure(vec![Clause { parameters, rest, body }], span);
    if let ExprKind::Lambda(lambda) = &mut consumer.kind {
        lambda.name = Some("let-values".into());
    }
    primitive(Primitive::ApplyValues, [consumer, values], span)
}
