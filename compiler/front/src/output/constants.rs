//! Quoted data.

use brolga_reader::DatumKind;
use brolga_source::Span;
use brolga_tree::{Constant, ConstantId};
use rustc_hash::FxHashMap;

use super::{Embedded, TreeOutput};
use crate::budget::Budget;
use crate::errors::{Expanded, expected};
use crate::syntax::{Opened, Syntax, SyntaxKind, SyntaxLabel};

const FUEL_PER_PART: usize = 6;

pub struct Quoter<'a> {
    pub output: &'a mut TreeOutput,
    pub budget: &'a mut Budget,
    pub labelled: &'a FxHashMap<SyntaxLabel, Syntax>,
}

impl Quoter<'_> {
    pub fn datum(&mut self, datum: &Syntax) -> Expanded<ConstantId> {
        self.budget.spend(FUEL_PER_PART, datum.span)?;
        // What `eval` was given stands for itself, and is not looked into.
        if let Some(object) = datum.as_object() {
            let constant = self.output.embed(Embedded::Object(object.clone()));
            return Ok(self.output.add_constant(constant));
        }
        let constant = match datum.kind() {
            SyntaxKind::Identifier(identifier) => match identifier.name.identity() {
                Some(_) => self.output.embed(Embedded::Uninterned(identifier.name.clone())),
                None => Constant::Symbol(identifier.name.text().clone()),
            },
            SyntaxKind::Vector(items) => Constant::Vector(self.all(items, datum.span)?),
            SyntaxKind::List(items, tail) => {
                let items = self.all(items, datum.span)?;
                let mut list = match tail {
                    Some(tail) => self.datum(tail)?,
                    None => self.output.add_constant(Constant::Null),
                };
                for item in items.into_iter().rev() {
                    list = self.output.add_constant(Constant::Pair(item, list));
                }
                return Ok(list);
            }
            SyntaxKind::Labelled(label, _) | SyntaxKind::Reference(label)
                if let Some(&id) = self.output.labels.get(label) =>
            {
                return Ok(id);
            }
            SyntaxKind::Labelled(label, inner) => {
                // The object needs its place before its parts, which may refer to it, are made.
                let id = self.output.add_constant(Constant::Null);
                self.output.labels.insert(*label, id);
                let made = self.all(std::slice::from_ref(inner), datum.span)?[0];
                self.output.tables.constants[id.0 as usize] = self.output.tables[made].clone();
                return Ok(id);
            }
            SyntaxKind::Reference(label) if let Some(labelled) = self.labelled.get(label) => {
                return self.datum(labelled);
            }
            SyntaxKind::Reference(_) | SyntaxKind::Object(_) => return expected("a datum", datum),
            SyntaxKind::Atom(atom) => atom_constant((**atom).clone()),
        };
        Ok(self.output.add_constant(constant))
    }

    fn all(&mut self, items: &[Syntax], span: Span) -> Expanded<Vec<ConstantId>> {
        self.budget.descend(span)?;
        let made = items.iter().map(|item| self.datum(item)).collect();
        self.budget.ascend();
        made
    }
}

pub fn atom_constant(atom: DatumKind) -> Constant {
    match atom {
        DatumKind::Boolean(value) => Constant::Boolean(value),
        DatumKind::Char(value) => Constant::Char(value),
        DatumKind::Number(value) => Constant::Number(value),
        DatumKind::String(value) => Constant::String(value),
        DatumKind::Bytevector(value) => Constant::Bytevector(value),
        DatumKind::NumericVector(value) => Constant::NumericVector(value.element, value.bytes),
        other => unreachable!("{other:?} is no atom"),
    }
}

impl Embedded {
    /// What a whole program, which has no running one's objects, can hold in its place.
    pub fn as_plain_constant(&self) -> Option<Constant> {
        match self {
            Embedded::Uninterned(symbol) => Some(Constant::Symbol(symbol.unique_text())),
            Embedded::Object(object) => match object.open() {
                Opened::Constant(constant) => Some(constant),
                Opened::Datum(SyntaxKind::Atom(atom)) => Some(atom_constant((**atom).clone())),
                _ => None,
            },
            Embedded::Literal(_) => None,
        }
    }
}
