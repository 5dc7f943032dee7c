//! `define-record-type` and `define-values`, which are rewritten to plain definitions.

use brolga_abi::layout::RecordType;
use brolga_number::{Number, Real};
use brolga_reader::DatumKind;
use brolga_source::{Diagnostic, Span};

use super::lambda::formals;
use crate::errors::{Expanded, expect_identifier, expected, fail, malformed, operands};
use crate::expander::Expander;
use crate::syntax::Syntax;
use crate::syntax::special::Special;

/// A name, and the expression that defines it.
pub type PlainDefinition = (Syntax, Syntax);

struct FieldSpecification<'s> {
    name: &'s Syntax,
    /// The accessor, then the modifier, as far as they are given.
    procedures: &'s [Syntax],
}

impl Expander {
    pub(crate) fn record_definitions(&mut self, form: &Syntax) -> Expanded<Vec<PlainDefinition>> {
        let [name, constructor, predicate, fields @ ..] =
            operands(Special::DefineRecordType, form)?
        else {
            return malformed(Special::DefineRecordType, form.span);
        };
        let (span, fields) = (form.span, self.fields(fields)?);
        let type_name = expect_identifier(name, "the record type's name")?.name.text().clone();
        let [hidden_type, record, value] =
            [&*type_name, "record", "value"].map(|it| self.names.fresh(it, span));
        let is_omitted = |syntax: &Syntax| syntax.as_atom() == Some(&DatumKind::Boolean(false));

        let specification = |field: &FieldSpecification| {
            let mutability = if field.procedures.len() == 2 { "mutable" } else { "immutable" };
            self.names.built_in_form(mutability, [field.name.clone()], span)
        };
        let names = [name.clone(), Syntax::list(fields.iter().map(specification), span)];
        let names = names.map(|it| self.names.built_in_form("quote", [it], span));
        let mut definitions =
            vec![(hidden_type.clone(), self.names.built_in_form("%make-record-type", names, span))];
        let mut procedures = Vec::new();
        if !is_omitted(constructor) {
            let (name, parameters, values) = self.constructor(constructor, &fields)?;
            procedures.push((
                name,
                parameters,
                "%make-record",
                [vec![hidden_type.clone()], values].concat(),
            ));
        }
        if !is_omitted(predicate) {
            procedures.push((
                predicate,
                vec![value.clone()],
                "%record?",
                vec![value.clone(), hidden_type.clone()],
            ));
        }
        for (index, field) in fields.iter().enumerate() {
            for (name, operator) in field.procedures.iter().zip(["%record-ref", "%record-set!"]) {
                let who = self.names.built_in_form("quote", [name.clone()], span);
                let mut parameters = vec![record.clone()];
                let mut operands =
                    vec![record.clone(), hidden_type.clone(), integer(index, span), who];
                if operator == "%record-set!" {
                    parameters.push(value.clone());
                    operands.push(value.clone());
                }
                procedures.push((name, parameters, operator, operands));
            }
        }
        // Many programs give the constructor the type's own name.
        if procedures
            .iter()
            .all(|(procedure, ..)| procedure.as_identifier() != name.as_identifier())
        {
            definitions.push((name.clone(), hidden_type));
        }
        for (name, parameters, operator, operands) in procedures {
            // With no place of their own, these count as standard, so errors lead with their calls.
            let body = self.names.built_in_form(operator, operands, Span::NONE);
            definitions.push((
                name.clone(),
                self.names.built_in_form(
                    "lambda",
                    [Syntax::list(parameters, span), body],
                    Span::NONE,
                ),
            ));
        }
        Ok(definitions)
    }

    fn fields<'s>(&self, specifications: &'s [Syntax]) -> Expanded<Vec<FieldSpecification<'s>>> {
        if let Some(extra) = specifications.get(RecordType::MAX_FIELDS) {
            return fail(Diagnostic::error(
                extra.span,
                format!("a record can have at most {} fields", RecordType::MAX_FIELDS),
            ));
        }
        let mut fields: Vec<FieldSpecification> = Vec::new();
        for specification in specifications {
            let field = match specification.as_list() {
                Some([name, procedures @ ..]) if procedures.len() <= 2 => {
                    FieldSpecification { name, procedures }
                }
                None => FieldSpecification { name: specification, procedures: &[] },
                _ => {
                    return expected("a field such as (name accessor modifier)", specification);
                }
            };
            let name = expect_identifier(field.name, "a field's name")?;
            if let Some(first) = fields.iter().find(|it| it.name.as_identifier() == Some(name)) {
                let error = Diagnostic::error(
                    field.name.span,
                    format!("the field `{}` is declared twice", name.name),
                );
                return fail(error.also(first.name.span, "first declared here"));
            }
            fields.push(field);
        }
        Ok(fields)
    }

    /// The constructor's name, its parameters, and the value of each field.
    fn constructor<'s>(
        &mut self,
        syntax: &'s Syntax,
        fields: &[FieldSpecification],
    ) -> Expanded<(&'s Syntax, Vec<Syntax>, Vec<Syntax>)> {
        let all = || fields.iter().map(|it| it.name.clone());
        let Some([name, parameters @ ..]) = syntax.as_list() else {
            return Ok((syntax, all().collect(), all().collect()));
        };
        let is_among = |name: &Syntax, mut names: std::slice::Iter<Syntax>| {
            names.any(|it| it.as_identifier() == name.as_identifier())
        };
        let names: Vec<Syntax> = all().collect();
        if let Some(stray) = parameters.iter().find(|it| !is_among(it, names.iter())) {
            return expected("one of the record's fields", stray);
        }
        let unset = Syntax::atom(DatumKind::Boolean(false), syntax.span);
        let values = all()
            .map(|field| if is_among(&field, parameters.iter()) { field } else { unset.clone() });
        Ok((name, parameters.to_vec(), values.collect()))
    }

    /// Collects the values in a vector, from which each variable then takes its own.
    pub(crate) fn values_definitions(&mut self, form: &Syntax) -> Expanded<Vec<PlainDefinition>> {
        let [variables, values] = operands(Special::DefineValues, form)? else {
            return malformed(Special::DefineValues, form.span);
        };
        let (span, (required, rest)) = (form.span, formals(variables));
        let names: Vec<Syntax> = required.iter().chain(rest).cloned().collect();
        let [all, consumer] = ["values", "define-values"].map(|it| self.names.fresh(it, span));
        let gather = self.names.built_in_form("%vector", names.clone(), span);
        let binding = Syntax::list(
            [
                consumer.clone(),
                self.names.built_in_form("lambda", [variables.clone(), gather], span),
            ],
            span,
        );
        let receive = self.names.built_in_form("%apply-values", [consumer, values.clone()], span);
        let mut definitions = vec![(
            all.clone(),
            self.names.built_in_form("let", [Syntax::list([binding], span), receive], span),
        )];
        for (index, name) in names.into_iter().enumerate() {
            definitions.push((
                name,
                self.names.built_in_form("vector-ref", [all.clone(), integer(index, span)], span),
            ));
        }
        Ok(definitions)
    }
}

pub(super) fn integer(value: usize, span: Span) -> Syntax {
    Syntax::atom(DatumKind::Number(Number::Real(Real::Integer(value.into()))), span)
}
