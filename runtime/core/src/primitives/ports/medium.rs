//! What lies behind a port's buffer: a file, memory, or another medium seen through a transcoder.

use std::cell::{Cell, RefCell};

use super::file::File;
use super::kinds::{Direction, Unit};
use super::port::{Buffer, Port};
use crate::fault::FaultKind;
use crate::{Fault, Outcome, Value};

/// How many bytes a port moves at a time.
pub const CHUNK_BYTES: usize = 64 * 1024;

/// A source or sink of bytes. The two buffers of an input/output port share one.
///
/// Only the media that a program can make are linked into it.
pub trait Medium {
    /// Appends what one read gives. False means that the input has ended; true does not promise
    /// new bytes. The buffer holds what is still unread of earlier reads.
    fn read(&self, buffer: &mut Vec<u8>) -> Outcome<bool>;

    fn write(&self, bytes: &[u8]) -> Outcome<()>;

    /// Whether a read would return at once.
    fn is_ready(&self) -> Outcome<bool> {
        Ok(true)
    }

    /// Passes on anything that `write` has held back.
    fn flush(&self) -> Outcome<()> {
        Ok(())
    }

    /// Where the next read or write would start, if the medium has positions.
    fn position(&self) -> Option<u64> {
        None
    }

    /// How far the position is ahead of a reader that has yet to use the last so many bytes.
    fn read_ahead(&self, unused: usize) -> usize {
        unused
    }

    /// Moves to a position, and tells whether it exists. Whatever was read ahead is forgotten.
    fn seek(&self, _position: u64) -> bool {
        false
    }

    fn close(&self) -> Outcome<()> {
        Ok(())
    }

    /// The memory that grows with what is written.
    fn bytes_held(&self) -> usize {
        0
    }

    /// For messages: a quoted path, or a name such as "standard input".
    fn name(&self) -> Option<&str> {
        None
    }

    /// Shows the file under all the layers, if there is one.
    fn with_file(&self, _action: &mut dyn FnMut(&File)) {}
}

#[cold]
pub fn no_such_position(position: Value) -> Fault {
    Fault::new("the port has no such position:", &[position]).of_kind(FaultKind::Position)
}

/// Bytes in memory. A port needs this only once it is moved about in, or transcoded.
pub struct Memory {
    pub bytes: RefCell<Vec<u8>>,
    position: Cell<usize>,
}

impl Memory {
    pub fn new(bytes: Vec<u8>, position: usize) -> Memory {
        Memory { bytes: RefCell::new(bytes), position: Cell::new(position) }
    }

    pub fn clear(&self) {
        self.bytes.take();
        self.position.set(0);
    }
}

impl Medium for Memory {
    fn read(&self, buffer: &mut Vec<u8>) -> Outcome<bool> {
        let rest = &self.bytes.borrow()[self.position.get()..];
        let count = rest.len().min(CHUNK_BYTES);
        buffer.extend_from_slice(&rest[..count]);
        self.position.update(|position| position + count);
        Ok(count > 0)
    }

    fn write(&self, new: &[u8]) -> Outcome<()> {
        let (mut bytes, start) = (self.bytes.borrow_mut(), self.position.get());
        let end = bytes.len().min(start + new.len());
        let (replacing, extending) = new.split_at(end - start);
        bytes[start..end].copy_from_slice(replacing);
        bytes.extend_from_slice(extending);
        self.position.set(start + new.len());
        Ok(())
    }

    fn position(&self) -> Option<u64> {
        Some(self.position.get() as u64)
    }

    fn seek(&self, position: u64) -> bool {
        let exists = position <= self.bytes.borrow().len() as u64;
        if exists {
            self.position.set(position as usize);
        }
        exists
    }

    fn bytes_held(&self) -> usize {
        self.bytes.borrow().capacity()
    }
}

/// Goes through the buffer of a standard port, so that ports on one stream keep their data in
/// order. A standard port is never collected.
pub struct StandardStream(pub Port);

impl Medium for StandardStream {
    fn read(&self, target: &mut Vec<u8>) -> Outcome<bool> {
        self.0.with_buffer(|buffer| {
            let Buffer::Input(input) = buffer else { return Ok(false) };
            input.expect_bytes();
            let has_bytes = input.peek_byte()?.is_some();
            target.extend_from_slice(input.available());
            input.consume(input.available().len());
            input.consume_end();
            Ok(has_bytes)
        })
    }

    fn write(&self, bytes: &[u8]) -> Outcome<()> {
        self.0.with_buffer(|buffer| match buffer {
            Buffer::Output(output) if self.0.state().is_open.get() => {
                output.buffer.extend_from_slice(bytes);
                output.pass_on_if_due()
            }
            _ => Err(self.0.unfit(Unit::Byte, Direction::Output)),
        })
    }

    fn is_ready(&self) -> Outcome<bool> {
        self.0.with_buffer(|buffer| match buffer {
            Buffer::Input(input) => input.is_ready(|bytes| !bytes.is_empty()),
            Buffer::Output(_) => Ok(true),
        })
    }

    fn flush(&self) -> Outcome<()> {
        if self.0.is_busy() { Ok(()) } else { self.0.flush() }
    }

    fn with_file(&self, action: &mut dyn FnMut(&File)) {
        self.0.with_file(action);
    }
}
