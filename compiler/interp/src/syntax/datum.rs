//! `syntax->datum` and `datum->syntax`.

use brolga_front::host::Wrapped;
use brolga_front::syntax::{Syntax, SyntaxKind, SyntaxLabel};
use brolga_reader::MAX_NESTING;
use brolga_runtime::value::{ListEnd, Pair, Vector};
use brolga_runtime::{Fault, Outcome, Value};
use brolga_source::Span;
use rustc_hash::FxHashMap;

use super::held::pairs;
use crate::eval::Evaluator;

/// Sharing can make a small object stand for any amount of syntax.
const MAX_PARTS: usize = 20_000_000;

/// Bounds a walk over a value that may be circular.
#[derive(Default)]
pub struct BoundedWalk {
    parts: usize,
}

impl BoundedWalk {
    pub fn visit(&mut self, value: Value, depth: usize) -> Outcome<()> {
        self.parts += 1;
        if depth > MAX_NESTING || self.parts > MAX_PARTS || value.list_end() == ListEnd::Cycle {
            return Err(Fault::new("the syntax is circular, too deep or too large", &[]));
        }
        Ok(())
    }
}

impl Evaluator {
    pub fn syntax_to_datum(&self, value: Value) -> Outcome {
        let mut stripper = Stripper {
            evaluator: self,
            walk: BoundedWalk::default(),
            labels: FxHashMap::default(),
        };
        self.map_leaves(
            value,
            0,
            &mut BoundedWalk::default(),
            &mut |leaf| match self.unwrap(leaf) {
                Some(wrapped) => stripper.datum(&wrapped.syntax, 0),
                None => Ok(leaf),
            },
        )
    }

    pub fn datum_of(&self, syntax: &Syntax) -> Outcome {
        Stripper { evaluator: self, walk: BoundedWalk::default(), labels: FxHashMap::default() }
            .datum(syntax, 0)
    }

    pub fn datum_to_syntax(&self, context: &Wrapped, datum: Value) -> Outcome {
        let model = context.syntax.as_identifier().expect("the context is an identifier");
        self.map_leaves(datum, 0, &mut BoundedWalk::default(), &mut |leaf| {
            Ok(match leaf.view() {
                Some(symbol) if self.unwrap(leaf).is_none() => {
                    let identifier = model.with_name(self.name_of(symbol));
                    self.wrap(context.with(Syntax::identifier(identifier, context.syntax.span)))
                }
                _ => leaf,
            })
        })
    }

    /// Replaces whatever is no pair or vector. What does not change is not copied.
    fn map_leaves(
        &self,
        value: Value,
        depth: usize,
        walk: &mut BoundedWalk,
        replace: &mut dyn FnMut(Value) -> Outcome,
    ) -> Outcome {
        walk.visit(value, depth)?;
        let old: Vec<Value> = match (value.view::<Vector>(), pairs(value).last()) {
            (Some(vector), _) => vector.elements().iter().collect(),
            (_, Some(last)) => pairs(value).map(Pair::car).chain([last.cdr()]).collect(),
            _ => return replace(value),
        };
        let mut new = Vec::with_capacity(old.len());
        for &part in &old {
            new.push(self.map_leaves(part, depth + 1, walk, replace)?);
        }
        if new == old {
            return Ok(value);
        }
        Ok(self.rt(|rt| match new.pop_if(|_| value.is::<Pair>()) {
            Some(tail) => rt.list_onto(new, tail),
            None => rt.vector(new.len(), new).into(),
        }))
    }

    /// Where a syntax object, or else its first part that has a place, was written.
    pub fn span_of(&self, value: Value) -> Option<Span> {
        const PARTS_TRIED: usize = 8;
        let parts = [value].into_iter().chain(pairs(value).map(Pair::car).take(PARTS_TRIED));
        let inputs = parts.filter_map(|part| self.unwrap(part)).filter(|wrapped| wrapped.is_input);
        inputs.map(|wrapped| wrapped.syntax.span).next()
    }
}

struct Stripper<'a> {
    evaluator: &'a Evaluator,
    walk: BoundedWalk,
    labels: FxHashMap<SyntaxLabel, Value>,
}

impl Stripper<'_> {
    fn datum(&mut self, syntax: &Syntax, depth: usize) -> Outcome {
        let evaluator = self.evaluator;
        self.walk.visit(Value::NULL, depth)?;
        if let Some(object) = syntax.as_object() {
            return Ok(evaluator.value_of_object(object));
        }
        match syntax.kind() {
            SyntaxKind::Identifier(identifier) => {
                Ok(evaluator.rt(|rt| evaluator.symbol_value(rt, &identifier.name)))
            }
            SyntaxKind::List(items, tail) => {
                let items = self.all(items, depth)?;
                let tail = tail.as_ref().map_or(Ok(Value::NULL), |tail| self.datum(tail, depth))?;
                Ok(evaluator.rt(|rt| rt.list_onto(items, tail)))
            }
            SyntaxKind::Vector(items) => {
                let items = self.all(items, depth)?;
                Ok(evaluator.rt(|rt| rt.vector(items.len(), items)).into())
            }
            SyntaxKind::Labelled(label, inner) => self.labelled(*label, inner, depth),
            SyntaxKind::Reference(label) => {
                let missing =
                    || Fault::new("a datum label is used outside the datum that has it", &[]);
                self.labels.get(label).copied().ok_or_else(missing)
            }
            _ => Ok(evaluator.plain_atom(syntax).expect("the rest are atoms")),
        }
    }

    fn all(&mut self, items: &[Syntax], depth: usize) -> Outcome<Vec<Value>> {
        items.iter().map(|item| self.datum(item, depth + 1)).collect()
    }

    /// The object is made before its parts, which may refer to it.
    fn labelled(&mut self, label: SyntaxLabel, inner: &Syntax, depth: usize) -> Outcome {
        let slots =
            |value: Value| value.view().map(Pair::slots).or(value.view().map(Vector::elements));
        let shell = match inner.kind() {
            SyntaxKind::Vector(items) => self.evaluator.rt(|rt| rt.vector(items.len(), [])).into(),
            SyntaxKind::List(items, _) if !items.is_empty() => {
                self.evaluator.rt(|rt| rt.list([Value::FALSE]))
            }
            _ => self.datum(inner, depth + 1)?,
        };
        self.labels.insert(label, shell);
        if let Some(target) = slots(shell)
            && let Some(source) = slots(self.datum(inner, depth + 1)?)
        {
            self.evaluator.rt(|rt| target.copy_from(rt, source));
        }
        Ok(shell)
    }
}
