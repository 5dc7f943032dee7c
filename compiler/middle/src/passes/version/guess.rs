//! Guesses whether each number in a function is a fixnum, a flonum or a word.
//!
//! Variables that meet in arithmetic, or flow into each other, are put in one class, and the
//! strongest evidence in a class decides for it.

use brolga_abi::{Primitive, Type as Declared};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::roles::{Role, Roles, is_bitwise};
use crate::analysis::{Census, Partition};
use crate::ir::*;
use crate::types::{Arithmetic, Kinds, Relation, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guess {
    Fixnum,
    Flonum,
    /// An integer that an unsigned word can hold.
    Word,
    /// Any exact integer.
    Integer,
}

pub type OperandGuesses = SmallVec<[Guess; 2]>;

/// Weakest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    #[default]
    None,
    /// The class is divided, or a flonum may flow into it.
    FloatHint,
    /// It meets exact integers.
    Integer,
    /// It meets flonums.
    Float,
}

#[derive(Default)]
pub struct Guesses {
    floats: FxHashSet<Var>,
    /// The variables that the code itself asks the type of, which may well have several.
    tested: FxHashSet<Var>,
    roles: Roles,
    has_work: bool,
}

/// An unboxed float saves about as much as this many tag checks.
const FLOAT_GAIN: usize = 4;
/// And a word that needs no bignum saves this many.
const WORD_GAIN: usize = 20;

impl Guesses {
    pub fn new(program: &Program, census: &Census, conts: &[Cont]) -> Guesses {
        let operations = || conts.iter().flat_map(|&cont| program[cont].operations());
        if !operations().any(|it| it.arithmetic().is_some() || demands(it).next().is_some()) {
            return Guesses::default();
        }
        let mut classes = Classes::default();
        for operation in operations() {
            let only_integers = operation.has_fixnum_form()
                && !operation.has_flonum_form()
                && operation.op != Op::Primitive(Primitive::Exact);
            if let Some(Indexing { index, .. }) = operation.indexing() {
                classes.integers.extend(index.atom.var());
            } else if only_integers {
                classes.integers.extend(operation.args.iter().filter_map(|atom| atom.var()));
            }
        }
        let mut tested = FxHashSet::default();
        for &cont in conts {
            let cont = &program[cont];
            for (var, operation) in cont.lets() {
                classes.operation(Some(var), operation);
            }
            match &cont.transfer {
                Transfer::Branch { test, .. } => {
                    classes.operation(None, test);
                    if test.arithmetic().is_none() && !test.subject().ty.is(Kinds::NUMBER) {
                        tested.extend(test.subject().atom.var());
                    }
                }
                Transfer::Jump(target, args) => {
                    for (&param, &arg) in program[*target].params.iter().zip(args) {
                        let ty = arg.var().map_or(Type::of_immediate(arg), |var| program[var].ty);
                        // A start from an exact literal says little: sums of floats have one too.
                        if arg.word().is_none() {
                            classes.relate(
                                [(param.into(), program[param].ty), (arg, ty)],
                                Evidence::None,
                            );
                        }
                    }
                }
                _ => {}
            }
        }
        let roles = Roles::new(program, census, conts);
        Guesses { floats: classes.floats(), tested, roles, has_work: true }
    }

    pub fn is_empty(&self) -> bool {
        !self.has_work
    }

    pub fn is_tested(&self, var: Var) -> bool {
        self.tested.contains(&var)
    }

    pub fn role(&self, result: Option<Var>) -> Option<Role> {
        self.roles.of.get(&result?).copied()
    }

    /// The guess for each operand, if the operation is better off in a version of its own.
    pub fn operands(&self, result: Option<Var>, operation: &Operation) -> Option<OperandGuesses> {
        let is_settled = match operation.arithmetic()? {
            Arithmetic::Generic => false,
            Arithmetic::Fixnum => !operation.may_overflow(),
            Arithmetic::Flonum => operation.op != Op::Primitive(Primitive::Sqrt),
        };
        if is_settled || operation.types.iter().any(|ty| ty.is_likely_complex()) {
            return None;
        }
        if let Some(role) = self.role(result) {
            return Some(self.in_role(role, operation));
        }
        let guesses = self.fixnums_or_flonums(operation);
        if (0..operation.args.len()).any(|index| self.is_likely_word(operation, index)) {
            return self.beside_words(operation, guesses);
        }
        guesses
    }

    /// The same as if there were no words, and whether or not the types are known already.
    pub fn fixnums_or_flonums(&self, operation: &Operation) -> Option<OperandGuesses> {
        let guess = |index: usize| {
            let ty = operation.operand(index);
            let is_likely_float =
                operation.args[index].var().is_some_and(|var| self.floats.contains(&var));
            match (ty.may_be(Kinds::FIXNUM), ty.may_be(Kinds::FLONUM)) {
                (true, true) if is_likely_float => Some(Guess::Flonum),
                (true, _) => Some(Guess::Fixnum),
                (false, may_be_flonum) => may_be_flonum.then_some(Guess::Flonum),
            }
        };
        let guesses: OperandGuesses =
            (0..operation.args.len()).map(guess).collect::<Option<_>>()?;
        let has_form = match guesses.contains(&Guess::Flonum) {
            true => operation.has_flonum_form(),
            false => {
                operation.has_fixnum_form()
                    || matches!(operation.op, Op::Primitive(Primitive::Inexact | Primitive::Divide))
            }
        };
        has_form.then_some(guesses)
    }

    fn in_role(&self, role: Role, operation: &Operation) -> OperandGuesses {
        let guess = |index: usize| match operation.args[index].var() {
            _ if is_shift_count(operation, index) => Guess::Fixnum,
            None => Guess::Integer,
            Some(var) if self.roles.partial.contains(&var) => Guess::Integer,
            Some(_) if operation.operand(index).is_likely_word() => Guess::Word,
            Some(_) => match role {
                Role::Narrow | Role::Reduced => Guess::Fixnum,
                Role::Natural | Role::ReducedWords => Guess::Word,
                Role::Wide => Guess::Integer,
            },
        };
        (0..operation.args.len()).map(guess).collect()
    }

    pub fn is_likely_word(&self, operation: &Operation, index: usize) -> bool {
        let Operand { atom, ty } = operation.view(index);
        let is_source = atom.var().is_some_and(|var| self.roles.sources.contains(&var));
        !is_shift_count(operation, index)
            && ty.may_be(Kinds::BIGNUM)
            && (ty.word_hint || (is_source && is_bitwise(operation)))
    }

    /// A sum or product of words is no word, and gets no guess.
    fn beside_words(
        &self,
        operation: &Operation,
        others: Option<OperandGuesses>,
    ) -> Option<OperandGuesses> {
        use Primitive::*;
        let is_float = |index: usize| {
            others.as_ref().is_some_and(|it| it[index] == Guess::Flonum)
                && !self.is_likely_word(operation, index)
        };
        let keeps_words = is_bitwise(operation)
            || operation.op.is_test()
            || matches!(operation.op, Op::Primitive(Modulo | Remainder | BitwiseAnd | Inexact));
        let guess = |index: usize| match operation.args[index] {
            _ if is_float(index) => Guess::Flonum,
            _ if is_shift_count(operation, index) => Guess::Fixnum,
            Atom::Var(_) => Guess::Word,
            _ => Guess::Integer,
        };
        let indices = 0..operation.args.len();
        (keeps_words || indices.clone().any(is_float)).then(|| indices.map(guess).collect())
    }

    /// Whether this loads from a vector of raw floats, and is likely to find one.
    pub fn loads_float(&self, result: Option<Var>, operation: &Operation) -> bool {
        operation.op == Op::Primitive(Primitive::FloatVectorRef)
            && result.is_some_and(|var| !self.is_tested(var))
    }

    /// Whether a version of this would leave a float or a word unboxed.
    pub fn unboxes(&self, result: Option<Var>, operation: &Operation) -> bool {
        self.gain(result, operation) >= FLOAT_GAIN
    }

    pub fn gain(&self, result: Option<Var>, operation: &Operation) -> usize {
        if self.loads_float(result, operation) {
            return FLOAT_GAIN;
        }
        let guessed = self.operands(result, operation).into_iter().flatten();
        let gain = |guess| match guess {
            Guess::Flonum => FLOAT_GAIN,
            Guess::Word => WORD_GAIN,
            Guess::Integer if self.role(result) == Some(Role::Wide) => WORD_GAIN,
            Guess::Integer | Guess::Fixnum => 1,
        };
        guessed.chain(demands(operation).map(|(_, guess)| guess)).map(gain).max().unwrap_or(0)
    }
}

fn is_shift_count(operation: &Operation, index: usize) -> bool {
    index == 1 && operation.op == Op::Primitive(Primitive::ArithmeticShift)
}

/// The operands that the like of `fx+` or `fl+` must still check, and what it wants of each.
pub fn demands(operation: &Operation) -> impl Iterator<Item = (usize, Guess)> {
    (0..operation.args.len()).filter_map(|index| {
        let guess = match operation.requirement(index) {
            Declared::Fixnum => Guess::Fixnum,
            Declared::Flonum => Guess::Flonum,
            _ => return None,
        };
        operation.needs_type_check(index).then_some((index, guess))
    })
}

#[derive(Default)]
struct Classes {
    /// Variables used as indices or in integer division, whatever else they meet.
    integers: FxHashSet<Var>,
    numbers: FxHashMap<Var, usize>,
    links: Vec<(usize, usize)>,
    evidence: Vec<(usize, Evidence)>,
}

impl Classes {
    fn operation(&mut self, result: Option<Var>, operation: &Operation) {
        use Primitive::*;
        let Op::Primitive(primitive) = operation.op else { return };
        let operands = operation
            .args
            .iter()
            .enumerate()
            .map(|(index, &atom)| (atom, operation.operand(index)));
        let result = result.map(|var| (Atom::Var(var), Type::ANY));
        let has_integer_literal = operation.args.iter().any(|atom| atom.fixnum().is_some());
        match primitive {
            Inexact | FloatVectorRef => self.relate(result, Evidence::Float),
            Exact => self.relate(operands, Evidence::FloatHint),
            Sqrt | Sin | Cos | Exp | Atan => self.relate(operands.chain(result), Evidence::Float),
            Divide => self.relate(operands.chain(result), Evidence::FloatHint),
            Add | Subtract | NumberEqual if has_integer_literal => {
                self.relate(operands.chain(result), Evidence::Integer);
            }
            _ if operation.has_flonum_form() || Relation::numeric(primitive).is_some() => {
                self.relate(operands.chain(result), Evidence::None);
            }
            _ => {}
        }
    }

    fn relate(&mut self, members: impl IntoIterator<Item = (Atom, Type)>, mut evidence: Evidence) {
        let mut last = None;
        for (atom, ty) in members {
            evidence = evidence.max(match atom {
                _ if ty.is(Kinds::FLONUM) => Evidence::Float,
                Atom::Var(var) if self.integers.contains(&var) || !ty.may_be(Kinds::FLONUM) => {
                    evidence = evidence.max(Evidence::Integer);
                    continue;
                }
                _ if ty.float_hint => Evidence::FloatHint,
                _ => Evidence::None,
            });
            if let Atom::Var(var) = atom {
                let next = self.numbers.len();
                let number = *self.numbers.entry(var).or_insert(next);
                self.links.extend(last.replace(number).map(|earlier| (earlier, number)));
            }
        }
        self.evidence.extend(last.map(|number| (number, evidence)));
    }

    fn floats(self) -> FxHashSet<Var> {
        let mut partition = Partition::new(self.numbers.len());
        for &(left, right) in &self.links {
            partition.merge(left, right);
        }
        let mut strongest = vec![Evidence::None; self.numbers.len()];
        for (number, evidence) in self.evidence {
            let class = &mut strongest[partition.find(number)];
            *class = evidence.max(*class);
        }
        let is_float = |(_, number): &(Var, usize)| {
            matches!(strongest[partition.find(*number)], Evidence::Float | Evidence::FloatHint)
        };
        self.numbers.into_iter().filter(is_float).map(|(var, _)| var).collect()
    }
}
