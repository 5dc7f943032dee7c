//! `syntax-rules`: its rules are compiled when the macro is first used, or at once if it is the user's.

mod pattern;
mod template;

use std::rc::Rc;

use brolga_reader::DatumKind;
use brolga_source::{Diagnostic, Span};

use crate::Expanded;
use crate::expander::{Expander, fail};
use crate::forms::malformed;
use crate::scope::{Binding, EnvironmentId, Identifier, Place};
use crate::special::Special;
use crate::syntax::{Kind, Syntax};
use pattern::Pattern;
use template::Output;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MacroId(usize);

pub struct Macro {
    /// The `syntax-rules` form.
    specification: Syntax,
    defined_at: Place,
    rules: Option<Rc<[Rule]>>,
    /// Whether its definition had an error. Its uses then mean nothing, so they add no more.
    is_faulty: bool,
}

struct Rule {
    /// What follows the keyword.
    pattern: Pattern,
    variable_count: usize,
    template: Output,
    source: Syntax,
}

/// What the identifiers of one rule mean.
struct Vocabulary<'a> {
    expander: &'a Expander,
    defined_at: Place,
    literals: &'a [Syntax],
    custom_ellipsis: Option<Identifier>,
    variables: Vec<Variable>,
}

/// A variable of a rule's pattern.
struct Variable {
    name: Identifier,
    /// How many ellipses follow it.
    depth: usize,
    /// The number of the first variable under the outermost of those ellipses.
    group: usize,
}

const FUEL_PER_USE: usize = 60;

impl Expander {
    /// What a keyword is to be bound to.
    pub fn transformer(&mut self, form: &Syntax, defined_at: Place) -> Expanded<Binding> {
        let specification = self.expand_head(form)?;
        let other_keyword = specification
            .as_identifier()
            .and_then(|it| self.scopes.resolve_at(it, defined_at).binding);
        if let Some(binding) = other_keyword.filter(|it| it.is_syntax()) {
            return Ok(binding);
        }
        let id = MacroId(self.macros.len());
        self.macros.push(Macro { specification, defined_at, rules: None, is_faulty: false });
        if !self.is_standard_top(defined_at.top) {
            let checked = self.check_macro(id);
            if self.is_interactive() {
                // The name keeps its earlier meaning.
                checked?;
            } else {
                self.macros[id.0].is_faulty = self.recover(checked).is_none();
            }
        }
        Ok(Binding::Macro(id))
    }

    fn check_macro(&mut self, id: MacroId) -> Expanded<()> {
        let specification = self.macros[id.0].specification.clone();
        if self.head_binding(&specification) != Some(Binding::Special(Special::SyntaxRules)) {
            let error = Diagnostic::error(
                specification.span,
                "a macro's transformer must be a `syntax-rules` form",
            );
            return fail(error.hint("Brolga has no `syntax-case` or other procedural macros"));
        }
        self.spend_on_walk(&specification)?;
        self.rules(id).map(drop)
    }

    pub fn macro_home(&self, id: MacroId) -> EnvironmentId {
        self.macros[id.0].defined_at.top
    }

    pub fn apply_macro(&mut self, id: MacroId, form: &Syntax) -> Expanded<Syntax> {
        self.spend(FUEL_PER_USE, form.span)?;
        if self.macros[id.0].is_faulty {
            return Ok(Syntax::atom(DatumKind::Boolean(false), form.span));
        }
        let (rules, defined_at, operands) =
            (self.rules(id)?, self.macros[id.0].defined_at, form.after(1));
        for rule in rules.iter() {
            let mut matched = vec![pattern::Match::Many(Vec::new()); rule.variable_count];
            if rule.pattern.matches(&operands, &mut matched, &self.scopes, defined_at) {
                return rule.template.instantiate(self, &matched, defined_at, form.span);
            }
        }
        let name = form.head().map_or("", |it| self.scopes.name(it));
        let mut error =
            Diagnostic::error(form.span, format!("no rule of the macro `{name}` matches this use"));
        let definition: Span = self.macros[id.0].specification.span;
        if self.sources.is_user(definition) {
            error = error.also(definition, "the macro is defined here");
        }
        let shapes = rules
            .iter()
            .take(4)
            .map(|rule| rule.source.show(&self.scopes).replacen("(_", &format!("({name}"), 1));
        fail(error.hint(format!("it takes {}", shapes.collect::<Vec<_>>().join(" or "))))
    }

    fn rules(&mut self, id: MacroId) -> Expanded<Rc<[Rule]>> {
        let Macro { specification, defined_at, rules, .. } = &self.macros[id.0];
        if let Some(rules) = rules {
            return Ok(rules.clone());
        }
        let (custom_ellipsis, literals, rules) = match specification.as_list() {
            Some([_, Syntax { kind: Kind::Identifier(ellipsis), .. }, literals, rules @ ..]) => {
                (Some(*ellipsis), literals, rules)
            }
            Some([_, literals, rules @ ..]) => (None, literals, rules),
            _ => return malformed(Special::SyntaxRules, specification.span),
        };
        let literals = self.expect_list(literals, "a list of literals")?;
        literals.iter().try_for_each(|it| self.expect_identifier(it, "an identifier").map(drop))?;
        let compile = |rule: &Syntax| {
            let Some([source @ Syntax { kind: Kind::List(parts, _), .. }, template]) =
                rule.as_list()
            else {
                return self.expected("a rule such as ((_ pattern ...) template)", rule);
            };
            let mut words = Vocabulary {
                expander: self,
                defined_at: *defined_at,
                literals,
                custom_ellipsis,
                variables: Vec::new(),
            };
            let pattern = Pattern::compile(&source.after(parts.len().min(1)), 0, &mut words)?;
            let template = Output::compile(template, &words)?;
            Ok(Rule {
                pattern,
                variable_count: words.variables.len(),
                template,
                source: source.clone(),
            })
        };
        let compiled: Rc<[Rule]> = rules.iter().map(compile).collect::<Expanded<_>>()?;
        self.macros[id.0].rules = Some(compiled.clone());
        Ok(compiled)
    }
}

impl Vocabulary<'_> {
    fn is_literal(&self, identifier: Identifier) -> bool {
        self.literals.iter().any(|it| it.as_identifier() == Some(identifier))
    }

    /// A library that imports selectively often leaves `...` and `_` unbound, and still means them.
    fn means(&self, identifier: Identifier, keyword: Special) -> bool {
        let scopes = &self.expander.scopes;
        let is_keyword = match scopes.resolve_at(identifier, self.defined_at).binding {
            Some(binding) => binding == Binding::Special(keyword),
            None => &**scopes.name(identifier) == keyword.name(),
        };
        is_keyword && !self.is_literal(identifier)
    }

    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        syntax.as_identifier().is_some_and(|identifier| match self.custom_ellipsis {
            Some(custom) => identifier == custom && !self.is_literal(identifier),
            None => self.means(identifier, Special::Ellipsis),
        })
    }
}
