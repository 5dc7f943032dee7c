//! Hash functions to go with `eq?`, `eqv?`, `equal?` and `string=?`.
//!
//! Objects never move, so an address hashes as well as any other word. Results are non-negative
//! fixnums whose low bits are well mixed, ready to be masked.

use std::hash::Hasher;

use brolga_abi::nan;
use brolga_abi::word::FIXNUM_MAX;
use rustc_hash::FxHasher;

use super::equality::number_parts;
use crate::value::{NumericVector, Pair, Str, SymbolHash, Vector};
use crate::{Runtime, Value};

/// How many pairs and vector elements `equal-hash` looks at. Stopping by count, never by identity,
/// makes it end on cycles and agree on any two structures that unfold alike.
const HASHED_PARTS: usize = 2000;

#[inline]
pub(super) fn eq_hash(_: &mut Runtime, value: Value) -> usize {
    scramble(identity(value))
}

pub(super) fn eqv_hash(_: &mut Runtime, value: Value) -> usize {
    hash_with(|hasher| add_identity(hasher, value))
}

pub(super) fn equal_hash(_: &mut Runtime, value: Value) -> usize {
    hash_with(|hasher| add_structure(hasher, value, &mut { HASHED_PARTS }))
}

pub(super) fn string_hash(_: &mut Runtime, string: Str) -> usize {
    hash_with(|hasher| string.raw_bytes().add_to(hasher))
}

#[inline]
fn identity(value: Value) -> u64 {
    SymbolHash::of(value).map_or(value.word().0, |hash| hash.0)
}

#[inline]
fn hash_with(add: impl FnOnce(&mut FxHasher)) -> usize {
    let mut hasher = FxHasher::default();
    add(&mut hasher);
    scramble(hasher.finish())
}

/// Folding the halves of a product brings every bit of the word to the low bits. One round leaves
/// patterns among evenly spaced words, such as addresses.
#[inline]
fn scramble(word: u64) -> usize {
    const GOLDEN_RATIO: u128 = 0x9e37_79b9_7f4a_7c15;
    let fold = |word: u64| {
        let product = u128::from(word) * GOLDEN_RATIO;
        ((product >> u64::BITS) ^ product) as u64
    };
    (fold(fold(word)) & FIXNUM_MAX as u64) as usize
}

#[inline]
fn add_identity(hasher: &mut FxHasher, value: Value) {
    if let Some(words) = value.number_words() {
        words.iter().for_each(|word| hasher.write_u64(word.get()));
    } else if let Some(parts) = number_parts(value) {
        parts.iter().for_each(|part| add_identity(hasher, part));
    } else if nan::is_plain(value.word()) {
        hasher.write_u64(nan::PLAIN_WORD);
    } else {
        hasher.write_u64(identity(value));
    }
}

fn add_structure(hasher: &mut FxHasher, mut value: Value, budget: &mut usize) {
    while let Some(pair) = value.view::<Pair>() {
        let Some(left) = budget.checked_sub(1) else { return };
        *budget = left;
        hasher.write_u8(b'(');
        match pair.car().view::<i64>() {
            Some(_) => add_identity(hasher, pair.car()),
            None => add_structure(hasher, pair.car(), budget),
        }
        value = pair.cdr();
    }
    if let Some(vector) = value.view::<Vector>() {
        let elements = vector.elements();
        let count = elements.len().min(*budget);
        *budget -= count;
        hasher.write_usize(elements.len());
        elements.iter().take(count).for_each(|element| add_structure(hasher, element, budget));
    } else if let Some(string) = value.view::<Str>() {
        string.raw_bytes().add_to(hasher);
    } else if let Some(vector) = value.view::<NumericVector>() {
        match vector.float_bits() {
            Some(floats) => floats.for_each(|bits| hasher.write_u64(bits)),
            None => vector.raw_bytes().add_to(hasher),
        }
    } else {
        add_identity(hasher, value);
    }
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashSet;

    use super::*;

    fn ring(rt: &mut Runtime, items: &[usize]) -> Value {
        let last = rt.cons(items[items.len() - 1].into(), Value::NULL);
        let front = items[..items.len() - 1].iter().map(|&item| item.into());
        let list = rt.list_onto(front, last.into());
        last.set_cdr(rt, list);
        list
    }

    #[test]
    fn cycles_that_unfold_alike_hash_alike() {
        let rt = &mut *Runtime::new();
        let [short, long, other] =
            [&[1, 2][..], &[1, 2, 1, 2], &[1, 2, 1]].map(|items| ring(rt, items));
        assert_eq!(equal_hash(rt, short), equal_hash(rt, long));
        assert_ne!(equal_hash(rt, short), equal_hash(rt, other));
    }

    #[test]
    fn copies_hash_alike_only_where_they_are_the_same() {
        let rt = &mut *Runtime::new();
        let [x, y] = [1e200; 2].map(|number| rt.flonum(number));
        assert_ne!(eq_hash(rt, x), eq_hash(rt, y));
        assert_eq!(eqv_hash(rt, x), eqv_hash(rt, y));

        let [a, b, c] = ["text", "text", "test"].map(|text| rt.string_from_utf8(text));
        assert_eq!(string_hash(rt, a), string_hash(rt, b));
        assert_ne!(string_hash(rt, a), string_hash(rt, c));
        assert_ne!(eqv_hash(rt, a.into()), eqv_hash(rt, b.into()));

        let [v, w] = [[a.into(), x], [b.into(), y]].map(|elements| rt.vector(2, elements).into());
        assert_eq!(equal_hash(rt, v), equal_hash(rt, w));
    }

    #[test]
    fn evenly_spaced_keys_spread_over_the_low_bits() {
        let rt = &mut *Runtime::new();
        for stride in [1, 2, 1000, 1 << 10, 1 << 32] {
            let buckets: FxHashSet<usize> =
                (0..1024usize).map(|key| eq_hash(rt, (key * stride).into()) % 1024).collect();
            assert!(buckets.len() > 600, "stride {stride} fills {} buckets", buckets.len());
        }
    }
}
