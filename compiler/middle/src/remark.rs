//! What the passes decided, for `brolga explain`. What still costs is read off the final program.

use brolga_source::Span;
use brolga_tree::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    pub span: Span,
    pub decision: Decision,
}

/// Each name is a procedure's, unless stated. `None` is an anonymous one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    /// At a call: the callee's body was copied here.
    Inlined(Option<Name>),
    /// At a call: it goes to a copy of the callee made for these procedure arguments.
    Specialised(Option<Name>),
    /// At a procedure: it always returns to one place, so it became part of its caller.
    Contified(Option<Name>),
    /// At a procedure: its tail calls to itself became jumps.
    Loop(Option<Name>),
    /// At a procedure: it builds its result list front to back, in a loop.
    ConstructorLoop(Option<Name>),
    /// At a procedure: its calls to itself were inlined once.
    Unrolled(Option<Name>),
    /// At a procedure: these variables are passed as arguments, so it needs no closure.
    Lifted(Option<Name>, Vec<Name>),
    /// At a procedure: it returns this many values in registers.
    ValuesInRegisters(Option<Name>, usize),
    /// At a capture: the continuation only escapes, so calling it is a jump.
    EscapeOnly,
    /// At a capture: the continuation is called only before the capture returns, so no frame is
    /// copied.
    Downward,
    /// At an assigned variable, named here: it needs no box.
    Unboxed(Option<Name>),
    /// At arithmetic: it has a version for fixnums alone.
    FixnumVersion,
    /// At arithmetic: it has a version for flonums alone.
    FlonumVersion,
    /// At arithmetic: it works on unboxed machine words.
    WordArithmetic,
    /// Where a vector is made: it stores its floats raw.
    RawFloats,
    /// At an operation in a loop: it is done once, before the loop.
    Hoisted,
    /// At a load or store in a loop: all its indices are checked once, before the loop.
    CheckedAhead,
    /// At a store in a loop: so many turns are done at once.
    Vectorised(usize),
    /// At the first of so many comparisons, which became one switch.
    Switch(usize),
}
