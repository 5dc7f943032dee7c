//! Whole-program inference of types and ranges, on closure-converted code.
//!
//! It starts from the assumption that nothing runs and no variable has a value, and grows both
//! until they are stable. A callee is analysed as soon as it is first called, and a
//! function again whenever a summary that it read has grown. Afterwards every operation carries
//! its operands' types, and code that cannot run is [`Transfer::Unreachable`].

use std::collections::VecDeque;
use std::rc::Rc;

use brolga_number::{Number, Real};
use brolga_tree::{Constant, GlobalId};
use cranelift_entity::{EntitySet, SecondaryMap};

use super::summaries::{Place, Summaries};
use super::{Families, Kinds, Type};
use crate::analysis::{Census, Flow};
use crate::ir::*;

/// After so many analyses a function stops believing summaries, which keeps the whole linear.
const MAX_ANALYSES: u32 = 40;

pub(super) struct Inference<'a> {
    pub program: &'a mut Program,
    pub families: Families,
    summaries: Summaries,
    states: SecondaryMap<Func, AnalysisState>,
    queue: VecDeque<Func>,
    /// The type of each variable where it is defined.
    pub defined: SecondaryMap<Var, Type>,
    /// For a variable that holds a sequence's length, the sequence.
    pub measured: SecondaryMap<Var, Option<Var>>,
    pub reached: EntitySet<Cont>,
}

#[derive(Clone, Default)]
struct AnalysisState {
    flow: Option<Rc<Flow>>,
    analyses: u32,
    is_current: bool,
    is_running: bool,
}

pub fn infer(program: &mut Program) {
    let census = Census::new(program);
    let mut inference = Inference {
        families: Families::new(program, &census),
        program,
        summaries: Summaries::default(),
        states: SecondaryMap::new(),
        queue: VecDeque::new(),
        defined: SecondaryMap::new(),
        measured: SecondaryMap::new(),
        reached: EntitySet::new(),
    };
    inference.seed(&census);
    while let Some(func) = inference.queue.pop_front() {
        inference.update(func);
    }
    inference.record(&census);
}

impl Inference<'_> {
    fn seed(&mut self, census: &Census) {
        for index in 0..self.program.globals.len() {
            let global = GlobalId(index as u32);
            if self.program[global].maybe_early {
                self.write(Place::Global(global), Type::of(Kinds::UNASSIGNED));
            }
        }
        let literals = &self.program.literals;
        let is_flonum =
            |&id| matches!(literals.get(id), Constant::Number(Number::Real(Real::Flonum(_))));
        if literals
            .all()
            .iter()
            .any(|it| matches!(it, Constant::Vector(items) if items.iter().any(is_flonum)))
        {
            self.write(Place::Elements, Type::FLONUM);
        }

        for func in census.funcs() {
            if self.program[func].kind == FunctionKind::Marked {
                self.write(Place::Result(func, 0), Type::ANY);
            }
        }

        self.queue.push_back(self.program.main);
        for &proc in &census.escaping {
            for func in self.program[proc].funcs().collect::<Vec<_>>() {
                for index in 0..self.program.params(func).len() {
                    self.write(Place::Parameter(func, index), Type::ANY);
                }
                self.queue.push_back(func);
            }
        }
    }

    /// Analyses a function that is called for the first time. After that, what its calls add waits
    /// in the queue, so that one analysis serves many of them.
    pub fn meet(&mut self, func: Func) {
        if self.states[func].analyses == 0 {
            self.update(func);
        }
    }

    /// Analyses a function, unless that is under way or would find nothing new.
    fn update(&mut self, func: Func) {
        let state = &mut self.states[func];
        if state.is_current || state.is_running {
            return;
        }
        let flow = state.flow.get_or_insert_with(|| Rc::new(Flow::new(self.program, func))).clone();
        state.is_running = true;
        while !std::mem::replace(&mut self.states[func].is_current, true) {
            self.states[func].analyses += 1;
            self.walk_until_stable(func, &flow);
        }
        self.states[func].is_running = false;
    }

    pub fn read(&mut self, place: Place, reader: Func) -> Type {
        if self.states[reader].analyses > MAX_ANALYSES {
            return Type::ANY;
        }
        self.summaries.read(place, reader)
    }

    pub fn write(&mut self, place: Place, ty: Type) {
        for reader in self.summaries.write(place, ty) {
            let state = &mut self.states[reader];
            if state.analyses <= MAX_ANALYSES && std::mem::take(&mut state.is_current) {
                self.queue.push_back(reader);
            }
        }
    }

    fn record(self, census: &Census) {
        for (func, conts) in &census.functions {
            self.program[*func].result_type = self.summaries.peek(Place::Result(*func, 0));
            for &cont in conts {
                let old = self.program.take(cont);
                for var in
                    old.params.iter().copied().chain(old.body.iter().flat_map(Statement::results))
                {
                    self.program[var].ty = self.defined[var];
                }
                if self.reached.contains(cont) {
                    self.program[cont] = old;
                }
            }
        }
    }
}
