//! The back end: from closure-converted CPS, through Cranelift, to an object file. It knows
//! nothing of source syntax.
//!
//! Each [`Unit`] of code is translated and compiled on its own, on any core. The object file then
//! lists them in a fixed order, so the output does not depend on the scheduling.
//!
//! The API is internal to Brolga and changes without notice.

#![forbid(unsafe_code)]

mod addresses;
mod body;
mod codegen;
mod emit;
mod entry;
mod listing;
mod object;
mod operations;
mod statics;
mod stubs;
mod target;
mod unit;

use std::fmt;

use brolga_abi::Target;
use brolga_middle::Program;
use brolga_source::SourceMap;

pub use addresses::Spot;
pub use codegen::{Code, CompiledUnit, Detail};
pub use listing::Lister;
pub use unit::{Stub, Unit};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub target: Target,
    /// Use every instruction of this machine, not just those that the target requires.
    pub native_cpu: bool,
    /// Add DWARF, for debuggers.
    pub debug_info: bool,
    /// Run Cranelift's verifier.
    pub verify: bool,
    /// Make an executable that writes samples for a profile to the log with this descriptor.
    pub sample_log: Option<i32>,
}

/// A failure of the compiler itself, or a program past Cranelift's limits.
#[derive(Debug)]
pub struct Error(String);

impl Error {
    fn new(cause: impl fmt::Display) -> Error {
        Error(cause.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// An object file that defines `main`, to be linked with the runtime.
pub fn emit_object(
    program: &Program,
    sources: &SourceMap,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    generate(program, options, Detail::CodeOnly)?.object(sources, options)
}

impl Code<'_> {
    /// See [`emit_object`].
    pub fn object(&self, sources: &SourceMap, options: &Options) -> Result<Vec<u8>, Error> {
        object::write(self, sources, options)
    }
}

/// The machine code of a program, for inspection.
pub fn generate<'p>(
    program: &'p Program,
    options: &Options,
    detail: Detail,
) -> Result<Code<'p>, Error> {
    Code::generate(program, options, detail)
}
