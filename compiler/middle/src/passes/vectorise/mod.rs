//! Gives a loop that only fills one sequence from others a forerunner, which does several turns at
//! once with vector instructions. The loop itself does the turns that are left over.
//!
//! No result changes: each lane does just what one turn would, and sums are never reordered. If a
//! NaN comes up, or the sequences overlap so that one turn would feed the next, the loop takes
//! over.

mod recipe;

use brolga_abi::Primitive;
use brolga_abi::element::Element;
use rustc_hash::FxHashMap;

use crate::analysis::{Census, Flow, PlainLoop};
use crate::ir::*;
use crate::remark::Decision;
use crate::types::Type;
use recipe::{Recipe, Work};

/// How many registers of elements each turn of the forerunner stores.
const UNROLLING: usize = 2;

pub fn run(program: &mut Program) {
    for (func, conts) in Census::new(program).functions {
        let is_candidate = |operation: &Operation| {
            operation.op.writes() && operation.is_indexed() && !operation.may_fail()
        };
        if !conts.iter().any(|&cont| program[cont].operations().any(is_candidate)) {
            continue;
        }
        let flow = Flow::new(program, func);
        for plain in PlainLoop::all(program, &flow, &flow.cold(program)) {
            let Some(recipe) = Recipe::of(program, &plain) else { continue };
            let entrance = Forerunner::new(program, &recipe, plain.header()).build();
            let header = plain.places[0];
            for &from in flow.predecessors[header].iter().filter(|&&it| !flow.dominates(header, it))
            {
                program[flow.conts[from]].transfer.for_each_successor_mut(|it| *it = entrance);
            }
        }
    }
}

struct Forerunner<'a> {
    program: &'a mut Program,
    recipe: &'a Recipe,
    element: Element,
    /// The header of the loop itself.
    scalar: Cont,
    /// The continuation being filled.
    at: Cont,
    /// What stands here for the loop's variables, and the lanes of each invariant number.
    indices: FxHashMap<Atom, Atom>,
    lanes: FxHashMap<Atom, Atom>,
}

impl<'a> Forerunner<'a> {
    fn new(program: &'a mut Program, recipe: &'a Recipe, scalar: Cont) -> Forerunner<'a> {
        let (element, indices, lanes) =
            (recipe.target.element, FxHashMap::default(), FxHashMap::default());
        Forerunner { program, recipe, element, scalar, at: scalar, indices, lanes }
    }

    /// Gives the new way into the loop.
    fn build(mut self) -> Cont {
        let count = LANES_BYTES / self.element.bytes();
        let stride = Atom::count(count * UNROLLING);
        let (entrance, start) = self.open();
        self.go_on_if(true, Op::Fits(Primitive::Subtract), &[self.recipe.limit, stride], start);
        let last = self.fixnum(Primitive::Subtract, self.recipe.limit, stride);
        self.go_on_if(true, Op::Primitive(Primitive::LessOrEqual), &[start, last], start);
        self.compute_indices(start);
        self.check_overlaps(start);
        self.splat_invariants();

        let before = self.at;
        let (header, counter) = self.open();
        self.program[before].transfer = Transfer::Jump(header, Args::from_slice(&[start]));
        self.compute_indices(counter);
        for part in 0..UNROLLING {
            self.store(counter, part);
        }
        let next = self.fixnum(Primitive::Add, counter, stride);
        self.go_on_if(true, Op::Primitive(Primitive::LessOrEqual), &[next, last], next);
        self.program[self.at].transfer = Transfer::Jump(header, Args::from_slice(&[next]));
        self.program.remark(self.recipe.site.span, Decision::Vectorised(count));
        entrance
    }

    /// Starts a continuation that takes the counter.
    fn open(&mut self) -> (Cont, Atom) {
        let counter = self.program.new_var_like(self.recipe.counter);
        self.at = self.program.new_cont(vec![counter], Transfer::Unreachable);
        (self.at, counter.into())
    }

    fn compute_indices(&mut self, counter: Atom) {
        self.indices.insert(self.recipe.counter.into(), counter);
        for (var, operation) in &self.recipe.indices {
            let args: Args =
                operation.args.iter().map(|it| *self.indices.get(it).unwrap_or(it)).collect();
            let index = self.emit(operation.op, &args);
            self.indices.insert((*var).into(), index);
        }
    }

    fn check_overlaps(&mut self, start: Atom) {
        let target = self.recipe.target;
        for source in self.recipe.loads().filter(|&it| it != target) {
            let (to, from) = (self.indices[&target.index], self.indices[&source.index]);
            let test = Op::Lanes(Lanewise::Overtakes, self.element);
            self.go_on_if(false, test, &[target.sequence, to, source.sequence, from], start);
        }
    }

    fn splat_invariants(&mut self) {
        let recipe = self.recipe;
        let mut operands = vec![recipe.stored];
        for (_, work) in &recipe.values {
            match work {
                Work::Arithmetic(Primitive::ArithmeticShift, args) => operands.push(args[0]),
                Work::Arithmetic(_, args) => operands.extend(args.iter().copied()),
                Work::Load(_) => {}
            }
        }
        for atom in operands {
            let is_computed = recipe.values.iter().any(|(var, _)| atom == (*var).into());
            if !is_computed && !self.lanes.contains_key(&atom) {
                let splat = self.emit(Op::Lanes(Lanewise::Splat, self.element), &[atom]);
                self.lanes.insert(atom, splat);
            }
        }
    }

    /// Computes and stores one register of elements.
    fn store(&mut self, counter: Atom, part: usize) {
        let (recipe, distance) = (self.recipe, Atom::count(part * LANES_BYTES));
        for (var, work) in &recipe.values {
            let (lanewise, args) = match work {
                Work::Load(from) => (
                    Lanewise::Load(from.holder),
                    vec![from.sequence, self.indices[&from.index], distance],
                ),
                Work::Arithmetic(primitive @ Primitive::ArithmeticShift, args) => {
                    (Lanewise::Arithmetic(*primitive), vec![self.lanes[&args[0]], args[1]])
                }
                Work::Arithmetic(primitive, args) => (
                    Lanewise::Arithmetic(*primitive),
                    args.iter().map(|it| self.lanes[it]).collect(),
                ),
            };
            let result = self.emit(Op::Lanes(lanewise, self.element), &args);
            self.lanes.insert((*var).into(), result);
        }
        let (to, value) = (recipe.target, self.lanes[&recipe.stored]);
        if self.element == Element::F64 {
            let done = Atom::count(part * LANES_BYTES / self.element.bytes());
            let exit =
                self.go_on_if(false, Op::Lanes(Lanewise::HasNan, self.element), &[value], counter);
            let rest = std::mem::replace(&mut self.at, exit);
            self.program[exit].transfer.atoms_mut()[0] = self.fixnum(Primitive::Add, counter, done);
            self.program[exit].cold = true;
            self.at = rest;
        }
        let args = [to.sequence, self.indices[&to.index], distance, value];
        self.emit(Op::Lanes(Lanewise::Store(to.holder), self.element), &args);
    }

    /// Otherwise the loop itself takes over from `counter`. Gives the continuation that goes there.
    fn go_on_if(&mut self, outcome: bool, op: Op, args: &[Atom], counter: Atom) -> Cont {
        let next = self.program.new_cont(Vec::new(), Transfer::Unreachable);
        let exit = Transfer::Jump(self.scalar, Args::from_slice(&[counter]));
        let exit = self.program.new_cont(Vec::new(), exit);
        let (yes, no) = if outcome { (next, exit) } else { (exit, next) };
        self.program[self.at].transfer =
            Transfer::Branch { test: self.operation(op, args), yes, no };
        self.at = next;
        exit
    }

    fn fixnum(&mut self, primitive: Primitive, first: Atom, second: Atom) -> Atom {
        self.emit(Op::Fixnum(primitive), &[first, second])
    }

    fn emit(&mut self, op: Op, args: &[Atom]) -> Atom {
        let (var, operation) = (self.program.new_var(None), self.operation(op, args));
        (self.program[var].repr, self.program[var].ty) = (op.result_repr(), Type::FIXNUM);
        self.program[self.at].body.push(Statement::Let(var, operation));
        var.into()
    }

    fn operation(&self, op: Op, args: &[Atom]) -> Operation {
        let mut operation = Operation::new(op, args.iter().copied(), self.recipe.site);
        if !matches!(op, Op::Lanes(..)) {
            operation.types = vec![Type::FIXNUM; args.len()];
        }
        operation
    }
}
