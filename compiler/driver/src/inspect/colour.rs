//! Colours listings and diffs for a terminal.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};

const KEYWORDS: &str = "function if unless jump join loop switch case call tail then return fail \
    unreachable closure environment global define lambda case-lambda let let* letrec set! begin \
    quote brif br_table return_call call_indirect return_call_indirect trap jmp ret";

const KEYWORD: Style = AnsiColor::Magenta.on_default().bold();
const LITERAL: Style = AnsiColor::Green.on_default();
const TYPE: Style = AnsiColor::Cyan.on_default();
const FAINT: Style = Style::new().dimmed();
pub const COST: Style = AnsiColor::Yellow.on_default().bold();
pub const GAIN: Style = AnsiColor::Green.on_default().bold();

/// Whether standard output wants colour, by the same rules as diagnostics.
pub fn is_wanted() -> bool {
    anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never
}

pub fn paint(text: &str, style: Style) -> String {
    format!("{style}{text}{style:#}")
}

pub fn diff(text: &str) -> String {
    let style = |line: &str| match line.chars().next() {
        Some('+') => AnsiColor::Green.on_default(),
        Some('-') => AnsiColor::Red.on_default(),
        Some('@') => TYPE,
        _ => Style::new(),
    };
    text.lines().map(|line| paint(line, style(line)) + "\n").collect()
}

pub fn code(text: &str) -> String {
    let mut coloured = String::new();
    let (mut rest, mut previous) = (text, "");
    while let Some(token) = next_token(rest) {
        let starts_number =
            token.trim_start_matches('-').starts_with(|it: char| it.is_ascii_digit());
        let style = match token {
            _ if token.starts_with(';') || token == "unchecked" || token == "cold:" => FAINT,
            _ if token.starts_with(char::is_whitespace) => Style::new(),
            _ if previous.ends_with(':') && !coloured.ends_with('\n') || previous == "->" => TYPE,
            _ if starts_number || token.starts_with(['"', '\'', '#']) => LITERAL,
            _ if KEYWORDS.split_whitespace().any(|keyword| keyword == token) => KEYWORD,
            _ => Style::new(),
        };
        let _ = write!(coloured, "{style}{token}{style:#}");
        previous = if token == " " { previous } else { token };
        rest = &rest[token.len()..];
    }
    coloured
}

fn next_token(text: &str) -> Option<&str> {
    let is_delimiter = |it: char| it.is_whitespace() || "(),\"".contains(it);
    let first = text.chars().next()?;
    let end = match first {
        ';' => text.find('\n'),
        '"' => {
            let mut is_escaped = true;
            text.find(|it| {
                let ends = (it == '"' && !is_escaped) || it == '\n';
                is_escaped = it == '\\' && !is_escaped;
                ends
            })
            .map(|quote| quote + 1)
        }
        _ if is_delimiter(first) => Some(first.len_utf8()),
        _ => text.find(is_delimiter),
    };
    Some(&text[..end.unwrap_or(text.len())])
}
