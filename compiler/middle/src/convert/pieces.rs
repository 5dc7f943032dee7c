//! Cuts long bodies, deep expressions and wide calls into functions of their own. The code
//! generator's work grows with a function's size times the number of values live in it.

use brolga_abi::{Arity, Primitive};
use brolga_source::Span;
use brolga_tree::{Expr, ExprKind};
use smallvec::smallvec;

use super::expr::Destination;
use super::{Converter, Cursor};
use crate::ir::*;

/// How many statements and continuations a function gets before the rest of its body is cut off.
const PIECE_SIZE: usize = 1000;
/// How deep operands may nest in one function, and how many one call may compute.
const MAX_OPERANDS: usize = 100;

/// Whether this is a body that may need cutting into pieces.
pub(super) fn is_long(expr: &Expr) -> bool {
    let steps = match &expr.kind {
        ExprKind::Sequence(exprs) => exprs.len(),
        ExprKind::Let(bindings, _) => bindings.len(),
        _ => 0,
    };
    steps > PIECE_SIZE / 8 && expr.span != Span::NONE
}

pub(super) fn is_wide(operands: &[Expr], span: Span) -> bool {
    operands.iter().filter(|it| is_computed(it)).count() > MAX_OPERANDS && span != Span::NONE
}

fn is_computed(expr: &Expr) -> bool {
    !matches!(expr.kind, ExprKind::Constant(_) | ExprKind::Local(_))
}

impl Converter<'_> {
    pub(super) fn new_piece(&mut self, span: Span) -> (Func, Cont) {
        let scope = self.program[self.at.scope].clone();
        let proc = self.new_procedure(scope.name, span);
        self.program[proc].is_user |= span == Span::NONE;
        let entry = self.program.new_cont(Vec::new(), Transfer::Unreachable);
        let function = Function::new(entry, self.at.scope, proc, FunctionKind::Piece);
        let func = self.program.functions.push(function);
        self.program[proc].clauses.push(Clause { arity: Arity { required: 0, rest: false }, func });
        (func, entry)
    }

    /// Calls a new piece, and carries on inside it.
    fn enter_piece(&mut self, span: Span, then: Option<Cont>) {
        let (func, entry) = self.new_piece(span);
        // Between top-level items no local is in scope.
        if span != Span::NONE {
            let proc = self.program[func].procedure;
            self.name_procedure(proc);
            self.push(Statement::Fix(vec![proc]));
        }
        let site = self.site(Span::NONE);
        self.finish(Transfer::Call(Call {
            callee: Callee::Known(func),
            args: Args::new(),
            then,
            site,
        }));
        self.at = Cursor { cont: entry, size: 0, depth: 0, ..self.at };
    }

    /// To be used only where all that follows is in tail position.
    pub(super) fn cut_if_long(&mut self, span: Span) {
        if self.at.size > PIECE_SIZE {
            self.enter_piece(span, None);
        }
    }

    /// Calls a new piece, whose body must end in a return.
    pub(super) fn call_piece(&mut self, span: Span, receiver: Cont, body: impl FnOnce(&mut Self)) {
        let outer = self.at;
        self.enter_piece(span, Some(receiver));
        body(self);
        self.at = Cursor { cont: receiver, ..outer };
    }

    pub(super) fn operand(&mut self, expr: &Expr) -> Atom {
        if self.at.depth >= MAX_OPERANDS && is_computed(expr) && expr.span != Span::NONE {
            let (receiver, value) = self.new_receiver();
            self.call_piece(expr.span, receiver, |this| this.deliver(expr, Destination::Return));
            return value;
        }
        self.at.depth += 1;
        let value = self.value(expr);
        self.at.depth -= 1;
        value
    }

    /// A fresh list of the operands' values.
    pub(super) fn list_in_pieces(&mut self, operands: &[Expr], span: Span) -> Atom {
        let (receiver, list) = self.new_receiver();
        self.call_piece(span, receiver, |this| {
            let list = if operands.len() <= MAX_OPERANDS {
                let items = this.values(operands);
                this.primitive(Primitive::List, items, span)
            } else {
                let halves = <[_; 2]>::from(operands.split_at(operands.len() / 2));
                let lists = halves.map(|half| this.list_in_pieces(half, span));
                this.emit(Op::Primitive(Primitive::Append), lists, span)
            };
            this.finish(Transfer::Return(smallvec![list]));
        });
        list
    }
}
