//! Primitives that open, classify and close ports, and those on files by name.

use std::rc::Rc;

use brolga_abi::Type;

use super::file::{self, File, OpenMode};
use super::input::Input;
use super::kinds::{Device, Direction, Unit};
use super::output::{Buffering, Output};
use super::port::{Buffer, Port, PortState};
use crate::os_error::OsError;
use crate::primitives::argument;
use crate::primitives::text::utf8;
use crate::value::{Bytevector, Str, Symbol};
use crate::{Fault, Outcome, Runtime, Value};

pub fn is_port(_: &mut Runtime, value: Value) -> bool {
    value.is::<Port>()
}

fn is_port_where(value: Value, test: impl Fn(&PortState) -> bool) -> bool {
    value.view().map(Port::state).is_some_and(test)
}

pub fn is_input_port(_: &mut Runtime, value: Value) -> bool {
    is_port_where(value, |port| port.direction.includes(Direction::Input))
}

pub fn is_output_port(_: &mut Runtime, value: Value) -> bool {
    is_port_where(value, |port| port.direction.includes(Direction::Output))
}

pub fn is_textual_port(_: &mut Runtime, value: Value) -> bool {
    is_port_where(value, |port| port.unit == Unit::Char)
}

pub fn is_binary_port(_: &mut Runtime, value: Value) -> bool {
    is_port_where(value, |port| port.unit == Unit::Byte)
}

pub fn is_input_port_open(rt: &mut Runtime, port: Port) -> bool {
    is_input_port(rt, port.into()) && port.state().is_open.get()
}

pub fn is_output_port_open(rt: &mut Runtime, port: Port) -> bool {
    is_output_port(rt, port.into()) && port.state().is_open.get()
}

pub fn standard_input(rt: &mut Runtime) -> Port {
    rt.standard_port(libc::STDIN_FILENO)
}

pub fn standard_output(rt: &mut Runtime) -> Port {
    rt.standard_port(libc::STDOUT_FILENO)
}

pub fn standard_error(rt: &mut Runtime) -> Port {
    rt.standard_port(libc::STDERR_FILENO)
}

pub fn open_input_string(rt: &mut Runtime, string: Str) -> Port {
    let mut bytes = Vec::with_capacity(string.cells().len());
    utf8::encode_into(&mut bytes, string.cells());
    rt.port_in_memory(Unit::Char, Buffer::Input(Input::of_bytes(bytes)))
}

pub fn open_input_bytevector(rt: &mut Runtime, bytevector: Bytevector) -> Outcome<Port> {
    rt.check_room(bytevector.cells().len())?;
    let bytes = bytevector.cells().iter().map(std::cell::Cell::get).collect();
    Ok(rt.port_in_memory(Unit::Byte, Buffer::Input(Input::of_bytes(bytes))))
}

pub fn open_output_string(rt: &mut Runtime) -> Port {
    rt.port_in_memory(Unit::Char, Buffer::Output(Output::in_memory()))
}

pub fn open_output_bytevector(rt: &mut Runtime) -> Port {
    rt.port_in_memory(Unit::Byte, Buffer::Output(Output::in_memory()))
}

/// Converts what has been written to a port made by `opener`.
fn kept_output<T>(
    rt: &mut Runtime,
    port: Port,
    (unit, opener): (Unit, &str),
    convert: fn(&mut Runtime, &[u8]) -> Outcome<T>,
) -> Outcome<T> {
    let fits = port.state().unit == unit && matches!(port.state().device, Device::Memory);
    port.use_buffer(rt, |rt, buffer| match buffer {
        Buffer::Output(output) if fits => output.with_kept(|bytes| convert(rt, bytes)),
        _ => Err(Fault::wrong_type(&format!("a port made by {opener}"), port.into())),
    })
}

pub fn get_output_string(rt: &mut Runtime, port: Port) -> Outcome<Str> {
    kept_output(rt, port, (Unit::Char, "open-output-string"), utf8::decode)
}

pub fn get_output_bytevector(rt: &mut Runtime, port: Port) -> Outcome<Bytevector> {
    kept_output(rt, port, (Unit::Byte, "open-output-bytevector"), utf8::bytevector_from)
}

pub fn take_output(rt: &mut Runtime, port: Port) -> Outcome {
    let kept = match port.state().unit {
        Unit::Char => get_output_string(rt, port)?.into(),
        Unit::Byte => get_output_bytevector(rt, port)?.into(),
    };
    port.with_output(Output::clear_kept);
    Ok(kept)
}

pub(super) fn file_fault(action: &str, path: Str, error: OsError) -> Fault {
    error.fault(&format!("{action} the file"), &[path.into()])
}

pub fn open_file(
    rt: &mut Runtime,
    who: Symbol,
    path: Value,
    for_output: bool,
    is_binary: bool,
    may_retry: bool,
) -> Outcome<Option<Port>> {
    let who = rt.symbols.name(who);
    let path: Str = argument(path, Type::String).map_err(|fault| fault.blame(who))?;
    if for_output {
        rt.permit_outside_effect().map_err(|fault| fault.blame(who))?;
    }
    let file = match File::open(&path.to_utf8(), OpenMode::plain(for_output)) {
        Ok(file) => file,
        Err(error) if may_retry && error.is_out_of_descriptors() => return Ok(None),
        Err(error) => return Err(file_fault("open", path, error).blame(who)),
    };
    let device = Device::File(file.name.clone());
    let unit = if is_binary { Unit::Byte } else { Unit::Char };
    let buffering = if for_output { Buffering::for_file(&file) } else { Buffering::Block };
    let direction = Direction::of(!for_output, for_output);
    Ok(Some(rt.port_on(Rc::new(file), unit, device, direction, buffering)))
}

pub fn close_port(rt: &mut Runtime, port: Port) -> Outcome<()> {
    let closed = port.close();
    // Counts the memory that closing gave back.
    port.use_buffer(rt, |_, _| closed)
}

fn close_directed(rt: &mut Runtime, port: Port, direction: Direction) -> Outcome<()> {
    if !port.state().direction.includes(direction) {
        return Err(Fault::wrong_type(&format!("an {} port", direction.word()), port.into()));
    }
    close_port(rt, port)
}

pub fn close_input_port(rt: &mut Runtime, port: Port) -> Outcome<()> {
    close_directed(rt, port, Direction::Input)
}

pub fn close_output_port(rt: &mut Runtime, port: Port) -> Outcome<()> {
    close_directed(rt, port, Direction::Output)
}

pub fn file_exists(_: &mut Runtime, path: Str) -> bool {
    file::exists(&path.to_utf8())
}

pub fn delete_file(rt: &mut Runtime, path: Str) -> Outcome<()> {
    rt.permit_outside_effect()?;
    file::delete(&path.to_utf8()).map_err(|error| file_fault("delete", path, error))
}
