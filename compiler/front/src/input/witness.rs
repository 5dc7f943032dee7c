//! Lets a caller learn all that an expansion depends on, so that it can tell when to expand again.

use std::ffi::OsStr;
use std::path::Path;

/// Something outside the compiler that the expander, or a transformer, is about to look at.
#[derive(Clone, Copy, Debug)]
pub enum Look<'a> {
    /// Whether there is a file or folder of this name.
    Presence(&'a Path),
    Contents(&'a Path),
    Variable(&'a OsStr),
    /// Anything else, such as the clock. Printing counts too, since it would have to happen again.
    Unrepeatable,
}

pub trait Witness {
    fn before(&self, look: Look);
}
