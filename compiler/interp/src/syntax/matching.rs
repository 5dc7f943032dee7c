//! Matches the patterns of `syntax-case`.

use std::rc::Rc;

use brolga_front::host::Wrapped;
use brolga_front::macros::pattern::{Pattern, Repeated, Sequence};
use brolga_front::syntax::identifier::Identifier;
use brolga_front::syntax::scope::Scope;
use brolga_front::syntax::{Syntax, SyntaxKind};
use brolga_runtime::Value;
use brolga_runtime::value::{ListEnd, Pair, Vector};

use super::held::atom_of;
use crate::eval::Evaluator;

/// A syntax object, or a part of a wrapped one that has not needed a wrap of its own.
#[derive(Clone)]
pub enum MatchSubject {
    Value(Value),
    /// With the whole.
    Part(Syntax, Rc<Wrapped>),
}

impl Evaluator {
    pub(super) fn value_of(&self, subject: &MatchSubject) -> Value {
        match subject {
            MatchSubject::Value(value) => *value,
            MatchSubject::Part(part, whole) => self.wrap_part(whole, part),
        }
    }

    /// The same, but never a wrapped value.
    fn opened(&self, subject: MatchSubject) -> MatchSubject {
        match &subject {
            MatchSubject::Value(value) if let Some(whole) = self.unwrap(*value) => {
                MatchSubject::Part(whole.syntax.clone(), Rc::new(whole))
            }
            _ => subject,
        }
    }

    /// Up to so many elements from the front of a list, and what is left. `None` if it is circular.
    pub(super) fn split(
        &self,
        mut list: MatchSubject,
        limit: usize,
    ) -> Option<(Vec<MatchSubject>, MatchSubject)> {
        if let MatchSubject::Value(value) = list
            && limit == usize::MAX
            && value.list_end() == ListEnd::Cycle
        {
            return None;
        }
        let mut elements = Vec::new();
        while elements.len() < limit {
            list = match self.opened(list) {
                MatchSubject::Value(value) if let Some(pair) = value.view::<Pair>() => {
                    elements.push(MatchSubject::Value(pair.car()));
                    MatchSubject::Value(pair.cdr())
                }
                MatchSubject::Part(ref part, ref whole)
                    if let SyntaxKind::List(items, _) = part.kind() =>
                {
                    let count = items.len().min(limit - elements.len());
                    let front = items.part(0..count);
                    elements.extend(
                        front
                            .glance()
                            .iter()
                            .map(|it| MatchSubject::Part(it.clone(), whole.clone())),
                    );
                    return Some((elements, MatchSubject::Part(part.after(count), whole.clone())));
                }
                end => return Some((elements, end)),
            };
        }
        Some((elements, list))
    }

    pub(super) fn is_null(&self, subject: MatchSubject) -> bool {
        match self.opened(subject) {
            MatchSubject::Value(value) => value == Value::NULL,
            MatchSubject::Part(part, _) => {
                matches!(part.kind(), SyntaxKind::List(items, None) if items.is_empty())
            }
        }
    }
}

pub struct PatternMatcher<'a> {
    pub evaluator: &'a Evaluator,
    /// Where the pattern's literals have their meanings.
    pub scope: &'a Scope,
    pub variables: Vec<Value>,
}

impl PatternMatcher<'_> {
    pub fn matches(&mut self, pattern: &Pattern, subject: MatchSubject) -> bool {
        match pattern {
            Pattern::Anything => true,
            &Pattern::Variable(number) => {
                self.variables[number] = self.evaluator.value_of(&subject);
                true
            }
            Pattern::Literal(literal) => self.is_literal(literal, subject),
            Pattern::Atom(atom) => {
                atom.as_atom().is_some_and(|atom| match self.evaluator.opened(subject) {
                    MatchSubject::Value(value) => atom_of(value).as_ref() == Some(atom),
                    MatchSubject::Part(part, _) => part.as_atom() == Some(atom),
                })
            }
            Pattern::Vector(sequence) => {
                self.vector_elements(subject).is_some_and(|it| self.sequence(sequence, it))
            }
            Pattern::List(sequence, tail) => {
                // An ellipsis takes all the elements that it can, and leaves the tail only the end.
                let limit =
                    if sequence.repeated.is_some() { usize::MAX } else { sequence.before.len() };
                let Some((elements, rest)) = self.evaluator.split(subject, limit) else {
                    return false;
                };
                match tail {
                    None => self.evaluator.is_null(rest) && self.sequence(sequence, elements),
                    Some(tail) => self.sequence(sequence, elements) && self.matches(tail, rest),
                }
            }
        }
    }

    fn is_literal(&self, literal: &Identifier, subject: MatchSubject) -> bool {
        let found = match subject {
            MatchSubject::Value(value) => self.evaluator.identifier(value),
            MatchSubject::Part(part, whole) => Some(whole.with(part)),
        };
        let Some(Wrapped { syntax, scope, .. }) = found else { return false };
        syntax.as_identifier().is_some_and(|found| {
            self.evaluator
                .with_expander(|it| it.mean_the_same((found, &scope), (literal, self.scope)))
        })
    }

    fn vector_elements(&self, subject: MatchSubject) -> Option<Vec<MatchSubject>> {
        match self.evaluator.opened(subject) {
            MatchSubject::Value(value) => {
                Some(value.view::<Vector>()?.elements().iter().map(MatchSubject::Value).collect())
            }
            MatchSubject::Part(part, whole) => {
                let SyntaxKind::Vector(items) = part.kind() else { return None };
                Some(
                    items
                        .iter()
                        .map(|item| MatchSubject::Part(item.clone(), whole.clone()))
                        .collect(),
                )
            }
        }
    }

    fn sequence(&mut self, sequence: &Sequence, mut elements: Vec<MatchSubject>) -> bool {
        let Some(count) = sequence.repeats_in(elements.len()) else { return false };
        let start = sequence.before.len();
        let middle: Vec<MatchSubject> = elements.drain(start..start + count).collect();
        let mut fixed = sequence.before.iter().chain(&sequence.after).zip(elements);
        fixed.all(|(pattern, element)| self.matches(pattern, element))
            && sequence.repeated.as_ref().is_none_or(|repeated| self.repeated(repeated, middle))
    }

    /// Each variable gets the list of what it matched.
    fn repeated(
        &mut self,
        Repeated { pattern, variables }: &Repeated,
        elements: Vec<MatchSubject>,
    ) -> bool {
        let mut lists = vec![Value::NULL; variables.len()];
        for element in elements.into_iter().rev() {
            if !self.matches(pattern, element) {
                return false;
            }
            for (list, &value) in lists.iter_mut().zip(&self.variables[variables.clone()]) {
                *list = self.evaluator.rt(|rt| rt.cons(value, *list)).into();
            }
        }
        self.variables[variables.clone()].copy_from_slice(&lists);
        true
    }
}
