//! Identifiers, and the renaming that keeps macros hygienic.
//!
//! An identifier is a name and a history: one step for each use of a macro that introduced it. A
//! binding captures only identifiers with its own name and marks. One that nothing captures takes
//! a step back, and means what it meant in the scope of the template that it came from.

use std::rc::Rc;

use brolga_source::Span;
use rustc_hash::FxHashMap;

use super::binding::{EnvironmentId, Serial};
use super::scope::{Key, Scope};
use super::symbol::SyntaxSymbol;

#[derive(Clone)]
pub struct Identifier {
    pub name: SyntaxSymbol,
    pub history: Option<Rc<HistoryStep>>,
    /// Where the name is written, which for an introduced identifier is in a template.
    pub written_at: Span,
}

pub struct HistoryStep {
    /// Stands for the marks of this step and all earlier ones. It is counted so that a top level
    /// can tell when nothing can name one of its hidden definitions any more.
    pub marks: Rc<Serial>,
    /// Where the look-up goes on.
    pub scope: Scope,
    /// Ribs older than this are not searched. Set for an identifier that one use of a macro saved
    /// and another put back: it takes no mark, yet must not be captured by what is around it now.
    pub oldest_rib: Serial,
    pub earlier: Option<Rc<HistoryStep>>,
}

pub(crate) fn marks_of(history: &Option<Rc<HistoryStep>>) -> Serial {
    history.as_ref().map_or(Serial::default(), |step| *step.marks)
}

impl Identifier {
    pub fn plain(name: SyntaxSymbol, written_at: Span) -> Identifier {
        Identifier { name, history: None, written_at }
    }

    /// Another name, as if it had been written where this one was.
    pub fn with_name(&self, name: SyntaxSymbol) -> Identifier {
        Identifier { name, history: self.history.clone(), written_at: Span::NONE }
    }

    pub fn key(&self) -> Key {
        Key { name: self.name.clone(), marks: marks_of(&self.history) }
    }

    pub fn is_plain(&self) -> bool {
        marks_of(&self.history) == Serial::default()
    }

    /// The same identifier, to be looked up in `scope` unless a rib from `oldest_rib` on binds it.
    pub fn moved_from(&self, scope: &Scope, oldest_rib: Serial) -> Identifier {
        let marks = self.history.as_ref().map_or_else(Rc::default, |step| step.marks.clone());
        let step =
            HistoryStep { marks, scope: scope.clone(), oldest_rib, earlier: self.history.clone() };
        Identifier { history: Some(Rc::new(step)), ..self.clone() }
    }
}

/// Whether a binding of one would capture the other.
impl PartialEq for Identifier {
    fn eq(&self, other: &Identifier) -> bool {
        self.name == other.name && marks_of(&self.history) == marks_of(&other.history)
    }
}

/// A history, by its address, and a scope.
type StepOrigin = (*const HistoryStep, (EnvironmentId, Serial));

/// The mark of one use of a macro.
#[derive(Default)]
pub struct Renaming {
    /// By the marks that an identifier had before.
    marks: FxHashMap<Serial, Rc<Serial>>,
    /// Identifiers from one place share their step, which keeps the addresses here alive.
    steps: FxHashMap<StepOrigin, Rc<HistoryStep>>,
}

impl Renaming {
    /// Marks an identifier of a template that stands in `scope`.
    pub fn rename(&mut self, name: &Identifier, scope: &Scope, serials: &mut Serial) -> Identifier {
        let address = name.history.as_ref().map_or(std::ptr::null(), Rc::as_ptr);
        let step = self.steps.entry((address, scope.identity())).or_insert_with(|| {
            let marks = self.marks.entry(marks_of(&name.history));
            Rc::new(HistoryStep {
                marks: marks.or_insert_with(|| Rc::new(serials.take_next())).clone(),
                scope: scope.clone(),
                oldest_rib: Serial::default(),
                earlier: name.history.clone(),
            })
        });
        let history = Some(step.clone());
        Identifier { name: name.name.clone(), history, written_at: name.written_at }
    }
}
