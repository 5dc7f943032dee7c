//! Weak pairs, ephemeron pairs, the entries of weak tables, and guardians.
//!
//! The first three are ordinary pairs and vectors that are listed here. A collection empties their
//! weak slots before it marks and fills them again afterwards, so marking pays nothing for them.
//!
//! Guardians follow Dybvig, Bruggeman and Eby, *Guardians in a Generation-Based Garbage Collector*.
//! An object that a guardian saves is still alive for weak pairs, ephemerons and ports.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use brolga_abi::Word;
use rustc_hash::FxHashMap;

use super::barrier::Remembered;
use super::layout::{Layout, pair_slots};
use super::rules::{Rule, Rules};
use super::space::Space;
use super::{Generations, Tracer};
use crate::Value;

/// What the lists here hold for each pair, vector or guarded object, with their spare capacity.
const ENTRY_BYTES: usize = 48;

/// How two neighbouring slots hold their values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weakness {
    /// The first is weak, and the second is an ordinary slot.
    FirstOnly,
    /// The first is weak, and keeps the second alive. Both are cleared when it dies.
    Ephemeron,
    /// The same, the other way round.
    ReversedEphemeron,
    /// Both are weak, and are cleared when either dies.
    Both,
}

#[derive(Default)]
pub struct WeakObjects {
    pairs: Generations<(Value, Weakness)>,
    weaknesses: FxHashMap<Value, Weakness>,
    vectors: Generations<WeakVector>,
    /// The same by address, each with the number of its entries that have been cleared.
    losses: BTreeMap<*mut Word, (WeakVector, usize)>,
    guarded: Generations<GuardedObject>,
}

/// A vector of entries, each of which starts with a key and a value.
#[derive(Clone, Copy)]
pub struct WeakVector {
    pub vector: Value,
    /// At least two.
    pub slots_per_entry: usize,
    pub weakness: Weakness,
    /// What clears a slot. It is no pointer, and an entry that has it as its key is left alone.
    pub tombstone: Value,
}

struct GuardedObject {
    object: Value,
    /// A pair of the first and the last pair of a list, or of two empty lists.
    queue: Value,
    /// What joins that list. It is made beforehand, since a collection cannot allocate.
    link: Value,
    is_unreachable: bool,
}

/// What a collection has taken out of two slots.
pub struct Hidden {
    holder: Value,
    slots: &'static [Cell<Value>; 2],
    values: [Value; 2],
    weakness: Weakness,
}

impl Weakness {
    /// Whether the slots are to be cleared, given which values are dead.
    fn is_broken(self, [first, second]: [Value; 2], space: &Space) -> bool {
        match self {
            Weakness::FirstOnly | Weakness::Ephemeron => space.is_unmarked(first),
            Weakness::ReversedEphemeron => space.is_unmarked(second),
            Weakness::Both => space.is_unmarked(first) || space.is_unmarked(second),
        }
    }
}

impl WeakVector {
    /// The slots from the start of an entry on, if the address is that of a slot in this vector.
    fn entry_at(&self, slot: *mut Word) -> Option<&'static [Cell<Value>]> {
        let slots = Layout::of(self.vector).values;
        let index = slot.addr().checked_sub(slots.as_ptr().addr())? / size_of::<Word>();
        (index < slots.len()).then(|| &slots[index - index % self.slots_per_entry..])
    }

    fn hide_entry(&self, entry: &'static [Cell<Value>], space: &Space, hidden: &mut Vec<Hidden>) {
        let Some(slots @ [key, value]) = entry.first_chunk() else { return };
        if key.get() != self.tombstone && self.weakness.is_broken([key.get(), value.get()], space) {
            hidden.push(Hidden::take(self.vector, slots, self.weakness, self.tombstone));
        }
    }
}

impl Hidden {
    fn take(
        holder: Value,
        slots: &'static [Cell<Value>; 2],
        weakness: Weakness,
        tombstone: Value,
    ) -> Hidden {
        let values = [slots[0].replace(tombstone), slots[1].get()];
        if weakness != Weakness::FirstOnly {
            slots[1].set(tombstone);
        }
        Hidden { holder, slots, values, weakness }
    }

    fn rule(&self) -> Option<Rule> {
        let [first, second] = self.values;
        match self.weakness {
            Weakness::Ephemeron => Some(Rule { needs: [self.holder, first], keeps: second }),
            Weakness::ReversedEphemeron => {
                Some(Rule { needs: [self.holder, second], keeps: first })
            }
            Weakness::FirstOnly | Weakness::Both => None,
        }
    }
}

impl WeakObjects {
    /// The pair must be newer than the last collection. Gives the memory that this takes.
    pub fn weaken(&mut self, pair: Value, weakness: Weakness) -> usize {
        self.pairs.push((pair, weakness));
        self.weaknesses.insert(pair, weakness);
        ENTRY_BYTES
    }

    pub fn weakness(&self, value: Value) -> Option<Weakness> {
        self.weaknesses.get(&value).copied()
    }

    /// Does nothing to a vector that is weak already. Gives the memory that this takes.
    pub fn weaken_vector(&mut self, weak: WeakVector) -> usize {
        if let Entry::Vacant(losses) = self.losses.entry(weak.vector.address()) {
            losses.insert((weak, 0));
            self.vectors.push(weak);
        }
        ENTRY_BYTES
    }

    /// How many of a vector's entries collections have cleared.
    pub fn losses(&self, vector: Value) -> usize {
        self.losses.get(&vector.address()).map_or(0, |&(_, count)| count)
    }

    /// Has the pair `link` appended to the queue once the object is unreachable, if the queue still
    /// is reachable. Gives the memory that this takes.
    pub fn guard(&mut self, object: Value, queue: Value, link: Value) -> usize {
        self.guarded.push(GuardedObject { object, queue, link, is_unreachable: false });
        ENTRY_BYTES
    }

    pub(super) fn external_bytes(&self) -> usize {
        (self.pairs.all().len() + self.vectors.all().len() + self.guarded.all().len()) * ENTRY_BYTES
    }

    /// Before marking, clears all the weak slots whose values may die.
    pub(super) fn hide(
        &mut self,
        space: &Space,
        remembered: &Remembered,
        is_major: bool,
    ) -> Vec<Hidden> {
        let mut hidden = Vec::new();
        for &mut (pair, weakness) in self.pairs.at_risk(is_major) {
            let slots = slots(pair);
            if weakness.is_broken([slots[0].get(), slots[1].get()], space) {
                hidden.push(Hidden::take(pair, slots, weakness, Value::BROKEN));
            }
        }
        for weak in self.vectors.at_risk(is_major) {
            for entry in Layout::of(weak.vector).values.chunks(weak.slots_per_entry) {
                weak.hide_entry(entry, space, &mut hidden);
            }
        }
        // Left to a major collection, short-lived keys would make a table grow, and that would put
        // the next major collection off.
        if !is_major && !self.losses.is_empty() {
            for slot in remembered.old_slots() {
                if let Some((_, (weak, _))) = self.losses.range(..slot).next_back()
                    && let Some(entry) = weak.entry_at(slot)
                {
                    weak.hide_entry(entry, space, &mut hidden);
                }
            }
        }
        hidden
    }

    /// After what is strongly reachable has been marked, marks what ephemerons and guardians keep
    /// alive. Then restores the slots whose values have survived, and leaves the others cleared.
    pub(super) fn resolve(&mut self, tracer: &mut Tracer, hidden: &[Hidden]) {
        let is_major = tracer.is_major;
        let mut rules = Rules::default();
        for rule in hidden.iter().filter_map(Hidden::rule) {
            rules.add(tracer, rule);
        }
        rules.apply(tracer);

        // All are judged before any is saved, so objects that die together are queued together.
        for entry in self.guarded.at_risk(is_major) {
            entry.is_unreachable = tracer.space.is_unmarked(entry.object);
        }
        for entry in self.guarded.at_risk(is_major) {
            rules.add(tracer, Rule { needs: [entry.queue; 2], keeps: entry.link });
        }
        rules.apply(tracer);

        for &Hidden { holder, slots, values, weakness } in hidden {
            if !weakness.is_broken(values, tracer.space) {
                slots[0].set(values[0]);
                slots[1].set(values[1]);
            } else if let Some((_, count)) = self.losses.get_mut(&holder.address()) {
                *count += 1;
            }
        }
        self.sweep(tracer.space, is_major);
    }

    fn sweep(&mut self, space: &Space, is_major: bool) {
        let is_alive = |value| !space.is_unmarked(value);
        self.guarded.sweep(
            is_major,
            |entry| !entry.is_unreachable && is_alive(entry.queue),
            |entry| {
                if is_alive(entry.queue) {
                    enqueue(entry.queue, entry.link);
                }
            },
        );
        self.vectors.sweep(
            is_major,
            |weak| is_alive(weak.vector),
            |weak| _ = self.losses.remove(&weak.vector.address()),
        );
        self.pairs.sweep(
            is_major,
            |&(pair, _)| is_alive(pair),
            |(pair, _)| _ = self.weaknesses.remove(&pair),
        );
        if is_major && self.weaknesses.capacity() > 4 * self.weaknesses.len() {
            self.weaknesses.shrink_to(2 * self.weaknesses.len());
        }
    }

    /// Reports all that is listed here, which must have survived the last collection.
    pub(super) fn audit(&self, tracer: &mut Tracer) {
        assert!(
            self.pairs.all().len() == self.weaknesses.len()
                && self.vectors.all().len() == self.losses.len(),
            "heap verification failed: the lists of weak objects disagree"
        );
        for &(pair, _) in self.pairs.all() {
            tracer.root(pair);
        }
        for weak in self.vectors.all() {
            tracer.root(weak.vector);
        }
        for entry in self.guarded.all() {
            for value in [entry.object, entry.queue, entry.link] {
                tracer.root(value);
            }
        }
    }
}

fn slots(pair: Value) -> &'static [Cell<Value>; 2] {
    pair_slots(pair).expect("only pairs are listed")
}

/// All the pairs involved are marked, so these stores need no barrier.
fn enqueue(queue: Value, link: Value) {
    let [first, last] = slots(queue);
    match pair_slots(last.replace(link)) {
        Some([_, next]) => next.set(link),
        None => first.set(link),
    }
}
