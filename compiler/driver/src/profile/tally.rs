//! Adds samples up: by procedure, by line, and by path for the flame graph.
//!
//! A procedure or line of the user's **owns** the time of the standard procedures that it calls,
//! since that is where it can be changed. The collector's time belongs to none of them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use brolga_runtime::samples::{Measure, Sample};

use super::procedures::{ProcedureId, ProcedureKind, Procedures};
use super::stacks::{SourceCall, SourceLine};

/// Nanoseconds or bytes, for each of several things.
pub struct Weights<Key>(BTreeMap<Key, u64>);

impl<Key> Default for Weights<Key> {
    fn default() -> Self {
        Weights(BTreeMap::new())
    }
}

impl<Key: Copy + Ord> Weights<Key> {
    fn add(&mut self, key: Key, weight: u64) {
        *self.0.entry(key).or_default() += weight;
    }

    /// A key counts once, however often a recursion repeats it.
    fn add_to_each(&mut self, mut keys: Vec<Key>, weight: u64) {
        keys.sort_unstable();
        keys.dedup();
        for key in keys {
            self.add(key, weight);
        }
    }

    pub fn of(&self, key: Key) -> u64 {
        self.0.get(&key).copied().unwrap_or(0)
    }

    pub fn heaviest_first(&self) -> Vec<(Key, u64)> {
        let mut entries: Vec<_> = self.0.iter().map(|(&key, &weight)| (key, weight)).collect();
        entries.sort_by_key(|&(_, weight)| Reverse(weight));
        entries
    }
}

/// One measure, by the line that owns it.
#[derive(Default)]
pub struct ByLine {
    pub total: u64,
    pub own: Weights<SourceLine>,
    /// The parts of that which a line spent in what it called.
    pub callees: BTreeMap<SourceLine, Weights<ProcedureId>>,
}

impl ByLine {
    fn add(&mut self, stack: &[SourceCall], weight: u64) {
        let Some(line) = stack.iter().find_map(|call| call.line) else { return };
        self.own.add(line, weight);
        if stack[0].line.is_none() {
            self.callees.entry(line).or_default().add(stack[0].procedure, weight);
        }
    }
}

/// A procedure, as reached by one path of calls.
#[derive(Default)]
pub struct Flame {
    pub time: u64,
    pub callees: BTreeMap<ProcedureId, Flame>,
}

#[derive(Default)]
pub struct Tally {
    /// Those of time.
    pub sample_count: usize,
    pub time: ByLine,
    pub allocation: ByLine,
    pub collector_time: u64,
    pub own_time: Weights<ProcedureId>,
    /// These two include all that is called from there, and the collections that it causes.
    pub total_time: Weights<ProcedureId>,
    pub total_line_time: Weights<SourceLine>,
    pub flames: Flame,
    /// The samples that lack their outer calls.
    pub deep_flames: Flame,
}

impl Tally {
    /// The stack is innermost first.
    pub fn add(&mut self, sample: &Sample, stack: &[SourceCall], procedures: &Procedures) {
        let weight = sample.weight;
        match sample.measure {
            Measure::Allocation => {
                self.allocation.total += weight;
                self.allocation.add(stack, weight);
                return;
            }
            Measure::Collection => {
                self.collector_time += weight;
                self.own_time.add(stack[0].procedure, weight);
            }
            Measure::Time => {
                self.time.add(stack, weight);
                if let Some(owner) = stack.iter().find(|it| it.line.is_some()).or(stack.last()) {
                    self.own_time.add(owner.procedure, weight);
                }
            }
        }
        self.sample_count += 1;
        self.time.total += weight;
        self.total_time.add_to_each(stack.iter().map(|call| call.procedure).collect(), weight);
        self.total_line_time.add_to_each(stack.iter().filter_map(|it| it.line).collect(), weight);

        let mut flame = if sample.is_cut_short { &mut self.deep_flames } else { &mut self.flames };
        flame.time += weight;
        for procedure in without_recursion(stack, procedures) {
            flame = flame.callees.entry(procedure).or_default();
            flame.time += weight;
        }
    }
}

/// Outermost first. A call of a procedure that is already waiting is folded into that earlier call.
fn without_recursion(stack: &[SourceCall], procedures: &Procedures) -> Vec<ProcedureId> {
    let mut path = Vec::new();
    for &SourceCall { procedure, .. } in stack.iter().rev() {
        // One `for-each` inside another is no recursion.
        if procedures[procedure].kind == ProcedureKind::User
            && let Some(earlier) = path.iter().position(|&it| it == procedure)
        {
            path.truncate(earlier);
        }
        path.push(procedure);
    }
    path
}
