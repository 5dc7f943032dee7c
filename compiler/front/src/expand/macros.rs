//! Defining and applying macros.

use std::rc::Rc;

use brolga_reader::DatumKind;
use brolga_source::{Diagnostic, Span};
use brolga_tree::{Expr, ExprKind};

use crate::errors::{Expanded, fail};
use crate::expander::{Bound, Expander};
use crate::host::{HostFailure, MacroUse, UseSite, Wrapped};
use crate::macros::rules::{RulesForm, SyntaxRule};
use crate::macros::{Macro, Transformer};
use crate::names::Resolved;
use crate::output::code;
use crate::syntax::binding::{Binding, MacroId, Serial};
use crate::syntax::identifier::{Identifier, Renaming};
use crate::syntax::special::Special;
use crate::syntax::{HeldObject, Syntax};

const FUEL_PER_USE: usize = 60;

pub(super) const TRANSFORMERS: &str = "syntax transformers";

/// Whether a form stands where it could be a definition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FormPosition {
    Definition,
    Expression,
}

impl Expander {
    /// Expands a form until it is no use of a macro. Also gives what it resolves to, if it is an
    /// identifier, or what its head does. A use that does not fit a borrowed macro may be left.
    pub(crate) fn expand_head(
        &mut self,
        form: &Syntax,
        position: FormPosition,
    ) -> Expanded<(Syntax, Option<Resolved>)> {
        let mut form = form.clone();
        loop {
            let Some(keyword) = form.head().or(form.as_identifier()) else {
                return Ok((form, None));
            };
            let resolved = self.resolve(keyword);
            let Some(binding @ Binding::Macro(id)) = resolved.binding else {
                return Ok((form, Some(resolved)));
            };
            self.note_use(keyword, binding);
            let expansion = if self.may_be_replaced(&resolved) {
                self.budget.spend(FUEL_PER_USE, form.span)?;
                self.try_borrowed(id, keyword, &form, position).unwrap_or_default()
            } else {
                self.apply(id, keyword, &form, position)?
            };
            let Some(expansion) = expansion else {
                return Ok((form, Some(resolved)));
            };
            form = expansion;
        }
    }

    /// `None` if the macro takes no such form: only a procedure can transform a lone keyword.
    pub(super) fn apply(
        &mut self,
        id: MacroId,
        keyword: &Identifier,
        form: &Syntax,
        position: FormPosition,
    ) -> Expanded<Option<Syntax>> {
        self.budget.spend(FUEL_PER_USE, form.span)?;
        let id = self.overridden(id);
        Ok(match self.transformer(id, keyword, form.span)? {
            Transformer::Value(value) => {
                let usage = self.macro_use(id, value, keyword, form, position)?;
                Some(self.transform(usage).inspect_err(|_| self.lose_expansion(position))?)
            }
            Transformer::Faulty => {
                self.lose_expansion(position);
                Some(Syntax::atom(DatumKind::Boolean(false), form.span))
            }
            Transformer::Rules(rules) if form.head().is_some() => {
                Some(self.apply_rules(id, &rules, form)?)
            }
            Transformer::Module(_) => {
                let message = format!("`{}` is a module, which can only be imported", keyword.name);
                return fail(Diagnostic::error(form.span, message));
            }
            _ => None,
        })
    }

    fn lose_expansion(&mut self, position: FormPosition) {
        let may_define = position != FormPosition::Expression;
        self.results.has_lost_definitions |= may_define && !self.program.is_running;
    }

    /// What `(set! keyword value)` stands for, if the keyword has a procedure that could say.
    pub(super) fn apply_to_assignment(
        &mut self,
        id: MacroId,
        keyword: &Identifier,
        form: &Syntax,
    ) -> Expanded<Option<Syntax>> {
        self.note_use(keyword, Binding::Macro(id));
        let id = self.overridden(id);
        let Transformer::Value(value) = self.transformer(id, keyword, form.span)? else {
            return Ok(None);
        };
        let usage = self.macro_use(id, value, keyword, form, FormPosition::Expression)?;
        self.transform(MacroUse { is_assignment: true, ..usage }).map(Some)
    }

    pub(super) fn overridden(&self, id: MacroId) -> MacroId {
        let latest = self.place.overrides.iter().rfind(|(original, _)| *original == id);
        latest.map_or(id, |(_, replacement)| *replacement)
    }

    /// What a keyword is to be bound to: another keyword's binding, or a new macro.
    pub(crate) fn keyword_binding(&mut self, form: &Syntax) -> Expanded<Binding> {
        if let Some(other) = self.other_keyword(form) {
            return Ok(other);
        }
        let (specification, _) = self.expand_head(form, FormPosition::Expression)?;
        if let Some(other) = self.other_keyword(&specification) {
            return Ok(other);
        }
        let id = self.add_macro(specification, Transformer::Unexamined);
        // A built-in macro is examined when it is first used, and the user's at once.
        if !self.names.policy(self.top()).is_standard {
            self.examine(id);
        }
        Ok(Binding::Macro(id))
    }

    fn other_keyword(&mut self, form: &Syntax) -> Option<Binding> {
        let binding = self.resolve(form.as_identifier()?).binding.filter(|it| it.is_syntax())?;
        self.note_use(form.as_identifier()?, binding);
        Some(self.share(binding))
    }

    /// Notes that a binding is getting another name.
    pub(crate) fn share(&mut self, binding: Binding) -> Binding {
        if let Binding::Macro(id) = binding
            && let Some(shared) = self.macros.table.get_mut(id)
        {
            shared.is_shared = true;
        }
        binding
    }

    pub(crate) fn add_macro(&mut self, specification: Syntax, transformer: Transformer) -> MacroId {
        let (scope, moment) = (self.place.scope.clone(), self.now());
        let id = self.macros.table.insert(Macro {
            specification,
            scope,
            moment,
            transformer,
            is_shared: false,
        });
        // A transformer's templates may mention its local macros, long after it was expanded.
        if self.place.unit.is_some() && !self.place.is_meta {
            self.place.bound.push(Bound::Macro(id));
        } else {
            self.names.environments[self.place.scope.top]
                .add_macro(id, |it| self.macros.table.contains_key(it));
        }
        id
    }

    /// A macro's transformer, ready for use.
    pub(crate) fn transformer(
        &mut self,
        id: MacroId,
        keyword: &Identifier,
        span: Span,
    ) -> Expanded<Transformer> {
        let Some(Macro { transformer, .. }) = self.macros.table.get(id) else {
            let message = format!("the macro `{}` is used outside its scope", keyword.name);
            return fail(Diagnostic::error(span, message));
        };
        match transformer.clone() {
            Transformer::Unexamined => self.examine(id),
            Transformer::Code(code) => {
                let value = self.evaluate_now((*code).clone());
                self.settle_transformer(id, value.map(Transformer::Value));
            }
            ready => return Ok(ready),
        }
        self.transformer(id, keyword, span)
    }

    fn settle_transformer(&mut self, id: MacroId, outcome: Expanded<Transformer>) {
        let transformer = self.recover(outcome).unwrap_or(Transformer::Faulty);
        if let Some(settled) = self.macros.table.get_mut(id) {
            settled.transformer = transformer;
        }
    }

    /// Compiles the rules of a macro, or expands the code of its transformer.
    pub(crate) fn examine(&mut self, id: MacroId) {
        let Macro { specification, scope, moment, transformer, .. } = &mut self.macros.table[id];
        // A macro whose transformer uses the macro itself then fails rather than loops.
        *transformer = Transformer::Faulty;
        let (specification, scope, moment) = (specification.clone(), scope.clone(), *moment);
        let place = self.new_unit(scope, true);
        let outcome =
            self.elsewhere(place, Some(moment), |this| this.compile_transformer(&specification));
        self.settle_transformer(id, outcome);
    }

    fn compile_transformer(&mut self, specification: &Syntax) -> Expanded<Transformer> {
        if self.head_binding(specification) == Some(Binding::Special(Special::SyntaxRules)) {
            return self.compile_rules(specification).map(Transformer::Rules);
        }
        let errors = self.notes.error_count();
        let code = self.expression(specification);
        if self.notes.error_count() > errors || self.budget.has_given_up() {
            return Ok(Transformer::Faulty);
        }
        // Making a procedure has no effect, and a build that never uses it needs no interpreter.
        if matches!(code.kind, ExprKind::Lambda(_)) && !self.program.is_running {
            return Ok(Transformer::Code(Rc::new(code)));
        }
        let check =
            code::global(self.standard_global(TRANSFORMERS, "checked-transformer")?, code.span);
        self.evaluate_now(code::call(check, vec![code], specification.span)).map(Transformer::Value)
    }

    fn compile_rules(&mut self, specification: &Syntax) -> Expanded<Rc<[SyntaxRule]>> {
        self.budget.spend_on_walk(specification)?;
        let form @ RulesForm { ellipsis, literals, rules } = RulesForm::of(specification)?;
        self.note_rules(&form, specification.span);
        let vocabulary = |identifier: &Identifier| self.word(identifier, literals, ellipsis);
        rules.iter().map(|rule| SyntaxRule::compile(rule, &vocabulary)).collect()
    }

    fn apply_rules(
        &mut self,
        id: MacroId,
        rules: &[SyntaxRule],
        form: &Syntax,
    ) -> Expanded<Syntax> {
        let (here, home) = (self.place.scope.clone(), self.macros.table[id].scope.clone());
        let operands = form.after(1);
        for rule in rules {
            let mut is_same = |found: &Identifier, literal: &Identifier| {
                self.mean_the_same((found, &here), (literal, &home))
            };
            let Some(matches) = rule.matches(&operands, &mut is_same) else { continue };
            let mut renaming = Renaming::default();
            let mut rename =
                |name: &Identifier| renaming.rename(name, &home, &mut self.names.serials);
            return rule.instantiate(&matches, &mut rename, &mut self.budget, form.span);
        }
        let name = form.head().map_or("", |keyword| keyword.name.as_str());
        let mut error =
            Diagnostic::error(form.span, format!("no rule of the macro `{name}` matches this use"));
        let definition = self.macros.table[id].specification.span;
        if self.files.sources.is_user(definition) {
            error = error.also(definition, "the macro is defined here");
        }
        let shape =
            |rule: &SyntaxRule| rule.source.to_string().replacen("(_", &format!("({name}"), 1);
        let shapes: Vec<String> = rules.iter().take(4).map(shape).collect();
        fail(error.hint(format!("it takes {}", shapes.join(" or "))))
    }

    pub(super) fn macro_use(
        &mut self,
        id: MacroId,
        transformer: HeldObject,
        keyword: &Identifier,
        form: &Syntax,
        position: FormPosition,
    ) -> Expanded<MacroUse> {
        let driver = match &self.program.transformer_driver {
            Some(driver) => driver.clone(),
            None => {
                let driver = self.standard_global(TRANSFORMERS, "apply-transformer")?;
                let driver = self.evaluate_now(code::global(driver, form.span))?;
                self.program.transformer_driver.insert(driver).clone()
            }
        };
        if !self.agenda.wanted.is_empty() {
            let nothing = self.output.unspecified(form.span);
            self.evaluate_now(nothing)?;
        }
        let scope = self.place.scope.clone();
        let oldest_rib = match position {
            FormPosition::Definition => {
                scope.rib_for_definitions().map_or(Serial::default(), |rib| rib.serial)
            }
            FormPosition::Expression => self.names.serials.take_next(),
        };
        let site = UseSite {
            form: Wrapped { syntax: form.clone(), scope, is_input: true },
            keyword: keyword.clone(),
            defined_in: self.macros.table.get(id).map_or(&self.place.scope, |it| &it.scope).clone(),
            oldest_rib,
            renaming: Renaming::default(),
        };
        Ok(MacroUse { driver, transformer, is_assignment: false, site })
    }

    pub(super) fn transform(&mut self, usage: MacroUse) -> Expanded<Syntax> {
        let (span, subject) = (usage.site.form.syntax.span, usage.site.keyword.name.clone());
        let host = self.host.clone().expect("a host made the transformer");
        let result = host.transform(self, usage);
        result.or_else(|failure| self.host_failed(failure, &format!("the macro `{subject}`"), span))
    }

    /// A part of a transformer's output, as the expander is to see it.
    pub fn take_back(&mut self, site: &mut UseSite, part: &Wrapped) -> Option<Syntax> {
        if !part.is_input || part.scope != site.form.scope {
            self.budget.spend_on_walk(&part.syntax).ok()?;
        }
        Some(site.take_back(part, &mut self.names.serials))
    }

    /// Has the host run an expression, after whatever that needs.
    pub(crate) fn evaluate_now(&mut self, code: Expr) -> Expanded<HeldObject> {
        self.evaluate_for(code, "this code")
    }

    /// `subject` is what to blame for a failure.
    pub(crate) fn evaluate_for(&mut self, code: Expr, subject: &str) -> Expanded<HeldObject> {
        let span = code.span;
        let Some(host) = self.host.clone() else {
            return fail(Diagnostic::error(
                span,
                "there is no interpreter to run this transformer",
            ));
        };
        if !self.program.is_running && !std::mem::replace(&mut self.program.has_started_host, true)
        {
            let raise_fault = self.standard_global("control calls", "raise-fault")?;
            host.start(raise_fault);
            let wanted = std::mem::take(&mut self.agenda.wanted);
            self.evaluate_now(code::global(raise_fault, span))?;
            self.agenda.wanted = wanted;
        }
        let wanted = std::mem::take(&mut self.agenda.wanted);
        let items = self.items_to_run(wanted, Some(code))?;
        let result = host.evaluate(self, items, span);
        result.or_else(|failure| self.host_failed(failure, subject, span))
    }

    pub(crate) fn host_failed<T>(
        &mut self,
        failure: HostFailure,
        subject: &str,
        span: Span,
    ) -> Expanded<T> {
        let traced = |error: Diagnostic, backtrace: String| match backtrace.trim_end() {
            "" => error,
            backtrace => error.hint(format!("the transformer's backtrace is\n{backtrace}")),
        };
        match failure {
            HostFailure::Raised { message, backtrace } => {
                let message = format!("{subject} failed during expansion: {message}");
                fail(traced(Diagnostic::error(span, message), backtrace))
            }
            HostFailure::Violation { message, span: place, backtrace } => {
                let place = place.filter(|&it| self.files.sources.is_user(it)).unwrap_or(span);
                let mut error = Diagnostic::error(place, message);
                if place != span {
                    error = error.also(span, format!("in this use of {subject}"));
                }
                fail(traced(error, backtrace))
            }
            HostFailure::TimedOut { seconds, backtrace } => {
                let message =
                    format!("{subject} was still running after {seconds} seconds of expansion");
                let error = Diagnostic::error(span, message).label("it was stopped here");
                self.budget.give_up(traced(error, backtrace))
            }
            HostFailure::Interrupted { backtrace } => {
                let error = Diagnostic::error(span, format!("{subject} was interrupted"));
                self.budget.give_up(traced(error, backtrace))
            }
            HostFailure::Abandoned => {
                self.budget.give_up(Diagnostic::error(span, "the expansion was abandoned"))
            }
        }
    }
}
