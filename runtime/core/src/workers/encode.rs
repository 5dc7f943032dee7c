//! Turns a value in a worker into a [message](super::message).

use std::cell::Cell;

use brolga_abi::Word;
use brolga_abi::layout::{Kind, RecordType, WORD_BYTES};
use brolga_abi::word::{Immediate, TAG_MASK};
use rustc_hash::{FxHashMap, FxHashSet};

use super::message::{MessageEntry, reference_to_entry};
use crate::heap::{HeapCensus, Layout, Registered, Weakness};
use crate::primitives::data::TypeCount;
use crate::value::{Pair, Procedure, Record, Symbol};
use crate::{Runtime, Value};

/// What the caller and its workers have in common.
pub struct Heritage {
    pub objects: Registered<HeapCensus>,
    pub symbol_count: usize,
    pub record_types: TypeCount,
}

/// The value reaches something that lives partly outside the heap: a port or a socket, a
/// continuation, or code, syntax or an environment of `eval`'s.
pub struct Unsendable;

pub struct EncodedMessage {
    pub entries: Vec<u64>,
    pub slots: Vec<u64>,
}

struct Encoder<'a> {
    rt: &'a Runtime,
    heritage: &'a Heritage,
    census: &'a HeapCensus,
    owners: FxHashSet<Value>,
    references: FxHashMap<Value, u64>,
    entries: Vec<u64>,
    /// The slots of the new objects, in the order of their entries.
    contents: Vec<&'static [Cell<Value>]>,
}

pub fn encode(
    rt: &Runtime,
    heritage: &Heritage,
    value: Value,
) -> Result<EncodedMessage, Unsendable> {
    let census = &heritage.objects.borrow();
    let mut encoder = Encoder {
        rt,
        heritage,
        census,
        owners: rt.heap.owners_since(census).into_iter().collect(),
        references: FxHashMap::default(),
        entries: Vec::new(),
        contents: Vec::new(),
    };
    let mut slots = vec![encoder.refer_to(value)?];
    let mut done = 0;
    while let Some(&contents) = encoder.contents.get(done) {
        for slot in contents {
            slots.push(encoder.refer_to(slot.get())?);
        }
        done += 1;
    }
    Ok(EncodedMessage { entries: encoder.entries, slots })
}

impl Encoder<'_> {
    fn refer_to(&mut self, value: Value) -> Result<u64, Unsendable> {
        if !self.needs_entry(value) {
            return Ok(value.word().0);
        }
        if let Some(&reference) = self.references.get(&value) {
            return Ok(reference);
        }
        self.add_entry(value)?;
        let reference = reference_to_entry(self.references.len());
        self.references.insert(value, reference);
        Ok(reference)
    }

    fn needs_entry(&self, value: Value) -> bool {
        if value.word().is_pointer() {
            return true;
        }
        if let Some(index) = value.word().payload(Immediate::Symbol) {
            return index as usize >= self.heritage.symbol_count;
        }
        let types = &self.rt.data.record_types;
        value.view().is_some_and(|of| types.was_made_since(of, self.heritage.record_types))
    }

    fn is_inherited(&self, object: Value) -> bool {
        self.rt.heap.is_in_census(self.census, object)
    }

    fn push(&mut self, entry: MessageEntry, words: &[u64]) {
        self.entries.push(entry as u64);
        self.entries.extend_from_slice(words);
    }

    fn add_entry(&mut self, value: Value) -> Result<(), Unsendable> {
        if value.word().is_pointer() && self.is_inherited(value) {
            self.push(MessageEntry::Shared, &[value.word().0]);
        } else if let Some(symbol) = value.view() {
            self.add_symbol(symbol);
        } else if let Some(of) = value.view() {
            self.add_record_type(of)?;
        } else if self.can_copy(value) {
            self.add_object(value)?;
        } else {
            return Err(Unsendable);
        }
        Ok(())
    }

    fn can_copy(&self, object: Value) -> bool {
        if let Some(procedure) = object.view::<Procedure>() {
            // Instructions hold the addresses of their constants.
            return self.rt.instructions_of(procedure).is_none_or(|code| self.is_inherited(code));
        }
        !(object.has_kind(Kind::Port)
            || object.has_kind(Kind::Continuation)
            || self.owners.contains(&object))
    }

    fn add_object(&mut self, object: Value) -> Result<(), Unsendable> {
        let layout = Layout::of(object);
        if let Some(record) = object.view::<Record>() {
            let of = self.refer_to(record.record_type().into())?;
            self.push(MessageEntry::Record, &[of]);
        } else if object.is::<Pair>() {
            match self.rt.heap.weak.weakness(object) {
                None => self.push(MessageEntry::Pair, &[]),
                Some(Weakness::FirstOnly) => self.push(MessageEntry::WeakPair, &[]),
                Some(_) => self.push(MessageEntry::Ephemeron, &[]),
            }
        } else {
            let (slot_count, raw_count) = (layout.values.len(), layout.words - layout.values.len());
            let tag = object.word().0 & TAG_MASK;
            self.push(MessageEntry::Other, &[tag, slot_count as u64, raw_count as u64]);
            // SAFETY: an object's slots are its last words. The others are all in the heap's
            // mapping, so even any padding is initialised.
            let raw = unsafe { std::slice::from_raw_parts(object.address().cast(), raw_count) };
            self.entries.extend_from_slice(raw);
        }
        self.contents.push(layout.values);
        Ok(())
    }

    fn add_symbol(&mut self, symbol: Symbol) {
        let entry = if symbol.is_uninterned() {
            MessageEntry::UninternedSymbol
        } else if Value::from(symbol).word().is_pointer() {
            MessageEntry::Symbol
        } else {
            MessageEntry::LastingSymbol
        };
        let name = self.rt.symbols.name_bytes(symbol);
        self.push(entry, &[name.len() as u64]);
        for part in name.chunks(WORD_BYTES) {
            let mut bytes = [0; WORD_BYTES];
            bytes[..part.len()].copy_from_slice(part);
            self.entries.push(u64::from_ne_bytes(bytes));
        }
    }

    fn add_record_type(&mut self, of: RecordType) -> Result<(), Unsendable> {
        let types = &self.rt.data.record_types;
        let definition: &[Word] = types.shape(of).0;
        let mut words = vec![definition.len() as u64, self.refer_to(types.parent(of).into())?];
        for &word in definition {
            // SAFETY: a shape holds only booleans, and symbols that last for ever.
            words.push(self.refer_to(unsafe { Value::from_word(word) })?);
        }
        self.push(MessageEntry::RecordType, &words);
        Ok(())
    }
}
