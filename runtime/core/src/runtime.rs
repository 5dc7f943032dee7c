//! The state of one running program.

use brolga_abi::context::Context;
use brolga_abi::layout::CodeAddress;

use crate::Fault;
use crate::heap::Heap;
use crate::primitives::{data, numbers, ports};
use crate::symbols::Symbols;

#[repr(C)]
pub struct Runtime {
    /// First, so that generated code's context pointer is a pointer to the whole.
    pub(crate) context: Context,
    pub(crate) heap: Heap,
    pub symbols: Symbols,
    pub data: data::State,
    pub numbers: numbers::State,
    pub ports: ports::State,
    /// The code of procedures that the interpreter makes. Their first captured value is their
    /// name as a symbol, or `#f`.
    pub interpreted_code: CodeAddress,
    pub(crate) fault: Option<Fault>,
}

impl Runtime {
    pub fn new() -> Box<Runtime> {
        let (heap, context) = Heap::new();
        Box::new(Runtime {
            context,
            heap,
            symbols: Symbols::default(),
            data: data::State::default(),
            numbers: numbers::State::default(),
            ports: ports::State::default(),
            interpreted_code: CodeAddress::default(),
            fault: None,
        })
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
