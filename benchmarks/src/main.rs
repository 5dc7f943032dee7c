//! The yardstick: measures Brolga beside other Scheme systems, in one interleaved run.

mod chart;
mod cores;
mod editor;
mod foreign;
mod kernels;
mod measure;
mod menus;
mod overheads;
mod profiling;
mod suite;
mod systems;
mod threads;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Parser, Subcommand};

use systems::System;

/// Measures Brolga against other Scheme systems. Build it first, with `cargo build --release`
#[derive(Parser)]
struct BenchCli {
    /// The compiler to measure [default: the `brolga` beside this program]
    #[arg(long, global = true)]
    brolga: Option<PathBuf>,
    /// A second build of Chez Scheme. On each program the quicker of the two counts
    #[arg(long, global = true, value_name = "COMMAND")]
    other_chez: Option<PathBuf>,
    #[command(subcommand)]
    command: BenchCommand,
}

#[derive(Subcommand)]
enum BenchCommand {
    /// Run a folder of programs, check their output, and compare time and peak memory
    Suite(suite::SuiteArgs),
    /// Compare numeric kernels with their twins in C
    Kernels(kernels::KernelArgs),
    /// Measure executable size, start-up, build time, and how costs grow with size
    Overheads,
    /// Measure how much `brolga profile` slows a folder of programs, and some hard cases
    Profiling(profiling::ProfilingArgs),
    /// Compare the ray tracer on two cores with the same program on one
    Cores(cores::CoresArgs),
    /// Compare single operations in loops with Chez's
    Operations(menus::MenuArgs),
    /// Measure how much longer library procedures take on ten times the data
    Growth(menus::MenuArgs),
    /// Compare threads with compiled Gambit's, and put the example server under load
    Threads {
        /// How many times each operation is made in one run
        #[arg(long, default_value_t = 10_000_000)]
        repeats: usize,
    },
    /// Compare calls of C and callbacks with Chez's
    Foreign,
    /// Measure how soon the language server answers after an edit to a large file
    Editor(editor::EditorArgs),
}

fn main() -> Result<()> {
    let BenchCli { brolga, other_chez, command } = BenchCli::parse();
    let brolga = brolga.unwrap_or(std::env::current_exe()?.with_file_name("brolga"));
    let brolga =
        brolga.canonicalize().with_context(|| format!("cannot find {}", brolga.display()))?;
    let scratch = tempfile::tempdir()?;
    let compiler = System::Brolga { command: &brolga, flags: &[] };
    let other_chez = other_chez.as_deref().map(|command| System::OtherChez { command });
    match command {
        BenchCommand::Suite(args) => suite::run(&args, &brolga, other_chez, scratch.path()),
        BenchCommand::Foreign => foreign::run(&brolga, scratch.path()),
        BenchCommand::Kernels(args) => kernels::run(&args, &brolga, scratch.path()),
        BenchCommand::Overheads => overheads::run(&brolga, scratch.path()),
        BenchCommand::Profiling(args) => profiling::run(&args, &brolga, scratch.path()),
        BenchCommand::Cores(args) => cores::run(&args, &brolga, scratch.path()),
        BenchCommand::Operations(args) => {
            let peers: Vec<System> = [System::Chez].into_iter().chain(other_chez).collect();
            menus::operations(&args, compiler, &peers, scratch.path())
        }
        BenchCommand::Editor(args) => editor::run(&args, &brolga, scratch.path()),
        BenchCommand::Growth(args) => menus::growth(&args, compiler, scratch.path()),
        BenchCommand::Threads { repeats } => threads::run(repeats, &brolga, scratch.path()),
    }
}
