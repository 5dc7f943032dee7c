//! File names, arguments and environment variables, which are bytes to the system and strings to
//! a program.
//!
//! They are read as UTF-8. A byte that is no part of a character becomes an *escape*: the
//! private-use character U+10FE00 plus the byte. Should the bytes spell an escape themselves, each
//! of them is escaped too. So any bytes come back unchanged from a trip through a string.

use std::ffi::{CString, OsString};
use std::os::unix::ffi::OsStringExt;

use crate::Runtime;
use crate::os_error::OsError;
use crate::value::Str;

const ESCAPE_BASE: u32 = 0x10_FE00;

fn escape(byte: u8) -> char {
    char::from_u32(ESCAPE_BASE + u32::from(byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// ASCII needs no escapes and has none, so nothing but a slash can stand for a slash.
fn escaped_byte(c: char) -> Option<u8> {
    let byte = u8::try_from(u32::from(c).checked_sub(ESCAPE_BASE)?).ok()?;
    (!byte.is_ascii()).then_some(byte)
}

pub fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            if escaped_byte(c).is_none() {
                text.push(c);
                continue;
            }
            for byte in c.encode_utf8(&mut [0; 4]).bytes() {
                text.push(escape(byte));
            }
        }
        for &byte in chunk.invalid() {
            text.push(escape(byte));
        }
    }
    text
}

pub fn encode(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len() + 1);
    for c in text.chars() {
        match escaped_byte(c) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    bytes
}

/// Fails on a NUL, which no name can hold.
pub fn c_string(text: &str) -> Result<CString, OsError> {
    CString::new(encode(text)).map_err(|_| OsError(libc::EINVAL))
}

pub fn os_string(text: &str) -> OsString {
    OsString::from_vec(encode(text))
}

impl Runtime {
    pub fn string_from_os(&mut self, bytes: &[u8]) -> Str {
        self.string_from_utf8(&decode(bytes))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn only_stray_bytes_and_escapes_are_escaped() {
        assert_eq!(decode("é/\u{10FE2F}".as_bytes()), "é/\u{10FE2F}");
        assert_eq!(decode(b"caf\xE9"), "caf\u{10FEE9}");
        assert_eq!(decode("\u{10FE80}".as_bytes()), "\u{10FEF4}\u{10FE8F}\u{10FEBA}\u{10FE80}");
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(170), ..Default::default() })]

        #[test]
        fn any_bytes_survive_a_round_trip(pieces in prop::collection::vec(piece(), 0..8)) {
            let bytes = pieces.concat();
            prop_assert_eq!(encode(&decode(&bytes)), bytes);
        }
    }

    fn piece() -> impl Strategy<Value = Vec<u8>> {
        prop_oneof![
            any::<u8>().prop_map(|byte| vec![byte]),
            any::<char>().prop_map(|c| c.to_string().into_bytes()),
            any::<u8>().prop_map(|byte| escape(byte).to_string().into_bytes()),
        ]
    }
}
