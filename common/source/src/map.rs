//! All the text of one compilation, laid end to end so that a place is a single offset.

use std::borrow::Cow;
use std::sync::OnceLock;

/// A range of bytes in a [`SourceMap`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span of something that stands in no file.
    pub const NONE: Span = Span { start: 0, end: 0 };

    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

/// Whose code a file is. Backtraces and IR dumps put the user's first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    User,
    Standard,
}

#[derive(Debug)]
pub struct SourceFile {
    /// The name to show in messages.
    pub name: String,
    /// Decoded, with every line ending in `\n`.
    pub text: Cow<'static, str>,
    pub origin: Origin,
    /// The offset in the map of the text's first byte.
    pub start: u32,
    line_starts: OnceLock<Vec<u32>>,
}

/// A place as people count it: from 1, with columns in characters.
#[derive(Clone, Copy, Debug)]
pub struct Location<'map> {
    pub file: &'map SourceFile,
    pub line: u32,
    pub column: u32,
}

#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<SourceFile>,
}

impl SourceMap {
    pub fn add(
        &mut self,
        name: impl Into<String>,
        text: impl Into<Cow<'static, str>>,
        origin: Origin,
    ) -> &SourceFile {
        // The gap keeps offset zero free, and gives the end of each file a place of its own.
        let start = self.files.last().map_or(0, |last| last.start + last.text.len() as u32) + 1;
        let (name, text) = (name.into(), text.into());
        self.files.push(SourceFile { name, text, origin, start, line_starts: OnceLock::new() });
        &self.files[self.files.len() - 1]
    }

    /// No span of that file may be used afterwards, as the next one takes its place.
    pub fn remove_last(&mut self) {
        self.files.pop();
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    pub fn file(&self, span: Span) -> Option<&SourceFile> {
        self.files[..self.files.partition_point(|file| file.start <= span.start)].last()
    }

    /// Whether the span lies in the user's own code.
    pub fn is_user(&self, span: Span) -> bool {
        self.file(span).is_some_and(|file| file.origin == Origin::User)
    }

    /// The text that a span covers. Empty if it does not lie within one file.
    pub fn text(&self, span: Span) -> &str {
        let Some(file) = self.file(span) else { return "" };
        let [start, end] = [span.start, span.end].map(|it| it.saturating_sub(file.start) as usize);
        file.text.get(start..end).unwrap_or_default()
    }

    /// Where the span starts.
    pub fn locate(&self, span: Span) -> Option<Location<'_>> {
        let file = self.file(span)?;
        let offset = span.start - file.start;
        let line_starts = file.line_starts.get_or_init(|| {
            let breaks = file.text.match_indices('\n').map(|(index, _)| index as u32 + 1);
            std::iter::once(0).chain(breaks).collect()
        });
        let line = line_starts.partition_point(|&start| start <= offset);
        let before = file.text.get(line_starts[line - 1] as usize..offset as usize)?;
        Some(Location { file, line: line as u32, column: before.chars().count() as u32 + 1 })
    }
}

impl std::fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}:{}", self.file.name, self.line, self.column)
    }
}
