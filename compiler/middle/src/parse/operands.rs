//! Operations, their operands, and types.

use brolga_abi::Word;
use brolga_abi::element::Element;
use brolga_abi::word::{FIXNUM_MAX, FIXNUM_MIN};
use brolga_tree::{Constant, ConstantId};

use super::cursor::{PARENTHESES, TextCursor};
use super::{IrParser, Parsed, look_up, source_name};
use crate::ir::*;
use crate::print::spelling::{self, BOX_OPERATIONS, UNBOXED};
use crate::types::{Kinds, Type};

/// The constants that are known by how they print.
const SINGLETONS: [Constant; 5] = [
    Constant::Boolean(false),
    Constant::Boolean(true),
    Constant::Eof,
    Constant::Unassigned,
    Constant::Unspecified,
];

impl<'a> IrParser<'a> {
    pub(super) fn operation(&mut self, line: &mut TextCursor<'a>, site: Site) -> Parsed<Operation> {
        // Dropping the mark brings the checks back, which is always sound.
        line.take_word("unchecked");
        if line.take_word("global") {
            let global = look_up(&self.globals, line, "global")?;
            if !line.take(":=") {
                return Ok(Operation::new(Op::Global(global), [], site));
            }
            return Ok(Operation::new(Op::SetGlobal(global), [self.atom(line)?], site));
        }
        let next = line.after_word();
        if !line.is_at("'") && (next.is_at("(") || next.is_at("@")) {
            let is_inline = line.take("inline.");
            let mut operation = Operation::new(self.op(line)?, self.arguments(line)?, site);
            if is_inline {
                let Some(foreign) = operation.foreign() else {
                    return line.fail("this operation has no inline form");
                };
                operation.op = Op::Foreign(foreign);
            }
            return Ok(operation);
        }
        let atom = self.atom(line)?;
        if !line.take("[") {
            return Ok(Operation::new(Op::Copy, [atom], site));
        }
        let op = Op::Captured(line.number()?, self.cell(line)?);
        line.expect("]")?;
        Ok(Operation::new(op, [atom], site))
    }

    fn op(&mut self, line: &mut TextCursor<'a>) -> Parsed<Op> {
        let name = line.word()?;
        if let Some((_, make)) = BOX_OPERATIONS.iter().find(|(known, _)| *known == name) {
            return Ok(make(self.cell(line)?));
        }
        if let Some(Ok(index)) = name.strip_prefix("value-").map(str::parse) {
            return Ok(Op::NthValue(index));
        }
        spelling::op_named(name).map_or_else(|| line.fail(format!("`{name}` is no operation")), Ok)
    }

    /// All that name no cell share one, which is sound.
    pub(super) fn cell(&mut self, line: &mut TextCursor<'a>) -> Parsed<Cell> {
        let (name, cells) =
            (if line.take("@") { line.word()? } else { "#" }, &mut self.program.cells);
        Ok(*self.cells.entry(name).or_insert_with(|| cells.push(source_name(name, ""))))
    }

    pub(super) fn arguments(&mut self, line: &mut TextCursor<'a>) -> Parsed<Args> {
        Ok(line.enclosed(PARENTHESES, |line| self.atom(line))?.into())
    }

    pub(super) fn atom(&mut self, line: &mut TextCursor<'a>) -> Parsed<Atom> {
        if line.take("#<type") {
            let mut name = TextCursor::new(line.number, line.until(">")?);
            return Ok(Atom::Word(look_up(&self.record_types, &mut name, "record type")?.encode()));
        }
        if line.is_at("$") {
            return Ok(Atom::Object(look_up(&self.literals, line, "literal")?));
        }
        if let Some(constant) = constant(line)? {
            return Ok(self.atom_for(constant));
        }
        let name = line.peek_word();
        match self.procs.get(name) {
            Some(&proc) if !self.locals.vars.contains_key(name) => {
                line.word()?;
                Ok(self.program[proc].var.map_or(Atom::Procedure(proc), Atom::Var))
            }
            _ => Ok(self.variable(line)?.id.into()),
        }
    }

    fn atom_for(&mut self, constant: Constant) -> Atom {
        if let Constant::Symbol(name) = &constant {
            return Atom::Word(self.symbol(name));
        }
        match Literals::new(std::slice::from_ref(&constant)).atom(ConstantId(0)) {
            Atom::Object(_) => Atom::Object(self.add_constant(constant)),
            immediate => immediate,
        }
    }

    pub(super) fn immediate(&mut self, line: &mut TextCursor<'a>) -> Parsed<Word> {
        let start = *line;
        self.atom(line)?.word().map_or_else(|| start.expected("a constant that is no object"), Ok)
    }

    /// What a literal pair or vector holds.
    pub(super) fn part(&mut self, line: &mut TextCursor<'a>) -> Parsed<ConstantId> {
        if line.is_at("$") {
            return look_up(&self.literals, line, "literal");
        }
        let Some(constant) = constant(line)? else { return line.expected("a constant") };
        if let Constant::Symbol(name) = &constant {
            self.symbol(name);
        }
        Ok(self.add_constant(constant))
    }

    pub(super) fn add_constant(&mut self, constant: Constant) -> ConstantId {
        self.constants.push(constant);
        ConstantId(self.constants.len() as u32 - 1)
    }
}

/// `None` if a name comes next.
fn constant(line: &mut TextCursor) -> Parsed<Option<Constant>> {
    if line.take("'()") {
        return Ok(Some(Constant::Null));
    }
    if line.take("'") {
        let name = if line.is_at("\"") { line.string()? } else { line.word()?.to_owned() };
        return Ok(Some(Constant::Symbol(name.into())));
    }
    if line.is_at("\"") {
        return Ok(Some(Constant::String(line.string()?)));
    }
    let word = line.peek_word();
    let is_printed_so = |constant: &Constant| {
        brolga_tree::print::literal(std::slice::from_ref(constant), ConstantId(0)) == word
    };
    let found = match word.strip_prefix(r"#\") {
        Some(name) => characters_named(name).map(Constant::Char).find(is_printed_so),
        None if word.starts_with('#') => SINGLETONS.into_iter().find(is_printed_so),
        None => brolga_number::parse(word, 10).ok().map(Constant::Number),
    };
    if found.is_some() {
        line.word()?;
    } else if word.starts_with('#') {
        return line.expected("a constant");
    }
    Ok(found)
}

/// All that the printer may have meant by what follows `#\`.
fn characters_named(name: &str) -> impl Iterator<Item = char> {
    let code = name.strip_prefix('x').and_then(|digits| u32::from_str_radix(digits, 16).ok());
    name.chars().take(1).chain(code.and_then(char::from_u32)).chain('\0'..=' ')
}

/// What follows a variable's colon, or a function's arrow.
pub fn annotation(line: &mut TextCursor) -> Parsed<(Repr, Type)> {
    if let Some(&(repr, _)) = UNBOXED.iter().find(|(_, name)| line.take_word(name)) {
        return Ok((repr, if repr == Repr::Float { Type::FLONUM } else { Type::ANY }));
    }
    if line.take_word("word") {
        return Ok((Repr::Tagged, Type::element(Element::U64)));
    }
    let mut kinds = kinds_named(line)?;
    let (mut low, mut high) = (FIXNUM_MIN, FIXNUM_MAX);
    if line.take("[") {
        let bounds = [(&mut low, line.until("..")?), (&mut high, line.until("]")?)];
        for (bound, text) in bounds.into_iter().filter(|(_, text)| !text.is_empty()) {
            *bound = TextCursor::new(line.number, text).number()?;
        }
        if line.take("|") {
            kinds = kinds | kinds_named(line)?;
        }
    }
    Ok((Repr::Tagged, Type::of(kinds).between(low, high)))
}

/// Names with `|` between them.
fn kinds_named(line: &mut TextCursor) -> Parsed<Kinds> {
    let mut kinds = Kinds::NONE;
    for name in line.word()?.split('|') {
        let vectors = Element::ALL.iter().map(|&it| (Kinds::vector_of(it), it.names().vector));
        let extremes = [(Kinds::ALL, "any"), (Kinds::NONE, "never")];
        let mut known = Kinds::NAMES.into_iter().chain(vectors).chain(extremes);
        match known.find(|(_, known)| *known == name) {
            Some((named, _)) => kinds = kinds | named,
            None => return line.fail(format!("`{name}` is no type")),
        }
    }
    Ok(kinds)
}
