//! What all prepared code shares: the top-level variables and the built-in procedures.

use brolga_abi::Primitive;
use brolga_front::syntax::binding::EnvironmentId;
use brolga_runtime::handles::{Attachments, Root};
use brolga_runtime::value::{Pair, Symbol};
use brolga_runtime::{Runtime, Value};
use brolga_tree::GlobalId;
use rustc_hash::FxHashMap;

use super::assembly::Assembly;
use crate::bytecode::{Instruction, Interrupts, Register};
use crate::objects::GlobalCell;

/// About what the expander holds for a new environment, and for a variable.
const ENVIRONMENT_BYTES: usize = 2048;
const VARIABLE_BYTES: usize = 512;

pub struct Image {
    cells: Vec<Option<(GlobalCell, Hold)>>,
    /// Primitives whose use is a call, with the procedures to call.
    built_ins: Vec<(Primitive, Root)>,
    /// The program holds an environment of its own as a pair, whose car lists the cells. So an
    /// environment is freed even if its variables lead back to it.
    holders: FxHashMap<EnvironmentId, Pair>,
    environments: FxHashMap<Value, EnvironmentId>,
    deaths: Attachments<EnvironmentId>,
    dead_cells: Attachments<(GlobalId, Value)>,
}

/// What does keep a cell alive.
#[derive(Clone)]
enum Hold {
    Rooted { _root: Root },
    InHolder,
    Loose,
}

/// What is to keep a variable's cell alive.
#[derive(Clone, Copy)]
pub enum Keeper {
    Runtime,
    Environment(EnvironmentId),
    /// Nothing defines the variable yet.
    Code,
}

impl Image {
    pub fn new(rt: &mut Runtime) -> Image {
        let mut image = Image {
            cells: Vec::new(),
            built_ins: Vec::new(),
            holders: FxHashMap::default(),
            environments: FxHashMap::default(),
            deaths: Attachments::new(rt),
            dead_cells: Attachments::new(rt),
        };
        let to = Register::FIRST_ARGUMENT;
        // A return lets the collector run, which `%collect` promises.
        let collect = [
            Instruction::PrimitiveN { primitive: Primitive::Collect, to, first: to, count: 0 },
            Instruction::Return(to),
        ];
        let bodies: [(Primitive, &[Instruction]); _] = [
            (Primitive::Apply, &[Instruction::Apply]),
            (Primitive::ApplyValues, &[Instruction::ApplyValues]),
            (Primitive::Capture, &[Instruction::Capture]),
            (Primitive::Resume, &[Instruction::Resume]),
            (Primitive::Collect, &collect),
        ];
        for (primitive, body) in bodies {
            let mut assembly = Assembly::new(None);
            assembly.begin_clause(primitive.arity().required, false, Interrupts::Deferred);
            assembly.take_register();
            for &instruction in body {
                assembly.emit(instruction);
            }
            assembly.end_clause();
            let procedure = assembly.finish(rt, 0).close(rt, &[]);
            image.set_built_in(rt, primitive, procedure);
        }
        image
    }

    pub fn set_built_in(&mut self, rt: &mut Runtime, primitive: Primitive, procedure: Value) {
        self.built_ins.retain(|&(other, _)| other != primitive);
        self.built_ins.push((primitive, rt.root(procedure)));
    }

    pub fn built_in(&self, primitive: Primitive) -> Option<Value> {
        self.built_ins.iter().find(|&&(other, _)| other == primitive).map(|(_, found)| found.get())
    }

    pub fn cell_named(
        &mut self,
        rt: &mut Runtime,
        global: GlobalId,
        keeper: Keeper,
        name: impl FnOnce(&mut Runtime) -> Symbol,
    ) -> GlobalCell {
        let index = global.0 as usize;
        if self.cells.len() <= index {
            self.cells.resize(index + 1, None);
        }
        let (cell, hold) = self.cells[index].get_or_insert_with(|| {
            let name = name(rt);
            let cell = GlobalCell::new(rt, name);
            if let Keeper::Code = keeper {
                self.dead_cells.attach(rt, cell.into(), (global, cell.into()), VARIABLE_BYTES);
            }
            (cell, Hold::Loose)
        });
        match (&hold, keeper) {
            (Hold::Loose, Keeper::Environment(home))
                if let Some(holder) = self.holders.get(&home) =>
            {
                let cells = rt.cons((*cell).into(), holder.car());
                holder.set_car(rt, cells.into());
                *hold = Hold::InHolder;
            }
            (Hold::Loose, Keeper::Environment(_) | Keeper::Runtime) => {
                *hold = Hold::Rooted { _root: rt.root((*cell).into()) }
            }
            _ => {}
        }
        *cell
    }

    pub fn has_cell(&self, global: GlobalId) -> bool {
        matches!(self.cells.get(global.0 as usize), Some(Some(_)))
    }

    /// Code that uses these variables keeps their cells by itself.
    pub fn forget_cells(&mut self, globals: Vec<GlobalId>) {
        for global in globals {
            if let Some(cell) = self.cells.get_mut(global.0 as usize) {
                *cell = None;
            }
        }
    }

    /// Gives the environment's holder.
    pub fn add_environment(&mut self, rt: &mut Runtime, environment: EnvironmentId) -> Value {
        let holder = rt.cons(Value::NULL, Value::NULL);
        self.deaths.attach(rt, holder.into(), environment, ENVIRONMENT_BYTES);
        self.holders.insert(environment, holder);
        self.environments.insert(holder.into(), environment);
        holder.into()
    }

    pub fn environment_of(&self, holder: Value) -> Option<EnvironmentId> {
        self.environments.get(&holder).copied()
    }

    /// Forgets the cells that have died, and gives the environments whose holders have. Their cells
    /// must be forgotten too before more code is prepared.
    pub fn take_dead_environments(&mut self) -> Vec<EnvironmentId> {
        for (global, dead) in self.dead_cells.take_dead() {
            self.cells[global.0 as usize].take_if(|(cell, _)| Value::from(*cell) == dead);
        }
        let dead = self.deaths.take_dead();
        for environment in &dead {
            if let Some(holder) = self.holders.remove(environment) {
                self.environments.remove(&holder.into());
            }
        }
        dead
    }
}
