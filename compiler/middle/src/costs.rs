//! What a finished program still pays for, read off the same operations and types that the code
//! generator works from. Cold code is left out.

use brolga_abi::Type as Declared;
use brolga_tree::Name;

use crate::analysis::{Census, Flow};
use crate::ir::*;
use crate::types::Arithmetic;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cost {
    /// A call that is direct, but was not inlined.
    DirectCall(Option<Name>),
    /// A call through a procedure object, in the variable of this name.
    IndirectCall(Option<Name>),
    /// An allocated closure, and the variables that it captures.
    Closure(Vec<Option<Name>>),
    /// An assigned variable that lives on the heap.
    Box(Option<Name>),
    BoxedFloat,
    BoxedWord,
    Capture,
    /// The others are checks. Each names its primitive.
    TypeCheck(&'static str, Declared),
    BoundsCheck(&'static str),
    RecordCheck,
    OverflowCheck(&'static str),
    GenericArithmetic(&'static str),
}

/// Which checks are worth reporting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checks {
    /// Those in loops and recursive functions, which is the best guess at what runs often.
    InLoops,
    /// For a caller that knows what runs often.
    Everywhere,
}

pub fn costs(program: &Program, wanted: Checks) -> Vec<(Site, Cost)> {
    let mut found = Vec::new();
    for func in Census::new(program).funcs() {
        let flow = Flow::new(program, func);
        let calls_itself = |&cont: &Cont| {
            program[cont].transfer.known_call().is_some_and(|(callee, _)| callee == func)
        };
        let is_recursive = flow.conts.iter().any(calls_itself);
        for (place, is_cold) in flow.cold(program).into_iter().enumerate() {
            let cont = &program[flow.conts[place]];
            if !is_cold {
                allocations_and_calls(program, cont, &mut found);
            }
            let is_in_loop = is_recursive || flow.loop_of[place].is_some();
            if !is_cold && (is_in_loop || wanted == Checks::Everywhere) {
                for it in cont.operations() {
                    found.extend(checks(it).into_iter().map(|cost| (it.site, cost)))
                }
            }
        }
    }
    found
}

fn allocations_and_calls(program: &Program, cont: &Continuation, found: &mut Vec<(Site, Cost)>) {
    for statement in &cont.body {
        match statement {
            &Statement::Let(_, Operation { op: Op::MakeBox(cell), site, .. }) => {
                found.push((site, Cost::Box(program.cells[cell].clone())));
            }
            &Statement::Let(_, Operation { op: Op::BoxFloat, site, .. }) => {
                found.push((site, Cost::BoxedFloat))
            }
            Statement::Let(var, Operation { op: Op::BoxWord, site, .. })
                if program[*var].ty.is_wide_word() =>
            {
                found.push((*site, Cost::BoxedWord))
            }
            Statement::Closures(closures, site) => {
                let captured =
                    closures[0].captured.iter().map(|&(cell, _)| program.cells[cell].clone());
                found.push((*site, Cost::Closure(captured.collect())));
            }
            _ => {}
        }
    }
    if let Some(Call { callee, args, site, .. }) = cont.transfer.call() {
        let cost = match *callee {
            Callee::Known(func) if program[func].kind == FunctionKind::Piece => return,
            Callee::Known(func) => Cost::DirectCall(program.procedure_of(func).name.clone()),
            Callee::Control(brolga_abi::Primitive::Capture) => Cost::Capture,
            Callee::Control(brolga_abi::Primitive::Resume) => return,
            _ => Cost::IndirectCall(args[0].var().and_then(|var| program[var].name.clone())),
        };
        found.push((*site, cost));
    }
}

fn checks(operation: &Operation) -> Vec<Cost> {
    let (Op::Primitive(primitive)
    | Op::Step(_, primitive)
    | Op::Fits(primitive)
    | Op::Check(primitive)
    | Op::FloatElement(primitive)
    | Op::WordElement(primitive)) = operation.op
    else {
        return Vec::new();
    };
    let name = operation.element_name().unwrap_or(primitive.name().trim_start_matches('%'));
    match operation.arithmetic() {
        Some(Arithmetic::Generic) => return vec![Cost::GenericArithmetic(name)],
        _ if matches!(operation.op, Op::Fits(_)) => return vec![Cost::OverflowCheck(name)],
        Some(Arithmetic::Fixnum) if operation.may_overflow() => {
            return vec![Cost::OverflowCheck(name)];
        }
        Some(_) => return Vec::new(),
        None => {}
    }
    let unproved = (0..operation.args.len())
        .filter(|&index| operation.may_fail() && operation.needs_type_check(index));
    let types =
        unproved.map(|index| operation.requirement(index)).filter(|&it| it != Declared::RecordType);
    let bounds = operation.needs_bounds_check().then_some(Cost::BoundsCheck(name));
    let record = operation.needs_record_check().then_some(Cost::RecordCheck);
    let overflow = operation.may_leave_fixnums().then_some(Cost::OverflowCheck(name));
    let types = types.map(|declared| Cost::TypeCheck(name, declared));
    types.chain(bounds).chain(record).chain(overflow).collect()
}
