//! The patterns of `syntax-rules`.

use std::ops::Range;
use std::rc::Rc;

use brolga_reader::DatumKind;
use brolga_source::Diagnostic;

use super::{Variable, Vocabulary};
use crate::Expanded;
use crate::expander::fail;
use crate::scope::{Identifier, Place, Scopes};
use crate::special::Special;
use crate::syntax::{Kind, Syntax};

pub(super) enum Pattern {
    Anything,
    /// By its number in the rule.
    Variable(usize),
    Literal(Identifier),
    Atom(Rc<DatumKind>),
    List(Sequence, Option<Box<Pattern>>),
    Vector(Sequence),
}

pub(super) struct Sequence {
    before: Vec<Pattern>,
    /// The pattern that an ellipsis follows, with the variables in it.
    repeated: Option<(Box<Pattern>, Range<usize>)>,
    after: Vec<Pattern>,
}

/// What a variable matched, with one level of `Many` for each ellipsis.
#[derive(Clone)]
pub(super) enum Match {
    One(Syntax),
    Many(Vec<Match>),
}

impl Pattern {
    pub fn compile(syntax: &Syntax, depth: usize, words: &mut Vocabulary) -> Expanded<Pattern> {
        Ok(match &syntax.kind {
            _ if words.is_ellipsis(syntax) => {
                return fail(Diagnostic::error(syntax.span, "this ellipsis follows no pattern"));
            }
            &Kind::Identifier(identifier) if words.is_literal(identifier) => {
                Pattern::Literal(identifier)
            }
            &Kind::Identifier(identifier) if words.means(identifier, Special::Underscore) => {
                Pattern::Anything
            }
            &Kind::Identifier(identifier) => {
                if words.variables.iter().any(|it| it.name == identifier) {
                    let name = words.expander.scopes.name(identifier);
                    return fail(Diagnostic::error(
                        syntax.span,
                        format!("the pattern variable `{name}` appears twice"),
                    ));
                }
                let number = words.variables.len();
                words.variables.push(Variable { name: identifier, depth, group: number });
                Pattern::Variable(number)
            }
            Kind::Atom(atom) => Pattern::Atom(atom.clone()),
            Kind::List(items, tail) => {
                let sequence = Sequence::compile(items, depth, words)?;
                Pattern::List(
                    sequence,
                    tail.as_ref()
                        .map(|it| Pattern::compile(it, depth, words).map(Box::new))
                        .transpose()?,
                )
            }
            Kind::Vector(items) => Pattern::Vector(Sequence::compile(items, depth, words)?),
            Kind::Labelled(..) | Kind::Reference(_) => {
                return fail(Diagnostic::error(syntax.span, "a pattern cannot have datum labels"));
            }
        })
    }

    pub fn matches(
        &self,
        input: &Syntax,
        matched: &mut [Match],
        scopes: &Scopes,
        defined_at: Place,
    ) -> bool {
        match (self, &input.kind) {
            (Pattern::Anything, _) => true,
            (&Pattern::Variable(number), _) => {
                matched[number] = Match::One(input.clone());
                true
            }
            (&Pattern::Literal(literal), &Kind::Identifier(found)) => {
                scopes.mean_the_same(found, literal, defined_at)
            }
            (Pattern::Atom(expected), Kind::Atom(found)) => expected == found,
            (Pattern::List(sequence, None), Kind::List(items, None))
            | (Pattern::Vector(sequence), Kind::Vector(items)) => {
                sequence.matches(items, matched, scopes, defined_at)
            }
            (Pattern::List(sequence, Some(tail)), kind) => {
                let items: &[Syntax] = if let Kind::List(items, _) = kind { items } else { &[] };
                // An ellipsis takes all the elements that it can, and leaves the tail only the end.
                let taken = if sequence.repeated.is_some() {
                    items.len()
                } else {
                    sequence.before.len().min(items.len())
                };
                sequence.matches(&items[..taken], matched, scopes, defined_at)
                    && tail.matches(&input.after(taken), matched, scopes, defined_at)
            }
            _ => false,
        }
    }
}

impl Sequence {
    fn compile(items: &[Syntax], depth: usize, words: &mut Vocabulary) -> Expanded<Sequence> {
        let all = |items: &[Syntax], words: &mut Vocabulary| {
            items.iter().map(|it| Pattern::compile(it, depth, words)).collect::<Expanded<_>>()
        };
        let Some(place) = items.iter().skip(1).position(|it| words.is_ellipsis(it)) else {
            return Ok(Sequence { before: all(items, words)?, repeated: None, after: Vec::new() });
        };
        if let Some(second) = items[place + 2..].iter().find(|it| words.is_ellipsis(it)) {
            return fail(Diagnostic::error(
                second.span,
                "a list in a pattern can have only one ellipsis",
            ));
        }
        let (before, first_variable) = (all(&items[..place], words)?, words.variables.len());
        let pattern = Box::new(Pattern::compile(&items[place], depth + 1, words)?);
        words.variables[first_variable..].iter_mut().for_each(|it| it.group = first_variable);
        let repeated = Some((pattern, first_variable..words.variables.len()));
        Ok(Sequence { before, repeated, after: all(&items[place + 2..], words)? })
    }

    fn matches(
        &self,
        items: &[Syntax],
        matched: &mut [Match],
        scopes: &Scopes,
        defined_at: Place,
    ) -> bool {
        let Some(count) = items.len().checked_sub(self.before.len() + self.after.len()) else {
            return false;
        };
        let (before, rest) = items.split_at(self.before.len());
        let (middle, after) = rest.split_at(count);
        let mut fixed = self.before.iter().zip(before).chain(self.after.iter().zip(after));
        let Some((pattern, variables)) = &self.repeated else {
            return count == 0
                && fixed.all(|(pattern, item)| pattern.matches(item, matched, scopes, defined_at));
        };
        if !fixed.all(|(pattern, item)| pattern.matches(item, matched, scopes, defined_at)) {
            return false;
        }
        let mut columns: Vec<Vec<Match>> =
            variables.clone().map(|_| Vec::with_capacity(count)).collect();
        for item in middle {
            if !pattern.matches(item, matched, scopes, defined_at) {
                return false;
            }
            for (column, slot) in columns.iter_mut().zip(&mut matched[variables.clone()]) {
                column.push(std::mem::replace(slot, Match::Many(Vec::new())));
            }
        }
        matched[variables.clone()]
            .iter_mut()
            .zip(columns)
            .for_each(|(slot, column)| *slot = Match::Many(column));
        true
    }
}
