//! Lets operations on ports reach Scheme code, in programs that may have custom ports or threads.
//!
//! A primitive never calls Scheme. So `(%read-char port)` becomes
//!
//! ```scheme
//! (let ((server (%port-server port)))
//!   (if server (server (lambda () (%read-char port))) (%read-char port)))
//! ```
//!
//! and the call is in plain sight of both engines. Other programs are left as they are.

use brolga_abi::Primitive;
use brolga_source::Span;

use crate::{Clause, Expr, ExprKind, Item, Lambda, Local, LocalId, Tables};

/// Rewrites a whole program, if it can give a port a server or evaluate code that does.
pub fn serve_if_needed(items: &mut [Item], tables: &mut Tables, can_evaluate: bool) {
    let mut is_needed = can_evaluate;
    for item in &*items {
        item.value().walk(&mut |part| {
            is_needed |= matches!(
                part.kind,
                ExprKind::Primitive(Primitive::MakeCustomPort | Primitive::SetStreamServer, _)
            );
        });
    }
    if is_needed {
        serve(items, tables);
    }
}

/// Rewrites some items, whatever else the program may come to hold.
pub fn serve(items: &mut [Item], tables: &mut Tables) {
    for item in items {
        serve_within(item.value_mut(), tables);
    }
}

fn serve_within(code: &mut Expr, tables: &mut Tables) {
    for child in code.children_mut() {
        serve_within(child, tables);
    }
    let span = code.span;
    let ExprKind::Primitive(primitive, operands) = &mut code.kind else { return };
    let Some(port_index) = primitive.served_operand() else { return };
    let expr = |kind| Expr { kind, span };

    let mut bindings = Vec::new();
    for operand in operands.iter_mut() {
        let local = temporary(tables, "operand", span);
        bindings.push((Some(local), std::mem::replace(operand, expr(ExprKind::Local(local)))));
    }
    let server = temporary(tables, "server", span);
    let lookup = ExprKind::Primitive(Primitive::PortServer, vec![operands[port_index].clone()]);
    bindings.push((Some(server), expr(lookup)));

    // With no place of its own the thunk counts as standard, and stays out of backtraces.
    let body = Expr { span: Span::NONE, ..code.clone() };
    let clauses = vec![Clause { parameters: Vec::new(), rest: None, body }];
    let thunk = expr(ExprKind::Lambda(Box::new(Lambda { name: None, clauses, span: Span::NONE })));
    let result = temporary(tables, "result", span);
    let steps = vec![
        (None, expr(ExprKind::Primitive(Primitive::Rarely, Vec::new()))),
        (Some(result), expr(ExprKind::Call(Box::new(expr(ExprKind::Local(server))), vec![thunk]))),
    ];
    // A tail call would take the caller's place out of backtraces.
    let kept = ExprKind::Primitive(Primitive::Conceal, vec![expr(ExprKind::Local(result))]);
    let served = expr(ExprKind::Let(steps, Box::new(expr(kept))));
    let choice = ExprKind::If(Box::new([expr(ExprKind::Local(server)), served, code.clone()]));
    *code = expr(ExprKind::Let(bindings, Box::new(expr(choice))));
}

fn temporary(tables: &mut Tables, name: &str, span: Span) -> LocalId {
    tables.locals.push(Local { name: name.into(), span, assigned: false });
    LocalId(tables.locals.len() as u32 - 1)
}
