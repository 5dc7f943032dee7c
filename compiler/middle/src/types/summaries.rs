//! What inference knows across functions: the types of parameters, results and heap slots.

use brolga_abi::Word;
use brolga_tree::GlobalId;
use rustc_hash::FxHashMap;

use super::{Family, Type};
use crate::ir::{Cell, Func, Target};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Parameter(Func, usize),
    Result(Func, usize),
    Global(GlobalId),
    Cell(Cell),
    /// A field, by the static type that declares it, in the records of that type and its subtypes.
    Field(Word, usize),
    /// That field of any record, as stored through a type that might be any constant one.
    FieldOfAny(usize),
    /// Any field of any record, as stored at an index that is not constant.
    AnyField,
    /// The elements of a family's vectors.
    Family(Family),
    /// Other vectors, and the records of run-time types. The runtime stores into these unseen, so
    /// only the float hint is believed.
    Elements,
}

impl Place {
    pub fn of(target: Target) -> Place {
        match target {
            Target::Global(global) => Place::Global(global),
            Target::NewBox(cell) | Target::Box(cell, _) => Place::Cell(cell),
        }
    }
}

/// How often a type may grow before it is widened.
const EXACT_CHANGES: u32 = 3;

#[derive(Default)]
struct Summary {
    ty: Type,
    changes: u32,
    /// The functions that have relied on `ty` as it is now.
    readers: Vec<Func>,
}

#[derive(Default)]
pub(super) struct Summaries(FxHashMap<Place, Summary>);

impl Summaries {
    pub fn peek(&self, place: Place) -> Type {
        self.0.get(&place).map_or(Type::EMPTY, |summary| summary.ty)
    }

    pub fn read(&mut self, place: Place, reader: Func) -> Type {
        let summary = self.0.entry(place).or_default();
        if summary.readers.last() != Some(&reader) {
            summary.readers.push(reader);
        }
        summary.ty
    }

    /// Adds values to a place. Gives the functions whose analysis that outdates.
    pub fn write(&mut self, place: Place, ty: Type) -> Vec<Func> {
        let summary = self.0.entry(place).or_default();
        let is_fresh = summary.changes < EXACT_CHANGES;
        let grown = if is_fresh { summary.ty.join(ty) } else { summary.ty.widen(ty) };
        if grown == summary.ty {
            return Vec::new();
        }
        summary.ty = grown;
        summary.changes += 1;
        std::mem::take(&mut summary.readers)
    }
}
