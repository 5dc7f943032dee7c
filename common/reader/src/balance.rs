//! Uses indentation to say where a missing or surplus parenthesis or quote probably belongs.
//!
//! The parser notices only at the end of the file, or at a closer far from the slip. But people
//! indent code as they mean it to nest, so the first line whose indentation disagrees with the
//! parentheses is usually just after the mistake. This runs only on files that have errors.

use brolga_source::{Diagnostic, SourceFile, Span};

use crate::lexer::{Lexer, MAX_ERRORS, Token};
use crate::parser::Imbalance;
use crate::{Options, TextSource};

const TAB_WIDTH: usize = 8;

/// A token, and where it stands on its line.
#[derive(Clone, Copy)]
pub(crate) struct Placed {
    token: Token,
    pub span: Span,
    pub column: usize,
    /// The column of the line's first token.
    pub indent: usize,
}

impl Placed {
    pub fn opens(&self) -> bool {
        matches!(self.token, Token::Open(_) | Token::OpenVector | Token::OpenNumbers(_))
    }

    pub fn closes(&self) -> bool {
        matches!(self.token, Token::Close(_))
    }

    pub fn starts_line(&self) -> bool {
        self.column == self.indent && !self.closes()
    }
}

/// Replaces the parser's errors about balance with better placed ones, where the layout allows.
pub(crate) fn explain(
    file: &SourceFile,
    options: Options,
    mut errors: Vec<Diagnostic>,
    imbalances: &[(usize, Imbalance)],
) -> Vec<Diagnostic> {
    if errors.is_empty() {
        return errors;
    }
    let whole = Span { start: file.start, end: file.start + file.text.len() as u32 };
    let tokens = place_tokens(file, whole, options);
    if let Some(error) = runaway_string(file, &tokens) {
        // From there on, code was read as strings and strings as code.
        errors.retain(|earlier| earlier.primary.span.start < error.primary.span.start);
        errors.push(error);
        return errors;
    }
    let index_of = |span: Span| tokens.partition_point(|placed| placed.span.start < span.start);
    let mut reported = errors.len();
    for &(error, imbalance) in imbalances.iter().rev() {
        match imbalance {
            _ if error >= reported => {}
            Imbalance::Unclosed { outermost, count } => {
                errors.splice(
                    error..=error,
                    unclosed_forms(file, &tokens[index_of(outermost)..], count),
                );
            }
            Imbalance::Unopened { closer } => {
                let before = &tokens[..index_of(closer)];
                if before.last().is_some_and(Placed::closes) && follows_surplus(imbalances, before)
                {
                    errors.remove(error);
                } else {
                    errors[error] = closed_early(before, errors[error].clone());
                }
            }
        }
        reported = reported.min(error);
    }
    errors
}

/// Whether the last of `tokens` is itself a surplus closer, so that one error serves for both.
fn follows_surplus(imbalances: &[(usize, Imbalance)], tokens: &[Placed]) -> bool {
    let last = tokens.last().map(|placed| placed.span);
    imbalances
        .iter()
        .any(|(_, other)| matches!(other, Imbalance::Unopened { closer } if Some(*closer) == last))
}

pub(crate) fn text_of(file: &SourceFile, span: Span) -> &str {
    &file.text[(span.start - file.start) as usize..(span.end - file.start) as usize]
}

/// `part` starts a line.
pub(crate) fn place_tokens(file: &SourceFile, part: Span, options: Options) -> Vec<Placed> {
    let mut source = TextSource::new(text_of(file, part), part.start);
    let mut lexer = Lexer::new(&mut source, options);
    let mut tokens = Vec::new();
    let (mut measured, mut column, mut indent) = (part.start, 0, None);
    loop {
        let token = lexer.next_token();
        if token == Token::End || lexer.errors.len() == MAX_ERRORS {
            return tokens;
        }
        let span = lexer.span();
        for c in text_of(file, Span { start: measured, end: span.start }).chars() {
            match c {
                '\n' => (column, indent) = (0, None),
                '\t' => column = (column / TAB_WIDTH + 1) * TAB_WIDTH,
                _ => column += 1,
            }
        }
        measured = span.start;
        tokens.push(Placed { token, span, column, indent: *indent.get_or_insert(column) });
    }
}

/// When the file ends inside a string, finds an earlier string that has swallowed code.
fn runaway_string(file: &SourceFile, tokens: &[Placed]) -> Option<Diagnostic> {
    let last = tokens.last()?;
    if last.token != Token::Faulty || !text_of(file, last.span).starts_with('"') {
        return None;
    }
    let (suspect, first_line) = tokens.iter().find_map(|placed| {
        let (first_line, _) = text_of(file, placed.span).split_once('\n')?;
        let ends_like_code = first_line.trim_end().ends_with(')') || first_line.contains('”');
        (placed.token == Token::String && ends_like_code).then_some((placed.span, first_line))
    })?;
    let error = Diagnostic::error(Span { end: suspect.start + 1, ..suspect }, "unclosed string")
        .label("this string probably lacks its closing `\"`")
        .also(Span { start: suspect.end - 1, ..suspect }, "so it runs on to here");
    Some(if first_line.contains('”') {
        error.hint("a curly quote does not close a string: use a straight `\"`")
    } else {
        error
    })
}

/// One error for each top-level form in `tokens` that is still open when the next one starts,
/// until the `missing` closers are accounted for.
fn unclosed_forms(file: &SourceFile, tokens: &[Placed], mut missing: usize) -> Vec<Diagnostic> {
    let margin = tokens.first().map_or(0, |first| first.indent);
    let mut errors = Vec::new();
    let (mut start, mut depth) = (0, 0_usize);
    for (index, placed) in tokens.iter().enumerate() {
        if depth > 0 && placed.opens() && placed.starts_line() && placed.column <= margin {
            errors.push(unclosed_form(file, &tokens[start..=index], depth));
            missing = missing.saturating_sub(std::mem::take(&mut depth));
            if missing == 0 || errors.len() == MAX_ERRORS {
                return errors;
            }
        }
        if placed.opens() {
            start = if depth == 0 { index } else { start };
            depth += 1;
        } else if placed.closes() {
            depth = depth.saturating_sub(1);
        }
    }
    if depth > 0 {
        errors.push(unclosed_form(file, &tokens[start..], depth));
    }
    errors
}

/// The error for one form that lacks `missing` closers. `form` may end with the next form's opener.
fn unclosed_form(file: &SourceFile, form: &[Placed], missing: usize) -> Diagnostic {
    let error = match first_outdent(file, form) {
        Some((opener, line)) => Diagnostic::error(opener, "unclosed parenthesis")
            .label("this is probably the form that is not closed")
            .also(line, "by its indentation, this comes after that form"),
        None => Diagnostic::error(form[0].span, "unclosed parenthesis")
            .label("this form is still open at the end of the file"),
    };
    error.hint(match missing {
        1 => "one closing parenthesis is missing".to_owned(),
        _ => format!("{missing} closing parentheses are missing"),
    })
}

/// Finds the first line that starts at or left of the opener that encloses it, and returns both.
fn first_outdent(file: &SourceFile, form: &[Placed]) -> Option<(Span, Span)> {
    let mut open: Vec<usize> = Vec::new();
    // A call may hang its arguments left of its opener, so such a line is only a second choice.
    let mut hanging = None;
    for (index, placed) in form.iter().enumerate() {
        if let Some(&enclosing) = open.last()
            && let (opener, head) = (form[enclosing], form[enclosing + 1])
            && placed.starts_line()
            && placed.column <= opener.column
        {
            let found = Some((opener.span, placed.span));
            if placed.column <= opener.indent {
                return if open.len() == 1 { hanging.or(found) } else { found };
            }
            let is_lambda = text_of(file, head.span).eq_ignore_ascii_case("lambda");
            if !is_lambda && !head.starts_line() {
                if head.opens() || placed.column == opener.column {
                    return found;
                }
                hanging = hanging.or(found);
            }
        }
        if placed.opens() {
            open.push(index);
        } else if placed.closes() {
            open.pop();
        }
    }
    hanging
}

/// Adds to the error for a surplus closer the place where the last form in `tokens` really ended.
fn closed_early(tokens: &[Placed], error: Diagnostic) -> Diagnostic {
    let at_margin = |placed: &Placed| placed.opens() && placed.column == 0;
    let form = &tokens[tokens.iter().rposition(at_margin).unwrap_or(tokens.len())..];
    let mut depth = 0;
    let end = form.iter().position(|placed| {
        depth += i64::from(placed.opens()) - i64::from(placed.closes());
        depth == 0
    });
    match end {
        Some(end) if end + 1 < form.len() => error
            .also(form[0].span, "this form")
            .also(form[end].span, "ends here, probably too early"),
        Some(_) => error.also(form[0].span, "this form is already closed"),
        None => error,
    }
}
