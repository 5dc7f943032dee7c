//! Puts a program together from the user's forms and the standard definitions that they reach.

use brolga_abi::Primitive;
use brolga_source::Span;
use brolga_tree::{
    Constant, Expr, ExprKind, GlobalId, Hooks, Item, Program, custom_ports, preemption,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::imports::Outlook;
use super::order::{StandardDefinition, in_order};
use super::{early, lint};
use crate::agenda::{FormId, Progress};
use crate::errors::Expanded;
use crate::expander::Expander;
use crate::names::environment::{Moment, TopLevelPolicy};
use crate::output::code::{expr, primitive};
use crate::syntax::binding::EnvironmentId;

/// Where one of the user's items came from.
struct ItemOrigin {
    /// `None` for the value that a variable inherits.
    form: Option<FormId>,
    /// Set for a library that transformers have used. The program has it only if it uses it too.
    library: Option<EnvironmentId>,
    /// For the program's own forms.
    moment: Option<Moment>,
    has_guessed: bool,
}

/// The search for what a program needs.
#[derive(Default)]
struct Reach {
    /// For each of the user's items.
    is_kept: Vec<bool>,
    /// The items to keep once each variable, or any variable of each library, is reached.
    by_global: FxHashMap<GlobalId, Vec<usize>>,
    by_library: FxHashMap<EnvironmentId, Vec<usize>>,
    reached: FxHashSet<GlobalId>,
    pending: Vec<GlobalId>,
    standard: Vec<StandardDefinition>,
    standard_forms: Vec<FormId>,
    /// Whether the program needs the expander, and whether that is for `eval`.
    needs_expander: bool,
    evaluates: bool,
}

impl Reach {
    fn global(&mut self, global: GlobalId) {
        if self.reached.insert(global) {
            self.pending.push(global);
        }
    }

    fn scan(&mut self, code: &Expr) {
        code.walk(&mut |part| match part.kind {
            ExprKind::Global(global) | ExprKind::SetGlobal(global, _) => self.global(global),
            ExprKind::Primitive(primitive, _) => {
                self.needs_expander |= primitive.needs_evaluator();
                self.evaluates |= primitive == Primitive::StartEvaluation;
            }
            _ => {}
        });
    }

    fn keep(&mut self, index: usize, items: &[Item]) {
        if !std::mem::replace(&mut self.is_kept[index], true) {
            self.scan(items[index].value());
        }
    }

    fn kept(&self, sources: Vec<ItemOrigin>, items: Vec<Item>) -> (Vec<ItemOrigin>, Vec<Item>) {
        let (mut kept_sources, mut kept_items) = (Vec::new(), Vec::new());
        for (index, (source, item)) in sources.into_iter().zip(items).enumerate() {
            if self.is_kept[index] {
                kept_sources.push(source);
                kept_items.push(item);
            }
        }
        (kept_sources, kept_items)
    }
}

/// The variables that have been given the values of the imports that they shadow.
fn inheritors(sources: &[ItemOrigin], items: &[Item]) -> Vec<GlobalId> {
    let mut found = Vec::new();
    for (source, item) in sources.iter().zip(items) {
        if let (None, Item::Define(global, _)) = (source.form, item) {
            found.push(*global);
        }
    }
    found
}

impl Expander {
    /// `own` are the forms of the program's top level.
    pub(crate) fn assemble(&mut self, own: &[FormId]) -> Expanded<Program> {
        let raise_fault = self.standard_global("control calls", "raise-fault")?;
        let open = self.variables_left_open();
        let (mut sources, mut items) = self.user_items(own, &open);
        early::mark(&items, &self.globals.states, &mut self.output.tables);
        self.add_inheritances(&mut sources, &mut items, &|this, global| {
            let is_used =
                this.globals[global].untouched_import().is_none() || open.contains(&global);
            is_used && this.output.tables[global].maybe_early
        });

        let mut reach = self.first_reach(&sources, &items);
        reach.global(raise_fault);
        self.close(&mut reach, &items);
        if reach.evaluates {
            // Evaluated code may read, assign or define any of the user's variables.
            self.add_inheritances(&mut sources, &mut items, &|this, global| {
                this.globals[global].untouched_import().is_none()
            });
            let earlier = std::mem::replace(&mut reach, self.first_reach(&sources, &items));
            (reach.standard, reach.standard_forms) = (earlier.standard, earlier.standard_forms);
            reach.reached.extend(reach.standard.iter().map(|it| it.global));
            (reach.needs_expander, reach.evaluates) = (true, true);
            for (index, source) in sources.iter().enumerate() {
                if source.library.is_none_or(|top| !earlier.by_library.contains_key(&top)) {
                    reach.keep(index, &items);
                }
            }
        }
        let mut apply_interpreted = None;
        if reach.needs_expander {
            let hook = self.standard_global("eval bridge", "apply-interpreted")?;
            reach.global(*apply_interpreted.insert(hook));
            self.close(&mut reach, &items);
        }

        let standard = in_order(std::mem::take(&mut reach.standard));
        if !self.results.has_lost_definitions {
            let (tables, files) = (&self.output.tables, &self.files.sources);
            for warning in lint::check(&standard, &items, tables, files) {
                self.publish_diagnostic(warning);
            }
        }
        let (sources, items) = reach.kept(sources, items);
        let inheritors = inheritors(&sources, &items);
        let mut items = self.finish_user_items(&sources, items, reach.evaluates);
        items.splice(0..0, standard);
        if self.program.is_r6rs {
            items.insert(0, Item::Run(primitive(Primitive::UseR6rsNotation, [], Span::NONE)));
        }
        self.replace_embedded(&mut items);
        let mut tables = self.output.tables.clone();
        custom_ports::serve_if_needed(&mut items, &mut tables, reach.evaluates);
        if reach.evaluates {
            for (entry, state) in tables.globals.iter_mut().zip(&self.globals.states) {
                entry.assigned |= !state.is_standard;
            }
        }
        preemption::poll_if_needed(&mut items, &mut tables, &self.files.sources, reach.evaluates);
        if reach.needs_expander {
            self.hand_over(&sources, &reach.standard_forms, &inheritors);
        }
        Ok(Program { tables, items, hooks: Hooks { raise_fault, apply_interpreted } })
    }

    /// The program's variables for imported names that code seen only at run time may redefine.
    fn variables_left_open(&mut self) -> FxHashSet<GlobalId> {
        let Some(top) = self.program.top else { return FxHashSet::default() };
        let is_open = self.program.is_open;
        if !is_open && !self.may_have_called("eval") {
            return FxHashSet::default();
        }
        let quoted = self.program.foresight.quoted_definitions();
        let mut open: FxHashSet<GlobalId> = self.results.awaited.iter().copied().collect();
        for (key, &variable) in &self.names.environments[top].variables {
            if is_open || quoted.contains(&key.name) {
                open.insert(variable);
            }
        }
        open
    }

    /// The libraries' items, then the program's own.
    fn user_items(
        &mut self,
        own: &[FormId],
        open: &FxHashSet<GlobalId>,
    ) -> (Vec<ItemOrigin>, Vec<Item>) {
        let mut forms = Vec::new();
        for top in std::mem::take(&mut self.agenda.due) {
            let Some(library) = self.agenda.libraries.get(&top) else { continue };
            forms.extend(library.forms.iter().map(|&form| (form, library.has_run.then_some(top))));
        }
        let first_own = forms.len();
        forms.extend(own.iter().map(|&form| (form, None)));
        let (mut sources, mut items) = (Vec::new(), Vec::new());
        for (index, (id, library)) in forms.into_iter().enumerate() {
            let Some((mut code, has_guessed)) = self.take_code(id) else { continue };
            let form = &self.agenda.forms[id];
            let (defines, moment) = (form.defines, (index >= first_own).then_some(form.moment));
            if moment.is_some() {
                self.settle_imports(&mut code, &mut Outlook::new(&|it| open.contains(&it)));
            }
            sources.push(ItemOrigin { form: Some(id), library, moment, has_guessed });
            items.push(match defines {
                Some(global) => Item::Define(global, code),
                None => Item::Run(code),
            });
        }
        (sources, items)
    }

    /// Also says whether the form guessed at a name.
    fn take_code(&mut self, id: FormId) -> Option<(Expr, bool)> {
        self.expand_form(id);
        let Progress::Expanded(mut expansion) =
            std::mem::take(&mut self.agenda.forms.get_mut(id)?.progress)
        else {
            return None;
        };
        self.results.diagnostics.append(&mut expansion.notes.diagnostics);
        Some((expansion.code, !expansion.notes.guesses.is_empty()))
    }

    /// A name that the program redefines keeps its imported value until then, if that can be seen.
    fn add_inheritances(
        &mut self,
        sources: &mut Vec<ItemOrigin>,
        items: &mut Vec<Item>,
        is_needed: &dyn Fn(&Self, GlobalId) -> bool,
    ) {
        let done: FxHashSet<GlobalId> = inheritors(sources, items).into_iter().collect();
        let mut by_home: FxHashMap<EnvironmentId, Vec<Item>> = FxHashMap::default();
        for global in self.globals.ids() {
            if self.globals[global].shadows.is_some()
                && !done.contains(&global)
                && is_needed(self, global)
            {
                self.output.tables.globals[global.0 as usize].maybe_early = false;
                let item = self.inheritance(global);
                by_home.entry(self.globals[global].home).or_default().extend(item);
            }
        }
        // Each goes before the forms of its top level, and so after the library that it reads.
        for (source, item) in std::iter::zip(std::mem::take(sources), std::mem::take(items)) {
            let home = source.form.map(|form| self.agenda.forms[form].scope.top);
            for inherited in home.and_then(|home| by_home.remove(&home)).unwrap_or_default() {
                sources.push(ItemOrigin { form: None, moment: None, has_guessed: false, ..source });
                items.push(inherited);
            }
            sources.push(source);
            items.push(item);
        }
    }

    /// Keeps the items whose absence could be noticed.
    fn first_reach(&self, sources: &[ItemOrigin], items: &[Item]) -> Reach {
        let mut reach = Reach { is_kept: vec![false; items.len()], ..Reach::default() };
        let tables = &self.output.tables;
        for (index, (source, item)) in sources.iter().zip(items).enumerate() {
            if let Some(top) = source.library {
                reach.by_library.entry(top).or_default();
            }
            match (item, source.library) {
                (Item::Define(global, value), _)
                    if !tables[*global].assigned && early::is_inert(value, tables) =>
                {
                    reach.by_global.entry(*global).or_default().push(index);
                }
                (_, Some(top)) => reach.by_library.entry(top).or_default().push(index),
                (_, None) => reach.keep(index, items),
            }
        }
        reach
    }

    fn close(&mut self, reach: &mut Reach, items: &[Item]) {
        while let Some(global) = reach.pending.pop() {
            let state = &self.globals[global];
            if !state.is_standard {
                let own = reach.by_global.remove(&global).unwrap_or_default();
                for index in
                    own.into_iter().chain(reach.by_library.remove(&state.home).unwrap_or_default())
                {
                    reach.keep(index, items);
                }
                continue;
            }
            for id in self.agenda.definitions.get(&global).cloned().unwrap_or_default() {
                let Some((value, _)) = self.take_code(id) else { continue };
                reach.scan(&value);
                reach.standard.push(StandardDefinition {
                    global,
                    value,
                    order: self.agenda.forms[id].order,
                });
                reach.standard_forms.push(id);
            }
        }
    }

    fn finish_user_items(
        &mut self,
        sources: &[ItemOrigin],
        mut items: Vec<Item>,
        evaluates: bool,
    ) -> Vec<Item> {
        if !evaluates {
            for item in &mut items {
                self.fail_on_undefined(item.value_mut());
            }
            return items;
        }
        // `eval` is to see the macros that the program has got to.
        let (mut finished, mut now) = (Vec::new(), Moment::default());
        for (source, item) in sources.iter().zip(items) {
            if let Some(moment) = source.moment
                && std::mem::replace(&mut now, moment) != moment
            {
                let number = self.output.integer(moment.written as usize, Span::NONE);
                finished.push(Item::Run(primitive(Primitive::ReachMoment, [number], Span::NONE)));
            }
            finished.push(item);
        }
        finished
    }

    /// Makes each use of a variable that nothing defines an error when it is reached.
    fn fail_on_undefined(&mut self, code: &mut Expr) {
        for child in code.children_mut() {
            self.fail_on_undefined(child);
        }
        let (ExprKind::Global(global) | ExprKind::SetGlobal(global, _)) = code.kind else { return };
        if self.globals[global].is_unbound() {
            let name = Constant::Symbol(self.output.tables[global].name.clone());
            let failure =
                primitive(Primitive::Unbound, [self.output.constant(name, code.span)], code.span);
            if let ExprKind::SetGlobal(_, value) = std::mem::replace(code, failure).kind {
                *code = expr(ExprKind::Sequence(vec![*value, code.clone()]), code.span);
            }
        }
    }

    /// Takes a snapshot of the expander as it is to be when the program starts: the program's
    /// own items will run by themselves, and nothing else has run.
    fn hand_over(&mut self, sources: &[ItemOrigin], standard: &[FormId], inheritors: &[GlobalId]) {
        for form in self.agenda.forms.values_mut() {
            form.has_run = false;
        }
        for library in self.agenda.libraries.values_mut() {
            library.has_run = false;
        }
        for state in &mut self.globals.states {
            (state.is_wanted, state.has_inherited) = (false, false);
        }
        for &global in inheritors {
            self.globals[global].has_inherited = true;
        }
        for &form in standard {
            self.agenda.retire(form, false);
        }
        for source in sources {
            if let Some(form) = source.form {
                self.agenda.retire(form, source.has_guessed);
            }
        }
        self.open_program_top();
        self.results.snapshot = Some(self.snapshot());
    }

    /// From here on, the program's top level is the interaction environment.
    pub(crate) fn open_program_top(&mut self) {
        if let Some(environment) =
            self.program.top.and_then(|top| self.names.environments.get_mut(top))
        {
            (environment.policy, environment.sees_ahead) = (TopLevelPolicy::INTERACTIVE, false);
        }
    }
}
