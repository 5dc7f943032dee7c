//! `quasiquote`. The parts of a template that have nothing unquoted stay constants.

use brolga_abi::Primitive;
use brolga_source::{Diagnostic, Span};
use brolga_tree::{Constant, Expr, ExprKind};

use crate::errors::{Expanded, fail};
use crate::expander::Expander;
use crate::output::code::{expr, primitive};
use crate::syntax::special::Special;
use crate::syntax::{Syntax, SyntaxKind};

/// A part of a template. Only what is literal in the template itself may join a larger literal.
enum QuasiPart {
    Literal(brolga_tree::ConstantId),
    Computed(Expr),
}

impl QuasiPart {
    fn into_expr(self, span: Span) -> Expr {
        match self {
            QuasiPart::Literal(id) => expr(ExprKind::Constant(id), span),
            QuasiPart::Computed(computed) => computed,
        }
    }
}

impl Expander {
    pub(super) fn quasiquote(&mut self, template: &Syntax) -> Expanded<Expr> {
        Ok(self.template(template, 0)?.into_expr(template.span))
    }

    /// `depth` counts the inner quasiquotes that are open.
    fn template(&mut self, template: &Syntax, depth: usize) -> Expanded<QuasiPart> {
        let span = template.span;
        self.budget.spend(1, span)?;
        self.nested(span, |this| match template.kind() {
            SyntaxKind::List(items, tail) => {
                this.list_template(items, tail.as_deref(), depth, span)
            }
            SyntaxKind::Vector(items) => {
                let end = this.literal(&Syntax::list([], span))?;
                match this.elements(items, end, depth, span)? {
                    QuasiPart::Literal(_) => this.literal(template),
                    QuasiPart::Computed(list) => {
                        Ok(QuasiPart::Computed(primitive(Primitive::ListToVector, [list], span)))
                    }
                }
            }
            _ => this.literal(template),
        })
    }

    fn literal(&mut self, datum: &Syntax) -> Expanded<QuasiPart> {
        let ExprKind::Constant(id) = self.quoted(datum)?.kind else {
            unreachable!("quoting gives a constant")
        };
        Ok(QuasiPart::Literal(id))
    }

    fn list_template(
        &mut self,
        items: &[Syntax],
        tail: Option<&Syntax>,
        depth: usize,
        span: Span,
    ) -> Expanded<QuasiPart> {
        // `(a . ,b)` is read as `(a unquote b)`, so a keyword can start the last two elements.
        let keyword = match (items, tail) {
            ([.., keyword, _], None) => {
                [Special::Unquote, Special::UnquoteSplicing, Special::Quasiquote]
                    .into_iter()
                    .find(|&it| self.is_keyword(keyword, it))
            }
            _ => None,
        };
        let Some(keyword) = keyword else {
            if let ([first, ..], None) = (items, tail)
                && depth > 0
                && self.program.is_r6rs
                && self.splices(first).is_some()
            {
                let end = QuasiPart::Literal(self.output.add_constant(Constant::Null));
                return self.elements(items, end, depth - 1, span);
            }
            let end = match tail {
                Some(tail) => self.template(tail, depth)?,
                None => QuasiPart::Literal(self.output.add_constant(Constant::Null)),
            };
            return self.elements(items, end, depth, span);
        };
        let (before, last_two) = items.split_at(items.len() - 2);
        let end = match (keyword, depth) {
            (Special::Unquote, 0) => QuasiPart::Computed(self.expression(&last_two[1])),
            (Special::UnquoteSplicing, 0) => {
                return fail(Diagnostic::error(
                    last_two[0].span,
                    "`,@` must be an element of a list or vector",
                ));
            }
            _ => {
                let inner = if keyword == Special::Quasiquote { depth + 1 } else { depth - 1 };
                let end = QuasiPart::Literal(self.output.add_constant(Constant::Null));
                self.elements(last_two, end, inner, span)?
            }
        };
        self.elements(before, end, depth, span)
    }

    /// Whether a keyword splices, if it unquotes at all.
    fn splices(&self, keyword: &Syntax) -> Option<bool> {
        let is_splicing = self.is_keyword(keyword, Special::UnquoteSplicing);
        (is_splicing || self.is_keyword(keyword, Special::Unquote)).then_some(is_splicing)
    }

    fn elements(
        &mut self,
        items: &[Syntax],
        end: QuasiPart,
        depth: usize,
        span: Span,
    ) -> Expanded<QuasiPart> {
        let mut parts = Vec::new();
        for item in items {
            match item.as_list() {
                // R6RS allows any number of operands in an element.
                Some([keyword, operands @ ..])
                    if depth == 0
                        && (operands.len() == 1 || self.program.is_r6rs)
                        && let Some(is_spliced) = self.splices(keyword) =>
                {
                    for operand in operands {
                        parts.push((QuasiPart::Computed(self.expression(operand)), is_spliced));
                    }
                }
                _ => parts.push((self.template(item, depth)?, false)),
            }
        }
        Ok(parts.into_iter().rfold(end, |rest, part| match (part, rest) {
            ((QuasiPart::Literal(car), _), QuasiPart::Literal(cdr)) => {
                QuasiPart::Literal(self.output.add_constant(Constant::Pair(car, cdr)))
            }
            ((list, true), QuasiPart::Literal(end))
                if self.output.tables[end] == Constant::Null =>
            {
                list
            }
            ((first, is_spliced), rest) => {
                let combine = if is_spliced { Primitive::Append } else { Primitive::Cons };
                QuasiPart::Computed(primitive(
                    combine,
                    [first.into_expr(span), rest.into_expr(span)],
                    span,
                ))
            }
        }))
    }
}
