//! Which checks an operation still needs, given what is known of its operands. The code generator
//! and `brolga explain` both ask here, so they cannot disagree.

use brolga_abi::element::Placement;
use brolga_abi::{Effect, Primitive, Type as Declared};

use super::{Kinds, Relation, Type};
use crate::ir::{Access, FieldAccess, Indexing, Op, Operation};

/// How a numeric primitive is carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// The operands are fixnums, though the result may overflow.
    Fixnum,
    /// At least one is a flonum, and any other converts to one.
    Flonum,
    /// It looks at tags at run time.
    Generic,
}

/// Every integer up to this converts to a double without rounding.
const MAX_EXACT_IN_DOUBLE: i64 = 1 << f64::MANTISSA_DIGITS;

impl Operation {
    /// The type that an operand is checked against.
    pub fn requirement(&self, index: usize) -> Declared {
        let holder = || self.access().map(Access::holder).or_else(|| self.measured_element());
        match self.op {
            _ if index == 0
                && let Some(element) = holder() =>
            {
                Some(Declared::vector_of(element))
            }
            Op::Primitive(primitive) | Op::Check(primitive) => {
                primitive.description().parameters.get(index).copied()
            }
            Op::Step(..) if index == 0 => Some(Declared::Pair),
            Op::FloatElement(_) if index == 0 => Some(Declared::Vector),
            _ => None,
        }
        .unwrap_or(Declared::Any)
    }

    pub fn needs_type_check(&self, index: usize) -> bool {
        !self.operand(index).satisfies(self.requirement(index))
    }

    /// Whether the first two operands are a sequence and an index into it.
    pub fn is_indexed(&self) -> bool {
        use Primitive::*;
        self.access().is_some()
            || self.is_on_raw_floats()
            || matches!(
                self.op,
                Op::Primitive(
                    VectorRef | VectorSet | StringRef | StringSet | BytevectorRef | BytevectorSet
                )
            )
    }

    /// Whether this is a checked load or store in an ordinary vector that holds its floats raw.
    pub fn is_on_raw_floats(&self) -> bool {
        use Primitive::*;
        matches!(self.op.checked_primitive(), Some(FloatVectorRef | FloatVectorSet))
    }

    /// Whether this gives the length of its first operand.
    pub fn is_length(&self) -> bool {
        use Primitive::*;
        matches!(
            self.op,
            Op::Primitive(VectorLength | FloatVectorLength | StringLength | BytevectorLength)
        ) || self.measured_element().is_some()
    }

    /// The primitive that measures the sequence which this loads from, stores into or measures.
    pub fn length_primitive(&self) -> Primitive {
        use Primitive::*;
        match self.requirement(0) {
            _ if self.is_on_raw_floats() || self.op == Op::Primitive(FloatVectorLength) => {
                FloatVectorLength
            }
            Declared::Vector => VectorLength,
            Declared::String => StringLength,
            Declared::Bytevector => BytevectorLength,
            _ => NumericLength,
        }
    }

    pub fn needs_bounds_check(&self) -> bool {
        let Some(Indexing { sequence, index, .. }) = self.indexing() else { return false };
        let (sequence, index) = (sequence.ty, index.ty);
        let width = self.access().map_or(1, Access::width) as i64;
        let is_short = index.range().is_some_and(|(_, high)| high + width <= sequence.min_length());
        !(index.satisfies(Declared::Index) && ((index.validated && width == 1) || is_short))
    }

    pub fn needs_alignment_check(&self) -> bool {
        let Some((access, Indexing { index, .. })) = self.access().zip(self.indexing()) else {
            return false;
        };
        let is_aligned = index.atom.fixnum().is_some_and(|it| it % access.width() as i64 == 0);
        access.placement == Placement::Aligned && !is_aligned
    }

    /// Whether this stores a number that may not suit its vector.
    fn needs_element_check(&self) -> bool {
        let Some((access, indexing)) = self.access().zip(self.indexing()) else { return false };
        let is_unboxed = matches!(self.op, Op::WordElement(_));
        indexing.stored.is_some_and(|value| !is_unboxed && !value.ty.suits(access.element))
    }

    /// Whether this accesses a field of something that may not be a record of the right type.
    pub fn needs_record_check(&self) -> bool {
        let Some(FieldAccess { record, record_type, .. }) = self.field_access() else {
            return false;
        };
        let fits = record.ty.has_only_records_of(record_type.record_type());
        !(record.ty.validated || (record.ty.is_within(Kinds::RECORD) && fits))
    }

    pub fn may_fail(&self) -> bool {
        use Primitive::*;
        let by_value = match self.op {
            Op::Primitive(RecordRef | RecordSet) => return self.needs_record_check(),
            Op::Primitive(IsRecord | MakeRecord) => return false,
            Op::Primitive(Quotient | Remainder | Modulo | Divide) => self.operand(1).may_equal(0),
            Op::Primitive(CheckAssigned) => self.subject().ty.may_be(Kinds::UNASSIGNED),
            Op::Primitive(Exact) => !self.subject().ty.is_within(Kinds::RATIONAL),
            Op::FloatToExact => true,
            Op::Primitive(SetCar | SetCdr) => false,
            _ if self.is_indexed() => {
                self.needs_bounds_check()
                    || self.needs_alignment_check()
                    || self.needs_element_check()
            }
            _ if self.is_length() => false,
            _ if let Some(primitive) = self.fixnum_arithmetic() => {
                self.may_refuse_fixnums(primitive)
            }
            Op::Primitive(primitive) => primitive.description().effect != Effect::Pure,
            _ => false,
        };
        by_value || (0..self.args.len()).any(|index| self.needs_type_check(index))
    }

    /// `None` unless this is a numeric primitive that has inline code.
    pub fn arithmetic(&self) -> Option<Arithmetic> {
        let Op::Primitive(primitive) = self.op else { return None };
        let (on_fixnums, on_flonums) = (self.has_fixnum_form(), self.has_flonum_form());
        if !on_fixnums && !on_flonums {
            return None;
        }
        let operands = || (0..self.args.len()).map(|index| self.operand(index));
        let converts = |ty: Type| match ty.range().filter(|_| ty.is(Kinds::FIXNUM)) {
            None => ty.is(Kinds::FLONUM),
            // Comparisons are exact, and dividing by an exact zero is an error.
            Some((low, high)) if Relation::numeric(primitive).is_some() => {
                low.abs().max(high.abs()) <= MAX_EXACT_IN_DOUBLE
            }
            Some(_) => true,
        };
        let gives_flonum =
            primitive == Primitive::Inexact || operands().any(|ty| ty.is(Kinds::FLONUM));
        Some(if on_flonums && gives_flonum && operands().all(converts) {
            Arithmetic::Flonum
        } else if on_fixnums && operands().all(|ty| ty.is(Kinds::FIXNUM)) {
            Arithmetic::Fixnum
        } else {
            Arithmetic::Generic
        })
    }

    /// Whether this is a sum, difference or product that has not been proved to fit a fixnum.
    pub fn may_overflow(&self) -> bool {
        matches!(self.op, Op::Primitive(Primitive::Add | Primitive::Subtract | Primitive::Multiply))
    }

    /// Whether this is arithmetic that has inline code for fixnum operands.
    pub fn has_fixnum_form(&self) -> bool {
        use Primitive::*;
        let Op::Primitive(primitive) = self.op else { return false };
        Relation::numeric(primitive).is_some()
            || matches!(
                primitive,
                Add | Subtract
                    | Multiply
                    | Negate
                    | Abs
                    | Maximum
                    | Minimum
                    | Quotient
                    | Remainder
                    | Modulo
                    | IsEven
                    | IsOdd
                    | BitwiseAnd
                    | BitwiseIor
                    | BitwiseXor
                    | BitwiseNot
                    | ArithmeticShift
                    | BitCount
                    | IntegerLength
                    | Floor
                    | Ceiling
                    | Truncate
                    | Round
                    | Exact
            )
    }

    /// Whether this is arithmetic that [`Op::Float`] can do.
    pub fn has_flonum_form(&self) -> bool {
        use Primitive::*;
        let Op::Primitive(primitive) = self.op else { return false };
        Relation::numeric(primitive).is_some()
            || matches!(
                primitive,
                Add | Subtract
                    | Multiply
                    | Divide
                    | Negate
                    | Abs
                    | Maximum
                    | Minimum
                    | Floor
                    | Ceiling
                    | Truncate
                    | Round
                    | Inexact
                    | Sqrt
                    | Sin
                    | Cos
                    | Exp
                    | Atan
            )
    }
}
