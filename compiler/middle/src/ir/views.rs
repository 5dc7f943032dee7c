//! Views that name the operands of an operation, so that the passes need not count them.

use brolga_abi::Primitive;
use brolga_tree::GlobalId;

use super::{Access, Atom, Cell, Op, Operation, Var};
use crate::types::Type;

/// An operand, with what is known of it at its operation.
#[derive(Clone, Copy)]
pub struct Operand {
    pub atom: Atom,
    pub ty: Type,
}

/// A load or store of a record's field.
pub struct FieldAccess {
    pub record: Operand,
    pub record_type: Atom,
    /// `None` unless it is constant.
    pub index: Option<usize>,
    /// The symbol that an error blames.
    pub accessor: Atom,
    pub stored: Option<Operand>,
}

/// A load or store at an index in a vector, string, bytevector or numeric vector.
pub struct Indexing {
    pub sequence: Operand,
    pub index: Operand,
    pub stored: Option<Operand>,
}

/// The definition or assignment of a variable that lives in memory.
pub struct Assignment {
    pub target: Target,
    pub value: Operand,
}

#[derive(Clone, Copy)]
pub enum Target {
    Global(GlobalId),
    /// The box that the operation makes.
    NewBox(Cell),
    Box(Cell, Atom),
}

impl Operation {
    pub fn field_access(&self) -> Option<FieldAccess> {
        let Op::Primitive(Primitive::RecordRef | Primitive::RecordSet) = self.op else {
            return None;
        };
        let [_, record_type, index, accessor, ..] = self.args[..] else { return None };
        Some(FieldAccess {
            record: self.view(0),
            record_type,
            index: index.fixnum().and_then(|it| it.try_into().ok()),
            accessor,
            stored: self.optional(4),
        })
    }

    pub fn indexing(&self) -> Option<Indexing> {
        if !self.is_indexed() {
            return None;
        }
        let stored = self.optional(Access::VALUE).filter(|_| self.op.writes());
        Some(Indexing { sequence: self.view(0), index: self.view(1), stored })
    }

    /// The vector that this makes or changes, given its result, and the values that it puts there.
    pub fn vector_stores(&self, result: Var) -> Option<(Atom, &[Atom])> {
        use Primitive::*;
        match self.op.checked_primitive()? {
            Vector | FloatVector => Some((result.into(), &self.args)),
            MakeVector | MakeFloatVector => Some((result.into(), &self.args[1..])),
            VectorSet | FloatVectorSet => Some((self.args[0], &self.args[2..])),
            VectorFill => Some((self.args[0], &self.args[1..2])),
            _ => None,
        }
    }

    pub fn assignment(&self) -> Option<Assignment> {
        let (target, value) = match self.op {
            Op::SetGlobal(global) => (Target::Global(global), self.view(0)),
            Op::MakeBox(cell) => (Target::NewBox(cell), self.view(0)),
            Op::SetBox(cell) => (Target::Box(cell, self.args[0]), self.view(1)),
            _ => return None,
        };
        Some(Assignment { target, value })
    }

    /// The first operand: what a test asks about, or the object that a load reads.
    pub fn subject(&self) -> Operand {
        self.view(0)
    }

    pub fn view(&self, index: usize) -> Operand {
        Operand { atom: self.args[index], ty: self.operand(index) }
    }

    fn optional(&self, index: usize) -> Option<Operand> {
        (index < self.args.len()).then(|| self.view(index))
    }
}
