//! Tokens to data. Open lists wait on an explicit stack, so depth costs no native stack.

use std::collections::BTreeMap;
use std::vec::Drain;

use brolga_abi::element::Element;
use brolga_source::{Diagnostic, Span};

use crate::lexer::{Lexer, MAX_ERRORS, Token};
use crate::{CharSource, DatumLabel, Elements, Options, ScannedAtom};

/// Makes data for the parser, innermost first.
pub trait Builder {
    type Datum;

    fn atom(&mut self, atom: ScannedAtom<'_>, span: Span) -> Self::Datum;

    /// There are items whenever there is a tail.
    fn list(
        &mut self,
        items: Drain<'_, Self::Datum>,
        tail: Option<Self::Datum>,
        span: Span,
    ) -> Self::Datum;

    fn vector(&mut self, items: Drain<'_, Self::Datum>, span: Span) -> Self::Datum;

    /// `#0=datum`. Labels are renumbered from zero in the order in which they open.
    fn labelled(&mut self, label: DatumLabel, datum: Self::Datum, span: Span) -> Self::Datum;

    /// `#0#`. In cyclic data, this comes before `labelled` for the same label.
    fn reference(&mut self, label: DatumLabel, span: Span) -> Self::Datum;
}

#[derive(Debug)]
pub enum ReadError<E> {
    /// The source failed.
    Source(E),
    /// The first fault in the datum, the whole of which has been consumed.
    Syntax(Box<Diagnostic>),
}

/// Reads one datum of any depth, or `None` at the end, and consumes nothing after it.
/// `#!fold-case` changes `options`, which a port keeps for its next `read`.
pub fn read<S: CharSource, B: Builder>(
    source: &mut S,
    builder: &mut B,
    options: &mut Options,
) -> Result<Option<B::Datum>, ReadError<S::Error>> {
    let mut parser = Parser::new(Lexer::new(source, *options), builder, usize::MAX);
    let datum = parser.next_datum();
    *options = parser.lexer.options;
    match (parser.lexer.failure, parser.lexer.errors.into_iter().next()) {
        (Some(failure), _) => Err(ReadError::Source(failure)),
        (None, Some(error)) => Err(ReadError::Syntax(Box::new(error))),
        (None, None) => Ok(datum),
    }
}

/// A datum that has begun and not yet ended.
struct OpenDatum {
    kind: OpenDatumKind,
    opening: Span,
    /// Where its elements start in `Parser::items`.
    first_item: usize,
}

#[derive(Clone, Copy)]
enum OpenDatumKind {
    List {
        closer: char,
        tail: Tail,
    },
    Vector,
    /// A bytevector or numeric vector, whose elements are the last of `Parser::numbers`.
    Numbers,
    /// The name that the mark stands for is the first item.
    Abbreviation,
    DatumComment,
    Label(DatumLabel),
}

/// How far a list has got with its dot.
#[derive(Clone, Copy, PartialEq)]
enum Tail {
    NoDot,
    Awaited,
    /// The last item is the tail.
    LastItem,
    /// The tail was a proper list, whose elements have joined the items.
    Merged,
}

/// Which way the parentheses failed to balance.
#[derive(Clone, Copy)]
pub(crate) enum Imbalance {
    Unclosed { outermost: Span, count: usize },
    Unopened { closer: Span },
}

pub(crate) struct Parser<'a, S: CharSource, B: Builder> {
    pub lexer: Lexer<'a, S>,
    /// Errors that indentation may explain better, each with its index in the lexer's errors.
    pub imbalances: Vec<(usize, Imbalance)>,
    /// Whether the end of the text closes the lists that are still open.
    pub closes_at_end: bool,
    /// The offsets of tokens before which a list is to close, as the layout suggests. Last first.
    pub closes_before: Vec<u32>,
    builder: &'a mut B,
    max_depth: usize,
    frames: Vec<OpenDatum>,
    /// The elements so far of all the open frames.
    items: Vec<B::Datum>,
    /// The elements so far of each open numeric vector. Another can lie in a datum comment in one.
    numbers: Vec<Elements>,
    /// The labels of the current outermost datum, by their written numbers.
    labels: BTreeMap<u64, DatumLabel>,
    label_count: u32,
    /// Whether a wrong closer has been reported in the current outermost datum. The closers after
    /// it are out of step, and say nothing new.
    mismatched: bool,
}

impl<'a, S: CharSource, B: Builder> Parser<'a, S, B> {
    pub fn new(lexer: Lexer<'a, S>, builder: &'a mut B, max_depth: usize) -> Self {
        Parser {
            lexer,
            imbalances: Vec::new(),
            closes_at_end: false,
            closes_before: Vec::new(),
            builder,
            max_depth,
            frames: Vec::new(),
            items: Vec::new(),
            numbers: Vec::new(),
            labels: BTreeMap::new(),
            label_count: 0,
            mismatched: false,
        }
    }

    /// The next outermost datum, or `None` when there is no use in reading on. Faults are left in
    /// the lexer's errors, and the datum then holds stand-ins.
    pub fn next_datum(&mut self) -> Option<B::Datum> {
        self.labels.clear();
        self.mismatched = false;
        while self.lexer.errors.len() < MAX_ERRORS {
            let mut token = self.lexer.next_token();
            let span = self.lexer.span();
            while self.closes_before.pop_if(|offset| *offset == span.start).is_some() {
                self.close_inner_list(Span { end: span.start, ..span });
            }
            if token == Token::End {
                let Some(closer) = self.missing_closer(span) else {
                    self.report_open_frames();
                    break;
                };
                token = Token::Close(closer);
            }
            if let Some(datum) = self.step(token, span).and_then(|datum| self.deliver(datum, span))
            {
                return Some(datum);
            }
            if self.frames.len() > self.max_depth {
                let error = Diagnostic::error(span, "nested too deeply")
                    .label(format!("the limit is {} levels", self.max_depth));
                self.lexer.report(error);
                break;
            }
        }
        None
    }

    /// Takes in one token, and returns the datum that it completes.
    fn step(&mut self, token: Token, span: Span) -> Option<B::Datum> {
        if let Some(OpenDatumKind::Numbers) = self.innermost()
            && !matches!(token, Token::Close(_) | Token::DatumComment | Token::Faulty)
        {
            return self.element(token, span);
        }
        let atom = match token {
            Token::Symbol => ScannedAtom::Symbol(&self.lexer.text),
            Token::String => ScannedAtom::String(&self.lexer.text),
            Token::Number => ScannedAtom::Number(self.lexer.number.take()?),
            Token::Boolean(value) => ScannedAtom::Boolean(value),
            Token::Char(c) => ScannedAtom::Char(c),
            Token::Faulty | Token::End => ScannedAtom::Boolean(false),
            Token::Open(closer) => {
                return self.open(OpenDatumKind::List { closer, tail: Tail::NoDot }, span);
            }
            Token::OpenVector => return self.open(OpenDatumKind::Vector, span),
            Token::OpenNumbers(element) => {
                self.numbers.push(Elements::new(element));
                return self.open(OpenDatumKind::Numbers, span);
            }
            Token::DatumComment => return self.open(OpenDatumKind::DatumComment, span),
            Token::Abbreviation(name) => {
                self.open(OpenDatumKind::Abbreviation, span);
                self.items.push(self.builder.atom(ScannedAtom::Symbol(name), span));
                return None;
            }
            Token::Label(number) => {
                let label = DatumLabel(self.label_count);
                self.label_count += 1;
                self.labels.insert(number, label);
                return self.open(OpenDatumKind::Label(label), span);
            }
            Token::Reference(number) => return self.reference(number, span),
            Token::Dot => return self.dot(span),
            Token::Close(closer) => return self.close(closer, span),
        };
        Some(self.builder.atom(atom, span))
    }

    /// Hands a datum to the frames that wait for it, and returns it if it is outermost.
    fn deliver(&mut self, mut datum: B::Datum, last_token: Span) -> Option<B::Datum> {
        loop {
            let Some(frame) = self.frames.last_mut() else { return Some(datum) };
            let span = frame.opening.to(last_token);
            match &mut frame.kind {
                OpenDatumKind::List { tail: Tail::NoDot, .. } | OpenDatumKind::Vector => {}
                OpenDatumKind::List { tail: tail @ Tail::Awaited, .. } => *tail = Tail::LastItem,
                OpenDatumKind::List { tail, .. } => {
                    *tail = Tail::NoDot;
                    let error = Diagnostic::error(last_token, "more than one datum after `.`");
                    self.lexer.report(error.label("the list should have closed before this"));
                }
                OpenDatumKind::Numbers => return None,
                OpenDatumKind::DatumComment => {
                    self.frames.pop();
                    return None;
                }
                OpenDatumKind::Abbreviation => {
                    self.items.push(datum);
                    datum = self.builder.list(self.items.drain(frame.first_item..), None, span);
                    self.frames.pop();
                    continue;
                }
                OpenDatumKind::Label(label) => {
                    datum = self.builder.labelled(*label, datum, span);
                    self.frames.pop();
                    continue;
                }
            }
            self.items.push(datum);
            return None;
        }
    }

    fn innermost(&self) -> Option<OpenDatumKind> {
        self.frames.last().map(|frame| frame.kind)
    }

    fn open(&mut self, kind: OpenDatumKind, opening: Span) -> Option<B::Datum> {
        self.frames.push(OpenDatum { kind, opening, first_item: self.items.len() });
        None
    }

    /// Reports an error, and returns a stand-in for the datum.
    fn fail(&mut self, error: Diagnostic) -> Option<B::Datum> {
        let stand_in = self.builder.atom(ScannedAtom::Boolean(false), error.primary.span);
        self.lexer.report(error);
        Some(stand_in)
    }

    fn element(&mut self, token: Token, span: Span) -> Option<B::Datum> {
        let elements = self.numbers.last_mut()?;
        if self.lexer.number.take().is_some_and(|number| elements.push(&number)) {
            return None;
        }
        self.lexer.report(match elements.element {
            Element::U8 => {
                Diagnostic::error(span, "a bytevector holds only integers from 0 to 255")
                    .label("not a byte")
            }
            other => Diagnostic::error(span, format!("wrong element in `#{}(...)`", other.tag()))
                .label(format!("expected {}", other.describe())),
        });
        match token {
            Token::Open(closer) => {
                self.open(OpenDatumKind::List { closer, tail: Tail::NoDot }, span)
            }
            Token::OpenVector | Token::OpenNumbers(_) => self.open(OpenDatumKind::Vector, span),
            _ => None,
        }
    }

    fn reference(&mut self, number: u64, span: Span) -> Option<B::Datum> {
        let Some(&label) = self.labels.get(&number) else {
            let error = Diagnostic::error(span, format!("undefined datum label `#{number}#`"));
            return self
                .fail(error.hint(format!("`#{number}=` must come first, in the same form")));
        };
        let mut waiting = self.frames.iter().rev().map_while(|frame| match frame.kind {
            OpenDatumKind::Label(waiting) => Some(waiting),
            _ => None,
        });
        if waiting.any(|waiting| waiting == label) {
            return self.fail(Diagnostic::error(span, "a datum label stands only for itself"));
        }
        Some(self.builder.reference(label, span))
    }

    fn dot(&mut self, span: Span) -> Option<B::Datum> {
        if let Some(frame) = self.frames.last_mut()
            && let OpenDatumKind::List { tail: tail @ Tail::NoDot, .. } = &mut frame.kind
            && self.items.len() > frame.first_item
        {
            *tail = Tail::Awaited;
            return None;
        }
        let error = Diagnostic::error(span, "misplaced `.`");
        self.fail(error.hint("a dot goes just before the last element of a list: `(a b . c)`"))
    }

    fn close(&mut self, closer: char, closing: Span) -> Option<B::Datum> {
        let (frame, expected) = loop {
            let Some(frame) = self.frames.pop() else {
                self.note(Imbalance::Unopened { closer: closing });
                let error = Diagnostic::error(closing, format!("unexpected `{closer}`"));
                return self.fail(error.label("nothing is open here"));
            };
            match frame.closer() {
                Some(expected) => break (frame, expected),
                None => {
                    self.items.truncate(frame.first_item);
                    self.lexer.report(frame.lacks_datum());
                }
            }
        };
        if closer != expected && !std::mem::replace(&mut self.mismatched, true) {
            let error = Diagnostic::error(closing, format!("mismatched `{closer}`"))
                .label(format!("expected `{expected}`"));
            self.lexer.report(error.also(frame.opening, "to close this"));
        }
        let span = frame.opening.to(closing);
        match frame.kind {
            OpenDatumKind::List { tail, .. } => self.finish_list(frame.first_item, tail, span),
            OpenDatumKind::Vector => {
                Some(self.builder.vector(self.items.drain(frame.first_item..), span))
            }
            _ => {
                let atom = match self.numbers.pop()? {
                    Elements { element: Element::U8, bytes } => ScannedAtom::Bytevector(bytes),
                    other => ScannedAtom::NumericVector(other),
                };
                Some(self.builder.atom(atom, span))
            }
        }
    }

    fn finish_list(&mut self, first_item: usize, tail: Tail, span: Span) -> Option<B::Datum> {
        if tail == Tail::Awaited {
            self.lexer.report(Diagnostic::error(self.lexer.span(), "expected a datum after `.`"));
        }
        // `(a . (b c))` is `(a b c)`, and the elements already lie side by side.
        if let Some(frame) = self.frames.last_mut()
            && let OpenDatumKind::List { tail: outer @ Tail::Awaited, .. } = &mut frame.kind
        {
            *outer = if tail == Tail::LastItem { Tail::LastItem } else { Tail::Merged };
            return None;
        }
        let tail = if tail == Tail::LastItem { self.items.pop() } else { None };
        Some(self.builder.list(self.items.drain(first_item..), tail, span))
    }

    /// Says that the next error is this imbalance.
    fn note(&mut self, imbalance: Imbalance) {
        self.imbalances.push((self.lexer.errors.len(), imbalance));
    }

    /// What to supply at the end of the text, if that closes open lists.
    fn missing_closer(&mut self, end: Span) -> Option<char> {
        if !self.closes_at_end {
            return None;
        }
        let closer = self.frames.iter().rev().find_map(OpenDatum::closer)?;
        if self.lexer.errors.is_empty() {
            self.lexer.report(Diagnostic::error(end, "unclosed parenthesis"));
        }
        Some(closer)
    }

    /// Supplies the closer of the innermost list, unless that would end the outermost datum.
    fn close_inner_list(&mut self, at: Span) {
        let mut closers = self.frames.iter().rev().filter_map(OpenDatum::closer);
        if let (Some(closer), Some(_outer)) = (closers.next(), closers.next())
            && let Some(list) = self.close(closer, at)
        {
            self.deliver(list, at);
        }
    }

    fn report_open_frames(&mut self) {
        let frames = std::mem::take(&mut self.frames);
        let Some(innermost) = frames.last() else { return };
        // A wrong closer, or an unclosed string or comment, has been reported as the cause.
        if self.mismatched || std::mem::replace(&mut self.lexer.cut_short, true) {
            return;
        }
        let mut lists = frames.iter().filter_map(|frame| Some((frame.opening, frame.closer()?)));
        let error = match lists.next() {
            Some((outermost, closer)) => {
                self.note(Imbalance::Unclosed { outermost, count: lists.count() + 1 });
                Diagnostic::error(outermost, "unclosed parenthesis")
                    .label(format!("the text ends before the closing `{closer}`"))
            }
            None => innermost.lacks_datum(),
        };
        self.lexer.report(error);
    }
}

impl OpenDatum {
    /// The character that ends it, or `None` if a single datum does.
    fn closer(&self) -> Option<char> {
        match self.kind {
            OpenDatumKind::List { closer, .. } => Some(closer),
            OpenDatumKind::Vector | OpenDatumKind::Numbers => Some(')'),
            OpenDatumKind::Abbreviation | OpenDatumKind::DatumComment | OpenDatumKind::Label(_) => {
                None
            }
        }
    }

    fn lacks_datum(&self) -> Diagnostic {
        let mark = match self.kind {
            OpenDatumKind::DatumComment => "`#;`",
            OpenDatumKind::Label(_) => "the label",
            _ => "the quotation mark",
        };
        Diagnostic::error(self.opening, format!("expected a datum after {mark}"))
    }
}
