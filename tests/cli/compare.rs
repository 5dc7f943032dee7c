//! `brolga compare`. Shell scripts stand in for other implementations, and a pass that exists only
//! in test builds stands in for a bug in the optimiser.

use std::os::unix::process::ExitStatusExt;

use insta::assert_snapshot;
use serde_json::json;

use crate::support::{Run, Sandbox};
use crate::{FAULTY, HELLO, json_lines};

const ADD: [(&str, &str); 2] =
    [("add.scm", "(display \"sum\\n\") (display (+ (read) 2)) (newline)"), ("add.in", "40")];
const ENDLESS: (&str, &str) = ("endless.scm", "(let loop () (loop))");

#[test]
fn folders_are_searched_and_reported_in_order() {
    let sandbox = Sandbox::with(&[
        ("all/b.scm", "(write (command-line)) (exit 3)"),
        ("all/a/inner.lisp", "(print 1)"),
        ("all/c.scm", "(define (f x) (car x)) (define (g x) (+ 1 (f x))) (display 1) (g 5)"),
        ("all/library.sld", "("),
        ("all/.hidden/d.scm", "("),
    ]);
    sandbox.shell("ln -s . all/circle && brolga compare -j 3 all all/b.scm").prints(
        "same       all/a/inner.lisp\nsame       all/b.scm\nsame       all/c.scm\n\n3 programs: 3 same\n",
    );
    sandbox.assert_no_temporary_files();
}

#[test]
fn nothing_to_compare_is_no_success() {
    let sandbox = Sandbox::with(&[("empty/notes.txt", "")]);
    sandbox.shell("brolga compare empty").exits(2).complains("no .scm");
    sandbox.shell("brolga compare absent.scm").exits(1).complains("absent.scm");
}

#[test]
fn a_faulty_program_fails_and_the_rest_still_run() {
    let finished = Sandbox::with(&[FAULTY, HELLO]).shell("brolga compare .").exits(1);
    finished.mentions("faulty.scm:1:1").mentions("2 programs: 1 same, 1 faulty");
}

#[test]
fn library_flags_reach_both_engines() {
    let text = "(cond-expand (wanted (import (scheme base) (a) (b))) (else (import (absent))))";
    let sandbox = Sandbox::with(&[
        ("main.scm", "(import (wrapper))"),
        ("wrapper.sld", &format!("(define-library (wrapper) {text})")),
        ("x/a.sld", "(define-library (a))"),
        ("-y/b.sld", "(define-library (b))"),
    ]);
    sandbox.shell("brolga compare -I x -A=-y -D wanted main.scm").succeeds();
}

#[test]
fn every_run_gets_the_same_input() {
    let sandbox = Sandbox::with(&[("cat.scm", "(display (read-line))"), ("cat.in", "beside")]);
    sandbox.shell("brolga compare --with 'printf beside%.0s' cat.scm").succeeds();
    let line = "printf given | brolga compare --stdin /dev/stdin --with 'printf given%.0s' \
                --with 'sh -c cat' cat.scm";
    sandbox.shell(line).succeeds();
}

#[test]
fn a_broken_pass_is_named() {
    let sandbox = Sandbox::with(&ADD);
    assert_snapshot!(
        sandbox.shell("BROLGA_PLANTED_FAULT=1 brolga compare add.scm").exits(1).stdout
    );
    sandbox
        .shell("BROLGA_PLANTED_FAULT=1 brolga compare --skip-pass planted-fault add.scm")
        .succeeds();
}

#[test]
fn error_messages_are_compared() {
    let sandbox = Sandbox::with(&[("add.scm", "(error \"sum:\" (+ (read) 2))"), ADD[1]]);
    let finished = sandbox.shell("BROLGA_PLANTED_FAULT=1 brolga compare add.scm").exits(1);
    finished.mentions("error message").mentions("sum: 42").mentions("sum: 38");
}

#[test]
fn json_has_an_object_for_each_program_and_a_summary() {
    let sandbox = Sandbox::with(&[ADD[0], ADD[1], HELLO]);
    let finished = sandbox.shell("BROLGA_PLANTED_FAULT=1 brolga compare --message-format json .");
    let exited = |engine| json!({ "engine": engine, "ending": "exit", "status": 0 });
    let difference = json!({
        "expected": exited("interpreter"), "actual": exited("-O2"), "cause": "pass",
        "pass": "planted-fault", "output_diff": "@@ -1,2 +1,2 @@\n sum\n-42\n+38",
    });
    let expected = [
        json!({ "type": "program", "file": "./add.scm", "result": "different", "differences": [difference] }),
        json!({ "type": "program", "file": "./hello.scm", "result": "same" }),
        json!({ "type": "summary", "programs": 2, "same": 1, "different": 1, "faulty": 0, "unfinished": 0 }),
    ];
    assert_eq!(json_lines(&finished.exits(1).stdout), expected);
}

#[test]
fn no_pass_is_blamed_for_a_program_that_varies() {
    let text = r#"(define (unused n) (if (file-exists? (number->string n)) (unused (+ n 1)) n))
                  (display (unused 0))
                  (close-port (open-output-file (number->string (unused 0))))"#;
    let finished = Sandbox::with(&[("count.scm", text)]).shell("brolga compare count.scm");
    finished.exits(1).mentions("two interpreted runs differ");
}

#[test]
fn a_peer_gets_the_file_as_one_argument() {
    let sandbox = Sandbox::with(&[("a b;c.scm", "(display \"2 --file=a b;c.scm\")")]);
    sandbox.write_script("peer", r#"printf '%s %s' $# "$2""#);
    sandbox.brolga(&["compare", "--with", "./peer 'x y' --file={}", "a b;c.scm"]).run().succeeds();
}

#[test]
fn a_peer_that_differs_is_shown() {
    let sandbox = Sandbox::with(&[HELLO]);
    sandbox.write_script("peer", "echo goodbye; echo unbound variable >&2; exit 9");
    assert_snapshot!(sandbox.shell("brolga compare --with ./peer hello.scm").exits(1).stdout);
    sandbox.shell("brolga compare --with ./absent hello.scm").exits(1).complains("`./absent`");
}

#[test]
fn a_peer_may_fail_in_its_own_way() {
    let sandbox = Sandbox::with(&[("raise.scm", "(raise 1)")]);
    sandbox.shell("brolga compare --with false raise.scm").succeeds();
    sandbox.shell("brolga compare --with true raise.scm").exits(1).mentions("status 70");
}

#[test]
fn an_endless_program_times_out() {
    let finished = Sandbox::with(&[ENDLESS]).shell("brolga compare --timeout 0.3 endless.scm");
    finished.exits(1).mentions("timed out").mentions("1 unfinished");
}

#[test]
fn an_interrupted_comparison_leaves_nothing() {
    let sandbox = Sandbox::with(&[HELLO]);
    sandbox.write_script("peer", "kill -TERM $PPID; sleep 200");
    let finished = sandbox.brolga(&["compare", "--with", "./peer", "hello.scm"]).run();
    assert_eq!(finished.status.signal(), Some(libc::SIGTERM));
    sandbox.assert_no_temporary_files();
}

#[test]
fn a_terminal_sees_progress() {
    let line = "script -qec 'brolga compare hello.scm' /dev/null";
    Sandbox::with(&[HELLO]).shell(line).succeeds().mentions("0 of 1 done");
}
