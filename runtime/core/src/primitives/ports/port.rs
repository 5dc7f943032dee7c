//! A port: a heap object that points to a buffer outside the heap.
//!
//! Generated code moves the object's windows without telling the buffer. Every use of the buffer
//! therefore goes through [`Port::with_buffer`], which catches up with the windows first and
//! opens them again afterwards.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::mem::offset_of;
use std::ptr::{null, null_mut};
use std::rc::Rc;

use brolga_abi::Tag;
use brolga_abi::layout::{Header, Kind, PortWindows, WORD_BYTES};

use super::custom::Appetite;
use super::file::File;
use super::input::Input;
use super::kinds::{Device, Direction, Unit};
use super::medium::Medium;
use super::output::{Buffering, Output};
use crate::fault::FaultKind;
use crate::value::{Pair, view};
use crate::{Fault, Outcome, Runtime, Value};

#[derive(Clone, Copy)]
pub struct Port(Value);

view!(Port, |value| value.has_kind(Kind::Port).then_some(Port(value)), |this| this.0);

#[repr(C)]
struct Object {
    header: Header,
    windows: PortWindows,
    /// See [`PortWindows::SERVER_LINK_FIELD`]. The collector does not look here.
    server_link: Value,
    state: *const PortState,
}

const _: () =
    assert!(offset_of!(Object, server_link) == PortWindows::SERVER_LINK_FIELD * WORD_BYTES);

const SHUT: PortWindows = PortWindows {
    read_next: null(),
    read_end: null(),
    write_next: null_mut(),
    write_end: null_mut(),
    binary_read_end: null(),
    binary_write_end: null_mut(),
};

pub enum Buffer {
    Input(Input),
    Output(Output),
}

impl Buffer {
    fn direction(&self) -> Direction {
        match self {
            Buffer::Input(_) => Direction::Input,
            Buffer::Output(_) => Direction::Output,
        }
    }
}

/// The part of a port that lies outside the heap. The port table owns it.
pub struct PortState {
    pub unit: Unit,
    pub direction: Direction,
    pub device: Device,
    pub is_open: Cell<bool>,
    /// The number by which the library knows the port's transcoder.
    pub transcoder: Cell<Option<u8>>,
    /// The memory that the port table has counted for this port.
    pub counted_bytes: Cell<usize>,
    buffer: RefCell<Buffer>,
    /// An input/output port's other buffer. The two change places when the traffic turns.
    idle: Option<Box<RefCell<Buffer>>>,
}

impl Runtime {
    /// Makes a port whose data is all in its buffer.
    pub(super) fn port_in_memory(&mut self, unit: Unit, buffer: Buffer) -> Port {
        self.port(unit, Device::Memory, buffer, None)
    }

    pub(super) fn port_on(
        &mut self,
        medium: Rc<dyn Medium>,
        unit: Unit,
        device: Device,
        direction: Direction,
        buffering: Buffering,
    ) -> Port {
        let input = || Buffer::Input(Input::of_medium(medium.clone()));
        let output = || Buffer::Output(Output::to_medium(medium.clone(), buffering));
        let buffer = if direction == Direction::Output { output() } else { input() };
        let idle = (direction == Direction::Both).then(|| Box::new(RefCell::new(output())));
        let port = self.port(unit, device, buffer, idle);
        if let Some(on_opening) = self.ports.on_opening {
            on_opening(self, port);
        }
        port
    }

    fn port(
        &mut self,
        unit: Unit,
        device: Device,
        buffer: Buffer,
        idle: Option<Box<RefCell<Buffer>>>,
    ) -> Port {
        let state = Rc::new(PortState {
            unit,
            direction: if idle.is_some() { Direction::Both } else { buffer.direction() },
            device,
            is_open: Cell::new(true),
            transcoder: Cell::new(None),
            counted_bytes: Cell::new(0),
            buffer: RefCell::new(buffer),
            idle,
        });
        let words = size_of::<Object>() / WORD_BYTES;
        let header = Header::new(Kind::Port, words - 1);
        let start = self.allocate(words).as_ptr();
        // SAFETY: the write initialises the words just allocated.
        let port = Port(unsafe {
            start.cast::<Object>().write(Object {
                header,
                windows: SHUT,
                server_link: Value::FALSE,
                state: Rc::as_ptr(&state),
            });
            Value::at(start, Tag::Object)
        });
        self.ports.add(port, state);
        port.use_buffer(self, |_, _| ());
        port
    }
}

impl Port {
    #[inline]
    pub(super) fn state(self) -> &'static PortState {
        // SAFETY: the port table keeps the state for as long as the object is reachable.
        unsafe { &*(*self.0.address().cast::<Object>()).state }
    }

    pub(super) fn server_link(self) -> Option<Pair> {
        // SAFETY: the object is live, and a root keeps any link alive for as long.
        unsafe { (*self.0.address().cast::<Object>()).server_link }.view()
    }

    /// The caller must keep the link alive for as long as the port.
    pub(super) fn set_server_link(self, link: Pair) {
        // SAFETY: the object is live.
        unsafe { (*self.0.address().cast::<Object>()).server_link = link.into() };
    }

    #[inline]
    pub(super) fn with_buffer<T>(self, action: impl FnOnce(&mut Buffer) -> T) -> T {
        let state = self.state();
        let buffer = &mut *state.buffer.borrow_mut();
        // SAFETY: the object is live, and only the holder of the buffer touches the windows.
        let windows = unsafe { &mut (*self.0.address().cast::<Object>()).windows };
        match buffer {
            Buffer::Input(input) if !windows.read_next.is_null() => {
                input.consume(windows.read_next.addr() - input.available().as_ptr().addr());
            }
            Buffer::Output(Output { buffer, .. }) if !windows.write_next.is_null() => {
                // SAFETY: generated code has filled the spare capacity up to `write_next`.
                unsafe { buffer.set_len(windows.write_next.addr() - buffer.as_ptr().addr()) };
            }
            _ => {}
        }
        let result = action(buffer);
        *windows = SHUT;
        match buffer {
            _ if !state.is_open.get() => {}
            Buffer::Input(input) => {
                let window = input.available().as_ptr_range();
                windows.read_next = window.start;
                match state.unit {
                    Unit::Char => windows.read_end = window.end,
                    Unit::Byte => windows.binary_read_end = window.end,
                }
            }
            Buffer::Output(output) if output.is_block_buffered() => {
                let window = output.buffer.spare_capacity_mut().as_mut_ptr_range();
                windows.write_next = window.start.cast();
                match state.unit {
                    Unit::Char => windows.write_end = window.end.cast(),
                    Unit::Byte => windows.binary_write_end = window.end.cast(),
                }
            }
            Buffer::Output(_) => {}
        }
        result
    }

    /// Like [`Port::with_buffer`], and tells the heap of any memory that the action takes.
    #[inline]
    pub(super) fn use_buffer<T>(
        self,
        rt: &mut Runtime,
        action: impl FnOnce(&mut Runtime, &mut Buffer) -> T,
    ) -> T {
        self.with_buffer(|buffer| {
            let result = action(rt, buffer);
            let bytes = size_of::<PortState>()
                + match buffer {
                    Buffer::Input(input) => input.bytes_held(),
                    Buffer::Output(output) => output.bytes_held(),
                };
            let counted = self.state().counted_bytes.replace(bytes);
            if counted != bytes {
                rt.recount_port(counted, bytes);
            }
            result
        })
    }

    /// Uses the buffer for a direction, even if it is idle. `None` if the port has no such buffer.
    fn with_side<T>(
        self,
        side: Direction,
        action: impl FnOnce(&mut Buffer) -> Option<T>,
    ) -> Option<T> {
        self.with_buffer(|buffer| match &self.state().idle {
            Some(idle) if buffer.direction() != side => action(&mut idle.borrow_mut()),
            _ => action(buffer),
        })
    }

    pub(super) fn with_input<T>(self, action: impl FnOnce(&mut Input) -> T) -> Option<T> {
        self.with_side(Direction::Input, |buffer| match buffer {
            Buffer::Input(input) => Some(action(input)),
            Buffer::Output(_) => None,
        })
    }

    pub(super) fn with_output<T>(self, action: impl FnOnce(&mut Output) -> T) -> Option<T> {
        self.with_side(Direction::Output, |buffer| match buffer {
            Buffer::Output(output) => Some(action(output)),
            Buffer::Input(_) => None,
        })
    }

    /// Shows the file under the port, if there is one.
    pub(super) fn with_file(self, action: &mut dyn FnMut(&File)) {
        let medium = self.with_buffer(|buffer| match buffer {
            Buffer::Input(input) => input.medium.clone(),
            Buffer::Output(output) => output.medium.clone(),
        });
        if let Some(medium) = medium {
            medium.with_file(action);
        }
    }

    /// Readies an input/output port for traffic in one direction.
    #[cold]
    fn turn(self, direction: Direction) -> Outcome<()> {
        let Some(idle) = &self.state().idle else { return Ok(()) };
        self.with_buffer(|buffer| {
            match buffer {
                _ if buffer.direction() == direction => return Ok(()),
                Buffer::Output(output) => output.flush()?,
                // Both directions share one position, so what was read ahead is given back.
                Buffer::Input(input) => {
                    if let Some(position) = input.position() {
                        input.seek(position, Unit::Byte);
                    }
                }
            }
            std::mem::swap(buffer, &mut idle.borrow_mut());
            Ok(())
        })
    }

    /// Like [`Port::read`], for an action that consumes nothing if it fails for want of input. On a
    /// port with a server, that only makes the result meaningless.
    #[inline]
    pub(super) fn take(
        self,
        rt: &mut Runtime,
        (unit, appetite): (Unit, Appetite),
        action: impl FnOnce(&mut Runtime, &mut Input) -> Outcome,
    ) -> Outcome {
        self.read(rt, unit, |rt, input| {
            action(rt, input).or_else(|fault| match self.state().device.queue() {
                Some(queue) if queue.excuses(appetite, unit, input.available()) => Ok(Value::EOF),
                _ if fault.0.kind == FaultKind::Stalled => {
                    rt.note_starvation(unit, input.available().len());
                    Ok(Value::EOF)
                }
                _ => Err(fault),
            })
        })
    }

    /// Reads from what must be an open input port that carries the unit.
    #[inline]
    pub(super) fn read<T>(
        self,
        rt: &mut Runtime,
        unit: Unit,
        action: impl FnOnce(&mut Runtime, &mut Input) -> Outcome<T>,
    ) -> Outcome<T> {
        if self.state().direction == Direction::Both {
            self.turn(Direction::Input)?;
        }
        self.use_buffer(rt, |rt, buffer| match buffer {
            Buffer::Input(input) if self.is_open_for(unit) => {
                if unit == Unit::Byte {
                    input.expect_bytes();
                }
                action(rt, input).map_err(|fault| fault.on_port(self.0))
            }
            _ => Err(self.unfit(unit, Direction::Input)),
        })
    }

    /// Writes to what must be an open output port that carries the unit.
    #[inline]
    pub(super) fn write<T>(
        self,
        rt: &mut Runtime,
        unit: Unit,
        action: impl FnOnce(&Runtime, &mut Output) -> Outcome<T>,
    ) -> Outcome<T> {
        if self.state().direction == Direction::Both {
            self.turn(Direction::Output)?;
        }
        self.use_buffer(rt, |rt, buffer| match buffer {
            Buffer::Output(output) if self.is_open_for(unit) => {
                action(rt, output).map_err(|fault| fault.on_port(self.0))
            }
            _ => Err(self.unfit(unit, Direction::Output)),
        })
    }

    #[inline]
    fn is_open_for(self, unit: Unit) -> bool {
        let state = self.state();
        state.is_open.get() && (state.unit == unit || matches!(state.device, Device::Standard(_)))
    }

    #[cold]
    pub(super) fn unfit(self, unit: Unit, direction: Direction) -> Fault {
        Fault::wrong_type(&format!("an open {} {} port", unit.word(), direction.word()), self.0)
    }

    /// Does nothing to an input port or a closed one.
    pub(super) fn flush(self) -> Outcome<()> {
        self.with_buffer(|buffer| match buffer {
            Buffer::Input(_) => Ok(()),
            Buffer::Output(output) => output.flush().map_err(|fault| fault.on_port(self.0)),
        })
    }

    pub(super) fn is_busy(self) -> bool {
        self.state().buffer.try_borrow_mut().is_err()
    }

    /// Flushes a port that may be in the middle of an operation, and ignores failure.
    ///
    /// # Safety
    ///
    /// That operation must never go on.
    pub(super) unsafe fn flush_interrupted(self) {
        if !self.is_busy() {
            return drop(self.flush());
        }
        // SAFETY: the holder of the buffer is done with it. It had caught up with the windows.
        if let Buffer::Output(output) = unsafe { &mut *self.state().buffer.as_ptr() } {
            _ = output.flush();
        }
    }

    /// The port is closed even if this fails.
    pub(super) fn close(self) -> Outcome<()> {
        self.state().is_open.set(false);
        self.with_input(Input::close);
        self.with_output(Output::close).unwrap_or(Ok(())).map_err(|fault| fault.on_port(self.0))
    }
}

impl fmt::Display for Port {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let PortState { unit, direction, device, is_open, .. } = self.state();
        let closed = if is_open.get() { "" } else { "closed-" };
        write!(out, "#<{closed}{}-{}-port", unit.word(), direction.word())?;
        device.name().map_or(Ok(()), |name| write!(out, " {name}"))?;
        out.write_str(">")
    }
}
