//! `lambda` and `case-lambda`.

use brolga_source::Span;
use brolga_tree::{Clause, Expr, LocalId};

use crate::errors::{Expanded, expected};
use crate::expander::Expander;
use crate::output::code::procedure;
use crate::syntax::{Syntax, SyntaxKind};

/// The required parameters, and the one for the rest.
pub fn formals(syntax: &Syntax) -> (&[Syntax], Option<&Syntax>) {
    match syntax.kind() {
        SyntaxKind::List(items, tail) => (items, tail.as_deref()),
        _ => (&[], Some(syntax)),
    }
}

impl Expander {
    pub(super) fn lambda<'s>(
        &mut self,
        clauses: impl IntoIterator<Item = (&'s Syntax, &'s [Syntax])>,
        span: Span,
    ) -> Expanded<Expr> {
        let was_in_procedure = std::mem::replace(&mut self.place.is_in_procedure, true);
        let clause = |(formals, body)| {
            self.in_scope(|this| {
                let (parameters, rest) = this.bind_formals(formals)?;
                Ok(Clause { parameters, rest, body: this.body(body, span) })
            })
        };
        let clauses: Expanded<Vec<Clause>> = clauses.into_iter().map(clause).collect();
        self.place.is_in_procedure = was_in_procedure;
        Ok(procedure(clauses?, span))
    }

    pub(super) fn case_lambda(&mut self, clauses: &[Syntax], span: Span) -> Expanded<Expr> {
        let split = |clause| match Syntax::as_list(clause) {
            Some([formals, body @ ..]) => Ok((formals, body)),
            _ => expected("a clause such as ((x y) body)", clause),
        };
        let clauses: Vec<_> = clauses.iter().map(split).collect::<Expanded<_>>()?;
        self.lambda(clauses, span)
    }

    pub(super) fn bind_formals(
        &mut self,
        syntax: &Syntax,
    ) -> Expanded<(Vec<LocalId>, Option<LocalId>)> {
        let (required, rest) = formals(syntax);
        let required = required.iter().map(|it| self.bind_local(it)).collect::<Expanded<_>>()?;
        Ok((required, rest.map(|it| self.bind_local(it)).transpose()?))
    }
}
