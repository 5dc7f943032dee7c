//! The templates of `syntax-rules` and `syntax`.

use brolga_source::Diagnostic;
use rustc_hash::FxHashMap;

use super::pattern::{PatternWord, Vocabulary};
use crate::errors::{Expanded, fail};
use crate::syntax::binding::PatternSlot;
use crate::syntax::identifier::Identifier;
use crate::syntax::items::Joiner;
use crate::syntax::{Syntax, SyntaxKind};

pub enum Template {
    /// An occurrence of a pattern variable, by its number among the occurrences. One variable may
    /// occur under different ellipses, so each occurrence keeps its own place in what it matched.
    Variable(usize),
    /// A part with no pattern variable in it.
    Fixed(Syntax),
    List(Vec<TemplateElement>, Option<Box<Template>>),
    Vector(Vec<TemplateElement>),
}

pub enum TemplateElement {
    /// With, for each ellipsis that follows it, outermost first, the occurrences that it steps
    /// through.
    Repeated(Template, Vec<Vec<usize>>),
    /// What a repeated pattern matched, just as it was, by the number of its first variable.
    Echo(usize),
}

pub struct TemplateCompiler<'a> {
    vocabulary: Vocabulary<'a>,
    variable: &'a mut dyn FnMut(&Identifier) -> Option<PatternSlot>,
    /// The patterns that may be echoed.
    pub repeats: &'a [(usize, Syntax)],
    is_escaped: bool,
    /// How many ellipses follow the part being compiled.
    depth: u32,
    /// The variable of each occurrence so far. Its depth counts the ellipses that it still lacks.
    pub occurrences: Vec<PatternSlot>,
}

impl<'a> TemplateCompiler<'a> {
    pub fn new(
        vocabulary: Vocabulary<'a>,
        variable: &'a mut dyn FnMut(&Identifier) -> Option<PatternSlot>,
    ) -> TemplateCompiler<'a> {
        let occurrences = Vec::new();
        TemplateCompiler {
            vocabulary,
            variable,
            repeats: &[],
            is_escaped: false,
            depth: 0,
            occurrences,
        }
    }

    pub fn template(&mut self, syntax: &Syntax) -> Expanded<Template> {
        let template = match syntax.kind() {
            _ if self.is_ellipsis(syntax) => {
                return fail(Diagnostic::error(syntax.span, "this ellipsis follows no template"));
            }
            SyntaxKind::Identifier(identifier) if let Some(slot) = (self.variable)(identifier) => {
                return self.occurrence(slot, syntax);
            }
            SyntaxKind::List(items, None) if items.len() == 2 && self.is_ellipsis(&items[0]) => {
                self.is_escaped = true;
                let escaped = self.template(&items[1]);
                self.is_escaped = false;
                return escaped;
            }
            SyntaxKind::List(items, None) => Template::List(self.elements(items)?, None),
            SyntaxKind::List(items, Some(tail)) => {
                Template::List(self.elements(items)?, Some(Box::new(self.template(tail)?)))
            }
            SyntaxKind::Vector(items) => Template::Vector(self.elements(items)?),
            _ => return Ok(Template::Fixed(syntax.clone())),
        };
        Ok(template.as_fixed(syntax).map_or(template, Template::Fixed))
    }

    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        !self.is_escaped
            && syntax
                .as_identifier()
                .is_some_and(|it| (self.vocabulary)(it) == PatternWord::Ellipsis)
    }

    fn occurrence(&mut self, slot: PatternSlot, syntax: &Syntax) -> Expanded<Template> {
        if slot.depth > self.depth {
            let message = format!("`{syntax}` is followed by fewer ellipses than in the pattern");
            let label = format!("needs {}, but has {}", slot.depth, self.depth);
            return fail(Diagnostic::error(syntax.span, message).label(label));
        }
        self.occurrences.push(slot);
        Ok(Template::Variable(self.occurrences.len() - 1))
    }

    fn elements(&mut self, mut items: &[Syntax]) -> Expanded<Vec<TemplateElement>> {
        let mut elements = Vec::new();
        while let [item, rest @ ..] = items {
            let count = rest.iter().take_while(|it| self.is_ellipsis(it)).count();
            let ellipses;
            (ellipses, items) = rest.split_at(count);
            elements.push(match self.echoed(item, count) {
                Some(first) => TemplateElement::Echo(first),
                None => self.element(item, ellipses)?,
            });
        }
        Ok(elements)
    }

    fn element(&mut self, item: &Syntax, ellipses: &[Syntax]) -> Expanded<TemplateElement> {
        let first = self.occurrences.len();
        self.depth += ellipses.len() as u32;
        let template = self.template(item)?;
        self.depth -= ellipses.len() as u32;
        let mut repeats = Vec::new();
        for ellipsis in ellipses {
            let stepped = self.step(first);
            if stepped.is_empty() {
                let message = "no pattern variable before this ellipsis was followed by one";
                return fail(Diagnostic::error(ellipsis.span, message));
            }
            repeats.insert(0, stepped);
        }
        Ok(TemplateElement::Repeated(template, repeats))
    }

    /// The occurrences from `first` on that an ellipsis steps through. A variable takes the
    /// innermost ellipses around it, but stays in step with deeper ones that were matched beside
    /// it, as `key` does with `value` in `((key value ...) ...)`.
    fn step(&mut self, first: usize) -> Vec<usize> {
        let mut deepest: FxHashMap<u32, u32> = FxHashMap::default();
        for slot in &self.occurrences[first..] {
            let depth = deepest.entry(slot.group).or_default();
            *depth = slot.depth.max(*depth);
        }
        let mut stepped = Vec::new();
        for (occurrence, slot) in self.occurrences.iter_mut().enumerate().skip(first) {
            if slot.depth > 0 && slot.depth == deepest[&slot.group] {
                slot.depth -= 1;
                stepped.push(occurrence);
            }
        }
        stepped
    }

    /// The repeated pattern that this element would only rebuild.
    fn echoed(&mut self, item: &Syntax, ellipses: usize) -> Option<usize> {
        if ellipses != 1 || self.depth != 0 {
            return None;
        }
        let repeats = self.repeats;
        repeats.iter().find(|(_, pattern)| self.rebuilds(item, pattern)).map(|(first, _)| *first)
    }

    fn rebuilds(&mut self, template: &Syntax, pattern: &Syntax) -> bool {
        match (template.kind(), pattern.kind()) {
            (SyntaxKind::Identifier(ours), SyntaxKind::Identifier(theirs)) => {
                ours == theirs && (self.is_ellipsis(template) || (self.variable)(ours).is_some())
            }
            (SyntaxKind::List(ours, our_tail), SyntaxKind::List(theirs, their_tail)) => {
                (ours.len(), our_tail.is_some()) == (theirs.len(), their_tail.is_some())
                    && template.parts().zip(pattern.parts()).all(|(a, b)| self.rebuilds(a, b))
            }
            _ => false,
        }
    }
}

impl Template {
    /// The syntax that a list or vector always gives, if all its parts are fixed.
    fn as_fixed(&self, source: &Syntax) -> Option<Syntax> {
        let fixed = |template: &Template| match template {
            Template::Fixed(syntax) => Some(syntax.clone()),
            _ => None,
        };
        let (Template::List(elements, _) | Template::Vector(elements)) = self else { return None };
        let mut items = Vec::new();
        for element in elements {
            let TemplateElement::Repeated(template, _) = element else { return None };
            items.push(fixed(template)?);
        }
        Some(match self {
            Template::List(_, None) => Syntax::list(items, source.span),
            Template::List(_, Some(tail)) => {
                Syntax::dotted(Joiner::starting_with(items), Some(fixed(tail)?), source.span)
            }
            _ => Syntax::new(SyntaxKind::Vector(items.into()), source.span),
        })
    }
}
