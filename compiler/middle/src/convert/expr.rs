//! Converts expressions, each according to what its value is wanted for.

use brolga_abi::{Effect, Primitive};
use brolga_source::Span;
use brolga_tree::{Expr, ExprKind, LocalId};
use smallvec::smallvec;

use super::pieces::{is_long, is_wide};
use super::{Converter, LocalHome, records};
use crate::ir::*;

/// Where an expression's value goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Destination {
    Return,
    /// To a continuation of one parameter.
    Pass(Cont),
    /// Only its truth matters: to the first continuation unless it is false.
    Test(Cont, Cont),
}

impl Converter<'_> {
    /// Converts an expression, and ends the current continuation.
    pub(super) fn deliver(&mut self, expr: &Expr, to: Destination) {
        match (&expr.kind, to) {
            (ExprKind::If(parts), _) => {
                let (yes, no) = (self.new_cont(), self.new_cont());
                self.deliver(&parts[0], Destination::Test(yes, no));
                for (cont, arm) in [(yes, &parts[1]), (no, &parts[2])] {
                    self.at.cont = cont;
                    self.deliver(arm, to);
                }
            }
            (ExprKind::Let(bindings, body), Destination::Test(yes, _))
                if let [(Some(local), first)] = bindings.as_slice()
                    && let Some(second) = second_disjunct(*local, body) =>
            {
                let otherwise = self.new_cont();
                self.deliver(first, Destination::Test(yes, otherwise));
                self.at.cont = otherwise;
                self.bind(*local, Atom::FALSE);
                self.deliver(second, to);
            }
            (ExprKind::Sequence(_) | ExprKind::Let(..) | ExprKind::Fix(..), _)
                if !is_long(expr) || to == Destination::Return =>
            {
                let last = self.bindings(expr, to == Destination::Return);
                self.deliver(last, to);
            }
            (ExprKind::Call(operator, operands), Destination::Return) => {
                self.application(operator, operands, None, expr.span);
            }
            (ExprKind::Primitive(primitive, operands), Destination::Return)
                if is_control(*primitive) =>
            {
                let args = self.values(operands);
                self.call(Callee::Control(*primitive), args, None, expr.span);
            }
            (ExprKind::Primitive(Primitive::Not, operands), Destination::Test(yes, no)) => {
                self.deliver(&operands[0], Destination::Test(no, yes));
            }
            (ExprKind::Primitive(primitive, operands), _)
                if super::primitive::is_test(*primitive) =>
            {
                let args = self.values(operands);
                let test = self.test(*primitive, args, expr.span);
                let yes = self.outcome(true, to);
                let no = self.outcome(false, to);
                self.finish(Transfer::Branch { test, yes, no });
            }
            _ => {
                let value = self.value(expr);
                self.pass(value, to, expr.span);
            }
        }
    }

    /// Converts an expression, and carries on in the continuation that has its value.
    pub(super) fn value(&mut self, expr: &Expr) -> Atom {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Constant(id) => self.program.literals.atom(*id),
            ExprKind::Local(local) => match self.locals[local.0 as usize] {
                LocalHome::Value(value) => value,
                LocalHome::Boxed(boxed, cell) => self.emit(Op::Unbox(cell), [boxed.into()], span),
                LocalHome::InSlotOf(global) => self.emit(Op::Global(global), [], span),
            },
            ExprKind::Global(global) => self.read_global(*global, span),
            ExprKind::SetLocal(local, value) => {
                let value = self.value(value);
                let LocalHome::Boxed(boxed, cell) = self.locals[local.0 as usize] else {
                    panic!("`{}` is assigned but not marked so", self.tables[*local].name);
                };
                self.emit(Op::SetBox(cell), [boxed.into(), value], span);
                Atom::UNSPECIFIED
            }
            ExprKind::SetGlobal(global, value) => {
                let value = self.value(value);
                if self.tables[*global].maybe_early {
                    self.read_global(*global, span);
                }
                self.emit(Op::SetGlobal(*global), [value], span);
                Atom::UNSPECIFIED
            }
            ExprKind::Lambda(lambda) => {
                let proc = self.declare(lambda);
                let var = self.name_procedure(proc);
                self.push(Statement::Fix(vec![proc]));
                self.clauses(proc, lambda);
                var.into()
            }
            ExprKind::Sequence(_) | ExprKind::Let(..) | ExprKind::Fix(..) if !is_long(expr) => {
                let last = self.bindings(expr, false);
                self.value(last)
            }
            ExprKind::Primitive(Primitive::List, operands) if is_wide(operands, span) => {
                self.list_in_pieces(operands, span)
            }
            ExprKind::Primitive(Primitive::Vector, operands) if is_wide(operands, span) => {
                let elements = self.list_in_pieces(operands, span);
                self.emit(Op::Primitive(Primitive::ListToVector), [elements], span)
            }
            ExprKind::Primitive(primitive, operands)
                if !is_control(*primitive) && !super::primitive::is_test(*primitive) =>
            {
                let args = self.values(operands);
                let (literals, runs_once) =
                    (&mut self.program.literals, self.run_once.contains(expr));
                if let Some(constant) = records::static_type(literals, *primitive, &args, runs_once)
                {
                    return constant;
                }
                self.primitive(*primitive, args, span)
            }
            _ => {
                let (receiver, value) = self.new_receiver();
                self.value_through(receiver, expr);
                self.at.cont = receiver;
                value
            }
        }
    }

    /// Converts an expression whose value can only arrive as a continuation's parameter.
    fn value_through(&mut self, receiver: Cont, expr: &Expr) {
        match &expr.kind {
            ExprKind::Call(operator, operands) => {
                self.application(operator, operands, Some(receiver), expr.span);
            }
            ExprKind::Primitive(primitive, operands) if is_control(*primitive) => {
                let args = self.values(operands);
                self.call(Callee::Control(*primitive), args, Some(receiver), expr.span);
            }
            _ if is_long(expr) => {
                self.call_piece(expr.span, receiver, |this| this.deliver(expr, Destination::Return))
            }
            _ => self.deliver(expr, Destination::Pass(receiver)),
        }
    }

    pub(super) fn effect(&mut self, expr: &Expr) {
        self.value(expr);
    }

    pub(super) fn values(&mut self, operands: &[Expr]) -> Args {
        operands.iter().map(|operand| self.operand(operand)).collect()
    }

    fn application(&mut self, operator: &Expr, operands: &[Expr], then: Option<Cont>, span: Span) {
        let mut args: Args = smallvec![self.operand(operator)];
        if is_wide(operands, span) {
            args.push(self.list_in_pieces(operands, span));
            return self.call(Callee::Control(Primitive::Apply), args, then, span);
        }
        args.extend(self.values(operands));
        self.call(Callee::UNKNOWN, args, then, span);
    }

    /// Converts all but the last expression of a sequence or binding form, and gives that one.
    fn bindings<'e>(&mut self, expr: &'e Expr, in_tail: bool) -> &'e Expr {
        let step = |this: &mut Self, local: Option<LocalId>, expr: &Expr| {
            let value = this.value(expr);
            if let Some(local) = local {
                this.bind(local, value);
            }
            if in_tail && expr.span != Span::NONE {
                this.cut_if_long(expr.span);
            }
        };
        match &expr.kind {
            ExprKind::Sequence(exprs) => {
                let (last, before) = exprs.split_last().expect("a sequence is never empty");
                for expr in before {
                    step(self, None, expr);
                }
                last
            }
            ExprKind::Let(bindings, body) => {
                for (local, expr) in bindings {
                    step(self, *local, expr);
                }
                body
            }
            ExprKind::Fix(bindings, body) => {
                let procs: Vec<Proc> =
                    bindings.iter().map(|(_, lambda)| self.declare(lambda)).collect();
                for (&proc, (local, _)) in procs.iter().zip(bindings) {
                    let var = self.name_procedure(proc);
                    self.bind(*local, var.into());
                }
                self.push(Statement::Fix(procs.clone()));
                for (proc, (_, lambda)) in procs.into_iter().zip(bindings) {
                    self.clauses(proc, lambda);
                }
                body
            }
            _ => expr,
        }
    }

    fn call(&mut self, callee: Callee, args: Args, then: Option<Cont>, span: Span) {
        let call = Call { callee, args, then, site: self.site(span) };
        let transfer =
            self.extend(|program, body| crate::passes::calls::resolve(program, call, body));
        self.finish(transfer);
    }

    fn pass(&mut self, value: Atom, to: Destination, span: Span) {
        let transfer = match to {
            Destination::Test(..) if !value.is_constant() => Transfer::Branch {
                test: Operation::new(Op::IS_EQ, [value, Atom::FALSE], self.site(span)),
                yes: self.outcome(false, to),
                no: self.outcome(true, to),
            },
            _ => send(value, to),
        };
        self.finish(transfer);
    }

    /// The arm of a branch that stands for a truth value.
    fn outcome(&mut self, truth: bool, to: Destination) -> Cont {
        self.program.new_cont(Vec::new(), send(if truth { Atom::TRUE } else { Atom::FALSE }, to))
    }
}

/// The value must be a constant if the destination is a test.
fn send(value: Atom, to: Destination) -> Transfer {
    match to {
        Destination::Return => Transfer::Return(smallvec![value]),
        Destination::Pass(target) => Transfer::Jump(target, smallvec![value]),
        Destination::Test(yes, no) => Transfer::jump(if value == Atom::FALSE { no } else { yes }),
    }
}

fn is_control(primitive: Primitive) -> bool {
    primitive.description().effect == Effect::Control
}

/// Recognises the body `(if x x second)`, which is how `or` expands.
fn second_disjunct(local: LocalId, body: &Expr) -> Option<&Expr> {
    let ExprKind::If(parts) = &body.kind else { return None };
    let is_local = |expr: &Expr| matches!(expr.kind, ExprKind::Local(it) if it == local);
    (is_local(&parts[0]) && is_local(&parts[1])).then_some(&parts[2])
}
