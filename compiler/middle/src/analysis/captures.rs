//! Which calls may capture their continuation, and so may return more than once.
//!
//! A failing primitive runs a handler, which may capture too. That does not count, because the
//! failing operation never returns at all.

use brolga_abi::Primitive;
use cranelift_entity::{EntitySet, SecondaryMap};

use super::Census;
use crate::ir::*;

pub struct Captures {
    capturing: EntitySet<Func>,
    unknown_calls_capture: bool,
}

impl Captures {
    pub fn new(program: &Program, census: &Census) -> Captures {
        let mut callers: SecondaryMap<Func, Vec<Func>> = SecondaryMap::new();
        let (mut unknown_callers, mut pending) = (Vec::new(), Vec::new());
        for (func, conts) in &census.functions {
            for call in conts.iter().filter_map(|&cont| program[cont].transfer.call()) {
                match call.callee {
                    _ if program.never_returns(call) => {}
                    Callee::Known(callee) => callers[callee].push(*func),
                    Callee::Control(Primitive::Capture) => pending.push(*func),
                    Callee::Unknown { .. } | Callee::Control(_) => unknown_callers.push(*func),
                }
            }
        }
        // A call that never returns may still capture, and then return in a marked function's
        // stead.
        if !pending.is_empty() {
            pending.extend(census.funcs().filter(|&it| program[it].kind == FunctionKind::Marked));
        }
        let mut captures = Captures { capturing: EntitySet::new(), unknown_calls_capture: false };
        while let Some(func) = pending.pop() {
            if captures.capturing.insert(func) {
                pending.extend(&callers[func]);
                if census.escapes(program[func].procedure) {
                    captures.unknown_calls_capture = true;
                    pending.append(&mut unknown_callers);
                }
            }
        }
        captures
    }

    pub fn may_return_twice(&self, program: &Program, call: &Call) -> bool {
        match call.callee {
            _ if program.never_returns(call) => false,
            Callee::Known(callee) => self.capturing.contains(callee),
            Callee::Control(Primitive::Capture) => true,
            Callee::Unknown { .. } | Callee::Control(_) => self.unknown_calls_capture,
        }
    }
}
