//! The state that generated code reaches through the pinned register, and the runtime's entry
//! points.
//!
//! # Calls
//!
//! A call to an unknown procedure passes the procedure, the argument count (untagged) and the
//! first [`REGISTER_ARGUMENTS`] arguments in six registers. The others go
//! through [`Context::arguments`], never the stack, so a tail call leaves the return address in
//! place. Every function that waits for a call has a frame pointer.
//!
//! Results come back in up to [`MAX_WORD_RESULTS`] integer registers and [`MAX_FLOAT_RESULTS`]
//! float registers. No other register holds anything across a call, unless that is to a slow path
//! which preserves them all.

use std::sync::atomic::AtomicU64;

use crate::Word;
use crate::foreign::ForeignContext;
use crate::primitives::MAX_PARAMETERS;

pub const REGISTER_ARGUMENTS: usize = 4;
pub const MAX_WORD_RESULTS: usize = 4;
pub const MAX_FLOAT_RESULTS: usize = 4;

/// The first field of the runtime's state, so a pointer to one is a pointer to the other.
#[derive(Debug)]
#[repr(C)]
pub struct Context {
    /// The free run that allocation bumps through, upwards.
    pub allocation_next: *mut u8,
    pub allocation_limit: *mut u8,
    /// The whole of that run. What lies in it is young, so a store there need not be logged.
    pub run_start: *mut u8,
    pub run_bytes: usize,
    /// The write barrier. After storing a pointer into an object that may be old or static, code
    /// appends the slot's address here, and calls [`entry::DRAIN_WRITE_LOG`] if that fills the log.
    pub write_log_next: *mut *mut Word,
    pub write_log_limit: *mut *mut Word,
    /// Argument `i` of a call is at index `i` when it is not in a register. Not a root: the callee
    /// takes its arguments out before its first safepoint.
    pub arguments: *mut Word,
    /// Carry the operands and result of a slow path. Passing them in fixed registers would make the
    /// register allocator shuffle values on the hot path. Not roots.
    pub slow_operands: [Word; MAX_PARAMETERS],
    pub slow_result: Word,
    /// The winders, handlers and parameter values in force, in a form the Scheme library chooses.
    /// It starts as `#f`.
    pub dynamic_state: Word,
    /// The parent of each static record type by its shape, then of each type derived at run time
    /// by its serial.
    pub record_parents: *const Word,
    /// The word `#t` once a timer or a signal wants the scheduler to have a turn, and else `#f`.
    pub interrupt_due: AtomicU64,
    /// Set when a primitive has failed or a collection is due. Its caller checks this afterwards.
    pub needs_attention: bool,
    pub foreign: ForeignContext,
    /// On x86-64 a slow path leaves it to its caller to keep any float registers, which it does
    /// here.
    pub saved_floats: [u128; 16],
}

/// The answer of [`entry::ATTEND`], in two registers.
#[derive(Debug)]
#[repr(C)]
pub struct Attended {
    /// The primitive's result, or the argument for the program's fault handler.
    pub value: Word,
    /// Non-zero if the fault handler is to be called.
    pub failed: u64,
}

/// The symbols that the runtime exports, beside one for each primitive.
///
/// `frame` is the frame pointer of the generated stub that makes the call. That frame holds no
/// roots; the return address above it is the first to look up in the frame table.
pub mod entry {
    /// `(argc, argv, program: &Program) -> !`: runs the program on its own stack.
    pub const MAIN: &str = "brolga_main";
    /// `(context, result, frame) -> Attended`: follows a primitive that needs attention. May
    /// collect.
    pub const ATTEND: &str = "brolga_attend";
    /// `(context, bytes, frame) -> address`: allocates when the free run is too short. May collect
    /// first. The size is a multiple of the alignment; above `MAX_GROUP_BYTES` it is one object.
    pub const ALLOCATE: &str = "brolga_allocate";
    /// `()`: makes the quick algorithms for huge integers available. Naming it links them.
    pub const USE_LARGE_ALGORITHMS: &str = "brolga_use_large_algorithms";
    /// `(a, b, c, m) -> (a * b + c) mod m`, on unsigned words and without overflow. `m` is not
    /// zero.
    pub const UNSIGNED_PRODUCT_MODULO: &str = "brolga_unsigned_product_modulo";
    /// The same on signed words, where `m` is positive.
    pub const SIGNED_PRODUCT_MODULO: &str = "brolga_signed_product_modulo";
    /// The same, but the result has the sign of `a * b + c`.
    pub const SIGNED_PRODUCT_REMAINDER: &str = "brolga_signed_product_remainder";
    /// `(context)`: empties the write log. Never collects.
    pub const DRAIN_WRITE_LOG: &str = "brolga_drain_write_log";
    /// `(context, first, count) -> list`: lists `arguments[first..count]`. Acts as a primitive.
    pub const GATHER_ARGUMENTS: &str = "brolga_gather_arguments";
    /// `(context, list) -> count`: puts a list's elements, or the members of a `Values` object, in
    /// `arguments`, which it enlarges as needed. Fails like a primitive on an improper list.
    pub const SPREAD_ARGUMENTS: &str = "brolga_spread_arguments";
    /// `(receiver)`, called or tail-called as Scheme code: tail-calls the procedure `receiver` with
    /// the continuation of this call. May collect.
    pub const CAPTURE: &str = "brolga_capture";
    /// `(continuation, value) -> !`, called or tail-called as Scheme code. The continuation may
    /// also be the frame pointer of a call that is still waiting, which is then made to return.
    pub const RESUME: &str = "brolga_resume";
}
