//! Runs random programs interpreted, at `-O0`, at `-O2` and under collector stress, and shrinks
//! any on which those disagree.
//!
//! For a long run, name the seeds: `SEEDS=0..20000 cargo test --release --test generated`.

mod generate;
mod shrink;
#[path = "../support/mod.rs"]
mod support;

use std::ops::Range;
use std::sync::Mutex;

use generate::Node;
use support::{Finished, Run, Sandbox};

const QUICK_SEEDS: Range<u64> = 0..200;
/// Linking takes longer than compiling a program, so programs share a file.
const PROGRAMS_PER_FILE: u64 = 20;

#[test]
fn the_engines_agree() {
    let seeds = std::env::var("SEEDS").map_or(QUICK_SEEDS, |text| {
        let (start, end) = text.split_once("..").expect("SEEDS is a range such as 0..1000");
        start.parse().unwrap()..end.parse().unwrap()
    });
    let starts = Mutex::new(seeds.clone().step_by(PROGRAMS_PER_FILE as usize));
    let next = || starts.lock().unwrap().next();
    let work = || {
        while let Some(start) = next() {
            let batch = start..seeds.end.min(start + PROGRAMS_PER_FILE);
            if let Some(report) = find_fault(batch.clone(), &[]) {
                starts.lock().unwrap().by_ref().for_each(drop);
                panic!("among the seeds {batch:?}: {report}");
            }
        }
    };
    std::thread::scope(|scope| {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        (0..cores).for_each(|_| _ = scope.spawn(work));
    });
}

#[test]
fn a_planted_fault_is_found_and_shrunk() {
    let report = find_fault(0..3, &[("BROLGA_PLANTED_FAULT", "1")]).expect("a disagreement");
    assert!(report.starts_with("-O2 differs"), "{report}");
    let found: usize = (0..3).flat_map(generate::program).map(|form| form.to_string().len()).sum();
    assert!(report.len() < found / 4, "{report}");
}

type Environment<'a> = &'a [(&'a str, &'a str)];

/// Describes the smallest program found that shows a disagreement, if there is one.
fn find_fault(seeds: Range<u64>, environment: Environment) -> Option<String> {
    let forms: Vec<Node> = seeds.flat_map(generate::program).collect();
    let first = disagreement(&forms, environment)
        .unwrap_or_else(|error| panic!("the program is faulty: {error}"))?;
    let smallest =
        shrink::shrink(forms, &|forms| matches!(disagreement(forms, environment), Ok(Some(_))));
    let difference = disagreement(&smallest, environment).ok().flatten().unwrap_or(first);
    Some(format!("{difference}\nafter tests/generated/prelude.scm, in:\n{}", text(&smallest)))
}

fn text(forms: &[Node]) -> String {
    forms.iter().map(Node::to_string).collect()
}

/// Fails if the interpreter cannot run the program to its end.
fn disagreement(forms: &[Node], environment: Environment) -> Result<Option<String>, String> {
    let sandbox =
        Sandbox::with(&[("program.scm", &(include_str!("prelude.scm").to_owned() + &text(forms)))]);
    let expected = sandbox.brolga(&["interp", "-w", "program.scm"]).run();
    if !expected.status.success() {
        return Err(expected.stderr);
    }
    let compare = |mode: &str, actual: Finished| {
        let difference =
            expected.stdout.lines().zip(actual.stdout.lines()).find(|(left, right)| left != right);
        let Finished { status, stdout, stderr, .. } = &actual;
        (!status.success() || *stdout != expected.stdout).then(|| {
            format!("{mode} differs from the interpreter ({status}): {difference:#?}\n{stderr}")
        })
    };
    // A miscompiled loop may never end.
    let run = |stress: &str| {
        sandbox.command("timeout").args(["30", "./program"]).env("BROLGA_GC_STRESS", stress).run()
    };
    for level in ["-O0", "-O2"] {
        let mut build = sandbox.brolga(&["build", "-w", level, "program.scm"]);
        let built = build.envs(environment.iter().copied()).run();
        let actual = if built.status.success() { run("") } else { built };
        if let Some(difference) = compare(level, actual) {
            return Ok(Some(difference));
        }
    }
    Ok(compare("collector stress", run("3")))
}
