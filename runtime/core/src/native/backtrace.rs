//! The backtrace of an executable, in which compiled and interpreted calls may alternate.

use brolga_abi::program::Position;

use super::Chunk;
use super::frames::Frame;
use crate::{Runtime, Value, report};

#[derive(Clone, Copy, PartialEq)]
enum WaitingCall {
    Compiled(Position),
    Interpreted(report::Frame<'static>),
}

impl Runtime {
    pub(super) fn backtrace(&self, frames: impl Iterator<Item = Frame>) -> String {
        let calls = frames.flat_map(|frame| {
            let interpreted = self.interpreted_calls(frame).into_iter().flatten();
            let compiled = self.frames.positions(frame).map(WaitingCall::Compiled);
            interpreted.map(WaitingCall::Interpreted).chain(compiled)
        });
        report::backtrace(calls, |call| match call {
            WaitingCall::Compiled(position) => self.frames.describe(position),
            WaitingCall::Interpreted(frame) => frame,
        })
    }

    pub(crate) fn backtrace_of(&self, continuation: Value) -> String {
        self.backtrace(Chunk::chain(continuation).flat_map(Chunk::frames))
    }

    /// Those that a frame keeps waiting in one of its slots.
    #[inline]
    fn interpreted_calls(&self, frame: Frame) -> Option<report::Calls<'_>> {
        let calls_in = self.waiting_calls?;
        let mut found = None;
        self.frames.visit_roots(frame, |value| found = found.take().or(calls_in(self, value)));
        found
    }
}
