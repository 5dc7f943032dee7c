//! Draws one diagnostic in rustc's manner, in a few lines however large the code it points to.

use std::borrow::Cow;
use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use brolga_source::{Diagnostic, Label, Location, Severity, SourceMap};

/// In bytes. Of a longer line, only the part near a label is shown.
const LONG_LINE: usize = 300;
const CONTEXT_BEFORE: usize = 40;
const CONTEXT_AFTER: usize = 60;
/// A label on a form of more lines than this marks only the first.
const TALL_LABEL: usize = 6;
const MAX_LABELS: usize = 8;
/// In bytes, for each line of a message: they quote names and data, which may be huge.
const LONG_MESSAGE: usize = 400;

/// A label, resolved to bytes of one file.
struct Mark<'a> {
    start: Location<'a>,
    bytes: Range<usize>,
    kind: AnnotationKind,
    text: &'a str,
}

pub fn render(renderer: &Renderer, diagnostic: &Diagnostic, sources: &SourceMap) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let primary = (&diagnostic.primary, AnnotationKind::Primary);
    let others = diagnostic.secondary.iter().map(|label| (label, AnnotationKind::Context));
    let mut marks: Vec<Mark> = std::iter::once(primary)
        .chain(others.take(MAX_LABELS))
        .filter_map(|(label, kind)| Mark::new(label, kind, sources))
        .collect();

    let mut group = Group::with_title(level.primary_title(clip(&diagnostic.message)));
    while let Some(file) = marks.first().map(|mark| mark.start.file.start) {
        let in_file: Vec<Mark> =
            marks.extract_if(.., |mark| mark.start.file.start == file).collect();
        group = group.elements(excerpts(&in_file));
    }
    let hints = diagnostic.hints.iter().map(|hint| Level::HELP.message(clip(hint)));
    renderer.render(&[group.elements(hints)])
}

/// Cuts the middle out of each overlong line, and defuses control characters.
pub fn clip(text: &str) -> String {
    let lines = text.split('\n').map(|line| match line.len() {
        ..=LONG_MESSAGE => Cow::from(line),
        length => {
            let head = &line[..line.floor_char_boundary(LONG_MESSAGE / 4)];
            let tail = &line[line.ceil_char_boundary(length - LONG_MESSAGE / 4)..];
            format!("{head}...{tail}").into()
        }
    });
    let clipped = lines.take(20).collect::<Vec<_>>().join("\n");
    clipped.replace(|it: char| it.is_control() && !matches!(it, '\n' | '\t'), "\u{fffd}")
}

/// Shows marks that are all in one file, led by the place of the first.
fn excerpts<'a>(marks: &[Mark<'a>]) -> Vec<Snippet<'a, Annotation<'a>>> {
    let file = marks[0].start.file;
    let top = marks.iter().min_by_key(|mark| mark.bytes.start).unwrap_or(&marks[0]);
    let end = marks.iter().map(|mark| mark.bytes.end).max().unwrap_or(0);
    let shown = whole_lines(&file.text, top.bytes.start..end);
    if file.text[shown.clone()].lines().all(|line| line.len() <= LONG_LINE) {
        let annotations = marks.iter().map(|mark| mark.annotate(&shown, 0));
        let snippet = Snippet::source(&file.text[shown.clone()]).path(&file.name);
        return vec![snippet.line_start(top.start.line as usize).annotations(annotations)];
    }
    marks.iter().map(|mark| mark.window()).collect()
}

/// Widens a range to the lines that it touches, less the last line break.
fn whole_lines(text: &str, range: Range<usize>) -> Range<usize> {
    let start = text[..range.start].rfind('\n').map_or(0, |index| index + 1);
    start..text[range.end..].find('\n').map_or(text.len(), |index| range.end + index)
}

impl<'a> Mark<'a> {
    fn new(label: &'a Label, kind: AnnotationKind, sources: &'a SourceMap) -> Option<Mark<'a>> {
        let start = sources.locate(label.span)?;
        let text = &start.file.text;
        let from = (label.span.start - start.file.start) as usize;
        let length = label.span.end.saturating_sub(label.span.start) as usize;
        let mut marked = text[from..text.floor_char_boundary(from + length)].trim_end_matches('\n');
        if marked.lines().nth(TALL_LABEL).is_some() {
            marked = marked.lines().next()?;
        }
        Some(Mark { start, bytes: from..from + marked.len(), kind, text: &label.text })
    }

    /// The annotation for a snippet that holds `indent` bytes and then the file's `shown` bytes.
    fn annotate(&self, shown: &Range<usize>, indent: usize) -> Annotation<'a> {
        let within = |offset: usize| offset.min(shown.end) - shown.start + indent;
        let label = (!self.text.is_empty()).then(|| clip(self.text));
        self.kind.span(within(self.bytes.start)..within(self.bytes.end)).label(label)
    }

    /// The neighbourhood of the mark's first character.
    fn window(&self) -> Snippet<'a, Annotation<'a>> {
        let (text, at) = (&self.start.file.text, self.bytes.start);
        let line = whole_lines(text, at..at);
        let from = text.ceil_char_boundary(at.saturating_sub(CONTEXT_BEFORE)).max(line.start);
        let to = text.floor_char_boundary(at + CONTEXT_AFTER).min(line.end);
        // Spaces keep the column right, and the renderer shortens a long run of them to dots.
        let before = " ".repeat(text[line.start..from].chars().count());
        let after = if to < line.end { "..." } else { "" };
        Snippet::source(format!("{before}{}{after}", &text[from..to]))
            .path(&self.start.file.name)
            .line_start(self.start.line as usize)
            .annotation(self.annotate(&(from..to), before.len()))
    }
}
