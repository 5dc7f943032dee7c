//! Turns a call of a known procedure into a call of the clause that takes its arguments.
//! Conversion and `simplify` both use this.

use brolga_abi::Primitive;

use crate::ir::*;

/// The transfer to use for a call. Any statements that it needs first are added to `body`.
pub fn resolve(program: &mut Program, mut call: Call, body: &mut Vec<Statement>) -> Transfer {
    let Some(proc) = call.args.first().and_then(|&callee| program.known_procedure(callee)) else {
        return Transfer::Call(call);
    };
    match call.callee {
        Callee::Unknown { .. } => {
            call.args.remove(0);
            let count = call.args.len();
            let Some(Clause { arity, func }) = program[proc].clause_for(count) else {
                return wrong_count(program, proc, Atom::count(count), call.site);
            };
            if arity.rest {
                let extra: Args = call.args.drain(arity.required..).collect();
                call.args.push(list(program, &extra, call.site, body));
            }
            Transfer::Call(Call { callee: Callee::Known(func), ..call })
        }
        Callee::Control(Primitive::ApplyValues) => match *program[proc].clauses {
            [clause] if !clause.arity.rest => receive_values(program, proc, clause, call, body),
            _ => Transfer::Call(call),
        },
        _ => Transfer::Call(call),
    }
}

/// Lists up to this long become separate conses, which `simplify` can take apart again.
const SHORT_LIST: usize = 8;

pub fn list(program: &mut Program, items: &[Atom], site: Site, body: &mut Vec<Statement>) -> Atom {
    if items.len() > SHORT_LIST {
        return program
            .emit(body, Operation::primitive(Primitive::List, items.iter().copied(), site));
    }
    items.iter().rfold(Atom::NULL, |tail, &item| {
        program.emit(body, Operation::primitive(Primitive::Cons, [item, tail], site))
    })
}

/// Checks the number of values, and passes them to the consumer's only clause.
fn receive_values(
    program: &mut Program,
    consumer: Proc,
    clause: Clause,
    call: Call,
    body: &mut Vec<Statement>,
) -> Transfer {
    let (values, site, wanted) = (call.args[1], call.site, clause.arity.required);
    let count = program.emit(body, Operation::new(Op::CountValues, [values], site));
    let mut unpacking = Vec::new();
    let member = |index| match wanted {
        1 => values,
        _ => {
            program.emit(&mut unpacking, Operation::new(Op::NthValue(index as u32), [values], site))
        }
    };
    let args = (0..wanted).map(member).collect();
    let transfer = Transfer::Call(Call { callee: Callee::Known(clause.func), args, ..call });
    let yes =
        program.conts.push(Continuation { body: unpacking, transfer, ..Continuation::default() });
    let failure = wrong_count(program, consumer, count, site);
    let no = program.new_cont(Vec::new(), failure);
    Transfer::Branch {
        test: Operation::new(Op::IS_EQ, [count, Atom::count(wanted)], site),
        yes,
        no,
    }
}

fn wrong_count(program: &mut Program, proc: Proc, count: Atom, site: Site) -> Transfer {
    let (name, expected) = (program[proc].name.clone(), program[proc].describe_arity());
    let name = name.map_or(Atom::FALSE, |name| Atom::Word(program.literals.intern(&name)));
    let expected = Atom::Word(program.literals.intern(&expected));
    Transfer::Fail(Operation::primitive(
        Primitive::WrongArgumentCount,
        [name, expected, count],
        site,
    ))
}
