//! `brolga profile`. Samples fall at random, so each program spends nearly all its time in one
//! place, and runs until it has used a fixed amount of the processor.

use std::io::Read;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Stdio;

use crate::support::{Finished, Run, Sandbox};
use crate::{FAULTY, HELLO};

/// `(repeat thunk)` calls it for long enough to get a few dozen samples from the slowest tick.
pub const REPEAT: (&str, &str) = (
    "repeat.sld",
    "(define-library (repeat)
       (export repeat)
       (import (scheme base) (only (chezscheme) cpu-time))
       (begin
         (define (repeat thunk)
           (do ((end (+ (cpu-time) 400))) ((> (cpu-time) end)) (thunk)))))",
);

pub const HOT_LINE: (&str, &str) = (
    "main.scm",
    "(import (scheme base) (scheme write) (repeat))
(define (mix sum x) (modulo (quotient (* 7 (+ sum x)) x) (+ x 1000)))
(define (mix-all items)
  (let loop ((items items) (sum 0))
    (if (null? items) sum (loop (cdr items) (mix sum (car items))))))
(define items (make-list 100000 (string->number \"3\")))
(define result #f)
(repeat (lambda () (set! result (mix-all items))))
(display (and result \"done\"))",
);

fn profile(text: &str) -> Finished {
    let imports = "(import (scheme base) (scheme write) (repeat))\n";
    let sandbox = Sandbox::with(&[REPEAT, ("main.scm", &format!("{imports}{text}"))]);
    sandbox.brolga(&["profile", "main.scm"]).run()
}

/// The rows of the table with this heading, with single spaces between their words.
fn table(report: &str, heading: &str) -> Vec<String> {
    let squeeze = |row: &str| row.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut rows = report.lines().map(squeeze).skip_while(|row| row != heading);
    assert!(rows.next().is_some(), "no {heading:?} in:\n{report}");
    rows.take_while(|row| !row.is_empty()).collect()
}

/// The percentages in the first row that has this text.
fn shares(rows: &[String], text: &str) -> Vec<f64> {
    let row = rows.iter().find(|row| row.contains(text));
    let words = row.unwrap_or_else(|| panic!("no {text:?} in {rows:#?}")).split(' ');
    words.filter_map(|word| word.strip_suffix('%')?.parse().ok()).collect()
}

#[test]
fn an_inlined_procedure_keeps_its_name_and_line_and_shows_what_it_costs() {
    let sandbox = Sandbox::with(&[REPEAT, HOT_LINE]);
    sandbox.brolga(&["explain", "main.scm"]).run().mentions("merged `mix` into its only caller");
    let Finished { stdout, stderr, .. } = sandbox.brolga(&["profile", "main.scm"]).run().succeeds();
    assert_eq!(stdout, "done");
    let procedures = table(&stderr, "own total procedure");
    assert!(procedures[0].ends_with("% mix main.scm:2"), "{stderr}");
    let lines = table(&stderr, "own total line");
    assert!(lines[0].contains("% main.scm:2 (define (mix sum x)"), "{stderr}");
    let mut remarks = lines[1..].iter().take_while(|row| !row.contains("main.scm"));
    assert!(remarks.any(|row| row.starts_with("cost: ")), "{stderr}");
    assert_eq!(sandbox.listing(), ["main.scm", "repeat.sld"]);
    sandbox.assert_no_temporary_files();
}

#[test]
fn time_in_the_runtime_is_charged_to_the_line_that_called_it() {
    let text = "(define big (expt 7 100000))
                (define (square-it) (set! result (* big (+ big 1))))
                (define result #f)
                (repeat square-it)
                (display (odd? result))";
    let report = profile(text).succeeds().stderr;
    let lines = table(&report, "own total line");
    assert!(lines[0].contains("main.scm:3"), "{report}");
    assert!(shares(&lines[1..2], "in `*`")[0] > 60.0, "{report}");
}

#[test]
fn time_in_c_and_in_its_callbacks_is_charged_to_their_lines() {
    let c = "void spin(void (*back)(void)) { for (volatile int i = 0; i < 999999; i++); back(); }";
    let text = r#"(import (scheme base) (brolga ffi) (repeat))
        (define spin (foreign-procedure "spin" (void*) void))
        (define (work) (unless (odd? (expt 7 40000)) (error "even")))
        (define back (foreign-callable-entry-point (foreign-callable work () void)))
        (repeat (lambda () (spin back) #t))"#;
    let sandbox = Sandbox::with(&[REPEAT, ("main.scm", text), ("spin.c", c)]);
    let line = "cc -c spin.c && ar rc libspin.a spin.o && brolga profile -L . -l spin main.scm";
    let report = sandbox.shell(line).succeeds().stderr;
    let lines = table(&report, "own total line");
    let [in_c, in_callback] = ["main.scm:2", "main.scm:3"].map(|line| shares(&lines, line)[0]);
    assert!(in_c + in_callback > 80.0, "{report}");
    assert!(shares(&lines, "in C code")[0] > in_c / 2.0, "{report}");
}

#[test]
fn each_thread_is_charged_though_another_timer_pre_empts_it() {
    let text = "(import (only (srfi 18) make-thread thread-start! thread-join!))
                (define (one) (do ((i 0 (+ i 1))) ((= i 300000)) (set! sum (modulo (+ sum i) 9))))
                (define (other) (do ((i 0 (+ i 1))) ((= i 300000)) (set! sum (modulo (+ sum i) 7))))
                (define sum 0)
                (define (start work) (thread-start! (make-thread (lambda () (repeat work)))))
                (for-each thread-join! (map start (list one other)))
                (display sum)";
    let report = profile(text).succeeds().stderr;
    let procedures = table(&report, "own total procedure");
    let [one, other] = ["% one ", "% other "].map(|name| shares(&procedures, name)[0]);
    assert!(one + other > 80.0, "{report}");
}

#[test]
fn forked_workers_are_sampled_too() {
    let text = "(import (brolga parallel))
                (define (work n) (repeat (lambda () (when (even? (expt n 20000)) (raise 0)))) 1)
                (display (parameterize ((parallel-workers 2)) (parallel-map work '(7 5))))";
    let report = profile(text).succeeds().mentions("(1 1)").stderr;
    assert!(shares(&table(&report, "own total line"), "main.scm:3")[0] > 80.0, "{report}");
}

#[test]
fn allocation_is_shared_out_by_size_even_within_one_loop() {
    // With their lengths, the vectors have two, four and ten words.
    let text = "(define kept #f)
                (define (small) (set! kept (vector 1)))
                (define (middling) (set! kept (vector 1 2 3)))
                (define (large) (set! kept (make-vector (length '(1 2 3 4 5 6 7 8 9)) 0)))
                (define makers (list small middling large))
                (do ((turn 0 (+ turn 1))) ((= turn 500000) (display (vector-length kept)))
                  (for-each (lambda (make) (make)) makers))";
    let report = profile(text).succeeds().complains(" 64 MB allocated").stderr;
    let rows = table(&report, "bytes share allocating line");
    for (line, expected) in [("main.scm:3", 12.5), ("main.scm:4", 25.0), ("main.scm:5", 62.5)] {
        assert!((shares(&rows, line)[0] - expected).abs() < 4.0, "{report}");
    }
}

#[test]
fn the_collector_has_a_share_of_its_own() {
    let text = "(import (only (brolga weak) collect))
                (define kept (map list (make-list 300000 0)))
                (repeat collect)
                (display (length kept))";
    let report = profile(text).succeeds().stderr;
    assert!(shares(&table(&report, "own total procedure")[..1], "the collector")[0] > 70.0);
}

#[test]
fn callers_are_found_in_captured_frames_and_behind_watermarks() {
    // Each level of `descend` takes a few hundred bytes, so collections leave watermarks.
    let values: String = (0..40).map(|index| format!("(v{index} (make {index}))")).collect();
    let uses: String = (0..40).map(|index| format!(" v{index}")).collect();
    let text = format!(
        "(define kept #f) (define make #f) (set! make list)
         (define (work) (do ((i 0 (+ i 1))) ((= i 10000)) (set! kept (make i))))
         (define (descend n bottom)
           (let ({values}) (if (= n 0) (bottom) (descend (- n 1) bottom)) (make {uses})))
         (define (outermost bottom) (descend 120 bottom) (display 'done))
         (outermost (lambda () (repeat work)))
         (outermost (lambda () (call/cc (lambda (k) (set! make (begin (set! kept k) list))))
                               (repeat work)))"
    );
    let sandbox = Sandbox::with(&[
        REPEAT,
        ("main.scm", &format!("(import (scheme base) (scheme write) (repeat))\n{text}")),
    ]);
    sandbox.brolga(&["profile", "-o", "page.html", "main.scm"]).run().succeeds();
    let flames = &page_data(&sandbox)["profile"]["flames"];
    let mut flame = flames;
    for name in ["<top level>", "outermost", "descend"] {
        let callees = flame["callees"].as_array().unwrap();
        flame = callees.iter().find(|it| it["name"] == name).expect(name);
    }
    assert!(flame["time"].as_f64() > flames["time"].as_f64().map(|it| 0.9 * it), "{flames:#}");
}

fn page_data(sandbox: &Sandbox) -> serde_json::Value {
    let page = String::from_utf8(sandbox.read("page.html")).unwrap();
    let (_, data) = page.split_once(r#"type="application/json">"#).unwrap();
    serde_json::from_str(data.split_once("</script>").unwrap().0).unwrap()
}

/// The sampler meets stacks that are being copied, marked and scanned.
#[test]
fn sampling_changes_no_result_among_continuations_and_deep_stacks() {
    let text = "(define (depth n) (if (= n 0) (call/cc (lambda (k) (set! resume k) 0))
                                      (+ (length (list n)) (depth (- n 1)))))
                (define resume #f)
                (define (check)
                  (let* ((turns 0) (total (depth 100000)))
                    (unless (= total (+ 100000 turns)) (error \"wrong\" total turns))
                    (set! turns (+ turns 1))
                    (when (< turns 3) (resume turns))))
                (repeat check)
                (display 'done)";
    profile(text).succeeds().mentions("done").complains("too deep to follow");
}

#[test]
fn the_report_follows_an_error_an_overflow_or_an_exit() {
    let work = "(repeat (lambda () (expt 7 20000)))";
    let endings = [
        ("(car (string->number \"1\"))", 70, "error: car"),
        ("(define (down n) (+ 1 (down n))) (down 0)", 70, "error: stack overflow"),
        ("(exit 42)", 42, ""),
    ];
    for (ending, status, message) in endings {
        let text =
            format!("(import (scheme base) (scheme process-context) (repeat)) {work} {ending}");
        let sandbox = Sandbox::with(&[REPEAT, ("main.scm", &text)]);
        let stderr =
            sandbox.shell("BROLGA_MAX_STACK=1M brolga profile main.scm").exits(status).stderr;
        assert!(stderr.trim_start().starts_with(message), "{stderr}");
        assert!(!table(&stderr, "own total line").is_empty(), "{stderr}");
    }
}

#[test]
fn the_report_follows_a_signal_to_brolga_or_to_both_processes() {
    let text = "(import (scheme base) (repeat))
                (repeat (lambda () (make-string 100000)))
                (newline) (flush-output-port) (read-line)";
    let sandbox = Sandbox::with(&[REPEAT, ("main.scm", text)]);
    for (signal, whole_group) in [(libc::SIGINT, true), (libc::SIGTERM, false)] {
        let mut command = sandbox.brolga(&["profile", "main.scm"]);
        command.process_group(0).stdin(Stdio::piped()).stdout(Stdio::piped());
        // SAFETY: `signal` is safe after a fork. A tester's shell may have had Ctrl-C ignored.
        unsafe { command.pre_exec(|| Ok(_ = libc::signal(libc::SIGINT, libc::SIG_DFL))) };
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let _held_open = child.stdin.take();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        let id = child.id() as libc::pid_t;
        // SAFETY: `kill` touches no memory, and the child and its group are ours.
        unsafe { libc::kill(if whole_group { -id } else { id }, signal) };
        let ended = child.wait_with_output().unwrap();
        assert_eq!(ended.status.signal(), Some(signal));
        let report = String::from_utf8_lossy(&ended.stderr);
        assert!(table(&report, "own total line")[0].contains("main.scm:2"), "{report}");
    }
}

#[test]
fn the_program_sees_what_it_would_under_run() {
    let text = r#"(import (except (chezscheme) command-line) (scheme process-context))
                  (write (list (command-line) (read) (get-environment-variables)))
                  (write (length (directory-list "/proc/self/fd")))
                  (write (system "i=0; while [ $i -lt 20000 ]; do i=$((i+1)); done"))"#;
    let sandbox = Sandbox::with(&[("main.scm", text)]);
    let under = |command| {
        sandbox.brolga(&[command, "main.scm", "-o", "λ"]).run_with_input(b"input").succeeds()
    };
    assert_eq!(under("profile").complains("too short").stdout, under("run").stdout);
}

#[test]
fn mistakes_are_reported_before_anything_runs() {
    let sandbox = Sandbox::with(&[HELLO, FAULTY]);
    assert!(!sandbox.brolga(&["profile", "faulty.scm"]).run().exits(1).stderr.contains("Profile"));
    let refused = sandbox.brolga(&["profile", "-o", "hello.scm", "hello.scm"]).run().exits(2);
    assert_eq!(refused.complains("would overwrite a source file").stdout, "");
}

#[test]
fn an_ordinary_executable_holds_no_sampler() {
    let sandbox = Sandbox::with(&[HELLO]);
    sandbox.brolga(&["build", "hello.scm"]).run().prints("");
    let executable = String::from_utf8_lossy(&sandbox.read("hello")).into_owned();
    assert!(executable.contains("brolga_allocate"));
    for name in ["brolga_start_sampling", "brolga_departure", "allocate_and_sample"] {
        assert!(!executable.contains(name), "{name}");
    }
}
