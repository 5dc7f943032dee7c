//! Pseudo-random numbers from Blackman and Vigna's xoshiro256**. The state is a bytevector, so
//! that Scheme code can copy and save it.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};

use dashu_int::Sign;

use super::integer::Integer;
use super::limbs::{self, Limb};
use crate::value::Bytevector;
use crate::{Fault, Outcome, Runtime, Value};

const STATE_WORDS: usize = 4;

type StateWord = [Cell<u8>; size_of::<u64>()];

struct Generator(&'static [StateWord; STATE_WORDS]);

impl Generator {
    fn of(state: Bytevector) -> Outcome<Generator> {
        let words = state.cells().as_chunks().0.try_into();
        words.map(Generator).map_err(|_| Fault::wrong_type("a random state", state.into()))
    }

    fn next(&self) -> u64 {
        let [a, b, c, d] =
            self.0.each_ref().map(|word| u64::from_le_bytes(word.each_ref().map(Cell::get)));
        let next = [a ^ b ^ d, a ^ b ^ c, a ^ c ^ b << 17, (b ^ d).rotate_left(45)];
        for (word, value) in self.0.iter().zip(next) {
            word.iter().zip(value.to_le_bytes()).for_each(|(cell, byte)| cell.set(byte));
        }
        b.wrapping_mul(5).rotate_left(7).wrapping_mul(9)
    }

    /// Draws as many bits as the limit has until they fall below it, so no result is favoured.
    fn fill_below(&self, out: &mut [Limb], limit: &[Limb]) {
        let top = limit.len() - 1;
        loop {
            out.fill_with(|| self.next());
            out[top] >>= limit[top].leading_zeros();
            if limbs::compare(out, limit).is_lt() {
                return;
            }
        }
    }

    /// Lemire's method: the high word of a product, drawn again in the rare case of bias.
    fn below(&self, limit: u64) -> u64 {
        loop {
            let (low, high) = self.next().carrying_mul(limit, 0);
            if low >= limit || low >= limit.wrapping_neg() % limit {
                return high;
            }
        }
    }
}

/// One step of SplitMix64, which spreads every bit of its input over the whole word.
fn scramble(word: u64) -> u64 {
    let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

pub(super) fn make_random_state(rt: &mut Runtime, i: Integer, j: Integer) -> Bytevector {
    let mut words: [u64; STATE_WORDS] = std::array::from_fn(|index| scramble(index as u64));
    for limbs in [i, j].map(Integer::magnitude) {
        for &limb in limbs.iter().chain(&[limbs.len() as Limb]) {
            words = words.map(|word| scramble(word ^ limb));
        }
    }
    rt.bytevector(size_of_val(&words), words.into_iter().flat_map(u64::to_le_bytes))
}

pub(super) fn entropy(rt: &mut Runtime) -> Integer {
    // The standard library keys these hashers from the operating system.
    Integer::new(rt, RandomState::new().hash_one(()).into())
}

pub(super) fn random_integer(
    rt: &mut Runtime,
    state: Bytevector,
    limit: Value,
) -> Outcome<Integer> {
    let generator = Generator::of(state)?;
    let positive = limit.view::<Integer>().filter(|limit| limit.compare(Integer::ZERO).is_gt());
    let limit = positive.ok_or_else(|| Fault::wrong_type("a positive exact integer", limit))?;
    Ok(match &*limit.magnitude() {
        &[limit] => Integer::new(rt, generator.below(limit).into()),
        limit => {
            Integer::build(rt, Sign::Positive, limit.len(), |out| generator.fill_below(out, limit))
        }
    })
}

pub(super) fn random_real(rt: &mut Runtime, state: Bytevector) -> Outcome {
    // An odd multiple of 2^-53 is neither zero nor one.
    let odd = Generator::of(state)?.next() >> (u64::BITS - f64::MANTISSA_DIGITS) | 1;
    Ok(rt.flonum(odd as f64 * (f64::EPSILON / 2.0)))
}
