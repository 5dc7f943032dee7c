//! Where the lexer's characters come from.

use std::convert::Infallible;

/// A stream of characters, such as a file's text or a port.
pub trait CharSource {
    type Error;

    /// The next character, which stays in the stream. `None` is the end.
    fn peek(&mut self) -> Result<Option<char>, Self::Error>;

    /// The character after the next one. The lexer asks only when the next one is `#` or `|`.
    fn peek_second(&mut self) -> Result<Option<char>, Self::Error>;

    /// Consumes `peeked`, which `peek` has just returned.
    fn advance(&mut self, peeked: char);

    /// The current place, in any unit. The spans of data and errors are made of these.
    fn offset(&self) -> u32;

    /// The text ahead, if the source has it at hand. With [`skip`](Self::skip), this lets the
    /// lexer take long runs at once.
    fn buffered(&self) -> &str {
        ""
    }

    /// Consumes the first `bytes` bytes of [`buffered`](Self::buffered).
    fn skip(&mut self, _bytes: usize) {}
}

/// Text in memory. Offsets count bytes.
#[derive(Clone, Debug)]
pub struct TextSource<'text> {
    rest: &'text str,
    end: u32,
}

impl<'text> TextSource<'text> {
    /// `start` is the offset of the first byte.
    pub fn new(text: &'text str, start: u32) -> TextSource<'text> {
        TextSource { rest: text, end: start + text.len() as u32 }
    }
}

impl CharSource for TextSource<'_> {
    type Error = Infallible;

    #[inline]
    fn peek(&mut self) -> Result<Option<char>, Infallible> {
        Ok(self.rest.chars().next())
    }

    fn peek_second(&mut self) -> Result<Option<char>, Infallible> {
        Ok(self.rest.chars().nth(1))
    }

    #[inline]
    fn advance(&mut self, peeked: char) {
        self.skip(peeked.len_utf8());
    }

    #[inline]
    fn offset(&self) -> u32 {
        self.end - self.rest.len() as u32
    }

    #[inline]
    fn buffered(&self) -> &str {
        self.rest
    }

    #[inline]
    fn skip(&mut self, bytes: usize) {
        self.rest = &self.rest[bytes..];
    }
}
