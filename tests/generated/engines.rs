//! Runs one file in the interpreter and as an executable, and compares what they print.

use std::process::Command;

use crate::plan::Mode;
use crate::support::target::{emulator, target_flag};
use crate::support::{BROLGA, Finished, Run, Sandbox};

/// How many allocations pass between collections under stress.
const STRESS_INTERVAL: &str = "3";
/// A miscompiled loop may never end.
const TIME_LIMIT_SECONDS: &str = "60";

/// The `brolga` under test.
pub struct Subject {
    pub path: String,
    pub environment: Vec<(&'static str, &'static str)>,
}

impl Subject {
    pub fn own() -> Subject {
        Subject { path: BROLGA.into(), environment: Vec::new() }
    }

    pub fn can_import(&self, libraries: &[&str]) -> bool {
        let mut libraries = libraries.to_vec();
        libraries.push("(scheme base)");
        let sandbox = sandbox(&format!("(import {})", libraries.join(" ")));
        self.command(&sandbox, "check").run().status.success()
    }

    /// Fails if the interpreter cannot run the file to its end.
    pub fn interpret(&self, text: &str) -> Result<Trial<'_>, String> {
        let sandbox = sandbox(text);
        let Finished { status, stdout, stderr, .. } = self.command(&sandbox, "interp").run();
        if !status.success() {
            return Err(format!("{status}\n{stderr}"));
        }
        Ok(Trial { subject: self, sandbox, expected: stdout })
    }

    fn command(&self, sandbox: &Sandbox, verb: &str) -> Command {
        let mut command = sandbox.command(&self.path);
        command.args([verb, "-w", "program.scm"]).envs(self.environment.iter().copied());
        command
    }
}

fn sandbox(program: &str) -> Sandbox {
    Sandbox::with(&[
        ("prelude.sld", include_str!("prelude.sld")),
        ("foreign-prelude.sld", include_str!("foreign-prelude.sld")),
        ("program.scm", program),
    ])
}

/// A file, and what the interpreter printed.
pub struct Trial<'s> {
    subject: &'s Subject,
    sandbox: Sandbox,
    expected: String,
}

impl Trial<'_> {
    /// Describes how the executable differs from the interpreter, if it does.
    pub fn difference(&self, mode: &Mode) -> Option<String> {
        let mut build = self.subject.command(&self.sandbox, "build");
        let built = build.args(target_flag()).args(&mode.flags).run();
        if !built.status.success() {
            let start: Vec<&str> = built.stderr.lines().take(4).collect();
            return Some(format!("{mode} fails to build: {}", start.join("\n")));
        }
        if let Some(difference) = self.run("") {
            return Some(format!("{mode} differs from the interpreter {difference}"));
        }
        let difference = if mode.is_stressed { self.run(STRESS_INTERVAL) } else { None };
        difference.map(|difference| format!("{mode} differs under collector stress {difference}"))
    }

    fn run(&self, stress: &str) -> Option<String> {
        let mut command = self.sandbox.command("timeout");
        command.arg(TIME_LIMIT_SECONDS).args(emulator()).arg("./program");
        command.env("BROLGA_GC_STRESS", stress);
        let Finished { status, stdout, stderr, .. } = command.run();
        if status.success() && stdout == self.expected {
            return None;
        }
        let lines = self.expected.lines().zip(stdout.lines()).find(|(left, right)| left != right);
        Some(format!("({status}): {lines:#?}\n{stderr}"))
    }
}
