//! Replaces a capture with a mark on the stack, if the continuation is only ever passed downwards.
//!
//! Such a continuation is held by nothing but the calls that the capture is waiting for, so its
//! frames are still there when it is resumed. `escapes` has dealt with those that never even leave
//! their function.

use brolga_abi::Primitive;
use cranelift_entity::{EntitySet, SecondaryMap};
use smallvec::smallvec;

use crate::analysis::{Census, FreeVariables};
use crate::ir::*;
use crate::remark::Decision;

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    let captures = captures(program, &census);
    if captures.is_empty() {
        return;
    }
    let leaks = Leaks::find(program, &census);
    let mut capture_counts: SecondaryMap<Func, u32> = SecondaryMap::new();
    for &(_, receiver) in &captures {
        capture_counts[receiver] += 1;
    }
    for (cont, receiver) in captures {
        let only_receives = census.known_calls[receiver] == 0
            && leaks.mentions[program[receiver].procedure] == capture_counts[receiver];
        if program[receiver].kind == FunctionKind::Marked {
            call_directly(program, cont, receiver);
        } else if only_receives && !leaks.leaking.contains(program.params(receiver)[0]) {
            let site = call_directly(program, cont, receiver);
            add_mark(program, receiver, site);
        }
    }
}

/// The continuations that end in a capture, each with the function that is known to receive it.
fn captures(program: &Program, census: &Census) -> Vec<(Cont, Func)> {
    let mut found = Vec::new();
    for cont in census.conts() {
        if let Some(call) = program[cont].transfer.call()
            && call.callee == Callee::Control(Primitive::Capture)
            && let Some(proc) = program.known_procedure(call.args[0])
            && let [Clause { arity, func }] = program[proc].clauses[..]
            && arity.required == 1
            && !arity.rest
        {
            found.push((cont, func));
        }
    }
    found
}

fn call_directly(program: &mut Program, cont: Cont, receiver: Func) -> Site {
    let Transfer::Call(call) = &mut program[cont].transfer else { unreachable!("it captures") };
    (call.callee, call.args) = (Callee::Known(receiver), smallvec![]);
    let site = call.site;
    let user_site = program.scopes_around(site).nth(1).unwrap_or(site);
    program.remark(user_site.span, Decision::Downward);
    site
}

fn add_mark(program: &mut Program, receiver: Func, site: Site) {
    let Function { entry, procedure, scope, .. } = program[receiver];
    let continuation = program[entry].params.remove(0);
    let mark = Operation::new(Op::Mark, [], Site { scope, ..site });
    program[entry].body.insert(0, Statement::Let(continuation, mark));
    program[procedure].clauses[0].arity.required = 0;
    program[receiver].kind = FunctionKind::Marked;
}

/// Finds the variables whose values may be stored, returned, or handed to something unknown.
#[derive(Default)]
struct Leaks {
    leaking: EntitySet<Var>,
    /// The variables whose values leak if this one's does.
    sources: SecondaryMap<Var, Vec<Var>>,
    pending: Vec<Var>,
    /// How often each procedure is used as a value.
    mentions: SecondaryMap<Proc, u32>,
    /// The variable that is known to hold no procedure in a continuation. Whatever holds a captured
    /// continuation is one, so an error there cannot leak it.
    no_procedure: SecondaryMap<Cont, Option<Var>>,
}

impl Leaks {
    fn find(program: &Program, census: &Census) -> Leaks {
        let free = FreeVariables::new(program, census);
        let mut leaks = Leaks::default();
        for id in census.conts() {
            for proc in program[id].procedures() {
                let closure = program[proc].var.expect("a `Fix` binds a variable");
                leaks.sources[closure].extend(free.of(proc));
            }
            program[id].for_each_atom(|atom| {
                if let Some(proc) = program.known_procedure(atom) {
                    leaks.mentions[proc] += 1;
                }
            });
            for statement in &program[id].body {
                statement.for_each_atom(|atom| leaks.lose(id, &[atom]));
            }
            leaks.transfer(program, id);
        }
        while let Some(var) = leaks.pending.pop() {
            if leaks.leaking.insert(var) {
                leaks.pending.extend(&leaks.sources[var]);
            }
        }
        leaks
    }

    fn transfer(&mut self, program: &Program, id: Cont) {
        match &program[id].transfer {
            Transfer::Jump(target, args) => self.pass(id, args, &program[*target].params),
            Transfer::Call(Call { callee: Callee::Known(func), args, .. }) => {
                self.pass(id, args, program.params(*func));
            }
            // Every other kind of call does nothing with its first operand but to call it.
            Transfer::Call(call) => self.lose(id, &call.args[1..]),
            Transfer::Branch { test, no, .. }
                if test.op == Op::Primitive(Primitive::IsProcedure) =>
            {
                self.no_procedure[*no] = test.args[0].var();
            }
            Transfer::Branch { test, .. } if !test.may_fail() => {}
            other => self.lose(id, other.atoms()),
        }
    }

    fn pass(&mut self, from: Cont, args: &[Atom], params: &[Var]) {
        for (arg, &param) in args.iter().zip(params) {
            if arg.var() != self.no_procedure[from] {
                self.sources[param].extend(arg.var());
            }
        }
    }

    fn lose(&mut self, at: Cont, atoms: &[Atom]) {
        for atom in atoms {
            if atom.var() != self.no_procedure[at] {
                self.pending.extend(atom.var());
            }
        }
    }
}
