//! The tests of branches.

use brolga_abi::element::Element;
use brolga_abi::word::{FLONUM_TAG_MASK, TAG_MASK};
use brolga_abi::{Primitive, Tag, nan};
use brolga_middle::ir::{Op, Operation};
use brolga_middle::types::{Kinds, Relation, tested_kinds};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::arithmetic::{self, Destination};
use super::{checked, data, elements, fixnums, floats, lanes, raw_floats, records, words};
use crate::emit::Emitter;
use crate::unit::Stub;

pub fn test(
    emitter: &mut Emitter,
    operation: &Operation,
    operands: &[Value],
    yes: Block,
    no: Block,
) {
    let expects_yes = emitter.is_cold(no);
    let holds = match operation.op {
        Op::Float(primitive) => floats::condition(emitter, primitive, operands),
        Op::Fits(primitive) => {
            let (result, overflowed) =
                fixnums::overflowing(emitter, primitive, operation, operands);
            emitter.note_by_product(yes, Op::Fixnum(primitive), &operation.args, result);
            return emitter.branch(overflowed, no, yes);
        }
        Op::Lanes(lanewise, element) => {
            lanes::compute(emitter, lanewise, element, operation, operands)
        }
        Op::Word(primitive) => words::condition(emitter, primitive, operands),
        Op::InBounds(measure) => {
            let length = data::length_by(emitter, measure, operands[0]);
            emitter.ins().icmp(IntCC::UnsignedGreaterThan, length, operands[1])
        }
        Op::HoldsFloat => {
            return raw_floats::branch_on_float(emitter, operation, operands, yes, no);
        }
        Op::Primitive(Primitive::IsFlonum) if expects_yes => {
            return floats::branch_on_flonum(emitter, operation, operands[0], yes, no);
        }
        Op::IS_EQ => emitter.ins().icmp(IntCC::Equal, operands[0], operands[1]),
        Op::Primitive(primitive) if let Some(relation) = character_relation(primitive) => {
            checked(emitter, operation, operands, |_, _| {});
            emitter.ins().icmp(fixnums::signed(relation), operands[0], operands[1])
        }
        Op::Primitive(primitive) => {
            return primitive_test(emitter, primitive, operation, operands, yes, no);
        }
        other => unreachable!("{other:?} is no test"),
    };
    emitter.branch(holds, yes, no);
}

fn primitive_test(
    emitter: &mut Emitter,
    primitive: Primitive,
    operation: &Operation,
    operands: &[Value],
    yes: Block,
    no: Block,
) {
    let (first, known) = (operands[0], operation.operand(0));
    if let Some(kinds) = tested_kinds(operation) {
        return emitter.branch_on_kinds(first, known, kinds, yes, no);
    }
    if operation.arithmetic().is_some() {
        return arithmetic::dispatch(
            emitter,
            primitive,
            operation,
            operands,
            Destination::Branch(yes, no),
        );
    }
    if primitive == Primitive::IsRecord {
        return records::branch_on_record(emitter, operation, operands, yes, no);
    }

    // The rest decide the common cases inline, and ask the runtime about numbers on the heap.
    let undecided = emitter.cold_block();
    let decide = |emitter: &mut Emitter, kinds: Kinds, outcome: Block| {
        let next = emitter.block();
        emitter.branch_on_kinds(first, known, kinds, outcome, next);
        emitter.enter(next);
    };
    match primitive {
        Primitive::IsEqv => {
            let is_same = emitter.ins().icmp(IntCC::Equal, first, operands[1]);
            emitter.forbid(is_same, yes);
            if known.may_be(Kinds::FLONUM) && operation.operand(1).may_be(Kinds::FLONUM) {
                require_object_unless_nan(emitter, first, undecided, no);
            } else {
                emitter.require_tag(first, Tag::Object, no);
            }
            let mismatch = emitter.mismatch(operands[1], TAG_MASK, Tag::Object as u64);
            emitter.forbid(mismatch, no);
            emitter.branch_on_kinds(first, known, Kinds::NUMBER & !Kinds::FIXNUM, undecided, no);
        }
        Primitive::IsElement if let Some(element) = operation.args[1].element() => {
            if element == Element::U64 {
                return words::branch_on_word(emitter, operation, first, yes, no);
            }
            let is_decided = element.range().is_some() && element != Element::S64;
            let otherwise = if is_decided { no } else { undecided };
            elements::require_element(emitter, element, first, known, otherwise);
            emitter.jump(yes, &[]);
            if is_decided {
                return;
            }
        }
        Primitive::IsNumericVector | Primitive::IsElement => emitter.jump(undecided, &[]),
        Primitive::IsInteger => {
            decide(emitter, Kinds::INTEGER, yes);
            emitter.branch_on_kinds(first, known, Kinds::FLONUM, undecided, no);
        }
        _ => {
            let (exact, inexact) =
                if primitive == Primitive::IsExact { (yes, no) } else { (no, yes) };
            decide(emitter, Kinds::FIXNUM, exact);
            emitter.branch_on_kinds(first, known, Kinds::FLONUM, inexact, undecided);
        }
    }
    emitter.enter(undecided);
    let result = emitter.call_slow(Stub::SlowPrimitive(primitive), operands, &[]);
    arithmetic::deliver(emitter, result, Destination::Branch(yes, no));
}

/// Carries on for an object with a header. Goes to `is_nan` for a plain NaN, which has two words.
fn require_object_unless_nan(emitter: &mut Emitter, value: Value, is_nan: Block, no: Block) {
    // Fixnums and immediates, the usual keys, leave first.
    let is_pointer_or_flonum = emitter.ins().band_imm_u(value, FLONUM_TAG_MASK as i64);
    emitter.require(is_pointer_or_flonum, no);
    let (object, other) = (emitter.block(), emitter.block());
    let mismatch = emitter.mismatch(value, TAG_MASK, Tag::Object as u64);
    emitter.branch(mismatch, other, object);

    emitter.enter(other);
    let signed = emitter.ins().bor_imm_u(value, nan::SIGN_IN_WORD as i64);
    let is_plain = emitter.ins().icmp_imm_s(IntCC::Equal, signed, nan::PLAIN_WORD as i64);
    emitter.branch(is_plain, is_nan, no);
    emitter.enter(object);
}

fn character_relation(primitive: Primitive) -> Option<Relation> {
    Some(match primitive {
        Primitive::CharEqual => Relation::Equal,
        Primitive::CharLess => Relation::Less,
        Primitive::CharGreater => Relation::Greater,
        Primitive::CharLessOrEqual => Relation::LessOrEqual,
        Primitive::CharGreaterOrEqual => Relation::GreaterOrEqual,
        _ => return None,
    })
}
