//! Finds the objects that need a datum label, such as the pair in `#0=(a . #0#)`.

use std::collections::hash_map::Entry;

use brolga_abi::layout::Kind;
use rustc_hash::FxHashMap;

use crate::value::{Compound, Pair, Record, Slots, Vector};
use crate::{Runtime, Value};

/// The objects to label, each with its number once it has been printed.
#[derive(Default)]
pub struct Labels {
    numbers: FxHashMap<Value, Option<usize>>,
    next_number: usize,
}

pub(super) enum PrintedLabel {
    /// `#n=`, followed by the object.
    Definition(usize),
    /// `#n#`, in place of the object.
    Reference(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Cycles,
    Sharing,
}

impl Labels {
    /// Enough labels to break every cycle.
    #[inline]
    pub fn for_cycles(rt: &Runtime, value: Value) -> Labels {
        if may_be_cyclic(rt, value) {
            search(rt, value, Wanted::Cycles, usize::MAX)
        } else {
            Labels::default()
        }
    }

    /// Labels for the cycles among the first so many objects.
    pub(super) fn for_early_cycles(rt: &Runtime, value: Value, objects: usize) -> Labels {
        search(rt, value, Wanted::Cycles, objects)
    }

    /// A label for every object that is reached twice.
    pub fn for_sharing(rt: &Runtime, value: Value) -> Labels {
        search(rt, value, Wanted::Sharing, usize::MAX)
    }

    pub fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    #[inline]
    pub(super) fn contains(&self, value: Value) -> bool {
        !self.is_empty() && self.numbers.contains_key(&value)
    }

    /// The label to print for this occurrence of the value.
    #[inline]
    pub(super) fn take(&mut self, value: Value) -> Option<PrintedLabel> {
        let number = self.numbers.get_mut(&value)?;
        Some(number.map(PrintedLabel::Reference).unwrap_or_else(|| {
            self.next_number += 1;
            PrintedLabel::Definition(*number.insert(self.next_number - 1))
        }))
    }
}

/// What is printed inside an object, if anything.
#[inline]
fn contents(rt: &Runtime, value: Value) -> Option<Slots> {
    let slots = if let Some(pair) = value.view::<Pair>() {
        pair.slots()
    } else if let Some(vector) = value.view::<Vector>() {
        vector.elements()
    } else if let Some(record) = value.view::<Record>() {
        record.fields().range(0..rt.visible_field_count(record.record_type()))
    } else {
        Compound::of_kind(value, Kind::Values)?.members()
    };
    Some(slots).filter(|slots| !slots.is_empty())
}

/// Removes the first of the slots on top of the stack, and those slots once they are used up.
#[inline]
fn pop_slot(stack: &mut Vec<Slots>) -> Option<Value> {
    let slots = stack.pop()?;
    if slots.len() > 1 {
        stack.push(slots.range(1..slots.len()));
    }
    Some(slots.get(0))
}

/// Walks the value as if it were a tree, with no hashing. On a cycle that walk becomes periodic,
/// which Brent's method notices by comparing each object with an ever rarer landmark. A shared
/// object may be mistaken for a cycle.
fn may_be_cyclic(rt: &Runtime, mut value: Value) -> bool {
    let (mut stack, mut landmark, mut steps) = (Vec::new(), Value::NULL, 0_usize);
    loop {
        if let Some(slots) = contents(rt, value) {
            if value == landmark {
                return true;
            }
            steps += 1;
            if steps.is_power_of_two() {
                landmark = value;
            }
            // Along a list of atoms there is nothing to come back to.
            if let Some(pair) = value.view::<Pair>().filter(|it| !it.car().word().is_pointer()) {
                value = pair.cdr();
                continue;
            }
            stack.push(slots);
        }
        let Some(next) = pop_slot(&mut stack) else { return false };
        value = next;
    }
}

/// A depth-first search. Every cycle has an edge back to an object that is still being searched.
fn search(rt: &Runtime, root: Value, wanted: Wanted, most_objects: usize) -> Labels {
    let mut labels = Labels::default();
    let mut is_finished = FxHashMap::default();
    let mut path = Vec::new();
    let mut value = root;
    while is_finished.len() < most_objects {
        if let Some(slots) = contents(rt, value) {
            match is_finished.entry(value) {
                Entry::Vacant(entry) => {
                    entry.insert(false);
                    path.push((value, slots.iter()));
                }
                Entry::Occupied(entry) if *entry.get() && wanted == Wanted::Cycles => {}
                Entry::Occupied(_) => _ = labels.numbers.insert(value, None),
            }
        }
        value = loop {
            let Some((object, rest)) = path.last_mut() else { return labels };
            if let Some(next) = rest.next() {
                break next;
            }
            is_finished.insert(*object, true);
            path.pop();
        };
    }
    labels
}
