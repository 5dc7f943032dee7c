//! The buffer of an output port.

use super::file::{CHUNK_BYTES, File};
use crate::{Outcome, Runtime};

/// When a file is given what has been written to its port.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Buffering {
    /// When the buffer is full.
    Block,
    /// Also when a line ends.
    Line,
    /// At the end of each operation.
    None,
}

pub struct Output {
    /// Writers append here, a chunk at most, and then call [`Output::settle`].
    pub buffer: Vec<u8>,
    /// `None` if the output is only kept in the buffer.
    file: Option<File>,
    buffering: Buffering,
    last_byte_flushed: Option<u8>,
}

impl Output {
    pub fn in_memory() -> Output {
        Output {
            buffer: Vec::new(),
            file: None,
            buffering: Buffering::Block,
            last_byte_flushed: None,
        }
    }

    pub fn to_file(file: File) -> Output {
        let buffering = if file.is_terminal() { Buffering::Line } else { Buffering::Block };
        Output { file: Some(file), buffering, ..Output::in_memory() }
    }

    pub fn unbuffered(file: File) -> Output {
        Output { file: Some(file), buffering: Buffering::None, ..Output::in_memory() }
    }

    /// Whether bytes may be appended without a call to [`Output::settle`].
    #[inline]
    pub fn is_block_buffered(&self) -> bool {
        self.buffering == Buffering::Block
    }

    /// Flushes if that is due, or fails if output kept in memory has outgrown the heap.
    #[inline]
    pub fn settle(&mut self, rt: &Runtime) -> Outcome<()> {
        if self.is_block_buffered() && self.buffer.len() < CHUNK_BYTES {
            return Ok(());
        }
        self.settle_slowly(rt)
    }

    fn settle_slowly(&mut self, rt: &Runtime) -> Outcome<()> {
        if self.file.is_none() {
            return rt.check_room(self.buffer.capacity());
        }
        let line_is_unfinished = self.buffering == Buffering::Line
            && self.buffer.len() < CHUNK_BYTES
            && !self.buffer.contains(&b'\n');
        if line_is_unfinished { Ok(()) } else { self.flush() }
    }

    /// Bytes that cannot be written are dropped, so that one loss is reported once.
    pub fn flush(&mut self) -> Outcome<()> {
        let (Some(file), Some(&last)) = (&self.file, self.buffer.last()) else { return Ok(()) };
        self.last_byte_flushed = Some(last);
        let written = file.write(&self.buffer);
        self.buffer.clear();
        written
    }

    pub fn is_at_line_start(&self) -> bool {
        self.buffer.last().copied().or(self.last_byte_flushed).is_none_or(|byte| byte == b'\n')
    }

    /// Output kept in memory stays, for `get-output-string`.
    pub fn close(&mut self) -> Outcome<()> {
        let flushed = self.flush();
        let Some(file) = self.file.take() else { return flushed };
        self.buffer = Vec::new();
        flushed.and(file.close())
    }
}
