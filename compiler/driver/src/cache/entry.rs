//! An entry as a file: a list of fields, each after its length, and then a hash of them all.
//!
//! The key holds the compiler's identity, so no other version of the format is ever read.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use super::Digest;
use super::inputs::{Input, Probe};
use super::key::Key;

/// All that a build gives.
#[derive(Debug, PartialEq, Eq)]
pub struct Built {
    pub executable: Vec<u8>,
    /// As they are shown, in colour.
    pub warnings: String,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub inputs: Vec<Input>,
    pub built: Built,
}

impl Entry {
    pub fn encode(&self, Key(key): Key) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut put = |field: &[u8]| {
            bytes.extend((field.len() as u64).to_le_bytes());
            bytes.extend(field);
        };
        put(&key.0.to_le_bytes());
        put(self.built.warnings.as_bytes());
        put(&self.built.executable);
        for input in &self.inputs {
            put(&[input.probe as u8]);
            put(input.subject.as_bytes());
            put(&input.answer.0.to_le_bytes());
        }
        bytes.extend(Digest::of(&bytes).0.to_le_bytes());
        bytes
    }

    /// `None` if the bytes are damaged, or are another key's entry.
    pub fn decode(bytes: &[u8], Key(key): Key) -> Option<Entry> {
        let (body, checksum) = bytes.split_last_chunk()?;
        let mut fields = Fields(body);
        if Digest::of(body) != Digest(u128::from_le_bytes(*checksum)) || fields.digest()? != key {
            return None;
        }
        let warnings = str::from_utf8(fields.bytes()?).ok()?.to_owned();
        let built = Built { warnings, executable: fields.bytes()?.to_vec() };
        let mut inputs = Vec::new();
        while let Some(code) = fields.bytes() {
            let probe = Probe::ALL.into_iter().find(|&probe| code == [probe as u8])?;
            let subject = OsStr::from_bytes(fields.bytes()?).to_owned();
            inputs.push(Input { probe, subject, answer: fields.digest()? });
        }
        Some(Entry { inputs, built })
    }
}

/// Those that have not been read yet.
struct Fields<'a>(&'a [u8]);

impl<'a> Fields<'a> {
    fn bytes(&mut self) -> Option<&'a [u8]> {
        let (length, rest) = self.0.split_first_chunk()?;
        let (field, rest) = rest.split_at_checked(u64::from_le_bytes(*length) as usize)?;
        self.0 = rest;
        Some(field)
    }

    fn digest(&mut self) -> Option<Digest> {
        Some(Digest(u128::from_le_bytes(self.bytes()?.try_into().ok()?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_is_read_back_only_whole_and_under_its_own_key() {
        let input = |probe| Input { probe, subject: "λ".into(), answer: Digest::of("answer") };
        let built = Built { executable: vec![0, 255], warnings: "warning".into() };
        let (entry, key) = (Entry { inputs: Probe::ALL.map(input).into(), built }, Key(Digest(1)));
        let bytes = entry.encode(key);
        assert_eq!(Entry::decode(&bytes, key), Some(entry));
        assert_eq!(Entry::decode(&bytes, Key(Digest(2))), None);
        for place in 0..bytes.len() {
            let mut damaged = bytes.clone();
            damaged[place] ^= 1;
            assert_eq!(Entry::decode(&damaged, key), None, "with byte {place} changed");
            assert_eq!(Entry::decode(&bytes[..place], key), None, "cut to {place} bytes");
        }
    }
}
