//! Makes a top-level `(define name (foreign-procedure "name" ...))` a constant procedure, which its
//! callers can inline and give unboxed floats.
//!
//! The form expands into a closure over the function's address. But a constant procedure has no use
//! for its global's slot, so the address can live there.

use brolga_abi::Primitive;
use brolga_tree::{Expr, ExprKind, Lambda, LocalId};

pub(super) struct ForeignDefinition<'t> {
    /// The variable that the procedure reads the address from.
    pub address: LocalId,
    pub look_up: &'t Expr,
    pub procedure: &'t Lambda,
}

impl ForeignDefinition<'_> {
    /// Recognises `(let ((address (%foreign-function "name" ...))) (let ((f (lambda ...))) f))`.
    pub fn of(value: &Expr) -> Option<ForeignDefinition<'_>> {
        let (address, look_up, body) = single_binding(value)?;
        let ExprKind::Primitive(Primitive::ForeignFunction, operands) = &look_up.kind else {
            return None;
        };
        let (name, procedure, result) = single_binding(body)?;
        match (&operands[0].kind, &procedure.kind, &result.kind) {
            (ExprKind::Constant(_), ExprKind::Lambda(procedure), ExprKind::Local(given))
                if *given == name =>
            {
                Some(ForeignDefinition { address, look_up, procedure })
            }
            _ => None,
        }
    }
}

/// The variable, its value, and the body.
fn single_binding(expr: &Expr) -> Option<(LocalId, &Expr, &Expr)> {
    let ExprKind::Let(bindings, body) = &expr.kind else { return None };
    let [(Some(local), value)] = &bindings[..] else { return None };
    Some((*local, value, body))
}
