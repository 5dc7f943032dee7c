//! How characters, strings and symbols are spelt: what the lexer and the printers must agree on.

use std::fmt::{self, Write};

/// The names that R7RS gives characters.
const CHAR_NAMES: [(&str, char); 9] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
];

/// Names from R6RS and older Lisps, which are read but never written.
const OTHER_CHAR_NAMES: [(&str, char); 7] = [
    ("altmode", '\x1b'),
    ("esc", '\x1b'),
    ("linefeed", '\n'),
    ("nul", '\0'),
    ("page", '\x0c'),
    ("rubout", '\x7f'),
    ("vtab", '\x0b'),
];

/// The letters that stand for control characters after a backslash.
pub(crate) const MNEMONICS: [(char, char); 5] =
    [('a', '\x07'), ('b', '\x08'), ('n', '\n'), ('r', '\r'), ('t', '\t')];

/// The name that `write` gives a character, if it has one.
pub fn char_name(c: char) -> Option<&'static str> {
    CHAR_NAMES.iter().find(|&&(_, named)| named == c).map(|&(name, _)| name)
}

pub(crate) fn named_char(name: &str) -> Option<char> {
    let mut names = CHAR_NAMES.iter().chain(&OTHER_CHAR_NAMES);
    names.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, c)| c)
}

/// White space, and the byte-order mark that joining two files leaves between them.
#[inline]
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// Characters that show nothing, and so may not stand in a name.
pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200b}' | '\u{2060}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Whether a character can stand unescaped inside a Scheme identifier or number.
#[inline(always)]
pub(crate) fn is_constituent(c: char) -> bool {
    const ASCII: [bool; 128] = {
        let mut table = [false; _];
        let mut byte = b'!';
        while byte <= b'~' {
            table[byte as usize] = !matches!(
                byte,
                b'(' | b')'
                    | b'['
                    | b']'
                    | b'{'
                    | b'}'
                    | b'"'
                    | b';'
                    | b'\''
                    | b'`'
                    | b','
                    | b'|'
                    | b'#'
                    | b'\\'
            );
            byte += 1;
        }
        table
    };
    ASCII.get(c as usize).copied().unwrap_or_else(|| is_wide_constituent(c))
}

#[inline(never)]
fn is_wide_constituent(c: char) -> bool {
    !matches!(c, '“' | '”' | '„') && !is_blank(c) && !is_invisible(c)
}

/// Unicode's full case folding, as `#!fold-case` and `string-foldcase` apply it.
pub fn fold_case(c: char) -> impl Iterator<Item = char> {
    let exception = match c {
        'ı' => Some(c),
        // Cherokee had only capitals when its folding was fixed.
        '\u{13a0}'..='\u{13fd}' | '\u{ab70}'..='\u{abbf}' => c.to_uppercase().next(),
        _ => c.is_ascii().then(|| c.to_ascii_lowercase()),
    };
    let general = exception
        .is_none()
        .then(|| c.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase));
    exception.into_iter().chain(general.into_iter().flatten())
}

/// A cheap test that spares most names a visit to the number parser.
#[inline]
pub(crate) fn may_be_number(token: &str) -> bool {
    matches!(token.as_bytes(), [b'0'..=b'9', ..] | [b'+' | b'-' | b'.', _, ..])
}

/// Whether a symbol must be written between bars, for this or another Scheme to read it back.
pub fn symbol_needs_bars(name: &str) -> bool {
    let starts_like_infinity = name.get(..6).is_some_and(|start| {
        ["+inf.0", "-inf.0", "+nan.0", "-nan.0"].iter().any(|word| word.eq_ignore_ascii_case(start))
    });
    matches!(name, "" | ".")
        || name.starts_with(['‘', '’'])
        || !name.chars().all(is_constituent)
        || starts_like_infinity
        || may_be_number(name) && brolga_number::has_number_syntax(name)
}

/// Writes a character as `write` does.
pub fn write_char(out: &mut impl Write, c: char) -> fmt::Result {
    match char_name(c) {
        Some(name) => write!(out, "#\\{name}"),
        None if is_blank(c) || is_invisible(c) => write!(out, "#\\x{:x}", c as u32),
        None => write!(out, "#\\{c}"),
    }
}

/// Writes a string as `write` does.
pub fn write_string(out: &mut impl Write, text: impl IntoIterator<Item = char>) -> fmt::Result {
    write_quoted(out, text, '"')
}

/// Writes a symbol as `write` does.
pub fn write_symbol(out: &mut impl Write, name: &str) -> fmt::Result {
    if symbol_needs_bars(name) { write_quoted(out, name.chars(), '|') } else { out.write_str(name) }
}

fn write_quoted(
    out: &mut impl Write,
    text: impl IntoIterator<Item = char>,
    quote: char,
) -> fmt::Result {
    out.write_char(quote)?;
    for c in text {
        if c == quote || c == '\\' {
            write!(out, "\\{c}")?;
        } else if !is_invisible(c) {
            out.write_char(c)?;
        } else if let Some((letter, _)) = MNEMONICS.iter().find(|&&(_, meant)| meant == c) {
            write!(out, "\\{letter}")?;
        } else {
            write!(out, "\\x{:x};", c as u32)?;
        }
    }
    out.write_char(quote)
}
