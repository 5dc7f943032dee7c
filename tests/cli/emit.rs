//! `brolga emit`.

use crate::FAULTY;
use crate::support::{Run, Sandbox};

const STAGES: [&str; 6] = ["datum", "core", "cps", "opt", "closure", "clif"];
const TRIANGLE: (&str, &str) = (
    "triangle.scm",
    "(define (triangle n) (cond ((= n 0) 0) (else (+ n (triangle (- n 1))))))
     (display (triangle (read)))",
);

#[test]
fn each_stage_has_its_own_text_with_the_sources_names_on_every_run() {
    let sandbox = Sandbox::with(&[TRIANGLE]);
    let mut texts = Vec::new();
    for stage in STAGES {
        let emit = || sandbox.brolga(&["emit", stage, "triangle.scm"]).run().succeeds();
        let text = emit().mentions("triangle").stdout;
        assert_eq!(text, emit().stdout, "{stage}");
        assert!(!texts.contains(&text), "{stage}");
        texts.push(text);
    }
}

#[test]
fn the_standard_library_is_shown_on_request() {
    let sandbox = Sandbox::with(&[TRIANGLE]);
    for stage in &STAGES[1..] {
        let length = |flag| {
            sandbox
                .shell(&format!("brolga emit {stage} {flag} triangle.scm"))
                .succeeds()
                .stdout
                .len()
        };
        assert!(length("") < length("--all"), "{stage}");
    }
}

#[test]
fn a_faulty_program_prints_nothing() {
    let sandbox = Sandbox::with(&[FAULTY]);
    for stage in STAGES {
        let finished = sandbox.brolga(&["emit", stage, "faulty.scm"]).run();
        assert_eq!(finished.exits(1).complains("faulty.scm:1:1").stdout, "");
    }
}
