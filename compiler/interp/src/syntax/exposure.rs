//! Plain data in place of syntax objects, for `er-macro-transformer`, `ir-macro-transformer` and
//! `define-macro`.
//!
//! An identifier that a plain symbol cannot stand for becomes an alias: an uninterned symbol with
//! its name, which turns back into the identifier in the transformer's output.

use brolga_front::host::{UseSite, Wrapped};
use brolga_front::syntax::identifier::Identifier;
use brolga_front::syntax::scope::Key;
use brolga_front::syntax::symbol::SyntaxSymbol;
use brolga_front::syntax::{Syntax, SyntaxKind};
use brolga_runtime::handles::Root;
use brolga_runtime::value::Pair;
use brolga_runtime::{Outcome, Value};
use brolga_source::Span;
use rustc_hash::FxHashMap;

use super::datum::BoundedWalk;
use crate::eval::Evaluator;

/// What a plain symbol in a transformer's output means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ExposureStyle {
    /// What it would mean if the user had written it.
    Explicit,
    /// What it means where the macro is defined.
    Implicit,
    /// What it meant in the input or, if it was not there, beside the macro's keyword.
    Unhygienic,
}

pub struct Exposure {
    style: ExposureStyle,
    /// The identifier that each plain symbol of the input stands for.
    plain: FxHashMap<SyntaxSymbol, Syntax>,
    /// So that one identifier always has one alias. The flag is [`Wrapped::is_input`].
    aliases: FxHashMap<(Key, bool), Root>,
    /// For each pair of the input, the syntax of its car and the place of its list.
    pub pairs: FxHashMap<Value, (Syntax, Span)>,
    /// Keeps the addresses in `pairs` from being used again.
    input: Option<Root>,
}

impl Exposure {
    pub fn new(style: ExposureStyle) -> Exposure {
        let (plain, aliases, pairs) = Default::default();
        Exposure { style, plain, aliases, pairs, input: None }
    }

    pub fn meaning(&self, name: SyntaxSymbol, site: &UseSite) -> Wrapped {
        let span = site.form.syntax.span;
        if let Some(known) = self.plain.get(&name) {
            return site.form.with(known.clone());
        }
        match self.style {
            ExposureStyle::Explicit => {
                site.form.with(Syntax::identifier(Identifier::plain(name, Span::NONE), span))
            }
            ExposureStyle::Implicit => renamed(name, site),
            ExposureStyle::Unhygienic => {
                site.form.with(Syntax::identifier(site.keyword.with_name(name), span))
            }
        }
    }

    pub fn alias(&mut self, evaluator: &Evaluator, identifier: Wrapped) -> Value {
        let key = identifier.syntax.as_identifier().expect("only identifiers have aliases").key();
        let root = self.aliases.entry((key, identifier.is_input)).or_insert_with(|| {
            let alias = evaluator.alias(identifier);
            evaluator.rt(|rt| rt.root(alias))
        });
        root.get()
    }

    pub fn expose(&mut self, evaluator: &Evaluator, form: &Wrapped) -> Outcome {
        let data = Exposer { exposure: self, evaluator, form, walk: BoundedWalk::default() }
            .data(&form.syntax, 0)?;
        self.input = Some(evaluator.rt(|rt| rt.root(data)));
        Ok(data)
    }
}

/// A name as a template in the macro's definition would have it.
pub fn renamed(name: SyntaxSymbol, site: &UseSite) -> Wrapped {
    let syntax = Syntax::identifier(Identifier::plain(name, Span::NONE), site.form.syntax.span);
    Wrapped { syntax, scope: site.defined_in.clone(), is_input: false }
}

struct Exposer<'a> {
    exposure: &'a mut Exposure,
    evaluator: &'a Evaluator,
    form: &'a Wrapped,
    walk: BoundedWalk,
}

impl Exposer<'_> {
    fn data(&mut self, syntax: &Syntax, depth: usize) -> Outcome {
        self.walk.visit(Value::NULL, depth)?;
        match syntax.kind() {
            SyntaxKind::Identifier(identifier) if self.can_be_plain(identifier, syntax) => {
                Ok(self.evaluator.rt(|rt| self.evaluator.symbol_value(rt, &identifier.name)))
            }
            SyntaxKind::Identifier(_) => {
                Ok(self.exposure.alias(self.evaluator, self.form.with(syntax.clone())))
            }
            SyntaxKind::List(items, tail) => {
                let values = self.all(items, depth)?;
                let mut list =
                    tail.as_ref().map_or(Ok(Value::NULL), |tail| self.data(tail, depth))?;
                for (item, value) in items.iter().zip(values).rev() {
                    let pair: Pair = self.evaluator.rt(|rt| rt.cons(value, list));
                    list = pair.into();
                    self.exposure.pairs.insert(list, (item.clone(), syntax.span));
                }
                Ok(list)
            }
            SyntaxKind::Vector(items) => {
                let values = self.all(items, depth)?;
                Ok(self.evaluator.rt(|rt| rt.vector(values.len(), values)).into())
            }
            _ => Ok(self.evaluator.wrap_part(self.form, syntax)),
        }
    }

    fn all(&mut self, items: &[Syntax], depth: usize) -> Outcome<Vec<Value>> {
        items.iter().map(|item| self.data(item, depth + 1)).collect()
    }

    fn can_be_plain(&mut self, identifier: &Identifier, syntax: &Syntax) -> bool {
        match self.exposure.style {
            ExposureStyle::Implicit => return false,
            ExposureStyle::Explicit if !identifier.is_plain() => return false,
            ExposureStyle::Explicit | ExposureStyle::Unhygienic => {}
        }
        let first = self.exposure.plain.entry(identifier.name.clone()).or_insert(syntax.clone());
        // A keyword such as `else` must be `eq?` to its symbol, whichever template it comes from.
        first.as_identifier().is_some_and(|first| {
            first == identifier
                || self.evaluator.with_expander(|it| {
                    it.mean_the_same_built_in(first, identifier, &self.form.scope)
                })
        })
    }
}
