//! All that the back end knows about processors: one interface, and a file for each target.

mod aarch64;
mod x86_64;

use brolga_abi::Target;
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};

use crate::codegen::CompiledUnit;
use crate::emit::CallShape;
use crate::{Detail, Error, Options};

/// How many integer arguments a known function takes in registers, on every target.
pub const WORD_ARGUMENT_REGISTERS: usize = 6;
pub const FUNCTION_ALIGNMENT: u32 = 16;

pub trait Processor {
    /// Cranelift's names for the extensions that code may use: those that the target requires, or
    /// all that this machine has.
    fn extensions(&self, is_native: bool) -> Vec<&'static str>;

    /// Improves on what Cranelift has emitted, and keeps the unit's tables in step.
    fn polish(&self, _unit: &mut CompiledUnit, _draft: &Draft) {}

    /// The instruction at an offset in a unit's code. `next_reference` is the first at or after it.
    fn decode(
        &self,
        code: &[u8],
        offset: u32,
        next_reference: Option<LinkedSpot>,
    ) -> ListedInstruction;
}

/// What the bytes of a unit do not show.
pub struct Draft<'a> {
    /// Of the call or tail call whose instruction is at an offset.
    pub call_at: &'a dyn Fn(u32) -> Option<CallShape>,
    /// Of the jump table that starts at an offset.
    pub table_end: &'a dyn Fn(u32) -> u32,
    /// The code from this offset on rarely runs.
    pub cold_start: u32,
    pub word_results: usize,
    pub float_results: usize,
    /// Below the frame pointer.
    pub frame_bytes: u32,
    /// Whether a debugger must find the frame at any instruction.
    pub is_always_framed: bool,
    pub verify: bool,
}

/// A place in code that the linker fills in.
#[derive(Clone, Copy)]
pub struct LinkedSpot<'a> {
    pub offset: u32,
    pub symbol: &'a str,
    pub addend: i64,
}

pub struct ListedInstruction {
    /// Lacks its last operand if that is `jumps_to`.
    pub text: String,
    /// An offset in the same unit.
    pub jumps_to: Option<u32>,
    /// The offset of the instruction that follows, if control can pass on to it.
    pub goes_on_at: Option<u32>,
}

pub fn processor(target: Target) -> &'static dyn Processor {
    match target {
        Target::X86_64 => &x86_64::X86_64,
        Target::Aarch64 => &aarch64::Aarch64,
    }
}

pub fn isa(options: &Options, detail: Detail) -> Result<OwnedTargetIsa, Error> {
    let mut flags = settings::builder();
    for (name, value) in [
        // The middle end has done the optimising. Cranelift's would move work onto hot paths.
        ("opt_level", "none"),
        ("enable_verifier", if options.verify { "true" } else { "false" }),
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        ("machine_code_cfg_info", if detail == Detail::ForListing { "true" } else { "false" }),
        // A large frame must not step over the stack's guard region.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
    ] {
        flags.set(name, value).map_err(Error::new)?;
    }
    let mut machine = isa::lookup_by_name(options.target.triple()).map_err(Error::new)?;
    for extension in processor(options.target).extensions(options.native_cpu) {
        machine.enable(extension).map_err(Error::new)?;
    }
    machine.finish(settings::Flags::new(flags)).map_err(Error::new)
}
