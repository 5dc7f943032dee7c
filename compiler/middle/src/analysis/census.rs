//! What the program can reach, and how often each thing is used.

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use smallvec::SmallVec;

use crate::ir::*;

#[derive(Default)]
pub struct Census {
    /// The reachable functions, each after the one that it is nested in, with their
    /// continuations in reverse postorder.
    pub functions: Vec<(Func, Vec<Cont>)>,
    pub uses: SecondaryMap<Var, u32>,
    pub predecessors: SecondaryMap<Cont, u32>,
    pub known_calls: SecondaryMap<Func, u32>,
    /// The procedures that are used as values, in the order found.
    pub escaping: Vec<Proc>,
    is_escaping: EntitySet<Proc>,
    /// Where each function is in `functions`.
    places: SecondaryMap<Func, Option<u32>>,
}

impl Census {
    pub fn new(program: &Program) -> Census {
        let mut census = Census::default();
        census.uses.resize(program.vars.len());
        census.predecessors.resize(program.conts.len());
        // One sweep in the order of memory is quicker than chasing the edges through it.
        let edges: PrimaryMap<Cont, _> =
            program.conts.values().map(|cont| cont.transfer.successors()).collect();
        census.reach(program.main);
        for proc in program.hooks() {
            census.escape(program, proc);
        }
        let mut scanned = 0;
        while let Some(&(func, _)) = census.functions.get(scanned) {
            let entry = program[func].entry;
            let conts = reverse_postorder(entry, |cont| {
                census.predecessors[cont] += 1;
                (census.predecessors[cont] == 1).then(|| SmallVec::from_slice(&edges[cont]))
            });
            census.predecessors[entry] -= 1;
            for &cont in &conts {
                census.scan(program, &program[cont]);
            }
            census.functions[scanned].1 = conts;
            scanned += 1;
        }
        census
    }

    pub fn funcs(&self) -> impl DoubleEndedIterator<Item = Func> {
        self.functions.iter().map(|(func, _)| *func)
    }

    pub fn conts(&self) -> impl Iterator<Item = Cont> {
        self.functions.iter().flat_map(|(_, conts)| conts).copied()
    }

    pub fn conts_of(&self, func: Func) -> &[Cont] {
        &self.functions[self.places[func].expect("the function is reached") as usize].1
    }

    pub fn reaches(&self, func: Func) -> bool {
        self.places[func].is_some()
    }

    pub fn escapes(&self, proc: Proc) -> bool {
        self.is_escaping.contains(proc)
    }

    /// Whether every call of the function and every return is in sight, so that its signature may
    /// change.
    pub fn is_well_known(&self, program: &Program, func: Func) -> bool {
        func != program.main
            && program[func].kind != FunctionKind::Marked
            && !self.escapes(program[func].procedure)
    }

    fn scan(&mut self, program: &Program, cont: &Continuation) {
        cont.for_each_atom(|atom| {
            if let Atom::Var(var) = atom {
                self.uses[var] += 1;
                if self.uses[var] > 1 || program.closed {
                    return;
                }
            }
            if let Some(proc) = program.known_procedure(atom) {
                self.escape(program, proc);
            }
        });
        for statement in &cont.body {
            if let Statement::Closures(closures, _) = statement {
                for it in closures.iter().filter_map(|it| it.procedure) {
                    self.escape(program, it);
                }
            }
        }
        if let Some((callee, _)) = cont.transfer.known_call() {
            self.known_calls[callee] += 1;
            self.reach(callee);
        }
    }

    fn escape(&mut self, program: &Program, proc: Proc) {
        if self.is_escaping.insert(proc) {
            self.escaping.push(proc);
            for func in program[proc].funcs() {
                self.reach(func);
            }
        }
    }

    fn reach(&mut self, func: Func) {
        if !self.reaches(func) {
            self.places[func] = Some(self.functions.len() as u32);
            self.functions.push((func, Vec::new()));
        }
    }
}
