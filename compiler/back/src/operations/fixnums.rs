//! Arithmetic on operands that are fixnums. Their tag is zero, so most of it needs no untagging.

use brolga_abi::word::{FIXNUM_MIN, TAG_BITS, TAG_MASK};
use brolga_abi::{Primitive, Type as Declared};
use brolga_middle::ir::{Op, Operation};
use brolga_middle::types::{self, Kinds, Relation, Type};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::words;
use crate::emit::Emitter;

const ONE: i64 = 1 << TAG_BITS;

/// Arithmetic that is known not to overflow, or is meant to wrap round.
pub fn unchecked(
    emitter: &mut Emitter,
    primitive: Primitive,
    operation: &Operation,
    operands: &[Value],
) -> Value {
    if let Some(result) = emitter.by_product(Op::Fixnum(primitive), &operation.args) {
        return result;
    }
    match primitive {
        Primitive::Add => emitter.ins().iadd(operands[0], operands[1]),
        Primitive::Subtract => emitter.ins().isub(operands[0], operands[1]),
        Primitive::Multiply => {
            let (tagged, untagged) = factors(emitter, operation, operands);
            emitter.ins().imul(tagged, untagged)
        }
        Primitive::Divide => divide_evenly(emitter, operation, operands).0,
        Primitive::Negate => emitter.ins().ineg(operands[0]),
        Primitive::ArithmeticShift => {
            let count = emitter.untag_fixnum(operands[1]);
            words::shift(emitter, operands[0], count, operation.operand(1))
        }
        _ => emitter.ins().iabs(operands[0]),
    }
}

/// The result of one of the four operations, and a value that is non-zero if that is wrong.
pub fn overflowing(
    emitter: &mut Emitter,
    primitive: Primitive,
    operation: &Operation,
    operands: &[Value],
) -> (Value, Value) {
    let constant = |index: usize| operation.args[index].fixnum();
    // With a constant, a comparison is shorter than what Cranelift makes of an overflow flag.
    let step = match primitive {
        Primitive::Add => {
            constant(1).map(|it| (operands[0], it)).or(constant(0).map(|it| (operands[1], it)))
        }
        Primitive::Subtract => {
            constant(1).filter(|&it| it != FIXNUM_MIN).map(|it| (operands[0], -it))
        }
        _ => None,
    };
    match (step, primitive) {
        (Some((start, step)), _) => {
            let result = emitter.ins().iadd_imm_s(start, step * ONE);
            let wrapped = if step < 0 { IntCC::SignedGreaterThan } else { IntCC::SignedLessThan };
            (result, emitter.ins().icmp(wrapped, result, start))
        }
        (_, Primitive::Divide) => divide_evenly(emitter, operation, operands),
        (_, Primitive::Add) => emitter.ins().sadd_overflow(operands[0], operands[1]),
        (_, Primitive::Subtract) => emitter.ins().ssub_overflow(operands[0], operands[1]),
        _ => {
            let (tagged, untagged) = factors(emitter, operation, operands);
            emitter.ins().smul_overflow(tagged, untagged)
        }
    }
}

/// The quotient, and a value that is zero if it is exact and the divisor is positive.
fn divide_evenly(
    emitter: &mut Emitter,
    operation: &Operation,
    operands: &[Value],
) -> (Value, Value) {
    let (dividend, divisor) = (operands[0], operands[1]);
    let constant = operation.args[1].fixnum().filter(|&it| it > 1);
    if let Some(power) = constant.filter(|it| it.count_ones() == 1) {
        let quotient = emitter.ins().sshr_imm_u(dividend, i64::from(power.ilog2()));
        return (quotient, emitter.ins().band_imm_s(dividend, (power - 1) * ONE));
    }
    let (quotient, refused) = match constant {
        Some(constant) => (divide_by_constant(emitter, dividend, constant, false), emitter.word(0)),
        None => {
            let one = emitter.word(ONE as u64);
            let positive = emitter.ins().smax(divisor, one);
            (emitter.ins().sdiv(dividend, positive), emitter.ins().bxor(positive, divisor))
        }
    };
    let multiple = emitter.ins().imul(quotient, divisor);
    let remainder = emitter.ins().isub(dividend, multiple);
    (emitter.tag_fixnum(quotient), emitter.ins().bor(remainder, refused))
}

fn factors(emitter: &mut Emitter, operation: &Operation, operands: &[Value]) -> (Value, Value) {
    match (operation.args[0].fixnum(), operation.args[1].fixnum()) {
        (_, Some(factor)) => (operands[0], emitter.word(factor as u64)),
        (Some(factor), _) => (operands[1], emitter.word(factor as u64)),
        _ => (operands[0], emitter.untag_fixnum(operands[1])),
    }
}

/// Goes to `slow` if the result is no fixnum, or is an error.
pub fn compute(
    emitter: &mut Emitter,
    primitive: Primitive,
    operation: &Operation,
    operands: &[Value],
    slow: Block,
) -> Value {
    use Primitive::*;
    let known: Vec<Type> =
        (0..operands.len()).map(|index| operation.operand(index).only(Kinds::FIXNUM)).collect();
    let may_overflow = types::result(operation, &known).may_be(Kinds::BIGNUM);
    let first = operands[0];
    match primitive {
        Add | Subtract | Multiply | Negate | Abs if !may_overflow => {
            unchecked(emitter, primitive, operation, operands)
        }
        Add | Subtract | Multiply => {
            let (result, overflowed) = overflowing(emitter, primitive, operation, operands);
            emitter.forbid(overflowed, slow);
            result
        }
        Negate | Abs => {
            let is_lowest = emitter.ins().icmp_imm_s(IntCC::Equal, first, FIXNUM_MIN * ONE);
            emitter.forbid(is_lowest, slow);
            unchecked(emitter, primitive, operation, operands)
        }
        Quotient | Remainder | Modulo => divide(emitter, primitive, operation, operands, slow),
        Maximum => emitter.ins().smax(first, operands[1]),
        Minimum => emitter.ins().smin(first, operands[1]),
        BitwiseAnd => emitter.ins().band(first, operands[1]),
        BitwiseIor => emitter.ins().bor(first, operands[1]),
        BitwiseXor => emitter.ins().bxor(first, operands[1]),
        BitwiseNot => emitter.ins().bxor_imm_s(first, -ONE),
        BitCount => {
            let is_negative = emitter.ins().icmp_imm_s(IntCC::SignedLessThan, first, 0);
            emitter.forbid(is_negative, slow);
            let count = emitter.ins().popcnt(first);
            emitter.tag_fixnum(count)
        }
        IntegerLength => {
            let (integer, sign) =
                (emitter.untag_fixnum(first), emitter.ins().sshr_imm_u(first, 63));
            let magnitude = emitter.ins().bxor(integer, sign);
            let (width, zeros) = (emitter.word(u64::BITS.into()), emitter.ins().clz(magnitude));
            let length = emitter.ins().isub(width, zeros);
            emitter.tag_fixnum(length)
        }
        ArithmeticShift => shift(emitter, operands, known[1], may_overflow, slow),
        Floor | Ceiling | Truncate | Round | Exact => first,
        other => unreachable!("{other:?} has no fixnum form"),
    }
}

/// Non-zero if a numeric test holds.
pub fn condition(emitter: &mut Emitter, primitive: Primitive, operands: &[Value]) -> Value {
    let Some(relation) = Relation::numeric(primitive) else {
        let odd_bit = emitter.ins().band_imm_u(operands[0], ONE);
        return if primitive == Primitive::IsOdd {
            odd_bit
        } else {
            emitter.ins().icmp_imm_s(IntCC::Equal, odd_bit, 0)
        };
    };
    let right = operands.get(1).copied().unwrap_or_else(|| emitter.word(0));
    emitter.ins().icmp(signed(relation), operands[0], right)
}

pub fn signed(relation: Relation) -> IntCC {
    match relation {
        Relation::Equal => IntCC::Equal,
        Relation::Less => IntCC::SignedLessThan,
        Relation::Greater => IntCC::SignedGreaterThan,
        Relation::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Relation::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
    }
}

fn divide(
    emitter: &mut Emitter,
    primitive: Primitive,
    operation: &Operation,
    operands: &[Value],
    slow: Block,
) -> Value {
    let (dividend, divisor) = (operands[0], operands[1]);
    let is_natural =
        |index: usize| operation.operand(index).only(Kinds::FIXNUM).satisfies(Declared::Index);
    let constant = operation.args[1].fixnum().filter(|&it| it > 1);
    if let Some(power) = constant.filter(|it| it.count_ones() == 1) {
        match primitive {
            Primitive::Quotient if is_natural(0) => {
                let shifted = emitter.ins().sshr_imm_u(dividend, i64::from(power.ilog2()));
                return emitter.ins().band_imm_s(shifted, -ONE);
            }
            Primitive::Modulo => return emitter.ins().band_imm_s(dividend, (power - 1) * ONE),
            Primitive::Remainder if is_natural(0) => {
                return emitter.ins().band_imm_s(dividend, (power - 1) * ONE);
            }
            _ => {}
        }
    }
    if operation.operand(1).may_equal(0) || operation.operand(1).may_equal(-1) {
        // Zero is an error, and dividing by -1 can overflow.
        let shifted = emitter.ins().iadd_imm_s(divisor, ONE);
        let is_special = emitter.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, shifted, ONE);
        emitter.forbid(is_special, slow);
    }
    let quotient = match constant {
        Some(constant) => divide_by_constant(emitter, dividend, constant, is_natural(0)),
        None => emitter.ins().sdiv(dividend, divisor),
    };
    if primitive == Primitive::Quotient {
        return emitter.tag_fixnum(quotient);
    }
    let multiple = emitter.ins().imul(quotient, divisor);
    let remainder = emitter.ins().isub(dividend, multiple);
    if primitive == Primitive::Remainder || (is_natural(0) && is_natural(1)) {
        return remainder;
    }
    // The result takes the divisor's sign, so one whose sign differs moves by the divisor.
    let differs = if is_natural(1) {
        remainder
    } else {
        let signs = emitter.ins().bxor(remainder, divisor);
        emitter.ins().select(remainder, signs, remainder)
    };
    let mask = emitter.ins().sshr_imm_u(differs, 63);
    let correction = emitter.ins().band(mask, divisor);
    emitter.ins().iadd(remainder, correction)
}

/// The untagged quotient, by multiplication (Granlund and Montgomery, *Division by Invariant
/// Integers using Multiplication*). The tag's spare bits let the multiplier fit in a word.
fn divide_by_constant(
    emitter: &mut Emitter,
    dividend: Value,
    divisor: i64,
    is_natural: bool,
) -> Value {
    let width = (divisor - 1).ilog2() + 1;
    let multiplier = emitter.word(((1u128 << (62 + width)) / divisor as u128 + 1) as u64);
    let product = emitter.ins().smulhi(dividend, multiplier);
    let floor = emitter.ins().sshr_imm_u(product, i64::from(62 + width + TAG_BITS - u64::BITS));
    if is_natural {
        return floor;
    }
    let sign = emitter.ins().ushr_imm_u(dividend, 63);
    emitter.ins().iadd(floor, sign)
}

fn shift(
    emitter: &mut Emitter,
    operands: &[Value],
    count_type: Type,
    may_overflow: bool,
    slow: Block,
) -> Value {
    const MAX_SHIFT: i64 = u64::BITS as i64 - 1;
    let (value, (lowest, highest)) = (operands[0], count_type.range().unwrap_or_default());
    if lowest < -MAX_SHIFT || highest > MAX_SHIFT {
        let offset = emitter.ins().iadd_imm_s(operands[1], MAX_SHIFT * ONE);
        let is_small =
            emitter.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, offset, 2 * MAX_SHIFT * ONE);
        emitter.require(is_small, slow);
    }
    let count = |emitter: &mut Emitter, sign: i64| {
        if lowest == highest {
            return emitter.word((sign * lowest) as u64);
        }
        let count = emitter.untag_fixnum(operands[1]);
        if sign < 0 { emitter.ins().ineg(count) } else { count }
    };
    let right = |emitter: &mut Emitter| {
        let count = count(emitter, -1);
        let shifted = emitter.ins().sshr(value, count);
        emitter.ins().band_imm_s(shifted, !TAG_MASK as i64)
    };
    let left = |emitter: &mut Emitter| {
        let count = count(emitter, 1);
        let shifted = emitter.ins().ishl(value, count);
        if may_overflow {
            let restored = emitter.ins().sshr(shifted, count);
            let is_intact = emitter.ins().icmp(IntCC::Equal, restored, value);
            emitter.require(is_intact, slow);
        }
        shifted
    };
    if highest <= 0 || lowest >= 0 {
        return if highest <= 0 { right(emitter) } else { left(emitter) };
    }
    let (to_right, done) = (emitter.block(), emitter.block());
    let result = emitter.parameter(done, cranelift_codegen::ir::types::I64);
    let is_negative = emitter.ins().icmp_imm_s(IntCC::SignedLessThan, operands[1], 0);
    emitter.forbid(is_negative, to_right);
    let shifted = left(emitter);
    emitter.jump(done, &[shifted]);
    emitter.enter(to_right);
    let shifted = right(emitter);
    emitter.jump(done, &[shifted]);
    emitter.enter(done);
    result
}
