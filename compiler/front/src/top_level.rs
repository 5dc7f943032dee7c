//! Top levels and their variables.
//!
//! A top level's forms are first scanned for definitions, and then expanded, so a procedure may
//! mention what is defined after it. A standard definition is expanded only if it is reached.

use brolga_abi::Primitive;
use brolga_source::{Diagnostic, Span};
use brolga_tree::{Clause, Expr, ExprKind, Global, GlobalId, Item, Lambda, Name};
use rustc_hash::FxHashMap;

use crate::Expanded;
use crate::body::Scanned;
use crate::expander::{Expander, expr, fail, primitive};
use crate::forms::malformed;
use crate::scope::{Binding, EnvironmentId, Identifier, Moment, Resolved};
use crate::special::Special;
use crate::syntax::Syntax;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TopKind {
    Standard,
    Library,
    /// A program with imports.
    Program,
    /// A program made from classic Lisp, which may import internal libraries.
    Translated,
    /// A program with no import: an unbound name is only a warning, and any name may be assigned.
    Classroom,
    /// For `eval` and the REPL, where a later form may define what an earlier one mentions.
    Interactive,
    /// For `eval`, with nothing but its imports.
    Frozen,
}

#[derive(Default)]
pub struct TopLevels {
    kinds: FxHashMap<EnvironmentId, TopKind>,
    /// The user's items that have not been handed out yet.
    pub items: Vec<Item>,
    /// Whether an imported name has just become a variable of the program's own.
    has_adopted: bool,
}

#[derive(Default)]
pub struct GlobalState {
    pub is_standard: bool,
    /// A standard definition that nothing has reached yet.
    pub deferred: Option<Deferred>,
    pub integration: Option<Integration>,
    /// The imported variable of the same name, whose value this has until its definition runs.
    pub shadows: Option<Binding>,
    pub definitions: usize,
}

pub enum Deferred {
    Form(EnvironmentId, Identifier, Syntax),
    /// A primitive used as a value.
    Wrapper(Primitive),
}

/// How a call of a standard procedure becomes a primitive.
#[derive(Clone, Copy)]
pub enum Integration {
    Direct(Primitive),
    Fold(Primitive),
}

/// A form that has been scanned, and is waiting to be expanded.
struct Waiting {
    defines: Option<(GlobalId, Identifier)>,
    form: Syntax,
    moment: Moment,
}

impl Expander {
    pub fn new_top_level(&mut self, kind: TopKind) -> EnvironmentId {
        let top = self.scopes.new_top();
        self.set_top_kind(top, kind);
        top
    }

    pub fn set_top_kind(&mut self, top: EnvironmentId, kind: TopKind) {
        self.top_levels.kinds.insert(top, kind);
    }

    pub fn top_kind(&self, top: EnvironmentId) -> TopKind {
        self.top_levels.kinds.get(&top).copied().unwrap_or(TopKind::Standard)
    }

    pub fn is_standard_top(&self, top: EnvironmentId) -> bool {
        self.top_kind(top) == TopKind::Standard
    }

    pub fn is_interactive(&self) -> bool {
        matches!(self.top_kind(self.scopes.top), TopKind::Interactive | TopKind::Frozen)
    }

    pub fn is_standard(&self, binding: Binding) -> bool {
        match binding {
            Binding::Global(global) => self.globals[global.0 as usize].is_standard,
            Binding::Macro(id) => self.is_standard_top(self.macro_home(id)),
            _ => true,
        }
    }

    pub fn at_top_level<T>(&mut self, top: EnvironmentId, step: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::replace(&mut self.scopes.top, top), self.scopes.now);
        self.scopes.catch_up();
        let result = step(self);
        (self.scopes.top, self.scopes.now) = outer;
        result
    }

    /// Runs a step that loads libraries, from within an expression.
    pub fn outside_all_scopes<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let suspended = self.scopes.suspend();
        let result = step(self);
        self.scopes.resume(suspended);
        result
    }

    /// Adds the forms' items to those waiting to be handed out.
    pub fn top_level_forms(&mut self, forms: Vec<Syntax>) {
        let mut waiting = Vec::new();
        for form in forms {
            self.refuel();
            let mut pending = vec![form];
            while let Some(form) = pending.pop().filter(|_| !self.has_given_up) {
                let scanned = self.top_level_form(&form, &mut pending, &mut waiting);
                self.recover(scanned);
            }
        }
        let reported = self.diagnostics.len();
        let mut items = self.expand_waiting(&waiting);
        // Code before the `set!` took the name for the unchanging imported one.
        if std::mem::take(&mut self.top_levels.has_adopted)
            && !self.has_given_up
            && !self.is_interactive()
        {
            self.diagnostics.truncate(reported);
            items = self.expand_waiting(&waiting);
        }
        // A form that failed in the REPL must not run with the next one.
        if !(self.is_interactive() && self.has_errors()) {
            self.top_levels.items.append(&mut items);
        }
    }

    fn top_level_form(
        &mut self,
        form: &Syntax,
        pending: &mut Vec<Syntax>,
        waiting: &mut Vec<Waiting>,
    ) -> Expanded<()> {
        let top = self.scopes.top;
        self.scopes.catch_up();
        match self.scan(form)? {
            Scanned::Spliced(forms) => pending.extend(forms.into_iter().rev()),
            Scanned::Other(form) if !self.is_directive(&form) => {
                waiting.push(Waiting { defines: None, form, moment: self.scopes.now })
            }
            _ if self.top_kind(top) == TopKind::Frozen => {
                return fail(Diagnostic::error(form.span, "this environment cannot be changed"));
            }
            Scanned::Keyword(keyword, binding) => self.scopes.bind_top(
                top,
                self.expect_identifier(&keyword, "a name")?,
                binding,
                false,
            ),
            Scanned::Variables(definitions) => {
                for (name, value) in definitions {
                    self.define_global(&name, value, waiting)?;
                }
            }
            Scanned::Other(form) if self.is_declaration(&form, "import") => {
                self.import(&self.expect_list(&form, "import sets")?[1..])?
            }
            Scanned::Other(form) if self.is_declaration(&form, "define-library") => {
                self.define_library(&form, TopKind::Library)?
            }
            Scanned::Other(form) => self.define_integrated(&form, waiting)?,
        }
        Ok(())
    }

    /// Whether a form is one of those that only a top level may have.
    fn is_directive(&self, form: &Syntax) -> bool {
        self.is_declaration(form, "import")
            || self.is_declaration(form, "define-library")
            || self.head_binding(form) == Some(Binding::Special(Special::DefineIntegrated))
    }

    fn expand_waiting(&mut self, waiting: &[Waiting]) -> Vec<Item> {
        let expand = |Waiting { defines, form, moment }: &Waiting| {
            self.refuel();
            self.scopes.now = *moment;
            match *defines {
                Some((global, name)) => Item::Define(global, self.named_expression(form, name)),
                None => Item::Run(self.expression(form)),
            }
        };
        waiting.iter().map(expand).collect()
    }

    fn define_global(
        &mut self,
        name: &Syntax,
        value: Syntax,
        waiting: &mut Vec<Waiting>,
    ) -> Expanded<GlobalId> {
        let (top, identifier) =
            (self.scopes.top, self.expect_identifier(name, "a name to define")?);
        let global =
            match self.scopes.top_binding(top, identifier).map(|it| (it.binding, it.is_imported)) {
                Some((Binding::Global(own), false)) => own,
                earlier => self.own_global(
                    top,
                    identifier,
                    earlier.map(|it| it.0).filter(|it| !it.is_syntax()),
                    name.span,
                ),
            };
        let state = &mut self.globals[global.0 as usize];
        state.definitions += 1;
        self.tables.globals[global.0 as usize].assigned |= state.definitions > 1;
        if state.is_standard {
            state.deferred = Some(Deferred::Form(top, identifier, value));
        } else {
            waiting.push(Waiting {
                defines: Some((global, identifier)),
                form: value,
                moment: self.scopes.catch_up(),
            });
        }
        Ok(global)
    }

    fn define_integrated(&mut self, form: &Syntax, waiting: &mut Vec<Waiting>) -> Expanded<()> {
        let primitive =
            |syntax: &Syntax| match self.scopes.resolve(syntax.as_identifier()?).binding? {
                Binding::Primitive(primitive) => Some(primitive),
                _ => None,
            };
        let Some([_, name, how, value]) = form.as_list() else {
            return malformed(Special::DefineIntegrated, form.span);
        };
        let integration = match how.as_list() {
            Some([_fold, operator]) => primitive(operator).map(Integration::Fold),
            _ => primitive(how).map(Integration::Direct),
        };
        let integration = integration.map_or_else(|| self.expected("a primitive", how), Ok)?;
        let global = self.define_global(name, value.clone(), waiting)?;
        self.globals[global.0 as usize].integration = Some(integration);
        Ok(())
    }

    /// Binds a name to a new variable of a top level's own.
    fn own_global(
        &mut self,
        top: EnvironmentId,
        identifier: Identifier,
        shadows: Option<Binding>,
        span: Span,
    ) -> GlobalId {
        let state = GlobalState {
            is_standard: self.is_standard_top(top),
            shadows,
            ..GlobalState::default()
        };
        let global = self.new_global(self.scopes.name(identifier).clone(), span, state);
        self.scopes.bind_top(top, identifier, Binding::Global(global), false);
        if self.top_kind(top) == TopKind::Interactive {
            let inherited = self.inherited_value(global);
            self.top_levels.items.extend(inherited);
        }
        global
    }

    /// The item that gives a variable the value of the import that it shadows.
    pub fn inherited_value(&mut self, global: GlobalId) -> Option<Item> {
        let original = match self.globals[global.0 as usize].shadows.take()? {
            Binding::Global(original) => original,
            Binding::Primitive(primitive) => self.wrapper(primitive),
            _ => return None,
        };
        self.tables.globals[global.0 as usize].assigned = true;
        Some(Item::Define(global, expr(ExprKind::Global(original), Span::NONE)))
    }

    fn new_global(&mut self, name: Name, span: Span, state: GlobalState) -> GlobalId {
        self.tables.globals.push(Global { name, span, assigned: false, maybe_early: false });
        self.globals.push(state);
        GlobalId(self.globals.len() as u32 - 1)
    }

    /// The variable to use for a name that nothing binds, where that is allowed.
    pub fn unbound(
        &mut self,
        identifier: Identifier,
        resolved: Resolved,
        span: Span,
    ) -> Expanded<GlobalId> {
        let message = format!("`{}` is not defined", self.scopes.name(identifier));
        match self.top_kind(resolved.top) {
            TopKind::Interactive => {}
            TopKind::Classroom => {
                let warning = self.explain_unbound(Diagnostic::warning(span, message), identifier);
                self.diagnostics.push(warning);
            }
            _ => return fail(self.explain_unbound(Diagnostic::error(span, message), identifier)),
        }
        Ok(self.own_global(resolved.top, resolved.identifier, None, span))
    }

    /// The variable to assign in place of an imported one, where that is allowed.
    pub fn assigned_import(&mut self, resolved: Resolved, span: Span) -> Expanded<GlobalId> {
        if !matches!(self.top_kind(resolved.top), TopKind::Classroom | TopKind::Interactive) {
            let message = format!(
                "`{}` is imported, so it cannot be assigned",
                self.scopes.name(resolved.identifier)
            );
            return fail(Diagnostic::error(span, message).hint("define a variable of your own, or have the library export a procedure that assigns it"));
        }
        self.top_levels.has_adopted = true;
        Ok(self.own_global(resolved.top, resolved.identifier, resolved.binding, span))
    }

    /// The one procedure that stands for a primitive.
    pub fn wrapper(&mut self, primitive: Primitive) -> GlobalId {
        self.primitive_wrappers.get(&primitive).copied().unwrap_or_else(|| {
            let state = GlobalState {
                is_standard: true,
                deferred: Some(Deferred::Wrapper(primitive)),
                definitions: 1,
                ..GlobalState::default()
            };
            let global =
                self.new_global(primitive.name().trim_start_matches('%').into(), Span::NONE, state);
            self.primitive_wrappers.insert(primitive, global);
            global
        })
    }

    /// Expands a standard definition, unless that has been done.
    pub fn force(&mut self, global: GlobalId) -> Option<Expr> {
        Some(match self.globals[global.0 as usize].deferred.take()? {
            Deferred::Form(top, name, form) => {
                self.refuel();
                self.at_top_level(top, |this| this.named_expression(&form, name))
            }
            Deferred::Wrapper(wrapped) => {
                let span = Span::NONE;
                let parameters: Vec<_> = (0..wrapped.arity().required)
                    .map(|_| self.temporary("argument", span))
                    .collect();
                let operands: Vec<Expr> =
                    parameters.iter().map(|&it| expr(ExprKind::Local(it), span)).collect();
                let clauses = vec![Clause {
                    parameters,
                    rest: None,
                    body: primitive(wrapped, operands, span),
                }];
                expr(
                    ExprKind::Lambda(Box::new(Lambda {
                        name: Some(self.tables[global].name.clone()),
                        clauses,
                        span,
                    })),
                    span,
                )
            }
        })
    }
}
