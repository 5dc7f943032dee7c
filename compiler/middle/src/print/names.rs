//! Gives everything a name that is short, unique and the same on every run: its source name where
//! it has one, with a number in order of appearance where that is not enough.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::ir::*;

pub struct Names<'a> {
    program: &'a Program,
    procs: Namespace<Proc>,
    vars: Namespace<Var>,
    conts: Namespace<Cont>,
}

struct Namespace<K> {
    given: FxHashMap<K, String>,
    counts: FxHashMap<String, usize>,
}

impl<K: Hash + Eq> Namespace<K> {
    fn new() -> Self {
        Namespace { given: FxHashMap::default(), counts: FxHashMap::default() }
    }

    fn name(&mut self, key: K, source_name: Option<&str>, prefix: &str) -> String {
        let invent = || {
            let count = self.counts.entry(source_name.unwrap_or_default().to_owned()).or_default();
            *count += 1;
            match source_name {
                Some(name) if *count == 1 => name.to_owned(),
                Some(name) => format!("{name}#{count}"),
                None => format!("{prefix}#{count}"),
            }
        };
        self.given.entry(key).or_insert_with(invent).clone()
    }
}

impl<'a> Names<'a> {
    pub fn new(program: &'a Program) -> Names<'a> {
        Names { program, procs: Namespace::new(), vars: Namespace::new(), conts: Namespace::new() }
    }

    pub fn forget_locals(&mut self) {
        (self.vars, self.conts) = (Namespace::new(), Namespace::new());
    }

    pub fn var(&mut self, var: Var) -> String {
        match self.program[var].procedure {
            Some(proc) => self.proc(proc),
            None => self.vars.name(var, self.program[var].name.as_deref(), "t"),
        }
    }

    pub fn cont(&mut self, cont: Cont) -> String {
        self.conts.name(cont, None, "k")
    }

    pub fn proc(&mut self, proc: Proc) -> String {
        self.procs.name(proc, self.program[proc].name.as_deref(), "lambda")
    }

    /// A clause of a `case-lambda` is told apart by its argument count.
    pub fn func(&mut self, func: Func) -> String {
        let (name, clauses) =
            (self.proc(self.program[func].procedure), &self.program.procedure_of(func).clauses);
        match clauses.iter().find(|clause| clause.func == func) {
            Some(Clause { arity, .. }) if clauses.len() > 1 => {
                format!("{name}/{}{}", arity.required, if arity.rest { "+" } else { "" })
            }
            _ => name,
        }
    }
}
