//! Functions: their statements and transfers, with the structure that indentation shows.

use brolga_abi::{Arity, Effect, Primitive};
use brolga_source::Span;
use rustc_hash::FxHashMap;

use super::cursor::{BRACKETS, PARENTHESES, TextCursor};
use super::operands::annotation;
use super::{Error, IrParser, Parsed, look_up, source_name};
use crate::ir::*;

/// The names within one outermost function.
#[derive(Default)]
pub struct Locals<'a> {
    pub vars: FxHashMap<&'a str, ParsedLocal<Var>>,
    labels: FxHashMap<&'a str, ParsedLocal<Cont>>,
}

/// Something that may be used before the line that defines it.
pub struct ParsedLocal<T> {
    pub id: T,
    /// The line of the first use, until there is a definition.
    pub awaited_since: Option<usize>,
}

impl Locals<'_> {
    pub fn check_all_defined(self) -> Parsed {
        let vars = self.vars.iter().map(|(name, var)| (var.awaited_since, name));
        let labels = self.labels.iter().map(|(name, label)| (label.awaited_since, name));
        match vars.chain(labels).filter_map(|(line, name)| Some((line?, name))).min() {
            Some((line, name)) => Err(Error { line, problem: format!("`{name}` is not defined") }),
            None => Ok(()),
        }
    }
}

/// Where a line's code goes.
#[derive(Clone, Copy)]
struct ParsedPlace {
    cont: Cont,
    site: Site,
}

impl<'a> IrParser<'a> {
    /// Reads the rest of a function's first line, and its body.
    pub(super) fn function(&mut self, line: &mut TextCursor<'a>) -> Parsed<Func> {
        let func = look_up(&self.funcs, line, "function")?;
        let Function { entry, scope, .. } = self.program[func];
        let params = self.parameters(line)?;
        self.set_arity(func, Arity { required: params.len(), rest: false });
        self.program[entry].params = params;
        if line.take_word("->") {
            (_, self.program[func].result_type) = annotation(line)?;
        }
        line.expect_end()?;
        self.block(line, ParsedPlace { cont: entry, site: Site { span: Span::NONE, scope } })?;
        Ok(func)
    }

    /// Reads the lines that are indented under one.
    fn block(&mut self, opener: &TextCursor, ParsedPlace { cont, site }: ParsedPlace) -> Parsed {
        let (mut open, mut last) = (Some(cont), *opener);
        let indent = self.lines.front().map_or(0, |first| first.indent);
        while let Some(mut line) = self.lines.pop_front_if(|it| it.indent > opener.indent) {
            if line.indent != indent {
                return line.fail("this line is not indented like those before it");
            }
            let is_label = line.take_word("join") || line.take_word("loop");
            open = match (open, is_label) {
                (Some(cont), false) => self.line(&mut line, ParsedPlace { cont, site })?,
                (None, true) => Some(self.label_line(&mut line)?),
                (Some(_), true) => return line.fail("only a jump may lead to a label"),
                (None, false) => return line.fail("nothing leads to this line"),
            };
            line.expect_end()?;
            last = line;
        }
        if open.is_some() { last.fail("control goes nowhere after this line") } else { Ok(()) }
    }

    fn label_line(&mut self, line: &mut TextCursor<'a>) -> Parsed<Cont> {
        let name = line.peek_word();
        let label = self.label(line)?;
        if label.awaited_since.take().is_none() {
            return line.fail(format!("the label `{name}` is defined twice"));
        }
        let cont = label.id;
        self.program[cont].params = self.parameters(line)?;
        // That is only what the printer has worked out.
        line.take_word("cold");
        line.expect(":")?;
        Ok(cont)
    }

    fn label(&mut self, line: &mut TextCursor<'a>) -> Parsed<&mut ParsedLocal<Cont>> {
        let program = &mut self.program;
        Ok(self.locals.labels.entry(line.word()?).or_insert_with(|| ParsedLocal {
            id: program.new_cont(Vec::new(), Transfer::Unreachable),
            awaited_since: Some(line.number),
        }))
    }

    /// Gives the continuation that the next line belongs to, unless that must be a label.
    fn line(&mut self, line: &mut TextCursor<'a>, place: ParsedPlace) -> Parsed<Option<Cont>> {
        let (keyword, start) = (line.peek_word(), *line);
        *line = line.after_word();
        let transfer = match keyword {
            "if" | "unless" => self.branch(line, keyword == "if", place.site)?,
            "switch" => self.switch(line, place.site)?,
            "call" => self.call(line, false, place.site)?,
            "tail" => {
                line.expect_word("call")?;
                self.call(line, true, place.site)?
            }
            "jump" => Transfer::Jump(self.label(line)?.id, self.arguments(line)?),
            "return" if line.is_at_end() => Transfer::Return(Args::new()),
            "return" => Transfer::Return(line.separated(|line| self.atom(line))?.into()),
            "fail" => Transfer::Fail(self.operation(line, place.site)?),
            "unreachable" => Transfer::Unreachable,
            _ => {
                *line = start;
                return self.statement(line, place).map(Some);
            }
        };
        let next = match transfer {
            Transfer::Jump(..) => None,
            // Only one arm has been read, and it has its own transfer.
            Transfer::Branch { yes, no, .. } => Some(yes.min(no)),
            Transfer::Switch { default, .. } => Some(default),
            ref other => other.call().and_then(|call| call.then),
        };
        self.program[place.cont].transfer = transfer;
        Ok(next)
    }

    fn empty_cont(&mut self) -> Cont {
        self.program.new_cont(Vec::new(), Transfer::Unreachable)
    }

    /// The arm that is not indented is made first.
    fn branch(&mut self, line: &mut TextCursor<'a>, is_if: bool, site: Site) -> Parsed<Transfer> {
        let (following, nested) = (self.empty_cont(), self.empty_cont());
        let (test, nests_yes) = if line.take("null?(") {
            let args = [self.atom(line)?, Atom::NULL];
            line.expect(")")?;
            (Operation::new(Op::IS_EQ, args, site), is_if)
        } else {
            match self.operation(line, site)? {
                Operation { op: Op::Copy, args, .. } => {
                    (Operation::new(Op::IS_EQ, [args[0], Atom::FALSE], site), !is_if)
                }
                test => (test, is_if),
            }
        };
        line.expect_end()?;
        self.block(line, ParsedPlace { cont: nested, site })?;
        let (yes, no) = if nests_yes { (nested, following) } else { (following, nested) };
        Ok(Transfer::Branch { test, yes, no })
    }

    fn switch(&mut self, line: &mut TextCursor<'a>, site: Site) -> Parsed<Transfer> {
        let value = self.atom(line)?;
        let mut cases = Vec::new();
        while let Some(mut case) = self.lines.pop_front_if(|it| it.indent > line.indent) {
            case.expect_word("case")?;
            let (word, cont) = (self.immediate(&mut case)?, self.empty_cont());
            case.expect_end()?;
            self.block(&case, ParsedPlace { cont, site })?;
            cases.push((word, cont));
        }
        Ok(Transfer::Switch { value, cases, default: self.empty_cont() })
    }

    fn call(&mut self, line: &mut TextCursor<'a>, is_tail: bool, site: Site) -> Parsed<Transfer> {
        let name = line.peek_word();
        let is_named = |it: &&Primitive| {
            it.description().effect == Effect::Control && it.name().trim_start_matches('%') == name
        };
        let mut args = Args::new();
        let callee = if line.take("*") {
            args.push(self.atom(line)?);
            Callee::UNKNOWN
        } else if let Some(&primitive) = Primitive::ALL.iter().find(is_named) {
            line.word()?;
            Callee::Control(primitive)
        } else {
            Callee::Known(look_up(&self.funcs, line, "function")?)
        };
        args.extend(self.arguments(line)?);
        let mut then = None;
        if !is_tail {
            line.expect_word("then")?;
            let results = self.parameters(line)?;
            then = Some(self.program.new_cont(results, Transfer::Unreachable));
        }
        Ok(Transfer::Call(Call { callee, args, then, site }))
    }

    /// Gives the continuation that the next line belongs to.
    fn statement(&mut self, line: &mut TextCursor<'a>, place: ParsedPlace) -> Parsed<Cont> {
        let next = line.after_word();
        if line.take_word("cold") {
            self.program[place.cont].cold = true;
        } else if line.take_word("function") {
            let func = self.function(line)?;
            self.add_to_fix(place.cont, self.program[func].procedure);
        } else if next.peek_word() == "=" || next.is_at(":") || next.is_at(",") {
            return self.definition(line, place);
        } else {
            let operation = self.operation(line, place.site)?;
            let unused = self.program.new_var(None);
            self.program[place.cont].body.push(Statement::Let(unused, operation));
        }
        Ok(place.cont)
    }

    /// Functions that follow each other are bound together, and so are closures.
    fn add_to_fix(&mut self, cont: Cont, proc: Proc) {
        let body = &mut self.program[cont].body;
        match body.last_mut() {
            Some(Statement::Fix(procs)) if procs.last() == Some(&proc) => {}
            Some(Statement::Fix(procs)) => procs.push(proc),
            _ => body.push(Statement::Fix(vec![proc])),
        }
    }

    fn definition(
        &mut self,
        line: &mut TextCursor<'a>,
        ParsedPlace { cont, site }: ParsedPlace,
    ) -> Parsed<Cont> {
        let vars = line.separated(|line| self.variable_definition(line))?;
        line.expect_word("=")?;
        let [var] = vars[..] else {
            // That is how a listing shows a jump to a continuation with no other predecessor.
            let values = line.separated(|line| self.atom(line))?;
            let target = self.program.new_cont(vars, Transfer::Unreachable);
            self.program[cont].transfer = Transfer::Jump(target, values.into());
            return Ok(target);
        };
        let procedure = if line.take_word("closure") {
            Some(look_up(&self.procs, line, "procedure")?)
        } else if line.take_word("environment") {
            None
        } else {
            let operation = self.operation(line, site)?;
            self.program[cont].body.push(Statement::Let(var, operation));
            return Ok(cont);
        };
        let captured = line.enclosed(BRACKETS, |line| {
            let atom = self.atom(line)?;
            Ok((self.cell(line)?, atom))
        })?;
        let (closure, body) = (Closure { var, procedure, captured }, &mut self.program[cont].body);
        match body.last_mut() {
            Some(Statement::Closures(closures, _)) => closures.push(closure),
            _ => body.push(Statement::Closures(vec![closure], site)),
        }
        Ok(cont)
    }

    fn parameters(&mut self, line: &mut TextCursor<'a>) -> Parsed<Vec<Var>> {
        line.enclosed(PARENTHESES, |line| self.variable_definition(line))
    }

    fn variable_definition(&mut self, line: &mut TextCursor<'a>) -> Parsed<Var> {
        let local = self.variable(line)?;
        local.awaited_since = None;
        let var = local.id;
        if line.take(":") {
            (self.program[var].repr, self.program[var].ty) = annotation(line)?;
        }
        Ok(var)
    }

    pub(super) fn variable(&mut self, line: &mut TextCursor<'a>) -> Parsed<&mut ParsedLocal<Var>> {
        let (name, program) = (line.word()?, &mut self.program);
        Ok(self.locals.vars.entry(name).or_insert_with(|| ParsedLocal {
            id: program.new_var(source_name(name, "t")),
            awaited_since: Some(line.number),
        }))
    }
}
