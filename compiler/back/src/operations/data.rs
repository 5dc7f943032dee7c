//! Reads and writes variables, pairs, records and sequences.

use std::mem::offset_of;

use brolga_abi::context::Context;
use brolga_abi::layout::Header;
use brolga_abi::word::{PAYLOAD_SHIFT, TAG_BITS};
use brolga_abi::{Primitive, Tag, Type as Declared, Word, float_vector};
use brolga_middle::ir::{Atom, Op, Operation};
use brolga_middle::types::{Kinds, Type};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

use super::{checked, elements, records};
use crate::emit::{Age, Emitter, field_offset};
use crate::unit::LinkSymbol;

pub fn compute(
    emitter: &mut Emitter,
    operation: &Operation,
    operands: &[Value],
    is_fresh: bool,
) -> Value {
    use Primitive::*;
    checked(emitter, operation, operands, |emitter, failure| {
        check_values(emitter, operation, operands, failure)
    });
    let global = |emitter: &mut Emitter, global| {
        emitter.address(LinkSymbol::Statics, emitter.shared.statics.global_offset(global))
    };
    let store = |emitter: &mut Emitter, base: Value, offset: i32| {
        let last = operands.len() - 1;
        // Constants are static, and the collector need not hear of pointers to those.
        let needs_barrier = !is_fresh && !operation.args[last].is_constant();
        let ty = if needs_barrier { operation.operand(last) } else { Type::EMPTY };
        // Lists are built front to back by extending their latest pair.
        let age = if operation.op == Op::Primitive(SetCdr) { Age::LikelyNew } else { Age::Unknown };
        emitter.store_with_barrier(base, offset, operands[last], ty, age);
    };
    match operation.op {
        Op::Step(field, _) => return emitter.field(operands[0], Tag::Pair, field as usize),
        Op::Unbox(_) => return emitter.field(operands[0], Tag::Object, 1),
        Op::NthValue(index) => return emitter.field(operands[0], Tag::Object, 1 + index as usize),
        Op::Captured(index, _) => {
            return emitter.field(operands[0], Tag::Procedure, 1 + index as usize);
        }
        Op::CountValues => return count_values(emitter, operands[0], operation.operand(0)),
        Op::Global(id) => {
            let address = global(emitter, id);
            return emitter.load(address, 0);
        }
        Op::Primitive(RecordRef) => {
            let (base, offset) = records::field(emitter, operation, operands);
            return emitter.load(base, offset);
        }
        _ if operation.is_length() => {
            return length(emitter, operation, operands[0]);
        }
        Op::Primitive(VectorRef | StringRef | BytevectorRef) => {
            return load_element(emitter, operation, operands);
        }
        Op::Primitive(CharToInteger) => {
            let code = emitter.ins().ushr_imm_u(operands[0], i64::from(PAYLOAD_SHIFT));
            return emitter.tag_fixnum(code);
        }
        Op::Primitive(DynamicState) => {
            return emitter.context_field(offset_of!(Context, dynamic_state));
        }
        Op::Primitive(IsInterruptDue) => {
            return emitter.context_field(offset_of!(Context, interrupt_due));
        }
        Op::Primitive(CheckAssigned) => return operands[0],

        Op::Check(_) | Op::AssumeInBounds => {}
        Op::SetGlobal(id) => {
            let address = global(emitter, id);
            emitter.store(address, 0, operands[0]);
        }
        Op::SetBox(_) => store(emitter, operands[0], field_offset(Tag::Object, 1)),
        Op::Primitive(SetCar) => store(emitter, operands[0], field_offset(Tag::Pair, 0)),
        Op::Primitive(SetCdr) => store(emitter, operands[0], field_offset(Tag::Pair, 1)),
        Op::Primitive(RecordSet) => {
            let (base, offset) = records::field(emitter, operation, operands);
            store(emitter, base, offset);
        }
        Op::Primitive(SetDynamicState) => {
            emitter.set_context_field(offset_of!(Context, dynamic_state), operands[0])
        }
        Op::Primitive(VectorSet) => {
            let (base, offset) = element(emitter, operation, operands);
            store(emitter, base, offset);
        }
        Op::Primitive(StringSet) => {
            let (base, offset) = element(emitter, operation, operands);
            let code = emitter.ins().ushr_imm_u(operands[2], i64::from(PAYLOAD_SHIFT));
            emitter.ins().istore32(MemFlagsData::trusted(), code, base, offset);
        }
        Op::Primitive(BytevectorSet) => {
            let (base, offset) = element(emitter, operation, operands);
            let byte = emitter.untag_fixnum(operands[2]);
            emitter.ins().istore8(MemFlagsData::trusted(), byte, base, offset);
        }
        other => unreachable!("{other:?} has no inline code here"),
    }
    emitter.word(Word::UNSPECIFIED.0)
}

/// The checks that go beyond the operands' types.
fn check_values(emitter: &mut Emitter, operation: &Operation, operands: &[Value], failure: Block) {
    if operation.needs_bounds_check() {
        check_index(emitter, operation, operands, failure);
    } else if operation.needs_record_check() {
        let next = emitter.block();
        records::branch_on_record(emitter, operation, operands, next, failure);
        emitter.enter(next);
    } else if operation.op == Op::Primitive(Primitive::CheckAssigned) {
        let is_unassigned = emitter.is_word(operands[0], Word::UNASSIGNED);
        emitter.forbid(is_unassigned, failure);
    }
}

pub fn check_index(
    emitter: &mut Emitter,
    operation: &Operation,
    operands: &[Value],
    failure: Block,
) {
    emitter.require_kinds(operands[1], operation.operand(1), Kinds::FIXNUM, failure);
    let length = length(emitter, operation, operands[0]);
    // Unsigned, so that a negative index fails too.
    let is_within = emitter.ins().icmp(IntCC::UnsignedGreaterThan, length, operands[1]);
    emitter.require(is_within, failure);
}

/// The length in a header, as a fixnum.
fn header_length(emitter: &mut Emitter, object: Value) -> Value {
    let header = emitter.field(object, Tag::Object, 0);
    emitter.ins().ushr_imm_u(header, i64::from(Header::LENGTH_SHIFT - TAG_BITS))
}

fn length(emitter: &mut Emitter, operation: &Operation, sequence: Value) -> Value {
    match operation.requirement(0) {
        Declared::NumericVector(element) => elements::length(emitter, sequence, element),
        _ => length_by(emitter, operation.length_primitive(), sequence),
    }
}

/// What a primitive gives that measures a vector, string or bytevector.
pub fn length_by(emitter: &mut Emitter, measure: Primitive, sequence: Value) -> Value {
    match measure {
        Primitive::VectorLength => emitter.field(sequence, Tag::Vector, 0),
        Primitive::FloatVectorLength => {
            let marked = emitter.field(sequence, Tag::Vector, 0);
            let mark = emitter.word(float_vector::MARK);
            emitter.ins().isub(marked, mark)
        }
        _ => header_length(emitter, sequence),
    }
}

/// The base and offset of the element that the first two operands name.
fn element(emitter: &mut Emitter, operation: &Operation, operands: &[Value]) -> (Value, i32) {
    // A fixnum is its index times eight, so narrower elements shift it right.
    let (tag, shift) = match operation.requirement(0) {
        Declared::Vector => (Tag::Vector, 0),
        Declared::String => (Tag::Object, 1),
        _ => (Tag::Object, TAG_BITS),
    };
    let first = field_offset(tag, 1);
    if let Atom::Word(index) = operation.args[1]
        && let Ok(distance) = u16::try_from(index.0 >> shift)
    {
        return (operands[0], first + i32::from(distance));
    }
    let distance = if shift == 0 {
        operands[1]
    } else {
        emitter.ins().ushr_imm_u(operands[1], i64::from(shift))
    };
    (emitter.ins().iadd(operands[0], distance), first)
}

fn load_element(emitter: &mut Emitter, operation: &Operation, operands: &[Value]) -> Value {
    let (base, offset) = element(emitter, operation, operands);
    match operation.requirement(0) {
        Declared::Vector => emitter.load(base, offset),
        Declared::String => {
            let code = emitter.ins().uload32(MemFlagsData::trusted(), base, offset);
            emitter.tag_char(code)
        }
        _ => {
            let byte = emitter.ins().uload8(I64, MemFlagsData::trusted(), base, offset);
            emitter.tag_fixnum(byte)
        }
    }
}

fn count_values(emitter: &mut Emitter, value: Value, known: Type) -> Value {
    let (several, single, done) = (emitter.block(), emitter.block(), emitter.block());
    let count = emitter.parameter(done, I64);
    emitter.branch_on_kinds(value, known, Kinds::VALUES, several, single);
    emitter.enter(several);
    let length = header_length(emitter, value);
    emitter.jump(done, &[length]);
    emitter.enter(single);
    let one = emitter.constant(Atom::count(1));
    emitter.jump(done, &[one]);
    emitter.enter(done);
    count
}
