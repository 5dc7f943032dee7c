//! Translates a function's continuations to Cranelift blocks, in reverse postorder.

mod allocation;
mod joins;
mod switch;

use brolga_abi::context::entry;
use brolga_abi::{Primitive, Tag};
use brolga_middle::analysis::{Flow, Liveness};
use brolga_middle::ir::*;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use rustc_hash::FxHashMap;

use crate::emit::{Emitter, VariableHomes, type_of};
use crate::operations::{self, Lowering};
use crate::unit::{LinkSymbol, Stub, Unit};
use allocation::Allocator;
use joins::{Convention, Edge, LoopFacts};

pub fn known_function(emitter: &mut Emitter, func: Func) {
    let program = emitter.program;
    let params: Vec<_> =
        program.params(func).iter().map(|&param| type_of(program[param].repr)).collect();
    let args = emitter.start_known(&params, &program[func].results);
    emitter.start_sampling();
    translate(emitter, func, &args);
}

/// Emits a function's body from the current block on.
pub fn translate(emitter: &mut Emitter, func: Func, args: &[Value]) {
    let program = emitter.program;
    let flow = Flow::new(program, func);
    let cold = flow.cold(program);
    let mut body = Body {
        liveness: Liveness::new(program, &flow, |_| true),
        has_cycles: (0..flow.conts.len()).any(|place| flow.is_reentered(place)),
        loops: LoopFacts::new(program, &flow, &cold),
        arrivals: flow.conts.iter().map(|_| Arrival::Edges(Vec::new())).collect(),
        emitter,
        program,
        func,
        flow,
        cold,
    };
    body.emitter.at(Site { span: program.procedure_of(func).span, scope: program[func].scope });
    body.emitter.frame = VariableHomes::default();
    body.continuation(0, args);
    for place in 1..body.flow.conts.len() {
        if let Some(args) = body.arrive(place) {
            body.continuation(place, &args);
        }
    }
}

struct Body<'e, 'a> {
    emitter: &'e mut Emitter<'a>,
    program: &'a Program,
    func: Func,
    flow: Flow,
    cold: Vec<bool>,
    liveness: Liveness,
    has_cycles: bool,
    loops: Vec<LoopFacts>,
    arrivals: Vec<Arrival>,
}

/// How control gets to a continuation.
enum Arrival {
    /// The edges seen so far, before the continuation itself is translated.
    Edges(Vec<Edge>),
    /// What later edges, which go back to it, must keep to.
    Settled(Convention),
    /// It was translated in line with its only predecessor.
    Done,
}

/// When each variable is last used in a continuation, counting its transfer as a last statement.
struct Lifetimes(FxHashMap<Var, usize>);

impl Lifetimes {
    const BEYOND: usize = usize::MAX;

    fn is_live_after(&self, var: Var, step: usize) -> bool {
        self.0.get(&var).is_some_and(|&last| last > step)
    }
}

impl Body<'_, '_> {
    /// Translates a continuation, and those that simply follow on from it.
    fn continuation(&mut self, place: usize, args: &[Value]) {
        let mut next = Some((place, args.to_vec()));
        while let Some((place, args)) = next {
            let cont = &self.program[self.flow.conts[place]];
            let lifetimes = self.lifetimes(cont);
            let is_top_level = self.program[self.func].kind == FunctionKind::Piece;
            self.emitter.repeats = !is_top_level || self.flow.loop_of[place].is_some();
            cont.params
                .iter()
                .zip(args)
                .for_each(|(&param, value)| self.emitter.frame.define(param, value));
            self.emitter.frame.retain(|var| lifetimes.0.contains_key(&var));

            let mut allocator = Allocator::default();
            for step in 0..cont.body.len() {
                self.statement(&cont.body[step..], step, &lifetimes, &mut allocator);
            }
            next = self.transfer(place, &cont.transfer, &lifetimes);
            next.iter().for_each(|(place, _)| self.arrivals[*place] = Arrival::Done);
        }
    }

    fn lifetimes(&self, cont: &Continuation) -> Lifetimes {
        let mut last_use = FxHashMap::default();
        for (step, statement) in cont.body.iter().enumerate() {
            statement.for_each_atom(|atom| last_use.extend(atom.var().map(|var| (var, step))));
        }
        last_use.extend(
            cont.transfer.atoms().iter().filter_map(|atom| Some((atom.var()?, cont.body.len()))),
        );
        for successor in cont.transfer.successors() {
            let live = &self.liveness.on_entry[self.flow.place(successor)];
            last_use.extend(live.iter().map(|&var| (var, Lifetimes::BEYOND)));
        }
        Lifetimes(last_use)
    }

    /// Translates the first of the statements.
    fn statement(
        &mut self,
        statements: &[Statement],
        step: usize,
        lifetimes: &Lifetimes,
        allocator: &mut Allocator,
    ) {
        let emitter = &mut *self.emitter;
        let statement = &statements[0];
        let release_operands = |emitter: &mut Emitter| {
            statement.for_each_atom(|atom| {
                atom.var()
                    .into_iter()
                    .filter(|&it| !lifetimes.is_live_after(it, step))
                    .for_each(|it| emitter.frame.remove(it));
            });
        };
        match statement {
            Statement::Let(var, operation) if Lowering::of(operation) != Lowering::Allocation => {
                emitter.at(operation.site);
                let operands = operations::operands(emitter, operation);
                release_operands(emitter);
                let value = operations::statement(
                    emitter,
                    operation,
                    &operands,
                    allocator.is_fresh(operation),
                );
                emitter.frame.define(*var, value);
                allocator.passed(operation);
            }
            _ => {
                allocator.allocate(emitter, statements);
                release_operands(emitter);
            }
        }
        statement
            .results()
            .into_iter()
            .filter(|&it| !lifetimes.is_live_after(it, step))
            .for_each(|it| emitter.frame.remove(it));
    }

    /// Gives the continuation to go straight on with, and its arguments, if there is one.
    fn transfer(
        &mut self,
        place: usize,
        transfer: &Transfer,
        lifetimes: &Lifetimes,
    ) -> Option<(usize, Vec<Value>)> {
        let program = self.program;
        let release_operands = |emitter: &mut Emitter| {
            emitter.frame.retain(|var| lifetimes.0.get(&var) == Some(&Lifetimes::BEYOND));
        };
        match transfer {
            Transfer::Jump(target, args) => {
                let params = &program[*target].params;
                let target = self.flow.place(*target);
                if self.flow.predecessors[target].len() == 1
                    && self.cold[target] == self.cold[place]
                {
                    return Some((target, self.arguments(args, params)));
                }
                self.jump(place, target, args);
            }
            Transfer::Branch { test, yes, no } => {
                self.emitter.at(test.site);
                let operands = operations::operands(self.emitter, test);
                release_operands(self.emitter);
                let (yes, no) = (self.arm(*yes), self.arm(*no));
                operations::test(self.emitter, test, &operands, yes, no);
            }
            Transfer::Switch { value, cases, default } => {
                let value = self.emitter.operand(*value, Repr::Tagged);
                let cases: Vec<_> =
                    cases.iter().map(|&(word, arm)| (word, self.arm(arm))).collect();
                let default = self.arm(*default);
                switch::emit(self.emitter, value, &cases, default);
            }
            Transfer::Call(call) => {
                self.emitter.at(call.site);
                let params = if let Callee::Known(callee) = call.callee {
                    program.params(callee)
                } else {
                    &[]
                };
                let args = self.arguments(&call.args, params);
                release_operands(self.emitter);
                let results = self.call(call, &args);
                return call.then.map(|then| (self.flow.place(then), results));
            }
            Transfer::Return(results) => {
                let reprs = program[self.func].results.iter();
                let results: Vec<_> = results
                    .iter()
                    .zip(reprs)
                    .map(|(&atom, &repr)| self.emitter.operand(atom, repr))
                    .collect();
                self.emitter.ins().return_(&results);
            }
            Transfer::Fail(operation) => {
                self.emitter.at(operation.site);
                let Op::Primitive(primitive) = operation.op else {
                    unreachable!("only primitives fail")
                };
                let operands = operations::operands(self.emitter, operation);
                self.emitter.fail(primitive, &operands);
            }
            Transfer::Unreachable => self.emitter.unreachable(),
        }
        None
    }

    /// Arguments past the given parameters are tagged.
    fn arguments(&mut self, args: &[Atom], params: &[Var]) -> Vec<Value> {
        let reprs = params
            .iter()
            .map(|&param| self.program[param].repr)
            .chain(std::iter::repeat(Repr::Tagged));
        args.iter().zip(reprs).map(|(&atom, repr)| self.emitter.operand(atom, repr)).collect()
    }

    /// The block for an arm of a branch, which starts with the frame as it is now.
    fn arm(&mut self, cont: Cont) -> Block {
        let place = self.flow.place(cont);
        self.open_edge(place, self.cold[place], Args::new())
    }

    fn call(&mut self, call: &Call, args: &[Value]) -> Vec<Value> {
        let (emitter, is_tail) = (&mut *self.emitter, call.then.is_none());
        let callee = match call.callee {
            Callee::Known(func) => {
                let results = (!is_tail).then_some(&self.program[func].results[..]);
                return emitter.call_known(LinkSymbol::Unit(Unit::Function(func)), args, results);
            }
            Callee::Unknown { is_procedure } => {
                if !is_procedure {
                    require_procedure(emitter, args[0]);
                }
                return emitter.call_procedure(args[0], &args[1..], is_tail);
            }
            Callee::Control(Primitive::Apply) => Stub::Apply.into(),
            Callee::Control(Primitive::ApplyValues) => Stub::ApplyValues.into(),
            Callee::Control(Primitive::Capture) => LinkSymbol::Import(entry::CAPTURE),
            Callee::Control(Primitive::Resume) => LinkSymbol::Import(entry::RESUME),
            Callee::Control(other) => unreachable!("{other:?} is no control primitive"),
        };
        emitter.call_known(callee, args, (!is_tail).then_some(&[Repr::Tagged]))
    }
}

pub fn require_procedure(emitter: &mut Emitter, value: Value) {
    let (failure, next) = (emitter.cold_block(), emitter.block());
    let mismatch = emitter.mismatch(value, brolga_abi::word::TAG_MASK, Tag::Procedure as u64);
    emitter.branch(mismatch, failure, next);
    emitter.enter(failure);
    emitter.fail(Primitive::NotAProcedure, &[value]);
    emitter.enter(next);
}
