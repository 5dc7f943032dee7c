//! The macros that a file with no `import` only borrows, such as `match`.
//!
//! The file may have a procedure of its own by that name, and use it above the definition. Where
//! the definition can be seen, the macro gives way beforehand. But it may come from `eval`, from a
//! `load` at run time, or from further down a pipe. So a use that does not fit the macro becomes
//!
//! ```scheme
//! ((own-definition match "what is wrong with this as a use of the macro") operand ...)
//! ```
//!
//! where `match` is the top level's own variable. Until something defines that, it holds
//! `own-definition` itself, which then raises the error.

use brolga_source::{Diagnostic, Severity};
use brolga_tree::{Constant, Expr};

use super::macros::{FormPosition, TRANSFORMERS};
use crate::errors::{Expanded, fail};
use crate::expander::Expander;
use crate::host::MacroUse;
use crate::macros::Transformer;
use crate::names::Resolved;
use crate::names::environment::Source;
use crate::notes::Misfit;
use crate::output::code;
use crate::syntax::binding::{Binding, EnvironmentId, MacroId};
use crate::syntax::identifier::Identifier;
use crate::syntax::{HeldObject, Syntax, SyntaxKind};

impl Expander {
    /// A file that defines a name does not get the borrowed macro of that name, which the forms
    /// above the definition would not fit.
    pub(crate) fn yield_borrowed_syntax(&mut self, top: EnvironmentId, forms: &[Syntax]) {
        for form in forms {
            let target = match form.as_declaration() {
                Some(("define" | "define-syntax" | "define-macro", [target, ..])) => target,
                Some(("begin", forms)) => {
                    self.yield_borrowed_syntax(top, forms);
                    continue;
                }
                _ => continue,
            };
            let Some(key) = target.as_identifier().or(target.head()).map(|name| name.key()) else {
                continue;
            };
            if let Some(meaning) = self.names.environments[top].meaning(&key)
                && meaning.source == Source::Borrowed
                && self.force(meaning.binding).is_some_and(Binding::is_syntax)
            {
                self.names.environments[top].table.remove(&key);
                let dependents = self.agenda.dependents.remove(&(top, key.name));
                self.agenda.stale.extend(dependents.unwrap_or_default());
            }
        }
    }

    /// Whether this is a borrowed keyword that a definition may replace before the code here runs.
    pub(super) fn may_be_replaced(&self, keyword: &Resolved) -> bool {
        keyword.source == Some(Source::Borrowed)
            && keyword.binding.is_some_and(Binding::is_syntax)
            && !self.place.is_meta
            && !self.program.is_attended
            && (self.place.is_in_procedure || !self.names.policy(keyword.top).is_interactive)
    }

    /// Applies a borrowed macro in such a way that a failure leaves no trace.
    pub(super) fn try_borrowed(
        &mut self,
        id: MacroId,
        keyword: &Identifier,
        form: &Syntax,
        position: FormPosition,
    ) -> Expanded<Option<Syntax>> {
        let id = self.overridden(id);
        if self.program.is_running
            && let Transformer::Value(value) = self.transformer(id, keyword, form.span)?
        {
            let usage = self.macro_use(id, value, keyword, form, position)?;
            return self.transform_quietly(usage).map(Some);
        }
        let had_lost_definitions = self.results.has_lost_definitions;
        let expansion = self.apply(id, keyword, form, position);
        self.results.has_lost_definitions = had_lost_definitions;
        expansion
    }

    /// Under `eval`, what a transformer raises would go straight to the program's handlers.
    fn transform_quietly(&mut self, usage: MacroUse) -> Expanded<Syntax> {
        let (span, driver) = (usage.site.form.syntax.span, self.quiet_driver()?);
        let output = self.transform(MacroUse { driver, ..usage })?;
        if let SyntaxKind::Vector(failure) = output.kind()
            && let Some(message) = failure.at(0).and_then(Syntax::as_string)
        {
            return fail(Diagnostic::error(span, message));
        }
        Ok(output)
    }

    fn quiet_driver(&mut self) -> Expanded<HeldObject> {
        if let Some(driver) = &self.program.quiet_driver {
            return Ok(driver.clone());
        }
        let driver = self.standard_global(TRANSFORMERS, "try-transformer")?;
        let driver = self.evaluate_now(code::global(driver, Default::default()))?;
        Ok(self.program.quiet_driver.insert(driver).clone())
    }

    /// An expression that is, or starts with, a keyword that may be replaced. If that is a macro,
    /// it has not taken the form.
    pub(super) fn borrowed_use(&mut self, form: &Syntax, head: Resolved) -> Expanded<Expr> {
        let position = FormPosition::Expression;
        if let (Some(Binding::Macro(id)), Some(keyword)) =
            (head.binding, form.head().or(form.as_identifier()))
            && let Err(error) = self.try_borrowed(id, keyword, form, position)
        {
            if let Some(code) = self.use_of_own_variable(form, &head, &error) {
                return Ok(code);
            }
            // It is no call either, so the macro may fail in its own way.
            self.apply(id, keyword, form, FormPosition::Definition)?;
            return Err(error);
        }
        match self.core_expression(form, Some(head.clone())) {
            Err(error) => self.use_of_own_variable(form, &head, &error).ok_or(error),
            expanded => expanded,
        }
    }

    /// `None` if the form would be faulty whatever the name meant.
    fn use_of_own_variable(
        &mut self,
        form: &Syntax,
        head: &Resolved,
        error: &Diagnostic,
    ) -> Option<Expr> {
        let operands = if form.head().is_some() { &form.as_list()?[1..] } else { &[] };
        let (operands, mut notes) = self.noting(|this| this.expressions(operands));
        if notes.has_errors() || self.budget.has_given_up() {
            return None;
        }
        // The names that the operands leave unbound may only be the macro's pattern variables.
        notes.unbound.clear();
        self.notes.guesses.append(&mut notes.guesses);
        self.notes.take_over(&mut notes);

        let check = self.standard_global(TRANSFORMERS, "own-definition").ok()?;
        let variable = self.own_variable(head.top, &head.key);
        if self.globals[variable].is_unbound() {
            let state = &mut self.globals[variable];
            (state.shadows, state.has_inherited) = (Some(Binding::Global(check)), false);
        }
        let name = head.key.name.clone();
        self.notes.misfits.push(Misfit { name, variable, error: error.clone() });

        let span = form.span;
        let message = Constant::String(error.on_one_line(&self.files.sources));
        let arguments = vec![code::global(variable, span), self.output.constant(message, span)];
        let value = code::call(code::global(check, span), arguments, span);
        Some(if form.head().is_some() { code::call(value, operands, span) } else { value })
    }

    /// Once a whole file is known, so is whether it could replace a macro as it runs.
    pub(super) fn judge_misfits(&mut self, misfits: Vec<Misfit>) {
        if misfits.is_empty() || self.program.is_running {
            return;
        }
        let may_evaluate = self.program.is_open || self.may_have_called("eval");
        for Misfit { name, variable, error } in misfits {
            if !may_evaluate {
                self.results.has_lost_definitions = true;
                self.publish_diagnostic(error);
                continue;
            }
            self.results.awaited.push(variable);
            if !self.program.foresight.quoted_definitions().contains(&name) {
                let hint = format!("this fails unless `eval` or `load` defines `{name}` first");
                let warning = Diagnostic { severity: Severity::Warning, ..error };
                self.publish_diagnostic(warning.hint(hint));
            }
        }
    }
}
