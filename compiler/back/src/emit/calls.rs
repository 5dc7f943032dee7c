//! The calling conventions. See also [`brolga_abi::context`].

use std::mem::offset_of;

use brolga_abi::context::{Context, REGISTER_ARGUMENTS};
use brolga_abi::element::Element;
use brolga_abi::layout::{ProcedureHead, WORD_BYTES};
use brolga_abi::{Effect, Primitive, Tag};
use brolga_middle::ir::{LANES_BYTES, Repr};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{
    self, AbiParam, FuncRef, InstBuilder, MemFlagsData, Signature, StackSlot, Value,
};
use cranelift_codegen::isa::CallConv;

use super::{CallShape, Emitter, field_offset};
use crate::target::WORD_ARGUMENT_REGISTERS;
use crate::unit::{LinkSymbol, Stub};

pub fn type_of(repr: Repr) -> ir::Type {
    match repr {
        Repr::Tagged | Repr::Word => I64,
        Repr::Float => F64,
        Repr::Lanes(element) => {
            let integer = ir::Type::int_with_byte_size(element.bytes() as u16);
            let lane = if element == Element::F64 { Some(F64) } else { integer };
            lane.and_then(|it| it.by((LANES_BYTES / element.bytes()) as u32))
                .expect("a power of two")
        }
    }
}

pub fn signature(
    call_conv: CallConv,
    params: impl IntoIterator<Item = ir::Type>,
    results: impl IntoIterator<Item = ir::Type>,
) -> Signature {
    let (params, returns) = (
        params.into_iter().map(AbiParam::new).collect(),
        results.into_iter().map(AbiParam::new).collect(),
    );
    Signature { params, returns, call_conv }
}

/// That of Scheme code which takes so many words and returns a value.
pub fn scheme_signature(word_count: usize) -> Signature {
    signature(CallConv::Tail, vec![I64; word_count], [I64])
}

/// For each parameter of a known function: whether it goes through the argument buffer.
fn overflows(types: impl Iterator<Item = ir::Type>) -> impl Iterator<Item = bool> {
    types.scan(0, |words, ty| {
        *words += usize::from(ty == I64);
        Some(ty == I64 && *words > WORD_ARGUMENT_REGISTERS)
    })
}

fn slow_operand_offset(index: usize) -> i32 {
    (offset_of!(Context, slow_operands) + index * WORD_BYTES) as i32
}

impl Emitter<'_> {
    /// Opens a known function, and gives its arguments.
    pub fn start_known(&mut self, params: &[ir::Type], results: &[Repr]) -> Vec<Value> {
        let in_buffer: Vec<bool> = overflows(params.iter().copied()).collect();
        let in_registers = params.iter().zip(&in_buffer).filter(|(_, it)| !**it).map(|(ty, _)| *ty);
        let results = results.iter().map(|&repr| type_of(repr));
        let mut registers =
            self.start(signature(CallConv::Tail, in_registers, results)).into_iter();
        let argument = |(index, is_in_buffer)| {
            if is_in_buffer { Some(self.buffered_argument(index)) } else { registers.next() }
        };
        in_buffer.into_iter().enumerate().filter_map(argument).collect()
    }

    pub fn buffered_argument(&mut self, index: usize) -> Value {
        let buffer = self.argument_buffer(index + 1);
        self.load(buffer, (index * WORD_BYTES) as i32)
    }

    /// Puts values in the argument buffer, from an index on.
    pub fn buffer_arguments(&mut self, first: usize, values: &[Value]) {
        if !values.is_empty() {
            let buffer = self.argument_buffer(first + values.len());
            (first..)
                .zip(values)
                .for_each(|(index, &value)| self.store(buffer, (index * WORD_BYTES) as i32, value));
        }
    }

    pub fn argument_buffer(&mut self, capacity: usize) -> Value {
        self.notes.argument_capacity = self.notes.argument_capacity.max(capacity);
        self.context_field(offset_of!(Context, arguments))
    }

    /// Calls Scheme code, or a stub that acts like it. With no `results`, it is a tail call.
    pub fn call_known(
        &mut self,
        callee: LinkSymbol,
        args: &[Value],
        results: Option<&[Repr]>,
    ) -> Vec<Value> {
        let mut in_registers = Vec::new();
        let in_buffer: Vec<bool> = overflows(self.types_of(args).into_iter()).collect();
        for (index, (&value, is_in_buffer)) in args.iter().zip(in_buffer).enumerate() {
            if is_in_buffer {
                self.buffer_arguments(index, &[value])
            } else {
                in_registers.push(value)
            }
        }
        let signature = self.scheme_call_signature(&in_registers, results);
        let function = self.import(callee, signature);
        self.note_departure(callee);
        let shape = self.shape(CallConv::Tail, &in_registers);
        if results.is_none() {
            self.locate(Vec::new(), Some(shape));
            self.ins().return_call(function, &in_registers);
            return Vec::new();
        }
        let roots = self.save_all();
        self.recorded_call(roots, shape, |this| this.ins().call(function, &in_registers))
    }

    /// Calls a value that is known to be a procedure.
    pub fn call_procedure(
        &mut self,
        procedure: Value,
        args: &[Value],
        is_tail: bool,
    ) -> Vec<Value> {
        let (in_registers, others) = args.split_at(args.len().min(REGISTER_ARGUMENTS));
        self.buffer_arguments(REGISTER_ARGUMENTS, others);
        let count = self.word(args.len() as u64);
        self.enter_procedure(procedure, count, in_registers, is_tail)
    }

    /// The arguments past those given must be in the buffer.
    pub fn enter_procedure(
        &mut self,
        procedure: Value,
        count: Value,
        first: &[Value],
        is_tail: bool,
    ) -> Vec<Value> {
        let args = [&[procedure, count], first].concat();
        let signature = self.scheme_call_signature(&args, (!is_tail).then_some(&[Repr::Tagged]));
        let signature = self.builder.import_signature(signature);
        let offset = field_offset(Tag::Procedure, 0) + offset_of!(ProcedureHead, code) as i32;
        let roots = if is_tail { Vec::new() } else { self.save_all() };
        let code = self.ins().uload32(MemFlagsData::trusted(), procedure, offset);
        let shape = self.shape(CallConv::Tail, &args);
        if is_tail {
            self.locate(Vec::new(), Some(shape));
            self.ins().return_call_indirect(signature, code, &args);
            return Vec::new();
        }
        self.recorded_call(roots, shape, |this| this.ins().call_indirect(signature, code, &args))
    }

    /// Calls a primitive in the runtime. Where speed matters less than size, a stub does that.
    pub fn call_primitive(&mut self, primitive: Primitive, args: &[Value]) -> Value {
        let is_direct =
            self.repeats && !self.is_cold && primitive.description().effect != Effect::Writes;
        if is_direct && !primitive.description().variadic {
            let args = [&[self.context()], args].concat();
            let result = self.call_c(primitive.description().symbol, &args, &[I64])[0];
            self.poll(&[result]);
            return result;
        }
        let counted;
        let args = if primitive.description().variadic {
            self.buffer_arguments(0, args);
            counted = [self.word(args.len() as u64)];
            &counted
        } else {
            args
        };
        self.call_known(Stub::Primitive(primitive).into(), args, Some(&[Repr::Tagged]))[0]
    }

    /// Calls a primitive that is sure to fail. Nothing is live, since it never returns.
    pub fn fail(&mut self, primitive: Primitive, args: &[Value]) {
        self.set_slow_operands(args);
        self.call_preserving(Stub::SlowPrimitive(primitive), Vec::new());
        self.unreachable();
    }

    /// Calls a stub that preserves every register and may collect, and gives its result.
    /// `temporaries` are values besides the live variables that are needed afterwards.
    pub fn call_slow(&mut self, stub: Stub, args: &[Value], temporaries: &[Value]) -> Value {
        self.set_slow_operands(args);
        let roots = self.expose_roots(temporaries);
        self.call_preserving(stub, roots);
        self.context_field(offset_of!(Context, slow_result))
    }

    fn set_slow_operands(&mut self, operands: &[Value]) {
        let context = self.context();
        (0..)
            .zip(operands)
            .for_each(|(index, &value)| self.store(context, slow_operand_offset(index), value));
    }

    /// Opens a stub that preserves every register, and gives its operands.
    pub fn start_slow(&mut self, count: usize) -> Vec<Value> {
        self.start(signature(CallConv::PreserveAll, [], []));
        let context = self.context();
        (0..count).map(|index| self.load(context, slow_operand_offset(index))).collect()
    }

    pub fn call_preserving(&mut self, stub: Stub, roots: Vec<StackSlot>) {
        let function = self.import(stub.into(), signature(CallConv::PreserveAll, [], []));
        let shape = self.shape(CallConv::PreserveAll, &[]);
        self.recorded_call(roots, shape, |this| this.ins().call(function, &[]));
    }

    /// Calls a C function, which does not collect in this frame.
    pub fn call_c(
        &mut self,
        name: &'static str,
        args: &[Value],
        results: &[ir::Type],
    ) -> Vec<Value> {
        self.save_all();
        self.call_import(name, args, results)
    }

    /// Calls a C function on words that knows nothing of the runtime. The frame stays as it is, so
    /// this may be on a side path.
    pub fn call_leaf(&mut self, name: &'static str, args: &[Value]) -> Value {
        self.call_import(name, args, &[I64])[0]
    }

    fn call_import(
        &mut self,
        name: &'static str,
        args: &[Value],
        results: &[ir::Type],
    ) -> Vec<Value> {
        let signature = signature(CallConv::SystemV, self.types_of(args), results.iter().copied());
        let function = self.import(LinkSymbol::Import(name), signature);
        self.note_departure(LinkSymbol::Import(name));
        let shape = self.shape(CallConv::SystemV, args);
        let results = self.recorded_call(Vec::new(), shape, |this| this.ins().call(function, args));
        self.note_return();
        results
    }

    fn shape(&self, convention: CallConv, args: &[Value]) -> CallShape {
        let is_word = |arg: &&Value| self.builder.func.dfg.value_type(**arg).is_int();
        let word_arguments = args.iter().filter(is_word).count();
        CallShape { word_arguments, float_arguments: args.len() - word_arguments, convention }
    }

    /// Gives a call a source location of its own, from which its entry in the frame table is made.
    fn recorded_call(
        &mut self,
        roots: Vec<StackSlot>,
        shape: CallShape,
        call: impl FnOnce(&mut Self) -> ir::Inst,
    ) -> Vec<Value> {
        self.locate(roots, Some(shape));
        let inst = call(self);
        self.builder.inst_results(inst).to_vec()
    }

    /// A tail call is declared with the caller's results, which are the callee's if it returns at
    /// all.
    fn scheme_call_signature(&self, args: &[Value], results: Option<&[Repr]>) -> Signature {
        let results: Vec<ir::Type> = match results {
            Some(reprs) => reprs.iter().map(|&repr| type_of(repr)).collect(),
            None => self.builder.func.signature.returns.iter().map(|it| it.value_type).collect(),
        };
        signature(CallConv::Tail, self.types_of(args), results)
    }

    fn types_of(&self, values: &[Value]) -> Vec<ir::Type> {
        values.iter().map(|&value| self.builder.func.dfg.value_type(value)).collect()
    }

    fn import(&mut self, symbol: LinkSymbol, signature: Signature) -> FuncRef {
        let key = (symbol, signature);
        if let Some(&function) = self.imports.get(&key) {
            return function;
        }
        let (name, signature) =
            (self.external_name(symbol), self.builder.import_signature(key.1.clone()));
        let function = self.builder.import_function(ir::ExtFuncData {
            name,
            signature,
            colocated: true,
            patchable: false,
        });
        self.imports.insert(key, function);
        function
    }
}
