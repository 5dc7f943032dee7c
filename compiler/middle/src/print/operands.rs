//! Prints operands, operations and calls.

use brolga_abi::element::{Element, Placement};
use brolga_abi::layout::RecordType;
use brolga_abi::word::Immediate;
use brolga_abi::{Primitive, Word};
use brolga_number::{Number, Real};

use super::Printer;
use crate::ir::*;
use crate::types::Type;

impl Printer<'_> {
    /// Variables being defined, with their types where something is known.
    pub(super) fn declarations(&mut self, vars: &[Var]) -> String {
        let declare = |&var: &Var| match (self.names.var(self.program, var), &self.program[var]) {
            (name, VarInfo { repr: Repr::Float, .. }) => format!("{name}: f64"),
            (name, VarInfo { repr: Repr::Word, .. }) => format!("{name}: u64"),
            (name, &VarInfo { repr: Repr::Lanes(element), .. }) => {
                format!("{name}: {}", lanes_name(element))
            }
            (name, VarInfo { ty, .. }) if ty.is_vague() => name,
            (name, VarInfo { ty, .. }) => format!("{name}: {ty}"),
        };
        vars.iter().map(declare).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn atoms(&mut self, atoms: impl IntoIterator<Item = Atom>) -> String {
        atoms.into_iter().map(|atom| self.atom(atom)).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn atom(&mut self, atom: Atom) -> String {
        if let Some(text) = self.exact_atom(atom) {
            return text;
        }
        match atom {
            Atom::Var(var) => self.names.var(self.program, var),
            Atom::Procedure(proc) => self.names.proc(self.program, proc),
            Atom::Object(id) => brolga_tree::print::literal(self.program.literals.all(), id),
            Atom::Float(bits) => Number::Real(Real::Flonum(f64::from_bits(bits))).to_string(),
            Atom::Word(word) if word == Word::NULL || word.payload(Immediate::Symbol).is_some() => {
                format!("'{}", self.word(word))
            }
            Atom::Word(word) => self.word(word),
        }
    }

    /// The line that opens the arm taken when a test has the given outcome.
    pub(super) fn condition(&mut self, test: &Operation, outcome: bool) -> String {
        let (text, outcome) = match (test.op, &test.args[..]) {
            (Op::IS_EQ, &[value, Atom::FALSE]) => (self.atom(value), !outcome),
            (Op::IS_EQ, &[value, Atom::NULL]) => (format!("null?({})", self.atom(value)), outcome),
            _ => (self.operation(test), outcome),
        };
        format!("{} {text}", if outcome { "if" } else { "unless" })
    }

    pub(super) fn call(&mut self, call: &Call) -> String {
        let (callee, args) = match call.callee {
            Callee::Known(func) => (self.names.func(self.program, func), &call.args[..]),
            Callee::Unknown { .. } => (format!("*{}", self.atom(call.args[0])), &call.args[1..]),
            Callee::Control(primitive) => (bare_name(primitive).to_owned(), &call.args[..]),
        };
        format!("call {callee}({})", self.atoms(args.iter().copied()))
    }

    pub(super) fn operation(&mut self, operation: &Operation) -> String {
        if let Some(text) = self.exact_operation(operation) {
            return text;
        }
        let program = self.program;
        let mut args = &operation.args[..];
        let name = match operation.op {
            Op::Primitive(primitive) if let Some(access) = operation.field_access() => {
                let accessor =
                    access.accessor.word().and_then(|it| program.literals.symbol_name(it));
                let name = accessor.map_or(bare_name(primitive), |name| name);
                let shown =
                    self.atoms([access.record].into_iter().chain(access.stored).map(|it| it.atom));
                return format!("{}{name}({shown})", unchecked(operation));
            }
            _ if let Some(name) = operation.element_name() => {
                // The name says what the trailing codes do.
                let access = operation.access();
                args = &args[..access.map_or(1, |it| Access::VALUE + usize::from(it.stores))];
                match access.map(|it| it.placement) {
                    Some(Placement::BigEndian) => format!("{name}.big"),
                    Some(Placement::LittleEndian) => format!("{name}.little"),
                    _ => name.to_owned(),
                }
            }
            Op::Primitive(primitive) | Op::FloatElement(primitive) if is_raw(primitive) => {
                format!("raw.{}", bare_name(primitive))
            }
            Op::Primitive(primitive) | Op::FloatElement(primitive) | Op::WordElement(primitive) => {
                bare_name(primitive).to_owned()
            }
            Op::Foreign(foreign) => format!("inline.{}", bare_name(foreign.primitive())),
            Op::Check(primitive) => format!("check.{}", bare_name(primitive)),
            Op::Step(field, _) => {
                args = &args[..1];
                format!("{field:?}").to_lowercase()
            }
            Op::Copy => return self.atom(args[0]),
            Op::Global(global) => return format!("global {}", program[global].name),
            Op::SetGlobal(global) => {
                return format!("global {} := {}", program[global].name, self.atom(args[0]));
            }
            Op::Captured(index, cell) => {
                let name = program.cells[cell].as_deref().map_or(index.to_string(), str::to_owned);
                return format!("{}[{name}]", self.atom(args[0]));
            }
            Op::MakeBox(_) => "box".to_owned(),
            Op::Unbox(_) => "unbox".to_owned(),
            Op::SetBox(_) => "set-box!".to_owned(),
            Op::CountValues => "count-values".to_owned(),
            Op::NthValue(index) => format!("value-{index}"),
            Op::Fixnum(primitive) => format!("fixnum.{}", bare_name(primitive)),
            Op::Flonum(primitive) => format!("flonum.{}", bare_name(primitive)),
            Op::Fits(primitive) => format!("fits.{}", bare_name(primitive)),
            Op::Float(primitive) => format!("f64.{}", bare_name(primitive)),
            Op::BoxFloat => "box-float".to_owned(),
            Op::UnboxFloat => "unbox-float".to_owned(),
            Op::FixnumToFloat => "fixnum->float".to_owned(),
            Op::Word(primitive) => format!("u64.{}", bare_name(primitive)),
            Op::ProductModulo(Reduction::Unsigned) => "u64.product-modulo".to_owned(),
            Op::ProductModulo(Reduction::SignedModulo) => "s64.product-modulo".to_owned(),
            Op::ProductModulo(Reduction::SignedRemainder) => "s64.product-remainder".to_owned(),
            Op::BoxWord => "box-word".to_owned(),
            Op::UnboxWord => "unbox-word".to_owned(),
            Op::FloatToExact => "float->exact".to_owned(),
            Op::WordToFloat => "word->float".to_owned(),
            Op::InBounds(primitive) => format!("below.{}", bare_name(primitive)),
            Op::AssumeInBounds => "assume-in-bounds".to_owned(),
            Op::Lanes(lanewise, element) => {
                format!("{}.{}", lanes_name(element), lanewise_name(lanewise))
            }
            Op::Mark => "mark".to_owned(),
            Op::RawFloat => "raw-float".to_owned(),
            Op::HoldsFloat => "holds-float?".to_owned(),
        };
        format!("{}{name}({})", unchecked(operation), self.atoms(args.iter().copied()))
    }

    fn word(&self, word: Word) -> String {
        let literals = &self.program.literals;
        if let Some(value) = word.as_fixnum() {
            value.to_string()
        } else if let Some(name) = literals.symbol_name(word) {
            name.escape_debug().to_string()
        } else if let Some(code) = word.payload(Immediate::Char) {
            brolga_tree::print::character(char::from_u32(code as u32).unwrap_or_default())
        } else if let Some(record_type) = RecordType::decode(word) {
            format!("#<type {}>", self.word(literals.record_types.shape(record_type).name()))
        } else if word == Word::NULL {
            "()".to_owned()
        } else if word == Word::TRUE || word == Word::FALSE {
            Type::of_immediate(Atom::Word(word)).to_string()
        } else {
            format!("#<{}>", Type::of_immediate(Atom::Word(word)))
        }
    }
}

/// As in `f64x2`.
fn lanes_name(element: Element) -> String {
    format!("{}x{}", element.tag(), LANES_BYTES / element.bytes())
}

fn lanewise_name(lanewise: Lanewise) -> &'static str {
    match lanewise {
        Lanewise::Splat => "splat",
        Lanewise::Load(Holder::Vector) => "vector-load",
        Lanewise::Load(Holder::Numeric) => "load",
        Lanewise::Store(Holder::Vector) => "vector-store",
        Lanewise::Store(Holder::Numeric) => "store",
        Lanewise::Arithmetic(primitive) => bare_name(primitive),
        Lanewise::HasNan => "has-nan?",
        Lanewise::Overtakes => "overtakes?",
    }
}

fn is_raw(primitive: Primitive) -> bool {
    use Primitive::*;
    matches!(primitive, FloatVectorLength | FloatVectorRef | FloatVectorSet)
}

fn bare_name(primitive: Primitive) -> &'static str {
    primitive.name().trim_start_matches('%')
}

/// Marks an operation whose checks inference has removed.
fn unchecked(operation: &Operation) -> &'static str {
    let unproved = Operation::new(operation.op, operation.args.clone(), operation.site);
    if unproved.may_fail() && !operation.may_fail() { "unchecked " } else { "" }
}
