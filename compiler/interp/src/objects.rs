//! The interpreter's own objects. They are ordinary vectors and procedures on the heap, so the
//! collector needs to know nothing of them, and code made by `eval` is freed like any other data.
//!
//! The collector never moves an object, and an aligned address looks like a fixnum to it. Such
//! an address may be stored anywhere, as long as something else keeps its object alive.

use brolga_abi::Word;
use brolga_abi::word::TAG_MASK;
use brolga_runtime::value::{Bytevector, Procedure, Symbol, Vector};
use brolga_runtime::{Runtime, Value};
use brolga_source::Span;

use crate::bytecode::Instruction;

/// The address of a word of a heap object.
#[inline(always)]
pub fn word_address(object: Value, index: usize) -> *mut Value {
    ((object.word().0 & !TAG_MASK) as *mut Value).wrapping_add(index)
}

#[inline(always)]
pub fn address_as_value(address: *const Instruction) -> Value {
    // SAFETY: instructions are aligned, so the word is a fixnum.
    unsafe { Value::from_word(Word(address as u64)) }
}

#[inline(always)]
pub fn value_as_address(value: Value) -> *const Instruction {
    value.word().0 as *const Instruction
}

/// The instructions of one `lambda`: a vector of the fields below, then the constants they use.
#[derive(Clone, Copy, Debug)]
pub struct CodeObject(Vector);

impl CodeObject {
    const ENTRY: usize = 0;
    const NAME: usize = 1;
    const CAPTURED_COUNT: usize = 2;
    /// A bytevector of the instructions, then of each one's span.
    const BODY: usize = 3;
    const FIELDS: usize = 4;

    /// What a procedure holds before its captured values: its name and its code.
    const PROCEDURE_FIELDS: usize = 2;

    pub fn new(
        rt: &mut Runtime,
        name: Option<Symbol>,
        captured_count: usize,
        instructions: &[Instruction],
        spans: &[Span],
    ) -> CodeObject {
        assert_eq!(instructions.len(), spans.len());
        let body = rt.bytevector(size_of_val(instructions) + size_of_val(spans), []);
        let entry = body.cells().as_ptr().cast::<Instruction>().cast_mut();
        // SAFETY: the bytevector has room for both arrays, and its contents are word-aligned.
        unsafe {
            entry.copy_from(instructions.as_ptr(), instructions.len());
            entry.add(instructions.len()).cast::<Span>().copy_from(spans.as_ptr(), spans.len());
        }
        let fields: [Value; CodeObject::FIELDS] =
            [address_as_value(entry), name.into(), captured_count.into(), body.into()];
        let constants = instructions
            .iter()
            .filter_map(Instruction::constant)
            .filter(|value| value.word().is_pointer());
        let length = CodeObject::FIELDS + constants.clone().count();
        CodeObject(rt.vector(length, fields.into_iter().chain(constants)))
    }

    /// The code of a frame, whose procedure register holds a procedure or just its code.
    ///
    /// # Safety
    ///
    /// The value must be one of those.
    #[inline(always)]
    pub unsafe fn of(value: Value) -> CodeObject {
        // SAFETY: an interpreted procedure ends its fixed fields with its code, which is a vector.
        unsafe {
            let is_procedure = value.is::<Procedure>();
            let code = if is_procedure {
                *word_address(value, CodeObject::PROCEDURE_FIELDS)
            } else {
                value
            };
            CodeObject(code.view().unwrap_unchecked())
        }
    }

    #[inline(always)]
    fn field(self, index: usize) -> Value {
        // SAFETY: the vector starts with its length, then all the fields.
        unsafe { *word_address(self.into(), 1 + index) }
    }

    #[inline(always)]
    pub fn entry(self) -> *const Instruction {
        value_as_address(self.field(CodeObject::ENTRY))
    }

    /// A symbol or `#f`.
    #[inline]
    pub fn name(self) -> Value {
        self.field(CodeObject::NAME)
    }

    #[inline]
    pub fn captured_count(self) -> usize {
        self.field(CodeObject::CAPTURED_COUNT).view().unwrap_or_default()
    }

    pub fn instructions(&self) -> &[Instruction] {
        let body: Bytevector = self.field(CodeObject::BODY).view().expect("code has a body");
        let count = body.cells().len() / (size_of::<Instruction>() + size_of::<Span>());
        // SAFETY: `new` wrote this many instructions there, and nothing changes them.
        unsafe { std::slice::from_raw_parts(self.entry(), count) }
    }

    /// The span of the instruction that ends at this address.
    pub fn span_before(self, next: *const Instruction) -> Span {
        let instructions = self.instructions().as_ptr_range();
        assert!(instructions.start < next && next <= instructions.end);
        let index = (next as usize - instructions.start as usize) / size_of::<Instruction>() - 1;
        // SAFETY: a span for each instruction follows the instructions.
        unsafe { instructions.end.cast::<Span>().add(index).read() }
    }

    /// Makes a procedure. `captured` must give [`CodeObject::captured_count`] values.
    #[inline]
    pub fn close(self, rt: &mut Runtime, captured: &[Value]) -> Value {
        let count = CodeObject::PROCEDURE_FIELDS + captured.len();
        let procedure = rt.interpreted_procedure(count as u32, []).into();
        // SAFETY: the procedure is new, so it needs no write barrier, and it has these slots.
        unsafe {
            word_address(procedure, 1).write(self.name());
            word_address(procedure, 2).write(self.into());
            for (index, &value) in captured.iter().enumerate() {
                word_address(procedure, 1 + CodeObject::slot_of_captured(index as u32))
                    .write(value);
            }
        }
        procedure
    }

    /// Where a captured value is among a procedure's slots.
    #[inline(always)]
    pub fn slot_of_captured(index: u32) -> usize {
        CodeObject::PROCEDURE_FIELDS + index as usize
    }
}

impl From<CodeObject> for Value {
    #[inline]
    fn from(code: CodeObject) -> Value {
        code.0.into()
    }
}

/// The home of a top-level variable: a vector of the fields below.
#[derive(Clone, Copy, Debug)]
pub struct GlobalCell(Vector);

impl GlobalCell {
    pub const VALUE: usize = 0;
    const NAME: usize = 1;
    /// Whether a definition is known, though it may not have run.
    const IS_DECLARED: usize = 2;

    pub fn new(rt: &mut Runtime, name: Symbol) -> GlobalCell {
        GlobalCell(rt.vector(3, [Value::UNASSIGNED, name.into(), Value::FALSE]))
    }

    /// [`Value::UNASSIGNED`] until a definition has run.
    #[inline(always)]
    pub fn get(self) -> Value {
        // SAFETY: the vector starts with its length, then all the fields.
        unsafe { *word_address(self.into(), 1 + GlobalCell::VALUE) }
    }

    #[inline]
    pub fn set(self, rt: &mut Runtime, value: Value) {
        self.0.elements().set(rt, GlobalCell::VALUE, value);
    }

    pub fn name(self) -> Value {
        self.0.elements().get(GlobalCell::NAME)
    }

    pub fn declare(self, rt: &mut Runtime) {
        self.0.elements().set(rt, GlobalCell::IS_DECLARED, Value::TRUE);
    }

    pub fn is_declared(self) -> bool {
        self.0.elements().get(GlobalCell::IS_DECLARED).is_true()
    }
}

impl From<GlobalCell> for Value {
    #[inline]
    fn from(cell: GlobalCell) -> Value {
        cell.0.into()
    }
}

/// A place in the source, as one line of a backtrace.
#[derive(Clone, Copy, PartialEq)]
pub struct CodePlace {
    /// The enclosing procedure's name, or `#f`.
    pub procedure: Value,
    pub offset: u32,
}

impl CodePlace {
    pub fn new(procedure: Value, span: Span) -> CodePlace {
        CodePlace { procedure, offset: span.start }
    }

    pub fn span(self) -> Span {
        Span { start: self.offset, end: self.offset }
    }

    /// Puts this place in front of a frame's origin, which is a chain of vectors ending in `#f`.
    pub fn add_to_origin(self, rt: &mut Runtime, origin: Value) -> Value {
        rt.vector(3, [self.procedure, (self.offset as usize).into(), origin]).into()
    }

    /// The places in an origin, latest first.
    pub fn in_origin(origin: Value) -> impl Iterator<Item = CodePlace> {
        let links =
            std::iter::successors(origin.view::<Vector>(), |link| link.elements().get(2).view());
        links.map(Vector::elements).map(|fields| CodePlace {
            procedure: fields.get(0),
            offset: fields.get(1).view::<usize>().unwrap_or_default() as u32,
        })
    }
}
