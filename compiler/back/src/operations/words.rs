//! Arithmetic on unboxed words, and boxing them.

use brolga_abi::context::entry;
use brolga_abi::layout::{Header, Kind};
use brolga_abi::word::{FIXNUM_MAX, TAG_MASK};
use brolga_abi::{Primitive, Tag};
use brolga_middle::ir::{Op, Operation, Reduction};
use brolga_middle::types::{Kinds, Relation, Type};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::fixnums;
use crate::emit::Emitter;

const WORD_BITS: i64 = u64::BITS as i64;

pub fn compute(
    emitter: &mut Emitter,
    primitive: Primitive,
    operation: &Operation,
    operands: &[Value],
) -> Value {
    use Primitive::*;
    let (first, last) = (operands[0], operands[operands.len() - 1]);
    match primitive {
        Add => emitter.ins().iadd(first, last),
        Subtract => emitter.ins().isub(first, last),
        Multiply => emitter.ins().imul(first, last),
        Negate => emitter.ins().ineg(first),
        BitwiseAnd if emitter.as_constant(last) == Some(-1) => first,
        BitwiseAnd => emitter.ins().band(first, last),
        BitwiseIor => emitter.ins().bor(first, last),
        BitwiseXor => emitter.ins().bxor(first, last),
        BitwiseNot => emitter.ins().bnot(first),
        ArithmeticShift => shift(emitter, first, last, operation.operand(1)),
        Quotient => quotient(emitter, first, last),
        Remainder | Modulo => remainder(emitter, first, last),
        BitCount => emitter.ins().popcnt(first),
        IntegerLength => {
            let (width, zeros) = (emitter.word(u64::BITS.into()), emitter.ins().clz(first));
            emitter.ins().isub(width, zeros)
        }
        other => unreachable!("{other:?} has no form for words"),
    }
}

/// Non-zero if a numeric test holds.
pub fn condition(emitter: &mut Emitter, primitive: Primitive, operands: &[Value]) -> Value {
    let Some(relation) = Relation::numeric(primitive) else {
        let odd_bit = emitter.ins().band_imm_u(operands[0], 1);
        let wanted = if primitive == Primitive::IsOdd { IntCC::NotEqual } else { IntCC::Equal };
        return emitter.ins().icmp_imm_s(wanted, odd_bit, 0);
    };
    let right = operands.get(1).copied().unwrap_or_else(|| emitter.word(0));
    emitter.ins().icmp(fixnums::signed(relation).unsigned(), operands[0], right)
}

/// The count's type says whether it goes to the left or to the right. Zeros come in.
pub fn shift(emitter: &mut Emitter, value: Value, count: Value, count_type: Type) -> Value {
    let (lowest, highest) = count_type.range().unwrap_or_default();
    let distance = match highest > 0 {
        _ if lowest == highest => emitter.word(lowest.unsigned_abs()),
        true => count,
        false => emitter.ins().ineg(count),
    };
    let builder = emitter.ins();
    let shifted =
        if highest > 0 { builder.ishl(value, distance) } else { builder.ushr(value, distance) };
    if -WORD_BITS < lowest && highest < WORD_BITS {
        return shifted;
    }
    let is_near = emitter.ins().icmp_imm_u(IntCC::UnsignedLessThan, distance, WORD_BITS);
    let zero = emitter.word(0);
    emitter.ins().select(is_near, shifted, zero)
}

/// A constant divisor becomes a multiplier of 65 bits (Granlund and Montgomery, *Division by
/// Invariant Integers using Multiplication*).
fn quotient(emitter: &mut Emitter, dividend: Value, divisor: Value) -> Value {
    let Some(constant) = emitter.as_constant(divisor).map(|it| it as u64).filter(|&it| it > 0)
    else {
        return emitter.ins().udiv(dividend, divisor);
    };
    if constant.is_power_of_two() {
        return emitter.ins().ushr_imm_u(dividend, i64::from(constant.ilog2()));
    }
    let width = constant.ilog2() + 1;
    let excess = (1u128 << width) - u128::from(constant);
    let multiplier = emitter.word(((excess << u64::BITS) / u128::from(constant) + 1) as u64);
    let high = emitter.ins().umulhi(dividend, multiplier);
    let rest = emitter.ins().isub(dividend, high);
    let half = emitter.ins().ushr_imm_u(rest, 1);
    let sum = emitter.ins().iadd(high, half);
    emitter.ins().ushr_imm_u(sum, i64::from(width - 1))
}

fn remainder(emitter: &mut Emitter, dividend: Value, divisor: Value) -> Value {
    if emitter.as_constant(divisor).is_none() {
        return emitter.ins().urem(dividend, divisor);
    }
    let quotient = quotient(emitter, dividend, divisor);
    let multiple = emitter.ins().imul(quotient, divisor);
    emitter.ins().isub(dividend, multiple)
}

/// Divides inline if the dividend is natural and fits one word, and else has the runtime do it.
pub fn product_modulo(emitter: &mut Emitter, reduction: Reduction, operands: &[Value]) -> Value {
    let &[a, b, c, modulus] = operands else { unreachable!("it has four operands") };
    let (wide, done) = (emitter.cold_block(), emitter.block());
    let result = emitter.parameter(done, I64);
    let is_signed = reduction != Reduction::Unsigned;
    let (mut dividend, overflowed) = match is_signed {
        true => emitter.ins().smul_overflow(a, b),
        false => emitter.ins().umul_overflow(a, b),
    };
    emitter.forbid(overflowed, wide);
    if emitter.as_constant(c) != Some(0) {
        let (sum, overflowed) = match is_signed {
            true => emitter.ins().sadd_overflow(dividend, c),
            false => emitter.ins().uadd_overflow(dividend, c),
        };
        emitter.forbid(overflowed, wide);
        dividend = sum;
    }
    if is_signed {
        let is_negative = emitter.ins().icmp_imm_s(IntCC::SignedLessThan, dividend, 0);
        emitter.forbid(is_negative, wide);
    }
    let narrow = remainder(emitter, dividend, modulus);
    emitter.jump(done, &[narrow]);

    emitter.enter(wide);
    let function = match reduction {
        Reduction::Unsigned => entry::UNSIGNED_PRODUCT_MODULO,
        Reduction::SignedModulo => entry::SIGNED_PRODUCT_MODULO,
        Reduction::SignedRemainder => entry::SIGNED_PRODUCT_REMAINDER,
    };
    let reduced = emitter.call_leaf(function, operands);
    emitter.jump(done, &[reduced]);
    emitter.enter(done);
    result
}

/// A word that is known to be a fixnum may have a sign.
pub fn box_word(emitter: &mut Emitter, word: Value, known: Type) -> Value {
    let fixnum = emitter.tag_fixnum(word);
    if known.is_within(Kinds::FIXNUM) {
        return fixnum;
    }
    let (large, done) = (emitter.block(), emitter.block());
    let result = emitter.parameter(done, I64);
    let is_small = emitter.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, word, FIXNUM_MAX);
    emitter.ins().brif(is_small, done, &[fixnum.into()], large, &[]);

    emitter.enter(large);
    let header = emitter.word(Header::new(Kind::PositiveBignum, 1).0);
    let bignum = emitter.allocate_with_word(header, word);
    emitter.jump(done, &[bignum]);
    emitter.enter(done);
    result
}

/// The value must be an exact integer.
pub fn unbox_word(emitter: &mut Emitter, value: Value, known: Type) -> Value {
    let small = emitter.untag_fixnum(value);
    if known.is_within(Kinds::FIXNUM) {
        return small;
    }
    let (large, done) = (emitter.block(), emitter.block());
    let result = emitter.parameter(done, I64);
    let tag = emitter.mismatch(value, TAG_MASK, 0);
    emitter.ins().brif(tag, large, &[], done, &[small.into()]);

    emitter.enter(large);
    let limb = emitter.field(value, Tag::Object, 1);
    if known.only(Kinds::BIGNUM).natural_bound().is_none() {
        let negative = emitter.cold_block();
        emitter.require_header(value, Kind::PositiveBignum, negative);
        emitter.jump(done, &[limb]);
        emitter.enter(negative);
        let negated = emitter.ins().ineg(limb);
        emitter.jump(done, &[negated]);
    } else {
        emitter.jump(done, &[limb]);
    }
    emitter.enter(done);
    result
}

/// Tests for an integer that an unsigned word can hold, and unboxes it on the way.
pub fn branch_on_word(
    emitter: &mut Emitter,
    test: &Operation,
    value: Value,
    yes: Block,
    no: Block,
) {
    let (other, done) = (emitter.block(), emitter.block());
    let result = emitter.parameter(done, I64);
    let stray_bits = emitter.ins().band_imm_s(value, i64::MIN | TAG_MASK as i64);
    let small = emitter.untag_fixnum(value);
    emitter.ins().brif(stray_bits, other, &[], done, &[small.into()]);

    emitter.enter(other);
    emitter.require_tag(value, Tag::Object, no);
    let header = emitter.field(value, Tag::Object, 0);
    let wanted = Header::new(Kind::PositiveBignum, 1).0;
    let has_one_limb = emitter.ins().icmp_imm_u(IntCC::Equal, header, wanted as i64);
    emitter.require(has_one_limb, no);
    let limb = emitter.field(value, Tag::Object, 1);
    emitter.jump(done, &[limb]);

    emitter.enter(done);
    emitter.note_by_product(yes, Op::UnboxWord, &test.args[..1].into(), result);
    emitter.jump(yes, &[]);
}
