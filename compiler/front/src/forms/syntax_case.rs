//! `syntax-case` and its templates. Patterns and templates are compiled as for `syntax-rules`, and
//! become constants for two primitives that work on syntax objects.

use brolga_abi::Primitive;
use brolga_source::{Diagnostic, Span};
use brolga_tree::{Clause, Constant, Expr, LocalId};

use crate::errors::{Expanded, expected, fail};
use crate::expander::Expander;
use crate::macros::rules::{RulesForm, expect_literals};
use crate::macros::{Literal, LiteralKind, pattern, template};
use crate::output::code::{bind, branch, local, primitive, procedure};
use crate::syntax::binding::{Binding, PatternSlot, PatternVariable};
use crate::syntax::identifier::Identifier;
use crate::syntax::items::Joiner;
use crate::syntax::special::Special;
use crate::syntax::{Syntax, SyntaxKind};

/// What the clauses of one form share.
#[derive(Clone, Copy)]
struct Matching<'s> {
    subject: LocalId,
    literals: &'s [Syntax],
    ellipsis: Option<&'s Identifier>,
    span: Span,
}

/// A clause, waiting for the clauses after it.
struct Case {
    /// Gets the vector of what the variables matched, or `#f`.
    matches: LocalId,
    attempt: Expr,
    test: Expr,
    result: Expr,
}

/// An unquoted expression of a `quasisyntax`, and the pattern variable that stands for it.
struct Hole {
    name: Syntax,
    value: Expr,
    is_spliced: bool,
}

impl Expander {
    pub(super) fn syntax_case(
        &mut self,
        subject: &Syntax,
        literals: &Syntax,
        clauses: &[Syntax],
        span: Span,
    ) -> Expanded<Expr> {
        let (value, subject) = (self.expression(subject), self.output.temporary("form", span));
        let matching =
            Matching { subject, literals: expect_literals(literals)?, ellipsis: None, span };
        self.note_template(literals, &[]);
        let mut cases = Vec::new();
        for clause in clauses {
            let (pattern, fender, result) = match clause.as_list() {
                Some([pattern, result]) => (pattern, None, result),
                Some([pattern, fender, result]) => (pattern, Some(fender), result),
                _ => {
                    return expected(
                        "a clause such as (pattern result) or (pattern fender result)",
                        clause,
                    );
                }
            };
            cases.push(
                self.pattern_case(matching, pattern, fender, |this| Ok(this.expression(result)))?,
            );
        }
        Ok(bind(vec![(Some(subject), value)], first_match(matching, cases), span))
    }

    /// `syntax-rules` as an expression gives a transformer.
    pub(super) fn rules_procedure(&mut self, form: &Syntax) -> Expanded<Expr> {
        let (RulesForm { ellipsis, literals, rules }, span) = (RulesForm::of(form)?, form.span);
        let matching =
            Matching { subject: self.output.temporary("form", span), literals, ellipsis, span };
        let mut cases = Vec::new();
        for rule in rules {
            let (pattern, template) = match rule.as_list() {
                Some([pattern, template]) if pattern.head().is_some() => (pattern, template),
                _ => return expected("a rule such as ((_ pattern ...) template)", rule),
            };
            let keyword = Joiner::starting_with(vec![self.names.built_in("_", span)]);
            let pattern = Syntax::dotted(keyword, Some(pattern.after(1)), span);
            cases.push(self.pattern_case(matching, &pattern, None, |this| {
                this.syntax_template(template, ellipsis, span)
            })?);
        }
        let body = first_match(matching, cases);
        Ok(procedure(vec![Clause { parameters: vec![matching.subject], rest: None, body }], span))
    }

    fn pattern_case(
        &mut self,
        Matching { subject, literals, ellipsis, .. }: Matching,
        source: &Syntax,
        fender: Option<&Syntax>,
        result: impl FnOnce(&mut Self) -> Expanded<Expr>,
    ) -> Expanded<Case> {
        let span = source.span;
        self.budget.spend_on_walk(source)?;
        self.note_template(source, &[]);
        let vocabulary = |identifier: &Identifier| self.word(identifier, literals, ellipsis);
        let mut compiler = pattern::PatternCompiler::new(&vocabulary);
        let pattern = compiler.pattern(source, 0)?;
        let variables = compiler.variables;
        let kind = LiteralKind::Pattern(pattern, variables.len());
        let pattern = self.output.literal(Literal { kind, scope: self.place.scope.clone() }, span);
        let attempt = primitive(Primitive::MatchPattern, [pattern, local(subject, span)], span);
        self.in_scope(|this| {
            let matches = this.bind_pattern_variables(variables, span);
            let mut test = local(matches, span);
            if let Some(fender) = fender {
                let no = this.output.constant(Constant::Boolean(false), span);
                test = branch(test, this.expression(fender), no, span);
            }
            Ok(Case { matches, attempt, test, result: result(this)? })
        })
    }

    /// Gives the local that is to hold the vector of their values.
    fn bind_pattern_variables(
        &mut self,
        variables: Vec<(Identifier, PatternSlot)>,
        span: Span,
    ) -> LocalId {
        let matches = self.new_variable(&"matches".into(), span);
        for (name, slot) in variables {
            self.bind_innermost(&name, Binding::Pattern(PatternVariable { matches, slot }));
        }
        matches.local
    }

    pub(super) fn syntax_template(
        &mut self,
        source: &Syntax,
        ellipsis: Option<&Identifier>,
        span: Span,
    ) -> Expanded<Expr> {
        self.budget.spend_on_walk(source)?;
        self.note_template(source, &[]);
        let mut found: Vec<(Identifier, PatternVariable)> = Vec::new();
        let mut variable = |name: &Identifier| {
            let Some(Binding::Pattern(variable)) =
                self.names.resolve(name, &self.place.scope).binding
            else {
                return None;
            };
            found.push((name.clone(), variable));
            // Variables of different patterns are never in one group.
            let is_beside = |(_, other): &(_, PatternVariable)| {
                (other.matches, other.slot.group) == (variable.matches, variable.slot.group)
            };
            let group = found.iter().position(is_beside)? as u32;
            Some(PatternSlot { number: found.len() as u32 - 1, depth: variable.slot.depth, group })
        };
        let vocabulary = |identifier: &Identifier| self.word(identifier, &[], ellipsis);
        let template =
            template::TemplateCompiler::new(&vocabulary, &mut variable).template(source)?;
        let literal =
            Literal { kind: LiteralKind::Template(template), scope: self.place.scope.clone() };
        let mut operands = vec![self.output.literal(literal, span)];
        for (name, variable) in found {
            self.note_use(&name, Binding::Pattern(variable));
            let matches = local(self.use_local(variable.matches, &name, span)?, span);
            let number = self.output.integer(variable.slot.number as usize, span);
            operands.push(primitive(Primitive::VectorRef, [matches, number], span));
        }
        Ok(primitive(Primitive::FillTemplate, operands, span))
    }

    pub(super) fn quasisyntax(&mut self, source: &Syntax, span: Span) -> Expanded<Expr> {
        self.budget.spend_on_walk(source)?;
        let mut holes = Vec::new();
        let template = self.cut_holes(source, 0, &mut holes)?;
        if holes.is_empty() {
            return self.syntax_template(source, None, span);
        }
        let (mut variables, mut values) = (Vec::new(), Vec::new());
        for (number, Hole { name, value, is_spliced }) in (0..).zip(holes) {
            let slot = PatternSlot { number, depth: is_spliced.into(), group: number };
            variables.extend(name.as_identifier().map(|name| (name.clone(), slot)));
            let at = value.span;
            values.push(if is_spliced {
                primitive(Primitive::SyntaxToList, [value], at)
            } else {
                value
            });
        }
        self.in_scope(|this| {
            let matches = this.bind_pattern_variables(variables, span);
            let values = primitive(Primitive::Vector, values, span);
            Ok(bind(
                vec![(Some(matches), values)],
                this.syntax_template(&template, None, span)?,
                span,
            ))
        })
    }

    /// The template with a pattern variable in place of each unquoted expression. `depth` counts
    /// the inner `quasisyntax` forms that are open.
    fn cut_holes(
        &mut self,
        source: &Syntax,
        depth: usize,
        holes: &mut Vec<Hole>,
    ) -> Expanded<Syntax> {
        let (items, tail) = match source.kind() {
            SyntaxKind::List(items, tail) => (&items[..], tail.as_deref()),
            SyntaxKind::Vector(items) => {
                let items = self.cut_elements(items, depth, holes)?;
                return Ok(Syntax::new(SyntaxKind::Vector(items.into()), source.span));
            }
            _ => return Ok(source.clone()),
        };
        let inner = match (items.first().and_then(|it| self.quasi_keyword(it)), items, tail) {
            (Some(Special::Quasisyntax), [_, _], None) => depth + 1,
            (Some(Special::Unsyntax), [_, operand], None) if depth == 0 => {
                return Ok(self.hole(operand, false, holes));
            }
            (Some(Special::Unsyntax | Special::UnsyntaxSplicing), _, None) => {
                let message = "this must be an element of a list or vector";
                let Some(inner) = depth.checked_sub(1) else {
                    return fail(Diagnostic::error(source.span, message));
                };
                inner
            }
            _ => depth,
        };
        // `(a . #,b)` is read as `(a unsyntax b)`.
        let (items, tail) = match (items, tail) {
            ([_, .., keyword, _], None) if self.quasi_keyword(keyword).is_some() => {
                (&items[..items.len() - 2], Some(source.after(items.len() - 2)))
            }
            _ => (items, tail.cloned()),
        };
        let items = Joiner::starting_with(self.cut_elements(items, inner, holes)?);
        let tail = tail.map(|tail| self.cut_holes(&tail, inner, holes)).transpose()?;
        Ok(Syntax::dotted(items, tail, source.span))
    }

    fn cut_elements(
        &mut self,
        items: &[Syntax],
        depth: usize,
        holes: &mut Vec<Hole>,
    ) -> Expanded<Vec<Syntax>> {
        let mut elements = Vec::new();
        for item in items {
            let (keyword, operands) = match item.as_list() {
                Some([keyword, operands @ ..]) if depth == 0 => {
                    (self.quasi_keyword(keyword), operands)
                }
                _ => (None, &[][..]),
            };
            let Some(keyword @ (Special::Unsyntax | Special::UnsyntaxSplicing)) = keyword else {
                elements.push(self.cut_holes(item, depth, holes)?);
                continue;
            };
            for operand in operands {
                let is_spliced = keyword == Special::UnsyntaxSplicing;
                elements.push(self.hole(operand, is_spliced, holes));
                if is_spliced {
                    elements.push(self.names.built_in("...", item.span));
                }
            }
        }
        Ok(elements)
    }

    fn quasi_keyword(&self, syntax: &Syntax) -> Option<Special> {
        let keywords = [Special::Quasisyntax, Special::Unsyntax, Special::UnsyntaxSplicing];
        keywords.into_iter().find(|&keyword| self.is_keyword(syntax, keyword))
    }

    fn hole(&mut self, operand: &Syntax, is_spliced: bool, holes: &mut Vec<Hole>) -> Syntax {
        let name = self.names.fresh("unsyntax", operand.span);
        holes.push(Hole { name: name.clone(), value: self.expression(operand), is_spliced });
        name
    }
}

fn first_match(Matching { subject, span, .. }: Matching, cases: Vec<Case>) -> Expr {
    let mut code = primitive(Primitive::NoPatternMatches, [local(subject, span)], span);
    for Case { matches, attempt, test, result } in cases.into_iter().rev() {
        code = bind(vec![(Some(matches), attempt)], branch(test, result, code, span), span);
    }
    code
}
