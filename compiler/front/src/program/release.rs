//! Frees what a running program's evaluations leave behind.

use brolga_tree::GlobalId;

use crate::agenda::Progress;
use crate::expander::Expander;
use crate::names::environment::{Meaning, Source};
use crate::syntax::binding::{Binding, EnvironmentId};

impl Expander {
    /// For an environment that nothing can evaluate in any more. Its procedures go on working.
    pub fn free_environment(&mut self, top: EnvironmentId) {
        let Some(environment) = self.names.environments.remove(top) else { return };
        for global in environment.variables.into_values().chain(environment.other_variables) {
            self.agenda.forget(global);
            self.globals.free(global);
        }
        for id in environment.macros {
            self.macros.table.remove(id);
        }
        self.macros.properties.retain(|_, value| self.macros.table.contains_key(*value));
        let Some(library) = self.agenda.libraries.remove(&top) else { return };
        for form in library.forms {
            self.agenda.forms.remove(form);
        }
    }

    /// Frees the macros that a form has replaced, and the hidden definitions that nothing can
    /// name any more.
    pub(crate) fn free_unnameable(&mut self, top: EnvironmentId) {
        let environment = &mut self.names.environments[top];
        let mut gone = environment.forget_evaluated_moments();
        // Looking only when the list is full keeps the work in proportion to its growth.
        if environment.hidden.len() + 1 >= environment.hidden.capacity() {
            for (key, _) in
                environment.hidden.extract_if(.., |(_, marks)| marks.strong_count() == 0)
            {
                gone.extend(environment.table.remove(&key).map(|history| history.first));
                if let Some(global) = environment.variables.remove(&key) {
                    self.agenda.forget(global);
                    self.globals.free(global);
                }
            }
            environment.hidden.reserve(environment.hidden.len());
        }
        for meaning in gone {
            if let Meaning { binding: Binding::Macro(id), source: Source::Own, .. } = meaning
                && self.macros.table.get(id).is_some_and(|it| !it.is_shared)
            {
                self.macros.table.remove(id);
            }
        }
    }

    /// To be called once the items of a request have been turned into code. `is_used` says whether
    /// any code that still exists uses a variable.
    pub fn tidy(&mut self, is_used: &dyn Fn(GlobalId) -> bool) {
        if !self.program.is_running || self.program.open_requests > 0 {
            return;
        }
        for id in std::mem::take(&mut self.agenda.expanded) {
            if let Some(form) = self.agenda.forms.get_mut(id) {
                form.progress = Progress::Waiting;
            }
        }
        self.output.clear();
        if self.globals.mentioned.len() >= self.globals.mentions_to_keep {
            self.free_mentions(is_used);
        }
    }

    fn free_mentions(&mut self, is_used: &dyn Fn(GlobalId) -> bool) {
        for (top, key) in std::mem::take(&mut self.globals.mentioned) {
            let Some(variables) = self.names.environments.get_mut(top).map(|it| &mut it.variables)
            else {
                continue;
            };
            match variables.get(&key).filter(|&&global| self.globals[global].is_unbound()) {
                Some(&global) if is_used(global) => self.globals.mentioned.push((top, key)),
                Some(&global) => {
                    variables.remove(&key);
                    self.globals.free(global);
                }
                None => {}
            }
        }
        // Waiting until they have doubled keeps the work in proportion to their number.
        self.globals.mentions_to_keep = 2 * self.globals.mentioned.len();
    }
}
