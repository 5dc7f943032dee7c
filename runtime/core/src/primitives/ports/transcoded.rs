//! A medium of encoded bytes, seen as one of UTF-8.

use std::cell::RefCell;
use std::rc::Rc;

use super::codec::{
    BYTE_ORDER_MARK, Codec, Decoded, LINE_SEPARATOR, NEXT_LINE, OnError, Transcoder,
};
use super::file::File;
use super::medium::{CHUNK_BYTES, Medium};
use crate::fault::FaultKind;
use crate::primitives::text::utf8::push_char;
use crate::{Fault, Outcome};

pub struct Transcoded {
    inner: Rc<dyn Medium>,
    /// Whether encoded bytes may wait for a flush.
    holds_back: bool,
    coder: RefCell<Coder>,
}

struct Coder {
    transcoder: Transcoder,
    /// Where the text starts in the inner medium, which is where a byte-order mark belongs.
    start: Option<u64>,
    is_at_start: bool,
    /// Read, but not yet decoded.
    raw: Vec<u8>,
    /// The inner medium has ended, and the reader has not been told.
    has_ended: bool,
    /// The last character was a CR, so an LF or NEL now ends no new line.
    follows_return: bool,
    /// How many raw bytes have been decoded. This and the next two wrap around.
    decoded: u32,
    /// What `decoded` was at the end of the latest character.
    boundary: u32,
    /// For each byte of text that may be unread, the boundary before its character.
    starts: Vec<u32>,
    encoded: Vec<u8>,
}

impl Transcoded {
    /// `raw` is what has been read from the inner medium but not used.
    pub fn new(
        inner: Rc<dyn Medium>,
        transcoder: Transcoder,
        raw: Vec<u8>,
        holds_back: bool,
    ) -> Transcoded {
        let coder = Coder {
            transcoder,
            start: inner.position().map(|it| it - inner.read_ahead(raw.len()) as u64),
            is_at_start: true,
            raw,
            has_ended: false,
            follows_return: false,
            decoded: 0,
            boundary: 0,
            starts: Vec::new(),
            encoded: Vec::new(),
        };
        Transcoded { inner, holds_back, coder: RefCell::new(coder) }
    }

    fn pass_on(&self, coder: &mut Coder) -> Outcome<()> {
        if coder.encoded.is_empty() {
            return Ok(());
        }
        let written = self.inner.write(&coder.encoded);
        coder.encoded.clear();
        written
    }
}

impl Medium for Transcoded {
    fn read(&self, text: &mut Vec<u8>) -> Outcome<bool> {
        let coder = &mut *self.coder.borrow_mut();
        let kept = text.len();
        coder.starts.drain(..coder.starts.len().saturating_sub(kept));
        coder.decode(text)?;
        if text.len() == kept && !coder.has_ended {
            coder.has_ended = !self.inner.read(&mut coder.raw)?;
            coder.decode(text)?;
        }
        Ok(text.len() > kept || !std::mem::take(&mut coder.has_ended))
    }

    fn write(&self, text: &[u8]) -> Outcome<()> {
        let coder = &mut *self.coder.borrow_mut();
        if coder.transcoder.codec.is_utf16() {
            // A port in memory goes back to its start when its bytes are taken.
            coder.is_at_start |= coder.encoded.is_empty() && self.inner.position() == Some(0);
        }
        let encoded = coder.encode(&String::from_utf8_lossy(text));
        if !self.holds_back || coder.encoded.len() >= CHUNK_BYTES {
            self.pass_on(coder)?;
        }
        encoded
    }

    fn is_ready(&self) -> Outcome<bool> {
        let coder = self.coder.borrow();
        let has_more = coder.transcoder.codec.decode(&coder.raw) != Decoded::Incomplete;
        Ok(has_more || coder.has_ended || self.inner.is_ready()?)
    }

    fn flush(&self) -> Outcome<()> {
        let Ok(mut coder) = self.coder.try_borrow_mut() else { return Ok(()) };
        self.pass_on(&mut coder)?;
        self.inner.flush()
    }

    fn position(&self) -> Option<u64> {
        self.inner.position()
    }

    fn read_ahead(&self, unused: usize) -> usize {
        let Coder { starts, decoded, raw, .. } = &*self.coder.borrow();
        let first_unused = starts.get(starts.len().saturating_sub(unused));
        let behind = first_unused.map_or(0, |&start| decoded.wrapping_sub(start));
        self.inner.read_ahead(behind as usize + raw.len())
    }

    fn seek(&self, position: u64) -> bool {
        if !self.inner.seek(position) {
            return false;
        }
        let coder = &mut *self.coder.borrow_mut();
        coder.is_at_start = position == coder.start.unwrap_or(0);
        (coder.has_ended, coder.follows_return, coder.boundary) = (false, false, coder.decoded);
        coder.raw.clear();
        coder.starts.clear();
        true
    }

    fn close(&self) -> Outcome<()> {
        self.inner.close()
    }

    fn bytes_held(&self) -> usize {
        self.inner.bytes_held()
    }

    fn with_file(&self, action: &mut dyn FnMut(&File)) {
        self.inner.with_file(action);
    }
}

impl Coder {
    /// Decodes what it can of `raw`. An error is raised only once the text before it is delivered.
    fn decode(&mut self, text: &mut Vec<u8>) -> Outcome<()> {
        let (raw, kept) = (std::mem::take(&mut self.raw), text.len());
        let (mut rest, mut outcome) = (raw.as_slice(), Ok(()));
        loop {
            rest = &rest[self.copy_ascii(rest, text)..];
            let (found, width) = match self.transcoder.codec.decode(rest) {
                Decoded::Char(c, width) => (Some(c), width),
                Decoded::Invalid(width) => (None, width),
                Decoded::Incomplete if self.has_ended && !rest.is_empty() => (None, rest.len()),
                Decoded::Incomplete => break,
            };
            if found.is_none() && self.transcoder.on_error == OnError::Raise {
                if text.len() == kept {
                    outcome = Err(undecodable(&rest[..width]));
                    self.decoded = self.decoded.wrapping_add(width as u32);
                    (rest, self.boundary, self.is_at_start) = (&rest[width..], self.decoded, false);
                }
                break;
            }
            rest = &rest[width..];
            self.decoded = self.decoded.wrapping_add(width as u32);
            let replaces = self.transcoder.on_error == OnError::Replace;
            if let Some(c) = found.or(replaces.then_some(char::REPLACEMENT_CHARACTER)) {
                self.deliver(c, text);
            }
        }
        self.raw = rest.to_vec();
        outcome
    }

    /// Delivers a run of bytes that stand for themselves, and gives its length.
    fn copy_ascii(&mut self, raw: &[u8], text: &mut Vec<u8>) -> usize {
        if self.transcoder.codec.is_utf16() || self.follows_return || self.boundary != self.decoded
        {
            return 0;
        }
        let length = raw.iter().take_while(|&&byte| byte.is_ascii() && byte != b'\r').count();
        text.extend_from_slice(&raw[..length]);
        self.starts.extend((0..length as u32).map(|offset| self.decoded.wrapping_add(offset)));
        self.decoded = self.decoded.wrapping_add(length as u32);
        self.boundary = self.decoded;
        self.is_at_start &= length == 0;
        length
    }

    /// Takes a character whose bytes have been added to `decoded`.
    fn deliver(&mut self, mut c: char, text: &mut Vec<u8>) {
        if std::mem::take(&mut self.is_at_start) {
            match (c, self.transcoder.codec) {
                (BYTE_ORDER_MARK, _) => return,
                ('\u{fffe}', Codec::Utf16BigEndian) => {
                    self.transcoder.codec = Codec::Utf16LittleEndian;
                    return;
                }
                _ => {}
            }
        }
        if self.transcoder.line_ending.is_some() {
            let followed_return = std::mem::replace(&mut self.follows_return, c == '\r');
            if followed_return && matches!(c, '\n' | NEXT_LINE) {
                self.boundary = self.decoded;
                return;
            }
            if matches!(c, '\r' | NEXT_LINE | LINE_SEPARATOR) {
                c = '\n';
            }
        }
        push_char(text, c);
        self.starts.resize(self.starts.len() + c.len_utf8(), self.boundary);
        self.boundary = self.decoded;
    }

    /// Stops at a character that it must refuse.
    fn encode(&mut self, text: &str) -> Outcome<()> {
        let Transcoder { codec, line_ending, .. } = self.transcoder;
        if std::mem::take(&mut self.is_at_start) && codec.is_utf16() {
            codec.encode(BYTE_ORDER_MARK, &mut self.encoded);
        }
        let line_ending = line_ending.unwrap_or("\n");
        if line_ending == "\n" && (codec == Codec::Utf8 || (!codec.is_utf16() && text.is_ascii())) {
            self.encoded.extend_from_slice(text.as_bytes());
            return Ok(());
        }
        for c in text.chars() {
            if c == '\n' {
                line_ending.chars().try_for_each(|part| self.encode_char(part))?;
            } else {
                self.encode_char(c)?;
            }
        }
        Ok(())
    }

    fn encode_char(&mut self, c: char) -> Outcome<()> {
        if self.transcoder.codec.encode(c, &mut self.encoded) {
            return Ok(());
        }
        match self.transcoder.on_error {
            OnError::Ignore => {}
            OnError::Replace => self.encoded.push(b'?'),
            OnError::Raise => {
                let fault = Fault::new("the codec cannot encode the character", &[c.into()]);
                return Err(fault.of_kind(FaultKind::Encoding));
            }
        }
        Ok(())
    }
}

#[cold]
fn undecodable(bytes: &[u8]) -> Fault {
    let irritants: Vec<_> = bytes.iter().map(|&byte| byte.into()).collect();
    Fault::new("the codec has no character for the bytes", &irritants).of_kind(FaultKind::Decoding)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives its bytes so many at a time.
    struct Trickle(RefCell<Vec<u8>>, usize);

    impl Medium for Trickle {
        fn read(&self, buffer: &mut Vec<u8>) -> Outcome<bool> {
            let mut bytes = self.0.borrow_mut();
            let count = self.1.min(bytes.len());
            buffer.extend(bytes.drain(..count));
            Ok(count > 0)
        }

        fn write(&self, _: &[u8]) -> Outcome<()> {
            unreachable!("the tests only read")
        }
    }

    /// Every way of cutting the bytes into equal reads must give the same text. `!` marks an error.
    fn assert_decodes([codec, ending, on_error]: [&str; 3], bytes: &[u8], expected: &str) {
        for size in 1..=bytes.len() {
            let inner = Rc::new(Trickle(RefCell::new(bytes.to_vec()), size));
            let transcoder = Transcoder::named(codec, ending, on_error);
            let medium = Transcoded::new(inner, transcoder, Vec::new(), false);
            let mut text = Vec::new();
            loop {
                match medium.read(&mut text) {
                    Ok(true) => {}
                    Ok(false) => break,
                    Err(_) => text.push(b'!'),
                }
            }
            assert_eq!(String::from_utf8_lossy(&text), expected, "in reads of {size}");
        }
    }

    #[test]
    fn marks_characters_and_line_endings_may_straddle_reads() {
        assert_decodes(["utf-16", "none", "raise"], b"\xff\xfea\0\x3d\xd8\x00\xde", "a😀");
        assert_decodes(["utf-16", "lf", "raise"], b"\0a\0\r\0\n\0\r\0b", "a\n\nb");
        let text = "\u{feff}é\r\u{85}\r\r\n\u{2028}\u{feff}";
        assert_decodes(["utf-8", "cr", "raise"], text.as_bytes(), "é\n\n\n\n\u{feff}");
    }

    #[test]
    fn each_error_mode_meets_the_same_damage() {
        let bytes = b"a\xffb\xe2\x82c\xef\xbf\xbd\xe2";
        assert_decodes(["utf-8", "none", "raise"], bytes, "a!b!c\u{fffd}!");
        assert_decodes(["utf-8", "none", "ignore"], bytes, "abc\u{fffd}");
        assert_decodes(["utf-8", "none", "replace"], bytes, "a\u{fffd}b\u{fffd}c\u{fffd}\u{fffd}");
    }
}
