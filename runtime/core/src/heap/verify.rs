//! Checks for `BROLGA_GC_STRESS`, which turn a fault of the collector or of generated code into a
//! prompt and plain failure.

use brolga_abi::Word;
use brolga_abi::layout::WORD_BYTES;
use rustc_hash::FxHashSet;

use super::space::Space;
use super::trace::Layout;
use crate::Value;
use crate::native::{Chunk, FrameTable};

/// A pointer to nowhere, so that any use of a freed object faults.
const POISON: Word = Word(0xdead_dead_dead_dea1);
const ADDRESS_BITS: u32 = 48;

pub fn poison(space: &Space) {
    for run in space.freed_runs() {
        // SAFETY: the run is in the heap, and no live object has a word in it.
        unsafe { std::slice::from_raw_parts_mut(run.start as *mut Word, run.len() / WORD_BYTES) }
            .fill(POISON);
    }
}

/// Traces everything again after a minor collection. An object that is reachable but was not
/// marked shows a missing write barrier. Poison shows that a frame table left out a live value.
///
/// # Panics
///
/// On finding either.
pub fn check(space: &Space, frames: &FrameTable, roots: Vec<Value>) {
    let mut pending: Vec<(Value, &str)> = roots.into_iter().map(|root| (root, "a root")).collect();
    let mut seen = FxHashSet::default();
    while let Some((value, holder)) = pending.pop() {
        let (word, address) = (value.word(), value.word().0 as usize);
        assert!(
            !word.is_pointer() || address >> ADDRESS_BITS == 0,
            "heap verification failed: {holder} holds poison"
        );
        if !word.is_pointer() || space.word_at(address).is_none() || !seen.insert(value) {
            continue;
        }
        assert!(
            !space.is_young(address),
            "heap verification failed: {holder} points to an unmarked object, so a write barrier is missing"
        );
        let Layout { words, values } = Layout::of(value);
        assert!(
            !space.is_young(address + (words - 1) * WORD_BYTES),
            "heap verification failed: {holder} points to no object"
        );
        pending.extend(values.iter().map(|slot| (slot.get(), "an old object")));
        for frame in Chunk::of(value).into_iter().flat_map(Chunk::frames) {
            frames.visit_roots(frame, |root| pending.push((root, "a captured frame")));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::heap::Policy;
    use crate::limits::Limits;
    use crate::value::Pair;
    use crate::{Runtime, Value};

    /// Stores a young pair in an old one, and collects under stress.
    fn store_and_collect(store: impl Fn(&mut Runtime, Pair, Value)) -> Value {
        let mut rt = Runtime::new();
        rt.heap.policy = Policy::new(&Limits { stress: Some(1), ..rt.limits });
        let old = rt.cons(Value::NULL, Value::NULL);
        let collect = |rt: &mut Runtime| {
            // SAFETY: nothing is used afterwards but through `old`.
            unsafe { rt.collect_if_due(&mut |tracer| tracer.root(old.into())) }.unwrap()
        };
        collect(&mut rt);
        let young = rt.cons(Value::TRUE, Value::NULL);
        store(&mut rt, old, young.into());
        collect(&mut rt);
        old.car().view::<Pair>().unwrap().car()
    }

    #[test]
    fn the_barrier_keeps_a_young_object_alive() {
        assert_eq!(store_and_collect(|rt, old, young| old.set_car(rt, young)), Value::TRUE);
    }

    #[test]
    #[should_panic(expected = "a write barrier is missing")]
    fn a_store_without_the_barrier_is_caught() {
        // SAFETY: the first word of a pair is its car.
        store_and_collect(|_, old, young| unsafe {
            Value::from(old).address().write(young.word())
        });
    }
}
