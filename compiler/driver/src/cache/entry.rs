//! An entry as a file: the executable, then a list of fields, each after its length, then the
//! executable's length, and last a hash of it all. The system can run such a file as it is.
//!
//! The key holds the compiler's identity, so no other version of the format is ever read.

use std::ffi::OsStr;
use std::io::{Read, Seek, SeekFrom};
use std::os::unix::ffi::OsStrExt;

use twox_hash::XxHash3_128;

use super::Digest;
use super::inputs::{BuildInput, Probe};
use super::key::CacheKey;

/// All that is kept of a build besides the executable.
#[derive(Debug, PartialEq, Eq)]
pub struct CacheEntry {
    pub inputs: Vec<BuildInput>,
    /// As they are shown, in colour.
    pub warnings: String,
}

/// The executable's length, and the hash.
const FOOTER_BYTES: usize = size_of::<u64>() + size_of::<Digest>();

impl CacheEntry {
    pub fn encode(&self, CacheKey(key): CacheKey, executable: &[u8]) -> Vec<u8> {
        let mut bytes = executable.to_vec();
        let mut put = |field: &[u8]| {
            bytes.extend((field.len() as u64).to_le_bytes());
            bytes.extend(field);
        };
        put(&key.0.to_le_bytes());
        put(self.warnings.as_bytes());
        for input in &self.inputs {
            put(&[input.probe as u8]);
            put(input.subject.as_bytes());
            put(&input.answer.0.to_le_bytes());
        }
        bytes.extend((executable.len() as u64).to_le_bytes());
        bytes.extend(Digest::of(&bytes).0.to_le_bytes());
        bytes
    }

    /// `None` if the file is damaged, or is another key's entry.
    pub fn decode(file: &mut (impl Read + Seek), CacheKey(key): CacheKey) -> Option<CacheEntry> {
        let bytes = checked_fields(file)?;
        let mut fields = Fields(&bytes);
        if fields.digest()? != key {
            return None;
        }
        let warnings = str::from_utf8(fields.bytes()?).ok()?.to_owned();
        let mut inputs = Vec::new();
        while let Some(code) = fields.bytes() {
            let probe = Probe::ALL.into_iter().find(|&probe| code == [probe as u8])?;
            let subject = OsStr::from_bytes(fields.bytes()?).to_owned();
            inputs.push(BuildInput { probe, subject, answer: fields.digest()? });
        }
        Some(CacheEntry { inputs, warnings })
    }
}

/// The bytes between the executable and the footer, if the hash is right.
fn checked_fields(file: &mut (impl Read + Seek)) -> Option<Vec<u8>> {
    let mut footer = [0; FOOTER_BYTES];
    let footer_start = file.seek(SeekFrom::End(-(FOOTER_BYTES as i64))).ok()?;
    file.read_exact(&mut footer).ok()?;
    let (length, checksum) = footer.split_first_chunk()?;
    let mut unread = u64::from_le_bytes(*length);
    let mut fields = vec![0; footer_start.checked_sub(unread)? as usize];

    // Memory for a whole executable would take longer to get than the hash does.
    let mut buffer = [0; 32 << 10];
    let mut hasher = XxHash3_128::new();
    file.rewind().ok()?;
    while unread > 0 {
        let count = unread.min(buffer.len() as u64);
        let part = &mut buffer[..count as usize];
        file.read_exact(part).ok()?;
        hasher.write(part);
        unread -= count;
    }
    file.read_exact(&mut fields).ok()?;
    hasher.write(&fields);
    hasher.write(length);
    (hasher.finish_128().to_le_bytes() == checksum).then_some(fields)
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
        let input =
            |probe| BuildInput { probe, subject: "λ".into(), answer: Digest::of("answer") };
        let entry = CacheEntry { inputs: Probe::ALL.map(input).into(), warnings: "warning".into() };
        let decode = |bytes: &[u8], key| CacheEntry::decode(&mut std::io::Cursor::new(bytes), key);
        let key = CacheKey(Digest(1));
        let bytes = entry.encode(key, &[0, 255]);
        assert_eq!(decode(&bytes, key), Some(entry));
        assert_eq!(decode(&bytes, CacheKey(Digest(2))), None);
        for place in 0..bytes.len() {
            let mut damaged = bytes.clone();
            damaged[place] ^= 1;
            assert_eq!(decode(&damaged, key), None, "with byte {place} changed");
            assert_eq!(decode(&bytes[..place], key), None, "cut to {place} bytes");
        }
    }
}
