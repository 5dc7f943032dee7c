//! Runs one process, and takes its time and peak memory.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{Read, Seek};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

const TIMEOUT_SECONDS: u32 = 600;

/// A command that can be run any number of times.
#[derive(Clone)]
pub struct BenchJob {
    words: Vec<OsString>,
    input: Option<PathBuf>,
    variables: Vec<(&'static str, OsString)>,
}

pub struct Measured {
    pub seconds: f64,
    /// In the program and in the kernel. Other work on the machine disturbs this less.
    pub processor_seconds: f64,
    pub peak_megabytes: f64,
    pub output: String,
    pub error_output: String,
}

impl BenchJob {
    pub fn new(words: &[&dyn AsRef<OsStr>]) -> BenchJob {
        let words = words.iter().map(|word| word.as_ref().to_owned()).collect();
        BenchJob { words, input: None, variables: Vec::new() }
    }

    pub fn with_variable(mut self, name: &'static str, value: impl Into<OsString>) -> BenchJob {
        self.variables.push((name, value.into()));
        self
    }

    pub fn with(mut self, more: &[String]) -> BenchJob {
        self.words.extend(more.iter().map(OsString::from));
        self
    }

    pub fn reading(self, input: Option<PathBuf>) -> BenchJob {
        BenchJob { input, ..self }
    }

    pub fn run(&self) -> Result<Measured> {
        let name = self.words.join(OsStr::new(" ")).display().to_string();
        let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
        command.envs(self.variables.iter().cloned());
        command.stdin(
            self.input.as_ref().map(File::open).transpose()?.map_or(Stdio::null(), Stdio::from),
        );
        // SAFETY: `alarm` is safe after a fork, and its timer survives `exec`.
        unsafe { command.pre_exec(|| Ok(_ = libc::alarm(TIMEOUT_SECONDS))) };

        let started = Instant::now();
        let child = command
            .spawn()
            .map(|child| child.id())
            .with_context(|| format!("cannot start {name}"))?;
        let mut status = 0;
        // SAFETY: all zeros is a valid `rusage`, and `wait4` writes only through its two pointers.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            ensure!(
                libc::wait4(child as libc::pid_t, &mut status, 0, &mut usage) > 0,
                "lost {name}"
            );
            usage
        };
        let seconds = started.elapsed().as_secs_f64();
        ensure!(
            status == 0,
            "{name} failed: {}",
            contents(stderr)?.lines().next().unwrap_or_default()
        );
        let in_seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
        Ok(Measured {
            seconds,
            processor_seconds: in_seconds(usage.ru_utime) + in_seconds(usage.ru_stime),
            peak_megabytes: usage.ru_maxrss as f64 / 1024.0,
            output: contents(stdout)?,
            error_output: contents(stderr)?,
        })
    }
}

/// Runs the jobs in turn so many times, and gives each one's quickest run. Noise only ever adds.
pub fn interleave(jobs: &[BenchJob], rounds: usize) -> Result<Vec<Measured>> {
    let mut best: Vec<Measured> = jobs.iter().map(BenchJob::run).collect::<Result<_>>()?;
    for _ in 1..rounds {
        for (job, best) in jobs.iter().zip(&mut best) {
            let measured = job.run()?;
            if measured.seconds < best.seconds {
                *best = measured;
            }
        }
    }
    Ok(best)
}

fn contents(mut file: File) -> Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into())
}
