//! The things that a profile charges time to, and their names.

use std::collections::HashMap;
use std::ops::Index;

use brolga_abi::program::TOP_LEVEL;
use brolga_source::{SourceMap, Span};
use brolga_tree::{Expr, ExprKind, Lambda, Name};

use crate::inspect::NAMED_BY_SYNTAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ProcedureId(usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ProfiledProcedure {
    pub name: String,
    pub kind: ProcedureKind,
    /// The definition of one of the user's.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ProcedureKind {
    User,
    /// A procedure of the standard libraries, or a primitive.
    Standard,
    /// Work of the runtime's that no procedure is named for.
    Runtime,
    Collector,
}

pub struct Procedures {
    all: Vec<ProfiledProcedure>,
    ids: HashMap<ProfiledProcedure, ProcedureId>,
    /// The optimiser keeps only an expression's span and the name of the `lambda` around it.
    owners: HashMap<(Span, Option<Name>), ProcedureId>,
}

/// Where a walk of the tree has got to.
struct Within {
    lambda_name: Option<Name>,
    owner: ProcedureId,
    /// The outermost procedure around it, if there is one.
    outermost: Option<ProcedureId>,
}

impl Procedures {
    pub fn new(tree: &brolga_tree::Program, sources: &SourceMap) -> Procedures {
        let mut procedures =
            Procedures { all: Vec::new(), ids: HashMap::new(), owners: HashMap::new() };
        let owner = procedures.named(TOP_LEVEL, ProcedureKind::User);
        let top_level = Within { lambda_name: Some(TOP_LEVEL.into()), owner, outermost: None };
        for item in &tree.items {
            procedures.visit(item.value(), &top_level, sources);
        }
        procedures
    }

    /// The procedure that an expression is part of.
    pub fn owner(&self, span: Span, lambda_name: &Option<Name>) -> Option<ProcedureId> {
        self.owners.get(&(span, lambda_name.clone())).copied()
    }

    /// One that has no definition to show.
    pub fn named(&mut self, name: &str, kind: ProcedureKind) -> ProcedureId {
        self.intern(ProfiledProcedure { name: name.to_owned(), kind, span: Span::NONE })
    }

    fn intern(&mut self, procedure: ProfiledProcedure) -> ProcedureId {
        *self.ids.entry(procedure).or_insert_with_key(|procedure| {
            self.all.push(procedure.clone());
            ProcedureId(self.all.len() - 1)
        })
    }

    fn visit(&mut self, expr: &Expr, within: &Within, sources: &SourceMap) {
        self.owners.entry((expr.span, within.lambda_name.clone())).or_insert(within.owner);
        match &expr.kind {
            ExprKind::Lambda(lambda) => self.visit_lambda(lambda, within, sources),
            ExprKind::Fix(lambdas, body) => {
                for (_, lambda) in lambdas {
                    self.visit_lambda(lambda, within, sources);
                }
                self.visit(body, within, sources);
            }
            _ => {
                for child in expr.children() {
                    self.visit(child, within, sources);
                }
            }
        }
    }

    fn visit_lambda(&mut self, lambda: &Lambda, outer: &Within, sources: &SourceMap) {
        let owner = self.for_lambda(lambda, outer, sources);
        let outermost = outer.outermost.or((owner != outer.owner).then_some(owner));
        let within = Within { lambda_name: lambda.name.clone(), owner, outermost };
        self.owners.entry((lambda.span, lambda.name.clone())).or_insert(owner);
        for clause in &lambda.clauses {
            self.visit(&clause.body, &within, sources);
        }
    }

    /// Half of all local procedures are called `loop`, so their names also say where they are.
    /// Those of the standard libraries count as part of the procedure that they are in.
    fn for_lambda(&mut self, lambda: &Lambda, outer: &Within, sources: &SourceMap) -> ProcedureId {
        let name = lambda.name.as_deref().unwrap_or("lambda");
        if !sources.is_user(lambda.span) {
            return outer.outermost.unwrap_or_else(|| self.named(name, ProcedureKind::Standard));
        }
        if NAMED_BY_SYNTAX.contains(&name) {
            return outer.owner;
        }
        let name = match outer.outermost {
            Some(outermost) => format!("{name} in {}", self[outermost].name),
            None => name.to_owned(),
        };
        self.intern(ProfiledProcedure { name, kind: ProcedureKind::User, span: lambda.span })
    }
}

impl Index<ProcedureId> for Procedures {
    type Output = ProfiledProcedure;

    fn index(&self, ProcedureId(index): ProcedureId) -> &ProfiledProcedure {
        &self.all[index]
    }
}
