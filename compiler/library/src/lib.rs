//! The standard libraries' Scheme source, embedded in the compiler. The library `(a b)` is the
//! file `scheme/a/b.sld` of this crate.
//!
//! The API is internal to Brolga and changes without notice.

#![forbid(unsafe_code)]

static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// The text of a file such as `scheme/base.sld`, with its lines of comment emptied.
pub fn source(path: &str) -> Option<&'static str> {
    FILES.iter().find(|(name, _)| *name == path).map(|(_, text)| *text)
}

/// The paths of all the files, in order.
pub fn paths() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|(name, _)| *name)
}
