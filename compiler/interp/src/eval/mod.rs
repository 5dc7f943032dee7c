//! `eval` and `load`: the front end and the preparation of code, at run time.

mod datum;
mod executable;
mod link;
mod primitives;
mod sources;

use std::cell::RefCell;
use std::mem::ManuallyDrop;

use brolga_abi::Primitive;
use brolga_front::{EnvironmentId, Session};
use brolga_reader::Datum;
use brolga_runtime::primitives::Entry;
use brolga_runtime::value::Vector;
use brolga_runtime::{Runtime, Value};
use brolga_tree::{GlobalId, Item};
use rustc_hash::FxHashMap;

pub use link::link_evaluator;

use crate::machine::Machine;
use crate::prepare::{Embedded, Image, Unit, prepare};

/// The entry point of a primitive that needs the evaluator.
pub fn entry(primitive: Primitive) -> Option<Entry> {
    primitives::entry(primitive)
}

thread_local! {
    /// Primitives are given only the runtime, which knows nothing of the front end.
    static EVALUATOR: ManuallyDrop<RefCell<Option<Evaluator>>> =
        const { ManuallyDrop::new(RefCell::new(None)) };
}

pub struct Evaluator {
    front: Front,
    image: Image,
    /// The shared environments, by their import sets in written form.
    environments: FxHashMap<String, EnvironmentId>,
    shared_imports: FxHashMap<EnvironmentId, Vec<Datum>>,
    /// The forms that `load` has read. A continuation may return to any of them.
    loaded_forms: Vec<Datum>,
}

enum Front {
    /// With the global that holds `raise-fault`.
    Ready(Box<Session>, GlobalId),
    /// In an executable that has evaluated nothing yet: what its build read.
    Recorded(Vector),
}

impl Evaluator {
    pub fn with_session(rt: &mut Runtime, session: Session, raise_fault: GlobalId) -> Evaluator {
        Evaluator::new(rt, Front::Ready(Box::new(session), raise_fault))
    }

    fn new(rt: &mut Runtime, front: Front) -> Evaluator {
        let image = Image::new(rt);
        let (environments, shared_imports, loaded_forms) = Default::default();
        Evaluator { front, image, environments, shared_imports, loaded_forms }
    }

    pub fn install(self) {
        EVALUATOR.with(|slot| slot.replace(Some(self)));
    }

    /// The action must not run Scheme code.
    pub fn with<T>(action: impl FnOnce(&mut Evaluator) -> T) -> T {
        EVALUATOR
            .with(|slot| action(slot.borrow_mut().as_mut().expect("an evaluator is installed")))
    }

    pub fn session(&mut self) -> &mut Session {
        self.front.ready().0
    }

    /// A machine to run what this evaluator prepares.
    pub fn machine(&mut self, rt: &mut Runtime) -> Machine {
        let (session, raise_fault) = self.front.ready();
        Machine::new(self.image.cell(rt, session.tables(), raise_fault))
    }

    /// A thunk that runs the items for their effects.
    pub fn prepare(&mut self, rt: &mut Runtime, items: &[Item]) -> Value {
        self.prepare_with(rt, items, false, Embedded::default())
    }

    fn prepare_with(
        &mut self,
        rt: &mut Runtime,
        items: &[Item],
        has_value: bool,
        embedded: Embedded,
    ) -> Value {
        let (session, _) = self.front.ready();
        let (tables, sources) = (session.tables(), session.sources());
        prepare(rt, &mut self.image, Unit { items, tables, sources, embedded, has_value })
    }
}

impl Front {
    fn ready(&mut self) -> (&mut Session, GlobalId) {
        match self {
            Front::Ready(session, raise_fault) => (session, *raise_fault),
            Front::Recorded(recording) => {
                let (session, hooks) = sources::replay(*recording);
                *self = Front::Ready(Box::new(session), hooks.raise_fault);
                self.ready()
            }
        }
    }
}
