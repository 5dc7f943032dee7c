//! Lets the scheduler interrupt a program that can have threads or signal handlers.
//!
//! Each procedure that may be part of a loop or a recursion gets to start with
//!
//! ```scheme
//! (when (%interrupt-due?) ((%interrupt-handler)))
//! ```
//!
//! So other code runs only during a call, which is what the optimiser assumes. Other programs are
//! left as they are. The interpreter needs none of this, as it can stop at any procedure's entry.

use std::collections::HashMap;

use brolga_abi::{Effect, Primitive};
use brolga_source::{Origin, SourceMap, Span};

use crate::{Constant, ConstantId, Expr, ExprKind, GlobalId, Item, Lambda, LocalId, Tables, graph};

/// The built-in code that is never interrupted, by the start of its path. It keeps state that all
/// threads share, and it has no endless loop that avoids other code.
const UNINTERRUPTED: &[&str] = &[
    "brolga/internal/threads/",
    "brolga/internal/eval/",
    "brolga/internal/ffi/",
    "brolga/internal/hash-tables/storage",
    "brolga/internal/regex/deterministic",
];

/// Whether another thread may get to run as this procedure is entered.
pub fn may_interrupt(procedure: &Lambda, sources: &SourceMap) -> bool {
    let Some(file) = sources.file(procedure.span) else {
        // It may come from `eval`. But records' accessors have no place either, and nor do the
        // operations for which a port's server has just prepared.
        return !procedure.clauses.iter().all(|clause| is_only_primitives(&clause.body));
    };
    file.origin == Origin::User || !UNINTERRUPTED.iter().any(|it| file.name.starts_with(it))
}

fn is_only_primitives(code: &Expr) -> bool {
    match &code.kind {
        ExprKind::Constant(_) | ExprKind::Local(_) | ExprKind::Global(_) => true,
        ExprKind::Primitive(_, parts) => !is_call(code) && parts.iter().all(is_only_primitives),
        _ => false,
    }
}

/// Rewrites a whole program, if it can start the scheduler. `can_evaluate` says whether it may do
/// that through `eval`, which is believed only of a program that has imported the means.
pub fn poll_if_needed(
    items: &mut [Item],
    tables: &mut Tables,
    sources: &SourceMap,
    can_evaluate: bool,
) {
    let mut is_needed = can_evaluate && sources.files().iter().any(|it| it.name == "srfi/18.sld");
    for item in &*items {
        item.value().walk(&mut |part| {
            is_needed |=
                matches!(part.kind, ExprKind::Primitive(Primitive::SetInterruptHandler, _));
        });
    }
    if !is_needed {
        return;
    }
    let is_in_cycle = CallGraph::new(items, tables).cycles();
    tables.constants.push(Constant::Unspecified);
    let unspecified = ConstantId(tables.constants.len() as u32 - 1);
    let mut inserter = Inserter { is_in_cycle, sources, unspecified, latest: UNKNOWN };
    for item in items {
        inserter.visit(item.value_mut());
    }
}

/// Procedures are numbered from one, in the order in which a walk meets them.
type CallGraphNode = usize;

/// Stands for whatever a call of an unknown procedure reaches.
const UNKNOWN: CallGraphNode = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variable {
    Local(LocalId),
    Global(GlobalId),
}

/// Which procedures may call which.
struct CallGraph<'t> {
    tables: &'t Tables,
    callees: Vec<Vec<CallGraphNode>>,
    /// The variables that always hold one procedure.
    procedures: HashMap<Variable, CallGraphNode>,
    /// Each use of a variable, with the procedure that calls it. Any other use lets its value go
    /// to unknown callers.
    uses: Vec<(CallGraphNode, Variable)>,
}

impl<'t> CallGraph<'t> {
    fn new(items: &[Item], tables: &'t Tables) -> CallGraph<'t> {
        let (callees, procedures, uses) = (vec![Vec::new()], HashMap::new(), Vec::new());
        let mut graph = CallGraph { tables, callees, procedures, uses };
        for item in items {
            graph.bind(item.global().map(Variable::Global), item.value(), None);
        }
        for (caller, variable) in std::mem::take(&mut graph.uses) {
            let callee = graph.procedures.get(&variable).copied().unwrap_or(UNKNOWN);
            graph.callees[caller].push(callee);
        }
        graph
    }

    fn bind(&mut self, variable: Option<Variable>, value: &Expr, within: Option<CallGraphNode>) {
        let is_constant = |variable: &Variable| match *variable {
            Variable::Local(local) => !self.tables[local].assigned,
            Variable::Global(global) => !self.tables[global].assigned,
        };
        match (variable.filter(is_constant), &value.kind) {
            (Some(variable), ExprKind::Lambda(lambda)) => {
                let node = self.add(lambda);
                self.procedures.insert(variable, node);
            }
            _ => self.visit(value, within),
        }
    }

    fn add(&mut self, lambda: &Lambda) -> CallGraphNode {
        let node = self.callees.len();
        self.callees.push(Vec::new());
        for clause in &lambda.clauses {
            self.visit(&clause.body, Some(node));
        }
        node
    }

    /// `within` is `None` outside every procedure.
    fn visit(&mut self, code: &Expr, within: Option<CallGraphNode>) {
        if let Some(variable) = variable_in(code) {
            return self.uses.push((UNKNOWN, variable));
        }
        match &code.kind {
            ExprKind::Lambda(lambda) => {
                let node = self.add(lambda);
                self.callees[UNKNOWN].push(node);
            }
            ExprKind::Let(bindings, body) => {
                for (local, value) in bindings {
                    self.bind(local.map(Variable::Local), value, within);
                }
                self.visit(body, within);
            }
            ExprKind::Fix(procedures, body) => {
                for (local, lambda) in procedures {
                    let node = self.add(lambda);
                    self.procedures.insert(Variable::Local(*local), node);
                }
                self.visit(body, within);
            }
            ExprKind::Call(operator, operands) if let Some(callee) = variable_in(operator) => {
                if let Some(caller) = within {
                    self.uses.push((caller, callee));
                }
                for operand in operands {
                    self.visit(operand, within);
                }
            }
            _ => {
                if let Some(caller) = within.filter(|_| is_call(code)) {
                    self.callees[caller].push(UNKNOWN);
                }
                for part in code.children() {
                    self.visit(part, within);
                }
            }
        }
    }

    /// For each node, whether it may lead back to itself.
    fn cycles(&self) -> Vec<bool> {
        let mut is_in_cycle = vec![false; self.callees.len()];
        for component in graph::components(&self.callees) {
            for &node in &component {
                is_in_cycle[node] = component.len() > 1 || self.callees[node].contains(&node);
            }
        }
        is_in_cycle
    }
}

fn variable_in(code: &Expr) -> Option<Variable> {
    match code.kind {
        ExprKind::Local(local) => Some(Variable::Local(local)),
        ExprKind::Global(global) => Some(Variable::Global(global)),
        _ => None,
    }
}

fn is_call(code: &Expr) -> bool {
    match code.kind {
        ExprKind::Primitive(primitive, _) => primitive.description().effect == Effect::Control,
        _ => matches!(code.kind, ExprKind::Call(..)),
    }
}

/// Meets the procedures in the same order as [`CallGraph`].
struct Inserter<'s> {
    is_in_cycle: Vec<bool>,
    sources: &'s SourceMap,
    unspecified: ConstantId,
    latest: CallGraphNode,
}

impl Inserter<'_> {
    fn visit(&mut self, code: &mut Expr) {
        match &mut code.kind {
            ExprKind::Lambda(lambda) => self.procedure(lambda),
            ExprKind::Fix(procedures, body) => {
                for (_, lambda) in procedures {
                    self.procedure(lambda);
                }
                self.visit(body);
            }
            _ => {
                for part in code.children_mut() {
                    self.visit(part);
                }
            }
        }
    }

    fn procedure(&mut self, lambda: &mut Lambda) {
        self.latest += 1;
        let polls = self.is_in_cycle[self.latest] && may_interrupt(lambda, self.sources);
        for clause in &mut lambda.clauses {
            self.visit(&mut clause.body);
            if polls {
                let span = clause.body.span;
                let body = std::mem::replace(&mut clause.body, self.poll(lambda.span));
                let parts = vec![clause.body.clone(), body];
                clause.body = Expr { kind: ExprKind::Sequence(parts), span };
            }
        }
    }

    fn poll(&self, span: Span) -> Expr {
        let expr = |kind| Expr { kind, span };
        let primitive = |primitive| expr(ExprKind::Primitive(primitive, Vec::new()));
        let call = ExprKind::Call(Box::new(primitive(Primitive::InterruptHandler)), Vec::new());
        let interrupt = expr(ExprKind::Sequence(vec![primitive(Primitive::Rarely), expr(call)]));
        let nothing = expr(ExprKind::Constant(self.unspecified));
        expr(ExprKind::If(Box::new([primitive(Primitive::IsInterruptDue), interrupt, nothing])))
    }
}
