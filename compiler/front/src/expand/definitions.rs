//! Binding names: in ribs, and at top levels, where a name may be bound again and again.

use std::rc::Rc;

use brolga_abi::Primitive;
use brolga_source::{Diagnostic, Span};
use brolga_tree::{GlobalId, LocalId};

use crate::errors::{Expanded, expect_identifier, fail};
use crate::expander::{Bound, Expander};
use crate::names::environment::Source;
use crate::names::globals::GlobalState;
use crate::syntax::Syntax;
use crate::syntax::binding::{Binding, EnvironmentId, LocalVariable};
use crate::syntax::identifier::Identifier;
use crate::syntax::scope::{Key, Scope};

impl Expander {
    /// Binds a new local variable in the innermost scope that takes definitions.
    pub(crate) fn bind_local(&mut self, variable: &Syntax) -> Expanded<LocalId> {
        let name = expect_identifier(variable, "a variable's name")?;
        let rib = self.place.scope.rib_for_definitions().expect("a local has a rib");
        if let Some(earlier) = rib.bindings.borrow().get(&name.key()) {
            let error = Diagnostic::error(variable.span, format!("`{}` is bound twice", name.name));
            let error = error.label("bound again here");
            match earlier {
                Binding::Local(first) => {
                    return fail(
                        error.also(self.output.tables[first.local].span, "first bound here"),
                    );
                }
                Binding::Macro(_) if !self.is_standard(*earlier) => return fail(error),
                // It was imported here, and gives way as it would at a top level.
                _ => {}
            }
        }
        let variable = self.new_variable(name.name.text(), variable.span);
        self.define_name(name, Binding::Local(variable));
        Ok(variable.local)
    }

    /// A local that can be used until the innermost binding form ends.
    pub(crate) fn new_variable(&mut self, name: &brolga_tree::Name, span: Span) -> LocalVariable {
        let local = self.output.add_local(name.clone(), span);
        self.output.is_in_scope[local.0 as usize] = true;
        self.place.bound.push(Bound::Local(local));
        LocalVariable { local, unit: self.place.unit.expect("a local is inside an expression") }
    }

    /// Binds a name as a definition at this place does.
    pub(crate) fn define_name(&mut self, name: &Identifier, binding: Binding) {
        self.note_definition(name, binding);
        if let Some(rib) = self.place.scope.rib_for_definitions() {
            return self.names.open_ribs.bind(rib, name.key(), binding);
        }
        let top = self.top();
        if let Some(step) = &name.history
            && !name.is_plain()
            && self.names.policy(top).is_interactive
        {
            self.names.environments[top].hidden.push((name.key(), Rc::downgrade(&step.marks)));
        }
        self.bind_top(top, name.key(), binding, Source::Own);
    }

    /// Binds a name in the innermost rib, even if definitions pass that by.
    pub(crate) fn bind_innermost(&mut self, name: &Identifier, binding: Binding) {
        self.note_definition(name, binding);
        let rib = self.place.scope.innermost.as_ref().expect("there is a rib");
        self.names.open_ribs.bind(rib, name.key(), binding);
    }

    /// Earlier forms go on seeing a macro that is replaced, or the variable that a macro replaces.
    /// But they see a variable's new definition, and are expanded again if they guessed wrong.
    pub(crate) fn bind_top(
        &mut self,
        top: EnvironmentId,
        key: Key,
        binding: Binding,
        source: Source,
    ) {
        let environment = &self.names.environments[top];
        let old = environment.meaning(&key);
        if environment.policy.is_standard || old.is_some_and(|old| old.binding == binding) {
            return self.names.environments[top].replace(key, binding, source);
        }
        let was_syntax =
            old.and_then(|old| self.force(old.binding)).is_some_and(Binding::is_syntax);
        let is_syntax = self.force(binding).is_some_and(Binding::is_syntax);
        if key.is_plain()
            && let Some(forms) = self.agenda.dependents.remove(&(top, key.name.clone()))
            && (was_syntax || is_syntax)
        {
            self.agenda.stale.extend(forms);
        }
        let environment = &mut self.names.environments[top];
        let is_borrowed = old.is_some_and(|old| old.source == Source::Borrowed);
        if is_borrowed {
            environment.table.remove(&key);
        }
        if is_syntax || (was_syntax && !is_borrowed) {
            environment.supersede(key, binding, source);
        } else {
            environment.replace(key, binding, source);
        }
    }

    /// A top level's own variable for a name. If the name is an imported variable, the new one
    /// has that value until it gets another.
    pub(crate) fn own_variable(&mut self, top: EnvironmentId, key: &Key) -> GlobalId {
        let environment = &self.names.environments[top];
        if let Some(&global) = environment.variables.get(key) {
            return global;
        }
        let imported = if environment.policy.is_standard { None } else { environment.meaning(key) };
        let shadows = imported.and_then(|meaning| self.force(meaning.binding));
        let global = self.new_global(top, key.name.text());
        self.globals[global].shadows =
            shadows.filter(|it| matches!(it, Binding::Global(_) | Binding::Primitive(_)));
        self.names.environments[top].variables.insert(key.clone(), global);
        global
    }

    fn new_global(&mut self, home: EnvironmentId, name: &brolga_tree::Name) -> GlobalId {
        let is_standard = self.names.policy(home).is_standard;
        let state = GlobalState { home, is_standard, ..GlobalState::default() };
        self.globals.add(&mut self.output.tables, name.clone(), state)
    }

    /// The variable that a top-level or `meta` definition of this name is for.
    pub(crate) fn define_global(&mut self, target: &Syntax) -> Expanded<GlobalId> {
        let (name, top) = (expect_identifier(target, "a name to define")?, self.top());
        let global = match self.place.scope.rib_for_definitions() {
            None => self.own_variable(top, &name.key()),
            Some(_) => {
                let global = self.new_global(top, name.name.text());
                self.names.environments[top].other_variables.push(global);
                global
            }
        };
        self.define_name(name, Binding::Global(global));
        let state = &mut self.globals[global];
        let entry = &mut self.output.tables.globals[global.0 as usize];
        state.definitions = state.definitions.saturating_add(1);
        match state.definitions {
            1 => entry.span = target.span,
            _ => entry.assigned = true,
        }
        Ok(global)
    }

    /// The one procedure that stands for a primitive.
    pub(crate) fn wrapper(&mut self, primitive: Primitive) -> GlobalId {
        if let Some(&global) = self.globals.wrappers.get(&primitive) {
            return global;
        }
        let (top, span) = (self.names.built_in_top(), Span::NONE);
        let global = self.new_global(top, &primitive.name().trim_start_matches('%').into());
        self.globals[global].definitions = 1;
        self.globals.wrappers.insert(primitive, global);
        let parameters: Vec<Syntax> =
            (0..primitive.arity().required).map(|_| self.names.fresh("argument", span)).collect();
        let body = self.names.built_in_form(primitive.name(), parameters.clone(), span);
        let lambda =
            self.names.built_in_form("lambda", [Syntax::list(parameters, span), body], span);
        self.add_form(Some(global), lambda, Scope::top(top), false);
        global
    }
}
