//! The templates of `syntax-rules`. What a template introduces gets the span of the macro's use,
//! so that errors and backtraces point to the user's call.

use brolga_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::Vocabulary;
use super::pattern::Match;
use crate::Expanded;
use crate::expander::{Expander, fail};
use crate::scope::{Identifier, Place};
use crate::syntax::{Kind, Syntax};

enum Template {
    /// An occurrence of a pattern variable, by its number among the occurrences.
    Variable(usize),
    Introduced(Identifier, Span),
    Constant(Kind),
    List(Vec<Element>, Option<Box<Template>>),
    Vector(Vec<Element>),
}

struct Element {
    template: Template,
    /// For each ellipsis that follows it, outermost first, the occurrences that it steps through.
    repeats: Vec<Vec<usize>>,
}

struct Compiler<'a> {
    words: &'a Vocabulary<'a>,
    is_escaped: bool,
    /// How many ellipses follow the part being compiled.
    depth: usize,
    /// The variable of each occurrence so far, with how many of its ellipses are still to be accounted for.
    unrepeated: Vec<(usize, usize)>,
}

/// A rule's whole template. One variable may occur under different ellipses, so each occurrence
/// keeps its own place in what the variable matched.
pub(super) struct Output {
    template: Template,
    /// The variable of each occurrence.
    occurrences: Vec<usize>,
}

impl Output {
    pub fn compile(syntax: &Syntax, words: &Vocabulary) -> Expanded<Output> {
        let mut compiler = Compiler { words, is_escaped: false, depth: 0, unrepeated: Vec::new() };
        let template = compiler.template(syntax)?;
        Ok(Output {
            template,
            occurrences: compiler.unrepeated.into_iter().map(|(it, _)| it).collect(),
        })
    }

    pub fn instantiate(
        &self,
        expander: &mut Expander,
        matched: &[Match],
        defined_at: Place,
        span: Span,
    ) -> Expanded<Syntax> {
        let mut current: Vec<&Match> = self.occurrences.iter().map(|&it| &matched[it]).collect();
        Instance { expander, aliases: FxHashMap::default(), defined_at, span }
            .template(&self.template, &mut current)
    }
}

impl Compiler<'_> {
    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        !self.is_escaped && self.words.is_ellipsis(syntax)
    }

    fn template(&mut self, syntax: &Syntax) -> Expanded<Template> {
        Ok(match &syntax.kind {
            _ if self.is_ellipsis(syntax) => {
                return fail(Diagnostic::error(syntax.span, "this ellipsis follows no template"));
            }
            &Kind::Identifier(identifier) => {
                let Some(number) = self.words.variables.iter().position(|it| it.name == identifier)
                else {
                    return Ok(Template::Introduced(identifier, syntax.span));
                };
                let needed = self.words.variables[number].depth;
                if needed > self.depth {
                    let name = self.words.expander.scopes.name(identifier);
                    let error = Diagnostic::error(
                        syntax.span,
                        format!("`{name}` is followed by fewer ellipses than in the pattern"),
                    );
                    return fail(error.label(format!("needs {needed}, but has {}", self.depth)));
                }
                self.unrepeated.push((number, needed));
                Template::Variable(self.unrepeated.len() - 1)
            }
            Kind::List(items, None) if items.len() == 2 && self.is_ellipsis(&items[0]) => {
                self.is_escaped = true;
                let escaped = self.template(&items[1]);
                self.is_escaped = false;
                escaped?
            }
            Kind::List(items, tail) => Template::List(
                self.elements(items)?,
                tail.as_ref().map(|it| self.template(it).map(Box::new)).transpose()?,
            ),
            Kind::Vector(items) => Template::Vector(self.elements(items)?),
            other => Template::Constant(other.clone()),
        })
    }

    fn elements(&mut self, mut items: &[Syntax]) -> Expanded<Vec<Element>> {
        let mut elements = Vec::new();
        while let [item, rest @ ..] = items {
            let (count, first) =
                (rest.iter().take_while(|it| self.is_ellipsis(it)).count(), self.unrepeated.len());
            self.depth += count;
            let template = self.template(item)?;
            self.depth -= count;
            let mut repeats = Vec::new();
            for ellipsis in &rest[..count] {
                let stepped = self.step(first);
                if stepped.is_empty() {
                    return fail(Diagnostic::error(
                        ellipsis.span,
                        "no pattern variable before this ellipsis was followed by one",
                    ));
                }
                repeats.insert(0, stepped);
            }
            elements.push(Element { template, repeats });
            items = &rest[count..];
        }
        Ok(elements)
    }

    /// The occurrences from `first` on that an ellipsis steps through. A variable takes the
    /// innermost ellipses around it, but stays in step with deeper ones that were matched beside
    /// it, as `key` does with `value` in `((key value ...) ...)`.
    fn step(&mut self, first: usize) -> Vec<usize> {
        let group = |variable: usize| self.words.variables[variable].group;
        let mut deepest: FxHashMap<usize, usize> = FxHashMap::default();
        for &(variable, left) in &self.unrepeated[first..] {
            deepest.entry(group(variable)).and_modify(|it| *it = left.max(*it)).or_insert(left);
        }
        let mut stepped = Vec::new();
        for (occurrence, (variable, left)) in self.unrepeated.iter_mut().enumerate().skip(first) {
            if *left > 0 && *left == deepest[&group(*variable)] {
                *left -= 1;
                stepped.push(occurrence);
            }
        }
        stepped
    }
}

struct Instance<'a> {
    expander: &'a mut Expander,
    aliases: FxHashMap<Identifier, Identifier>,
    defined_at: Place,
    span: Span,
}

impl Instance<'_> {
    /// `current` is what each occurrence stands for in this turn of the ellipses around the template.
    fn template(&mut self, template: &Template, current: &mut [&Match]) -> Expanded<Syntax> {
        let kind = match template {
            Template::Variable(number) => match current[*number] {
                Match::One(syntax) => return Ok(syntax.clone()),
                Match::Many(_) => unreachable!("compiling checked the ellipses"),
            },
            &Template::Introduced(original, in_template) => {
                let alias = || self.expander.scopes.alias(original, self.defined_at, in_template);
                Kind::Identifier(*self.aliases.entry(original).or_insert_with(alias))
            }
            Template::Constant(kind) => kind.clone(),
            Template::List(elements, tail) => {
                let items = self.elements(elements, current)?;
                let tail = tail.as_ref().map(|it| self.template(it, current)).transpose()?;
                self.expander.spend(
                    tail.as_ref().and_then(Syntax::as_list).map_or(0, <[_]>::len),
                    self.span,
                )?;
                return Ok(Syntax::dotted(items, tail, self.span));
            }
            Template::Vector(elements) => Kind::Vector(self.elements(elements, current)?.into()),
        };
        Ok(Syntax { kind, span: self.span })
    }

    fn elements(&mut self, elements: &[Element], current: &mut [&Match]) -> Expanded<Vec<Syntax>> {
        let mut items = Vec::new();
        for Element { template, repeats } in elements {
            self.repeat(template, repeats, current, &mut items)?;
        }
        // Long lists cost more than their share, so that doubling runs out of fuel before memory.
        const LONG: usize = 1 << 20;
        self.expander.spend(items.len() * (1 + 8 * (items.len() / LONG)), self.span)?;
        Ok(items)
    }

    fn repeat<'m>(
        &mut self,
        template: &Template,
        repeats: &[Vec<usize>],
        current: &mut [&'m Match],
        items: &mut Vec<Syntax>,
    ) -> Expanded<()> {
        let Some((variables, inner)) = repeats.split_first() else {
            items.push(self.template(template, current)?);
            return Ok(());
        };
        let column = |&number: &usize| match current[number] {
            Match::Many(turns) => (number, current[number], &turns[..]),
            Match::One(_) => unreachable!("compiling checked the ellipses"),
        };
        let columns: Vec<(usize, &'m Match, &'m [Match])> = variables.iter().map(column).collect();
        if columns.iter().any(|(.., turns)| turns.len() != columns[0].2.len()) {
            return fail(Diagnostic::error(
                self.span,
                "this macro repeats lists of different lengths together",
            ));
        }
        for turn in 0..columns[0].2.len() {
            columns.iter().for_each(|&(number, _, turns)| current[number] = &turns[turn]);
            self.repeat(template, inner, current, items)?;
        }
        columns.into_iter().for_each(|(number, whole, _)| current[number] = whole);
        Ok(())
    }
}
