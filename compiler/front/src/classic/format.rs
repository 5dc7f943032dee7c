//! Refuses, at compile time, the directives that the library's `FORMAT` would refuse at run time.

use brolga_reader::{Datum, DatumKind};
use brolga_source::Diagnostic;

use super::Translation;

/// Checks a control string, if it is a literal.
pub(super) fn check(control: &Datum) -> Translation<()> {
    let DatumKind::String(text) = &control.kind else { return Ok(()) };
    let mut rest = text.as_str();
    while let Some((_, directive)) = rest.split_once('~') {
        let from_letter =
            directive.trim_start_matches(|c: char| c.is_ascii_digit() || ",:@".contains(c));
        let Some(letter) = from_letter.chars().next() else {
            let error =
                Diagnostic::error(control.span, "the format string ends inside a directive");
            return Err(error.hint("write `~~` for a tilde"));
        };
        let modifiers = &directive[..directive.len() - from_letter.len()];
        let flags = modifiers.trim_start_matches(|c: char| c.is_ascii_digit());
        let known = match letter.to_ascii_lowercase() {
            'a' | 's' => matches!(flags, "" | "@"),
            'd' | '%' | '&' | '~' | '\n' => flags.is_empty(),
            _ => false,
        };
        if !known {
            let message =
                format!("the directive `~{modifiers}{letter}` is not part of classic Lisp");
            return Err(Diagnostic::error(control.span, message)
                .hint("`format` knows `~a`, `~s`, `~d`, `~%`, `~&` and `~~`"));
        }
        rest = &from_letter[letter.len_utf8()..];
    }
    Ok(())
}
