//! The pieces of code that a program is made of, and what they refer to.

use brolga_abi::Primitive;
use brolga_middle::ir::{Func, Proc};

/// One function in the object file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    /// What known calls go to.
    Function(Func),
    /// What a procedure object points to. It checks the argument count, and holds the bodies of
    /// the clauses that have no known calls.
    Entry(Proc),
    Stub(Stub),
}

/// Glue between generated code and the runtime, made once for each program that needs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stub {
    /// The C entry point.
    Main,
    /// Calls a primitive as if it were a Scheme function: it raises its faults, and may collect.
    Primitive(Primitive),
    /// The same for a slow path, so it preserves every register.
    SlowPrimitive(Primitive),
    /// A slow path that tries flonums before it falls back on `SlowPrimitive`.
    SlowArithmetic(Primitive),
    Allocate,
    DrainWriteLog,
    /// Deals with whatever the runtime has asked attention for.
    Attend,
    Apply,
    ApplyValues,
    /// The code of procedures that the interpreter makes.
    Interpreted,
}

/// Something whose address is known at link time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LinkSymbol {
    Unit(Unit),
    /// A function of the runtime or the C library.
    Import(&'static str),
    /// The globals and literals.
    Statics,
    /// The [`brolga_abi::program::Program`].
    Tables,
}

impl From<Stub> for LinkSymbol {
    fn from(stub: Stub) -> LinkSymbol {
        LinkSymbol::Unit(Unit::Stub(stub))
    }
}
