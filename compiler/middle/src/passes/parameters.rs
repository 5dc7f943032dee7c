//! Replaces each parameter that only ever receives one value with that value.
//!
//! The analysis is optimistic, so it sees through loops that pass a value round unchanged. A
//! function's parameter is replaced only by a constant, as a variable would be out of scope.

use cranelift_entity::{EntitySet, SecondaryMap};

use crate::analysis::Census;
use crate::ir::*;
use crate::rewrite::{Substitution, retain_parameters};

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    let mut sources: SecondaryMap<Var, Vec<Atom>> = SecondaryMap::new();
    let (mut params, mut of_functions) = (Vec::new(), EntitySet::new());
    for cont in census.conts() {
        let transfer = &program[cont].transfer;
        let receivers = match transfer {
            Transfer::Jump(target, _) => &program[*target].params,
            _ => match transfer.known_call() {
                Some((callee, _)) if census.is_well_known(program, callee) => {
                    of_functions.extend(program.params(callee).iter().copied());
                    program.params(callee)
                }
                _ => continue,
            },
        };
        for (&param, &arg) in receivers.iter().zip(transfer.atoms()) {
            if sources[param].is_empty() {
                params.push(param);
            }
            sources[param].push(arg);
        }
    }

    // `None` is "nothing yet", and a parameter that receives several values stands for itself.
    let mut values: SecondaryMap<Var, Option<Atom>> = SecondaryMap::new();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &param in &params {
            let own = Atom::Var(param);
            if values[param] == Some(own) {
                continue;
            }
            let value_of = |&atom: &Atom| match atom {
                Atom::Var(var) if !sources[var].is_empty() => values[var],
                _ => Some(atom),
            };
            // A source that still echoes this parameter's earlier value is no second value.
            let echoes = |atom: &&Atom| **atom == own;
            let value = sources[param]
                .iter()
                .filter(|it| !echoes(it))
                .filter_map(value_of)
                .filter(|&it| it != own)
                .reduce(|first, second| if first == second { first } else { own })
                .map(|value| {
                    if of_functions.contains(param) && !value.is_constant() { own } else { value }
                });
            changed |= std::mem::replace(&mut values[param], value) != value;
        }
    }

    let mut substitution = Substitution::default();
    for param in params {
        if let Some(value) = values[param].filter(|&value| value != param.into()) {
            substitution.insert(param, value);
        }
    }
    substitution.apply_everywhere(program, &census);
    retain_parameters(program, &census, |param| !substitution.replaces(param));
}
