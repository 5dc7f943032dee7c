//! Chooses which functions a view shows.

use brolga_back::{Code, CompiledUnit, Unit};
use brolga_middle::Program;
use brolga_middle::analysis::Census;
use brolga_middle::ir::Func;
use brolga_source::{SourceMap, Span};
use brolga_tree::{ExprKind, Lambda};

use crate::failure::{Failure, Result};

pub enum Selection {
    User,
    All,
    /// The procedures with these spans, and those nested in them.
    Within(Vec<Span>),
}

impl Selection {
    /// The user's procedures of that name, or failing that the standard library's.
    pub fn named(
        name: &str,
        tree: &brolga_tree::Program,
        sources: &SourceMap,
    ) -> Result<Selection> {
        let all = lambdas(tree);
        let mut spans: Vec<Span> =
            all.iter().filter(|it| it.name.as_deref() == Some(name)).map(|it| it.span).collect();
        if spans.iter().any(|&span| sources.is_user(span)) {
            spans.retain(|&span| sources.is_user(span));
        }
        if !spans.is_empty() {
            return Ok(Selection::Within(spans));
        }
        let names =
            all.iter().filter(|it| sources.is_user(it.span)).filter_map(|it| it.name.as_deref());
        let hint = match brolga_front::closest(name, names) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "a procedure that nothing uses is dropped before any stage".to_owned(),
        };
        Err(Failure::usage(format!("the program has no procedure named `{name}`")).hint(hint))
    }

    pub fn has_span(&self, span: Span, is_user: bool) -> bool {
        match self {
            Selection::User => is_user,
            Selection::All => true,
            Selection::Within(spans) => {
                spans.iter().any(|it| it.start <= span.start && span.end <= it.end)
            }
        }
    }

    /// The user's first, each in source order. A procedure that has no function left is shown
    /// through those that its code went into.
    pub fn functions(&self, program: &Program) -> Vec<Func> {
        let census = Census::new(program);
        let is_chosen = |&func: &Func| {
            self.has_span(program.procedure_of(func).span, program.procedure_of(func).is_user)
        };
        let mut funcs: Vec<Func> = census.funcs().filter(is_chosen).collect();
        if let Selection::Within(spans) = self
            && !funcs.iter().any(|&func| spans.contains(&program.procedure_of(func).span))
        {
            let holds_code = |conts: &[_]| {
                let conts = || conts.iter().map(|&cont| &program.conts[cont]);
                let calls = conts().filter_map(|cont| Some(cont.transfer.call()?.site));
                let mut sites =
                    conts().flat_map(|cont| cont.operations()).map(|it| it.site).chain(calls);
                sites.any(|site| program.scopes_around(site).any(|it| self.has_span(it.span, true)))
            };
            funcs.extend(
                census
                    .functions
                    .iter()
                    .filter(|(_, conts)| holds_code(conts))
                    .map(|(func, _)| func),
            );
        }
        funcs.sort_by_key(|&func| {
            let procedure = program.procedure_of(func);
            (!procedure.is_user, procedure.span == Span::NONE, procedure.span, func)
        });
        funcs.dedup();
        funcs
    }

    pub fn units<'c>(&self, program: &Program, code: &'c Code) -> Vec<&'c CompiledUnit> {
        let mut by_unit: std::collections::HashMap<Unit, _> =
            code.units.iter().map(|it| (it.unit, it)).collect();
        let mut wanted = Vec::new();
        for func in self.functions(program) {
            wanted.extend([Unit::Entry(program[func].procedure), Unit::Function(func)]);
        }
        if let Selection::All = self {
            wanted.extend(code.units.iter().map(|it| it.unit));
        }
        wanted.iter().filter_map(|unit| by_unit.remove(unit)).collect()
    }
}

/// Every `lambda` of a program, outer ones first.
pub fn lambdas(tree: &brolga_tree::Program) -> Vec<&Lambda> {
    let mut found: Vec<&Lambda> = Vec::new();
    for item in &tree.items {
        item.value().walk(&mut |expr| match &expr.kind {
            ExprKind::Lambda(lambda) => found.push(lambda),
            ExprKind::Fix(procedures, _) => {
                found.extend(procedures.iter().map(|(_, lambda)| lambda))
            }
            _ => {}
        });
    }
    found.sort_by_key(|lambda| lambda.span.start);
    found
}
