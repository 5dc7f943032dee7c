//! The middle of the compiler: from the core tree to optimised, closure-converted CPS.
//! It knows nothing of Cranelift's IR or of the machine.
//!
//! The API and the printed form of the IR are internal to Brolga and change without notice.

#![forbid(unsafe_code)]

pub mod analysis;
mod convert;
pub mod costs;
pub mod ir;
pub mod parse;
mod passes;
pub mod print;
pub mod remark;
mod rewrite;
mod schedule;
pub mod types;
pub mod verify;

use std::time::{Duration, Instant};

use brolga_source::SourceMap;

pub use ir::Program;
pub use schedule::{CLOSURES, CONVERT, Pass};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OptLevel {
    O0,
    #[default]
    O2,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub level: OptLevel,
    /// The names of optional passes to leave out.
    pub skipped: Vec<&'static str>,
    /// Leaves out the optional passes from this index in the schedule on, for bisection.
    pub limit: Option<usize>,
    /// Whether to check the program after every pass.
    pub verify: bool,
}

/// The schedule. A pass that runs several times is listed each time.
pub fn passes() -> &'static [Pass] {
    &schedule::SCHEDULE
}

/// Runs the schedule. `observe` sees the program after each pass, with the time that took.
///
/// # Panics
///
/// If verification is on and a pass breaks a rule of the IR, or in any case if the finished program
/// confuses boxed and unboxed values.
pub fn compile(
    tree: &brolga_tree::Program,
    sources: &SourceMap,
    options: &Options,
    observe: &mut dyn FnMut(&Pass, &Program, Duration),
) -> Program {
    let mut started = Instant::now();
    let mut program = convert::convert(tree, sources);
    let limit = if options.level == OptLevel::O0 { Some(0) } else { options.limit };
    for (index, pass) in passes().iter().enumerate() {
        if pass.optional
            && (limit.is_some_and(|it| index >= it) || options.skipped.contains(&pass.name))
        {
            continue;
        }
        (pass.run)(&mut program);
        observe(pass, &program, started.elapsed());
        if options.verify
            && let Err(violation) = verify::verify(&program)
        {
            panic!("after pass `{}`: {violation}", pass.name);
        }
        started = Instant::now();
    }
    if let Err(violation) = verify::representations(&program) {
        panic!("after the last pass: {violation}");
    }
    program
}
