//! The tests that let control into a fast version.

use brolga_abi::element::Element;
use brolga_abi::{Primitive, Type as Declared};
use rustc_hash::FxHashMap;

use super::guess::{Guess, Guesses, demands};
use crate::analysis::Flow;
use crate::ir::*;
use crate::remark::Decision;
use crate::types::Kinds;

/// How an operation runs in the fast version.
pub struct Speculation {
    pub tests: Vec<Operation>,
    /// What it becomes, once the tests hold.
    pub op: Op,
    pub decision: Option<Decision>,
}

/// One step of the way into a fast version.
#[derive(Clone)]
pub enum Step {
    Require(Operation),
    Let(Var, Operation),
}

pub fn speculation(
    guesses: &Guesses,
    result: Option<Var>,
    operation: &Operation,
) -> Option<Speculation> {
    let test = |op| Operation::new(op, operation.args.clone(), operation.site);
    if guesses.loads_float(result, operation) {
        let mut tests = Vec::from_iter(is_right_sequence(operation));
        tests.push(is_as_guessed(operation.args[1], Guess::Fixnum, operation.site));
        tests.extend([test(Op::InBounds(Primitive::FloatVectorLength)), test(Op::HoldsFloat)]);
        let op = Op::Flonum(Primitive::FloatVectorRef);
        return Some(Speculation { tests, op, decision: None });
    }
    let guessed = guesses.operands(result, operation)?;
    let mut tests: Vec<Operation> = operand_guards(guesses, result, operation).collect();
    let mut op = operation.op;
    let is_plain = guesses.role(result).is_none() && !guessed.contains(&Guess::Word);
    let divides =
        matches!(op, Op::Primitive(Primitive::Quotient | Primitive::Remainder | Primitive::Modulo));
    if is_plain && let Some((condition, unchecked)) = without_checks(operation, &guessed) {
        tests.push(condition);
        op = unchecked;
    } else if !is_plain && divides && operation.args[1].var().is_some() {
        tests.push(Operation::primitive(
            Primitive::IsPositive,
            [operation.args[1]],
            operation.site,
        ));
    }
    let decision = match guessed.contains(&Guess::Flonum) {
        true => Some(Decision::FlonumVersion),
        false => is_plain.then_some(Decision::FixnumVersion),
    };
    Some(Speculation { tests, op, decision })
}

/// For arithmetic whose result may be of another type than its operands: the test that it is not,
/// and the operation that relies on that.
pub fn without_checks(operation: &Operation, guessed: &[Guess]) -> Option<(Operation, Op)> {
    let Operation { op: Op::Primitive(primitive), ref args, site, .. } = *operation else {
        return None;
    };
    if primitive == Primitive::Sqrt {
        let is_real =
            Operation::primitive(Primitive::GreaterOrEqual, [args[0], Atom::Float(0)], site);
        return Some((is_real, Op::Flonum(Primitive::Sqrt)));
    }
    let fits = Operation::new(Op::Fits(primitive), args.clone(), site);
    let may_not_fit = operation.may_overflow() || primitive == Primitive::Divide;
    (may_not_fit && !guessed.contains(&Guess::Flonum)).then_some((fits, Op::Fixnum(primitive)))
}

pub fn is_as_guessed(atom: Atom, guess: Guess, site: Site) -> Operation {
    let primitive = match guess {
        Guess::Fixnum => Primitive::IsFixnum,
        Guess::Flonum => Primitive::IsFlonum,
        Guess::Integer => Primitive::IsExactInteger,
        Guess::Word => return is_element(atom, Element::U64, site),
    };
    Operation::primitive(primitive, [atom], site)
}

pub fn is_element(atom: Atom, element: Element, site: Site) -> Operation {
    Operation::primitive(Primitive::IsElement, [atom, Atom::count(element as usize)], site)
}

/// The tests of the operands whose types are not known already.
fn operand_guards(
    guesses: &Guesses,
    result: Option<Var>,
    operation: &Operation,
) -> impl Iterator<Item = Operation> {
    let guessed = guesses.operands(result, operation).into_iter().flatten().enumerate();
    guessed.chain(demands(operation)).filter_map(|(index, guess)| {
        let Operand { atom, ty } = operation.view(index);
        let is_known = match guess {
            Guess::Fixnum => ty.is(Kinds::FIXNUM),
            Guess::Flonum => ty.is(Kinds::FLONUM),
            Guess::Integer => ty.is(Kinds::INTEGER),
            Guess::Word => ty.is_word(),
        };
        (!is_known).then(|| is_as_guessed(atom, guess, operation.site))
    })
}

/// The test that the first operand is the kind of sequence that the operation needs, if any.
pub fn is_right_sequence(operation: &Operation) -> Option<Operation> {
    let (test, element) = match operation.requirement(0) {
        Declared::Vector => (Primitive::IsVector, None),
        Declared::String => (Primitive::IsString, None),
        Declared::Bytevector => (Primitive::IsBytevector, None),
        Declared::NumericVector(it) => (Primitive::IsNumericVector, Some(Atom::count(it as usize))),
        _ => return None,
    };
    let args = [operation.subject().atom].into_iter().chain(element);
    Some(Operation::primitive(test, args, operation.site))
}

/// The tests of single variables that are worth trying before the operation is reached.
pub fn early_guards(
    guesses: &Guesses,
    result: Option<Var>,
    operation: &Operation,
) -> Vec<Operation> {
    let mut tests: Vec<Operation> = operand_guards(guesses, result, operation).collect();
    if !operation.args.is_empty() && operation.needs_type_check(0) {
        tests.extend(is_right_sequence(operation));
    }
    // A later use may well have a better guess than "an integer".
    tests.retain(|test| {
        test.op != Op::Primitive(Primitive::IsExactInteger)
            && test.subject().atom.var().is_some_and(|var| !guesses.is_tested(var))
    });
    tests
}

/// For each loop, the guards that can be tried at its header: those on its parameters and on
/// variables from outside it.
pub fn loop_guards(
    program: &Program,
    flow: &Flow,
    cold: &[bool],
    guesses: &Guesses,
) -> Vec<Vec<Operation>> {
    let mut defined_at = FxHashMap::default();
    for (place, &cont) in flow.conts.iter().enumerate() {
        defined_at.extend(program[cont].definitions().map(|var| (Atom::Var(var), place)));
    }
    let mut guards: Vec<Vec<Operation>> = vec![Vec::new(); flow.loops.len()];
    for (place, &cont) in flow.conts.iter().enumerate() {
        if cold[place] || flow.loop_of[place].is_none() {
            continue;
        }
        let operations = program[cont].operations_and_results();
        for test in operations.flat_map(|(result, it)| early_guards(guesses, result, it)) {
            let subject = test.subject().atom;
            let origin = defined_at[&subject];
            for index in flow.loops_around(place) {
                let header = flow.loops[index].header;
                let is_param =
                    program[flow.conts[header]].params.iter().any(|&it| subject == it.into());
                // Only the innermost loop gains from testing what never changes.
                let is_fixed_here = origin != header
                    && flow.dominates(origin, header)
                    && flow.loop_of[place] == Some(index);
                let is_new = guards[index].iter().all(|it| it.subject().atom != subject);
                if (is_param || is_fixed_here) && is_new {
                    guards[index].push(test.clone());
                }
            }
        }
    }
    guards
}

/// A continuation that passes its parameters to `fast` if all the steps succeed, and else to
/// `slow`.
pub fn guard(program: &mut Program, steps: Vec<Step>, fast: Cont, slow: Cont) -> Cont {
    let params = program[slow].params.clone();
    let args: Args = params.iter().map(|&param| param.into()).collect();
    let mut next = program.new_cont(Vec::new(), Transfer::Jump(fast, args.clone()));
    for step in steps.into_iter().rev() {
        match step {
            Step::Let(var, operation) => {
                program[next].body.insert(0, Statement::Let(var, operation))
            }
            Step::Require(test) => {
                let no = program.new_cont(Vec::new(), Transfer::Jump(slow, args.clone()));
                program[no].cold = true;
                next = program.new_cont(Vec::new(), Transfer::Branch { test, yes: next, no });
            }
        }
    }
    program[next].params = params;
    next
}
