//! `read`: joins the compiler's own parser to a port on one side and the heap on the other.

use std::vec::Drain;

use brolga_abi::layout::Kind;
use brolga_reader::{Builder, CharSource, DatumLabel, Elements, Options, ReadError, ScannedAtom};
use brolga_source::{Diagnostic, Span};

use super::custom::{Appetite, Nesting, Queue};
use super::input::Input;
use super::kinds::Unit;
use super::port::Port;
use super::reading::take_end;
use crate::fault::FaultKind;
use crate::primitives::text::utf8;
use crate::value::{Compound, Slots};
use crate::{Fault, Outcome, Runtime, Value};

/// How many bytes are checked for ASCII at once. Little is wasted when a datum is short.
const LOOKAHEAD_BYTES: usize = 128;
/// About the most memory that one byte of text takes while it is parsed.
const BYTES_PER_TEXT_BYTE: usize = 16;

pub fn read(rt: &mut Runtime, port: Port) -> Outcome {
    read_datum(rt, port, rt.ports.notation.unicode_line_endings)
}

pub fn get_datum(rt: &mut Runtime, port: Port) -> Outcome {
    read_datum(rt, port, true)
}

fn read_datum(rt: &mut Runtime, port: Port, unicode_line_endings: bool) -> Outcome {
    port.take(rt, (Unit::Char, Appetite::Datum(Nesting::default())), |rt, input| {
        let is_served = port.server_link().is_some();
        if is_served {
            input.drop_anchor();
        }
        let mut options = Options { unicode_line_endings, ..input.reader_options };
        let budget = rt.room() / BYTES_PER_TEXT_BYTE;
        let mut source = PortSource { input, ascii_ahead: 0, lines: 0, budget };
        let mut builder = HeapBuilder { rt, labelled: Vec::new(), holes: Vec::new(), fault: None };
        let datum = brolga_reader::read(&mut source, &mut builder, &mut options);
        let lines = source.lines as usize;
        let must_start_again = port.state().device.queue().is_some_and(Queue::is_starved)
            || matches!(&datum, Err(ReadError::Source(fault))
                if matches!(fault.0.kind, FaultKind::Stalled | FaultKind::Input));
        if is_served {
            input.weigh_anchor(must_start_again);
        }
        if !must_start_again {
            input.reader_options.fold_case = options.fold_case;
        }
        match datum {
            Ok(Some(datum)) => builder.finish().map(|()| datum),
            Ok(None) => Ok(take_end(input)),
            Err(ReadError::Source(fault)) => Err(fault),
            Err(ReadError::Syntax(error)) => Err(syntax_fault(&error, port, input.line() - lines)),
        }
    })
}

#[cold]
fn syntax_fault(error: &Diagnostic, port: Port, first_line: usize) -> Fault {
    let line = first_line + error.primary.span.start as usize;
    let name = port.state().device.name().unwrap_or("the string");
    Fault::new(format!("{}, on line {line} of {name}", error.message), &[]).of_kind(FaultKind::Read)
}

/// Its offsets count the lines since the `read` began.
struct PortSource<'a> {
    input: &'a mut Input,
    /// So many of the available bytes are known to be ASCII.
    ascii_ahead: usize,
    lines: u32,
    /// How many more bytes the datum may take, so that endless input cannot exhaust the machine.
    budget: usize,
}

impl PortSource<'_> {
    #[inline(never)]
    fn look_ahead(&mut self) -> Outcome<Option<char>> {
        let Some((c, width)) = self.input.peek_char(0)? else { return Ok(None) };
        let ahead = self.input.available();
        let ahead = &ahead[..ahead.len().min(LOOKAHEAD_BYTES)];
        self.ascii_ahead = if ahead.is_ascii() {
            ahead.len()
        } else {
            ahead.iter().take_while(|byte| byte.is_ascii()).count()
        };
        self.budget = self.budget.checked_sub(self.ascii_ahead.max(width)).ok_or_else(|| {
            let message = "out of memory: the datum is too large (BROLGA_MAX_HEAP sets the bound)";
            Fault::new(message, &[]).of_kind(FaultKind::Fatal)
        })?;
        Ok(Some(c))
    }
}

impl CharSource for PortSource<'_> {
    type Error = Fault;

    #[inline]
    fn peek(&mut self) -> Outcome<Option<char>> {
        match self.buffered().as_bytes().first() {
            Some(&byte) => Ok(Some(char::from(byte))),
            None => self.look_ahead(),
        }
    }

    fn peek_second(&mut self) -> Outcome<Option<char>> {
        Ok(self.input.peek_char('#'.len_utf8())?.map(|(c, _)| c))
    }

    #[inline]
    fn advance(&mut self, _: char) {
        if self.ascii_ahead > 0 {
            return self.skip(1);
        }
        // A malformed sequence need not be as wide as the character that stands for it.
        let width = utf8::first_char(self.input.available()).map(|(_, width)| width);
        self.input.consume(width.unwrap_or(self.input.available().len()));
    }

    #[inline]
    fn offset(&self) -> u32 {
        self.lines
    }

    #[inline]
    fn buffered(&self) -> &str {
        // SAFETY: ASCII is UTF-8.
        unsafe { str::from_utf8_unchecked(&self.input.available()[..self.ascii_ahead]) }
    }

    #[inline]
    fn skip(&mut self, bytes: usize) {
        let line_feeds = self.input.available()[..bytes].iter().filter(|&&byte| byte == b'\n');
        self.lines = self.lines.saturating_add(line_feeds.count() as u32);
        self.ascii_ahead -= bytes;
        self.input.consume(bytes);
    }
}

/// Within its own datum, a label is stood in for by a box that holds its number.
struct HeapBuilder<'a> {
    rt: &'a mut Runtime,
    /// By label. Empty for most data, which are then never searched for stand-ins.
    labelled: Vec<Option<Value>>,
    /// The objects that may hold stand-ins.
    holes: Vec<Slots>,
    fault: Option<Fault>,
}

impl HeapBuilder<'_> {
    fn entry(&mut self, DatumLabel(label): DatumLabel) -> &mut Option<Value> {
        self.labelled.resize(self.labelled.len().max(label as usize + 1), None);
        &mut self.labelled[label as usize]
    }

    #[inline]
    fn note_holes(&mut self, slots: Slots) {
        if !self.labelled.is_empty() && slots.iter().any(|value| value.has_kind(Kind::Box)) {
            self.holes.push(slots);
        }
    }

    /// Ties the cycles.
    fn finish(self) -> Outcome<()> {
        for slots in self.holes {
            for index in 0..slots.len() {
                while let Some(stand_in) = Compound::of_kind(slots.get(index), Kind::Box) {
                    let label = stand_in.members().get(0).view::<usize>();
                    slots.set(self.rt, index, label.and_then(|label| self.labelled[label]).into());
                }
            }
        }
        self.fault.map_or(Ok(()), Err)
    }

    fn or_note_fault(&mut self, outcome: Outcome<impl Into<Value>>) -> Value {
        outcome.map_err(|fault| self.fault = Some(fault)).ok().into()
    }
}

impl Builder for HeapBuilder<'_> {
    type Datum = Value;

    #[inline]
    fn atom(&mut self, atom: ScannedAtom<'_>, _: Span) -> Value {
        match atom {
            ScannedAtom::Boolean(truth) => truth.into(),
            ScannedAtom::Char(c) => c.into(),
            ScannedAtom::Number(number) => self.rt.number(&number),
            ScannedAtom::Symbol(name) => self.rt.intern(name).into(),
            ScannedAtom::String(text) => {
                let string = utf8::decode(self.rt, text.as_bytes());
                self.or_note_fault(string)
            }
            ScannedAtom::NumericVector(Elements { element, bytes }) => {
                let room = self.rt.check_room(bytes.len());
                let vector = room.map(|()| self.rt.numeric_vector_of(element, &bytes));
                self.or_note_fault(vector)
            }
            ScannedAtom::Bytevector(bytes) => {
                let bytevector = utf8::bytevector_from(self.rt, &bytes);
                self.or_note_fault(bytevector)
            }
        }
    }

    #[inline]
    fn list(&mut self, items: Drain<'_, Value>, tail: Option<Value>, _: Span) -> Value {
        items.rfold(tail.unwrap_or(Value::NULL), |rest, item| {
            let pair = self.rt.cons(item, rest);
            self.note_holes(pair.slots());
            pair.into()
        })
    }

    fn vector(&mut self, items: Drain<'_, Value>, _: Span) -> Value {
        let vector = self.rt.vector(items.len(), items);
        self.note_holes(vector.elements());
        vector.into()
    }

    fn labelled(&mut self, label: DatumLabel, datum: Value, _: Span) -> Value {
        *self.entry(label).insert(datum)
    }

    fn reference(&mut self, label: DatumLabel, _: Span) -> Value {
        let known = *self.entry(label);
        known.unwrap_or_else(|| self.rt.compound(Kind::Box, &[(label.0 as usize).into()]).into())
    }
}
