//! Keeps the user's frame on the stack during a tail call to a standard procedure, so that an
//! error inside it can point to the user's call.
//!
//! That is done only if the callee cannot tail-call the user's code in turn, so no loop can pile
//! such frames up.

use cranelift_entity::{EntitySet, SecondaryMap};

use crate::analysis::Census;
use crate::ir::*;

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    let may_loop = may_reach_user_code(program, &census);
    for (func, conts) in &census.functions {
        if !program.procedure_of(*func).is_user {
            continue;
        }
        for &cont in conts {
            let Some((callee, Call { then: None, .. })) = program[cont].transfer.known_call()
            else {
                continue;
            };
            if may_loop.contains(callee) {
                continue;
            }
            let mut results = Vec::new();
            for repr in program[callee].results.clone() {
                results.push(program.vars.push(VarInfo {
                    repr,
                    name: None,
                    ty: crate::types::Type::ANY,
                    procedure: None,
                }));
            }
            let transfer = match program[callee].result_type.is_empty() {
                true => Transfer::Unreachable,
                false => Transfer::Return(results.iter().map(|&var| var.into()).collect()),
            };
            let then = program.new_cont(results, transfer);
            if let Transfer::Call(call) = &mut program[cont].transfer {
                call.then = Some(then);
            }
        }
    }
}

/// The functions that are the user's, or may get to unknown or user code by tail calls.
fn may_reach_user_code(program: &Program, census: &Census) -> EntitySet<Func> {
    let mut tail_callers: SecondaryMap<Func, Vec<Func>> = SecondaryMap::new();
    let mut pending: Vec<Func> =
        census.funcs().filter(|&func| program.procedure_of(func).is_user).collect();
    for (func, conts) in &census.functions {
        for call in conts.iter().filter_map(|&cont| program[cont].transfer.call()) {
            match call.callee {
                _ if call.then.is_some() => {}
                Callee::Known(callee) => tail_callers[callee].push(*func),
                _ => pending.push(*func),
            }
        }
    }
    let mut found = EntitySet::new();
    while let Some(func) = pending.pop() {
        if found.insert(func) {
            pending.extend(&tail_callers[func]);
        }
    }
    found
}
