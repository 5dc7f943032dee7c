//! Ports on pipes, terminals and sockets, for which a thread must wait without holding up the rest.
//!
//! A primitive cannot switch threads. So the scheduler gives each such port a server, as a custom
//! port has, and an operation that the server runs *stalls* where it would wait:
//!
//! - One that runs out of input consumes nothing. The server waits, and runs it again.
//! - One that finds no room leaves its output as the stream's backlog. The server waits until that
//!   has been written. So no other thread's output comes in the middle of one operation's.
//!
//! An operation that no server runs simply waits.

mod addresses;
mod sockets;
mod stream;

use std::cell::{Cell, RefCell};
use std::os::fd::RawFd;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use addresses::{finish_resolving, resolve_address};
use sockets::*;
use stream::{Conduit, Lease, Stream};

use super::file::File;
use super::kinds::{Device, Direction, Unit};
use super::output::Buffering;
use super::port::Port;
use crate::handles::Root;
use crate::primitives::implement_primitives;
use crate::primitives::threads::events::{Events, time_limit};
use crate::value::{Pair, Procedure, Str, Symbol};
use crate::{Fault, Outcome, Runtime, Value};

pub(in crate::primitives) fn stream_entry(
    primitive: brolga_abi::Primitive,
) -> Option<crate::primitives::Entry> {
    entry(primitive)
}

brolga_abi::stream_primitives!(implement_primitives);

/// What a runtime's streams share.
pub struct Streams {
    events: Rc<Events>,
    by_serial: RefCell<FxHashMap<usize, Weak<Stream>>>,
    next_serial: Cell<usize>,
    /// A pair whose `cdr` is the server, once there is one.
    server_link: RefCell<Option<Root>>,
    /// Whether a server is running the present operation.
    may_stall: Cell<bool>,
    /// The streams on which that operation has left a backlog, and whether it began each.
    backlogged: RefCell<Vec<(Rc<Stream>, bool)>>,
    /// Whether it has looked for input. Any output was then only a prompt, for which it need not
    /// wait.
    is_reading: Cell<bool>,
    /// The stream that has had too little input for it.
    starved: RefCell<Option<Rc<Stream>>>,
    /// If it has given up for that reason, how many bytes it will have to look at again.
    wasted: Cell<Option<usize>>,
}

impl Runtime {
    fn streams(&mut self) -> Rc<Streams> {
        let events = self.events();
        let make = || Streams {
            events,
            by_serial: RefCell::default(),
            next_serial: Cell::new(0),
            server_link: RefCell::new(None),
            may_stall: Cell::new(false),
            backlogged: RefCell::default(),
            is_reading: Cell::new(false),
            starved: RefCell::new(None),
            wasted: Cell::new(None),
        };
        self.ports.streams.get_or_insert_with(|| Rc::new(make())).clone()
    }

    /// An operation that fails does not return to its server.
    pub(crate) fn forbid_stalls(&self) {
        if let Some(streams) = &self.ports.streams {
            streams.may_stall.set(false);
        }
    }

    /// Notes that an operation has stalled for want of input, with so many bytes at hand.
    pub(super) fn note_starvation(&self, unit: Unit, at_hand: usize) {
        if let Some(streams) = &self.ports.streams {
            streams.wasted.set(Some(if unit == Unit::Char { at_hand } else { 0 }));
        }
    }

    pub(crate) fn forget_backlogs(&mut self) {
        for stream in self.streams().by_serial.borrow().values().filter_map(Weak::upgrade) {
            stream.forget_backlog();
        }
    }

    /// An object that keeps the stream alive, and that Scheme code names it by.
    fn handle_for(&mut self, stream: Rc<Stream>) -> Value {
        let handle = self.cons(stream.serial.into(), Value::NULL).into();
        self.attach(handle, stream, size_of::<Stream>());
        handle
    }

    fn stream_of(&mut self, handle: Value) -> Outcome<Rc<Stream>> {
        let serial = handle.view::<Pair>().and_then(|pair| pair.car().view::<usize>());
        let streams = self.streams();
        let found = serial.and_then(|it| streams.by_serial.borrow().get(&it)?.upgrade());
        found.ok_or_else(|| Fault::wrong_type("a stream", handle))
    }

    /// Puts a stream between a file and its descriptor, unless the file never has to wait. Says
    /// whether it now has one.
    fn divert(&mut self, file: &File, dislikes_hang_ups: bool) -> bool {
        if file.diversion.get().is_none()
            && let Some(conduit) = Conduit::of(file.descriptor())
        {
            let stream = Stream::under(file, self.streams(), conduit, dislikes_hang_ups);
            _ = file.diversion.set(Box::new(Lease { stream, closes: true }));
        }
        file.diversion.get().is_some()
    }
}

fn descriptor_port(
    rt: &mut Runtime,
    descriptor: usize,
    name: Str,
    direction: Symbol,
    is_binary: bool,
    mode: Symbol,
) -> Outcome<Port> {
    let descriptor = RawFd::try_from(descriptor)
        .map_err(|_| Fault::wrong_type("a descriptor", descriptor.into()))?;
    let direction = rt.symbols.name(direction);
    let direction = Direction::of(direction != "output", direction != "input");
    let buffering = Buffering::named(rt.symbols.name(mode));
    let mut file = File::owning(descriptor, &name.to_utf8());
    if buffering == Buffering::None {
        file.read_size = 1;
    }
    rt.divert(&file, false);
    let unit = if is_binary { Unit::Byte } else { Unit::Char };
    let device = Device::File(file.name.clone());
    Ok(rt.port_on(Rc::new(file), unit, device, direction, buffering))
}

fn port_descriptor(_: &mut Runtime, port: Port) -> Option<usize> {
    let mut found = None;
    if port.state().is_open.get() {
        port.with_file(&mut |file| found = Some(file.descriptor() as usize));
    }
    found
}

fn set_stream_server(rt: &mut Runtime, server: Procedure) {
    let link = rt.cons(Value::FALSE, server.into());
    let root = rt.root(link.into());
    rt.streams().server_link.replace(Some(root));
    rt.ports.on_opening = Some(serve_if_stream);
    for port in rt.ports.all() {
        serve_if_stream(rt, port);
    }
}

fn serve_if_stream(rt: &mut Runtime, port: Port) {
    let mut has_stream = false;
    port.with_file(&mut |file| has_stream = rt.divert(file, true));
    let link = rt.streams().server_link.borrow().as_ref().and_then(|root| root.get().view());
    if has_stream && let Some(link) = link {
        port.set_server_link(link);
    }
}

fn allow_stalls(rt: &mut Runtime) {
    let streams = rt.streams();
    streams.backlogged.borrow_mut().clear();
    streams.is_reading.set(false);
    streams.starved.take();
    streams.wasted.take();
    streams.may_stall.set(true);
}

fn take_stalls(rt: &mut Runtime) -> Value {
    let streams = rt.streams();
    streams.may_stall.set(false);
    let mut stalls = Vec::new();
    let is_reading = streams.is_reading.get();
    for (stream, is_new) in streams.backlogged.take() {
        if is_new || !is_reading {
            let handle = rt.handle_for(stream);
            stalls.push(Value::from(rt.cons(handle, is_reading.into())));
        }
    }
    if let (Some(stream), Some(wasted)) = (streams.starved.take(), streams.wasted.take()) {
        let handle = rt.handle_for(stream);
        stalls.push(rt.cons(handle, wasted.into()).into());
    }
    rt.list(stalls)
}

fn stream_descriptor(rt: &mut Runtime, handle: Value) -> Outcome<Option<usize>> {
    Ok(rt.stream_of(handle)?.descriptor().ok().map(|it| it as usize))
}

fn stream_timeout(rt: &mut Runtime, handle: Value) -> Outcome<Option<usize>> {
    Ok(rt.stream_of(handle)?.timeout.get().map(|it| it.as_micros() as usize))
}

fn set_stream_timeout(rt: &mut Runtime, handle: Value, limit: Value) -> Outcome<()> {
    rt.stream_of(handle)?.timeout.set(time_limit(limit));
    Ok(())
}

fn prefetch_stream(rt: &mut Runtime, handle: Value, count: usize) -> Outcome<bool> {
    Ok(rt.stream_of(handle)?.prefetch(count))
}

fn expire_stream(rt: &mut Runtime, handle: Value) -> Outcome<()> {
    rt.stream_of(handle)?.expire();
    Ok(())
}

fn drain_stream(rt: &mut Runtime, handle: Value, is_in_time: bool) -> Outcome<bool> {
    rt.stream_of(handle)?.drain(is_in_time).map_err(|fault| fault.blame("write"))
}
