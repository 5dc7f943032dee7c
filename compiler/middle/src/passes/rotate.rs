//! Repeats a small loop's opening test at its end, so that a turn takes one branch and not two.
//! The counter's step moves to the end too, where it can reuse the counter's register.

use brolga_abi::Primitive;
use rustc_hash::FxHashSet;

use crate::analysis::{Census, Flow, PlainLoop};
use crate::ir::*;
use crate::rewrite::{repair, sink};
use crate::types::Arithmetic;

/// In a larger loop, one jump makes no difference.
const MAX_SIZE: usize = 24;

pub fn run(program: &mut Program) {
    for (func, conts) in Census::new(program).functions {
        if !conts.iter().any(|&cont| is_simple_test(&program[cont])) {
            continue;
        }
        let flow = Flow::of(program, conts);
        let (mut redefined, mut steps) = (FxHashSet::default(), FxHashSet::default());
        for plain in PlainLoop::all(program, &flow, &flow.cold(program)) {
            let conts: Vec<Cont> = plain.places.iter().map(|&place| flow.conts[place]).collect();
            let successors = program[plain.header()].transfer.successors();
            if let [latch] = plain.latches[..]
                && is_simple_test(&program[plain.header()])
                && !successors.iter().all(|&it| plain.contains(it))
                && program.size_of(&conts) <= MAX_SIZE
            {
                steps.extend(step_last(program, &plain, flow.conts[latch]));
                redefined.extend(program[plain.header()].params.iter().copied());
                repeat_test(program, plain.header(), flow.conts[latch]);
            }
        }
        if !redefined.is_empty() {
            sink(program, func, &steps);
            repair(program, func, &redefined);
        }
    }
}

/// Whether this is a join with nothing but a test that needs no slow path.
fn is_simple_test(cont: &Continuation) -> bool {
    let Transfer::Branch { test, .. } = &cont.transfer else { return false };
    cont.body.is_empty()
        && !cont.params.is_empty()
        && !test.may_fail()
        && test.arithmetic() != Some(Arithmetic::Generic)
        && !matches!(test.op, Op::Fits(_) | Op::HoldsFloat)
}

/// Computes each counter's next value again at the latch. Gives the variables that held it.
fn step_last(program: &mut Program, plain: &PlainLoop, latch: Cont) -> Vec<Var> {
    let params = program[plain.header()].params.clone();
    let mut steps = Vec::new();
    for &place in &plain.places {
        // A test for overflow leaves the sum behind.
        let from = plain.flow.conts[plain.flow.predecessors[place][0]];
        let is_computed = match &program[from].transfer {
            Transfer::Branch { test, .. } => matches!(test.op, Op::Fits(_)),
            _ => false,
        };
        for (var, operation) in program[plain.flow.conts[place]].lets().skip(is_computed.into()) {
            let is_step = matches!(operation.op, Op::Fixnum(Primitive::Add | Primitive::Subtract))
                && operation.args[0].var().is_some_and(|it| params.contains(&it))
                && operation.args[1].is_constant();
            if is_step && program[latch].transfer.atoms().contains(&var.into()) {
                steps.push((var, operation.clone()));
            }
        }
    }
    for (var, operation) in &steps {
        let again = program.new_var_like(*var);
        let latch = &mut program[latch];
        latch.body.push(Statement::Let(again, operation.clone()));
        for atom in latch.transfer.atoms_mut().iter_mut().filter(|it| it.var() == Some(*var)) {
            *atom = again.into();
        }
    }
    steps.into_iter().map(|(var, _)| var).collect()
}

fn repeat_test(program: &mut Program, header: Cont, latch: Cont) {
    let mut copy = program[header].clone();
    let mut original = copy.transfer.clone();
    for transfer in [&mut copy.transfer, &mut original] {
        transfer.for_each_successor_mut(|arm| {
            let is_cold = program[*arm].cold;
            *arm = program.new_forwarder(*arm);
            program[*arm].cold = is_cold;
        });
    }
    program[header].transfer = original;
    let copy = program.conts.push(copy);
    program[latch].transfer.for_each_successor_mut(|target| *target = copy);
}
