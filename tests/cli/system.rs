//! Commands, workers and file names in the surroundings that only another process can set up.

use crate::support::{Run, Sandbox};

/// One program with many parts, so that it is compiled once. Its argument picks the part.
const PROGRAM: &str = r#"
(import (scheme base) (scheme file) (scheme process-context) (scheme write)
        (srfi 170) (brolga parallel) (brolga process))

(define argument (and (pair? (cddr (command-line))) (list-ref (command-line) 2)))
(define (sh script) (list "sh" "-c" script))
(define (descend) (+ 1 (descend)))
(define (for-ever) (for-ever))
(define (times count action) (do ((i 0 (+ i 1))) ((= i count)) (action)))
(define (show-failure thunk)
  (guard (problem ((error-object? problem)
                   (for-each display (cons (error-object-message problem)
                                           (error-object-irritants problem)))))
    (thunk)))
(define (use-up-descriptors)
  (guard (problem ((file-error? problem) '()))
    (let ((port (open-input-file "/dev/null"))) (cons port (use-up-descriptors)))))

(parallel-workers 2)
(case (string->symbol (cadr (command-line)))
  ((name) (write (system-string->bytevector argument))
          (display (call-with-input-file argument read-line)))
  ((descriptors) (let ((port (open-output-file "log")))
                   (display (process-output (sh "cd /proc/$$/fd; echo [0-9]")))
                   (close-port port)))
  ((adopt) (let ((port (fd->port 7 textual-output)))
             (write-string "adopted " port)
             (close-port port)
             (show-failure (lambda () (fd->port 0 binary-output)))))
  ((terminal) (write (terminal? (current-output-port))))
  ((full-name) (write (user-info:parsed-full-name (user-info "ada"))))
  ((status) (write (list (process-wait (start-process (sh "exit 3"))) (parallel-map - '(1 2)))))
  ((no-pidfd) (let* ((process (start-process (sh "sleep 0.1; exit 4")))
                     (ports (use-up-descriptors)))
                (write (list (process-wait process 0.001) (process-wait process)))
                (for-each close-port ports)))
  ((forgetful) (times 100 (lambda ()
                            (open-directory ".")
                            (start-process '("true") 'stdout 'pipe)
                            (parallel-map - '(1 2))))
               (display "done"))
  ((zombies) (times 100 (lambda () (start-process '("true"))))
             (process-wait (start-process '("sleep" "0.2")))
             (times 100 (lambda () (run-process '("true"))))
             (display (process-output (sh "cat /proc/$PPID/task/*/children | wc -w"))))
  ((buffers) (let ((port (open-output-file "log")))
               (display "out ")
               (display "log " port)
               (parallel-map (lambda (n) (display "worker " port)) '(1 2))
               (display "end" port)))
  ((overflow) (show-failure (lambda () (parallel-map (lambda (n) (descend)) '(1)))))
  ((full) (show-failure
           (lambda () (parallel-map (lambda (n) (write n (open-output-file "/dev/full"))) '(1)))))
  ((orphans) (parallel-map (lambda (name)
                             (with-output-to-file "new" (lambda () (write (pid))))
                             (rename-file "new" name)
                             (for-ever))
                           '("worker"))))
"#;

fn check(sandbox: &Sandbox, program: &str) {
    let run = |line: &str| sandbox.shell(&line.replace('@', program));

    run(r"name=$(printf 'a\351'); echo text > $name; @ name $name").prints("#u8(97 233)text");

    // The shell's own listing of the folder is the fourth.
    run("@ descriptors 5</dev/null 8>/dev/null").prints("0 1 2 3\n");
    run("@ adopt 7>&1 </dev/null")
        .prints("adopted fd->port: cannot use the descriptor (Bad file descriptor):0");
    if sandbox.has_tool("script -qec true /dev/null") {
        run("script -qec '@ terminal' /dev/null").prints("#t");
    }
    if sandbox.has_tool("env --ignore-signal=CHLD true") {
        run("env --ignore-signal=CHLD @ status").prints("(3 (-1 -2))");
    }
    // The user exists only in a private view of the file system.
    sandbox.write("passwd", "ada:x:7:7:& of &,Room 1,,a&b:/:/bin/sh\n");
    if sandbox.has_tool("unshare -rm mount --bind passwd /etc/passwd") {
        run("unshare -rm sh -c 'mount --bind passwd /etc/passwd && @ full-name'")
            .prints(r#"("Ada of Ada" "Room 1" "" "a&b")"#);
    }
    run("ulimit -n 32; @ no-pidfd").prints("(#f 4)");
    run("ulimit -n 32; @ forgetful").prints("done");
    if sandbox.has_tool("cat /proc/$$/task/*/children") {
        let children: usize = run("@ zombies").succeeds().stdout.trim().parse().unwrap();
        assert!(children < 50, "{children} of 100 commands were left as zombies");
    }

    run("@ buffers; cat log").prints("out log worker worker end");
    let ended = "parallel-map: a worker ended before its work was done, with status70";
    run("BROLGA_MAX_STACK=1M @ overflow").succeeds().complains("stack overflow").mentions(ended);
    run("@ full").succeeds().complains("No space left on device").mentions(ended);

    // A worker that has ended may linger as a zombie, until its new parent collects it.
    run("@ orphans & until test -f worker; do sleep 0.01; done; kill -9 $!
         for try in $(seq 2000); do
             grep -qs '^State:.[^Z]' /proc/$(cat worker)/status || { rm worker; exit 0; }
             sleep 0.01
         done
         kill -9 $(cat worker); exit 1")
    .succeeds();
}

#[test]
fn in_the_interpreter() {
    check(&Sandbox::with(&[("parts.scm", PROGRAM)]), "brolga interp parts.scm");
}

#[test]
fn in_an_executable() {
    let sandbox = Sandbox::with(&[("parts.scm", PROGRAM)]);
    sandbox.brolga(&["build", "parts.scm"]).run().succeeds();
    check(&sandbox, "./parts");
}

#[test]
fn a_worker_never_returns_to_the_repl() {
    let session = r#"
        (import (brolga parallel) (brolga process))
        (define (descend) (+ 1 (descend)))
        (define-record-type point (make-point x) point? (x point-x))
        (parallel-map make-point '(1 2))
        (parallel-map (lambda (n) (descend)) '(1))
        (parallel-map (lambda (code) (eval code (interaction-environment))) '((+ 1 2) 'new-name))
        (parallel-map (lambda (code) (eval code (interaction-environment))) '((lambda () 1)))
        (parallel-map environment '((scheme base)))
        (guard (problem (#t (error-object-message problem)))
          (parallel-map (lambda (code) (eval code (environment '(rnrs)))) '((error 'me "mine"))))
        (process-output '("echo" "once"))
    "#;
    let sandbox = Sandbox::new();
    let mut repl = sandbox.brolga(&["repl"]);
    let finished = repl.env("BROLGA_MAX_STACK", "1M").run_with_input(session.as_bytes());
    let printed = ["(#<point x: 1> #<point x: 2>)", "(3 new-name)", r#""mine""#, r#""once\n""#];
    assert_eq!(finished.stdout.lines().collect::<Vec<_>>(), printed);
    assert_eq!(finished.stderr.matches("cannot leave its worker").count(), 2);
    finished.complains("a worker ended");
}

#[test]
fn load_takes_a_name_that_is_not_utf8() {
    let sandbox = Sandbox::with(&[("loader.scm", "(load (cadr (command-line)))")]);
    let line =
        r"name=$(printf '\351.scm'); echo '(display 1)' > $name; brolga interp loader.scm $name";
    sandbox.shell(line).prints("1");
}

#[test]
fn a_transformer_may_look_at_the_system_but_not_change_it() {
    let check = |action: &str| {
        let program = format!(
            "(import (rnrs) (srfi 170) (brolga parallel) (brolga process))
             (define-syntax act (lambda (form) {action} #'1))
             (act)"
        );
        let sandbox = Sandbox::with(&[("macro.scm", &program), ("data", "text")]);
        let finished = sandbox.brolga(&["check", "macro.scm"]).run();
        assert_eq!(sandbox.listing(), ["data", "macro.scm"]);
        assert_eq!(sandbox.read("data"), b"text");
        finished
    };
    check(r#"(directory-files ".") (file-info "data" #t) (open-file "data" binary-input 0)"#)
        .succeeds();
    for action in [
        r#"(open-file "data" binary-input open/truncate)"#,
        r#"(truncate-file "data" 0)"#,
        r#"(create-symlink "data" "link")"#,
        r#"(create-temp-file "./")"#,
        r#"(set-environment-variable! "A" "B")"#,
        r#"(run-process '("touch" "new"))"#,
        "(parallel-map - '(1))",
    ] {
        check(action).exits(1).complains("a transformer may read files");
    }
}
