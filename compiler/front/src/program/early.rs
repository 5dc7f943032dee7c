//! Finds the top-level variables that may be used before their definitions have run.
//!
//! Items are taken in order. One that can call anything may run whatever it mentions, and whatever
//! that mentions. A definition that calls nothing, such as a procedure or a table of procedures,
//! runs none of it until something else mentions the variable.

use brolga_abi::{Effect, Primitive, Type};
use brolga_tree::{Expr, ExprKind, GlobalId, Item, Tables};

use crate::names::globals::GlobalState;

pub fn mark(items: &[Item], states: &[GlobalState], tables: &mut Tables) {
    let mut is_defined: Vec<bool> = states.iter().map(|state| state.is_standard).collect();
    // The values that have been stored in each variable, but whose code has not been looked into.
    let mut dormant: Vec<Vec<&Expr>> = vec![Vec::new(); states.len()];
    let mut is_reachable = vec![false; states.len()];
    for item in items {
        let mut pending = Vec::new();
        if let Some(global) = item.global()
            && !is_reachable[global.0 as usize]
            && calls_nothing(item.value())
        {
            read_at_once(item.value(), &mut |it| {
                tables.globals[it.0 as usize].maybe_early |= !is_defined[it.0 as usize]
            });
            dormant[global.0 as usize].push(item.value());
        } else {
            pending.push(item.value());
        }
        // A procedure can mention itself, since it cannot run before it is stored.
        if let Item::Define(global, Expr { kind: ExprKind::Lambda(_), .. }) = item {
            is_defined[global.0 as usize] = true;
        }
        while let Some(code) = pending.pop() {
            code.walk(&mut |part| {
                if let ExprKind::Global(GlobalId(index)) | ExprKind::SetGlobal(GlobalId(index), _) =
                    part.kind
                {
                    let index = index as usize;
                    tables.globals[index].maybe_early |= !is_defined[index];
                    is_reachable[index] = true;
                    pending.append(&mut dormant[index]);
                }
            });
        }
        if let Some(global) = item.global() {
            is_defined[global.0 as usize] = true;
        }
    }
    for (global, is_defined) in tables.globals.iter_mut().zip(is_defined) {
        global.maybe_early |= !is_defined;
    }
}

/// Whether evaluating this neither calls nor fails, given that the variables it reads are defined.
fn calls_nothing(code: &Expr) -> bool {
    match &code.kind {
        ExprKind::Constant(_) | ExprKind::Local(_) | ExprKind::Global(_) | ExprKind::Lambda(_) => {
            true
        }
        ExprKind::Fix(_, body) => calls_nothing(body),
        ExprKind::Let(bindings, body) => {
            bindings.iter().all(|(_, value)| calls_nothing(value)) && calls_nothing(body)
        }
        ExprKind::Primitive(primitive, operands) => {
            let description = primitive.description();
            let is_total = description.effect == Effect::Pure
                && description.parameters.iter().all(|&it| it == Type::Any);
            // A template with no pattern variable is as good as a constant.
            let is_fixed = *primitive == Primitive::FillTemplate && operands.len() == 1;
            (is_total || is_fixed || *primitive == Primitive::MakeRecordType)
                && operands.iter().all(calls_nothing)
        }
        _ => false,
    }
}

/// Visits the globals that an expression reads outside its procedures.
fn read_at_once(code: &Expr, visit: &mut impl FnMut(GlobalId)) {
    match &code.kind {
        ExprKind::Global(global) => visit(*global),
        ExprKind::Lambda(_) => {}
        ExprKind::Fix(_, body) => read_at_once(body, visit),
        _ => {
            for child in code.children() {
                read_at_once(child, visit);
            }
        }
    }
}

/// Whether nobody could tell if this were never evaluated.
pub fn is_inert(code: &Expr, tables: &Tables) -> bool {
    let mut may_fail = !calls_nothing(code);
    if !may_fail {
        read_at_once(code, &mut |global| may_fail |= tables[global].maybe_early);
    }
    !may_fail
}
