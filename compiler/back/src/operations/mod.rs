//! Inline code for operations. Checks are emitted only where the operands' types leave them open.
//!
//! When a check fails, the code calls the runtime's own version of the primitive with the same
//! operands. That raises the error, so both engines word it alike.

mod arithmetic;
mod checked_fixnums;
mod complex;
mod data;
mod elements;
mod fixnums;
mod floats;
mod foreign;
mod lanes;
mod predicates;
mod raw_floats;
mod records;
mod text;
mod words;

use brolga_abi::Primitive;
use brolga_middle::ir::{Atom, Op, Operation, Repr};
use brolga_middle::types::{Kinds, Type};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use smallvec::SmallVec;

pub use arithmetic::slow_arithmetic_stub;
pub use predicates::test;

use crate::emit::Emitter;
use crate::unit::Stub;

/// Objects with more operands than this are built by the runtime.
const MAX_INLINE_OPERANDS: usize = 32;

/// What kind of code a statement becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lowering {
    /// Inline, and with no safepoint.
    Inline,
    /// Inline, with a slow path that may collect.
    FastPath,
    Allocation,
    /// An ordinary call, which live variables must be saved for.
    Call,
}

impl Lowering {
    pub fn of(operation: &Operation) -> Lowering {
        use Primitive::*;
        match operation.op {
            Op::Primitive(List) => Lowering::Call,
            Op::Foreign(op) => foreign::lowering(op),
            op if op.allocates() && operation.args.len() <= MAX_INLINE_OPERANDS => {
                Lowering::Allocation
            }
            _ if operation.is_on_raw_floats() => Lowering::FastPath,
            Op::BoxWord if !operation.subject().ty.is_within(Kinds::FIXNUM) => Lowering::FastPath,
            _ if let Some(access) = operation.access() => elements::lowering(access, operation),
            _ if let Some(primitive) = operation.fixnum_arithmetic() => {
                checked_fixnums::lowering(primitive)
            }
            Op::Primitive(primitive) | Op::Float(primitive) | Op::Flonum(primitive)
                if floats::c_function(primitive).is_some() =>
            {
                Lowering::Call
            }
            Op::Primitive(
                ReadChar | PeekChar | WriteChar | IntegerToChar | RealPart | ImagPart,
            )
            | Op::Primitive(ReadByte | PeekByte | WriteByte | GetByte | LookaheadByte | PutByte)
            | Op::BoxFloat
            | Op::FloatToExact
            | Op::Flonum(_) => Lowering::FastPath,
            Op::Primitive(_) if operation.arithmetic().is_some() => Lowering::FastPath,
            Op::Primitive(_) if operation.is_indexed() || operation.is_length() => Lowering::Inline,
            Op::Primitive(
                SetCar | SetCdr | RecordRef | RecordSet | CharToInteger | DynamicState
                | SetDynamicState | CheckAssigned | PortServer | IsInterruptDue,
            ) => Lowering::Inline,
            Op::Primitive(_) => Lowering::Call,
            _ => Lowering::Inline,
        }
    }
}

pub type Operands = SmallVec<[Value; 3]>;

pub fn operands(emitter: &mut Emitter, operation: &Operation) -> Operands {
    let args = operation.args.iter().enumerate();
    args.map(|(index, &atom)| emitter.operand(atom, operation.op.operand_repr(index))).collect()
}

/// Emits a statement that is no allocation. `is_fresh` says that its first operand is a young
/// object.
pub fn statement(
    emitter: &mut Emitter,
    operation: &Operation,
    operands: &[Value],
    is_fresh: bool,
) -> Value {
    match operation.op {
        Op::UnboxFloat | Op::UnboxWord
            if let Some(unboxed) = emitter.by_product(operation.op, &operation.args) =>
        {
            unboxed
        }
        Op::Copy => operands[0],
        Op::Mark => emitter.ins().get_frame_pointer(I64),
        Op::Foreign(op) => foreign::compute(emitter, op, operation, operands),
        Op::Lanes(lanewise, element) => {
            lanes::compute(emitter, lanewise, element, operation, operands)
        }
        Op::Word(primitive) => words::compute(emitter, primitive, operation, operands),
        Op::ProductModulo(reduction) => words::product_modulo(emitter, reduction, operands),
        Op::BoxWord => words::box_word(emitter, operands[0], operation.subject().ty),
        Op::UnboxWord => words::unbox_word(emitter, operands[0], operation.subject().ty),
        Op::FloatToExact => arithmetic::float_to_exact(emitter, operands[0]),
        Op::WordToFloat => emitter.ins().fcvt_from_uint(F64, operands[0]),
        Op::RawFloat => raw_floats::load_float(emitter, operation, operands),
        Op::Flonum(Primitive::FloatVectorRef) => {
            let float = raw_floats::load_float(emitter, operation, operands);
            floats::box_float(emitter, float)
        }
        _ if operation.is_on_raw_floats() => raw_floats::compute(emitter, operation, operands),
        Op::Fixnum(primitive) => fixnums::unchecked(emitter, primitive, operation, operands),
        Op::Float(primitive) => floats::compute(emitter, primitive, operands),
        Op::Flonum(primitive) => {
            let doubles: Operands =
                operands.iter().map(|&it| floats::unbox_float(emitter, it)).collect();
            let result = floats::compute(emitter, primitive, &doubles);
            floats::box_float(emitter, result)
        }
        Op::Primitive(Primitive::PortServer) => text::port_server(emitter, operation, operands[0]),
        Op::BoxFloat => floats::box_float(emitter, operands[0]),
        Op::UnboxFloat => floats::unbox_float(emitter, operands[0]),
        Op::FixnumToFloat => emitter.fixnum_to_float(operands[0]),
        Op::Primitive(primitive) | Op::FloatElement(primitive) | Op::WordElement(primitive)
            if let Some(access) = operation.access() =>
        {
            elements::compute(emitter, primitive, access, operation, operands)
        }
        _ if let Some(primitive) = operation.fixnum_arithmetic() => {
            checked_fixnums::compute(emitter, primitive, operation, operands)
        }
        Op::Primitive(primitive) if Lowering::of(operation) == Lowering::Call => {
            emitter.call_primitive(primitive, operands)
        }
        Op::Primitive(primitive) if operation.arithmetic().is_some() => {
            arithmetic::compute(emitter, primitive, operation, operands)
        }
        Op::Primitive(primitive @ (Primitive::RealPart | Primitive::ImagPart)) => {
            complex::part(emitter, primitive, operation, operands[0])
        }
        Op::Primitive(primitive) if Lowering::of(operation) == Lowering::FastPath => {
            text::compute(emitter, primitive, operation, operands)
        }
        _ => data::compute(emitter, operation, operands, is_fresh),
    }
}

/// Emits an operation's checks, which go to the block they are given if they fail, and then the
/// code in that block that raises the error.
fn checked(
    emitter: &mut Emitter,
    operation: &Operation,
    operands: &[Value],
    checks: impl FnOnce(&mut Emitter, Block),
) {
    if !operation.may_fail() {
        return;
    }
    let (failure, next) = (emitter.cold_block(), emitter.block());
    check_types(emitter, operation, operands, failure);
    checks(emitter, failure);
    emitter.jump(next, &[]);
    emitter.enter(failure);
    match operation.op {
        Op::Step(_, whole) => emitter.fail(whole, &operands[operands.len() - 1..]),
        Op::Primitive(primitive) | Op::Check(primitive) => {
            let operands = for_runtime(emitter, operation, operands);
            emitter.fail(primitive, &operands);
        }
        other => unreachable!("{other:?} cannot fail"),
    }
    emitter.enter(next);
}

/// Emits inline code that may give up and go to the block it is given. There the runtime's version
/// of the primitive takes over: to give the result if the lowering is a fast path, or else to fail.
fn with_slow_path(
    emitter: &mut Emitter,
    primitive: Primitive,
    operation: &Operation,
    operands: &[Value],
    inline: impl FnOnce(&mut Emitter, Block) -> Value,
) -> Value {
    let (slow, done) = (emitter.cold_block(), emitter.block());
    let value = inline(emitter, slow);
    if Lowering::of(operation) == Lowering::Inline {
        emitter.jump(done, &[]);
        emitter.enter(slow);
        let operands = for_runtime(emitter, operation, operands);
        emitter.fail(primitive, &operands);
        emitter.enter(done);
        return value;
    }
    let result = emitter.parameter(done, I64);
    emitter.jump(done, &[value]);
    emitter.enter(slow);
    let operands = for_runtime(emitter, operation, operands);
    let value = emitter.call_slow(Stub::SlowPrimitive(primitive), &operands, &[]);
    emitter.jump(done, &[value]);
    emitter.enter(done);
    result
}

/// The operands for a call on a cold path. Constants are made afresh, lest they hold registers on
/// the hot one. An unboxed number is never the cause of a failure, so a zero can stand for it.
fn for_runtime(emitter: &mut Emitter, operation: &Operation, operands: &[Value]) -> Operands {
    let remade = |(index, &atom): (usize, &Atom)| match operation.op.operand_repr(index) {
        Repr::Float => emitter.constant(Atom::Float(0)),
        Repr::Word | Repr::Lanes(_) => emitter.constant(Atom::count(0)),
        Repr::Tagged if atom.is_constant() => emitter.constant(atom),
        Repr::Tagged => operands[index],
    };
    operation.args.iter().enumerate().map(remade).collect()
}

fn check_types(emitter: &mut Emitter, operation: &Operation, operands: &[Value], otherwise: Block) {
    use brolga_abi::Type as Declared;
    for (index, &value) in
        operands.iter().enumerate().filter(|(index, _)| operation.needs_type_check(*index))
    {
        match operation.requirement(index) {
            // Only the expander makes these operands.
            Declared::RecordType | Declared::Index | Declared::Symbol => {}
            Declared::Byte => {
                let stray_bits =
                    emitter.ins().band_imm_s(value, !(0xff << brolga_abi::word::TAG_BITS));
                emitter.forbid(stray_bits, otherwise);
            }
            declared => emitter.require_kinds(
                value,
                operation.operand(index),
                Type::declared(declared).kinds(),
                otherwise,
            ),
        }
    }
}
