//! Chains of pairs, which may be proper, dotted or circular.

use brolga_abi::Tag;

use super::{Pair, Value};
use crate::{Fault, Outcome, Runtime};

/// Most lists are so short that a walk along them need not look out for a cycle.
const SHORT: usize = 256;

/// What following cdrs leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListEnd {
    /// So many pairs, then something that is not a pair.
    Tail {
        pairs: usize,
        tail: Value,
    },
    Cycle,
}

/// The cars of a chain of pairs whose length is known.
#[derive(Clone)]
pub struct ListItems {
    rest: Value,
    remaining: usize,
}

impl Value {
    /// Follows cdrs.
    #[inline]
    pub fn list_end(self) -> ListEnd {
        let mut rest = self;
        for pairs in 0..SHORT {
            match rest.view::<Pair>() {
                Some(pair) => rest = pair.cdr(),
                None => return ListEnd::Tail { pairs, tail: rest },
            }
        }
        rest.long_list_end(SHORT)
    }

    /// Finds cycles by Brent's method, which reads each pair once. So many pairs came before.
    fn long_list_end(self, mut pairs: usize) -> ListEnd {
        let mut rest = self;
        loop {
            let (landmark, next_landmark) = (rest, 2 * pairs);
            while pairs < next_landmark {
                let Some(pair) = rest.view::<Pair>() else {
                    return ListEnd::Tail { pairs, tail: rest };
                };
                (rest, pairs) = (pair.cdr(), pairs + 1);
                if rest == landmark {
                    return ListEnd::Cycle;
                }
            }
        }
    }

    /// The elements of a proper list. Anything else fails with "expected a list".
    #[inline]
    pub fn list_items(self) -> Outcome<ListItems> {
        match self.list_end() {
            ListEnd::Tail { pairs, tail: Value::NULL } => Ok(self.leading_items(pairs)),
            _ => Err(Fault::wrong_type("a list", self)),
        }
    }

    /// The cars of the first pairs, of which there must be so many.
    #[inline]
    pub(crate) fn leading_items(self, pairs: usize) -> ListItems {
        ListItems { rest: self, remaining: pairs }
    }
}

/// The cars of a chain of pairs, in one walk along it if it is short. They stop early if it turns
/// out to be no list, which [`ListWalk::finish`] then reports.
pub struct ListWalk {
    list: Value,
    rest: Value,
    /// Until the rest is checked.
    steps_left: usize,
}

impl ListWalk {
    #[inline]
    pub fn new(list: Value) -> ListWalk {
        ListWalk { list, rest: list, steps_left: SHORT }
    }

    #[inline]
    pub fn finish(self) -> Outcome<()> {
        if self.rest == Value::NULL { Ok(()) } else { Err(Fault::wrong_type("a list", self.list)) }
    }
}

impl Iterator for ListWalk {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let pair = self.rest.view::<Pair>()?;
        if self.steps_left == 0 {
            let ListEnd::Tail { pairs, .. } = self.rest.long_list_end(SHORT) else { return None };
            self.steps_left = pairs;
        }
        (self.rest, self.steps_left) = (pair.cdr(), self.steps_left - 1);
        Some(pair.car())
    }
}

impl Iterator for ListItems {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        self.remaining = self.remaining.checked_sub(1)?;
        let pair = self.rest.view::<Pair>()?;
        self.rest = pair.cdr();
        Some(pair.car())
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl ExactSizeIterator for ListItems {}

impl Runtime {
    /// New pairs that hold the items, in front of `tail`.
    #[inline]
    pub fn list_onto(&mut self, items: impl IntoIterator<Item = Value>, tail: Value) -> Value {
        let mut items = items.into_iter();
        let Some(first) = items.next() else { return tail };
        let mut pairs = self.pair_maker();
        let head = pairs.cons(first, tail);
        let mut last = head;
        for item in items {
            let next = pairs.cons(item, tail);
            // No collection has seen `last`, so the store needs no barrier.
            last.slots().0[1].set(next.into());
            last = next;
        }
        head.into()
    }

    /// New pairs that hold the items in reverse.
    #[inline]
    pub fn reversed_list(&mut self, items: impl IntoIterator<Item = Value>) -> Value {
        let (mut pairs, mut list) = (self.pair_maker(), Value::NULL);
        for item in items {
            list = pairs.cons(item, list).into();
        }
        list
    }

    #[inline]
    fn pair_maker(&mut self) -> PairMaker<'_> {
        PairMaker {
            next: self.context.allocation_next,
            limit: self.context.allocation_limit,
            rt: self,
        }
    }
}

/// Makes one pair after another, with the free run in registers.
struct PairMaker<'a> {
    rt: &'a mut Runtime,
    next: *mut u8,
    limit: *mut u8,
}

impl PairMaker<'_> {
    #[inline(always)]
    fn cons(&mut self, car: Value, cdr: Value) -> Pair {
        let (start, end) = (self.next, self.next.wrapping_add(size_of::<[Value; 2]>()));
        if end > self.limit {
            self.rt.context.allocation_next = start;
            let pair = self.rt.cons(car, cdr);
            (self.next, self.limit) =
                (self.rt.context.allocation_next, self.rt.context.allocation_limit);
            return pair;
        }
        self.next = end;
        // SAFETY: the two words were free, and the run is not used by others until this is dropped.
        unsafe {
            start.cast::<[Value; 2]>().write([car, cdr]);
            Value::at(start.cast(), Tag::Pair).view().unwrap_unchecked()
        }
    }
}

impl Drop for PairMaker<'_> {
    #[inline]
    fn drop(&mut self) {
        self.rt.context.allocation_next = self.next;
    }
}
