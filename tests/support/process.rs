//! Runs a command under a time limit, and asserts on what it did.

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};

/// Only there to stop a hang: far more than any test needs on a busy machine.
const TIMEOUT_SECONDS: u32 = 180;
/// Stops a program that prints for ever before it fills the disk.
const MAX_FILE_BYTES: u64 = 1 << 30;

#[derive(Debug)]
pub struct Finished {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
    /// The most memory that was resident at once.
    pub peak_bytes: u64,
}

pub trait Run {
    fn run_with_input(&mut self, input: &[u8]) -> Finished;

    fn run(&mut self) -> Finished {
        self.run_with_input(b"")
    }
}

/// Sees to it that a command which hangs, or prints for ever, is stopped.
pub fn limit_time(command: &mut Command) -> &mut Command {
    let limit = |bound| libc::rlimit { rlim_cur: bound, rlim_max: bound };
    // SAFETY: these calls are safe after a fork, and what they set survives `exec`.
    unsafe {
        command.pre_exec(move || {
            libc::alarm(TIMEOUT_SECONDS);
            // Unlike the alarm, this also reaches whatever a shell starts.
            libc::setrlimit(libc::RLIMIT_CPU, &limit(TIMEOUT_SECONDS.into()));
            libc::setrlimit(libc::RLIMIT_FSIZE, &limit(MAX_FILE_BYTES));
            Ok(())
        });
    }
    command
}

impl Run for Command {
    fn run_with_input(&mut self, input: &[u8]) -> Finished {
        let [mut stdin, stdout, stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
        stdin.write_all(input).and_then(|()| stdin.rewind()).unwrap();
        self.stdin(stdin).stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
        limit_time(self);
        let child = self.spawn().map(|child| child.id() as libc::pid_t);
        let child = child.unwrap_or_else(|error| panic!("cannot start {self:?}: {error}"));
        let mut status = 0;
        // SAFETY: all zeros is a valid `rusage`, and `wait4` writes only to its two pointers.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            assert_eq!(libc::wait4(child, &mut status, 0, &mut usage), child);
            usage
        };
        let status = ExitStatus::from_raw(status);
        assert_ne!(status.signal(), Some(libc::SIGALRM), "{self:?} timed out");
        let peak_bytes = usage.ru_maxrss as u64 * 1024;
        Finished { status, stdout: read_back(stdout), stderr: read_back(stderr), peak_bytes }
    }
}

fn read_back(mut file: File) -> String {
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
    String::from_utf8_lossy(&bytes).into()
}

impl Finished {
    #[track_caller]
    pub fn exits(self, status: i32) -> Finished {
        assert_eq!(
            self.status.code(),
            Some(status),
            "{}\n{}{}",
            self.status,
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn succeeds(self) -> Finished {
        self.exits(0)
    }

    /// Asserts success with exactly this output, and nothing on standard error.
    #[track_caller]
    pub fn prints(self, expected: &str) {
        let finished = self.succeeds();
        assert_eq!((&*finished.stdout, &*finished.stderr), (expected, ""));
    }

    /// Asserts that standard output contains this.
    #[track_caller]
    pub fn mentions(self, part: &str) -> Finished {
        assert!(self.stdout.contains(part), "no {part:?} in:\n{}", self.stdout);
        self
    }

    /// Asserts that standard error contains this.
    #[track_caller]
    pub fn complains(self, part: &str) -> Finished {
        assert!(self.stderr.contains(part), "no {part:?} in:\n{}", self.stderr);
        self
    }
}
