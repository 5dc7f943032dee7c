//! How errors and warnings are shown. The snapshots hold exactly what a user sees.

use insta::assert_snapshot;
use serde_json::json;

use crate::support::{Run, Sandbox};
use crate::{FAULTY, HELLO, json_lines};

const IMPORTS: &str = "(import (scheme base) (scheme write))\n";
const ESCAPE: char = '\x1b';

/// What `brolga check` says of the text that follows the usual imports.
#[track_caller]
fn check(body: &str, status: i32) -> String {
    let sandbox = Sandbox::with(&[("main.scm", &format!("{IMPORTS}{body}"))]);
    let finished = sandbox.brolga(&["check", "main.scm"]).run().exits(status);
    assert_eq!((finished.stdout, sandbox.listing()), (String::new(), vec!["main.scm".into()]));
    finished.stderr
}

#[test]
fn check_is_silent_on_a_good_program_and_does_not_run_it() {
    assert_eq!(check("(display 1) (raise 2)", 0), "");
}

#[test]
fn several_errors_in_one_run() {
    assert_snapshot!(check(
        "(define (size items)\n  (lenght items))\n(if)\n(display (sin 1))\n",
        1
    ));
}

#[test]
fn an_unclosed_form() {
    assert_snapshot!(check(
        "(define (f x)\n  (let ((y (* x 2))\n    (+ x y)))\n\n(define (g) 1)\n",
        1
    ));
}

#[test]
fn warnings_leave_the_status_alone() {
    assert_snapshot!(check("(define (f x) x)\n(f 1 2)\n(display \"鶴鶴\")\t(car 5)\n", 0));
}

#[test]
fn an_error_in_a_macro_from_another_file() {
    let library = "(define-library (broken)\n  (import (scheme base))\n  (export oops)\n  (begin\n    \
                   (define-syntax oops\n      (syntax-rules () ((_ x) (let ((x)) 1))))))\n";
    let sandbox =
        Sandbox::with(&[("main.scm", "(import (broken))\n(oops a)\n"), ("broken.sld", library)]);
    assert_snapshot!(sandbox.brolga(&["check", "main.scm"]).run().exits(1).stderr);
}

#[test]
fn a_huge_line_is_cut_and_keeps_its_column() {
    let padding = "'é ".repeat(100_000);
    assert_snapshot!(check(&format!("(list {padding}lenght {padding})"), 1));
}

#[test]
fn huge_names_and_tall_forms_stay_short() {
    for body in ["x".repeat(1_000_000), format!("(if\n{})", "1\n".repeat(10_000))] {
        let said = check(&body, 1);
        assert!(said.contains("main.scm:2:1") && said.len() < 2000, "{said}");
    }
}

#[test]
fn a_flood_of_errors_stays_short() {
    let body: String = (0..5000).map(|number| format!("(unbound-{number})\n")).collect();
    let said = check(&body, 1);
    assert!(said.contains("`unbound-0`") && said.lines().count() < 250, "{said}");
}

#[test]
fn source_text_cannot_drive_the_terminal() {
    let said = check("(|\x1b[2Jgone|)", 1);
    assert!(said.contains("gone") && !said.contains(ESCAPE), "{said}");
}

#[test]
fn warnings_can_be_hidden() {
    let sandbox = Sandbox::with(&[("main.scm", "(define (unused) (car 5)) (display 1)")]);
    for command in ["run", "interp"] {
        sandbox.brolga(&[command, "main.scm"]).run().succeeds().complains("warning");
        sandbox.brolga(&[command, "-w", "main.scm"]).run().prints("1");
    }
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let sandbox = Sandbox::with(&[FAULTY]);
    let on_terminal = |setting: &str| {
        let line = format!("TERM=xterm {setting} script -qec 'brolga check faulty.scm' /dev/null");
        sandbox.shell(&line).exits(1).mentions("faulty.scm").stdout
    };
    assert!(on_terminal("").contains(ESCAPE));
    assert!(!on_terminal("NO_COLOR=1").contains(ESCAPE));
    assert!(!sandbox.shell("TERM=xterm brolga check faulty.scm").exits(1).stderr.contains(ESCAPE));
}

#[test]
fn json_gives_places_in_characters() {
    let sandbox = Sandbox::with(&[("main.scm", &format!("{IMPORTS}(list \"é\" lenght)"))]);
    for command in ["check", "build"] {
        let finished =
            sandbox.brolga(&[command, "--message-format", "json", "main.scm"]).run().exits(1);
        let [message] = &json_lines(&finished.stdout)[..] else { panic!("{finished:?}") };
        let fields = ["severity", "file", "line", "column", "end_line", "end_column"];
        assert_eq!(
            json!(fields.map(|it| &message[it])),
            json!(["error", "main.scm", 2, 11, 2, 17])
        );
        assert!(message["hints"][0].as_str().unwrap().contains("`length`"));
        assert!(message["rendered"].as_str().unwrap().contains("main.scm:2:11"));
        assert_eq!(finished.stderr, "");
    }
}

#[test]
fn json_covers_problems_with_no_place() {
    let sandbox = Sandbox::with(&[HELLO]);
    let finished = sandbox.shell("BROLGA_CC=./absent brolga build --message-format json hello.scm");
    let message = &json_lines(&finished.exits(1).stdout)[0];
    assert!(message["file"].is_null() && message["message"].as_str().unwrap().contains("absent"));
}
