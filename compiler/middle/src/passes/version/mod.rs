//! Gives hot arithmetic a version of its own, in which every number is a fixnum, a flonum or a
//! word.
//!
//! A region, which is a loop or a whole small function, is copied. The copy tests each operand
//! against a guess and each result for overflow, and on failure jumps to the same place in the
//! original. Since the slow paths never rejoin it, inference can then drop most of those tests and
//! unbox the floats. The original tries the copy again on each turn of a loop, so a sum that starts
//! from an exact zero is slow only once. A wrong guess costs time, never a result.
//!
//! The copy leaves out cold code, and goes back to the original for that too. With the original to
//! fall back on, a loop can also do its invariant work and check its indices before it starts.

mod ahead;
mod counters;
mod guards;
mod guess;
mod invariants;
mod roles;
mod split;

use crate::analysis::{Census, Flow, PlainLoop};
use crate::ir::*;
use guess::Guesses;
use roles::Role;

const MAX_FUNCTION_SIZE: usize = 300;
const MAX_LOOP_SIZE: usize = 700;
/// A region is worth copying if it is at most this many times the size of what it gains.
const MAX_DILUTION: usize = 10;
/// A call to another function takes far longer than its size says.
const CALL_WEIGHT: usize = 12;

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    for (func, conts) in &census.functions {
        let guesses = Guesses::new(program, &census, conts);
        if guesses.is_empty() {
            continue;
        }
        let flow = Flow::new(program, *func);
        let cold = flow.cold(program);
        let mut is_plain = vec![false; flow.loops.len()];
        for plain in PlainLoop::all(program, &flow, &cold) {
            is_plain[plain.index] = true;
        }
        let chooser =
            Chooser { program, func: *func, flow: &flow, cold: &cold, guesses: &guesses, is_plain };
        let regions = chooser.regions();
        if !regions.is_empty() {
            split::copy_regions(program, *func, &flow, &cold, &guesses, &regions);
        }
    }
}

struct Chooser<'a> {
    program: &'a Program,
    func: Func,
    flow: &'a Flow,
    cold: &'a [bool],
    guesses: &'a Guesses,
    /// For each loop, whether it can check its indices ahead.
    is_plain: Vec<bool>,
}

impl Chooser<'_> {
    /// Each region is a list of hot places in the flow, with its only entry first.
    fn regions(&self) -> Vec<Vec<usize>> {
        let flow = self.flow;
        let hot: Vec<usize> = (0..flow.conts.len()).filter(|&place| !self.cold[place]).collect();
        if self.has_work_outside_loops(&hot) && self.is_worthwhile(&hot, MAX_FUNCTION_SIZE) {
            return vec![hot];
        }
        let mut members = vec![Vec::new(); flow.loops.len()];
        for place in hot {
            for index in flow.loops_around(place) {
                members[index].push(place);
            }
        }
        let mut is_covered = vec![false; flow.loops.len()];
        let mut regions = Vec::new();
        for (index, places) in members.into_iter().enumerate().rev() {
            is_covered[index] = flow.loops[index].parent.is_some_and(|parent| is_covered[parent]);
            if !is_covered[index] && self.is_worthwhile(&places, MAX_LOOP_SIZE) {
                is_covered[index] = true;
                regions.push(places);
            }
        }
        regions
    }

    /// Whether the function is recursive, or has numbers to unbox that no loop would cover.
    fn has_work_outside_loops(&self, places: &[usize]) -> bool {
        if self.program[self.func].kind == FunctionKind::Piece {
            return false;
        }
        let mut unboxing = 0;
        for &place in places.iter().filter(|&&place| self.flow.loop_of[place].is_none()) {
            let cont = &self.program[self.flow.conts[place]];
            if cont.transfer.known_call().is_some_and(|(callee, _)| callee == self.func) {
                return true;
            }
            for (result, operation) in cont.operations_and_results() {
                let is_reduced = self.guesses.role(result).is_some_and(|it| it > Role::Narrow);
                unboxing += usize::from(is_reduced || self.guesses.unboxes(result, operation));
            }
        }
        unboxing > 1
    }

    fn is_worthwhile(&self, places: &[usize], max_size: usize) -> bool {
        let (mut size, mut calls, mut gain) = (0, 0, 0);
        for &place in places {
            let cont = &self.program[self.flow.conts[place]];
            let checks_ahead = self.flow.loop_of[place].is_some_and(|index| self.is_plain[index]);
            size += cont.size();
            for (result, operation) in cont.operations_and_results() {
                gain += self.guesses.gain(result, operation);
                gain += usize::from(checks_ahead && operation.needs_bounds_check());
            }
            let callee = cont.transfer.call().map(|call| call.callee);
            calls += usize::from(callee.is_some_and(|it| it != Callee::Known(self.func)));
        }
        gain > 0 && size <= max_size && size + calls * CALL_WEIGHT <= gain * MAX_DILUTION
    }
}
