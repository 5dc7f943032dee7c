//! The special forms, each expanded straight to the core tree so that its errors can be precise.

mod binding;
mod conditional;
mod lambda;
mod quasiquote;
mod records;

use brolga_reader::DatumKind;
use brolga_source::{Diagnostic, Span};
use brolga_tree::{Expr, ExprKind};

use crate::Expanded;
use crate::expander::{Expander, expr, fail};
use crate::scope::Binding;
use crate::special::Special;
use crate::syntax::Syntax;

pub use lambda::formals;

/// The error for a form that is not of its shape.
pub fn malformed<T>(special: Special, span: Span) -> Expanded<T> {
    fail(
        Diagnostic::error(span, format!("malformed `{}`", special.name()))
            .hint(format!("the form is {}", special.shape())),
    )
}

/// What follows the keyword.
pub fn operands(special: Special, form: &Syntax) -> Expanded<&[Syntax]> {
    form.as_list().map_or_else(|| malformed(special, form.span), |items| Ok(&items[1..]))
}

pub fn branch(test: Expr, consequent: Expr, alternative: Expr, span: Span) -> Expr {
    expr(ExprKind::If(Box::new([test, consequent, alternative])), span)
}

impl Expander {
    pub fn special_form(&mut self, special: Special, form: &Syntax) -> Expanded<Expr> {
        use Special::*;
        let span = form.span;
        match (special, operands(special, form)?) {
            (Quote, [datum]) => Ok(Expr { span, ..self.quoted(datum)? }),
            (Quasiquote, [template]) => self.quasiquote(template),
            (Lambda, [formals, body @ ..]) => self.lambda([(formals, body)], span),
            (CaseLambda, clauses) => self.case_lambda(clauses, span),
            (If, [test, consequent, alternative @ ..]) if alternative.len() <= 1 => {
                let (test, consequent) = (self.expression(test), self.expression(consequent));
                Ok(branch(test, consequent, self.sequence(alternative, span), span))
            }
            (Set, [variable, value]) => self.assignment(variable, value, span),
            (Begin, forms) => Ok(self.sequence(forms, span)),
            (Let, [name, bindings, body @ ..]) if name.as_identifier().is_some() => {
                self.named_let(name, bindings, body, span)
            }
            (Let, [bindings, body @ ..]) => self.parallel_let(bindings, body, span),
            (LetStar, [bindings, body @ ..]) => self.sequential_let(bindings, body, span),
            (Letrec | LetrecStar, [bindings, body @ ..]) => self.letrec(bindings, body, span),
            (LetValues, [bindings, body @ ..]) => self.let_values(bindings, body, span),
            (LetStarValues, [bindings, body @ ..]) => self.sequential_let_values(
                self.expect_list(bindings, "a list of bindings")?,
                body,
                span,
            ),
            (LetSyntax | LetrecSyntax, [bindings, body @ ..]) => {
                self.let_syntax(special == LetrecSyntax, bindings, body, span)
            }
            (Do, [bindings, exit, commands @ ..]) => self.do_loop(bindings, exit, commands, span),
            (Cond, clauses) => self.cond(clauses, span),
            (Case, [key, clauses @ ..]) => self.case(key, clauses, span),
            (And, tests) => Ok(self.and(tests, span)),
            (Or, tests) => Ok(self.or(tests, span)),
            (When | Unless, [test, body @ ..]) => {
                let (test, body, nothing) = (
                    self.expression(test),
                    self.lenient_sequence(body, span),
                    self.unspecified(span),
                );
                Ok(if special == When {
                    branch(test, body, nothing, span)
                } else {
                    branch(test, nothing, body, span)
                })
            }
            (CondExpand | Include | IncludeCi, _) => {
                let forms = self.spliced_forms(special, form)?;
                Ok(self.sequence(&forms, span))
            }
            (SyntaxError, [message, forms @ ..])
                if let Some(DatumKind::String(message)) = message.as_atom() =>
            {
                let shown = forms.iter().map(|form| format!(" {}", form.show(&self.scopes)));
                fail(Diagnostic::error(
                    span,
                    shown.fold(message.clone(), |text, form| text + &form),
                ))
            }
            (Features, []) => Ok(self.feature_list(span)),
            (Define | DefineValues | DefineSyntax | DefineRecordType | DefineIntegrated, _) => {
                let error = Diagnostic::error(
                    span,
                    "a definition cannot stand where an expression is expected",
                );
                fail(error.hint(
                    "definitions belong at top level, or in a body such as that of `(let () ...)`",
                ))
            }
            (SyntaxRules | Else | Arrow | Unquote | UnquoteSplicing | Ellipsis | Underscore, _) => {
                let error =
                    Diagnostic::error(span, format!("`{}` is out of place", special.name()));
                fail(error.hint(format!("it is used as in {}", special.shape())))
            }
            _ => malformed(special, span),
        }
    }

    /// Unspecified if there are no forms.
    pub fn sequence(&mut self, forms: &[Syntax], span: Span) -> Expr {
        match forms {
            [] => self.unspecified(span),
            [only] => self.expression(only),
            _ => expr(ExprKind::Sequence(self.expressions(forms)), span),
        }
    }

    /// The forms of a clause. R7RS allows no definitions there, but many programs have them.
    fn lenient_sequence(&mut self, forms: &[Syntax], span: Span) -> Expr {
        let is_definition = |form| {
            matches!(
                self.head_binding(form),
                Some(Binding::Special(Special::Define | Special::DefineValues))
            )
        };
        if forms.iter().any(is_definition) {
            self.body(forms, span)
        } else {
            self.sequence(forms, span)
        }
    }

    fn assignment(&mut self, variable: &Syntax, value: &Syntax, span: Span) -> Expanded<Expr> {
        let identifier = self.expect_identifier(variable, "a variable to assign")?;
        let (resolved, value) = (self.scopes.resolve(identifier), Box::new(self.expression(value)));
        let global = match resolved.binding {
            Some(Binding::Local(local)) => {
                self.groups.note_use(local);
                self.tables.locals[local.0 as usize].assigned = true;
                return Ok(expr(ExprKind::SetLocal(local, value), span));
            }
            Some(Binding::Special(_) | Binding::Macro(_)) => {
                let name = self.scopes.name(identifier);
                return fail(Diagnostic::error(
                    variable.span,
                    format!("`{name}` is syntax, so it cannot be assigned"),
                ));
            }
            Some(Binding::Global(global)) if !resolved.is_imported => global,
            Some(_) => self.assigned_import(resolved, variable.span)?,
            None => self.unbound(identifier, resolved, variable.span)?,
        };
        self.tables.globals[global.0 as usize].assigned = true;
        Ok(expr(ExprKind::SetGlobal(global, value), span))
    }
}
