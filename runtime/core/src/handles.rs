//! Safe ways for Rust code to refer to the heap across collections.
//!
//! | Need | Use |
//! | --- | --- |
//! | keep a value alive | [`Runtime::root`] |
//! | drop something when an object dies | [`Runtime::attach`] |
//! | be told which objects have died | [`Attachments`] |
//! | anything else | a [`Client`] of your own, and [`Runtime::register`] |
//!
//! A [`Root`] inside a resource is a root like any other. If it leads back to the resource's own
//! object, that never dies; such a value belongs in the object.

use std::any::Any;

use crate::heap::{Client, Generations, Registered, Survivors, Tracer};
use crate::{Runtime, Value};

/// The tables behind [`Runtime::root`] and [`Runtime::attach`], each made when first needed.
#[derive(Default)]
pub(crate) struct Handles {
    roots: Option<Registered<RootTable>>,
    resources: Option<Attachments<Box<dyn Any>>>,
}

impl Handles {
    /// Comes after the collection, since a resource may hold roots or other clients.
    pub fn drop_dead_resources(&self) {
        if let Some(resources) = &self.resources {
            drop(resources.take_dead());
        }
    }
}

impl Runtime {
    /// Keeps a value alive until the root is dropped. Any number may exist: a minor collection
    /// looks only at those that have changed.
    pub fn root(&mut self, value: Value) -> Root {
        let table = self.handles.roots.get_or_insert_with(|| {
            let table = Registered::default();
            self.heap.register(&table);
            table
        });
        Root::new(table, value)
    }

    /// Drops the resource after the collection in which the object dies. Until then, `bytes` count
    /// against the heap's bound and towards its collections.
    pub fn attach(&mut self, object: Value, resource: impl Any, bytes: usize) {
        let resources = self.handles.resources.take().unwrap_or_else(|| Attachments::new(self));
        resources.attach(self, object, Box::new(resource), bytes);
        self.handles.resources = Some(resources);
    }
}

/// A variable that the collector knows of.
pub struct Root {
    table: Registered<RootTable>,
    index: usize,
}

impl Root {
    fn new(table: &Registered<RootTable>, value: Value) -> Root {
        let index = table.borrow_mut().take_slot();
        let root = Root { table: table.clone(), index };
        root.set(value);
        root
    }

    pub fn get(&self) -> Value {
        self.table.borrow().slots[self.index].value
    }

    pub fn set(&self, value: Value) {
        let RootTable { slots, changed, .. } = &mut *self.table.borrow_mut();
        let slot = &mut slots[self.index];
        slot.value = value;
        if !std::mem::replace(&mut slot.has_changed, true) {
            changed.push(self.index);
        }
    }
}

impl Clone for Root {
    fn clone(&self) -> Root {
        Root::new(&self.table, self.get())
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        let mut table = self.table.borrow_mut();
        table.slots[self.index].value = Value::FALSE;
        table.free.push(self.index);
    }
}

#[derive(Default)]
struct RootTable {
    slots: Vec<RootSlot>,
    free: Vec<usize>,
    /// The slots that have been set since the last collection.
    changed: Vec<usize>,
}

struct RootSlot {
    value: Value,
    has_changed: bool,
}

impl RootTable {
    fn take_slot(&mut self) -> usize {
        self.free.pop().unwrap_or_else(|| {
            self.slots.push(RootSlot { value: Value::FALSE, has_changed: false });
            self.slots.len() - 1
        })
    }
}

impl Client for RootTable {
    fn trace(&self, tracer: &mut Tracer) {
        if tracer.wants_all_roots() {
            for slot in &self.slots {
                tracer.root(slot.value);
            }
        } else {
            for &index in &self.changed {
                tracer.root(self.slots[index].value);
            }
        }
    }

    fn sweep(&mut self, _: Survivors) {
        for index in self.changed.drain(..) {
            self.slots[index].has_changed = false;
        }
    }
}

/// Resources, such as the numbers of entries in some other table, that each belong to an object.
pub struct Attachments<T>(Registered<AttachmentTable<T>>);

struct AttachmentTable<T> {
    live: Generations<Attachment<T>>,
    live_bytes: usize,
    dead: Vec<T>,
}

struct Attachment<T> {
    object: Value,
    resource: T,
    bytes: usize,
}

impl<T: 'static> Attachments<T> {
    pub fn new(rt: &mut Runtime) -> Attachments<T> {
        let table = AttachmentTable { live: Generations::default(), live_bytes: 0, dead: vec![] };
        let table = Registered::new(table.into());
        rt.register(&table);
        Attachments(table)
    }

    /// Does not keep the object alive. While it is, `bytes` count against the heap's bound and
    /// towards its collections. An object may have several resources.
    pub fn attach(&self, rt: &mut Runtime, object: Value, resource: T, bytes: usize) {
        let bytes = bytes + size_of::<Attachment<T>>();
        let mut table = self.0.borrow_mut();
        table.live.push(Attachment { object, resource, bytes });
        table.live_bytes += bytes;
        rt.note_external(bytes);
    }

    /// The resources whose objects have died since this was last called.
    pub fn take_dead(&self) -> Vec<T> {
        std::mem::take(&mut self.0.borrow_mut().dead)
    }
}

impl<T> Client for AttachmentTable<T> {
    fn sweep(&mut self, survivors: Survivors) {
        self.live.sweep(
            survivors.is_major(),
            |attachment| survivors.contains(attachment.object),
            |attachment| {
                self.live_bytes -= attachment.bytes;
                self.dead.push(attachment.resource);
            },
        );
    }

    fn audit(&self, tracer: &mut Tracer) {
        for attachment in self.live.all() {
            tracer.root(attachment.object);
        }
    }

    fn list_owners(&self, owners: &mut Vec<Value>) {
        owners.extend(self.live.all().iter().map(|attachment| attachment.object));
    }

    fn external_bytes(&self) -> usize {
        self.live_bytes
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::value::Pair;

    fn object(rt: &mut Runtime, number: usize) -> Value {
        rt.cons(number.into(), Value::NULL).into()
    }

    #[test]
    fn roots_keep_their_latest_values() {
        let rt = &mut *Runtime::stressed();
        let roots: Vec<Root> = (0..100).map(|_| rt.root(Value::FALSE)).collect();
        for round in 0..3 {
            for (index, root) in roots.iter().enumerate() {
                root.set(object(rt, round + index));
                // SAFETY: only rooted values are used afterwards.
                unsafe { rt.collect_if_due(&mut |_| {}) }.unwrap();
            }
        }
        rt.collect_fully().unwrap();
        for (index, root) in roots.iter().enumerate() {
            assert_eq!(root.get().view::<Pair>().unwrap().car(), (2 + index).into());
        }
    }

    #[test]
    fn each_death_is_reported_once() {
        let rt = &mut *Runtime::stressed();
        let names = Attachments::new(rt);
        let [kept, lost] = [1, 2].map(|number| object(rt, number));
        names.attach(rt, kept, "kept", 0);
        names.attach(rt, lost, "lost", 0);
        let root = rt.root(kept);
        let copy = root.clone();
        drop(root);
        rt.collect_fully().unwrap();
        assert_eq!(names.take_dead(), ["lost"]);
        drop(copy);
        rt.collect_fully().unwrap();
        assert_eq!(names.take_dead(), ["kept"]);
    }

    #[test]
    fn a_resource_may_hold_roots() {
        let rt = &mut *Runtime::stressed();
        let [outer, inner] = [1, 2].map(|number| object(rt, number));
        let witness = Rc::new(());
        let root = rt.root(inner);
        rt.attach(outer, root, 0);
        rt.attach(inner, witness.clone(), 0);
        rt.collect_fully().unwrap();
        assert_eq!(Rc::strong_count(&witness), 2);
        rt.collect_fully().unwrap();
        assert_eq!(Rc::strong_count(&witness), 1);
    }

    #[test]
    fn only_live_resources_count_against_the_bound() {
        let rt = &mut *Runtime::new();
        let owner = object(rt, 1);
        rt.attach(owner, (), rt.room());
        assert!(rt.needs_attention());
        let root = rt.root(owner);
        assert!(rt.collect_fully().is_err());
        drop(root);
        assert!(rt.collect_fully().is_ok());
    }
}
