//! Runs every program under `tests/programs/` four ways, each as a test of its own:
//! `AREA/NAME::interp`, `::O0`, `::O2` and `::stress`. `tests/README.md` describes the files.

mod support;

use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, OnceLock};
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use similar::TextDiff;

use support::target::{c_compiler, emulator, target_flag};
use support::{Finished, Run, Sandbox, repository, sorted_entries};

const DEFAULT_STRESS_INTERVAL: u64 = 50;
const UNCAUGHT_ERROR: i32 = 70;
const COMMON_FLAGS: [&str; 3] = ["--no-warnings", "-I", "lib"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Interpreted,
    Unoptimised,
    Optimised,
    Stressed,
}

const MODES: [(Mode, &str); 4] = [
    (Mode::Interpreted, "interp"),
    (Mode::Unoptimised, "O0"),
    (Mode::Optimised, "O2"),
    (Mode::Stressed, "stress"),
];

struct Program {
    path: PathBuf,
    /// Shared by the two tests that need it.
    optimised: OnceLock<Build>,
}

/// The executable, if there is one, is `program` in the sandbox.
struct Build {
    sandbox: Sandbox,
    compiler: Finished,
}

fn main() {
    let root = repository().join("tests/programs");
    let sample = env::var("TEST_SAMPLE").map_or(1, |it| it.parse().expect("a count"));
    let areas = sorted_entries(&root).into_iter().filter(|area| area.is_dir());
    let programs: Vec<Arc<Program>> = areas
        .flat_map(|area| sorted_entries(&area))
        .filter(|path| path.extension().is_some_and(|it| it == "scm" || it == "lisp"))
        .step_by(sample)
        .map(|path| Arc::new(Program { path, optimised: OnceLock::new() }))
        .collect();
    let mut trials = Vec::new();
    for (mode, mode_name) in MODES {
        if mode == Mode::Interpreted && emulator().is_some() {
            continue;
        }
        for program in programs.iter().cloned() {
            let name = program.path.strip_prefix(&root).unwrap().with_extension("");
            let name = format!("{}::{mode_name}", name.display());
            trials.push(Trial::test(name, move || program.test(mode)));
        }
    }
    // Exiting runs no destructors, so the trials must be the builds' last owners.
    drop(programs);
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

impl Program {
    fn test(&self, mode: Mode) -> Result<(), Failed> {
        match mode {
            Mode::Interpreted => {
                let sandbox = self.sandbox();
                let mut command = sandbox.brolga(&["interp"]);
                command.args(COMMON_FLAGS).arg(self.name());
                self.check(&command.run_with_input(&self.input()))
            }
            Mode::Unoptimised => self.test_executable(&self.build("-O0"), mode),
            _ => self.test_executable(self.optimised.get_or_init(|| self.build("-O2")), mode),
        }
    }

    fn build(&self, level: &str) -> Build {
        let sandbox = self.sandbox();
        let mut command = sandbox.brolga(&["build", level, "-o", "program"]);
        let compiler = command.args(target_flag()).args(COMMON_FLAGS).arg(self.name()).run();
        Build { sandbox, compiler }
    }

    fn test_executable(&self, build: &Build, mode: Mode) -> Result<(), Failed> {
        if !build.compiler.status.success() {
            return self.check(&build.compiler);
        }
        let sandbox = self.sandbox();
        let mut command = executable(&sandbox, &build.sandbox.path("program"), self.name());
        if mode == Mode::Stressed {
            let interval = self.setting("Stress interval:").unwrap_or(DEFAULT_STRESS_INTERVAL);
            command.env("BROLGA_GC_STRESS", interval.to_string());
        }
        let finished = command.run_with_input(&self.input());
        self.check(&finished)?;
        if mode == Mode::Optimised && self.folder().ends_with("space") {
            let bound =
                self.setting("Peak memory:").ok_or("the program states no `Peak memory: N MB`")?;
            let used = finished.peak_bytes.saturating_sub(emulator_bytes());
            if used > bound << 20 {
                return Err(format!("used {} MB, not {bound}", used >> 20).into());
            }
        }
        Ok(())
    }

    fn check(&self, finished: &Finished) -> Result<(), Failed> {
        let output = self.companion("out").ok_or("the program has no .out file")?;
        let errors = self.companion("err");
        let status = match self.companion("status") {
            Some(text) => text.trim().parse()?,
            None if errors.is_some() => UNCAUGHT_ERROR,
            None => 0,
        };
        let errors = errors.unwrap_or_default();
        let mut actual_errors = finished.stderr.clone();
        if status == UNCAUGHT_ERROR && errors == without_backtrace(&errors) {
            actual_errors = without_backtrace(&actual_errors);
        }

        let mut problems = String::new();
        if finished.status.code() != Some(status) {
            problems += &format!("expected status {status}, got {}\n", finished.status);
        }
        problems += &difference("standard error", &errors, &actual_errors);
        problems += &difference("standard output", &output, &finished.stdout);
        if problems.is_empty() { Ok(()) } else { Err(problems.into()) }
    }

    /// A copy of the program's folder, so that it finds its data and may write files.
    fn sandbox(&self) -> Sandbox {
        let sandbox = Sandbox::new();
        sandbox.copy_from(self.folder());
        sandbox
    }

    /// The number after `key` in the comment that opens the program.
    fn setting(&self, key: &str) -> Option<u64> {
        let text = String::from_utf8_lossy(&fs::read(&self.path).ok()?).into_owned();
        let mut comment = text.lines().take_while(|line| line.starts_with(';'));
        let (_, rest) = comment.find_map(|line| line.split_once(key))?;
        rest.trim_start().split(|it: char| !it.is_ascii_digit()).next()?.parse().ok()
    }

    fn companion(&self, extension: &str) -> Option<String> {
        Some(String::from_utf8_lossy(&fs::read(self.path.with_extension(extension)).ok()?).into())
    }

    fn input(&self) -> Vec<u8> {
        fs::read(self.path.with_extension("in")).unwrap_or_default()
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap()
    }

    fn name(&self) -> &Path {
        self.path.file_name().unwrap().as_ref()
    }
}

/// Starts an executable for the target under test, which is to see `name` as its own.
fn executable(sandbox: &Sandbox, path: &Path, name: &Path) -> Command {
    let Some(emulator) = emulator() else {
        let mut command = sandbox.command(path);
        command.arg0(name);
        return command;
    };
    let mut command = sandbox.command(emulator);
    // Some programs compile the C that they call.
    command.arg("-0").args([name, path]).env("BROLGA_CC", c_compiler());
    command
}

/// The memory that the emulator takes to run a program that does nothing.
fn emulator_bytes() -> u64 {
    static BYTES: OnceLock<u64> = OnceLock::new();
    *BYTES.get_or_init(|| {
        let Some(emulator) = emulator() else { return 0 };
        let sandbox = Sandbox::with(&[("idle.scm", "0")]);
        sandbox.brolga(&["build", "idle.scm"]).args(target_flag()).run().succeeds();
        sandbox.command(emulator).arg("idle").run().succeeds().peak_bytes
    })
}

fn without_backtrace(errors: &str) -> String {
    errors.split_inclusive('\n').filter(|line| !line.starts_with("  ")).collect()
}

/// Empty if there is none.
fn difference(stream: &str, expected: &str, actual: &str) -> String {
    const LINES_SHOWN: usize = 60;
    let diff = TextDiff::from_lines(expected, actual);
    let text = diff.unified_diff().header(&format!("expected {stream}"), "actual").to_string();
    text.split_inclusive('\n').take(LINES_SHOWN).collect()
}
