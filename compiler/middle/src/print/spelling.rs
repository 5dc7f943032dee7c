//! One name for each operation, which the exact text and its parser share.
//!
//! The names are found by having the printer list each operation, so they cannot drift from it.

use std::sync::LazyLock;

use brolga_abi::Primitive;
use brolga_abi::element::Element;
use brolga_source::Span;
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::{Names, Printer};
use crate::ir::*;

/// The operations that are made from a primitive. Where a listing shows two alike, the earlier
/// keeps the name, and the later is spelt as in Rust: `FloatElement.NumericRef`.
const FAMILIES: &[fn(Primitive) -> Op] = &[
    Op::Primitive,
    Op::Check,
    Op::Fixnum,
    Op::Flonum,
    Op::Fits,
    Op::Float,
    Op::Word,
    Op::InBounds,
    Op::FloatElement,
    Op::WordElement,
    |primitive| Op::Step(Field::Car, primitive),
    |primitive| Op::Step(Field::Cdr, primitive),
];

/// These come before the families. Operations on globals, boxes and closures, copies,
/// `value-N` and inline foreign operations have syntax of their own.
const SINGLES: &[Op] = &[
    Op::Step(Field::Car, Primitive::Car),
    Op::Step(Field::Cdr, Primitive::Cdr),
    Op::CountValues,
    Op::BoxFloat,
    Op::UnboxFloat,
    Op::FixnumToFloat,
    Op::BoxWord,
    Op::UnboxWord,
    Op::WordToFloat,
    Op::FloatToExact,
    Op::ProductModulo(Reduction::Unsigned),
    Op::ProductModulo(Reduction::SignedModulo),
    Op::ProductModulo(Reduction::SignedRemainder),
    Op::AssumeInBounds,
    Op::HoldsFloat,
    Op::RawFloat,
    Op::Mark,
];

/// With arithmetic, these make an operation for each type of element.
const LANEWISE: &[Lanewise] = &[
    Lanewise::Splat,
    Lanewise::Load(Holder::Vector),
    Lanewise::Load(Holder::Numeric),
    Lanewise::Store(Holder::Vector),
    Lanewise::Store(Holder::Numeric),
    Lanewise::HasNan,
    Lanewise::Overtakes,
];

/// What stands in place of a variable's type if it is unboxed.
pub static UNBOXED: LazyLock<Vec<(Repr, String)>> = LazyLock::new(|| {
    let lanes = Element::ALL.iter().map(|&element| Repr::Lanes(element));
    let mut names = Vec::new();
    for repr in [Repr::Float, Repr::Word].into_iter().chain(lanes) {
        let mut program = Program::empty();
        let var = program.new_var(None);
        program[var].repr = repr;
        let listed = Printer::new(&program, Names::default()).declarations(&[var]);
        names.push((repr, listed.rsplit(' ').next().unwrap_or_default().to_owned()));
    }
    names
});

type OnCell = fn(Cell) -> Op;

pub const BOX_OPERATIONS: [(&str, OnCell); 3] =
    [("box", Op::MakeBox), ("unbox", Op::Unbox), ("set-box!", Op::SetBox)];

#[derive(Default)]
struct Spellings {
    names: FxHashMap<Op, String>,
    ops: FxHashMap<String, Op>,
}

fn all_operations() -> Vec<Op> {
    let mut all = SINGLES.to_vec();
    for family in FAMILIES {
        all.extend(Primitive::ALL.iter().copied().map(family));
    }
    let arithmetic = Primitive::ALL.iter().copied().map(Lanewise::Arithmetic);
    for lanewise in LANEWISE.iter().copied().chain(arithmetic) {
        all.extend(Element::ALL.iter().map(|&element| Op::Lanes(lanewise, element)));
    }
    all
}

static SPELLINGS: LazyLock<Spellings> = LazyLock::new(|| {
    let mut spellings = Spellings::default();
    let program = Program::empty();
    let mut printer = Printer::new(&program, Names::default());
    for op in all_operations() {
        if spellings.names.contains_key(&op) {
            continue;
        }
        let site = Site { span: Span::NONE, scope: Scope::new(0) };
        let listed = printer.operation(&Operation::new(op, [Atom::FALSE; 5], site));
        let mut name = listed.split('(').next().unwrap_or_default().to_owned();
        if spellings.ops.contains_key(&name) || BOX_OPERATIONS.iter().any(|it| it.0 == name) {
            name = format!("{op:?}").replace(['(', ','], ".").replace([' ', ')'], "");
        }
        spellings.names.insert(op, name.clone());
        spellings.ops.insert(name, op);
    }
    spellings
});

pub fn name_of(op: Op) -> &'static str {
    let name = SPELLINGS.names.get(&op);
    name.unwrap_or_else(|| panic!("{op:?} is missing from the lists in `print/spelling.rs`"))
}

pub fn op_named(name: &str) -> Option<Op> {
    SPELLINGS.ops.get(name).copied()
}
