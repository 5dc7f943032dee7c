//! Memory that the collector knows nothing of.

use std::ffi::CStr;
use std::sync::atomic::{AtomicU64, Ordering};

use brolga_abi::Word;
use brolga_abi::element::{Element, Encoded, Scalar};

use super::{calls, flonum, word};
use crate::primitives::text::utf8;
use crate::value::{Bytevector, Str};
use crate::{Fault, Outcome, Runtime, Value, os_text};

/// Memory is outside the program, as far as a transformer is concerned.
#[inline]
fn pointer(rt: &Runtime, base: Value, offset: i64) -> Outcome<*mut u8> {
    rt.permit_outside_effect()?;
    Ok(word(base)?.wrapping_add_signed(offset) as *mut u8)
}

/// The number that the low bytes of a register hold.
pub(super) fn number_in(rt: &mut Runtime, element: Element, bits: u64) -> Value {
    let own_bits = bits & (u64::MAX >> (64 - 8 * element.bytes()));
    let encoded: Encoded = u128::from(own_bits).to_le_bytes();
    rt.scalar(element.decode(encoded))
}

/// The contents of a register that holds a value as such an element.
#[inline]
pub(super) fn bits_of(element: Element, value: Value) -> Outcome<u64> {
    match element {
        Element::F32 => Ok((flonum(value)? as f32).to_bits().into()),
        Element::F64 => Ok(flonum(value)?.to_bits()),
        _ => word(value),
    }
}

fn element(code: usize) -> Element {
    let element = Element::from_code(code).filter(|it| it.bytes() <= size_of::<u64>());
    element.expect("the library names an element that fits a register")
}

pub fn foreign_alloc(rt: &mut Runtime, bytes: usize) -> Outcome<usize> {
    // A program that never calls C should still be told of a stray address.
    if !rt.is_confined {
        calls::prepare(rt)?;
    }
    // SAFETY: `malloc` has no preconditions.
    match unsafe { libc::malloc(bytes) } as usize {
        0 => Err(Fault::new("the system has no room for this many bytes:", &[bytes.into()])),
        address => Ok(address),
    }
}

pub fn foreign_free(rt: &mut Runtime, address: Value) -> Outcome<()> {
    let address = pointer(rt, address, 0)?;
    // SAFETY: the program vouches for the address.
    unsafe { libc::free(address.cast()) };
    Ok(())
}

pub fn foreign_ref(rt: &mut Runtime, base: Value, offset: i64, code: usize) -> Outcome {
    let (source, element) = (pointer(rt, base, offset)?, element(code));
    let mut bytes = [0; size_of::<u64>()];
    // SAFETY: the program vouches for the address, and the element fits the array.
    unsafe { source.copy_to(bytes.as_mut_ptr(), element.bytes()) };
    Ok(number_in(rt, element, u64::from_le_bytes(bytes)))
}

pub fn foreign_set(
    rt: &mut Runtime,
    base: Value,
    offset: i64,
    value: Value,
    code: usize,
) -> Outcome<()> {
    let (target, element) = (pointer(rt, base, offset)?, element(code));
    let bytes = bits_of(element, value)?.to_le_bytes();
    // SAFETY: the program vouches for the address, and the element fits the array.
    unsafe { target.copy_from(bytes.as_ptr(), element.bytes()) };
    Ok(())
}

pub fn foreign_copy(
    rt: &mut Runtime,
    target: Value,
    target_offset: i64,
    source: Value,
    source_offset: i64,
    count: usize,
) -> Outcome<()> {
    let target = pointer(rt, target, target_offset)?;
    let source = pointer(rt, source, source_offset)?;
    // SAFETY: the program vouches for both ranges.
    unsafe { target.copy_from(source, count) };
    Ok(())
}

pub fn foreign_exchange(
    rt: &mut Runtime,
    address: Value,
    expected: Value,
    new: Value,
) -> Outcome<bool> {
    let place = pointer(rt, address, 0)?.cast::<u64>();
    if !place.is_aligned() {
        let fault = Fault::new("a lock or counter must be at a multiple of 8, not at", &[address]);
        return Err(fault.blame(""));
    }
    // SAFETY: the address is aligned, and the program vouches for the rest.
    let place = unsafe { AtomicU64::from_ptr(place) };
    let order = Ordering::SeqCst;
    Ok(place.compare_exchange(word(expected)?, word(new)?, order, order).is_ok())
}

pub fn foreign_bytes(rt: &mut Runtime, address: Value, unit: usize) -> Outcome<Bytevector> {
    let start = pointer(rt, address, 0)?;
    // SAFETY: the program vouches for the memory, up to the terminator.
    let bytes = |from: usize, count| unsafe { std::slice::from_raw_parts(start.add(from), count) };
    let mut length = 0;
    while bytes(length, unit).iter().any(|&byte| byte != 0) {
        length += unit;
    }
    rt.check_room(length)?;
    Ok(rt.bytevector(length, bytes(0, length).iter().copied()))
}

pub fn foreign_string(rt: &mut Runtime, address: Value) -> Outcome<Str> {
    let start = pointer(rt, address, 0)?;
    // SAFETY: the program vouches for the memory, up to the terminator.
    let text = unsafe { CStr::from_ptr(start.cast()) }.to_string_lossy();
    rt.check_room(text.len())?;
    Ok(rt.string_from_utf8(&text))
}

pub fn string_to_c(rt: &mut Runtime, string: Str) -> Bytevector {
    let chars = string.cells();
    if utf8::is_ascii(chars) {
        let bytes = rt.bytevector(chars.len() + 1, []);
        for (byte, c) in bytes.cells().iter().zip(chars) {
            byte.set(c.get() as u8);
        }
        return bytes;
    }
    // A file's name that is not UTF-8 reaches C as the system gave it.
    let bytes = os_text::encode(&string.to_utf8());
    rt.bytevector(bytes.len() + 1, bytes.into_iter().chain([0]))
}

pub fn bytevector_address(_: &mut Runtime, bytes: Bytevector) -> usize {
    bytes.cells().as_ptr() as usize
}

pub fn object_to_bits(rt: &mut Runtime, object: Value) -> Value {
    rt.scalar(Scalar::Integer(object.word().0.into()))
}

pub fn bits_to_object(rt: &mut Runtime, bits: Value) -> Outcome {
    rt.permit_outside_effect()?;
    let bits = word(bits)?;
    // SAFETY: the program vouches that these are the bits of an object that it has kept alive.
    Ok(unsafe { Value::from_word(Word(bits)) })
}
