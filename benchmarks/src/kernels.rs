//! Compares small numeric programs with the same algorithms in C.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;

use crate::measure::{BenchJob, interleave};
use crate::suite::{geometric_mean, prepare, programs_in};
use crate::systems::System;

#[derive(Args)]
pub struct KernelArgs {
    /// Holds NAME.scm and NAME.c, their input NAME.in, and NAME.out, which both must print
    #[arg(default_value = "benchmarks/kernels")]
    folder: PathBuf,
    /// How many times to run each program; the quickest run counts
    #[arg(long, default_value_t = 5)]
    runs: usize,
    /// Run only the kernels whose names contain one of these
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// Pass a flag to `brolga build`, as in --flag=--skip-pass=words
    #[arg(long = "flag", value_name = "FLAG")]
    flags: Vec<String>,
}

pub fn run(args: &KernelArgs, brolga: &Path, scratch: &Path) -> Result<()> {
    let system = System::Brolga { command: brolga, flags: &args.flags };
    println!("| Kernel | Brolga, s | C, s | Ratio |\n| --- | ---: | ---: | ---: |");
    let mut ratios = Vec::new();
    for program in programs_in(&args.folder, &args.only)? {
        let name = program.file_stem().unwrap_or_default().display();
        let jobs = [prepare(system, &program, scratch)?, twin(&program, scratch)?];
        let measured = interleave(&jobs, args.runs)?;
        let expected = fs::read_to_string(program.with_extension("out"))?;
        ensure!(measured.iter().all(|it| it.output == expected), "{name}: wrong output");
        let (ours, theirs) = (measured[0].seconds, measured[1].seconds);
        println!("| {name} | {ours:.3} | {theirs:.3} | {:.2} |", ours / theirs);
        ratios.push(ours / theirs);
    }
    println!("| **geometric mean** | | | **{:.2}** |", geometric_mean(ratios.into_iter()));
    Ok(())
}

/// Compiles the C beside a program.
fn twin(program: &Path, scratch: &Path) -> Result<BenchJob> {
    let (source, executable) = (program.with_extension("c"), scratch.join("twin"));
    // Fused multiplications would round differently.
    BenchJob::new(&[&"cc", &"-O2", &"-ffp-contract=off", &source, &"-o", &executable, &"-lm"])
        .run()?;
    Ok(BenchJob::new(&[&executable]).reading(Some(program.with_extension("in"))))
}
