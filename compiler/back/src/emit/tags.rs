//! Tests tags, and puts them on and takes them off. See [`brolga_abi::word`].

use brolga_abi::element::Element;
use brolga_abi::layout::Kind;
use brolga_abi::word::*;
use brolga_middle::types::{Kinds, Type};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

use super::{Emitter, field_offset};

/// The kinds that the word alone shows, with the mask and the bits under it.
const WORD_PATTERNS: [(Kinds, u64, u64); 9] = [
    (Kinds::FIXNUM, TAG_MASK, 0),
    (Kinds::PAIR, TAG_MASK, Tag::Pair as u64),
    (Kinds::VECTOR, TAG_MASK, Tag::Vector as u64),
    (Kinds::PROCEDURE, TAG_MASK, Tag::Procedure as u64),
    (Kinds::FLONUM, FLONUM_TAG_MASK, FLONUM_TAG),
    (Kinds::CHAR, LOW_BYTE, Immediate::Char as u64),
    (Kinds::STATIC_SYMBOL, LOW_BYTE, Immediate::Symbol as u64),
    (Kinds::FALSE, LOW_BYTE, Immediate::False as u64),
    (Kinds::TRUE, LOW_BYTE, Immediate::True as u64),
];
const LOW_BYTE: u64 = 0xff;

/// The kinds that a header shows, besides the numeric vectors. A flonum may be of either sort.
const HEADER_PATTERNS: [(Kinds, Kind); 9] = [
    (Kinds::DYNAMIC_SYMBOL, Kind::Symbol),
    (Kinds::STRING, Kind::String),
    (Kinds::PORT, Kind::Port),
    (Kinds::VALUES, Kind::Values),
    (Kinds::FLONUM, Kind::Flonum),
    (Kinds::BIGNUM, Kind::PositiveBignum),
    (Kinds::BIGNUM, Kind::NegativeBignum),
    (Kinds::RATIO, Kind::Ratio),
    (Kinds::COMPLEX, Kind::Complex),
];

impl Emitter<'_> {
    /// Zero exactly if the bits of the value under the mask are as given.
    pub fn mismatch(&mut self, value: Value, mask: u64, bits: u64) -> Value {
        if mask == LOW_BYTE {
            let byte = self.ins().ireduce(I8, value);
            return self.ins().icmp_imm_u(IntCC::NotEqual, byte, bits as i64);
        }
        let difference =
            if bits == 0 { value } else { self.ins().iadd_imm_s(value, -(bits as i64)) };
        self.ins().band_imm_u(difference, mask as i64)
    }

    /// Goes to `yes` if a value, of which `known` is known, is of the wanted kinds.
    pub fn branch_on_kinds(
        &mut self,
        value: Value,
        known: Type,
        wanted: Kinds,
        yes: Block,
        no: Block,
    ) {
        if known.is_within(wanted) || !known.may_be(wanted) {
            return self.jump(if known.is_within(wanted) { yes } else { no }, &[]);
        }
        let wanted = wanted & known.kinds();
        if !wanted.overlaps(Kinds::IMMEDIATE | Kinds::FLONUM)
            && known.without(wanted).is_within(Kinds::IMMEDIATE)
        {
            let is_pointer = self.ins().band_imm_u(value, POINTER_BIT as i64);
            return self.branch(is_pointer, yes, no);
        }
        let in_word: Vec<_> =
            WORD_PATTERNS.iter().filter(|(kind, ..)| wanted.overlaps(*kind)).collect();
        let vectors = Element::ALL.iter().map(|&it| (Kinds::vector_of(it), it.kind()));
        let mut in_header: Vec<_> = HEADER_PATTERNS.into_iter().chain(vectors).collect();
        in_header.retain(|(kind, _)| wanted.overlaps(*kind));
        let mut left = in_word.len() + in_header.len();
        let mut accept_unless = |this: &mut Self, mismatch: Value, is_rest_cold: bool| {
            left -= 1;
            if left == 0 {
                return this.branch(mismatch, no, yes);
            }
            let next = if is_rest_cold { this.cold_block() } else { this.block() };
            this.branch(mismatch, next, yes);
            this.enter(next);
        };
        for &(kind, mask, bits) in in_word {
            let mismatch = self.mismatch(value, mask, bits);
            accept_unless(self, mismatch, wanted == Kinds::FLONUM && kind == Kinds::FLONUM);
        }
        if !in_header.is_empty() {
            self.require_tag(value, Tag::Object, no);
        }
        for (_, kind) in in_header {
            let byte =
                self.ins().load(I8, MemFlagsData::trusted(), value, field_offset(Tag::Object, 0));
            let mismatch = self.ins().icmp_imm_u(IntCC::NotEqual, byte, kind as i64);
            accept_unless(self, mismatch, false);
        }
    }

    pub fn require_kinds(&mut self, value: Value, known: Type, wanted: Kinds, otherwise: Block) {
        if !known.is_within(wanted) {
            let next = self.block();
            self.branch_on_kinds(value, known, wanted, next, otherwise);
            self.enter(next);
        }
    }

    pub fn require_tag(&mut self, value: Value, tag: Tag, otherwise: Block) {
        let mismatch = self.mismatch(value, TAG_MASK, tag as u64);
        self.forbid(mismatch, otherwise);
    }

    /// The value must have the tag of an object with a header.
    pub fn require_header(&mut self, value: Value, kind: Kind, otherwise: Block) {
        let offset = field_offset(Tag::Object, 0);
        let byte = self.ins().load(I8, MemFlagsData::trusted(), value, offset);
        let mismatch = self.ins().icmp_imm_u(IntCC::NotEqual, byte, kind as i64);
        self.forbid(mismatch, otherwise);
    }

    /// Tags 64 bits as a fixnum, or goes to `otherwise` if their integer is too large.
    pub fn require_fixnum_of(&mut self, bits: Value, is_signed: bool, otherwise: Block) -> Value {
        let tagged = self.tag_fixnum(bits);
        let is_fixnum = if is_signed {
            let restored = self.untag_fixnum(tagged);
            self.ins().icmp(IntCC::Equal, restored, bits)
        } else {
            self.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, bits, FIXNUM_MAX)
        };
        self.require(is_fixnum, otherwise);
        tagged
    }

    pub fn untag_fixnum(&mut self, value: Value) -> Value {
        match self.as_constant(value) {
            Some(bits) => self.word((bits >> TAG_BITS) as u64),
            None => self.ins().sshr_imm_u(value, i64::from(TAG_BITS)),
        }
    }

    pub fn tag_fixnum(&mut self, integer: Value) -> Value {
        self.ins().ishl_imm_u(integer, i64::from(TAG_BITS))
    }

    pub fn tag_char(&mut self, code: Value) -> Value {
        let payload = self.ins().ishl_imm_u(code, i64::from(PAYLOAD_SHIFT));
        self.ins().iadd_imm_u(payload, Immediate::Char as i64)
    }

    pub fn fixnum_to_float(&mut self, value: Value) -> Value {
        let integer = self.untag_fixnum(value);
        self.ins().fcvt_from_sint(F64, integer)
    }

    /// Decodes a self-tagged double, or goes elsewhere for any other value.
    pub fn decode_float(&mut self, value: Value, otherwise: Block) -> Value {
        let bits = self.decode_float_bits(value, otherwise);
        self.ins().bitcast(F64, MemFlagsData::new(), bits)
    }

    pub fn decode_float_bits(&mut self, value: Value, otherwise: Block) -> Value {
        let mismatch = self.mismatch(value, FLONUM_TAG_MASK, FLONUM_TAG);
        self.forbid(mismatch, otherwise);
        self.untag_float(value)
    }

    /// The bits of a self-tagged double.
    pub fn untag_float(&mut self, value: Value) -> Value {
        let rotated = self.ins().rotr_imm_u(value, i64::from(FLONUM_ROTATION));
        // Unlike an addition, a subtraction takes a wide constant straight from memory.
        let bias = self.word(FLONUM_BIAS);
        self.ins().isub(rotated, bias)
    }

    /// Encodes a double in a word, or goes elsewhere if it needs a box.
    pub fn encode_float(&mut self, float: Value, otherwise: Block) -> Value {
        let bits = self.ins().bitcast(I64, MemFlagsData::new(), float);
        self.encode_float_bits(bits, otherwise)
    }

    pub fn encode_float_bits(&mut self, bits: Value, otherwise: Block) -> Value {
        let negated_bias = self.word(FLONUM_BIAS.wrapping_neg());
        let biased = self.ins().isub(bits, negated_bias);
        let value = self.ins().rotl_imm_u(biased, i64::from(FLONUM_ROTATION));
        let mismatch = self.mismatch(value, FLONUM_TAG_MASK, FLONUM_TAG);
        self.forbid(mismatch, otherwise);
        value
    }
}
