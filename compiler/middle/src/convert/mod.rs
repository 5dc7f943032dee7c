//! Converts the core tree to CPS, in one pass and without administrative redexes.
//!
//! Afterwards assigned locals live in boxes, unassigned top-level procedures and literals are
//! constants, and predicates appear only as the tests of branches.

mod expr;
mod foreign;
mod machine_numbers;
mod once;
mod pieces;
mod primitive;
mod records;

use brolga_abi::Primitive;
use brolga_abi::program::TOP_LEVEL;
use brolga_source::{SourceMap, Span};
use brolga_tree::{self as tree, ExprKind, GlobalId, Item, Lambda, LocalId, Name};
use cranelift_entity::EntityRef;

use crate::ir::*;
use foreign::ForeignDefinition;
use once::RunOnce;

pub fn convert(tree: &tree::Program, sources: &SourceMap) -> Program {
    let program = Program {
        globals: tree.tables.globals.clone(),
        literals: Literals::new(&tree.tables.constants),
        ..Program::empty()
    };
    let mut converter = Converter {
        program,
        tables: &tree.tables,
        sources,
        locals: vec![LocalHome::Value(Atom::UNSPECIFIED); tree.tables.locals.len()],
        constant_globals: vec![None; tree.tables.globals.len()],
        run_once: RunOnce::new(tree),
        at: Cursor { cont: Cont::new(0), scope: Scope::new(0), size: 0, depth: 0 },
    };
    converter.top_level(tree);
    records::arrange_types(&mut converter.program);
    converter.program
}

/// The procedure that a top-level definition gives, if it needs no closure.
fn constant_procedure(value: &tree::Expr) -> Option<&Lambda> {
    match &value.kind {
        ExprKind::Lambda(lambda) => Some(lambda),
        _ => ForeignDefinition::of(value).map(|foreign| foreign.procedure),
    }
}

struct Converter<'a> {
    program: Program,
    tables: &'a tree::Tables,
    sources: &'a SourceMap,
    locals: Vec<LocalHome>,
    constant_globals: Vec<Option<Atom>>,
    run_once: RunOnce,
    at: Cursor,
}

#[derive(Clone, Copy)]
enum LocalHome {
    Value(Atom),
    Boxed(Var, Cell),
    /// See [`foreign`].
    InSlotOf(GlobalId),
}

/// Where statements are being added.
#[derive(Clone, Copy)]
struct Cursor {
    cont: Cont,
    scope: Scope,
    size: usize,
    /// How many operands of this function lie around the expression.
    depth: usize,
}

impl Converter<'_> {
    fn top_level(&mut self, tree: &tree::Program) {
        let name = Some(Name::from(TOP_LEVEL));
        self.at.scope =
            self.program.scopes.push(ScopeInfo { name: name.clone(), inlined_at: None });
        (self.program.main, self.at.cont) = self.new_piece(Span::NONE);

        // Procedures are converted last, when every constant that they mention is known.
        let mut procedures = Vec::new();
        for item in &tree.items {
            if let Item::Define(global, expr) = item
                && !self.tables[*global].assigned
                && let Some(lambda) = constant_procedure(expr)
            {
                let proc = self.declare(lambda);
                self.constant_globals[global.0 as usize] = Some(Atom::Procedure(proc));
                procedures.push((proc, lambda));
            }
        }
        for item in &tree.items {
            match item {
                Item::Define(global, expr) => self.define(*global, expr),
                Item::Run(expr) => self.effect(expr),
            }
            self.cut_if_long(Span::NONE);
        }
        self.finish(Transfer::Return([Atom::UNSPECIFIED].into_iter().collect()));
        for (proc, lambda) in procedures {
            self.clauses(proc, lambda);
        }

        let hook = |global: GlobalId| match self.constant_globals[global.0 as usize] {
            Some(Atom::Procedure(proc)) => proc,
            _ => panic!("the library must define each hook as a procedure"),
        };
        self.program.apply_interpreted = tree.hooks.apply_interpreted.map(hook);
        self.program.raise_fault = hook(tree.hooks.raise_fault);
    }

    fn define(&mut self, global: GlobalId, expr: &tree::Expr) {
        let (index, info) = (global.0 as usize, &self.tables[global]);
        if let Some(foreign) = ForeignDefinition::of(expr).filter(|_| !info.assigned) {
            let address = self.value(foreign.look_up);
            self.emit(Op::SetGlobal(global), [address], expr.span);
            self.locals[foreign.address.0 as usize] = LocalHome::InSlotOf(global);
            return;
        }
        let value = self.constant_globals[index].unwrap_or_else(|| self.value(expr));
        if info.assigned || !value.is_constant() {
            self.emit(Op::SetGlobal(global), [value], expr.span);
            return;
        }
        self.constant_globals[index] = Some(value);
        // Top-level code converted before now may read the slot; procedures are never read from it.
        let is_procedure = matches!(expr.kind, ExprKind::Lambda(_));
        if info.maybe_early || !is_procedure {
            self.emit(
                Op::SetGlobal(global),
                [if is_procedure { Atom::TRUE } else { value }],
                expr.span,
            );
        }
    }

    fn read_global(&mut self, global: GlobalId, span: Span) -> Atom {
        let constant = self.constant_globals[global.0 as usize];
        if !self.tables[global].maybe_early {
            return constant.unwrap_or_else(|| self.emit(Op::Global(global), [], span));
        }
        let stored = self.emit(Op::Global(global), [], span);
        let name = Atom::Word(self.program.literals.intern(&self.tables[global].name));
        let checked = self.emit(Op::Primitive(Primitive::CheckAssigned), [stored, name], span);
        constant.unwrap_or(checked)
    }

    /// Makes a procedure whose clauses have parameters but no bodies yet.
    fn declare(&mut self, lambda: &Lambda) -> Proc {
        let proc = self.new_procedure(lambda.name.clone(), lambda.span);
        for clause in &lambda.clauses {
            let locals = clause.parameters.iter().chain(&clause.rest);
            let params = locals.map(|&local| self.new_named(local)).collect();
            let entry = self.program.new_cont(params, Transfer::Unreachable);
            let scope = ScopeInfo { name: lambda.name.clone(), inlined_at: None };
            let scope = self.program.scopes.push(scope);
            let function = Function::new(entry, scope, proc, FunctionKind::Ordinary);
            let func = self.program.functions.push(function);
            self.program[proc].clauses.push(Clause { arity: clause.arity(), func });
        }
        proc
    }

    fn clauses(&mut self, proc: Proc, lambda: &Lambda) {
        let outer = self.at;
        for (index, clause) in lambda.clauses.iter().enumerate() {
            let func = self.program[proc].clauses[index].func;
            let Function { entry, scope, .. } = self.program[func];
            self.at = Cursor { cont: entry, scope, size: 0, depth: 0 };
            let params = self.program.params(func).to_vec();
            for (&local, param) in clause.parameters.iter().chain(&clause.rest).zip(params) {
                self.bind(local, param.into());
            }
            self.deliver(&clause.body, expr::Destination::Return);
        }
        self.at = outer;
    }

    fn new_procedure(&mut self, name: Option<Name>, span: Span) -> Proc {
        self.program.procedures.push(Procedure {
            name,
            span,
            is_user: self.sources.is_user(span),
            clauses: Vec::new(),
            var: None,
            environment: Environment::None,
        })
    }

    /// Gives a procedure the variable that its `Fix` will bind.
    fn name_procedure(&mut self, proc: Proc) -> Var {
        let var = self.program.new_var(self.program[proc].name.clone());
        self.program[var].procedure = Some(proc);
        self.program[proc].var = Some(var);
        var
    }

    fn bind(&mut self, local: LocalId, value: Atom) {
        let info = &self.tables[local];
        let mut holder = value;
        self.locals[local.0 as usize] = if info.assigned {
            let cell = self.program.cells.push(Some(info.name.clone()));
            let boxed = self.emit_var(Op::MakeBox(cell), [value], info.span);
            holder = boxed.into();
            LocalHome::Boxed(boxed, cell)
        } else {
            LocalHome::Value(value)
        };
        if let Atom::Var(var) = holder {
            self.program[var].name.get_or_insert_with(|| info.name.clone());
        }
    }

    fn new_named(&mut self, local: LocalId) -> Var {
        self.program.new_var(Some(self.tables[local].name.clone()))
    }

    fn site(&self, span: Span) -> Site {
        Site { span, scope: self.at.scope }
    }

    fn push(&mut self, statement: Statement) {
        self.at.size += 1;
        self.program[self.at.cont].body.push(statement);
    }

    /// Lets a function add to the current statements.
    fn extend<T>(&mut self, add: impl FnOnce(&mut Program, &mut Vec<Statement>) -> T) -> T {
        let mut body = Vec::new();
        let result = add(&mut self.program, &mut body);
        for statement in body {
            self.push(statement);
        }
        result
    }

    fn emit_var(&mut self, op: Op, args: impl IntoIterator<Item = Atom>, span: Span) -> Var {
        let var = self.program.new_var(None);
        self.push(Statement::Let(var, Operation::new(op, args, self.site(span))));
        var
    }

    fn emit(&mut self, op: Op, args: impl IntoIterator<Item = Atom>, span: Span) -> Atom {
        self.emit_var(op, args, span).into()
    }

    fn new_cont(&mut self) -> Cont {
        self.program.new_cont(Vec::new(), Transfer::Unreachable)
    }

    /// A continuation that receives one value.
    fn new_receiver(&mut self) -> (Cont, Atom) {
        let var = self.program.new_var(None);
        (self.program.new_cont(vec![var], Transfer::Unreachable), var.into())
    }

    /// Ends the current continuation. The caller says where conversion goes on.
    fn finish(&mut self, transfer: Transfer) {
        self.at.size += 1;
        self.program[self.at.cont].transfer = transfer;
    }
}
