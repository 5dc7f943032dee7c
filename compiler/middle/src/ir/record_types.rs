//! The record types that the compiler makes. They are constants, so code can test for them inline.

use brolga_abi::Word;
use brolga_abi::layout::RecordType;
use brolga_abi::record::{Definition, Shape};
use rustc_hash::FxHashMap;

/// Indexed by [`RecordType::shape`].
#[derive(Clone, Debug, Default)]
pub struct RecordTypes {
    entries: Vec<RecordTypeEntry>,
    by_uid: FxHashMap<Word, RecordType>,
    /// Whether the running program may give a subtype to a type that is not known here.
    pub any_may_be_extended: bool,
}

#[derive(Clone, Debug)]
struct RecordTypeEntry {
    this: RecordType,
    parent: Option<RecordType>,
    shape: Vec<Word>,
    may_be_extended: bool,
}

impl RecordTypes {
    fn entry(&self, of: RecordType) -> &RecordTypeEntry {
        &self.entries[usize::from(of.shape)]
    }

    pub fn shape(&self, of: RecordType) -> Shape<'_> {
        Shape(&self.entry(of).shape)
    }

    pub fn parent(&self, of: RecordType) -> Option<RecordType> {
        self.entry(of).parent
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// For each type, what an executable holds: the type, its parent or `#f`, and its shape.
    pub fn rows(&self) -> impl Iterator<Item = Vec<Word>> {
        self.entries.iter().map(|entry| {
            let parent = entry.parent.map_or(Word::FALSE, RecordType::encode);
            [&[entry.this.encode(), parent], entry.shape.as_slice()].concat()
        })
    }

    /// The type that declares a field: this one or an ancestor.
    pub fn field_owner(&self, mut of: RecordType, index: usize) -> RecordType {
        while let Some(parent) = self.parent(of)
            && index < parent.field_count.into()
        {
            of = parent;
        }
        of
    }

    /// What `%record-field-index` gives, unless it fails.
    pub fn field_index(&self, of: RecordType, position: usize, will_store: bool) -> Option<usize> {
        let shape = self.shape(of);
        if position >= shape.field_count() || (will_store && !shape.field(position).is_mutable) {
            return None;
        }
        Some(usize::from(of.field_count) - shape.field_count() + position)
    }

    /// Makes a type, or finds the one with the same uid. `None` leaves the definition to the
    /// runtime, which may have an error to report.
    pub fn define(
        &mut self,
        mut definition: Definition,
        parent: Option<RecordType>,
    ) -> Option<RecordType> {
        definition.is_opaque |= parent.is_some_and(|it| self.shape(it).is_opaque());
        let shape = definition.encode();
        if let Some(&earlier) = self.by_uid.get(&definition.uid) {
            let agrees =
                self.parent(earlier) == parent && self.shape(earlier).agrees_with(Shape(&shape));
            return agrees.then_some(earlier);
        }
        let field_count = parent.map_or(0, |it| it.field_count.into()) + definition.fields.len();
        if field_count > RecordType::MAX_FIELDS
            || self.len() == RecordType::MAX_STATIC_SHAPES
            || parent.is_some_and(|it| self.shape(it).is_sealed())
        {
            return None;
        }
        let this = RecordType {
            is_derived: parent.is_some(),
            shape: self.len() as u16,
            field_count: field_count as u16,
            serial: 0,
        };
        self.entries.push(RecordTypeEntry { this, parent, shape, may_be_extended: false });
        if definition.uid != Word::FALSE {
            self.by_uid.insert(definition.uid, this);
        }
        Some(this)
    }

    /// Notes that the running program may give this type a subtype.
    pub fn note_extension(&mut self, of: RecordType) {
        self.entries[usize::from(of.shape)].may_be_extended = true;
    }

    /// Renumbers the types so that the descendants of each follow it, once all are defined. Gives
    /// the new types in the old order. Until then, no type's word tells of its subtypes.
    pub fn arrange(&mut self) -> Vec<RecordType> {
        let parent_of = |entry: &RecordTypeEntry| entry.parent.map(|it| usize::from(it.shape));
        // A parent is defined before its children.
        let mut descendants = vec![0; self.len()];
        for (index, entry) in self.entries.iter().enumerate().rev() {
            if let Some(parent) = parent_of(entry) {
                descendants[parent] += 1 + descendants[index];
            }
        }

        let mut arranged: Vec<RecordType> = Vec::new();
        let (mut next_root, mut next_child) = (0, vec![0; self.len()]);
        for (index, entry) in self.entries.iter_mut().enumerate() {
            let next = match parent_of(entry) {
                Some(parent) => &mut next_child[parent],
                None => &mut next_root,
            };
            let shape = *next;
            *next += 1 + descendants[index];
            next_child[index] = shape + 1;

            let is_open = (entry.may_be_extended || self.any_may_be_extended)
                && !Shape(&entry.shape).is_sealed();
            let serial = u32::from(descendants[index]) + if is_open { RecordType::OPEN } else { 0 };
            entry.this = RecordType { shape, serial, ..entry.this };
            entry.parent = parent_of(entry).map(|parent| arranged[parent]);
            arranged.push(entry.this);
        }
        self.entries.sort_by_key(|entry| entry.this.shape);
        self.by_uid.clear();
        arranged
    }
}
