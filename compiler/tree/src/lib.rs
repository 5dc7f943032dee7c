//! The core tree: what is left of a program once macros and libraries are gone. The interpreter
//! runs it and the compiler converts it to CPS; they share nothing after this point.
//!
//! The API is internal to Brolga and changes without notice.

#![forbid(unsafe_code)]

mod constant;
pub mod custom_ports;
mod expr;
pub mod graph;
pub mod preemption;
pub mod print;
mod program;

pub use constant::{Constant, ConstantId};
pub use expr::{Clause, Expr, ExprKind, Lambda};
pub use program::{Global, GlobalId, Hooks, Item, Local, LocalId, Name, Program, Tables};
