//! All that the back end assumes about the machine.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};

use crate::{Detail, Error, Options};

/// How many integer arguments a known function takes in registers.
pub const WORD_ARGUMENT_REGISTERS: usize = 6;
pub const FUNCTION_ALIGNMENT: u32 = 16;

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
    let mut machine = isa::lookup_by_name("x86_64-unknown-linux-gnu").map_err(Error::new)?;
    machine.enable("x86-64-v2").map_err(Error::new)?;
    if options.native_cpu {
        for feature in native_features() {
            machine.enable(feature).map_err(Error::new)?;
        }
    }
    machine.finish(settings::Flags::new(flags)).map_err(Error::new)
}

/// The extensions past x86-64-v2 that this machine has and generated code can use.
fn native_features() -> impl Iterator<Item = &'static str> {
    [
        ("has_avx", is_x86_feature_detected!("avx")),
        ("has_avx2", is_x86_feature_detected!("avx2")),
        ("has_bmi1", is_x86_feature_detected!("bmi1")),
        ("has_bmi2", is_x86_feature_detected!("bmi2")),
        ("has_lzcnt", is_x86_feature_detected!("lzcnt")),
    ]
    .into_iter()
    .filter_map(|(name, is_present)| is_present.then_some(name))
}
