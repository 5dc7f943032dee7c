//! Inlines a small recursive function into itself once, which halves its calls.

use crate::analysis::Census;
use crate::ir::*;
use crate::remark::Decision;
use crate::rewrite::Copier;

/// The most that the copies may add to a function.
const MAX_GROWTH: usize = 80;
const MAX_SIZE: usize = 24;

pub fn run(program: &mut Program) {
    for (func, conts) in Census::new(program).functions {
        let own_call = |&cont: &Cont| {
            let (callee, call) = program[cont].transfer.known_call()?;
            (callee == func && call.then.is_some()).then(|| (cont, call.clone()))
        };
        let calls: Vec<(Cont, Call)> = conts.iter().filter_map(own_call).collect();
        let size = program.size_of(&conts);
        if calls.is_empty() || size > MAX_SIZE || size * calls.len() > MAX_GROWTH {
            continue;
        }
        // Every copy is made before any call changes, so that none contains another.
        let copy = |(_, call): &(Cont, Call)| {
            Copier::new(program).inline(func, Some(call.site), call.then)
        };
        let entries: Vec<Cont> = calls.iter().map(copy).collect();
        for ((cont, call), entry) in calls.into_iter().zip(entries) {
            program[cont].transfer = Transfer::Jump(entry, call.args);
        }
        let Procedure { span, name, .. } = program.procedure_of(func).clone();
        program.remark(span, Decision::Unrolled(name));
    }
}
