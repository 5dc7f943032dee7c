//! Programs as the expander sees them: data whose symbols are identifiers, and that is cheap to share.

use std::ops::Deref;
use std::rc::Rc;

use brolga_reader::{Datum, DatumKind, DatumLabel};
use brolga_source::Span;

use crate::scope::{Identifier, Scopes};

#[derive(Clone, Debug)]
pub struct Syntax {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Identifier(Identifier),
    /// A boolean, character, number, string or bytevector.
    Atom(Rc<DatumKind>),
    /// Elements, and the tail after a dot, which is never itself a list.
    List(Items, Option<Rc<Syntax>>),
    Vector(Items),
    Labelled(Label, Rc<Syntax>),
    Reference(Label),
}

/// A datum label, with a number for the text that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32, pub DatumLabel);

/// A shared sequence whose front can be dropped at no cost, as recursive macros do all the time.
#[derive(Clone, Debug)]
pub struct Items {
    all: Rc<[Syntax]>,
    start: usize,
}

impl Items {
    pub fn skip(&self, count: usize) -> Items {
        Items { all: self.all.clone(), start: self.start + count }
    }
}

impl Deref for Items {
    type Target = [Syntax];

    fn deref(&self) -> &[Syntax] {
        &self.all[self.start..]
    }
}

impl From<Vec<Syntax>> for Items {
    fn from(items: Vec<Syntax>) -> Items {
        Items { all: items.into(), start: 0 }
    }
}

impl Syntax {
    pub fn from_datum(datum: Datum, text: u32, scopes: &mut Scopes) -> Syntax {
        let mut convert = |datum| Syntax::from_datum(datum, text, scopes);
        let kind = match datum.kind {
            DatumKind::List(items, tail) => {
                let items: Vec<Syntax> = items.into_iter().map(&mut convert).collect();
                Kind::List(items.into(), tail.map(|tail| Rc::new(convert(*tail))))
            }
            DatumKind::Vector(items) => {
                Kind::Vector(items.into_iter().map(convert).collect::<Vec<_>>().into())
            }
            DatumKind::Labelled(label, inner) => {
                Kind::Labelled(Label(text, label), Rc::new(convert(*inner)))
            }
            DatumKind::Reference(label) => Kind::Reference(Label(text, label)),
            DatumKind::Symbol(name) => Kind::Identifier(scopes.intern(&name)),
            atom => Kind::Atom(Rc::new(atom)),
        };
        Syntax { kind, span: datum.span }
    }

    pub fn identifier(identifier: Identifier, span: Span) -> Syntax {
        Syntax { kind: Kind::Identifier(identifier), span }
    }

    pub fn atom(atom: DatumKind, span: Span) -> Syntax {
        Syntax { kind: Kind::Atom(Rc::new(atom)), span }
    }

    pub fn list(items: impl IntoIterator<Item = Syntax>, span: Span) -> Syntax {
        Syntax::dotted(items.into_iter().collect(), None, span)
    }

    /// A tail that is itself a list joins the elements.
    pub fn dotted(mut items: Vec<Syntax>, tail: Option<Syntax>, span: Span) -> Syntax {
        let kind = match tail {
            Some(tail) if items.is_empty() => return tail,
            Some(Syntax { kind: Kind::List(more, tail), .. }) => {
                items.extend(more.iter().cloned());
                Kind::List(items.into(), tail)
            }
            tail => Kind::List(items.into(), tail.map(Rc::new)),
        };
        Syntax { kind, span }
    }

    pub fn as_identifier(&self) -> Option<Identifier> {
        if let Kind::Identifier(identifier) = self.kind { Some(identifier) } else { None }
    }

    pub fn as_atom(&self) -> Option<&DatumKind> {
        if let Kind::Atom(atom) = &self.kind { Some(atom) } else { None }
    }

    /// The elements of a proper list.
    pub fn as_list(&self) -> Option<&[Syntax]> {
        if let Kind::List(items, None) = &self.kind { Some(items) } else { None }
    }

    /// The first element of a list, if that is an identifier.
    pub fn head(&self) -> Option<Identifier> {
        if let Kind::List(items, _) = &self.kind { items.first()?.as_identifier() } else { None }
    }

    /// A list without its first few elements.
    pub fn after(&self, count: usize) -> Syntax {
        match &self.kind {
            Kind::List(items, Some(tail)) if count == items.len() => (**tail).clone(),
            Kind::List(items, tail) => {
                Syntax { kind: Kind::List(items.skip(count), tail.clone()), span: self.span }
            }
            _ => self.clone(),
        }
    }

    /// As it would be written, cut short if it is long.
    pub fn show(&self, scopes: &Scopes) -> String {
        const MAX_PARTS: usize = 30;
        self.to_datum(scopes, &mut { MAX_PARTS }).to_string()
    }

    fn to_datum(&self, scopes: &Scopes, budget: &mut usize) -> Datum {
        let mut all = |items: &[Syntax]| {
            let mut shown = Vec::new();
            for item in items {
                let Some(left) = budget.checked_sub(1) else {
                    shown.push(Datum::symbol("...", item.span));
                    break;
                };
                *budget = left;
                shown.push(item.to_datum(scopes, budget));
            }
            shown
        };
        let kind = match &self.kind {
            Kind::Identifier(identifier) => DatumKind::Symbol(scopes.name(*identifier).to_string()),
            Kind::Atom(atom) => (**atom).clone(),
            Kind::List(items, tail) => DatumKind::List(
                all(items),
                tail.as_deref().and_then(|it| all(std::slice::from_ref(it)).pop()).map(Box::new),
            ),
            Kind::Vector(items) => DatumKind::Vector(all(items)),
            Kind::Labelled(_, inner) => return inner.to_datum(scopes, budget),
            Kind::Reference(Label(_, label)) => DatumKind::Reference(*label),
        };
        Datum { kind, span: self.span }
    }
}
