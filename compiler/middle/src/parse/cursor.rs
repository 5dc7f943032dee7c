//! Takes words and marks from one line.

use std::str::FromStr;

use super::{Error, Parsed};
use crate::print::plain::DELIMITERS;

#[derive(Clone, Copy)]
pub struct TextCursor<'a> {
    pub number: usize,
    /// In spaces.
    pub indent: usize,
    /// Never starts with a space.
    rest: &'a str,
}

impl<'a> TextCursor<'a> {
    pub fn new(number: usize, text: &'a str) -> TextCursor<'a> {
        let rest = text.trim_start();
        TextCursor { number, indent: text.len() - rest.len(), rest }
    }

    pub fn fail<T>(&self, problem: impl Into<String>) -> Parsed<T> {
        Err(Error { line: self.number, problem: problem.into() })
    }

    pub fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        if self.is_at_end() {
            return self.fail(format!("expected {wanted} before the end of the line"));
        }
        self.fail(format!("expected {wanted}, but found `{}`", self.rest.trim_end()))
    }

    /// A comment starts with `;`.
    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with(';')
    }

    pub fn expect_end(&self) -> Parsed {
        if self.is_at_end() { Ok(()) } else { self.expected("the end of the line") }
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        taken
    }

    pub fn is_at(&self, mark: &str) -> bool {
        self.rest.starts_with(mark)
    }

    pub fn take(&mut self, mark: &str) -> bool {
        let is_there = self.is_at(mark);
        if is_there {
            self.advance(mark.len());
        }
        is_there
    }

    pub fn expect(&mut self, mark: &str) -> Parsed {
        if self.take(mark) { Ok(()) } else { self.expected(&format!("`{mark}`")) }
    }

    /// Empty if no word comes next.
    pub fn peek_word(&self) -> &'a str {
        // The character in `#\(` is no delimiter.
        let start = match self.rest.strip_prefix(r"#\") {
            Some(after) => self.rest.len() - after.len() + after.ceil_char_boundary(1),
            None => 0,
        };
        let length =
            self.rest[start..].find(|it: char| it.is_whitespace() || DELIMITERS.contains(it));
        &self.rest[..length.map_or(self.rest.len(), |it| start + it)]
    }

    pub fn word(&mut self) -> Parsed<&'a str> {
        match self.peek_word() {
            "" => self.expected("a name"),
            word => Ok(self.advance(word.len())),
        }
    }

    pub fn take_word(&mut self, word: &str) -> bool {
        self.peek_word() == word && self.take(word)
    }

    pub fn expect_word(&mut self, word: &str) -> Parsed {
        if self.take_word(word) { Ok(()) } else { self.expected(&format!("`{word}`")) }
    }

    /// What follows the next word.
    pub fn after_word(mut self) -> TextCursor<'a> {
        self.advance(self.peek_word().len());
        self
    }

    /// All up to a mark, which is taken too.
    pub fn until(&mut self, mark: &str) -> Parsed<&'a str> {
        let Some(length) = self.rest.find(mark) else { return self.expected(&format!("`{mark}`")) };
        let text = self.advance(length);
        self.take(mark);
        Ok(text)
    }

    pub fn number<T: FromStr>(&mut self) -> Parsed<T> {
        let Ok(number) = self.peek_word().parse() else { return self.expected("a number") };
        *self = self.after_word();
        Ok(number)
    }

    /// In double quotes, with Rust's escapes.
    pub fn string(&mut self) -> Parsed<String> {
        let mut text = String::new();
        let mut chars = self.rest[1..].chars();
        loop {
            let char = match chars.next() {
                Some('"') => break,
                Some('\\') => unescape(&mut chars),
                other => other,
            };
            let Some(char) = char else { return self.expected("a whole string") };
            text.push(char);
        }
        self.rest = chars.as_str().trim_start();
        Ok(text)
    }

    /// Items with commas between them, at least one.
    pub fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of them, between two marks.
    pub fn enclosed<T>(
        &mut self,
        [open, close]: [&str; 2],
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.expect(open)?;
        let items = if self.is_at(close) { Vec::new() } else { self.separated(item)? };
        self.expect(close)?;
        Ok(items)
    }
}

pub const PARENTHESES: [&str; 2] = ["(", ")"];
pub const BRACKETS: [&str; 2] = ["[", "]"];

fn unescape(chars: &mut std::str::Chars) -> Option<char> {
    Some(match chars.next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        '0' => '\0',
        'u' => {
            let digits: String = chars.skip(1).take_while(|&it| it != '}').collect();
            char::from_u32(u32::from_str_radix(&digits, 16).ok()?)?
        }
        other => other,
    })
}
