//! Sorts vectors into families, by unification (Steensgaard, *Points-to Analysis in Almost Linear
//! Time*): two vectors are of one family if they can ever meet in a variable or a slot.
//!
//! A vector that may be handed to something unknown, or come from there, is of no family. So every
//! use of a family's vectors is an operation in sight, and no other vector reaches those
//! operations.

use brolga_abi::Primitive;
use cranelift_entity::EntityRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Kinds;
use super::summaries::Place;
use crate::analysis::Census;
use crate::ir::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Family(FamilyNode);

/// Stands for the vectors that a variable or a slot may hold. The first nodes are the variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct FamilyNode(u32);

pub struct Families {
    /// Each node's representative.
    roots: Vec<FamilyNode>,
    unknown: FamilyNode,
}

impl Families {
    pub fn new(program: &Program, census: &Census) -> Families {
        let mut unifier = Unifier::new(program);
        for (func, conts) in &census.functions {
            if !census.is_well_known(program, *func) {
                for &param in program.params(*func) {
                    unifier.lose(param.into());
                }
                let result = unifier.place(Place::Result(*func, 0));
                unifier.merge(result, unifier.unknown);
            }
            for &cont in conts {
                unifier.continuation(*func, &program[cont]);
            }
        }
        unifier.finish()
    }

    pub fn of(&self, atom: Atom) -> Option<Family> {
        let root = *self.roots.get(atom.var()?.index())?;
        (root != self.unknown).then_some(Family(root))
    }
}

struct Unifier<'a> {
    program: &'a Program,
    parents: Vec<FamilyNode>,
    /// For a representative, the node of its vectors' elements.
    elements: FxHashMap<FamilyNode, FamilyNode>,
    places: FxHashMap<Place, FamilyNode>,
    /// All that is out of sight, and its own elements.
    unknown: FamilyNode,
    /// The indices of the fields that are reached through a type that is not constant.
    exposed_fields: FxHashSet<Option<usize>>,
}

impl Unifier<'_> {
    fn new(program: &Program) -> Unifier<'_> {
        let unknown = FamilyNode(program.vars.len() as u32);
        Unifier {
            program,
            parents: (0..=unknown.0).map(FamilyNode).collect(),
            elements: FxHashMap::from_iter([(unknown, unknown)]),
            places: FxHashMap::default(),
            unknown,
            exposed_fields: FxHashSet::default(),
        }
    }

    fn finish(mut self) -> Families {
        let exposes_all = self.exposed_fields.contains(&None) || !self.program.sees_every_store();
        for (place, node) in std::mem::take(&mut self.places) {
            if let Place::Field(_, index) = place
                && (exposes_all || self.exposed_fields.contains(&Some(index)))
            {
                self.merge(node, self.unknown);
            }
        }
        let roots = (0..self.unknown.0).map(|index| self.find(FamilyNode(index))).collect();
        Families { roots, unknown: self.find(self.unknown) }
    }

    fn continuation(&mut self, func: Func, cont: &Continuation) {
        for statement in &cont.body {
            match statement {
                Statement::Let(var, operation) => self.operation(*var, operation),
                Statement::Closures(closures, _) => {
                    for &(cell, atom) in closures.iter().flat_map(|it| &it.captured) {
                        self.put(Place::Cell(cell), atom);
                    }
                }
                Statement::Fix(_) => unreachable!("families are found after closure conversion"),
            }
        }
        match &cont.transfer {
            Transfer::Jump(target, args) => self.pass(args, &self.program[*target].params),
            Transfer::Return(args) => {
                for (index, &atom) in args.iter().enumerate() {
                    self.put(Place::Result(func, index), atom);
                }
            }
            Transfer::Call(call) => self.call(func, call),
            Transfer::Branch { test, .. } if !test.may_fail() => {}
            Transfer::Branch { test: operation, .. } | Transfer::Fail(operation) => {
                self.lose_operands(operation, 0);
            }
            Transfer::Switch { .. } | Transfer::Unreachable => {}
        }
    }

    fn call(&mut self, caller: Func, call: &Call) {
        let program = self.program;
        let mut results = vec![self.unknown];
        if let Callee::Known(callee) = call.callee {
            self.pass(&call.args, program.params(callee));
            let indices = 0..program[callee].results.len();
            results = indices.map(|index| self.place(Place::Result(callee, index))).collect();
        } else {
            for &atom in &call.args {
                self.lose(atom);
            }
        }
        if program.never_returns(call) {
            return;
        }
        for (index, result) in results.into_iter().enumerate() {
            match call.then {
                Some(then) => self.flow(program[then].params[index].into(), result),
                None => {
                    let own = self.place(Place::Result(caller, index));
                    self.merge(own, result);
                }
            }
        }
    }

    fn operation(&mut self, var: Var, operation: &Operation) {
        let result = Atom::Var(var);
        if let Some(Assignment { target, value }) = operation.assignment() {
            return self.put(Place::of(target), value.atom);
        }
        if let Some(FieldAccess { record, index, stored, .. }) = operation.field_access() {
            self.lose_operand(record);
            let field = self.field(operation.view(1), index);
            return self.flow(stored.map_or(result, |it| it.atom), field);
        }
        match operation.op {
            Op::Global(global) => self.put(Place::Global(global), result),
            Op::Unbox(cell) | Op::Captured(_, cell) => self.put(Place::Cell(cell), result),
            Op::Copy | Op::Primitive(Primitive::CheckAssigned) => {
                self.pass(&operation.args, &[var])
            }
            Op::Primitive(Primitive::MakeRecord) => {
                for (index, &value) in operation.args[1..].iter().enumerate() {
                    let field = self.field(operation.view(0), Some(index));
                    self.flow(value, field);
                }
            }
            Op::Primitive(Primitive::ListToRecord) => {
                let indices: Vec<Option<usize>> = match operation.args[0].record_type() {
                    Some(of) => (0..of.field_count.into()).map(Some).collect(),
                    None => vec![None],
                };
                for index in indices {
                    let field = self.field(operation.view(0), index);
                    self.merge(field, self.unknown);
                }
                self.lose_operands(operation, 1);
            }
            Op::InBounds(_) | Op::AssumeInBounds | Op::Flonum(Primitive::FloatVectorRef) => {}
            Op::Primitive(primitive) if self.on_vectors(primitive, operation, result) => {}
            _ => {
                self.lose_operands(operation, 0);
                self.lose(result);
            }
        }
    }

    /// Says whether this is one of the primitives that keep their vectors in sight.
    fn on_vectors(&mut self, primitive: Primitive, operation: &Operation, result: Atom) -> bool {
        use Primitive::*;
        let lose = |this: &mut Self, indices: &[usize]| {
            for &index in indices {
                this.lose_operand(operation.view(index));
            }
        };
        // An operand that is no vector goes to the handler, but takes no vector with it.
        match (primitive, &operation.args[..]) {
            (Vector | FloatVector, elements) => {
                for &element in elements {
                    self.store(result, element);
                }
            }
            (MakeVector | MakeFloatVector, &[_, fill]) => {
                lose(self, &[0]);
                self.store(result, fill);
            }
            (ListToVector, _) => {
                lose(self, &[0]);
                self.lose_elements(result);
            }
            (VectorLength | FloatVectorLength | EqHash | EqvHash, _) => {}
            (Display | Write | WriteShared | WriteSimple, _) => lose(self, &[1]),
            (VectorRef | FloatVectorRef, &[vector, _]) => {
                lose(self, &[1]);
                self.store(vector, result);
            }
            (VectorSet | FloatVectorSet, &[vector, _, value]) => {
                lose(self, &[1]);
                self.store(vector, value);
            }
            (VectorFill, &[vector, value, ..]) => {
                lose(self, &[2, 3]);
                self.store(vector, value);
            }
            (VectorToList, &[vector, ..]) => {
                lose(self, &[1, 2]);
                self.lose_elements(vector);
            }
            (VectorCopy, &[vector, ..]) => {
                lose(self, &[1, 2]);
                self.unite(result, vector);
            }
            (VectorCopyInto, &[target, _, source, ..]) => {
                lose(self, &[1, 3, 4]);
                self.unite(target, source);
            }
            _ => return false,
        }
        true
    }

    fn field(&mut self, record_type: Operand, index: Option<usize>) -> FamilyNode {
        if let Some((of, index)) = record_type.atom.record_type().zip(index) {
            let owner = self.program.literals.record_types.field_owner(of, index);
            return self.place(Place::Field(owner.encode(), index));
        }
        if record_type.ty.may_be(Kinds::STATIC_TYPE) {
            self.exposed_fields.insert(index);
        }
        self.unknown
    }

    fn pass(&mut self, args: &[Atom], params: &[Var]) {
        for (&arg, &param) in args.iter().zip(params) {
            self.unite(arg, param.into());
        }
    }

    fn put(&mut self, place: Place, atom: Atom) {
        let node = self.place(place);
        self.flow(atom, node);
    }

    /// Notes that a value goes into a vector, or comes out of it.
    fn store(&mut self, vector: Atom, value: Atom) {
        if let Some(elements) = self.elements_of(vector) {
            self.flow(value, elements);
        }
    }

    fn lose_elements(&mut self, vector: Atom) {
        if let Some(elements) = self.elements_of(vector) {
            self.merge(elements, self.unknown);
        }
    }

    fn lose_operands(&mut self, operation: &Operation, first: usize) {
        for index in first..operation.args.len() {
            self.lose_operand(operation.view(index));
        }
    }

    fn lose_operand(&mut self, operand: Operand) {
        if operand.ty.may_be(Kinds::VECTOR) {
            self.lose(operand.atom);
        }
    }

    fn lose(&mut self, atom: Atom) {
        self.flow(atom, self.unknown);
    }

    fn unite(&mut self, first: Atom, second: Atom) {
        if let Some(node) = self.node(second) {
            self.flow(first, node);
        }
    }

    fn flow(&mut self, atom: Atom, other: FamilyNode) {
        if let Some(node) = self.node(atom) {
            self.merge(node, other);
        }
    }

    /// `None` for a constant that is no vector. A literal vector is out of sight.
    fn node(&self, atom: Atom) -> Option<FamilyNode> {
        match atom {
            Atom::Var(var) => Some(FamilyNode(var.index() as u32)),
            Atom::Object(id) => {
                let is_vector =
                    matches!(self.program.literals.get(id), brolga_tree::Constant::Vector(_));
                is_vector.then_some(self.unknown)
            }
            _ => None,
        }
    }

    fn place(&mut self, place: Place) -> FamilyNode {
        *self.places.entry(place).or_insert_with(|| fresh(&mut self.parents))
    }

    fn elements_of(&mut self, vector: Atom) -> Option<FamilyNode> {
        let root = self.find(self.node(vector)?);
        Some(*self.elements.entry(root).or_insert_with(|| fresh(&mut self.parents)))
    }

    fn find(&mut self, mut node: FamilyNode) -> FamilyNode {
        while self.parents[node.0 as usize] != node {
            let grandparent = self.parents[self.parents[node.0 as usize].0 as usize];
            self.parents[node.0 as usize] = grandparent;
            node = grandparent;
        }
        node
    }

    /// Makes two nodes one, and then their elements, and so on.
    fn merge(&mut self, mut first: FamilyNode, mut second: FamilyNode) {
        loop {
            let (absorbed, root) = (self.find(first), self.find(second));
            if absorbed == root {
                return;
            }
            self.parents[absorbed.0 as usize] = root;
            let Some(elements) = self.elements.remove(&absorbed) else { return };
            (first, second) = (elements, *self.elements.entry(root).or_insert(elements));
        }
    }
}

fn fresh(parents: &mut Vec<FamilyNode>) -> FamilyNode {
    parents.push(FamilyNode(parents.len() as u32));
    parents[parents.len() - 1]
}
