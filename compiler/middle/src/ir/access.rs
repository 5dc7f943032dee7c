//! A view of the operations on numeric vectors and on the numbers packed into bytevectors.
//!
//! Their primitives take the type of element as an operand. Once that is a constant they get inline
//! code, and until then they are calls of the runtime.

use brolga_abi::Primitive;
use brolga_abi::element::{Element, Placement};

use super::{Atom, Op, Operation};

/// A load or store of one unboxed number. Its first operands are the holder and the index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    pub element: Element,
    pub placement: Placement,
    pub stores: bool,
}

impl Access {
    /// The place among the operands of the value to be stored.
    pub const VALUE: usize = 2;

    /// The type of vector that holds the element.
    pub fn holder(self) -> Element {
        if self.placement == Placement::InVector { self.element } else { Element::U8 }
    }

    /// How many of the holder's own elements it spans.
    pub fn width(self) -> usize {
        self.element.bytes() / self.holder().bytes()
    }

    pub fn name(self) -> &'static str {
        self.element.accessor_name(self.placement, self.stores)
    }
}

impl Atom {
    pub fn element(self) -> Option<Element> {
        Element::from_code(self.fixnum()?.try_into().ok()?)
    }

    fn placement(self) -> Option<Placement> {
        Placement::in_bytevector(self.fixnum()?.try_into().ok()?)
    }
}

impl Operation {
    pub fn access(&self) -> Option<Access> {
        use Primitive::*;
        let primitive = self.op.checked_primitive()?;
        let (element, placement) = match (primitive, &self.args[..]) {
            (NumericRef | NumericSet, [.., element]) => (element, Placement::InVector),
            (PackedRef | PackedSet, [.., element, placement]) => (element, placement.placement()?),
            _ => return None,
        };
        let stores = matches!(primitive, NumericSet | PackedSet);
        Some(Access { element: element.element()?, placement, stores })
    }

    /// The name of the standard procedure that this is, if it concerns a constant type of element.
    pub fn element_name(&self) -> Option<&'static str> {
        let length = || Some(self.measured_element()?.names().length);
        self.access().map(Access::name).or_else(length)
    }

    /// The type of numeric vector that this measures.
    pub fn measured_element(&self) -> Option<Element> {
        match (self.op, &self.args[..]) {
            (Op::Primitive(Primitive::NumericLength), [_, element]) => element.element(),
            _ => None,
        }
    }
}
