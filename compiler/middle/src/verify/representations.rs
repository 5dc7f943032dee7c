//! Checks that whatever takes a value agrees with whatever gave it on its representation.
//!
//! A slip here would have the bits of a float taken for a pointer, and the check is one cheap
//! sweep, so every build makes it on the finished program.

use super::{Checked, Violation, describe, require};
use crate::analysis::Census;
use crate::ir::*;

pub fn representations(program: &Program) -> Result<(), Violation> {
    let census = Census::new(program);
    for (func, conts) in &census.functions {
        let blame = |problem| Violation::new(program, *func, problem);
        if !census.is_well_known(program, *func) {
            standard_signature(program, *func).map_err(blame)?;
        }
        for &cont in conts {
            for checked in &program[cont].body {
                statement(program, checked).map_err(blame)?;
            }
            transfer(program, *func, &program[cont].transfer).map_err(blame)?;
        }
    }
    Ok(())
}

/// An unknown caller passes tagged values and expects one back.
fn standard_signature(program: &Program, func: Func) -> Checked {
    let takes_tagged = reprs(program, program.params(func)).all(|it| it == Repr::Tagged);
    require(takes_tagged && program[func].results[..] == [Repr::Tagged], || {
        "a function with unknown callers has a signature of its own".into()
    })
}

fn statement(program: &Program, statement: &Statement) -> Checked {
    match statement {
        Statement::Let(var, operation) => {
            operands(program, operation)?;
            operand(program, (*var).into(), operation.op.result_repr())
        }
        Statement::Closures(closures, _) => {
            let mut captured = closures.iter().flat_map(|closure| &closure.captured);
            captured.try_for_each(|&(_, atom)| operand(program, atom, Repr::Tagged))
        }
        Statement::Fix(_) => Ok(()),
    }
}

fn transfer(program: &Program, func: Func, transfer: &Transfer) -> Checked {
    match transfer {
        Transfer::Jump(target, args) => {
            pass(program, args, reprs(program, &program[*target].params))
        }
        Transfer::Return(args) => pass(program, args, program[func].results.iter().copied()),
        Transfer::Branch { test: operation, .. } | Transfer::Fail(operation) => {
            operands(program, operation)
        }
        Transfer::Switch { value, .. } => operand(program, *value, Repr::Tagged),
        Transfer::Call(checked) => call(program, func, checked),
        Transfer::Unreachable => Ok(()),
    }
}

fn call(program: &Program, caller: Func, call: &Call) -> Checked {
    let given: &[Repr] = match call.callee {
        Callee::Known(callee) => {
            pass(program, &call.args, reprs(program, program.params(callee)))?;
            &program[callee].results
        }
        Callee::Unknown { .. } | Callee::Control(_) => {
            pass(program, &call.args, call.args.iter().map(|_| Repr::Tagged))?;
            &[Repr::Tagged]
        }
    };
    let fits = match call.then {
        Some(then) => reprs(program, &program[then].params).eq(given.iter().copied()),
        None => program[caller].results[..] == *given,
    };
    require(fits || program.never_returns(call), || {
        "a call's results do not fit its continuation".into()
    })
}

fn pass(program: &Program, args: &[Atom], wanted: impl ExactSizeIterator<Item = Repr>) -> Checked {
    require(args.len() == wanted.len(), || {
        format!("{} values are passed for {}", args.len(), wanted.len())
    })?;
    args.iter().zip(wanted).try_for_each(|(&atom, repr)| operand(program, atom, repr))
}

fn operands(program: &Program, operation: &Operation) -> Checked {
    for (index, &atom) in operation.args.iter().enumerate() {
        operand(program, atom, operation.op.operand_repr(index))?;
    }
    Ok(())
}

fn operand(program: &Program, atom: Atom, wanted: Repr) -> Checked {
    match atom {
        Atom::Var(var) => require(program[var].repr == wanted, || {
            format!("{} should be {wanted:?}", describe(program, var))
        }),
        _ if wanted == Repr::Word => {
            require(program.literals.low_word(atom).is_some(), || format!("{atom:?} is no word"))
        }
        Atom::Float(_) => Ok(()),
        _ => require(wanted == Repr::Tagged, || format!("{atom:?} is no float")),
    }
}

fn reprs(program: &Program, vars: &[Var]) -> impl ExactSizeIterator<Item = Repr> {
    vars.iter().map(|&var| program[var].repr)
}
