//! One top level: a file with no `import` means the same however it is run. And `load`, compiled in
//! or not.

use std::fmt::Write;
use std::fs;

use crate::random::Random;
use crate::support::{Run, Sandbox, repository};

/// Each is a procedure or macro of one number, and may use only those after it, so programs end.
/// Some are new, some are standard, and some are macros or procedures that a file only borrows.
const NAMES: [&str; 10] =
    ["one", "time", "square", "two", "rec", "-", "three", "isqrt", "abs", "four"];
const STANDARD: [&str; 3] = ["square", "-", "abs"];

struct Writer {
    random: Random,
    is_macro: [bool; NAMES.len()],
    text: String,
}

impl Writer {
    /// A number that depends on `x` and on the names from `first` on.
    fn number(&mut self, first: usize, depth: usize) -> String {
        if depth == 0 || first == NAMES.len() {
            return format!("(+ x {})", self.random.below(9));
        }
        let (name, inner) =
            (NAMES[first + self.random.below(NAMES.len() - first)], self.number(first, depth - 1));
        format!("(modulo ({name} {inner}) 997)")
    }

    fn definition(&mut self, index: usize, is_first: bool) {
        let (name, body) = (NAMES[index], self.number(index + 1, 2));
        let choice = match is_first {
            true => self.random.below(4),
            false => self.random.below(if self.is_macro[index] { 7 } else { 9 }),
        };
        self.is_macro[index] = (1..=3).contains(&choice);
        let form = match choice {
            0 => format!("(define ({name} x) {body})"),
            1 => format!("(define-syntax {name} (syntax-rules () ((_ e) (let ((x e)) {body}))))"),
            2 => format!("(define-macro ({name} e) `(let ((x ,e)) {body}))"),
            3 => format!(
                "(define-syntax {name} (lambda (s) (syntax-case s () ((_ e) #'(let ((x e)) {body})))))"
            ),
            4 => format!(
                "(define {name} (let ((made (lambda (x) {body}))) (set! kept (cons made kept)) made))"
            ),
            5 => format!("(define-values ({name} other) (values (lambda (x) {body}) 0))"),
            6 => format!("(begin (show ({name} 3)) (define ({name} x) {body}) (show ({name} 3)))"),
            7 => format!("(set! {name} (lambda (x) {body}))"),
            _ => format!("(define {name} (let ((old {name})) (lambda (x) (+ 1 (old x)))))"),
        };
        writeln!(self.text, "{form}").unwrap();
    }

    fn observation(&mut self) {
        let number = self.number(0, 2);
        let form = match self.random.below(4) {
            0 => "(show (map (lambda (made) (made 5)) kept))".into(),
            1 => "(count!) (show (list (counted)))".into(),
            _ => format!("(show (let ((x 2)) {number}))"),
        };
        writeln!(self.text, "{form}").unwrap();
    }
}

fn program(seed: u64) -> String {
    const OPENING: &str =
        "(define (show x) (write x) (newline)) (define kept '()) (define uses (list 0))
        (define-macro (count!) (set-car! uses (+ (car uses) 1)) '(begin))
        (define-macro (counted) (car uses))\n";
    let mut writer =
        Writer { random: Random::new(seed), is_macro: [false; _], text: OPENING.into() };
    // The first definitions come in any order, so many are used above the place where they are
    // made.
    let mut undefined: Vec<usize> =
        (0..NAMES.len()).filter(|&it| !STANDARD.contains(&NAMES[it])).collect();
    while !undefined.is_empty() {
        let index = *writer.random.pick(&undefined);
        undefined.retain(|&other| other != index);
        writer.definition(index, true);
    }
    for _ in 0..30 {
        match writer.random.below(NAMES.len()) {
            index if writer.random.one_in(3) => writer.definition(index, false),
            _ => writer.observation(),
        }
    }
    writer.text
}

const EVALUATE: &str = "(call-with-input-file \"p.scm\"
      (lambda (port)
        (do ((form (read port) (read port))) ((eof-object? form))
          (eval form))))";

#[test]
fn generated_programs_agree_when_run_loaded_evaluated_and_piped() {
    let sandbox = Sandbox::with(&[
        ("compiled-in.scm", "(load \"p.scm\")"),
        ("loaded.scm", "(load (string-append \"p\" \".scm\"))"),
        ("evaluated.scm", EVALUATE),
    ]);
    for (source, executable) in [("compiled-in.scm", "load"), ("evaluated.scm", "evaluate")] {
        sandbox.brolga(&["build", "-w", "-O0", "-o", executable, source]).run().succeeds();
    }
    for seed in 0..40 {
        let text = program(seed);
        sandbox.write("p.scm", &text);
        let expected = sandbox.brolga(&["interp", "p.scm"]).run().succeeds().stdout;
        assert!(expected.lines().count() > 5, "{text}");
        let mut ways = vec![
            "brolga interp compiled-in.scm",
            "brolga interp loaded.scm",
            "brolga interp evaluated.scm",
        ];
        ways.extend(["brolga repl < p.scm", "./load", "./evaluate"]);
        if seed % 8 == 0 {
            ways.push("brolga run p.scm");
        }
        for way in ways {
            let finished = sandbox.shell(way);
            assert_eq!(
                finished.stdout, expected,
                "seed {seed}, {way}:\n{text}\n{}",
                finished.stderr
            );
        }
    }
}

#[test]
fn a_bundle_needs_none_of_its_sources() {
    let folder = repository().join("tests/programs/toplevel");
    for name in ["load-defines-macro", "load-later-redefinition", "load-overrides-standard-name"] {
        let sandbox = Sandbox::new();
        sandbox.copy_from(&folder);
        sandbox.brolga(&["build", "--bundle", &format!("{name}.scm")]).run().prints("");
        let expected = fs::read_to_string(folder.join(name).with_extension("out")).unwrap();
        sandbox
            .shell(&format!("rm -r lib *.scm; ! nm {name} | grep brolga_front && ./{name}"))
            .prints(&expected);
    }
}

#[test]
fn a_plain_build_reads_the_file_when_it_runs() {
    let main = "(define (f) (square (twice 2)))\n(load \"part\")\n(display (list (f) (twice 1)))";
    let sandbox = Sandbox::with(&[("main.scm", main), ("part.scm", "(define (twice x) (* 2 x))")]);
    sandbox
        .brolga(&["build", "main.scm"])
        .run()
        .succeeds()
        .complains("--bundle")
        .complains("main.scm:2:1");
    sandbox.shell("./main").prints("(16 2)");
    sandbox.write(
        "part.scm",
        "(define-syntax twice (syntax-rules () ((_ x) '(x x)))) (define square length)",
    );
    sandbox.shell("./main").prints("(2 (1 1))");
}

#[test]
fn a_file_that_the_program_writes_is_read_afterwards() {
    let writers = [
        "(with-output-to-file \"made.scm\" fill)",
        "(define (make name) (with-output-to-file name fill)) (make \"made.scm\")",
    ];
    for writer in writers {
        let main = format!(
            "(define (fill) (write '(define x 'new))) {writer} (load \"made.scm\") (display x)"
        );
        let sandbox = Sandbox::with(&[("main.scm", &main), ("made.scm", "(define x 'stale)")]);
        sandbox.brolga(&["interp", "main.scm"]).run().prints("new");
        sandbox.shell("rm made.scm; brolga interp main.scm").prints("new");
    }
    let main = "(with-output-to-file \"log\" newline) (load \"part.scm\")";
    let sandbox = Sandbox::with(&[("main.scm", main), ("part.scm", "1")]);
    sandbox.brolga(&["build", "--bundle", "-c", "main.scm"]).run().prints("");
}

#[test]
fn an_error_in_loaded_code_gives_that_files_line() {
    let sandbox = Sandbox::with(&[
        ("main.scm", "(load \"part.scm\")"),
        ("part.scm", "\n\n(display (car 1))"),
    ]);
    sandbox.brolga(&["run", "-w", "main.scm"]).run().exits(70).complains("part.scm:3:10");
    sandbox.shell("brolga build -w main.scm && ./main").exits(70).complains("part.scm:3:10");
    sandbox.write("part.scm", "\n(if)");
    sandbox.brolga(&["check", "main.scm"]).run().exits(1).complains("part.scm:2:1");
    sandbox.shell("./main").exits(70).complains("part.scm:2:1");
}

#[test]
fn include_goes_on_to_other_folders() {
    let library = "(define-library (deep lib) (import (scheme base)) (export all) (include \"parts/body.scm\"))";
    let body = "(define all (list (include \"beside.scm\") (include \"parts/by-library.scm\")
                                  (include \"on-path.scm\") (include \"here.scm\")))";
    let sandbox = Sandbox::with(&[
        ("app/main.scm", "(import (scheme write) (deep lib)) (write all)"),
        ("path/deep/lib.sld", library),
        ("path/deep/parts/body.scm", body),
        ("path/deep/parts/beside.scm", "1"),
        ("beside.scm", "'too-far"),
        ("path/deep/parts/by-library.scm", "2"),
        ("path/on-path.scm", "3"),
        ("here.scm", "4"),
    ]);
    sandbox.brolga(&["interp", "-I", "path", "app/main.scm"]).run().prints("(1 2 3 4)");
}

/// Uses of borrowed keywords that fit no macro: called, passed, and outside a plain definition.
const MISFITS: &str = "(define (f x) (match x (match 2 3)))
(define kept (list (lambda () (map match '(1) '(2))) (lambda () (list (rec 1) (fields 2)))))\n";
const OWN_DEFINITIONS: [&str; 3] =
    ["(define (match a b) (+ a b))", "(define (rec a) (- a))", "(define fields list)"];
const USES: &str = "(write (list (f 1) ((car kept)) ((cadr kept))))";
const RESULTS: &str = "(6 (3) (-1 (2)))";

#[test]
fn a_borrowed_macro_gives_way_to_a_definition_that_comes_at_run_time() {
    let plain = OWN_DEFINITIONS.concat();
    let quoted = OWN_DEFINITIONS.map(|it| format!("(eval '{it})")).concat();
    let sandbox = Sandbox::with(&[
        ("own.scm", &format!("(begin {plain})")),
        ("p.scm", &format!("{MISFITS}{plain}{USES}")),
        ("evaluated.scm", EVALUATE),
        ("quoted.scm", &format!("{MISFITS}{quoted}{USES}")),
        ("read.scm", &format!("{MISFITS}(eval (call-with-input-file \"own.scm\" read)){USES}")),
        ("loaded.scm", &format!("{MISFITS}(load (string-copy \"own.scm\")){USES}")),
    ]);
    for way in [
        "brolga repl < p.scm",
        "brolga interp evaluated.scm",
        "brolga interp quoted.scm",
        "brolga interp -w read.scm",
        "brolga interp -w loaded.scm",
        "brolga run quoted.scm",
        "brolga run -w read.scm",
    ] {
        let finished = sandbox.shell(way);
        assert_eq!((&*finished.stdout, &*finished.stderr), (RESULTS, ""), "{way}");
    }
}

#[test]
fn a_use_that_fits_no_borrowed_macro_still_gets_the_macros_error() {
    const COMPLAINT: &str = "match: expected a clause";
    let misfit = "(define (f x) (match x 2)) (display \"before\") (f 1)";
    let sandbox = Sandbox::with(&[
        ("p.scm", misfit),
        ("evaluating.scm", &format!("(eval 1) {misfit}")),
        ("no-call.scm", "(define (f x) (match x ((a . b) a) 2))"),
    ]);
    sandbox.brolga(&["check", "p.scm"]).run().exits(1).complains(COMPLAINT);
    let hint = "this fails unless `eval` or `load` defines `match` first";
    sandbox.brolga(&["check", "evaluating.scm"]).run().succeeds().complains(hint);
    sandbox
        .shell("brolga interp -w evaluating.scm")
        .exits(70)
        .mentions("before")
        .complains(COMPLAINT);
    sandbox.shell("brolga repl < p.scm").mentions("before").complains(COMPLAINT);
    sandbox.shell("brolga repl < no-call.scm").complains(COMPLAINT);
}

#[test]
fn an_evaluated_form_sees_what_it_redefines_as_it_runs() {
    let session = "(define (redefine name) (eval `(define (,name . all) ',name)) 0)
        (list (+ 1 2) (begin (redefine '+) (+ 1 2)))
        (- 5 (redefine '-))
        (list (apply redefine '(*)) (* 2 3))
        (define later (cons (lambda () (cdr '(1))) (cdr '(1))))
        (list (redefine 'cdr) ((car later)))
        (let loop ((done '())) (if (pair? done) (list done (max 1 2)) (loop (list (redefine 'max)))))";
    let finished = Sandbox::new().brolga(&["repl"]).run_with_input(session.as_bytes());
    finished.prints("(3 +)\n-\n(0 *)\n(0 cdr)\n((0) max)\n");
}
