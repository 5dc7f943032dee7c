//! Reads a whole source file into [`Datum`]s, or says everything that is wrong with its text.

use std::borrow::Cow;
use std::vec::Drain;

use brolga_source::{Diagnostic, Origin, SourceFile, SourceMap, Span};

use crate::decode::{DecodedFile, NotText, decode};
use crate::lexer::{Lexer, MAX_ERRORS, Token};
use crate::parser::Parser;
use crate::{
    Builder, CharSource, Datum, DatumKind, DatumLabel, Options, ScannedAtom, TextSource, balance,
    salvage,
};

/// How deep the data in a source file may nest. Passes over syntax rely on it when they recurse.
/// It leaves room for 10,000 levels of a form such as `let`, which opens three lists a level.
pub const MAX_NESTING: usize = 50_000;

/// What could be made of a file.
#[derive(Default)]
pub struct Reading {
    pub forms: Vec<Datum>,
    pub errors: Vec<Diagnostic>,
    /// The parts of the forms that are only a guess at what was meant.
    pub guesses: Vec<Span>,
}

/// Decodes a file, adds it to the map under `name`, and reads all of it.
pub fn read_source(
    map: &mut SourceMap,
    name: &str,
    bytes: Cow<'static, [u8]>,
    origin: Origin,
    options: Options,
) -> Result<Vec<Datum>, Vec<Diagnostic>> {
    let Reading { forms, errors, .. } = salvage_source(map, name, bytes, origin, options);
    if errors.is_empty() { Ok(forms) } else { Err(errors) }
}

/// Reads text that is in a map already, at offset `start`. It stops at the first error.
pub fn read_text(text: &str, start: u32, options: Options) -> Result<Vec<Datum>, Box<Diagnostic>> {
    let (mut source, mut builder) = (TextSource::new(text, start), DatumBuilder);
    let mut parser = Parser::new(Lexer::new(&mut source, options), &mut builder, MAX_NESTING);
    let forms = std::iter::from_fn(|| parser.next_datum()).collect();
    parser.lexer.errors.into_iter().next().map_or(Ok(forms), |error| Err(Box::new(error)))
}

/// Like [`read_source`], but gives the forms of a faulty file too, as far as they can be guessed.
pub fn salvage_source(
    map: &mut SourceMap,
    name: &str,
    bytes: Cow<'static, [u8]>,
    origin: Origin,
    options: Options,
) -> Reading {
    let DecodedFile { text, encoding, flaws } = match decode(bytes) {
        Ok(decoded) => decoded,
        Err(why) => {
            let errors = vec![not_text(map.add(name, "", origin), why)];
            return Reading { errors, ..Reading::default() };
        }
    };
    let file = map.add(name, text, origin);

    let (mut source, mut builder) = (TextSource::new(&file.text, file.start), DatumBuilder);
    let mut parser = Parser::new(Lexer::new(&mut source, options), &mut builder, MAX_NESTING);
    let forms: Vec<Datum> = std::iter::from_fn(|| parser.next_datum()).collect();
    if parser.lexer.errors.is_empty() && flaws.is_empty() {
        return Reading { forms, ..Reading::default() };
    }

    let is_out_of_step = parser.lexer.cut_short || !parser.imbalances.is_empty();
    let mut errors = balance::explain(file, options, parser.lexer.errors, &parser.imbalances);
    let mut places: Vec<(Span, u32)> = (flaws.iter().map(|&flaw| file.start + flaw as u32))
        .filter_map(|place| Some((atom_at(&forms, place)?, place)))
        .collect();
    places.dedup_by_key(|(atom, _)| *atom);
    errors.extend(places.iter().take(MAX_ERRORS).map(|&(_, place)| undecodable(place, encoding)));
    errors.sort_by_key(|error| error.primary.span.start);
    errors.truncate(MAX_ERRORS);
    if !is_out_of_step {
        let guesses = errors.iter().map(|error| error.primary.span).collect();
        return Reading { forms, errors, guesses };
    }
    let (forms, guesses) = salvage::read_by_layout(file, options, &mut DatumBuilder);
    Reading { forms, errors, guesses }
}

/// Whether a prompt should stop asking for more lines: `text` does not end inside a datum or a
/// comment, or has a fault that more text would not mend.
pub fn is_complete(text: &str, options: Options) -> bool {
    let (mut source, mut builder) = (TextSource::new(text, 0), DatumBuilder);
    let mut parser = Parser::new(Lexer::new(&mut source, options), &mut builder, MAX_NESTING);
    while parser.next_datum().is_some() {}
    !parser.lexer.cut_short || parser.lexer.errors.len() > 1
}

/// Takes one datum from the source, with any comments and directives before it, faulty or not.
pub fn skip_datum(source: &mut impl CharSource) {
    let mut builder = DatumBuilder;
    Parser::new(Lexer::new(source, Options::default()), &mut builder, MAX_NESTING).next_datum();
}

/// The options as the text's directives, such as `#!fold-case`, leave them.
pub fn options_after(text: &str, options: Options) -> Options {
    let mut source = TextSource::new(text, 0);
    let mut lexer = Lexer::new(&mut source, options);
    while lexer.next_token() != Token::End {}
    lexer.options
}

fn not_text(file: &SourceFile, why: NotText) -> Diagnostic {
    let error = |fault| {
        let start = Span { start: file.start, end: file.start };
        Diagnostic::error(start, format!("`{}` {fault}", file.name))
    };
    match why {
        NotText::Binary => error("is a binary file, not source text"),
        NotText::UnmarkedUtf16 => {
            error("looks like UTF-16 with no byte-order mark").hint("save the file as UTF-8")
        }
        NotText::TooLarge => error("is larger than the limit of 256 MB"),
    }
}

fn undecodable(start: u32, encoding: &str) -> Diagnostic {
    let span = Span { start, end: start + char::REPLACEMENT_CHARACTER.len_utf8() as u32 };
    Diagnostic::error(span, format!("invalid {encoding}"))
        .label("these bytes are not a character")
        .hint("the file may be in an older encoding such as Latin-1: save it as UTF-8")
}

/// The span of the string, symbol or character that covers `place`. A comment has none.
fn atom_at(forms: &[Datum], place: u32) -> Option<Span> {
    let covering = |items: &'_ [Datum]| items.partition_point(|item| item.span.end <= place);
    let mut datum = forms.get(covering(forms))?;
    while datum.span.start <= place {
        datum = match &datum.kind {
            DatumKind::List(items, tail) => items.get(covering(items)).or(tail.as_deref())?,
            DatumKind::Vector(items) => items.get(covering(items))?,
            DatumKind::Labelled(_, inner) => inner,
            DatumKind::Bytevector(_) | DatumKind::NumericVector(_) => return None,
            _ => return (place < datum.span.end).then_some(datum.span),
        };
    }
    None
}

struct DatumBuilder;

impl Builder for DatumBuilder {
    type Datum = Datum;

    #[inline]
    fn atom(&mut self, atom: ScannedAtom<'_>, span: Span) -> Datum {
        let kind = match atom {
            ScannedAtom::Boolean(value) => DatumKind::Boolean(value),
            ScannedAtom::Char(c) => DatumKind::Char(c),
            ScannedAtom::Number(number) => DatumKind::Number(number),
            ScannedAtom::String(text) => DatumKind::String(text.to_owned()),
            ScannedAtom::Symbol(name) => DatumKind::Symbol(name.to_owned()),
            ScannedAtom::Bytevector(bytes) => DatumKind::Bytevector(bytes),
            ScannedAtom::NumericVector(elements) => DatumKind::NumericVector(elements),
        };
        Datum { kind, span }
    }

    fn list(&mut self, items: Drain<'_, Datum>, tail: Option<Datum>, span: Span) -> Datum {
        Datum::list(items.collect(), tail, span)
    }

    fn vector(&mut self, items: Drain<'_, Datum>, span: Span) -> Datum {
        Datum { kind: DatumKind::Vector(items.collect()), span }
    }

    fn labelled(&mut self, label: DatumLabel, datum: Datum, span: Span) -> Datum {
        Datum { kind: DatumKind::Labelled(label, Box::new(datum)), span }
    }

    fn reference(&mut self, label: DatumLabel, span: Span) -> Datum {
        Datum { kind: DatumKind::Reference(label), span }
    }
}
