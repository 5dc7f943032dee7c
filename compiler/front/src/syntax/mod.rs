//! Programs as the expander sees them: data whose symbols are identifiers, and that is cheap to
//! share. This is the lowest layer of the crate.

pub mod binding;
pub mod identifier;
pub mod items;
pub mod scope;
pub mod special;
pub mod symbol;

use std::any::Any;
use std::fmt;
use std::rc::Rc;

use brolga_reader::{Datum, DatumKind, DatumLabel};
use brolga_source::Span;
use brolga_tree::Constant;

use identifier::Identifier;
use items::Joiner;
use symbol::SyntaxSymbol;

pub type Items = items::Rope<Syntax>;

#[derive(Clone)]
pub struct Syntax {
    kind: SyntaxKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum SyntaxKind {
    Identifier(Identifier),
    /// A boolean, character, number, string or bytevector.
    Atom(Rc<DatumKind>),
    /// Elements, and the tail after a dot, which is never itself a list.
    List(Items, Option<Rc<Syntax>>),
    Vector(Items),
    Labelled(SyntaxLabel, Rc<Syntax>),
    Reference(SyntaxLabel),
    Object(HeldObject),
}

/// A datum label, with a number for the text that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SyntaxLabel(pub u32, pub DatumLabel);

/// A value of a running program. It is turned into syntax one level at a time, and only when
/// someone looks inside, so `eval` quotes an object of any size or shape at no cost.
pub type HeldObject = Rc<dyn HostObject>;

pub trait HostObject: Any {
    fn open(&self) -> Opened<'_>;

    /// Equal for objects that are `eq?`, while both are held.
    fn address(&self) -> u64;
}

pub enum Opened<'a> {
    Datum(&'a SyntaxKind),
    /// It has no written form, but a program can hold it as a constant.
    Constant(Constant),
    /// A program can hold the definition that finds it again.
    RecordType(NongenerativeType),
    CircularList,
    Opaque,
}

/// A record type that has a uid, as have all its ancestors.
pub struct NongenerativeType {
    pub name: SyntaxSymbol,
    pub parent: Option<Box<NongenerativeType>>,
    pub uid: SyntaxSymbol,
    pub is_sealed: bool,
    pub is_opaque: bool,
    /// Each name, and whether the field is mutable.
    pub fields: Vec<(SyntaxSymbol, bool)>,
}

impl Syntax {
    pub fn new(kind: SyntaxKind, span: Span) -> Syntax {
        Syntax { kind, span }
    }

    /// `text` tells this text's datum labels from those of others.
    pub fn from_datum(
        datum: Datum,
        text: u32,
        intern: &mut impl FnMut(String) -> SyntaxSymbol,
    ) -> Syntax {
        let mut convert = |datum| Syntax::from_datum(datum, text, intern);
        let kind = match datum.kind {
            DatumKind::List(items, tail) => {
                let items: Vec<Syntax> = items.into_iter().map(&mut convert).collect();
                SyntaxKind::List(items.into(), tail.map(|tail| Rc::new(convert(*tail))))
            }
            DatumKind::Vector(items) => {
                SyntaxKind::Vector(items.into_iter().map(convert).collect::<Vec<_>>().into())
            }
            DatumKind::Labelled(label, inner) => {
                SyntaxKind::Labelled(SyntaxLabel(text, label), Rc::new(convert(*inner)))
            }
            DatumKind::Reference(label) => SyntaxKind::Reference(SyntaxLabel(text, label)),
            DatumKind::Symbol(name) => {
                SyntaxKind::Identifier(Identifier::plain(intern(name), datum.span))
            }
            atom => SyntaxKind::Atom(Rc::new(atom)),
        };
        Syntax { kind, span: datum.span }
    }

    pub fn identifier(identifier: Identifier, span: Span) -> Syntax {
        Syntax { kind: SyntaxKind::Identifier(identifier), span }
    }

    pub fn atom(atom: DatumKind, span: Span) -> Syntax {
        Syntax { kind: SyntaxKind::Atom(Rc::new(atom)), span }
    }

    pub fn list(items: impl IntoIterator<Item = Syntax>, span: Span) -> Syntax {
        let items: Vec<Syntax> = items.into_iter().collect();
        Syntax { kind: SyntaxKind::List(items.into(), None), span }
    }

    pub fn vector(items: Vec<Syntax>, span: Span) -> Syntax {
        Syntax { kind: SyntaxKind::Vector(items.into()), span }
    }

    /// A tail that is itself a list joins the elements.
    pub fn dotted(mut items: Joiner<Syntax>, tail: Option<Syntax>, span: Span) -> Syntax {
        let tail = match tail {
            Some(tail) if items.is_empty() => return tail,
            Some(ref tail) if let SyntaxKind::List(more, end) = tail.kind() => {
                items.append(more);
                end.clone()
            }
            tail => tail.map(Rc::new),
        };
        Syntax { kind: SyntaxKind::List(items.finish(), tail), span }
    }

    /// This is a [`SyntaxKind::Object`] only for an object with no written form.
    pub fn kind(&self) -> &SyntaxKind {
        if let SyntaxKind::Object(object) = &self.kind
            && let Opened::Datum(kind) = object.open()
        {
            return kind;
        }
        &self.kind
    }

    /// The running program's value that this stands for.
    pub fn as_object(&self) -> Option<&HeldObject> {
        if let SyntaxKind::Object(object) = &self.kind { Some(object) } else { None }
    }

    pub fn as_identifier(&self) -> Option<&Identifier> {
        if let SyntaxKind::Identifier(identifier) = &self.kind { Some(identifier) } else { None }
    }

    /// The name of a symbol that is matched by its spelling, as in a library declaration.
    pub fn spelling(&self) -> Option<&str> {
        Some(self.as_identifier()?.name.as_str())
    }

    pub fn as_atom(&self) -> Option<&DatumKind> {
        if let SyntaxKind::Atom(atom) = self.kind() { Some(atom) } else { None }
    }

    pub fn as_string(&self) -> Option<&str> {
        if let DatumKind::String(text) = self.as_atom()? { Some(text) } else { None }
    }

    /// The elements of a proper list.
    pub fn as_list(&self) -> Option<&[Syntax]> {
        if let SyntaxKind::List(items, None) = self.kind() { Some(items) } else { None }
    }

    /// The first element of a list, if that is an identifier.
    pub fn head(&self) -> Option<&Identifier> {
        if let SyntaxKind::List(items, _) = self.kind() {
            items.at(0)?.as_identifier()
        } else {
            None
        }
    }

    /// The spelling of the word that a proper list starts with, and the rest of the list.
    pub fn as_declaration(&self) -> Option<(&str, &[Syntax])> {
        let (first, rest) = self.as_list()?.split_first()?;
        Some((first.spelling()?, rest))
    }

    /// A list without its first few elements.
    pub fn after(&self, count: usize) -> Syntax {
        match self.kind() {
            SyntaxKind::List(items, Some(tail)) if count == items.len() => (**tail).clone(),
            SyntaxKind::List(items, tail) => Syntax::new(
                SyntaxKind::List(items.part(count..items.len()), tail.clone()),
                self.span,
            ),
            _ => self.clone(),
        }
    }

    /// The elements and tail of a list or vector, or what a label is on.
    pub fn parts(&self) -> impl Iterator<Item = &Syntax> {
        let (items, last): (&[Syntax], _) = match self.kind() {
            SyntaxKind::List(items, tail) => (items, tail.as_deref()),
            SyntaxKind::Vector(items) => (items, None),
            SyntaxKind::Labelled(_, inner) => (&[], Some(&**inner)),
            _ => (&[], None),
        };
        items.iter().chain(last)
    }

    /// A copy with other identifiers. All its parts get `span`, if there is one.
    pub fn map_identifiers(
        &self,
        span: Option<Span>,
        replace: &mut impl FnMut(&Identifier) -> Identifier,
    ) -> Syntax {
        let mut copy = |part: &Syntax| part.map_identifiers(span, replace);
        let kind = match self.kind() {
            SyntaxKind::List(items, tail) => {
                let items: Vec<Syntax> = items.iter().map(&mut copy).collect();
                SyntaxKind::List(items.into(), tail.as_deref().map(copy).map(Rc::new))
            }
            SyntaxKind::Vector(items) => {
                SyntaxKind::Vector(items.iter().map(copy).collect::<Vec<_>>().into())
            }
            SyntaxKind::Identifier(identifier) => SyntaxKind::Identifier(replace(identifier)),
            _ => self.kind.clone(),
        };
        Syntax { kind, span: span.unwrap_or(self.span) }
    }

    /// As the reader would give it, but with `...` in place of all parts beyond the budget.
    pub fn to_datum(&self, budget: &mut usize) -> Datum {
        let mut all = |items: &[Syntax]| {
            let mut shown = Vec::new();
            for item in items {
                let Some(left) = budget.checked_sub(1) else {
                    shown.push(Datum::symbol("...", item.span));
                    break;
                };
                *budget = left;
                shown.push(item.to_datum(budget));
            }
            shown
        };
        let kind = match self.kind() {
            SyntaxKind::Identifier(identifier) => DatumKind::Symbol(identifier.name.to_string()),
            SyntaxKind::Atom(atom) => (**atom).clone(),
            SyntaxKind::List(items, None) => DatumKind::List(all(items), None),
            SyntaxKind::List(items, Some(tail)) => {
                DatumKind::List(all(items), all(std::slice::from_ref(tail)).pop().map(Box::new))
            }
            SyntaxKind::Vector(items) => DatumKind::Vector(all(items)),
            SyntaxKind::Labelled(_, inner) => return inner.to_datum(budget),
            SyntaxKind::Reference(SyntaxLabel(_, label)) => DatumKind::Reference(*label),
            SyntaxKind::Object(_) => DatumKind::Symbol("<object>".into()),
        };
        Datum { kind, span: self.span }
    }
}

/// As it would be written, cut short if it is long.
impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MAX_PARTS: usize = 30;
        self.to_datum(&mut { MAX_PARTS }).fmt(f)
    }
}
