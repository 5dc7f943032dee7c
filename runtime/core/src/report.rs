//! The report of an uncaught error, for both engines.

use std::collections::VecDeque;
use std::fmt::{self, Write};

use crate::primitives::ports::write_error;
use crate::{Runtime, os};

pub use os::ERROR_STATUS;

/// So many frames are looked at from each end of the stack.
const FRAMES_PER_END: usize = 1000;
/// So many entries are shown from each end, once repeats are folded.
const ENTRIES_PER_END: usize = 15;
const LONGEST_CYCLE: usize = 8;

/// A call in the user's code that is waiting for its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    /// Empty for an anonymous one.
    pub procedure: &'a str,
    pub file: &'a str,
    pub line: u32,
    pub column: u32,
}

/// Innermost first.
pub type Calls<'a> = Box<dyn Iterator<Item = Frame<'static>> + 'a>;

impl fmt::Display for Frame<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Frame { procedure, file, line, column } = self;
        write!(
            f,
            "  at {} ({file}:{line}:{column})",
            if procedure.is_empty() { "lambda" } else { procedure }
        )
    }
}

/// Flushes the output, and prints the message and a [`backtrace`].
pub fn fatal(rt: &mut Runtime, message: &str, backtrace: &str) {
    rt.flush_ports();
    write_error(&format!("error: {message}\n{backtrace}"));
}

/// Ends the program when there is no runtime to speak of.
pub(crate) fn die(message: &str) -> ! {
    write_error(&format!("error: {message}\n"));
    os::exit(ERROR_STATUS)
}

/// A run of frames, and how many times it stands in a row.
struct BacktraceEntry<'f, 'a>(&'f [Frame<'a>], usize);

/// Lists calls, innermost first, with repeats folded and the length bounded. An overflowed stack
/// has a hundred million, so they come as cheap keys, and only those at the ends are described.
pub fn backtrace<'a, Key: Copy + PartialEq>(
    mut calls: impl Iterator<Item = Key>,
    describe: impl Fn(Key) -> Frame<'a>,
) -> String {
    let inner: Vec<Key> = calls.by_ref().take(FRAMES_PER_END).collect();
    let (mut outer, mut hidden) = (VecDeque::new(), 0);
    let mut hides_only_repeats = true;
    calls.for_each(|call| {
        if outer.len() == FRAMES_PER_END {
            hides_only_repeats &= outer.pop_front().as_ref() == inner.last();
            hidden += 1;
        }
        outer.push_back(call);
    });
    let [mut inner, mut outer] =
        [inner, outer.into()].map(|keys| keys.into_iter().map(&describe).collect::<Vec<_>>());
    if hidden == 0 {
        inner.append(&mut outer);
    }
    let (mut first, mut last) = (fold(&inner), fold(&outer));
    // The usual deep stack is one call over and over, which takes a single entry.
    if let (Some(BacktraceEntry([before], count)), Some(&BacktraceEntry([after], more))) =
        (first.last_mut(), last.first())
        && hides_only_repeats
        && before == after
    {
        *count += std::mem::take(&mut hidden) + more;
        first.extend(last.drain(..).skip(1));
    }
    if last.is_empty() {
        last = first.split_off(first.len().min(ENTRIES_PER_END));
    }
    let left_out = first
        .split_off(first.len().min(ENTRIES_PER_END))
        .into_iter()
        .chain(last.drain(..last.len().saturating_sub(ENTRIES_PER_END)));
    hidden += left_out.map(|BacktraceEntry(run, count)| run.len() * count).sum::<usize>();

    let mut text = String::new();
    first.iter().for_each(|entry| entry.write(&mut text));
    if hidden > 0 {
        let _ = writeln!(text, "  ... {hidden} more frames");
    }
    last.iter().for_each(|entry| entry.write(&mut text));
    text
}

fn fold<'f, 'a>(mut frames: &'f [Frame<'a>]) -> Vec<BacktraceEntry<'f, 'a>> {
    let mut entries = Vec::new();
    while !frames.is_empty() {
        let repeats = |length: usize| {
            frames.chunks(length).take_while(|run| *run == &frames[..length]).count()
        };
        let cycle = (1..=LONGEST_CYCLE.min(frames.len()))
            .map(|length| (length, repeats(length)))
            .filter(|(_, count)| *count > 2);
        let (length, count) =
            cycle.rev().max_by_key(|(length, count)| length * count).unwrap_or((1, 1));
        entries.push(BacktraceEntry(&frames[..length], count));
        frames = &frames[length * count..];
    }
    entries
}

impl BacktraceEntry<'_, '_> {
    fn write(&self, text: &mut String) {
        let BacktraceEntry(run, count) = *self;
        run.iter().for_each(|frame| _ = writeln!(text, "{frame}"));
        let _ = match (run.len(), count - 1) {
            (_, 0) => Ok(()),
            (1, more) => writeln!(text, "  ... that frame {more} more times"),
            (length, more) => writeln!(text, "  ... those {length} frames {more} more times"),
        };
    }
}
