//! Primitives that read characters and bytes.

use std::cell::Cell;

use super::custom::Appetite;
use super::input::Input;
use super::kinds::Unit;
use super::port::Port;
use crate::fault::FaultKind;
use crate::primitives::text::{part, utf8};
use crate::value::{Bytevector, Str};
use crate::{Fault, Outcome, Runtime, Value};

pub fn is_eof(_: &mut Runtime, value: Value) -> bool {
    value == Value::EOF
}

pub fn eof_object(_: &mut Runtime) -> Value {
    Value::EOF
}

pub(super) fn take_end(input: &mut Input) -> Value {
    input.consume_end();
    Value::EOF
}

pub fn read_char(rt: &mut Runtime, port: Port) -> Outcome {
    port.take(rt, (Unit::Char, Appetite::Anything), |_, input| {
        let Some((c, width)) = input.peek_char(0)? else { return Ok(take_end(input)) };
        input.consume(width);
        Ok(c.into())
    })
}

pub fn peek_char(rt: &mut Runtime, port: Port) -> Outcome {
    port.take(rt, (Unit::Char, Appetite::Anything), |_, input| {
        Ok(input.peek_char(0)?.map_or(Value::EOF, |(c, _)| c.into()))
    })
}

/// There is no asking a custom port's procedure whether it would wait, so such a port is ready.
fn is_ready(
    rt: &mut Runtime,
    port: Port,
    unit: Unit,
    is_enough: fn(&[u8]) -> bool,
) -> Outcome<bool> {
    let is_custom = port.state().device.queue().is_some();
    match port.read(rt, unit, |_, input| Ok(is_custom || input.is_ready(is_enough)?)) {
        Err(fault) if fault.0.kind == FaultKind::Stalled => Ok(false),
        answer => answer,
    }
}

pub fn is_char_ready(rt: &mut Runtime, port: Port) -> Outcome<bool> {
    is_ready(rt, port, Unit::Char, |bytes| utf8::first_char(bytes).is_some())
}

/// Where the first CR or LF is. It looks at sixteen bytes at a time, which the compiler vectorises.
#[inline(always)]
fn find_line_end(bytes: &[u8]) -> Option<usize> {
    let ends_line = |&byte: &u8| (byte == b'\n') | (byte == b'\r');
    let is_clear =
        |block: &&[u8; 16]| !block.iter().fold(false, |found, byte| found | ends_line(byte));
    let clear = 16 * bytes.as_chunks().0.iter().take_while(is_clear).count();
    Some(clear + bytes[clear..].iter().position(ends_line)?)
}

/// Takes so many of the available bytes as a string, or the end of the input if that is none.
fn take_string(rt: &mut Runtime, input: &mut Input, length: usize) -> Outcome {
    if length == 0 {
        return Ok(take_end(input));
    }
    let string = utf8::decode(rt, &input.available()[..length])?;
    input.consume(length);
    Ok(string.into())
}

pub fn read_line(rt: &mut Runtime, port: Port) -> Outcome {
    read_until(rt, port, find_line_end)
}

#[inline]
fn read_until(rt: &mut Runtime, port: Port, find_end: impl Fn(&[u8]) -> Option<usize>) -> Outcome {
    port.take(rt, (Unit::Char, Appetite::Line), |rt, input| {
        let mut searched = 0;
        let length = loop {
            if let Some(offset) = find_end(&input.available()[searched..]) {
                break searched + offset;
            }
            searched = input.available().len();
            rt.check_room(searched * size_of::<char>())?;
            if !input.fill()? {
                input.warn_if_malformed(0..searched);
                return take_string(rt, input, searched);
            }
        };
        input.warn_if_malformed(0..length);
        let line = utf8::decode(rt, &input.available()[..length])?;
        let ending = input.available()[length];
        input.consume(length + 1);
        if ending == b'\r' {
            input.skip_line_feed();
        }
        Ok(line.into())
    })
}

pub fn read_string(rt: &mut Runtime, count: usize, port: Port) -> Outcome {
    port.take(rt, (Unit::Char, Appetite::Units(count)), |rt, input| {
        if count == 0 {
            return Ok(rt.string(0, []).into());
        }
        let (mut found, mut length) = (0, 0);
        while found < count {
            let Some((_, width)) = input.peek_char(length)? else { break };
            let rest = input.available()[length + width..].iter().take(count - found - 1);
            let ascii = rest.take_while(|byte| byte.is_ascii()).count();
            (found, length) = (found + 1 + ascii, length + width + ascii);
            rt.check_room(found * size_of::<char>())?;
        }
        take_string(rt, input, length)
    })
}

pub fn read_byte(rt: &mut Runtime, port: Port) -> Outcome {
    port.take(rt, (Unit::Byte, Appetite::Anything), |_, input| {
        let Some(byte) = input.peek_byte()? else { return Ok(take_end(input)) };
        input.consume(1);
        Ok(byte.into())
    })
}

pub fn peek_byte(rt: &mut Runtime, port: Port) -> Outcome {
    port.take(rt, (Unit::Byte, Appetite::Anything), |_, input| {
        Ok(input.peek_byte()?.map_or(Value::EOF, Value::from))
    })
}

pub fn is_byte_ready(rt: &mut Runtime, port: Port) -> Outcome<bool> {
    is_ready(rt, port, Unit::Byte, |bytes| !bytes.is_empty())
}

/// Makes so many bytes available, or all that are left, and gives their number.
fn gather(rt: &Runtime, input: &mut Input, count: usize) -> Outcome<usize> {
    while input.available().len() < count && input.fill()? {
        rt.check_room(2 * input.available().len())?;
    }
    Ok(count.min(input.available().len()))
}

pub fn read_bytevector(rt: &mut Runtime, count: usize, port: Port) -> Outcome {
    port.take(rt, (Unit::Byte, Appetite::Units(count)), |rt, input| {
        let length = gather(rt, input, count)?;
        if length == 0 && count > 0 {
            return Ok(take_end(input));
        }
        let bytevector = utf8::bytevector_from(rt, &input.available()[..length])?;
        input.consume(length);
        Ok(bytevector.into())
    })
}

pub fn read_bytevector_into(
    rt: &mut Runtime,
    target: Bytevector,
    port: Port,
    start: Value,
    end: Value,
) -> Outcome {
    read_into(rt, port, part(target.cells(), start, end)?)
}

fn read_into(rt: &mut Runtime, port: Port, target: &[Cell<u8>]) -> Outcome {
    port.take(rt, (Unit::Byte, Appetite::Units(target.len())), |rt, input| {
        if port.server_link().is_some() {
            gather(rt, input, target.len())?;
        }
        let mut filled = 0;
        while filled < target.len() && input.peek_byte()?.is_some() {
            let pairs = target[filled..].iter().zip(input.available());
            let count = pairs.len();
            pairs.for_each(|(cell, &byte)| cell.set(byte));
            input.consume(count);
            filled += count;
        }
        Ok(if filled == 0 && !target.is_empty() { take_end(input) } else { filled.into() })
    })
}

// R6RS's names and orders of arguments, and what it adds.

pub use {peek_byte as lookahead_byte, read_byte as get_byte};

/// Checks the `start` and `count` of a part of a sequence. A count of `#f` takes all the rest.
pub(super) fn counted_part<T>(items: &[T], start: Value, count: Value) -> Outcome<&[T]> {
    let rest = part(items, start, items.len().into())?;
    if count == Value::FALSE {
        return Ok(rest);
    }
    let found = count.view::<usize>().and_then(|count| rest.get(..count));
    found.ok_or_else(|| Fault::wrong_type(&format!("a count from 0 to {}", rest.len()), count))
}

pub fn is_port_at_end(rt: &mut Runtime, port: Port) -> Outcome<bool> {
    let answer = port.take(rt, (port.state().unit, Appetite::Anything), |_, input| {
        Ok(input.peek_byte()?.is_none().into())
    });
    answer.map(Value::is_true)
}

pub fn get_bytes(rt: &mut Runtime, port: Port, count: usize) -> Outcome {
    read_bytevector(rt, count, port)
}

pub fn get_bytes_into(
    rt: &mut Runtime,
    port: Port,
    target: Bytevector,
    start: Value,
    count: usize,
) -> Outcome {
    read_into(rt, port, counted_part(target.cells(), start, count.into())?)
}

pub fn get_some_bytes(rt: &mut Runtime, port: Port) -> Outcome {
    let next = peek_byte(rt, port)?;
    let count = port.with_input(|input| input.available().len()).unwrap_or(0);
    read_bytevector(rt, if next == Value::EOF { 1 } else { count }, port)
}

pub fn get_all_bytes(rt: &mut Runtime, port: Port) -> Outcome {
    read_bytevector(rt, usize::MAX, port)
}

pub fn get_string(rt: &mut Runtime, port: Port, count: usize) -> Outcome {
    read_string(rt, count, port)
}

pub fn get_string_into(
    rt: &mut Runtime,
    port: Port,
    target: Str,
    start: Value,
    count: usize,
) -> Outcome {
    let target = counted_part(target.cells(), start, count.into())?;
    let Some(string) = read_string(rt, count, port)?.view::<Str>() else { return Ok(Value::EOF) };
    crate::value::copy_cells(&target[..string.cells().len()], string.cells());
    Ok(string.cells().len().into())
}

pub fn get_all_text(rt: &mut Runtime, port: Port) -> Outcome {
    port.take(rt, (Unit::Char, Appetite::Units(usize::MAX)), |rt, input| {
        let length = gather(rt, input, usize::MAX)?;
        input.warn_if_malformed(0..length);
        take_string(rt, input, length)
    })
}

/// Unlike `read-line`, this ends a line only at a line feed. Other endings are a transcoder's job.
pub fn get_line(rt: &mut Runtime, port: Port) -> Outcome {
    read_until(rt, port, |bytes| {
        let mut searched = 0;
        loop {
            searched += find_line_end(&bytes[searched..])?;
            if bytes[searched] == b'\n' {
                return Some(searched);
            }
            searched += 1;
        }
    })
}
