//! Dispatches on a word, through jump tables where the cases lie close together.

use brolga_abi::Word;
use brolga_abi::word::{PAYLOAD_SHIFT, TAG_BITS};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use crate::emit::Emitter;

/// A gap of up to this many values between cases is filled, so that one table serves both sides.
const MAX_GAP: u64 = 24;

pub fn emit(emitter: &mut Emitter, value: Value, cases: &[(Word, Block)], default: Block) {
    // Values of one kind share their low bits. Subtracting those and rotating them away leaves
    // small numbers for that kind, and huge ones for every other.
    let first = cases[0].0;
    let shift = if first.as_fixnum().is_some() { TAG_BITS } else { PAYLOAD_SHIFT };
    let low_bits = first.0 & ((1 << shift) - 1);
    let difference = emitter.ins().iadd_imm_s(value, -(low_bits as i64));
    let index = emitter.ins().rotr_imm_u(difference, i64::from(shift));

    let key = |word: Word| word.0.wrapping_sub(low_bits).rotate_right(shift);
    let mut entries: Vec<(u64, Block)> =
        cases.iter().map(|&(word, block)| (key(word), block)).collect();
    entries.sort_unstable();
    let gaps = entries
        .windows(2)
        .map(|pair| pair[0].0 + 1..pair[1].0)
        .filter(|gap| gap.end - gap.start <= MAX_GAP);
    let fillers: Vec<(u64, Block)> = gaps.flatten().map(|key| (key, default)).collect();
    emitter.switch(index, entries.into_iter().chain(fillers), default);
}
