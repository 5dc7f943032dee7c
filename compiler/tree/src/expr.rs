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
