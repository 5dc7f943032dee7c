//! Finds the applications of primitives that are sure to run at most once.
//!
//! Code outside every procedure runs once, unless a continuation that was captured earlier runs it
//! again. So this follows that code in order, up to the first call that might capture. A call might
//! if the code so far has mentioned `%capture`, however indirectly. A definition that calls nothing
//! and stores nothing lies dormant: what it mentions counts only once its variable is mentioned.

use std::ops::ControlFlow;

use brolga_abi::{Effect, Primitive};
use brolga_tree::{Expr, ExprKind, GlobalId, Item, LocalId, Program};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct RunOnce(FxHashSet<*const Expr>);

impl RunOnce {
    pub fn new(tree: &Program) -> RunOnce {
        let mut search = Search::default();
        search.wake(SearchedVariable::Global(tree.hooks.raise_fault));
        let _ = tree.items.iter().try_for_each(|item| match item {
            Item::Define(global, value) => search.define(SearchedVariable::Global(*global), value),
            Item::Run(command) => search.evaluate(command),
        });
        RunOnce(search.once)
    }

    pub fn contains(&self, application: &Expr) -> bool {
        self.0.contains(&std::ptr::from_ref(application))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SearchedVariable {
    Local(LocalId),
    Global(GlobalId),
}

#[derive(Default)]
struct Search<'t> {
    once: FxHashSet<*const Expr>,
    dormant: FxHashMap<SearchedVariable, Vec<&'t Expr>>,
    awake: FxHashSet<SearchedVariable>,
    can_capture: bool,
}

impl<'t> Search<'t> {
    /// Follows code that runs now, and breaks off at a call that might capture.
    fn evaluate(&mut self, expr: &'t Expr) -> ControlFlow<()> {
        match &expr.kind {
            ExprKind::Lambda(_) | ExprKind::Local(_) | ExprKind::Global(_) => self.mention(expr),
            // What is captured there never comes back to run the top level again.
            ExprKind::Primitive(Primitive::Conceal, _) => {}
            ExprKind::Let(bindings, body) => {
                for (local, value) in bindings {
                    match local {
                        Some(local) => self.define(SearchedVariable::Local(*local), value)?,
                        None => self.evaluate(value)?,
                    }
                }
                self.evaluate(body)?;
            }
            ExprKind::Fix(procedures, body) => {
                for (local, lambda) in procedures {
                    for clause in &lambda.clauses {
                        self.store(SearchedVariable::Local(*local), &clause.body);
                    }
                }
                self.evaluate(body)?;
            }
            _ => {
                for part in expr.children() {
                    self.evaluate(part)?;
                }
                self.can_capture |= captures(expr);
                if calls(expr) && self.can_capture {
                    return ControlFlow::Break(());
                }
                self.note(expr);
            }
        }
        ControlFlow::Continue(())
    }

    fn define(&mut self, variable: SearchedVariable, value: &'t Expr) -> ControlFlow<()> {
        if !all_at_once(value, &mut |part| !calls(part) && !stores(part)) {
            return self.evaluate(value);
        }
        all_at_once(value, &mut |part| {
            self.note(part);
            true
        });
        self.store(variable, value);
        ControlFlow::Continue(())
    }

    fn note(&mut self, expr: &Expr) {
        if matches!(expr.kind, ExprKind::Primitive(..)) {
            self.once.insert(expr);
        }
    }

    /// Records code that can be got at through a variable.
    fn store(&mut self, variable: SearchedVariable, code: &'t Expr) {
        if self.awake.contains(&variable) {
            self.mention(code);
        } else {
            self.dormant.entry(variable).or_default().push(code);
        }
    }

    /// Records that this code may run in any call from now on, and so may whatever it mentions.
    fn mention(&mut self, code: &'t Expr) {
        let mut pending = vec![code];
        while let Some(code) = pending.pop() {
            code.walk(&mut |part| match part.kind {
                ExprKind::Local(local) => pending.extend(self.wake(SearchedVariable::Local(local))),
                ExprKind::Global(global) => {
                    pending.extend(self.wake(SearchedVariable::Global(global)))
                }
                _ => self.can_capture |= captures(part),
            });
        }
    }

    /// Gives the code that lay dormant in a variable.
    fn wake(&mut self, variable: SearchedVariable) -> Vec<&'t Expr> {
        self.awake.insert(variable);
        self.dormant.remove(&variable).unwrap_or_default()
    }
}

/// Whether a test holds of each part of an expression that is outside its procedures.
fn all_at_once(expr: &Expr, test: &mut impl FnMut(&Expr) -> bool) -> bool {
    match &expr.kind {
        ExprKind::Lambda(_) => true,
        ExprKind::Fix(_, body) => all_at_once(body, test),
        _ => test(expr) && expr.children().all(|part| all_at_once(part, test)),
    }
}

fn captures(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Primitive(Primitive::Capture, _))
}

fn calls(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Call(..)) || has_effect(expr, Effect::Control)
}

fn stores(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::SetLocal(..) | ExprKind::SetGlobal(..))
        || has_effect(expr, Effect::Writes)
}

fn has_effect(expr: &Expr, effect: Effect) -> bool {
    matches!(expr.kind, ExprKind::Primitive(it, _) if it.description().effect == effect)
}
