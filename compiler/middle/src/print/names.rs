//! Gives everything a name that is short, unique and the same on every run: its source name where
//! it has one, with a number in order of appearance where that is not enough.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::ir::*;

/// Passing this from one listing to the next keeps the names, so that a diff shows only changes.
#[derive(Default)]
pub struct Names {
    procs: Namespace<Proc>,
    /// By outermost function.
    locals: FxHashMap<Option<Func>, (Namespace<Var>, Namespace<Cont>)>,
    current: Option<Func>,
}

struct Namespace<K> {
    given: FxHashMap<K, String>,
    counts: FxHashMap<String, usize>,
}

impl<K> Default for Namespace<K> {
    fn default() -> Self {
        Namespace { given: FxHashMap::default(), counts: FxHashMap::default() }
    }
}

impl<K: Hash + Eq> Namespace<K> {
    fn name(&mut self, key: K, source_name: Option<&str>, prefix: &str) -> String {
        let invent = || {
            let count = self.counts.entry(source_name.unwrap_or(prefix).to_owned()).or_default();
            *count += 1;
            match source_name.map(|name| name.replace(char::is_control, "_")) {
                Some(name) if *count == 1 => name,
                Some(name) => format!("{name}#{count}"),
                None => format!("{prefix}#{count}"),
            }
        };
        self.given.entry(key).or_insert_with(invent).clone()
    }
}

impl Names {
    pub(super) fn enter(&mut self, func: Func) {
        self.current = Some(func);
    }

    pub(super) fn var(&mut self, program: &Program, var: Var) -> String {
        match program[var].procedure {
            Some(proc) => self.proc(program, proc),
            None => self.locals.entry(self.current).or_default().0.name(
                var,
                program[var].name.as_deref(),
                "t",
            ),
        }
    }

    pub(super) fn cont(&mut self, cont: Cont) -> String {
        self.locals.entry(self.current).or_default().1.name(cont, None, "k")
    }

    pub(super) fn proc(&mut self, program: &Program, proc: Proc) -> String {
        self.procs.name(proc, program[proc].name.as_deref(), "lambda")
    }

    /// A clause of a `case-lambda` is told apart by its argument count.
    pub(super) fn func(&mut self, program: &Program, func: Func) -> String {
        let (name, clauses) =
            (self.proc(program, program[func].procedure), &program.procedure_of(func).clauses);
        match clauses.iter().find(|clause| clause.func == func) {
            Some(Clause { arity, .. }) if clauses.len() > 1 => {
                format!("{name}/{}{}", arity.required, if arity.rest { "+" } else { "" })
            }
            _ => name,
        }
    }
}
