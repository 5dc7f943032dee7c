//! A function as a graph of its continuations, for drawing.

use super::{Line, Printer};
use crate::analysis::Flow;
use crate::ir::*;

#[derive(Clone, Debug)]
pub struct Node {
    /// Unique within the function.
    pub name: String,
    pub lines: Vec<Line>,
    /// The name of each successor, and the edge's label.
    pub edges: Vec<(String, String)>,
    pub is_cold: bool,
}

impl Printer<'_> {
    /// The entry comes first. Nested functions are only named.
    pub fn graph(&mut self, func: Func) -> Vec<Node> {
        let program = self.program;
        self.names.enter(func);
        let flow = Flow::new(program, func);
        let node = |(&id, is_cold): (&Cont, bool)| {
            let (name, cont) = (self.names.cont(id), &program[id]);
            let heading = format!("{name}({}):", self.declarations(&cont.params));
            self.line(0, None, heading);
            for statement in &cont.body {
                if let Statement::Fix(procs) = statement {
                    let text = format!(
                        "fix {}",
                        self.atoms(procs.iter().map(|&proc| Atom::Procedure(proc)))
                    );
                    self.line(1, None, text);
                } else {
                    self.statement(statement, 1);
                }
            }
            let (site, text) = self.describe(&cont.transfer);
            self.line(1, site, text);
            let labels = match &cont.transfer {
                Transfer::Branch { .. } => vec!["yes".to_owned(), "no".to_owned()],
                Transfer::Switch { cases, .. } => {
                    cases.iter().map(|&(word, _)| self.atom(Atom::Word(word))).collect()
                }
                _ => Vec::new(),
            };
            let targets =
                cont.transfer.successors().into_iter().map(|target| self.names.cont(target));
            let edges =
                targets.zip(labels.into_iter().chain(std::iter::repeat(String::new()))).collect();
            Node { name, lines: std::mem::take(&mut self.lines), edges, is_cold }
        };
        flow.conts.iter().zip(flow.cold(program)).map(node).collect()
    }
}
