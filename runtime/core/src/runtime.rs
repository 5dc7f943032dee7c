//! The state of one running program.

use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;

use brolga_abi::context::Context;
use brolga_abi::layout::CodeAddress;

use crate::handles::Handles;
use crate::heap::{Heap, Settings};
use crate::limits::Limits;
use crate::native::{Control, FrameTable};
use crate::primitives::system::Children;
use crate::primitives::{data, numbers, ports, threads};
use crate::report::Calls;
use crate::resources::Resources;
use crate::symbols::Symbols;
use crate::value::{Procedure, Symbol};
use crate::{Fault, Value};

#[repr(C)]
pub struct Runtime {
    /// First, so that generated code's context pointer is a pointer to the whole.
    pub(crate) context: Context,
    pub(crate) control: Control,
    pub(crate) heap: Heap,
    pub(crate) handles: Handles,
    pub(crate) resources: Option<Resources>,
    pub(crate) children: Children,
    pub(crate) limits: Limits,
    /// What `context.arguments` points to.
    pub(crate) arguments: Vec<Cell<Value>>,
    /// The interpreter's own state, of which the runtime knows nothing.
    pub interpreter: Option<Rc<dyn Any>>,
    /// Gives the printed form of a record that the interpreter has made for itself.
    pub describe_record: Option<fn(&Runtime, Value) -> Option<String>>,
    /// Lists the calls in a value, if it is one in which an executable's interpreter keeps them.
    pub waiting_calls: Option<fn(&Runtime, Value) -> Option<Calls<'_>>>,
    /// Set for the runtime that runs a program's macros, since checking a file must be harmless.
    pub is_confined: bool,
    pub symbols: Symbols,
    pub data: data::State,
    pub numbers: numbers::State,
    pub ports: ports::State,
    pub(crate) threads: threads::State,
    /// The code of procedures that the interpreter makes. Their first captured value is their
    /// name as a symbol, or `#f`, and their second holds their instructions.
    pub interpreted_code: CodeAddress,
    /// Set once the program may have written to C's streams.
    pub(crate) flush_foreign_streams: Option<fn()>,
    pub(crate) fault: Option<Fault>,
    pub(crate) frames: FrameTable,
}

impl Runtime {
    pub fn new() -> Box<Runtime> {
        Runtime::with_limits(Limits::from_environment())
    }

    fn with_limits(limits: Limits) -> Box<Runtime> {
        let (mut heap, context) = Heap::new(Settings {
            bound_bytes: limits.heap_bytes,
            reserved_bytes: 2 * limits.heap_bytes + limits.overdraft_bytes,
            stress: limits.stress,
            wants_statistics: limits.wants_statistics,
        });
        let ports = ports::State::new(&mut heap);
        Box::new(Runtime {
            context,
            control: Control::default(),
            heap,
            handles: Handles::default(),
            resources: None,
            children: Children::default(),
            limits,
            arguments: Vec::new(),
            interpreter: None,
            describe_record: None,
            waiting_calls: None,
            is_confined: false,
            frames: FrameTable::new(None),
            symbols: Symbols::default(),
            data: data::State::default(),
            numbers: numbers::State::default(),
            ports,
            threads: threads::State::default(),
            interpreted_code: CodeAddress::default(),
            flush_foreign_streams: None,
            fault: None,
        })
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Every primitive that changes something outside the program asks this first.
    pub fn permit_outside_effect(&self) -> crate::Outcome<()> {
        if !self.is_confined {
            return Ok(());
        }
        let message = "a transformer may read files, but may not write them, start a process, \
                       open a socket or call C";
        Err(Fault::new(message, &[]))
    }

    pub fn procedure_name(&self, procedure: Procedure) -> Option<&'static str> {
        if procedure.code() != self.interpreted_code {
            return self.frames.procedure_name(procedure.code());
        }
        Some(self.symbols.name(procedure.captured().iter().next()?.view::<Symbol>()?))
    }

    /// `None` for a compiled procedure.
    pub(crate) fn instructions_of(&self, procedure: Procedure) -> Option<Value> {
        procedure.captured().iter().nth(1).filter(|_| procedure.code() == self.interpreted_code)
    }

    /// Whether a primitive has failed or a collection is due.
    #[inline]
    pub fn needs_attention(&self) -> bool {
        self.context.needs_attention
    }

    /// Takes the failure of the last primitive. Call [`Runtime::collect_if_due`] next.
    pub fn take_fault(&mut self) -> Option<Fault> {
        self.fault.take()
    }
}

#[cfg(test)]
impl Runtime {
    /// One for which a collection is due after every allocation.
    pub(crate) fn stressed() -> Box<Runtime> {
        Runtime::with_limits(Limits { stress: Some(1), ..Limits::from_environment() })
    }

    /// Afterwards, a test may use only the values that it has rooted.
    pub(crate) fn collect_fully(&mut self) -> crate::Outcome<()> {
        self.request_full_collection();
        // SAFETY: the tests keep to that rule.
        unsafe { self.collect_if_due(&mut |_| {}) }
    }
}
