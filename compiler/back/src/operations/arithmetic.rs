//! Arithmetic on numbers whose kinds are found out at run time.
//!
//! Fixnums come first. Self-tagged flonums are inline too where inference has seen flonums about;
//! elsewhere a shared stub tries them before it calls the runtime.

use std::mem::offset_of;

use brolga_abi::context::Context;
use brolga_abi::word::{TAG_BITS, TAG_MASK};
use brolga_abi::{Primitive, Tag, Word};
use brolga_middle::ir::Operation;
use brolga_middle::types::{Kinds, Relation, Type};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::{Operands, complex, fixnums, floats};
use crate::emit::Emitter;
use crate::unit::Stub;

/// Fixnums of smaller magnitude convert to doubles exactly.
const EXACT_LIMIT: i64 = 1 << f64::MANTISSA_DIGITS;

/// Where a result goes.
#[derive(Clone, Copy)]
pub enum Destination {
    /// To a block that takes it.
    Value(Block),
    /// It is a test's, and picks one of two blocks.
    Branch(Block, Block),
}

pub fn compute(
    emitter: &mut Emitter,
    primitive: Primitive,
    operation: &Operation,
    operands: &[Value],
) -> Value {
    let done = emitter.block();
    let result = emitter.parameter(done, I64);
    dispatch(emitter, primitive, operation, operands, Destination::Value(done));
    emitter.enter(done);
    result
}

pub fn dispatch(
    emitter: &mut Emitter,
    primitive: Primitive,
    operation: &Operation,
    operands: &[Value],
    exit: Destination,
) {
    let types = || (0..operands.len()).map(|index| operation.operand(index));
    let tries_fixnums = operation.has_fixnum_form() && types().all(|ty| ty.may_be(Kinds::FIXNUM));
    let tries_flonums = tries_flonums(primitive, operation, tries_fixnums);
    let is_sure = tries_fixnums && types().all(|ty| ty.is_within(Kinds::FIXNUM));
    let slow = emitter.cold_block();

    if let Destination::Value(done) = exit
        && complex::has_code(primitive)
        && types().all(|ty| ty.is_likely_complex())
    {
        let other = emitter.block();
        let number = complex::compute(emitter, primitive, operands, other);
        emitter.jump(done, &[number]);
        emitter.enter(other);
    }
    if tries_fixnums {
        let other = if tries_flonums { emitter.block() } else { slow };
        let unknown = operands
            .iter()
            .zip(types())
            .filter(|(_, ty)| !ty.is_within(Kinds::FIXNUM))
            .map(|(&value, _)| value);
        if let Some(combined) = unknown.reduce(|left, right| emitter.ins().bor(left, right)) {
            let tag = emitter.mismatch(combined, TAG_MASK, 0);
            emitter.forbid(tag, other);
        }
        match exit {
            Destination::Branch(yes, no) => {
                let holds = fixnums::condition(emitter, primitive, operands);
                emitter.branch(holds, yes, no);
            }
            Destination::Value(done) => {
                let result = fixnums::compute(emitter, primitive, operation, operands, slow);
                emitter.jump(done, &[result]);
            }
        }
        if is_sure && matches!(exit, Destination::Branch(..)) {
            return;
        }
        if tries_flonums {
            emitter.enter(other);
        }
    }
    if tries_flonums {
        let decode = |(index, &value): (usize, &Value)| match operation.args[index] {
            brolga_middle::ir::Atom::Float(bits) => emitter.ins().f64const(f64::from_bits(bits)),
            _ if operation.operand(index).is(Kinds::FIXNUM) => emitter.fixnum_to_float(value),
            _ => emitter.decode_float(value, slow),
        };
        let doubles: Operands = operands.iter().enumerate().map(decode).collect();
        on_doubles(emitter, primitive, &doubles, exit, slow);
    } else if !tries_fixnums {
        emitter.jump(slow, &[]);
    }

    emitter.enter(slow);
    let may_be_inexact = has_double_code(primitive, operation)
        && types().any(|ty| ty.may_be(Kinds::FLONUM | Kinds::COMPLEX));
    let stub = if may_be_inexact || primitive == Primitive::Divide {
        Stub::SlowArithmetic(primitive)
    } else {
        Stub::SlowPrimitive(primitive)
    };
    let result = emitter.call_slow(stub, operands, &[]);
    deliver(emitter, result, exit);
}

fn has_double_code(primitive: Primitive, operation: &Operation) -> bool {
    operation.has_flonum_form() || primitive == Primitive::Exact
}

/// Whether to emit code for the case that each operand that can be a flonum is one.
fn tries_flonums(primitive: Primitive, operation: &Operation, tries_fixnums: bool) -> bool {
    let types = || (0..operation.args.len()).map(|index| operation.operand(index));
    let converts = |(low, high): (i64, i64)| -EXACT_LIMIT <= low && high <= EXACT_LIMIT;
    let fits = types().all(|ty| {
        ty.may_be(Kinds::FLONUM) || (ty.is(Kinds::FIXNUM) && ty.range().is_some_and(converts))
    });
    let divides_by_zero = primitive == Primitive::Divide
        && operation.operand(1).is(Kinds::FIXNUM)
        && operation.operand(1).may_equal(0);
    let is_likely = types().any(|ty| ty.may_be(Kinds::FLONUM) && (ty.float_hint || !tries_fixnums));
    has_double_code(primitive, operation) && fits && !divides_by_zero && is_likely
}

/// Goes to `slow` if the result needs the heap.
fn on_doubles(
    emitter: &mut Emitter,
    primitive: Primitive,
    doubles: &[Value],
    exit: Destination,
    slow: Block,
) {
    let done = match exit {
        Destination::Value(done) => done,
        Destination::Branch(yes, no) => {
            let holds = floats::condition(emitter, primitive, doubles);
            return emitter.branch(holds, yes, no);
        }
    };
    let result = if primitive == Primitive::Exact {
        exact(emitter, doubles[0], slow)
    } else {
        if primitive == Primitive::Sqrt {
            let is_real = floats::condition(emitter, primitive, doubles);
            emitter.require(is_real, slow);
        }
        let double = floats::compute(emitter, primitive, doubles);
        emitter.encode_float(double, slow)
    };
    emitter.jump(done, &[result]);
}

pub fn float_to_exact(emitter: &mut Emitter, double: Value) -> Value {
    let (slow, done) = (emitter.cold_block(), emitter.block());
    let result = emitter.parameter(done, I64);
    let fixnum = exact(emitter, double, slow);
    emitter.jump(done, &[fixnum]);
    emitter.enter(slow);
    let flonum = floats::box_float(emitter, double);
    let number = emitter.call_slow(Stub::SlowPrimitive(Primitive::Exact), &[flonum], &[]);
    emitter.jump(done, &[number]);
    emitter.enter(done);
    result
}

fn exact(emitter: &mut Emitter, double: Value, slow: Block) -> Value {
    let integer = emitter.ins().fcvt_to_sint_sat(I64, double);
    let fixnum = emitter.tag_fixnum(integer);
    // An integer too large for a fixnum comes back different.
    let shortened = emitter.untag_fixnum(fixnum);
    let restored = emitter.ins().fcvt_from_sint(F64, shortened);
    let is_whole = emitter.ins().fcmp(FloatCC::Equal, restored, double);
    emitter.require(is_whole, slow);
    fixnum
}

fn require_magnitude_below(emitter: &mut Emitter, integer: Value, limit: i64, otherwise: Block) {
    let offset = emitter.ins().iadd_imm_s(integer, limit);
    let is_small = emitter.ins().icmp_imm_s(IntCC::UnsignedLessThan, offset, 2 * limit);
    emitter.require(is_small, otherwise);
}

pub fn deliver(emitter: &mut Emitter, result: Value, exit: Destination) {
    match exit {
        Destination::Value(done) => emitter.jump(done, &[result]),
        Destination::Branch(yes, no) => {
            let is_false = emitter.is_word(result, Word::FALSE);
            emitter.branch(is_false, no, yes);
        }
    }
}

/// The body of [`Stub::SlowArithmetic`]: flonums, perhaps beside a small fixnum, then complex
/// numbers or small ratios, and then the runtime.
pub fn slow_arithmetic_stub(emitter: &mut Emitter, primitive: Primitive, operands: &[Value]) {
    let (slow, done) = (emitter.block(), emitter.block());
    let result = emitter.parameter(done, I64);
    if primitive == Primitive::Divide {
        divide_evenly(emitter, operands[0], operands[1], done);
    }
    if primitive != Primitive::Inexact {
        let combined =
            operands.iter().copied().reduce(|left, right| emitter.ins().bor(left, right));
        let tag = emitter.mismatch(combined.expect("arithmetic has operands"), TAG_MASK, 0);
        emitter.require(tag, slow);
    }
    if primitive == Primitive::Divide {
        emitter.require(operands[1], slow);
    }
    let doubles: Operands =
        operands.iter().map(|&value| double_or_small_fixnum(emitter, value, slow)).collect();
    if Relation::numeric(primitive).is_some() {
        let holds = floats::condition(emitter, primitive, &doubles);
        let truth = truth_of(emitter, holds);
        emitter.jump(done, &[truth]);
    } else {
        on_doubles(emitter, primitive, &doubles, Destination::Value(done), slow);
    }
    emitter.enter(slow);
    if complex::has_code(primitive) && emitter.shared.has_complex_numbers {
        let slower = emitter.block();
        let number = complex::compute(emitter, primitive, operands, slower);
        emitter.jump(done, &[number]);
        emitter.enter(slower);
    }
    if Relation::numeric(primitive).is_some() && operands.len() == 2 {
        let slower = emitter.block();
        let holds = compare_small_ratios(emitter, primitive, [operands[0], operands[1]], slower);
        let truth = truth_of(emitter, holds);
        emitter.jump(done, &[truth]);
        emitter.enter(slower);
    }
    emitter.call_preserving(Stub::SlowPrimitive(primitive), Vec::new());
    emitter.ins().return_(&[]);
    emitter.enter(done);
    emitter.set_context_field(offset_of!(Context, slow_result), result);
    emitter.ins().return_(&[]);
}

fn truth_of(emitter: &mut Emitter, condition: Value) -> Value {
    let (yes, no) = (emitter.word(Word::TRUE.0), emitter.word(Word::FALSE.0));
    emitter.ins().select(condition, yes, no)
}

/// Multiplies across, if all four parts are fixnums and the products fit a word.
fn compare_small_ratios(
    emitter: &mut Emitter,
    primitive: Primitive,
    ratios: [Value; 2],
    otherwise: Block,
) -> Value {
    for ratio in ratios {
        emitter.require_kinds(ratio, Type::ANY, Kinds::RATIO, otherwise);
    }
    let [left, right] = ratios;
    let products = [(left, right), (right, left)].map(|(above, below)| {
        let numerator = emitter.field(above, Tag::Object, 1);
        let denominator = emitter.field(below, Tag::Object, 2);
        let combined = emitter.ins().bor(numerator, denominator);
        let tag = emitter.mismatch(combined, TAG_MASK, 0);
        emitter.forbid(tag, otherwise);
        let (product, overflows) = emitter.ins().smul_overflow(numerator, denominator);
        emitter.forbid(overflows, otherwise);
        product
    });
    fixnums::condition(emitter, primitive, &products)
}

/// Goes to `done` with the quotient if a positive fixnum divides another, and otherwise carries on.
fn divide_evenly(emitter: &mut Emitter, dividend: Value, divisor: Value, done: Block) {
    let otherwise = emitter.block();
    let combined = emitter.ins().bor(dividend, divisor);
    let tag = emitter.mismatch(combined, TAG_MASK, 0);
    emitter.forbid(tag, otherwise);
    let is_positive = emitter.ins().icmp_imm_s(IntCC::SignedGreaterThan, divisor, 0);
    emitter.require(is_positive, otherwise);
    let quotient = emitter.ins().sdiv(dividend, divisor);
    let product = emitter.ins().imul(quotient, divisor);
    let remainder = emitter.ins().isub(dividend, product);
    emitter.forbid(remainder, otherwise);
    let result = emitter.tag_fixnum(quotient);
    emitter.jump(done, &[result]);
    emitter.enter(otherwise);
}

fn double_or_small_fixnum(emitter: &mut Emitter, value: Value, otherwise: Block) -> Value {
    let (not_double, done) = (emitter.block(), emitter.block());
    let result = emitter.parameter(done, F64);
    let decoded = emitter.decode_float(value, not_double);
    emitter.jump(done, &[decoded]);

    emitter.enter(not_double);
    let tag = emitter.mismatch(value, TAG_MASK, 0);
    emitter.forbid(tag, otherwise);
    require_magnitude_below(emitter, value, EXACT_LIMIT << TAG_BITS, otherwise);
    let converted = emitter.fixnum_to_float(value);
    emitter.jump(done, &[converted]);
    emitter.enter(done);
    result
}
