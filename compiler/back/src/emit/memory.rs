//! Loads, stores, allocation and the write barrier.

use std::mem::offset_of;

use brolga_abi::Tag;
use brolga_abi::context::Context;
use brolga_abi::layout::{MAX_GROUP_BYTES, WORD_BYTES, object_bytes};
use brolga_abi::word::POINTER_BIT;
use brolga_middle::types::{Kinds, Type};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

use super::Emitter;
use crate::unit::Stub;

/// The distance from a tagged pointer to a word of its object.
pub const fn field_offset(tag: Tag, index: usize) -> i32 {
    (index * WORD_BYTES) as i32 - tag as i32
}

/// A guess at the age of an object that is stored into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Age {
    LikelyNew,
    Unknown,
}

impl Emitter<'_> {
    pub fn load(&mut self, base: Value, offset: i32) -> Value {
        self.ins().load(I64, MemFlagsData::trusted(), base, offset)
    }

    pub fn store(&mut self, base: Value, offset: i32, value: Value) {
        self.ins().store(MemFlagsData::trusted(), value, base, offset);
    }

    pub fn field(&mut self, object: Value, tag: Tag, index: usize) -> Value {
        self.load(object, field_offset(tag, index))
    }

    pub fn context(&mut self) -> Value {
        self.ins().get_pinned_reg(I64)
    }

    pub fn context_field(&mut self, offset: usize) -> Value {
        let context = self.context();
        self.load(context, offset as i32)
    }

    pub fn set_context_field(&mut self, offset: usize, value: Value) {
        let context = self.context();
        self.store(context, offset as i32, value);
    }

    pub fn needs_attention(&mut self) -> Value {
        let context = self.context();
        self.ins().load(
            I8,
            MemFlagsData::trusted(),
            context,
            offset_of!(Context, needs_attention) as i32,
        )
    }

    /// Lets the runtime raise a fault or collect, if it has asked to.
    pub fn poll(&mut self, temporaries: &[Value]) {
        let (slow, done) = (self.cold_block(), self.block());
        let is_wanted = self.needs_attention();
        self.branch(is_wanted, slow, done);
        self.enter(slow);
        self.call_slow(Stub::Attend, &[], temporaries);
        self.jump(done, &[]);
        self.enter(done);
    }

    /// The address of so many fresh bytes. This may collect.
    pub fn allocate(&mut self, bytes: usize) -> Value {
        let refill = |this: &mut Self| {
            let size = this.word(bytes as u64);
            this.call_slow(Stub::Allocate, &[size], &[])
        };
        if bytes > MAX_GROUP_BYTES {
            return refill(self);
        }
        let (slow, done) = (self.cold_block(), self.block());
        let address = self.parameter(done, I64);
        let start = self.allocate_from_run(bytes, slow);
        self.jump(done, &[start]);

        self.enter(slow);
        let start = refill(self);
        self.jump(done, &[start]);
        self.enter(done);
        address
    }

    /// A fresh object that holds one raw word. This may collect.
    pub fn allocate_with_word(&mut self, header: Value, bits: Value) -> Value {
        let address = self.allocate(object_bytes(2));
        self.store(address, 0, header);
        self.store(address, WORD_BYTES as i32, bits);
        self.ins().iadd_imm_s(address, Tag::Object as i64)
    }

    /// Like [`Emitter::allocate`], if the current run has room. This never collects.
    pub fn allocate_from_run(&mut self, bytes: usize, otherwise: Block) -> Value {
        let context = self.context();
        let start = self.load(context, offset_of!(Context, allocation_next) as i32);
        let end = self.ins().iadd_imm_s(start, bytes as i64);
        let limit = self.load(context, offset_of!(Context, allocation_limit) as i32);
        let fits = self.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, limit);
        self.require(fits, otherwise);
        self.store(context, offset_of!(Context, allocation_next) as i32, end);
        start
    }

    /// Stores into an object that may be old. This never collects.
    pub fn store_with_barrier(
        &mut self,
        base: Value,
        offset: i32,
        value: Value,
        ty: Type,
        age: Age,
    ) {
        self.store(base, offset, value);
        if ty.is_within(Kinds::IMMEDIATE) {
            return;
        }
        let (full, done) = (self.cold_block(), self.block());
        if ty.may_be(Kinds::IMMEDIATE | Kinds::FLONUM) {
            let is_pointer = self.ins().band_imm_u(value, POINTER_BIT as i64);
            // Few flonums are boxed.
            let is_rare = ty.is_within(Kinds::IMMEDIATE | Kinds::FLONUM);
            let barrier = if is_rare { self.cold_block() } else { self.block() };
            self.branch(is_pointer, barrier, done);
            self.enter(barrier);
        }
        if age == Age::LikelyNew {
            let run_start = self.context_field(offset_of!(Context, run_start));
            let distance = self.ins().isub(base, run_start);
            let run_bytes = self.context_field(offset_of!(Context, run_bytes));
            let is_in_run = self.ins().icmp(IntCC::UnsignedLessThan, distance, run_bytes);
            self.forbid(is_in_run, done);
        }
        let context = self.context();
        let entry = self.load(context, offset_of!(Context, write_log_next) as i32);
        let slot = self.ins().iadd_imm_s(base, i64::from(offset));
        self.store(entry, 0, slot);
        let next = self.ins().iadd_imm_s(entry, WORD_BYTES as i64);
        self.store(context, offset_of!(Context, write_log_next) as i32, next);
        let limit = self.load(context, offset_of!(Context, write_log_limit) as i32);
        let has_room = self.ins().icmp(IntCC::UnsignedLessThan, next, limit);
        self.branch(has_room, done, full);

        self.enter(full);
        self.call_preserving(Stub::DrainWriteLog, Vec::new());
        self.jump(done, &[]);
        self.enter(done);
    }
}
