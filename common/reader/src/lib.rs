//! Turns text into data. The same reader serves source files and `read`.
//!
//! A [`CharSource`] feeds the lexer, whose tokens the parser hands to a [`Builder`].
//! [`read_source`] joins them up for a file and gives [`Datum`]s; [`read`] takes one datum from
//! any source into any builder.
//!
//! The API is internal to Brolga and changes without notice.

#![forbid(unsafe_code)]

mod balance;
mod chars;
mod cursor;
mod datum;
mod decode;
mod display;
mod elements;
mod file;
mod lexer;
mod parser;
mod salvage;
mod spelling;

pub use chars::{CharSource, TextSource};
pub use cursor::{OpenList, Surroundings, surroundings};
pub use datum::{Datum, DatumKind, DatumLabel};
pub use elements::Elements;
pub use file::{
    MAX_NESTING, Reading, is_complete, options_after, read_source, read_text, salvage_source,
    skip_datum,
};
pub use lexer::ScannedAtom;
pub use parser::{Builder, ReadError, read};
pub use spelling::{
    char_name, fold_case, symbol_needs_bars, write_char, write_string, write_symbol,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// R7RS, with the lexical syntax of R6RS.
    #[default]
    Scheme,
    /// The Common Lisp reader.
    Classic,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub dialect: Dialect,
    /// Whether to read as if after `#!fold-case`.
    pub fold_case: bool,
    /// Whether NEL and LS end lines too, as they do after `#!r6rs`.
    pub unicode_line_endings: bool,
}
