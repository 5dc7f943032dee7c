//! Arithmetic on unboxed doubles, and boxing them.

use brolga_abi::layout::{Header, Kind};
use brolga_abi::word::POINTER_BIT;
use brolga_abi::{Primitive, Tag, nan};
use brolga_middle::ir::{Atom, Op, Operation};
use brolga_middle::types::Relation;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Opcode, Value};

use crate::emit::{Emitter, field_offset};

/// The C library's function for a primitive that has no instruction.
pub fn c_function(primitive: Primitive) -> Option<&'static str> {
    match primitive {
        Primitive::Sin => Some("sin"),
        Primitive::Cos => Some("cos"),
        Primitive::Exp => Some("exp"),
        Primitive::Atan => Some("atan"),
        _ => primitive.libm_function(),
    }
}

pub fn compute(emitter: &mut Emitter, primitive: Primitive, operands: &[Value]) -> Value {
    if let Some(name) = c_function(primitive) {
        return emitter.call_c(name, operands, &[F64])[0];
    }
    if primitive == Primitive::FlCopySign {
        let sign = settle_nan(emitter, operands[1]);
        return emitter.ins().fcopysign(operands[0], sign);
    }
    if let Primitive::Maximum | Primitive::Minimum = primitive {
        return extremum(emitter, primitive, operands[0], operands[1]);
    }
    // Only a second operand can come straight from the pool of constants.
    let is_constant =
        emitter.source_of(operands[0]).is_some_and(|it| it.opcode() == Opcode::F64const);
    let (first, builder) = (operands[0], emitter.ins());
    match primitive {
        Primitive::Add if is_constant => builder.fadd(operands[1], first),
        Primitive::Multiply if is_constant => builder.fmul(operands[1], first),
        Primitive::Add => builder.fadd(first, operands[1]),
        Primitive::Subtract => builder.fsub(first, operands[1]),
        Primitive::Multiply => builder.fmul(first, operands[1]),
        Primitive::Divide => builder.fdiv(first, operands[1]),
        Primitive::Negate => builder.fneg(first),
        Primitive::Abs => builder.fabs(first),
        Primitive::Sqrt => builder.sqrt(first),
        Primitive::Floor => builder.floor(first),
        Primitive::Ceiling => builder.ceil(first),
        Primitive::Truncate => builder.trunc(first),
        Primitive::Round => builder.nearest(first),
        Primitive::FlMax => builder.fmax(first, operands[1]),
        Primitive::FlMin => builder.fmin(first, operands[1]),
        Primitive::Inexact => first,
        other => unreachable!("{other:?} has no flonum form"),
    }
}

/// Does what [`nan::settle`] does, at the cost of one comparison for any other number.
pub fn settle_nan(emitter: &mut Emitter, float: Value) -> Value {
    let (is_nan, done) = (emitter.cold_block(), emitter.block());
    let result = emitter.parameter(done, F64);
    let is_unordered = emitter.ins().fcmp(FloatCC::Unordered, float, float);
    emitter.ins().brif(is_unordered, is_nan, &[], done, &[float.into()]);

    emitter.enter(is_nan);
    let bits = emitter.ins().bitcast(I64, MemFlagsData::new(), float);
    let unsettled = emitter.word(nan::NEGATIVE_PLAIN.to_bits());
    let is_unsettled = emitter.ins().icmp(IntCC::Equal, bits, unsettled);
    let plain = emitter.ins().f64const(nan::PLAIN);
    emitter.ins().brif(is_unsettled, done, &[plain.into()], done, &[float.into()]);
    emitter.enter(done);
    result
}

fn extremum(emitter: &mut Emitter, primitive: Primitive, first: Value, second: Value) -> Value {
    let (low, high) =
        if primitive == Primitive::Maximum { (first, second) } else { (second, first) };
    let second_wins = emitter.ins().fcmp(FloatCC::LessThan, low, high);
    let winner = emitter.ins().select(second_wins, second, first);
    let is_nan = emitter.ins().fcmp(FloatCC::Unordered, second, second);
    emitter.ins().select(is_nan, second, winner)
}

/// Non-zero if a comparison holds, or for `sqrt` if the root is real.
pub fn condition(emitter: &mut Emitter, primitive: Primitive, operands: &[Value]) -> Value {
    let relation = match Relation::numeric(primitive) {
        Some(Relation::Equal) => FloatCC::Equal,
        Some(Relation::Less) => FloatCC::LessThan,
        Some(Relation::Greater) => FloatCC::GreaterThan,
        Some(Relation::LessOrEqual) => FloatCC::LessThanOrEqual,
        Some(Relation::GreaterOrEqual) | None => FloatCC::GreaterThanOrEqual,
    };
    let right = operands.get(1).copied().unwrap_or_else(|| emitter.ins().f64const(0.0));
    emitter.ins().fcmp(relation, operands[0], right)
}

pub fn box_float(emitter: &mut Emitter, float: Value) -> Value {
    let (needs_box, done) = (emitter.cold_block(), emitter.block());
    let result = emitter.parameter(done, I64);
    let encoded = emitter.encode_float(float, needs_box);
    emitter.jump(done, &[encoded]);

    emitter.enter(needs_box);
    let header = emitter.word(Header::new(Kind::Flonum, 1).0);
    let boxed = emitter.allocate_with_word(header, float);
    emitter.jump(done, &[boxed]);
    emitter.enter(done);
    result
}

/// The value must be a flonum.
pub fn unbox_float(emitter: &mut Emitter, value: Value) -> Value {
    let (is_boxed, done) = (emitter.cold_block(), emitter.block());
    let result = emitter.parameter(done, F64);
    let is_pointer = emitter.ins().band_imm_u(value, POINTER_BIT as i64);
    emitter.forbid(is_pointer, is_boxed);
    let bits = emitter.untag_float(value);
    let decoded = emitter.ins().bitcast(F64, MemFlagsData::new(), bits);
    emitter.jump(done, &[decoded]);

    emitter.enter(is_boxed);
    let loaded =
        emitter.ins().load(F64, MemFlagsData::trusted(), value, field_offset(Tag::Object, 1));
    emitter.jump(done, &[loaded]);
    emitter.enter(done);
    result
}

/// Tests for a flonum, and unboxes it on the way: the code that follows is sure to want that.
pub fn branch_on_flonum(
    emitter: &mut Emitter,
    test: &Operation,
    value: Value,
    yes: Block,
    no: Block,
) {
    let (not_in_word, done) = (emitter.cold_block(), emitter.block());
    let result = emitter.parameter(done, F64);
    let decoded = emitter.decode_float(value, not_in_word);
    emitter.jump(done, &[decoded]);

    emitter.enter(not_in_word);
    emitter.require_tag(value, Tag::Object, no);
    emitter.require_header(value, Kind::Flonum, no);
    let loaded =
        emitter.ins().load(F64, MemFlagsData::trusted(), value, field_offset(Tag::Object, 1));
    emitter.jump(done, &[loaded]);
    emitter.enter(done);
    emitter.note_by_product(yes, Op::UnboxFloat, &test.args, result);
    emitter.jump(yes, &[]);
}

/// A flonum that needs no box, and is the same float if that is a NaN.
pub fn nan_or_any_flonum(emitter: &mut Emitter, float: Value) -> Value {
    let (needs_box, done) = (emitter.block(), emitter.block());
    let result = emitter.parameter(done, I64);
    let encoded = emitter.encode_float(float, needs_box);
    emitter.jump(done, &[encoded]);
    emitter.enter(needs_box);
    let zero = emitter.constant(Atom::Float(0));
    emitter.jump(done, &[zero]);
    emitter.enter(done);
    result
}
