//! Feeding a command and gathering its output at once, so that no full pipe can stop either.

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::rc::Rc;

use super::descriptors::set_blocking;
use crate::os_error::OsError;
use crate::primitives::ports::ignore_failed_write_signals;
use crate::value::{Bytevector, Pair, Symbol};
use crate::{Fault, Outcome, Runtime, Value};

/// The most that is read in one step, lest an endless writer keep other threads from running.
const STEP_BYTES: u64 = 1 << 20;

/// Our end of a pipe, until it is done with, and the bytes that go through it.
struct PipeFlow {
    pipe: Option<File>,
    bytes: Vec<u8>,
}

struct Exchange {
    input: PipeFlow,
    written: usize,
    outputs: [PipeFlow; 2],
}

impl PipeFlow {
    fn new(descriptor: Value, bytes: Vec<u8>) -> PipeFlow {
        let pipe = descriptor.view::<usize>().map(|descriptor| {
            _ = set_blocking(descriptor as RawFd, false);
            // SAFETY: the library hands over a descriptor that `%spawn` has just given it.
            unsafe { File::from_raw_fd(descriptor as RawFd) }
        });
        PipeFlow { pipe, bytes }
    }

    fn descriptor(&self) -> Option<Value> {
        Some((self.pipe.as_ref()?.as_raw_fd() as usize).into())
    }

    fn gather(&mut self) -> io::Result<()> {
        let Some(pipe) = &self.pipe else { return Ok(()) };
        match pipe.take(STEP_BYTES).read_to_end(&mut self.bytes) {
            Ok(count) if (count as u64) < STEP_BYTES => self.pipe = None,
            Err(error) if error.kind() != ErrorKind::WouldBlock => return Err(error),
            _ => {}
        }
        Ok(())
    }
}

impl Exchange {
    fn feed(&mut self) -> io::Result<()> {
        let PipeFlow { pipe: Some(pipe), bytes } = &mut self.input else { return Ok(()) };
        while self.written < bytes.len() {
            match pipe.write(&bytes[self.written..]) {
                Ok(count) => self.written += count,
                Err(error) => match error.kind() {
                    ErrorKind::WouldBlock | ErrorKind::Interrupted => return Ok(()),
                    // A command need not read all its input.
                    ErrorKind::BrokenPipe => break,
                    _ => return Err(error),
                },
            }
        }
        self.input.pipe = None;
        Ok(())
    }

    fn step(&mut self) -> io::Result<()> {
        self.feed()?;
        self.outputs[0].gather()?;
        self.outputs[1].gather()
    }
}

fn exchange_of(rt: &Runtime, handle: Value) -> Outcome<Rc<RefCell<Exchange>>> {
    rt.resource(handle).ok_or_else(|| Fault::new("the command has been run already", &[]))
}

pub fn begin_exchange(
    rt: &mut Runtime,
    bytes: Bytevector,
    input: Value,
    output: Value,
    errors: Value,
) -> Value {
    ignore_failed_write_signals();
    let input = PipeFlow::new(input, bytes.cells().iter().map(Cell::get).collect());
    let outputs = [output, errors].map(|descriptor| PipeFlow::new(descriptor, Vec::new()));
    rt.new_resource(RefCell::new(Exchange { input, written: 0, outputs }))
}

pub fn advance_exchange(rt: &mut Runtime, who: Symbol, handle: Value) -> Outcome<Pair> {
    rt.on_behalf_of(who, |rt| {
        let exchange = exchange_of(rt, handle)?;
        let mut exchange = exchange.borrow_mut();
        exchange.step().map_err(|it| OsError::from(it).fault("use the command's pipes", &[]))?;
        rt.check_room(exchange.outputs.iter().map(|flow| flow.bytes.len()).sum())?;
        let readers = rt.list(exchange.outputs.iter().filter_map(PipeFlow::descriptor));
        let writers = rt.list(exchange.input.descriptor());
        Ok(rt.cons(readers, writers))
    })
}

pub fn end_exchange(rt: &mut Runtime, handle: Value) -> Outcome<Pair> {
    let exchange = exchange_of(rt, handle)?;
    rt.release_resource(handle);
    let [output, errors] = exchange
        .borrow()
        .outputs
        .each_ref()
        .map(|flow| Value::from(rt.bytevector(flow.bytes.len(), flow.bytes.iter().copied())));
    Ok(rt.cons(output, errors))
}
