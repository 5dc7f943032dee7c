//! Turns `letrec*` into plain bindings and groups of procedures (Ghuloum and Dybvig, *Fixing Letrec
//! (reloaded)*). Only a variable that really may be read before its value is ready gets assigned
//! and checked.

use brolga_abi::Primitive;
use brolga_source::Span;
use brolga_tree::graph::components;
use brolga_tree::{Constant, Expr, ExprKind, Lambda, LocalId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expander::{Expander, expr, primitive};
use crate::syntax::Syntax;

/// A variable with its name, or none for a command; and the expression.
pub type Step = (Option<(LocalId, Syntax)>, Syntax);

/// Records, while the steps of nested groups are expanded, which steps each one mentions.
#[derive(Default)]
pub struct Groups {
    /// For each open group, the steps that its current step has mentioned.
    mentions: Vec<Vec<usize>>,
    /// The group and step that bind each variable.
    owners: FxHashMap<LocalId, (usize, usize)>,
}

impl Groups {
    pub fn note_use(&mut self, local: LocalId) {
        if let Some(&(group, step)) = self.owners.get(&local) {
            self.mentions[group].push(step);
        }
    }
}

struct Expansion {
    local: Option<LocalId>,
    value: Expr,
}

/// One layer of the result, outermost first.
enum Layer {
    Let(Vec<(Option<LocalId>, Expr)>),
    Fix(Vec<(LocalId, Lambda)>),
}

impl Expander {
    pub fn recursive_bindings(
        &mut self,
        steps: &[Step],
        span: Span,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        if steps.is_empty() {
            return body(self);
        }
        let (expansions, mentions) = self.expand_steps(steps);
        let body = body(self);

        // Everything but an unassigned procedure must keep its place in the order.
        let is_free: Vec<bool> = expansions.iter().map(|it| self.is_procedure(it)).collect();
        let mut edges = mentions.clone();
        let ordered: Vec<usize> = (0..steps.len()).filter(|&step| !is_free[step]).collect();
        ordered.windows(2).for_each(|pair| edges[pair[1]].push(pair[0]));

        let mut expansions: Vec<Option<Expansion>> = expansions.into_iter().map(Some).collect();
        let mut layers = Vec::new();
        for mut component in components(&edges) {
            component.sort_unstable();
            let is_early = |user: usize, used: usize| {
                !is_free[used]
                    && (is_free[user] || user <= used)
                    && component.binary_search(&used).is_ok()
            };
            let early_steps = component
                .iter()
                .flat_map(|&user| mentions[user].iter().filter(move |&&used| is_early(user, used)));
            let early: FxHashSet<LocalId> =
                early_steps.filter_map(|&used| expansions[used].as_ref()?.local).collect();
            let members = component
                .iter()
                .filter_map(|&step| Some((expansions[step].take()?, is_free[step])));
            self.add_layers(members.collect(), &early, &mut layers);
        }
        layers.into_iter().rfold(body, |inner, layer| match layer {
            Layer::Let(bindings) => expr(ExprKind::Let(bindings, Box::new(inner)), span),
            Layer::Fix(procedures) => expr(ExprKind::Fix(procedures, Box::new(inner)), span),
        })
    }

    fn expand_steps(&mut self, steps: &[Step]) -> (Vec<Expansion>, Vec<Vec<usize>>) {
        let group = self.groups.mentions.len();
        let locals = || {
            steps
                .iter()
                .enumerate()
                .filter_map(|(step, (variable, _))| Some((variable.as_ref()?.0, (group, step))))
        };
        self.groups.mentions.push(Vec::new());
        self.groups.owners.extend(locals());
        let expand = |(variable, form): &Step| {
            let value = match variable.as_ref().and_then(|(_, name)| name.as_identifier()) {
                Some(name) => self.named_expression(form, name),
                None => self.expression(form),
            };
            (
                Expansion { local: variable.as_ref().map(|it| it.0), value },
                std::mem::take(&mut self.groups.mentions[group]),
            )
        };
        let expanded = steps.iter().map(expand).unzip();
        locals().for_each(|(local, _)| _ = self.groups.owners.remove(&local));
        self.groups.mentions.pop();
        expanded
    }

    fn is_procedure(&self, step: &Expansion) -> bool {
        matches!(step.value.kind, ExprKind::Lambda(_))
            && step.local.is_some_and(|it| !self.tables[it].assigned)
    }

    /// Binds one component: placeholders for its early variables, its procedures, then the rest.
    fn add_layers(
        &mut self,
        mut members: Vec<(Expansion, bool)>,
        early: &FxHashSet<LocalId>,
        layers: &mut Vec<Layer>,
    ) {
        let bind = |layers: &mut Vec<Layer>, binding| match layers.last_mut() {
            Some(Layer::Let(bindings)) => bindings.push(binding),
            _ => layers.push(Layer::Let(vec![binding])),
        };
        for (Expansion { local, value }, _) in members.iter_mut().filter(|_| !early.is_empty()) {
            self.check_reads(value, early);
            if let Some(local) = local.take_if(|it| early.contains(it)) {
                self.tables.locals[local.0 as usize].assigned = true;
                let (span, placeholder) =
                    (value.span, self.constant(Constant::Unassigned, value.span));
                bind(layers, (Some(local), placeholder.clone()));
                *value = expr(
                    ExprKind::SetLocal(local, Box::new(std::mem::replace(value, placeholder))),
                    span,
                );
            }
        }
        members.sort_by_key(|(_, is_procedure)| !is_procedure);
        for (Expansion { local, value }, is_procedure) in members {
            match (local, value.kind, layers.last_mut()) {
                (Some(local), ExprKind::Lambda(lambda), Some(Layer::Fix(procedures)))
                    if is_procedure =>
                {
                    procedures.push((local, *lambda))
                }
                (Some(local), ExprKind::Lambda(lambda), _) if is_procedure => {
                    layers.push(Layer::Fix(vec![(local, *lambda)]))
                }
                (local, kind, _) => bind(layers, (local, expr(kind, value.span))),
            }
        }
    }

    fn check_reads(&mut self, within: &mut Expr, early: &FxHashSet<LocalId>) {
        match within.kind {
            ExprKind::Local(local) if early.contains(&local) => {
                let name =
                    self.constant(Constant::Symbol(self.tables[local].name.clone()), within.span);
                *within = primitive(Primitive::CheckAssigned, [within.clone(), name], within.span);
            }
            _ => within.children_mut().into_iter().for_each(|child| self.check_reads(child, early)),
        }
    }
}
