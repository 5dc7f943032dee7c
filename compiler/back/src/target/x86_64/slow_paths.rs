//! Moves the saving of float registers from the slow paths to their callers, most of which have
//! none to save.

use iced_x86::{Mnemonic, OpKind, Register};

use super::liveness::RegisterLiveness;
use super::routine::{Routine, StepState};

/// A stub has no vectors of its own, so whatever moves a whole float register to or from its frame
/// is there only to preserve that.
pub fn drop_saves(stub: &mut Routine) {
    for step in &mut stub.steps {
        let transfer = step.instruction;
        let is_whole = matches!(transfer.mnemonic(), Mnemonic::Movdqu | Mnemonic::Vmovdqu);
        let has_memory = transfer.op_kinds().any(|kind| kind == OpKind::Memory);
        if is_whole && has_memory && transfer.memory_base() == Register::RSP {
            step.state = StepState::Removed;
        }
    }
}

pub fn keep_live_floats(routine: &mut Routine, liveness: &RegisterLiveness) {
    for place in 0..routine.steps.len() {
        if routine.steps[place].call.is_none() {
            continue;
        }
        let live = liveness.after(routine, place);
        // It would have lost its spills, or would overwrite what its own caller has saved.
        assert!(!routine.is_stub || !live.has_floats(), "a stub keeps a float across a call");
        if routine.steps[place].is_slow_call() {
            routine.steps[place].kept = live;
        }
    }
}
