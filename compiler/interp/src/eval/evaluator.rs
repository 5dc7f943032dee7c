//! What joins the expander to the machine, for one runtime.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use brolga_front::host::{HostFailure, MacroUse};
use brolga_front::syntax::{HeldObject, Syntax};
use brolga_front::{Embedded, Evaluation, Expander, Host};
use brolga_runtime::handles::Root;
use brolga_runtime::value::Bytevector;
use brolga_runtime::{Runtime, Value};
use brolga_source::Span;
use brolga_tree::{GlobalId, Item};

use super::lent::Lent;
use super::suspension::Suspensions;
use crate::machine::Machine;
use crate::objects::GlobalCell;
use crate::prepare::{Image, Keeper, PreparedUnit, prepare};
use crate::syntax::{Invocation, SyntaxTables, SyntaxViolation};

pub struct Evaluator {
    pub runtime: Lent<Runtime>,
    pub expander: Lent<Expander>,
    /// The bytevector that the expander is restored from, when it is first needed.
    pub snapshot: Cell<Option<Root>>,
    /// Where the program has got to among its macros, if the expander has not been told.
    pub moment: Cell<Option<u32>>,
    pub image: RefCell<Image>,
    /// Borrowed while it runs.
    pub machine: RefCell<Machine>,
    pub suspensions: Suspensions,
    pub syntax: RefCell<SyntaxTables>,
    /// The calls of transformers that are under way, innermost last.
    pub invocations: RefCell<Vec<Invocation>>,
    pub latest_violation: Cell<Option<SyntaxViolation>>,
    pub itself: Weak<Evaluator>,
}

impl Evaluator {
    /// `raise_fault` is the variable that is to hold the procedure of that name.
    pub fn install(rt: &mut Runtime, raise_fault: GlobalId) -> Rc<Evaluator> {
        let mut image = Image::new(rt);
        let name = rt.symbols.intern("raise-fault");
        let raise_fault: GlobalCell = image.cell_named(rt, raise_fault, Keeper::Runtime, |_| name);
        let evaluator = Rc::new_cyclic(|itself| Evaluator {
            runtime: Lent::default(),
            expander: Lent::default(),
            snapshot: Cell::new(None),
            moment: Cell::new(None),
            image: RefCell::new(image),
            machine: RefCell::new(Machine::new(raise_fault)),
            suspensions: Suspensions::default(),
            syntax: RefCell::new(SyntaxTables::new(rt)),
            invocations: RefCell::default(),
            latest_violation: Cell::new(None),
            itself: itself.clone(),
        });
        rt.interpreter = Some(evaluator.clone());
        evaluator
    }

    pub fn of(rt: &Runtime) -> Rc<Evaluator> {
        let installed = rt.interpreter.clone().and_then(|state| state.downcast().ok());
        installed.expect("a program that needs an evaluator installs one first")
    }

    /// Runs the body of a primitive, which reaches the runtime through [`Evaluator::rt`].
    pub fn enter<T>(rt: &mut Runtime, body: impl FnOnce(&Rc<Evaluator>) -> T) -> T {
        let evaluator = Evaluator::of(rt);
        evaluator.syntax.borrow_mut().forget_dead();
        evaluator.runtime.lend(rt, || body(&evaluator))
    }

    /// The action must not look inside any syntax, which may need the runtime itself.
    #[inline]
    pub fn rt<T>(&self, action: impl FnOnce(&mut Runtime) -> T) -> T {
        self.runtime.with(action)
    }

    pub fn with_expander<T>(&self, action: impl FnOnce(&mut Expander) -> T) -> T {
        if let Some(snapshot) = self.snapshot.take() {
            let bytes: Bytevector = snapshot.get().view().expect("a snapshot is a bytevector");
            let bytes: Vec<u8> = bytes.cells().iter().map(Cell::get).collect();
            self.expander.own(Box::new(Expander::restore(&bytes, self.host())));
        }
        self.expander.with(|expander| {
            if let Some(moment) = self.moment.take() {
                expander.reach_moment(moment);
            }
            action(expander)
        })
    }

    pub fn host(&self) -> Rc<dyn Host> {
        Rc::new(ProgramHost(self.itself.clone()))
    }

    /// A thunk that runs the items.
    pub fn prepare(
        &self,
        expander: &mut Expander,
        Evaluation { items, has_value }: &Evaluation,
    ) -> Value {
        self.free_dead_environments(expander);
        let expander = &*expander;
        let embedded = |rt: &mut Runtime, number: u32| match &expander.embedded()[number as usize] {
            Embedded::Object(object) => self.value_of_object(object),
            Embedded::Uninterned(symbol) => self.symbol_value(rt, symbol),
            Embedded::Literal(literal) => self.syntax.borrow_mut().add_literal(rt, literal.clone()),
        };
        let unit = PreparedUnit {
            items,
            tables: expander.tables(),
            sources: expander.sources(),
            has_value: *has_value,
            embedded: &embedded,
            keeper: &|global| expander.home_of(global).map_or(Keeper::Code, Keeper::Environment),
            is_permanent: false,
        };
        self.rt(|rt| prepare(rt, &mut self.image.borrow_mut(), unit))
    }

    pub(super) fn free_dead_environments(&self, expander: &mut Expander) {
        let dead = self.image.borrow_mut().take_dead_environments();
        for environment in dead {
            expander.free_environment(environment);
        }
        self.image.borrow_mut().forget_cells(expander.take_freed_globals());
    }

    pub fn evaluate(
        &self,
        expander: &mut Expander,
        items: Vec<Item>,
    ) -> Result<HeldObject, HostFailure> {
        let thunk = self.prepare(expander, &Evaluation { items, has_value: true });
        self.call(expander, thunk, Vec::new()).map(|value| self.hold(value))
    }

    /// Calls a procedure for the expander. The result must be rooted before any code runs again.
    pub fn call(
        &self,
        expander: &mut Expander,
        procedure: Value,
        arguments: Vec<Value>,
    ) -> Result<Value, HostFailure> {
        self.expander.lend(expander, || {
            if self.suspensions.is_inside() {
                self.suspensions.ask_driver(procedure, arguments)
            } else {
                self.call_directly(procedure, arguments)
            }
        })
    }
}

/// The host of an expander that serves a running program.
struct ProgramHost(Weak<Evaluator>);

impl ProgramHost {
    fn evaluator(&self) -> Rc<Evaluator> {
        self.0.upgrade().expect("the evaluator owns its expander")
    }
}

impl Host for ProgramHost {
    fn evaluate(
        &self,
        expander: &mut Expander,
        items: Vec<Item>,
        _: Span,
    ) -> Result<HeldObject, HostFailure> {
        self.evaluator().evaluate(expander, items)
    }

    fn transform(&self, expander: &mut Expander, usage: MacroUse) -> Result<Syntax, HostFailure> {
        self.evaluator().transform(expander, usage)
    }
}
