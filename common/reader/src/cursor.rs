//! What lies around a place in a text that is being typed, whatever may be wrong with it.

use std::ops::Range;

use crate::lexer::{Lexer, Token};
use crate::{Options, TextSource};

#[derive(Debug, Default)]
pub struct Surroundings {
    /// Outermost first.
    pub lists: Vec<OpenList>,
    /// The name that the place is in or touches, or what may be the start of one.
    pub word: Option<Range<usize>>,
    /// Whether the place is in a string or a comment.
    pub is_in_prose: bool,
}

/// A list or vector that has opened before the place, and not closed.
#[derive(Debug, Default)]
pub struct OpenList {
    /// Its first element, if that is a name.
    pub head: Option<Range<usize>>,
    /// How many of its elements end before the place, and do not touch it.
    pub position: usize,
    /// How many of the data to come `#;` comments out.
    skipped: usize,
}

impl OpenList {
    fn end_element(&mut self) {
        match self.skipped.checked_sub(1) {
            Some(left) => self.skipped = left,
            None => self.position += 1,
        }
    }
}

/// `offset` counts bytes, and is the boundary of a character.
pub fn surroundings(text: &str, offset: usize, options: Options) -> Surroundings {
    let mut source = TextSource::new(text, 0);
    let mut lexer = Lexer::new(&mut source, options);
    let mut found = Surroundings::default();
    let mut previous_end = 0;
    loop {
        let token = lexer.next_token();
        let range = lexer.span().start as usize..lexer.span().end as usize;
        let is_prose = token == Token::String
            || (token == Token::Faulty && text[range.clone()].starts_with(['"', '#']));
        let is_word = matches!(token, Token::Symbol | Token::Number);
        if token == Token::End || range.start > offset || (range.start == offset && !is_word) {
            found.is_in_prose = ends_in_comment(&text[previous_end..offset], lexer.options);
            return found;
        }
        if let Some(list) = found.lists.last_mut()
            && (list.position, list.skipped, token) == (0, 0, Token::Symbol)
        {
            list.head = Some(range.clone());
        }
        let is_touched = range.end >= offset;
        if is_touched && (is_word || is_prose) {
            found.is_in_prose = is_prose && (range.end > offset || token == Token::Faulty);
            found.word = is_word.then_some(range);
            return found;
        }
        if range.end > offset {
            return found;
        }
        found.step_over(token, is_touched);
        previous_end = range.end;
    }
}

impl Surroundings {
    fn step_over(&mut self, token: Token, is_touched: bool) {
        match token {
            Token::Open(_) | Token::OpenVector | Token::OpenNumbers(_) => {
                return self.lists.push(OpenList::default());
            }
            Token::Close(_) => _ = self.lists.pop(),
            _ => {}
        }
        let Some(list) = self.lists.last_mut() else { return };
        match token {
            Token::DatumComment => list.skipped += 1,
            Token::Abbreviation(_) | Token::Label(_) | Token::Dot => {}
            _ if is_touched => {}
            _ => list.end_element(),
        }
    }
}

/// Whether a name put after these blanks and comments would be part of a comment.
fn ends_in_comment(gap: &str, options: Options) -> bool {
    let probe = format!("{gap} name");
    Lexer::new(&mut TextSource::new(&probe, 0), options).next_token() != Token::Symbol
}
