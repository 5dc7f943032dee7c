//! Syntax, scopes and bindings in a snapshot. What was shared is shared again.

use std::cell::RefCell;
use std::rc::Rc;

use brolga_abi::Primitive;
use brolga_reader::{Datum, DatumKind, DatumLabel};
use brolga_source::Span;
use brolga_tree::{GlobalId, LocalId};
use slotmap::Key as _;

use super::bytes::{Portable, Reader, SnapshotWriter, portable, portable_enum, portable_struct};
use crate::agenda::FormId;
use crate::macros::pattern::{Pattern, Repeated, Sequence};
use crate::macros::template::{Template, TemplateElement};
use crate::macros::{Literal, LiteralKind};
use crate::syntax::binding::{
    Binding, EnvironmentId, ExportId, LocalVariable, MacroId, PatternSlot, PatternVariable, Serial,
};
use crate::syntax::identifier::{HistoryStep, Identifier};
use crate::syntax::scope::{Key, Rib, RibKind, Scope};
use crate::syntax::special::Special;
use crate::syntax::symbol::{SyntaxSymbol, Uninterned};
use crate::syntax::{Items, Syntax, SyntaxKind, SyntaxLabel};

/// Set in the serial of an uninterned symbol, so that the running program's own differ from it.
const FROM_THE_BUILD: u64 = 1 << 62;

/// A table lists its keys before anything mentions them. A key that is not listed has gone stale.
macro_rules! portable_key {
    ($($type:ty),+) => {$(
        portable!(
            $type,
            |it, writer| writer.shared::<$type>((it.data().as_ffi(), 0), |_| {}),
            |reader| reader.shared(|_| <$type>::null())
        );
    )+};
}
portable_key!(EnvironmentId, MacroId, FormId);

portable!(Primitive, |it, writer| writer.number(*it as u64), |reader| Primitive::ALL
    [reader.get::<usize>()]);
portable!(Special, |it, writer| writer.number(*it as u64), |reader| Special::ALL
    [reader.get::<usize>()]);
portable!(Span, |it, writer| (it.start, it.end.wrapping_sub(it.start)).write(writer), |reader| {
    let (start, length): (u32, u32) = reader.get();
    Span { start, end: start.wrapping_add(length) }
});
portable_struct!(GlobalId { 0 });
portable_struct!(LocalId { 0 });
portable_struct!(ExportId { 0 });
portable_struct!(Serial { 0 });
portable_struct!(DatumLabel { 0 });
portable_struct!(SyntaxLabel { 0, 1 });
portable_struct!(LocalVariable { local, unit });
portable_struct!(PatternSlot { number, depth, group });
portable_struct!(PatternVariable { matches, slot });
portable_enum!(Binding {
    0 => Local(it), 1 => Pattern(it), 2 => Global(it), 3 => Primitive(it), 4 => Special(it),
    5 => Macro(it), 6 => Export(it),
});

impl Portable for SyntaxSymbol {
    fn write(&self, writer: &mut SnapshotWriter) {
        writer.shared::<SyntaxSymbol>((self.text().as_ptr() as u64, 0), |writer| {
            self.text().write(writer);
            self.identity().map(|identity| identity.serial).write(writer);
        });
    }

    fn read(reader: &mut Reader) -> SyntaxSymbol {
        reader.shared(|reader| match (reader.text(), reader.get::<Option<u64>>()) {
            (text, None) => SyntaxSymbol::new(text),
            (text, Some(serial)) => SyntaxSymbol::uninterned(
                text,
                Uninterned { serial: serial | FROM_THE_BUILD, object: None },
            ),
        })
    }
}

portable_struct!(Key { name, marks });
portable_struct!(Scope { top, innermost });
portable_enum!(RibKind { 0 => Ordinary, 1 => Splicing });
portable!(
    RefCell<T> where T,
    |it, writer| it.borrow().write(writer),
    |reader| RefCell::new(reader.get())
);
portable_struct!(Rib { outer, depth, serial, kind, bindings });
portable_struct!(HistoryStep { marks, scope, oldest_rib, earlier });
portable_struct!(Identifier { name, history, written_at });

impl<T: Portable + 'static> Portable for Rc<T> {
    fn write(&self, writer: &mut SnapshotWriter) {
        writer.shared::<Rc<T>>((Rc::as_ptr(self) as u64, 0), |writer| T::write(self, writer));
    }

    fn read(reader: &mut Reader) -> Rc<T> {
        reader.shared(|reader| Rc::new(reader.get()))
    }
}

impl Portable for Items {
    fn write(&self, writer: &mut SnapshotWriter) {
        let (address, start, end) = self.identity();
        let identity = (address as u64, u64::from(start) << u32::BITS | u64::from(end));
        writer.shared::<Items>(identity, |writer| writer.all(self.iter()));
    }

    fn read(reader: &mut Reader) -> Items {
        reader.shared(|reader| reader.get::<Vec<Syntax>>().into())
    }
}

// An atom is kept as it is written.
portable!(
    DatumKind,
    |it, writer| Datum { kind: it.clone(), span: Span::NONE }.to_string().write(writer),
    |reader| {
        let data = brolga_reader::read_text(reader.text(), 0, Default::default());
        data.expect("what is written can be read").remove(0).kind
    }
);

impl Portable for Syntax {
    fn write(&self, writer: &mut SnapshotWriter) {
        self.span.write(writer);
        let mut variant = |number, write: &dyn Fn(&mut SnapshotWriter)| {
            writer.number(number);
            write(writer);
        };
        match self.kind() {
            SyntaxKind::Identifier(identifier) => variant(0, &|to| identifier.write(to)),
            SyntaxKind::Atom(atom) => variant(1, &|to| atom.write(to)),
            SyntaxKind::List(items, tail) => {
                variant(2, &|to| (items.clone(), tail.clone()).write(to))
            }
            SyntaxKind::Vector(items) => variant(3, &|to| items.write(to)),
            SyntaxKind::Labelled(label, inner) => {
                variant(4, &|to| (*label, inner.clone()).write(to))
            }
            SyntaxKind::Reference(label) => variant(5, &|to| label.write(to)),
            SyntaxKind::Object(_) => variant(6, &|_| {}),
        }
    }

    fn read(reader: &mut Reader) -> Syntax {
        let span = reader.get();
        let kind = match reader.number() {
            0 => SyntaxKind::Identifier(reader.get()),
            1 => SyntaxKind::Atom(reader.get()),
            2 => SyntaxKind::List(reader.get(), reader.get()),
            3 => SyntaxKind::Vector(reader.get()),
            4 => SyntaxKind::Labelled(reader.get(), reader.get()),
            5 => SyntaxKind::Reference(reader.get()),
            // It was an object of the interpreter that ran the build's transformers.
            _ => {
                let message = DatumKind::String("this object existed only during the build".into());
                let keyword = Identifier::plain(SyntaxSymbol::new("syntax-error"), span);
                return Syntax::list(
                    [Syntax::identifier(keyword, span), Syntax::atom(message, span)],
                    span,
                );
            }
        };
        Syntax::new(kind, span)
    }
}

portable_enum!(Pattern {
    0 => Anything, 1 => Variable(it), 2 => Literal(it), 3 => Atom(it), 4 => List(items, tail),
    5 => Vector(items),
});
portable_struct!(Sequence { before, repeated, after });
portable_struct!(Repeated { pattern, variables });
portable_enum!(Template {
    0 => Variable(it), 1 => Fixed(it), 2 => List(items, tail), 3 => Vector(items)
});
portable_enum!(TemplateElement { 0 => Repeated(template, repeats), 1 => Echo(first) });
portable_enum!(LiteralKind { 0 => Pattern(pattern, count), 1 => Template(it), 2 => Source(it) });
portable_struct!(Literal { kind, scope });
