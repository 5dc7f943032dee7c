//! How the collector learns of references from outside the heap.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::Tracer;
use super::space::Space;
use crate::Value;

/// The running program.
pub(crate) trait Mutator {
    fn trace_roots(&self, tracer: &mut Tracer);

    /// Appends the values in an object whose contents are frames.
    fn list_frame_values(&self, object: Value, values: &mut Vec<Value>);

    /// How much stack a major collection has to scan.
    fn stack_bytes(&self) -> usize;
}

/// A table outside the heap that refers to objects, strongly, weakly or both.
pub trait Client {
    /// Reports the values that the table keeps alive. Unless [`Tracer::wants_all_roots`], those
    /// that it reported to the last collection may be left out.
    fn trace(&self, _: &mut Tracer) {}

    /// Follows marking. The table must forget each object that has died, which is still intact.
    fn sweep(&mut self, _: Survivors) {}

    /// Reports the values that the table holds weakly, for the heap's verifier.
    fn audit(&self, _: &mut Tracer) {}

    /// Appends the objects that stand for something in the table, and whose copies would not.
    fn list_owners(&self, _: &mut Vec<Value>) {}

    /// The memory that the table holds for live objects. It counts against the heap's bound.
    fn external_bytes(&self) -> usize {
        0
    }
}

/// A client, shared between its owner and the heap. It must not be borrowed during a collection.
pub type Registered<T> = Rc<RefCell<T>>;

/// What a collection has found alive.
#[derive(Clone, Copy)]
pub struct Survivors<'a> {
    pub(super) space: &'a Space,
    pub(super) is_major: bool,
}

impl Survivors<'_> {
    /// Literals and values that are not objects never die.
    #[inline]
    pub fn contains(self, value: Value) -> bool {
        !self.space.is_unmarked(value)
    }

    /// A minor collection frees only objects made since the collection before it.
    pub fn is_major(self) -> bool {
        self.is_major
    }
}

#[derive(Default)]
pub struct Clients(Vec<Weak<RefCell<dyn Client>>>);

impl Clients {
    pub fn add<T: Client + 'static>(&mut self, client: &Registered<T>) {
        let client: Weak<RefCell<T>> = Rc::downgrade(client);
        self.0.push(client);
    }

    pub fn iter(&self) -> impl Iterator<Item = Registered<dyn Client>> {
        self.0.iter().filter_map(Weak::upgrade)
    }

    /// Sweeps each client, and gives the external bytes of them all.
    pub fn sweep(&mut self, survivors: Survivors) -> usize {
        self.0.retain(|client| client.strong_count() > 0);
        let mut external_bytes = 0;
        for client in self.iter() {
            let mut client = client.borrow_mut();
            client.sweep(survivors);
            external_bytes += client.external_bytes();
        }
        external_bytes
    }
}
