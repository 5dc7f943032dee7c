//! The printer behind `display`, `write` and error messages.
//!
//! It keeps its own stack, so data may nest to any depth, and it can pause after any amount of
//! output, so a port need never hold the whole text.

mod atoms;
mod labels;
pub(crate) mod notation;

use brolga_abi::element::{Element, Scalar};
use brolga_abi::layout::Kind;
pub use labels::Labels;
use labels::PrintedLabel;

use crate::primitives::numbers::write_scalar;
use crate::value::{
    Compound, FloatOrValue, FloatVector, NumericVector, Pair, Record, Slots, Str, Vector,
};
use crate::{Runtime, Value};

/// About how long a value in an error message may be.
const SHORTENED_BYTES: usize = 200;
/// How many characters of a string are printed in one step.
const STRING_STEP: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Strings, characters and symbols appear as their bare text.
    Display,
    /// They appear as `read` expects them.
    Write,
}

/// What remains to be printed of a value that has been begun. Each index is that of the next part.
#[derive(Clone, Copy)]
enum Rest {
    /// The cdr of the last pair whose car was printed.
    List(Value),
    Vector(Slots, usize),
    Floats(FloatVector, usize),
    Values(Slots, usize),
    /// With the number of fields to show.
    Record(Record, usize, usize),
    Numbers(NumericVector, usize),
    String(Str, usize),
}

pub struct Printer<'a> {
    rt: &'a Runtime,
    style: Style,
    labels: Labels,
    /// The value to begin before going on with the stack.
    next: Option<Value>,
    stack: Vec<Rest>,
    /// Holds the text of one atom.
    scratch: String,
}

impl Runtime {
    /// What `write` prints, with `...` for the rest of a long value. Its cost is bounded too.
    pub fn shortened(&self, value: Value) -> String {
        let labels = Labels::for_early_cycles(self, value, SHORTENED_BYTES);
        let mut printer = Printer::new(self, value, Style::Write, labels);
        let mut out = Vec::new();
        printer.advance(&mut out, SHORTENED_BYTES);
        // A single symbol or number can overshoot by any amount.
        if out.len() > 2 * SHORTENED_BYTES {
            out.truncate(String::from_utf8_lossy(&out).floor_char_boundary(SHORTENED_BYTES));
            out.extend_from_slice(b"...");
        }
        printer.abandon(&mut out);
        String::from_utf8_lossy(&out).into_owned()
    }
}

impl Printer<'_> {
    pub fn new(rt: &Runtime, value: Value, style: Style, labels: Labels) -> Printer<'_> {
        Printer { rt, style, labels, next: Some(value), stack: Vec::new(), scratch: String::new() }
    }

    /// Appends about so many bytes of UTF-8, and tells whether that finished the value.
    pub fn advance(&mut self, out: &mut Vec<u8>, bytes: usize) -> bool {
        let limit = out.len() + bytes;
        while out.len() < limit {
            if let Some(value) = self.next.take() {
                self.begin(out, value);
            } else if let Some(rest) = self.stack.pop() {
                self.resume(out, rest);
            } else {
                return true;
            }
        }
        false
    }

    /// Prints an atom, or the opening of anything else.
    fn begin(&mut self, out: &mut Vec<u8>, value: Value) {
        if let Some(label) = self.labels.take(value) {
            let (PrintedLabel::Definition(number) | PrintedLabel::Reference(number)) = label;
            out.push(b'#');
            self.print_atom(out, number.into());
            if let PrintedLabel::Reference(_) = label {
                return out.push(b'#');
            }
            out.push(b'=');
        }
        let (opening, rest) = if let Some(pair) = value.view::<Pair>() {
            self.next = Some(pair.car());
            ("(", Rest::List(pair.cdr()))
        } else if let Some(string) = value.view() {
            (self.quote(), Rest::String(string, 0))
        } else if let Some(vector) = value.view::<Vector>() {
            ("#(", Rest::Vector(vector.elements(), 0))
        } else if let Some(floats) = value.view::<FloatVector>() {
            ("#(", Rest::Floats(floats, 0))
        } else if let Some(numbers) = value.view::<NumericVector>() {
            if numbers.element() == Element::U8 {
                (self.rt.ports.notation.bytevector_opening, Rest::Numbers(numbers, 0))
            } else {
                out.push(b'#');
                out.extend_from_slice(numbers.element().tag().as_bytes());
                ("(", Rest::Numbers(numbers, 0))
            }
        } else if let Some(record) = value.view::<Record>() {
            if let Some(text) =
                self.rt.describe_record.and_then(|describe| describe(self.rt, value))
            {
                return out.extend_from_slice(text.as_bytes());
            }
            out.extend_from_slice(b"#<");
            let name = self.rt.record_type_name(record.record_type());
            let shown = self.rt.visible_field_count(record.record_type());
            (name.strip_prefix('%').unwrap_or(name), Rest::Record(record, 0, shown))
        } else if let Some(values) = Compound::of_kind(value, Kind::Values) {
            ("#<values", Rest::Values(values.members(), 0))
        } else {
            return self.print_atom(out, value);
        };
        out.extend_from_slice(opening.as_bytes());
        self.stack.push(rest);
    }

    fn print_atom(&mut self, out: &mut Vec<u8>, value: Value) {
        self.scratch.clear();
        // Writing to a string cannot fail.
        _ = atoms::print(self.rt, &mut self.scratch, value, self.style);
        out.extend_from_slice(self.scratch.as_bytes());
    }

    fn print_scalar(&mut self, out: &mut Vec<u8>, number: Scalar) {
        self.scratch.clear();
        write_scalar(&mut self.scratch, number);
        out.extend_from_slice(self.scratch.as_bytes());
    }

    /// Takes one step through an unfinished value.
    fn resume(&mut self, out: &mut Vec<u8>, rest: Rest) {
        if rest.is_empty() {
            return out.extend_from_slice(self.closing(rest).as_bytes());
        }
        if rest.needs_space() {
            out.push(b' ');
        }
        let (next, rest) = match rest {
            Rest::List(tail) => match tail.view::<Pair>() {
                Some(pair) if !self.labels.contains(tail) => (pair.car(), Rest::List(pair.cdr())),
                _ => {
                    out.extend_from_slice(b". ");
                    (tail, Rest::List(Value::NULL))
                }
            },
            Rest::Vector(slots, index) => (slots.get(index), Rest::Vector(slots, index + 1)),
            Rest::Floats(floats, index) => match floats.peek(index) {
                FloatOrValue::Value(value) => (value, Rest::Floats(floats, index + 1)),
                FloatOrValue::Float(float) => {
                    self.print_scalar(out, Scalar::Real(float));
                    return self.stack.push(Rest::Floats(floats, index + 1));
                }
            },
            Rest::Values(slots, index) => (slots.get(index), Rest::Values(slots, index + 1)),
            Rest::Record(record, index, shown) => {
                let name = self.rt.record_field_name(record.record_type(), index);
                out.extend_from_slice(name.as_bytes());
                out.extend_from_slice(b": ");
                (record.fields().get(index), Rest::Record(record, index + 1, shown))
            }
            Rest::Numbers(numbers, index) => {
                self.print_scalar(out, numbers.get(index));
                return self.stack.push(Rest::Numbers(numbers, index + 1));
            }
            Rest::String(string, index) => {
                let end = string.cells().len().min(index + STRING_STEP);
                atoms::print_string_part(self.rt, out, &string.cells()[index..end], self.style);
                return self.stack.push(Rest::String(string, end));
            }
        };
        self.next = Some(next);
        self.stack.push(rest);
    }

    /// Closes every unfinished value, with `...` for what is left out.
    fn abandon(mut self, out: &mut Vec<u8>) {
        if self.next.is_some() {
            out.extend_from_slice(b"...");
        }
        while let Some(rest) = self.stack.pop() {
            if !rest.is_empty() && !out.ends_with(b"...") {
                out.extend_from_slice(if rest.needs_space() { b" ..." } else { b"..." });
            }
            out.extend_from_slice(self.closing(rest).as_bytes());
        }
    }

    fn quote(&self) -> &'static str {
        if self.style == Style::Write { "\"" } else { "" }
    }

    fn closing(&self, rest: Rest) -> &'static str {
        match rest {
            Rest::List(_) | Rest::Vector(..) | Rest::Floats(..) | Rest::Numbers(..) => ")",
            Rest::Values(..) | Rest::Record(..) => ">",
            Rest::String(..) => self.quote(),
        }
    }
}

impl Rest {
    fn is_empty(self) -> bool {
        match self {
            Rest::List(tail) => tail == Value::NULL,
            Rest::Vector(slots, index) | Rest::Values(slots, index) => index == slots.len(),
            Rest::Record(_, index, shown) => index == shown,
            Rest::Floats(floats, index) => index == floats.length(),
            Rest::Numbers(numbers, index) => index == numbers.length(),
            Rest::String(string, index) => index == string.cells().len(),
        }
    }

    fn needs_space(self) -> bool {
        !matches!(
            self,
            Rest::Vector(_, 0) | Rest::Floats(_, 0) | Rest::Numbers(_, 0) | Rest::String(..)
        )
    }
}
