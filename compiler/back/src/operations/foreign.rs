//! Calls of C functions with unboxed arguments, and loads and stores in C's memory.

use std::mem::offset_of;

use brolga_abi::context::Context;
use brolga_abi::element::{Class, Element};
use brolga_abi::foreign::{CALL_C, Passing, Signature};
use brolga_abi::layout::{Header, Kind};
use brolga_abi::{Tag, Word};
use brolga_middle::ir::{Atom, Foreign, Operation};
use brolga_middle::types::{Kinds, Type};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, F64, I8, I64};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, Value};

use super::Lowering;
use crate::emit::{Emitter, field_offset};

pub fn lowering(foreign: Foreign) -> Lowering {
    match foreign {
        Foreign::Call(_) => Lowering::Call,
        // These may need a bignum.
        Foreign::Load(Element::U64 | Element::S64) => Lowering::FastPath,
        _ => Lowering::Inline,
    }
}

pub fn compute(
    emitter: &mut Emitter,
    foreign: Foreign,
    operation: &Operation,
    operands: &[Value],
) -> Value {
    let unaligned = MemFlagsData::new().with_notrap();
    match foreign {
        Foreign::Call(signature) => call(emitter, signature, operation, operands),
        Foreign::IsUnfinished => {
            let host_stack = emitter.context_field(offset_of!(Context, foreign.host_stack));
            let (yes, no) = (emitter.word(Word::TRUE.0), emitter.word(Word::FALSE.0));
            emitter.ins().select(host_stack, yes, no)
        }
        Foreign::Load(element) => {
            let (base, offset) = location(emitter, operation, operands, 0);
            let loaded = emitter.ins().load(c_type(element), unaligned, base, offset);
            from_c(emitter, element, loaded)
        }
        Foreign::Store(element) => {
            let (base, offset) = location(emitter, operation, operands, 0);
            let index = Foreign::FIRST_VALUE;
            let value = to_c(emitter, element, operands[index], operation.operand(index));
            emitter.ins().store(unaligned, value, base, offset);
            emitter.constant(Atom::UNSPECIFIED)
        }
        Foreign::Copy(element) => {
            let (source, offset) = location(emitter, operation, operands, Foreign::FIRST_VALUE);
            let bits = emitter.ins().load(c_type(element), unaligned, source, offset);
            let (target, offset) = location(emitter, operation, operands, 0);
            emitter.ins().store(unaligned, bits, target, offset);
            emitter.constant(Atom::UNSPECIFIED)
        }
    }
}

fn call(
    emitter: &mut Emitter,
    signature: Signature,
    operation: &Operation,
    operands: &[Value],
) -> Value {
    let target = word(emitter, operands[0], operation.operand(0));
    emitter.set_context_field(offset_of!(Context, foreign.target), target);
    let mut arguments = Vec::new();
    for (index, &operand) in operands.iter().enumerate().skip(Foreign::FIRST_VALUE) {
        let element = match signature.operand(arguments.len()) {
            Some(Passing::Double) => Element::F64,
            Some(Passing::Single) => Element::F32,
            _ => Element::U64,
        };
        arguments.push(to_c(emitter, element, operand, operation.operand(index)));
    }
    let result = emitter.call_c(CALL_C, &arguments, &[c_type(signature.result())])[0];
    from_c(emitter, signature.result(), result)
}

/// An address and a constant to add to it, from the two operands that start at `first`.
fn location(
    emitter: &mut Emitter,
    operation: &Operation,
    operands: &[Value],
    first: usize,
) -> (Value, i32) {
    let base = word(emitter, operands[first], operation.operand(first));
    if let Some(offset) = operation.args[first + 1].fixnum().and_then(|it| it.try_into().ok()) {
        return (base, offset);
    }
    let offset = emitter.untag_fixnum(operands[first + 1]);
    (emitter.ins().iadd(base, offset), 0)
}

fn c_type(element: Element) -> ir::Type {
    match element {
        Element::F32 => F32,
        Element::F64 => F64,
        _ => ir::Type::int_with_byte_size(element.bytes() as u16).expect("a power of two"),
    }
}

fn to_c(emitter: &mut Emitter, element: Element, value: Value, known: Type) -> Value {
    match element {
        Element::F64 => value,
        Element::F32 => emitter.ins().fdemote(F32, value),
        Element::U64 | Element::S64 => word(emitter, value, known),
        _ => {
            let whole = word(emitter, value, known);
            emitter.ins().ireduce(c_type(element), whole)
        }
    }
}

fn from_c(emitter: &mut Emitter, element: Element, value: Value) -> Value {
    let is_signed = element.class() == Class::Signed;
    match element {
        Element::F64 => value,
        Element::F32 => emitter.ins().fpromote(F64, value),
        Element::U64 | Element::S64 => integer(emitter, value, is_signed),
        _ => {
            let builder = emitter.ins();
            let whole =
                if is_signed { builder.sextend(I64, value) } else { builder.uextend(I64, value) };
            emitter.tag_fixnum(whole)
        }
    }
}

/// The low 64 bits of an exact integer, or the address of a bytevector's contents.
fn word(emitter: &mut Emitter, value: Value, known: Type) -> Value {
    let contents = field_offset(Tag::Object, 1);
    if known.is_within(Kinds::FIXNUM) {
        return emitter.untag_fixnum(value);
    }
    if known.is_within(Kinds::BYTEVECTOR) {
        return emitter.ins().iadd_imm_s(value, i64::from(contents));
    }
    let is_integer = known.is_within(Kinds::INTEGER);
    let object = if is_integer { emitter.cold_block() } else { emitter.block() };
    let done = emitter.block();
    let result = emitter.parameter(done, I64);
    emitter.require_kinds(value, known, Kinds::FIXNUM, object);
    let untagged = emitter.untag_fixnum(value);
    emitter.jump(done, &[untagged]);

    // An empty bytevector has room for a word too, since objects are aligned to two.
    emitter.enter(object);
    let kind = emitter.ins().load(I8, MemFlagsData::trusted(), value, field_offset(Tag::Object, 0));
    let magnitude = emitter.load(value, contents);
    let negated = emitter.ins().ineg(magnitude);
    let is_negative = emitter.ins().icmp_imm_u(IntCC::Equal, kind, Kind::NegativeBignum as i64);
    let bits = emitter.ins().select(is_negative, negated, magnitude);
    let address = emitter.ins().iadd_imm_s(value, i64::from(contents));
    let is_bytevector = emitter.ins().icmp_imm_u(IntCC::Equal, kind, Kind::Bytevector as i64);
    let chosen = emitter.ins().select(is_bytevector, address, bits);
    emitter.jump(done, &[chosen]);
    emitter.enter(done);
    result
}

/// The exact integer that 64 bits stand for. This may collect.
fn integer(emitter: &mut Emitter, bits: Value, is_signed: bool) -> Value {
    let (large, done) = (emitter.cold_block(), emitter.block());
    let result = emitter.parameter(done, I64);
    let tagged = emitter.require_fixnum_of(bits, is_signed, large);
    emitter.jump(done, &[tagged]);

    emitter.enter(large);
    let mut header = emitter.word(Header::new(Kind::PositiveBignum, 1).0);
    let mut magnitude = bits;
    if is_signed {
        let is_negative = emitter.ins().icmp_imm_s(IntCC::SignedLessThan, bits, 0);
        let negative_header = emitter.word(Header::new(Kind::NegativeBignum, 1).0);
        header = emitter.ins().select(is_negative, negative_header, header);
        magnitude = emitter.ins().iabs(bits);
    }
    let bignum = emitter.allocate_with_word(header, magnitude);
    emitter.jump(done, &[bignum]);
    emitter.enter(done);
    result
}
