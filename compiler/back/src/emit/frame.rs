//! Tracks where each live variable is: in a register, in a stack slot, or both.
//!
//! A variable is stored at most once on any path, just before the first call that it outlives, and
//! loaded again only when next used. No value stays in a register across a call, so prologues
//! need not save any. The slots that hold possible pointers at a call are its roots.

use brolga_abi::layout::WORD_BYTES;
use brolga_middle::ir::{Atom, Repr, Var};
use brolga_middle::types::Kinds;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, StackSlot, StackSlotData, StackSlotKind, Value};

use super::{Emitter, type_of};

/// A word of the stack frame. Slots are reused as their variables die.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(usize);

#[derive(Clone, Copy, Debug)]
pub struct Held {
    pub var: Var,
    pub register: Option<Value>,
    pub slot: Option<Slot>,
}

/// Sorted by variable.
#[derive(Clone, Debug, Default)]
pub struct VariableHomes(Vec<Held>);

impl VariableHomes {
    pub fn held(&self, var: Var) -> Held {
        self.0[self.place(var).expect("a variable is used only while it is live")]
    }

    pub fn has(&self, var: Var) -> bool {
        self.place(var).is_ok()
    }

    pub fn put(&mut self, held: Held) {
        match self.place(held.var) {
            Ok(place) => self.0[place] = held,
            Err(place) => self.0.insert(place, held),
        }
    }

    pub fn define(&mut self, var: Var, value: Value) {
        self.put(Held { var, register: Some(value), slot: None });
    }

    pub fn remove(&mut self, var: Var) {
        if let Ok(place) = self.place(var) {
            self.0.remove(place);
        }
    }

    pub fn retain(&mut self, is_live: impl Fn(Var) -> bool) {
        self.0.retain(|held| is_live(held.var));
    }

    /// The slots that no live variable has, lowest first and without end.
    pub fn free_slots(&self) -> impl Iterator<Item = Slot> + use<> {
        let mut taken: Vec<Slot> = self.0.iter().filter_map(|held| held.slot).collect();
        taken.sort_unstable();
        (0..).map(Slot).filter(move |slot| taken.binary_search(slot).is_err())
    }

    fn place(&self, var: Var) -> Result<usize, usize> {
        self.0.binary_search_by_key(&var, |held| held.var)
    }
}

impl Emitter<'_> {
    pub fn variable(&mut self, var: Var) -> Value {
        let held = self.frame.held(var);
        held.register.unwrap_or_else(|| {
            let slot = self.stack_slot(held.slot.expect("a live variable is somewhere"));
            let ty = type_of(self.program[var].repr);
            let value = self.ins().stack_load(I64, ty, slot, 0);
            self.frame.put(Held { register: Some(value), ..held });
            value
        })
    }

    pub fn operand(&mut self, atom: Atom, repr: Repr) -> Value {
        match (atom, repr) {
            (Atom::Var(var), _) => self.variable(var),
            (Atom::Float(bits), Repr::Float) => self.ins().f64const(f64::from_bits(bits)),
            (_, Repr::Word) => {
                let bits = self.program.literals.low_word(atom);
                self.word(bits.expect("the verifier allows only integers"))
            }
            _ => self.constant(atom),
        }
    }

    pub fn store_in(&mut self, slot: Slot, value: Value) -> StackSlot {
        assert!(!self.builder.func.dfg.value_type(value).is_vector(), "a slot is only one word");
        let slot = self.stack_slot(slot);
        self.ins().stack_store(I64, value, slot, 0);
        slot
    }

    /// Moves every live variable to the stack, for an ordinary call. Gives the roots.
    pub(super) fn save_all(&mut self) -> Vec<StackSlot> {
        let mut free = self.frame.free_slots();
        let mut roots = Vec::new();
        for place in 0..self.frame.0.len() {
            let Held { var, register, slot } = self.frame.0[place];
            let home = slot.or_else(|| free.next()).expect("slots never run out");
            if let (Some(value), None) = (register, slot) {
                self.store_in(home, value);
            }
            self.frame.0[place] = Held { var, register: None, slot: Some(home) };
            if self.may_be_pointer(var) {
                roots.push(self.stack_slot(home));
            }
        }
        roots
    }

    /// Shows the collector every live pointer, for a call that preserves registers. Objects never
    /// move, so nothing needs loading afterwards, and the frame stays as the hot path knows it.
    pub(super) fn expose_roots(&mut self, temporaries: &[Value]) -> Vec<StackSlot> {
        let mut roots = Vec::new();
        let mut unsaved = temporaries.to_vec();
        for place in 0..self.frame.0.len() {
            match self.frame.0[place] {
                Held { var, .. } if !self.may_be_pointer(var) => {}
                Held { slot: Some(slot), .. } => roots.push(self.stack_slot(slot)),
                Held { register, .. } => unsaved.extend(register),
            }
        }
        for (value, slot) in unsaved.into_iter().zip(self.frame.free_slots()) {
            roots.push(self.store_in(slot, value));
        }
        roots
    }

    fn may_be_pointer(&self, var: Var) -> bool {
        let info = &self.program[var];
        info.repr == Repr::Tagged && !info.ty.is_within(Kinds::IMMEDIATE)
    }

    fn stack_slot(&mut self, Slot(index): Slot) -> StackSlot {
        while self.slots.len() <= index {
            let word = StackSlotData::new(
                StackSlotKind::ExplicitSlot,
                WORD_BYTES as u32,
                WORD_BYTES.ilog2() as u8,
            );
            self.slots.push(self.builder.create_sized_stack_slot(word));
        }
        self.slots[index]
    }
}
