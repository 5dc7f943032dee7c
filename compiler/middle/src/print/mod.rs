//! Prints the IR to read like a program.
//!
//! A continuation with one predecessor is shown where it is reached: the arm of a branch indented
//! under its test, and that of a call on the lines after it. A join is shown with a label, at the
//! indentation of the code that dominates it, so indentation shows what is in scope.

mod exact;
mod graph;
mod names;
mod operands;
pub(crate) mod plain;
pub(crate) mod spelling;

use std::fmt;

use crate::analysis::Flow;
use crate::ir::*;
pub use exact::exact_text;
pub use graph::Node;
pub use names::Names;

/// One line of a listing.
#[derive(Clone, Debug)]
pub struct Line {
    pub indent: usize,
    pub text: String,
    /// Where in the source it came from.
    pub site: Option<Site>,
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Deeper nesting would make a listing quadratic in size.
        const MAX_INDENT: usize = 40;
        write!(f, "{}{}", "  ".repeat(self.indent.min(MAX_INDENT)), self.text)
    }
}

pub fn function_text(program: &Program, func: Func) -> String {
    Printer::new(program, Names::default())
        .function(func)
        .iter()
        .map(|line| format!("{line}\n"))
        .collect()
}

pub struct Printer<'a> {
    program: &'a Program,
    pub names: Names,
    lines: Vec<Line>,
    /// Present for [`exact_text`], which abbreviates nothing.
    exact: Option<exact::Mentions>,
}

/// A function's flow, with the joins that each continuation immediately dominates.
struct ListingLayout {
    flow: Flow,
    joins: Vec<Vec<Cont>>,
    cold: Vec<bool>,
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a Program, names: Names) -> Printer<'a> {
        Printer { program, names, lines: Vec::new(), exact: None }
    }

    /// The name that listings give a function, which no other has.
    pub fn function_name(&mut self, func: Func) -> String {
        self.names.func(self.program, func)
    }

    /// Lists a function, with those nested in it.
    pub fn function(&mut self, func: Func) -> Vec<Line> {
        self.names.enter(func);
        self.definition(func, 0);
        std::mem::take(&mut self.lines)
    }

    fn line(&mut self, indent: usize, site: Option<Site>, text: String) {
        self.lines.push(Line { indent, text, site });
    }

    fn definition(&mut self, func: Func, indent: usize) {
        let program = self.program;
        let Function { entry, scope, result_type, .. } = program[func];
        let (name, params) =
            (self.names.func(self.program, func), self.declarations(&program[entry].params));
        let result =
            if result_type.is_vague() { String::new() } else { format!(" -> {result_type}") };
        let site = Site { span: program.procedure_of(func).span, scope };
        self.line(indent, Some(site), format!("function {name}({params}){result}"));

        let flow = Flow::new(program, func);
        let mut joins = vec![Vec::new(); flow.conts.len()];
        for (place, &cont) in flow.conts.iter().enumerate().skip(1) {
            let dominator = flow.dominator[place];
            let is_jumped_to =
                matches!(program[flow.conts[dominator]].transfer, Transfer::Jump(..));
            if flow.is_join(cont) || (is_jumped_to && self.exact.is_some()) {
                joins[dominator].push(cont);
            }
        }
        let cold = flow.cold(program);
        self.region(&ListingLayout { flow, joins, cold }, entry, indent + 1);
    }

    /// Prints a continuation and all that it dominates.
    fn region(&mut self, layout: &ListingLayout, start: Cont, indent: usize) {
        let mut joins: Vec<Cont> = Vec::new();
        let mut next = Some(start);
        while let Some(cont) = next {
            joins.extend(layout.joins[layout.flow.place(cont)].iter().rev());
            if self.program[cont].cold && self.exact.is_some() {
                self.line(indent, None, "cold".to_owned());
            }
            for statement in &self.program[cont].body {
                self.statement(statement, indent);
            }
            next = self.transfer(layout, &self.program[cont].transfer, indent);
            if next.is_none()
                && let Some(join) = joins.pop()
            {
                let place = layout.flow.place(join);
                let kind = if layout.flow.is_reentered(place) { "loop" } else { "join" };
                let (name, params) =
                    (self.names.cont(join), self.declarations(&self.program[join].params));
                let cold = if layout.cold[place] { " cold" } else { "" };
                self.line(indent, None, format!("{kind} {name}({params}){cold}:"));
                next = Some(join);
            }
        }
    }

    fn statement(&mut self, statement: &Statement, indent: usize) {
        let program = self.program;
        match statement {
            Statement::Let(var, operation) => {
                let applied = self.operation(operation);
                let is_command = match operation.op {
                    Op::SetBox(_) | Op::SetGlobal(_) | Op::Check(_) => true,
                    Op::Primitive(it) | Op::FloatElement(it) => {
                        it.description().result == brolga_abi::Type::Unspecified
                    }
                    _ => false,
                };
                let text = if is_command && self.exact.is_none() {
                    applied
                } else {
                    format!("{} = {applied}", self.declarations(&[*var]))
                };
                self.line(indent, Some(operation.site), text);
            }
            Statement::Fix(procs) => {
                for func in procs.iter().flat_map(|&proc| program[proc].funcs()) {
                    self.definition(func, indent);
                }
            }
            Statement::Closures(closures, site) => {
                for Closure { var, procedure, captured } in closures {
                    let code = procedure.map_or("environment".to_owned(), |it| {
                        format!("closure {}", self.names.proc(self.program, it))
                    });
                    let slot = |&(cell, atom)| self.atom(atom) + &self.cell_suffix(cell);
                    let captured = captured.iter().map(slot).collect::<Vec<_>>().join(", ");
                    let text =
                        format!("{} = {code}[{captured}]", self.names.var(self.program, *var));
                    self.line(indent, Some(*site), text);
                }
            }
        }
    }

    /// Gives the continuation to carry on with at this indentation, if any.
    fn transfer(
        &mut self,
        layout: &ListingLayout,
        transfer: &Transfer,
        indent: usize,
    ) -> Option<Cont> {
        let program = self.program;
        match transfer {
            Transfer::Jump(target, args)
                if !layout.flow.is_join(*target) && self.exact.is_none() =>
            {
                if !args.is_empty() {
                    let text = format!(
                        "{} = {}",
                        self.declarations(&program[*target].params),
                        self.atoms(args.iter().copied())
                    );
                    self.line(indent, None, text);
                }
                return Some(*target);
            }
            Transfer::Branch { test, yes, no } => {
                let weight = |arm: Cont| {
                    let place = layout.flow.place(arm);
                    (!layout.cold[place], layout.flow.dominated_count(place))
                };
                let nests_yes = weight(*yes) <= weight(*no);
                let text = self.condition(test, nests_yes);
                self.line(indent, Some(test.site), text);
                self.region(layout, if nests_yes { *yes } else { *no }, indent + 1);
                return Some(if nests_yes { *no } else { *yes });
            }
            _ => {}
        }
        let (site, text) = self.describe(transfer);
        self.line(indent, site, text);
        let Transfer::Switch { cases, default, .. } = transfer else {
            return transfer.call()?.then;
        };
        for &(word, arm) in cases {
            let text = format!("case {}", self.atom(Atom::Word(word)));
            self.line(indent + 1, None, text);
            self.region(layout, arm, indent + 2);
        }
        Some(*default)
    }

    /// A transfer as one line.
    fn describe(&mut self, transfer: &Transfer) -> (Option<Site>, String) {
        let passed = |this: &mut Self| this.atoms(transfer.atoms().iter().copied());
        match transfer {
            Transfer::Jump(target, _) => {
                (None, format!("jump {}({})", self.names.cont(*target), passed(self)))
            }
            Transfer::Branch { test, .. } => (Some(test.site), self.condition(test, true)),
            Transfer::Switch { .. } => (None, format!("switch {}", passed(self))),
            Transfer::Call(call @ Call { then: None, .. }) => {
                (Some(call.site), format!("tail {}", self.call(call)))
            }
            Transfer::Call(call @ Call { then: Some(then), .. }) => {
                let (applied, program) = (self.call(call), self.program);
                (
                    Some(call.site),
                    format!("{applied} then ({})", self.declarations(&program[*then].params)),
                )
            }
            Transfer::Return(_) => (None, format!("return {}", passed(self))),
            Transfer::Fail(operation) => {
                (Some(operation.site), format!("fail {}", self.operation(operation)))
            }
            Transfer::Unreachable => (None, "unreachable".to_owned()),
        }
    }
}
