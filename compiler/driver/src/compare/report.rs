//! Prints verdicts in the programs' order as they arrive, with progress and a summary.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anstyle::{AnsiColor, Style};
use serde_json::json;

use super::diff::diff;
use super::json;
use super::observation::{Aspect, ProcessEnding};
use super::verdict::{Difference, Verdict};
use crate::diagnostics::MessageFormat;
use crate::failure::{Result, Status};
use crate::output;

const GREEN: Style = AnsiColor::Green.on_default();
const RED: Style = AnsiColor::Red.on_default();
const CYAN: Style = AnsiColor::Cyan.on_default();
const BOLD: Style = Style::new().bold();

pub struct ComparisonReport<'a> {
    programs: &'a [PathBuf],
    format: MessageFormat,
    /// Verdicts that have overtaken an earlier program's.
    waiting: BTreeMap<usize, Verdict>,
    /// The name of each verdict printed so far.
    printed: Vec<&'static str>,
}

impl<'a> ComparisonReport<'a> {
    pub fn new(programs: &'a [PathBuf], format: MessageFormat) -> ComparisonReport<'a> {
        let report =
            ComparisonReport { programs, format, waiting: BTreeMap::new(), printed: Vec::new() };
        report.show_progress();
        report
    }

    pub fn add(&mut self, index: usize, verdict: Verdict) -> Result<()> {
        self.waiting.insert(index, verdict);
        set_status_line("");
        while let Some(verdict) = self.waiting.remove(&self.printed.len()) {
            let program = &self.programs[self.printed.len()];
            self.printed.push(verdict.name());
            output::print(&match self.format {
                MessageFormat::Human => describe(program, &verdict),
                MessageFormat::Json => format!("{}\n", json::describe(program, &verdict)),
            })?;
        }
        self.show_progress();
        Ok(())
    }

    pub fn finish(self) -> Result<Status> {
        let count = |name| self.printed.iter().filter(|&&printed| printed == name).count();
        let counts = ["same", "different", "faulty", "unfinished"].map(|name| (name, count(name)));
        let total = self.programs.len();
        output::print(&match self.format {
            MessageFormat::Human => {
                let found = counts.iter().filter(|(_, count)| *count > 0);
                let parts: Vec<_> = found.map(|(name, count)| format!("{count} {name}")).collect();
                let plural = if total == 1 { "" } else { "s" };
                format!("\n{total} program{plural}: {}\n", parts.join(", "))
            }
            MessageFormat::Json => {
                let mut summary = json!({ "type": "summary", "programs": total });
                for &(name, count) in &counts {
                    summary[name] = json!(count);
                }
                format!("{summary}\n")
            }
        })?;
        Ok(if count("same") == total { Status::SUCCESS } else { Status::FAILED })
    }

    fn show_progress(&self) {
        let (done, total) = (self.printed.len() + self.waiting.len(), self.programs.len());
        if done < total {
            set_status_line(&format!("comparing: {done} of {total} done"));
        }
    }
}

impl Drop for ComparisonReport<'_> {
    fn drop(&mut self) {
        set_status_line("");
    }
}

fn set_status_line(text: &str) {
    const WIDTH: usize = 40;
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "\r{:WIDTH$}\r{text}", "");
    }
}

fn describe(program: &Path, verdict: &Verdict) -> String {
    let (style, details) = match verdict {
        Verdict::Same => (GREEN, Vec::new()),
        Verdict::Faulty(diagnostics) => {
            (RED, diagnostics.trim_end().lines().map(String::from).collect())
        }
        Verdict::Unfinished(ending) => {
            let advice = if *ending == ProcessEnding::TimedOut {
                "; allow more with `--timeout`"
            } else {
                ""
            };
            (RED, vec![format!("the interpreter {ending}{advice}")])
        }
        Verdict::Different(all) => (RED, all.iter().flat_map(describe_difference).collect()),
    };
    let heading = format!("{style}{:10}{style:#} {}\n", verdict.name(), program.display());
    details
        .iter()
        .fold(heading, |text, line| text + format!("    {line}").trim_end_matches(' ') + "\n")
}

fn describe_difference(
    Difference { expected, actual, aspects, culprit }: &Difference,
) -> Vec<String> {
    let (old, new) = (&expected.observation, &actual.observation);
    let sides = format!("{RED}- {}{RED:#}, {GREEN}+ {}{GREEN:#}", expected.engine, actual.engine);
    let mut lines = Vec::new();
    for aspect in aspects {
        let (title, changes) = match aspect {
            Aspect::Output => ("output", diff(&old.output, &new.output)),
            Aspect::ErrorMessage => {
                ("error message", diff(&old.error_message(), &new.error_message()))
            }
            Aspect::Ending => {
                ("ending", vec![format!("-{}", old.ending), format!("+{}", new.ending)])
            }
        };
        lines.push(format!("{BOLD}{title}{BOLD:#} ({sides})"));
        lines.extend(changes.iter().map(|line| colour(line)));
    }
    match culprit {
        Some(culprit) => lines.push(format!("{BOLD}note{BOLD:#}: {culprit}")),
        // A peer's errors are not compared, but they often say why it differs.
        None if old.ending != ProcessEnding::Exited(Status::SUCCESS) => {
            let errors = String::from_utf8_lossy(&old.errors);
            let last = errors.lines().rfind(|line| !line.trim().is_empty());
            let said = last.map(crate::diagnostics::clip);
            lines.extend(
                said.map(|said| format!("{BOLD}note{BOLD:#}: its last words were: {said}")),
            );
        }
        None => {}
    }
    lines
}

fn colour(line: &str) -> String {
    let style = match line.as_bytes().first() {
        Some(b'-') => RED,
        Some(b'+') => GREEN,
        Some(b'@') => CYAN,
        _ => Style::new(),
    };
    format!("  {style}{line}{style:#}")
}
