//! The reference interpreter. It runs the core tree on the runtime's heap and primitives, for
//! `brolga interp`, for the REPL, and for `eval` inside executables. It knows nothing of CPS or
//! Cranelift, which is what makes it an oracle for them.
//!
//! `prepare` turns the tree into `bytecode`, which the `machine` runs. `eval` joins both to the
//! front end at run time.
//!
//! The API is internal to Brolga and changes without notice.

mod bytecode;
mod eval;
mod interpreter;
mod machine;
mod objects;
mod prepare;

pub use eval::link_evaluator;
pub use interpreter::{Ending, Interpreter, run};
pub use machine::INTERRUPTED;
