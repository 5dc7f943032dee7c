//! Rebuilds in the caller the value of a worker's [message](super::message).

use brolga_abi::Word;
use brolga_abi::layout::{RecordType, WORD_BYTES};
use brolga_abi::record::Shape;

use super::message::{MessageEntry, entry_referred_to};
use crate::heap::{HeapCensus, Layout, Weakness};
use crate::value::Record;
use crate::{Fault, Runtime, Value};

pub struct DecodedMessage {
    pub value: Value,
    /// The new records whose types were asked about, each before any that it was reached through.
    pub noted: Vec<Record>,
}

pub enum Setback {
    /// The message names an object that has died here, so the worker must send a copy.
    Stale,
    Fault(Fault),
}

struct Decoder<'a> {
    rt: &'a mut Runtime,
    census: &'a HeapCensus,
    unread: &'a [u64],
    /// What each entry so far stands for.
    values: Vec<Value>,
}

/// # Safety
///
/// A worker forked from this process must have encoded the message, with a copy of this census.
pub unsafe fn decode(
    rt: &mut Runtime,
    census: &HeapCensus,
    message: &[u64],
    types: &[RecordType],
) -> Result<DecodedMessage, Setback> {
    let (entries, slots) = message[1..].split_at(message[0] as usize);
    let mut decoder = Decoder { rt, census, unread: entries, values: Vec::new() };
    let (mut copies, mut noted) = (Vec::new(), Vec::new());
    while !decoder.unread.is_empty() {
        let entry = MessageEntry::of(decoder.word());
        let value = decoder.make(entry)?;
        decoder.values.push(value);
        if entry.is_copied_object() {
            copies.push(value);
            noted.extend(value.view::<Record>().filter(|it| types.contains(&it.record_type())));
        }
    }
    noted.reverse();

    decoder.unread = slots;
    let value = decoder.reference();
    for copy in copies {
        // No collection has seen the copy, so these stores need no barrier.
        for slot in Layout::of(copy).values {
            slot.set(decoder.reference());
        }
    }
    Ok(DecodedMessage { value, noted })
}

impl<'a> Decoder<'a> {
    fn words(&mut self, count: usize) -> &'a [u64] {
        let (taken, rest) = self.unread.split_at(count);
        self.unread = rest;
        taken
    }

    fn word(&mut self) -> u64 {
        self.words(1)[0]
    }

    fn reference(&mut self) -> Value {
        let reference = self.word();
        match entry_referred_to(reference) {
            Some(number) => self.values[number],
            // SAFETY: the word is no pointer, and is a value that both processes know.
            None => unsafe { Value::from_word(Word(reference)) },
        }
    }

    fn name(&mut self) -> String {
        let length = self.word() as usize;
        let words = self.words(length.div_ceil(WORD_BYTES));
        let bytes = words.iter().flat_map(|word| word.to_ne_bytes()).take(length);
        String::from_utf8(bytes.collect()).expect("a symbol's name is UTF-8")
    }

    /// Any slots are left as `#f`.
    fn make(&mut self, entry: MessageEntry) -> Result<Value, Setback> {
        Ok(match entry {
            MessageEntry::Shared => self.shared()?,
            MessageEntry::Pair => self.rt.cons(Value::FALSE, Value::FALSE).into(),
            MessageEntry::WeakPair => self.weak_pair(Weakness::FirstOnly),
            MessageEntry::Ephemeron => self.weak_pair(Weakness::Ephemeron),
            MessageEntry::Record => {
                let of = self.reference().view().expect("a record has a type");
                self.rt.record(of, []).into()
            }
            MessageEntry::Other => self.other_object(),
            MessageEntry::LastingSymbol => {
                let name = self.name();
                self.rt.symbols.intern(&name).into()
            }
            MessageEntry::Symbol => {
                let name = self.name();
                self.rt.intern(&name).into()
            }
            MessageEntry::UninternedSymbol => {
                let name = self.name();
                self.rt.uninterned_symbol(&name).into()
            }
            MessageEntry::RecordType => self.record_type()?.into(),
        })
    }

    fn shared(&mut self) -> Result<Value, Setback> {
        // SAFETY: only its address is used, unless the census shows that the object is alive.
        let object = unsafe { Value::from_word(Word(self.word())) };
        if self.rt.heap.is_in_census(self.census, object) {
            Ok(object)
        } else {
            Err(Setback::Stale)
        }
    }

    fn weak_pair(&mut self, weakness: Weakness) -> Value {
        let pair = self.rt.cons(Value::FALSE, Value::FALSE).into();
        let bytes = self.rt.heap.weak.weaken(pair, weakness);
        self.rt.note_external(bytes);
        pair
    }

    fn other_object(&mut self) -> Value {
        let (tag, slot_count, raw_count) =
            (self.word(), self.word() as usize, self.word() as usize);
        let raw = self.words(raw_count);
        let start = self.rt.allocate(raw_count + slot_count).as_ptr();
        // SAFETY: the writes fill the new space, with the layout that the object had in the worker.
        unsafe {
            start.copy_from_nonoverlapping(raw.as_ptr().cast(), raw_count);
            for index in raw_count..raw_count + slot_count {
                start.add(index).write(Word::FALSE);
            }
            Value::from_word(Word(start as u64 + tag))
        }
    }

    fn record_type(&mut self) -> Result<RecordType, Setback> {
        let (length, parent) = (self.word(), self.reference());
        let mut words = Vec::new();
        for _ in 0..length {
            let part = self.reference();
            if let Some(name) = part.view() {
                self.rt.symbols.keep_for_ever(name);
            }
            words.push(part.word());
        }
        self.rt.record_type_from(Shape(&words), parent.view()).map_err(Setback::Fault)
    }
}
