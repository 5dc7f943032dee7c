//! Threads and signal handlers, where they meet the world outside the program.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};

use crate::support::{Run, Sandbox, limit_time};

const PRELUDE: &str = "
(import (scheme base) (scheme process-context) (scheme read) (scheme write) (srfi 18))
(define (spawn thunk) (thread-start! (make-thread thunk)))
(define (say datum) (write datum) (newline) (flush-output-port))
(define role (string->symbol (cadr (command-line))))
";

/// A program that is running, with pipes to and from it.
pub struct Conversation {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Conversation {
    pub fn start(command: &mut Command) -> Conversation {
        let command = limit_time(command).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        Conversation { child, output }
    }

    fn tell(&mut self, text: &str) {
        self.child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    pub fn next_line(&mut self) -> String {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        line.trim_end().to_owned()
    }

    #[track_caller]
    fn says(&mut self, expected: &str) {
        assert_eq!(self.next_line(), expected);
    }

    pub fn signal(&self, signal: libc::c_int) {
        // SAFETY: the call takes no pointers, and the child has not been waited for.
        assert_eq!(unsafe { libc::kill(self.child.id() as libc::pid_t, signal) }, 0);
    }

    /// Its input stays open meanwhile.
    pub fn status(&mut self) -> ExitStatus {
        let _input = self.child.stdin.take();
        self.child.wait().unwrap()
    }
}

impl Drop for Conversation {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// Calls `test` once for each engine, with a function that starts the program in some role.
fn in_both_engines(program: &str, test: impl Fn(&dyn Fn(&str) -> Conversation)) {
    let sandbox = Sandbox::with(&[("main.scm", &format!("{PRELUDE}{program}"))]);
    sandbox.brolga(&["build", "main.scm"]).run().prints("");
    test(&|role| Conversation::start(sandbox.command(sandbox.path("main")).arg(role)));
    test(&|role| Conversation::start(&mut sandbox.brolga(&["interp", "main.scm", role])));
}

const STANDARD_STREAMS: &str = "
(case role
  ((reader)
   (spawn (lambda () (thread-sleep! 0.01) (say 'awake)))
   (say (read))
   (spawn (lambda () (let loop () (loop))))
   (say (read-line))
   (say (read-line)))
  ;; The writer fills the pipe, which is emptied only after all the input has been taken.
  ((filter)
   (let ((writer (spawn (lambda () (write-string (make-string 1000000 #\\x)) (newline)))))
     (thread-yield!)
     (let ((length (string-length (read-line))))
       (thread-join! writer)
       (say length))))
  ((quitter)
   (spawn (lambda () (read-line)))
   (thread-sleep! 0.01)
   (say 'leaving)))";

#[test]
fn waiting_for_a_standard_stream_holds_up_one_thread() {
    in_both_engines(STANDARD_STREAMS, |start| {
        let mut reader = start("reader");
        reader.tell("(half a ");
        reader.says("awake");
        reader.tell("list) rest\nnext");
        reader.says("(half a list)");
        reader.says("\" rest\"");
        reader.tell(" line\n");
        reader.says("\"next line\"");
        assert!(reader.status().success());

        let mut filter = start("filter");
        filter.tell(&format!("{}\n", "y".repeat(500_000)));
        assert!(filter.next_line() == "x".repeat(1_000_000));
        filter.says("500000");

        let mut quitter = start("quitter");
        quitter.says("leaving");
        assert!(quitter.status().success());
    });
}

const SIGNALS: &str = "
(import (only (brolga process) set-signal-handler! signal-handler))
(define (spin) (let loop () (loop)))
(define (until-signal thunk)
  (say (call/cc (lambda (escape)
                  (set-signal-handler! 'SIGINT escape)
                  (say 'ready)
                  (thunk)))))
(case role
  ((escapes)
   (until-signal spin)
   (until-signal read-line)
   (until-signal (lambda () (thread-sleep! 1000)))
   (until-signal (lambda () (thread-join! (spawn spin))))
   (until-signal (lambda () (let loop () (thread-yield!) (loop))))
   (set-signal-handler! 'SIGINT 'ignore)
   (say (signal-handler 'SIGINT))
   (say (read-line))
   (set-signal-handler! 'SIGINT 'default)
   (say (signal-handler 2))
   (spin))
  ((returns)
   (let ((mutex (make-mutex)) (changed (make-condition-variable)) (count 0))
     (set-signal-handler! 'SIGUSR1 (lambda (signal) (set! count (+ count 1)) (say signal)))
     (say 'ready)
     (say (read-line))
     (do () ((= count 2)) (mutex-unlock! mutex changed))
     (set-signal-handler! 15 (lambda (signal) (exit signal)))
     (dynamic-wind values (lambda () (say 'working) (spin)) (lambda () (say 'tidied))))))";

#[test]
fn signals_reach_a_program_that_loops_or_waits() {
    in_both_engines(SIGNALS, |start| {
        let mut program = start("escapes");
        for _ in 0..5 {
            program.says("ready");
            program.signal(libc::SIGINT);
            program.says("SIGINT");
        }
        program.says("ignore");
        program.signal(libc::SIGINT);
        program.tell("alive\n");
        program.says("\"alive\"");
        program.says("default");
        program.signal(libc::SIGINT);
        assert_eq!(program.status().signal(), Some(libc::SIGINT));

        let mut program = start("returns");
        program.says("ready");
        program.tell("one ");
        program.signal(libc::SIGUSR1);
        program.says("SIGUSR1");
        program.tell("line\n");
        program.says("\"one line\"");
        program.signal(libc::SIGUSR1);
        program.says("SIGUSR1");
        program.says("working");
        program.signal(libc::SIGTERM);
        program.says("tidied");
        assert_eq!(program.status().code(), Some(15));
    });
}

#[test]
fn the_repl_runs_threads_between_entries_and_survives_their_failures() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.brolga(&["repl"]);
    let mut repl = Conversation::start(command.env("BROLGA_MAX_STACK", "1M").stderr(Stdio::null()));
    repl.tell(
        "(define (spin) (spin))
         (import (srfi 18))
         (define (spawn thunk) (thread-start! (make-thread thunk)))
         (define spinner (spawn spin))
         (define later (spawn (lambda () (thread-sleep! 0.05)
                                         (display \"later\\n\") (flush-output-port))))
        ",
    );
    repl.says("later");
    repl.tell(
        "(thread-terminate! spinner)
         (define bottomless (spawn (lambda () (let down () (+ 1 (down))))))
         (thread-join! bottomless)
         (thread-name (current-thread))
         (guard (e (#t (terminated-thread-exception? e))) (thread-join! bottomless))
         (thread-join! (make-thread list))
         (thread-join! (spawn (lambda () 'fine)))
         (define quitter (spawn (lambda () (thread-sleep! 0.01) (exit 7))))
        ",
    );
    for expected in ["primordial", "#t", "fine"] {
        repl.says(expected);
    }
    assert_eq!(repl.status().code(), Some(7));
}

/// With no threads, the program blocks. The other end is the test.
const IPV6_CLIENT: &str = "
(import (srfi 106) (brolga net))
(let* ((server (make-listening-socket \"::1\" \"0\"))
       (client (make-client-socket \"::1\" (symbol->string role) *af-inet6*)))
  (say (socket-local-address server))
  (socket-send client (string->utf8 (socket-peer-address client)))
  (say (utf8->string (read-bytevector 100 (socket-input-port client))))
  (set-socket-timeout! server 0.01)
  (say (guard (e (#t (socket-timeout-error? e))) (socket-accept server))))";

#[test]
fn sockets_work_over_ipv6() {
    let Ok(listener) = TcpListener::bind("[::1]:0") else {
        return eprintln!("skipping a check, because this machine has no IPv6 loopback address");
    };
    in_both_engines(IPV6_CLIENT, |start| {
        let mut client = start(&listener.local_addr().unwrap().port().to_string());
        client.says("\"::1\"");
        let (mut connection, mut greeting) = (listener.accept().unwrap().0, [0; 3]);
        connection.read_exact(&mut greeting).unwrap();
        connection.write_all(&[b"hello, ", &greeting[..]].concat()).unwrap();
        drop(connection);
        client.says("\"hello, ::1\"");
        client.says("#t");
    });
}

#[test]
fn a_static_executable_has_the_c_library_s_resolver_only_if_it_has_sockets() {
    let server = "(import (scheme write) (brolga net))
                  (write (socket-local-address (make-listening-socket \"127.0.0.1\" 0)))";
    let sandbox = Sandbox::with(&[crate::HELLO, ("server.scm", server)]);
    let has_resolver = |name: &str| {
        sandbox.brolga(&["build", "--static", &format!("{name}.scm")]).run().prints("");
        sandbox.read(name).windows(5).any(|bytes| bytes == b"gaih_")
    };
    assert_eq!(["hello", "server"].map(has_resolver), [false, true]);
    sandbox.command(sandbox.path("server")).run().prints("\"127.0.0.1\"");
}

#[test]
fn only_programs_with_threads_have_polls() {
    let program = |body: &str| {
        format!("(import (scheme base) (scheme read) (srfi 18)) (define (f) (read) (f)) {body}")
    };
    let sandbox = Sandbox::with(&[
        ("alone.scm", &program("(mutex-lock! (make-mutex)) (thread-sleep! 1) (f)")),
        ("together.scm", &program("(thread-start! (make-thread f))")),
    ]);
    let has_polls = |file| {
        let code = sandbox.brolga(&["emit", "closure", file]).run().succeeds().stdout;
        code.contains("interrupt-due?")
    };
    assert_eq!(["alone.scm", "together.scm"].map(has_polls), [false, true]);
}
