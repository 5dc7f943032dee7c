//! Operands, and the operations on them that do not call Scheme code.

use brolga_abi::element::Element;
use brolga_abi::layout::RecordType;
use brolga_abi::{Effect, Primitive, Word};
use brolga_tree::{ConstantId, GlobalId};
use smallvec::SmallVec;

use super::{Access, Cell, Foreign, Lanewise, Proc, Repr, Site, Var};
use crate::types::{Family, Type};

/// An operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    /// A fixnum or an immediate.
    Word(Word),
    /// The bits of a double. It serves both boxed and unboxed.
    Float(u64),
    /// A literal that becomes static data.
    Object(ConstantId),
    /// A procedure with no free variables.
    Procedure(Proc),
}

pub type Args = SmallVec<[Atom; 2]>;

impl Atom {
    pub const FALSE: Atom = Atom::Word(Word::FALSE);
    pub const TRUE: Atom = Atom::Word(Word::TRUE);
    pub const NULL: Atom = Atom::Word(Word::NULL);
    pub const UNSPECIFIED: Atom = Atom::Word(Word::UNSPECIFIED);

    /// A length or an index.
    pub fn count(count: usize) -> Atom {
        Atom::Word(Word::fixnum(count as i64).expect("counts are fixnums"))
    }

    pub fn var(self) -> Option<Var> {
        if let Atom::Var(var) = self { Some(var) } else { None }
    }

    pub fn word(self) -> Option<Word> {
        if let Atom::Word(word) = self { Some(word) } else { None }
    }

    pub fn fixnum(self) -> Option<i64> {
        self.word()?.as_fixnum()
    }

    pub fn record_type(self) -> Option<RecordType> {
        RecordType::decode(self.word()?)
    }

    pub fn is_constant(self) -> bool {
        self.var().is_none()
    }
}

impl From<Var> for Atom {
    fn from(var: Var) -> Atom {
        Atom::Var(var)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Car,
    Cdr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// A row of the primitive table, with all its checks.
    Primitive(Primitive),
    /// One step of `car`, `cadr` and their kin. If the first operand is no pair, the primitive is
    /// applied to the last operand to raise the error.
    Step(Field, Primitive),
    Copy,
    Global(GlobalId),
    SetGlobal(GlobalId),
    MakeBox(Cell),
    Unbox(Cell),
    SetBox(Cell),
    /// The value at an index in a closure.
    Captured(u32, Cell),
    /// How many values the operand stands for.
    CountValues,
    /// A member of a multiple-values object that is known to have it.
    NthValue(u32),
    /// Arithmetic on fixnums, whose result is known to be one or is wanted only for its low bits.
    Fixnum(Primitive),
    /// Arithmetic whose operands and result are known to be flonums, or a load that is known to
    /// find one.
    Flonum(Primitive),
    /// A test: whether arithmetic on fixnums gives a fixnum. A divisor must be positive too.
    Fits(Primitive),
    /// Arithmetic, or a comparison, on unboxed floats.
    Float(Primitive),
    /// A load or store in a vector of floats, whose element is unboxed. It keeps its checks.
    FloatElement(Primitive),
    /// A call of C, or an access to its memory, with any floats unboxed.
    Foreign(Foreign),
    /// Only checks the operands against a primitive's row, and fails as that primitive does.
    Check(Primitive),
    BoxFloat,
    UnboxFloat,
    FixnumToFloat,
    /// `exact` of an unboxed float, which fails as that does.
    FloatToExact,
    /// Arithmetic modulo two to the 64th, or a comparison, on unboxed and unsigned words. A shift
    /// count has a sign, and a divisor is not zero.
    Word(Primitive),
    /// A load or store in a vector of words, whose element is unboxed. It keeps its checks.
    WordElement(Primitive),
    /// `(a * b + c) mod m` on unboxed words, without overflow. `m` is positive.
    ProductModulo(Reduction),
    BoxWord,
    /// The low 64 bits of an exact integer, in two's complement.
    UnboxWord,
    WordToFloat,
    /// A test: whether a fixnum is an index of a sequence, of the kind that the primitive measures.
    InBounds(Primitive),
    /// Does nothing, but tells inference that a fixnum is an index of a sequence.
    AssumeInBounds,
    /// A test: whether a vector of raw floats has a float other than NaN at a valid index.
    HoldsFloat,
    /// That float, unboxed.
    RawFloat,
    Lanes(Lanewise, Element),
    /// The running function's place on the stack, which looks like a fixnum. `%resume` takes it for
    /// that function's continuation, as long as the function has not returned.
    Mark,
}

/// How [`Op::ProductModulo`] takes its operands, and what sign it gives its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reduction {
    Unsigned,
    SignedModulo,
    SignedRemainder,
}

#[derive(Clone, Debug)]
pub struct Operation {
    pub op: Op,
    pub args: Args,
    pub site: Site,
    /// What inference has proved of each operand here. Empty until it has run.
    pub types: Vec<Type>,
    /// The family of the first operand, if inference has found that to be a vector with one.
    pub family: Option<Family>,
}

impl Op {
    pub const IS_EQ: Op = Op::Primitive(Primitive::IsEq);

    /// Whether this appears as the test of a branch, and never in a statement.
    pub fn is_test(self) -> bool {
        use Primitive::*;
        match self {
            Op::Fits(_) | Op::InBounds(_) | Op::HoldsFloat => true,
            Op::Lanes(lanewise, _) => lanewise.is_test(),
            Op::Primitive(primitive) | Op::Float(primitive) | Op::Word(primitive) => matches!(
                primitive,
                IsEq | IsEqv
                    | IsBoolean
                    | IsProcedure
                    | IsPair
                    | IsVector
                    | IsBytevector
                    | IsNumericVector
                    | IsElement
                    | IsRecord
                    | IsSymbol
                    | IsChar
                    | IsString
                    | IsPort
                    | IsNumber
                    | IsReal
                    | IsInteger
                    | IsExactInteger
                    | IsFixnum
                    | IsFlonum
                    | IsExact
                    | IsInexact
                    | NumberEqual
                    | Less
                    | Greater
                    | LessOrEqual
                    | GreaterOrEqual
                    | IsEven
                    | IsOdd
                    | CharEqual
                    | CharLess
                    | CharGreater
                    | CharLessOrEqual
                    | CharGreaterOrEqual
                    | IsZero
                    | IsPositive
                    | IsNegative
            ),
            _ => false,
        }
    }

    pub fn operand_repr(self, index: usize) -> Repr {
        match self {
            Op::Lanes(lanewise, element) => lanewise.operand_repr(element, index),
            Op::Float(_) | Op::BoxFloat | Op::FloatToExact => Repr::Float,
            Op::FloatElement(_) if self.writes() && index == Access::VALUE => Repr::Float,
            Op::Foreign(foreign) => foreign.operand_repr(index),
            Op::Word(_) | Op::ProductModulo(_) | Op::BoxWord | Op::WordToFloat => Repr::Word,
            Op::WordElement(_) if self.writes() && index == Access::VALUE => Repr::Word,
            _ => Repr::Tagged,
        }
    }

    pub fn result_repr(self) -> Repr {
        match self {
            Op::Float(_) | Op::UnboxFloat | Op::FixnumToFloat | Op::WordToFloat | Op::RawFloat => {
                Repr::Float
            }
            Op::Lanes(lanewise, element) => lanewise.result_repr(element),
            Op::FloatElement(_) if !self.writes() => Repr::Float,
            Op::Foreign(foreign) => foreign.result_repr(),
            Op::Word(_) | Op::ProductModulo(_) | Op::UnboxWord => Repr::Word,
            Op::WordElement(_) if !self.writes() => Repr::Word,
            _ => Repr::Tagged,
        }
    }

    /// The primitive whose checks this makes, and whose work it does.
    pub fn checked_primitive(self) -> Option<Primitive> {
        match self {
            Op::Primitive(it) | Op::FloatElement(it) | Op::WordElement(it) => Some(it),
            _ => None,
        }
    }

    /// Whether this always makes a new object.
    pub fn allocates(self) -> bool {
        use Primitive::*;
        matches!(self, Op::MakeBox(_) | Op::Primitive(Cons | List | Vector | MakeRecord | Values))
    }

    /// Whether this may change something that another operation reads.
    pub fn writes(self) -> bool {
        match self {
            Op::Primitive(primitive) | Op::FloatElement(primitive) | Op::WordElement(primitive) => {
                primitive.description().effect == Effect::Writes
            }
            Op::Lanes(lanewise, _) => matches!(lanewise, Lanewise::Store(_)),
            _ => matches!(self, Op::SetGlobal(_) | Op::SetBox(_) | Op::Foreign(_)),
        }
    }
}

impl Operation {
    pub fn new(op: Op, args: impl IntoIterator<Item = Atom>, site: Site) -> Operation {
        Operation { op, args: args.into_iter().collect(), site, types: Vec::new(), family: None }
    }

    pub fn primitive(
        primitive: Primitive,
        args: impl IntoIterator<Item = Atom>,
        site: Site,
    ) -> Operation {
        Operation::new(Op::Primitive(primitive), args, site)
    }

    pub fn is_same_as(&self, other: &Operation) -> bool {
        self.op == other.op && self.args == other.args
    }

    /// What is known of an operand.
    pub fn operand(&self, index: usize) -> Type {
        self.types.get(index).copied().unwrap_or_else(|| Type::of_immediate(self.args[index]))
    }

    /// Whether this can go if its result is unused: it neither fails nor writes.
    pub fn is_removable(&self) -> bool {
        match self.op {
            Op::Primitive(Primitive::MakeRecord) => true,
            other => !other.writes() && !self.may_fail(),
        }
    }
}
