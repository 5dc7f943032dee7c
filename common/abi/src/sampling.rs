//! What the code of a profiled executable and the runtime's sampler agree on. No other executable
//! names these symbols, so no other holds the sampler.

use crate::layout::CodeAddress;

/// `(context, program: &Program, descriptor)`: starts to write samples to the log in that file.
pub const START: &str = "brolga_start_sampling";
/// The one [`Departure`].
pub const DEPARTURE: &str = "brolga_departure";

/// Where control has left generated code. The runtime and the C library keep no frame pointers, so
/// a sample that lands in them starts from here.
#[repr(C)]
pub struct Departure {
    /// The frame pointer of the code that made the call, or zero once the call has returned.
    pub frame_pointer: usize,
    pub exit: Exit,
}

/// One of the calls by which generated code leaves for other code.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(8))]
pub struct Exit {
    /// The start of the function that holds the call.
    pub function: CodeAddress,
    /// Which of that function's exits it is.
    pub index: u32,
}
