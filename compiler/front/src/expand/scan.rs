//! Finds the definitions among a sequence of forms, in a body or at a top level. Their values are
//! expanded afterwards, when every name is known.

use brolga_source::{Diagnostic, Span};
use brolga_tree::{Expr, LocalId};

use super::macros::FormPosition;
use crate::agenda::FormId;
use crate::errors::{Expanded, binding_pairs, expect_identifier, expected, malformed, operands};
use crate::expander::Expander;
use crate::macros::Transformer;
use crate::names::globals::Integration;
use crate::output::recursive;
use crate::syntax::binding::Binding;
use crate::syntax::scope::{RibKind, Scope};
use crate::syntax::special::Special;
use crate::syntax::{Syntax, SyntaxKind};

/// What a scan has found so far.
#[derive(Default)]
pub struct Scan {
    /// The definitions and commands of a body.
    pub steps: Vec<BodyStep>,
    /// Those of a top level, and any that `meta` marks.
    pub forms: Vec<FormId>,
    /// Whether the forms being scanned are for transformers alone.
    pub is_meta: bool,
    /// A top-level `(load "name")` that has stopped the scan.
    pub load: Option<Syntax>,
}

pub struct BodyStep {
    pub local: Option<LocalId>,
    pub form: Syntax,
    pub scope: Scope,
}

impl Expander {
    /// Takes forms from the end of `pending` until there are none, or one is a `load`.
    pub(super) fn scan(&mut self, pending: &mut Vec<Syntax>, scan: &mut Scan) {
        while scan.load.is_none()
            && !self.budget.has_given_up()
            && let Some(form) = pending.pop()
        {
            let errors = self.notes.error_count();
            let result = self.scan_form(&form, pending, scan);
            self.recover(result);
            self.blame(&form, errors);
        }
    }

    pub(super) fn scan_all(
        &mut self,
        forms: &[Syntax],
        span: Span,
        scan: &mut Scan,
    ) -> Expanded<()> {
        self.nested(span, |this| {
            this.scan(&mut forms.iter().rev().cloned().collect(), scan);
            Ok(())
        })
    }

    fn scan_form(
        &mut self,
        form: &Syntax,
        pending: &mut Vec<Syntax>,
        scan: &mut Scan,
    ) -> Expanded<()> {
        self.budget.spend(1, form.span)?;
        let (form, head) = self.expand_head(form, FormPosition::Definition)?;
        let binding = if form.head().is_some() { head.and_then(|it| it.binding) } else { None };
        if self.place.unit.is_none() && self.top_level_declaration(&form, binding, scan)? {
            return Ok(());
        }
        let Some(binding @ Binding::Special(special)) = binding else {
            return self.command(form, scan);
        };
        if let Some(keyword) = form.head() {
            self.note_use(keyword, binding);
        }
        match (special, operands(special, &form)?) {
            (Special::Begin, forms) => pending.extend(forms.iter().rev().cloned()),
            (Special::CondExpand | Special::Include | Special::IncludeCi, _) => {
                pending.extend(self.spliced_forms(special, &form)?.into_iter().rev());
            }
            (Special::Define, [target, value @ ..]) => {
                let definition = self.plain_definition(target, value, form.span)?;
                self.define_all(vec![definition], scan);
            }
            (Special::DefineValues, _) => {
                let definitions = self.values_definitions(&form)?;
                self.define_all(definitions, scan);
            }
            (Special::DefineRecordType, _) => {
                let definitions = self.record_definitions(&form)?;
                self.define_all(definitions, scan);
            }
            (Special::DefineR6rsRecordType, [make_descriptor, construct, operands @ ..]) => {
                let procedural = [make_descriptor, construct];
                let definitions = self.r6rs_record_definitions(procedural, operands, form.span)?;
                pending.extend(definitions.into_iter().rev());
            }
            (Special::DefineIntegrated, [name, how, value]) => {
                self.define_integrated(name, how, value)?
            }
            (Special::DefineSyntax, [keyword, transformer]) => {
                self.define_syntax(keyword, transformer)?
            }
            (
                Special::SplicingLetSyntax | Special::SplicingLetrecSyntax,
                [bindings, forms @ ..],
            ) => {
                let outer = self.place.scope.clone();
                let is_recursive = special == Special::SplicingLetrecSyntax;
                let result = self.bind_keywords(bindings, is_recursive, RibKind::Splicing);
                let result = result.and_then(|()| self.scan_all(forms, form.span, scan));
                self.enter(outer);
                result?;
            }
            (Special::Import, sets) => self.import(sets)?,
            (Special::Module, parts) => self.module(parts, form.span, scan)?,
            (Special::Meta, [_, ..]) => self.meta(&form, scan)?,
            (Special::Alias, [new, old]) => self.alias(new, old)?,
            (Special::DefineProperty, [name, key, value]) => {
                self.define_property(name, key, value)?
            }
            _ if special.is_definition() => return malformed(special, form.span),
            _ => return self.command(form, scan),
        }
        Ok(())
    }

    fn command(&mut self, form: Syntax, scan: &mut Scan) -> Expanded<()> {
        let scope = self.place.scope.clone();
        if scan.is_meta {
            let place = self.new_unit(scope, true);
            let errors = self.notes.error_count();
            let code = self.elsewhere(place, None, |this| this.expression(&form));
            if self.notes.error_count() == errors {
                self.evaluate_now(code)?;
            }
        } else if self.place.unit.is_some() {
            scan.steps.push(BodyStep { local: None, form, scope });
        } else {
            scan.forms.push(self.add_form(None, form, scope, false));
        }
        Ok(())
    }

    fn define_all(&mut self, definitions: Vec<(Syntax, Syntax)>, scan: &mut Scan) {
        for (name, form) in definitions {
            let scope = self.place.scope.clone();
            if self.place.unit.is_some() && !scan.is_meta {
                let local = self.bind_local(&name);
                self.note_value(&name, &form);
                scan.steps.push(BodyStep { local: self.recover(local), form, scope });
                continue;
            }
            let global = self.define_global(&name);
            self.note_value(&name, &form);
            if let Some(global) = self.recover(global) {
                self.globals[global].is_meta = scan.is_meta;
                scan.forms.push(self.add_form(Some(global), form, scope, scan.is_meta));
            }
        }
    }

    /// Takes the sugar off `define`, including the curried form `(define ((f a) b) ...)`.
    fn plain_definition(
        &mut self,
        target: &Syntax,
        value: &[Syntax],
        span: Span,
    ) -> Expanded<(Syntax, Syntax)> {
        match (target.kind(), value) {
            (SyntaxKind::List(items, _), body) if !items.is_empty() => {
                let parts = [target.after(1)].into_iter().chain(body.iter().cloned());
                let lambda = self.names.built_in_form("lambda", parts, span);
                self.nested(span, |this| this.plain_definition(&items[0], &[lambda], span))
            }
            (SyntaxKind::Identifier(_), [value]) => Ok((target.clone(), value.clone())),
            (SyntaxKind::Identifier(_), []) => {
                Ok((target.clone(), self.names.built_in_form("begin", [], span)))
            }
            (SyntaxKind::Identifier(_), _) => malformed(Special::Define, span),
            _ => expected("a name to define", target),
        }
    }

    fn define_integrated(&mut self, name: &Syntax, how: &Syntax, value: &Syntax) -> Expanded<()> {
        let (operator, integration): (_, fn(_) -> Integration) = match how.as_list() {
            Some([_fold, operator]) => (operator, Integration::Fold),
            _ => (how, Integration::Direct),
        };
        let Some(Binding::Primitive(primitive)) =
            self.resolve(expect_identifier(operator, "a primitive")?).binding
        else {
            return expected("a primitive", how);
        };
        let global = self.define_global(name)?;
        self.globals[global].integration = Some(integration(primitive));
        self.add_form(Some(global), value.clone(), self.place.scope.clone(), false);
        Ok(())
    }

    fn define_syntax(&mut self, keyword: &Syntax, transformer: &Syntax) -> Expanded<()> {
        let name = expect_identifier(keyword, "a macro's name")?;
        if self.place.unit.is_none() {
            self.foresee(Some(&name.name), transformer);
        }
        let binding = self.keyword_binding(transformer)?;
        if let Binding::Macro(id) = binding
            && self.place.unit.is_none()
            && self.names.policy(self.top()).is_interactive
            && self
                .macros
                .table
                .get(id)
                .is_some_and(|it| matches!(it.transformer, Transformer::Faulty))
        {
            // The name keeps its earlier meaning.
            self.macros.table.remove(id);
            return Ok(());
        }
        self.define_name(name, binding);
        Ok(())
    }

    /// Adds a rib with the keywords of a `let-syntax` or `letrec-syntax`. The caller leaves it.
    pub(crate) fn bind_keywords(
        &mut self,
        bindings: &Syntax,
        is_recursive: bool,
        kind: RibKind,
    ) -> Expanded<()> {
        let (pairs, outer) = (binding_pairs(bindings)?, self.add_rib(kind));
        let inner = self.place.scope.clone();
        for (keyword, transformer) in pairs {
            let keyword = expect_identifier(keyword, "a macro's name")?;
            self.enter(if is_recursive { inner.clone() } else { outer.clone() });
            let binding = self.keyword_binding(transformer);
            self.enter(inner.clone());
            self.bind_innermost(keyword, binding?);
        }
        Ok(())
    }

    /// Definitions and expressions may come in any order, as with `letrec*`.
    pub(crate) fn body(&mut self, forms: &[Syntax], span: Span) -> Expr {
        self.in_scope(|this| {
            let (errors, mut scan) = (this.notes.error_count(), Scan::default());
            this.scan(&mut forms.iter().rev().cloned().collect(), &mut scan);
            this.note_body(forms, span);
            let last = scan.steps.pop_if(|step| step.local.is_none());
            if last.is_none() && this.notes.error_count() == errors {
                let error = this.lacks_expression(&scan.steps, span);
                this.report(error);
            }
            let steps = this.expand_steps(&scan.steps);
            let value = match last {
                Some(BodyStep { form, scope, .. }) => {
                    this.enter(scope);
                    this.expression(&form)
                }
                None => this.output.unspecified(span),
            };
            if steps.is_empty() { value } else { this.output.letrec_star(steps, value, span) }
        })
    }

    fn lacks_expression(&self, steps: &[BodyStep], span: Span) -> Diagnostic {
        let error = Diagnostic::error(span, "this body has no expression to give its value");
        match steps.last().and_then(|step| step.local) {
            Some(local) => {
                error.also(self.output.tables[local].span, "it ends with this definition")
            }
            None => error,
        }
    }

    /// Expands the steps of a recursive group, and notes which of them each one mentions.
    pub(crate) fn expand_steps(&mut self, steps: &[BodyStep]) -> Vec<recursive::GroupStep> {
        let mut expanded = Vec::new();
        self.place.groups.open(steps.iter().map(|step| step.local));
        for BodyStep { local, form, scope } in steps {
            self.enter(scope.clone());
            let value = match local {
                Some(local) => {
                    self.named_expression(form, &self.output.tables[*local].name.clone())
                }
                None => self.expression(form),
            };
            expanded.push(self.place.groups.end_step(*local, value));
        }
        self.place.groups.close(&expanded);
        expanded
    }

    /// The forms that `cond-expand` chooses, or that `include` reads.
    pub(crate) fn spliced_forms(
        &mut self,
        special: Special,
        form: &Syntax,
    ) -> Expanded<Vec<Syntax>> {
        match special {
            Special::CondExpand => self.choose_clause(operands(special, form)?),
            _ => self.include(operands(special, form)?, special == Special::IncludeCi),
        }
    }
}
