//! A map for facts that hold in the part of a function that their origin dominates.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Walk [`super::Flow::tree_order`], and call [`Scoped::enter`] at each continuation.
pub struct Scoped<K, V> {
    entries: FxHashMap<K, V>,
    undo: Vec<(K, Option<V>)>,
    /// The length of `undo` on entry to each open continuation.
    marks: Vec<usize>,
}

impl<K, V> Default for Scoped<K, V> {
    fn default() -> Self {
        Scoped { entries: FxHashMap::default(), undo: Vec::new(), marks: Vec::new() }
    }
}

impl<K: Hash + Eq + Clone, V> Scoped<K, V> {
    /// Starts on a continuation at this depth of the tree.
    pub fn enter(&mut self, depth: usize) {
        self.leave(depth);
        self.marks.push(self.undo.len());
    }

    /// Forgets what was learnt at this depth or deeper.
    pub fn leave(&mut self, depth: usize) {
        if let Some(&mark) = self.marks.get(depth) {
            for (key, earlier) in self.undo.drain(mark..).rev() {
                match earlier {
                    Some(value) => self.entries.insert(key, value),
                    None => self.entries.remove(&key),
                };
            }
        }
        self.marks.resize(depth, self.undo.len());
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.entries.get(key)
    }

    pub fn insert(&mut self, key: K, value: V) {
        let earlier = self.entries.insert(key.clone(), value);
        self.undo.push((key, earlier));
    }
}
