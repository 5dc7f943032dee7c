//! Reads a program from text, so that a pass or the verifier can be tested alone.
//!
//! The text is that of a listing, or the [`crate::print::exact_text`] of a program.
//! `compiler/middle/tests/ir/README.md` describes it. The parser checks only that every name is
//! defined somewhere, and leaves the rules of the IR to [`crate::verify`].

mod body;
mod cursor;
mod declarations;
mod operands;

use std::collections::VecDeque;
use std::fmt;

use brolga_abi::layout::RecordType;
use brolga_abi::{Arity, Word};
use brolga_source::Span;
use brolga_tree::{Constant, ConstantId, GlobalId, Name};
use rustc_hash::FxHashMap;

use crate::ir::*;
use crate::print::plain::split_clause;
use body::Locals;
use cursor::TextCursor;

#[derive(Debug, PartialEq, Eq)]
pub struct Error {
    /// Counted from 1.
    pub line: usize,
    pub problem: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.problem)
    }
}

type Parsed<T = ()> = Result<T, Error>;

pub fn parse(text: &str) -> Result<Program, Error> {
    let lines = text.lines().enumerate().map(|(index, line)| TextCursor::new(index + 1, line));
    let mut parser = IrParser::new(lines.filter(|line| !line.is_at_end()).collect());
    parser.announce_functions()?;
    let attributes = parser.declarations()?;
    while let Some(mut line) = parser.lines.pop_front() {
        line.expect_word("function")?;
        parser.function(&mut line)?;
        std::mem::take(&mut parser.locals).check_all_defined()?;
    }
    for mut line in attributes {
        parser.attributes(&mut line)?;
    }
    parser.finish()
}

struct IrParser<'a> {
    /// Those that have not been read yet.
    lines: VecDeque<TextCursor<'a>>,
    /// Its literals are only a scratch table until the end.
    program: Program,
    main: Option<Func>,
    raise_fault: Option<Proc>,
    funcs: FxHashMap<&'a str, Func>,
    procs: FxHashMap<&'a str, Proc>,
    globals: FxHashMap<&'a str, GlobalId>,
    cells: FxHashMap<&'a str, Cell>,
    record_types: FxHashMap<&'a str, RecordType>,
    literals: FxHashMap<&'a str, ConstantId>,
    constants: Vec<Constant>,
    locals: Locals<'a>,
}

impl<'a> IrParser<'a> {
    fn new(lines: VecDeque<TextCursor<'a>>) -> IrParser<'a> {
        IrParser {
            lines,
            program: Program::empty(),
            main: None,
            raise_fault: None,
            funcs: FxHashMap::default(),
            procs: FxHashMap::default(),
            globals: FxHashMap::default(),
            cells: FxHashMap::default(),
            record_types: FxHashMap::default(),
            literals: FxHashMap::default(),
            constants: Vec::new(),
            locals: Locals::default(),
        }
    }

    /// Makes each function before any body is read, since a call may come before its callee.
    fn announce_functions(&mut self) -> Parsed {
        for mut line in self.lines.clone() {
            if !line.take_word("function") {
                continue;
            }
            let name = line.word()?;
            let procedure_name = split_clause(name).map_or(name, |(procedure, _)| procedure);
            let proc = match self.procs.get(procedure_name) {
                Some(&proc) => proc,
                None => self.new_procedure(source_name(procedure_name, "lambda"), line.indent > 0),
            };
            self.procs.insert(procedure_name, proc);
            let func = self.new_function(proc);
            if self.funcs.insert(name, func).is_some() {
                return line.fail(format!("the function `{name}` is defined twice"));
            }
        }
        Ok(())
    }

    fn new_procedure(&mut self, name: Option<Name>, is_nested: bool) -> Proc {
        let var = is_nested.then(|| self.program.new_var(name.clone()));
        let proc = self.program.procedures.push(Procedure {
            name,
            span: Span::NONE,
            is_user: true,
            clauses: Vec::new(),
            var,
            environment: Environment::None,
        });
        if let Some(var) = var {
            self.program[var].procedure = Some(proc);
        }
        proc
    }

    /// Adds a clause that takes nothing and is never reached.
    fn new_function(&mut self, proc: Proc) -> Func {
        let program = &mut self.program;
        let scope = ScopeInfo { name: program[proc].name.clone(), inlined_at: None };
        let scope = program.scopes.push(scope);
        let entry = program.new_cont(Vec::new(), Transfer::Unreachable);
        let func =
            program.functions.push(Function::new(entry, scope, proc, FunctionKind::Ordinary));
        program[proc].clauses.push(Clause { arity: Arity { required: 0, rest: false }, func });
        func
    }

    fn set_arity(&mut self, func: Func, arity: Arity) {
        let proc = self.program[func].procedure;
        for clause in self.program[proc].clauses.iter_mut().filter(|clause| clause.func == func) {
            clause.arity = arity;
        }
    }

    /// Each symbol is also a constant, so that the finished table numbers them in the same order.
    fn symbol(&mut self, name: &str) -> Word {
        if self.program.literals.symbol(name).is_none() {
            self.constants.push(Constant::Symbol(name.into()));
        }
        self.program.literals.intern(name)
    }

    fn finish(mut self) -> Parsed<Program> {
        let Some(main) = self.main.or(self.funcs.get("main").copied()) else {
            return Err(Error { line: 1, problem: "there is no function `main`".into() });
        };
        self.program.main = main;
        self.program.raise_fault = self.raise_fault.unwrap_or_else(|| self.default_fault_handler());
        let record_types = std::mem::take(&mut self.program.literals.record_types);
        self.program.literals = Literals::new(&self.constants);
        self.program.literals.record_types = record_types;
        Ok(self.program)
    }

    fn default_fault_handler(&mut self) -> Proc {
        let proc = self.new_procedure(Some("on-fault".into()), false);
        self.program[proc].is_user = false;
        let func = self.new_function(proc);
        let (entry, fault) = (self.program[func].entry, self.program.new_var(None));
        self.program[entry].params.push(fault);
        self.set_arity(func, Arity { required: 1, rest: false });
        proc
    }
}

/// Drops the number that tells namesakes apart. `None` for a name that the printer made up.
fn source_name(text: &str, made_up: &str) -> Option<Name> {
    match text.rsplit_once('#') {
        Some((name, _)) if name == made_up => None,
        Some((name, _)) => Some(name.into()),
        None => Some(text.into()),
    }
}

/// What a name stands for in one of the parser's tables.
fn look_up<T: Copy>(table: &FxHashMap<&str, T>, line: &mut TextCursor, kind: &str) -> Parsed<T> {
    let name = line.word()?;
    match table.get(name) {
        Some(&found) => Ok(found),
        None => line.fail(format!("there is no {kind} `{name}`")),
    }
}
