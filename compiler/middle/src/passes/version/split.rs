//! Builds the guarded copy of a region.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ahead::{LoopChange, Preparation};
use super::guards::{Speculation, Step, guard, loop_guards, speculation};
use super::guess::Guesses;
use crate::analysis::Flow;
use crate::ir::*;
use crate::rewrite::repair;

/// A continuation of a region.
#[derive(Clone, Copy)]
struct Member {
    cont: Cont,
    /// The place in the flow of the one that it was cut from.
    place: usize,
}

struct Splitter<'a> {
    program: &'a mut Program,
    flow: &'a Flow,
    cold: &'a [bool],
    guesses: &'a Guesses,
    /// For each loop: the tests at its header, and what else is done on the way in.
    loop_guards: Vec<Vec<Operation>>,
    preparations: Vec<Preparation>,
    /// For each loop: whether the original tries the copy again on each turn.
    is_retried: Vec<bool>,
    /// The guards that a jump to such a loop's header goes to instead.
    entrances: FxHashMap<Cont, Cont>,
    /// The continuations that may make such a jump.
    jumpers: Vec<Cont>,
    /// The variables that both versions define.
    redefined: FxHashSet<Var>,
}

/// Each region is a list of places in the flow, with its only entry first.
pub fn copy_regions(
    program: &mut Program,
    func: Func,
    flow: &Flow,
    cold: &[bool],
    guesses: &Guesses,
    regions: &[Vec<usize>],
) {
    // A way back in costs the enclosing fast loop what it knew. So an inner loop has one only if it
    // has much to lose, or leaves its copy by design.
    let is_retried = flow.loops_with(|place| {
        let mut operations = program[flow.conts[place]].operations_and_results();
        cold[place] || operations.any(|(result, it)| guesses.unboxes(result, it))
    });
    let mut splitter = Splitter {
        loop_guards: loop_guards(program, flow, cold, guesses),
        preparations: Preparation::for_loops(program, flow, cold, guesses, regions),
        program,
        flow,
        cold,
        guesses,
        is_retried,
        entrances: FxHashMap::default(),
        jumpers: flow.conts.clone(),
        redefined: FxHashSet::default(),
    };
    for region in regions {
        let entry = splitter.copy(region);
        if region[0] == 0 {
            splitter.program[func].entry = entry;
        }
    }
    let Splitter { entrances, jumpers, redefined, .. } = splitter;
    for cont in jumpers {
        let redirect = |target: &mut Cont| *target = *entrances.get(target).unwrap_or(target);
        program[cont].transfer.for_each_successor_mut(redirect);
    }
    repair(program, func, &redefined);
}

impl Splitter<'_> {
    /// Gives the copy of the region's entry.
    fn copy(&mut self, region: &[usize]) -> Cont {
        let flow = self.flow;
        let mut members: Vec<Member> =
            region.iter().map(|&place| Member { cont: flow.conts[place], place }).collect();
        self.enclose_exits(&mut members);
        let mut speculations = self.cut_at_speculations(&mut members);

        // Each member's copy, and the way into that.
        let (mut copies, mut ways_in) = (FxHashMap::default(), FxHashMap::default());
        for &member in &members {
            let copy = self.program.conts.push(self.program[member.cont].clone());
            self.redefined.extend(self.program[copy].definitions());
            self.jumpers.extend([member.cont, copy]);
            let way_in = self.specialise(member, copy, speculations.remove(&member.cont));
            copies.insert(member.cont, copy);
            ways_in.insert(member.cont, way_in);
        }

        let mut ways_back = FxHashMap::default();
        for &place in region {
            let Some(index) = flow.loop_headed_by(place) else { continue };
            let header = flow.conts[place];
            let (entrance, way_back) = self.guard_loop(index, copies[&header]);
            ways_in.insert(header, entrance);
            ways_back.insert(header, way_back);
            if place == region[0] || flow.loops[index].parent.is_none() || self.is_retried[index] {
                self.entrances.insert(header, entrance);
            }
        }

        for Member { cont, place } in members {
            self.program[copies[&cont]].transfer.for_each_successor_mut(|target| {
                let back =
                    ways_back.get(target).filter(|_| flow.dominates(flow.place(*target), place));
                *target = *back.or(ways_in.get(target)).unwrap_or(target);
            });
        }
        copies[&flow.conts[region[0]]]
    }

    /// Makes every way out of the region a jump, since both versions will take it.
    fn enclose_exits(&mut self, members: &mut Vec<Member>) {
        let inside: FxHashSet<Cont> = members.iter().map(|member| member.cont).collect();
        for Member { cont, place } in members.clone() {
            if matches!(self.program[cont].transfer, Transfer::Jump(..)) {
                continue;
            }
            let mut transfer = std::mem::take(&mut self.program[cont].transfer);
            transfer.for_each_successor_mut(|target| {
                if !inside.contains(target) {
                    let forwarder = self.program.new_forwarder(*target);
                    self.program[forwarder].cold = self.cold[self.flow.place(*target)];
                    members.push(Member { cont: forwarder, place });
                    *target = forwarder;
                }
            });
            self.program[cont].transfer = transfer;
        }
    }

    /// Starts a new continuation at each guessed operation, for failed guards to jump to.
    fn cut_at_speculations(&mut self, members: &mut Vec<Member>) -> FxHashMap<Cont, Speculation> {
        let mut speculations = FxHashMap::default();
        for Member { cont, place } in members.clone() {
            let mut cuts = Vec::new();
            for (index, statement) in self.program[cont].body.iter().enumerate() {
                if let Statement::Let(var, operation) = statement {
                    cuts.extend(self.speculation(place, *var, operation).map(|it| (index, it)));
                }
            }
            if let Transfer::Branch { test, .. } = &self.program[cont].transfer {
                let end = self.program[cont].body.len();
                cuts.extend(speculation(self.guesses, None, test).map(|it| (end, it)));
            }
            for (index, speculation) in cuts.into_iter().rev() {
                let start = self.program.conts.next_key();
                let whole = &mut self.program[cont];
                let body = whole.body.split_off(index);
                let transfer = std::mem::replace(&mut whole.transfer, Transfer::jump(start));
                self.program.conts.push(Continuation { body, transfer, ..Continuation::default() });
                members.push(Member { cont: start, place });
                speculations.insert(start, speculation);
            }
        }
        speculations
    }

    /// What is left to guess of a statement, given what is done before its loop.
    fn speculation(&self, place: usize, var: Var, operation: &Operation) -> Option<Speculation> {
        let mut speculation = speculation(self.guesses, Some(var), operation)?;
        match self.flow.loop_of[place].and_then(|index| self.preparations[index].changes.get(&var))
        {
            Some(LoopChange::Hoisted(_) | LoopChange::Unchecked(_)) => return None,
            Some(LoopChange::InBounds) => speculation.tests.retain(|it| it.op == Op::HoldsFloat),
            None => {}
        }
        Some(speculation)
    }

    /// Turns a member's copy into its fast version, and gives the way in.
    fn specialise(&mut self, member: Member, copy: Cont, speculation: Option<Speculation>) -> Cont {
        let mut tests = Vec::new();
        if let Some(speculation) = speculation {
            tests = speculation.tests;
            if let Some(Statement::Let(_, first)) = self.program[copy].body.first_mut() {
                first.op = speculation.op;
            }
            let site = self.program[copy].operations().next().map(|it| it.site);
            if let Some((site, decision)) = site.zip(speculation.decision) {
                self.program.remark(site.span, decision);
            }
        }
        if let Some(index) = self.flow.loop_of[member.place] {
            self.preparations[index].apply(self.program, copy, &mut tests);
        }
        if tests.is_empty() {
            return copy;
        }
        guard(self.program, tests.into_iter().map(Step::Require).collect(), copy, member.cont)
    }

    /// The ways into a fast loop: from outside, and from its own last turn.
    fn guard_loop(&mut self, index: usize, fast: Cont) -> (Cont, Cont) {
        let header = self.flow.conts[self.flow.loops[index].header];
        let (mut on_entry, mut on_return) = (Vec::new(), Vec::new());
        for test in std::mem::take(&mut self.loop_guards[index]) {
            if self.program[header].params.iter().any(|&it| test.subject().atom == it.into()) {
                on_return.push(Step::Require(test.clone()));
            }
            on_entry.push(Step::Require(test));
        }
        on_entry.append(&mut self.preparations[index].steps);
        (guard(self.program, on_entry, fast, header), guard(self.program, on_return, fast, header))
    }
}
