//! The lines before the first function, which say what a listing does not.

use brolga_abi::element::Element;
use brolga_abi::layout::RecordType;
use brolga_abi::record::{Definition, Field as RecordField};
use brolga_abi::{Arity, Word};
use brolga_source::Span;
use brolga_tree::{Constant, Global, GlobalId};

use super::cursor::{PARENTHESES, TextCursor};
use super::{IrParser, Parsed, look_up};
use crate::ir::*;

impl<'a> IrParser<'a> {
    /// Gives the `declare` lines, which can be applied only once the functions have been read.
    pub(super) fn declarations(&mut self) -> Parsed<Vec<TextCursor<'a>>> {
        self.announce_literals()?;
        let mut attributes = Vec::new();
        while let Some(mut line) = self.lines.pop_front_if(|it| it.peek_word() != "function") {
            match line.word()? {
                "main" => self.main = Some(look_up(&self.funcs, &mut line, "function")?),
                "on-fault" => {
                    self.raise_fault = Some(look_up(&self.procs, &mut line, "procedure")?)
                }
                "on-interpreted" => {
                    let hook = look_up(&self.procs, &mut line, "procedure")?;
                    self.program.apply_interpreted = Some(hook);
                }
                "closed" => self.program.closed = true,
                "global" => self.global(&mut line)?,
                "record" => self.record_type(&mut line)?,
                "literal" => self.literal(&mut line)?,
                "declare" => {
                    attributes.push(line);
                    continue;
                }
                other => return line.fail(format!("`{other}` starts no declaration or function")),
            }
            line.expect_end()?;
        }
        let arranged = self.program.literals.record_types.arrange();
        for record_type in self.record_types.values_mut() {
            *record_type = arranged[usize::from(record_type.shape)];
        }
        Ok(attributes)
    }

    /// Gives each a place in the table, since they may contain each other.
    fn announce_literals(&mut self) -> Parsed {
        for mut line in self.lines.clone().into_iter().take_while(|it| it.peek_word() != "function")
        {
            if line.take_word("literal") {
                let id = self.add_constant(Constant::Unassigned);
                self.literals.insert(line.word()?, id);
            }
        }
        Ok(())
    }

    fn global(&mut self, line: &mut TextCursor<'a>) -> Parsed {
        let name = line.word()?;
        self.globals.insert(name, GlobalId(self.program.globals.len() as u32));
        let (assigned, maybe_early) = (line.take_word("assigned"), line.take_word("early"));
        let name = name.split('#').next().unwrap_or(name).into();
        self.program.globals.push(Global { name, span: Span::NONE, assigned, maybe_early });
        Ok(())
    }

    fn record_type(&mut self, line: &mut TextCursor<'a>) -> Parsed {
        let label = line.word()?;
        let fields = line.enclosed(PARENTHESES, |line| {
            Ok(RecordField { name: self.immediate(line)?, is_mutable: line.take_word("mutable") })
        })?;
        let name = if line.take_word("named") { self.immediate(line)? } else { self.symbol(label) };
        let mut parent: Option<RecordType> = None;
        if line.take_word("parent") {
            parent = Some(look_up(&self.record_types, line, "record type")?);
        }
        let uid = if line.take_word("uid") { self.immediate(line)? } else { Word::FALSE };
        let (is_sealed, is_opaque) = (line.take_word("sealed"), line.take_word("opaque"));

        let types = &mut self.program.literals.record_types;
        let definition = Definition { name, uid, is_sealed, is_opaque, fields };
        let Some(this) = types.define(definition, parent) else {
            return line.fail(format!("the record type `{label}` cannot be made"));
        };
        if line.take_word("open") {
            types.note_extension(this);
        }
        self.record_types.insert(label, this);
        Ok(())
    }

    fn literal(&mut self, line: &mut TextCursor<'a>) -> Parsed {
        let id = look_up(&self.literals, line, "literal")?;
        line.expect_word("=")?;
        let constant = if line.take_word("pair") {
            match line.enclosed(PARENTHESES, |line| self.part(line))?[..] {
                [car, cdr] => Constant::Pair(car, cdr),
                _ => return line.fail("a pair has two parts"),
            }
        } else if line.take_word("vector") {
            Constant::Vector(line.enclosed(PARENTHESES, |line| self.part(line))?)
        } else if let Some(element) = Element::from_tag(line.peek_word()) {
            line.word()?;
            let bytes = line.enclosed(PARENTHESES, TextCursor::number)?;
            match element {
                Element::U8 => Constant::Bytevector(bytes),
                _ => Constant::NumericVector(element, bytes),
            }
        } else {
            let id = self.part(line)?;
            self.constants[id.0 as usize].clone()
        };
        self.constants[id.0 as usize] = constant;
        Ok(())
    }

    pub(super) fn attributes(&mut self, line: &mut TextCursor<'a>) -> Parsed {
        let func = look_up(&self.funcs, line, "function")?;
        let proc = self.program[func].procedure;
        while !line.is_at_end() {
            match line.word()? {
                "standard" => self.program[proc].is_user = false,
                "marked" => self.program[func].kind = FunctionKind::Marked,
                "piece" => self.program[func].kind = FunctionKind::Piece,
                "own-closure" => self.set_environment(func, Environment::Own),
                "linked-closure" => self.set_environment(func, Environment::Linked),
                "takes" => {
                    let count = line.word()?;
                    let Ok(required) = count.trim_end_matches('+').parse() else {
                        return line.fail(format!("`{count}` is no count of arguments"));
                    };
                    self.set_arity(func, Arity { required, rest: count.ends_with('+') });
                }
                "gives" => {
                    let results = line.enclosed(PARENTHESES, super::operands::annotation)?;
                    self.program[func].results =
                        results.into_iter().map(|(repr, _)| repr).collect();
                }
                other => return line.fail(format!("`{other}` is no attribute of a function")),
            }
        }
        Ok(())
    }

    /// The first parameter is then the closure, and no argument.
    fn set_environment(&mut self, func: Func, environment: Environment) {
        let proc = self.program[func].procedure;
        self.program[proc].environment = environment;
        let required = self.program.params(func).len().saturating_sub(1);
        self.set_arity(func, Arity { required, rest: false });
    }
}
