//! The table of record types: the shape and the parent of each.

use brolga_abi::Word;
use brolga_abi::layout::RecordType;
use brolga_abi::program::Run;
use brolga_abi::record::{Definition, Shape};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::value::Symbol;
use crate::{Runtime, Value};

#[derive(Default)]
pub struct RecordTypes {
    /// For each static type, a run of `static_words`: the type, its parent or `#f`, and its shape.
    static_runs: &'static [Run],
    static_words: &'static [Word],
    /// The shapes of the base types made at run time, numbered after the static ones.
    base_shapes: Vec<&'static [Word]>,
    /// A definition that runs many times takes one number.
    base_numbers: FxHashMap<&'static [Word], u16>,
    last_base_serial: u32,
    /// The shapes of the types derived at run time, in the order of their serials.
    derived_shapes: Vec<&'static [Word]>,
    distinct_derived_shapes: FxHashSet<&'static [Word]>,
    /// What `Context::record_parents` points to.
    parents: Vec<Word>,
    /// Filled with the static types when first needed.
    by_uid: FxHashMap<Word, RecordType>,
}

/// All that the table knows of one type.
pub struct TypeDescription {
    pub name: Symbol,
    pub parent: Option<RecordType>,
    pub uid: Option<Symbol>,
    pub is_sealed: bool,
    pub is_opaque: bool,
    /// Each name, and whether the field is mutable.
    pub fields: Vec<(Symbol, bool)>,
}

/// How far the making of types had got at some moment.
#[derive(Clone, Copy)]
pub(crate) struct TypeCount {
    last_base_serial: u32,
    derived: usize,
}

/// Why a definition makes no type.
pub(super) enum Refusal {
    SealedParent,
    TooManyFields,
    TooManyTypes,
    UidInUse,
}

impl RecordTypes {
    fn static_entry(&self, shape: usize) -> &'static [Word] {
        &self.static_words[self.static_runs[shape].range()]
    }

    pub fn shape(&self, of: RecordType) -> Shape<'static> {
        let number = usize::from(of.shape);
        Shape(if of.is_static() {
            &self.static_entry(number)[2..]
        } else if of.is_derived {
            self.derived_shapes[(of.serial - RecordType::FIRST_DYNAMIC) as usize]
        } else {
            self.base_shapes[number - self.static_runs.len()]
        })
    }

    pub fn parent(&self, of: RecordType) -> Option<RecordType> {
        if !of.is_derived {
            return None;
        }
        let index = match of.serial.checked_sub(RecordType::FIRST_DYNAMIC) {
            Some(position) => self.static_runs.len() + position as usize,
            None => of.shape.into(),
        };
        RecordType::decode(self.parents[index])
    }

    pub fn describe(&self, of: RecordType) -> TypeDescription {
        let (shape, name) = (self.shape(of), |word| symbol(word).expect("names are symbols"));
        let fields = (0..shape.field_count()).map(|index| shape.field(index));
        TypeDescription {
            name: name(shape.name()),
            parent: self.parent(of),
            uid: symbol(shape.uid()),
            is_sealed: shape.is_sealed(),
            is_opaque: shape.is_opaque(),
            fields: fields.map(|field| (name(field.name), field.is_mutable)).collect(),
        }
    }

    /// The type itself, then its parent, and so on.
    pub fn lineage(&self, of: RecordType) -> impl Iterator<Item = RecordType> {
        std::iter::successors(Some(of), |&it| self.parent(it))
    }

    #[inline]
    pub fn is_subtype(&self, candidate: RecordType, of: RecordType) -> bool {
        candidate == of || (candidate.is_derived && self.lineage(candidate).any(|it| it == of))
    }

    /// The index of the first field that the type does not inherit.
    pub fn first_own_field(&self, of: RecordType) -> usize {
        usize::from(of.field_count) - self.shape(of).field_count()
    }

    pub(crate) fn count(&self) -> TypeCount {
        TypeCount { last_base_serial: self.last_base_serial, derived: self.derived_shapes.len() }
    }

    pub(crate) fn was_made_since(&self, of: RecordType, then: TypeCount) -> bool {
        let Some(position) = of.serial.checked_sub(RecordType::FIRST_DYNAMIC) else { return false };
        if of.is_derived {
            return position as usize >= then.derived;
        }
        // The serials of base types wrap around.
        let age = |serial: u32| self.last_base_serial.wrapping_sub(serial);
        age(of.serial) < age(then.last_base_serial)
    }

    pub(super) fn add_base(&mut self, definition: &Definition) -> Result<RecordType, Refusal> {
        let field_count = field_count(definition.fields.len())?;
        let words = definition.encode();
        let shape = match self.base_numbers.get(words.as_slice()) {
            Some(&number) => number,
            None => {
                let number = u16::try_from(self.static_runs.len() + self.base_shapes.len())
                    .map_err(|_| Refusal::TooManyTypes)?;
                let words = &*words.leak();
                self.base_shapes.push(words);
                self.base_numbers.insert(words, number);
                number
            }
        };
        let serials = RecordType::FIRST_DYNAMIC..RecordType::LAST_DYNAMIC;
        let previous = self.last_base_serial;
        let serial = if serials.contains(&previous) { previous + 1 } else { serials.start };
        self.last_base_serial = serial;
        Ok(RecordType { is_derived: false, shape, field_count, serial })
    }

    fn add_derived(
        &mut self,
        definition: &Definition,
        parent: RecordType,
    ) -> Result<RecordType, Refusal> {
        if self.shape(parent).is_sealed() {
            return Err(Refusal::SealedParent);
        }
        let field_count = field_count(usize::from(parent.field_count) + definition.fields.len())?;
        let serial = RecordType::FIRST_DYNAMIC + self.derived_shapes.len() as u32;
        if serial > RecordType::LAST_DYNAMIC {
            return Err(Refusal::TooManyTypes);
        }
        let words = definition.encode();
        let known = self.distinct_derived_shapes.get(words.as_slice()).copied();
        let words = known.unwrap_or_else(|| words.leak());
        self.distinct_derived_shapes.insert(words);
        self.derived_shapes.push(words);
        self.parents.push(parent.encode());
        Ok(RecordType { is_derived: true, shape: parent.shape, field_count, serial })
    }

    fn with_uid(&mut self, uid: Word) -> Option<RecordType> {
        if uid == Word::FALSE {
            return None;
        }
        if self.by_uid.is_empty() {
            for shape in 0..self.static_runs.len() {
                let of = RecordType::decode(self.static_entry(shape)[0])?;
                self.by_uid.insert(self.shape(of).uid(), of);
            }
        }
        self.by_uid.get(&uid).copied()
    }
}

fn field_count(count: usize) -> Result<u16, Refusal> {
    if count > RecordType::MAX_FIELDS { Err(Refusal::TooManyFields) } else { Ok(count as u16) }
}

/// Makes a name fit for a shape, which the collector does not look into.
pub(super) fn keep(rt: &mut Runtime, name: Symbol) -> Word {
    rt.symbols.keep_for_ever(name);
    Value::from(name).word()
}

/// Takes a name, or `#f`, from a shape.
pub(super) fn symbol(word: Word) -> Option<Symbol> {
    // SAFETY: the names in a shape are the compiler's immediates, or have been through `keep`.
    unsafe { Value::from_word(word) }.view()
}

impl Runtime {
    /// Takes an executable's types, before any other is made.
    pub(crate) fn adopt_record_types(&mut self, runs: &'static [Run], words: &'static [Word]) {
        let types = &mut self.data.record_types;
        (types.static_runs, types.static_words) = (runs, words);
        types.parents = (0..runs.len()).map(|shape| types.static_entry(shape)[1]).collect();
        self.context.record_parents = types.parents.as_ptr();
    }

    /// Makes a type, or finds the one that has the definition's uid.
    pub(super) fn define_record_type(
        &mut self,
        mut definition: Definition,
        parent: Option<RecordType>,
    ) -> Result<RecordType, Refusal> {
        let types = &mut self.data.record_types;
        definition.is_opaque |= parent.is_some_and(|it| types.shape(it).is_opaque());
        if let Some(earlier) = types.with_uid(definition.uid) {
            let agrees = types.parent(earlier) == parent
                && types.shape(earlier).agrees_with(Shape(&definition.encode()));
            return if agrees { Ok(earlier) } else { Err(Refusal::UidInUse) };
        }
        let made = match parent {
            Some(parent) => types.add_derived(&definition, parent)?,
            None => types.add_base(&definition)?,
        };
        if definition.uid != Word::FALSE {
            types.by_uid.insert(definition.uid, made);
        }
        self.context.record_parents = types.parents.as_ptr();
        Ok(made)
    }

    fn name_in_shape(&self, word: Word) -> &'static str {
        symbol(word).map_or("", |name| self.symbols.name(name))
    }

    /// Without the angle brackets of a name like `<point>`.
    pub fn record_type_name(&self, of: RecordType) -> &'static str {
        let name = self.name_in_shape(self.data.record_types.shape(of).name());
        let bare = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        bare.filter(|bare| !bare.is_empty()).unwrap_or(name)
    }

    /// The index counts inherited fields.
    pub(crate) fn record_field_name(&self, of: RecordType, index: usize) -> &'static str {
        let types = &self.data.record_types;
        for ancestor in types.lineage(of) {
            if let Some(own) = index.checked_sub(types.first_own_field(ancestor)) {
                return self.name_in_shape(types.shape(ancestor).field(own).name);
            }
        }
        unreachable!("a base type's fields start at zero")
    }

    /// How many fields the printer shows: those of the nearest ancestor that is not opaque.
    pub(crate) fn visible_field_count(&self, of: RecordType) -> usize {
        let types = &self.data.record_types;
        let visible = types.lineage(of).find(|&it| !types.shape(it).is_opaque());
        visible.map_or(0, |it| it.field_count.into())
    }
}
