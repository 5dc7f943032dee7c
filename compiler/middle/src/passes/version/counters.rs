//! Checks all the indices of a counted loop at once, before it starts.
//!
//! A counter that only moves towards its limit lies between its first value and that limit. An
//! index that is linear in the counter then lies between its values at those two ends.

use brolga_abi::Primitive;
use brolga_abi::element::Element;
use rustc_hash::FxHashMap;

use super::ahead::{LoopChange, Preparer};
use super::guards::{is_as_guessed, is_element, is_right_sequence};
use super::guess::Guess;
use crate::ir::*;
use crate::remark::Decision;
use crate::types::{Kinds, Relation, Type, general_twin};

struct Counter {
    param: Var,
    rises: bool,
    limit: Atom,
    stop: LoopStop,
    /// The place where the test has let the loop go on.
    body: usize,
    /// The variables that the turns end with, unless they leave the counter as it is.
    next: Vec<Var>,
    site: Site,
}

/// Where the loop ends, measured against its limit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LoopStop {
    OnlyAt,
    AtOrPast,
    Past,
}

/// Arithmetic on one operand that is linear in a parameter, and one that is invariant.
#[derive(Clone, Copy)]
struct Term {
    primitive: Primitive,
    linear: Var,
    invariant: Atom,
    is_linear_first: bool,
    place: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Slope {
    One,
    MinusOne,
    Other,
}

type Terms = FxHashMap<Var, Term>;

pub fn check_ahead(preparer: &mut Preparer) {
    let statements = preparer.statements();
    let Some((counter, terms)) = find_counter(preparer, &statements) else { return };
    let mut checker = Checker { preparer, counter: &counter, terms: &terms };
    let mut accesses = Vec::new();
    for (place, var, operation) in &statements {
        if checker.is_predictable(*place, operation) {
            accesses.push((*var, operation));
        }
    }
    if accesses.is_empty() {
        return checker.spare_the_counter();
    }
    let ends = checker.ends();
    for (var, operation) in accesses {
        checker.access(var, operation, ends);
    }
}

fn find_counter(
    preparer: &Preparer,
    statements: &[(usize, Var, Operation)],
) -> Option<(Counter, Terms)> {
    let plain = preparer.plain;
    for &place in plain.places.iter().filter(|&&it| plain.is_on_every_turn(it)) {
        let Some(mut counter) = exit_test(preparer, place) else { continue };
        let terms = linear_terms(preparer, statements, counter.param);
        if let Some(next) = next_values(preparer, &mut counter, &terms) {
            return Some((Counter { next, ..counter }, terms));
        }
    }
    None
}

/// The counter that a branch would show, if it ends the loop by comparing a parameter with a limit.
fn exit_test(preparer: &Preparer, place: usize) -> Option<Counter> {
    let (program, plain) = (&*preparer.program, preparer.plain);
    let Transfer::Branch { test, yes, no } = &program[plain.flow.conts[place]].transfer else {
        return None;
    };
    let relation = match test.op {
        Op::IS_EQ => Relation::Equal,
        Op::Primitive(primitive) => Relation::numeric(primitive)?,
        _ => return None,
    };
    let is_fixnum = |ty: &Type| ty.is(Kinds::FIXNUM);
    let is_on_fixnums = match preparer.guesses.operands(None, test) {
        Some(guessed) => guessed.iter().all(|&it| it == Guess::Fixnum),
        None if test.op == Op::IS_EQ => test.types.iter().any(is_fixnum),
        None => test.types.iter().all(is_fixnum),
    };
    if !is_on_fixnums {
        return None;
    }
    let (yes, no) = (plain.flow.place(*yes), plain.flow.place(*no));
    let goes_on_if = plain.places.contains(&yes);
    if goes_on_if == plain.places.contains(&no) {
        return None;
    }
    let params = &program[plain.header()].params;
    let as_param = |atom: Atom| atom.var().filter(|it| params.contains(it));
    let (first, second) = (test.args[0], test.args.get(1).copied().unwrap_or(Atom::count(0)));
    let (param, limit, is_param_first) = match (as_param(first), as_param(second)) {
        (Some(param), None) => (param, preparer.invariant(second)?, true),
        (None, Some(param)) => (param, preparer.invariant(first)?, false),
        _ => return None,
    };
    let (first_stays_below, stop) = match (relation, goes_on_if) {
        (Relation::Equal, true) => return None,
        (Relation::Equal, false) => (true, LoopStop::OnlyAt),
        (Relation::Less, true) | (Relation::GreaterOrEqual, false) => (true, LoopStop::AtOrPast),
        (Relation::LessOrEqual, true) | (Relation::Greater, false) => (true, LoopStop::Past),
        (Relation::Greater, true) | (Relation::LessOrEqual, false) => (false, LoopStop::AtOrPast),
        (Relation::GreaterOrEqual, true) | (Relation::Less, false) => (false, LoopStop::Past),
    };
    let (rises, body) = (first_stays_below == is_param_first, if goes_on_if { yes } else { no });
    Some(Counter { param, rises, limit, stop, body, next: Vec::new(), site: test.site })
}

fn linear_terms(preparer: &Preparer, statements: &[(usize, Var, Operation)], param: Var) -> Terms {
    use Primitive::*;
    let mut terms = Terms::default();
    for (place, var, operation) in statements {
        let (Op::Primitive(primitive) | Op::Fixnum(primitive)) = operation.op else { continue };
        let primitive = general_twin(primitive).unwrap_or(primitive);
        let (Add | Subtract | Multiply, &[first, second]) = (primitive, &operation.args[..]) else {
            continue;
        };
        let as_linear = |atom: Atom| atom.var().filter(|it| *it == param || terms.contains_key(it));
        let is_linear_first = as_linear(first).is_some();
        let (linear, other) = if is_linear_first { (first, second) } else { (second, first) };
        if let Some((linear, invariant)) = as_linear(linear).zip(preparer.invariant(other)) {
            terms.insert(
                *var,
                Term { primitive, linear, invariant, is_linear_first, place: *place },
            );
        }
    }
    terms
}

/// What the turns end with, if each takes the counter towards its limit and cannot jump that. For
/// a test of equality, they also settle the direction.
fn next_values(preparer: &Preparer, counter: &mut Counter, terms: &Terms) -> Option<Vec<Var>> {
    let (program, plain) = (&*preparer.program, preparer.plain);
    let params = &program[plain.header()].params;
    let position = params.iter().position(|&it| it == counter.param)?;
    let mut next = Vec::new();
    for &latch in &plain.latches {
        let var = program[plain.flow.conts[latch]].transfer.atoms().get(position)?.var()?;
        if var == counter.param {
            continue;
        }
        let term = terms.get(&var).filter(|it| it.linear == counter.param)?;
        let adds = match term.primitive {
            Primitive::Add => true,
            Primitive::Subtract if term.is_linear_first => false,
            _ => return None,
        };
        // A step that is not constant gets a guard that it is not negative.
        let rises = adds == term.invariant.fixnum().is_none_or(|it| it >= 0);
        if counter.stop == LoopStop::OnlyAt {
            term.invariant.fixnum().filter(|it| it.abs() == 1)?;
            counter.rises = if next.is_empty() { rises } else { counter.rises };
        }
        if rises != counter.rises
            || (term.invariant.is_constant() && term.invariant.fixnum().is_none())
        {
            return None;
        }
        next.push(var);
    }
    (!next.is_empty()).then_some(next)
}

struct Checker<'a, 'p> {
    preparer: &'a mut Preparer<'p>,
    counter: &'a Counter,
    terms: &'a Terms,
}

/// The counter is at least `low`, and less than `high`.
#[derive(Clone, Copy)]
struct Ends {
    low: Atom,
    high: Atom,
}

impl Checker<'_, '_> {
    fn is_predictable(&self, place: usize, operation: &Operation) -> bool {
        let Some(Indexing { sequence, index, .. }) = operation.indexing() else { return false };
        let is_linear = |var| var == self.counter.param || self.terms.contains_key(&var);
        operation.needs_bounds_check()
            && operation.access().is_none_or(|it| it.width() == 1)
            && index.atom.var().is_some_and(is_linear)
            && self.preparer.invariant(sequence.atom).is_some()
            && self.preparer.plain.is_on_every_turn(place)
            && self.is_in_body(place)
    }

    fn is_in_body(&self, place: usize) -> bool {
        self.preparer.plain.flow.dominates(self.counter.body, place)
    }

    /// A counter that is short of a fixnum can take one more step. Inference sees that for itself,
    /// unless the loop tests for equality.
    fn spare_the_counter(&mut self) {
        if self.counter.stop == LoopStop::OnlyAt {
            for atom in [self.counter.param.into(), self.counter.limit] {
                self.preparer.require(is_as_guessed(atom, Guess::Fixnum, self.counter.site));
            }
            self.require_start_before_limit();
            for &var in &self.counter.next {
                self.mark_unchecked(var);
            }
        }
    }

    fn require_start_before_limit(&mut self) {
        let Counter { param, limit, rises, .. } = *self.counter;
        let relation = if rises { Primitive::LessOrEqual } else { Primitive::GreaterOrEqual };
        self.require(relation, param.into(), limit);
    }

    fn ends(&mut self) -> Ends {
        let Counter { param, limit, rises, stop, .. } = *self.counter;
        self.require_small(param.into());
        self.require_small(limit);
        if stop == LoopStop::OnlyAt {
            self.require_start_before_limit();
        }
        for &var in &self.counter.next {
            let step = self.terms[&var].invariant;
            self.require_small(step);
            if !step.is_constant() {
                self.require(Primitive::GreaterOrEqual, step, Atom::count(0));
            }
            self.mark_unchecked(var);
        }
        let (low, high) = if rises { (param.into(), limit) } else { (limit, param.into()) };
        let has_low = rises || stop == LoopStop::Past;
        let has_high = !rises || stop == LoopStop::Past;
        let mut after = |end: Atom| self.compute(Op::Fixnum(Primitive::Add), end, Atom::count(1));
        let low = if has_low { low } else { after(low) };
        Ends { low, high: if has_high { after(high) } else { high } }
    }

    fn access(&mut self, var: Var, operation: &Operation, ends: Ends) {
        let (Some(index), Some(sequence)) =
            (operation.args[1].var(), self.preparer.invariant(operation.args[0]))
        else {
            return;
        };
        let (at_low, at_high) = (self.value_at(index, ends.low), self.value_at(index, ends.high));
        let slope = self.slope(index);
        if slope == Slope::Other {
            return;
        }
        let Some(mut is_sequence) = is_right_sequence(operation) else { return };
        is_sequence.args[0] = sequence;
        let measure = Op::Primitive(operation.length_primitive());
        let length = Operation::new(measure, is_sequence.args.clone(), operation.site);
        self.preparer.require(is_sequence);
        let length = self.preparer.compute(length).into();
        // The index never gets to its value at the high end. So a loop of no turns passes too.
        if slope == Slope::One {
            self.require(Primitive::GreaterOrEqual, at_low, Atom::count(0));
            self.require(Primitive::LessOrEqual, at_high, length);
        } else {
            let minus_one = self.preparer.program.literals.add_integer(-1);
            self.require(Primitive::GreaterOrEqual, at_high, minus_one);
            self.require(Primitive::Less, at_low, length);
        }
        self.preparer.preparation.changes.insert(var, LoopChange::InBounds);
        self.preparer.program.remark(operation.site.span, Decision::CheckedAhead);
    }

    fn slope(&self, var: Var) -> Slope {
        let Some(term) = self.terms.get(&var) else { return Slope::One };
        let is_negated = term.primitive == Primitive::Subtract && !term.is_linear_first;
        match self.slope(term.linear) {
            _ if term.primitive == Primitive::Multiply => Slope::Other,
            Slope::One if is_negated => Slope::MinusOne,
            Slope::MinusOne if is_negated => Slope::One,
            same => same,
        }
    }

    /// Computes a term for one value of the counter. Once that is done for both ends, the term
    /// cannot overflow between them: sums have small operands, and products are checked.
    fn value_at(&mut self, var: Var, end: Atom) -> Atom {
        let Some(&Term { primitive, linear, invariant, is_linear_first, .. }) =
            self.terms.get(&var)
        else {
            return end;
        };
        let linear = self.value_at(linear, end);
        let (first, second) =
            if is_linear_first { (linear, invariant) } else { (invariant, linear) };
        self.require_small(invariant);
        self.mark_unchecked(var);
        if primitive != Primitive::Multiply {
            return self.compute(Op::Fixnum(primitive), first, second);
        }
        let site = self.counter.site;
        self.preparer.require(Operation::new(Op::Fits(primitive), [first, second], site));
        let product = self.compute(Op::Fixnum(primitive), first, second);
        self.require_small(product);
        product
    }

    fn mark_unchecked(&mut self, var: Var) {
        let Term { primitive, place, .. } = self.terms[&var];
        if self.is_in_body(place) {
            self.preparer.preparation.changes.insert(var, LoopChange::Unchecked(primitive));
        }
    }

    /// So small that no loop has enough additions to overflow a fixnum.
    fn require_small(&mut self, atom: Atom) {
        self.preparer.require(is_element(atom, Element::S32, self.counter.site));
    }

    fn require(&mut self, relation: Primitive, first: Atom, second: Atom) {
        self.preparer.require(Operation::primitive(relation, [first, second], self.counter.site));
    }

    fn compute(&mut self, op: Op, first: Atom, second: Atom) -> Atom {
        self.preparer.compute(Operation::new(op, [first, second], self.counter.site)).into()
    }
}
