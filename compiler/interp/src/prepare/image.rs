//! What all prepared code shares: the top-level variables and the built-in procedures.

use brolga_abi::Primitive;
use brolga_runtime::value::Symbol;
use brolga_runtime::{Runtime, Value};
use brolga_tree::{GlobalId, Tables};

use super::assembly::Assembly;
use crate::bytecode::{Instruction, Register};
use crate::objects::GlobalCell;

pub struct Image {
    cells: Vec<Option<GlobalCell>>,
    /// Primitives whose use is a call, with the procedures to call.
    built_ins: Vec<(Primitive, Value)>,
}

impl Image {
    pub fn new(rt: &mut Runtime) -> Image {
        let mut image = Image { cells: Vec::new(), built_ins: Vec::new() };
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
            assembly.begin_clause(primitive.arity().required, false);
            assembly.take_register();
            body.iter().for_each(|&instruction| assembly.emit(instruction));
            assembly.end_clause();
            let procedure = assembly.finish(rt, 0).close(rt, &[]);
            image.set_built_in(rt, primitive, procedure);
        }
        image
    }

    pub fn set_built_in(&mut self, rt: &mut Runtime, primitive: Primitive, procedure: Value) {
        keep_for_ever(rt, procedure);
        self.built_ins.retain(|&(other, _)| other != primitive);
        self.built_ins.push((primitive, procedure));
    }

    pub fn built_in(&self, primitive: Primitive) -> Option<Value> {
        self.built_ins.iter().find(|&&(other, _)| other == primitive).map(|&(_, found)| found)
    }

    pub fn cell(&mut self, rt: &mut Runtime, tables: &Tables, global: GlobalId) -> GlobalCell {
        self.cell_named(rt, global, |rt| rt.symbols.intern(&tables[global].name))
    }

    pub fn cell_named(
        &mut self,
        rt: &mut Runtime,
        global: GlobalId,
        name: impl FnOnce(&mut Runtime) -> Symbol,
    ) -> GlobalCell {
        let index = global.0 as usize;
        if self.cells.len() <= index {
            self.cells.resize(index + 1, None);
        }
        *self.cells[index].get_or_insert_with(|| {
            let name = name(rt);
            let cell = GlobalCell::new(rt, name);
            keep_for_ever(rt, cell.into());
            cell
        })
    }
}

pub fn keep_for_ever(rt: &mut Runtime, value: Value) {
    rt.interpreter_root = rt.cons(value, rt.interpreter_root).into();
}
