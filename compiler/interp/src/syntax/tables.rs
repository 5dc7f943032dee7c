//! How the heap refers to the expander's data. A syntax object is a record that holds the number
//! of an entry here, and the entry goes when the record dies.

use std::rc::Rc;

use brolga_abi::Primitive;
use brolga_abi::layout::RecordType;
use brolga_front::atom_constant;
use brolga_front::host::Wrapped;
use brolga_front::macros::Literal;
use brolga_front::syntax::symbol::{SyntaxSymbol, Uninterned};
use brolga_front::syntax::{Syntax, SyntaxKind};
use brolga_runtime::handles::{Attachments, Root};
use brolga_runtime::primitives::{self, Entry};
use brolga_runtime::value::{Record, Symbol};
use brolga_runtime::{Runtime, Value};
use rustc_hash::FxHashMap;

use crate::eval::Evaluator;
use crate::prepare::atom_value;

/// About what an entry keeps alive outside the heap.
const ENTRY_BYTES: usize = 128;

pub struct SyntaxTables {
    /// Made with the first record.
    record_type: Option<RecordType>,
    entries: Vec<Option<Content>>,
    free: Vec<usize>,
    /// The uninterned symbols that stand for identifiers, as `rename` gives them.
    aliases: FxHashMap<Value, Wrapped>,
    /// The serial of each other uninterned symbol that the expander has seen.
    serials: FxHashMap<Value, u64>,
    latest_serial: u64,
    /// The symbols that last for ever, as the expander has them.
    names: FxHashMap<Value, SyntaxSymbol>,
    owners: Attachments<Owner>,
    /// By the number that `%syntax-literal` is given.
    pub compiled_literals: FxHashMap<usize, Root>,
}

enum Content {
    Syntax(Wrapped),
    Literal(Rc<Literal>),
}

enum Owner {
    Record(usize),
    Symbol(Value),
}

impl SyntaxTables {
    pub fn new(rt: &mut Runtime) -> SyntaxTables {
        SyntaxTables {
            record_type: None,
            entries: Vec::new(),
            free: Vec::new(),
            aliases: FxHashMap::default(),
            serials: FxHashMap::default(),
            latest_serial: 0,
            names: FxHashMap::default(),
            owners: Attachments::new(rt),
            compiled_literals: FxHashMap::default(),
        }
    }

    /// Must follow any collection, since a new symbol may have the address of a dead one.
    pub fn forget_dead(&mut self) {
        for owner in self.owners.take_dead() {
            match owner {
                Owner::Record(number) => {
                    self.entries[number] = None;
                    self.free.push(number);
                }
                Owner::Symbol(symbol) => {
                    self.aliases.remove(&symbol);
                    self.serials.remove(&symbol);
                }
            }
        }
    }

    fn add(&mut self, rt: &mut Runtime, content: Content) -> Value {
        let number = self.free.pop().unwrap_or_else(|| {
            self.entries.push(None);
            self.entries.len() - 1
        });
        self.entries[number] = Some(content);
        let record_type = *self.record_type.get_or_insert_with(|| new_record_type(rt));
        let record = rt.record(record_type, [number.into()]).into();
        self.owners.attach(rt, record, Owner::Record(number), ENTRY_BYTES);
        record
    }

    pub fn add_literal(&mut self, rt: &mut Runtime, literal: Rc<Literal>) -> Value {
        self.add(rt, Content::Literal(literal))
    }

    fn content(&self, value: Value) -> Option<&Content> {
        let record =
            value.view::<Record>().filter(|it| Some(it.record_type()) == self.record_type)?;
        self.entries.get(record.fields().get(0).view::<usize>()?)?.as_ref()
    }

    pub fn wrapped(&self, value: Value) -> Option<&Wrapped> {
        match self.content(value) {
            Some(Content::Syntax(wrapped)) => Some(wrapped),
            _ if self.aliases.is_empty() => None,
            _ => self.aliases.get(&value),
        }
    }
}

fn describe(rt: &Runtime, value: Value) -> Option<String> {
    let evaluator = Evaluator::of(rt);
    let syntax = evaluator.unwrap(value)?.syntax;
    Some(format!("#<syntax {syntax}>"))
}

fn new_record_type(rt: &mut Runtime) -> RecordType {
    rt.describe_record = Some(describe);
    let Some(Entry::Binary(make)) = primitives::entry(Primitive::MakeRecordType) else {
        unreachable!("it takes a name and a list of fields")
    };
    let [name, field] = ["%syntax", "number"].map(|name| Value::from(rt.symbols.intern(name)));
    let fields = rt.list([field]);
    make(rt, name, fields).view().expect("there is room for another record type")
}

impl Evaluator {
    /// What a wrapped syntax object or an alias holds.
    pub fn unwrap(&self, value: Value) -> Option<Wrapped> {
        self.syntax.borrow().wrapped(value).cloned()
    }

    pub fn literal(&self, value: Value) -> Rc<Literal> {
        match self.syntax.borrow().content(value) {
            Some(Content::Literal(literal)) => literal.clone(),
            _ => unreachable!("the expander passes a literal here"),
        }
    }

    pub fn wrap(&self, wrapped: Wrapped) -> Value {
        self.rt(|rt| self.syntax.borrow_mut().add(rt, Content::Syntax(wrapped)))
    }

    /// A part of some wrapped syntax. What holds no identifier needs no wrap.
    pub fn wrap_part(&self, whole: &Wrapped, part: &Syntax) -> Value {
        self.plain_atom(part).unwrap_or_else(|| self.wrap(whole.with(part.clone())))
    }

    pub(super) fn plain_atom(&self, syntax: &Syntax) -> Option<Value> {
        match (syntax.kind(), syntax.as_object()) {
            (SyntaxKind::List(items, None), _) if items.is_empty() => Some(Value::NULL),
            (SyntaxKind::Atom(_) | SyntaxKind::Object(_), Some(object)) => {
                Some(self.value_of_object(object))
            }
            (SyntaxKind::Atom(atom), None) => {
                Some(self.rt(|rt| atom_value(rt, &atom_constant((**atom).clone()))))
            }
            _ => None,
        }
    }

    /// A new symbol that stands for the identifier, and has its name.
    pub(super) fn alias(&self, identifier: Wrapped) -> Value {
        let (mut tables, name) =
            (self.syntax.borrow_mut(), identifier.syntax.spelling().unwrap_or_default());
        let alias = self.rt(|rt| rt.uninterned_symbol(name)).into();
        self.rt(|rt| tables.owners.attach(rt, alias, Owner::Symbol(alias), ENTRY_BYTES));
        tables.aliases.insert(alias, identifier);
        alias
    }

    /// A symbol as the expander has it.
    pub fn name_of(&self, symbol: Symbol) -> SyntaxSymbol {
        let (value, mut tables) = (Value::from(symbol), self.syntax.borrow_mut());
        let text = || self.rt(|rt| rt.symbols.name(symbol));
        if !value.word().is_pointer() {
            return tables.names.entry(value).or_insert_with(|| SyntaxSymbol::new(text())).clone();
        }
        if !symbol.is_uninterned() {
            return SyntaxSymbol::new(text());
        }
        let SyntaxTables { serials, latest_serial, owners, .. } = &mut *tables;
        let serial = *serials.entry(value).or_insert_with(|| {
            self.rt(|rt| owners.attach(rt, value, Owner::Symbol(value), 0));
            *latest_serial += 1;
            *latest_serial
        });
        let object = Rc::new(self.rt(|rt| rt.root(value)));
        SyntaxSymbol::uninterned(text(), Uninterned { serial, object: Some(object) })
    }

    /// The other way round.
    pub fn symbol_value(&self, rt: &mut Runtime, name: &SyntaxSymbol) -> Value {
        let object = name.identity().and_then(|identity| identity.object.as_ref());
        match object.and_then(|object| object.downcast_ref::<Root>()) {
            Some(root) => root.get(),
            None => rt.intern(&name.unique_text()).into(),
        }
    }
}
