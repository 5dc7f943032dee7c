//! R6RS's `define-record-type`, which is rewritten to plain definitions.
//!
//! The record's name becomes a macro that, asked in a way no program can write, gives a
//! [`RecordSummary`] of the type. So a subtype's definition knows where its fields start and how
//! its ancestors are constructed, even from another library, and all its procedures are a primitive
//! or two. Any other name of a type, such as an R7RS record's or a condition type's, is a variable
//! that holds it.

mod clauses;
mod constructor;
mod summary;

use brolga_reader::DatumKind;
use brolga_source::{Diagnostic, Span};

use super::records::integer;
use crate::errors::{Expanded, fail};
use crate::expander::Expander;
use crate::syntax::Syntax;
use crate::syntax::identifier::Identifier;
use crate::syntax::symbol::SyntaxSymbol;
use clauses::{Clauses, Parent, Uid};
use summary::{ChainLink, RecordSummary};

/// Two names of the procedural layer, which the library passes in ahead of the user's operands.
struct Procedural<'s> {
    make_descriptor: &'s Syntax,
    record_constructor: &'s Syntax,
}

/// Makes the forms of one definition.
struct RecordWriter<'e> {
    expander: &'e mut Expander,
    span: Span,
    forms: Vec<Syntax>,
}

impl Expander {
    /// The definitions that `(%define-record-type make-descriptor record-constructor . operands)`
    /// stands for.
    pub(crate) fn r6rs_record_definitions(
        &mut self,
        [make_descriptor, record_constructor]: [&Syntax; 2],
        operands: &[Syntax],
        span: Span,
    ) -> Expanded<Vec<Syntax>> {
        let clauses = self.record_clauses(operands, span)?;
        let parent = match clauses.parent {
            Some(Parent::Named(name)) => Some(self.summary_of(name)?),
            _ => None,
        };
        if let (Some(Parent::Named(name)), Some(parent)) = (clauses.parent, &parent) {
            check_parent(name, parent, &clauses)?;
        }
        let mut writer = RecordWriter { expander: self, span, forms: Vec::new() };
        writer.record_type(&clauses, parent, Procedural { make_descriptor, record_constructor });
        Ok(writer.forms)
    }

    /// What `(record-type-descriptor name)` stands for.
    pub(crate) fn record_type_of(&mut self, name: &Syntax) -> Expanded<Syntax> {
        Ok(self.summary_of(name)?.record_type)
    }

    /// What `(record-constructor-descriptor name)` stands for. By default, that is the type.
    pub(crate) fn constructor_descriptor_of(&mut self, name: &Syntax) -> Expanded<Syntax> {
        let RecordSummary { record_type, descriptor, .. } = self.summary_of(name)?;
        Ok(descriptor.unwrap_or(record_type))
    }
}

fn check_parent(name: &Syntax, parent: &RecordSummary, clauses: &Clauses) -> Expanded<()> {
    if parent.is_sealed {
        let message = format!("`{name}` is sealed, so it cannot be a parent");
        return fail(Diagnostic::error(name.span, message));
    }
    if parent.descriptor.is_some() && clauses.protocol.is_none() {
        let message = format!("`{name}` has a protocol, so a type that extends it needs one too");
        let hint = "add (protocol (lambda (parent) (lambda (argument ...) \
                    ((parent parent-argument ...) field ...))))";
        return fail(Diagnostic::error(name.span, message).hint(hint));
    }
    Ok(())
}

fn boolean(value: bool, span: Span) -> Syntax {
    Syntax::atom(DatumKind::Boolean(value), span)
}

impl RecordWriter<'_> {
    fn record_type(
        &mut self,
        clauses: &Clauses,
        parent: Option<RecordSummary>,
        procedural: Procedural,
    ) {
        let (parent_type, parent_descriptor, inherited) = match (clauses.parent, parent) {
            (Some(Parent::Computed { record_type, descriptor }), _) => {
                let descriptor = self.define_hidden("parent-descriptor", descriptor.clone());
                (Some(record_type.clone()), Some(descriptor), None)
            }
            (_, Some(parent)) => (Some(parent.record_type), parent.descriptor, parent.levels),
            (_, None) => (None, None, Some(Vec::new())),
        };
        let name = clauses.name.spelling().unwrap_or_default();
        let description = self.description(clauses, parent_type);
        let record_type = self.define_hidden(name, description);

        let arity = clauses.protocol.and_then(|it| self.expander.constructor_arity(it));
        let protocol = clauses.protocol.map(|it| self.define_hidden("protocol", it.clone()));
        let descriptor = protocol.clone().map(|protocol| {
            let parent = parent_descriptor.unwrap_or(boolean(false, self.span));
            let operator = procedural.make_descriptor.clone();
            Syntax::list([operator, record_type.clone(), parent, protocol], self.span)
        });
        let levels = inherited.map(|mut levels| {
            levels.push(ChainLink { field_count: clauses.fields.len(), protocol, arity });
            levels
        });
        let summary =
            RecordSummary { record_type, descriptor, levels, is_sealed: clauses.is_sealed };

        let keyword = self.summary_macro(&summary, clauses.name);
        self.forms.push(self.form("define-syntax", [clauses.name.clone(), keyword]));
        self.predicate_and_fields(clauses, &summary);
        // Last, as a protocol runs now and may use the others.
        let constructor = self.constructor(&summary, &clauses.constructor, procedural);
        self.define(&clauses.constructor, constructor);
    }

    /// The expression that makes the type.
    fn description(&mut self, clauses: &Clauses, parent: Option<Syntax>) -> Syntax {
        let span = self.span;
        let fields = clauses.fields.iter().map(|field| {
            let mutability = if field.mutator.is_some() { "mutable" } else { "immutable" };
            self.form(mutability, [field.name.clone()])
        });
        let (name, fields) = (clauses.name, fields.collect::<Vec<_>>());
        let spelling = name.spelling().unwrap_or_default();
        let is_plain = !clauses.is_sealed && !clauses.is_opaque && !spelling.starts_with('%');
        if is_plain && parent.is_none() && clauses.uid.is_none() {
            let operands = [name.clone(), Syntax::list(fields, span)].map(|it| self.quoted(it));
            return self.form("%make-record-type", operands);
        }
        let uid = match clauses.uid {
            None => boolean(false, span),
            Some(Uid::Given(uid)) => uid.clone(),
            Some(Uid::Generated) => {
                let serial = self.expander.names.serials.take_next().0;
                let uid = SyntaxSymbol::new(&format!("{spelling} {serial}"));
                Syntax::identifier(Identifier::plain(uid, Span::NONE), span)
            }
        };
        let operands = [
            self.quoted(name.clone()),
            parent.unwrap_or(boolean(false, span)),
            self.quoted(uid),
            boolean(clauses.is_sealed, span),
            boolean(clauses.is_opaque, span),
            self.quoted(Syntax::vector(fields, span)),
        ];
        self.form("%make-record-type-descriptor", operands)
    }

    fn predicate_and_fields(&mut self, clauses: &Clauses, summary: &RecordSummary) {
        let (span, record_type) = (self.span, &summary.record_type);
        let [record, value] = ["record", "value"].map(|it| self.fresh(it));
        let test = self.standard("%record?", [value.clone(), record_type.clone()]);
        self.define(&clauses.predicate, self.lambda([value.clone()], test));

        let own_count = clauses.fields.len();
        // The optimiser can often work out what only the running program is sure to know.
        let size = match &summary.levels {
            None if own_count > 0 => {
                let size = self.form("%record-type-size", [record_type.clone()]);
                Some(self.define_hidden("size", size))
            }
            _ => None,
        };
        for (position, field) in clauses.fields.iter().enumerate() {
            let from_end = own_count - position;
            let index = match &size {
                Some(size) => self.standard("%-", [size.clone(), integer(from_end, span)]),
                None => integer(ChainLink::total(summary.levels.iter().flatten()) - from_end, span),
            };
            let place = |this: &Self, who: &Syntax| {
                vec![record.clone(), record_type.clone(), index.clone(), this.quoted(who.clone())]
            };
            let load = self.standard("%record-ref", place(self, &field.accessor));
            self.define(&field.accessor, self.lambda([record.clone()], load));
            if let Some(mutator) = &field.mutator {
                let operands = [place(self, mutator), vec![value.clone()]].concat();
                let store = self.standard("%record-set!", operands);
                self.define(mutator, self.lambda([record.clone(), value.clone()], store));
            }
        }
    }

    fn fresh(&mut self, name: &str) -> Syntax {
        self.expander.names.fresh(name, self.span)
    }

    fn form(&self, operator: &str, operands: impl IntoIterator<Item = Syntax>) -> Syntax {
        self.expander.names.built_in_form(operator, operands, self.span)
    }

    /// With no place of its own, this counts as standard code, so errors lead with the user's call.
    fn standard(&self, operator: &str, operands: impl IntoIterator<Item = Syntax>) -> Syntax {
        self.expander.names.built_in_form(operator, operands, Span::NONE)
    }

    fn lambda(&self, parameters: impl IntoIterator<Item = Syntax>, body: Syntax) -> Syntax {
        self.standard("lambda", [Syntax::list(parameters, self.span), body])
    }

    fn quoted(&self, datum: Syntax) -> Syntax {
        self.form("quote", [datum])
    }

    fn define(&mut self, name: &Syntax, value: Syntax) {
        self.forms.push(self.form("define", [name.clone(), value]));
    }

    fn define_hidden(&mut self, name: &str, value: Syntax) -> Syntax {
        let variable = self.fresh(name);
        self.define(&variable, value);
        variable
    }
}
