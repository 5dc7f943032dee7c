//! Primitives that open ports in the ways that R6RS adds: with options, on a standard stream as
//! bytes, and through a transcoder.

use std::rc::Rc;

use brolga_abi::Type;

use super::codec::Transcoder;
use super::file::{File, OpenMode};
use super::kinds::{Device, Direction, Unit};
use super::lifecycle::file_fault;
use super::medium::{Medium, StandardStream};
use super::output::Buffering;
use super::port::Port;
use super::transcoded::Transcoded;
use crate::primitives::argument;
use crate::value::{Str, Symbol};
use crate::{Fault, Outcome, Runtime, Value};

pub fn open_file_port(
    rt: &mut Runtime,
    who: Symbol,
    path: Value,
    options: Value,
    mode: Symbol,
    may_retry: bool,
) -> Outcome<Option<Port>> {
    let who = rt.symbols.name(who);
    let path: Str = argument(path, Type::String).map_err(|fault| fault.blame(who))?;
    let options: Vec<&str> =
        options.list_items()?.filter_map(Value::view).map(|it| rt.symbols.name(it)).collect();
    let has = |option| options.contains(&option);
    let access = OpenMode {
        reads: has("input"),
        writes: has("output"),
        creates: !has("no-create"),
        must_be_new: !has("no-create") && !has("no-fail"),
        truncates: !has("no-truncate"),
        appends: has("append"),
    };
    if access.writes {
        rt.permit_outside_effect().map_err(|fault| fault.blame(who))?;
    }
    let mut file = match File::open(&path.to_utf8(), access) {
        Ok(file) => file,
        Err(error) if may_retry && error.is_out_of_descriptors() => return Ok(None),
        Err(error) => return Err(file_fault("open", path, error).blame(who)),
    };
    let buffering = Buffering::named(rt.symbols.name(mode));
    if buffering == Buffering::None {
        file.read_size = 1;
    }
    let (device, direction) =
        (Device::File(file.name.clone()), Direction::of(access.reads, access.writes));
    let unit = if has("text") { Unit::Char } else { Unit::Byte };
    Ok(Some(rt.port_on(Rc::new(file), unit, device, direction, buffering)))
}

pub fn standard_binary_port(rt: &mut Runtime, standard: Port, mode: Symbol) -> Outcome<Port> {
    let state = standard.state();
    let Device::Standard(name) = &state.device else {
        return Err(Fault::wrong_type("a standard port", standard.into()));
    };
    let (medium, device) = (Rc::new(StandardStream(standard)), Device::Stream(name.clone()));
    let port = rt.port_on(medium, Unit::Byte, device, state.direction, Buffering::None);
    port.with_output(|output| output.mode = Buffering::named(rt.symbols.name(mode)));
    Ok(port)
}

/// `tag` is what `%port-transcoder` will answer.
pub fn transcoded_port(
    rt: &mut Runtime,
    binary: Value,
    codec: Symbol,
    line_ending: Symbol,
    on_error: Symbol,
    tag: u8,
) -> Outcome<Port> {
    let is_fit = |port: &Port| port.state().unit == Unit::Byte && port.state().is_open.get();
    let Some(binary) = binary.view::<Port>().filter(is_fit) else {
        return Err(Fault::wrong_type("an open binary port", binary));
    };
    let [codec, line_ending, on_error] =
        [codec, line_ending, on_error].map(|it| rt.symbols.name(it));
    let transcoder = Transcoder::named(codec, line_ending, on_error);
    let state = binary.state();

    binary.flush()?;
    state.is_open.set(false);
    let reading = binary.with_input(|input| input.hand_over());
    let writing = binary.with_output(|output| (output.mode, output.hand_over()));
    let (inner, unread, mode): (Rc<dyn Medium>, _, _) = match (reading, writing) {
        (Some((medium, unread)), writing) => {
            (medium, unread, writing.map_or(Buffering::Block, |(mode, _)| mode))
        }
        (None, Some((mode, medium))) => (medium, Vec::new(), mode),
        (None, None) => unreachable!("a port has a buffer"),
    };

    // Only a file's bytes can wait, as nobody looks at them between flushes. A character that the
    // codec refuses must be found by the operation that writes it.
    let can_wait = matches!(state.device, Device::File(_));
    let buffering = if can_wait && !transcoder.may_refuse() { mode } else { Buffering::None };
    let holds_back = can_wait && mode == Buffering::Block;
    let medium = Rc::new(Transcoded::new(inner, transcoder, unread, holds_back));
    let device = match &state.device {
        Device::Memory => Device::TranscodedMemory,
        other => other.clone(),
    };
    let port = rt.port_on(medium, Unit::Char, device, state.direction, buffering);
    port.with_output(|output| output.mode = mode);
    port.with_input(|input| input.expect_bytes());
    port.state().transcoder.set(Some(tag));
    Ok(port)
}

pub fn port_transcoder(_: &mut Runtime, port: Port) -> Option<u8> {
    port.state().transcoder.get()
}
