//! Linking with C, and the ways in which a program that calls C can end.

use crate::support::{Run, Sandbox};

const HELPER: &str = "
int triple(int x) { return 3 * x; }
int twice(int (*f)(int), int x) { return f(f(x)); }
int answer = 42;";

const PROGRAM: &str = r#"(import (scheme base) (scheme write) (brolga ffi))
(define triple (foreign-procedure "triple" (int) int))
(define next (foreign-callable (lambda (x) (+ x 1)) (int) int))
(write (list (triple 5)
             ((foreign-procedure "twice" (void* int) int) (foreign-callable-entry-point next) 1)
             (foreign-ref 'int (foreign-entry "answer") 0)
             ((foreign-procedure "strlen" (string) size_t) "four")
             ((foreign-procedure "cbrt" (double) double) 8.0)
             (and (foreign-entry? "optional") (foreign-procedure "optional" () void))))"#;

const OUTPUT: &str = "(15 3 42 4 2.0 #f)";
const CAN_LINK_STATICALLY: &str = "echo 'int main(){}' | cc -static -x c - -lm -o /dev/null";

/// Has the helper as an object file, an archive in `static/`, and a shared object in `shared/`.
fn with_helper() -> Sandbox {
    let sandbox = Sandbox::with(&[("helper.c", HELPER), ("main.scm", PROGRAM)]);
    let build = "mkdir static shared && cc -fPIC -c helper.c && ar rc static/libhelper.a helper.o \
                 && cc -shared helper.o -o shared/libhelper.so";
    sandbox.shell(build).succeeds();
    sandbox
}

#[test]
fn objects_archives_and_shared_libraries_are_linked() {
    let sandbox = with_helper();
    sandbox.shell("brolga build main.scm helper.o && ./main").prints(OUTPUT);
    sandbox
        .shell("brolga build -L shared -l helper main.scm && cd static && ../main")
        .prints(OUTPUT);
    sandbox.shell("brolga run -Lstatic -lhelper main.scm").prints(OUTPUT);
    sandbox.assert_no_temporary_files();
}

#[test]
fn a_computed_name_is_found_in_an_object_file() {
    let sandbox = with_helper();
    let program = r#"(import (chezscheme))
        (display ((foreign-procedure (cadr (command-line)) (int) int) 2))"#;
    sandbox.write("computed.scm", program);
    sandbox.shell("brolga build computed.scm helper.o && ./computed triple").prints("6");
}

#[test]
fn a_static_executable_has_the_functions_that_it_names() {
    let sandbox = with_helper();
    if !sandbox.has_tool(CAN_LINK_STATICALLY) {
        return;
    }
    let more = r#"(load-shared-object "libhelper.so") (foreign-entry (string-append "put" "env"))"#;
    sandbox.write("main.scm", [PROGRAM, more].concat());
    let finished = sandbox.shell("brolga build --static main.scm -L static -l helper && ./main");
    finished.exits(70).mentions(OUTPUT).complains("that its source names, and lacks \"putenv\"");
    let finished = sandbox.shell("brolga build --static main.scm -L shared -l helper");
    finished.exits(1).complains("cannot find the C library `helper` (libhelper.a)");
}

#[test]
fn what_is_missing_is_named() {
    let sandbox = with_helper();
    let build = |arguments: &str| sandbox.shell(&format!("brolga build main.scm {arguments}"));
    build("-l helper").exits(1).complains("cannot find the C library `helper`");
    build("-l m")
        .exits(1)
        .complains("no library or object file defines these C functions:")
        .complains("answer (main.scm:6:47)")
        .complains("triple (main.scm:2:16)");
    build("absent.o").exits(1).complains("cannot read `absent.o`");
    build("-L absent").exits(1).complains("cannot look for libraries in `absent`");
    build("helper.c").exits(2).complains("`helper.c` is not an object file");
    build("helper.o -o helper.o").exits(2).complains("helper.o");
    build("-c -l m").exits(2);
    assert!(!sandbox.path("main").exists());
    let finished = sandbox.brolga(&["main.scm"]).run().exits(70);
    finished.complains("no library that is loaded or linked defines \"triple\"\n  at <top level>");
}

const ENDINGS: &str = r#"(import (chezscheme))
(define-ftype Start (function (void*) void*))
(define (recurse n) (+ 1 (recurse n)))
(define (callback procedure) (make-ftype-pointer Start procedure))
(define (call procedure) ((ftype-ref Start () (callback procedure)) 0))
(display "before ")
(case (string->symbol (cadr (command-line)))
  ((c-exit) ((foreign-procedure "exit" (int) void) 3))
  ((exit) ((foreign-procedure "printf" (string) int) "from C") (call (lambda (x) (exit 4))))
  ((error) (call (lambda (x) (vector-ref x 0))))
  ((overflow) (call recurse))
  ((nesting) (letrec ((nested (ftype-ref Start () (callback (lambda (x) (nested x)))))) (nested 0)))
  ((wild) (foreign-set! 'int (foreign-alloc 4) (expt 2 50) 0))
  ((thread)
   (let ((thread (foreign-alloc 8)))
     ((foreign-procedure "pthread_create" (void* void* (* Start) void*) int)
      thread 0 (callback values) 0)
     ((foreign-procedure "pthread_join" (uptr void*) int) (foreign-ref 'uptr thread 0) 0))))"#;

#[test]
fn a_program_that_calls_c_ends_with_its_output_and_a_reason() {
    let sandbox = Sandbox::with(&[("endings.scm", ENDINGS)]);
    sandbox.brolga(&["build", "endings.scm"]).run().succeeds();
    for command in ["./endings", "brolga interp endings.scm"] {
        let end = |how: &str| sandbox.shell(&format!("BROLGA_MAX_STACK=16M {command} {how}"));
        end("c-exit").exits(3).mentions("before ");
        end("exit").exits(4).mentions("before from C");
        end("error").exits(70).complains("at lambda (endings.scm:10:").complains("at call (");
        end("overflow").exits(70).mentions("before ").complains("stack overflow");
        end("nesting").exits(70).complains("25000 calls of C are waiting for callbacks");
        end("wild").exits(70).mentions("before ").complains("invalid memory reference");
        end("thread").exits(70).complains("a callback was called from a thread that C started");
    }
}

#[test]
fn a_transformer_may_declare_foreign_procedures_but_not_call_them() {
    let library = r#"(library (binding) (export c-abs twice) (import (chezscheme))
        (define (twice x) (* 2 x))
        (define c-abs
          (begin (load-shared-object "libc.so.6") (foreign-procedure "abs" (int) int))))"#;
    let program = |transformer: &str| {
        format!(
            "(import (chezscheme) (binding))
             (define-syntax computed (lambda (form) {transformer}))
             (display (c-abs (computed)))"
        )
    };
    let sandbox = Sandbox::with(&[("binding.sls", library), ("good.scm", &program("(twice -2)"))]);
    sandbox.brolga(&["interp", "good.scm"]).run().prints("4");
    for transformer in ["(c-abs -2)", "(foreign-ref 'int 4096 0)"] {
        sandbox.write("bad.scm", program(transformer));
        sandbox.brolga(&["check", "bad.scm"]).run().exits(1).complains("or call C");
    }
}

#[test]
fn the_repl_goes_on_after_an_error_in_a_callback() {
    let input = r#"(import (brolga ffi))
        (define-ftype Unary (function (int) int))
        (define call (ftype-ref Unary () (make-ftype-pointer Unary (lambda (x) (quotient 10 x)))))
        (call 0)
        (call 2)
        ((foreign-procedure "strlen" (void*) int) 0)
        (call 5)"#;
    let finished = Sandbox::new().brolga(&["repl"]).run_with_input(input.as_bytes());
    finished.mentions("5\n2\n").complains("quotient").complains("strlen: invalid memory reference");
}
