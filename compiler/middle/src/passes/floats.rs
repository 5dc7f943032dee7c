//! Unboxes flonums: in arithmetic, round loops, and into and out of known functions. A float is
//! boxed only where a value of unknown type is wanted.
//!
//! Types only choose the signatures. Every conversion then follows from representations, because a
//! caller's types may say less than its callee's: the call may have become known after inference,
//! or inference may have run out of budget in the caller.

use brolga_abi::Primitive;
use brolga_abi::element::Class;
use smallvec::smallvec;

use crate::analysis::{Census, Flow, Scoped, return_groups};
use crate::ir::*;
use crate::types::{Arithmetic, Kinds, Type};

/// As many as there are registers for.
const MAX_FLOAT_PARAMETERS: usize = 8;

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    choose_signatures(program, &census);
    for (func, conts) in &census.functions {
        if meets_unboxed_floats(program, *func, conts) {
            Unboxer { program, func: *func, converted: Scoped::default(), body: Vec::new() }.run();
        }
    }
}

fn meets_unboxed_floats(program: &Program, func: Func, conts: &[Cont]) -> bool {
    let takes_floats = |params: &[Var]| params.iter().any(|&it| program[it].repr == Repr::Float);
    program[func].results.contains(&Repr::Float)
        || conts.iter().map(|&cont| &program[cont]).any(|cont| {
            takes_floats(&cont.params)
                || cont.operations().any(|it| as_float(it).is_some())
                || cont
                    .transfer
                    .known_call()
                    .is_some_and(|(it, _)| takes_floats(program.params(it)))
        })
}

fn choose_signatures(program: &mut Program, census: &Census) {
    for group in return_groups(program, census) {
        let results =
            group.iter().fold(Type::EMPTY, |all, &func| all.join(program[func].result_type));
        if results.is(Kinds::FLONUM) && program[group[0]].results.len() == 1 {
            for func in group {
                program[func].results = smallvec![Repr::Float];
            }
        }
    }
    let unbox = |program: &mut Program, cont: Cont, limit: usize| {
        let params = program[cont].params.iter().copied();
        let floats: Vec<Var> =
            params.filter(|&it| program[it].ty.is(Kinds::FLONUM)).take(limit).collect();
        for param in floats {
            program[param].repr = Repr::Float;
        }
    };
    for (func, conts) in &census.functions {
        if census.is_well_known(program, *func) {
            unbox(program, conts[0], MAX_FLOAT_PARAMETERS);
        }
        for &cont in conts {
            match program[cont].transfer {
                Transfer::Jump(target, _) => unbox(program, target, usize::MAX),
                Transfer::Call(Call {
                    callee: Callee::Known(callee), then: Some(then), ..
                }) => {
                    let result = program[then].params[0];
                    program[result].repr = program[callee].results[0];
                }
                _ => {}
            }
        }
    }
}

/// What an operation becomes if it can work on unboxed floats.
fn as_float(operation: &Operation) -> Option<Op> {
    match operation.op {
        Op::Flonum(primitive) => Some(Op::Float(primitive)),
        Op::Primitive(primitive) if let Some(access) = operation.access() => {
            let has_flonum = operation.indexing()?.stored.is_none_or(|it| it.ty.is(Kinds::FLONUM));
            let is_float = access.element.class() == Class::Real && has_flonum;
            is_float.then_some(Op::FloatElement(primitive))
        }
        _ if operation.foreign().is_some() => operation.as_inline_foreign(),
        Op::Primitive(Primitive::Sqrt) => None,
        Op::Primitive(Primitive::Divide) if operation.may_fail() => None,
        Op::Primitive(primitive) if operation.arithmetic() == Some(Arithmetic::Flonum) => {
            Some(Op::Float(primitive))
        }
        _ => None,
    }
}

struct Unboxer<'a> {
    program: &'a mut Program,
    func: Func,
    /// The same number in its other representation, where that has been computed.
    converted: Scoped<Var, Var>,
    body: Vec<Statement>,
}

impl Unboxer<'_> {
    fn run(mut self) {
        let flow = Flow::new(self.program, self.func);
        let mut site = Site {
            span: self.program.procedure_of(self.func).span,
            scope: self.program[self.func].scope,
        };
        for &(id, depth) in &flow.tree_order {
            self.converted.enter(depth);
            let mut cont = self.program.take(id);
            site = cont.operations().next().map_or(site, |it| it.site);
            // Unboxing as early as possible takes it out of loops; `prune` removes what is unused.
            let mut flonums = cont.params.clone();
            flonums.retain(|&param| self.program[param].ty.is(Kinds::FLONUM));
            for var in flonums.into_iter().chain(self.proved_flonum(&flow, id)) {
                self.unboxed(var.into(), Type::FLONUM, site);
            }

            for mut statement in std::mem::take(&mut cont.body) {
                let mut defined_flonum = None;
                if let Statement::Let(var, operation) = &mut statement {
                    site = operation.site;
                    self.operation(operation);
                    self.program[*var].repr = operation.op.result_repr();
                    defined_flonum = Some(*var).filter(|&it| self.program[it].ty.is(Kinds::FLONUM));
                } else {
                    statement.for_each_atom_mut(|atom| *atom = self.boxed(*atom, site));
                }
                self.body.push(statement);
                if let Some(var) = defined_flonum {
                    self.unboxed(var.into(), Type::FLONUM, site);
                }
            }
            self.transfer(&mut cont.transfer, site);
            cont.body = std::mem::take(&mut self.body);
            self.program[id] = cont;
        }
    }

    /// The variable that a passed `%flonum?` test has just vouched for.
    fn proved_flonum(&self, flow: &Flow, cont: Cont) -> Option<Var> {
        let from = *flow.predecessors[flow.place(cont)].first()?;
        let Transfer::Branch { test, yes, .. } = &self.program[flow.conts[from]].transfer else {
            return None;
        };
        test.subject()
            .atom
            .var()
            .filter(|_| *yes == cont && test.op == Op::Primitive(Primitive::IsFlonum))
    }

    /// Makes an operation work on unboxed floats if it can, and converts its operands to suit.
    fn operation(&mut self, operation: &mut Operation) {
        operation.op = as_float(operation).unwrap_or(operation.op);
        for index in 0..operation.args.len() {
            let (atom, ty) = (operation.args[index], operation.operand(index));
            operation.args[index] = match operation.op.operand_repr(index) {
                Repr::Float => self.unboxed(atom, ty, operation.site),
                Repr::Tagged => self.boxed(atom, operation.site),
            };
        }
        if matches!(operation.op, Op::Float(_)) {
            operation.types.clear();
        }
    }

    fn transfer(&mut self, transfer: &mut Transfer, site: Site) {
        let reprs_of =
            |params: &[Var]| params.iter().map(|&param| self.program[param].repr).collect();
        let wanted: Vec<Repr> = match transfer {
            Transfer::Branch { test: operation, .. } | Transfer::Fail(operation) => {
                self.operation(operation);
                return;
            }
            Transfer::Jump(target, _) => reprs_of(&self.program[*target].params),
            Transfer::Call(Call { callee: Callee::Known(callee), .. }) => {
                reprs_of(self.program.params(*callee))
            }
            Transfer::Return(_) => self.program[self.func].results.to_vec(),
            _ => Vec::new(),
        };
        let site = transfer.call().map_or(site, |call| call.site);
        for (index, atom) in transfer.atoms_mut().iter_mut().enumerate() {
            *atom = match wanted.get(index) {
                Some(Repr::Float) => self.unboxed(*atom, Type::FLONUM, site),
                _ => self.boxed(*atom, site),
            };
        }
    }

    fn unboxed(&mut self, atom: Atom, ty: Type, site: Site) -> Atom {
        match atom {
            Atom::Var(var) if self.program[var].repr == Repr::Float => atom,
            Atom::Var(var) if ty.is(Kinds::FIXNUM) => {
                self.convert(var, Op::FixnumToFloat, Repr::Float, site)
            }
            Atom::Var(var) => self.convert(var, Op::UnboxFloat, Repr::Float, site),
            Atom::Float(_) => atom,
            // Any other constant is a fixnum, or stands in code that cannot run.
            _ => Atom::Float((atom.fixnum().unwrap_or(0) as f64).to_bits()),
        }
    }

    fn boxed(&mut self, atom: Atom, site: Site) -> Atom {
        match atom {
            Atom::Var(var) if self.program[var].repr == Repr::Float => {
                self.convert(var, Op::BoxFloat, Repr::Tagged, site)
            }
            _ => atom,
        }
    }

    fn convert(&mut self, var: Var, op: Op, repr: Repr, site: Site) -> Atom {
        if let Some(&other) = self.converted.get(&var) {
            return other.into();
        }
        let other = self.program.new_var_like(var);
        (self.program[other].repr, self.program[other].ty) = (repr, Type::FLONUM);
        self.body.push(Statement::Let(other, Operation::new(op, [var.into()], site)));
        self.converted.insert(var, other);
        other.into()
    }
}
