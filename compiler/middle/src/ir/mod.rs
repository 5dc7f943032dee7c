//! The CPS intermediate representation.
//!
//! Continuations are second class (Kennedy, *Compiling with Continuations, Continued*): each
//! belongs to one function, and becomes a basic block. They lie flat in one table, as in Guile's
//! "CPS soup", and a variable is in scope wherever its definition dominates. Until closure
//! conversion that includes the functions bound there by [`Statement::Fix`].
//!
//! [`crate::verify`] lists the rules.

mod access;
mod foreign;
mod lanes;
mod literals;
mod operation;
mod program;
mod record_types;
mod term;
mod views;

pub use access::Access;
pub use foreign::Foreign;
pub use lanes::{Holder, LANES_BYTES, Lanewise};
pub use literals::Literals;
pub use operation::{Args, Atom, Field, Op, Operation, Reduction};
pub(crate) use program::reverse_postorder;
pub use program::{
    Clause, Environment, Function, FunctionKind, Procedure, Program, Repr, ScopeInfo, Site, VarInfo,
};
pub use record_types::RecordTypes;
pub use term::{Call, Callee, Closure, Continuation, Statement, Transfer};
pub use views::{Assignment, FieldAccess, Indexing, Operand, Target};

macro_rules! entities {
    ($($(#[$doc:meta])* $name:ident $prefix:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);
        cranelift_entity::entity_impl!($name, $prefix);
    )*};
}

entities! {
    /// A variable, defined exactly once.
    Var "v";
    /// A [`Continuation`].
    Cont "k";
    /// A [`Function`].
    Func "f";
    /// A [`Procedure`].
    Proc "p";
    /// A [`ScopeInfo`].
    Scope "s";
    /// A family of heap slots that hold one source variable: its boxes, or its place in closures.
    Cell "c";
}
