//! Runs a folder of programs on each system.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;

use crate::chart;
use crate::measure::{BenchJob, interleave};
use crate::systems::System;

#[derive(Args)]
pub struct SuiteArgs {
    /// Holds NAME.scm, and beside it any NAME.in (its input) and NAME.out (what it must print)
    #[arg(default_value = "benchmarks/programs")]
    folder: PathBuf,
    /// How many times to run each program on each system; the quickest run counts
    #[arg(long, default_value_t = 3)]
    runs: usize,
    /// Run only the programs whose names contain one of these
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// Pass a flag to `brolga build`, as in --flag=--skip-pass=inline
    #[arg(long = "flag", value_name = "FLAG")]
    flags: Vec<String>,
    /// Leave Guile out, even if it is installed
    #[arg(long)]
    chez_only: bool,
    /// Compare `brolga interp` with Gambit's `gsi` instead
    #[arg(long, conflicts_with_all = ["flags", "chart"])]
    interpreted: bool,
    /// Draw the time ratios as an SVG chart
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

/// One system's result on one program.
#[derive(Clone, Copy)]
struct Score {
    seconds: f64,
    megabytes: f64,
}

type SuiteMeasure = fn(Score) -> f64;

pub fn run(
    args: &SuiteArgs,
    brolga: &Path,
    other_chez: Option<System>,
    scratch: &Path,
) -> Result<()> {
    // Ratios are of Brolga to each peer, and the first peer is required.
    let mut systems = match args.interpreted {
        true => vec![System::BrolgaInterpreter { command: brolga }, System::GambitInterpreter],
        false => vec![System::Brolga { command: brolga, flags: &args.flags }, System::Chez],
    };
    systems.extend(
        Some(System::Guile)
            .filter(|it| !args.chez_only && !args.interpreted && it.command().is_some()),
    );
    let reported = systems.len();
    systems.extend(other_chez.filter(|_| !args.interpreted));
    let start_ups = start_ups(&systems, scratch)?;

    let programs = programs_in(&args.folder, &args.only)?;
    let mut rows = Vec::new();
    for (index, program) in programs.iter().enumerate() {
        let name = program.file_stem().unwrap_or_default().display().to_string();
        eprintln!("[{}/{}] {name}", index + 1, programs.len());
        let mut scores = score(program, &systems, &start_ups, args.runs, scratch)?;
        // The quicker build of Chez stands for both.
        if let Some(&Some(other)) = scores.get(reported)
            && scores[1].is_none_or(|first| other.seconds < first.seconds)
        {
            scores[1] = Some(other);
        }
        rows.push((name, scores));
    }
    report(&systems[..reported], &rows);
    if let Some(file) = &args.chart {
        let bars: Vec<_> = rows
            .iter()
            .filter_map(|(name, it)| Some((name.as_str(), it[0]?.seconds / it[1]?.seconds)))
            .collect();
        let mean = geometric_mean(bars.iter().map(|(_, ratio)| *ratio));
        fs::write(file, chart::draw(bars, mean))
            .with_context(|| format!("cannot write {}", file.display()))?;
    }
    Ok(())
}

/// Those whose names contain one of the texts, or all if there is none.
pub fn programs_in(folder: &Path, only: &[String]) -> Result<Vec<PathBuf>> {
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut programs: Vec<PathBuf> =
        entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    programs.retain(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.ends_with(".scm") && (only.is_empty() || only.iter().any(|it| name.contains(it)))
    });
    programs.sort();
    ensure!(!programs.is_empty(), "there is no program to run in {}", folder.display());
    Ok(programs)
}

/// The time that each peer takes over an empty program, which is not held against it.
fn start_ups(systems: &[System], scratch: &Path) -> Result<Vec<f64>> {
    let empty = scratch.join("empty-program.scm");
    fs::write(&empty, "(import (scheme base))\n(newline)\n")?;
    let jobs: Vec<BenchJob> = systems[1..]
        .iter()
        .map(|&system| prepare(system, &empty, scratch))
        .collect::<Result<_>>()?;
    Ok([0.0].into_iter().chain(interleave(&jobs, 10)?.iter().map(|it| it.seconds)).collect())
}

pub fn prepare(system: System, program: &Path, scratch: &Path) -> Result<BenchJob> {
    let steps = system.steps(program, scratch)?;
    steps.build.as_ref().map(BenchJob::run).transpose()?;
    Ok(steps.run.reading(Some(program.with_extension("in")).filter(|it| it.exists())))
}

/// A peer that fails gets no score, but Brolga's failure ends the run.
fn score(
    program: &Path,
    systems: &[System],
    start_ups: &[f64],
    runs: usize,
    scratch: &Path,
) -> Result<Vec<Option<Score>>> {
    let mut expected = fs::read_to_string(program.with_extension("out")).ok();
    let mut jobs: Vec<Option<Result<BenchJob>>> =
        systems.iter().map(|&it| Some(prepare(it, program, scratch))).collect();
    let mut scores: Vec<Option<Score>> = vec![None; systems.len()];
    for index in (0..systems.len()).cycle().take(runs.max(1) * systems.len()) {
        let Some(job) = jobs[index].take() else { continue };
        let outcome = job.and_then(|job| {
            let measured = job.run()?;
            ensure!(
                measured.output == *expected.get_or_insert_with(|| measured.output.clone()),
                "wrong output"
            );
            Ok((job, measured))
        });
        match outcome {
            Ok((job, measured)) => {
                let score = Score {
                    seconds: (measured.seconds - start_ups[index]).max(1e-3),
                    megabytes: measured.peak_megabytes,
                };
                scores[index] =
                    scores[index].filter(|best| best.seconds < score.seconds).or(Some(score));
                jobs[index] = Some(Ok(job));
            }
            Err(error) if index == 0 => {
                return Err(error.context(format!("on {}", program.display())));
            }
            Err(error) => {
                eprintln!("  {} is left out: {error}", systems[index].name());
                scores[index] = None;
            }
        }
    }
    Ok(scores)
}

/// A Markdown table.
fn report(systems: &[System], rows: &[(String, Vec<Option<Score>>)]) {
    let measures: [(&str, SuiteMeasure); 2] =
        [("time", |it| it.seconds), ("memory", |it| it.megabytes)];
    let columns = || {
        (1..systems.len()).flat_map(|peer| measures.map(|(title, measure)| (peer, title, measure)))
    };
    let ratio = |scores: &[Option<Score>], peer: usize, measure: SuiteMeasure| {
        Some(measure(scores[0]?) / measure(scores[peer]?))
    };

    let titles: String = columns()
        .map(|(peer, title, _)| format!(" {title} / {} |", systems[peer].name()))
        .collect();
    println!(
        "| Program | Seconds | MB |{titles}\n| --- |{}",
        " ---: |".repeat(2 + columns().count())
    );
    for (name, scores) in rows {
        let Some(Score { seconds, megabytes }) = scores[0] else { continue };
        let cell = |(peer, _, measure)| {
            ratio(scores, peer, measure).map_or(" – |".to_owned(), |it| format!(" {it:.2} |"))
        };
        println!(
            "| {name} | {seconds:.3} | {megabytes:.0} |{}",
            columns().map(cell).collect::<String>()
        );
    }
    let mean = |(peer, _, measure)| {
        geometric_mean(rows.iter().filter_map(|(_, scores)| ratio(scores, peer, measure)))
    };
    println!(
        "| **geometric mean** | | |{}",
        columns().map(|it| format!(" **{:.2}** |", mean(it))).collect::<String>()
    );
}

pub fn geometric_mean(ratios: impl Iterator<Item = f64>) -> f64 {
    let logarithms: Vec<f64> = ratios.map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
