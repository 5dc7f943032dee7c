//! The yardstick: measures Brolga beside other Scheme systems, in one interleaved run.

mod chart;
mod measure;
mod overheads;
mod suite;
mod systems;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Parser, Subcommand};

/// Measures Brolga against other Scheme systems. Build it first, with `cargo build --release`
#[derive(Parser)]
struct Cli {
    /// The compiler to measure [default: the `brolga` beside this program]
    #[arg(long, global = true)]
    brolga: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a folder of programs, check their output, and compare time and peak memory
    Suite(suite::SuiteArgs),
    /// Measure executable size, start-up, build time, and how costs grow with size
    Overheads,
}

fn main() -> Result<()> {
    let Cli { brolga, command } = Cli::parse();
    let brolga = brolga.unwrap_or(std::env::current_exe()?.with_file_name("brolga"));
    let brolga =
        brolga.canonicalize().with_context(|| format!("cannot find {}", brolga.display()))?;
    let scratch = tempfile::tempdir()?;
    match command {
        Command::Suite(args) => suite::run(&args, &brolga, scratch.path()),
        Command::Overheads => overheads::run(&brolga, scratch.path()),
    }
}
