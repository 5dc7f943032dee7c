//! When to collect, and how much.

use brolga_abi::layout::object_bytes;

use super::Settings;

/// The young generation is small enough to stay in the cache while little of it survives, and
/// grows when much does, to give objects time to die.
const MIN_NURSERY_BYTES: usize = 2 << 20;
const MIN_OLD_BYTES: usize = 8 << 20;
/// After so many, a minor collection is tried again.
const CHEAP_MAJORS: u32 = 64;

pub struct Policy {
    /// Since the last collection.
    pub allocated_bytes: usize,
    /// Of old objects, whether or not they are still live.
    pub marked_bytes: usize,
    pub is_major_wanted: bool,
    nursery_bytes: usize,
    /// What the latest minor collection marked.
    survived_bytes: usize,
    /// How many collections in a row are still to be major ones, because those are cheaper.
    cheap_majors: u32,
    /// The amount of old data at which the next collection is a major one.
    old_limit: usize,
    /// The same for the blocks that old objects occupy, since a few scattered ones can spoil many.
    occupied_limit: usize,
    heap_bound: usize,
    stress: Option<Stress>,
}

struct Stress {
    interval: usize,
    /// The bytes that may be traced just to look for faults. Each collection earns a few.
    credit: usize,
    audits: usize,
}

impl Policy {
    pub fn new(settings: Settings) -> Policy {
        // A primitive makes its object before the collection, so the run must hold one fewer.
        let pairs = settings.stress.map(|count| (count - 1).max(1));
        let stressed = pairs.map(|it| it.saturating_mul(object_bytes(2)).min(MIN_NURSERY_BYTES));
        Policy {
            allocated_bytes: 0,
            marked_bytes: 0,
            is_major_wanted: false,
            nursery_bytes: stressed.unwrap_or(MIN_NURSERY_BYTES),
            survived_bytes: 0,
            cheap_majors: 0,
            old_limit: MIN_OLD_BYTES.min(settings.bound_bytes),
            occupied_limit: MIN_NURSERY_BYTES,
            heap_bound: settings.bound_bytes,
            stress: settings.stress.map(|interval| Stress { interval, credit: 0, audits: 0 }),
        }
    }

    pub fn is_stressed(&self) -> bool {
        self.stress.is_some()
    }

    pub fn is_due(&self) -> bool {
        self.allocated_bytes >= self.nursery_bytes
    }

    /// Whether more has been allocated than the run in use could account for.
    pub fn is_overdue(&self) -> bool {
        self.allocated_bytes >= 2 * self.nursery_bytes
            || self.stress.as_ref().is_some_and(|stress| stress.interval == 1)
    }

    pub fn demand_major(&mut self) {
        self.is_major_wanted = true;
        self.demand_collection();
    }

    pub fn demand_collection(&mut self) {
        self.allocated_bytes += self.nursery_bytes;
    }

    pub fn longest_run(&self) -> usize {
        self.nursery_bytes
    }

    /// `outside_bytes` is what live objects hold outside the heap.
    pub fn after_minor(&mut self, survived: usize, outside_bytes: usize) {
        self.marked_bytes += survived;
        self.is_major_wanted |= self.marked_bytes + outside_bytes > self.old_limit;
        let allocated = std::mem::take(&mut self.allocated_bytes);
        if self.is_stressed() {
            return;
        }
        (self.survived_bytes, self.cheap_majors) = (survived, CHEAP_MAJORS);
        if survived > allocated / 16 {
            // In proportion to the old data, so that the cost of a byte is the same at any size.
            let ceiling =
                (self.marked_bytes / 3).max(4 * MIN_NURSERY_BYTES).min(self.heap_bound / 4);
            self.nursery_bytes = (2 * self.nursery_bytes).min(ceiling).max(MIN_NURSERY_BYTES);
        } else if survived < allocated / 256 {
            self.nursery_bytes = (self.nursery_bytes / 2).max(MIN_NURSERY_BYTES);
        }
    }

    /// The old generation may double before the next major collection, so that the work of marking
    /// stays in proportion to allocation. A deep stack is part of that work.
    pub fn after_major(&mut self, live: usize, outside_bytes: usize, stack_bytes: usize) {
        (self.marked_bytes, self.allocated_bytes, self.is_major_wanted) = (live, 0, false);
        let used = live + outside_bytes;
        let headroom = (used + stack_bytes)
            .max(MIN_OLD_BYTES)
            .min(self.heap_bound.saturating_sub(used).max(self.heap_bound / 16));
        self.old_limit = used + headroom;

        // A dead old object, such as an early cell of a stream, may keep all its young successors.
        if self.cheap_majors > 0 && 4 * (live + stack_bytes) < self.survived_bytes {
            self.cheap_majors -= 1;
            self.is_major_wanted = true;
            self.nursery_bytes = (self.nursery_bytes / 2)
                .max(16 * live)
                .clamp(MIN_NURSERY_BYTES, self.nursery_bytes);
        }
    }

    /// Takes the size of the blocks that are no longer as good as empty.
    pub fn after_reclaiming(&mut self, was_major: bool, occupied_bytes: usize) {
        if was_major {
            self.occupied_limit = occupied_bytes + MIN_NURSERY_BYTES.max(2 * self.marked_bytes);
        }
        // If they are simply full, the amount of old data decides.
        self.is_major_wanted |= occupied_bytes > self.occupied_limit.max(2 * self.marked_bytes);
    }

    /// The memory that the heap is likely to use before the next major collection.
    pub fn needed_bytes(&self) -> usize {
        self.old_limit + self.nursery_bytes
    }

    /// Whether to verify the heap now. Under stress that is as often as its size makes affordable,
    /// and every other time a major collection follows.
    pub fn wants_audit(&mut self, stack_bytes: usize) -> bool {
        const CREDIT_PER_COLLECTION: usize = 1024;
        let Some(Stress { credit, audits, .. }) = &mut self.stress else { return false };
        *credit += CREDIT_PER_COLLECTION.max(self.nursery_bytes / 4);
        let is_affordable = *credit >= self.marked_bytes + stack_bytes;
        if is_affordable {
            (*credit, *audits) = (0, *audits + 1);
            self.is_major_wanted |= *audits % 2 == 0;
        }
        is_affordable
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn collections_are_major_for_as_long_as_those_mark_far_less() {
        let (bound_bytes, reserved_bytes) = (1 << 30, 1 << 31);
        let settings =
            Settings { bound_bytes, reserved_bytes, stress: None, wants_statistics: false };
        let mut policy = Policy::new(settings);
        policy.after_minor(1 << 20, 0);
        policy.after_major(1 << 10, 0, 0);
        assert!(policy.is_major_wanted);
        policy.after_major(1 << 19, 0, 0);
        assert!(!policy.is_major_wanted);
    }
}
