//! Prepares the core tree for the machine: one pass resolves every variable to a register, a
//! captured slot or a cell, and writes [`Instruction`]s.

mod assembly;
mod constant;
mod expr;
mod image;
mod liveness;
mod primitive;
mod procedure;

use brolga_abi::program::TOP_LEVEL;
use brolga_runtime::{Runtime, Value};
use brolga_source::{SourceMap, Span};
use brolga_tree::{ConstantId, GlobalId, Item, LocalId, Program, Tables};
use rustc_hash::FxHashMap;

pub use constant::atom_value;
pub use image::{Image, Keeper};

use crate::bytecode::{Instruction, Interrupts, Register, Unary};
use crate::objects::GlobalCell;
use assembly::Assembly;
use procedure::ProcedureScope;

/// Top-level items, with all that they refer to.
pub struct PreparedUnit<'a> {
    pub items: &'a [Item],
    pub tables: &'a Tables,
    pub sources: &'a SourceMap,
    /// Gives the value of a [`brolga_tree::Constant::Embedded`].
    pub embedded: &'a dyn Fn(&mut Runtime, u32) -> Value,
    pub keeper: &'a dyn Fn(GlobalId) -> Keeper,
    /// Whether a final [`Item::Run`] is in tail position and gives the result.
    pub has_value: bool,
    /// Whether the code lasts as long as the runtime.
    pub is_permanent: bool,
}

impl<'a> PreparedUnit<'a> {
    pub fn whole(program: &'a Program, sources: &'a SourceMap) -> PreparedUnit<'a> {
        PreparedUnit {
            items: &program.items,
            tables: &program.tables,
            sources,
            embedded: &|_, _| unreachable!("a whole program embeds nothing"),
            keeper: &|_| Keeper::Runtime,
            has_value: false,
            is_permanent: true,
        }
    }
}

/// Makes a procedure of no arguments that runs the items. As they are one procedure, a
/// continuation captured in one of them includes the rest.
pub fn prepare(rt: &mut Runtime, image: &mut Image, unit: PreparedUnit) -> Value {
    let PreparedUnit { items, has_value, .. } = unit;
    let mut assembly = Assembly::new(Some(rt.symbols.intern(TOP_LEVEL)));
    assembly.begin_clause(0, false, Interrupts::Deferred);
    let mut translator = Translator {
        rt,
        image,
        unit,
        scope: ProcedureScope::new(assembly),
        constants: FxHashMap::default(),
        constant_locals: FxHashMap::default(),
    };
    match items.split_last() {
        Some((Item::Run(last), items)) if has_value => {
            for item in items {
                translator.item(item);
            }
            translator.expr(last, ValueDestination::Return);
        }
        _ => {
            for item in items {
                translator.item(item);
            }
            translator.deliver_constant(Value::UNSPECIFIED, ValueDestination::Return);
        }
    }
    let mut assembly = translator.scope.assembly;
    assembly.end_clause();
    assembly.finish(rt, 0).close(rt, &[])
}

/// Where an expression's value is to go.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ValueDestination {
    Nowhere,
    /// A register that has been taken, and that the expression does not read.
    Register(Register),
    Return,
}

/// Nothing is collected while this runs, so it may hold values freely.
struct Translator<'a> {
    rt: &'a mut Runtime,
    image: &'a mut Image,
    unit: PreparedUnit<'a>,
    scope: ProcedureScope,
    constants: FxHashMap<ConstantId, Value>,
    /// Local procedures that capture nothing, and so need not be captured.
    constant_locals: FxHashMap<LocalId, Value>,
}

impl Translator<'_> {
    fn item(&mut self, item: &Item) {
        match item {
            Item::Run(expr) => self.expr(expr, ValueDestination::Nowhere),
            Item::Define(global, expr) => {
                let cell = self.cell(*global);
                cell.declare(self.rt);
                let from = self.in_new_register(expr);
                self.emit(Instruction::Define { from, cell });
                self.scope.assembly.free = from;
            }
        }
    }

    fn cell(&mut self, global: GlobalId) -> GlobalCell {
        let name = |rt: &mut Runtime| rt.intern(&self.unit.tables[global].name);
        self.image.cell_named(self.rt, global, (self.unit.keeper)(global), name)
    }

    fn emit(&mut self, instruction: Instruction) {
        self.scope.assembly.emit(instruction);
    }

    fn take_register(&mut self) -> Register {
        self.scope.assembly.take_register()
    }

    /// A register in which to compute a value for the destination.
    fn register_for(&mut self, destination: ValueDestination) -> Register {
        match destination {
            ValueDestination::Register(register) => register,
            ValueDestination::Nowhere | ValueDestination::Return => self.take_register(),
        }
    }

    /// Like [`Translator::register_for`], with only free registers above it.
    fn topmost(&mut self, destination: ValueDestination) -> Register {
        match destination {
            ValueDestination::Register(to) if to.plus(1) == self.scope.assembly.free => to,
            _ => self.take_register(),
        }
    }

    fn deliver(&mut self, from: Register, destination: ValueDestination) {
        match destination {
            ValueDestination::Register(to) if to != from => {
                self.emit(Instruction::Move(Unary { to, a: from }));
            }
            ValueDestination::Register(_) | ValueDestination::Nowhere => {}
            ValueDestination::Return => self.emit(Instruction::Return(from)),
        }
    }

    /// Emits an instruction that computes the value, given the register to put it in.
    fn produce(
        &mut self,
        span: Span,
        destination: ValueDestination,
        instruction: impl FnOnce(Register) -> Instruction,
    ) {
        let to = self.register_for(destination);
        self.scope.assembly.emit_at(span, instruction(to));
        self.deliver(to, destination);
    }
}
