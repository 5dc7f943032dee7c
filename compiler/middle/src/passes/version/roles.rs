//! Finds the arithmetic that may overflow a fixnum at no cost, because the `words` pass will not
//! compute its whole result: a mask or a modulus follows, and nothing else uses it.

use brolga_abi::Primitive;
use brolga_abi::word::FIXNUM_MAX;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Census;
use crate::ir::*;

/// What the operands of such arithmetic, or of the operation that ends it, have to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Cut to fewer bits than a fixnum has.
    Narrow,
    /// Cut to a word.
    Wide,
    /// Cut by `remainder`, which must see no negative number.
    Natural,
    /// A product and perhaps a sum, then reduced by a fixnum.
    Reduced,
    /// The same, on words.
    ReducedWords,
}

#[derive(Default)]
pub struct Roles {
    /// By each operation's result.
    pub of: FxHashMap<Var, Role>,
    /// The results that will never be computed in full.
    pub partial: FxHashSet<Var>,
    /// The variables from which bitwise operations make the operands of arithmetic on words.
    pub sources: FxHashSet<Var>,
}

type Definitions<'a> = FxHashMap<Var, &'a Operation>;

impl Roles {
    pub fn new(program: &Program, census: &Census, conts: &[Cont]) -> Roles {
        let lets = || conts.iter().flat_map(|&cont| program[cont].lets());
        let mut roles = Roles::default();
        if !lets().any(|(_, it)| is_division(it) || it.cut(&program.literals).is_some()) {
            return roles;
        }
        let (definitions, in_order): (Definitions, Vec<_>) = (lets().collect(), lets().collect());
        // For each variable: how many uses want only its low bits, and the most that one asks.
        let mut wants: FxHashMap<Var, (u32, Role)> = FxHashMap::default();
        for (var, operation) in in_order.into_iter().rev() {
            let passed_on = wants.get(&var).filter(|it| it.0 == census.uses[var]).map(|it| it.1);
            let cut = operation.cut(&program.literals);
            let (role, operands) = if let Some(cut) = cut {
                let role = match cut.largest <= FIXNUM_MAX as u64 {
                    true if cut.needs_natural && !has_product(&definitions, operation) => continue,
                    _ if cut.needs_natural => Role::Natural,
                    true => Role::Narrow,
                    false => Role::Wide,
                };
                (role, &operation.args[cut.operand..=cut.operand])
            } else if let Some(role) = passed_on.filter(|&it| passes_on(operation, it)) {
                roles.partial.insert(var);
                (role, shifted_or_all(operation))
            } else {
                roles.reduction(census, &definitions, var, operation);
                if roles.sources.contains(&var) && is_bitwise(operation) {
                    roles
                        .sources
                        .extend(shifted_or_all(operation).iter().filter_map(|it| it.var()));
                }
                continue;
            };
            roles.of.insert(var, role);
            for operand in operands.iter().filter_map(|it| it.var()) {
                let (count, most) = wants.entry(operand).or_insert((0, role));
                (*count, *most) = (*count + 1, role.max(*most));
                if role == Role::Wide || cut.is_some_and(|it| it.largest > FIXNUM_MAX as u64) {
                    roles.sources.insert(operand);
                }
            }
        }
        roles
    }

    /// Gives roles to `(modulo (+ (* a b) c) m)` and its like.
    fn reduction(&mut self, census: &Census, all: &Definitions, var: Var, division: &Operation) {
        let private = |atom: Atom| {
            let var = atom.var().filter(|&it| census.uses[it] == 1)?;
            Some((var, *all.get(&var)?))
        };
        let is_product = |it: &(Var, &Operation)| it.1.op == Op::Primitive(Primitive::Multiply);
        if !is_division(division) {
            return;
        }
        let Some(dividend) = private(division.args[0]) else { return };
        let mut members = vec![(var, division), dividend];
        match dividend.1.op {
            Op::Primitive(Primitive::Multiply) => {}
            Op::Primitive(Primitive::Add | Primitive::Subtract) => members
                .extend(dividend.1.args.iter().filter_map(|&it| private(it)).find(is_product)),
            _ => return,
        }
        let is_on_words =
            members.iter().any(|(_, it)| it.types.iter().any(|ty| ty.is_likely_word()));
        if is_on_words || members.iter().any(is_product) {
            let role = if is_on_words { Role::ReducedWords } else { Role::Reduced };
            self.of.extend(members.iter().map(|(var, _)| (*var, role)));
            self.partial.extend(members[1..].iter().map(|(var, _)| *var));
        }
    }
}

fn is_division(operation: &Operation) -> bool {
    matches!(operation.op, Op::Primitive(Primitive::Modulo | Primitive::Remainder))
}

/// Whether this gives a word if it is given words.
pub fn is_bitwise(operation: &Operation) -> bool {
    use Primitive::*;
    matches!(operation.op, Op::Primitive(BitwiseIor | BitwiseXor | ArithmeticShift | Quotient))
}

fn passes_on(operation: &Operation, role: Role) -> bool {
    use Primitive::*;
    let may_turn_negative = matches!(operation.op, Op::Primitive(Subtract | Negate | BitwiseNot));
    let may_go_right = operation.op == Op::Primitive(ArithmeticShift)
        && operation.operand(1).range().is_some_and(|(low, _)| low < 0);
    operation.wraps() && !may_go_right && !(role == Role::Natural && may_turn_negative)
}

/// The operands, without a shift's count.
fn shifted_or_all(operation: &Operation) -> &[Atom] {
    let is_shift = operation.op == Op::Primitive(Primitive::ArithmeticShift);
    if is_shift { &operation.args[..1] } else { &operation.args }
}

/// Whether a dividend is a product, or a sum with one.
fn has_product(definitions: &Definitions, division: &Operation) -> bool {
    let definition = |atom: &Atom| definitions.get(&atom.var()?).copied();
    let is_product = |it: &Operation| it.op == Op::Primitive(Primitive::Multiply);
    definition(&division.args[0]).is_some_and(|dividend| {
        is_product(dividend) || dividend.args.iter().filter_map(definition).any(is_product)
    })
}
