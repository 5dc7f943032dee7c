//! Moves what is the same on every turn out of a fast loop, with the checks that it needs.
//!
//! The types on an operation may rest on tests inside the loop, so here they only guide the
//! guesses.

use brolga_abi::Primitive;

use super::ahead::{LoopChange, Preparer};
use super::guards::{early_guards, is_as_guessed, is_right_sequence, without_checks};
use super::guess::Guess;
use crate::ir::*;
use crate::remark::Decision;
use crate::types::general_twin;

/// Each hoisted value holds a register or a stack slot for the whole loop.
const MAX_HOISTED: usize = 16;

/// An operation that cannot fail once some tests have held.
struct Guarded {
    tests: Vec<Operation>,
    op: Op,
}

pub fn hoist(preparer: &mut Preparer) {
    let statements = preparer.statements();
    let stores: Vec<&Operation> =
        statements.iter().map(|(_, _, it)| it).filter(|it| it.op.writes()).collect();
    for (place, var, original) in &statements {
        let args: Option<Args> = original.args.iter().map(|&it| preparer.invariant(it)).collect();
        let Some(args) = args else { continue };
        let moved = Operation::new(original.op, args, original.site);
        let Some(Guarded { tests, op }) = guarded(preparer, *var, original, &moved) else {
            continue;
        };
        // A test that the loop might never have made could keep it from its fast version for good.
        if (!tests.is_empty() && !preparer.plain.is_on_every_turn(*place))
            || stores.iter().any(|store| may_change(store, original))
            || preparer.preparation.changes.len() == MAX_HOISTED
        {
            continue;
        }
        for test in tests {
            preparer.require(test);
        }
        let hoisted = preparer.compute(Operation { op, ..moved });
        preparer.program[hoisted].name = preparer.program[*var].name.clone();
        preparer.preparation.changes.insert(*var, LoopChange::Hoisted(hoisted));
        if !matches!(op, Op::Global(_) | Op::Captured(..) | Op::Unbox(_)) {
            preparer.program.remark(original.site.span, Decision::Hoisted);
        }
    }
    guard_hoisted_values(preparer);
}

fn guard_hoisted_values(preparer: &mut Preparer) {
    let mut tests: Vec<Operation> = Vec::new();
    for &place in &preparer.plain.places {
        let cont = &preparer.program[preparer.plain.flow.conts[place]];
        for (result, operation) in cont.operations_and_results() {
            for mut test in early_guards(preparer.guesses, result, operation) {
                let subject = test.subject().atom;
                if let Some(hoisted) = preparer.invariant(subject).filter(|&it| it != subject)
                    && tests.iter().all(|it| it.subject().atom != hoisted)
                {
                    test.args[0] = hoisted;
                    tests.push(test);
                }
            }
        }
    }
    for test in tests {
        preparer.require(test);
    }
}

/// `moved` is the original with the operands that it has before the loop.
fn guarded(
    preparer: &Preparer,
    result: Var,
    original: &Operation,
    moved: &Operation,
) -> Option<Guarded> {
    use Primitive::*;
    let (args, site) = (&moved.args, moved.site);
    let mut guarded = Guarded { tests: Vec::new(), op: moved.op };
    match moved.op {
        Op::Global(_) | Op::Captured(..) | Op::Unbox(_) => {}
        _ if moved.is_length() => guarded.tests.push(is_right_sequence(moved)?),
        Op::Primitive(RecordRef) => {
            guarded.tests.push(Operation::primitive(IsRecord, [args[0], args[1]], site));
        }
        Op::Primitive(VectorRef | FloatVectorRef | StringRef | BytevectorRef) => {
            let in_bounds = Op::InBounds(moved.length_primitive());
            guarded.tests.push(is_right_sequence(moved)?);
            guarded.tests.push(is_as_guessed(args[1], Guess::Fixnum, site));
            guarded.tests.push(Operation::new(in_bounds, args.clone(), site));
            if preparer.guesses.loads_float(Some(result), original) {
                guarded.tests.push(Operation::new(Op::HoldsFloat, args.clone(), site));
                guarded.op = Op::Flonum(FloatVectorRef);
            }
        }
        Op::Flonum(Add | Subtract | Multiply | Divide | Abs) => {
            guarded.tests.extend(args.iter().map(|&it| is_as_guessed(it, Guess::Flonum, site)));
        }
        _ => return arithmetic(preparer, result, original, moved),
    }
    Some(guarded)
}

fn arithmetic(
    preparer: &Preparer,
    result: Var,
    original: &Operation,
    moved: &Operation,
) -> Option<Guarded> {
    use Primitive::*;
    let (Op::Primitive(primitive) | Op::Fixnum(primitive)) = original.op else { return None };
    // Where the fixnum operation would fail, the guard on its twin does.
    let primitive = match primitive {
        FxAdd | FxSubtract | FxMultiply => general_twin(primitive)?,
        other => other,
    };
    let general = Operation { op: Op::Primitive(primitive), ..original.clone() };
    let guesses = preparer.guesses;
    let mut guessed = guesses.fixnums_or_flonums(&general)?;
    if general.op != original.op {
        guessed.fill(Guess::Fixnum);
    }
    let is_safe = match primitive {
        Add | Subtract | Multiply | Negate | Abs | Maximum | Minimum | Inexact | Sqrt => true,
        BitwiseAnd | BitwiseIor | BitwiseXor => true,
        Divide if guessed[1] == Guess::Flonum => true,
        Divide | Quotient | Remainder | Modulo => moved.args[1].fixnum().is_some_and(|it| it > 0),
        _ => false,
    };
    let is_on_words = (0..guessed.len()).any(|index| guesses.is_likely_word(original, index));
    let is_complex = original.types.iter().any(|ty| ty.is_likely_complex());
    if !is_safe || is_on_words || is_complex || guesses.role(Some(result)).is_some() {
        return None;
    }
    let operands = moved.args.iter().zip(&guessed);
    let mut tests: Vec<Operation> =
        operands.map(|(&atom, &guess)| is_as_guessed(atom, guess, moved.site)).collect();
    let mut op = general.op;
    if let Some((condition, unchecked)) =
        without_checks(&Operation { op, ..moved.clone() }, &guessed)
    {
        tests.push(condition);
        op = unchecked;
    }
    Some(Guarded { tests, op })
}

fn may_change(store: &Operation, load: &Operation) -> bool {
    use Primitive::*;
    let reads_memory = load.is_indexed()
        || matches!(load.op, Op::Global(_) | Op::Unbox(_) | Op::Primitive(RecordRef));
    let field = |operation: &Operation| operation.field_access().and_then(|it| it.index);
    match (store.op, load.op) {
        _ if !reads_memory => false,
        (Op::SetGlobal(global), other) => other == Op::Global(global),
        (Op::SetBox(cell), other) => other == Op::Unbox(cell),
        // No primitive can reach a variable.
        (_, Op::Global(_) | Op::Unbox(_)) => false,
        (Op::Primitive(RecordSet), Op::Primitive(RecordRef)) => {
            field(store).zip(field(load)).is_none_or(|(stored, loaded)| stored == loaded)
        }
        (Op::Primitive(RecordSet | SetCar | SetCdr), _) => false,
        _ if store.is_indexed() => {
            let is_apart =
                store.family.is_some() && load.family.is_some() && store.family != load.family;
            load.is_indexed() && store.length_primitive() == load.length_primitive() && !is_apart
        }
        _ => true,
    }
}
