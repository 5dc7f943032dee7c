//! Rust values that a program holds by a handle, such as an open folder.
//!
//! A resource is dropped when the program releases it, or else once its handle has been collected.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{Runtime, Value};

/// What each counts towards the next collection, so that forgotten ones do not pile up.
const RESOURCE_BYTES: usize = 4096;

/// By their handles, which are not roots.
pub(crate) type Resources = Rc<RefCell<FxHashMap<Value, Rc<dyn Any>>>>;

/// Is attached to a handle, and so is dropped before another object can take the handle's address.
struct ResourceLease {
    resources: Resources,
    handle: Value,
}

impl Drop for ResourceLease {
    fn drop(&mut self) {
        let resource = self.resources.borrow_mut().remove(&self.handle);
        drop(resource);
    }
}

impl Runtime {
    /// Gives the handle, which only the library should see.
    pub fn new_resource(&mut self, resource: impl Any) -> Value {
        let handle = self.cons(Value::FALSE, Value::FALSE).into();
        let resources = self.resources.get_or_insert_default().clone();
        resources.borrow_mut().insert(handle, Rc::new(resource));
        self.attach(handle, ResourceLease { resources, handle }, RESOURCE_BYTES);
        handle
    }

    /// `None` once it has been released.
    pub fn resource<T: Any>(&self, handle: Value) -> Option<Rc<T>> {
        let resource = self.resources.as_ref()?.borrow().get(&handle)?.clone();
        resource.downcast().ok()
    }

    pub fn release_resource(&mut self, handle: Value) {
        let Some(resources) = &self.resources else { return };
        let resource = resources.borrow_mut().remove(&handle);
        drop(resource);
    }
}
