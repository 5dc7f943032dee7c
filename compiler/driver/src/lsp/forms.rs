//! A file's forms as they are written, for the questions that need no expansion.

use std::ops::Range;
use std::path::Path;

use brolga_reader::{Datum, DatumKind, Options};
use brolga_source::{Origin, SourceMap};

/// The forms of a text, as far as they can be guessed if it is faulty.
pub struct Forms {
    pub top_level: Vec<Datum>,
    /// What their spans call the text's first byte.
    start: u32,
}

/// What a library's form says of it.
pub struct LibraryHeader {
    /// Such as `(geometry point)`.
    pub name: String,
    pub exports: Vec<String>,
}

pub fn reader_options(path: &Path) -> Options {
    Options { dialect: brolga_front::dialect_of(path), ..Options::default() }
}

impl Forms {
    pub fn read(path: &Path, text: &str) -> Forms {
        let (mut map, bytes) = (SourceMap::default(), text.as_bytes().to_vec().into());
        let options = reader_options(path);
        let reading = brolga_reader::salvage_source(&mut map, "", bytes, Origin::User, options);
        Forms { top_level: reading.forms, start: map.files()[0].start }
    }

    pub fn range(&self, datum: &Datum) -> Range<usize> {
        (datum.span.start - self.start) as usize..(datum.span.end - self.start) as usize
    }

    /// The data that cover an offset, outermost first.
    pub fn around(&self, offset: usize) -> Vec<&Datum> {
        let (mut found, mut parts) = (Vec::new(), &self.top_level[..]);
        while let Some(datum) = parts.get(parts.partition_point(|it| self.range(it).end <= offset))
            && self.range(datum).start <= offset
        {
            found.push(datum);
            parts = elements(datum);
        }
        found
    }

    /// Every datum, however deep, in no particular order.
    pub fn all(&self) -> Vec<&Datum> {
        let mut found: Vec<&Datum> = self.top_level.iter().collect();
        let mut next = 0;
        while let Some(&datum) = found.get(next) {
            found.extend(elements(datum));
            if let DatumKind::List(_, Some(tail)) = &datum.kind {
                found.push(tail);
            }
            next += 1;
        }
        found
    }

    pub fn libraries(&self) -> Vec<LibraryHeader> {
        let mut headers = Vec::new();
        for library in self.top_level.iter().filter(|it| is_library(it)) {
            let mut exports = Vec::new();
            for declaration in declarations(library, "export") {
                for export in &elements(declaration)[1..] {
                    exports.extend(outer_names(export).into_iter().map(String::from));
                }
            }
            headers.push(LibraryHeader { name: elements(library)[1].to_string(), exports });
        }
        headers
    }
}

/// Those of a list, proper or not. Anything else has none.
pub fn elements(datum: &Datum) -> &[Datum] {
    if let DatumKind::List(items, _) = &datum.kind { items } else { &[] }
}

pub fn keyword(form: &Datum) -> Option<&str> {
    elements(form).first()?.as_symbol()
}

/// Whether this is a library's form, with at least its name.
pub fn is_library(form: &Datum) -> bool {
    matches!(keyword(form), Some("define-library" | "library"))
        && elements(form).get(1).is_some_and(|name| name.as_list().is_some())
}

pub fn declarations<'d>(library: &'d Datum, wanted: &str) -> impl Iterator<Item = &'d Datum> {
    elements(library).iter().skip(2).filter(move |it| keyword(it) == Some(wanted))
}

/// From `name`, `(rename inner outer)` or `(rename (inner outer) ...)`.
fn outer_names(export: &Datum) -> Vec<&str> {
    match elements(export) {
        [] => export.as_symbol().into_iter().collect(),
        [_, _, outer] if let Some(outer) = outer.as_symbol() => vec![outer],
        [_, pairs @ ..] => pairs.iter().filter_map(|it| elements(it).get(1)?.as_symbol()).collect(),
    }
}
