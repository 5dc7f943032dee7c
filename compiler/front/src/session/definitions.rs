//! Where each binding is made, and from what, for those who describe names.

use brolga_abi::Primitive;
use brolga_reader::Datum;
use brolga_source::Span;
use brolga_tree::GlobalId;

use crate::expand::macros::FormPosition;
use crate::expander::Expander;
use crate::input::library_name::LibraryName;
use crate::macros::Exports;
use crate::names::environment::Source;
use crate::syntax::Syntax;
use crate::syntax::binding::{Binding, EnvironmentId, MacroId};
use crate::syntax::scope::Key;
use crate::syntax::special::Special;

#[derive(Clone, Debug)]
pub struct BindingDefinition {
    /// As the definition spells it. `None` for a macro that no top level names.
    pub name: Option<String>,
    pub home: Home,
    pub is_syntax: bool,
    /// A macro's transformer, or the value of a built-in variable with its outer macros expanded.
    pub value: Option<Datum>,
    /// What a built-in variable is only another name for.
    pub original: Option<Box<BindingDefinition>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    Primitive(Primitive),
    Special(Special),
    /// A variable's name in its definition, or a macro's transformer.
    Source(Span),
}

impl BindingDefinition {
    fn new(name: Option<&str>, home: Home, is_syntax: bool) -> BindingDefinition {
        BindingDefinition {
            name: name.map(String::from),
            home,
            is_syntax,
            value: None,
            original: None,
        }
    }
}

impl Expander {
    /// The name and exports of the built-in library that words such as `srfi :1` name. Of two
    /// exports that are spelt alike, the later counts.
    pub fn built_in_exports(&mut self, words: &str) -> Option<(String, Exports)> {
        let name = LibraryName::new(words).built_in().filter(|it| !it.is_internal())?;
        let exports = self.request(|this| this.standard_exports(&name)).ok()?;
        Some((name.to_string(), exports))
    }

    /// What a name means at a top level.
    pub fn top_level_binding(&mut self, top: EnvironmentId, name: &str) -> Option<Binding> {
        let key = Key::plain(self.files.intern(name));
        Some(self.names.environments[top].meaning(&key)?.binding)
    }

    /// `None` for a pattern variable, or a variable that is mentioned and never defined.
    pub fn definition(&mut self, binding: Binding) -> Option<BindingDefinition> {
        self.request(|this| Ok(this.find_definition(binding))).ok()?
    }

    fn find_definition(&mut self, binding: Binding) -> Option<BindingDefinition> {
        match self.force(binding)? {
            Binding::Primitive(primitive) => Some(BindingDefinition::new(
                Some(primitive.name()),
                Home::Primitive(primitive),
                false,
            )),
            Binding::Special(special) => {
                Some(BindingDefinition::new(Some(special.name()), Home::Special(special), true))
            }
            Binding::Local(variable) => {
                let local = self.output.tables.locals.get(variable.local.0 as usize)?;
                Some(BindingDefinition::new(Some(&local.name), Home::Source(local.span), false))
            }
            Binding::Global(global) => self.variable_definition(global),
            Binding::Macro(id) => self.macro_definition(id),
            Binding::Pattern(_) | Binding::Export(_) => None,
        }
    }

    fn variable_definition(&mut self, global: GlobalId) -> Option<BindingDefinition> {
        let state = &self.globals[global];
        if state.definitions == 0 {
            return self.find_definition(state.shadows?);
        }
        let entry = &self.output.tables[global];
        let mut definition =
            BindingDefinition::new(Some(&entry.name), Home::Source(entry.span), false);
        // The user's macros could have effects, so their definitions are not expanded again.
        if state.is_standard
            && let Some((value, meaning)) = self.expanded_value(global)
        {
            definition.value = Some(whole_datum(&value));
            if value.as_identifier().is_some() {
                definition.original = meaning.and_then(|it| self.find_definition(it)).map(Box::new);
            }
        }
        Some(definition)
    }

    /// A variable's value as a form that is no use of a macro, and the binding of that form's head.
    fn expanded_value(&mut self, global: GlobalId) -> Option<(Syntax, Option<Binding>)> {
        let form = self.agenda.forms.get(*self.agenda.definitions.get(&global)?.first()?)?;
        let (syntax, scope) = (form.syntax.clone(), form.scope.clone());
        let place = self.new_unit(scope, false);
        let (expanded, _) = self.noting(|this| {
            this.elsewhere(place, None, |this| this.expand_head(&syntax, FormPosition::Expression))
        });
        let (value, head) = expanded.ok()?;
        Some((value, head.and_then(|it| it.binding)))
    }

    fn macro_definition(&self, id: MacroId) -> Option<BindingDefinition> {
        let found = self.macros.table.get(id)?;
        let environment = self.names.environments.get(found.scope.top)?;
        let is_its_name = |key: &&Key| {
            let meaning = environment.meaning(key);
            meaning.is_some_and(|it| it.binding == Binding::Macro(id) && it.source == Source::Own)
        };
        let name = environment.names().filter(is_its_name).map(|key| key.name.as_str()).min();
        let definition = BindingDefinition::new(name, Home::Source(found.specification.span), true);
        Some(BindingDefinition { value: Some(whole_datum(&found.specification)), ..definition })
    }
}

/// A macro's output can share its parts, and so be far larger as a datum than as syntax.
fn whole_datum(syntax: &Syntax) -> Datum {
    syntax.to_datum(&mut 100_000)
}
