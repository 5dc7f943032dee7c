//! Moves loads of captured variables and constant globals out of loops that make no calls.
//! They cannot fail, and once outside, versioning can check their types a single time.

use rustc_hash::FxHashSet;

use crate::analysis::{Census, Flow};
use crate::ir::*;

/// Each hoisted value holds a register for the whole loop.
const MAX_PER_LOOP: usize = 6;

pub fn run(program: &mut Program) {
    for func in Census::new(program).funcs() {
        let flow = Flow::new(program, func);
        let calls = flow.loops_with(|place| program[flow.conts[place]].transfer.call().is_some());
        let parameters: FxHashSet<Var> = program.params(func).iter().copied().collect();
        let mut hoisted: Vec<Vec<(Op, Var)>> = vec![Vec::new(); flow.loops.len()];
        for (place, &cont) in flow.conts.iter().enumerate() {
            let Some(index) = flow.loop_of[place].filter(|&it| !calls[it]) else { continue };
            let before = flow.conts[flow.dominator[flow.loops[index].header]];
            let mut body = std::mem::take(&mut program[cont].body);
            for statement in &mut body {
                let Statement::Let(var, operation) = statement else { continue };
                let is_invariant = match operation.op {
                    Op::Global(global) => program.is_immutable(global),
                    Op::Captured(..) => {
                        operation.args[0].var().is_some_and(|it| parameters.contains(&it))
                    }
                    _ => false,
                };
                let earlier =
                    hoisted[index].iter().find(|(op, _)| *op == operation.op).map(|(_, var)| *var);
                if !is_invariant || (earlier.is_none() && hoisted[index].len() == MAX_PER_LOOP) {
                    continue;
                }
                let outside = earlier.unwrap_or_else(|| {
                    let outside = program.new_var_like(*var);
                    hoisted[index].push((operation.op, outside));
                    program[before].body.push(Statement::Let(outside, operation.clone()));
                    outside
                });
                *operation = Operation::new(Op::Copy, [outside.into()], operation.site);
            }
            program[cont].body = body;
        }
    }
}
