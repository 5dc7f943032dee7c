//! The patterns of `syntax-rules` and `syntax-case`.

use std::ops::Range;

use brolga_source::Diagnostic;

use crate::errors::{Expanded, fail};
use crate::syntax::binding::PatternSlot;
use crate::syntax::identifier::Identifier;
use crate::syntax::{Syntax, SyntaxKind};

pub enum Pattern {
    Anything,
    /// By its number in the whole pattern.
    Variable(usize),
    Literal(Identifier),
    Atom(Syntax),
    List(Sequence, Option<Box<Pattern>>),
    Vector(Sequence),
}

pub struct Sequence {
    pub before: Vec<Pattern>,
    pub repeated: Option<Box<Repeated>>,
    pub after: Vec<Pattern>,
}

/// The pattern that an ellipsis follows, with the numbers of the variables in it.
pub struct Repeated {
    pub pattern: Pattern,
    pub variables: Range<usize>,
}

/// What an identifier is, in a pattern or template.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PatternWord {
    Ellipsis,
    Underscore,
    Literal,
    Other,
}

pub type Vocabulary<'a> = &'a dyn Fn(&Identifier) -> PatternWord;

pub struct PatternCompiler<'a> {
    vocabulary: Vocabulary<'a>,
    pub variables: Vec<(Identifier, PatternSlot)>,
    /// Each repeated pattern that is in no other, by the number of its first variable.
    pub outermost_repeats: Vec<(usize, Syntax)>,
}

impl<'a> PatternCompiler<'a> {
    pub fn new(vocabulary: Vocabulary<'a>) -> PatternCompiler<'a> {
        PatternCompiler { vocabulary, variables: Vec::new(), outermost_repeats: Vec::new() }
    }

    /// `depth` counts the ellipses that follow the pattern.
    pub fn pattern(&mut self, syntax: &Syntax, depth: u32) -> Expanded<Pattern> {
        Ok(match syntax.kind() {
            SyntaxKind::Identifier(identifier) => match (self.vocabulary)(identifier) {
                PatternWord::Literal => Pattern::Literal(identifier.clone()),
                PatternWord::Underscore => Pattern::Anything,
                PatternWord::Other => self.variable(identifier, syntax, depth)?,
                PatternWord::Ellipsis => {
                    return fail(Diagnostic::error(
                        syntax.span,
                        "this ellipsis follows no pattern",
                    ));
                }
            },
            SyntaxKind::Atom(_) | SyntaxKind::Object(_) => Pattern::Atom(syntax.clone()),
            SyntaxKind::List(items, None) => Pattern::List(self.sequence(items, depth)?, None),
            SyntaxKind::List(items, Some(tail)) => {
                let sequence = self.sequence(items, depth)?;
                Pattern::List(sequence, Some(Box::new(self.pattern(tail, depth)?)))
            }
            SyntaxKind::Vector(items) => Pattern::Vector(self.sequence(items, depth)?),
            SyntaxKind::Labelled(..) | SyntaxKind::Reference(_) => {
                return fail(Diagnostic::error(syntax.span, "a pattern cannot have datum labels"));
            }
        })
    }

    fn variable(&mut self, name: &Identifier, syntax: &Syntax, depth: u32) -> Expanded<Pattern> {
        if self.variables.iter().any(|(other, _)| other == name) {
            let message = format!("the pattern variable `{}` appears twice", name.name);
            return fail(Diagnostic::error(syntax.span, message));
        }
        let number = self.variables.len() as u32;
        self.variables.push((name.clone(), PatternSlot { number, depth, group: number }));
        Ok(Pattern::Variable(number as usize))
    }

    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        syntax.as_identifier().is_some_and(|it| (self.vocabulary)(it) == PatternWord::Ellipsis)
    }

    fn patterns(&mut self, items: &[Syntax], depth: u32) -> Expanded<Vec<Pattern>> {
        items.iter().map(|item| self.pattern(item, depth)).collect()
    }

    fn sequence(&mut self, items: &[Syntax], depth: u32) -> Expanded<Sequence> {
        let Some(place) = items.iter().skip(1).position(|it| self.is_ellipsis(it)) else {
            let before = self.patterns(items, depth)?;
            return Ok(Sequence { before, repeated: None, after: Vec::new() });
        };
        if let Some(second) = items[place + 2..].iter().find(|it| self.is_ellipsis(it)) {
            let message = "a list in a pattern can have only one ellipsis";
            return fail(Diagnostic::error(second.span, message));
        }
        let before = self.patterns(&items[..place], depth)?;
        let first = self.variables.len();
        let pattern = self.pattern(&items[place], depth + 1)?;
        let variables = first..self.variables.len();
        for (_, slot) in &mut self.variables[first..] {
            slot.group = first as u32;
        }
        if depth == 0 && !variables.is_empty() {
            self.outermost_repeats.push((first, items[place].clone()));
        }
        let repeated = Some(Box::new(Repeated { pattern, variables }));
        Ok(Sequence { before, repeated, after: self.patterns(&items[place + 2..], depth)? })
    }
}

impl Sequence {
    /// How many of so many elements the ellipsis takes, unless the sequence cannot match them.
    pub fn repeats_in(&self, length: usize) -> Option<usize> {
        let count = length.checked_sub(self.before.len() + self.after.len())?;
        (count == 0 || self.repeated.is_some()).then_some(count)
    }
}
