//! `syntax-rules`, which the expander runs itself: no interpreter is needed for it.

use brolga_source::{Diagnostic, Span};

use super::pattern::{self, Pattern, Repeated, Sequence, Vocabulary};
use super::template::{self, Template, TemplateElement};
use crate::budget::Budget;
use crate::errors::{Expanded, expect_identifier, expect_list, expected, fail, malformed};
use crate::syntax::identifier::Identifier;
use crate::syntax::items::Joiner;
use crate::syntax::special::Special;
use crate::syntax::{Items, Syntax, SyntaxKind};

/// The parts of a `syntax-rules` form.
#[derive(Clone, Copy)]
pub struct RulesForm<'s> {
    pub ellipsis: Option<&'s Identifier>,
    pub literals: &'s [Syntax],
    pub rules: &'s [Syntax],
}

impl RulesForm<'_> {
    pub fn of(form: &Syntax) -> Expanded<RulesForm<'_>> {
        let (ellipsis, literals, rules) = match form.as_list() {
            Some([_, ellipsis, literals, rules @ ..]) if ellipsis.as_identifier().is_some() => {
                (ellipsis.as_identifier(), literals, rules)
            }
            Some([_, literals, rules @ ..]) => (None, literals, rules),
            _ => return malformed(Special::SyntaxRules, form.span),
        };
        Ok(RulesForm { ellipsis, literals: expect_literals(literals)?, rules })
    }
}

pub fn expect_literals(list: &Syntax) -> Expanded<&[Syntax]> {
    let literals = expect_list(list, "a list of literals")?;
    for literal in literals {
        expect_identifier(literal, "an identifier")?;
    }
    Ok(literals)
}

pub struct SyntaxRule {
    /// What follows the keyword.
    pattern: Pattern,
    template: Template,
    /// The variable of each occurrence in the template.
    occurrences: Vec<usize>,
    /// For each variable, whether it has an occurrence.
    is_used: Vec<bool>,
    pub source: Syntax,
}

/// What a variable matched, with one level of `Many` for each ellipsis.
#[derive(Clone)]
enum Match {
    One(Syntax),
    Many(Vec<Match>),
}

/// What a rule's pattern matched.
pub struct RuleMatches {
    variables: Vec<Match>,
    /// What each repeated pattern matched, at the number of its first variable.
    runs: Vec<Option<Items>>,
}

/// Whether an identifier of the input means what a literal does.
pub type LiteralComparison<'a> = &'a mut dyn FnMut(&Identifier, &Identifier) -> bool;

impl SyntaxRule {
    pub fn compile(rule: &Syntax, vocabulary: Vocabulary) -> Expanded<SyntaxRule> {
        let shape = "a rule such as ((_ pattern ...) template)";
        let Some([source, template]) = rule.as_list() else { return expected(shape, rule) };
        let SyntaxKind::List(parts, _) = source.kind() else { return expected(shape, rule) };
        let mut patterns = pattern::PatternCompiler::new(vocabulary);
        let pattern = patterns.pattern(&source.after(parts.len().min(1)), 0)?;

        let mut variable = |name: &Identifier| {
            patterns.variables.iter().find(|(other, _)| other == name).map(|(_, slot)| *slot)
        };
        let mut templates = template::TemplateCompiler::new(vocabulary, &mut variable);
        templates.repeats = &patterns.outermost_repeats;
        let template = templates.template(template)?;
        let occurrences: Vec<usize> =
            templates.occurrences.iter().map(|slot| slot.number as usize).collect();
        let mut is_used = vec![false; patterns.variables.len()];
        for &variable in &occurrences {
            is_used[variable] = true;
        }
        Ok(SyntaxRule { pattern, template, occurrences, is_used, source: source.clone() })
    }

    pub fn matches(&self, operands: &Syntax, is_same: LiteralComparison) -> Option<RuleMatches> {
        let count = self.is_used.len();
        let found =
            RuleMatches { variables: vec![Match::Many(Vec::new()); count], runs: Vec::new() };
        let mut matcher = RuleMatcher { found, is_used: &self.is_used, is_same };
        matcher.matches(&self.pattern, operands).then_some(matcher.found)
    }

    /// What the template introduces gets `span`, that of the macro's use, so that errors and
    /// backtraces point to the user's call.
    pub fn instantiate(
        &self,
        matches: &RuleMatches,
        rename: &mut dyn FnMut(&Identifier) -> Identifier,
        budget: &mut Budget,
        span: Span,
    ) -> Expanded<Syntax> {
        let current = self.occurrences.iter().map(|&it| &matches.variables[it]).collect();
        Instance { current, runs: &matches.runs, rename, budget, span }.template(&self.template)
    }
}

struct RuleMatcher<'a> {
    found: RuleMatches,
    is_used: &'a [bool],
    is_same: LiteralComparison<'a>,
}

impl RuleMatcher<'_> {
    fn matches(&mut self, pattern: &Pattern, input: &Syntax) -> bool {
        match pattern {
            Pattern::Anything => true,
            &Pattern::Variable(number) => {
                if self.is_used[number] {
                    self.found.variables[number] = Match::One(input.clone());
                }
                true
            }
            Pattern::Literal(literal) => {
                input.as_identifier().is_some_and(|found| (self.is_same)(found, literal))
            }
            Pattern::Atom(atom) => atom.as_atom().is_some_and(|it| input.as_atom() == Some(it)),
            Pattern::Vector(sequence) => {
                matches!(input.kind(), SyntaxKind::Vector(items) if self.sequence(sequence, items))
            }
            Pattern::List(sequence, None) => {
                let SyntaxKind::List(items, None) = input.kind() else { return false };
                self.sequence(sequence, items)
            }
            Pattern::List(sequence, Some(tail)) => {
                let SyntaxKind::List(items, _) = input.kind() else {
                    return self.sequence(sequence, &Vec::new().into())
                        && self.matches(tail, input);
                };
                // An ellipsis takes all the elements that it can, and leaves the tail only the end.
                let taken = match sequence.repeated {
                    Some(_) => items.len(),
                    None => sequence.before.len().min(items.len()),
                };
                self.sequence(sequence, &items.part(0..taken))
                    && self.matches(tail, &input.after(taken))
            }
        }
    }

    fn sequence(&mut self, sequence: &Sequence, items: &Items) -> bool {
        let Some(count) = sequence.repeats_in(items.len()) else { return false };
        let middle = sequence.before.len()..sequence.before.len() + count;
        let before = sequence.before.iter().zip(0..);
        for (pattern, index) in before.chain(sequence.after.iter().zip(middle.end..)) {
            if !items.at(index).is_some_and(|item| self.matches(pattern, item)) {
                return false;
            }
        }
        sequence.repeated.as_ref().is_none_or(|it| self.repeated(it, items.part(middle)))
    }

    fn repeated(&mut self, Repeated { pattern, variables }: &Repeated, run: Items) -> bool {
        let used: Vec<usize> = variables.clone().filter(|&it| self.is_used[it]).collect();
        if !used.is_empty() || !matches!(pattern, Pattern::Variable(_) | Pattern::Anything) {
            let mut columns = vec![Vec::new(); used.len()];
            for item in run.glance().iter() {
                if !self.matches(pattern, item) {
                    return false;
                }
                for (column, &variable) in columns.iter_mut().zip(&used) {
                    let slot = &mut self.found.variables[variable];
                    column.push(std::mem::replace(slot, Match::Many(Vec::new())));
                }
            }
            for (column, variable) in columns.into_iter().zip(used) {
                self.found.variables[variable] = Match::Many(column);
            }
        }
        if !variables.is_empty() {
            self.found.runs.resize(self.is_used.len(), None);
            self.found.runs[variables.start] = Some(run);
        }
        true
    }
}

struct Instance<'a> {
    /// What each occurrence stands for in this turn of the ellipses around it.
    current: Vec<&'a Match>,
    runs: &'a [Option<Items>],
    rename: &'a mut dyn FnMut(&Identifier) -> Identifier,
    budget: &'a mut Budget,
    span: Span,
}

impl<'a> Instance<'a> {
    fn template(&mut self, template: &Template) -> Expanded<Syntax> {
        match template {
            Template::Variable(occurrence) => match self.current[*occurrence] {
                Match::One(syntax) => Ok(syntax.clone()),
                Match::Many(_) => unreachable!("compiling checked the ellipses"),
            },
            Template::Fixed(syntax) => {
                let mut names = 0;
                let copy = syntax.map_identifiers(Some(self.span), &mut |name| {
                    names += 1;
                    (self.rename)(name)
                });
                self.budget.spend(names, self.span)?;
                Ok(copy)
            }
            Template::List(elements, tail) => {
                let items = self.elements(elements)?;
                let tail = tail.as_ref().map(|tail| self.template(tail)).transpose()?;
                if let Some(SyntaxKind::List(more, _)) = tail.as_ref().map(Syntax::kind) {
                    self.charge_for_length(items.len() + more.len())?;
                }
                Ok(Syntax::dotted(items, tail, self.span))
            }
            Template::Vector(elements) => {
                Ok(Syntax::new(SyntaxKind::Vector(self.elements(elements)?.finish()), self.span))
            }
        }
    }

    fn elements(&mut self, elements: &[TemplateElement]) -> Expanded<Joiner<Syntax>> {
        let mut items = Joiner::starting_with(Vec::with_capacity(elements.len()));
        for element in elements {
            match element {
                TemplateElement::Repeated(template, repeats) => {
                    self.repeat(template, repeats, &mut items)?
                }
                TemplateElement::Echo(first) => {
                    items.append(self.runs[*first].as_ref().expect("the pattern has matched"));
                }
            }
        }
        self.charge_for_length(items.len())?;
        Ok(items)
    }

    /// Shared elements cost little, but very long lists cost more than their share, so that
    /// doubling runs out of fuel before memory.
    fn charge_for_length(&mut self, length: usize) -> Expanded<()> {
        const LONG: usize = 1 << 20;
        self.budget.spend(length / 8 + 8 * length * (length / LONG), self.span)
    }

    fn repeat(
        &mut self,
        template: &Template,
        repeats: &[Vec<usize>],
        items: &mut Joiner<Syntax>,
    ) -> Expanded<()> {
        let Some((occurrences, inner)) = repeats.split_first() else {
            items.push(self.template(template)?);
            return self.budget.spend(1, self.span);
        };
        let wholes: Vec<&'a Match> = occurrences.iter().map(|&it| self.current[it]).collect();
        let turns = |whole: &'a Match| match whole {
            Match::Many(turns) => turns,
            Match::One(_) => unreachable!("compiling checked the ellipses"),
        };
        let count = turns(wholes[0]).len();
        if wholes.iter().any(|whole| turns(whole).len() != count) {
            let message = "this macro repeats lists of different lengths together";
            return fail(Diagnostic::error(self.span, message));
        }
        for turn in 0..count {
            for (&occurrence, whole) in occurrences.iter().zip(&wholes) {
                self.current[occurrence] = &turns(whole)[turn];
            }
            self.repeat(template, inner, items)?;
        }
        for (&occurrence, whole) in occurrences.iter().zip(wholes) {
            self.current[occurrence] = whole;
        }
        Ok(())
    }
}
