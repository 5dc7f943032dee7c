//! Finds which pass makes a compiled program differ from the interpreted one.

use std::fmt;
use std::path::Path;

use super::engines::Bench;
use super::observation::Observation;
use crate::cli::{CodeFlags, Level};
use crate::failure::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Culprit {
    /// The program is right with only the passes before this one, and wrong once it is added.
    Pass(&'static str),
    /// The program is wrong with every optional pass left out.
    RequiredStage,
    /// The interpreter does not agree with itself.
    Program,
}

pub fn find_culprit(bench: &Bench, program: &Path, expected: &Observation) -> Result<Culprit> {
    if !expected.differences(&bench.interpret(program)?).is_empty() {
        return Ok(Culprit::Program);
    }
    let code = &bench.args.code;
    if code.level == Level::O0 {
        return Ok(Culprit::RequiredStage);
    }
    // A pass may have many turns, and go wrong only on what a later pass has made possible.
    let mut turns: Vec<_> = brolga_middle::passes().iter().enumerate().collect();
    turns.retain(|(_, pass)| pass.optional && !code.skipped.iter().any(|name| name == pass.name));
    let is_right_with_first = |count: usize| -> Result<bool> {
        let code = CodeFlags { pass_limit: Some(turns[count].0), timings: false, ..code.clone() };
        Ok(expected.differences(&bench.compile_and_run(program, &code)?).is_empty())
    };
    if turns.is_empty() || !is_right_with_first(0)? {
        return Ok(Culprit::RequiredStage);
    }
    let (mut right, mut wrong) = (0, turns.len());
    while wrong - right > 1 {
        let middle = right.midpoint(wrong);
        *(if is_right_with_first(middle)? { &mut right } else { &mut wrong }) = middle;
    }
    Ok(Culprit::Pass(turns[right].1.name))
}

impl fmt::Display for Culprit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Culprit::Pass(name) => {
                write!(f, "the first pass at fault is `{name}`; try `--skip-pass {name}`")
            }
            Culprit::RequiredStage => {
                f.write_str("no optional pass is at fault: the difference is there without them")
            }
            Culprit::Program => f.write_str(
                "two interpreted runs differ too: the program may depend on the clock, on chance \
                 or on files that it changes",
            ),
        }
    }
}
