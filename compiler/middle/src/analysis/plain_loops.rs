//! The loops that are worth the most care: innermost ones whose hot part makes no calls.

use rustc_hash::FxHashSet;

use super::Flow;
use crate::ir::*;

pub struct PlainLoop<'a> {
    pub flow: &'a Flow,
    /// Among the flow's loops.
    pub index: usize,
    /// The places of the hot part, with the header first.
    pub places: Vec<usize>,
    /// Those that jump back to the header.
    pub latches: Vec<usize>,
    defined: FxHashSet<Var>,
}

impl<'a> PlainLoop<'a> {
    pub fn all(program: &Program, flow: &'a Flow, cold: &[bool]) -> Vec<PlainLoop<'a>> {
        let mut hot_parts = vec![Vec::new(); flow.loops.len()];
        for (place, innermost) in flow.loop_of.iter().enumerate() {
            if let Some(index) = innermost.filter(|_| !cold[place]) {
                hot_parts[index].push(place);
            }
        }
        for inner in flow.loops.iter().filter(|it| !cold[it.header]) {
            if let Some(parent) = inner.parent {
                hot_parts[parent].clear();
            }
        }
        let mut found = Vec::new();
        for (index, places) in hot_parts.into_iter().enumerate() {
            let conts = || places.iter().map(|&place| &program[flow.conts[place]]);
            if places.is_empty() || conts().any(|cont| cont.transfer.call().is_some()) {
                continue;
            }
            let mut latches = flow.predecessors[places[0]].to_vec();
            latches.retain(|from| places.contains(from));
            let defined = conts().flat_map(Continuation::definitions).collect();
            found.push(PlainLoop { flow, index, places, latches, defined });
        }
        found
    }

    pub fn header(&self) -> Cont {
        self.flow.conts[self.places[0]]
    }

    pub fn contains(&self, cont: Cont) -> bool {
        self.places.binary_search(&self.flow.place(cont)).is_ok()
    }

    pub fn is_invariant(&self, atom: Atom) -> bool {
        atom.var().is_none_or(|var| !self.defined.contains(&var))
    }

    /// Whether no hot turn ends without passing a place.
    pub fn is_on_every_turn(&self, place: usize) -> bool {
        !self.latches.is_empty() && self.latches.iter().all(|&it| self.flow.dominates(place, it))
    }
}
