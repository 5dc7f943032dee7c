//! Which objects existed at some moment, and have not died since.
//!
//! Objects never move. So if two copies of a process both count an address among those that existed
//! before the fork, it means the same object in both.

use super::bitmap::BITS;
use super::{Client, Heap, Registered, Survivors};
use crate::Value;

/// Is taken by the next collection, which leaves every live object marked.
#[derive(Default)]
pub struct HeapCensus {
    /// One bit for each word of the heap, as in the marks.
    marks: Option<Vec<u64>>,
}

impl Heap {
    /// Also makes a collection due.
    pub fn order_census(&mut self) -> Registered<HeapCensus> {
        let census = Registered::default();
        self.register(&census);
        self.policy.demand_collection();
        census
    }

    /// The objects that own something outside the heap, and are newer than the census.
    pub fn owners_since(&self, census: &HeapCensus) -> Vec<Value> {
        let mut owners = Vec::new();
        for client in self.clients.iter() {
            client.borrow().list_owners(&mut owners);
        }
        owners.retain(|&owner| !self.is_in_census(census, owner));
        owners
    }

    /// Literals, which lie outside the heap, are in every census.
    pub fn is_in_census(&self, census: &HeapCensus, object: Value) -> bool {
        let Some(word) = self.space.word_at(object.address() as usize) else { return true };
        census.bits().get(word / BITS).is_some_and(|bits| bits >> (word % BITS) & 1 == 1)
    }
}

impl HeapCensus {
    pub fn bits(&self) -> &[u64] {
        self.marks.as_deref().unwrap_or_default()
    }

    /// Strikes off every object that the other bits lack.
    pub fn narrow_to(&mut self, others: &[u64]) {
        let Some(marks) = &mut self.marks else { return };
        marks.truncate(others.len());
        for (bits, other) in marks.iter_mut().zip(others) {
            *bits &= other;
        }
    }
}

impl Client for HeapCensus {
    fn sweep(&mut self, survivors: Survivors) {
        if self.marks.is_none() {
            self.marks = Some(survivors.space.used_marks().to_vec());
        } else if survivors.is_major() {
            self.narrow_to(survivors.space.used_marks());
        }
    }
}
