//! Values as the expander sees them: what `eval` is given, and the transformers of macros.

use std::any::Any;
use std::cell::{Cell, OnceCell};
use std::rc::{Rc, Weak};

use brolga_abi::element::Element;
use brolga_abi::layout::RecordType;
use brolga_front::syntax::identifier::Identifier;
use brolga_front::syntax::items::Joiner;
use brolga_front::syntax::{HeldObject, HostObject, NongenerativeType, Opened, Syntax, SyntaxKind};
use brolga_reader::DatumKind;
use brolga_reader::Elements;
use brolga_runtime::Value;
use brolga_runtime::handles::Root;
use brolga_runtime::primitives::numbers::to_number;
use brolga_runtime::value::{ListEnd, NumericVector, Pair, Str, Symbol, Vector};
use brolga_source::Span;
use brolga_tree::Constant;

use crate::eval::Evaluator;

struct RootedObject {
    root: Root,
    evaluator: Weak<Evaluator>,
    /// One level of it as syntax, if it has a written form.
    opened: OnceCell<Option<Syntax>>,
}

impl HostObject for RootedObject {
    fn open(&self) -> Opened<'_> {
        let value = self.root.get();
        // The printer shows syntax while it has the runtime to itself.
        let evaluator = self.evaluator.upgrade().filter(|it| it.runtime.is_available());
        if self.opened.get().is_none() && evaluator.is_none() {
            return Opened::Opaque;
        }
        match self.opened.get_or_init(|| evaluator?.open(value)) {
            Some(syntax) => Opened::Datum(syntax.kind()),
            None if value == Value::UNSPECIFIED => Opened::Constant(Constant::Unspecified),
            None if value == Value::EOF => Opened::Constant(Constant::Eof),
            None if value.is::<Pair>() => Opened::CircularList,
            None => (value.view().zip(self.evaluator.upgrade()))
                .and_then(|(record_type, evaluator)| evaluator.describe_type(record_type))
                .map_or(Opened::Opaque, Opened::RecordType),
        }
    }

    fn address(&self) -> u64 {
        self.root.get().word().0
    }
}

impl Evaluator {
    pub fn hold(&self, value: Value) -> HeldObject {
        let root = self.rt(|rt| rt.root(value));
        Rc::new(RootedObject { root, evaluator: self.itself.clone(), opened: OnceCell::new() })
    }

    pub fn value_of_object(&self, object: &HeldObject) -> Value {
        let held: &dyn Any = &**object;
        held.downcast_ref::<RootedObject>().expect("every object comes from `hold`").root.get()
    }

    /// A datum as code. A syntax object in it stands for its syntax.
    pub fn syntax_of(&self, value: Value) -> Syntax {
        let span = Span::NONE;
        if let Some(wrapped) = self.unwrap(value) {
            return wrapped.syntax;
        }
        if let Some(symbol) = value.view() {
            return Syntax::identifier(Identifier::plain(self.name_of(symbol), span), span);
        }
        if value == Value::NULL {
            return Syntax::list([], span);
        }
        if !value.word().is_pointer()
            && let Some(atom) = atom_of(value)
        {
            return Syntax::atom(atom, span);
        }
        Syntax::new(SyntaxKind::Object(self.hold(value)), span)
    }

    /// `None` if the type or one of its ancestors is generative.
    fn describe_type(&self, of: RecordType) -> Option<NongenerativeType> {
        let described = self.rt(|rt| rt.data.record_types.describe(of));
        let parent = match described.parent {
            Some(parent) => Some(Box::new(self.describe_type(parent)?)),
            None => None,
        };
        let field = |&(name, is_mutable): &(Symbol, bool)| (self.name_of(name), is_mutable);
        Some(NongenerativeType {
            name: self.name_of(described.name),
            parent,
            uid: self.name_of(described.uid?),
            is_sealed: described.is_sealed,
            is_opaque: described.is_opaque,
            fields: described.fields.iter().map(field).collect(),
        })
    }

    fn open(&self, value: Value) -> Option<Syntax> {
        if let Some(vector) = value.view::<Vector>() {
            let items: Vec<Syntax> =
                vector.elements().iter().map(|it| self.syntax_of(it)).collect();
            return Some(Syntax::new(SyntaxKind::Vector(items.into()), Span::NONE));
        }
        if value.is::<Symbol>() {
            return Some(self.syntax_of(value));
        }
        if !value.is::<Pair>() && value != Value::NULL {
            return atom_of(value).map(|atom| Syntax::atom(atom, Span::NONE));
        }
        let ListEnd::Tail { tail, .. } = value.list_end() else { return None };
        let items = pairs(value).map(|pair| self.syntax_of(pair.car())).collect();
        let tail = (tail != Value::NULL).then(|| self.syntax_of(tail));
        Some(Syntax::dotted(Joiner::starting_with(items), tail, Span::NONE))
    }
}

/// The pairs that cdrs lead through.
pub fn pairs(list: Value) -> impl Iterator<Item = Pair> {
    std::iter::successors(list.view::<Pair>(), |pair| pair.cdr().view())
}

/// A boolean, character, number, string or numeric vector, as the reader would give it.
pub fn atom_of(value: Value) -> Option<DatumKind> {
    if let Some(vector) = value.view::<NumericVector>() {
        let bytes = vector.cells().iter().map(Cell::get).collect();
        return Some(match vector.element() {
            Element::U8 => DatumKind::Bytevector(bytes),
            element => DatumKind::NumericVector(Elements { element, bytes }),
        });
    }
    (value.view().map(DatumKind::Boolean))
        .or_else(|| value.view().map(DatumKind::Char))
        .or_else(|| value.view().map(Str::to_utf8).map(DatumKind::String))
        .or_else(|| to_number(value).map(DatumKind::Number))
}
