//! Groups functions that must return their results in the same form, because of tail calls.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::{Census, Partition};
use crate::ir::*;

/// The groups whose form is free to change: all their callers are known, and they tail-call
/// nothing unknown. A callee that never returns constrains nobody.
pub fn return_groups(program: &Program, census: &Census) -> Vec<Vec<Func>> {
    let mut partition = Partition::new(program.functions.len());
    let outside = program.main.index();
    for (func, conts) in &census.functions {
        if !census.is_well_known(program, *func) {
            partition.merge(func.index(), outside);
        }
        for call in conts.iter().filter_map(|&cont| program[cont].transfer.call()) {
            match call.callee {
                _ if call.then.is_some() || program.never_returns(call) => {}
                Callee::Known(callee) => partition.merge(callee.index(), func.index()),
                _ => partition.merge(func.index(), outside),
            }
        }
    }
    let (mut groups, mut places) = (Vec::<Vec<Func>>::new(), FxHashMap::default());
    for func in census.funcs() {
        let name = partition.find(func.index());
        if name != partition.find(outside) {
            let place = *places.entry(name).or_insert(groups.len());
            groups.resize(groups.len().max(place + 1), Vec::new());
            groups[place].push(func);
        }
    }
    groups
}
