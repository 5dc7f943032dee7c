//! `brolga compare`: runs programs in both engines, and in other Schemes, and reports differences.
//!
//! Every run is a child process, so a crash or an endless loop is just one more thing to report.

mod bisect;
mod capture;
mod diff;
mod engines;
mod json;
mod observation;
mod programs;
mod report;
mod verdict;

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use clap::{Args, ValueHint};

use self::engines::{Bench, Peer};
use self::report::ComparisonReport;
use crate::cli::{CodeFlags, SourceFlags};
use crate::diagnostics::MessageFormat;
use crate::failure::{Result, Status};

const EXAMPLES: &str = "\
Examples:
  brolga compare main.scm
  brolga compare --timeout 5 tests/
  brolga compare --stdin words.txt wc.scm
  brolga compare --with 'guile --r7rs {}' main.scm";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct CompareArgs {
    /// Programs, or folders to search for .scm, .sps and .lisp files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Give every run this standard input [default: NAME.in beside the program, else nothing]
    #[arg(long, value_name = "FILE")]
    stdin: Option<PathBuf>,
    /// Stop each run after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = parse_seconds)]
    timeout: Duration,
    /// Compare with another implementation too; {} stands for the program
    #[arg(long = "with", value_name = "COMMAND", value_parser = Peer::parse)]
    #[arg(value_hint = ValueHint::CommandString)]
    peers: Vec<Peer>,
    /// How many programs to compare at once [default: one per processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// How to show the results
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    pub message_format: MessageFormat,
    #[command(flatten)]
    source: SourceFlags,
    #[command(flatten)]
    code: CodeFlags,
}

pub fn compare(args: &CompareArgs) -> Result<Status> {
    args.code.machine.require_host()?;
    let programs = programs::find(&args.paths)?;
    let bench = Bench::new(args)?;
    let jobs = args.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let next = AtomicUsize::new(0);
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        for sender in vec![sender; jobs.min(programs.len())] {
            let (programs, bench, next) = (&programs, &bench, &next);
            scope.spawn(move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    let Some(program) = programs.get(index) else { break };
                    if sender.send((index, verdict::judge(bench, program))).is_err() {
                        break;
                    }
                }
            });
        }
        let mut report = ComparisonReport::new(&programs, args.message_format);
        for (index, verdict) in receiver {
            report.add(index, verdict?)?;
        }
        report.finish()
    })
}

fn parse_seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a positive number of seconds")
}
