//! Finds the definitions among a sequence of forms, in a body or at a top level. Their values are
//! expanded afterwards, when every name is known.

use brolga_source::{Diagnostic, Span};
use brolga_tree::Expr;

use crate::Expanded;
use crate::expander::Expander;
use crate::forms::{malformed, operands};
use crate::scope::Binding;
use crate::special::Special;
use crate::syntax::{Kind, Syntax};

/// What a form turned out to be, once any macro at its head was expanded.
pub enum Scanned {
    /// Names, and the expressions that define them.
    Variables(Vec<(Syntax, Syntax)>),
    Keyword(Syntax, Binding),
    /// Forms that stand in its place.
    Spliced(Vec<Syntax>),
    Other(Syntax),
}

impl Expander {
    pub fn scan(&mut self, form: &Syntax) -> Expanded<Scanned> {
        self.spend(1, form.span)?;
        let form = self.expand_head(form)?;
        let Some(Binding::Special(special)) = self.head_binding(&form) else {
            return Ok(Scanned::Other(form));
        };
        Ok(match (special, operands(special, &form)?) {
            (Special::Begin, forms) => Scanned::Spliced(forms.to_vec()),
            (Special::CondExpand | Special::Include | Special::IncludeCi, _) => {
                Scanned::Spliced(self.spliced_forms(special, &form)?)
            }
            (Special::Define, [target, value @ ..]) => {
                Scanned::Variables(vec![self.definition(target, value, form.span)?])
            }
            (Special::DefineValues, _) => Scanned::Variables(self.values_definitions(&form)?),
            (Special::DefineRecordType, _) => Scanned::Variables(self.record_definitions(&form)?),
            (Special::DefineSyntax, [keyword, transformer]) => {
                self.expect_identifier(keyword, "a macro's name")?;
                Scanned::Keyword(
                    keyword.clone(),
                    self.transformer(transformer, self.scopes.place())?,
                )
            }
            (Special::Define | Special::DefineSyntax, _) => return malformed(special, form.span),
            _ => Scanned::Other(form),
        })
    }

    /// Takes the sugar off `define`, including the curried form `(define ((f a) b) ...)`.
    fn definition(
        &mut self,
        target: &Syntax,
        value: &[Syntax],
        span: Span,
    ) -> Expanded<(Syntax, Syntax)> {
        match (&target.kind, value) {
            (Kind::List(items, _), body) if !items.is_empty() => {
                let lambda = self.built_in(
                    "lambda",
                    [target.after(1)].into_iter().chain(body.iter().cloned()),
                    span,
                );
                self.definition(&items[0], &[lambda], span)
            }
            (Kind::Identifier(_), [value]) => Ok((target.clone(), value.clone())),
            (Kind::Identifier(_), []) => Ok((target.clone(), self.built_in("begin", [], span))),
            (Kind::Identifier(_), _) => malformed(Special::Define, span),
            _ => self.expected("a name to define", target),
        }
    }

    /// The forms that `cond-expand` chooses, or that `include` reads.
    pub fn spliced_forms(&mut self, special: Special, form: &Syntax) -> Expanded<Vec<Syntax>> {
        match special {
            Special::CondExpand => self.choose_clause(operands(special, form)?),
            _ => self.include(operands(special, form)?, special == Special::IncludeCi),
        }
    }

    /// Definitions and expressions may come in any order, as with `letrec*`.
    pub fn body(&mut self, forms: &[Syntax], span: Span) -> Expr {
        self.in_scope(|this| {
            let mut steps = Vec::new();
            let mut pending: Vec<Syntax> = forms.iter().rev().cloned().collect();
            let errors = this.diagnostics.len();
            while let Some(form) = pending.pop().filter(|_| !this.has_given_up) {
                let scanned = this.scan(&form);
                match this.recover(scanned) {
                    Some(Scanned::Spliced(forms)) => pending.extend(forms.into_iter().rev()),
                    Some(Scanned::Other(expression)) => steps.push((None, expression)),
                    Some(Scanned::Keyword(keyword, binding)) => keyword
                        .as_identifier()
                        .into_iter()
                        .for_each(|it| this.scopes.bind(it, binding)),
                    Some(Scanned::Variables(definitions)) => {
                        for (name, value) in definitions {
                            let local = this.bind_local(&name);
                            steps.push((this.recover(local).map(|local| (local, name)), value));
                        }
                    }
                    None => {}
                }
            }
            let last = steps.pop_if(|(variable, _)| variable.is_none());
            if last.is_none() && this.diagnostics.len() == errors && !this.has_given_up {
                let error =
                    Diagnostic::error(span, "this body has no expression to give its value");
                this.diagnostics.push(match steps.last() {
                    Some((Some((_, name)), _)) => {
                        error.also(name.span, "it ends with this definition")
                    }
                    _ => error,
                });
            }
            this.recursive_bindings(&steps, span, |this| {
                this.sequence(last.map(|(_, form)| form).as_slice(), span)
            })
        })
    }
}
