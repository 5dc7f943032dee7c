//! What one run of a program did, and the ways in which two runs can differ.

use std::fmt;

use crate::failure::Status;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Observation {
    pub output: Vec<u8>,
    pub errors: Vec<u8>,
    pub ending: ProcessEnding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProcessEnding {
    Exited(Status),
    Signalled(i32),
    TimedOut,
    /// Stopped for printing more than is worth keeping.
    Flooded,
    /// The compiler failed on a program that has no errors.
    NotBuilt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    Output,
    ErrorMessage,
    Ending,
}

impl Observation {
    /// Between Brolga's own engines.
    pub fn differences(&self, other: &Observation) -> Vec<Aspect> {
        let aspects = [
            (Aspect::Output, self.output != other.output),
            (Aspect::ErrorMessage, self.error_message() != other.error_message()),
            (Aspect::Ending, self.ending != other.ending),
        ];
        let mut found = Vec::new();
        for (aspect, differs) in aspects {
            if differs {
                found.push(aspect);
            }
        }
        found
    }

    /// Another implementation words errors its own way, and has its own status for them.
    pub fn differences_from_peer(&self, peer: &Observation) -> Vec<Aspect> {
        let both_failed = self.ending == ProcessEnding::Exited(Status::UNCAUGHT_ERROR)
            && matches!(peer.ending, ProcessEnding::Exited(status) if status != Status::SUCCESS);
        let mut aspects = self.differences(peer);
        aspects.retain(|&it| it == Aspect::Output || (it == Aspect::Ending && !both_failed));
        aspects
    }

    /// Standard error less the backtrace, whose frames depend on what was inlined.
    pub fn error_message(&self) -> Vec<u8> {
        let mut lines: Vec<&[u8]> = self.errors.split_inclusive(|&byte| byte == b'\n').collect();
        if self.ending == ProcessEnding::Exited(Status::UNCAUGHT_ERROR) {
            while lines.pop_if(|line| is_backtrace_line(line)).is_some() {}
        }
        lines.concat()
    }
}

fn is_backtrace_line(line: &[u8]) -> bool {
    line.starts_with(b"  ")
}

impl ProcessEnding {
    /// Whether we stopped the run, so that its output is only a beginning.
    pub fn is_cut_short(self) -> bool {
        matches!(self, ProcessEnding::TimedOut | ProcessEnding::Flooded)
    }
}

impl fmt::Display for ProcessEnding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ProcessEnding::Exited(status) => write!(f, "exited with status {}", status.0),
            ProcessEnding::Signalled(signal) => {
                match signal_hook::low_level::signal_name(*signal) {
                    Some(name) => write!(f, "was killed by {name}"),
                    None => write!(f, "was killed by signal {signal}"),
                }
            }
            ProcessEnding::TimedOut => f.write_str("timed out"),
            ProcessEnding::Flooded => {
                write!(f, "printed over {} MB", super::capture::MAX_BYTES >> 20)
            }
            ProcessEnding::NotBuilt => f.write_str("failed to build"),
        }
    }
}
