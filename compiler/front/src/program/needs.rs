//! Finds what the host must run before some code: the standard definitions, libraries and earlier
//! definitions that it uses, as far as they have not run. This is all there is to phasing.

use brolga_source::{Diagnostic, Severity};
use brolga_tree::{Expr, ExprKind, GlobalId, Item, custom_ports};
use rustc_hash::FxHashSet;

use super::imports::Outlook;
use super::order::{StandardDefinition, in_order};
use crate::agenda::{FormId, Progress};
use crate::errors::{Expanded, fail};
use crate::expander::Expander;
use crate::syntax::binding::{EnvironmentId, Serial};

#[derive(Default)]
struct NeedsSearch {
    forms: Vec<FormId>,
    globals: Vec<GlobalId>,
    seen_forms: FxHashSet<FormId>,
    seen_globals: FxHashSet<GlobalId>,
    /// Each with whether it guessed at a name.
    found_forms: Vec<(FormId, bool)>,
    libraries: FxHashSet<EnvironmentId>,
    inheritors: FxHashSet<GlobalId>,
    standard: Vec<StandardDefinition>,
    /// Set if a running program has asked for this form and no other, so that it runs at once.
    sole_form: Option<FormId>,
    uses_ports: bool,
    /// The user's, each with the rank of its library and its place there.
    items: Vec<((Serial, Serial), Item)>,
}

impl NeedsSearch {
    fn scan(&mut self, code: &Expr) {
        code.walk(&mut |part| match part.kind {
            ExprKind::Global(global) | ExprKind::SetGlobal(global, _)
                if self.seen_globals.insert(global) =>
            {
                self.globals.push(global);
            }
            ExprKind::Primitive(primitive, _) => {
                self.uses_ports |= primitive.served_operand().is_some();
            }
            _ => {}
        });
    }
}

impl Expander {
    /// The items for these forms and then for `value`, after all that they need. From then on
    /// they count as run.
    pub(crate) fn items_to_run(
        &mut self,
        forms: Vec<FormId>,
        mut value: Option<Expr>,
    ) -> Expanded<Vec<Item>> {
        let globals = std::mem::take(&mut self.agenda.reimported);
        let mut search = NeedsSearch { forms, globals, ..NeedsSearch::default() };
        // The program's libraries run when they are imported, and a transformer's when it uses
        // them.
        if self.program.is_running {
            for top in std::mem::take(&mut self.agenda.due) {
                if let Some(library) = self.agenda.libraries.get(&top) {
                    search.forms.extend(&library.forms);
                }
                search.libraries.insert(top);
            }
            if let ([form], None) = (&search.forms[..], &value) {
                search.sole_form = Some(*form);
            }
        }
        if let Some(value) = &mut value {
            self.settle_imports(value, &mut Outlook::open(false));
            search.scan(value);
        }
        loop {
            if let Some(global) = search.globals.pop() {
                self.need_global(global, &mut search);
            } else if let Some(form) = search.forms.pop() {
                self.need_form(form, &mut search)?;
            } else {
                break;
            }
        }
        for top in search.libraries {
            if let Some(library) = self.agenda.libraries.get_mut(&top) {
                library.has_run = true;
            }
        }
        for global in search.inheritors {
            self.globals[global].has_inherited = true;
        }
        for (form, has_guessed) in search.found_forms {
            self.mark_as_run(form, has_guessed);
        }
        search.items.sort_by_key(|(place, _)| *place);
        let mut items = in_order(search.standard);
        items.extend(search.items.into_iter().map(|(_, item)| item));
        items.extend(value.map(Item::Run));
        // Code that is yet to come may make a custom port, and pass it to this.
        if search.uses_ports {
            custom_ports::serve(&mut items, &mut self.output.tables);
        }
        self.output.is_in_scope.resize(self.output.tables.locals.len(), false);
        Ok(items)
    }

    fn need_global(&mut self, global: GlobalId, search: &mut NeedsSearch) {
        self.need_inheritance(global, search);
        let state = &mut self.globals[global];
        state.is_wanted = !self.program.is_running;
        // A library runs whole or not at all.
        if let Some(library) = self.agenda.libraries.get(&state.home)
            && !library.has_run
            && !state.is_meta
            && search.libraries.insert(state.home)
        {
            search.forms.extend(&library.forms);
        }
        if let Some(definitions) = self.agenda.definitions.get(&global) {
            search.forms.extend(definitions);
        }
    }

    fn need_inheritance(&mut self, global: GlobalId, search: &mut NeedsSearch) {
        if !self.globals[global].has_inherited
            && !search.inheritors.contains(&global)
            && let Some(item) = self.inheritance(global)
        {
            search.scan(item.value());
            search.inheritors.insert(global);
            search.items.push(((self.rank(self.globals[global].home), Serial::default()), item));
        }
    }

    fn need_form(&mut self, id: FormId, search: &mut NeedsSearch) -> Expanded<()> {
        if self.agenda.forms.get(id).is_none_or(|form| form.has_run)
            || !search.seen_forms.insert(id)
        {
            return Ok(());
        }
        self.expand_form(id);
        let form = &mut self.agenda.forms[id];
        // One that is being expanded cannot run yet. Using its variable is an error of the
        // transformer.
        let Progress::Expanded(expansion) = &mut form.progress else { return Ok(()) };
        if expansion.is_faulty {
            // Failing with an error that the form already has adds none to the report.
            let span = form.syntax.span;
            let is_its_error = |it: &&Diagnostic| {
                let is_inside = (span.start..span.end).contains(&it.primary.span.start);
                is_inside && it.severity == Severity::Error
            };
            let own = expansion.notes.diagnostics.first();
            let own = own.or_else(|| self.results.diagnostics.iter().find(is_its_error));
            let message = "a transformer needs this code, which has errors";
            return fail(own.cloned().unwrap_or_else(|| Diagnostic::error(span, message)));
        }
        search.found_forms.push((id, !expansion.notes.guesses.is_empty()));
        let (defines, order, top) = (form.defines, form.order, form.scope.top);
        let mut code = match std::mem::take(&mut form.progress) {
            Progress::Expanded(expansion) if self.program.is_running => expansion.code,
            progress => {
                form.progress = progress;
                form.expansion().expect("it has been expanded").code.clone()
            }
        };
        let policy = self.names.policy(top);
        if !policy.is_standard {
            self.settle_imports(&mut code, &mut Outlook::open(search.sole_form == Some(id)));
        }
        search.scan(&code);
        let place = (self.rank(top), order);
        match defines {
            Some(global) if policy.is_standard => {
                search.standard.push(StandardDefinition { global, value: code, order })
            }
            Some(global) => {
                self.need_inheritance(global, search);
                search.items.push((place, Item::Define(global, code)));
            }
            None => search.items.push((place, Item::Run(code))),
        }
        Ok(())
    }

    /// A top level that is not complete comes after every library.
    fn rank(&self, top: EnvironmentId) -> Serial {
        self.agenda.libraries.get(&top).map_or(Serial(u64::MAX), |library| library.rank)
    }

    fn mark_as_run(&mut self, id: FormId, has_guessed: bool) {
        let Some(form) = self.agenda.forms.get_mut(id) else { return };
        form.has_run = true;
        if self.program.is_running {
            self.agenda.retire(id, has_guessed);
        }
    }
}
