//! Expressions. Operands are evaluated left to right, after the operator.

use brolga_abi::{Arity, Primitive};
use brolga_source::Span;

use crate::{ConstantId, GlobalId, LocalId, Name};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// Code that a standard macro introduces has the span of the macro's use.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Constant(ConstantId),
    Local(LocalId),
    Global(GlobalId),
    /// Assignments give the unspecified value.
    SetLocal(LocalId, Box<Expr>),
    SetGlobal(GlobalId, Box<Expr>),
    If(Box<[Expr; 3]>),
    /// Never empty.
    Sequence(Vec<Expr>),
    Lambda(Box<Lambda>),
    /// Binds one after another, like `let*`. `None` evaluates for effect only, so a long body
    /// that mixes definitions and commands need not nest.
    Let(Vec<(Option<LocalId>, Expr)>, Box<Expr>),
    /// Mutually recursive procedures, none of which is assigned. Other recursive definitions
    /// become a `Let` of [`crate::Constant::Unassigned`], assignments and `%check-assigned`.
    Fix(Vec<(LocalId, Lambda)>, Box<Expr>),
    Call(Box<Expr>, Vec<Expr>),
    /// Always with an argument count that the primitive accepts.
    Primitive(Primitive, Vec<Expr>),
}

#[derive(Clone, Debug)]
pub struct Lambda {
    /// What printing, arity errors and backtraces call the procedure.
    pub name: Option<Name>,
    /// A call takes the first clause that accepts its arguments.
    pub clauses: Vec<Clause>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub parameters: Vec<LocalId>,
    pub rest: Option<LocalId>,
    pub body: Expr,
}

impl Clause {
    pub fn arity(&self) -> Arity {
        Arity { required: self.parameters.len(), rest: self.rest.is_some() }
    }
}

/// Defines a method that goes through an expression's direct parts, by shared or by mutable
/// reference. Walks call it at every node, so it allocates nothing.
macro_rules! define_children {
    ($name:ident, $iter:ident, $as_slice:ident $(, $mut:tt)?) => {
        /// The direct parts, procedures' bodies included, in source order.
        pub fn $name(&$($mut)? self) -> impl Iterator<Item = &$($mut)? Expr> {
            use std::slice::$as_slice;
            let mut operator = None;
            let mut bindings: &$($mut)? [(Option<LocalId>, Expr)] = &$($mut)? [];
            let mut procedures: &$($mut)? [(LocalId, Lambda)] = &$($mut)? [];
            let mut clauses: &$($mut)? [Clause] = &$($mut)? [];
            let mut others: &$($mut)? [Expr] = &$($mut)? [];
            match &$($mut)? self.kind {
                ExprKind::Constant(_) | ExprKind::Local(_) | ExprKind::Global(_) => {}
                ExprKind::SetLocal(_, value) | ExprKind::SetGlobal(_, value) => {
                    others = $as_slice::<Expr>(value);
                }
                ExprKind::If(parts) => others = &$($mut)? parts[..],
                ExprKind::Sequence(parts) | ExprKind::Primitive(_, parts) => others = parts,
                ExprKind::Lambda(lambda) => clauses = &$($mut)? lambda.clauses,
                ExprKind::Let(bound, body) => {
                    (bindings, others) = (bound, $as_slice::<Expr>(body));
                }
                ExprKind::Fix(bound, body) => {
                    (procedures, others) = (bound, $as_slice::<Expr>(body));
                }
                ExprKind::Call(callee, operands) => {
                    (operator, others) = (Some(&$($mut)? **callee), operands);
                }
            }
            let (mut bindings, mut procedures) = (bindings.$iter(), procedures.$iter());
            let (mut clauses, mut others) = (clauses.$iter(), others.$iter());
            std::iter::from_fn(move || {
                if let Some(operator) = operator.take() {
                    return Some(operator);
                }
                if let Some((_, value)) = bindings.next() {
                    return Some(value);
                }
                loop {
                    if let Some(clause) = clauses.next() {
                        return Some(&$($mut)? clause.body);
                    }
                    let Some((_, lambda)) = procedures.next() else { return others.next() };
                    clauses = lambda.clauses.$iter();
                }
            })
        }
    };
}

impl Expr {
    define_children!(children, iter, from_ref);
    define_children!(children_mut, iter_mut, from_mut, mut);

    /// Visits this and every expression within it, outer ones first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }
}
