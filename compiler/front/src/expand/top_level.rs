//! Top levels: of programs, libraries and evaluated forms.
//!
//! A library is scanned whole and then expanded, so a procedure may mention what is defined after
//! it. A file with no import is taken form by form, as the REPL takes it. A form that has used a
//! name before the name became a macro is then expanded again.

use brolga_source::{Diagnostic, Severity, Span};
use brolga_tree::{ExprKind, GlobalId};

use super::scan::Scan;
use crate::agenda::{ExpandedForm, FormId, Progress, TopLevelForm};
use crate::errors::Expanded;
use crate::expander::{Expander, ExpansionPlace};
use crate::names::environment::{TopLevel, TopLevelPolicy};
use crate::notes::FormNotes;
use crate::syntax::Syntax;
use crate::syntax::binding::{Binding, EnvironmentId};
use crate::syntax::scope::Scope;
use crate::syntax::symbol::SyntaxSymbol;

impl Expander {
    pub(crate) fn new_top_level(&mut self, policy: TopLevelPolicy) -> EnvironmentId {
        self.names.environments.insert(TopLevel::new(policy))
    }

    /// Runs a step at a top level, whose notes are then final.
    pub(crate) fn at_top_level<T>(
        &mut self,
        top: EnvironmentId,
        step: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let place = ExpansionPlace::new(Scope::top(top));
        let (result, notes) = self.noting(|this| this.elsewhere(place, None, step));
        self.publish(notes);
        result
    }

    fn publish(&mut self, mut notes: FormNotes) {
        for diagnostic in notes.diagnostics {
            self.publish_diagnostic(diagnostic);
        }
        self.results.faulty_form = self.results.faulty_form.take().or(notes.faulty_form);
        self.results.sightings.append(&mut notes.sightings);
        self.judge_misfits(notes.misfits);
        self.warn_of_unbound(notes.unbound);
    }

    /// Leaves out what only follows from text that could not be read.
    pub(crate) fn publish_diagnostic(&mut self, diagnostic: Diagnostic) {
        let Span { start, end } = diagnostic.primary.span;
        let is_noise =
            self.files.guesses.iter().any(|guess| guess.start < end && start < guess.end);
        if !is_noise || self.results.diagnostics.iter().all(|it| it.severity != Severity::Error) {
            self.results.diagnostics.push(diagnostic);
        }
    }

    /// Scans and expands the forms of the current top level, and gives those that are to run.
    pub(crate) fn top_level_forms(&mut self, forms: Vec<Syntax>) -> Vec<FormId> {
        let (mut scan, mut expanded) = (Scan::default(), 0);
        let mut sources: Vec<Syntax> = forms.into_iter().rev().collect();
        while let Some(form) = sources.pop() {
            self.start_form();
            let mut pending = vec![form];
            self.scan(&mut pending, &mut scan);
            self.reconsider_stale_forms();
            if self.names.policy(self.top()).is_form_by_form {
                for &id in &scan.forms[expanded..] {
                    if self.agenda.forms.get(id).is_some_and(|form| !form.is_meta) {
                        self.expand_form(id);
                    }
                }
                expanded = scan.forms.len();
            }
            self.follow_loads(pending, &mut sources, &mut scan);
        }
        if !self.names.policy(self.top()).is_standard {
            for &id in &scan.forms {
                self.start_form();
                self.complete(id);
            }
        }
        scan.forms.retain(|&id| self.agenda.forms.get(id).is_some_and(|form| !form.is_meta));
        scan.forms
    }

    pub(crate) fn start_form(&mut self) {
        self.resume_for_editor();
        self.budget.refuel();
        if let Some(host) = &self.host
            && self.program.open_requests == 0
            && !self.names.policy(self.top()).is_standard
        {
            host.start_form();
        }
    }

    /// An editor wants the rest of the file even after a form that does not end. But each such
    /// form takes all the time that it may, so there must be few.
    fn resume_for_editor(&mut self) {
        const MAX_RESUMPTIONS: usize = 2;
        if self.options.keeps_going
            && self.program.open_requests == 0
            && self.results.resumptions < MAX_RESUMPTIONS
            && let Some(stoppage) = self.budget.take_stoppage()
        {
            self.results.resumptions += 1;
            self.results.diagnostics.push(stoppage);
        }
    }

    /// Expands a form for the last time, and takes over its notes.
    fn complete(&mut self, id: FormId) {
        self.expand_form(id);
        if let Some(TopLevelForm { progress: Progress::Expanded(expansion), .. }) =
            self.agenda.forms.get_mut(id)
        {
            self.notes.take_over(&mut expansion.notes);
        }
    }

    /// Has the forms whose guesses were wrong expanded again. Those that have run for good are
    /// left for whoever evaluates the current form.
    fn reconsider_stale_forms(&mut self) {
        if self.program.is_running {
            return;
        }
        for id in std::mem::take(&mut self.agenda.stale) {
            let Some(form) = self.agenda.forms.get_mut(id) else { continue };
            form.progress = Progress::Waiting;
            if std::mem::take(&mut form.has_run) {
                self.agenda.wanted.push(id);
            }
        }
    }

    /// Adds a definition or command to the agenda.
    pub(crate) fn add_form(
        &mut self,
        defines: Option<GlobalId>,
        syntax: Syntax,
        scope: Scope,
        is_meta: bool,
    ) -> FormId {
        let environment = &self.names.environments[scope.top];
        let moment = environment.now;
        if !environment.policy.is_standard && !self.program.is_running && !is_meta {
            let name = defines.map(|global| SyntaxSymbol::new(&self.output.tables[global].name));
            self.foresee(name.as_ref(), &syntax);
        }
        let (order, progress) = (self.names.serials.take_next(), Progress::Waiting);
        let form = TopLevelForm {
            defines,
            syntax,
            scope,
            moment,
            order,
            is_meta,
            progress,
            has_run: false,
        };
        let id = self.agenda.forms.insert(form);
        if let Some(global) = defines {
            self.gives_value(id, global);
        }
        id
    }

    fn gives_value(&mut self, form: FormId, global: GlobalId) {
        self.agenda.definitions.entry(global).or_default().push(form);
        if self.globals[global].is_wanted {
            self.agenda.wanted.push(form);
        }
    }

    pub(super) fn foresee(&mut self, defines: Option<&SyntaxSymbol>, form: &Syntax) {
        if !self.program.is_running && !self.names.policy(self.top()).is_standard {
            self.program.foresight.note(defines, form);
        }
    }

    /// Does nothing if the form has been expanded, or is being.
    pub(crate) fn expand_form(&mut self, id: FormId) {
        let Some(form @ TopLevelForm { progress: Progress::Waiting, .. }) =
            self.agenda.forms.get_mut(id)
        else {
            return;
        };
        form.progress = Progress::Expanding;
        let (syntax, scope, moment, defines, is_meta) =
            (form.syntax.clone(), form.scope.clone(), form.moment, form.defines, form.is_meta);
        let policy = self.names.policy(scope.top);
        let place = self.new_unit(scope, is_meta);
        let (code, mut notes) = self.noting(|this| {
            this.elsewhere(place, Some(moment), |this| match defines {
                Some(global) => {
                    this.named_expression(&syntax, &this.output.tables[global].name.clone())
                }
                None => this.expression(&syntax),
            })
        });
        // Running it again is harmless only if it makes a procedure, or has not run yet.
        let may_be_redone = !policy.is_interactive
            || (defines.is_some() && matches!(code.kind, ExprKind::Lambda(_)));
        if !(policy.binds_late && may_be_redone) {
            notes.guesses.clear();
        }
        for name in &notes.guesses {
            self.agenda.add_dependent(id, name.clone());
        }
        // A transformer that uses a variable should see what top-level assignments store in it.
        if let (None, ExprKind::SetGlobal(global, _), false) =
            (defines, &code.kind, policy.is_interactive)
        {
            self.gives_value(id, *global);
        }
        if self.program.is_running {
            self.agenda.expanded.push(id);
        }
        let is_faulty = notes.has_errors() || self.budget.has_given_up();
        self.agenda.forms[id].progress =
            Progress::Expanded(Box::new(ExpandedForm { code, notes, is_faulty }));
    }

    /// Deals with a form that only a top level may have, and says whether this is one. `head` is
    /// the binding of its first word.
    pub(super) fn top_level_declaration(
        &mut self,
        form: &Syntax,
        head: Option<Binding>,
        scan: &mut Scan,
    ) -> Expanded<bool> {
        let Some(keyword) = form.head() else { return Ok(false) };
        match (keyword.name.as_str(), head) {
            ("import", None) if let Some((_, sets)) = form.as_declaration() => self.import(sets)?,
            ("define-library", _) => self.define_library(form)?,
            ("library", None) if super::libraries::is_library_form(form) => {
                self.define_library(form)?
            }
            (_, Some(head)) if !scan.is_meta && self.is_literal_load(form, head) => {
                scan.load = Some(form.clone())
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}
