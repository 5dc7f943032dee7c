//! The code of each [`Stub`].

use std::mem::offset_of;

use brolga_abi::context::{Context, REGISTER_ARGUMENTS, entry};
use brolga_abi::{Arity, Primitive, Tag, Word};
use brolga_middle::ir::Atom;
use brolga_middle::types::{Kinds, Type};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_codegen::isa::CallConv;

use crate::body::require_procedure;
use crate::emit::{Emitter, scheme_signature, signature};
use crate::entry::Incoming;
use crate::operations::slow_arithmetic_stub;
use crate::unit::{LinkSymbol, Stub};

pub fn define(emitter: &mut Emitter, stub: Stub) {
    let return_slow = |emitter: &mut Emitter, result: Value| {
        emitter.set_context_field(offset_of!(Context, slow_result), result);
        emitter.ins().return_(&[]);
    };
    match stub {
        Stub::Main => {
            let mut args = emitter.start(signature(CallConv::SystemV, [I32, I64], [I32]));
            args.push(emitter.address(LinkSymbol::Tables, 0));
            emitter.call_c(entry::MAIN, &args, &[]);
            emitter.unreachable();
        }
        Stub::Primitive(primitive) => {
            let Arity { required, rest } = primitive.arity();
            let mut args = emitter.start(scheme_signature(if rest { 1 } else { required }));
            if rest {
                args.insert(0, emitter.argument_buffer(0));
            }
            let result = run_primitive(emitter, primitive, &args);
            emitter.ins().return_(&[result]);
        }
        Stub::SlowPrimitive(primitive) => {
            let args = emitter.start_slow(primitive.arity().required);
            let result = run_primitive(emitter, primitive, &args);
            return_slow(emitter, result);
        }
        Stub::SlowArithmetic(primitive) => {
            let args = emitter.start_slow(primitive.arity().required);
            slow_arithmetic_stub(emitter, primitive, &args);
        }
        Stub::Allocate => {
            let bytes = emitter.start_slow(1)[0];
            let (context, frame) = (emitter.context(), emitter.ins().get_frame_pointer(I64));
            let address = emitter.call_c(entry::ALLOCATE, &[context, bytes, frame], &[I64])[0];
            return_slow(emitter, address);
        }
        Stub::DrainWriteLog => {
            emitter.start_slow(0);
            let context = emitter.context();
            emitter.call_c(entry::DRAIN_WRITE_LOG, &[context], &[]);
            emitter.ins().return_(&[]);
        }
        Stub::Attend => {
            emitter.start_slow(0);
            let nothing = emitter.constant(Atom::UNSPECIFIED);
            attend(emitter, nothing);
            emitter.ins().return_(&[]);
        }
        Stub::Apply | Stub::ApplyValues => apply(emitter, stub),
        Stub::Interpreted => {
            let (closure, args) =
                Incoming::start(emitter).arguments(emitter, Arity { required: 0, rest: true });
            let hook = emitter
                .program
                .apply_interpreted
                .expect("only programs with `eval` have this stub");
            let hook = emitter.constant(Atom::Procedure(hook));
            emitter.call_procedure(hook, &[closure, args[0]], true);
        }
    }
}

fn run_primitive(emitter: &mut Emitter, primitive: Primitive, args: &[Value]) -> Value {
    let args = [&[emitter.context()], args].concat();
    let value = emitter.call_c(primitive.description().symbol, &args, &[I64])[0];
    let (unusual, usual, done) = (emitter.cold_block(), emitter.block(), emitter.block());
    let result = emitter.parameter(done, I64);
    let needs_attention = emitter.needs_attention();
    emitter.branch(needs_attention, unusual, usual);
    emitter.enter(usual);
    emitter.jump(done, &[value]);
    emitter.enter(unusual);
    let value = attend(emitter, value);
    emitter.jump(done, &[value]);
    emitter.enter(done);
    result
}

/// Lets the runtime collect, keeping a result alive, or raises the fault that it reports.
fn attend(emitter: &mut Emitter, result: Value) -> Value {
    let (context, frame) = (emitter.context(), emitter.ins().get_frame_pointer(I64));
    let attended = emitter.call_c(entry::ATTEND, &[context, result, frame], &[I64, I64]);
    let (failed, done) = (emitter.cold_block(), emitter.block());
    emitter.branch(attended[1], failed, done);
    emitter.enter(failed);
    let raise = emitter.constant(Atom::Procedure(emitter.program.raise_fault));
    emitter.call_procedure(raise, &attended[..1], false);
    emitter.unreachable();
    emitter.enter(done);
    attended[0]
}

/// Makes the call if the list's elements fit the argument registers, and otherwise carries on.
fn apply_to_short_list(emitter: &mut Emitter, procedure: Value, list: Value) {
    let otherwise = emitter.block();
    let (mut elements, mut rest) = (Vec::new(), list);
    loop {
        let (ends, goes_on) = (emitter.block(), emitter.block());
        let is_empty = emitter.is_word(rest, Word::NULL);
        emitter.branch(is_empty, ends, goes_on);
        emitter.enter(ends);
        emitter.call_procedure(procedure, &elements, true);
        emitter.enter(goes_on);
        if elements.len() == REGISTER_ARGUMENTS {
            break;
        }
        emitter.require_tag(rest, Tag::Pair, otherwise);
        elements.push(emitter.field(rest, Tag::Pair, 0));
        rest = emitter.field(rest, Tag::Pair, 1);
    }
    emitter.jump(otherwise, &[]);
    emitter.enter(otherwise);
}

fn apply(emitter: &mut Emitter, stub: Stub) {
    let params = emitter.start(scheme_signature(2));
    let (procedure, arguments) = (params[0], params[1]);
    require_procedure(emitter, procedure);
    if stub == Stub::ApplyValues {
        let (several, single) = (emitter.block(), emitter.block());
        emitter.branch_on_kinds(arguments, Type::ANY, Kinds::VALUES, several, single);
        emitter.enter(single);
        emitter.call_procedure(procedure, &[arguments], true);
        emitter.enter(several);
    } else {
        apply_to_short_list(emitter, procedure, arguments);
    }
    let context = emitter.context();
    let count = emitter.call_c(entry::SPREAD_ARGUMENTS, &[context, arguments], &[I64])[0];
    emitter.poll(&[procedure, arguments]);
    let first: Vec<Value> =
        (0..REGISTER_ARGUMENTS).map(|index| emitter.buffered_argument(index)).collect();
    emitter.enter_procedure(procedure, count, &first, true);
}
