//! Primitives that write characters, bytes and data.

use std::cell::Cell;

use super::kinds::{Direction, Unit};
use super::medium::CHUNK_BYTES;
use super::port::Port;
use super::reading::counted_part;
use crate::primitives::text::{part, utf8};
use crate::printer::{Labels, Printer, Style, notation};
use crate::value::{Bytevector, Str};
use crate::{Fault, Outcome, Runtime, Value};

pub fn write_char(rt: &mut Runtime, c: char, port: Port) -> Outcome<()> {
    port.write(rt, Unit::Char, |rt, output| {
        utf8::push_char(&mut output.buffer, c);
        output.settle(rt)
    })
}

pub fn newline(rt: &mut Runtime, port: Port) -> Outcome<()> {
    write_char(rt, '\n', port)
}

pub fn write_byte(rt: &mut Runtime, byte: u8, port: Port) -> Outcome<()> {
    port.write(rt, Unit::Byte, |rt, output| {
        output.buffer.push(byte);
        output.settle(rt)
    })
}

/// Writes a chunk at a time, so that a file's buffer stays small.
#[inline]
fn write_cells<T>(
    rt: &mut Runtime,
    (port, unit): (Port, Unit),
    cells: &[Cell<T>],
    append: impl Fn(&mut Vec<u8>, &[Cell<T>]),
) -> Outcome<()> {
    port.write(rt, unit, |rt, output| {
        cells.chunks(CHUNK_BYTES).try_for_each(|chunk| {
            append(&mut output.buffer, chunk);
            output.settle(rt)
        })
    })
}

pub fn write_string(
    rt: &mut Runtime,
    string: Str,
    port: Port,
    start: Value,
    end: Value,
) -> Outcome<()> {
    write_cells(rt, (port, Unit::Char), part(string.cells(), start, end)?, utf8::encode_into)
}

pub fn write_bytevector(
    rt: &mut Runtime,
    bytevector: Bytevector,
    port: Port,
    start: Value,
    end: Value,
) -> Outcome<()> {
    write_cells(rt, (port, Unit::Byte), part(bytevector.cells(), start, end)?, append_bytes)
}

fn append_bytes(buffer: &mut Vec<u8>, bytes: &[Cell<u8>]) {
    buffer.extend(bytes.iter().map(Cell::get));
}

pub fn put_byte(rt: &mut Runtime, port: Port, byte: u8) -> Outcome<()> {
    write_byte(rt, byte, port)
}

pub fn put_bytes(
    rt: &mut Runtime,
    port: Port,
    bytevector: Bytevector,
    start: Value,
    count: Value,
) -> Outcome<()> {
    write_cells(
        rt,
        (port, Unit::Byte),
        counted_part(bytevector.cells(), start, count)?,
        append_bytes,
    )
}

pub fn put_string(
    rt: &mut Runtime,
    port: Port,
    string: Str,
    start: Value,
    count: Value,
) -> Outcome<()> {
    write_cells(
        rt,
        (port, Unit::Char),
        counted_part(string.cells(), start, count)?,
        utf8::encode_into,
    )
}

pub fn put_datum(rt: &mut Runtime, port: Port, value: Value) -> Outcome<()> {
    write(rt, value, port)
}

pub fn flush_output_port(_: &mut Runtime, port: Port) -> Outcome<()> {
    if !port.state().direction.includes(Direction::Output) || !port.state().is_open.get() {
        return Err(Fault::wrong_type("an open output port", port.into()));
    }
    port.flush()
}

pub fn is_at_line_start(rt: &mut Runtime, port: Port) -> Outcome<bool> {
    port.write(rt, Unit::Char, |_, output| Ok(output.is_at_line_start()))
}

fn print(rt: &mut Runtime, value: Value, port: Port, style: Style, labels: Labels) -> Outcome<()> {
    port.write(rt, Unit::Char, |rt, output| {
        let mut printer = Printer::new(rt, value, style, labels);
        while !printer.advance(&mut output.buffer, CHUNK_BYTES) {
            output.settle(rt)?;
        }
        output.settle(rt)
    })
}

pub fn display(rt: &mut Runtime, value: Value, port: Port) -> Outcome<()> {
    match value.view::<Str>() {
        Some(string) => write_cells(rt, (port, Unit::Char), string.cells(), utf8::encode_into),
        None => print(rt, value, port, Style::Display, Labels::for_cycles(rt, value)),
    }
}

pub fn write(rt: &mut Runtime, value: Value, port: Port) -> Outcome<()> {
    print(rt, value, port, Style::Write, Labels::for_cycles(rt, value))
}

pub fn write_shared(rt: &mut Runtime, value: Value, port: Port) -> Outcome<()> {
    print(rt, value, port, Style::Write, Labels::for_sharing(rt, value))
}

/// The standard lets this run for ever on a cycle. An error is of more use.
pub fn write_simple(rt: &mut Runtime, value: Value, port: Port) -> Outcome<()> {
    let labels = Labels::for_cycles(rt, value);
    if !labels.is_empty() {
        return Err(Fault::wrong_type("a value without cycles", value));
    }
    print(rt, value, port, Style::Write, labels)
}

pub fn use_r6rs_notation(rt: &mut Runtime) {
    rt.ports.notation = &notation::R6RS;
}

pub fn shortened(rt: &mut Runtime, value: Value) -> Str {
    rt.string_from_utf8(&rt.shortened(value))
}
