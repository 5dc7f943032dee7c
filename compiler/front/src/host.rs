//! What passes between the expander and whatever runs Scheme code for it.

use brolga_source::Span;

use crate::syntax::binding::Serial;
use crate::syntax::identifier::{Identifier, Renaming};
use crate::syntax::scope::Scope;
use crate::syntax::{HeldObject, Syntax};

/// A syntax object: some syntax, and the scope in which its identifiers have their meanings.
#[derive(Clone)]
pub struct Wrapped {
    pub syntax: Syntax,
    pub scope: Scope,
    /// Whether it was given to a transformer. Anything else is marked when a transformer gives it.
    pub is_input: bool,
}

impl Wrapped {
    pub fn with(&self, syntax: Syntax) -> Wrapped {
        Wrapped { syntax, scope: self.scope.clone(), is_input: self.is_input }
    }

    /// `bound-identifier=?`.
    pub fn would_capture(&self, other: &Wrapped) -> bool {
        self.is_input == other.is_input
            && self.syntax.as_identifier() == other.syntax.as_identifier()
    }
}

/// A call of a transformer that the host is to make.
pub struct MacroUse {
    /// The library's procedure that makes the call: `(apply-transformer transformer form set!?)`.
    pub driver: HeldObject,
    pub transformer: HeldObject,
    pub is_assignment: bool,
    pub site: UseSite,
}

/// Where a macro is used, which decides what the transformer's output means.
pub struct UseSite {
    pub form: Wrapped,
    /// The keyword as the use spells it.
    pub keyword: Identifier,
    pub defined_in: Scope,
    /// The oldest rib that may capture an identifier saved by another use.
    pub(crate) oldest_rib: Serial,
    pub(crate) renaming: Renaming,
}

impl UseSite {
    /// A part of the transformer's output, as the expander is to see it.
    pub(crate) fn take_back(&mut self, part: &Wrapped, serials: &mut Serial) -> Syntax {
        if !part.is_input {
            let mut rename = |it: &Identifier| self.renaming.rename(it, &part.scope, serials);
            return part.syntax.map_identifiers(Some(self.form.syntax.span), &mut rename);
        }
        if part.scope == self.form.scope {
            return part.syntax.clone();
        }
        part.syntax.map_identifiers(None, &mut |it| it.moved_from(&part.scope, self.oldest_rib))
    }
}

/// Why the host has no result.
pub enum HostFailure {
    /// The code raised something that it did not handle, or asked for something that it may not do.
    Raised { message: String, backtrace: String },
    /// It called `syntax-violation`, about this place if that is known.
    Violation { message: String, span: Option<Span>, backtrace: String },
    /// It ran for so many seconds.
    TimedOut { seconds: u64, backtrace: String },
    /// Someone pressed Ctrl-C.
    Interrupted { backtrace: String },
    /// Control has left the `eval` that asked, so nobody waits for the expansion.
    Abandoned,
}
