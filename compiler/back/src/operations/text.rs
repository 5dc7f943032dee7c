//! Fast paths for bytes and common characters: through a port's buffer windows, and from integers.

use std::mem::offset_of;

use brolga_abi::layout::PortWindows;
use brolga_abi::word::{PAYLOAD_SHIFT, TAG_BITS};
use brolga_abi::{Primitive, Tag, Word};
use brolga_middle::ir::Operation;
use brolga_middle::types::Kinds;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

use super::{check_types, with_slow_path};
use crate::emit::{Emitter, field_offset};

const ASCII_END: i64 = 0x80;
const FIRST_SURROGATE: i64 = 0xd800;

pub fn compute(
    emitter: &mut Emitter,
    primitive: Primitive,
    operation: &Operation,
    operands: &[Value],
) -> Value {
    with_slow_path(emitter, primitive, operation, operands, |emitter, slow| {
        check_types(emitter, operation, operands, slow);
        match primitive {
            Primitive::IntegerToChar => {
                emitter.require_kinds(operands[0], operation.operand(0), Kinds::FIXNUM, slow);
                require_below(emitter, operands[0], FIRST_SURROGATE << TAG_BITS, slow);
                let code = emitter.untag_fixnum(operands[0]);
                emitter.tag_char(code)
            }
            Primitive::WriteChar => write_char(emitter, operands[0], operands[1], slow),
            Primitive::WriteByte => write_byte(emitter, operands[0], operands[1], slow),
            Primitive::PutByte => write_byte(emitter, operands[1], operands[0], slow),
            Primitive::ReadByte | Primitive::GetByte => read_byte(emitter, operands[0], true, slow),
            Primitive::PeekByte | Primitive::LookaheadByte => {
                read_byte(emitter, operands[0], false, slow)
            }
            _ => read_char(emitter, operands[0], primitive == Primitive::ReadChar, slow),
        }
    })
}

fn read_byte(emitter: &mut Emitter, port: Value, consumes: bool, slow: Block) -> Value {
    let (next_field, end_field) =
        (offset_of!(PortWindows, read_next), offset_of!(PortWindows, binary_read_end));
    let next = open_window(emitter, port, next_field, end_field, slow);
    let byte = emitter.ins().uload8(I64, MemFlagsData::trusted(), next, 0);
    if consumes {
        advance(emitter, port, next_field, next);
    }
    emitter.tag_fixnum(byte)
}

fn write_byte(emitter: &mut Emitter, byte: Value, port: Value, slow: Block) -> Value {
    let (next_field, end_field) =
        (offset_of!(PortWindows, write_next), offset_of!(PortWindows, binary_write_end));
    let next = open_window(emitter, port, next_field, end_field, slow);
    let bits = emitter.untag_fixnum(byte);
    emitter.ins().istore8(MemFlagsData::trusted(), bits, next, 0);
    advance(emitter, port, next_field, next);
    emitter.word(Word::UNSPECIFIED.0)
}

fn read_char(emitter: &mut Emitter, port: Value, consumes: bool, slow: Block) -> Value {
    let next = open_window(
        emitter,
        port,
        offset_of!(PortWindows, read_next),
        offset_of!(PortWindows, read_end),
        slow,
    );
    let byte = emitter.ins().uload8(I64, MemFlagsData::trusted(), next, 0);
    require_below(emitter, byte, ASCII_END, slow);
    if consumes {
        advance(emitter, port, offset_of!(PortWindows, read_next), next);
    }
    emitter.tag_char(byte)
}

fn write_char(emitter: &mut Emitter, char: Value, port: Value, slow: Block) -> Value {
    let code = emitter.ins().ushr_imm_u(char, i64::from(PAYLOAD_SHIFT));
    require_below(emitter, code, ASCII_END, slow);
    let next = open_window(
        emitter,
        port,
        offset_of!(PortWindows, write_next),
        offset_of!(PortWindows, write_end),
        slow,
    );
    emitter.ins().istore8(MemFlagsData::trusted(), code, next, 0);
    advance(emitter, port, offset_of!(PortWindows, write_next), next);
    emitter.word(Word::UNSPECIFIED.0)
}

/// The server of a custom port, or `#f`.
pub fn port_server(emitter: &mut Emitter, operation: &Operation, value: Value) -> Value {
    let (custom, other, done) = (emitter.cold_block(), emitter.block(), emitter.block());
    let result = emitter.parameter(done, I64);
    emitter.require_kinds(value, operation.operand(0), Kinds::PORT, other);
    let link = emitter.field(value, Tag::Object, PortWindows::SERVER_LINK_FIELD);
    let is_plain = emitter.is_word(link, Word::FALSE);
    emitter.branch(is_plain, other, custom);
    emitter.enter(custom);
    let server = emitter.field(link, Tag::Pair, 1);
    emitter.jump(done, &[server]);
    emitter.enter(other);
    let none = emitter.word(Word::FALSE.0);
    emitter.jump(done, &[none]);
    emitter.enter(done);
    result
}

fn window_offset(field: usize) -> i32 {
    field_offset(Tag::Object, 1) + field as i32
}

/// The next address in a window, unless it is empty.
fn open_window(
    emitter: &mut Emitter,
    port: Value,
    next_field: usize,
    end_field: usize,
    slow: Block,
) -> Value {
    let (next, end) = (
        emitter.load(port, window_offset(next_field)),
        emitter.load(port, window_offset(end_field)),
    );
    let is_open = emitter.ins().icmp(IntCC::UnsignedLessThan, next, end);
    emitter.require(is_open, slow);
    next
}

fn advance(emitter: &mut Emitter, port: Value, next_field: usize, next: Value) {
    let after = emitter.ins().iadd_imm_s(next, 1);
    emitter.store(port, window_offset(next_field), after);
}

fn require_below(emitter: &mut Emitter, value: Value, limit: i64, otherwise: Block) {
    let is_below = emitter.ins().icmp_imm_s(IntCC::UnsignedLessThan, value, limit);
    emitter.require(is_below, otherwise);
}
