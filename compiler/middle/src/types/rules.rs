//! What operations and tests do to types, taken one at a time.

use brolga_abi::word::FIXNUM_MAX;
use brolga_abi::{Primitive, Type as Declared};
use smallvec::SmallVec;

use super::comparison::unequal;
use super::lattice::MAX_LENGTH;
use super::{Kinds, Relation, Type, fixnums, numeric};
use crate::ir::{Atom, Op, Operation};

pub type Types = SmallVec<[Type; 3]>;

/// The type of a statement's result, not knowing what any variable or field holds.
pub fn result(operation: &Operation, operands: &[Type]) -> Type {
    match operation.op {
        _ if let Some(access) = operation.access().filter(|it| !it.stores) => {
            Type::element(access.element)
        }
        Op::Foreign(foreign) => foreign.result_type(),
        _ if let Some(foreign) = operation.foreign() => foreign.result_type(),
        _ if operation.is_length() => Type::FIXNUM.between(operands[0].min_length(), MAX_LENGTH),
        Op::Primitive(primitive) | Op::FloatElement(primitive) | Op::WordElement(primitive) => {
            primitive_result(primitive, &operation.args, operands)
        }
        Op::Fixnum(Primitive::Divide) => {
            let divisor = operands[1].only(Kinds::FIXNUM).between(1, FIXNUM_MAX);
            let operands = [operands[0].only(Kinds::FIXNUM), divisor];
            primitive_result(Primitive::Quotient, &operation.args, &operands)
        }
        Op::Fixnum(primitive) => {
            primitive_result(primitive, &operation.args, operands).only(Kinds::FIXNUM)
        }
        Op::Flonum(_) | Op::Float(_) | Op::BoxFloat | Op::UnboxFloat | Op::FixnumToFloat => {
            Type::FLONUM
        }
        Op::WordToFloat | Op::RawFloat => Type::FLONUM,
        Op::Word(_) | Op::ProductModulo(_) | Op::BoxWord | Op::UnboxWord => {
            Type::of(Kinds::INTEGER)
        }
        Op::Copy => operands[0],
        Op::FloatToExact => Type::of(Kinds::RATIONAL),
        Op::Mark => Type::FIXNUM,
        Op::MakeBox(_) => Type::of(Kinds::INTERNAL),
        Op::SetBox(_) | Op::SetGlobal(_) | Op::Check(_) | Op::AssumeInBounds => {
            Type::of(Kinds::UNSPECIFIED)
        }
        Op::CountValues if operands[0].may_be(Kinds::VALUES) => Type::FIXNUM.between(0, MAX_LENGTH),
        Op::CountValues => Type::FIXNUM.between(1, 1),
        Op::Fits(_) | Op::InBounds(_) | Op::HoldsFloat => Type::of(Kinds::BOOLEAN),
        Op::Lanes(..)
        | Op::Step(..)
        | Op::Global(_)
        | Op::Unbox(_)
        | Op::Captured(..)
        | Op::NthValue(_) => Type::ANY,
    }
}

fn primitive_result(primitive: Primitive, args: &[Atom], operands: &[Type]) -> Type {
    use Primitive::*;
    let as_long_as_asked =
        |kind| Type::sequence(kind, operands[0].range().map_or(0, |(low, _)| low));
    match primitive {
        List if args.is_empty() => Type::of(Kinds::NULL),
        List => Type::of(Kinds::PAIR),
        Values => Type::of(Kinds::VALUES),
        Vector | FloatVector => Type::sequence(Kinds::VECTOR, args.len() as i64),
        MakeVector | MakeFloatVector => as_long_as_asked(Kinds::VECTOR),
        MakeBytevector => as_long_as_asked(Kinds::BYTEVECTOR),
        MakeNumericVector
            if let [_length, _fill, code] = args
                && let Some(element) = code.element() =>
        {
            as_long_as_asked(Kinds::vector_of(element))
        }
        _ if let Some(exact) = fixnums::exact_result(primitive, operands) => {
            exact.only(Kinds::FIXNUM)
        }
        BitCount | IntegerLength if operands[0].is_within(Kinds::FIXNUM) => {
            Type::FIXNUM.between(0, FIXNUM_MAX.count_ones().into())
        }
        Length => Type::FIXNUM.between(0, MAX_LENGTH),
        MakeRectangular | MakePolar => Type::COMPLEX.join(Type::of(Kinds::NUMBER)),
        MakeRecordType => Type::of(Kinds::DYNAMIC_TYPE),
        MakeRecord => Type::record(args[0].record_type()),
        CheckAssigned => operands[0].without(Kinds::UNASSIGNED),
        ReadByte | PeekByte | GetByte | LookaheadByte => {
            Type::declared(Declared::Byte).join(Type::of(Kinds::EOF))
        }
        ReadChar | PeekChar => Type::of(Kinds::CHAR | Kinds::EOF),
        CharToInteger => {
            match args[0].word().and_then(|it| it.payload(brolga_abi::word::Immediate::Char)) {
                Some(code) => Type::FIXNUM.between(code as i64, code as i64),
                None => Type::FIXNUM.between(0, u32::from(char::MAX).into()),
            }
        }
        _ => numeric::result(primitive, operands)
            .unwrap_or_else(|| Type::declared(primitive.description().result)),
    }
}

/// The operands' types once the operation's checks have passed.
pub(super) fn after_checks(operation: &Operation, operands: &[Type]) -> Types {
    let mut checked = Types::from_slice(operands);
    for (index, ty) in checked.iter_mut().enumerate() {
        let required = operation.requirement(index);
        if required != Declared::Any {
            *ty = ty.meet(Type::declared(required));
        }
    }
    if (operation.is_indexed() || operation.op == Op::AssumeInBounds)
        && let [sequence, index, ..] = &mut checked[..]
    {
        *index = index.only(Kinds::FIXNUM).between(0, MAX_LENGTH - 1);
        let needed = index.range().map_or(0, |(low, _)| low + 1);
        *sequence = sequence.meet(Type::sequence(Kinds::SEQUENCE, needed));
    }
    if let Some(access) = operation.field_access()
        && let [record, ..] = &mut checked[..]
    {
        *record = record.meet(Type::record(access.record_type.record_type()));
    }
    checked
}

/// The kinds for which a predicate is true, if nothing else matters to it.
pub fn tested_kinds(test: &Operation) -> Option<Kinds> {
    let Op::Primitive(primitive) = test.op else { return None };
    Some(match primitive {
        Primitive::IsNumericVector => Kinds::vector_of(test.args[1].element()?),
        Primitive::IsBoolean => Kinds::BOOLEAN,
        Primitive::IsProcedure => Kinds::PROCEDURE,
        Primitive::IsPair => Kinds::PAIR,
        Primitive::IsVector => Kinds::VECTOR,
        Primitive::IsBytevector => Kinds::BYTEVECTOR,
        Primitive::IsSymbol => Kinds::SYMBOL,
        Primitive::IsChar => Kinds::CHAR,
        Primitive::IsString => Kinds::STRING,
        Primitive::IsPort => Kinds::PORT,
        Primitive::IsNumber => Kinds::NUMBER,
        Primitive::IsReal => Kinds::REAL,
        Primitive::IsExactInteger => Kinds::INTEGER,
        Primitive::IsFixnum => Kinds::FIXNUM,
        Primitive::IsFlonum => Kinds::FLONUM,
        _ => return None,
    })
}

/// The operands' types where a test is true, and where it is false. `None` if it never is.
pub fn outcomes(test: &Operation, operands: &[Type]) -> [Option<Types>; 2] {
    let checked = after_checks(test, operands);
    let (first, second) = (checked[0], checked.get(1).copied());
    let zero = Type::FIXNUM.between(0, 0);
    let of_first = |yes: Type, no: Type| [yes, no].map(|ty| [ty, second.unwrap_or(zero)]);
    let known = |truth: bool| {
        if truth { of_first(first, Type::EMPTY) } else { of_first(Type::EMPTY, first) }
    };
    let sides = match test.op {
        _ if let Some(kinds) = tested_kinds(test) => of_first(
            first.only(kinds).hinted(first.float_hint || kinds == Kinds::FLONUM),
            first.without(kinds),
        ),
        Op::Primitive(primitive) if let Some(relation) = Relation::numeric(primitive) => {
            relation.outcomes(first, second.unwrap_or(zero))
        }
        Op::Primitive(Primitive::IsEq | Primitive::IsEqv | Primitive::CharEqual) => {
            let second = checked[1];
            match (test.args[0], test.args[1]) {
                (Atom::Word(left), Atom::Word(right)) => known(left == right),
                (left, right) if left == right && !first.may_be(Kinds::FLONUM) => known(true),
                _ => [[first.meet(second), second.meet(first)], unequal(first, second)],
            }
        }
        Op::Primitive(Primitive::IsRecord) => {
            let wanted = test.args[1].record_type();
            let all_match = first.validated || first.has_only_records_of(wanted);
            of_first(first.meet(Type::record(wanted)), first.without(Kinds::RECORD.when(all_match)))
        }
        Op::Primitive(Primitive::IsElement)
            if test.args[1].element().is_some_and(|it| first.suits(it)) =>
        {
            known(true)
        }
        Op::Primitive(Primitive::IsElement)
            if let Some((low, high)) = test.args[1].element().and_then(|it| it.range()) =>
        {
            let allowed = Type::integers(low, high);
            let mut within = first.meet(allowed);
            within.word_hint |= allowed.is_wide_word();
            let is_sure = first.is_word() && allowed.is_wide_word();
            of_first(within, if is_sure { Type::EMPTY } else { first })
        }
        Op::InBounds(_) => {
            let index = checked[1];
            let is_short = index.range().is_some_and(|(_, high)| high < first.min_length());
            let is_sure = index.satisfies(Declared::Index) && (index.validated || is_short);
            let outside = if is_sure { Type::EMPTY } else { index };
            [[first, index.between(0, MAX_LENGTH - 1)], [first, outside]]
        }
        Op::Primitive(Primitive::IsInteger) => {
            of_first(first.only(Kinds::INTEGER | Kinds::FLONUM), first.without(Kinds::INTEGER))
        }
        Op::Primitive(Primitive::IsExact) => {
            of_first(first.without(Kinds::FLONUM), first.without(Kinds::RATIONAL))
        }
        Op::Primitive(Primitive::IsInexact) => {
            of_first(first.without(Kinds::RATIONAL), first.without(Kinds::FLONUM))
        }
        Op::Primitive(parity @ (Primitive::IsEven | Primitive::IsOdd))
            if let Some(value) = test.args[0].fixnum() =>
        {
            known((value % 2 == 0) == (parity == Primitive::IsEven))
        }
        Op::Fits(Primitive::Divide) => of_first(first, first),
        Op::Fits(primitive) => {
            let exact = numeric::result(primitive, &checked).unwrap_or(Type::ANY);
            let within = |kind| if exact.may_be(kind) { first } else { Type::EMPTY };
            let fitting = within(Kinds::FIXNUM);
            // Adding a constant without overflow bounds the other operand.
            let step = test.args[1].fixnum().filter(|_| primitive == Primitive::Add).unwrap_or(0);
            of_first(fitting.between(i64::MIN, FIXNUM_MAX - step.max(0)), within(Kinds::BIGNUM))
        }
        _ => of_first(first, first),
    };
    sides.map(|types| {
        let types = Types::from_slice(&types[..checked.len()]);
        (!types.iter().any(|ty| ty.is_empty())).then_some(types)
    })
}
