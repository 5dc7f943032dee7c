//! Quoted data, and datum labels.

use brolga_reader::DatumKind;
use brolga_source::{Diagnostic, Span};
use brolga_tree::{Constant, ConstantId, Expr, ExprKind, Name};
use rustc_hash::FxHashMap;

use crate::Expanded;
use crate::expander::{Expander, expr, fail};
use crate::syntax::{Kind, Label, Syntax};

#[derive(Default)]
pub struct Constants {
    symbols: FxHashMap<Name, ConstantId>,
    /// The object of each label that has been quoted.
    quoted: FxHashMap<Label, ConstantId>,
    /// What each label stands for.
    labelled: FxHashMap<Label, Syntax>,
    /// The labels of the expressions being expanded.
    open: Vec<Label>,
}

impl Constants {
    /// Finds the labels in a text, since a reference may be expanded before its label is.
    pub fn note_labels(&mut self, syntax: &Syntax) {
        match &syntax.kind {
            Kind::List(items, tail) => {
                items.iter().chain(tail.as_deref()).for_each(|it| self.note_labels(it))
            }
            Kind::Vector(items) => items.iter().for_each(|it| self.note_labels(it)),
            Kind::Labelled(label, inner) => {
                self.labelled.insert(*label, syntax.clone());
                self.note_labels(inner);
            }
            _ => {}
        }
    }
}

impl Expander {
    pub fn constant(&mut self, constant: Constant, span: Span) -> Expr {
        expr(ExprKind::Constant(self.add_constant(constant)), span)
    }

    pub fn add_constant(&mut self, constant: Constant) -> ConstantId {
        let id = ConstantId(self.tables.constants.len() as u32);
        if let Constant::Symbol(name) = &constant {
            let known = *self.constants.symbols.entry(name.clone()).or_insert(id);
            if known != id {
                return known;
            }
        }
        self.tables.constants.push(constant);
        id
    }

    pub fn quoted(&mut self, datum: &Syntax) -> Expanded<Expr> {
        Ok(expr(ExprKind::Constant(self.datum(datum)?), datum.span))
    }

    fn datum(&mut self, datum: &Syntax) -> Expanded<ConstantId> {
        const FUEL_PER_PART: usize = 6;
        self.spend(FUEL_PER_PART, datum.span)?;
        let all = |this: &mut Self, items: &[Syntax]| {
            this.nested(datum.span, |this| {
                items.iter().map(|item| this.datum(item)).collect::<Expanded<Vec<_>>>()
            })
        };
        let constant = match &datum.kind {
            Kind::Identifier(identifier) => Constant::Symbol(self.scopes.name(*identifier).clone()),
            Kind::Vector(items) => Constant::Vector(all(self, items)?),
            Kind::List(items, tail) => {
                let items = all(self, items)?;
                let tail = match tail {
                    Some(tail) => self.datum(tail)?,
                    None => self.add_constant(Constant::Null),
                };
                return Ok(items
                    .into_iter()
                    .rfold(tail, |rest, item| self.add_constant(Constant::Pair(item, rest))));
            }
            Kind::Labelled(label, _) | Kind::Reference(label)
                if let Some(&id) = self.constants.quoted.get(label) =>
            {
                return Ok(id);
            }
            Kind::Labelled(label, inner) => {
                // The object needs its place before its parts, which may refer to it, are made.
                let id = self.add_constant(Constant::Null);
                self.constants.quoted.insert(*label, id);
                let made = all(self, std::slice::from_ref(inner))?[0];
                self.tables.constants[id.0 as usize] = self.tables[made].clone();
                return Ok(id);
            }
            Kind::Reference(label) => match self.constants.labelled.get(label).cloned() {
                Some(labelled) => return self.datum(&labelled),
                None => Constant::Embedded(label.1.0),
            },
            Kind::Atom(atom) => match (**atom).clone() {
                DatumKind::Boolean(value) => Constant::Boolean(value),
                DatumKind::Char(value) => Constant::Char(value),
                DatumKind::Number(value) => Constant::Number(value),
                DatumKind::String(value) => Constant::String(value),
                DatumKind::Bytevector(value) => Constant::Bytevector(value),
                other => unreachable!("{other:?} is no atom"),
            },
        };
        Ok(self.add_constant(constant))
    }

    pub fn labelled_code(&mut self, label: Label, code: &Syntax) -> Expanded<Expr> {
        if !matches!(code.kind, Kind::List(..) | Kind::Identifier(_)) {
            return self.quoted(&self.constants.labelled[&label].clone());
        }
        self.constants.open.push(label);
        let expanded = self.expression(code);
        self.constants.open.pop();
        Ok(expanded)
    }

    /// The code that a reference stands for. `None` if it is an object embedded by `eval`.
    pub fn shared_code(&self, label: Label, span: Span) -> Expanded<Option<Syntax>> {
        if self.constants.open.contains(&label) {
            return fail(
                Diagnostic::error(span, "this code contains itself")
                    .hint("only quoted data may be cyclic"),
            );
        }
        Ok(self.constants.labelled.get(&label).cloned())
    }
}
