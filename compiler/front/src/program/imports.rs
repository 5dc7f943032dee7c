//! Settles what the mentions of imported names mean, at top levels that may redefine them.
//!
//! Such a mention is expanded as one of the top level's own variables, which shadows the import.
//! If nothing can ever change that variable, the import itself takes its place. If something still
//! may, a call that would be a primitive first checks that nothing has.

use brolga_abi::{Effect, Primitive};
use brolga_source::Span;
use brolga_tree::{Expr, ExprKind, GlobalId, Item};

use crate::expander::Expander;
use crate::names::globals::Integration;
use crate::output::code::{self, bind, branch, expr, primitive};
use crate::syntax::binding::Binding;

/// What may happen to a top level's variables before some code runs.
pub struct Outlook<'a> {
    /// Whether a variable may yet be changed by code that has not been seen.
    may_change: &'a dyn Fn(GlobalId) -> bool,
    /// Whether no such code can run first, as the form runs at once and has made no call so far.
    is_immediate: bool,
}

impl<'a> Outlook<'a> {
    pub fn new(may_change: &'a dyn Fn(GlobalId) -> bool) -> Outlook<'a> {
        Outlook { may_change, is_immediate: false }
    }

    /// For evaluated code, after which anything may be evaluated.
    pub fn open(is_immediate: bool) -> Outlook<'a> {
        Outlook { may_change: &|_| true, is_immediate }
    }

    fn may_have_changed(&self, variable: GlobalId) -> bool {
        !self.is_immediate && (self.may_change)(variable)
    }
}

/// Whether the expression's own step, apart from its operands, may run a procedure.
fn makes_call(code: &Expr) -> bool {
    match code.kind {
        ExprKind::Call(..) => true,
        ExprKind::Primitive(primitive, _) => {
            primitive.description().effect == Effect::Control
                || primitive.served_operand().is_some()
        }
        _ => false,
    }
}

impl Expander {
    /// Goes through the code in the order in which it is evaluated.
    pub(super) fn settle_imports(&mut self, code: &mut Expr, outlook: &mut Outlook) {
        if let ExprKind::Call(operator, operands) = &mut code.kind
            && let ExprKind::Global(variable) = operator.kind
            && let Some(import) = self.globals[variable].untouched_import()
            && let Some(integration) = self.integration(import)
            && integration.accepts(operands.len())
        {
            let mut operands = std::mem::take(operands);
            for operand in &mut operands {
                self.settle_imports(operand, outlook);
            }
            *code = if outlook.may_have_changed(variable) {
                self.guarded_call((variable, import), integration, operands, code.span)
            } else {
                integration.apply(operands, code.span)
            };
        } else if let ExprKind::Global(variable) = code.kind
            && let Some(import) = self.globals[variable].untouched_import()
        {
            // A copy would miss the assignments that the library makes.
            let is_assigned = matches!(import, Binding::Global(it) if self.globals[it].is_set);
            if is_assigned || !outlook.may_have_changed(variable) {
                code.kind = ExprKind::Global(self.global_for(import));
            }
        } else {
            // A procedure's body runs at some later time.
            outlook.is_immediate &= !matches!(code.kind, ExprKind::Lambda(_) | ExprKind::Fix(..));
            for child in code.children_mut() {
                self.settle_imports(child, outlook);
            }
        }
        outlook.is_immediate = outlook.is_immediate && !makes_call(code);
    }

    fn guarded_call(
        &mut self,
        (variable, import): (GlobalId, Binding),
        integration: Integration,
        operands: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let (mut bindings, mut simple) = (Vec::new(), Vec::new());
        for operand in operands {
            match operand.kind {
                ExprKind::Constant(_) => simple.push(operand),
                ExprKind::Local(local) if !self.output.tables[local].assigned => {
                    simple.push(operand)
                }
                _ => {
                    let held = self.output.temporary("operand", operand.span);
                    simple.push(code::local(held, operand.span));
                    bindings.push((Some(held), operand));
                }
            }
        }
        let (own, original) = (code::global(variable, span), self.value_of(import, span));
        let is_intact = primitive(Primitive::IsEq, [own.clone(), original], span);
        let call = expr(ExprKind::Call(Box::new(own), simple.clone()), span);
        bind(bindings, branch(is_intact, integration.apply(simple, span), call, span), span)
    }

    /// The item that gives a variable the value of the import that it shadows.
    pub(super) fn inheritance(&mut self, variable: GlobalId) -> Option<Item> {
        let original = self.global_for(self.globals[variable].shadows?);
        self.output.tables.globals[variable.0 as usize].assigned = true;
        Some(Item::Define(variable, code::global(original, Span::NONE)))
    }
}
