//! The bounds on memory, and the other settings that the environment gives.

use crate::fault::FaultKind;
use crate::{Fault, os, report};

const MEGABYTE: usize = 1 << 20;
/// The defaults stop here even on a large machine, so that a runaway program ends within seconds.
const LARGEST_DEFAULT_HEAP: usize = 4 << 30;
const LARGEST_DEFAULT_STACK: usize = 2 << 30;
const LARGEST_OVERDRAFT: usize = 128 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The most live data.
    pub heap_bytes: usize,
    /// How far the heap's addresses reach beyond twice its bound.
    pub(crate) overdraft_bytes: usize,
    pub stack_bytes: usize,
    /// Collect at least every so many allocations.
    pub(crate) stress: Option<usize>,
    pub(crate) wants_statistics: bool,
}

impl Limits {
    /// Ends the program if a setting makes no sense.
    pub(crate) fn from_environment() -> Limits {
        let memory = os::memory_bytes();
        // The heap reserves twice its bound. The compiler, if it is here, has taken a share
        // already.
        let share = os::address_space_limit()
            .map_or(usize::MAX, |limit| (limit / 4).min(os::free_address_space(limit) / 3));
        let bound = |name, default: usize| {
            size_setting(name).unwrap_or(default).clamp(MEGABYTE, share.clamp(MEGABYTE, 1 << 42))
        };
        Limits {
            heap_bytes: bound("BROLGA_MAX_HEAP", LARGEST_DEFAULT_HEAP.min(memory / 5 * 2)),
            overdraft_bytes: LARGEST_OVERDRAFT.min(share / 4),
            stack_bytes: bound(
                "BROLGA_MAX_STACK",
                LARGEST_DEFAULT_STACK.min(memory / 4).min(share / 2),
            ),
            stress: setting("BROLGA_GC_STRESS", "a count such as 100", |it| it.parse().ok())
                .filter(|&it| it > 0),
            wants_statistics: setting("BROLGA_GC_STATS", "0 or 1", |it| {
                ["0", "1"].contains(&it).then_some(it == "1")
            }) == Some(true),
        }
    }

    pub fn stack_overflow(&self) -> Fault {
        let bound = self.stack_bytes / MEGABYTE;
        fatal(format!(
            "stack overflow: the recursion needs more than {bound} MB (BROLGA_MAX_STACK sets the bound)"
        ))
    }

    pub fn heap_exhausted(&self) -> Fault {
        let bound = self.heap_bytes / MEGABYTE;
        fatal(format!(
            "out of memory: the data needs more than {bound} MB (BROLGA_MAX_HEAP sets the bound)"
        ))
    }
}

fn fatal(message: String) -> Fault {
    Fault::new(message, &[]).of_kind(FaultKind::Fatal)
}

fn setting<T>(name: &str, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let text = std::env::var_os(name).filter(|it| !it.is_empty())?;
    let text = text.to_string_lossy();
    parse(text.trim())
        .or_else(|| report::die(&format!("{name} must be {expected}, but is `{text}`")))
}

fn size_setting(name: &str) -> Option<usize> {
    setting(name, "a size such as 500M or 2G", |text| {
        let (digits, unit) =
            text.split_at(text.find(|it: char| !it.is_ascii_digit()).unwrap_or(text.len()));
        let unit = unit.trim_start().to_ascii_uppercase();
        let power = ["", "K", "M", "G", "T"]
            .iter()
            .position(|it| *it == unit.trim_end_matches('B').trim_end_matches('I'))?;
        digits.parse::<usize>().ok().filter(|&it| it > 0)?.checked_mul(1 << (10 * power))
    })
}
