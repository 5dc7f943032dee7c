//! Why a primitive failed.

use std::borrow::Cow;

use crate::os_error::OsError;
use crate::{Runtime, Value};

pub type Outcome<T = Value> = Result<T, Fault>;

/// Boxed, so that the path that succeeds moves little.
#[derive(Debug)]
pub struct Fault(pub Box<Failure>);

#[derive(Debug)]
pub struct Failure {
    pub kind: FaultKind,
    /// The procedure to blame. `None` stands for the primitive that failed, and "" for nobody.
    pub who: Option<&'static str>,
    /// Reads well when the irritants follow it, as in "expected a pair, but got".
    pub message: Cow<'static, str>,
    pub irritants: Vec<Value>,
    /// The port that was in use, the form that was being expanded, or `#f`.
    pub port: Value,
    /// Why the system refused, if it did.
    pub os_error: Option<OsError>,
}

/// Decides the type of the condition that the program sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// A wrong argument: `&assertion`.
    Error,
    /// `&undefined`.
    Undefined,
    /// `&implementation-restriction`.
    Restriction,
    /// `&syntax`. The irritants, if any, are the form and the subform.
    Syntax,
    /// `&lexical`. Satisfies `read-error?`.
    Read,
    /// Satisfies `file-error?`, as do those down to `Position`. Any first irritant is the path.
    File,
    FileMissing,
    FileExists,
    FileProtected,
    FileReadOnly,
    /// The system refused a read.
    Input,
    /// The system refused a write.
    Output,
    /// The irritant is a position that the port cannot take.
    Position,
    Decoding,
    /// The irritant is the character.
    Encoding,
    /// A port has run out of input, and its server is to wait for more. No program sees it.
    Stalled,
    /// Ends the program with the message, a backtrace and status 70. No handler sees it.
    Fatal,
    /// Ends the program with this status and no message.
    Exit(u8),
}

impl Fault {
    #[cold]
    pub fn new(message: impl Into<Cow<'static, str>>, irritants: &[Value]) -> Fault {
        let (message, irritants) = (message.into(), irritants.to_vec());
        let (kind, port) = (FaultKind::Error, Value::FALSE);
        Fault(Box::new(Failure { kind, who: None, message, irritants, port, os_error: None }))
    }

    /// `expected` is a noun with its article, such as "a pair".
    #[cold]
    pub fn wrong_type(expected: &str, value: Value) -> Fault {
        Fault::new(format!("expected {expected}, but got"), &[value])
    }

    /// `index` is not an exact integer from `low` up to but excluding `high`.
    #[cold]
    pub fn out_of_range(index: Value, low: usize, high: usize) -> Fault {
        match high.checked_sub(1).filter(|&last| last >= low) {
            Some(last) => Fault::wrong_type(&format!("an index from {low} to {last}"), index),
            None => Fault::new("no index is valid in an empty sequence, but got", &[index]),
        }
    }

    pub fn of_kind(mut self, kind: FaultKind) -> Fault {
        self.0.kind = kind;
        self
    }

    pub fn on_port(mut self, port: Value) -> Fault {
        self.0.port = port;
        self
    }

    pub fn caused_by(mut self, error: OsError) -> Fault {
        self.0.os_error = Some(error);
        self
    }

    /// For a fault of syntax whose message is whole without the form as an irritant.
    pub fn in_form(self, form: Value) -> Fault {
        self.on_port(form)
    }

    /// Names the procedure to blame, unless one is named already.
    pub fn blame(mut self, who: &'static str) -> Fault {
        self.0.who.get_or_insert(who);
        self
    }
}

impl Failure {
    /// The message with the culprit in front, as in "car: expected a pair, but got".
    pub fn headline(&self) -> String {
        match self.who {
            None | Some("") => self.message.to_string(),
            Some(who) => [who, ": ", &self.message].concat(),
        }
    }
}

impl FaultKind {
    /// What the library calls this kind: for R7RS's predicates, and for R6RS's conditions.
    fn names(self) -> (Option<&'static str>, &'static str) {
        const FILE: Option<&str> = Some("file");
        match self {
            FaultKind::Error | FaultKind::Fatal | FaultKind::Exit(_) => (None, "assertion"),
            FaultKind::Undefined => (None, "undefined"),
            FaultKind::Restriction => (None, "restriction"),
            FaultKind::Syntax => (None, "syntax"),
            FaultKind::Read => (Some("read"), "read"),
            FaultKind::File => (FILE, "file"),
            FaultKind::FileMissing => (FILE, "file-missing"),
            FaultKind::FileExists => (FILE, "file-exists"),
            FaultKind::FileProtected => (FILE, "file-protected"),
            FaultKind::FileReadOnly => (FILE, "file-read-only"),
            FaultKind::Input | FaultKind::Stalled => (FILE, "input"),
            FaultKind::Output => (FILE, "output"),
            FaultKind::Position => (FILE, "position"),
            FaultKind::Decoding => (None, "decoding"),
            FaultKind::Encoding => (None, "encoding"),
        }
    }
}

impl Runtime {
    /// Builds the argument of the library's `raise-fault`: `((kind cause who port errno) message
    /// irritant ...)`. The kind is `read`, `file` or `#f`, and `who` is a string or `#f`.
    pub fn describe_fault(&mut self, Fault(failure): Fault) -> Value {
        let (kind, cause) = failure.kind.names();
        let kind = kind.map(|name| self.symbols.intern(name));
        let cause = self.symbols.intern(cause);
        let who = failure.who.filter(|who| !who.is_empty()).map(|who| self.string_from_utf8(who));
        let errno = failure.os_error.and_then(|error| Value::fixnum(error.0.into()));
        let origin = self.list([kind.into(), cause.into(), who.into(), failure.port, errno.into()]);
        let message = self.string_from_utf8(&failure.headline());
        self.list([origin, message.into()].into_iter().chain(failure.irritants))
    }
}
