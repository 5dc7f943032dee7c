//! The `brolga` command: it reads the command line, drives the stages, and does all the input and
//! output that they leave alone.

mod cache;
mod cleanup;
mod cli;
mod commands;
mod compare;
mod diagnostics;
mod doc;
mod failure;
mod foreign_link;
mod inspect;
mod launch;
mod link;
mod lsp;
mod output;
mod pipeline;
mod process;
mod profile;
mod repl;
mod target;
mod timings;
mod toolchain;

use std::backtrace::{Backtrace, BacktraceStatus};
use std::panic::{self, PanicHookInfo};
use std::process::ExitCode;

use crate::cli::{Cli, Command};
use crate::diagnostics::Reporter;
use crate::failure::{Failure, Result, Status};

fn main() -> ExitCode {
    cleanup::die_on_closed_pipe();
    brolga_runtime::exhaustion::clean_up_with(cleanup::clear_unless_busy);
    panic::set_hook(Box::new(report_panic));
    let command = Cli::from_environment().command;
    let status = process::on_big_stack(&|| dispatch(&command)).unwrap_or_else(|failure| {
        reporter(&command).report_failure(&failure);
        failure.status
    });
    ExitCode::from(status.0)
}

fn dispatch(command: &Command) -> Result<Status> {
    match command {
        Command::Build(args) => commands::build(args),
        Command::Run(args) => commands::run(args),
        Command::Interp(args) => commands::interp(args),
        Command::Repl(args) => repl::repl(args),
        Command::Check(args) => commands::check(args),
        Command::Doc(args) => doc::doc(args),
        Command::Emit(args) => inspect::emit(args),
        Command::Explain(args) => inspect::explain(args),
        Command::Explore(args) => inspect::explore(args),
        Command::Profile(args) => profile::profile(args),
        Command::Passes => inspect::passes(),
        Command::Compare(args) => compare::compare(args),
        Command::Lsp(args) => lsp::lsp(args),
        Command::Completions { shell } => commands::completions(*shell),
    }
}

fn reporter(command: &Command) -> Reporter {
    match command {
        Command::Build(args) => args.program.reporter(),
        Command::Check(args) => args.reporter(),
        Command::Compare(args) => Reporter { format: args.message_format, ..Reporter::default() },
        _ => Reporter::default(),
    }
}

fn report_panic(panic: &PanicHookInfo) {
    let message = panic.payload_as_str().unwrap_or("a panic");
    let place = panic.location().map(|place| format!(" (at {place})")).unwrap_or_default();
    let failure = Failure::internal(format!("{message}{place}"));
    Reporter::default().report_failure(&failure);
    if cfg!(debug_assertions) {
        // Whoever works on Brolga wants the rest of a verifier's report, and the stack.
        if message.contains('\n') {
            output::print_error(&format!("{message}\n"));
        }
        let backtrace = Backtrace::capture();
        if backtrace.status() == BacktraceStatus::Captured {
            output::print_error(&format!("{backtrace}\n"));
        }
    }
    cleanup::exit(failure.status)
}
