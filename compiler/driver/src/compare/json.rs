//! Verdicts as JSON, for scripts. `docs/command-line.md` promises these fields.

use std::path::Path;

use serde_json::{Value, json};

use super::bisect::Culprit;
use super::diff::diff;
use super::observation::{Aspect, ProcessEnding};
use super::verdict::{Difference, EngineRun, Verdict};

pub fn describe(program: &Path, verdict: &Verdict) -> Value {
    let file = program.to_string_lossy();
    let mut object = json!({ "type": "program", "file": file, "result": verdict.name() });
    match verdict {
        Verdict::Same => {}
        Verdict::Faulty(diagnostics) => object["diagnostics"] = json!(diagnostics),
        Verdict::Unfinished(ending) => object["ending"] = json!(ending_name(*ending)),
        Verdict::Different(all) => object["differences"] = all.iter().map(difference).collect(),
    }
    object
}

fn difference(Difference { expected, actual, aspects, culprit }: &Difference) -> Value {
    let (old, new) = (&expected.observation, &actual.observation);
    let (cause, pass) = match culprit {
        Some(Culprit::Pass(name)) => (Some("pass"), Some(name)),
        Some(Culprit::RequiredStage) => (Some("required-stage"), None),
        Some(Culprit::Program) => (Some("nondeterministic"), None),
        None => (None, None),
    };
    let mut object =
        json!({ "expected": run(expected), "actual": run(actual), "cause": cause, "pass": pass });
    if aspects.contains(&Aspect::Output) {
        object["output_diff"] = json!(diff(&old.output, &new.output).join("\n"));
    }
    if aspects.contains(&Aspect::ErrorMessage) {
        object["error_diff"] = json!(diff(&old.error_message(), &new.error_message()).join("\n"));
    }
    object
}

fn run(EngineRun { engine, observation }: &EngineRun) -> Value {
    let mut object = json!({ "engine": engine, "ending": ending_name(observation.ending) });
    match observation.ending {
        ProcessEnding::Exited(status) => object["status"] = json!(status.0),
        ProcessEnding::Signalled(signal) => object["signal"] = json!(signal),
        _ => {}
    }
    object
}

fn ending_name(ending: ProcessEnding) -> &'static str {
    match ending {
        ProcessEnding::Exited(_) => "exit",
        ProcessEnding::Signalled(_) => "signal",
        ProcessEnding::TimedOut => "timeout",
        ProcessEnding::Flooded => "too-much-output",
        ProcessEnding::NotBuilt => "not-built",
    }
}
