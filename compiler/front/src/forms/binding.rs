//! The `let` family, and `do`.

use brolga_abi::Primitive;
use brolga_source::{Diagnostic, Span};
use brolga_tree::{Clause, Expr, ExprKind, Lambda, LocalId};

use crate::errors::{
    Expanded, binding_pair, binding_pairs, expect_identifier, expect_list, expected, fail,
};
use crate::expand::scan::BodyStep;
use crate::expander::Expander;
use crate::output::code::{self, bind, branch, expr, primitive, procedure};
use crate::syntax::Syntax;
use crate::syntax::binding::Binding;
use crate::syntax::scope::RibKind;
use crate::syntax::special::Special;

impl Expander {
    fn initial_value(&mut self, variable: &Syntax, value: &Syntax) -> Expr {
        match variable.as_identifier() {
            Some(name) => self.named_expression(value, name.name.text()),
            None => self.expression(value),
        }
    }

    pub(super) fn parallel_let(
        &mut self,
        bindings: &Syntax,
        body: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let pairs = binding_pairs(bindings)?;
        let values: Vec<Expr> =
            pairs.iter().map(|(variable, value)| self.initial_value(variable, value)).collect();
        self.in_scope(|this| {
            let mut bound = Vec::with_capacity(pairs.len());
            for ((variable, _), value) in pairs.iter().zip(values) {
                bound.push((Some(this.bind_local(variable)?), value));
            }
            Ok(bind(bound, this.body(body, span), span))
        })
    }

    pub(super) fn sequential_let(
        &mut self,
        bindings: &Syntax,
        body: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let pairs = binding_pairs(bindings)?;
        Ok(self.in_scope(|this| {
            let mut bound = Vec::new();
            for (variable, value) in pairs {
                let value = this.initial_value(variable, value);
                this.add_rib(RibKind::Ordinary);
                let local = this.bind_local(variable);
                bound.push((this.recover(local), value));
            }
            bind(bound, this.body(body, span), span)
        }))
    }

    pub(super) fn letrec(
        &mut self,
        special: Special,
        bindings: &Syntax,
        body: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let pairs = binding_pairs(bindings)?;
        self.in_scope(|this| {
            let mut steps = Vec::new();
            for (variable, value) in pairs {
                let (local, scope) = (Some(this.bind_local(variable)?), this.place.scope.clone());
                steps.push(BodyStep { local, form: value.clone(), scope });
            }
            let (steps, body) = (this.expand_steps(&steps), this.body(body, span));
            Ok(match special {
                Special::Letrec => this.output.letrec(steps, body, span),
                _ => this.output.letrec_star(steps, body, span),
            })
        })
    }

    pub(super) fn named_let(
        &mut self,
        name: &Syntax,
        bindings: &Syntax,
        body: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let pairs = binding_pairs(bindings)?;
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
        let start = expr(ExprKind::Call(Box::new(code::local(local, span)), values), span);
        if let ExprKind::Lambda(lambda) = &mut looping.kind {
            lambda.name = Some(self.output.tables[local].name.clone());
        }
        match looping.kind {
            ExprKind::Lambda(lambda) if !self.output.tables[local].assigned => {
                let lambda: Lambda = *lambda;
                expr(ExprKind::Fix(vec![(local, lambda)], Box::new(start)), span)
            }
            _ => {
                let assignment = expr(ExprKind::SetLocal(local, Box::new(looping)), span);
                bind(
                    vec![(Some(local), self.output.unspecified(span)), (None, assignment)],
                    start,
                    span,
                )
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
        let mut variables = Vec::new();
        for binding in expect_list(bindings, "a list of bindings")? {
            variables.push(match binding.as_list() {
                Some([variable, start]) => (variable, start, variable),
                Some([variable, start, step]) => (variable, start, step),
                _ => return expected("a binding such as (name start step)", binding),
            });
        }
        let Some([test, results @ ..]) = exit.as_list() else {
            return expected("a clause such as (test result ...)", exit);
        };
        let starts = variables.iter().map(|(_, start, _)| self.expression(start)).collect();
        let again = self.output.temporary("do", span);
        let clause = self.in_scope(|this| -> Expanded<Clause> {
            let parameters = variables
                .iter()
                .map(|(variable, ..)| this.bind_local(variable))
                .collect::<Expanded<_>>()?;
            this.note_body(commands, span);
            let (test, result) = (this.expression(test), this.sequence(results, exit.span));
            let mut turn = Vec::new();
            if !commands.is_empty() {
                turn.push(this.lenient_sequence(commands, span));
            }
            let steps = variables.iter().map(|(.., step)| this.expression(step)).collect();
            turn.push(expr(ExprKind::Call(Box::new(code::local(again, span)), steps), span));
            let turn =
                if turn.len() == 1 { turn.remove(0) } else { expr(ExprKind::Sequence(turn), span) };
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
        let pairs = binding_pairs(bindings)?;
        let values: Vec<Expr> = pairs.iter().map(|(_, values)| self.expression(values)).collect();
        self.in_scope(|this| {
            let mut receivers = Vec::new();
            for ((formals, _), values) in pairs.iter().zip(values) {
                receivers.push((this.bind_formals(formals)?, values));
            }
            let mut code = this.body(body, span);
            for (formals, values) in receivers.into_iter().rev() {
                code = receive(formals, values, code, span);
            }
            Ok(code)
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
        let (formals, values) = binding_pair(first)?;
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
        self.in_scope(|this| {
            this.bind_keywords(bindings, is_recursive, RibKind::Ordinary)?;
            Ok(this.body(body, span))
        })
    }

    /// The keywords keep their bindings, so even the templates of other macros see the change.
    pub(super) fn syntax_parameterize(
        &mut self,
        bindings: &Syntax,
        body: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let pairs = binding_pairs(bindings)?;
        self.in_scope(|this| {
            let mut overrides = Vec::new();
            for (keyword, transformer) in pairs {
                let name = expect_identifier(keyword, "a syntax parameter")?;
                let Some(Binding::Macro(original)) = this.resolve(name).binding else {
                    let message = format!("`{keyword}` is not a syntax parameter");
                    let hint = "`define-syntax-parameter` defines one";
                    return fail(Diagnostic::error(keyword.span, message).hint(hint));
                };
                this.note_use(name, Binding::Macro(original));
                let Binding::Macro(replacement) = this.keyword_binding(transformer)? else {
                    return expected("a transformer", transformer);
                };
                overrides.push((original, replacement));
            }
            let kept = this.place.overrides.len();
            this.place.overrides.append(&mut overrides);
            let body = this.body(body, span);
            this.place.overrides.truncate(kept);
            Ok(body)
        })
    }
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
