//! Calls to the runtime's implementations of the primitives.

use brolga_abi::Primitive;
use brolga_runtime::primitives::{self, Entry};
use brolga_runtime::{Fault, Runtime, Value};

type Entries = Box<[Option<Entry>; Primitive::ALL.len()]>;

/// Is told of a call before it is made.
pub type Watcher = Box<dyn Fn(&mut Runtime, Primitive, &[Value])>;

pub struct Primitives {
    pub entries: Entries,
    /// A watched primitive has its entry only in there, so that the others pay nothing.
    watched: Option<(Watcher, Box<Primitives>)>,
}

impl Primitives {
    pub fn new() -> Primitives {
        let entries = Box::new(std::array::from_fn(|index| {
            let primitive = Primitive::ALL[index];
            primitives::entry(primitive).or_else(|| crate::eval::entry(primitive))
        }));
        Primitives { entries, watched: None }
    }

    pub fn is_watched(&self) -> bool {
        self.watched.is_some()
    }

    pub fn watch(&mut self, chosen: impl Iterator<Item = Primitive>, watcher: Watcher) {
        let all = Primitives { entries: self.entries.clone(), watched: self.watched.take() };
        self.watched = Some((watcher, Box::new(all)));
        for primitive in chosen {
            self.entries[primitive as usize] = None;
        }
    }

    /// The result is meaningless if the runtime then holds a fault.
    #[inline(always)]
    pub fn call(&self, rt: &mut Runtime, primitive: Primitive, arguments: &[Value]) -> Value {
        match (self.entries[primitive as usize], arguments) {
            (Some(Entry::Nullary(call)), []) => call(rt),
            (Some(Entry::Unary(call)), &[a]) => call(rt, a),
            (Some(Entry::Binary(call)), &[a, b]) => call(rt, a, b),
            (Some(Entry::Ternary(call)), &[a, b, c]) => call(rt, a, b, c),
            (Some(Entry::Quaternary(call)), &[a, b, c, d]) => call(rt, a, b, c, d),
            (Some(Entry::Quinary(call)), &[a, b, c, d, e]) => call(rt, a, b, c, d, e),
            // SAFETY: these are a slice's start and length.
            (Some(Entry::Variadic(call)), _) => unsafe {
                call(rt, arguments.as_ptr(), arguments.len())
            },
            _ => self.call_watched(rt, primitive, arguments),
        }
    }

    #[cold]
    #[inline(never)]
    fn call_watched(&self, rt: &mut Runtime, primitive: Primitive, arguments: &[Value]) -> Value {
        let Some((watcher, all)) = &self.watched else {
            panic!("no entry point of {} takes these arguments", primitive.name())
        };
        watcher(rt, primitive, arguments);
        all.call(rt, primitive, arguments)
    }

    /// Calls a primitive that is sure to fail, so that errors read as they do in compiled code.
    pub fn fault(&self, rt: &mut Runtime, primitive: Primitive, arguments: &[Value]) -> Fault {
        self.call(rt, primitive, arguments);
        rt.take_fault().expect("the primitive always fails")
    }
}
