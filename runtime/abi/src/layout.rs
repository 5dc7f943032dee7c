//! How objects lie in memory, on the heap and in an executable's static data alike.
//!
//! | [`Tag`](crate::Tag) | Words |
//! | --- | --- |
//! | pair | car, cdr |
//! | vector | length as a fixnum, elements |
//! | procedure | [`ProcedureHead`], captured values |
//! | object | [`Header`], contents by [`Kind`]; or a [`RecordType`], fields |
//!
//! Static objects are writable, so a program that mutates a literal stays safe.

use crate::word::{Immediate, PAYLOAD_SHIFT, Word};

pub const WORD_BYTES: usize = 8;
/// Every heap object starts at, and is padded to, a multiple of this.
pub const OBJECT_ALIGNMENT: usize = 8;
/// Generated code may carve several objects out of one allocation of up to this many bytes.
pub const MAX_GROUP_BYTES: usize = 512;

/// The heap space that an object of so many words takes.
pub const fn object_bytes(words: usize) -> usize {
    (words * WORD_BYTES).next_multiple_of(OBJECT_ALIGNMENT)
}

/// What a headed object is, and what the length in its header counts.
/// Kinds stay below 32, so that one shift turns a header into its length as a fixnum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    /// Characters of 32 bits each.
    String = 1,
    /// Bytes.
    Bytevector,
    /// One word: a double that cannot tag itself.
    Flonum,
    /// Words of magnitude, least significant first. Never in fixnum range.
    PositiveBignum,
    NegativeBignum,
    /// Raw words, starting with [`PortWindows`].
    Port,
    /// Two values: numerator and denominator.
    Ratio,
    /// Two values: real and imaginary part.
    Complex,
    /// One value: the home of an assigned variable.
    Box,
    /// Any number of values but one, as returned by `values`.
    Values,
    /// Words of a captured continuation, in a format private to the runtime.
    Continuation,
}

/// The first word of a headed object other than a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Header(pub u64);

impl Header {
    pub const LENGTH_SHIFT: u32 = 8;

    #[inline]
    pub const fn new(kind: Kind, length: usize) -> Header {
        Header((length as u64) << Header::LENGTH_SHIFT | kind as u64)
    }

    #[inline]
    pub const fn is(self, kind: Kind) -> bool {
        self.0 as u8 == kind as u8
    }

    #[inline]
    pub const fn length(self) -> usize {
        (self.0 >> Header::LENGTH_SHIFT) as usize
    }
}

/// A record type is an immediate, and that same word heads each of its records. Testing a
/// record's type is therefore one comparison, usually with a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecordType {
    pub field_count: u16,
    /// Indexes the table of type and field names.
    pub shape: u16,
    /// Tells apart the types made by running one definition several times. It is zero for types
    /// made by the compiler, and wraps around after 28 bits.
    pub serial: u32,
}

impl RecordType {
    const FIELD_COUNT_BITS: u32 = 12;
    const SERIAL_SHIFT: u32 = RecordType::FIELD_COUNT_BITS + u16::BITS;
    pub const MAX_FIELDS: usize = (1 << RecordType::FIELD_COUNT_BITS) - 1;

    #[inline]
    pub const fn encode(self) -> Word {
        let payload = self.field_count as u64
            | (self.shape as u64) << RecordType::FIELD_COUNT_BITS
            | (self.serial as u64) << RecordType::SERIAL_SHIFT;
        Word(payload << PAYLOAD_SHIFT | Immediate::RecordType as u64)
    }

    #[inline]
    pub const fn decode(word: Word) -> Option<RecordType> {
        let Some(payload) = word.payload(Immediate::RecordType) else { return None };
        Some(RecordType {
            field_count: (payload & RecordType::MAX_FIELDS as u64) as u16,
            shape: (payload >> RecordType::FIELD_COUNT_BITS) as u16,
            serial: (payload >> RecordType::SERIAL_SHIFT) as u32,
        })
    }
}

/// The address of generated code. Executables are linked at a fixed low address, so it fits in
/// 32 bits and static data needs no relocation at start-up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct CodeAddress(pub u32);

/// The first word of a procedure.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ProcedureHead {
    pub code: CodeAddress,
    pub captured_count: u32,
}

/// The parts of a port's buffer that generated code may use without calling the runtime: it takes
/// an ASCII byte at `read_next` as the next character, and puts one at `write_next`. A window is
/// empty whenever that would be wrong, as on a closed or binary port.
#[derive(Debug)]
#[repr(C)]
pub struct PortWindows {
    pub read_next: *const u8,
    pub read_end: *const u8,
    pub write_next: *mut u8,
    pub write_end: *mut u8,
}
