//! Makes a function's frame only on the paths that use it, which is known as shrink-wrapping.
//!
//! Cranelift's prologue and epilogues are taken out, and each step is marked as framed or not.
//! [`super::layout`] then makes or undoes the frame on every edge between the two kinds. Undoing it
//! loses nothing: if some path reaches a step without touching the frame, no slot is live there.

use brolga_abi::layout::WORD_BYTES;
use iced_x86::Register::{RBP, RSP};
use iced_x86::{Code, Instruction, Mnemonic, OpKind, Register};

use super::liveness::{CALLEE_SAVED, RegisterLiveness};
use super::routine::{Onward, Routine, StepState};
use crate::codegen::CompiledUnit;
use crate::target::Draft;

/// `push rbp` and `mov rbp, rsp`, and likewise their undoing.
const LINKING_STEPS: usize = 2;
/// A frame of this size is made with probes of the stack's guard, and is left as it is.
const PROBED_BYTES: u32 = 4096;

/// Removes the prologue and the epilogues, and says whether it could.
pub fn strip(routine: &mut Routine, unit: &mut CompiledUnit, draft: &Draft) -> bool {
    if draft.frame_bytes >= PROBED_BYTES {
        return false;
    }
    let mut bytes = 0;
    let mut prologue_end = LINKING_STEPS;
    let next = &routine.steps[prologue_end].instruction;
    if next.op0_register() == RSP && next.mnemonic() == Mnemonic::Sub {
        bytes = next.immediate(1);
        prologue_end += 1;
    }
    let epilogue_length = prologue_end;

    // No caller keeps anything in a register, so there is no need to save any.
    let mut saves = Vec::new();
    while let Some(save) = saved(&routine.steps[prologue_end].instruction)
        && !routine.is_stub
    {
        saves.push(save);
        prologue_end += 1;
    }
    let kept_bytes = saves.iter().map(|&(_, offset)| offset).min().unwrap_or(bytes);
    for call in &mut unit.calls {
        for depth in &mut call.roots {
            *depth -= (bytes - kept_bytes) as u32 / WORD_BYTES as u32;
        }
    }
    routine.frame_bytes = kept_bytes as u32;

    remove(routine, 0..prologue_end);
    for exit in 0..routine.steps.len() {
        if routine.steps[exit].exit == Onward::Out {
            let start = exit - epilogue_length - saves.len();
            let is_as_expected = routine.steps[exit - 1].instruction.op0_register() == RBP
                && (start..).zip(&saves).all(|(place, _)| is_restore(routine, place, &saves));
            assert!(is_as_expected, "Cranelift has made an epilogue of a new shape");
            remove(routine, start..exit);
        }
    }
    true
}

/// A register that a prologue's instruction saves, and where.
fn saved(store: &Instruction) -> Option<(Register, u64)> {
    let is_save = store.code() == Code::Mov_rm64_r64
        && store.op0_kind() == OpKind::Memory
        && store.memory_base() == RSP
        && CALLEE_SAVED.contains(&store.op1_register());
    is_save.then(|| (store.op1_register(), store.memory_displacement64()))
}

fn is_restore(routine: &Routine, place: usize, saves: &[(Register, u64)]) -> bool {
    let load = &routine.steps[place].instruction;
    load.memory_base() == RSP
        && saves.contains(&(load.op0_register(), load.memory_displacement64()))
}

fn remove(routine: &mut Routine, places: std::ops::Range<usize>) {
    for step in &mut routine.steps[places] {
        step.state = StepState::Removed;
    }
}

/// Marks the steps that are to run inside the frame.
pub fn place(routine: &mut Routine, liveness: &RegisterLiveness, draft: &Draft) {
    let count = routine.steps.len();
    let is_exit = |place: usize| routine.steps[place].exit == Onward::Out;
    let needs_frame = |place: usize| {
        !is_exit(place) && (draft.is_always_framed || liveness.effects[place].needs_frame())
    };
    let is_hot_need =
        |place: usize| needs_frame(place) && routine.steps[place].offset() < draft.cold_start;

    let comes_from_entry = forwards(routine, |place| place == 0, |place| !needs_frame(place));
    let goes_to_exit = backwards(routine, is_exit, |place| !needs_frame(place));
    // Between two uses, as round a loop, the frame had better stay.
    let follows_need = forwards(routine, is_hot_need, |_| true);
    let precedes_need = backwards(routine, is_hot_need, |_| true);

    let mut is_framed = Vec::with_capacity(count);
    for place in 0..count {
        let can_do_without = comes_from_entry[place] && goes_to_exit[place];
        let is_between = follows_need[place] && precedes_need[place];
        is_framed.push(!is_exit(place) && (!can_do_without || is_between));
    }
    for (step, is_framed) in routine.steps.iter_mut().zip(is_framed) {
        step.is_framed = is_framed;
    }
}

/// The steps that a path from a source leads to, all of whose steps are open.
fn forwards(
    routine: &Routine,
    is_source: impl Fn(usize) -> bool,
    is_open: impl Fn(usize) -> bool,
) -> Vec<bool> {
    let mut is_reached = vec![false; routine.steps.len()];
    let mut pending: Vec<usize> = (0..routine.steps.len()).filter(|&it| is_source(it)).collect();
    while let Some(place) = pending.pop() {
        if !is_reached[place] && is_open(place) {
            is_reached[place] = true;
            let step = &routine.steps[place];
            pending.extend(step.targets());
            if step.falls_through() {
                pending.push(place + 1);
            }
        }
    }
    is_reached
}

/// The steps that a path to a goal leads from, all of whose steps are open.
fn backwards(
    routine: &Routine,
    is_goal: impl Fn(usize) -> bool,
    is_open: impl Fn(usize) -> bool,
) -> Vec<bool> {
    let mut leads_there = vec![false; routine.steps.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (place, step) in routine.steps.iter().enumerate().rev() {
            if leads_there[place] || !is_open(place) {
                continue;
            }
            leads_there[place] = is_goal(place)
                || (step.falls_through() && leads_there[place + 1])
                || step.targets().iter().any(|&target| leads_there[target]);
            has_grown |= leads_there[place] && step.is_jumped_to;
        }
    }
    leads_there
}
