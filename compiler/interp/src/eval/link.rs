//! Rewrites a program that uses `eval`, so that its executable shares its top-level variables
//! with evaluated code.
//!
//! Evaluated code keeps each variable in a cell. A variable that is never assigned stays as it is,
//! and its value is copied to the cell once. Any other now holds its cell, through which the
//! compiled code reads and writes it too.

use brolga_abi::Primitive;
use brolga_number::{Number, Real};
use brolga_source::Span;
use brolga_tree::{
    Clause, Constant, ConstantId, Expr, ExprKind, GlobalId, Item, Lambda, Local, LocalId, Program,
    Tables,
};

use crate::objects::GlobalCell;

/// `snapshot` is that of the expander that made the program.
pub fn link_evaluator(snapshot: Vec<u8>, program: &mut Program) {
    let mut declared = vec![false; program.tables.globals.len()];
    for item in &program.items {
        if let Item::Define(global, _) = item {
            declared[global.0 as usize] = true;
        }
    }
    let mut linker = Linker { tables: &mut program.tables, declared, in_cells: Vec::new() };
    let mut body = Vec::new();
    for item in std::mem::take(&mut program.items) {
        linker.item(item, &mut body);
    }

    program.items.push(Item::Run(linker.attach(snapshot, program.hooks.raise_fault)));
    let mut in_cells = std::mem::take(&mut linker.in_cells);
    in_cells.sort_unstable();
    in_cells.dedup();
    for global in in_cells {
        program.items.push(Item::Define(global, linker.cell(global)));
        let entry = &mut linker.tables.globals[global.0 as usize];
        (entry.assigned, entry.maybe_early) = (false, false);
    }
    program.items.append(&mut body);
}

struct Linker<'a> {
    tables: &'a mut Tables,
    /// For each global, whether the program defines it.
    declared: Vec<bool>,
    /// The globals that hold their cells, with repeats.
    in_cells: Vec<GlobalId>,
}

impl Linker<'_> {
    fn item(&mut self, mut item: Item, body: &mut Vec<Item>) {
        self.rewrite(item.value_mut());
        match item {
            Item::Run(_) => body.push(item),
            Item::Define(global, value) if self.moves_to_cell(global) => {
                body.push(Item::Run(self.store(variable(global), value)));
            }
            Item::Define(global, _) => {
                let cell = self.cell(global);
                body.extend([item, Item::Run(self.store(cell, variable(global)))]);
            }
        }
    }

    fn moves_to_cell(&mut self, global: GlobalId) -> bool {
        let moves = self.tables[global].assigned || !self.declared[global.0 as usize];
        if moves {
            self.in_cells.push(global);
        }
        moves
    }

    fn rewrite(&mut self, expr: &mut Expr) {
        for child in expr.children_mut() {
            self.rewrite(child);
        }
        let span = expr.span;
        match &mut expr.kind {
            &mut ExprKind::Global(global) if self.moves_to_cell(global) => {
                *expr = self.checked_load(global, span);
            }
            ExprKind::SetGlobal(global, value) if self.moves_to_cell(*global) => {
                let local = self.local("value");
                let value = std::mem::replace(&mut **value, nowhere(ExprKind::Local(local)));
                let bindings = vec![(Some(local), value), (None, self.checked_load(*global, span))];
                let store = self.store(variable(*global), nowhere(ExprKind::Local(local)));
                expr.kind = ExprKind::Let(bindings, Box::new(store));
            }
            _ => {}
        }
    }

    fn checked_load(&mut self, global: GlobalId, span: Span) -> Expr {
        let index = self.integer(GlobalCell::VALUE);
        let value = primitive(Primitive::VectorRef, [variable(global), index]);
        let name = self.name(global);
        let kind = if self.declared[global.0 as usize] {
            primitive(Primitive::CheckAssigned, [value, name]).kind
        } else {
            let unassigned = self.constant(Constant::Unassigned);
            let is_unbound = primitive(Primitive::IsEq, [value.clone(), unassigned]);
            let failure = Expr { span, ..primitive(Primitive::Unbound, [name]) };
            ExprKind::If(Box::new([is_unbound, failure, value]))
        };
        Expr { kind, span }
    }

    fn store(&mut self, cell: Expr, value: Expr) -> Expr {
        primitive(Primitive::VectorSet, [cell, self.integer(GlobalCell::VALUE), value])
    }

    fn cell(&mut self, global: GlobalId) -> Expr {
        let declared = self.constant(Constant::Boolean(self.declared[global.0 as usize]));
        let operands = [self.integer(global.0 as usize), self.name(global), declared];
        primitive(Primitive::GlobalCell, operands)
    }

    fn attach(&mut self, snapshot: Vec<u8>, raise_fault: GlobalId) -> Expr {
        let snapshot = self.constant(Constant::Bytevector(snapshot));
        let raise_fault = self.integer(raise_fault.0 as usize);
        let [capture, resume] = [Primitive::Capture, Primitive::Resume].map(|it| self.wrap(it));
        primitive(Primitive::AttachEvaluator, [snapshot, raise_fault, capture, resume])
    }

    /// A procedure that does what the primitive does.
    fn wrap(&mut self, wrapped: Primitive) -> Expr {
        let parameters: Vec<LocalId> =
            (0..wrapped.arity().required).map(|_| self.local("argument")).collect();
        let body = primitive(wrapped, parameters.iter().map(|&it| nowhere(ExprKind::Local(it))));
        let clauses = vec![Clause { parameters, rest: None, body }];
        nowhere(ExprKind::Lambda(Box::new(Lambda { name: None, clauses, span: Span::NONE })))
    }

    fn local(&mut self, name: &str) -> LocalId {
        self.tables.locals.push(Local { name: name.into(), span: Span::NONE, assigned: false });
        LocalId(self.tables.locals.len() as u32 - 1)
    }

    fn name(&mut self, global: GlobalId) -> Expr {
        self.constant(Constant::Symbol(self.tables[global].name.clone()))
    }

    fn integer(&mut self, integer: usize) -> Expr {
        self.constant(Constant::Number(Number::Real(Real::Integer(integer.into()))))
    }

    fn constant(&mut self, constant: Constant) -> Expr {
        nowhere(ExprKind::Constant(self.add(constant)))
    }

    fn add(&mut self, constant: Constant) -> ConstantId {
        self.tables.constants.push(constant);
        ConstantId(self.tables.constants.len() as u32 - 1)
    }
}

fn nowhere(kind: ExprKind) -> Expr {
    Expr { kind, span: Span::NONE }
}

fn variable(global: GlobalId) -> Expr {
    nowhere(ExprKind::Global(global))
}

fn primitive(primitive: Primitive, operands: impl IntoIterator<Item = Expr>) -> Expr {
    nowhere(ExprKind::Primitive(primitive, operands.into_iter().collect()))
}
