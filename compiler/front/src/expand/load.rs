//! `include`, and the `load`s that are compiled in.
//!
//! A loaded file may define macros and redefine names, so the forms after a `load` can only be
//! expanded once the file is known. Either it is read now, or they are left for `eval`.

use std::path::PathBuf;

use brolga_reader::Dialect;
use brolga_source::{Diagnostic, Span};

use super::scan::Scan;
use crate::agenda::{ExpandedForm, Progress};
use crate::errors::{Expanded, expected, fail};
use crate::expander::Expander;
use crate::input::files::{FileContents, dialect_of};
use crate::input::search::find_loaded;
use crate::macros::{Literal, LiteralKind};
use crate::names::environment::TopLevelPolicy;
use crate::notes::FormNotes;
use crate::output::code;
use crate::syntax::Syntax;
use crate::syntax::binding::Binding;
use crate::syntax::scope::Key;

/// A macro can read a file for ever without the file naming itself.
const FUEL_PER_FILE: usize = 5_000;

const EVALUATION: &str = "eval environments";

impl Expander {
    /// The forms of the named files.
    pub(crate) fn include(&mut self, names: &[Syntax], fold_case: bool) -> Expanded<Vec<Syntax>> {
        let mut forms = Vec::new();
        for name in names {
            let Some(relative) = name.as_string() else {
                return expected("a file name in double quotes", name);
            };
            let library = self.libraries.open.last().map_or(Span::NONE, |(_, span)| *span);
            let path = self.search.find_included(relative, name.span, library, &self.files);
            forms.append(&mut self.read_named(path, fold_case, name.span, "includes")?);
        }
        Ok(forms)
    }

    fn read_named(
        &mut self,
        path: PathBuf,
        fold_case: bool,
        at: Span,
        verb: &str,
    ) -> Expanded<Vec<Syntax>> {
        if self.files.is_in_chain(&path, at) {
            return fail(Diagnostic::error(at, format!("`{}` {verb} itself", path.display())));
        }
        let FileContents { forms, mut errors } = self.files.read(&path, fold_case, at)?;
        self.results.diagnostics.append(&mut errors);
        let bytes = forms
            .first()
            .zip(forms.last())
            .map_or(0, |(first, last)| last.span.end - first.span.start);
        self.budget.spend(FUEL_PER_FILE + bytes as usize, at)?;
        Ok(forms)
    }

    /// Whether the forms being scanned are those of a whole program.
    fn is_at_program_top(&self) -> bool {
        self.program.open_requests == 0
            && self.program.top == Some(self.top())
            && self.place.scope.innermost.is_none()
    }

    pub(super) fn is_literal_load(&mut self, form: &Syntax, head: Binding) -> bool {
        matches!(form.as_list(), Some([_, name]) if name.as_string().is_some())
            && self.is_at_program_top()
            && self.is_evaluation_procedure(head, "load")
    }

    fn is_evaluation_procedure(&self, binding: Binding, name: &str) -> bool {
        let Binding::Global(global) = binding else { return false };
        self.globals[global].is_standard && *self.output.tables[global].name == *name
    }

    /// Decides what follows a top-level form. `rest` is what the scan left of it, and `sources`
    /// are the forms after it, both last first.
    pub(super) fn follow_loads(
        &mut self,
        mut rest: Vec<Syntax>,
        sources: &mut Vec<Syntax>,
        scan: &mut Scan,
    ) {
        let Some(load) = scan.load.take() else {
            if self.is_at_program_top() && self.may_have_changed_itself() {
                self.leave_for_run_time(sources, scan);
            }
            return;
        };
        if !rest.is_empty() {
            rest.reverse();
            sources.push(self.names.built_in_form("begin", rest, load.span));
        }
        // Loaded code is as free as that of a file with no import, whatever loads it.
        let policy = &mut self.names.environments[self.place.scope.top].policy;
        *policy =
            TopLevelPolicy { is_form_by_form: policy.is_form_by_form, ..TopLevelPolicy::CLASSROOM };

        let name = load.as_list().and_then(|parts| parts[1].as_string()).unwrap_or_default();
        let path =
            find_loaded(name.as_ref(), &self.files).filter(|it| dialect_of(it) == Dialect::Scheme);
        let path = path.filter(|it| !self.program.foresight.may_have_written(it));
        match path {
            Some(path) if !self.options.loads_at_run_time => {
                let forms = self.read_named(path, false, load.span, "loads");
                let forms = self.recover(forms).unwrap_or_default();
                self.yield_borrowed_syntax(self.top(), &forms);
                sources.extend(forms.into_iter().rev());
            }
            _ => {
                self.results.run_time_loads.push((load.span, path.is_some()));
                sources.push(load);
                self.leave_for_run_time(sources, scan);
            }
        }
    }

    /// Whether a file with no import may by now have loaded a file, or evaluated a macro's
    /// definition.
    fn may_have_changed_itself(&mut self) -> bool {
        if !self.names.policy(self.top()).is_form_by_form {
            return false;
        }
        self.may_have_called("load")
            || (self.may_have_called("eval") && self.program.foresight.has_quoted_macro())
    }

    /// For `load` and `eval`.
    pub(crate) fn may_have_called(&mut self, name: &str) -> bool {
        let (name, Some(top)) = (self.files.intern(name), self.program.top) else { return false };
        // Expanding a mention of either gives the top level a variable for it.
        let key = Key::plain(name.clone());
        let Some(&variable) = self.names.environments[top].variables.get(&key) else {
            return false;
        };
        let import = self.globals[variable].untouched_import();
        import.is_some_and(|it| self.is_evaluation_procedure(it, name.as_str()))
            && self.program.foresight.may_have_called(&name)
    }

    fn leave_for_run_time(&mut self, sources: &mut Vec<Syntax>, scan: &mut Scan) {
        self.program.is_open = true;
        let Some(span) = sources.last().map(|first| first.span) else { return };
        let (forms, scope) =
            (Syntax::list(sources.drain(..).rev(), span), self.place.scope.clone());
        let evaluate = self.standard_global(EVALUATION, "evaluate-source");
        let Some(evaluate) = self.recover(evaluate) else { return };
        let literal = self
            .output
            .literal(Literal { kind: LiteralKind::Source(forms), scope: scope.clone() }, span);
        let code = code::call(code::global(evaluate, Span::NONE), vec![literal], Span::NONE);
        let id = self.add_form(None, Syntax::list([], span), scope, false);
        let expansion = ExpandedForm { code, notes: FormNotes::default(), is_faulty: false };
        self.agenda.forms[id].progress = Progress::Expanded(Box::new(expansion));
        scan.forms.push(id);
    }
}
