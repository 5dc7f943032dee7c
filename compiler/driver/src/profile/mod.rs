//! `brolga profile`: runs a program, and says where its time and memory went.
//!
//! The executable holds a sampler, which writes bare addresses to a shared log. This process keeps
//! the compiler's tables, and so can turn each sample into a stack of source lines as it arrives.

mod page;
mod procedures;
mod report;
mod stacks;
mod tally;
mod watch;

use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::ExitStatus;

use brolga_middle::costs::Checks;
use brolga_runtime::samples::Sample;
use clap::{Args, ValueHint};

use crate::cli::{CodeFlags, InterpArgs};
use crate::failure::{Failure, Result, Status};
use crate::foreign_link::{ForeignLink, LibraryFlags};
use crate::inspect::{Explorer, explain};
use crate::link::Linkage;
use crate::output::{self, FileKind, OutputFile};
use crate::timings::Timings;
use crate::{cleanup, pipeline};
use procedures::Procedures;
use report::Report;
use stacks::Stacks;
use tally::Tally;
use watch::SampleWatcher;

const EXAMPLES: &str = "\
Options go before FILE. Everything after it is the program's.
The report goes to standard error once the program ends, even by an error or Ctrl-C.

Examples:
  brolga profile wc.scm --lines notes.txt
  brolga profile -o hot.html main.scm < input.txt";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct ProfileArgs {
    /// Also write a web page with a flame graph, and the hot lines beside every stage
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    #[command(flatten)]
    program: InterpArgs,
    #[command(flatten)]
    code: CodeFlags,
    #[command(flatten)]
    c_libraries: LibraryFlags,
}

pub fn profile(args: &ProfileArgs) -> Result<Status> {
    let ProfileArgs { output: page_path, program: run, code: flags, c_libraries } = args;
    flags.machine.require_host()?;
    let mut timings = Timings::start(flags.timings);
    let expand = || pipeline::expand(run.file(), &run.source, run.warnings.reporter());
    let mut expanded = timings.time("expand", expand)?;
    let linker = ForeignLink::new(&expanded, c_libraries, &[], Linkage::Dynamic)?;
    let mut page = match page_path {
        Some(path) => {
            Some((OutputFile::new(path.clone(), &expanded.source_files())?, Explorer::default()))
        }
        None => None,
    };
    let program = expanded.optimise(flags, &mut timings, |pass, program| {
        if let Some((_, explorer)) = &mut page {
            explorer.after_pass(pass, program);
        }
    });

    let sources = expanded.expander.sources();
    let watcher = SampleWatcher::new()?;
    let plain = pipeline::back_options(flags);
    let sampled = brolga_back::Options { sample_log: Some(watcher.descriptor()), ..plain };
    let generate = || brolga_back::generate(&program, &sampled, brolga_back::Detail::CodeOnly);
    let code = timings.time("generate code", generate).map_err(Failure::internal)?;
    let object = expanded.object(code.object(sources, &sampled).map_err(Failure::internal)?);
    let executable = timings.time("link", || linker.link(&object))?;

    let procedures = Procedures::new(&expanded.program, sources);
    let mut stacks = Stacks::new(&program, &code, sources, procedures);
    let mut tally = Tally::default();
    let count = |sample: Sample| {
        let stack = stacks.resolve(&sample);
        tally.add(&sample, &stack, stacks.procedures());
    };
    let run_program = || watcher.run(&executable, code.length(), &run.command_line, count);
    let ending = timings.time("run", run_program)?;
    timings.print();

    let costs = explain::cost_notes(&program, sources, Checks::Everywhere);
    let report = Report {
        title: &run.file().to_string_lossy(),
        tally: &tally,
        procedures: stacks.procedures(),
        sources,
        costs: &report::by_line(costs, sources),
    };
    output::print_error(&report.text());
    if let Some((destination, explorer)) = page {
        // The page shows the code of an ordinary executable.
        let code = brolga_back::generate(&program, &plain, brolga_back::Detail::ForListing);
        let code = code.map_err(Failure::internal)?;
        let text = explorer.page(run.file(), &expanded, &program, &code, Some(page::data(&report)));
        destination.write(text.as_bytes(), FileKind::Data)?;
    }
    Ok(end_like(ending))
}

/// A shell stops a script only if the command that was interrupted dies of the signal.
fn end_like(ending: ExitStatus) -> Status {
    match (ending.code(), ending.signal().unwrap_or_default()) {
        (Some(status), _) => Status(status as u8),
        (None, signal @ (libc::SIGHUP | libc::SIGINT | libc::SIGPIPE | libc::SIGTERM)) => {
            cleanup::die_of(signal)
        }
        // To die of these too would dump the wrong program's core.
        (None, signal) => Status(128 + signal as u8),
    }
}
