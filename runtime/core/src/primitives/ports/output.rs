//! The buffer of an output port.

use std::rc::Rc;

use super::file::File;
use super::medium::{CHUNK_BYTES, Medium, Memory};
use crate::{Outcome, Runtime};

/// When a medium is given what has been written to its port.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Buffering {
    /// When the buffer is full.
    Block,
    /// Also when a line ends.
    Line,
    /// At the end of each operation.
    None,
}

impl Buffering {
    pub fn for_file(file: &File) -> Buffering {
        if file.is_terminal() { Buffering::Line } else { Buffering::Block }
    }

    pub fn named(name: &str) -> Buffering {
        let others = [Buffering::Line, Buffering::None];
        others.into_iter().find(|it| it.name() == name).unwrap_or(Buffering::Block)
    }

    pub fn name(self) -> &'static str {
        match self {
            Buffering::Block => "block",
            Buffering::Line => "line",
            Buffering::None => "none",
        }
    }
}

pub struct Output {
    /// Writers append here, a chunk at most, and then call [`Output::settle`].
    pub buffer: Vec<u8>,
    /// `None` if the output is only kept in the buffer.
    pub medium: Option<Rc<dyn Medium>>,
    /// Where output is kept instead, once it has needed a medium. It outlasts closing.
    store: Option<Rc<Memory>>,
    buffering: Buffering,
    /// The buffering that the program is told of, some of which may be the medium's doing.
    pub mode: Buffering,
    /// What the medium held after the latest write.
    medium_bytes: usize,
    last_byte_flushed: Option<u8>,
}

impl Output {
    pub fn in_memory() -> Output {
        Output {
            buffer: Vec::new(),
            medium: None,
            store: None,
            buffering: Buffering::Block,
            mode: Buffering::Block,
            medium_bytes: 0,
            last_byte_flushed: None,
        }
    }

    pub fn to_medium(medium: Rc<dyn Medium>, buffering: Buffering) -> Output {
        Output { medium: Some(medium), buffering, mode: buffering, ..Output::in_memory() }
    }

    /// Whether bytes may be appended without a call to [`Output::settle`].
    #[inline]
    pub fn is_block_buffered(&self) -> bool {
        self.buffering == Buffering::Block
    }

    #[inline]
    pub fn bytes_held(&self) -> usize {
        self.buffer.capacity() + self.medium_bytes
    }

    /// Passes the buffer on if that is due. Fails if output kept in memory has outgrown the heap.
    #[inline]
    pub fn settle(&mut self, rt: &Runtime) -> Outcome<()> {
        if self.is_block_buffered() && self.buffer.len() < CHUNK_BYTES {
            return Ok(());
        }
        self.settle_slowly(rt)
    }

    fn settle_slowly(&mut self, rt: &Runtime) -> Outcome<()> {
        if self.medium.is_none() {
            return rt.check_room(self.buffer.capacity());
        }
        self.pass_on_if_due()?;
        if self.medium_bytes == 0 { Ok(()) } else { rt.check_room(self.medium_bytes) }
    }

    pub fn pass_on_if_due(&mut self) -> Outcome<()> {
        let is_due = match self.buffering {
            _ if self.buffer.len() >= CHUNK_BYTES => true,
            Buffering::Block => false,
            Buffering::Line => self.buffer.contains(&b'\n'),
            Buffering::None => true,
        };
        if is_due { self.pass_on() } else { Ok(()) }
    }

    /// Bytes that cannot be written are dropped, so that one loss is reported once.
    fn pass_on(&mut self) -> Outcome<()> {
        let (Some(medium), Some(&last)) = (&self.medium, self.buffer.last()) else { return Ok(()) };
        self.last_byte_flushed = Some(last);
        let written = medium.write(&self.buffer);
        self.buffer.clear();
        self.medium_bytes = medium.bytes_held();
        written
    }

    pub fn flush(&mut self) -> Outcome<()> {
        self.pass_on()?;
        self.medium.as_ref().map_or(Ok(()), |medium| medium.flush())
    }

    pub fn is_at_line_start(&self) -> bool {
        self.buffer.last().copied().or(self.last_byte_flushed).is_none_or(|byte| byte == b'\n')
    }

    /// Looks at the output that is kept in memory.
    pub fn with_kept<T>(&mut self, look: impl FnOnce(&[u8]) -> Outcome<T>) -> Outcome<T> {
        self.pass_on()?;
        match &self.store {
            Some(store) => look(&store.bytes.borrow()),
            None => look(&self.buffer),
        }
    }

    pub fn clear_kept(&mut self) {
        self.buffer.clear();
        self.buffer.shrink_to(CHUNK_BYTES);
        (self.medium_bytes, self.last_byte_flushed) = (0, None);
        if let Some(store) = &self.store {
            store.clear();
        }
    }

    /// Gives output that is kept in the buffer a medium first.
    fn medium(&mut self) -> &Rc<dyn Medium> {
        self.medium.get_or_insert_with(|| {
            let length = self.buffer.len();
            let store = Rc::new(Memory::new(std::mem::take(&mut self.buffer), length));
            self.store = Some(store.clone());
            store
        })
    }

    pub fn position(&mut self) -> Outcome<Option<u64>> {
        self.flush()?;
        Ok(self.medium.as_ref().map_or(Some(self.buffer.len() as u64), |it| it.position()))
    }

    /// Tells whether there is such a position. The buffer must have been flushed.
    pub fn seek(&mut self, position: u64) -> bool {
        self.medium().seek(position)
    }

    /// Gives up the medium without closing it. The buffer must have been flushed.
    pub fn hand_over(&mut self) -> Rc<dyn Medium> {
        let medium = self.medium().clone();
        self.medium = None;
        medium
    }

    /// Output kept in memory stays, for `get-output-string`.
    pub fn close(&mut self) -> Outcome<()> {
        let flushed = self.flush();
        let Some(medium) = self.medium.take() else { return flushed };
        self.buffer = Vec::new();
        flushed.and(medium.close())
    }
}
