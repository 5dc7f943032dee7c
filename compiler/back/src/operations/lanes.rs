//! Vector instructions.

use brolga_abi::element::Element;
use brolga_abi::word::TAG_BITS;
use brolga_abi::{Primitive, Tag};
use brolga_middle::ir::{Holder, LANES_BYTES, Lanewise, Operation, Repr};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::I8;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};

use crate::emit::{Emitter, field_offset, type_of};

/// For a test, the result is non-zero if it holds.
pub fn compute(
    emitter: &mut Emitter,
    lanewise: Lanewise,
    element: Element,
    operation: &Operation,
    operands: &[Value],
) -> Value {
    let (ty, unaligned) = (type_of(Repr::Lanes(element)), MemFlagsData::new().with_notrap());
    let offset = |holder: Holder| {
        let tag = if holder == Holder::Vector { Tag::Vector } else { Tag::Object };
        field_offset(tag, 1) + operation.args[2].fixnum().expect("a constant distance") as i32
    };
    match lanewise {
        Lanewise::Splat if element == Element::F64 => emitter.ins().splat(ty, operands[0]),
        Lanewise::Splat => {
            let integer = emitter.untag_fixnum(operands[0]);
            let lane = emitter.ins().ireduce(ty.lane_type(), integer);
            emitter.ins().splat(ty, lane)
        }
        Lanewise::Load(holder) => {
            let base = base(emitter, element, operands[0], operands[1]);
            emitter.ins().load(ty, unaligned, base, offset(holder))
        }
        Lanewise::Store(holder) => {
            let base = base(emitter, element, operands[0], operands[1]);
            emitter.ins().store(unaligned, operands[3], base, offset(holder));
            emitter.word(0)
        }
        Lanewise::Arithmetic(primitive) if element == Element::F64 => {
            super::floats::compute(emitter, primitive, operands)
        }
        Lanewise::Arithmetic(primitive) => on_integers(emitter, primitive, operation, operands),
        Lanewise::HasNan => {
            let are_nan = emitter.ins().fcmp(FloatCC::Unordered, operands[0], operands[0]);
            emitter.ins().vhigh_bits(I8, are_nan)
        }
        Lanewise::Overtakes => {
            let target = base(emitter, element, operands[0], operands[1]);
            let source = base(emitter, element, operands[2], operands[3]);
            let lead = emitter.ins().isub(target, source);
            let beyond_first = emitter.ins().iadd_imm_s(lead, -1);
            emitter.ins().icmp_imm_u(IntCC::UnsignedLessThan, beyond_first, LANES_BYTES as i64 - 1)
        }
    }
}

/// The tagged pointer to a sequence, moved on by so many elements.
fn base(emitter: &mut Emitter, element: Element, sequence: Value, index: Value) -> Value {
    let distance = match TAG_BITS - element.bytes().ilog2() {
        0 => index,
        shift => emitter.ins().ushr_imm_u(index, i64::from(shift)),
    };
    emitter.ins().iadd(sequence, distance)
}

fn on_integers(
    emitter: &mut Emitter,
    primitive: Primitive,
    operation: &Operation,
    operands: &[Value],
) -> Value {
    let (first, last, builder) = (operands[0], operands[operands.len() - 1], emitter.ins());
    match primitive {
        Primitive::Add => builder.iadd(first, last),
        Primitive::Subtract => builder.isub(first, last),
        Primitive::Multiply => builder.imul(first, last),
        Primitive::Negate => builder.ineg(first),
        Primitive::BitwiseAnd => builder.band(first, last),
        Primitive::BitwiseIor => builder.bor(first, last),
        Primitive::BitwiseXor => builder.bxor(first, last),
        Primitive::BitwiseNot => builder.bnot(first),
        Primitive::ArithmeticShift => match operation.args[1].fixnum().expect("a constant count") {
            count @ 0.. => builder.ishl_imm_u(first, count),
            count => builder.ushr_imm_u(first, -count),
        },
        other => unreachable!("{other:?} has no form for lanes"),
    }
}
