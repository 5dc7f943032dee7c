//! Inference within one function: a walk down the dominator tree, on which each test and each
//! passed check narrows a variable for the code that it dominates.

use brolga_abi::Primitive;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::infer::Inference;
use super::rules::{self, Types};
use super::summaries::Place;
use super::{Kinds, Relation, Type};
use crate::analysis::{Flow, Scoped};
use crate::ir::*;

#[derive(Clone, Copy)]
enum Fact {
    Narrowed(Var, Type),
    /// The first is below the length of the second, or a record of the type in the second.
    Validated(Var, Var),
}

type Facts = SmallVec<[Fact; 2]>;

struct InferenceWalk<'a, 'p> {
    inference: &'a mut Inference<'p>,
    func: Func,
    flow: &'a Flow,
    narrowed: Scoped<Var, Type>,
    validated: Scoped<(Var, Var), ()>,
    /// What each arm of a branch learns from its test.
    on_entry: FxHashMap<Cont, Facts>,
    is_stable: bool,
}

impl Inference<'_> {
    pub(super) fn walk_until_stable(&mut self, func: Func, flow: &Flow) {
        for (index, param) in self.program.params(func).to_vec().into_iter().enumerate() {
            self.defined[param] = self.read(Place::Parameter(func, index), func);
        }
        self.reached.insert(flow.conts[0]);
        let mut walk = InferenceWalk {
            inference: self,
            func,
            flow,
            narrowed: Scoped::default(),
            validated: Scoped::default(),
            on_entry: FxHashMap::default(),
            is_stable: false,
        };
        while !std::mem::replace(&mut walk.is_stable, true) {
            for &(cont, depth) in &flow.tree_order {
                walk.narrowed.enter(depth);
                walk.validated.enter(depth);
                if walk.inference.reached.contains(cont) {
                    walk.visit(cont);
                }
            }
        }
    }
}

impl InferenceWalk<'_, '_> {
    fn visit(&mut self, cont: Cont) {
        for fact in self.on_entry.remove(&cont).unwrap_or_default() {
            self.learn(fact);
        }
        let mut body = std::mem::take(&mut self.inference.program[cont].body);
        for statement in &mut body {
            match statement {
                Statement::Let(var, operation) => {
                    self.inference.defined[*var] = self.operation(*var, operation);
                }
                Statement::Closures(closures, _) => self.closures(closures),
                Statement::Fix(_) => unreachable!("inference follows closure conversion"),
            }
        }
        self.inference.program[cont].body = body;
        let mut transfer = std::mem::take(&mut self.inference.program[cont].transfer);
        self.transfer(cont, &mut transfer);
        self.inference.program[cont].transfer = transfer;
    }

    fn type_of(&self, atom: Atom) -> Type {
        match atom {
            Atom::Var(var) => *self.narrowed.get(&var).unwrap_or(&self.inference.defined[var]),
            _ => Type::of_constant(atom, &self.inference.program.literals),
        }
    }

    fn learn(&mut self, fact: Fact) {
        match fact {
            Fact::Narrowed(var, mut ty) => {
                ty.validated = false;
                if ty != self.type_of(var.into()) {
                    self.narrowed.insert(var, ty);
                }
            }
            Fact::Validated(subject, against) => self.validated.insert((subject, against), ()),
        }
    }

    /// Records on an operation what is known of its operands.
    fn annotate(&self, operation: &mut Operation) {
        operation.types.clear();
        operation.types.extend(operation.args.iter().map(|&atom| self.type_of(atom)));
        operation.family = operation.args.first().and_then(|&it| self.inference.families.of(it));
        if let Some((operand, key)) = validation(operation) {
            operation.types[operand].validated = self.validated.get(&key).is_some();
        }
    }

    fn operation(&mut self, var: Var, operation: &mut Operation) -> Type {
        self.annotate(operation);
        let checked = rules::after_checks(operation, &operation.types);
        for fact in narrowings(operation, &checked) {
            self.learn(fact);
        }
        if let Some((_, (subject, against))) = validation(operation) {
            self.learn(Fact::Validated(subject, against));
        }
        if operation.is_length() {
            self.inference.measured[var] = operation.subject().atom.var();
        }
        self.stores(var, operation);
        self.load(operation).unwrap_or_else(|| rules::result(operation, &checked))
    }

    /// Where a value goes that is stored at an index through a record type.
    fn field(&self, record_type: Atom, index: Option<usize>) -> Place {
        match (record_type.record_type(), index) {
            (Some(of), Some(index)) => {
                let owner = self.inference.program.literals.record_types.field_owner(of, index);
                Place::Field(owner.encode(), index)
            }
            _ if !self.type_of(record_type).may_be(Kinds::STATIC_TYPE) => Place::Elements,
            (None, Some(index)) => Place::FieldOfAny(index),
            (_, None) => Place::AnyField,
        }
    }

    fn elements(&self, vector: Atom) -> Place {
        self.inference.families.of(vector).map_or(Place::Elements, Place::Family)
    }

    fn store(&mut self, place: Place, ty: Type) {
        match place {
            Place::Elements if !(ty.float_hint && ty.may_be(Kinds::FLONUM)) => {}
            Place::Elements => self.inference.write(place, Type::FLONUM),
            _ => self.inference.write(place, ty),
        }
    }

    fn stores(&mut self, var: Var, operation: &Operation) {
        if let Some(Assignment { target, value }) = operation.assignment() {
            return self.store(Place::of(target), value.ty);
        }
        if let Some(FieldAccess { record_type, index, stored: Some(value), .. }) =
            operation.field_access()
        {
            return self.store(self.field(record_type, index), value.ty);
        }
        match (operation.op, &operation.args[..]) {
            (Op::Primitive(Primitive::MakeRecord), &[record_type, ref fields @ ..]) => {
                for (index, &value) in fields.iter().enumerate() {
                    self.store(self.field(record_type, Some(index)), self.type_of(value));
                }
            }
            (Op::Primitive(Primitive::ListToRecord), &[record_type, ..]) => {
                match record_type.record_type() {
                    Some(of) => {
                        for index in 0..of.field_count.into() {
                            self.store(self.field(record_type, Some(index)), Type::ANY);
                        }
                    }
                    None => self.store(self.field(record_type, None), Type::ANY),
                }
            }
            (Op::Primitive(Primitive::ListToVector), _) => {
                self.store(self.elements(var.into()), Type::ANY);
            }
            _ if let Some((vector, values)) = operation.vector_stores(var) => {
                for &value in values {
                    self.store(self.elements(vector), self.type_of(value));
                }
            }
            _ => {}
        }
    }

    fn load(&mut self, operation: &Operation) -> Option<Type> {
        let field = match operation.field_access() {
            Some(FieldAccess { record_type, index, stored: None, .. })
                if self.inference.program.sees_every_store() =>
            {
                Some(self.field(record_type, index))
            }
            _ => None,
        };
        let mut read = |place| self.inference.read(place, self.func);
        Some(match operation.op {
            Op::Global(global) => read(Place::Global(global)),
            Op::Unbox(cell) | Op::Captured(_, cell) => read(Place::Cell(cell)),
            _ if let Some(place @ Place::Field(_, index)) = field => {
                read(place).join(read(Place::FieldOfAny(index))).join(read(Place::AnyField))
            }
            Op::Primitive(Primitive::VectorRef | Primitive::FloatVectorRef)
                if let Some(family) = operation.family =>
            {
                read(Place::Family(family))
            }
            Op::Primitive(Primitive::RecordRef | Primitive::VectorRef) => {
                Type::ANY.hinted(read(Place::Elements).float_hint)
            }
            _ => return None,
        })
    }

    fn closures(&mut self, closures: &[Closure]) {
        for closure in closures {
            let kind = if closure.procedure.is_some() { Kinds::PROCEDURE } else { Kinds::INTERNAL };
            self.inference.defined[closure.var] = Type::of(kind);
        }
        for &(cell, atom) in closures.iter().flat_map(|closure| &closure.captured) {
            self.inference.write(Place::Cell(cell), self.type_of(atom));
        }
    }

    fn transfer(&mut self, from: Cont, transfer: &mut Transfer) {
        let types: Types = transfer.atoms().iter().map(|&atom| self.type_of(atom)).collect();
        match transfer {
            Transfer::Jump(target, _) => self.pass(from, Some(*target), &types),
            Transfer::Return(_) => self.pass(from, None, &types),
            Transfer::Branch { test, yes, no } => {
                self.annotate(test);
                let outcomes = rules::outcomes(test, &test.types);
                for ((arm, holds), outcome) in
                    [(*yes, true), (*no, false)].into_iter().zip(outcomes)
                {
                    if let Some(narrowed) = outcome {
                        let facts =
                            narrowings(test, &narrowed).chain(self.validated_by(test, holds));
                        self.on_entry.insert(arm, facts.collect());
                        self.pass(from, Some(arm), &[]);
                    }
                }
            }
            Transfer::Switch { .. } => {
                for arm in transfer.successors() {
                    self.pass(from, Some(arm), &[]);
                }
            }
            Transfer::Call(call) => self.call(from, call, &types),
            Transfer::Fail(operation) => self.annotate(operation),
            Transfer::Unreachable => {}
        }
    }

    fn validated_by(&self, test: &Operation, holds: bool) -> Option<Fact> {
        let (left, right) = (test.args[0].var()?, test.args.get(1)?.var()?);
        if let Op::InBounds(_) = test.op {
            return holds.then_some(Fact::Validated(right, left));
        }
        let Op::Primitive(primitive) = test.op else { return None };
        if primitive == Primitive::IsRecord {
            return holds.then_some(Fact::Validated(left, right));
        }
        let (index, length) = match (Relation::numeric(primitive)?, holds) {
            (Relation::Less, true) | (Relation::GreaterOrEqual, false) => (left, right),
            (Relation::Greater, true) | (Relation::LessOrEqual, false) => (right, left),
            _ => return None,
        };
        Some(Fact::Validated(index, self.inference.measured[length]?))
    }

    fn call(&mut self, from: Cont, call: &mut Call, types: &[Type]) {
        let results: Types = match &mut call.callee {
            &mut Callee::Known(callee) => {
                for (index, &ty) in types.iter().enumerate() {
                    self.inference.write(Place::Parameter(callee, index), ty);
                }
                self.inference.meet(callee);
                let count = self.inference.program[callee].results.len();
                (0..count)
                    .map(|index| self.inference.read(Place::Result(callee, index), self.func))
                    .collect()
            }
            Callee::Control(Primitive::Resume) => return,
            Callee::Control(_) => Types::from_slice(&[Type::ANY]),
            Callee::Unknown { is_procedure } => {
                *is_procedure = types[0].is_within(Kinds::PROCEDURE);
                if let Some((var, then)) = call.args[0].var().zip(call.then) {
                    let fact = Fact::Narrowed(var, types[0].only(Kinds::PROCEDURE));
                    self.on_entry.insert(then, Facts::from_slice(&[fact]));
                }
                Types::from_slice(&[Type::ANY])
            }
        };
        if !results[0].is_empty() {
            self.pass(from, call.then, &results);
        }
    }

    /// Sends values to a continuation, where `None` is the function's own.
    fn pass(&mut self, from: Cont, target: Option<Cont>, types: &[Type]) {
        let Some(target) = target else {
            for (index, &ty) in types.iter().enumerate() {
                self.inference.write(Place::Result(self.func, index), ty);
            }
            return;
        };
        let mut has_grown = self.inference.reached.insert(target);
        if types.is_empty() && !has_grown {
            return;
        }
        let goes_back = !self.flow.is_visited_before(from, target);
        for (&param, &ty) in self.inference.program[target].params.iter().zip(types) {
            let old = self.inference.defined[param];
            let new = if goes_back { old.widen(ty) } else { old.join(ty) };
            self.inference.defined[param] = new;
            has_grown |= new != old;
        }
        self.is_stable &= !(has_grown && goes_back);
    }
}

fn narrowings(operation: &Operation, types: &[Type]) -> impl Iterator<Item = Fact> {
    // When one variable is two operands, either narrowing is true of it.
    operation.args.iter().zip(types).filter_map(|(atom, &ty)| Some(Fact::Narrowed(atom.var()?, ty)))
}

/// The operand that an earlier check may have validated, and the key of that fact.
fn validation(operation: &Operation) -> Option<(usize, (Var, Var))> {
    let (first, second) = (operation.args.first()?.var()?, operation.args.get(1)?.var()?);
    match operation.op {
        Op::Primitive(Primitive::IsRecord | Primitive::RecordRef | Primitive::RecordSet) => {
            Some((0, (first, second)))
        }
        Op::InBounds(_) | Op::AssumeInBounds => Some((1, (second, first))),
        _ => operation.is_indexed().then_some((1, (second, first))),
    }
}
