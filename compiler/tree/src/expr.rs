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

/// Defines a method that lists an expression's direct parts, by shared or by mutable reference.
macro_rules! define_children {
    ($name:ident, $iter:ident $(, $mutable:tt)?) => {
        /// The direct parts, procedures' bodies included, in source order.
        pub fn $name(&$($mutable)? self) -> Vec<&$($mutable)? Expr> {
            match &$($mutable)? self.kind {
                ExprKind::Constant(_) | ExprKind::Local(_) | ExprKind::Global(_) => Vec::new(),
                ExprKind::SetLocal(_, value) | ExprKind::SetGlobal(_, value) => vec![value],
                ExprKind::If(parts) => parts.$iter().collect(),
                ExprKind::Sequence(parts) | ExprKind::Primitive(_, parts) => parts.$iter().collect(),
                ExprKind::Lambda(lambda) => lambda.clauses.$iter().map(|it| &$($mutable)? it.body).collect(),
                ExprKind::Let(bindings, body) => {
                    bindings.$iter().map(|(_, value)| value).chain([&$($mutable)? **body]).collect()
                }
                ExprKind::Fix(procedures, body) => {
                    let clauses = procedures.$iter().flat_map(|(_, lambda)| lambda.clauses.$iter());
                    clauses.map(|it| &$($mutable)? it.body).chain([&$($mutable)? **body]).collect()
                }
                ExprKind::Call(operator, operands) => {
                    [&$($mutable)? **operator].into_iter().chain(operands).collect()
                }
            }
        }
    };
}

impl Expr {
    define_children!(children, iter);
    define_children!(children_mut, iter_mut, mut);

    /// Visits this and every expression within it, outer ones first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.children().into_iter().for_each(|child| child.walk(visit));
    }
}
