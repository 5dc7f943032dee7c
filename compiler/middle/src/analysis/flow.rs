//! The control flow of one function: predecessors, dominators and loops.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::dominators;
use crate::ir::{Cont, Func, Program, Transfer};

/// Continuations are numbered by their place in `conts`.
pub struct Flow {
    /// In reverse postorder.
    pub conts: Vec<Cont>,
    places: FxHashMap<Cont, usize>,
    pub predecessors: Vec<SmallVec<[usize; 2]>>,
    pub dominator: Vec<usize>,
    /// The dominator tree in preorder, with depths. Forward edges still point forward.
    pub tree_order: Vec<(Cont, usize)>,
    /// The part of `tree_order` that each continuation dominates.
    subtree: Vec<std::ops::Range<usize>>,
    /// Inner loops come before outer ones.
    pub loops: Vec<Loop>,
    /// The index of the innermost loop around each continuation.
    pub loop_of: Vec<Option<usize>>,
}

/// A cycle with a single entry.
pub struct Loop {
    pub header: usize,
    pub parent: Option<usize>,
}

impl Flow {
    pub fn new(program: &Program, func: Func) -> Flow {
        Flow::of(program, program.conts_of(func))
    }

    /// Takes a function's continuations in reverse postorder.
    pub fn of(program: &Program, conts: Vec<Cont>) -> Flow {
        let places: FxHashMap<Cont, usize> = conts.iter().copied().zip(0..).collect();
        let mut predecessors = vec![SmallVec::new(); conts.len()];
        for (place, &cont) in conts.iter().enumerate() {
            for successor in program[cont].transfer.successors() {
                predecessors[places[&successor]].push(place);
            }
        }
        let dominator = dominators(&predecessors);
        let mut flow = Flow {
            tree_order: vec![(conts[0], 0); conts.len()],
            subtree: Vec::new(),
            loops: Vec::new(),
            loop_of: vec![None; conts.len()],
            conts,
            places,
            predecessors,
            dominator,
        };
        flow.number_dominator_tree();
        flow.find_loops();
        flow
    }

    pub fn place(&self, cont: Cont) -> usize {
        self.places[&cont]
    }

    pub fn is_join(&self, cont: Cont) -> bool {
        self.predecessors[self.place(cont)].len() > 1
    }

    /// Whether an edge comes in from this continuation or a later one. That holds for the header
    /// of each loop, and for some entry of each cycle that has several.
    pub fn is_reentered(&self, place: usize) -> bool {
        self.predecessors[place].iter().any(|&from| from >= place)
    }

    pub fn dominates(&self, above: usize, below: usize) -> bool {
        self.subtree[above].contains(&self.subtree[below].start)
    }

    /// Whether the first comes earlier in `tree_order`.
    pub fn is_visited_before(&self, first: Cont, second: Cont) -> bool {
        self.subtree[self.place(first)].start < self.subtree[self.place(second)].start
    }

    /// How many continuations this one dominates, itself included.
    pub fn dominated_count(&self, place: usize) -> usize {
        self.subtree[place].len()
    }

    /// The indices of the loops around a continuation, from the inside out.
    pub fn loops_around(&self, place: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.loop_of[place], |&index| self.loops[index].parent)
    }

    /// The index of the loop that a continuation is the header of.
    pub fn loop_headed_by(&self, place: usize) -> Option<usize> {
        self.loop_of[place].filter(|&index| self.loops[index].header == place)
    }

    /// For each loop, whether it or a loop inside it has a continuation that passes the test.
    pub fn loops_with(&self, test: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut found = vec![false; self.loops.len()];
        for (place, innermost) in self.loop_of.iter().enumerate() {
            if let Some(index) = *innermost {
                found[index] = found[index] || test(place);
            }
        }
        for (index, inner) in self.loops.iter().enumerate() {
            if let Some(parent) = inner.parent {
                found[parent] |= found[index];
            }
        }
        found
    }

    /// Which continuations rarely run: those that only cold ones lead to, and those from which
    /// every path ends in failure.
    pub fn cold(&self, program: &Program) -> Vec<bool> {
        let mut is_doomed = vec![false; self.conts.len()];
        for (place, &cont) in self.conts.iter().enumerate().skip(1).rev() {
            let successors = program[cont].transfer.successors();
            is_doomed[place] = match program[cont].transfer {
                Transfer::Fail(_) | Transfer::Unreachable => true,
                _ => {
                    !successors.is_empty() && successors.iter().all(|&it| is_doomed[self.place(it)])
                }
            };
        }
        let mut cold = vec![true; self.conts.len()];
        let mut pending = vec![0];
        while let Some(place) = pending.pop() {
            if std::mem::take(&mut cold[place]) {
                let successors = program[self.conts[place]].transfer.successors().into_iter();
                pending.extend(
                    successors
                        .filter(|&it| !program[it].cold)
                        .map(|it| self.place(it))
                        .filter(|&it| !is_doomed[it]),
                );
            }
        }
        cold
    }

    fn number_dominator_tree(&mut self) {
        let count = self.conts.len();
        let mut sizes = vec![1; count];
        for place in (1..count).rev() {
            sizes[self.dominator[place]] += sizes[place];
        }
        let mut next_child = vec![1; count];
        self.subtree.push(0..count);
        for place in 1..count {
            let parent = self.dominator[place];
            let start = next_child[parent];
            next_child[parent] += sizes[place];
            next_child[place] = start + 1;
            self.subtree.push(start..start + sizes[place]);
            let parent_depth = self.tree_order[self.subtree[parent].start].1;
            self.tree_order[start] = (self.conts[place], parent_depth + 1);
        }
    }

    fn find_loops(&mut self) {
        for header in (0..self.conts.len()).rev() {
            let back_edges =
                self.predecessors[header].iter().filter(|&&from| self.dominates(header, from));
            let mut pending: Vec<usize> = back_edges.copied().collect();
            if pending.is_empty() {
                continue;
            }
            let index = self.loops.len();
            self.loops.push(Loop { header, parent: None });
            self.loop_of[header] = Some(index);
            while let Some(place) = pending.pop() {
                match self.loops_around(place).last() {
                    None => {
                        self.loop_of[place] = Some(index);
                        pending.extend(&self.predecessors[place]);
                    }
                    Some(inner) if inner != index => {
                        self.loops[inner].parent = Some(index);
                        pending.extend(&self.predecessors[self.loops[inner].header]);
                    }
                    Some(_) => {}
                }
            }
        }
    }
}
