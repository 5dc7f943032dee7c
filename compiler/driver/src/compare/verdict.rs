//! Runs one program in every engine and decides what the results mean.

use std::path::Path;

use super::bisect::{Culprit, find_culprit};
use super::engines::Bench;
use super::observation::{Aspect, Observation, ProcessEnding};
use crate::cli::word;
use crate::failure::Result;

pub enum Verdict {
    Same,
    /// Holds the diagnostics.
    Faulty(String),
    /// The interpreter did not finish, so there is nothing to compare with.
    Unfinished(ProcessEnding),
    Different(Vec<Difference>),
}

pub struct Difference {
    pub expected: EngineRun,
    pub actual: EngineRun,
    pub aspects: Vec<Aspect>,
    /// Absent when the difference is from another implementation.
    pub culprit: Option<Culprit>,
}

#[derive(Clone)]
pub struct EngineRun {
    pub engine: String,
    pub observation: Observation,
}

pub fn judge(bench: &Bench, program: &Path) -> Result<Verdict> {
    if let Some(diagnostics) = bench.check(program)? {
        return Ok(Verdict::Faulty(diagnostics));
    }
    let interpreted =
        EngineRun { engine: "interpreter".into(), observation: bench.interpret(program)? };
    if interpreted.observation.ending.is_cut_short() {
        return Ok(Verdict::Unfinished(interpreted.observation.ending));
    }
    let code = &bench.args.code;
    let observation = bench.compile_and_run(program, code)?;
    let compiled = EngineRun { engine: format!("-O{}", word(code.level)), observation };

    let mut differences = Vec::new();
    let aspects = interpreted.observation.differences(&compiled.observation);
    // Two crashes are no agreement.
    let crashed = !matches!(compiled.observation.ending, ProcessEnding::Exited(_));
    if !aspects.is_empty() {
        let culprit = Some(find_culprit(bench, program, &interpreted.observation)?);
        differences.push(Difference {
            expected: interpreted,
            actual: compiled.clone(),
            aspects,
            culprit,
        });
    } else if crashed {
        return Ok(Verdict::Unfinished(compiled.observation.ending));
    }
    for peer in &bench.args.peers {
        let expected =
            EngineRun { engine: peer.text.clone(), observation: bench.run_peer(peer, program)? };
        let aspects = compiled.observation.differences_from_peer(&expected.observation);
        if !aspects.is_empty() {
            differences.push(Difference {
                expected,
                actual: compiled.clone(),
                aspects,
                culprit: None,
            });
        }
    }
    Ok(if differences.is_empty() { Verdict::Same } else { Verdict::Different(differences) })
}

impl Verdict {
    /// One word, the same for people and in JSON.
    pub fn name(&self) -> &'static str {
        match self {
            Verdict::Same => "same",
            Verdict::Faulty(_) => "faulty",
            Verdict::Unfinished(_) => "unfinished",
            Verdict::Different(_) => "different",
        }
    }
}
