//! The expander's state, and the expansion of variables and calls. `forms` has the special forms.

use brolga_abi::Primitive;
use brolga_source::{Diagnostic, SourceMap, Span};
use brolga_tree::{Constant, Expr, ExprKind, GlobalId, Local, LocalId, Tables};
use rustc_hash::FxHashMap;

use crate::constants::Constants;
use crate::files::Files;
use crate::libraries::Libraries;
use crate::macros::Macro;
use crate::recursive::Groups;
use crate::scope::{Binding, Identifier, Scopes};
use crate::special::Special;
use crate::syntax::{Kind, Syntax};
use crate::top_level::{GlobalState, Integration, TopLevels};
use crate::{Expanded, Options};

/// How deeply expressions may nest, once macros have had their say.
const MAX_DEPTH: usize = brolga_reader::MAX_NESTING + 10_000;

/// The work that one top-level form may take. Copying a piece of syntax is one unit.
const FUEL: usize = 60_000_000;
const FUEL_PER_EXPRESSION: usize = 20;

pub struct Expander {
    pub options: Options,
    pub sources: SourceMap,
    pub files: Files,
    pub tables: Tables,
    pub scopes: Scopes,
    pub constants: Constants,
    pub macros: Vec<Macro>,
    pub libraries: Libraries,
    pub globals: Vec<GlobalState>,
    pub primitive_wrappers: FxHashMap<Primitive, GlobalId>,
    pub top_levels: TopLevels,
    pub groups: Groups,
    pub diagnostics: Vec<Diagnostic>,
    fuel: usize,
    depth: usize,
    /// Set once a limit is passed. From then on everything fails at once, and silently.
    pub has_given_up: bool,
}

pub fn expr(kind: ExprKind, span: Span) -> Expr {
    Expr { kind, span }
}

pub fn primitive(primitive: Primitive, operands: impl Into<Vec<Expr>>, span: Span) -> Expr {
    expr(ExprKind::Primitive(primitive, operands.into()), span)
}

pub fn fail<T>(diagnostic: Diagnostic) -> Expanded<T> {
    Err(Box::new(diagnostic))
}

impl Expander {
    pub fn new(options: Options, files: Files) -> Expander {
        let mut scopes = Scopes::new();
        let specials = Special::ALL.iter().map(|&it| (it.name(), Binding::Special(it)));
        for (name, binding) in
            specials.chain(Primitive::ALL.iter().map(|&it| (it.name(), Binding::Primitive(it))))
        {
            let identifier = scopes.intern(name);
            scopes.bind_top(Scopes::BUILT_IN, identifier, binding, true);
        }
        Expander {
            options,
            sources: SourceMap::default(),
            files,
            tables: Tables::default(),
            libraries: Libraries::new(&scopes),
            scopes,
            constants: Constants::default(),
            macros: Vec::new(),
            globals: Vec::new(),
            primitive_wrappers: FxHashMap::default(),
            top_levels: TopLevels::default(),
            groups: Groups::default(),
            diagnostics: Vec::new(),
            fuel: FUEL,
            depth: 0,
            has_given_up: false,
        }
    }

    /// Reports an error and gives `None`, so that expansion can go on to find others.
    pub fn recover<T>(&mut self, result: Expanded<T>) -> Option<T> {
        result.map_err(|error| self.diagnostics.extend((!self.has_given_up).then_some(*error))).ok()
    }

    pub fn refuel(&mut self) {
        self.fuel = FUEL;
    }

    pub fn spend(&mut self, units: usize, span: Span) -> Expanded<()> {
        self.fuel = self.fuel.saturating_sub(units);
        if self.fuel > 0 && !self.has_given_up {
            return Ok(());
        }
        let error =
            Diagnostic::error(span, "the expansion of this form does not end, or grows too large");
        self.give_up(
            error.hint("check that each recursive macro reaches a rule that does not use it again"),
        )
    }

    /// Pays ahead for a walk over all of a form, which sharing can make exponentially large.
    pub fn spend_on_walk(&mut self, form: &Syntax) -> Expanded<()> {
        let mut pending = vec![form];
        while let Some(part) = pending.pop() {
            self.spend(FUEL_PER_EXPRESSION, form.span)?;
            if let Kind::List(items, _) | Kind::Vector(items) = &part.kind {
                pending.extend(items.iter());
            }
            if let Kind::List(_, Some(inner)) | Kind::Labelled(_, inner) = &part.kind {
                pending.push(inner);
            }
        }
        Ok(())
    }

    /// Runs a step that may recurse without bound.
    pub fn nested<T>(
        &mut self,
        span: Span,
        step: impl FnOnce(&mut Self) -> Expanded<T>,
    ) -> Expanded<T> {
        if self.depth == MAX_DEPTH {
            let error = Diagnostic::error(
                span,
                format!("this expands to code nested more than {MAX_DEPTH} deep"),
            );
            return self.give_up(error.hint("a macro may be using itself without end"));
        }
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    fn give_up<T>(&mut self, error: Diagnostic) -> Expanded<T> {
        if !std::mem::replace(&mut self.has_given_up, true) {
            self.diagnostics.push(error.clone());
        }
        fail(error)
    }

    pub fn in_scope<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.open_scope();
        let result = step(self);
        self.scopes.close_scope();
        result
    }

    /// What the identifier at the head of a list is bound to.
    pub fn head_binding(&self, form: &Syntax) -> Option<Binding> {
        self.scopes.resolve(form.head()?).binding
    }

    pub fn is_keyword(&self, syntax: &Syntax, keyword: Special) -> bool {
        syntax
            .as_identifier()
            .is_some_and(|it| self.scopes.resolve(it).binding == Some(Binding::Special(keyword)))
    }

    /// The name of a symbol that is matched by its spelling, as in a library declaration.
    pub fn spelling(&self, syntax: &Syntax) -> Option<&str> {
        Some(self.scopes.name(syntax.as_identifier()?))
    }

    /// Expands a form until it is no use of a macro.
    pub fn expand_head(&mut self, form: &Syntax) -> Expanded<Syntax> {
        let mut form = form.clone();
        while let Some(Binding::Macro(id)) = self.head_binding(&form) {
            form = self.apply_macro(id, &form)?;
        }
        Ok(form)
    }

    pub fn expression(&mut self, form: &Syntax) -> Expr {
        let result = self.nested(form.span, |this| this.try_expression(form));
        self.recover(result).unwrap_or_else(|| self.unspecified(form.span))
    }

    pub fn expressions(&mut self, forms: &[Syntax]) -> Vec<Expr> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    /// An expression that is about to be bound to a name, which a procedure then takes as its own.
    pub fn named_expression(&mut self, form: &Syntax, name: Identifier) -> Expr {
        let mut value = self.expression(form);
        if let ExprKind::Lambda(lambda) = &mut value.kind {
            lambda.name.get_or_insert_with(|| self.scopes.name(name).clone());
        }
        value
    }

    fn try_expression(&mut self, form: &Syntax) -> Expanded<Expr> {
        self.spend(FUEL_PER_EXPRESSION, form.span)?;
        let form = self.expand_head(form)?;
        match &form.kind {
            Kind::Identifier(identifier) => self.variable(*identifier, form.span),
            Kind::List(..) if let Some(Binding::Special(special)) = self.head_binding(&form) => {
                self.special_form(special, &form)
            }
            Kind::List(items, None) if !items.is_empty() => {
                Ok(self.call(&items[0], &items[1..], form.span))
            }
            Kind::List(_, None) => fail(
                Diagnostic::error(form.span, "`()` is not an expression")
                    .hint("the empty list is written '()"),
            ),
            Kind::List(_, Some(tail)) => fail(
                Diagnostic::error(tail.span, "a call cannot have a dotted tail")
                    .hint("`apply` calls a procedure on a list of arguments"),
            ),
            Kind::Labelled(label, inner) => self.labelled_code(*label, inner),
            Kind::Reference(label) if let Some(code) = self.shared_code(*label, form.span)? => {
                Ok(self.expression(&code))
            }
            Kind::Atom(_) | Kind::Vector(_) | Kind::Reference(_) => self.quoted(&form),
        }
    }

    fn variable(&mut self, identifier: Identifier, span: Span) -> Expanded<Expr> {
        let resolved = self.scopes.resolve(identifier);
        let global = match resolved.binding {
            Some(Binding::Local(local)) => return Ok(self.local(local, span)),
            Some(Binding::Global(global)) => global,
            Some(Binding::Primitive(primitive)) => self.wrapper(primitive),
            None => self.unbound(identifier, resolved, span)?,
            Some(syntax) => {
                let name = self.scopes.name(identifier);
                let error = Diagnostic::error(
                    span,
                    format!("`{name}` is syntax, so it cannot be used as a value"),
                );
                return fail(match syntax {
                    Binding::Special(special) => {
                        error.hint(format!("it is used as in {}", special.shape()))
                    }
                    _ => error.hint("wrap it in a `lambda` to get a procedure"),
                });
            }
        };
        Ok(expr(ExprKind::Global(global), span))
    }

    pub fn local(&mut self, local: LocalId, span: Span) -> Expr {
        self.groups.note_use(local);
        expr(ExprKind::Local(local), span)
    }

    fn call(&mut self, operator: &Syntax, operands: &[Syntax], span: Span) -> Expr {
        let integration =
            match operator.as_identifier().and_then(|it| self.scopes.resolve(it).binding) {
                Some(Binding::Primitive(primitive)) => Some(Integration::Direct(primitive)),
                Some(Binding::Global(global)) => self.globals[global.0 as usize].integration,
                _ => None,
            };
        match integration {
            Some(Integration::Direct(op)) if op.arity().accepts(operands.len()) => {
                primitive(op, self.expressions(operands), span)
            }
            // Nesting leftwards is only for a modest number of operands.
            Some(Integration::Fold(op)) if (2..=64).contains(&operands.len()) => {
                let operands = self.expressions(operands).into_iter();
                operands
                    .reduce(|left, right| primitive(op, [left, right], span))
                    .expect("there are operands")
            }
            _ => {
                let operator = self.expression(operator);
                call(operator, self.expressions(operands), span)
            }
        }
    }

    /// Makes a variable that no identifier names.
    pub fn temporary(&mut self, name: &str, span: Span) -> LocalId {
        self.tables.locals.push(Local { name: name.into(), span, assigned: false });
        LocalId(self.tables.locals.len() as u32 - 1)
    }

    /// Binds a new variable in the innermost scope.
    pub fn bind_local(&mut self, variable: &Syntax) -> Expanded<LocalId> {
        let identifier = self.expect_identifier(variable, "a variable's name")?;
        let name = self.scopes.name(identifier).clone();
        if let Some(earlier) = self.scopes.bound_in_innermost(identifier) {
            let error = Diagnostic::error(variable.span, format!("`{name}` is bound twice"))
                .label("bound again here");
            return fail(match earlier {
                Binding::Local(first) => error.also(self.tables[first].span, "first bound here"),
                _ => error,
            });
        }
        self.tables.locals.push(Local { name, span: variable.span, assigned: false });
        let local = LocalId(self.tables.locals.len() as u32 - 1);
        self.scopes.bind(identifier, Binding::Local(local));
        Ok(local)
    }

    pub fn expect_identifier(&self, syntax: &Syntax, role: &str) -> Expanded<Identifier> {
        syntax.as_identifier().map_or_else(|| self.expected(role, syntax), Ok)
    }

    pub fn expect_list<'s>(&self, syntax: &'s Syntax, role: &str) -> Expanded<&'s [Syntax]> {
        syntax.as_list().map_or_else(|| self.expected(role, syntax), Ok)
    }

    pub fn expected<T>(&self, role: &str, found: &Syntax) -> Expanded<T> {
        fail(Diagnostic::error(
            found.span,
            format!("expected {role}, but found `{}`", found.show(&self.scopes)),
        ))
    }

    pub fn unspecified(&mut self, span: Span) -> Expr {
        self.constant(Constant::Unspecified, span)
    }
}

/// A call. One of a `lambda` written in place becomes a `Let`.
pub fn call(mut operator: Expr, operands: Vec<Expr>, span: Span) -> Expr {
    if let ExprKind::Lambda(lambda) = &mut operator.kind
        && let Some(clause) =
            lambda.clauses.pop_if(|it| it.rest.is_none() && it.parameters.len() == operands.len())
    {
        if lambda.clauses.is_empty() {
            let bindings = clause.parameters.into_iter().map(Some).zip(operands).collect();
            return expr(ExprKind::Let(bindings, Box::new(clause.body)), span);
        }
        lambda.clauses.push(clause);
    }
    expr(ExprKind::Call(Box::new(operator), operands), span)
}
