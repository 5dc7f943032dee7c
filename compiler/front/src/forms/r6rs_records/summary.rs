//! What the name of a record type tells the forms that mention it.
//!
//! A summary is kept as the template of a macro, which makes its identifiers mean the same wherever
//! the name is used.

use brolga_number::{Number, Real};
use brolga_reader::DatumKind;
use brolga_source::Span;

use super::clauses::is_false;
use super::{RecordWriter, boolean, integer};
use crate::errors::{Expanded, expect_identifier, expected};
use crate::expand::macros::FormPosition;
use crate::expander::Expander;
use crate::syntax::Syntax;
use crate::syntax::binding::Binding;
use crate::syntax::special::Special;

/// Both the question that the macro answers and the head of its answer.
const MARKER: &str = "%record-type-summary";

pub struct RecordSummary {
    /// The variable that holds the type.
    pub record_type: Syntax,
    /// An expression for the constructor descriptor, unless that is the default one.
    pub descriptor: Option<Syntax>,
    /// From the base type to this one, if every ancestor's definition is known.
    pub levels: Option<Vec<ChainLink>>,
    pub is_sealed: bool,
}

/// What one type in a chain adds to its parent.
pub struct ChainLink {
    pub field_count: usize,
    /// The variable that holds the protocol.
    pub protocol: Option<Syntax>,
    /// How many arguments the protocol's constructor takes, if that is plain to see.
    pub arity: Option<usize>,
}

impl ChainLink {
    pub fn total<'l>(levels: impl IntoIterator<Item = &'l ChainLink>) -> usize {
        levels.into_iter().map(|level| level.field_count).sum()
    }
}

impl RecordSummary {
    fn encode(&self, span: Span) -> [Syntax; 4] {
        let or_false = |part: Option<Syntax>| part.unwrap_or(boolean(false, span));
        let level = |level: &ChainLink| {
            let arity = level.arity.map(|arity| integer(arity, span));
            let count = integer(level.field_count, span);
            Syntax::list([count, or_false(level.protocol.clone()), or_false(arity)], span)
        };
        [
            self.record_type.clone(),
            or_false(self.descriptor.clone()),
            or_false(self.levels.as_ref().map(|it| Syntax::list(it.iter().map(level), span))),
            boolean(self.is_sealed, span),
        ]
    }

    fn decode(form: &Syntax) -> Option<RecordSummary> {
        let [_, record_type, descriptor, levels, is_sealed] = form.as_list()? else { return None };
        let unless_false = |part: &Syntax| (!is_false(part)).then(|| part.clone());
        let level = |level: &Syntax| {
            let [field_count, protocol, arity] = level.as_list()? else { return None };
            let (protocol, arity) = (unless_false(protocol), count(arity));
            Some(ChainLink { field_count: count(field_count)?, protocol, arity })
        };
        Some(RecordSummary {
            record_type: record_type.clone(),
            descriptor: unless_false(descriptor),
            levels: levels.as_list().and_then(|levels| levels.iter().map(level).collect()),
            is_sealed: !is_false(is_sealed),
        })
    }
}

fn count(syntax: &Syntax) -> Option<usize> {
    let DatumKind::Number(Number::Real(Real::Integer(value))) = syntax.as_atom()? else {
        return None;
    };
    usize::try_from(value).ok()
}

impl RecordWriter<'_> {
    /// The transformer of the record's name.
    pub(super) fn summary_macro(&mut self, summary: &RecordSummary, name: &Syntax) -> Syntax {
        let span = self.span;
        let list = |items: Vec<Syntax>| Syntax::list(items, span);
        let [marker, anything, ellipsis] =
            [MARKER, "_", "..."].map(|it| self.expander.names.built_in(it, span));
        let complaint = format!("`{name}` is a record type, not a procedure");
        let complaint = Syntax::atom(DatumKind::String(complaint), span);
        let rules = [
            list(vec![marker.clone()]),
            list(vec![
                list(vec![anything.clone(), marker]),
                self.form(MARKER, summary.encode(span)),
            ]),
            list(vec![
                list(vec![anything.clone(), anything, ellipsis]),
                self.form("syntax-error", [complaint]),
            ]),
        ];
        self.form("syntax-rules", rules)
    }
}

impl Expander {
    pub(super) fn summary_of(&mut self, name: &Syntax) -> Expanded<RecordSummary> {
        const ROLE: &str = "the name of a record type";
        let binding = self.resolve(expect_identifier(name, ROLE)?).binding;
        if !binding.is_some_and(Binding::is_syntax) {
            let record_type = name.clone();
            return Ok(RecordSummary {
                record_type,
                descriptor: None,
                levels: None,
                is_sealed: false,
            });
        }
        let question =
            Syntax::list([name.clone(), self.names.built_in(MARKER, name.span)], name.span);
        if let Ok((answer, Some(head))) = self.expand_head(&question, FormPosition::Expression)
            && head.binding == Some(Binding::Special(Special::RecordTypeSummary))
            && let Some(summary) = RecordSummary::decode(&answer)
        {
            return Ok(summary);
        }
        expected(ROLE, name)
    }
}
