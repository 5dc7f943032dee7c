//! Loads and stores in ordinary vectors that hold their floats raw. See
//! [`brolga_abi::float_vector`].

use brolga_abi::float_vector::FloatSlot;
use brolga_abi::word::POINTER_BIT;
use brolga_abi::{Primitive, Tag};
use brolga_middle::ir::{Access, Atom, Op, Operation, Repr};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Opcode, Value};

use super::{check_types, data, floats, with_slow_path};
use crate::emit::{Emitter, field_offset};
use crate::unit::Stub;

const FIRST_SLOT: i32 = field_offset(Tag::Vector, 1);

/// A fixnum is its index times eight, so this is [`FIRST_SLOT`] short of the slot.
fn base(emitter: &mut Emitter, operands: &[Value]) -> Value {
    emitter.ins().iadd(operands[0], operands[1])
}

/// The slot must hold a float.
pub fn load_float(emitter: &mut Emitter, operation: &Operation, operands: &[Value]) -> Value {
    if let Some(loaded) = emitter.by_product(Op::RawFloat, &operation.args) {
        return loaded;
    }
    let base = base(emitter, operands);
    emitter.ins().load(F64, MemFlagsData::trusted(), base, FIRST_SLOT)
}

pub fn branch_on_float(
    emitter: &mut Emitter,
    test: &Operation,
    operands: &[Value],
    yes: Block,
    no: Block,
) {
    let base = base(emitter, operands);
    let float = emitter.ins().load(F64, MemFlagsData::trusted(), base, FIRST_SLOT);
    emitter.note_by_product(yes, Op::RawFloat, &test.args, float);
    let is_nan = emitter.ins().fcmp(FloatCC::Unordered, float, float);
    emitter.branch(is_nan, no, yes);
}

pub fn compute(emitter: &mut Emitter, operation: &Operation, operands: &[Value]) -> Value {
    match operation.op {
        Op::Primitive(primitive) => {
            with_slow_path(emitter, primitive, operation, operands, |emitter, slow| {
                check(emitter, operation, operands, slow);
                let base = base(emitter, operands);
                match operands.get(Access::VALUE) {
                    Some(&value) => store_value(emitter, base, value, slow),
                    None => load_value(emitter, base, slow),
                }
            })
        }
        _ => store_float(emitter, operation, operands),
    }
}

fn check(emitter: &mut Emitter, operation: &Operation, operands: &[Value], failure: Block) {
    check_types(emitter, operation, operands, failure);
    if operation.needs_bounds_check() {
        data::check_index(emitter, operation, operands, failure);
    }
}

fn is_disguised(emitter: &mut Emitter, bits: Value) -> Value {
    let top = emitter.ins().ushr_imm_u(bits, i64::from(FloatSlot::PAYLOAD_BITS));
    emitter.ins().icmp_imm_u(IntCC::Equal, top, FloatSlot::DISGUISE as i64)
}

/// Extends the sign of the low bits.
fn payload(emitter: &mut Emitter, bits: Value) -> Value {
    let raised = emitter.ins().ishl_imm_u(bits, i64::from(FloatSlot::DISGUISE_BITS));
    emitter.ins().sshr_imm_u(raised, i64::from(FloatSlot::DISGUISE_BITS))
}

fn load_value(emitter: &mut Emitter, base: Value, slow: Block) -> Value {
    let (other, done) = (emitter.cold_block(), emitter.block());
    let result = emitter.parameter(done, I64);
    let bits = emitter.load(base, FIRST_SLOT);
    let is_other = is_disguised(emitter, bits);
    emitter.forbid(is_other, other);
    let encoded = emitter.encode_float_bits(bits, slow);
    emitter.jump(done, &[encoded]);

    emitter.enter(other);
    let word = payload(emitter, bits);
    let is_elsewhere = emitter.ins().band_imm_u(word, POINTER_BIT as i64);
    emitter.forbid(is_elsewhere, slow);
    emitter.jump(done, &[word]);
    emitter.enter(done);
    result
}

fn store_value(emitter: &mut Emitter, base: Value, value: Value, slow: Block) -> Value {
    let (other, done) = (emitter.cold_block(), emitter.block());
    let slot = emitter.parameter(done, I64);
    let bits = emitter.decode_float_bits(value, other);
    let is_ambiguous = is_disguised(emitter, bits);
    emitter.forbid(is_ambiguous, slow);
    emitter.jump(done, &[bits]);

    emitter.enter(other);
    let is_pointer = emitter.ins().band_imm_u(value, POINTER_BIT as i64);
    emitter.forbid(is_pointer, slow);
    let restored = payload(emitter, value);
    let fits = emitter.ins().icmp(IntCC::Equal, restored, value);
    emitter.require(fits, slow);
    let low = emitter.ins().band_imm_u(value, (1 << FloatSlot::PAYLOAD_BITS) - 1);
    let disguised =
        emitter.ins().bor_imm_u(low, (FloatSlot::DISGUISE << FloatSlot::PAYLOAD_BITS) as i64);
    emitter.jump(done, &[disguised]);

    emitter.enter(done);
    emitter.store(base, FIRST_SLOT, slot);
    emitter.constant(Atom::UNSPECIFIED)
}

fn store_float(emitter: &mut Emitter, operation: &Operation, operands: &[Value]) -> Value {
    use Opcode::*;
    let (slow, done) = (emitter.cold_block(), emitter.block());
    let float = operands[Access::VALUE];
    check(emitter, operation, operands, slow);
    let source = emitter.source_of(float).map(|it| it.opcode());
    let is_quiet = matches!(source, Some(Fadd | Fsub | Fmul | Fdiv | Sqrt | FcvtFromSint));
    if !is_quiet {
        let is_nan = emitter.ins().fcmp(FloatCC::Unordered, float, float);
        emitter.forbid(is_nan, slow);
    }
    let base = base(emitter, operands);
    emitter.ins().store(MemFlagsData::trusted(), float, base, FIRST_SLOT);
    emitter.jump(done, &[]);

    if !is_quiet || operation.may_fail() {
        emitter.enter(slow);
        // Every NaN tags itself. With any other float the store is sure to fail, whatever it is
        // given.
        let [vector, index] = [0, 1].map(|it| match operation.args[it] {
            Atom::Var(_) => operands[it],
            constant => emitter.operand(constant, Repr::Tagged),
        });
        let value = floats::nan_or_any_flonum(emitter, float);
        emitter.call_slow(
            Stub::SlowPrimitive(Primitive::FloatVectorSet),
            &[vector, index, value],
            &[],
        );
        emitter.jump(done, &[]);
    }
    emitter.enter(done);
    emitter.constant(Atom::UNSPECIFIED)
}
