//! The limits in `docs/errors.md`: what is within them works, and what is past them is refused.

use crate::support::{Run, Sandbox};

const IMPORTS: &str = "(import (scheme base) (scheme read) (scheme write))\n";
const FOUR_GIGABYTES: &str = "ulimit -v 4000000";

/// Runs a program in both engines, with 0 as its input.
#[track_caller]
fn assert_prints(body: &str, expected: &str) {
    let sandbox = Sandbox::with(&[("main.scm", &format!("{IMPORTS}{body}"))]);
    for engine in ["run", "interp"] {
        sandbox
            .shell(&format!("{FOUR_GIGABYTES}; echo 0 | brolga {engine} main.scm"))
            .prints(expected);
    }
}

#[track_caller]
fn assert_refused(body: impl AsRef<[u8]>, complaint: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("main.scm", [IMPORTS.as_bytes(), body.as_ref()].concat());
    let refusal = sandbox.shell(&format!("{FOUR_GIGABYTES}; brolga build main.scm")).exits(1);
    let said = refusal.complains(complaint).complains("--> main.scm:").stderr;
    assert!(said.len() < 2000, "{said}");
}

#[test]
fn a_literal_of_200_000_entries() {
    let entries: String = (0..200_000).map(|number| format!("{number} ")).collect();
    assert_prints(&format!("(display (apply + (read) '({entries})))"), "19999900000");
}

#[test]
fn thousands_of_computed_operands() {
    let terms =
        |text: &str| (1..=5000).map(|n| text.replace('N', &n.to_string())).collect::<String>();
    let (steps, products) = (terms("(step N) "), terms("(* (step N) 2) "));
    let body = format!(
        "(define count (read))
         (define (step n) (set! count (+ count 1)) (- count (modulo n 5000)))
         (define (sum . all) (set! count 0) (apply + all))
         (write (list (sum {steps}) (apply sum (list {steps})) (apply sum `({}))
                      (sum (vector-ref (vector {steps}) 4999)) (sum (+ {products}))))",
        terms(",(step N) ")
    );
    assert_prints(&body, "(5000 5000 5000 5000 10000)");
}

#[test]
fn a_program_of_100_000_lines() {
    let define = |n: u32| {
        format!(
            "(define (f{n} x)\n  (if (< x 0)\n      (list x {n})\n      (let ((y (+ x 1)))\n        (f{} y))))\n",
            n - 1
        )
    };
    let procedures: String = (1..=20_000).map(define).collect();
    assert_prints(&format!("(define (f0 x) x)\n{procedures}(display (f20000 (read)))"), "20000");
}

#[test]
fn nesting_10_000_deep() {
    let closers = ")".repeat(10_000);
    let lets = format!("{}x{closers}", "(let ((x (+ x 1))) ".repeat(10_000));
    let data = format!("'{}{closers}", "(".repeat(10_000));
    let depth = "(define (depth x) (if (pair? x) (+ 1 (depth (car x))) 1))";
    assert_prints(
        &format!("{depth} (define x (read)) (display (list {lets} (depth {data})))"),
        "(10000 10000)",
    );
}

#[test]
fn nesting_half_a_million_deep() {
    assert_refused("(".repeat(500_000) + &")".repeat(500_000), "nested too deeply");
    assert_refused("'".repeat(500_000) + "x", "nested too deeply");
}

#[test]
fn macros_that_never_end() {
    let refuse = |rule, complaint| {
        assert_refused(format!("(define-syntax m (syntax-rules () {rule}))\n(m 1)"), complaint);
    };
    refuse("((_ x) (m x))", "does not end");
    refuse("((_ x) (begin (m x) (m x)))", "does not end");
    refuse("((_ x ...) (m x ... x ...))", "grows too large");
    refuse("((_ x) (list (m x)))", "nested more than");
}

/// Sharing makes each of these cheap to build, and impossible to walk.
#[test]
fn macros_that_double_and_then_stop() {
    for last in ["x", "'x", "(cond-expand (x 1))", "(define-syntax n (syntax-rules () ((_) x)))"] {
        let rules = format!("((_ () x) {last}) ((_ (a . b) x) (m b (list x x)))");
        let body =
            format!("(define-syntax m (syntax-rules () {rules}))\n(m ({}) 1)", "a ".repeat(60));
        assert_refused(body, "grows too large");
    }
}

#[test]
fn cyclic_code() {
    assert_refused("#0=(display #0#)", "contains itself");
    assert_refused("(begin . #0=(1 . #0#))", "malformed `begin`");
}

#[test]
fn a_binary_file() {
    assert_refused((0..=255).cycle().take(100_000).collect::<Vec<u8>>(), "binary file");
}

const GREEDY: &str = r#"
(define (recurse n) (+ 1 (recurse n)))
(define hoard '())
(display "kept")
(case (string->symbol (cadr (command-line)))
  ((stack) (recurse 0))
  ((heap) (do ((i 0 (+ i 1))) ((= i (expt 10 12)) (write hoard)) (set! hoard (cons (make-vector 100 i) hoard))))
  ((vector) (write (make-vector (expt 10 15))))
  ((power) (write (expt 7 (expt 10 14))))
  ((modest) (write (apply + (map car (make-list 1000000 '(1)))))))
"#;

fn exhaust_memory(sandbox: &Sandbox, program: &str) {
    let run = |setting: &str, part: &str| sandbox.shell(&format!("{setting} {program} {part}"));
    let limited = format!("{FOUR_GIGABYTES};");
    let cases = [
        (&*limited, "stack", "BROLGA_MAX_STACK"),
        (&*limited, "heap", "BROLGA_MAX_HEAP"),
        ("", "vector", "out of memory"),
        ("", "power", "out of memory"),
        ("BROLGA_MAX_STACK=8M", "stack", "more than 8 MB"),
        ("BROLGA_MAX_HEAP=8M", "heap", "more than 8 MB"),
    ];
    for (setting, part, complaint) in cases {
        let finished = run(setting, part).exits(70).complains(complaint).complains("greedy.scm:");
        assert!(finished.stdout == "kept" && finished.stderr.lines().count() < 20, "{finished:?}");
    }
    run(&limited, "modest").prints("kept1000000");
    run("BROLGA_MAX_HEAP=lots", "modest").exits(70).complains("BROLGA_MAX_HEAP must be a size");
    let counted = run("BROLGA_GC_STATS=1", "modest").succeeds().mentions("kept1000000");
    counted.complains("collections").complains("pauses").complains("peak heap");
}

#[test]
fn an_executable_that_exhausts_memory() {
    let sandbox = Sandbox::with(&[("greedy.scm", GREEDY)]);
    sandbox.brolga(&["build", "greedy.scm"]).run().prints("");
    exhaust_memory(&sandbox, "./greedy");
}

#[test]
fn an_interpreted_program_that_exhausts_memory() {
    exhaust_memory(&Sandbox::with(&[("greedy.scm", GREEDY)]), "brolga interp greedy.scm");
}

#[test]
fn stress_collects_as_often_as_asked() {
    let sandbox = Sandbox::with(&[(
        "main.scm",
        "(define last #f) (do ((i 0 (+ i 1))) ((= i 1000)) (set! last (list i))) (write last)",
    )]);
    for engine in ["run", "interp"] {
        let finished = sandbox
            .shell(&format!("BROLGA_GC_STRESS=10 BROLGA_GC_STATS=1 brolga {engine} main.scm"));
        let statistics = finished.succeeds().mentions("(999)").stderr;
        let lines = statistics.lines().filter(|line| line.contains("collections"));
        let counts: Vec<u32> =
            lines.map(|line| line.split(' ').nth(1).unwrap().parse().unwrap()).collect();
        assert!(
            matches!(counts[..], [minor, major] if minor.min(major) > 0 && minor + major >= 99),
            "{statistics}"
        );
    }
}

#[test]
fn data_that_piles_up_unread_still_exhausts_the_heap() {
    let programs = [
        "(let loop ((items '())) (loop (cons 1 items)))",
        "(define items '()) (let loop () (set! items (cons 1 items)) (loop))",
        "(define (f) (define items '()) (do () (#f) (set! items (vector items)))) (f)",
        "(define (f k) (f (lambda () (k)))) (f list)",
        "(define (f x) (g (list x))) (define (g x) (f x)) (g 1)",
    ];
    for program in programs {
        let sandbox = Sandbox::with(&[("pile.scm", program)]);
        sandbox.shell("BROLGA_MAX_HEAP=8M timeout 60 brolga pile.scm").exits(70).complains("8 MB");
    }
}
