//! Turns `letrec*` into plain bindings and groups of procedures (Ghuloum and Dybvig, *Fixing Letrec
//! (reloaded)*). Only a variable that really may be read before its value is ready gets assigned
//! and checked.

use brolga_abi::{Effect, Primitive};
use brolga_source::Span;
use brolga_tree::graph::components;
use brolga_tree::{Constant, Expr, ExprKind, Lambda, LocalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::TreeOutput;
use super::code::{bind, expr, local, primitive};

/// A definition or a command of a group.
pub struct GroupStep {
    pub local: Option<LocalId>,
    pub value: Expr,
    /// The steps whose variables it mentions.
    pub mentions: Vec<usize>,
}

/// Records, while the steps of nested groups are expanded, which steps each one mentions.
#[derive(Default)]
pub struct Groups {
    /// For each open group, the steps that its current step has mentioned.
    mentions: Vec<Vec<usize>>,
    /// The group and step that bind each variable.
    owners: FxHashMap<LocalId, (usize, usize)>,
}

impl Groups {
    pub fn open(&mut self, locals: impl Iterator<Item = Option<LocalId>>) {
        for (step, local) in locals.enumerate() {
            if let Some(local) = local {
                self.owners.insert(local, (self.mentions.len(), step));
            }
        }
        self.mentions.push(Vec::new());
    }

    pub fn note_use(&mut self, local: LocalId) {
        if let Some(&(group, step)) = self.owners.get(&local) {
            self.mentions[group].push(step);
        }
    }

    pub fn end_step(&mut self, local: Option<LocalId>, value: Expr) -> GroupStep {
        let mentions = self.mentions.last_mut().map(std::mem::take).unwrap_or_default();
        GroupStep { local, value, mentions }
    }

    pub fn close(&mut self, steps: &[GroupStep]) {
        for local in steps.iter().filter_map(|step| step.local) {
            self.owners.remove(&local);
        }
        self.mentions.pop();
    }
}

/// One layer of the result.
enum Layer {
    Let(Vec<(Option<LocalId>, Expr)>),
    Fix(Vec<(LocalId, Lambda)>),
}

/// The layers so far, outermost first.
#[derive(Default)]
struct Layers(Vec<Layer>);

impl Layers {
    fn add_binding(&mut self, local: Option<LocalId>, value: Expr) {
        match self.0.last_mut() {
            Some(Layer::Let(bindings)) => bindings.push((local, value)),
            _ => self.0.push(Layer::Let(vec![(local, value)])),
        }
    }

    fn add_procedure(&mut self, step: GroupStep) {
        let (Some(local), ExprKind::Lambda(lambda)) = (step.local, step.value.kind) else {
            unreachable!("the step defines a procedure")
        };
        match self.0.last_mut() {
            Some(Layer::Fix(procedures)) => procedures.push((local, *lambda)),
            _ => self.0.push(Layer::Fix(vec![(local, *lambda)])),
        }
    }

    fn around(self, body: Expr, span: Span) -> Expr {
        self.0.into_iter().rfold(body, |inner, layer| match layer {
            Layer::Let(bindings) => bind(bindings, inner, span),
            Layer::Fix(procedures) => expr(ExprKind::Fix(procedures, Box::new(inner)), span),
        })
    }
}

impl TreeOutput {
    pub fn letrec_star(&mut self, steps: Vec<GroupStep>, body: Expr, span: Span) -> Expr {
        // Everything but an unassigned procedure must keep its place in the order.
        let is_free: Vec<bool> = steps.iter().map(|step| self.is_procedure(step)).collect();
        let mut edges: Vec<Vec<usize>> = steps.iter().map(|step| step.mentions.clone()).collect();
        let ordered: Vec<usize> = (0..steps.len()).filter(|&step| !is_free[step]).collect();
        for pair in ordered.windows(2) {
            edges[pair[1]].push(pair[0]);
        }

        let locals: Vec<Option<LocalId>> = steps.iter().map(|step| step.local).collect();
        let mut steps: Vec<Option<GroupStep>> = steps.into_iter().map(Some).collect();
        let mut layers = Layers::default();
        for mut component in components(&edges) {
            component.sort_unstable();
            let members: Vec<GroupStep> =
                component.iter().filter_map(|&it| steps[it].take()).collect();
            let mut early = FxHashSet::default();
            for (&user, member) in component.iter().zip(&members) {
                for &used in member.mentions.iter().filter(|&&used| !is_free[used]) {
                    if (is_free[user] || user <= used) && component.binary_search(&used).is_ok() {
                        early.extend(locals[used]);
                    }
                }
            }
            for (local, value) in self.prepare(members, &early, &mut layers) {
                match local.filter(|it| early.contains(it)) {
                    Some(local) => layers.add_binding(None, assignment(local, value)),
                    None => layers.add_binding(local, value),
                }
            }
        }
        layers.around(body, span)
    }

    /// `letrec` stores all its values once the last is known. That differs from `letrec*` only
    /// if a continuation returns to one of the values a second time.
    pub fn letrec(&mut self, steps: Vec<GroupStep>, body: Expr, span: Span) -> Expr {
        if !steps.iter().any(|step| may_capture(&step.value)) {
            return self.letrec_star(steps, body, span);
        }
        let variables = steps.iter().filter(|step| !self.is_procedure(step));
        let early: FxHashSet<LocalId> = variables.filter_map(|step| step.local).collect();
        let (mut layers, mut stores) = (Layers::default(), Vec::new());
        for (variable, value) in self.prepare(steps, &early, &mut layers) {
            let variable = variable.expect("`letrec` has no commands");
            let held = self.temporary("value", span);
            layers.add_binding(Some(held), value);
            // Many programs read an earlier variable, so it gets its value at once as well.
            layers.add_binding(None, assignment(variable, local(held, span)));
            stores.push(assignment(variable, local(held, span)));
        }
        stores.pop();
        for store in stores {
            layers.add_binding(None, store);
        }
        layers.around(body, span)
    }

    fn is_procedure(&self, step: &GroupStep) -> bool {
        matches!(step.value.kind, ExprKind::Lambda(_))
            && step.local.is_some_and(|it| !self.tables[it].assigned)
    }

    /// Binds placeholders for the early variables, then the procedures, and gives the other steps.
    fn prepare(
        &mut self,
        mut steps: Vec<GroupStep>,
        early: &FxHashSet<LocalId>,
        layers: &mut Layers,
    ) -> Vec<(Option<LocalId>, Expr)> {
        for step in &mut steps {
            if early.is_empty() {
                break;
            }
            self.check_reads(&mut step.value, early);
            if let Some(local) = step.local.filter(|it| early.contains(it)) {
                self.mark_assigned(local);
                layers
                    .add_binding(Some(local), self.constant(Constant::Unassigned, step.value.span));
            }
        }
        let mut others = Vec::new();
        for step in steps {
            if self.is_procedure(&step) {
                layers.add_procedure(step);
            } else {
                others.push((step.local, step.value));
            }
        }
        others
    }

    fn check_reads(&mut self, within: &mut Expr, early: &FxHashSet<LocalId>) {
        if let ExprKind::Local(local) = within.kind
            && early.contains(&local)
        {
            let name =
                self.constant(Constant::Symbol(self.tables[local].name.clone()), within.span);
            *within = primitive(Primitive::CheckAssigned, [within.clone(), name], within.span);
            return;
        }
        for child in within.children_mut() {
            self.check_reads(child, early);
        }
    }
}

fn assignment(local: LocalId, value: Expr) -> Expr {
    let span = value.span;
    expr(ExprKind::SetLocal(local, Box::new(value)), span)
}

/// Whether evaluating this may call a procedure, which could capture its continuation.
fn may_capture(code: &Expr) -> bool {
    match &code.kind {
        ExprKind::Lambda(_) => false,
        ExprKind::Call(..) => true,
        ExprKind::Primitive(primitive, _) if primitive.description().effect == Effect::Control => {
            true
        }
        ExprKind::Fix(_, body) => may_capture(body),
        _ => code.children().any(may_capture),
    }
}
