//! Bulk conversion between strings, which hold 32-bit characters, and UTF-8.
//!
//! Each loop here has a form for ASCII that the compiler turns into vector instructions.

use std::cell::Cell;
use std::mem::MaybeUninit;

use brolga_abi::layout::{Header, Kind, WORD_BYTES};
use brolga_abi::{Tag, Word};

use crate::value::{Bytevector, Str, View};
use crate::{Outcome, Runtime, Value};

/// Views cells as plain values, which compare and copy in bulk.
///
/// # Safety
///
/// No cell may be written while the result is in use.
#[inline]
pub unsafe fn frozen<T>(cells: &[Cell<T>]) -> &[T] {
    // SAFETY: a cell has the layout of its contents, and the caller rules out writes.
    unsafe { std::slice::from_raw_parts(cells.as_ptr().cast(), cells.len()) }
}

/// Allocates a string or bytevector, if it fits the heap, and lets `fill` write its contents.
///
/// # Safety
///
/// The header of this kind must count `T`s, and `fill` must write all of them.
#[inline]
pub(super) unsafe fn build<T, Sequence: View>(
    rt: &mut Runtime,
    kind: Kind,
    length: usize,
    fill: impl FnOnce(&mut [MaybeUninit<T>]),
) -> Outcome<Sequence> {
    let bytes = length.saturating_mul(size_of::<T>());
    rt.check_room(bytes)?;
    let start = rt.allocate(1 + bytes.div_ceil(WORD_BYTES)).as_ptr();
    // SAFETY: the header and contents are exactly the space just allocated.
    let object = unsafe {
        start.write(Word(Header::new(kind, length).0));
        fill(std::slice::from_raw_parts_mut(start.add(1).cast(), length));
        Value::at(start, Tag::Object)
    };
    Ok(object.view().expect("the kind matches the view"))
}

#[inline]
pub fn is_ascii(chars: &[Cell<char>]) -> bool {
    chars.iter().fold(0, |bits, c| bits | c.get() as u32) < 0x80
}

/// Lends a string's text. A short one in ASCII, such as a name or a number, needs no allocation.
#[inline]
pub fn with_text<T>(string: Str, borrower: impl FnOnce(&str) -> T) -> T {
    let (chars, mut buffer) = (string.cells(), [0; 32]);
    if chars.len() > buffer.len() || !is_ascii(chars) {
        return borrower(&string.to_utf8());
    }
    // The borrower may read whole words, which would have to wait for stores of single bytes.
    for (bytes, chars) in
        buffer.as_chunks_mut::<WORD_BYTES>().0.iter_mut().zip(chars.chunks(WORD_BYTES))
    {
        *bytes = chars.iter().rfold(0_u64, |word, c| word << 8 | c.get() as u64).to_le_bytes();
    }
    // SAFETY: ASCII is UTF-8.
    borrower(unsafe { str::from_utf8_unchecked(&buffer[..chars.len()]) })
}

/// Appends the characters' encoding.
#[inline]
pub fn encode_into(bytes: &mut Vec<u8>, chars: &[Cell<char>]) {
    if is_ascii(chars) {
        bytes.extend(chars.iter().map(|c| c.get() as u8));
    } else {
        chars.iter().for_each(|c| push_char(bytes, c.get()));
    }
}

#[inline]
pub fn push_char(bytes: &mut Vec<u8>, c: char) {
    if c.is_ascii() {
        bytes.push(c as u8);
    } else {
        bytes.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
    }
}

pub fn encode(rt: &mut Runtime, chars: &[Cell<char>]) -> Outcome<Bytevector> {
    if !is_ascii(chars) {
        let mut bytes = Vec::with_capacity(chars.len());
        encode_into(&mut bytes, chars);
        return bytevector_from(rt, &bytes);
    }
    // SAFETY: there is one byte for each character.
    unsafe {
        build(rt, Kind::Bytevector, chars.len(), |bytes| {
            bytes.iter_mut().zip(chars).for_each(|(byte, c)| _ = byte.write(c.get() as u8));
        })
    }
}

pub fn bytevector_from(rt: &mut Runtime, bytes: &[u8]) -> Outcome<Bytevector> {
    // SAFETY: the copy covers the contents.
    unsafe { build(rt, Kind::Bytevector, bytes.len(), |new| _ = new.write_copy_of_slice(bytes)) }
}

/// Each malformed sequence becomes U+FFFD.
#[inline(always)]
pub fn decode(rt: &mut Runtime, bytes: &[u8]) -> Outcome<Str> {
    // Vector loops cost more to set up than a few bytes take one by one.
    const FEW_BYTES: usize = 8;
    if bytes.len() <= FEW_BYTES {
        let mut bits = 0_u8;
        // SAFETY: there is one character for each byte.
        let string = unsafe {
            build(rt, Kind::String, bytes.len(), |chars| {
                for index in 0..bytes.len() {
                    bits |= bytes[index];
                    chars[index].write(char::from(bytes[index]));
                }
            })
        }?;
        if bits.is_ascii() {
            return Ok(string);
        }
    }
    decode_in_bulk(rt, bytes)
}

#[inline(never)]
fn decode_in_bulk(rt: &mut Runtime, bytes: &[u8]) -> Outcome<Str> {
    if !bytes.is_ascii() {
        return decode_beyond_ascii(rt, bytes);
    }
    // SAFETY: there is one character for each byte.
    unsafe {
        build(rt, Kind::String, bytes.len(), |chars| {
            chars.iter_mut().zip(bytes).for_each(|(c, &byte)| _ = c.write(char::from(byte)));
        })
    }
}

fn decode_beyond_ascii(rt: &mut Runtime, bytes: &[u8]) -> Outcome<Str> {
    let text = String::from_utf8_lossy(bytes);
    let length = text.chars().count();
    rt.check_room(length * size_of::<char>())?;
    Ok(rt.string(length, text.chars()))
}

/// The first character of some bytes and its width, or `None` if more bytes could complete it.
/// A malformed sequence is U+FFFD, with the width that [`decode`] gives it.
pub fn first_char(bytes: &[u8]) -> Option<(char, usize)> {
    let bytes = &bytes[..bytes.len().min(4)];
    let chunk = bytes.utf8_chunks().next()?;
    match chunk.valid().chars().next() {
        Some(c) => Some((c, c.len_utf8())),
        None => Some((char::REPLACEMENT_CHARACTER, str::from_utf8(bytes).err()?.error_len()?)),
    }
}
