//! Takes arithmetic that a pass has bypassed off the hot path. Its result is often wanted only
//! where a failed guard hands it to the general version, so it is computed there instead.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Flow;
use crate::ir::*;

/// The operations must be sure to succeed, and free of effects.
pub fn sink(program: &mut Program, func: Func, bypassed: &FxHashSet<Var>) {
    if bypassed.is_empty() {
        return;
    }
    let flow = Flow::new(program, func);
    let cold = flow.cold(program);
    let sunk = take_definitions(program, &flow, &cold, bypassed);
    for (place, &id) in flow.conts.iter().enumerate() {
        if !cold[place] {
            continue;
        }
        let mut cont = program.take(id);
        let mut remaker =
            Remaker { program, sunk: &sunk, made: FxHashMap::default(), body: Vec::new() };
        for mut statement in std::mem::take(&mut cont.body) {
            statement.for_each_atom_mut(|atom| remaker.provide(atom));
            remaker.body.push(statement);
        }
        for atom in cont.transfer.atoms_mut() {
            remaker.provide(atom);
        }
        cont.body = remaker.body;
        program[id] = cont;
    }
}

/// Removes the definitions that nothing as hot as themselves needs, last first.
fn take_definitions(
    program: &mut Program,
    flow: &Flow,
    cold: &[bool],
    bypassed: &FxHashSet<Var>,
) -> FxHashMap<Var, Operation> {
    let mut sunk = FxHashMap::default();
    // The variables that are used, and whether any use is hot.
    let mut uses: FxHashMap<Var, bool> = FxHashMap::default();
    let note = |uses: &mut FxHashMap<Var, bool>, atom: Atom, is_hot: bool| {
        if let Atom::Var(var) = atom {
            *uses.entry(var).or_default() |= is_hot;
        }
    };
    for (place, &id) in flow.conts.iter().enumerate().rev() {
        let (cont, is_hot) = (&mut program[id], !cold[place]);
        for &atom in cont.transfer.atoms() {
            note(&mut uses, atom, is_hot);
        }
        let mut kept = Vec::new();
        for statement in std::mem::take(&mut cont.body).into_iter().rev() {
            match statement {
                Statement::Let(var, _) if bypassed.contains(&var) && !uses.contains_key(&var) => {}
                Statement::Let(var, operation)
                    if bypassed.contains(&var) && is_hot && !uses[&var] =>
                {
                    for &atom in &operation.args {
                        note(&mut uses, atom, false);
                    }
                    sunk.insert(var, operation);
                }
                _ => {
                    statement.for_each_atom(|atom| note(&mut uses, atom, is_hot));
                    kept.push(statement);
                }
            }
        }
        kept.reverse();
        cont.body = kept;
    }
    sunk
}

struct Remaker<'a> {
    program: &'a mut Program,
    sunk: &'a FxHashMap<Var, Operation>,
    /// Those that this continuation has computed already.
    made: FxHashMap<Var, Atom>,
    body: Vec<Statement>,
}

impl Remaker<'_> {
    fn provide(&mut self, atom: &mut Atom) {
        let Some((&var, definition)) = atom.var().and_then(|it| self.sunk.get_key_value(&it))
        else {
            return;
        };
        if !self.made.contains_key(&var) {
            let mut definition = definition.clone();
            for operand in &mut definition.args {
                self.provide(operand);
            }
            let copy = self.program.new_var_like(var);
            self.body.push(Statement::Let(copy, definition));
            self.made.insert(var, copy.into());
        }
        *atom = self.made[&var];
    }
}
