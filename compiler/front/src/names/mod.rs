//! What each identifier means: the top levels, and the look-up through scopes and histories.

pub mod environment;
pub mod globals;
mod open_ribs;

use std::rc::Rc;

use brolga_abi::Primitive;
use brolga_source::Span;
use slotmap::SlotMap;

use crate::syntax::Syntax;
use crate::syntax::binding::{Binding, EnvironmentId, Serial};
use crate::syntax::identifier::{HistoryStep, Identifier, Renaming, marks_of};
use crate::syntax::scope::{Key, Scope};
use crate::syntax::special::Special;
use crate::syntax::symbol::SyntaxSymbol;
use environment::{Source, TopLevel, TopLevelPolicy};
use open_ribs::OpenRibs;

pub struct NameResolver {
    pub environments: SlotMap<EnvironmentId, TopLevel>,
    pub open_ribs: OpenRibs,
    pub serials: Serial,
    /// The history of an identifier that means the built-in of its name.
    pub built_in: Rc<HistoryStep>,
}

/// What a look-up found.
#[derive(Clone)]
pub struct Resolved {
    pub binding: Option<Binding>,
    /// How the top level has it. `None` if it is local or unbound.
    pub source: Option<Source>,
    /// Where the look-up ended.
    pub key: Key,
    pub top: EnvironmentId,
}

impl NameResolver {
    /// `intern` gives the symbols that source files use too, which makes comparing them quick.
    pub fn new(mut intern: impl FnMut(&str) -> SyntaxSymbol) -> NameResolver {
        let mut built_in = TopLevel::new(TopLevelPolicy::STANDARD);
        let specials = Special::ALL.iter().map(|&it| (it.name(), Binding::Special(it)));
        let primitives = Primitive::ALL.iter().map(|&it| (it.name(), Binding::Primitive(it)));
        for (name, binding) in specials.chain(primitives) {
            built_in.replace(Key::plain(intern(name)), binding, Source::Imported);
        }
        let (mut environments, mut serials) = (SlotMap::default(), Serial::default());
        let built_in = Rc::new(HistoryStep {
            marks: Rc::new(serials.take_next()),
            scope: Scope::top(environments.insert(built_in)),
            oldest_rib: Serial::default(),
            earlier: None,
        });
        NameResolver { environments, open_ribs: OpenRibs::default(), serials, built_in }
    }

    /// The top level of the special forms and primitives.
    pub fn built_in_top(&self) -> EnvironmentId {
        self.built_in.scope.top
    }

    /// An environment that has been freed has no names, and takes no new ones.
    pub fn policy(&self, top: EnvironmentId) -> TopLevelPolicy {
        self.environments.get(top).map_or(TopLevelPolicy::STRICT, |it| it.policy)
    }

    pub fn resolve(&self, identifier: &Identifier, scope: &Scope) -> Resolved {
        let (mut history, mut scope) = (&identifier.history, scope);
        let mut key = identifier.key();
        loop {
            let oldest_rib = history.as_ref().map_or(Serial::default(), |step| step.oldest_rib);
            let top = scope.top;
            if let Some((binding, rib)) = self.open_ribs.find(&key, scope)
                && rib >= oldest_rib
            {
                return Resolved { binding: Some(binding), source: None, key, top };
            }
            if oldest_rib == Serial::default()
                && let Some(found) = self.environments.get(top).and_then(|it| it.meaning(&key))
            {
                return Resolved {
                    binding: Some(found.binding),
                    source: Some(found.source),
                    key,
                    top,
                };
            }
            let Some(step) = history else {
                return Resolved { binding: None, source: None, key, top };
            };
            (history, scope) = (&step.earlier, &step.scope);
            key.marks = marks_of(history);
        }
    }

    /// An identifier that means the built-in of that name, whatever the program has bound.
    pub fn built_in(&self, name: &str, span: Span) -> Syntax {
        let (name, history) = (SyntaxSymbol::new(name), Some(self.built_in.clone()));
        Syntax::identifier(Identifier { name, history, written_at: Span::NONE }, span)
    }

    /// A form whose operator is the built-in of that name.
    pub fn built_in_form(
        &self,
        operator: &str,
        operands: impl IntoIterator<Item = Syntax>,
        span: Span,
    ) -> Syntax {
        Syntax::list([self.built_in(operator, span)].into_iter().chain(operands), span)
    }

    /// An identifier that no program can write, for binding.
    pub fn fresh(&mut self, name: &str, span: Span) -> Syntax {
        let plain = Identifier::plain(SyntaxSymbol::new(name), Span::NONE);
        let fresh = Renaming::default().rename(&plain, &self.built_in.scope, &mut self.serials);
        Syntax::identifier(fresh, span)
    }
}
