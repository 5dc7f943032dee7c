//! The buffer of an input port.
//!
//! Text is held as UTF-8 that has not been checked: a malformed sequence becomes U+FFFD only when
//! it is taken out as a character. So the same buffer serves bytes.

use std::ops::Range;
use std::rc::Rc;

use super::file::write_error;
use super::kinds::Unit;
use super::medium::{CHUNK_BYTES, Medium, Memory};
use super::transcode::Encoding;
use crate::Outcome;
use crate::primitives::text::utf8;

pub struct Input {
    buffer: Vec<u8>,
    /// How much of the buffer has been consumed.
    position: usize,
    /// `None` if the buffer holds all there is.
    pub medium: Option<Rc<dyn Medium>>,
    /// A position in the buffer that a reader may go back to.
    anchor: Option<usize>,
    encoding: Encoding,
    /// Bytes of the file that await the rest of a mark or a UTF-16 character.
    undecoded: Vec<u8>,
    /// The file has ended, and the program has not yet taken that news. A terminal says it once.
    has_ended: bool,
    /// A line ended with a carriage return at the end of the buffer. Waiting to see whether a line
    /// feed follows could block, so the next fill drops it.
    owes_line_feed: bool,
    /// The line feeds in what the buffer no longer holds.
    lines_dropped: usize,
    has_warned_of_encoding: bool,
    /// `#!fold-case` lasts from one `read` to the next.
    pub reader_options: brolga_reader::Options,
}

impl Input {
    pub fn of_bytes(buffer: Vec<u8>) -> Input {
        Input {
            buffer,
            position: 0,
            medium: None,
            anchor: None,
            encoding: Encoding::Bytes,
            undecoded: Vec::new(),
            has_ended: false,
            owes_line_feed: false,
            lines_dropped: 0,
            has_warned_of_encoding: false,
            reader_options: brolga_reader::Options::default(),
        }
    }

    pub fn of_medium(medium: Rc<dyn Medium>) -> Input {
        Input { medium: Some(medium), encoding: Encoding::Undecided, ..Input::of_bytes(Vec::new()) }
    }

    /// A file that is first read as bytes has no byte-order mark.
    #[inline]
    pub fn expect_bytes(&mut self) {
        if self.encoding == Encoding::Undecided && self.undecoded.is_empty() {
            self.encoding = Encoding::Bytes;
        }
    }

    /// The bytes that can be had without a system call.
    #[inline]
    pub fn available(&self) -> &[u8] {
        &self.buffer[self.position..]
    }

    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.position += count;
    }

    pub fn bytes_held(&self) -> usize {
        self.buffer.capacity() + self.undecoded.capacity()
    }

    /// Reads once from the medium, keeping what is available. False means that the input has ended;
    /// true does not promise new bytes, so callers loop.
    #[cold]
    pub fn fill(&mut self) -> Outcome<bool> {
        let Some(medium) = self.medium.as_ref().filter(|_| !self.has_ended) else {
            return Ok(false);
        };
        let spent = self.anchor.as_mut().map_or(self.position, std::mem::take);
        self.lines_dropped += count_lines(&self.buffer[..spent]);
        self.buffer.drain(..spent);
        self.position -= spent;
        let kept = self.buffer.len();
        if kept < CHUNK_BYTES {
            self.buffer.shrink_to(4 * CHUNK_BYTES);
        }
        if self.encoding == Encoding::Bytes {
            self.has_ended = !medium.read(&mut self.buffer)?;
        } else {
            self.has_ended = !medium.read(&mut self.undecoded)?;
            self.encoding.transcode(&mut self.undecoded, &mut self.buffer, self.has_ended);
        }
        let has_grown = self.buffer.len() > kept;
        if has_grown && std::mem::take(&mut self.owes_line_feed) {
            self.skip_line_feed();
        }
        Ok(has_grown || !self.has_ended)
    }

    /// Consumes the second half of a CR LF, now or when it arrives.
    #[inline]
    pub fn skip_line_feed(&mut self) {
        match self.available().first() {
            Some(&byte) => self.consume(usize::from(byte == b'\n')),
            None => self.owes_line_feed = true,
        }
    }

    /// Consumes the end of the input, after which a terminal or a growing file may give more.
    pub fn consume_end(&mut self) {
        self.has_ended = false;
    }

    /// Whether `is_enough` holds of the available bytes, or can be settled without waiting.
    pub fn is_ready(&mut self, is_enough: impl Fn(&[u8]) -> bool) -> Outcome<bool> {
        while !is_enough(self.available()) && !self.has_ended {
            let Some(medium) = &self.medium else { break };
            if !medium.is_ready()? {
                return Ok(false);
            }
            self.fill()?;
        }
        Ok(true)
    }

    #[inline]
    pub fn peek_byte(&mut self) -> Outcome<Option<u8>> {
        while self.available().is_empty() && self.fill()? {}
        Ok(self.available().first().copied())
    }

    /// The character that starts `offset` bytes ahead, and its width.
    #[inline]
    pub fn peek_char(&mut self, offset: usize) -> Outcome<Option<(char, usize)>> {
        match self.available().get(offset) {
            Some(&byte) if byte.is_ascii() => Ok(Some((char::from(byte), 1))),
            _ => self.peek_wide_char(offset),
        }
    }

    fn peek_wide_char(&mut self, offset: usize) -> Outcome<Option<(char, usize)>> {
        let (c, width) = loop {
            if let Some(found) = utf8::first_char(&self.available()[offset..]) {
                break found;
            }
            if !self.fill()? {
                match self.available().len() - offset {
                    0 => return Ok(None),
                    cut_short => break (char::REPLACEMENT_CHARACTER, cut_short),
                }
            }
        };
        if c == char::REPLACEMENT_CHARACTER {
            self.warn_if_malformed(offset..offset + width);
        }
        Ok(Some((c, width)))
    }

    /// Takes part of the available bytes that is about to be read as text. Warns once for a port.
    #[inline]
    pub fn warn_if_malformed(&mut self, part: Range<usize>) {
        let bytes = &self.available()[part.clone()];
        if !bytes.is_ascii()
            && !self.has_warned_of_encoding
            && let Err(error) = str::from_utf8(bytes)
        {
            self.warn_of_encoding(part.start + error.valid_up_to());
        }
    }

    #[cold]
    fn warn_of_encoding(&mut self, offset: usize) {
        self.has_warned_of_encoding = true;
        let Some(name) = self.medium.as_ref().and_then(|it| it.name()) else { return };
        let line = self.line() + count_lines(&self.available()[..offset]);
        let encoding = match self.encoding {
            Encoding::Undecided | Encoding::Bytes => "UTF-8",
            Encoding::Utf16LittleEndian | Encoding::Utf16BigEndian => "UTF-16",
        };
        write_error(&format!(
            "warning: line {line} of {name} is not valid {encoding}; \
             each malformed sequence is read as U+FFFD\n"
        ));
    }

    /// The line, counting from one, that the next character is on.
    pub fn line(&self) -> usize {
        1 + self.lines_dropped + count_lines(&self.buffer[..self.position])
    }

    /// Keeps what is consumed from here on, until [`Input::weigh_anchor`].
    pub fn drop_anchor(&mut self) {
        self.anchor = Some(self.position);
    }

    pub fn weigh_anchor(&mut self, goes_back: bool) {
        if let Some(anchor) = self.anchor.take().filter(|_| goes_back) {
            self.position = anchor;
        }
    }

    /// How many of the medium's bytes have been read from it, but not yet from the port.
    pub fn read_ahead(&self) -> usize {
        let unused = match self.encoding {
            Encoding::Undecided | Encoding::Bytes => self.available().len(),
            _ => 2 * String::from_utf8_lossy(self.available()).encode_utf16().count(),
        };
        self.medium.as_ref().map_or(0, |it| it.read_ahead(unused + self.undecoded.len()))
    }

    pub fn position(&self) -> Option<u64> {
        let Some(medium) = &self.medium else { return Some(self.position as u64) };
        Some(medium.position()?.saturating_sub(self.read_ahead() as u64))
    }

    /// Like [`Input::position`], but never between the halves of a CR LF that has been read.
    pub fn settled_position(&mut self) -> Outcome<Option<u64>> {
        if self.owes_line_feed && self.position().is_some() {
            self.peek_byte()?;
        }
        Ok(self.position())
    }

    /// Tells whether there is such a position.
    pub fn seek(&mut self, position: u64, unit: Unit) -> bool {
        if let Some(medium) = &self.medium {
            if !medium.seek(position) {
                return false;
            }
            // Only a file that is read without a transcoder has its mark taken off here.
            if position == 0 && unit == Unit::Char && medium.name().is_some() {
                self.encoding = Encoding::Undecided;
            }
            self.buffer.clear();
            self.undecoded.clear();
            (self.position, self.lines_dropped) = (0, 0);
        } else {
            let Some(rest) = self.buffer.get(position as usize..) else { return false };
            let is_continuation = |byte: &u8| byte & 0xc0 == 0x80;
            if unit == Unit::Char && rest.first().is_some_and(is_continuation) {
                return false;
            }
            self.position = position as usize;
        }
        (self.has_ended, self.owes_line_feed) = (false, false);
        true
    }

    /// Gives up the medium, and the bytes that have been read from it but not used.
    pub fn hand_over(&mut self) -> (Rc<dyn Medium>, Vec<u8>) {
        let Input { mut buffer, position, medium, .. } =
            std::mem::replace(self, Input::of_bytes(Vec::new()));
        match medium {
            Some(medium) => (medium, buffer.split_off(position)),
            None => (Rc::new(Memory::new(buffer, position)), Vec::new()),
        }
    }

    pub fn close(&mut self) {
        *self = Input::of_bytes(Vec::new());
    }
}

/// Sums in bytes, a short chunk at a time, so that the compiler uses full vectors.
fn count_lines(bytes: &[u8]) -> usize {
    let count = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    bytes.chunks(128).map(|chunk| usize::from(count(chunk))).sum()
}
