//! Loads and stores the unboxed numbers in numeric vectors and bytevectors.

use brolga_abi::element::{Class, Element, Placement};
use brolga_abi::layout::Header;
use brolga_abi::word::{FIXNUM_MAX, TAG_BITS, TAG_MASK};
use brolga_abi::{Primitive, Tag, Type as Declared};
use brolga_middle::ir::{Access, Atom, Op, Operation};
use brolga_middle::types::{Kinds, Type};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{self, Block, InstBuilder, MemFlagsData, Value};

use super::{Lowering, check_types, complex, floats, with_slow_path};
use crate::emit::{Emitter, field_offset};

/// The runtime makes and takes apart the numbers that need the heap.
pub fn lowering(access: Access, operation: &Operation) -> Lowering {
    let always_fits = access.element.range().is_some() && access.element.bytes() < 8;
    let is_unboxed = matches!(operation.op, Op::FloatElement(_) | Op::WordElement(_));
    if always_fits || is_unboxed { Lowering::Inline } else { Lowering::FastPath }
}

pub fn compute(
    emitter: &mut Emitter,
    primitive: Primitive,
    access: Access,
    operation: &Operation,
    operands: &[Value],
) -> Value {
    with_slow_path(emitter, primitive, operation, operands, |emitter, slow| {
        check_types(emitter, operation, operands, slow);
        check_index(emitter, access, operation, operands, slow);
        let location = ElementAddress::of(emitter, access, operation, operands);
        match (operation.op, operands.get(Access::VALUE).filter(|_| access.stores)) {
            (Op::FloatElement(_), None) => return location.load_float(emitter),
            (Op::WordElement(_), None) => return location.load_bits(emitter),
            (_, None) => return location.load(emitter, slow),
            (Op::FloatElement(_), Some(&float)) => location.store_float(emitter, float),
            (Op::WordElement(_), Some(&word)) => location.store_bits(emitter, word),
            (_, Some(&value)) => {
                location.store(emitter, value, operation.operand(Access::VALUE), slow)
            }
        }
        emitter.constant(Atom::UNSPECIFIED)
    })
}

/// The length of a numeric vector, as a fixnum. Its header counts bytes.
pub fn length(emitter: &mut Emitter, vector: Value, element: Element) -> Value {
    let header = emitter.field(vector, Tag::Object, 0);
    let shift = Header::LENGTH_SHIFT - TAG_BITS + element.bytes().ilog2();
    emitter.ins().ushr_imm_u(header, i64::from(shift))
}

fn check_index(
    emitter: &mut Emitter,
    access: Access,
    operation: &Operation,
    operands: &[Value],
    failure: Block,
) {
    let (index, known) = (operands[1], operation.operand(1));
    let beyond_first = (access.width() as i64 - 1) << TAG_BITS;
    if operation.needs_bounds_check() {
        emitter.require_kinds(index, known, Kinds::FIXNUM, failure);
        let length = length(emitter, operands[0], access.holder());
        // Unsigned, so that a negative index fails too.
        let require_below_length = |emitter: &mut Emitter, index: Value| {
            let is_within = emitter.ins().icmp(IntCC::UnsignedGreaterThan, length, index);
            emitter.require(is_within, failure);
        };
        if beyond_first == 0 || !known.only(Kinds::FIXNUM).satisfies(Declared::Index) {
            require_below_length(emitter, index);
        }
        if beyond_first > 0 {
            let last = emitter.ins().iadd_imm_s(index, beyond_first);
            require_below_length(emitter, last);
        }
    }
    if operation.needs_alignment_check() {
        let misalignment = emitter.ins().band_imm_u(index, beyond_first);
        emitter.forbid(misalignment, failure);
    }
}

/// Carries on if the value is a number that such an element plainly can hold.
pub fn require_element(
    emitter: &mut Emitter,
    element: Element,
    value: Value,
    known: Type,
    otherwise: Block,
) {
    match element.class() {
        Class::Real => emitter.require_kinds(value, known, Kinds::FLONUM, otherwise),
        Class::Complex => emitter.require_kinds(value, known, Kinds::COMPLEX, otherwise),
        _ => require_fixnum_within(emitter, element, value, known, otherwise),
    }
}

fn require_fixnum_within(
    emitter: &mut Emitter,
    element: Element,
    value: Value,
    known: Type,
    otherwise: Block,
) {
    if known.is_fixnum_within(element) {
        return;
    }
    // Once the range starts at zero, one mask tests both the tag and the size.
    let (start, stray) = match (element, element.range()) {
        (Element::S64, _) | (_, None) => (0, TAG_MASK as i64),
        (Element::U64, _) => (0, !(FIXNUM_MAX << TAG_BITS)),
        (_, Some((low, high))) => (low as i64, !(((high - low) as i64) << TAG_BITS)),
    };
    let offset =
        if start == 0 { value } else { emitter.ins().iadd_imm_s(value, -start << TAG_BITS) };
    let stray_bits = emitter.ins().band_imm_s(offset, stray);
    emitter.forbid(stray_bits, otherwise);
}

/// Where an element lies.
#[derive(Clone, Copy)]
struct ElementAddress {
    base: Value,
    offset: i32,
    element: Element,
    is_swapped: bool,
    is_in_bytevector: bool,
}

impl ElementAddress {
    fn of(
        emitter: &mut Emitter,
        access: Access,
        operation: &Operation,
        operands: &[Value],
    ) -> ElementAddress {
        let (holder, index, stride) = (operands[0], operands[1], access.holder().bytes());
        let first = ElementAddress {
            base: holder,
            offset: field_offset(Tag::Object, 1),
            element: access.element,
            is_swapped: access.placement == Placement::BigEndian && access.element.bytes() > 1,
            is_in_bytevector: access.placement != Placement::InVector,
        };
        if let Some(constant) = operation.args[1].fixnum().and_then(|it| u16::try_from(it).ok()) {
            return ElementAddress {
                offset: first.offset + i32::from(constant) * stride as i32,
                ..first
            };
        }
        // A fixnum is its index times eight.
        let distance = match i64::from(stride.ilog2()) - i64::from(TAG_BITS) {
            0 => index,
            shift @ 1.. => emitter.ins().ishl_imm_u(index, shift),
            shift => emitter.ins().ushr_imm_u(index, -shift),
        };
        ElementAddress { base: emitter.ins().iadd(holder, distance), ..first }
    }

    /// Goes to `slow` if the number needs the heap, unless there is room at hand.
    fn load(self, emitter: &mut Emitter, slow: Block) -> Value {
        match self.element.class() {
            Class::Real => {
                let float = self.load_float(emitter);
                emitter.encode_float(float, slow)
            }
            Class::Complex => {
                let parts = self.halves().map(|half| half.load_float(emitter));
                complex::make(emitter, parts, slow)
            }
            class => self.load_integer(emitter, class == Class::Signed, slow),
        }
    }

    /// Goes to `slow` for anything but a fixnum in range or floats that tag themselves.
    fn store(self, emitter: &mut Emitter, value: Value, known: Type, slow: Block) {
        match self.element.class() {
            Class::Real => {
                let float = emitter.decode_float(value, slow);
                self.store_float(emitter, float);
            }
            Class::Complex => {
                let parts = complex::parts(emitter, value, slow);
                for (half, part) in self.halves().into_iter().zip(parts) {
                    half.store_float(emitter, part);
                }
            }
            Class::Unsigned | Class::Signed => self.store_integer(emitter, value, known, slow),
        }
    }

    fn load_integer(self, emitter: &mut Emitter, is_signed: bool, slow: Block) -> Value {
        let bits = self.load_bits(emitter);
        if self.bits_type() != I64 {
            let builder = emitter.ins();
            let wide =
                if is_signed { builder.sextend(I64, bits) } else { builder.uextend(I64, bits) };
            return emitter.tag_fixnum(wide);
        }
        emitter.require_fixnum_of(bits, is_signed, slow)
    }

    fn store_integer(self, emitter: &mut Emitter, value: Value, known: Type, slow: Block) {
        require_fixnum_within(emitter, self.element, value, known, slow);
        let mut bits = emitter.untag_fixnum(value);
        if self.bits_type() != I64 {
            bits = emitter.ins().ireduce(self.bits_type(), bits);
        }
        self.store_bits(emitter, bits);
    }

    fn load_float(self, emitter: &mut Emitter) -> Value {
        let ty = if self.element == Element::F32 { F32 } else { F64 };
        let float = if self.is_swapped {
            let bits = self.load_bits(emitter);
            emitter.ins().bitcast(ty, MemFlagsData::new(), bits)
        } else {
            emitter.ins().load(ty, unaligned(), self.base, self.offset)
        };
        if ty == F32 { emitter.ins().fpromote(F64, float) } else { float }
    }

    fn store_float(self, emitter: &mut Emitter, mut float: Value) {
        if self.is_in_bytevector {
            float = floats::settle_nan(emitter, float);
        }
        if self.element == Element::F32 {
            float = emitter.ins().fdemote(F32, float);
        }
        if self.is_swapped {
            let bits = emitter.ins().bitcast(self.bits_type(), MemFlagsData::new(), float);
            self.store_bits(emitter, bits);
        } else {
            emitter.ins().store(unaligned(), float, self.base, self.offset);
        }
    }

    fn load_bits(self, emitter: &mut Emitter) -> Value {
        let bits = emitter.ins().load(self.bits_type(), unaligned(), self.base, self.offset);
        if self.is_swapped { emitter.ins().bswap(bits) } else { bits }
    }

    fn store_bits(self, emitter: &mut Emitter, bits: Value) {
        let ordered = if self.is_swapped { emitter.ins().bswap(bits) } else { bits };
        emitter.ins().store(unaligned(), ordered, self.base, self.offset);
    }

    fn bits_type(self) -> ir::Type {
        ir::Type::int_with_byte_size(self.element.bytes() as u16).expect("a power of two")
    }

    /// The real and the imaginary part of a complex element.
    fn halves(self) -> [ElementAddress; 2] {
        let element = if self.element == Element::C64 { Element::F32 } else { Element::F64 };
        let real = ElementAddress { element, ..self };
        [real, ElementAddress { offset: self.offset + element.bytes() as i32, ..real }]
    }
}

fn unaligned() -> MemFlagsData {
    MemFlagsData::new().with_notrap()
}
