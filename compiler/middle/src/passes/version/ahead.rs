//! The work that a fast loop does once, on the way in, to spare each of its turns.
//!
//! Even work that can fail may move there. It is put behind guards, and if one does not hold, the
//! original loop runs instead and fails, or does not, at its proper time.

use brolga_abi::Primitive;
use rustc_hash::{FxHashMap, FxHashSet};

use super::guards::Step;
use super::guess::Guesses;
use super::{counters, invariants};
use crate::analysis::{Flow, PlainLoop};
use crate::ir::*;

#[derive(Default)]
pub struct Preparation {
    pub steps: Vec<Step>,
    /// What becomes of the statements with these results.
    pub changes: FxHashMap<Var, LoopChange>,
}

#[derive(Clone, Copy)]
pub enum LoopChange {
    /// Its value is in this variable already.
    Hoisted(Var),
    /// It is this arithmetic on fixnums, and cannot overflow.
    Unchecked(Primitive),
    /// Its index is valid.
    InBounds,
}

/// Adds to a loop's preparation.
pub struct Preparer<'a> {
    pub program: &'a mut Program,
    pub guesses: &'a Guesses,
    pub plain: &'a PlainLoop<'a>,
    pub preparation: Preparation,
}

impl Preparation {
    /// One for each loop, which is empty unless that is plain and in a region.
    pub fn for_loops(
        program: &mut Program,
        flow: &Flow,
        cold: &[bool],
        guesses: &Guesses,
        regions: &[Vec<usize>],
    ) -> Vec<Preparation> {
        let copied: FxHashSet<usize> = regions.iter().flatten().copied().collect();
        let mut preparations: Vec<_> = flow.loops.iter().map(|_| Preparation::default()).collect();
        for plain in PlainLoop::all(program, flow, cold) {
            if copied.contains(&plain.places[0]) {
                let preparation = Preparation::default();
                let mut preparer = Preparer { program, guesses, plain: &plain, preparation };
                invariants::hoist(&mut preparer);
                counters::check_ahead(&mut preparer);
                preparations[plain.index] = preparer.preparation;
            }
        }
        preparations
    }

    /// Makes the changes in the copy of one of the loop's continuations, and in its guards.
    pub fn apply(&self, program: &mut Program, copy: Cont, guards: &mut [Operation]) {
        if self.changes.is_empty() {
            return;
        }
        let use_hoisted = |atom: &mut Atom| {
            if let Some(&LoopChange::Hoisted(var)) = atom.var().and_then(|it| self.changes.get(&it))
            {
                *atom = var.into();
            }
        };
        for atom in guards.iter_mut().flat_map(|test| &mut test.args) {
            use_hoisted(atom);
        }
        program[copy].for_each_atom_mut(use_hoisted);
        let mut body = Vec::new();
        for mut statement in std::mem::take(&mut program[copy].body) {
            if let Statement::Let(var, operation) = &mut statement {
                let site = operation.site;
                match self.changes.get(var) {
                    Some(&LoopChange::Hoisted(var)) => {
                        *operation = Operation::new(Op::Copy, [var.into()], site);
                    }
                    Some(&LoopChange::Unchecked(primitive)) => operation.op = Op::Fixnum(primitive),
                    Some(LoopChange::InBounds) => {
                        let args = operation.args[..2].iter().copied();
                        program.emit(&mut body, Operation::new(Op::AssumeInBounds, args, site));
                    }
                    None => {}
                }
            }
            body.push(statement);
        }
        program[copy].body = body;
    }
}

impl Preparer<'_> {
    /// The loop's statements in order, each with its place.
    pub fn statements(&self) -> Vec<(usize, Var, Operation)> {
        let mut statements = Vec::new();
        for &place in &self.plain.places {
            let lets = self.program[self.plain.flow.conts[place]].lets();
            statements.extend(lets.map(|(var, operation)| (place, var, operation.clone())));
        }
        statements
    }

    /// What stands for an operand before the loop, if it is the same on every turn.
    pub fn invariant(&self, atom: Atom) -> Option<Atom> {
        let Some(var) = atom.var().filter(|_| !self.plain.is_invariant(atom)) else {
            return Some(atom);
        };
        match self.preparation.changes.get(&var) {
            Some(&LoopChange::Hoisted(hoisted)) => Some(hoisted.into()),
            _ => None,
        }
    }

    pub fn require(&mut self, test: Operation) {
        let is_same = |step: &Step| matches!(step, Step::Require(it) if it.is_same_as(&test));
        if !self.preparation.steps.iter().any(is_same) {
            self.preparation.steps.push(Step::Require(test));
        }
    }

    /// Gives the variable that holds the result.
    pub fn compute(&mut self, operation: Operation) -> Var {
        for step in &self.preparation.steps {
            if let Step::Let(var, earlier) = step
                && earlier.is_same_as(&operation)
            {
                return *var;
            }
        }
        let var = self.program.new_var(None);
        self.preparation.steps.push(Step::Let(var, operation));
        var
    }
}
