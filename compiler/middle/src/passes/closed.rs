//! Moves procedures that have no free variables to the top level, where they are constants that
//! need no closure and that other passes can propagate.

use crate::analysis::{Census, FreeVariables};
use crate::ir::*;
use crate::rewrite::Substitution;

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    let free = FreeVariables::new(program, &census);
    let mut moved = Substitution::default();
    for cont in census.conts() {
        let mut body = std::mem::take(&mut program[cont].body);
        body.retain_mut(|statement| {
            let Statement::Fix(procs) = statement else { return true };
            for group in free.groups(program, procs) {
                let mut own: Vec<Var> =
                    group.iter().filter_map(|&proc| program[proc].var).collect();
                own.sort_unstable();
                let is_at_hand = |var: &Var| moved.replaces(*var) || own.binary_search(var).is_ok();
                if group.iter().flat_map(|&proc| free.of(proc)).all(is_at_hand) {
                    for proc in group {
                        let var = program[proc].var.take().expect("a `Fix` binds a variable");
                        moved.insert(var, Atom::Procedure(proc));
                    }
                }
            }
            procs.retain(|&proc| program[proc].var.is_some());
            !procs.is_empty()
        });
        program[cont].body = body;
    }
    moved.apply_everywhere(program, &census);
}
