//! Why a command stopped, and the exit statuses of `brolga`.

use std::fmt::Display;
use std::io;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status(pub u8);

impl Status {
    pub const SUCCESS: Status = Status(0);
    /// A faulty program text, a difference, or work that the system would not let us do.
    pub const FAILED: Status = Status(1);
    pub const USAGE: Status = Status(2);
    pub const UNCAUGHT_ERROR: Status = Status(70);
    pub const INTERNAL_ERROR: Status = Status(101);
}

/// A problem that has no place in the source, or word that problems were reported already.
#[derive(Debug)]
pub struct Failure {
    pub status: Status,
    pub message: Option<String>,
    pub hint: Option<String>,
}

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    /// The program is faulty, and its diagnostics have been shown.
    pub const REPORTED: Failure = Failure { status: Status::FAILED, message: None, hint: None };

    pub fn new(message: impl Into<String>) -> Failure {
        Failure { status: Status::FAILED, message: Some(message.into()), hint: None }
    }

    pub fn usage(message: impl Into<String>) -> Failure {
        Failure { status: Status::USAGE, ..Failure::new(message) }
    }

    /// A fault in Brolga itself.
    pub fn internal(message: impl Display) -> Failure {
        let failure = Failure::new(format!("internal error: {message}"));
        Failure { status: Status::INTERNAL_ERROR, ..failure }.hint(format!(
            "this is a bug in brolga {}; please report it with the program that caused it",
            env!("CARGO_PKG_VERSION")
        ))
    }

    /// "cannot ACTION: REASON", without the error number that the system's wording ends in.
    pub fn cannot(action: impl Display, error: &io::Error) -> Failure {
        let text = error.to_string();
        let reason = text.split(" (os error").next().unwrap_or(&text).to_lowercase();
        Failure::new(format!("cannot {action}: {reason}"))
    }

    pub fn hint(self, hint: impl Into<String>) -> Failure {
        Failure { hint: Some(hint.into()), ..self }
    }
}

/// Says what was being done when the system refused.
pub trait OrCannot<T> {
    fn or_cannot(self, action: &str) -> Result<T>;
    fn or_cannot_file(self, verb: &str, path: &Path) -> Result<T>;
}

impl<T> OrCannot<T> for io::Result<T> {
    fn or_cannot(self, action: &str) -> Result<T> {
        self.map_err(|error| Failure::cannot(action, &error))
    }

    fn or_cannot_file(self, verb: &str, path: &Path) -> Result<T> {
        self.map_err(|error| Failure::cannot(format_args!("{verb} `{}`", path.display()), &error))
    }
}
