//! `brolga run` and `brolga interp`: the program gets the process, and both behave alike.

use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use crate::support::{Run, Sandbox};
use crate::{FAULTY, HELLO};

const ENGINES: [&str; 2] = ["run", "interp"];

#[test]
fn everything_after_the_file_is_the_programs() {
    let sandbox = Sandbox::with(&[("dir/echo.scm", "(write (command-line))")]);
    for engine in ENGINES {
        let args = [engine, "-D", "x", "dir/echo.scm", "--help", "--", "-I", "a b", "", "λ"];
        sandbox.brolga(&args).run().prints(r#"("dir/echo.scm" "--help" "--" "-I" "a b" "" "λ")"#);
        sandbox.brolga(&[engine, "dir/echo.scm", "--"]).run().prints(r#"("dir/echo.scm" "--")"#);
    }
}

#[test]
fn a_file_alone_means_run() {
    let sandbox =
        Sandbox::with(&[HELLO, ("script", "#!/usr/bin/env brolga\n(write (command-line))")]);
    sandbox.shell("brolga hello.scm && brolga -O0 hello.scm").prints("hello\nhello\n");
    sandbox.shell("brolga script -x").prints(r#"("script" "-x")"#);
    sandbox
        .shell("cp script tool && chmod +x tool && ./tool build")
        .prints(r#"("./tool" "build")"#);
}

#[test]
fn the_program_has_our_streams_and_environment() {
    let text = r#"(display (read-line))
                  (display (get-environment-variable "GREETING") (current-error-port))"#;
    let sandbox = Sandbox::with(&[("streams.scm", text)]);
    for engine in ENGINES {
        let finished = sandbox.shell(&format!("echo in | GREETING=hi brolga {engine} streams.scm"));
        assert_eq!((&*finished.stdout, &*finished.stderr), ("in", "hi"));
    }
}

#[test]
fn the_program_may_come_from_a_pipe() {
    for engine in ENGINES {
        Sandbox::new()
            .shell(&format!("echo '(display 42)' | brolga {engine} /dev/stdin"))
            .prints("42");
    }
}

#[test]
fn statuses_tell_the_endings_apart() {
    let sandbox =
        Sandbox::with(&[HELLO, FAULTY, ("exit.scm", "(exit 42)"), ("raise.scm", "(raise 1)")]);
    for engine in ENGINES {
        for (file, status) in
            [("hello.scm", 0), ("faulty.scm", 1), ("exit.scm", 42), ("raise.scm", 70)]
        {
            sandbox.brolga(&[engine, file]).run().exits(status);
        }
    }
    assert_eq!(sandbox.listing(), ["exit.scm", "faulty.scm", "hello.scm", "raise.scm"]);
    sandbox.assert_no_temporary_files();
}

#[test]
fn a_signal_reaches_the_program_and_even_a_kill_leaves_nothing() {
    let sandbox = Sandbox::with(&[("wait.scm", "(newline) (flush-output-port) (read-line)")]);
    for engine in ENGINES {
        for signal in [libc::SIGTERM, libc::SIGKILL] {
            let mut command = sandbox.brolga(&[engine, "wait.scm"]);
            let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
            let _held_open = child.stdin.take();
            child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
            // SAFETY: `kill` touches no memory, and the child is ours.
            unsafe { libc::kill(child.id() as libc::pid_t, signal) };
            assert_eq!(child.wait().unwrap().signal(), Some(signal));
            sandbox.assert_no_temporary_files();
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let sandbox = Sandbox::with(&[("yes.scm", "(let loop () (display \"y\n\") (loop))")]);
    for engine in ENGINES {
        sandbox.shell(&format!("brolga {engine} yes.scm | head -n 2")).prints("y\ny\n");
    }
}

#[test]
fn deep_nesting_works_in_four_gigabytes_and_a_small_stack() {
    let text = format!("(display {}0{})", "(+ 1 ".repeat(10_000), ")".repeat(10_000));
    let sandbox = Sandbox::with(&[("deep.scm", &text)]);
    for engine in ENGINES {
        let line = format!("ulimit -v 4000000; ulimit -s 1024; brolga {engine} deep.scm");
        sandbox.shell(&line).prints("10000");
    }
}
