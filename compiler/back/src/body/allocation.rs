//! Builds objects. Those made with no safepoint between them share one check of the heap's limit.

use std::mem::offset_of;

use brolga_abi::layout::{Header, Kind, MAX_GROUP_BYTES, ProcedureHead, WORD_BYTES, object_bytes};
use brolga_abi::{Primitive, Tag, Word};
use brolga_middle::ir::*;
use brolga_middle::types::Type;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};

use crate::emit::{Age, Emitter, field_offset};
use crate::operations::Lowering;
use crate::unit::{LinkSymbol, Unit};

/// The state of allocation within one continuation.
#[derive(Default)]
pub struct Allocator {
    /// The group's address, and the part of it that is still unused.
    reserved: Option<(Value, std::ops::Range<usize>)>,
    /// The objects made since the last safepoint. They are young, so stores need no barrier.
    fresh: Vec<Var>,
}

impl Allocator {
    pub fn is_fresh(&self, operation: &Operation) -> bool {
        operation
            .args
            .first()
            .and_then(|atom| atom.var())
            .is_some_and(|var| self.fresh.contains(&var))
    }

    pub fn passed(&mut self, operation: &Operation) {
        if Lowering::of(operation) != Lowering::Inline {
            self.fresh.clear();
        }
    }

    /// Translates the first of the statements, reserving space for those after it too.
    pub fn allocate(&mut self, emitter: &mut Emitter, statements: &[Statement]) {
        let bytes = size(&statements[0]).expect("the statement allocates");
        match &statements[0] {
            Statement::Let(_, Operation { site, .. }) | Statement::Closures(_, site) => {
                emitter.at(*site)
            }
            Statement::Fix(_) => {}
        }
        if bytes <= MAX_GROUP_BYTES
            && self.reserved.as_ref().is_none_or(|(_, unused)| unused.is_empty())
        {
            self.reserve(emitter, group_size(statements));
        }
        match &statements[0] {
            Statement::Let(var, operation) => {
                let object = self.object(emitter, operation);
                emitter.frame.define(*var, object);
            }
            Statement::Closures(closures, _) if bytes <= MAX_GROUP_BYTES => {
                self.closures(emitter, closures)
            }
            Statement::Closures(closures, _) => return self.large_closures(emitter, closures),
            Statement::Fix(_) => unreachable!("closures have been converted"),
        }
        self.fresh.extend(statements[0].results());
    }

    fn reserve(&mut self, emitter: &mut Emitter, bytes: usize) {
        self.fresh.clear();
        self.reserved = Some((emitter.allocate(bytes), 0..bytes));
    }

    /// Takes space for an object from the group.
    fn take(&mut self, tag: Tag, words: usize) -> NewObject {
        let (base, unused) = self.reserved.as_mut().expect("space is reserved");
        let place = NewObject { base: *base, offset: unused.start, tag };
        unused.start += object_bytes(words);
        place
    }

    fn object(&mut self, emitter: &mut Emitter, operation: &Operation) -> Value {
        let count = operation.args.len();
        let header = |kind| Some(Atom::Word(Word(Header::new(kind, count).0)));
        let (tag, first) = match operation.op {
            Op::Primitive(Primitive::Cons) => (Tag::Pair, None),
            Op::Primitive(Primitive::MakeRecord) => (Tag::Object, None),
            Op::Primitive(Primitive::Vector) => (Tag::Vector, Some(Atom::count(count))),
            Op::Primitive(Primitive::Values) => (Tag::Object, header(Kind::Values)),
            _ => (Tag::Object, header(Kind::Box)),
        };
        let place = self.take(tag, words(operation));
        for (index, atom) in first.iter().chain(&operation.args).enumerate() {
            place.initialise(emitter, index, *atom);
        }
        place.pointer(emitter)
    }

    fn closures(&mut self, emitter: &mut Emitter, closures: &[Closure]) {
        let places: Vec<NewObject> =
            closures.iter().map(|it| self.take(Tag::Procedure, 1 + it.captured.len())).collect();
        for (closure, place) in closures.iter().zip(&places) {
            let pointer = place.pointer(emitter);
            emitter.frame.define(closure.var, pointer);
        }
        closures
            .iter()
            .zip(places)
            .for_each(|(closure, place)| place.fill_closure(emitter, closure));
    }

    /// Allocates closures one at a time, and then fills in where they capture later ones.
    fn large_closures(&mut self, emitter: &mut Emitter, closures: &[Closure]) {
        for closure in closures {
            self.reserve(emitter, object_bytes(1 + closure.captured.len()));
            let place = self.take(Tag::Procedure, 1 + closure.captured.len());
            let pointer = place.pointer(emitter);
            emitter.frame.define(closure.var, pointer);
            place.fill_closure(emitter, closure);
        }
        for (position, closure) in closures.iter().enumerate() {
            for (index, &(_, atom)) in closure.captured.iter().enumerate() {
                if closures[position + 1..].iter().any(|later| atom == later.var.into()) {
                    let (object, value) =
                        (emitter.variable(closure.var), emitter.operand(atom, Repr::Tagged));
                    emitter.store_with_barrier(
                        object,
                        field_offset(Tag::Procedure, 1 + index),
                        value,
                        Type::ANY,
                        Age::Unknown,
                    );
                }
            }
        }
    }
}

/// Where a new object goes.
#[derive(Clone, Copy)]
struct NewObject {
    base: Value,
    offset: usize,
    tag: Tag,
}

impl NewObject {
    fn pointer(self, emitter: &mut Emitter) -> Value {
        emitter.ins().iadd_imm_s(self.base, (self.offset + self.tag as usize) as i64)
    }

    fn initialise(self, emitter: &mut Emitter, index: usize, atom: Atom) {
        let value = emitter.operand(atom, Repr::Tagged);
        emitter.store(self.base, (self.offset + index * WORD_BYTES) as i32, value);
    }

    /// A variable that has no value yet is left as `#f`.
    fn fill_closure(self, emitter: &mut Emitter, closure: &Closure) {
        let code = match closure.procedure {
            Some(proc) => emitter.address(LinkSymbol::Unit(Unit::Entry(proc)), 0),
            None => emitter.word(0),
        };
        let count = emitter.ins().iconst(I32, closure.captured.len() as i64);
        let (flags, offset) =
            (MemFlagsData::trusted(), |field: usize| (self.offset + field) as i32);
        emitter.ins().istore32(flags, code, self.base, offset(offset_of!(ProcedureHead, code)));
        emitter.ins().store(
            flags,
            count,
            self.base,
            offset(offset_of!(ProcedureHead, captured_count)),
        );
        for (index, &(_, atom)) in closure.captured.iter().enumerate() {
            let is_ready = atom.var().is_none_or(|var| emitter.frame.has(var));
            self.initialise(emitter, 1 + index, if is_ready { atom } else { Atom::FALSE });
        }
    }
}

fn words(operation: &Operation) -> usize {
    let is_headless =
        matches!(operation.op, Op::Primitive(Primitive::Cons | Primitive::MakeRecord));
    operation.args.len() + usize::from(!is_headless)
}

/// The bytes that a statement allocates inline, if it does.
fn size(statement: &Statement) -> Option<usize> {
    match statement {
        Statement::Let(_, operation) => (Lowering::of(operation) == Lowering::Allocation)
            .then(|| object_bytes(words(operation))),
        Statement::Closures(closures, _) => {
            Some(closures.iter().map(|it| object_bytes(1 + it.captured.len())).sum())
        }
        Statement::Fix(_) => None,
    }
}

/// The bytes for the first statement, and for as many more as come before a safepoint and fit.
fn group_size(statements: &[Statement]) -> usize {
    let mut total = 0;
    for statement in statements {
        match (size(statement), statement) {
            (Some(bytes), _) if total + bytes <= MAX_GROUP_BYTES => total += bytes,
            (None, Statement::Let(_, operation)) if Lowering::of(operation) == Lowering::Inline => {
            }
            _ => break,
        }
    }
    total
}
