//! A deliberately wrong pass, with which the tests prove that the fault-finding tools find faults.

use brolga_abi::Primitive;

use crate::analysis::Census;
use crate::ir::*;

/// Turns the user's additions into subtractions, if `BROLGA_PLANTED_FAULT` is set. It leaves
/// counting by ones alone, so that loops still end.
pub fn run(program: &mut Program) {
    if std::env::var_os("BROLGA_PLANTED_FAULT").is_none() {
        return;
    }
    let mut functions = Census::new(program).functions;
    functions.retain(|(func, _)| program.procedure_of(*func).is_user);
    for cont in functions.into_iter().flat_map(|(_, conts)| conts) {
        for statement in &mut program[cont].body {
            if let Statement::Let(
                _,
                Operation { op: Op::Primitive(primitive @ Primitive::Add), args, .. },
            ) = statement
                && args[1].fixnum() != Some(1)
            {
                *primitive = Primitive::Subtract;
            }
        }
    }
}
