//! Takes the operands of R6RS's `define-record-type` apart, and supplies the names they leave out.

use brolga_abi::layout::RecordType;
use brolga_reader::DatumKind;
use brolga_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::errors::{Expanded, expect_identifier, expected, fail, malformed};
use crate::expander::Expander;
use crate::syntax::Syntax;
use crate::syntax::binding::Binding;
use crate::syntax::special::Special;
use crate::syntax::symbol::SyntaxSymbol;

const CLAUSES: [Special; 7] = [
    Special::Fields,
    Special::Parent,
    Special::ParentRtd,
    Special::Protocol,
    Special::Sealed,
    Special::Opaque,
    Special::Nongenerative,
];

pub struct Clauses<'s> {
    pub name: &'s Syntax,
    pub constructor: Syntax,
    pub predicate: Syntax,
    pub fields: Vec<FieldClause<'s>>,
    pub parent: Option<Parent<'s>>,
    pub protocol: Option<&'s Syntax>,
    pub is_sealed: bool,
    pub is_opaque: bool,
    pub uid: Option<Uid<'s>>,
}

pub struct FieldClause<'s> {
    pub name: &'s Syntax,
    pub accessor: Syntax,
    pub mutator: Option<Syntax>,
}

#[derive(Clone, Copy)]
pub enum Parent<'s> {
    Named(&'s Syntax),
    Computed { record_type: &'s Syntax, descriptor: &'s Syntax },
}

#[derive(Clone, Copy)]
pub enum Uid<'s> {
    Given(&'s Syntax),
    Generated,
}

impl Expander {
    pub(super) fn record_clauses<'s>(
        &mut self,
        operands: &'s [Syntax],
        span: Span,
    ) -> Expanded<Clauses<'s>> {
        let Some((names, rest)) = operands.split_first() else {
            return malformed(Special::DefineR6rsRecordType, span);
        };
        let mut clauses = Clauses::named(names)?;
        let mut seen: FxHashMap<Special, Span> = FxHashMap::default();
        for clause in rest {
            let Some((keyword, parts)) = self.keyword_among(&CLAUSES, clause) else {
                return Err(not_a_clause(clause, rest));
            };
            // A type has one parent, however it is given.
            let kind = if keyword == Special::ParentRtd { Special::Parent } else { keyword };
            if let Some(first) = seen.insert(kind, clause.span) {
                let message =
                    format!("a record type can have only one `{}` clause", kind.keyword());
                return fail(
                    Diagnostic::error(clause.span, message).also(first, "the first is here"),
                );
            }
            match (keyword, parts) {
                (Special::Fields, fields) => {
                    for field in fields {
                        clauses.fields.push(self.record_field(field, clauses.name)?);
                    }
                }
                (Special::Parent, [name]) => clauses.parent = Some(Parent::Named(name)),
                (Special::ParentRtd, [record_type, descriptor]) => {
                    clauses.parent = Some(Parent::Computed { record_type, descriptor });
                }
                (Special::Protocol, [protocol]) => clauses.protocol = Some(protocol),
                (Special::Sealed, [truth]) => clauses.is_sealed = expect_boolean(truth)?,
                (Special::Opaque, [truth]) => clauses.is_opaque = expect_boolean(truth)?,
                (Special::Nongenerative, []) => clauses.uid = Some(Uid::Generated),
                // Chez Scheme's way to say that a type is generative on purpose.
                (Special::Nongenerative, [uid]) if is_false(uid) => {}
                (Special::Nongenerative, [uid]) => {
                    expect_identifier(uid, "a name to serve as the type's uid")?;
                    clauses.uid = Some(Uid::Given(uid));
                }
                _ => return malformed(keyword, clause.span),
            }
        }
        clauses.protocol = clauses.protocol.filter(|it| !is_false(it));
        clauses.check()?;
        Ok(clauses)
    }

    /// A keyword counts by its binding, or else by its spelling: programs often have variables
    /// called `parent` or `fields`.
    fn keyword_among<'s>(
        &mut self,
        keywords: &[Special],
        form: &'s Syntax,
    ) -> Option<(Special, &'s [Syntax])> {
        let (head, parts) = form.as_list()?.split_first()?;
        let (binding, spelling) = (self.head_binding(form), head.spelling()?);
        let bound = keywords.iter().find(|&&it| binding == Some(Binding::Special(it)));
        let keyword = bound.or_else(|| keywords.iter().find(|it| it.keyword() == spelling))?;
        Some((*keyword, parts))
    }

    fn record_field<'s>(
        &mut self,
        field: &'s Syntax,
        record: &Syntax,
    ) -> Expanded<FieldClause<'s>> {
        let (is_mutable, name, procedures) = match self
            .keyword_among(&[Special::Mutable, Special::Immutable], field)
        {
            None if field.as_identifier().is_some() => (false, field, &[][..]),
            Some((Special::Immutable, [name, rest @ ..])) if rest.len() <= 1 => (false, name, rest),
            Some((Special::Mutable, [name, rest @ ..])) if matches!(rest.len(), 0 | 2) => {
                (true, name, rest)
            }
            Some((keyword, _)) => return malformed(keyword, field.span),
            None => return expected("a field such as `x` or `(mutable x)`", field),
        };
        let own = expect_identifier(name, "a field's name")?.name.as_str();
        let stem = format!("{}-{own}", record.spelling().unwrap_or_default());
        let procedure = |index: usize, default: &str| match procedures.get(index) {
            Some(given) => expect_identifier(given, "a procedure's name").map(|_| given.clone()),
            None => named_beside(record, default, name.span),
        };
        let mutator = is_mutable.then(|| procedure(1, &format!("{stem}-set!"))).transpose()?;
        Ok(FieldClause { name, accessor: procedure(0, &stem)?, mutator })
    }
}

impl<'s> Clauses<'s> {
    /// Starts from `name` or `(name constructor predicate)`.
    fn named(names: &'s Syntax) -> Expanded<Clauses<'s>> {
        let (name, constructor, predicate) = match (names.spelling(), names.as_list()) {
            (Some(spelling), _) => (
                names,
                named_beside(names, &format!("make-{spelling}"), names.span)?,
                named_beside(names, &format!("{spelling}?"), names.span)?,
            ),
            (_, Some(all @ [name, constructor, predicate])) => {
                for part in all {
                    expect_identifier(part, "a name")?;
                }
                (name, constructor.clone(), predicate.clone())
            }
            _ => return expected("a name, or (name constructor predicate)", names),
        };
        Ok(Clauses {
            name,
            constructor,
            predicate,
            fields: Vec::new(),
            parent: None,
            protocol: None,
            is_sealed: false,
            is_opaque: false,
            uid: None,
        })
    }

    fn check(&self) -> Expanded<()> {
        if let Some(extra) = self.fields.get(RecordType::MAX_FIELDS) {
            let message = format!("a record can have at most {} fields", RecordType::MAX_FIELDS);
            return fail(Diagnostic::error(extra.name.span, message));
        }
        let mut names = vec![self.name, &self.constructor, &self.predicate];
        for field in &self.fields {
            names.push(&field.accessor);
            names.extend(&field.mutator);
        }
        let mut seen = FxHashMap::default();
        for name in names {
            if let Some(first) = seen.insert(expect_identifier(name, "a name")?.key(), name.span) {
                let message = format!("this record type defines `{name}` twice");
                return fail(
                    Diagnostic::error(name.span, message).also(first, "first defined here"),
                );
            }
        }
        Ok(())
    }
}

/// A name that is in scope wherever the record's own name is.
fn named_beside(record: &Syntax, spelling: &str, span: Span) -> Expanded<Syntax> {
    let record = expect_identifier(record, "the record type's name")?;
    Ok(Syntax::identifier(record.with_name(SyntaxSymbol::new(spelling)), span))
}

pub(super) fn is_false(syntax: &Syntax) -> bool {
    syntax.as_atom() == Some(&DatumKind::Boolean(false))
}

fn expect_boolean(syntax: &Syntax) -> Expanded<bool> {
    match syntax.as_atom() {
        Some(&DatumKind::Boolean(truth)) => Ok(truth),
        _ => expected("#t or #f", syntax),
    }
}

fn not_a_clause(clause: &Syntax, all: &[Syntax]) -> Box<Diagnostic> {
    let message = format!("expected a clause such as (fields name ...), but found `{clause}`");
    let hint = if all.get(1).is_some_and(|second| second.as_identifier().is_some()) {
        "this is R6RS's `define-record-type`; R7RS's is in (scheme base) and (srfi 9)"
    } else {
        "the clauses are fields, parent, protocol, sealed, opaque, nongenerative and parent-rtd"
    };
    Box::new(Diagnostic::error(clause.span, message).hint(hint))
}
