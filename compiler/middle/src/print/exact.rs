//! The exact text of a whole program, which [`crate::parse`] reads back.
//!
//! It is the listing with nothing abbreviated, after declarations of what a listing leaves out.
//! It drops only sites and what inference has proved of operands.

use std::fmt::Write;

use brolga_abi::Word;
use brolga_abi::layout::RecordType;
use brolga_tree::{Constant, ConstantId};
use rustc_hash::FxHashMap;

use super::plain::{is_plain, with_plain_names};
use super::spelling::{self, BOX_OPERATIONS, UNBOXED};
use super::{Names, Printer};
use crate::analysis::Census;
use crate::ir::*;

/// What an exact printer has mentioned, and so must declare.
#[derive(Default)]
pub(super) struct Mentions {
    literals: Vec<ConstantId>,
    literal_numbers: FxHashMap<ConstantId, usize>,
    cells: FxHashMap<Cell, usize>,
}

pub fn exact_text(program: &Program) -> String {
    let program = &with_plain_names(program);
    let mut printer = Printer::new(program, Names::default());
    printer.exact = Some(Mentions::default());

    let mut procs: Vec<Proc> = Vec::new();
    let mut is_listed = cranelift_entity::EntitySet::new();
    for func in Census::new(program).funcs() {
        if is_listed.insert(program[func].procedure) {
            procs.push(program[func].procedure);
        }
    }
    let mut functions = String::new();
    for &proc in procs.iter().filter(|&&proc| program[proc].var.is_none()) {
        for func in program[proc].funcs() {
            functions.push('\n');
            for line in printer.function(func) {
                let _ = writeln!(functions, "{}{}", "  ".repeat(line.indent), line.text);
            }
        }
    }

    let mut lines = printer.roles();
    lines.extend(program.globals.iter().map(global));
    lines.extend(printer.record_types());
    lines.extend(printer.literals());
    for func in procs.iter().flat_map(|&proc| program[proc].funcs()) {
        lines.extend(printer.attributes(func));
    }
    lines.join("\n") + "\n" + &functions
}

fn global(global: &brolga_tree::Global) -> String {
    let flags = words(&[(global.assigned, "assigned"), (global.maybe_early, "early")]);
    format!("global {}{flags}", global.name)
}

/// Those that apply, each after a space.
fn words(flags: &[(bool, &str)]) -> String {
    flags.iter().filter(|(applies, _)| *applies).map(|(_, word)| format!(" {word}")).collect()
}

impl Printer<'_> {
    fn mentions(&mut self) -> &mut Mentions {
        self.exact.as_mut().expect("only an exact printer gets here")
    }

    /// `None` where the listing's form is exact already.
    pub(super) fn exact_atom(&mut self, atom: Atom) -> Option<String> {
        self.exact.as_ref()?;
        if let Atom::Object(id) = atom {
            let Mentions { literals, literal_numbers, .. } = self.mentions();
            let number = literal_numbers.entry(id).or_insert_with(|| {
                literals.push(id);
                literals.len()
            });
            return Some(format!("${number}"));
        }
        if let Some(record_type) = atom.record_type() {
            return Some(format!("#<type {}>", self.type_name(record_type)));
        }
        let name = self.program.literals.symbol_name(atom.word()?)?;
        Some(if is_plain(name) { format!("'{name}") } else { format!("'{name:?}") })
    }

    /// `None` where the listing's form is exact already.
    pub(super) fn exact_operation(&mut self, operation: &Operation) -> Option<String> {
        self.exact.as_ref()?;
        let name = match operation.op {
            Op::Copy | Op::Global(_) | Op::SetGlobal(_) | Op::NthValue(_) | Op::Foreign(_) => {
                return None;
            }
            Op::Captured(index, cell) => {
                let closure = self.atom(operation.args[0]);
                return Some(format!("{closure}[{index}{}]", self.cell_suffix(cell)));
            }
            op @ (Op::MakeBox(cell) | Op::Unbox(cell) | Op::SetBox(cell)) => {
                let (name, _) = BOX_OPERATIONS.iter().find(|(_, make)| make(cell) == op)?;
                format!("{name}{}", self.cell_suffix(cell))
            }
            op => spelling::name_of(op).to_owned(),
        };
        Some(format!("{name}({})", self.atoms(operation.args.iter().copied())))
    }

    /// Empty in a listing.
    pub(super) fn cell_suffix(&mut self, cell: Cell) -> String {
        let Some(Mentions { cells, .. }) = &mut self.exact else { return String::new() };
        let next = cells.len() + 1;
        let number = cells.entry(cell).or_insert(next);
        format!("@{}#{number}", self.program.cells[cell].as_deref().unwrap_or_default())
    }

    fn type_name(&self, record_type: RecordType) -> String {
        let literals = &self.program.literals;
        let name = literals.symbol_name(literals.record_types.shape(record_type).name());
        let name = name.filter(|it| is_plain(it) && !it.contains('>')).map_or("", |it| it);
        format!("{name}#{}", record_type.shape)
    }

    fn roles(&mut self) -> Vec<String> {
        let program = self.program;
        let mut lines = vec![
            format!("main {}", self.function_name(program.main)),
            format!("on-fault {}", self.atom(Atom::Procedure(program.raise_fault))),
        ];
        if let Some(hook) = program.apply_interpreted {
            lines.push(format!("on-interpreted {}", self.atom(Atom::Procedure(hook))));
        }
        if program.closed {
            lines.push("closed".to_owned());
        }
        lines
    }

    fn record_types(&mut self) -> Vec<String> {
        let types = &self.program.literals.record_types;
        let mut lines = Vec::new();
        for this in types.rows().filter_map(|row| RecordType::decode(row[0])) {
            let shape = types.shape(this);
            let mut fields = Vec::new();
            for field in (0..shape.field_count()).map(|index| shape.field(index)) {
                let flag = words(&[(field.is_mutable, "mutable")]);
                fields.push(self.atom(Atom::Word(field.name)) + &flag);
            }
            let mut line = format!("record {}({})", self.type_name(this), fields.join(", "));
            line += &format!(" named {}", self.atom(Atom::Word(shape.name())));
            if let Some(parent) = types.parent(this) {
                line += &format!(" parent {}", self.type_name(parent));
            }
            if shape.uid() != Word::FALSE {
                line += &format!(" uid {}", self.atom(Atom::Word(shape.uid())));
            }
            line += &words(&[
                (shape.is_sealed(), "sealed"),
                (shape.is_opaque(), "opaque"),
                (this.serial >= RecordType::OPEN, "open"),
            ]);
            lines.push(line);
        }
        lines
    }

    /// One line for each object, so that sharing and cycles need no notation.
    fn literals(&mut self) -> Vec<String> {
        let literals = &self.program.literals;
        let bytes = |bytes: &[u8]| bytes.iter().map(u8::to_string).collect::<Vec<_>>().join(", ");
        let mut lines = Vec::new();
        // Each may mention more.
        while let Some(&id) = self.mentions().literals.get(lines.len()) {
            let mut parts =
                |ids: &[ConstantId]| self.atoms(ids.iter().map(|&it| literals.atom(it)));
            let value = match literals.get(id) {
                &Constant::Pair(car, cdr) => format!("pair({})", parts(&[car, cdr])),
                Constant::Vector(items) => format!("vector({})", parts(items)),
                Constant::Bytevector(contents) => format!("u8({})", bytes(contents)),
                Constant::NumericVector(element, contents) => {
                    format!("{}({})", element.tag(), bytes(contents))
                }
                Constant::String(text) => format!("{text:?}"),
                _ => brolga_tree::print::literal(literals.all(), id),
            };
            lines.push(format!("literal ${} = {value}", lines.len() + 1));
        }
        lines
    }

    /// `None` if the function's first line says all.
    fn attributes(&mut self, func: Func) -> Option<String> {
        let (function, procedure) = (&self.program[func], self.program.procedure_of(func));
        let mut text = words(&[
            (!procedure.is_user, "standard"),
            (function.kind == FunctionKind::Piece, "piece"),
            (function.kind == FunctionKind::Marked, "marked"),
            (procedure.environment == Environment::Own, "own-closure"),
            (procedure.environment == Environment::Linked, "linked-closure"),
        ]);
        let arity = procedure.clauses.iter().find(|clause| clause.func == func)?.arity;
        let closures = usize::from(procedure.environment != Environment::None);
        if arity.rest || arity.required + closures != self.program.params(func).len() {
            let _ = write!(text, " takes {}{}", arity.required, if arity.rest { "+" } else { "" });
        }
        if function.results[..] != [Repr::Tagged] {
            let name = |&repr| UNBOXED.iter().find(|it| it.0 == repr).map_or("any", |it| &it.1);
            let results: Vec<&str> = function.results.iter().map(name).collect();
            let _ = write!(text, " gives ({})", results.join(", "));
        }
        (!text.is_empty()).then(|| format!("declare {}{text}", self.function_name(func)))
    }
}
