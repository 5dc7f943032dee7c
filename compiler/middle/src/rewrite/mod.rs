//! Rewriting tools that several passes use.

mod compact;
mod copy;
mod repair;
mod representations;
mod sink;

pub use compact::compact;
pub use copy::Copier;
pub use repair::repair;
pub use representations::unbox;
pub use sink::sink;

use cranelift_entity::SecondaryMap;

use crate::analysis::Census;
use crate::ir::{Atom, Program, Statement, Var};

/// Variables that are to be replaced by other operands.
#[derive(Default)]
pub struct Substitution(SecondaryMap<Var, Option<Atom>>);

impl Substitution {
    pub fn insert(&mut self, var: Var, by: Atom) {
        self.0[var] = Some(by);
    }

    pub fn replaces(&self, var: Var) -> bool {
        self.0[var].is_some()
    }

    pub fn apply(&self, atom: &mut Atom) {
        while let Atom::Var(var) = *atom
            && let Some(replacement) = self.0[var]
        {
            *atom = replacement;
        }
    }

    pub fn apply_everywhere(&self, program: &mut Program, census: &Census) {
        for cont in census.conts() {
            program[cont].for_each_atom_mut(|atom| self.apply(atom));
        }
    }
}

/// Keeps the items whose flags are set.
pub fn retain_flagged<T, C: Default + FromIterator<T> + IntoIterator<Item = T>>(
    items: &mut C,
    flags: &[bool],
) {
    let kept = std::mem::take(items).into_iter().zip(flags).filter(|(_, keep)| **keep);
    *items = kept.map(|(item, _)| item).collect();
}

/// Removes the parameters that fail a test, and the arguments passed to them, wherever all the
/// callers are in sight.
pub fn retain_parameters(program: &mut Program, census: &Census, keep: impl Fn(Var) -> bool) {
    use crate::ir::{Call, Callee, Transfer};
    let mut shortened = Vec::new();
    for cont in census.conts() {
        let target = match &program[cont].transfer {
            Transfer::Jump(target, _) => *target,
            &Transfer::Call(Call { callee: Callee::Known(func), .. })
                if census.is_well_known(program, func) =>
            {
                program[func].entry
            }
            _ => continue,
        };
        if program[target].params.iter().all(|&param| keep(param)) {
            continue;
        }
        let flags: Vec<bool> = program[target].params.iter().map(|&param| keep(param)).collect();
        if let Transfer::Jump(_, args) | Transfer::Call(Call { args, .. }) =
            &mut program[cont].transfer
        {
            retain_flagged(args, &flags);
        }
        shortened.push(target);
    }
    for target in shortened {
        program[target].params.retain(|&param| keep(param));
    }
}

/// Passes leave unreached code as it is, so its calls may no longer fit their callees.
pub fn drop_unreached_procedures(program: &mut Program, census: &Census) {
    for cont in census.conts() {
        let mut body = std::mem::take(&mut program[cont].body);
        body.retain_mut(|statement| {
            let Statement::Fix(procs) = statement else { return true };
            procs.retain(|&proc| {
                program[proc].clauses.retain(|clause| census.reaches(clause.func));
                census.escapes(proc) || !program[proc].clauses.is_empty()
            });
            !procs.is_empty()
        });
        program[cont].body = body;
    }
}
