//! Expressions: variables, calls and assignments. `forms` has the special forms.

use brolga_source::{Diagnostic, Span};
use brolga_tree::{Expr, ExprKind, GlobalId, LocalId};

use super::macros::FormPosition;
use crate::budget::FUEL_PER_EXPRESSION;
use crate::errors::{Expanded, expect_identifier, fail};
use crate::expander::Expander;
use crate::names::Resolved;
use crate::names::environment::Source;
use crate::names::globals::Integration;
use crate::output::code::{self, call, expr};
use crate::syntax::binding::{Binding, LocalVariable};
use crate::syntax::identifier::Identifier;
use crate::syntax::{Opened, Syntax, SyntaxKind, SyntaxLabel};

impl Expander {
    pub(crate) fn expression(&mut self, form: &Syntax) -> Expr {
        let errors = self.notes.error_count();
        let result = self.nested(form.span, |this| this.try_expression(form));
        let code = self.recover(result).unwrap_or_else(|| self.output.unspecified(form.span));
        self.blame(form, errors);
        code
    }

    pub(crate) fn expressions(&mut self, forms: &[Syntax]) -> Vec<Expr> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    /// An expression that is about to be bound to a name, which a procedure then takes as its own.
    pub(crate) fn named_expression(&mut self, form: &Syntax, name: &brolga_tree::Name) -> Expr {
        let mut value = self.expression(form);
        if let ExprKind::Lambda(lambda) = &mut value.kind {
            lambda.name.get_or_insert_with(|| name.clone());
        }
        value
    }

    fn try_expression(&mut self, form: &Syntax) -> Expanded<Expr> {
        self.budget.spend(FUEL_PER_EXPRESSION, form.span)?;
        let (form, head) = self.expand_head(form, FormPosition::Expression)?;
        match head {
            Some(head) if self.may_be_replaced(&head) => self.borrowed_use(&form, head),
            _ => self.core_expression(&form, head),
        }
    }

    /// A form that is no use of a macro. `head` is what it, or its first element, resolves to.
    pub(super) fn core_expression(
        &mut self,
        form: &Syntax,
        head: Option<Resolved>,
    ) -> Expanded<Expr> {
        match (form.kind(), head) {
            (SyntaxKind::Identifier(identifier), Some(resolved)) => {
                let binding = self.variable(identifier, resolved, form.span)?;
                Ok(self.value_of(binding, form.span))
            }
            (
                SyntaxKind::List(..),
                Some(Resolved { binding: Some(Binding::Special(special)), .. }),
            ) => self.special_form(special, form),
            (SyntaxKind::List(items, None), head) if !items.is_empty() => {
                Ok(self.call(&items[0], head, &items[1..], form.span))
            }
            (SyntaxKind::List(_, None), _) => {
                let error = Diagnostic::error(form.span, "`()` is not an expression");
                fail(error.hint("the empty list is written '()"))
            }
            (SyntaxKind::List(_, Some(tail)), _) => {
                let error = Diagnostic::error(tail.span, "a call cannot have a dotted tail");
                fail(error.hint("`apply` calls a procedure on a list of arguments"))
            }
            (SyntaxKind::Labelled(label, _) | SyntaxKind::Reference(label), _) => {
                self.shared_code(*label, form)
            }
            (SyntaxKind::Object(object), _) if matches!(object.open(), Opened::CircularList) => {
                fail(circular(form.span))
            }
            _ => self.quoted(form),
        }
    }

    /// Code that has a datum label, or a reference to such code.
    fn shared_code(&mut self, label: SyntaxLabel, form: &Syntax) -> Expanded<Expr> {
        let labelled = self.files.labelled.get(&label).unwrap_or(form).clone();
        let code = match labelled.kind() {
            SyntaxKind::Labelled(_, code)
                if matches!(code.kind(), SyntaxKind::List(..) | SyntaxKind::Identifier(_)) =>
            {
                code
            }
            _ => return self.quoted(form),
        };
        if self.place.labels.contains(&label) {
            return fail(circular(form.span));
        }
        self.place.labels.push(label);
        let expanded = self.expression(code);
        self.place.labels.pop();
        Ok(expanded)
    }

    /// The local, global or primitive that an identifier's value comes from.
    fn variable(&mut self, name: &Identifier, resolved: Resolved, span: Span) -> Expanded<Binding> {
        let is_import = resolved.source.is_some_and(|source| source != Source::Own);
        let binding = match resolved.binding {
            None => Binding::Global(self.unbound(name, resolved, span)?),
            Some(Binding::Local(variable)) => {
                self.use_local(variable, name, span)?;
                Binding::Local(variable)
            }
            Some(Binding::Global(_) | Binding::Primitive(_))
                if is_import && self.names.policy(resolved.top).binds_late =>
            {
                Binding::Global(self.own_variable(resolved.top, &resolved.key))
            }
            Some(Binding::Global(global)) => Binding::Global(self.check_phase(global, span)?),
            Some(primitive @ Binding::Primitive(_)) => primitive,
            Some(other) => {
                self.note_use(name, other);
                return fail(not_a_value(name, other, span));
            }
        };
        self.note_use(name, binding);
        Ok(binding)
    }

    /// The value of what [`Expander::variable`] gave.
    pub(crate) fn value_of(&mut self, binding: Binding, span: Span) -> Expr {
        match binding {
            Binding::Local(variable) => code::local(variable.local, span),
            _ => code::global(self.global_for(binding), span),
        }
    }

    pub(crate) fn global_for(&mut self, binding: Binding) -> GlobalId {
        match binding {
            Binding::Global(global) => global,
            Binding::Primitive(primitive) => self.wrapper(primitive),
            _ => unreachable!("{binding:?} is no top-level variable"),
        }
    }

    pub(crate) fn use_local(
        &mut self,
        variable: LocalVariable,
        name: &Identifier,
        span: Span,
    ) -> Expanded<LocalId> {
        if Some(variable.unit) == self.place.unit
            && self.output.is_in_scope[variable.local.0 as usize]
        {
            self.place.groups.note_use(variable.local);
            return Ok(variable.local);
        }
        let name = &name.name;
        if self.place.is_meta {
            let message = format!("`{name}` has no value yet when this transformer runs");
            let hint = "a transformer can use imports and earlier top-level definitions";
            return fail(Diagnostic::error(span, message).label("a local variable").hint(hint));
        }
        let error = Diagnostic::error(span, format!("`{name}` is used outside its scope"));
        fail(error.hint("a macro put it here; to use a transformer's value, unquote it with `#,`"))
    }

    fn check_phase(&self, global: GlobalId, span: Span) -> Expanded<GlobalId> {
        if !self.globals[global].is_meta || self.place.is_meta {
            return Ok(global);
        }
        let name = &self.output.tables[global].name;
        let message = format!("`{name}` is defined with `meta`, so only transformers can use it");
        fail(Diagnostic::error(span, message))
    }

    pub(crate) fn integration(&self, binding: Binding) -> Option<Integration> {
        match binding {
            Binding::Primitive(primitive) => Some(Integration::Direct(primitive)),
            Binding::Global(global) => self.globals[global].integration,
            _ => None,
        }
    }

    /// `head` is what the operator resolved to, if it is an identifier.
    fn call(
        &mut self,
        operator: &Syntax,
        head: Option<Resolved>,
        operands: &[Syntax],
        span: Span,
    ) -> Expr {
        let (Some(name), Some(resolved)) = (operator.as_identifier(), head) else {
            let operator = self.expression(operator);
            return call(operator, self.expressions(operands), span);
        };
        let binding = self.variable(name, resolved, operator.span);
        let operator = match self.recover(binding) {
            Some(binding) => match self.integration(binding) {
                Some(integration) if integration.accepts(operands.len()) => {
                    return integration.apply(self.expressions(operands), span);
                }
                _ => self.value_of(binding, operator.span),
            },
            None => self.output.unspecified(operator.span),
        };
        call(operator, self.expressions(operands), span)
    }

    /// `form` is the whole `set!`.
    pub(crate) fn assignment(
        &mut self,
        form: &Syntax,
        target: &Syntax,
        value: &Syntax,
    ) -> Expanded<Expr> {
        let name = expect_identifier(target, "a variable to assign")?;
        let resolved = self.resolve(name);
        if let Some(Binding::Macro(id)) = resolved.binding
            && let Some(expansion) = self.apply_to_assignment(id, name, form)?
        {
            return Ok(self.expression(&expansion));
        }
        let value = Box::new(self.expression(value));
        let global = match resolved.binding {
            Some(Binding::Local(variable)) => {
                let local = self.use_local(variable, name, target.span)?;
                self.note_use(name, Binding::Local(variable));
                self.output.mark_assigned(local);
                return Ok(expr(ExprKind::SetLocal(local, value), form.span));
            }
            Some(Binding::Global(global)) if self.globals[global].home == resolved.top => {
                self.check_phase(global, target.span)?
            }
            Some(Binding::Global(_) | Binding::Primitive(_)) => {
                self.adopt_import(resolved, target.span)?
            }
            Some(_) => {
                let message = format!("`{}` is syntax, so it cannot be assigned", name.name);
                return fail(Diagnostic::error(target.span, message));
            }
            None => self.unbound(name, resolved, target.span)?,
        };
        self.note_use(name, Binding::Global(global));
        self.globals[global].is_set = true;
        self.output.tables.globals[global.0 as usize].assigned = true;
        Ok(expr(ExprKind::SetGlobal(global, value), form.span))
    }

    /// The variable to assign in place of an imported one, where that is allowed.
    fn adopt_import(
        &mut self,
        Resolved { top, key, source, .. }: Resolved,
        span: Span,
    ) -> Expanded<GlobalId> {
        if source.is_none() || !self.names.policy(top).adopts_imports {
            let message = format!("`{}` is imported, so it cannot be assigned", key.name);
            let hint = "define a variable of your own, or have the library export a procedure \
                        that assigns it";
            return fail(Diagnostic::error(span, message).hint(hint));
        }
        let global = self.own_variable(top, &key);
        self.bind_top(top, key, Binding::Global(global), Source::Own);
        Ok(global)
    }
}

fn circular(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this code contains itself").hint("only quoted data may be cyclic")
}

fn not_a_value(name: &Identifier, binding: Binding, span: Span) -> Diagnostic {
    let name = &name.name;
    if let Binding::Pattern(_) = binding {
        let message = format!("the pattern variable `{name}` is used outside a template");
        return Diagnostic::error(span, message)
            .hint(format!("write `#'{name}` for what it matched"));
    }
    let error =
        Diagnostic::error(span, format!("`{name}` is syntax, so it cannot be used as a value"));
    match binding {
        Binding::Special(special) => error.hint(format!("it is used as in {}", special.shape())),
        _ => error.hint("wrap it in a `lambda` to get a procedure"),
    }
}
