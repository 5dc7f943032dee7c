//! Turns a chain of comparisons of one value with constants, such as `case` makes, into a switch.

use brolga_abi::Word;
use cranelift_entity::EntitySet;
use rustc_hash::FxHashSet;

use crate::analysis::Census;
use crate::ir::*;
use crate::remark::Decision;

/// Shorter chains are faster as they are.
const MIN_CASES: usize = 5;

pub fn run(program: &mut Program) {
    let mut absorbed = EntitySet::new();
    for cont in Census::new(program).conts() {
        let Some(first) = comparison(&program[cont].transfer).filter(|_| !absorbed.contains(cont))
        else {
            continue;
        };
        let (mut cases, mut default) = (vec![(first.constant, first.yes)], first.no);
        let mut seen = FxHashSet::from_iter([first.constant]);
        while program[default].body.is_empty()
            && let Some(next) =
                comparison(&program[default].transfer).filter(|it| it.value == first.value)
        {
            absorbed.insert(default);
            if seen.insert(next.constant) {
                cases.push((next.constant, next.yes));
            }
            default = next.no;
        }
        if cases.len() >= MIN_CASES {
            program.remark(first.site.span, Decision::Switch(cases.len()));
            program[cont].transfer = Transfer::Switch { value: first.value, cases, default };
        }
    }
}

struct Comparison {
    value: Atom,
    constant: Word,
    site: Site,
    yes: Cont,
    no: Cont,
}

fn comparison(transfer: &Transfer) -> Option<Comparison> {
    let &Transfer::Branch { test: Operation { op: Op::IS_EQ, ref args, site, .. }, yes, no } =
        transfer
    else {
        return None;
    };
    let ([value, Atom::Word(constant)] | [Atom::Word(constant), value]) = args[..] else {
        return None;
    };
    Some(Comparison { value, constant, site, yes, no })
}
