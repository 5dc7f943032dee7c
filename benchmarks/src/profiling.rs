//! What `brolga profile` costs the program that it watches.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;

use crate::measure::BenchJob;

/// The programs for which a sample, or the noting of a call into the runtime, costs most.
const HARD_CASES: [(&str, &str); 4] = [
    (
        "deep-stack",
        "(define (even-level n) (if (= n 0) (work) (+ 1 (odd-level (- n 1)))))
         (define (odd-level n) (if (= n 0) (work) (+ 2 (even-level (- n 1)))))
         (define (work) (do ((i 0 (+ i 1)) (kept '() (list i i))) ((= i 200000000) (car kept))))
         (display (list (even-level 1000000) (odd-level 0)))",
    ),
    (
        "captured-stack",
        "(define saved #f)
         (define (descend n)
           (call/cc (lambda (k) (set! saved k)))
           (if (= n 0) (work) (+ 1 (descend (- n 1)))))
         (define (work) (do ((i 0 (+ i 1)) (kept '() (list i i))) ((= i 400000000) (car kept))))
         (display (list (descend 100000) saved))",
    ),
    (
        "switches",
        "(define other #f)
         (define (switch) (call/cc (lambda (k) (let ((next other)) (set! other k) (next #f)))))
         (unless (call/cc (lambda (k) (set! other k) #t)) (do () (#f) (switch)))
         (do ((i 0 (+ i 1))) ((= i 20000000) (display i)) (switch))",
    ),
    (
        "small-primitives",
        "(define names (vector (string #\\a) (string #\\b)))
         (do ((i 0 (+ i 1))
              (count 0 (if (string<? (vector-ref names (modulo i 2)) \"b\") (+ count 1) count)))
             ((= i 100000000) (display count)))",
    ),
];

#[derive(Args)]
pub struct ProfilingArgs {
    /// Holds each NAME.scm, with its input in NAME.in
    #[arg(default_value = "benchmarks/programs")]
    folder: PathBuf,
    /// The quickest of so many runs counts
    #[arg(long, default_value_t = 7)]
    rounds: usize,
}

pub fn run(args: &ProfilingArgs, brolga: &Path, scratch: &Path) -> Result<()> {
    let mut sources = Vec::new();
    for entry in fs::read_dir(&args.folder)? {
        sources.push(entry?.path());
    }
    sources.retain(|path| path.extension().is_some_and(|it| it == "scm"));
    sources.sort();
    for (name, text) in HARD_CASES {
        let source = scratch.join(format!("{name}.scm"));
        fs::write(&source, text)?;
        sources.push(source);
    }

    println!("| Program | Executable | Profiled | Ratio |\n| --- | ---: | ---: | ---: |");
    let mut product = 1.0;
    for source in &sources {
        let [plain, profiled] = measure(source, brolga, scratch, args.rounds)?;
        let name = source.file_stem().unwrap_or_default().display();
        println!("| {name} | {plain:.3} s | {profiled:.3} s | {:.3} |", profiled / plain);
        product *= profiled / plain;
    }
    println!("| geometric mean | | | {:.3} |", product.powf(1.0 / sources.len() as f64));
    Ok(())
}

/// The executable's time, and that of the run within `brolga profile`.
fn measure(source: &Path, brolga: &Path, scratch: &Path, rounds: usize) -> Result<[f64; 2]> {
    let input = Some(source.with_extension("in")).filter(|it| it.exists());
    let executable = scratch.join("program");
    BenchJob::new(&[&brolga, &"build", &"-w", &source, &"-o", &executable]).run()?;
    let plain_job = BenchJob::new(&[&executable]).reading(input.clone());
    let profiled_job =
        BenchJob::new(&[&brolga, &"profile", &"-w", &"--timings", &source]).reading(input);
    let mut best = [f64::INFINITY; 2];
    for _ in 0..rounds.max(1) {
        let (plain, profiled) = (plain_job.run()?, profiled_job.run()?);
        ensure!(
            plain.output == profiled.output,
            "profiling changes what {} prints",
            source.display()
        );
        let run =
            seconds_of_run(&profiled.error_output).context("the timings have no row `run`")?;
        best = [best[0].min(plain.seconds), best[1].min(run)];
    }
    Ok(best)
}

fn seconds_of_run(timings: &str) -> Option<f64> {
    let row = timings.lines().find_map(|line| line.strip_prefix("run "))?;
    Some(row.split_whitespace().next()?.parse::<f64>().ok()? / 1e3)
}
