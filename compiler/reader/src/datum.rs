//! Data as read from a source file.

use brolga_number::Number;
use brolga_source::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Datum {
    pub kind: DatumKind,
    pub span: Span,
}

/// Abbreviations are spelt out: `'x` is the list `(quote x)`.
#[derive(Clone, Debug, PartialEq)]
pub enum DatumKind {
    Boolean(bool),
    Char(char),
    Number(Number),
    String(String),
    Symbol(String),
    Bytevector(Vec<u8>),
    /// Elements and the tail after a dot, which is never itself a list.
    List(Vec<Datum>, Option<Box<Datum>>),
    Vector(Vec<Datum>),
    /// `#0=datum`.
    Labelled(DatumLabel, Box<Datum>),
    /// `#0#`, always after or inside its `Labelled`.
    Reference(DatumLabel),
}

/// Unique among all the data read from one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DatumLabel(pub u32);
