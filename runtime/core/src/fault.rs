//! Why a primitive failed.

use std::borrow::Cow;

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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Error,
    /// Satisfies `read-error?`.
    Read,
    /// Satisfies `file-error?`.
    File,
    /// Ends the program with the message, a backtrace and status 70. No handler sees it.
    Fatal,
    /// Ends the program with this status and no message.
    Exit(u8),
}

impl Fault {
    #[cold]
    pub fn new(message: impl Into<Cow<'static, str>>, irritants: &[Value]) -> Fault {
        let (message, irritants) = (message.into(), irritants.to_vec());
        Fault(Box::new(Failure { kind: FaultKind::Error, who: None, message, irritants }))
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

impl Runtime {
    /// Builds the argument of the library's `raise-fault`: the list `(kind message irritant ...)`,
    /// where the kind is the symbol `read`, the symbol `file` or `#f`.
    pub fn describe_fault(&mut self, Fault(failure): Fault) -> Value {
        let kind = match failure.kind {
            FaultKind::Read => Some(self.symbols.intern("read")),
            FaultKind::File => Some(self.symbols.intern("file")),
            FaultKind::Error | FaultKind::Fatal | FaultKind::Exit(_) => None,
        };
        let message = self.string_from_utf8(&failure.headline());
        self.list([kind.into(), message.into()].into_iter().chain(failure.irritants))
    }
}
