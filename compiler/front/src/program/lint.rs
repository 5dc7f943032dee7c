//! Warns of calls that are sure to fail if they are reached.

use brolga_abi::{Arity, Primitive, Type};
use brolga_number::{Number, Real};
use brolga_source::{Diagnostic, SourceMap, Span};
use brolga_tree::{Clause, Constant, Expr, ExprKind, GlobalId, Item, Lambda, LocalId, Tables};
use rustc_hash::FxHashMap;

struct Linter<'a> {
    tables: &'a Tables,
    sources: &'a SourceMap,
    globals: FxHashMap<GlobalId, &'a Lambda>,
    locals: FxHashMap<LocalId, &'a Lambda>,
    warnings: Vec<Diagnostic>,
}

pub fn check(
    standard: &[Item],
    items: &[Item],
    tables: &Tables,
    sources: &SourceMap,
) -> Vec<Diagnostic> {
    let mut globals = FxHashMap::default();
    for item in standard.iter().chain(items) {
        if let Item::Define(global, Expr { kind: ExprKind::Lambda(lambda), .. }) = item
            && !tables[*global].assigned
        {
            globals.insert(*global, &**lambda);
        }
    }
    let mut linter =
        Linter { tables, sources, globals, locals: FxHashMap::default(), warnings: Vec::new() };
    for item in items {
        item.value().walk(&mut |part| linter.visit(part));
    }
    linter.warnings
}

impl<'a> Linter<'a> {
    fn visit(&mut self, code: &'a Expr) {
        match &code.kind {
            ExprKind::Fix(procedures, _) => {
                self.locals.extend(procedures.iter().map(|(local, lambda)| (*local, lambda)))
            }
            ExprKind::Let(bindings, _) => {
                for (local, value) in bindings {
                    if let (&Some(local), ExprKind::Lambda(lambda)) = (local, &value.kind)
                        && !self.tables[local].assigned
                    {
                        self.locals.insert(local, lambda);
                    }
                }
            }
            ExprKind::Call(operator, operands) => self.call(operator, operands.len(), code.span),
            ExprKind::Primitive(primitive, operands) => self.primitive(*primitive, operands),
            _ => {}
        }
    }

    fn call(&mut self, operator: &'a Expr, count: usize, span: Span) {
        let lambda = match &operator.kind {
            ExprKind::Global(global) => self.globals.get(global).copied(),
            ExprKind::Local(local) => self.locals.get(local).copied(),
            ExprKind::Lambda(lambda) => Some(&**lambda),
            ExprKind::Constant(_) if let Some(noun) = literal_noun(operator, self.tables) => {
                let warning = Diagnostic::warning(
                    span,
                    format!("this calls {noun}, which is not a procedure"),
                );
                return self
                    .warnings
                    .push(warning.hint("a list that is data needs a quote, as in '(1 2 3)"));
            }
            _ => None,
        };
        let Some(lambda) =
            lambda.filter(|it| !it.clauses.iter().any(|clause| clause.arity().accepts(count)))
        else {
            return;
        };
        let name =
            lambda.name.as_ref().map_or("this procedure".to_owned(), |name| format!("`{name}`"));
        let expected = Arity::describe(lambda.clauses.iter().map(Clause::arity));
        let mut warning =
            Diagnostic::warning(span, format!("{name} takes {expected}, but is given {count}"))
                .label("this call will fail");
        if self.sources.is_user(lambda.span) {
            warning = warning
                .also(Span { end: lambda.span.start + 1, ..lambda.span }, "it is defined here");
        }
        self.warnings.push(warning);
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Expr]) {
        let tables = self.tables;
        for (operand, &wanted) in operands.iter().zip(primitive.description().parameters) {
            let is_wrong = match operand.kind {
                ExprKind::Constant(id) => !admits(wanted, &tables[id]),
                ExprKind::Lambda(_) => !matches!(wanted, Type::Any | Type::Procedure),
                _ => false,
            };
            if is_wrong && let Some(noun) = literal_noun(operand, tables) {
                let message = format!(
                    "`{}` expects {}, but is given {noun}",
                    primitive.name().trim_start_matches('%'),
                    wanted.noun()
                );
                self.warnings
                    .push(Diagnostic::warning(operand.span, message).label("this call will fail"));
            }
        }
    }
}

/// Errs on the side of silence.
fn admits(wanted: Type, constant: &Constant) -> bool {
    match (wanted, constant) {
        (Type::Index | Type::Byte, Constant::Number(Number::Real(Real::Integer(value)))) => {
            *value >= 0.into()
        }
        (Type::Fixnum | Type::ExactInteger, Constant::Number(number)) => {
            matches!(number, Number::Real(Real::Integer(_)))
        }
        (Type::Flonum, Constant::Number(number)) => matches!(number, Number::Real(Real::Flonum(_))),
        (_, Constant::Embedded(_))
        | (Type::Integer | Type::Real | Type::Number, Constant::Number(_))
        | (Type::Any, _)
        | (Type::Boolean, Constant::Boolean(_))
        | (Type::Char, Constant::Char(_))
        | (Type::Symbol, Constant::Symbol(_))
        | (Type::Pair, Constant::Pair(..))
        | (Type::Vector, Constant::Vector(_))
        | (Type::String, Constant::String(_))
        | (Type::Bytevector, Constant::Bytevector(_)) => true,
        _ => false,
    }
}

fn literal_noun(code: &Expr, tables: &Tables) -> Option<&'static str> {
    let ExprKind::Constant(id) = code.kind else { return Some(Type::Procedure.noun()) };
    Some(match tables[id] {
        Constant::Null => "the empty list",
        Constant::Boolean(_) => Type::Boolean.noun(),
        Constant::Char(_) => Type::Char.noun(),
        Constant::Number(_) => Type::Number.noun(),
        Constant::Symbol(_) => Type::Symbol.noun(),
        Constant::String(_) => Type::String.noun(),
        Constant::Bytevector(_) => Type::Bytevector.noun(),
        Constant::NumericVector(element, _) => element.names().noun,
        Constant::Pair(..) => "a list",
        Constant::Vector(_) => Type::Vector.noun(),
        _ => return None,
    })
}
