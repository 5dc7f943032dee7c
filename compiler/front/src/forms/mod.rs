//! The special forms, each expanded straight to the core tree so that its errors can be precise.

mod binding;
mod conditional;
mod lambda;
mod quasiquote;
mod r6rs_records;
mod records;
mod syntax_case;

use brolga_source::{Diagnostic, Span};
use brolga_tree::{Constant, Expr, ExprKind};

use crate::errors::{Expanded, expect_list, fail, malformed, operands};
use crate::expander::Expander;
use crate::input::features::features;
use crate::output::code::{branch, expr};
use crate::syntax::Syntax;
use crate::syntax::binding::Binding;
use crate::syntax::special::Special;

impl Expander {
    pub(crate) fn special_form(&mut self, special: Special, form: &Syntax) -> Expanded<Expr> {
        use Special as S;
        let span = form.span;
        if let Some(keyword) = form.head() {
            self.note_use(keyword, Binding::Special(special));
        }
        match (special, operands(special, form)?) {
            (S::Quote, [datum]) => Ok(Expr { span, ..self.quoted(datum)? }),
            (S::Quasiquote, [template]) => self.quasiquote(template),
            (S::Lambda, [formals, body @ ..]) => self.lambda([(formals, body)], span),
            (S::CaseLambda, clauses) => self.case_lambda(clauses, span),
            (S::If, [test, consequent, alternative @ ..]) if alternative.len() <= 1 => {
                let (test, consequent) = (self.expression(test), self.expression(consequent));
                Ok(branch(test, consequent, self.sequence(alternative, span), span))
            }
            (S::Set, [variable, value]) => self.assignment(form, variable, value),
            (S::Begin, forms) => Ok(self.sequence(forms, span)),
            (S::Let, [name, bindings, body @ ..]) if name.as_identifier().is_some() => {
                self.named_let(name, bindings, body, span)
            }
            (S::Let, [bindings, body @ ..]) => self.parallel_let(bindings, body, span),
            (S::LetStar, [bindings, body @ ..]) => self.sequential_let(bindings, body, span),
            (S::Letrec | S::LetrecStar, [bindings, body @ ..]) => {
                self.letrec(special, bindings, body, span)
            }
            (S::LetValues, [bindings, body @ ..]) => self.let_values(bindings, body, span),
            (S::LetStarValues, [bindings, body @ ..]) => {
                let bindings = expect_list(bindings, "a list of bindings")?;
                self.sequential_let_values(bindings, body, span)
            }
            (S::LetSyntax | S::SplicingLetSyntax, [bindings, body @ ..]) => {
                self.let_syntax(false, bindings, body, span)
            }
            (S::LetrecSyntax | S::SplicingLetrecSyntax, [bindings, body @ ..]) => {
                self.let_syntax(true, bindings, body, span)
            }
            (S::SyntaxParameterize, [bindings, body @ ..]) => {
                self.syntax_parameterize(bindings, body, span)
            }
            (S::SyntaxCase, [subject, literals, clauses @ ..]) => {
                self.syntax_case(subject, literals, clauses, span)
            }
            (S::SyntaxRules, _) => self.rules_procedure(form),
            (S::Syntax, [template]) => self.syntax_template(template, None, span),
            (S::Quasisyntax, [template]) => self.quasisyntax(template, span),
            (S::Do, [bindings, exit, commands @ ..]) => {
                self.do_loop(bindings, exit, commands, span)
            }
            (S::Cond, clauses) => self.cond(clauses, span),
            (S::Case, [key, clauses @ ..]) => self.case(key, clauses, span),
            (S::And, tests) => Ok(self.and(tests, span)),
            (S::Or, tests) => Ok(self.or(tests, span)),
            (S::When | S::Unless, [test, body @ ..]) => {
                Ok(self.one_armed(special, test, body, span))
            }
            (S::CondExpand | S::Include | S::IncludeCi, _) => {
                let forms = self.spliced_forms(special, form)?;
                Ok(self.sequence(&forms, span))
            }
            (S::SyntaxError, [message, forms @ ..]) if let Some(message) = message.as_string() => {
                let shown: String = forms.iter().map(|form| format!(" {form}")).collect();
                fail(Diagnostic::error(span, format!("{message}{shown}")))
            }
            (S::RecordTypeDescriptor, [name]) => {
                let variable = self.record_type_of(name)?;
                Ok(self.expression(&variable))
            }
            (S::RecordConstructorDescriptor, [name]) => {
                let descriptor = self.constructor_descriptor_of(name)?;
                Ok(self.expression(&descriptor))
            }
            (S::Features, []) => Ok(self.feature_list(span)),
            _ if special.is_definition() => {
                let message = "a definition cannot stand where an expression is expected";
                let hint =
                    "definitions belong at top level, or in a body such as that of `(let () ...)`";
                fail(Diagnostic::error(span, message).hint(hint))
            }
            _ if special.is_auxiliary() => {
                let error =
                    Diagnostic::error(span, format!("`{}` is out of place", special.keyword()));
                fail(error.hint(format!("it is used as in {}", special.shape())))
            }
            _ => malformed(special, span),
        }
    }

    /// Unspecified if there are no forms.
    fn sequence(&mut self, forms: &[Syntax], span: Span) -> Expr {
        match forms {
            [] => self.output.unspecified(span),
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

    fn one_armed(&mut self, special: Special, test: &Syntax, body: &[Syntax], span: Span) -> Expr {
        let (test, body) = (self.expression(test), self.lenient_sequence(body, span));
        let nothing = self.output.unspecified(span);
        match special {
            Special::When => branch(test, body, nothing, span),
            _ => branch(test, nothing, body, span),
        }
    }

    fn feature_list(&mut self, span: Span) -> Expr {
        let mut list = self.output.add_constant(Constant::Null);
        for feature in features(&self.options).into_iter().rev() {
            let symbol = self.output.add_constant(Constant::Symbol(feature.into()));
            list = self.output.add_constant(Constant::Pair(symbol, list));
        }
        expr(ExprKind::Constant(list), span)
    }
}
