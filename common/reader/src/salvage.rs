//! Reads a file whose parentheses or quotes do not balance, so that an editor still has its forms.
//!
//! People start each top-level form in the first column. The file is cut there, and each piece is
//! read alone, so a slip spoils only the piece that it is in. Within a piece, such as a whole
//! library, the missing closers go where the indentation says that lists have ended.

use brolga_source::{SourceFile, Span};

use crate::balance::{Placed, place_tokens, text_of};
use crate::lexer::Lexer;
use crate::parser::{Builder, Parser};
use crate::{Options, TextSource};

/// Deeper text is left out, as the limit on nesting would refuse it.
const MAX_DEPTH: usize = 1_000;

/// Gives the forms, and the spans of the pieces that had faults.
pub(crate) fn read_by_layout<B: Builder>(
    file: &SourceFile,
    mut options: Options,
    builder: &mut B,
) -> (Vec<B::Datum>, Vec<Span>) {
    let (mut forms, mut faulty) = (Vec::new(), Vec::new());
    for span in pieces(file, options) {
        let mut source = TextSource::new(text_of(file, span), span.start);
        let mut parser = Parser::new(Lexer::new(&mut source, options), builder, MAX_DEPTH);
        let early_closers = early_closers(file, &place_tokens(file, span, options));
        parser.closes_at_end = true;
        parser.closes_before = early_closers.iter().rev().copied().collect();
        while let Some(form) = parser.next_datum() {
            forms.push(form);
        }
        if !parser.lexer.errors.is_empty() || !early_closers.is_empty() {
            faulty.push(span);
        }
        options = parser.lexer.options;
    }
    (forms, faulty)
}

/// Cuts the file before each `(` in the first column, except within a library that is still open:
/// many start their definitions there too.
fn pieces(file: &SourceFile, options: Options) -> Vec<Span> {
    let cuts = file.text.match_indices("\n(").map(|(index, _)| index + 1);
    let mut pieces: Vec<Span> = Vec::new();
    let (mut start, mut is_in_library, mut has_imports) = (0, false, false);
    for end in cuts.chain([file.text.len()]) {
        let text = &file.text[start..end];
        let span = Span { start: file.start + start as u32, end: file.start + end as u32 };
        let is_library = text.starts_with("(library") || text.starts_with("(define-library");
        let starts_program = has_imports && text.starts_with("(import");
        match pieces.last_mut() {
            Some(library) if is_in_library && !is_library && !starts_program => {
                library.end = span.end;
                has_imports |= text.contains("(import");
            }
            _ => {
                pieces.push(span);
                is_in_library = is_library && missing(&place_tokens(file, span, options)) > 0;
                has_imports = text.contains("(import");
            }
        }
        start = end;
    }
    pieces
}

/// How many more lists open than close.
fn missing(tokens: &[Placed]) -> usize {
    let openers = tokens.iter().filter(|it| it.opens()).count();
    openers.saturating_sub(tokens.iter().filter(|it| it.closes()).count())
}

/// For each missing closer that the layout accounts for, the offset of the token that follows it.
fn early_closers(file: &SourceFile, tokens: &[Placed]) -> Vec<u32> {
    let head_of = |opener: usize| tokens.get(opener + 1).map_or("", |it| text_of(file, it.span));
    let missing = missing(tokens);
    let (mut closers, mut open) = (Vec::new(), Vec::new());
    for (index, placed) in tokens.iter().enumerate() {
        if placed.closes() {
            open.pop();
        }
        if !placed.opens() {
            continue;
        }
        while placed.starts_line()
            && closers.len() < missing
            && let [_outermost, .., innermost] = open[..]
        {
            let opener: &Placed = &tokens[innermost];
            // A call may hang its operands left of its opener, but a definition is no operand.
            let is_definition = head_of(index).starts_with("define");
            let margin = if is_definition { opener.column } else { opener.indent };
            let is_library_body = open.len() == 2 && head_of(innermost) == "begin";
            if placed.column > margin || is_library_body {
                break;
            }
            open.pop();
            closers.push(placed.span.start);
        }
        open.push(index);
    }
    closers
}
