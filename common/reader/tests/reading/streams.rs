//! `read` as the runtime uses it: a character at a time, into data of another type.

use std::vec::Drain;

use brolga_reader::{Builder, CharSource, DatumLabel, Options, ReadError, ScannedAtom, read};
use brolga_source::Span;

use crate::SCHEME;

/// Has no buffer, and fails on reaching a `!` after a space.
struct Port<'text>(&'text str);

impl CharSource for Port<'_> {
    type Error = &'static str;

    fn peek(&mut self) -> Result<Option<char>, &'static str> {
        if self.0.starts_with(" !") { Err("broken") } else { Ok(self.0.chars().next()) }
    }

    fn peek_second(&mut self) -> Result<Option<char>, &'static str> {
        Ok(self.0.chars().nth(1))
    }

    fn advance(&mut self, peeked: char) {
        self.0 = &self.0[peeked.len_utf8()..];
    }

    fn offset(&self) -> u32 {
        0
    }
}

/// Builds only the depth of a datum, and notes its atoms.
#[derive(Default)]
struct Depth {
    atoms: Vec<String>,
}

impl Builder for Depth {
    type Datum = usize;

    fn atom(&mut self, atom: ScannedAtom<'_>, _: Span) -> usize {
        self.atoms.push(format!("{atom:?}"));
        0
    }

    fn list(&mut self, items: Drain<'_, usize>, tail: Option<usize>, _: Span) -> usize {
        1 + items.chain(tail).max().unwrap_or(0)
    }

    fn vector(&mut self, items: Drain<'_, usize>, span: Span) -> usize {
        self.list(items, None, span)
    }

    fn labelled(&mut self, _: DatumLabel, datum: usize, _: Span) -> usize {
        datum
    }

    fn reference(&mut self, _: DatumLabel, _: Span) -> usize {
        0
    }
}

fn depth(port: &mut Port<'_>) -> Result<Option<usize>, ReadError<&'static str>> {
    read(port, &mut Depth::default(), &mut Options::default())
}

#[test]
fn depth_has_no_limit() {
    let nested = "(".repeat(1_000_000) + &")".repeat(1_000_000);
    assert_eq!(depth(&mut Port(&nested)).unwrap(), Some(1_000_000));
    let chained = "(a . ".repeat(200_000) + "()" + &")".repeat(200_000);
    assert_eq!(depth(&mut Port(&chained)).unwrap(), Some(1));
}

#[test]
fn nothing_after_the_datum_is_consumed() {
    for (text, rest) in [("(a) !", " !"), ("a\nb", "\nb"), ("f#(g)", "#(g)"), ("\"a\"\n", "\n")] {
        let mut port = Port(text);
        depth(&mut port).unwrap();
        assert_eq!(port.0, rest);
    }
}

#[test]
fn folding_lasts_and_line_endings_are_uniform() {
    let (mut port, mut builder) = (Port("#!fold-case A ;c\rB \"c\r\nd\""), Depth::default());
    let mut options = SCHEME;
    while read(&mut port, &mut builder, &mut options).unwrap().is_some() {}
    assert_eq!(builder.atoms, [r#"Symbol("a")"#, r#"Symbol("b")"#, r#"String("c\nd")"#]);
}

#[test]
fn reading_goes_on_after_a_faulty_datum_but_not_a_failed_source() {
    let mut port = Port("(a #bad b) ((c)) (d !)");
    assert!(matches!(depth(&mut port), Err(ReadError::Syntax(_))));
    assert_eq!(depth(&mut port).unwrap(), Some(2));
    assert!(matches!(depth(&mut port), Err(ReadError::Source("broken"))));
}
