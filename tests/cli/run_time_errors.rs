//! Reports of uncaught errors, and what debuggers and profilers see.

use crate::support::{Run, Sandbox};

/// Its argument picks the mistake. No call here is a tail call unless it says so.
const MISTAKES: (&str, &str) = (
    "mistakes.scm",
    r#"(import (scheme base) (scheme process-context) (scheme write))
(define (first-word words) (string-append (car words) "!"))
(define (headline lines) (list 'title (first-word (cdr lines))))
(define (descend n) (if (= n 0) (error "bottom reached:" n "of" '(a b)) (+ 1 (descend (- n 1)))))
(define (ping n) (if (= n 0) (raise 'dropped) (+ 1 (pong (- n 1)))))
(define (pong n) (* 2 (ping n)))
(define (longest words) (apply max (map string-length words)))
(define (in-tail-position items) (list-tail items 3))
(define (cycle) (let ((items (list 1 2))) (set-cdr! (cdr items) items) items))
(define (make-mistake which words)
  (case which
    ((inlined) (list (headline words)))
    ((repeated) (list (descend 5000)))
    ((alternating) (list (ping 50)))
    ((standard) (list (longest (cons 'symbol words))))
    ((tail) (list (in-tail-position words)))
    ((arity) (list (apply headline words words)))
    ((callee) (list ((car words))))
    ((index) (list (vector-ref (list->vector words) (length words))))
    ((cyclic) (list (+ 1 (cycle))))
    ((huge) (list (symbol->string (make-list 100000 words))))))
(let ((words (cdr (command-line))))
  (display (guard (condition (#t "caught, ")) (make-mistake (string->symbol (car words)) words)))
  (write (make-mistake (string->symbol (car words)) words)))
"#,
);

const KINDS: [&str; 10] = [
    "inlined",
    "repeated",
    "alternating",
    "standard",
    "tail",
    "arity",
    "callee",
    "index",
    "cyclic",
    "huge",
];

/// Every report, each after the output that came before it.
fn reports(sandbox: &Sandbox, program: &str) -> String {
    let report = |kind| {
        let printed = sandbox.shell(&format!("{program} {kind} 2>&1")).exits(70).stdout;
        format!("--- {kind}\n{printed}")
    };
    KINDS.map(report).concat()
}

#[test]
fn reports_are_the_same_in_every_engine_and_survive_strip() {
    let sandbox = Sandbox::with(&[MISTAKES]);
    sandbox.shell("brolga build -w mistakes.scm && strip mistakes").prints("");
    let optimised = reports(&sandbox, "./mistakes");
    insta::assert_snapshot!("reports", optimised);
    sandbox.shell("brolga build -w -O0 mistakes.scm").prints("");
    for program in ["./mistakes", "brolga interp -w mistakes.scm"] {
        let other = reports(&sandbox, program);
        let difference = similar::TextDiff::from_lines(&optimised, &other);
        assert!(optimised == other, "{program}:\n{}", difference.unified_diff());
    }
}

#[test]
fn gdb_breaks_on_a_line_and_walks_the_stack() {
    let sandbox = Sandbox::with(&[MISTAKES]);
    if !sandbox.has_tool("gdb --version") {
        return;
    }
    for level in ["-O0", "-O2"] {
        sandbox.brolga(&["build", "-w", "-g", level, "mistakes.scm"]).run().prints("");
        let session =
            "gdb -q -nx -batch -ex 'break mistakes.scm:2' -ex 'run inlined' -ex bt ./mistakes";
        let said = sandbox.shell(session).mentions("Breakpoint 1").stdout;
        let frames: Vec<&str> = said.lines().filter(|line| line.starts_with('#')).collect();
        for (index, (name, line)) in
            [("first-word", 2), ("headline", 3), ("make-mistake", 12)].iter().enumerate()
        {
            let frame = frames.get(index).copied().unwrap_or_default();
            assert!(
                frame.contains(name) && frame.ends_with(&format!("mistakes.scm:{line}")),
                "{said}"
            );
        }
    }
}

#[test]
fn perf_shows_scheme_names_without_dash_g() {
    let text =
        "(define (count-paths n) (if (< n 2) 1 (+ (count-paths (- n 1)) (count-paths (- n 2)))))
                (display (count-paths (read)))";
    let sandbox = Sandbox::with(&[("paths.scm", text)]);
    sandbox.shell("brolga build paths.scm && nm paths").succeeds().mentions("count-paths");
    if sandbox.has_tool("perf record -N -o probe true") {
        let profile =
            "echo 35 | perf record -N -q -o samples ./paths && perf report -i samples --stdio";
        sandbox.shell(profile).succeeds().mentions("count-paths");
    }
}
