//! Copies small procedures into their callers, across libraries.
//!
//! Callees are done first, so their sizes are final. A larger one is still copied if it calls an
//! argument that is a known procedure, as `map` and `fold` do. If such a callee is recursive, the
//! call gets a specialised copy instead.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::analysis::{Census, Flow};
use crate::ir::*;
use crate::remark::Decision;
use crate::rewrite::{Copier, drop_unreached_procedures};

/// The sizes up to which a callee is inlined anywhere, in a loop, and for a known procedure.
const SMALL: usize = 14;
const SMALL_IN_LOOP: usize = 40;
const HIGHER_ORDER: usize = 120;
/// A constant argument usually folds a test or two.
const CONSTANT_BONUS: usize = 2;
/// Past this size a caller takes only callees that are no larger than the call.
const MAX_CALLER: usize = 1200;
const TINY: usize = 4;
/// How much all the copies of one callee may add, times the size of the program. A small program
/// can afford any amount; in a large one, popular callees stay calls and builds stay quick.
const GROWTH_BUDGET: usize = 1_500_000;
const MIN_GROWTH: usize = 60;
/// How many times as much the copies inside loops may add.
const LOOP_FACTOR: usize = 8;

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    // This pass looks into nested procedures, and copies them.
    drop_unreached_procedures(program, &census);
    let size: usize = census.functions.iter().map(|(_, conts)| program.size_of(conts)).sum();
    let max_growth = MIN_GROWTH.max(GROWTH_BUDGET / (size + 1));
    let mut inliner = Inliner { program, census: &census, max_growth, states: SecondaryMap::new() };
    for func in census.funcs() {
        inliner.visit(func);
    }
}

struct Inliner<'a> {
    program: &'a mut Program,
    census: &'a Census,
    max_growth: usize,
    states: SecondaryMap<Func, InliningState>,
}

#[derive(Clone, Default)]
enum InliningState {
    #[default]
    Unseen,
    Open {
        is_recursive: bool,
    },
    Done {
        is_recursive: bool,
        summary: Option<CalleeSummary>,
    },
}

/// Describes a function that is small enough to copy.
#[derive(Clone)]
struct CalleeSummary {
    /// Nested functions included.
    size: usize,
    /// For each parameter: whether it is called.
    called: Vec<bool>,
    /// For each parameter: whether the function's calls to itself pass it on unchanged.
    invariant: Vec<bool>,
    calls_itself: bool,
}

enum Plan {
    Inline,
    Specialise(Vec<Option<Atom>>),
}

impl Inliner<'_> {
    fn visit_procedure(&mut self, proc: Proc) {
        for Clause { func, .. } in self.program[proc].clauses.clone() {
            self.visit(func);
        }
    }

    fn visit(&mut self, func: Func) {
        if !matches!(self.states[func], InliningState::Unseen) {
            return;
        }
        self.states[func] = InliningState::Open { is_recursive: false };
        let flow = Flow::new(self.program, func);
        for &cont in &flow.conts {
            let nested: Vec<Proc> = self.program[cont].procedures().collect();
            for proc in nested {
                self.visit_procedure(proc);
            }
            if let Some((callee, _)) = self.program[cont].transfer.known_call() {
                match &mut self.states[callee] {
                    InliningState::Open { is_recursive } => *is_recursive = true,
                    _ => self.visit(callee),
                }
            }
        }

        let is_recursive = matches!(self.states[func], InliningState::Open { is_recursive: true });
        let mut size = self.program.size_of(&flow.conts);
        for (place, &cont) in flow.conts.iter().enumerate() {
            let Some((callee, call)) = self.program[cont].transfer.known_call() else { continue };
            let repeats = flow.loop_of[place].is_some() || (is_recursive && size <= SMALL_IN_LOOP);
            let limit = if size > MAX_CALLER {
                TINY
            } else if repeats {
                SMALL_IN_LOOP
            } else {
                SMALL
            };
            if let Some((plan, growth)) = self.plan(callee, call, limit) {
                self.apply(cont, callee, plan);
                size += growth;
            }
        }
        self.states[func] = InliningState::Done { is_recursive, summary: self.summarise(func) };
    }

    fn plan(&self, callee: Func, call: &Call, limit: usize) -> Option<(Plan, usize)> {
        let InliningState::Done { is_recursive, summary: Some(summary) } = &self.states[callee]
        else {
            return None;
        };
        let is_known_callee = |index: usize| {
            summary.called[index] && self.program.known_procedure(call.args[index]).is_some()
        };
        // A procedure argument is worth more than a loop, as the callee usually has a loop of its
        // own.
        let growth = summary.size.saturating_sub(TINY) * self.census.known_calls[callee] as usize;
        let is_affordable = growth <= self.max_growth * LOOP_FACTOR * LOOP_FACTOR / 2;
        let is_higher_order =
            limit > TINY && is_affordable && (0..call.args.len()).any(is_known_callee);
        if summary.calls_itself {
            let fix = |index: usize| {
                (is_known_callee(index) && summary.invariant[index]).then(|| call.args[index])
            };
            let fixed: Vec<_> = (0..call.args.len()).map(fix).collect();
            let is_worthwhile = is_higher_order && fixed.iter().any(Option::is_some);
            return is_worthwhile.then_some((Plan::Specialise(fixed), 0));
        }
        let bonus = CONSTANT_BONUS * call.args.iter().filter(|atom| atom.is_constant()).count();
        let allowed = self.max_growth * if limit > SMALL { LOOP_FACTOR } else { 1 };
        // `record-accessor` and its kin shrink to a small constant procedure once given a type.
        let folds_away = summary.size <= SMALL_IN_LOOP
            && !self.program.procedure_of(callee).is_user
            && call.args.first().is_some_and(|it| it.record_type().is_some());
        let fits =
            is_higher_order || folds_away || (summary.size <= limit + bonus && growth <= allowed);
        (fits && (!is_recursive || summary.size <= TINY)).then_some((Plan::Inline, summary.size))
    }

    fn apply(&mut self, cont: Cont, callee: Func, plan: Plan) {
        let Transfer::Call(mut call) = self.program[cont].transfer.clone() else { return };
        let name = self.program.procedure_of(callee).name.clone();
        match plan {
            Plan::Inline => {
                let entry = Copier::new(self.program).inline(callee, Some(call.site), call.then);
                self.program[cont].transfer = Transfer::Jump(entry, call.args);
                self.program.remark(call.site.span, Decision::Inlined(name));
            }
            Plan::Specialise(fixed) => {
                let (proc, copy) = Copier::new(self.program).specialise(callee, &fixed);
                let mut fixed = fixed.iter();
                call.args.retain(|_| fixed.next().is_some_and(Option::is_none));
                self.program.remark(call.site.span, Decision::Specialised(name));
                self.program[cont].body.push(Statement::Fix(vec![proc]));
                self.program[cont].transfer =
                    Transfer::Call(Call { callee: Callee::Known(copy), ..call });
            }
        }
    }

    fn summarise(&self, func: Func) -> Option<CalleeSummary> {
        let program = &*self.program;
        let params = program.params(func);
        let places: FxHashMap<Var, usize> = params.iter().copied().zip(0..).collect();
        let (called, invariant) = (vec![false; params.len()], vec![true; params.len()]);
        let mut summary = CalleeSummary { size: 0, called, invariant, calls_itself: false };
        let mut pending = vec![func];
        while let Some(inner) = pending.pop() {
            if program[inner].kind == FunctionKind::Piece {
                return None;
            }
            for cont in program.conts_of(inner).into_iter().map(|cont| &program[cont]) {
                summary.size += cont.size();
                if summary.size > HIGHER_ORDER {
                    return None;
                }
                pending.extend(cont.procedures().flat_map(|proc| program[proc].funcs()));
                let Some(call) = cont.transfer.call() else { continue };
                for (index, &arg) in call.args.iter().enumerate() {
                    if call.callee == Callee::Known(func) {
                        summary.invariant[index] &= arg == params[index].into();
                    }
                    if let Some(&place) = arg.var().and_then(|var| places.get(&var)) {
                        summary.called[place] |= self.calls_argument(call, index);
                    }
                }
                summary.calls_itself |= call.callee == Callee::Known(func);
            }
        }
        Some(summary)
    }

    fn calls_argument(&self, call: &Call, index: usize) -> bool {
        match call.callee {
            Callee::Known(callee) => {
                matches!(&self.states[callee], InliningState::Done { summary: Some(it), .. } if it.called[index])
            }
            Callee::Unknown { .. } | Callee::Control(_) => index == 0,
        }
    }
}
