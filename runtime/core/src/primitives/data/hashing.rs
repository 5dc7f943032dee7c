//! Hash functions to go with `eq?`, `eqv?`, `equal?` and `string=?`.
//!
//! Objects never move, so an address hashes as well as any other word. Results are non-negative
//! fixnums whose low bits are well mixed, ready to be masked.

use std::hash::Hasher;

use brolga_abi::word::FIXNUM_MAX;
use rustc_hash::FxHasher;

use super::equality::number_parts;
use crate::value::{Bytevector, Pair, Str, Vector};
use crate::{Runtime, Value};

/// How many pairs and vector elements `equal-hash` looks at. Stopping by count, never by identity,
/// makes it end on cycles and agree on any two structures that unfold alike.
const HASHED_PARTS: usize = 2000;

pub(super) fn eq_hash(_: &mut Runtime, value: Value) -> usize {
    scramble(value.word().0)
}

pub(super) fn eqv_hash(_: &mut Runtime, value: Value) -> usize {
    hash_with(|hasher| add_identity(hasher, value))
}

pub(super) fn equal_hash(_: &mut Runtime, value: Value) -> usize {
    hash_with(|hasher| add_structure(hasher, value, &mut { HASHED_PARTS }))
}

pub(super) fn string_hash(_: &mut Runtime, string: Str) -> usize {
    hash_with(|hasher| string.raw_bytes().hash(hasher))
}

#[inline]
fn hash_with(add: impl FnOnce(&mut FxHasher)) -> usize {
    let mut hasher = FxHasher::default();
    add(&mut hasher);
    scramble(hasher.finish())
}

/// Folds the two halves of a product, so that every bit of the word reaches the low bits.
#[inline]
fn scramble(word: u64) -> usize {
    const GOLDEN_RATIO: u128 = 0x9e37_79b9_7f4a_7c15;
    let product = u128::from(word) * GOLDEN_RATIO;
    (((product >> u64::BITS) ^ product) as u64 & FIXNUM_MAX as u64) as usize
}

#[inline]
fn add_identity(hasher: &mut FxHasher, value: Value) {
    if let Some(words) = value.number_words() {
        words.iter().for_each(|word| hasher.write_u64(word.get()));
    } else if let Some(parts) = number_parts(value) {
        parts.iter().for_each(|part| add_identity(hasher, part));
    } else {
        hasher.write_u64(value.word().0);
    }
}

fn add_structure(hasher: &mut FxHasher, mut value: Value, budget: &mut usize) {
    while let Some(pair) = value.view::<Pair>() {
        let Some(left) = budget.checked_sub(1) else { return };
        *budget = left;
        hasher.write_u8(b'(');
        add_structure(hasher, pair.car(), budget);
        value = pair.cdr();
    }
    if let Some(vector) = value.view::<Vector>() {
        let elements = vector.elements();
        let count = elements.len().min(*budget);
        *budget -= count;
        hasher.write_usize(elements.len());
        elements.iter().take(count).for_each(|element| add_structure(hasher, element, budget));
    } else if let Some(string) = value.view::<Str>() {
        string.raw_bytes().hash(hasher);
    } else if let Some(bytes) = value.view::<Bytevector>() {
        bytes.raw_bytes().hash(hasher);
    } else {
        add_identity(hasher, value);
    }
}
