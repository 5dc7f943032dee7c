//! Making record types and records, and looking into both.

use brolga_abi::layout::RecordType;
use brolga_abi::record::{Definition, Field, Shape};
use brolga_abi::{Arity, Type, Word};

use super::record_types::{Refusal, keep, symbol};
use crate::primitives::{argument, index_below};
use crate::value::{Pair, Record, Slots, Symbol, Vector, View};
use crate::{Fault, Outcome, Runtime, Value};

pub(super) fn make_record_type(
    rt: &mut Runtime,
    name: Symbol,
    specifications: Value,
) -> Outcome<RecordType> {
    let mut fields = Vec::new();
    for specification in specifications.list_items()? {
        fields.push(match specification.view() {
            Some(name) => Field { name: keep(rt, name), is_mutable: true },
            None => field(rt, specification)?,
        });
    }
    let definition = Definition {
        name: keep(rt, name),
        uid: Word::FALSE,
        is_sealed: false,
        // The library hides the fields of a type, such as its hash tables, by naming it so.
        is_opaque: rt.symbols.name(name).starts_with('%'),
        fields,
    };
    let made = rt.data.record_types.add_base(&definition);
    made.map_err(|refusal| refuse(refusal, name, None, None).blame("define-record-type"))
}

pub(super) fn make_record_type_descriptor(
    rt: &mut Runtime,
    arguments: &[Value],
) -> Outcome<RecordType> {
    let &[name, parent, uid, sealed, opaque, specifications] = arguments else {
        return Err(Fault::wrong_type("6 arguments", arguments.len().into()));
    };
    let name: Symbol = argument(name, Type::Symbol)?;
    let parent = optional(parent, "a record type or #f")?;
    let uid: Option<Symbol> = optional(uid, "a symbol or #f")?;
    let mut fields = Vec::new();
    for specification in argument::<Vector>(specifications, Type::Vector)?.elements().iter() {
        fields.push(field(rt, specification)?);
    }
    let definition = Definition {
        name: keep(rt, name),
        uid: uid.map_or(Word::FALSE, |uid| keep(rt, uid)),
        is_sealed: sealed.is_true(),
        is_opaque: opaque.is_true(),
        fields,
    };
    rt.define_record_type(definition, parent).map_err(|refusal| refuse(refusal, name, parent, uid))
}

impl Runtime {
    /// Makes the type that a worker describes. The names in the shape must last for ever.
    pub(crate) fn record_type_from(
        &mut self,
        shape: Shape,
        parent: Option<RecordType>,
    ) -> Outcome<RecordType> {
        let definition = Definition {
            name: shape.name(),
            uid: shape.uid(),
            is_sealed: shape.is_sealed(),
            is_opaque: shape.is_opaque(),
            fields: (0..shape.field_count()).map(|index| shape.field(index)).collect(),
        };
        let name = symbol(shape.name()).expect("names are symbols");
        self.define_record_type(definition, parent)
            .map_err(|refusal| refuse(refusal, name, parent, symbol(shape.uid())))
    }
}

fn optional<T: View>(value: Value, expected: &str) -> Outcome<Option<T>> {
    match value.view() {
        None if value.is_true() => Err(Fault::wrong_type(expected, value)),
        viewed => Ok(viewed),
    }
}

fn field(rt: &mut Runtime, specification: Value) -> Outcome<Field> {
    let mut parse = || {
        let first: Pair = specification.view()?;
        let second: Pair = first.cdr().view()?;
        let is_mutable = match rt.symbols.name(first.car().view()?) {
            "mutable" => true,
            "immutable" => false,
            _ => return None,
        };
        let name = second.car().view().filter(|_| second.cdr() == Value::NULL)?;
        Some(Field { name: keep(rt, name), is_mutable })
    };
    parse().ok_or_else(|| Fault::wrong_type("(mutable name) or (immutable name)", specification))
}

#[cold]
fn refuse(
    refusal: Refusal,
    name: Symbol,
    parent: Option<RecordType>,
    uid: Option<Symbol>,
) -> Fault {
    match refusal {
        Refusal::SealedParent => Fault::new("cannot extend the sealed type", &[parent.into()]),
        Refusal::TooManyFields => {
            Fault::new(format!("more than {} fields in", RecordType::MAX_FIELDS), &[name.into()])
        }
        Refusal::TooManyTypes => Fault::new("too many record types to add", &[name.into()]),
        Refusal::UidInUse => {
            Fault::new("a different record type already has the uid", &[uid.into()])
        }
    }
}

pub(super) fn make_record(rt: &mut Runtime, arguments: &[Value]) -> Outcome<Record> {
    let of = argument(arguments[0], Type::RecordType)?;
    Ok(rt.record(of, arguments[1..].iter().copied()))
}

pub(super) fn list_to_record(
    rt: &mut Runtime,
    of: RecordType,
    fields: Value,
    who: Symbol,
) -> Outcome<Record> {
    let fields = fields.list_items()?;
    let arity = Arity { required: of.field_count.into(), rest: false };
    if !arity.accepts(fields.len()) {
        let fault = Fault::wrong_type(&Arity::describe([arity]), fields.len().into());
        return Err(fault.blame(rt.symbols.name(who)));
    }
    Ok(rt.record(of, fields))
}

pub(super) fn is_record(rt: &mut Runtime, value: Value, of: RecordType) -> bool {
    as_record(rt, value, of).is_some()
}

pub(super) fn record_ref(
    rt: &mut Runtime,
    record: Value,
    of: RecordType,
    index: usize,
    who: Symbol,
) -> Outcome {
    let fields = fields_of(rt, record, of, who)?;
    Ok(fields.get(index_below(index.into(), fields.len())?))
}

pub(super) fn record_set(
    rt: &mut Runtime,
    record: Value,
    of: RecordType,
    index: usize,
    who: Symbol,
    value: Value,
) -> Outcome<()> {
    let fields = fields_of(rt, record, of, who)?;
    fields.set(rt, index_below(index.into(), fields.len())?, value);
    Ok(())
}

#[inline]
fn as_record(rt: &Runtime, value: Value, of: RecordType) -> Option<Record> {
    let types = &rt.data.record_types;
    value.view::<Record>().filter(|record| types.is_subtype(record.record_type(), of))
}

#[inline]
fn fields_of(rt: &Runtime, value: Value, of: RecordType, who: Symbol) -> Outcome<Slots> {
    as_record(rt, value, of).map(Record::fields).ok_or_else(|| wrong_record(rt, value, of, who))
}

#[cold]
fn wrong_record(rt: &Runtime, value: Value, of: RecordType, who: Symbol) -> Fault {
    let name = rt.record_type_name(of);
    let is_namesake = |record: Record| rt.record_type_name(record.record_type()) == name;
    let note =
        if value.view().is_some_and(is_namesake) { " (not another type of that name)" } else { "" };
    let name = name.strip_prefix('%').unwrap_or(name);
    Fault::wrong_type(&format!("a record of type {name}{note}"), value).blame(rt.symbols.name(who))
}

pub(super) fn is_record_type(_: &mut Runtime, value: Value) -> bool {
    value.is::<RecordType>()
}

pub(super) fn is_subtype(rt: &mut Runtime, candidate: RecordType, of: RecordType) -> bool {
    rt.data.record_types.is_subtype(candidate, of)
}

pub(super) fn visible_record_type(rt: &mut Runtime, value: Value) -> Option<RecordType> {
    let of = value.view::<Record>()?.record_type();
    (!rt.data.record_types.shape(of).is_opaque()).then_some(of)
}

pub(super) fn record_type_size(_: &mut Runtime, of: RecordType) -> usize {
    of.field_count.into()
}

pub(super) fn record_type_name(rt: &mut Runtime, of: RecordType) -> Option<Symbol> {
    symbol(rt.data.record_types.shape(of).name())
}

pub(super) fn record_type_parent(rt: &mut Runtime, of: RecordType) -> Option<RecordType> {
    rt.data.record_types.parent(of)
}

pub(super) fn record_type_uid(rt: &mut Runtime, of: RecordType) -> Option<Symbol> {
    symbol(rt.data.record_types.shape(of).uid())
}

pub(super) fn is_record_type_generative(rt: &mut Runtime, of: RecordType) -> bool {
    record_type_uid(rt, of).is_none()
}

pub(super) fn is_record_type_sealed(rt: &mut Runtime, of: RecordType) -> bool {
    rt.data.record_types.shape(of).is_sealed()
}

pub(super) fn is_record_type_opaque(rt: &mut Runtime, of: RecordType) -> bool {
    rt.data.record_types.shape(of).is_opaque()
}

pub(super) fn record_type_field_names(rt: &mut Runtime, of: RecordType) -> Vector {
    let shape = rt.data.record_types.shape(of);
    let names = (0..shape.field_count()).map(|index| symbol(shape.field(index).name).into());
    rt.vector(shape.field_count(), names)
}

pub(super) fn is_record_field_mutable(
    rt: &mut Runtime,
    of: RecordType,
    position: Value,
) -> Outcome<bool> {
    Ok(own_field(rt, of, position)?.1.is_mutable)
}

pub(super) fn record_field_index(
    rt: &mut Runtime,
    of: Value,
    position: Value,
    will_store: bool,
) -> Outcome<usize> {
    let who = if will_store { "record-mutator" } else { "record-accessor" };
    let (index, field) = argument(of, Type::RecordType)
        .and_then(|of| own_field(rt, of, position))
        .map_err(|fault| fault.blame(who))?;
    if will_store && !field.is_mutable {
        return Err(Fault::wrong_type("a mutable field", symbol(field.name).into()).blame(who));
    }
    Ok(index)
}

/// The field at a position among the type's own, and its index among all.
fn own_field(rt: &Runtime, of: RecordType, position: Value) -> Outcome<(usize, Field)> {
    let types = &rt.data.record_types;
    let shape = types.shape(of);
    if shape.field_count() == 0 {
        return Err(Fault::wrong_type("a record type with fields of its own", of.into()));
    }
    let position = index_below(position, shape.field_count())?;
    Ok((types.first_own_field(of) + position, shape.field(position)))
}
