//! Measures the small jobs that one program offers: single operations, and growth with size.
//!
//! Such a program is a menu. It lists its jobs if its input is empty, and otherwise reads a job's
//! name and a size. A job's cost is the processor time that it takes beyond that of size zero.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;

use crate::measure::{BenchJob, Measured};
use crate::suite::geometric_mean;
use crate::systems::System;

#[derive(Args)]
pub struct MenuArgs {
    /// How many times to run each job; the quickest run counts
    #[arg(long, default_value_t = 3)]
    runs: usize,
    /// Run only the jobs whose names contain one of these
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// Make each job so large that it takes about this long
    #[arg(long, default_value_t = 0.1)]
    seconds: f64,
}

/// Compares each operation with the quickest of the peers.
pub fn operations(args: &MenuArgs, brolga: System, peers: &[System], scratch: &Path) -> Result<()> {
    let source = include_str!("../menus/operations.scm");
    let systems: Vec<System> = [&[brolga], peers].concat();
    let menus: Vec<Menu> =
        systems.iter().map(|&it| Menu::build(it, source, args, scratch)).collect::<Result<_>>()?;

    println!("| Operation | Brolga, ns | Chez, ns | Ratio |\n| --- | ---: | ---: | ---: |");
    let mut ratios = Vec::new();
    for name in menus[0].names()? {
        let size = menus[0].size_lasting(&name, args.seconds)?;
        let mut costs = vec![f64::INFINITY; menus.len()];
        let mut expected = None;
        for _ in 0..args.runs.max(1) {
            for (menu, cost) in menus.iter().zip(&mut costs) {
                let Measured { processor_seconds, output, .. } = menu.run(&name, size)?;
                ensure!(
                    output == *expected.get_or_insert(output.clone()),
                    "{name}: results differ"
                );
                *cost = cost.min(menu.cost_of(processor_seconds) / size as f64 * 1e9);
            }
        }
        let (ours, theirs) = (costs[0], costs[1..].iter().copied().fold(f64::INFINITY, f64::min));
        println!("| {name} | {ours:.1} | {theirs:.1} | {:.2} |", ours / theirs);
        ratios.push(ours / theirs);
    }
    println!("| **geometric mean** | | | **{:.2}** |", geometric_mean(ratios.into_iter()));
    Ok(())
}

/// Compares each job with itself on ten times the data.
pub fn growth(args: &MenuArgs, brolga: System, scratch: &Path) -> Result<()> {
    let menu = Menu::build(brolga, include_str!("../menus/growth.scm"), args, scratch)?;
    println!("| Job | Size | ms | ms at ten times the size | Ratio |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for name in menu.names()? {
        let size = menu.size_lasting(&name, args.seconds)?;
        let small = menu.cost_of(menu.quickest(&name, size)?) * 1e3;
        let large = menu.cost_of(menu.quickest(&name, 10 * size)?) * 1e3;
        println!("| {name} | {size} | {small:.0} | {large:.0} | {:.1} |", large / small);
    }
    Ok(())
}

/// A menu that one system has compiled.
struct Menu<'a> {
    args: &'a MenuArgs,
    job: BenchJob,
    input: PathBuf,
    start_up_seconds: f64,
}

impl Menu<'_> {
    fn build<'a>(
        system: System,
        source: &str,
        args: &'a MenuArgs,
        scratch: &Path,
    ) -> Result<Menu<'a>> {
        let (program, input) = (scratch.join("menu.scm"), scratch.join("menu.in"));
        fs::write(&program, source)?;
        let steps = system.steps(&program, scratch)?;
        steps.build.as_ref().map(BenchJob::run).transpose()?;
        let job = steps.run.reading(Some(input.clone()));
        let mut menu = Menu { args, job, input, start_up_seconds: 0.0 };
        let names = menu.names()?;
        ensure!(!names.is_empty(), "no job has such a name");
        menu.start_up_seconds = menu.quickest(&names[0], 0)?;
        Ok(menu)
    }

    fn names(&self) -> Result<Vec<String>> {
        fs::write(&self.input, "")?;
        let only = &self.args.only;
        let is_wanted = |name: &&str| only.is_empty() || only.iter().any(|it| name.contains(it));
        Ok(self.job.run()?.output.lines().filter(is_wanted).map(str::to_owned).collect())
    }

    fn run(&self, name: &str, size: u64) -> Result<Measured> {
        const SEED: u32 = 12345;
        fs::write(&self.input, format!("{name} {size} {SEED}"))?;
        self.job.run()
    }

    fn quickest(&self, name: &str, size: u64) -> Result<f64> {
        let mut best = f64::INFINITY;
        for _ in 0..self.args.runs.max(1) {
            best = best.min(self.run(name, size)?.processor_seconds);
        }
        Ok(best)
    }

    fn cost_of(&self, processor_seconds: f64) -> f64 {
        (processor_seconds - self.start_up_seconds).max(1e-4)
    }

    /// About the size at which the job takes so long.
    fn size_lasting(&self, name: &str, seconds: f64) -> Result<u64> {
        const LARGEST: u64 = 1 << 32;
        let mut size = 1000;
        loop {
            let cost = self.cost_of(self.run(name, size)?.processor_seconds);
            if cost > seconds / 4.0 || size > LARGEST {
                return Ok(((size as f64 * seconds / cost) as u64).clamp(1, LARGEST));
            }
            size *= 3;
        }
    }
}
