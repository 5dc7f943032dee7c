//! Exact integers as two's complement strings of bits.

use dashu_int::IBig;

use super::integer::Integer;
use super::large;
use crate::{Outcome, Runtime};

/// Hashes and masks of 64 bits are bignums, so those get a path that is nearly as fast as fixnums'.
#[inline]
fn combine(
    rt: &mut Runtime,
    (a, b): (Integer, Integer),
    on_small: impl FnOnce(i128, i128) -> i128,
    on_large: impl FnOnce(&IBig, &IBig) -> IBig,
) -> Integer {
    match (a.to_i128(), b.to_i128()) {
        (Some(a), Some(b)) => Integer::new(rt, on_small(a, b)),
        _ => large::store(rt, &large::borrow(a, |a| large::borrow(b, |b| on_large(a, b)))),
    }
}

pub(super) fn bitwise_and(rt: &mut Runtime, a: Integer, b: Integer) -> Integer {
    combine(rt, (a, b), |a, b| a & b, |a, b| a & b)
}

pub(super) fn bitwise_ior(rt: &mut Runtime, a: Integer, b: Integer) -> Integer {
    combine(rt, (a, b), |a, b| a | b, |a, b| a | b)
}

pub(super) fn bitwise_xor(rt: &mut Runtime, a: Integer, b: Integer) -> Integer {
    combine(rt, (a, b), |a, b| a ^ b, |a, b| a ^ b)
}

pub(super) fn bitwise_not(rt: &mut Runtime, n: Integer) -> Integer {
    Integer::MINUS_ONE.subtract(rt, n)
}

pub(super) fn arithmetic_shift(rt: &mut Runtime, n: Integer, count: Integer) -> Outcome<Integer> {
    let distance = count.fixnum().map_or(usize::MAX, |count| count.unsigned_abs() as usize);
    if count.is_negative() || n.is_zero() {
        return Ok(n.shift_right(rt, distance));
    }
    large::link();
    rt.check_room(distance / u8::BITS as usize)?;
    Ok(n.shift_left(rt, distance))
}

/// The bits that differ from the sign, as a natural number.
#[inline]
fn significant_bits(rt: &mut Runtime, n: Integer) -> Integer {
    if n.is_negative() { bitwise_not(rt, n) } else { n }
}

pub(super) fn bit_count(rt: &mut Runtime, n: Integer) -> usize {
    significant_bits(rt, n).magnitude().iter().map(|limb| limb.count_ones() as usize).sum()
}

pub(super) fn integer_length(rt: &mut Runtime, n: Integer) -> usize {
    significant_bits(rt, n).bit_length()
}
