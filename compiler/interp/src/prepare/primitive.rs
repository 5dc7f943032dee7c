//! Chooses the instruction for each use of a primitive.

use brolga_abi::Primitive;
use brolga_runtime::Value;
use brolga_source::Span;
use brolga_tree::{Expr, ExprKind};

use super::assembly::JumpLabel;
use super::procedure::LocalHome;
use super::{Translator, ValueDestination};
use crate::bytecode::{Binary, Instruction, Test, Unary};

impl Translator<'_> {
    pub(super) fn primitive(
        &mut self,
        span: Span,
        primitive: Primitive,
        operands: &[Expr],
        destination: ValueDestination,
    ) {
        if let Some(procedure) = self.image.built_in(primitive) {
            return self.call(span, destination, operands, |this, to| {
                this.load(LocalHome::Constant(procedure), to);
            });
        }
        match (primitive, operands) {
            (Primitive::Add | Primitive::Subtract, [a, b])
                if let Some(small) = self.small_literal::<i16>(b) =>
            {
                let small = i32::from(small);
                let addend = if primitive == Primitive::Add { small } else { -small };
                let a = self.operand(a);
                self.produce(span, destination, |to| {
                    Instruction::AddSmall(primitive, Unary { to, a }, addend)
                });
            }
            (Primitive::RecordRef, [record, of, index, who])
                if let (Some(index), Some(who)) =
                    (self.small_literal(index), self.literal(who)) =>
            {
                let (a, b) = (self.operand(record), self.operand(of));
                let to = self.register_for(destination);
                self.emit(Instruction::RecordRef(index, Binary { to, a, b }));
                self.scope.assembly.emit_at(span, Instruction::Operand(who));
                self.deliver(to, destination);
            }
            (Primitive::SetCar, [pair, value]) => {
                let (pair, from) = (self.operand(pair), self.operand(value));
                self.scope.assembly.emit_at(span, Instruction::SetCar { pair, from });
                self.deliver_constant(Value::UNSPECIFIED, destination);
            }
            (Primitive::VectorSet, [vector, index, value]) => {
                let [vector, index, from] = [vector, index, value].map(|expr| self.operand(expr));
                self.scope.assembly.emit_at(span, Instruction::VectorSet { vector, index, from });
                self.deliver_constant(Value::UNSPECIFIED, destination);
            }
            (_, [a]) => {
                let a = self.operand(a);
                self.produce(span, destination, |to| unary(primitive, Unary { to, a }));
            }
            (_, [a, b]) => {
                let (a, b) = (self.operand(a), self.operand(b));
                self.produce(span, destination, |to| binary(primitive, Binary { to, a, b }));
            }
            _ => {
                let (first, count) = (self.scope.assembly.free, operands.len() as u32);
                for operand in operands {
                    self.in_new_register(operand);
                }
                self.produce(span, destination, |to| Instruction::PrimitiveN {
                    primitive,
                    to,
                    first,
                    count,
                });
            }
        }
    }

    /// Acts as [`Translator::branch`] if the primitive has a jump of its own, and says whether it
    /// has.
    pub(super) fn branch_on_primitive(
        &mut self,
        span: Span,
        primitive: Primitive,
        operands: &[Expr],
        when: bool,
        label: &mut JumpLabel,
    ) -> bool {
        let jump = match primitive {
            Primitive::Not => {
                self.branch(&operands[0], !when, label);
                return true;
            }
            Primitive::IsNull => Instruction::IfNull,
            Primitive::IsPair => Instruction::IfPair,
            Primitive::IsZero => Instruction::IfZero,
            Primitive::IsEq => Instruction::IfEq,
            Primitive::IsEqv => Instruction::IfEqv,
            Primitive::NumberEqual => Instruction::IfNumberEqual,
            Primitive::Less => Instruction::IfLess,
            Primitive::Greater => Instruction::IfGreater,
            Primitive::LessOrEqual => Instruction::IfLessOrEqual,
            Primitive::GreaterOrEqual => Instruction::IfGreaterOrEqual,
            _ => return false,
        };
        // Evaluated code tests like this, before each primitive, that its name is not redefined.
        let mut same = JumpLabel::default();
        if let (Primitive::IsEq, false, [one, other]) = (primitive, when, operands)
            && let (&ExprKind::Global(one), &ExprKind::Global(other)) = (&one.kind, &other.kind)
        {
            let (cell, other) = (self.cell(one), self.cell(other));
            self.scope.assembly.emit_jump(
                span,
                Instruction::IfSameGlobals { skip: 0, cell },
                &mut same,
            );
            self.emit(Instruction::Operand(other.into()));
        }
        let a = self.operand(&operands[0]);
        let b = operands.get(1).map_or(a, |operand| self.operand(operand));
        self.scope.assembly.emit_jump(span, jump(when, Test { a, b, skip: 0 }), label);
        self.scope.assembly.place(same);
        true
    }

    fn small_literal<T: TryFrom<i64>>(&mut self, expr: &Expr) -> Option<T> {
        self.literal(expr)?.view::<i64>()?.try_into().ok()
    }
}

fn unary(primitive: Primitive, operands: Unary) -> Instruction {
    match primitive {
        Primitive::Car => Instruction::Car(operands),
        Primitive::Cdr => Instruction::Cdr(operands),
        _ => Instruction::Primitive1(primitive, operands),
    }
}

fn binary(primitive: Primitive, operands: Binary) -> Instruction {
    match primitive {
        Primitive::Cons => Instruction::Cons(operands),
        Primitive::Add => Instruction::Add(operands),
        Primitive::Subtract => Instruction::Subtract(operands),
        Primitive::Multiply => Instruction::Multiply(operands),
        Primitive::Divide => Instruction::Divide(operands),
        Primitive::VectorRef => Instruction::VectorRef(operands),
        _ => Instruction::Primitive2(primitive, operands),
    }
}
