//! `brolga repl`, with piped input and on a terminal.

use crate::support::{Finished, Run, Sandbox};

fn repl(sandbox: &Sandbox, input: &str) -> Finished {
    sandbox.brolga(&["repl"]).run_with_input(input.as_bytes())
}

#[test]
fn piped_input_gives_values_and_no_prompts() {
    let input =
        "(define (twice x)\n  (* 2 x))\n(twice 21) \"text\"\n(values 1 2)\n(display \"out\")\n'a";
    repl(&Sandbox::new(), input).prints("42\n\"text\"\n1\n2\nout\na\n");
}

#[test]
fn a_redefinition_reaches_earlier_callers() {
    let input =
        "(define (f) (g))\n(define (g) 1)\n(f)\n(define (g) 2)\n(f)\n(define car cdr)\n(car '(1))";
    repl(&Sandbox::new(), input).prints("1\n2\n()\n");
}

#[test]
fn errors_leave_the_definitions_intact() {
    let input = "(define x 5)\n(car x)\n(if)\n)\n(define x (missing))\n,what\nx";
    let finished = repl(&Sandbox::new(), input).succeeds();
    let finished = finished.complains("car: expected a pair, but got 5").complains("missing");
    assert_eq!(finished.complains("no command `,what`").stdout, "5\n");
}

#[test]
fn import_and_load_work() {
    let sandbox = Sandbox::with(&[
        ("more.scm", "(define loaded 'yes)"),
        (
            "my/lib.sld",
            "(define-library (my lib) (import (scheme base)) (export n) (begin (define n 7)))",
        ),
    ]);
    let input = "(import (srfi 26) (my lib))\n((cut + n <>) 1)\n(load \"more.scm\")\nloaded";
    repl(&sandbox, input).prints("8\nyes\n");
}

#[test]
fn a_program_reads_the_input_that_follows_and_sets_the_status() {
    assert_eq!(repl(&Sandbox::new(), "(exit (read))\n3\n").exits(3).stdout, "");
}

#[test]
fn piped_forms_and_the_program_share_one_input() {
    let input =
        "(define x (read)) (a b) x\n(read-line) ; comment\nnext line\n#!fold-case\n'One\n'Two";
    repl(&Sandbox::new(), input).prints("(a b)\n\"next line\"\none\ntwo\n");
}

#[test]
fn a_byte_that_is_not_utf_8_does_not_end_the_session() {
    let finished =
        Sandbox::new().brolga(&["repl"]).run_with_input(b"(string-length \"caf\xe9\")\n(+ 1 2)");
    assert_eq!(finished.succeeds().complains("UTF-8").stdout, "4\n3\n");
}

#[test]
fn a_form_may_have_very_many_lines() {
    repl(&Sandbox::new(), &format!("(length '(\n{}))", "element\n".repeat(200_000)))
        .prints("200000\n");
}

#[test]
fn commands_show_expansions_and_ir() {
    let input =
        "(define (add a b) (+ a b))\n,expand (unless x (add 1 2))\n,ir add\n,help\n,quit\n1";
    insta::assert_snapshot!(repl(&Sandbox::new(), input).succeeds().stdout);
}

/// Types each piece of input once the output has the text before it, on so many lines.
const TYPIST: &str = r#"
await() {
    timeout 30 sh -c "until grep -cF '$1' screen 2>&1 | grep -qx '${2:-[1-9]}'; do sleep 0.1; done" || touch missed
    sleep 0.5
}
{
    await 'for help'
    printf '(define long-name\r  20) (* 5 11)\r'
    await 55
    printf '(+ 1 long-n\t)\r'
    await 21
    printf '(let spin ((n (begin (write (* 11 3)) (newline) (flush-output-port)))) (spin 0))\r'
    await 33
    printf '\003'
    await interrupted
    printf '(* long-name 4)\r'
    await 80
    printf '(begin (write (* 11 4)) (newline) (read-line))\r'
    await 44
    printf '\003'
    await interrupted 2
    printf '(* 3 37)\r(* 6 37)\r(* 9 37)\r'
    await 111
    await 222
    await 333
    printf '"caf\351"\r'
    await UTF-8
    printf '(* 12 37)\r'
    await 444
    printf '(import (srfi 18)) (define (late) (thread-sleep! 0.2) (write (* 15 37)) (newline))\r'
    printf '(thread-start! (make-thread late))\r'
    await 555
    printf '(begin (write (* 18 37)) (newline) (thread-join! (thread-start! (make-thread (lambda () (let spin () (spin)))))))\r'
    await 666
    printf '\003'
    await interrupted 3
    printf '\004'
} | XDG_STATE_HOME=$PWD TERM=xterm timeout 60 script -qfec 'exec brolga repl' screen
test ! -e missed && cat brolga/history
"#;

#[test]
fn a_terminal_has_completion_history_and_interrupts() {
    let sandbox = Sandbox::new();
    if sandbox.has_tool("script -qec true /dev/null") {
        sandbox.shell(TYPIST).succeeds().mentions("\n(+ 1 long-name)\n");
    }
}
