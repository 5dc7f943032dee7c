//! The commands that show what the compiler does: `emit`, `explain`, `explore` and `passes`.

pub mod colour;
mod dot;
mod emit;
pub mod explain;
mod explore;
pub mod listing;
pub mod selection;
mod turns;

pub use emit::{EmitArgs, emit};
pub use explain::{ExplainArgs, explain};
pub use explore::{ExploreArgs, Explorer, NAMED_BY_SYNTAX, Rows, explore};
pub use turns::passes;

use std::path::PathBuf;

use clap::Args;

use crate::cli::{CodeFlags, SourceFlags, WarningFlags};
use crate::failure::{Failure, Result};
use crate::pipeline::{self, ExpandedProgram, Purpose};
use crate::timings::Timings;

/// The program to inspect, and how it is compiled.
#[derive(Debug, Args)]
struct Subject {
    /// The program
    file: PathBuf,
    #[command(flatten)]
    warnings: WarningFlags,
    #[command(flatten)]
    source: SourceFlags,
    #[command(flatten)]
    code: CodeFlags,
}

impl Subject {
    fn expand(&self, timings: &mut Timings) -> Result<ExpandedProgram> {
        let (target, reporter) = (self.code.machine.checked()?, self.warnings.reporter());
        timings.time("expand", || {
            pipeline::expand_for(Purpose::Here, target, &self.file, &self.source, reporter)
        })
    }

    fn generate<'p>(
        &self,
        program: &'p brolga_middle::Program,
        timings: &mut Timings,
    ) -> Result<brolga_back::Code<'p>> {
        let options = pipeline::back_options(&self.code);
        let generate = || brolga_back::generate(program, &options, brolga_back::Detail::ForListing);
        timings.time("generate code", generate).map_err(Failure::internal)
    }
}
