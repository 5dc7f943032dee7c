//! Calls a transformer, and turns what it gives back into the expander's syntax.

use brolga_front::Expander;
use brolga_front::host::{HostFailure, MacroUse, UseSite, Wrapped};
use brolga_front::syntax::items::Joiner;
use brolga_front::syntax::{Syntax, SyntaxKind};
use brolga_runtime::value::{Pair, Symbol, Vector};
use brolga_runtime::{Fault, Outcome, Value};
use brolga_source::Span;

use super::datum::BoundedWalk;
use super::exposure::Exposure;
use super::held::{atom_of, pairs};
use crate::eval::Evaluator;

/// A call of a transformer that is under way.
pub struct Invocation {
    pub site: UseSite,
    /// Set if the transformer works on plain data.
    pub exposure: Option<Exposure>,
}

/// A syntax error that a transformer has raised.
pub struct SyntaxViolation {
    pub message: String,
    pub span: Option<Span>,
}

impl Evaluator {
    pub fn transform(
        &self,
        expander: &mut Expander,
        usage: MacroUse,
    ) -> Result<Syntax, HostFailure> {
        let MacroUse { driver, transformer, is_assignment, site } = usage;
        let arguments = vec![
            self.value_of_object(&transformer),
            self.wrap(site.form.clone()),
            is_assignment.into(),
        ];
        self.invocations.borrow_mut().push(Invocation { site, exposure: None });
        let result = self.call(expander, self.value_of_object(&driver), arguments);
        let invocation = self.invocations.borrow_mut().pop().expect("it was pushed above");
        let span = invocation.site.form.syntax.span;
        let mut output = TransformerOutput {
            evaluator: self,
            expander,
            invocation,
            walk: BoundedWalk::default(),
        };
        let syntax = output.syntax(result?, span, 0);
        syntax.map_err(|Fault(it)| HostFailure::Raised {
            message: it.headline(),
            backtrace: String::new(),
        })
    }

    /// A wrapped identifier, an alias, or a symbol while a transformer works on plain data.
    pub fn identifier(&self, value: Value) -> Option<Wrapped> {
        if let Some(wrapped) = self.unwrap(value) {
            return wrapped.syntax.as_identifier().is_some().then_some(wrapped);
        }
        let (symbol, invocations) = (value.view()?, self.invocations.borrow());
        let Invocation { site, exposure } = invocations.last()?;
        Some(exposure.as_ref()?.meaning(self.name_of(symbol), site))
    }

    pub fn expect_identifier(&self, value: Value) -> Outcome<Wrapped> {
        self.identifier(value).ok_or_else(|| Fault::wrong_type("an identifier", value))
    }
}

struct TransformerOutput<'a> {
    evaluator: &'a Evaluator,
    expander: &'a mut Expander,
    invocation: Invocation,
    walk: BoundedWalk,
}

impl TransformerOutput<'_> {
    /// What has no place of its own gets `span`.
    fn syntax(&mut self, value: Value, span: Span, depth: usize) -> Outcome<Syntax> {
        self.walk.visit(value, depth)?;
        if let Some(wrapped) = self.evaluator.unwrap(value) {
            return self.take_back(&wrapped);
        }
        if let Some(symbol) = value.view() {
            return self.symbol(symbol);
        }
        if let Some(vector) = value.view::<Vector>() {
            let items = vector.elements().iter().map(|item| self.syntax(item, span, depth + 1));
            return Ok(Syntax::new(
                SyntaxKind::Vector(items.collect::<Outcome<Vec<_>>>()?.into()),
                span,
            ));
        }
        if value.is::<Pair>() || value == Value::NULL {
            return self.list(value, span, depth);
        }
        let opaque = || Syntax::new(SyntaxKind::Object(self.evaluator.hold(value)), span);
        Ok(atom_of(value).map_or_else(opaque, |atom| Syntax::atom(atom, span)))
    }

    fn take_back(&mut self, wrapped: &Wrapped) -> Outcome<Syntax> {
        let syntax = self.expander.take_back(&mut self.invocation.site, wrapped);
        syntax.ok_or_else(|| Fault::new("its output is too large", &[]))
    }

    fn symbol(&mut self, symbol: Symbol) -> Outcome<Syntax> {
        let (name, Invocation { site, exposure }) =
            (self.evaluator.name_of(symbol), &self.invocation);
        let Some(exposure) = exposure else {
            let message = format!(
                "its output has the bare symbol `{name}`, \
                 where `#'{name}` or `datum->syntax` is needed"
            );
            return Err(Fault::new(message, &[]));
        };
        self.take_back(&exposure.meaning(name, site))
    }

    fn list(&mut self, list: Value, span: Span, depth: usize) -> Outcome<Syntax> {
        let span = self.origin(list).map_or(span, |(_, span)| *span);
        let (mut items, mut rest) = (Vec::new(), list);
        for pair in pairs(list) {
            items.push(match self.unchanged_identifier(pair) {
                Some(original) => original,
                None => self.syntax(pair.car(), span, depth + 1)?,
            });
            rest = pair.cdr();
        }
        let tail = (rest != Value::NULL).then(|| self.syntax(rest, span, depth + 1)).transpose()?;
        Ok(Syntax::dotted(Joiner::starting_with(items), tail, span))
    }

    fn origin(&self, pair: Value) -> Option<&(Syntax, Span)> {
        self.invocation.exposure.as_ref()?.pairs.get(&pair)
    }

    /// The very identifier that a pair of the input was made for, if it still has that name.
    fn unchanged_identifier(&self, pair: Pair) -> Option<Syntax> {
        let (original, _) = self.origin(pair.into())?;
        let identifier = original.as_identifier()?;
        let is_unchanged = match self.evaluator.unwrap(pair.car()) {
            Some(alias) => alias.is_input && alias.syntax.as_identifier() == Some(identifier),
            None => self.evaluator.name_of(pair.car().view()?) == identifier.name,
        };
        if is_unchanged { Some(original.clone()) } else { None }
    }
}
