//! Removes whatever no effect depends on: statements, parameters, globals and procedures, even
//! those that only keep each other alive.
//!
//! A variable that a loop or a recursion changes is kept, and so is an assigned global that is
//! read. They may be piling up data without end, and such a program should run out of memory
//! here as it does in the interpreter, not spin for ever.

use brolga_tree::GlobalId;
use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{Census, components};
use crate::ir::*;
use crate::rewrite::{compact, drop_unreached_procedures, retain_parameters};

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    let Needs { needed, read_globals, .. } = Needs::find(program, &census);
    let is_needed = |var| needed.contains(var);
    for cont in census.conts() {
        program[cont].body.retain_mut(|statement| match statement {
            Statement::Let(_, Operation { op: Op::SetGlobal(global), .. }) => {
                read_globals.contains(global)
            }
            Statement::Let(var, operation) => is_needed(*var) || !operation.is_removable(),
            Statement::Closures(closures, _) => {
                closures.retain(|closure| is_needed(closure.var));
                !closures.is_empty()
            }
            Statement::Fix(_) => true,
        });
        // An argument that only an unneeded parameter receives would keep its procedure escaping.
        for atom in program[cont].transfer.atoms_mut() {
            if atom.var().is_some_and(|var| !is_needed(var)) {
                *atom = Atom::FALSE;
            }
        }
    }
    retain_parameters(program, &census, is_needed);
    let census = Census::new(program);
    drop_unreached_procedures(program, &census);
    if program.conts.len() > census.conts().count() * 5 / 4 {
        compact(program, &census);
    }
}

/// The continuations that end by jumping back, or by a known call within a recursion.
fn repeating_transfers(program: &Program, census: &Census) -> EntitySet<Cont> {
    let mut numbers = SecondaryMap::new();
    for (number, func) in census.funcs().enumerate() {
        numbers[func] = number;
    }
    let callee = |cont: Cont| Some(numbers[program[cont].transfer.known_call()?.0]);
    let callees =
        |(_, conts): &(Func, Vec<Cont>)| conts.iter().filter_map(|&it| callee(it)).collect();
    let calls: Vec<Vec<usize>> = census.functions.iter().map(callees).collect();
    let mut groups = vec![0; calls.len()];
    for (group, members) in components(&calls).into_iter().enumerate() {
        for number in members {
            groups[number] = group;
        }
    }

    let (mut seen, mut repeating) = (EntitySet::new(), EntitySet::new());
    for (number, (_, conts)) in census.functions.iter().enumerate() {
        for &cont in conts {
            seen.insert(cont);
            if matches!(program[cont].transfer, Transfer::Jump(target, _) if seen.contains(target))
                || callee(cont).is_some_and(|it| groups[it] == groups[number])
            {
                repeating.insert(cont);
            }
        }
    }
    repeating
}

#[derive(Default)]
struct Needs {
    needed: EntitySet<Var>,
    read_globals: FxHashSet<GlobalId>,
    reached: EntitySet<Func>,
    repeating: EntitySet<Cont>,
    /// The latest of the things that become needed if the variable does.
    after_var: SecondaryMap<Var, PackedOption<Link>>,
    /// Each such thing, and the one before it.
    links: PrimaryMap<Link, (Need, PackedOption<Link>)>,
    after_global: FxHashMap<GlobalId, Vec<Need>>,
    pending: Vec<Need>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Link(u32);
entity_impl!(Link);

#[derive(Clone, Copy)]
enum Need {
    Value(Atom),
    Global(GlobalId),
    Function(Func),
}

impl Needs {
    fn find(program: &Program, census: &Census) -> Needs {
        let mut needs =
            Needs { repeating: repeating_transfers(program, census), ..Needs::default() };
        needs.after_var.resize(program.vars.len());
        needs.pending.push(Need::Function(program.main));
        needs.pending.extend(program.hooks().map(|proc| Need::Value(Atom::Procedure(proc))));
        while let Some(need) = needs.pending.pop() {
            match need {
                Need::Value(Atom::Var(var)) if needs.needed.insert(var) => {
                    let mut next = needs.after_var[var];
                    while let Some(link) = next.expand() {
                        let (dependent, earlier) = needs.links[link];
                        needs.pending.push(dependent);
                        next = earlier;
                    }
                    if let Some(proc) = program[var].procedure {
                        needs.pending.push(Need::Value(Atom::Procedure(proc)));
                    }
                }
                Need::Value(Atom::Procedure(proc)) => {
                    needs.pending.extend(program[proc].funcs().map(Need::Function));
                }
                Need::Global(global) if needs.read_globals.insert(global) => {
                    needs.pending.extend(needs.after_global.remove(&global).unwrap_or_default());
                }
                Need::Function(func) if needs.reached.insert(func) => {
                    for &cont in census.conts_of(func) {
                        needs.scan(program, cont);
                    }
                }
                _ => {}
            }
        }
        needs
    }

    fn scan(&mut self, program: &Program, id: Cont) {
        let cont = &program[id];
        for statement in &cont.body {
            match statement {
                Statement::Let(var, operation) => self.operation(program, *var, operation),
                Statement::Closures(closures, _) => {
                    for Closure { var, procedure, captured } in closures {
                        let parts = captured
                            .iter()
                            .map(|&(_, atom)| atom)
                            .chain(procedure.map(Atom::Procedure));
                        for atom in parts {
                            self.depend(*var, Need::Value(atom));
                        }
                    }
                }
                Statement::Fix(_) => {}
            }
        }
        let receivers = match &cont.transfer {
            Transfer::Jump(target, _) => &program[*target].params,
            transfer if let Some((callee, _)) = transfer.known_call() => {
                self.pending.push(Need::Function(callee));
                program.params(callee)
            }
            _ => &[][..],
        };
        for (index, &atom) in cont.transfer.atoms().iter().enumerate() {
            match receivers.get(index) {
                Some(&param) if atom != param.into() && self.repeating.contains(id) => {
                    self.pending.push(Need::Value(atom))
                }
                // A constant stays where it is, so a procedure passed as one stays reachable.
                Some(&param) if !atom.is_constant() => self.depend(param, Need::Value(atom)),
                _ => self.pending.push(Need::Value(atom)),
            }
        }
    }

    fn operation(&mut self, program: &Program, result: Var, operation: &Operation) {
        let operands = operation.args.iter().map(|&atom| Need::Value(atom));
        match operation.op {
            Op::Global(global) if program[global].assigned => {
                self.pending.push(Need::Global(global))
            }
            Op::Global(global) => self.depend(result, Need::Global(global)),
            Op::SetGlobal(global) if !self.read_globals.contains(&global) => {
                self.after_global.entry(global).or_default().extend(operands);
            }
            _ if operation.is_removable() => {
                for need in operands {
                    self.depend(result, need);
                }
            }
            _ => self.pending.extend(operands),
        }
    }

    fn depend(&mut self, var: Var, need: Need) {
        if self.needed.contains(var) {
            self.pending.push(need)
        } else {
            self.after_var[var] = self.links.push((need, self.after_var[var])).into()
        }
    }
}
