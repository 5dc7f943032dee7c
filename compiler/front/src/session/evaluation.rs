//! Expanding single forms, for `eval`, `load` and the REPL.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use brolga_reader::Datum;
use brolga_source::Span;
use brolga_tree::{GlobalId, Item};

use super::{Errors, has_errors};
use crate::agenda::FormId;
use crate::budget::Budget;
use crate::errors::{Expanded, expect_list};
use crate::expander::{Expander, Host};
use crate::host::Wrapped;
use crate::input::files::FileContents;
use crate::input::library_name::LibraryName;
use crate::input::search::find_loaded;
use crate::macros::Literal;
use crate::names::environment::{Source, TopLevelPolicy};
use crate::output::code;
use crate::syntax::Syntax;
use crate::syntax::binding::EnvironmentId;
use crate::syntax::scope::{Key, Scope};

/// So many sets of imports are remembered for `environment`.
const MAX_SHARED_IMPORTS: usize = 32;

/// What the host is to run for a request.
pub struct Evaluation {
    pub items: Vec<Item>,
    /// Whether the last item gives the result. Otherwise that is unspecified.
    pub has_value: bool,
}

impl Expander {
    /// Says that the host runs the program itself, which it gives one form at a time.
    pub fn start_running(&mut self) {
        self.program.is_running = true;
    }

    /// Says that a person is typing the forms.
    pub fn attend(&mut self) {
        self.program.is_attended = true;
    }

    pub fn set_host(&mut self, host: Rc<dyn Host>) {
        self.host = Some(host);
    }

    /// Fits the bound on nesting to the stack that the expander runs on.
    pub fn limit_depth(&mut self, depth: usize) {
        self.budget.max_depth = Budget::default().max_depth.min(depth);
    }

    /// The program's top level if there is one, and otherwise that of a file with no import.
    pub fn interaction_environment(&mut self) -> EnvironmentId {
        if let Some(top) = self.program.top {
            self.borrow_for_eval(top);
            return top;
        }
        let top = self.new_top_level(TopLevelPolicy::INTERACTIVE);
        self.import_textbook(top, TopLevelPolicy::INTERACTIVE)
            .expect("the standard libraries load");
        *self.program.top.insert(top)
    }

    /// R6RS has no interaction environment, so a program that uses one was written for Chez
    /// Scheme's, which has all of `(chezscheme)`.
    fn borrow_for_eval(&mut self, top: EnvironmentId) {
        let is_due = self.program.is_r6rs && self.program.is_running;
        if !is_due || std::mem::replace(&mut self.program.has_borrowed_for_eval, true) {
            return;
        }
        let exports = self.standard_exports(&LibraryName::new("chezscheme"));
        let environment = &mut self.names.environments[top];
        for (name, binding) in exports.expect("the standard libraries load").iter() {
            let key = Key::plain(name.clone());
            if !environment.table.contains_key(&key) {
                environment.replace(key, *binding, Source::Imported);
            }
        }
    }

    /// Has the interaction environment be as it is at this moment of the program's text.
    pub fn reach_moment(&mut self, moment: u32) {
        let top = self.interaction_environment();
        self.names.environments[top].now.written = moment;
    }

    /// A new top level with these imports, and what to run before using it.
    pub fn environment(
        &mut self,
        import_sets: &Syntax,
    ) -> Result<(EnvironmentId, Evaluation), Errors> {
        let top = self.new_top_level(TopLevelPolicy::EVALUATION);
        let result = self.request(|this| {
            this.at_top_level(top, |this| {
                let imported = this.share_imports(import_sets);
                this.recover(imported);
            });
            Ok(Evaluation { items: this.items_to_run(Vec::new(), None)?, has_value: false })
        });
        result.map(|evaluation| (top, evaluation)).inspect_err(|_| self.free_environment(top))
    }

    /// Programs ask for an environment in loops, so those with the same imports share a table.
    fn share_imports(&mut self, import_sets: &Syntax) -> Expanded<()> {
        self.budget.spend_on_walk(import_sets)?;
        let (top, written) = (self.top(), import_sets.to_datum(&mut { usize::MAX }).to_string());
        let mut table = self.libraries.shared_imports.get(&written).cloned();
        if table.is_none() {
            self.import_first(expect_list(import_sets, "import sets")?)?;
            let made = Rc::new(std::mem::take(&mut self.names.environments[top].table));
            if self.libraries.shared_imports.len() == MAX_SHARED_IMPORTS {
                self.libraries.shared_imports.clear();
            }
            self.libraries.shared_imports.insert(written, table.insert(made).clone());
        }
        self.names.environments[top].shared = table;
        Ok(())
    }

    /// Takes in a datum whose text is in the source map.
    pub fn adopt(&mut self, datum: Datum) -> Syntax {
        self.files.adopt(vec![datum]).remove(0)
    }

    /// Expands one top-level form.
    pub fn expand(&mut self, top: EnvironmentId, form: Syntax) -> Result<Evaluation, Errors> {
        let reported = self.results.diagnostics.len();
        let result = self.request(|this| {
            let own = this.at_top_level(top, |this| this.top_level_forms(vec![form]));
            if has_errors(&this.results.diagnostics[reported..]) || this.budget.has_given_up() {
                this.abandon(&own);
                return Ok(Evaluation { items: Vec::new(), has_value: false });
            }
            let has_value =
                own.last().is_some_and(|&last| this.agenda.forms[last].defines.is_none());
            let forms = [this.redo_stale_procedures(), own.clone()].concat();
            let items = this.items_to_run(forms, None).inspect_err(|_| this.abandon(&own))?;
            Ok(Evaluation { items, has_value })
        });
        if self.program.open_requests == 0 {
            self.free_unnameable(top);
        }
        result
    }

    /// Forms that failed must not run later. But a procedure may yet be mended by a macro.
    fn abandon(&mut self, forms: &[FormId]) {
        for &id in forms {
            let expansion = self.agenda.forms.get(id).and_then(|form| form.expansion());
            let has_guessed = expansion.is_some_and(|it| !it.notes.guesses.is_empty());
            self.agenda.retire(id, has_guessed);
        }
    }

    /// The procedures that used a name before it became a macro, or stopped being one, and that
    /// expand without errors now.
    fn redo_stale_procedures(&mut self) -> Vec<FormId> {
        let mut redone = Vec::new();
        for id in std::mem::take(&mut self.agenda.stale) {
            let Some(form) = self.agenda.forms.get_mut(id).filter(|form| form.has_run) else {
                continue;
            };
            if form.defines.is_none_or(|global| self.globals[global].is_set) {
                continue;
            }
            form.moment = self.names.environments[form.scope.top].now;
            self.expand_form(id);
            let form = &mut self.agenda.forms[id];
            if form.defines_procedure() && form.expansion().is_some_and(|it| !it.is_faulty) {
                form.has_run = false;
                redone.push(id);
            }
        }
        redone
    }

    /// A variable of the library `(brolga internal LIBRARY)`, and what to run before using it.
    pub fn standard_variable(
        &mut self,
        library: &str,
        name: &str,
    ) -> Result<(GlobalId, Evaluation), Errors> {
        self.request(|this| {
            let global = this.standard_global(library, name)?;
            let items = this.items_to_run(Vec::new(), Some(code::global(global, Span::NONE)))?;
            Ok((global, Evaluation { items, has_value: true }))
        })
    }

    pub fn library_folders(&self) -> &[PathBuf] {
        &self.search.folders
    }

    /// Where `load` finds a file.
    pub fn find_loaded(&self, name: &Path) -> Option<PathBuf> {
        find_loaded(name, &self.files)
    }

    /// The forms of a file that is being loaded into this environment.
    pub fn read_to_load(
        &mut self,
        path: &Path,
        top: EnvironmentId,
    ) -> Result<Vec<Wrapped>, Errors> {
        let FileContents { forms, errors } =
            self.files.read(path, false, Span::NONE).map_err(|error| vec![*error])?;
        self.files.guesses.clear();
        if !errors.is_empty() {
            return Err(errors);
        }
        self.yield_borrowed_syntax(top, &forms);
        let wrap = |syntax| Wrapped { syntax, scope: Scope::top(top), is_input: true };
        Ok(forms.into_iter().map(wrap).collect())
    }

    /// A constant of the compiled program, by the number that `%syntax-literal` is given.
    pub fn syntax_literal(&self, number: usize) -> Rc<Literal> {
        self.program.literals[number].clone()
    }

    /// The environment that a variable lasts as long as. `None` while it is only mentioned.
    pub fn home_of(&self, global: GlobalId) -> Option<EnvironmentId> {
        Some(&self.globals[global]).filter(|state| !state.is_unbound()).map(|state| state.home)
    }

    /// The variables that have been freed since the last call. Their numbers will be used again.
    pub fn take_freed_globals(&mut self) -> Vec<GlobalId> {
        std::mem::take(&mut self.globals.newly_freed)
    }

    /// In alphabetical order.
    pub fn bound_names(&self, top: EnvironmentId) -> Vec<String> {
        let mut names: Vec<String> =
            self.names.environments[top].names().map(|key| key.name.to_string()).collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}
