//! The expander: the tables of the layers below, and the place that it has got to. The files of
//! `expand`, `forms` and `program` give it its behaviour.

use std::rc::Rc;

use brolga_source::{Diagnostic, Span};
use brolga_tree::{Expr, ExprKind, GlobalId, Item, LocalId};

use crate::agenda::Agenda;
use crate::budget::Budget;
use crate::errors::Expanded;
use crate::foresight::Foresight;
use crate::host::{HostFailure, MacroUse};
use crate::input::files::SourceFiles;
use crate::input::options::Options;
use crate::input::search::SearchPath;
use crate::libraries::Libraries;
use crate::macros::{Literal, Macros, Property};
use crate::names::NameResolver;
use crate::names::environment::Moment;
use crate::names::globals::Globals;
use crate::notes::FormNotes;
use crate::output::TreeOutput;
use crate::output::constants::Quoter;
use crate::output::recursive::Groups;
use crate::sightings::Sightings;
use crate::syntax::binding::{EnvironmentId, MacroId, Serial};
use crate::syntax::scope::{RibKind, Scope};
use crate::syntax::{HeldObject, Syntax, SyntaxLabel};

/// Expands at most one program, and any number of single forms.
pub struct Expander {
    pub(crate) options: Options,
    pub(crate) files: SourceFiles,
    pub(crate) search: SearchPath,
    pub(crate) names: NameResolver,
    pub(crate) globals: Globals,
    pub(crate) macros: Macros,
    pub(crate) libraries: Libraries,
    pub(crate) agenda: Agenda,
    pub(crate) output: TreeOutput,
    pub(crate) budget: Budget,
    pub(crate) program: ProgramState,
    pub(crate) place: ExpansionPlace,
    /// Those of the form being expanded.
    pub(crate) notes: FormNotes,
    pub(crate) results: Results,
    pub(crate) host: Option<Rc<dyn Host>>,
}

/// Runs Scheme code for the expander. That code may use the expander in turn.
pub trait Host {
    /// Comes first if no program is running, with the variable that is to hold `raise-fault`.
    fn start(&self, _raise_fault: GlobalId) {}

    /// Runs the items, and gives the value of the last.
    fn evaluate(
        &self,
        expander: &mut Expander,
        items: Vec<Item>,
        at: Span,
    ) -> Result<HeldObject, HostFailure>;

    fn transform(&self, expander: &mut Expander, usage: MacroUse) -> Result<Syntax, HostFailure>;

    /// Says that the code from here on is for another top-level form, which has its own time.
    fn start_form(&self) {}
}

#[derive(Default)]
pub struct ProgramState {
    /// The interaction environment, once there is one.
    pub top: Option<EnvironmentId>,
    /// Whether the host is running the program itself, rather than only its transformers.
    pub is_running: bool,
    pub has_started_host: bool,
    pub is_r6rs: bool,
    /// Whether someone is typing the forms, and would rather hear of a likely error at once.
    pub is_attended: bool,
    /// Whether its top level has been given the names that evaluated code expects there.
    pub has_borrowed_for_eval: bool,
    /// Whether code that is known only at run time may redefine any name of its top level.
    pub is_open: bool,
    pub foresight: Foresight,
    /// The constants of its compiled code that work on syntax objects.
    pub literals: Vec<Rc<Literal>>,
    /// The library's procedure that calls transformers, once it has been needed.
    pub transformer_driver: Option<HeldObject>,
    /// The same, but it catches what they raise.
    pub quiet_driver: Option<HeldObject>,
    /// How many requests to expand a form are under way, one inside the other.
    pub open_requests: usize,
}

/// What nothing later can take back.
#[derive(Default)]
pub struct Results {
    pub diagnostics: Vec<Diagnostic>,
    /// The form that the latest request failed on.
    pub faulty_form: Option<Syntax>,
    pub sightings: Sightings,
    /// How often expansion has gone on after a form that did not end.
    pub resumptions: usize,
    /// Whether a macro has failed where it might have defined names. From then on, a name that
    /// nothing binds is more likely that error's consequence than another error.
    pub has_lost_definitions: bool,
    /// The variables that are used in the hope that evaluated code defines them.
    pub awaited: Vec<GlobalId>,
    /// How many unbound names have been explained.
    pub hinted: usize,
    /// Each `(load "name")` that was not compiled in, and whether it could have been.
    pub run_time_loads: Vec<(Span, bool)>,
    /// The expander itself, for a program that needs one when it runs.
    pub snapshot: Option<Vec<u8>>,
}

/// Where expansion has got to, within one top-level form or transformer.
pub struct ExpansionPlace {
    pub scope: Scope,
    /// `None` while the forms of a top level are only being scanned.
    pub unit: Option<Serial>,
    /// Whether the code is to run during expansion.
    pub is_meta: bool,
    /// Whether it is inside a `lambda`, and so may run long after the form.
    pub is_in_procedure: bool,
    /// What `syntax-parameterize` has put in place of each keyword, innermost last.
    pub overrides: Vec<(MacroId, MacroId)>,
    pub groups: Groups,
    /// The datum labels of the expressions being expanded.
    pub labels: Vec<SyntaxLabel>,
    /// What to undo when the binding forms around this place end.
    pub bound: Vec<Bound>,
}

pub enum Bound {
    Local(LocalId),
    Macro(MacroId),
    /// With the value that it had before.
    Property(Property, Option<MacroId>),
}

impl ExpansionPlace {
    pub fn new(scope: Scope) -> ExpansionPlace {
        ExpansionPlace {
            scope,
            unit: None,
            is_meta: false,
            is_in_procedure: false,
            overrides: Vec::new(),
            groups: Groups::default(),
            labels: Vec::new(),
            bound: Vec::new(),
        }
    }
}

impl Expander {
    pub fn new(options: Options, host: Option<Rc<dyn Host>>) -> Expander {
        let mut files = SourceFiles::default();
        let names = NameResolver::new(|name| files.intern(name));
        let search = SearchPath::new(&options, "".as_ref());
        Expander {
            place: ExpansionPlace::new(Scope::top(names.built_in_top())),
            options,
            files,
            search,
            names,
            globals: Globals::default(),
            macros: Macros::default(),
            libraries: Libraries::default(),
            agenda: Agenda::default(),
            output: TreeOutput::default(),
            budget: Budget::default(),
            program: ProgramState::default(),
            notes: FormNotes::default(),
            results: Results::default(),
            host,
        }
    }

    pub(crate) fn top(&self) -> EnvironmentId {
        self.place.scope.top
    }

    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        if !self.budget.has_given_up() {
            self.notes.diagnostics.push(diagnostic);
        }
    }

    /// Reports an error and gives `None`, so that expansion can go on to find others.
    pub(crate) fn recover<T>(&mut self, result: Expanded<T>) -> Option<T> {
        result.map_err(|error| self.report(*error)).ok()
    }

    /// To be called once a form has been expanded, with the number of errors before it.
    pub(crate) fn blame(&mut self, form: &Syntax, earlier_errors: usize) {
        if self.notes.error_count() > earlier_errors && self.program.is_running {
            self.notes.faulty_form.get_or_insert_with(|| form.clone());
        }
    }

    /// Runs a step that may recurse without bound.
    pub(crate) fn nested<T>(
        &mut self,
        span: Span,
        step: impl FnOnce(&mut Self) -> Expanded<T>,
    ) -> Expanded<T> {
        self.budget.descend(span)?;
        let result = step(self);
        self.budget.ascend();
        result
    }

    pub(crate) fn enter(&mut self, scope: Scope) -> Scope {
        self.names.open_ribs.focus(&scope);
        std::mem::replace(&mut self.place.scope, scope)
    }

    pub(crate) fn add_rib(&mut self, kind: RibKind) -> Scope {
        let inner = self.place.scope.with_rib(self.names.serials.take_next(), kind);
        self.enter(inner)
    }

    /// Runs a step with a new rib, and ends whatever the step binds.
    pub(crate) fn in_scope<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, kept) = (self.add_rib(RibKind::Ordinary), self.place.bound.len());
        let result = step(self);
        self.unbind(kept);
        self.enter(outer);
        result
    }

    fn unbind(&mut self, kept: usize) {
        for bound in self.place.bound.drain(kept..).rev() {
            match bound {
                Bound::Local(local) => self.output.is_in_scope[local.0 as usize] = false,
                Bound::Macro(id) => _ = self.macros.table.remove(id),
                Bound::Property(property, Some(earlier)) => {
                    self.macros.properties.insert(property, earlier);
                }
                Bound::Property(property, None) => _ = self.macros.properties.remove(&property),
            }
        }
    }

    /// Runs a step somewhere else altogether, at a past moment of that top level if one is given.
    pub(crate) fn elsewhere<T>(
        &mut self,
        place: ExpansionPlace,
        moment: Option<Moment>,
        step: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let top = place.scope.top;
        self.names.open_ribs.focus(&place.scope);
        let outer = std::mem::replace(&mut self.place, place);
        let now = moment.and_then(|moment| self.set_moment(top, moment));
        let reserve = self.budget.refuel();
        let result = step(self);
        self.budget.restore(reserve);
        if let Some(now) = now {
            self.set_moment(top, now);
        }
        self.unbind(0);
        self.names.open_ribs.focus(&outer.scope);
        self.place = outer;
        result
    }

    /// Gives the moment that it was.
    fn set_moment(&mut self, top: EnvironmentId, moment: Moment) -> Option<Moment> {
        Some(std::mem::replace(&mut self.names.environments.get_mut(top)?.now, moment))
    }

    pub(crate) fn now(&self) -> Moment {
        self.names.environments.get(self.top()).map_or(Moment::default(), |it| it.now)
    }

    /// A place at which code of its own is expanded: that of a top-level form or a transformer.
    pub(crate) fn new_unit(&mut self, scope: Scope, is_meta: bool) -> ExpansionPlace {
        ExpansionPlace {
            unit: Some(self.names.serials.take_next()),
            is_meta,
            ..ExpansionPlace::new(scope)
        }
    }

    /// Runs a step, and gives its notes apart.
    pub(crate) fn noting<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> (T, FormNotes) {
        let outer = std::mem::take(&mut self.notes);
        let result = step(self);
        (result, std::mem::replace(&mut self.notes, outer))
    }

    pub(crate) fn quoted(&mut self, datum: &Syntax) -> Expanded<Expr> {
        let (output, budget, labelled) = (&mut self.output, &mut self.budget, &self.files.labelled);
        let id = Quoter { output, budget, labelled }.datum(datum)?;
        Ok(Expr { kind: ExprKind::Constant(id), span: datum.span })
    }
}
