//! Unboxes numbers round loops and into and out of known functions, and converts a value wherever
//! it is wanted in another representation than it has.
//!
//! Types only choose the signatures. Every conversion then follows from representations, because a
//! caller's types may say less than its callee's: the call may have become known after inference,
//! or inference may have run out of budget in the caller.

use brolga_abi::Primitive;
use smallvec::smallvec;

use crate::analysis::{Census, Flow, Scoped, return_groups};
use crate::ir::*;
use crate::types::{Kinds, Type};

/// As many as there are registers for floats.
const MAX_UNBOXED_PARAMETERS: usize = 8;

/// The operations that work on unboxed values must have been chosen already.
pub fn unbox(program: &mut Program, census: &Census, repr: Repr) {
    choose_signatures(program, census, repr);
    for (func, conts) in &census.functions {
        if meets(program, *func, conts, repr) {
            let converted = Scoped::default();
            Unboxer { program, func: *func, repr, converted, body: Vec::new() }.run();
        }
    }
}

/// Whether values of a type are better off in a representation.
fn suits(ty: Type, repr: Repr) -> bool {
    if repr == Repr::Word { ty.is_wide_word() } else { ty.is(Kinds::FLONUM) }
}

fn meets(program: &Program, func: Func, conts: &[Cont], repr: Repr) -> bool {
    let takes = |params: &[Var]| params.iter().any(|&it| program[it].repr == repr);
    let uses = |operation: &Operation| {
        operation.op.result_repr() == repr
            || (0..operation.args.len()).any(|index| operation.op.operand_repr(index) == repr)
    };
    program[func].results.contains(&repr)
        || conts.iter().map(|&cont| &program[cont]).any(|cont| {
            takes(&cont.params)
                || cont.operations().any(uses)
                || cont.transfer.known_call().is_some_and(|(it, _)| takes(program.params(it)))
        })
}

fn choose_signatures(program: &mut Program, census: &Census, repr: Repr) {
    for group in return_groups(program, census) {
        let results =
            group.iter().fold(Type::EMPTY, |all, &func| all.join(program[func].result_type));
        if suits(results, repr) && program[group[0]].results.len() == 1 {
            for func in group {
                program[func].results = smallvec![repr];
            }
        }
    }
    let unbox = |program: &mut Program, cont: Cont, limit: usize| {
        let params = program[cont].params.iter().copied();
        let chosen: Vec<Var> =
            params.filter(|&it| suits(program[it].ty, repr)).take(limit).collect();
        for param in chosen {
            program[param].repr = repr;
        }
    };
    for (func, conts) in &census.functions {
        if census.is_well_known(program, *func) {
            unbox(program, conts[0], MAX_UNBOXED_PARAMETERS);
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

struct Unboxer<'a> {
    program: &'a mut Program,
    func: Func,
    /// The representation that is being brought in.
    repr: Repr,
    /// The same number in another representation, where that has been computed.
    converted: Scoped<(Var, Repr), Var>,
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
            for &param in &cont.params {
                self.convert_early(param, self.program[param].ty, site);
            }
            if let Some((var, ty)) = self.proved(&flow, id) {
                self.convert_early(var, ty, site);
            }
            for mut statement in std::mem::take(&mut cont.body) {
                let Statement::Let(var, operation) = &mut statement else {
                    statement.for_each_atom_mut(|atom| {
                        *atom = self.convert(*atom, Type::ANY, Repr::Tagged, site);
                    });
                    self.body.push(statement);
                    continue;
                };
                let var = *var;
                site = operation.site;
                self.operation(operation);
                self.program[var].repr = operation.op.result_repr();
                if let (Op::BoxFloat, &[Atom::Var(float)]) = (operation.op, &operation.args[..]) {
                    self.converted.insert((var, Repr::Float), float);
                }
                self.body.push(statement);
                self.convert_early(var, self.program[var].ty, site);
            }
            self.transfer(&mut cont.transfer, site);
            cont.body = std::mem::take(&mut self.body);
            self.program[id] = cont;
        }
    }

    /// Converting as early as possible takes it out of loops; `prune` removes what is unused.
    fn convert_early(&mut self, var: Var, ty: Type, site: Site) {
        if suits(ty, self.repr) {
            self.convert(var.into(), ty, self.repr, site);
        } else if self.program[var].repr == Repr::Word && ty.is(Kinds::FIXNUM) {
            self.convert(var.into(), ty, Repr::Tagged, site);
        }
    }

    /// The variable that a passed test has just shown to be a flonum or a word, and its type.
    fn proved(&self, flow: &Flow, cont: Cont) -> Option<(Var, Type)> {
        let from = *flow.predecessors[flow.place(cont)].first()?;
        let Transfer::Branch { test, yes, .. } = &self.program[flow.conts[from]].transfer else {
            return None;
        };
        let ty = match test.op {
            Op::Primitive(Primitive::IsFlonum) => Type::FLONUM,
            Op::Primitive(Primitive::IsElement) if self.repr == Repr::Word => {
                test.subject().ty.meet(Type::element(test.args[1].element()?))
            }
            _ => return None,
        };
        Some((test.subject().atom.var().filter(|_| *yes == cont)?, ty))
    }

    fn operation(&mut self, operation: &mut Operation) {
        for index in 0..operation.args.len() {
            let Operand { atom, ty } = operation.view(index);
            let wanted = operation.op.operand_repr(index);
            operation.args[index] = self.convert(atom, ty, wanted, operation.site);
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
            let repr = wanted.get(index).copied().unwrap_or(Repr::Tagged);
            let ty = atom.var().map_or(Type::ANY, |var| self.program[var].ty);
            let ty = if repr == Repr::Float { Type::FLONUM } else { ty };
            *atom = self.convert(*atom, ty, repr, site);
        }
    }

    /// `ty` is what is known of the operand here.
    fn convert(&mut self, atom: Atom, ty: Type, wanted: Repr, site: Site) -> Atom {
        let Atom::Var(var) = atom else { return self.constant(atom, wanted) };
        let (own, own_type) = (self.program[var].repr, self.program[var].ty);
        if own == wanted {
            return atom;
        }
        if let Some(&other) = self.converted.get(&(var, wanted)) {
            return other.into();
        }
        let (op, source, operand_type, result_type) = match (own, wanted) {
            (Repr::Float, Repr::Tagged) => (Op::BoxFloat, atom, Type::FLONUM, Type::FLONUM),
            (_, Repr::Tagged) => (Op::BoxWord, atom, own_type, own_type),
            (_, unboxed) => {
                let source = self.convert(atom, ty, Repr::Tagged, site);
                match unboxed {
                    Repr::Word => (Op::UnboxWord, source, ty.only(Kinds::INTEGER), own_type),
                    _ if ty.is(Kinds::FIXNUM) => (Op::FixnumToFloat, source, ty, Type::FLONUM),
                    _ => (Op::UnboxFloat, source, Type::FLONUM, Type::FLONUM),
                }
            }
        };
        let other = self.program.new_var_like(var);
        (self.program[other].repr, self.program[other].ty) = (wanted, result_type);
        let conversion =
            Operation { types: vec![operand_type], ..Operation::new(op, [source], site) };
        self.body.push(Statement::Let(other, conversion));
        self.converted.insert((var, wanted), other);
        other.into()
    }

    /// A constant of the wrong type stands in code that cannot run.
    fn constant(&self, atom: Atom, wanted: Repr) -> Atom {
        match (atom, wanted) {
            (_, Repr::Tagged | Repr::Lanes(_)) | (Atom::Float(_), Repr::Float) => atom,
            (_, Repr::Float) => Atom::Float((atom.fixnum().unwrap_or(0) as f64).to_bits()),
            (_, Repr::Word) if self.program.literals.low_word(atom).is_some() => atom,
            (_, Repr::Word) => Atom::count(0),
        }
    }
}
