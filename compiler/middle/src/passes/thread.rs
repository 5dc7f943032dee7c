//! Jump threading: a jump that passes a constant to a test of it goes straight to the outcome.
//! This is what makes an inlined predicate or search as good as one written in place.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::analysis::{Census, Flow};
use crate::ir::*;
use crate::rewrite::repair;
use crate::types::{self, Type};

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    for (func, conts) in &census.functions {
        let is_candidate = |cont: &Continuation| {
            !cont.params.is_empty()
                && cont.body.is_empty()
                && matches!(cont.transfer, Transfer::Branch { .. })
        };
        if !conts.iter().any(|&it| census.predecessors[it] > 1 && is_candidate(&program[it])) {
            continue;
        }
        let flow = Flow::new(program, *func);
        let mut redefined = FxHashSet::default();
        for (place, &join) in flow.conts.iter().enumerate() {
            // Skipping a loop's header would give the loop a second entry.
            if flow.is_join(join) && !flow.is_reentered(place) && is_candidate(&program[join]) {
                let sources = flow.predecessors[place].iter().map(|&from| flow.conts[from]);
                thread_through(program, &census, join, sources, &mut redefined);
            }
        }
        if !redefined.is_empty() {
            repair(program, *func, &redefined);
        }
    }
}

fn thread_through(
    program: &mut Program,
    census: &Census,
    join: Cont,
    sources: impl Iterator<Item = Cont>,
    redefined: &mut FxHashSet<Var>,
) {
    let Continuation { params, transfer: Transfer::Branch { test, yes, no }, .. } =
        program[join].clone()
    else {
        return;
    };
    let tested = |var: Var| test.args.iter().filter(|&&atom| atom == var.into()).count() as u32;
    let used_later = |var: &Var| census.uses[*var] > tested(*var);
    // Repair cannot reach into nested functions.
    if !program.closed && params.iter().any(used_later) {
        return;
    }
    let mut has_threaded = false;
    for source in sources {
        let Transfer::Jump(_, args) = program[source].transfer.clone() else { continue };
        let mut instance = Operation::new(test.op, test.args.iter().copied(), test.site);
        for atom in &mut instance.args {
            *atom =
                params.iter().position(|&it| *atom == it.into()).map_or(*atom, |place| args[place]);
        }
        let Some(holds) = decide(program, source, instance) else { continue };
        for (&param, &arg) in params.iter().zip(&args).filter(|(param, _)| used_later(param)) {
            program[source]
                .body
                .push(Statement::Let(param, Operation::new(Op::Copy, [arg], test.site)));
            redefined.insert(param);
        }
        program[source].transfer = Transfer::jump(if holds { yes } else { no });
        has_threaded = true;
    }
    if has_threaded {
        let (yes, no) = (program.new_forwarder(yes), program.new_forwarder(no));
        program[join].transfer = Transfer::Branch { test, yes, no };
    }
}

/// The outcome of a test at the end of a continuation, if its own statements settle that.
fn decide(program: &Program, at: Cont, mut test: Operation) -> Option<bool> {
    let type_of = |&atom: &Atom| match program[at].lets().find(|(var, _)| atom == (*var).into()) {
        Some((_, operation)) if operation.op.allocates() => types::result(operation, &[]),
        _ => Type::of_constant(atom, &program.literals),
    };
    let operands: SmallVec<[Type; 2]> = test.args.iter().map(type_of).collect();
    test.types = operands.to_vec();
    let [yes, no] = types::outcomes(&test, &operands);
    (yes.is_some() != no.is_some() && !test.may_fail()).then_some(yes.is_some())
}
