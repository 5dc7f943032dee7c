//! What expansion produces: the core tree, and the tables that it indexes.

pub mod code;
pub mod constants;
pub mod recursive;

use std::rc::Rc;

use brolga_source::Span;
use brolga_tree::{Constant, ConstantId, Expr, ExprKind, Local, LocalId, Name, Tables};
use rustc_hash::FxHashMap;

use crate::macros::Literal;
use crate::syntax::symbol::SyntaxSymbol;
use crate::syntax::{HeldObject, SyntaxLabel};

#[derive(Default)]
pub struct TreeOutput {
    pub tables: Tables,
    /// By the number in [`Constant::Embedded`].
    pub embedded: Vec<Embedded>,
    /// For each local, whether the form that binds it is being expanded.
    pub is_in_scope: Vec<bool>,
    symbols: FxHashMap<Name, ConstantId>,
    /// The object of each datum label that has been quoted.
    labels: FxHashMap<SyntaxLabel, ConstantId>,
}

/// A constant that the tree's own table cannot describe.
#[derive(Clone)]
pub enum Embedded {
    Object(HeldObject),
    Uninterned(SyntaxSymbol),
    Literal(Rc<Literal>),
}

impl TreeOutput {
    pub fn add_local(&mut self, name: Name, span: Span) -> LocalId {
        self.tables.locals.push(Local { name, span, assigned: false });
        self.is_in_scope.push(false);
        LocalId(self.tables.locals.len() as u32 - 1)
    }

    /// Makes a variable that no identifier names.
    pub fn temporary(&mut self, name: &str, span: Span) -> LocalId {
        self.add_local(name.into(), span)
    }

    pub fn mark_assigned(&mut self, local: LocalId) {
        self.tables.locals[local.0 as usize].assigned = true;
    }

    pub fn add_constant(&mut self, constant: Constant) -> ConstantId {
        let id = ConstantId(self.tables.constants.len() as u32);
        if let Constant::Symbol(name) = &constant {
            let known = *self.symbols.entry(name.clone()).or_insert(id);
            if known != id {
                return known;
            }
        }
        self.tables.constants.push(constant);
        id
    }

    pub fn constant(&mut self, constant: Constant, span: Span) -> Expr {
        code::expr(ExprKind::Constant(self.add_constant(constant)), span)
    }

    pub fn unspecified(&mut self, span: Span) -> Expr {
        self.constant(Constant::Unspecified, span)
    }

    pub fn integer(&mut self, value: usize, span: Span) -> Expr {
        let integer = brolga_number::Real::Integer(value.into());
        self.constant(Constant::Number(brolga_number::Number::Real(integer)), span)
    }

    pub fn embed(&mut self, embedded: Embedded) -> Constant {
        self.embedded.push(embedded);
        Constant::Embedded(self.embedded.len() as u32 - 1)
    }

    pub fn literal(&mut self, literal: Literal, span: Span) -> Expr {
        let constant = self.embed(Embedded::Literal(Rc::new(literal)));
        self.constant(constant, span)
    }

    /// Forgets the locals and constants, once no tree is left that uses them.
    pub fn clear(&mut self) {
        let globals = std::mem::take(&mut self.tables.globals);
        *self = TreeOutput::default();
        self.tables.globals = globals;
    }
}
