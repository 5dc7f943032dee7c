//! `eq?`, `eqv?` and `equal?`.
//!
//! `equal?` follows Adams and Dybvig, *Efficient Nondestructive Equality Checking for Trees and
//! Graphs*. A plain comparison settles small data. If that runs too long, a second one starts
//! again, and from time to time notes which objects it has assumed equal, so that it ends on
//! cycles.

use brolga_abi::layout::Kind;
use brolga_abi::nan;
use rustc_hash::FxHashMap;

use crate::value::{Compound, NumericVector, Pair, Slots, Str, Vector};
use crate::{Runtime, Value};

/// How many slots the plain comparison may visit. It also bounds the recursion.
const PLAIN_SLOTS: usize = 2000;
/// The second comparison alternates between visiting this many slots without taking notes...
const UNNOTED_SLOTS: usize = 1000;
/// ...and taking notes until this many in a row have told it nothing that it knew.
const NOTED_OBJECTS: usize = 20;

pub(super) fn is_eq(_: &mut Runtime, a: Value, b: Value) -> bool {
    a == b
}

pub(super) fn is_eqv(_: &mut Runtime, a: Value, b: Value) -> bool {
    are_eqv(a, b)
}

pub(super) fn is_equal(_: &mut Runtime, a: Value, b: Value) -> bool {
    are_equal(a, b)
}

#[inline]
pub fn are_eqv(a: Value, b: Value) -> bool {
    a == b || (have_same_header(a, b) && are_same_number(a, b)) || are_plain_nans(a, b)
}

#[inline]
fn are_plain_nans(a: Value, b: Value) -> bool {
    nan::is_plain(a.word()) && nan::is_plain(b.word())
}

#[inline]
pub fn are_equal(a: Value, b: Value) -> bool {
    compare_plainly(a, b, &mut { PLAIN_SLOTS }).unwrap_or_else(|| compare_graphs(a, b))
}

/// The two parts of a ratio or a complex number.
pub(super) fn number_parts(value: Value) -> Option<Slots> {
    let number = Compound::of_kind(value, Kind::Ratio).or(Compound::of_kind(value, Kind::Complex));
    number.map(Compound::members)
}

#[inline]
fn have_same_header(a: Value, b: Value) -> bool {
    a.header().is_some() && a.header() == b.header()
}

/// The objects have the same header. Each number has one representation, so its bits decide.
fn are_same_number(a: Value, b: Value) -> bool {
    match number_parts(a).zip(number_parts(b)) {
        Some((a, b)) => a.iter().zip(b.iter()).all(|(a, b)| are_eqv(a, b)),
        None => a.number_words().is_some_and(|words| Some(words) == b.number_words()),
    }
}

/// What can be told about two values without looking inside pairs and vectors.
enum Glance {
    Decided(bool),
    /// They are equal if these slots are. There are as many on each side, and at least one.
    DependsOn(Slots, Slots),
}

#[inline(always)]
fn glance(a: Value, b: Value) -> Glance {
    if a == b {
        Glance::Decided(true)
    } else if let (Some(a), Some(b)) = (a.view::<Pair>(), b.view::<Pair>()) {
        Glance::DependsOn(a.slots(), b.slots())
    } else if let (Some(a), Some(b)) = (a.view::<Vector>(), b.view::<Vector>()) {
        let (a, b) = (a.elements(), b.elements());
        if a.len() != b.len() || a.is_empty() {
            Glance::Decided(a.len() == b.len())
        } else {
            Glance::DependsOn(a, b)
        }
    } else if have_same_header(a, b) {
        Glance::Decided(have_same_contents(a, b))
    } else {
        Glance::Decided(are_plain_nans(a, b))
    }
}

fn have_same_contents(a: Value, b: Value) -> bool {
    if let (Some(a), Some(b)) = (a.view::<Str>(), b.view::<Str>()) {
        // Most unequal strings differ at once, which spares them the library call.
        a.cells().first() == b.cells().first() && a.raw_bytes() == b.raw_bytes()
    } else if let (Some(a), Some(b)) = (a.view::<NumericVector>(), b.view::<NumericVector>()) {
        a.raw_bytes() == b.raw_bytes()
            || a.float_bits().zip(b.float_bits()).is_some_and(|(a, b)| a.eq(b))
    } else {
        are_same_number(a, b)
    }
}

/// `None` if the budget of slots runs out.
fn compare_plainly(mut a: Value, mut b: Value, budget: &mut usize) -> Option<bool> {
    loop {
        let (left, right) = match glance(a, b) {
            Glance::Decided(answer) => return Some(answer),
            Glance::DependsOn(left, right) => (left, right),
        };
        *budget = budget.checked_sub(left.len())?;
        let last = left.len() - 1;
        for (a, b) in left.iter().zip(right.iter()).take(last) {
            if a != b && !compare_plainly(a, b, budget)? {
                return Some(false);
            }
        }
        (a, b) = (left.get(last), right.get(last));
    }
}

#[inline(never)]
fn compare_graphs(mut a: Value, mut b: Value) -> bool {
    let mut assumptions = Assumptions::default();
    let mut pending: Vec<(Slots, Slots)> = Vec::new();
    loop {
        let next = match glance(a, b) {
            Glance::Decided(false) => return false,
            Glance::DependsOn(left, right) if !assumptions.cover(a, b, left.len()) => {
                Some((left, right))
            }
            _ => pending.pop(),
        };
        let Some((left, right)) = next else { return true };
        // Passing over identical slots keeps the stack short on a list of atoms or a chain of cars.
        let last = left.len() - 1;
        let first = (0..last).find(|&index| left.get(index) != right.get(index)).unwrap_or(last);
        (a, b) = (left.get(first), right.get(first));
        if first + 1 < last || (first < last && left.get(last) != right.get(last)) {
            pending.push((left.range(first + 1..last + 1), right.range(first + 1..last + 1)));
        }
    }
}

/// Classes of objects that are equal unless the comparison finds a difference: a union-find forest.
#[derive(Default)]
struct Assumptions {
    parents: FxHashMap<Value, Value>,
    unnoted_slots_left: usize,
    merges_in_a_row: usize,
}

impl Assumptions {
    /// Whether the objects, of so many slots each, need no comparing. Each spell without notes is
    /// paid for by merging classes, which can happen only once for each object.
    #[inline]
    fn cover(&mut self, a: Value, b: Value, slots: usize) -> bool {
        if let Some(left) = self.unnoted_slots_left.checked_sub(slots) {
            self.unnoted_slots_left = left;
            return false;
        }
        let (a, b) = (self.representative(a), self.representative(b));
        if a == b {
            self.merges_in_a_row = 0;
            return true;
        }
        self.parents.insert(a, b);
        self.merges_in_a_row += 1;
        if self.merges_in_a_row == NOTED_OBJECTS {
            (self.merges_in_a_row, self.unnoted_slots_left) = (0, UNNOTED_SLOTS);
        }
        false
    }

    /// Halves the path on the way.
    fn representative(&mut self, mut object: Value) -> Value {
        while let Some(&parent) = self.parents.get(&object) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(object, grandparent);
            object = grandparent;
        }
        object
    }
}
