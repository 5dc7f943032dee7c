//! Agrees where the live variables are when paths meet.
//!
//! A join takes the frame that its hot predecessors have in common, and each edge makes up its
//! own difference. A loop that calls out keeps what it does not change on the stack, so that is
//! stored once; any other keeps what it uses in registers.
//!
//! In a function with loops, cold joins take everything on the stack. Cranelift's register
//! allocator does not know what is cold, and would make a fast loop share its registers with the
//! slow one.

use brolga_middle::analysis::Flow;
use brolga_middle::ir::*;
use cranelift_codegen::ir::{Block, Value};
use rustc_hash::FxHashSet;

use super::{Arrival, Body};
use crate::emit::{Emitter, Held, Slot, VariableHomes, type_of};
use crate::operations::Lowering;

/// An empty block on the way to a continuation, and how things stand there.
pub(super) struct Edge {
    block: Block,
    frame: VariableHomes,
    args: Args,
    is_cold: bool,
}

pub(super) struct Convention {
    block: Block,
    /// The continuation's parameters. The block takes those that have no slot.
    params: Vec<(Repr, Option<Slot>)>,
    /// The variables that the block takes after those.
    passed: Vec<Var>,
    stored: Vec<(Var, Slot)>,
}

/// With more live variables than this, a loop leaves those that it does not use on the stack.
const MAX_IDLE_IN_REGISTERS: usize = 8;

/// What the hot part of a loop does.
pub(super) struct LoopFacts {
    calls: bool,
    uses: FxHashSet<Var>,
}

impl LoopFacts {
    pub fn new(program: &Program, flow: &Flow, cold: &[bool]) -> Vec<LoopFacts> {
        let calls = flow.loops_with(|place| {
            let cont = &program[flow.conts[place]];
            let calls_runtime = cont.lets().any(|(_, it)| Lowering::of(it) == Lowering::Call);
            !cold[place] && (calls_runtime || cont.transfer.call().is_some())
        });
        let mut facts: Vec<_> = calls
            .into_iter()
            .map(|calls| LoopFacts { calls, uses: FxHashSet::default() })
            .collect();
        for (place, &cont) in flow.conts.iter().enumerate().filter(|(place, _)| !cold[*place]) {
            program[cont].for_each_atom(|atom| {
                // If a loop has the variable already, so have those around it.
                let Some(var) = atom.var() else { return };
                flow.loops_around(place).all(|index| facts[index].uses.insert(var));
            });
        }
        facts
    }
}

impl Body<'_, '_> {
    pub(super) fn jump(&mut self, from: usize, target: usize, args: &Args) {
        if let Arrival::Settled(convention) = &self.arrivals[target] {
            return convention.jump(self.emitter, args);
        }
        let block = self.open_edge(target, self.cold[from], args.clone());
        self.emitter.jump(block, &[]);
    }

    pub(super) fn open_edge(&mut self, target: usize, is_cold: bool, args: Args) -> Block {
        let block = self.emitter.block_that_is(is_cold);
        let Arrival::Edges(edges) = &mut self.arrivals[target] else {
            unreachable!("the edge goes forward")
        };
        edges.push(Edge { block, frame: self.emitter.frame.clone(), args, is_cold });
        block
    }

    /// Starts the block of a continuation and gives its arguments, unless it has been translated.
    /// There are none if the parameters are in the frame already.
    pub(super) fn arrive(&mut self, place: usize) -> Option<Vec<Value>> {
        let Arrival::Edges(mut edges) = std::mem::replace(&mut self.arrivals[place], Arrival::Done)
        else {
            return None;
        };
        let params = &self.program[self.flow.conts[place]].params;
        if self.flow.predecessors[place].len() == 1 && edges[0].is_cold == self.cold[place] {
            let Edge { block, frame, args, .. } = edges.pop()?;
            self.emitter.enter(block);
            self.emitter.frame = frame;
            return Some(self.arguments(&args, params));
        }

        let block = self.emitter.block_that_is(self.cold[place]);
        let mut args = Vec::new();
        let (frame, convention) = if self.cold[place] && self.has_cycles {
            self.settle_on_stack(place, block, &edges)
        } else {
            for &param in params {
                args.push(self.emitter.parameter(block, type_of(self.program[param].repr)));
            }
            self.settle(place, block, &edges)
        };
        for edge in edges {
            self.emitter.enter(edge.block);
            self.emitter.frame = edge.frame;
            convention.jump(self.emitter, &edge.args);
        }
        self.arrivals[place] = Arrival::Settled(convention);
        self.emitter.enter(block);
        self.emitter.frame = frame;
        Some(args)
    }

    /// Each value keeps a slot that it has on some edge, if it can.
    fn settle_on_stack(
        &self,
        place: usize,
        block: Block,
        edges: &[Edge],
    ) -> (VariableHomes, Convention) {
        let (live, params) =
            (&self.liveness.on_entry[place], &self.program[self.flow.conts[place]].params);
        let mut frame = VariableHomes::default();
        let mut taken = FxHashSet::default();
        for (index, &var) in params.iter().chain(live).enumerate() {
            let source = |edge: &Edge| edge.args.get(index).map_or(Some(var), |it| it.var());
            let mut slots = edges.iter().filter_map(|it| it.frame.held(source(it)?).slot);
            frame.put(Held { var, register: None, slot: slots.find(|&it| taken.insert(it)) });
        }
        let mut free = frame.free_slots();
        let mut slot_for = |var: Var| {
            let slot = frame.held(var).slot.or_else(|| free.next()).expect("slots never run out");
            frame.put(Held { var, register: None, slot: Some(slot) });
            slot
        };
        let params = params.iter().map(|&it| (self.program[it].repr, Some(slot_for(it)))).collect();
        let stored = live.iter().map(|&var| (var, slot_for(var))).collect();
        (frame, Convention { block, params, passed: Vec::new(), stored })
    }

    fn settle(
        &mut self,
        place: usize,
        block: Block,
        edges: &[Edge],
    ) -> (VariableHomes, Convention) {
        let is_any_hot = edges.iter().any(|edge| !edge.is_cold);
        let hot: Vec<&Edge> = edges.iter().filter(|edge| !edge.is_cold || !is_any_hot).collect();
        let every: Vec<&Edge> = edges.iter().collect();
        let facts = self.flow.loop_headed_by(place).map(|index| &self.loops[index]);
        let live = &self.liveness.on_entry[place];

        let mut frame = VariableHomes::default();
        for &var in live {
            frame.put(Held { var, register: None, slot: common(&hot, var, |held| held.slot) });
        }
        let mut free = frame.free_slots();
        let params = &self.program[self.flow.conts[place]].params;
        let is_crowded = params.len() + live.len() > MAX_IDLE_IN_REGISTERS;
        let params = params.iter().map(|&param| (self.program[param].repr, None)).collect();
        let mut convention = Convention { block, params, passed: Vec::new(), stored: Vec::new() };
        for &var in live {
            let mut held = frame.held(var);
            let wants_register = match facts {
                Some(LoopFacts { calls: true, .. }) => false,
                Some(LoopFacts { uses, .. }) => {
                    uses.contains(&var) || (held.slot.is_none() && !is_crowded)
                }
                None => {
                    held.slot.is_none()
                        || hot.iter().all(|edge| edge.frame.held(var).register.is_some())
                }
            };
            if wants_register {
                let same = common(&every, var, |held| held.register)
                    .filter(|_| !self.flow.is_reentered(place));
                held.register = same.or_else(|| {
                    convention.passed.push(var);
                    Some(self.emitter.parameter(block, type_of(self.program[var].repr)))
                });
            } else {
                held.slot = held.slot.or_else(|| free.next());
            }
            convention.stored.extend(held.slot.map(|slot| (var, slot)));
            frame.put(held);
        }
        (frame, convention)
    }
}

/// What all the edges say of a variable, if they agree.
fn common<T: PartialEq>(
    edges: &[&Edge],
    var: Var,
    aspect: impl Fn(Held) -> Option<T>,
) -> Option<T> {
    let mut aspects = edges.iter().map(|edge| aspect(edge.frame.held(var)));
    aspects.next()?.filter(|first| aspects.all(|other| other.as_ref() == Some(first)))
}

impl Convention {
    fn jump(&self, emitter: &mut Emitter, args: &[Atom]) {
        // Everything is loaded before anything is stored, since variables may trade slots.
        let (mut values, mut moves) = (Vec::new(), Vec::new());
        let stored =
            self.stored.iter().map(|&(var, slot)| (Atom::Var(var), (Repr::Tagged, Some(slot))));
        for (atom, (repr, slot)) in
            args.iter().copied().zip(self.params.iter().copied()).chain(stored)
        {
            match slot {
                None => values.push(emitter.operand(atom, repr)),
                Some(_) if atom.var().is_some_and(|var| emitter.frame.held(var).slot == slot) => {}
                Some(slot) => moves.push((slot, emitter.operand(atom, repr))),
            }
        }
        values.extend(self.passed.iter().map(|&var| emitter.variable(var)));
        for (slot, value) in moves {
            emitter.store_in(slot, value);
        }
        emitter.jump(self.block, &values);
    }
}
