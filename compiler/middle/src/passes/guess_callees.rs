//! Guesses that an assigned global still holds the one procedure that the program puts there.
//!
//! A call through it first compares the two, and then can be direct and inlined. That serves
//! forward declarations, and every top-level procedure of a program that has `eval`.

use brolga_abi::Primitive;
use brolga_tree::GlobalId;
use rustc_hash::FxHashMap;

use crate::analysis::Census;
use crate::ir::*;

/// Where a top-level variable lives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum GlobalHome {
    Global(GlobalId),
    /// In a vector that the global holds, so that evaluated code can reach it too.
    Cell(GlobalId),
}

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    let mut sources: FxHashMap<Atom, GlobalHome> = FxHashMap::default();
    // `None` once a home may hold several procedures.
    let mut tenants: FxHashMap<GlobalHome, Option<Proc>> = FxHashMap::default();
    for (var, operation) in census.conts().flat_map(|cont| program[cont].lets()) {
        let cell = || match sources.get(&operation.args[0])? {
            &GlobalHome::Global(global) if operation.args[1] == Atom::count(0) => {
                Some(GlobalHome::Cell(global))
            }
            _ => None,
        };
        let (loaded, stored) = match operation.op {
            Op::Global(global) => (Some(GlobalHome::Global(global)), None),
            Op::Primitive(Primitive::CheckAssigned) => {
                (sources.get(&operation.args[0]).copied(), None)
            }
            Op::Primitive(Primitive::VectorRef) => (cell(), None),
            Op::SetGlobal(global) => (None, Some(GlobalHome::Global(global))),
            Op::Primitive(Primitive::VectorSet) => (None, cell()),
            _ => continue,
        };
        sources.extend(loaded.map(|home| (var.into(), home)));
        let Some((home, &value)) = stored.zip(operation.args.last()) else { continue };
        let newcomer = match value {
            Atom::Procedure(proc) => Some(proc),
            Atom::Var(_) => None,
            _ => continue,
        };
        let tenant = tenants.entry(home).or_insert(newcomer);
        *tenant = tenant.filter(|&it| Some(it) == newcomer);
    }

    for cont in census.conts() {
        let Some(call @ Call { callee: Callee::Unknown { .. }, .. }) =
            program[cont].transfer.call()
        else {
            continue;
        };
        if let Some(&Some(proc)) = sources.get(&call.args[0]).and_then(|home| tenants.get(home)) {
            program[cont].transfer = guarded(program, call.clone(), proc);
        }
    }
}

/// `simplify` makes the likely call a known one.
fn guarded(program: &mut Program, call: Call, likely: Proc) -> Transfer {
    let (actual, likely) = (call.args[0], Atom::Procedure(likely));
    let mut arm = |callee: Atom| {
        let mut copy = call.clone();
        copy.args[0] = callee;
        copy.then = call.then.map(|then| program.new_forwarder(then));
        program.new_cont(Vec::new(), Transfer::Call(copy))
    };
    let (yes, no) = (arm(likely), arm(actual));
    program[no].cold = true;
    Transfer::Branch { test: Operation::new(Op::IS_EQ, [actual, likely], call.site), yes, no }
}
