//! Texts, and places in them: as byte offsets, and as the lines and columns that editors count.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnEncoding {
    Utf8,
    Utf16,
    Utf32,
}

impl ColumnEncoding {
    pub fn name(self) -> &'static str {
        match self {
            ColumnEncoding::Utf8 => "utf-8",
            ColumnEncoding::Utf16 => "utf-16",
            ColumnEncoding::Utf32 => "utf-32",
        }
    }

    pub fn named(name: &str) -> Option<ColumnEncoding> {
        [ColumnEncoding::Utf8, ColumnEncoding::Utf16, ColumnEncoding::Utf32]
            .into_iter()
            .find(|it| it.name() == name)
    }

    fn width(self, c: char) -> usize {
        match self {
            ColumnEncoding::Utf8 => c.len_utf8(),
            ColumnEncoding::Utf16 => c.len_utf16(),
            ColumnEncoding::Utf32 => 1,
        }
    }

    pub fn columns(self, text: &str) -> usize {
        text.chars().map(|c| self.width(c)).sum()
    }
}

/// Counted from zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TextPosition {
    pub line: usize,
    pub character: usize,
}

/// What the protocol calls a range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TextRange {
    pub start: TextPosition,
    pub end: TextPosition,
}

/// A text whose lines end in `\n` alone, as those that the reader sees do.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub struct Lines {
    text: String,
    starts: Vec<usize>,
}

impl From<String> for Lines {
    fn from(mut text: String) -> Lines {
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        let mut starts = vec![0];
        starts.extend(text.match_indices('\n').map(|(index, _)| index + 1));
        Lines { text, starts }
    }
}

impl From<Lines> for String {
    fn from(lines: Lines) -> String {
        lines.text
    }
}

impl Lines {
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The line that holds an offset, counted from zero.
    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// Without its ending. A line past the last is empty.
    pub fn line(&self, number: usize) -> Range<usize> {
        let start = self.starts.get(number).copied().unwrap_or(self.text.len());
        let next = self.starts.get(number.saturating_add(1));
        start..next.map_or(self.text.len(), |next| next - 1)
    }

    /// A column past the end of its line means that end, and one inside a character its start.
    pub fn offset(&self, position: TextPosition, encoding: ColumnEncoding) -> usize {
        let line = self.line(position.line);
        let mut column = 0;
        for (index, c) in self.text[line.clone()].char_indices() {
            column += encoding.width(c);
            if column > position.character {
                return line.start + index;
            }
        }
        line.end
    }

    pub fn position(&self, offset: usize, encoding: ColumnEncoding) -> TextPosition {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_of(offset);
        TextPosition { line, character: encoding.columns(&self.text[self.starts[line]..offset]) }
    }

    pub fn range(&self, extent: TextRange, encoding: ColumnEncoding) -> Range<usize> {
        let [start, end] = [extent.start, extent.end].map(|it| self.offset(it, encoding));
        start.min(end)..start.max(end)
    }

    pub fn extent(&self, range: &Range<usize>, encoding: ColumnEncoding) -> TextRange {
        let [start, end] = [range.start, range.end].map(|it| self.position(it, encoding));
        TextRange { start, end }
    }

    /// The ranges are in order, and do not overlap.
    pub fn replaced(&self, ranges: &[Range<usize>], new: &str) -> Lines {
        let (mut text, mut copied) = (String::new(), 0);
        for range in ranges {
            text += &self.text[copied..range.start];
            text += new;
            copied = range.end;
        }
        Lines::from(text + &self.text[copied..])
    }
}
