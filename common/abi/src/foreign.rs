//! How Scheme code and C hand control to each other.
//!
//! C runs on a stack of its own, as a coroutine. When it calls back, the foreign call *returns*,
//! unfinished. Scheme code then makes the callback as an ordinary call, and resumes C. So the
//! Scheme stack never holds a C frame, and both engines do the same.

use crate::element::Element;

/// Called as a C function whose arguments all fit registers, by generated code. It passes them on
/// to [`ForeignContext::target`]. If the call is unfinished, no register has been preserved.
pub const CALL_C: &str = "brolga_call_c";

/// `(table, is_static)`: tells the runtime, before `main`, which C functions were linked in. The
/// table holds a C string and an address for each, and then a null pointer.
pub const LINK_FUNCTIONS: &str = "brolga_link_functions";

/// Part of [`crate::context::Context`]. It is all zeros until the program first looks for C code.
#[derive(Debug, Default)]
#[repr(C)]
pub struct ForeignContext {
    /// The function that is about to be called.
    pub target: usize,
    /// The stack pointer with which the next call starts.
    pub c_stack: usize,
    /// Zero, unless a call is unfinished and has not been suspended. Then it is the stack pointer
    /// of its caller, and leads to a frame pointer and a return address.
    pub host_stack: usize,
    /// The stack pointer of the latest callback, at which its [`Registers`] lie. Zero if C crashed.
    pub callback_stack: usize,
    /// Where the C library keeps `errno`.
    pub errno_address: usize,
    /// Its value when the latest call returned.
    pub errno: i32,
}

/// The registers that carry a C function's arguments or results, in the order in which the target's
/// convention uses them. The library repeats this layout.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Registers {
    pub words: [u64; 8],
    /// A single float is in the low half.
    pub floats: [u64; 8],
    /// Where a large result is to go, on a target that has a register just for that.
    pub result_address: u64,
    /// For a callback, its number.
    pub callback: u64,
    /// For a callback, the address of the arguments that did not fit registers.
    pub stack_arguments: u64,
}

/// Where the stack's arguments start in a frame, after the registers and a word of the library's.
pub const FRAME_HEAD_BYTES: usize = size_of::<Registers>() + 8;

/// How an operand of a call is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Word = 1,
    Double = 2,
    Single = 3,
}

/// The types of a call that needs only registers. The low four bits are the code of the result's
/// [`Element`], and each two after them an operand's [`Passing`]. The library repeats this layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature(u32);

impl Signature {
    const RESULT_BITS: u32 = 4;
    const OPERAND_BITS: u32 = 2;

    pub fn from_code(code: i64) -> Option<Signature> {
        let code = u32::try_from(code).ok()?;
        Element::from_code(Signature::result_code(code)).map(|_| Signature(code))
    }

    fn result_code(code: u32) -> usize {
        code as usize % (1 << Signature::RESULT_BITS)
    }

    pub fn result(self) -> Element {
        Element::ALL[Signature::result_code(self.0)]
    }

    /// `None` past the last operand.
    pub fn operand(self, index: usize) -> Option<Passing> {
        let shift = Signature::RESULT_BITS + Signature::OPERAND_BITS * index as u32;
        match self.0.checked_shr(shift)? % (1 << Signature::OPERAND_BITS) {
            1 => Some(Passing::Word),
            2 => Some(Passing::Double),
            3 => Some(Passing::Single),
            _ => None,
        }
    }
}
