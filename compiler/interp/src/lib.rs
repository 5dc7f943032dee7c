//! The reference interpreter. It runs the core tree on the runtime's heap and primitives: for
//! `brolga interp`, for the REPL, for `eval` inside executables, and for the transformers of
//! macros. It knows nothing of CPS or Cranelift, which is what makes it an oracle for them.
//!
//! `prepare` turns the tree into `bytecode`, which the `machine` runs. `eval` joins both to the
//! front end, and `syntax` has the syntax objects that transformers work on.
//!
//! The API is internal to Brolga and changes without notice.

mod bytecode;
mod eval;
mod interpreter;
mod machine;
mod objects;
mod prepare;
mod sandbox;
mod syntax;

pub use eval::link_evaluator;
pub use interpreter::{Ending, Interpreter, run};
pub use sandbox::{expander, impatient_expander};
