//! Variables and the procedures that capture them. Closures are flat: a procedure holds copies of
//! exactly the variables it uses, and one that uses none is a constant.

use brolga_abi::Arity;
use brolga_runtime::Value;
use brolga_tree::{Lambda, LocalId, preemption};
use rustc_hash::FxHashMap;

use super::assembly::Assembly;
use super::{Translator, ValueDestination};
use crate::bytecode::{Binary, Instruction, Interrupts, Register, Unary};
use crate::objects::CodeObject;

/// Where a procedure finds a local's value or, if the local is assigned, its pair.
#[derive(Clone, Copy)]
pub enum LocalHome {
    Register(Register),
    Captured(u32),
    Constant(Value),
}

/// A procedure that is being translated.
pub struct ProcedureScope {
    pub assembly: Assembly,
    homes: FxHashMap<LocalId, LocalHome>,
    captured: Vec<LocalId>,
}

impl ProcedureScope {
    pub fn new(assembly: Assembly) -> ProcedureScope {
        ProcedureScope { assembly, homes: FxHashMap::default(), captured: Vec::new() }
    }
}

impl Translator<'_> {
    /// Finds a local, and captures it if it belongs to an enclosing procedure.
    pub(super) fn home(&mut self, local: LocalId) -> LocalHome {
        if let Some(&home) = self.scope.homes.get(&local) {
            return home;
        }
        let home = match self.constant_locals.get(&local) {
            Some(&value) => LocalHome::Constant(value),
            None => {
                self.scope.captured.push(local);
                LocalHome::Captured(self.scope.captured.len() as u32 - 1)
            }
        };
        self.scope.homes.insert(local, home);
        home
    }

    pub(super) fn load(&mut self, home: LocalHome, to: Register) {
        self.emit(match home {
            LocalHome::Register(a) => Instruction::Move(Unary { to, a }),
            LocalHome::Captured(index) => Instruction::Captured { to, index },
            LocalHome::Constant(value) => Instruction::Constant { to, value },
        });
    }

    /// A register that holds what is in the home.
    pub(super) fn in_register(&mut self, home: LocalHome) -> Register {
        if let LocalHome::Register(register) = home {
            return register;
        }
        let register = self.take_register();
        self.load(home, register);
        register
    }

    /// Gives a local the register that holds its first value.
    pub(super) fn bind(&mut self, local: LocalId, register: Register) {
        if self.unit.tables[local].assigned {
            let free = self.scope.assembly.free;
            let b = self.in_register(LocalHome::Constant(Value::NULL));
            self.emit(Instruction::Cons(Binary { to: register, a: register, b }));
            self.scope.assembly.free = free;
        }
        self.scope.homes.insert(local, LocalHome::Register(register));
    }

    pub(super) fn lambda(&mut self, lambda: &Lambda, to: Register) {
        let (code, captured) = self.translate_lambda(lambda, None);
        if captured.is_empty() {
            let value = code.close(self.rt, &[]);
            return self.emit(Instruction::Constant { to, value });
        }
        let homes: Vec<LocalHome> = captured.into_iter().map(|local| self.home(local)).collect();
        self.close(code, &homes, to);
    }

    /// Makes mutually recursive procedures. One that captures a later one is completed afterwards.
    pub(super) fn fix(&mut self, bindings: &[(LocalId, Lambda)]) {
        let mut unmade: FxHashMap<LocalId, Vec<(Register, u32)>> =
            bindings.iter().map(|&(local, _)| (local, Vec::new())).collect();
        for (local, lambda) in bindings {
            let (code, captured) = self.translate_lambda(lambda, Some(*local));
            let home = if captured.is_empty() {
                let value = code.close(self.rt, &[]);
                self.constant_locals.insert(*local, value);
                LocalHome::Constant(value)
            } else {
                let to = self.take_register();
                let mut homes = Vec::with_capacity(captured.len());
                for (index, other) in (0..).zip(captured) {
                    homes.push(match unmade.get_mut(&other) {
                        Some(waiting) => {
                            waiting.push((to, index));
                            LocalHome::Constant(Value::FALSE)
                        }
                        None => self.home(other),
                    });
                }
                self.close(code, &homes, to);
                LocalHome::Register(to)
            };
            self.scope.homes.insert(*local, home);
            let free = self.scope.assembly.free;
            for (procedure, index) in unmade.remove(local).unwrap_or_default() {
                let from = self.in_register(home);
                self.emit(Instruction::SetCaptured { procedure, index, from });
                self.scope.assembly.free = free;
            }
        }
    }

    fn close(&mut self, code: CodeObject, captured: &[LocalHome], to: Register) {
        let free = self.scope.assembly.free;
        let first = self.topmost(ValueDestination::Register(to));
        for (index, &home) in captured.iter().enumerate() {
            let register = if index == 0 { first } else { self.take_register() };
            self.load(home, register);
        }
        self.emit(Instruction::Closure { to: first, code });
        self.deliver(first, ValueDestination::Register(to));
        self.scope.assembly.free = free;
    }

    /// Gives the code and the locals it captures. `itself` is a local that names the procedure.
    fn translate_lambda(
        &mut self,
        lambda: &Lambda,
        itself: Option<LocalId>,
    ) -> (CodeObject, Vec<LocalId>) {
        let name = lambda.name.as_ref().map(|name| self.symbol(name));
        let outer = std::mem::replace(&mut self.scope, ProcedureScope::new(Assembly::new(name)));
        self.scope
            .homes
            .extend(itself.map(|local| (local, LocalHome::Register(Register::PROCEDURE))));
        let may_interrupt = preemption::may_interrupt(lambda, self.unit.sources);
        let interrupts = if may_interrupt { Interrupts::Allowed } else { Interrupts::Deferred };
        for clause in &lambda.clauses {
            let Arity { required, rest } = clause.arity();
            self.scope.assembly.begin_clause(required, rest, interrupts);
            for (index, &local) in (0..).zip(clause.parameters.iter().chain(&clause.rest)) {
                self.bind(local, Register::FIRST_ARGUMENT.plus(index));
            }
            self.expr(&clause.body, ValueDestination::Return);
            self.scope.assembly.end_clause();
        }
        let ProcedureScope { assembly, captured, .. } = std::mem::replace(&mut self.scope, outer);
        (assembly.finish(self.rt, captured.len()), captured)
    }
}
