//! Characters to tokens. This file has what the dialects share: blanks, comments and characters.
//!
//! The lexer never gives up. It notes a faulty token in `errors`, steps over it and returns a
//! stand-in, so that one run finds several faults.

mod classic;
mod scheme;

use brolga_abi::element::Element;
use brolga_number::{Number, ParseError};
use brolga_source::{Diagnostic, Span};

use crate::spelling::{is_blank, named_char};
use crate::{CharSource, Dialect, Elements, Options};

/// Reading stops at this many errors.
pub(crate) const MAX_ERRORS: usize = 20;

const NEXT_LINE: char = '\u{85}';
const LINE_SEPARATOR: char = '\u{2028}';
const PARAGRAPH_SEPARATOR: char = '\u{2029}';

/// A datum with no data inside it.
#[derive(Clone, Debug, PartialEq)]
pub enum ScannedAtom<'text> {
    Boolean(bool),
    Char(char),
    Number(Number),
    String(&'text str),
    Symbol(&'text str),
    Bytevector(Vec<u8>),
    NumericVector(Elements),
}

/// The characters of a string or symbol are in [`Lexer::text`], and a number in [`Lexer::number`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token {
    /// `(` or `[`, with the character that closes it.
    Open(char),
    OpenVector,
    /// `#u8(`, `#f64(` and their kin.
    OpenNumbers(Element),
    Close(char),
    Dot,
    /// A mark such as `'`, with the name that it stands for.
    Abbreviation(&'static str),
    DatumComment,
    Label(u64),
    Reference(u64),
    Boolean(bool),
    Char(char),
    Number,
    String,
    Symbol,
    /// Stands in for a token that has been reported.
    Faulty,
    End,
}

pub(crate) struct Lexer<'source, S: CharSource> {
    source: &'source mut S,
    pub options: Options,
    pub text: String,
    pub number: Option<Number>,
    pub errors: Vec<Diagnostic>,
    /// Why the source stopped. To the lexer, a failure looks like the end.
    pub failure: Option<S::Error>,
    /// Whether the text ended inside a token or a comment.
    pub cut_short: bool,
    start: u32,
}

impl<'source, S: CharSource> Lexer<'source, S> {
    pub fn new(source: &'source mut S, options: Options) -> Self {
        Lexer {
            source,
            options,
            text: String::new(),
            number: None,
            errors: Vec::new(),
            failure: None,
            cut_short: false,
            start: 0,
        }
    }

    pub fn next_token(&mut self) -> Token {
        loop {
            self.skip_while(is_blank);
            self.start = self.offset();
            self.text.clear();
            let Some(first) = self.next() else { return Token::End };
            let token = match (first, self.options.dialect) {
                ('(', _) => Some(Token::Open(')')),
                (')', _) => Some(Token::Close(')')),
                (';', _) => self.line_comment(),
                ('#', _) if self.eat('|') => self.block_comment(),
                ('#', _) if self.eat('(') => Some(Token::OpenVector),
                ('#', _) if self.eat('\\') => Some(self.character()),
                ('“' | '”' | '„' | '‘' | '’', _) => Some(self.curly_quote(first)),
                (_, Dialect::Scheme) => self.scheme_token(first),
                (_, Dialect::Classic) => self.classic_token(first),
            };
            if let Some(token) = token {
                return token;
            }
        }
    }

    /// The span of the latest token, or of as much of it as has been read.
    pub fn span(&self) -> Span {
        self.span_from(self.start)
    }

    pub fn report(&mut self, error: Diagnostic) -> Token {
        if self.errors.len() < MAX_ERRORS {
            self.errors.push(error);
        }
        Token::Faulty
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(), message)
    }

    fn span_from(&self, start: u32) -> Span {
        Span { start, end: self.offset() }
    }

    fn offset(&self) -> u32 {
        self.source.offset()
    }

    #[inline]
    fn peek(&mut self) -> Option<char> {
        self.look(S::peek)
    }

    #[inline]
    fn look(&mut self, at: impl Fn(&mut S) -> Result<Option<char>, S::Error>) -> Option<char> {
        if self.failure.is_some() {
            return None;
        }
        at(self.source).unwrap_or_else(|failure| {
            self.failure = Some(failure);
            None
        })
    }

    #[inline]
    fn next_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let c = self.peek().filter(|&c| wanted(c))?;
        self.source.advance(c);
        Some(c)
    }

    #[inline]
    fn next(&mut self) -> Option<char> {
        self.next_if(|_| true)
    }

    /// Like `next`, but gives `\n` for every kind of line ending.
    fn next_in_text(&mut self) -> Option<char> {
        match self.next()? {
            '\r' => {
                let is_unicode = self.options.unicode_line_endings;
                self.next_if(|c| c == '\n' || (is_unicode && c == NEXT_LINE));
                Some('\n')
            }
            c if !self.line_test()(c) => Some('\n'),
            c => Some(c),
        }
    }

    #[inline]
    fn eat(&mut self, wanted: char) -> bool {
        self.next_if(|c| c == wanted).is_some()
    }

    /// The length of the run of wanted ASCII characters that the source has at hand.
    #[inline]
    fn ascii_run(&self, wanted: impl Fn(char) -> bool) -> usize {
        let ahead = self.source.buffered().bytes();
        ahead.take_while(|&byte| byte.is_ascii() && wanted(char::from(byte))).count()
    }

    #[inline]
    fn skip_while(&mut self, wanted: impl Fn(char) -> bool + Copy) {
        self.source.skip(self.ascii_run(wanted));
        while self.next_if(wanted).is_some() {}
    }

    /// Moves characters to `text` while they are wanted.
    #[inline]
    fn take_while(&mut self, wanted: impl Fn(char) -> bool + Copy) {
        let run = self.ascii_run(wanted);
        self.text.push_str(&self.source.buffered()[..run]);
        self.source.skip(run);
        while let Some(c) = self.next_if(wanted) {
            self.text.push(c);
        }
    }

    /// Moves the rest of a word to `text`.
    fn take_word(&mut self) {
        match self.options.dialect {
            Dialect::Scheme => self.take_while(crate::spelling::is_constituent),
            Dialect::Classic => self.take_while(classic::is_constituent),
        }
    }

    fn line_comment(&mut self) -> Option<Token> {
        let (is_within_line, is_unicode) = (self.line_test(), self.options.unicode_line_endings);
        self.skip_while(|c| is_within_line(c) && !(is_unicode && c == PARAGRAPH_SEPARATOR));
        None
    }

    /// Gives the test of whether a character is no line ending.
    fn line_test(&self) -> impl Fn(char) -> bool + Copy + use<S> {
        let is_unicode = self.options.unicode_line_endings;
        move |c| is_within_line(c) && !(is_unicode && matches!(c, NEXT_LINE | LINE_SEPARATOR))
    }

    fn block_comment(&mut self) -> Option<Token> {
        let opening = self.span();
        let mut depth = 1_usize;
        while depth > 0 {
            match self.next() {
                Some('|') if self.eat('#') => depth -= 1,
                Some('#') if self.eat('|') => depth += 1,
                Some(_) => {}
                None => return Some(self.unclosed(opening, "block comment", "|#")),
            }
        }
        None
    }

    fn unclosed(&mut self, opening: Span, what: &str, closer: &str) -> Token {
        self.cut_short = true;
        let mut error = Diagnostic::error(opening, format!("unclosed {what}"))
            .label(format!("the text ends before the closing `{closer}`"));
        if self.text.contains(['“', '”']) {
            error = error.hint("a curly quote does not close a string: use a straight `\"`");
        }
        self.report(error)
    }

    /// Reads a string or a name between bars into `text`. `escape` reads what follows a backslash.
    fn quoted(&mut self, quote: char, escape: impl Fn(&mut Self)) -> Token {
        let opening = self.span();
        let (token, what, closer) = match quote {
            '"' => (Token::String, "string", "\""),
            _ => (Token::Symbol, "`|` in a name", "|"),
        };
        let is_within_line = self.line_test();
        loop {
            self.take_while(|c| c != quote && c != '\\' && is_within_line(c));
            match self.next_in_text() {
                Some('\\') => escape(self),
                Some(c) if c == quote => return token,
                Some(c) => self.text.push(c),
                None => return self.unclosed(opening, what, closer),
            }
        }
    }

    /// Reads what follows `#\`.
    fn character(&mut self) -> Token {
        let Some(first) = self.next() else {
            self.cut_short = true;
            return self.report(self.error("the text ends after `#\\`"));
        };
        self.text.push(first);
        if first.is_alphanumeric() {
            self.take_word();
        }
        if self.text.len() == first.len_utf8() {
            return Token::Char(first);
        }
        let code = self.text.strip_prefix(['x', 'X']).filter(|digits| is_hex(digits));
        let found = match code {
            Some(digits) => scalar_value(digits).ok_or_else(|| self.not_a_scalar(self.span())),
            None => named_char(&self.text).ok_or_else(|| {
                self.error(format!("unknown character name `#\\{}`", shorten(&self.text)))
                    .hint("write one character, or a name such as `#\\space` or `#\\newline`")
            }),
        };
        found.map_or_else(|error| self.report(error), Token::Char)
    }

    fn not_a_scalar(&self, span: Span) -> Diagnostic {
        Diagnostic::error(span, "no Unicode character has this code")
            .hint("codes run from 0 to D7FF and from E000 to 10FFFF")
    }

    /// Reports a word processor's quotation mark, and steps over the string that it opens.
    fn curly_quote(&mut self, quote: char) -> Token {
        let straight = if matches!(quote, '‘' | '’') { '\'' } else { '"' };
        let error = self
            .error(format!("curly quote `{quote}` in place of `{straight}`"))
            .label(format!("write a straight `{straight}` here"))
            .hint("word processors and web pages replace straight quotes with curly ones");
        if straight == '"' {
            self.skip_while(|c| is_within_line(c) && !matches!(c, '“' | '”' | '"'));
            self.next();
        }
        self.report(error)
    }

    fn invisible(&mut self, c: char) -> Token {
        let error = self.error(format!("invisible character U+{:04X}", c as u32));
        self.report(error.label("delete it"))
    }

    /// The token for the outcome of parsing `text`, or `None` if that was not a number.
    fn number_token(&mut self, parsed: Result<Number, ParseError>) -> Option<Token> {
        let fault = match parsed {
            Ok(number) => {
                self.number = Some(number);
                return Some(Token::Number);
            }
            Err(ParseError::NotANumber) => return None,
            Err(ParseError::TooLarge) => "is too large",
            Err(ParseError::ZeroDenominator) => "divides by zero",
            Err(ParseError::NoExactValue) => "has no exact value",
        };
        Some(self.report(self.error(format!("the number `{}` {fault}", shorten(&self.text)))))
    }

    /// Reads `text`, which starts with a prefix such as `#x`, as a number.
    fn prefixed_number(&mut self) -> Token {
        self.number_token(brolga_number::parse(&self.text, 10)).unwrap_or_else(|| {
            self.report(self.error(format!("`{}` is not a number", shorten(&self.text))))
        })
    }
}

fn is_within_line(c: char) -> bool {
    !matches!(c, '\n' | '\r')
}

fn is_hex(digits: &str) -> bool {
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn scalar_value(hex_digits: &str) -> Option<char> {
    u32::from_str_radix(hex_digits, 16).ok().and_then(char::from_u32)
}

/// As much of a token as belongs in a message.
fn shorten(token: &str) -> String {
    match token.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &token[..end]),
        None => token.to_owned(),
    }
}
