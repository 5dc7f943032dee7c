//! The code that a procedure object points to: it picks a clause by the argument count.

use std::mem::offset_of;

use brolga_abi::context::{Context, REGISTER_ARGUMENTS, entry};
use brolga_abi::{Arity, Primitive, Tag, Word};
use brolga_middle::ir::{Environment, Proc};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use crate::body;
use crate::emit::{Emitter, VariableHomes, scheme_signature};
use crate::unit::{LinkSymbol, Unit};

/// What a call to an unknown procedure passes.
pub struct Incoming {
    pub closure: Value,
    pub count: Value,
    registers: Vec<Value>,
}

pub fn procedure(emitter: &mut Emitter, proc: Proc) {
    let (procedure, shared) = (&emitter.program[proc], emitter.shared);
    let incoming = Incoming::start(emitter);
    let mut bodies = Vec::new();
    for (index, clause) in procedure.clauses.iter().enumerate() {
        let Arity { required, rest } = clause.arity;
        let relation = if rest { IntCC::UnsignedGreaterThanOrEqual } else { IntCC::Equal };
        let accepts = emitter.ins().icmp_imm_s(relation, incoming.count, required as i64);
        let (chosen, other) =
            (emitter.block(), emitter.block_that_is(index + 1 == procedure.clauses.len()));
        emitter.branch(accepts, chosen, other);
        emitter.enter(other);
        bodies.push((chosen, clause));
    }

    let symbol =
        |name: &str| shared.statics.literals.symbol(name).expect("interned with the statics");
    let name = emitter.word(procedure.name.as_deref().map_or(Word::FALSE, symbol).0);
    let expected = emitter.word(symbol(&procedure.describe_arity()).0);
    let count = emitter.tag_fixnum(incoming.count);
    emitter.fail(Primitive::WrongArgumentCount, &[name, expected, count]);

    for (block, clause) in bodies {
        emitter.enter(block);
        emitter.frame = VariableHomes::default();
        let (closure, mut args) = incoming.arguments(emitter, clause.arity);
        match procedure.environment {
            Environment::None => {}
            Environment::Own => args.insert(0, closure),
            Environment::Linked => args.insert(0, emitter.field(closure, Tag::Procedure, 1)),
        }
        if shared.census.known_calls[clause.func] == 0 {
            body::translate(emitter, clause.func, &args);
        } else {
            emitter.call_known(LinkSymbol::Unit(Unit::Function(clause.func)), &args, None);
        }
    }
}

impl Incoming {
    pub fn start(emitter: &mut Emitter) -> Incoming {
        let params = emitter.start(scheme_signature(2 + REGISTER_ARGUMENTS));
        Incoming { closure: params[0], count: params[1], registers: params[2..].to_vec() }
    }

    /// The closure, and the arguments for a clause that accepts their count.
    pub fn arguments(&self, emitter: &mut Emitter, arity: Arity) -> (Value, Vec<Value>) {
        let argument = |index| {
            self.registers.get(index).copied().unwrap_or_else(|| emitter.buffered_argument(index))
        };
        let mut values: Vec<Value> =
            [self.closure].into_iter().chain((0..arity.required).map(argument)).collect();
        if arity.rest {
            let (gathering, done) = (emitter.block(), emitter.block());
            values.push(emitter.word(Word::NULL.0));
            let has_more =
                emitter.ins().icmp_imm_s(IntCC::NotEqual, self.count, arity.required as i64);
            let none = emitter.block();
            emitter.branch(has_more, gathering, none);
            emitter.enter(none);
            emitter.jump(done, &values);

            emitter.enter(gathering);
            let gathered = self.gather(emitter, arity.required);
            emitter.jump(done, &gathered);
            values.iter_mut().for_each(|value| *value = emitter.parameter(done, I64));
            emitter.enter(done);
        }
        (values.remove(0), values)
    }

    /// The closure, the required arguments and a list of the others.
    fn gather(&self, emitter: &mut Emitter, required: usize) -> Vec<Value> {
        // All goes through the context, so that no register has to be kept across the call.
        emitter.buffer_arguments(0, &self.registers);
        emitter.set_context_field(offset_of!(Context, slow_result), self.closure);
        let (context, first) = (emitter.context(), emitter.word(required as u64));
        let list =
            emitter.call_c(entry::GATHER_ARGUMENTS, &[context, first, self.count], &[I64])[0];
        let mut values = vec![emitter.context_field(offset_of!(Context, slow_result))];
        values.extend((0..required).map(|index| emitter.buffered_argument(index)));
        values.push(list);
        emitter.poll(&values);
        values
    }
}
