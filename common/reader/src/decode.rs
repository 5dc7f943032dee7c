//! Bytes to text, however an editor saved them: UTF-8, or UTF-16 or UTF-32 with a byte-order mark,
//! and with any line endings.

use std::borrow::Cow;

/// Offsets are 32 bits, and one compilation has many files.
const MAX_FILE_BYTES: usize = 1 << 28;

/// How much of a file decides whether it is text.
const SAMPLE_BYTES: usize = 8192;

pub(crate) struct DecodedFile {
    /// With no byte-order mark, and every line ending in `\n`.
    pub text: Cow<'static, str>,
    pub encoding: &'static str,
    /// The places in `text` where U+FFFD stands for bytes that are not valid in the encoding.
    pub flaws: Vec<usize>,
}

/// Why a file cannot be source text.
pub(crate) enum NotText {
    Binary,
    UnmarkedUtf16,
    TooLarge,
}

pub(crate) fn decode(bytes: Cow<'static, [u8]>) -> Result<DecodedFile, NotText> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(NotText::TooLarge);
    }
    if let Cow::Borrowed(bytes) = bytes
        && !bytes.contains(&b'\r')
        && !bytes.contains(&0)
        && let Ok(text) = str::from_utf8(bytes)
        && !text.starts_with('\u{feff}')
    {
        return Ok(DecodedFile { text: text.into(), encoding: "UTF-8", flaws: Vec::new() });
    }
    let mut out = Normaliser::default();
    let encoding = match &*bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => out.utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => out.utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => out.utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => out.utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => {
            check_is_text(&rest[..rest.len().min(SAMPLE_BYTES)])?;
            out.utf8(rest)
        }
    };
    // DOS tools end a file with Ctrl-Z.
    out.text.truncate(out.text.trim_end_matches('\x1a').len());
    Ok(DecodedFile { text: out.text.into(), encoding, flaws: out.flaws })
}

/// Text can hold the odd zero byte in a string, but not many, and not among invalid bytes.
fn check_is_text(sample: &[u8]) -> Result<(), NotText> {
    if !sample.contains(&0) {
        return Ok(());
    }
    let zeros = |first| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (fewer, more) = (zeros(0).min(zeros(1)), zeros(0).max(zeros(1)));
    let invalid = str::from_utf8(sample).is_err_and(|error| error.error_len().is_some());
    if more > sample.len() / 3 && fewer < more.div_ceil(8) {
        Err(NotText::UnmarkedUtf16)
    } else if invalid || more > sample.len() / 16 {
        Err(NotText::Binary)
    } else {
        Ok(())
    }
}

/// Collects text, turning CRLF and CR into LF. Each decoding method returns its encoding's name.
#[derive(Default)]
struct Normaliser {
    text: String,
    flaws: Vec<usize>,
    after_return: bool,
}

impl Normaliser {
    fn utf8(&mut self, bytes: &[u8]) -> &'static str {
        for chunk in bytes.utf8_chunks() {
            if chunk.valid().contains('\r') {
                for c in chunk.valid().chars() {
                    self.push(Some(c));
                }
            } else {
                self.text.push_str(chunk.valid());
            }
            self.leftover(chunk.invalid());
        }
        "UTF-8"
    }

    fn utf16(&mut self, bytes: &[u8], unit: fn([u8; 2]) -> u16) -> &'static str {
        let (units, rest) = bytes.as_chunks();
        for c in char::decode_utf16(units.iter().copied().map(unit)) {
            self.push(c.ok());
        }
        self.leftover(rest);
        "UTF-16"
    }

    fn utf32(&mut self, bytes: &[u8], unit: fn([u8; 4]) -> u32) -> &'static str {
        let (units, rest) = bytes.as_chunks();
        for &bytes in units {
            self.push(char::from_u32(unit(bytes)));
        }
        self.leftover(rest);
        "UTF-32"
    }

    fn leftover(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.push(None);
        }
    }

    /// `None` stands for bytes that could not be decoded.
    fn push(&mut self, decoded: Option<char>) {
        match decoded {
            Some('\n') if self.after_return => {}
            Some('\r') => self.text.push('\n'),
            Some(c) => self.text.push(c),
            None => {
                self.flaws.push(self.text.len());
                self.text.push(char::REPLACEMENT_CHARACTER);
            }
        }
        self.after_return = decoded == Some('\r');
    }
}
