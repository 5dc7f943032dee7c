//! How objects lie in memory, on the heap and in an executable's static data alike.
//!
//! | [`Tag`](crate::Tag) | Words |
//! | --- | --- |
//! | pair | car, cdr |
//! | vector | length as a fixnum, elements; or see [`crate::float_vector`] |
//! | procedure | [`ProcedureHead`], captured values |
//! | object | [`Header`], contents by [`Kind`]; or a [`RecordType`], fields |
//!
//! Static objects are writable, so a program that mutates a literal stays safe.

pub use crate::record::RecordType;

pub const WORD_BYTES: usize = 8;
/// Every heap object starts at, and is padded to, a multiple of this.
pub const OBJECT_ALIGNMENT: usize = 8;
/// Generated code may carve several objects out of one allocation of up to this many bytes.
pub const MAX_GROUP_BYTES: usize = 512;

/// The heap space that an object of so many words takes.
pub const fn object_bytes(words: usize) -> usize {
    (words * WORD_BYTES).next_multiple_of(OBJECT_ALIGNMENT)
}

/// What follows a header, and so what the header's length counts. The collector knows no more of
/// an object than this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    Bytes,
    /// Characters of 32 bits each.
    Chars,
    /// Words that the collector does not look at.
    RawWords,
    Values,
    /// Words of stack frames, among which only the runtime can find the values.
    Frames,
}

/// Defines [`Kind`] from one table, so that no kind can lack a layout.
macro_rules! define_kinds {
    ($($(#[$comment:meta])* $kind:ident = $number:literal: $contents:ident,)*) => {
        /// What a headed object is. Kinds stay below 32, so that one shift turns a header into its
        /// length as a fixnum.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub enum Kind {
            $($(#[$comment])* $kind = $number,)*
        }

        const _: () = assert!(true $(&& $number < 32)*);

        impl Header {
            /// `None` if the word is no header.
            #[inline]
            pub const fn contents(self) -> Option<Contents> {
                match self.0 as u8 {
                    $($number => Some(Contents::$contents),)*
                    _ => None,
                }
            }
        }
    };
}

define_kinds! {
    String = 1: Chars,
    Bytevector = 2: Bytes,
    /// A double that cannot tag itself.
    Flonum = 3: RawWords,
    /// The magnitude, least significant word first. Never in fixnum range.
    PositiveBignum = 4: RawWords,
    NegativeBignum = 5: RawWords,
    /// Starts with [`PortWindows`].
    Port = 6: RawWords,
    /// The numerator and the denominator.
    Ratio = 7: Values,
    /// The real and the imaginary part.
    Complex = 8: Values,
    /// The home of an assigned variable.
    Box = 9: Values,
    /// Any number of values but one, as returned by `values`.
    Values = 10: Values,
    /// Part of a captured continuation.
    Continuation = 11: Frames,
    /// A symbol made at run time: a word for its hash, then its name in UTF-8.
    Symbol = 12: Bytes,
    /// The numeric vectors. See [`crate::element`].
    S8Vector = 21: Bytes,
    U16Vector = 22: Bytes,
    S16Vector = 23: Bytes,
    U32Vector = 24: Bytes,
    S32Vector = 25: Bytes,
    U64Vector = 26: Bytes,
    S64Vector = 27: Bytes,
    F32Vector = 28: Bytes,
    F64Vector = 29: Bytes,
    C64Vector = 30: Bytes,
    C128Vector = 31: Bytes,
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
/// empty whenever that would be wrong, as on a closed port. A binary port uses the other two ends.
#[derive(Debug)]
#[repr(C)]
pub struct PortWindows {
    pub read_next: *const u8,
    pub read_end: *const u8,
    pub write_next: *mut u8,
    pub write_end: *mut u8,
    pub binary_read_end: *const u8,
    pub binary_write_end: *mut u8,
}

impl PortWindows {
    /// The word of a port that follows the windows: `#f`, or for a custom port a pair whose cdr is
    /// the procedure that serves it.
    pub const SERVER_LINK_FIELD: usize = 1 + size_of::<PortWindows>() / WORD_BYTES;
}
