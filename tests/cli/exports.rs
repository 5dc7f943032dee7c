//! Checks that cover every name of every built-in library.

use std::collections::HashSet;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use brolga_front::{Expander, Options};

use crate::support::{Finished, Run, Sandbox, repository, sorted_entries};

/// Calling these would end, stall or hamper the test, hand its strings to a shell, or break memory.
const LEFT_OUT: &[&str] = &[
    "exit",
    "emergency-exit",
    "system",
    "process",
    "open-process-ports",
    "create-fifo",
    "nice",
    "set-file-mode",
    "set-file-owner",
    "set-umask!",
    "foreign-free",
    "thread-sleep!",
    "make-client-socket",
    "make-server-socket",
    "make-connected-socket",
    "make-listening-socket",
    "set-signal-handler!",
];

/// How `exports.scm` exits when no procedures are left, and when some are.
const FINISHED: i32 = 3;
const BATCH_DONE: i32 = 4;

/// With fewer than this, the program has not found the libraries' procedures.
const FEWEST_PROCEDURES: usize = 700;

struct Library {
    name: String,
    exports: Vec<String>,
}

fn libraries() -> Vec<Library> {
    let public = brolga_library::paths().filter(|path| !path.starts_with("brolga/internal/"));
    let library = |path: &str| {
        let name = format!("({})", path.trim_end_matches(".sld").replace('/', " "));
        let mut expander = Expander::new(Options::default(), None);
        expander.program_from_bytes(Path::new("x.scm"), format!("(import {name})").as_bytes());
        let top_level = expander.interaction_environment();
        let exports = expander.bound_names(top_level);
        assert!(!exports.is_empty(), "{name}");
        Library { name, exports }
    };
    public.map(library).collect()
}

#[test]
fn every_name_is_used_by_a_test_program() {
    let areas = sorted_entries(&repository().join("tests/programs"));
    let files = areas.iter().flat_map(|area| sorted_entries(area));
    let programs = files.filter(|path| path.extension().is_some_and(|it| it == "scm"));
    let text: String = programs
        .map(|path| String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned())
        .collect();
    let words: HashSet<&str> =
        text.split(|it: char| it.is_whitespace() || "()[]'`,".contains(it)).collect();
    let mut unused: Vec<String> = libraries().into_iter().flat_map(|it| it.exports).collect();
    unused.retain(|name| !words.contains(name.as_str()));
    assert!(unused.is_empty(), "{}", unused.join(" "));
}

/// A program that calls every exported procedure.
fn caller() -> String {
    let (mut imports, mut names) = (String::new(), String::new());
    for (number, Library { name, exports }) in libraries().iter().enumerate() {
        writeln!(imports, "(import (prefix {name} l{number}:))").unwrap();
        for export in exports.iter().filter(|it| !LEFT_OUT.contains(&it.as_str())) {
            write!(names, " l{number}:{export}").unwrap();
        }
    }
    let sandbox = Sandbox::new();
    let lister = format!(
        "(import (scheme base) (scheme eval) (scheme write)) {imports}
         (for-each (lambda (name)
                     (when (guard (e (#t #f)) (procedure? (eval name)))
                       (write (list 'cons (list 'quote name) name))))
                   '({names}))"
    );
    sandbox.write("list.scm", lister);
    let procedures = sandbox.brolga(&["interp", "list.scm"]).run().succeeds().stdout;
    format!(
        "(import (scheme base) (scheme cxr) (scheme lazy) (scheme process-context) (scheme write)
                 (srfi 1) (srfi 14) (srfi 69) (srfi 128))
         {imports} (define procedures (list {procedures}))\n{}",
        include_str!("exports.scm")
    )
}

/// Gives the report on the calls.
fn survives_ordinary_arguments(sandbox: &Sandbox, command: &str) -> String {
    let mut report = String::new();
    loop {
        let Finished { status, stdout, stderr, .. } =
            sandbox.shell(&format!("{command} ordinary {}", report.lines().count()));
        report += &stdout;
        match status.code() {
            Some(FINISHED) => break,
            Some(BATCH_DONE) => {}
            _ => panic!("{status} in {:?}: {stderr}", report.lines().last()),
        }
    }
    assert!(report.lines().count() > FEWEST_PROCEDURES, "{report}");
    report
}

/// A huge argument may also exhaust the heap.
fn survives_huge_arguments(sandbox: &Sandbox, command: &str) {
    let mut done = 0;
    loop {
        let finished = sandbox.shell(&format!("BROLGA_MAX_HEAP=64M {command} huge {done}"));
        let tried = finished.stdout.lines().count();
        done += tried;
        match finished.status.code() {
            Some(FINISHED) => break,
            Some(BATCH_DONE) => {}
            _ => _ = finished.exits(70).complains("sets the bound"),
        }
        assert!(tried > 0, "no progress after {done} procedures");
    }
    assert!(done > FEWEST_PROCEDURES);
}

#[test]
fn every_procedure_answers_bad_arguments_with_a_result_or_an_error() {
    let program = caller();
    // The calls make and delete files, so each engine has a folder of its own.
    let sandbox = || Sandbox::with(&[("calls.scm", &program)]);
    let (interpreted, compiled) = std::thread::scope(|scope| {
        let interpreted =
            scope.spawn(|| survives_ordinary_arguments(&sandbox(), "brolga interp calls.scm"));
        let sandbox = sandbox();
        sandbox.brolga(&["build", "calls.scm"]).run().succeeds();
        let compiled = survives_ordinary_arguments(&sandbox, "./calls");
        survives_huge_arguments(&sandbox, "./calls");
        (interpreted.join().unwrap(), compiled)
    });
    let difference = similar::TextDiff::from_lines(&interpreted, &compiled);
    assert!(compiled == interpreted, "{}", difference.unified_diff());
}

#[test]
#[ignore = "slow, as each exhausted heap means expanding every library again; `.ci/run` runs it"]
fn the_interpreter_answers_huge_arguments_with_a_result_or_an_error() {
    let sandbox = Sandbox::with(&[("calls.scm", &caller())]);
    survives_huge_arguments(&sandbox, "brolga interp calls.scm");
}
