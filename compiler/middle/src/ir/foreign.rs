//! A view of the primitives that call C or reach its memory.
//!
//! Each takes its types as a constant operand. When floats are unboxed it becomes an
//! [`Op::Foreign`], which has inline code. Until then it is a call of the runtime.

use brolga_abi::Primitive;
use brolga_abi::element::{Class, Element};
use brolga_abi::foreign::{Passing, Signature};

use super::{Op, Operation, Repr};
use crate::types::{Kinds, Type};

/// The operands stay as the primitive has them. None is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Foreign {
    Call(Signature),
    IsUnfinished,
    Load(Element),
    Store(Element),
    /// Of as many bytes as the element has.
    Copy(Element),
}

impl Foreign {
    /// The place among the operands of a call's first argument, or of what is stored or copied.
    pub const FIRST_VALUE: usize = 2;

    pub fn primitive(self) -> Primitive {
        match self {
            Foreign::Call(_) => Primitive::ForeignCall,
            Foreign::IsUnfinished => Primitive::IsForeignCallUnfinished,
            Foreign::Load(_) => Primitive::ForeignRef,
            Foreign::Store(_) => Primitive::ForeignSet,
            Foreign::Copy(_) => Primitive::ForeignCopy,
        }
    }

    /// The type of number that this gives, if any.
    pub fn result(self) -> Option<Element> {
        match self {
            Foreign::Call(signature) => Some(signature.result()),
            Foreign::Load(element) => Some(element),
            Foreign::IsUnfinished | Foreign::Store(_) | Foreign::Copy(_) => None,
        }
    }

    pub fn result_type(self) -> Type {
        match self.result() {
            Some(element) => Type::element(element),
            None => Type::declared(self.primitive().description().result),
        }
    }

    pub fn result_repr(self) -> Repr {
        let is_float = self.result().is_some_and(|it| it.class() == Class::Real);
        if is_float { Repr::Float } else { Repr::Tagged }
    }

    pub fn operand_repr(self, index: usize) -> Repr {
        let is_float = match (self, index.checked_sub(Foreign::FIRST_VALUE)) {
            (Foreign::Call(signature), Some(index)) => {
                matches!(signature.operand(index), Some(Passing::Double | Passing::Single))
            }
            (Foreign::Store(element), Some(0)) => element.class() == Class::Real,
            _ => false,
        };
        if is_float { Repr::Float } else { Repr::Tagged }
    }
}

impl Operation {
    pub fn foreign(&self) -> Option<Foreign> {
        let primitive = match self.op {
            Op::Foreign(foreign) => return Some(foreign),
            Op::Primitive(primitive) => primitive,
            _ => return None,
        };
        match (primitive, &self.args[..]) {
            (Primitive::ForeignCall, [_, code, ..]) => {
                Signature::from_code(code.fixnum()?).map(Foreign::Call)
            }
            (Primitive::IsForeignCallUnfinished, _) => Some(Foreign::IsUnfinished),
            (Primitive::ForeignRef, [.., element]) => element.element().map(Foreign::Load),
            (Primitive::ForeignSet, [.., element]) => element.element().map(Foreign::Store),
            (Primitive::ForeignCopy, [.., count]) => {
                let elements = [Element::U8, Element::U16, Element::U32, Element::U64];
                let count = usize::try_from(count.fixnum()?).ok()?;
                elements.into_iter().find(|it| it.bytes() == count).map(Foreign::Copy)
            }
            _ => None,
        }
    }

    /// The inline form of this, if it has one and its floats are known to be flonums.
    pub fn as_inline_foreign(&self) -> Option<Op> {
        let foreign = self.foreign()?;
        let suits = |index| {
            foreign.operand_repr(index) == Repr::Tagged || self.operand(index).is(Kinds::FLONUM)
        };
        (0..self.args.len()).all(suits).then_some(Op::Foreign(foreign))
    }
}
