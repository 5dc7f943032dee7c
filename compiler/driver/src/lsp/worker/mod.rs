//! The process that expands one program for the server, and the server's side of talking to it.
//!
//! It reads an [`Errand`] from standard input, writes the result to standard output, and ends.

mod analyse;
mod explain;

use std::io::{self, ErrorKind, Read, Write};
use std::net::Shutdown;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use brolga_front::{Expander, Options};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::forms::Forms;
use crate::cleanup::Job;
use crate::failure::{Failure, OrCannot, Result, Status};

/// How often a waiting server asks itself whether it still wants the result.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// A worker stops its macros itself. This is for whatever else may go on for too long.
const TIME_LIMIT: Duration = Duration::from_secs(60);
/// Several workers may run at once, unasked, so each gets less than a build would.
const MACRO_HEAP: &str = "1G";
/// A worker makes many small objects and is soon gone. So the GNU C library should take memory in
/// large steps and huge pages, and keep what is freed at hand.
const MALLOC_TUNABLES: &str = "glibc.malloc.arena_max=1:glibc.malloc.hugetlb=1:\
    glibc.malloc.top_pad=8388608:glibc.malloc.mmap_threshold=33554432:\
    glibc.malloc.tcache_count=65535";

#[derive(Serialize, Deserialize)]
pub struct Errand {
    pub goal: Goal,
    pub entry_point: PathBuf,
    /// The texts that stand in for files on the disk.
    pub overlays: Vec<(PathBuf, String)>,
    pub settings: ExpansionSettings,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Goal {
    /// Gives an `Analysis`.
    Analyse,
    /// Gives a list of `Hint`s.
    Explain,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct ExpansionSettings {
    pub search_first: Vec<PathBuf>,
    pub search_last: Vec<PathBuf>,
    pub features: Vec<String>,
    pub macro_seconds: u64,
}

/// Why a worker gave no result.
pub enum Mishap {
    Unwanted,
    /// With a message for the user.
    Failed(String),
}

impl From<io::Error> for Mishap {
    fn from(error: io::Error) -> Mishap {
        Mishap::Failed(format!("cannot run a process to check this file: {error}"))
    }
}

impl Errand {
    /// Has a worker do this. It is killed once `is_wanted`, given the time so far, says no.
    pub fn run<T: DeserializeOwned>(
        &self,
        is_wanted: impl Fn(Duration) -> bool,
    ) -> std::result::Result<T, Mishap> {
        let started = Instant::now();
        let time_limit = TIME_LIMIT + 4 * Duration::from_secs(self.settings.macro_seconds);
        let (mut socket, job) = self.start_worker()?;
        let mut reply = Vec::new();
        while let Err(error) = socket.read_to_end(&mut reply) {
            if error.kind() != ErrorKind::WouldBlock {
                break;
            }
            if !is_wanted(started.elapsed()) {
                return Err(Mishap::Unwanted);
            }
            if started.elapsed() > time_limit {
                let seconds = time_limit.as_secs();
                return Err(Mishap::Failed(format!("checking this took over {seconds} seconds")));
            }
        }
        if let Ok(result) = serde_json::from_slice(&reply) {
            // The answer need not wait while the system takes the worker's memory back.
            let _ = super::spawn(move || drop(job));
            return Ok(result);
        }
        Err(Mishap::Failed(format!(
            "checking this file ended early ({})\n\
             hint: a macro may have run out of memory or time; `brolga check` says more",
            job.wait()?
        )))
    }

    fn start_worker(&self) -> io::Result<(UnixStream, Job)> {
        let task = serde_json::to_vec(self)?;
        // Unlike a pipe, a socket can time a read out, and raises no signal if the worker has gone.
        let (mut ours, theirs) = UnixStream::pair()?;
        // This name goes on working after an upgrade has replaced the file.
        let mut command = Command::new("/proc/self/exe");
        command.args(["lsp", "--worker"]).stderr(Stdio::null());
        command.stdin(OwnedFd::from(theirs.try_clone()?)).stdout(OwnedFd::from(theirs));
        for (name, value) in [("BROLGA_MAX_HEAP", MACRO_HEAP), ("GLIBC_TUNABLES", MALLOC_TUNABLES)]
        {
            if std::env::var_os(name).is_none() {
                command.env(name, value);
            }
        }
        let job = Job::spawn(&mut command)?;
        drop(command);
        ours.write_all(&task)?;
        ours.shutdown(Shutdown::Write)?;
        ours.set_read_timeout(Some(POLL_INTERVAL))?;
        Ok((ours, job))
    }

    /// `options` say what is wanted of the expander. Where to look is filled in here.
    fn expander(&self, options: Options) -> Expander {
        let ExpansionSettings { search_first, mut search_last, features, macro_seconds } =
            self.settings.clone();
        if let Some(folder) = self.library_root() {
            search_last.insert(0, folder);
        }
        let options = Options { search_first, search_last, features, ..options };
        let mut expander = brolga_interp::impatient_expander(options, macro_seconds);
        for (path, text) in &self.overlays {
            expander.overlay(path, text.clone().into_bytes());
        }
        expander
    }

    fn entry_text(&self) -> Option<String> {
        let overlay = self.overlays.iter().find(|(path, _)| *path == self.entry_point);
        overlay.map(|(_, text)| text.clone()).or_else(|| super::workspace::read(&self.entry_point))
    }

    /// The library `(a b)` in `lib/a/b.sld` is found from `lib`, and so are those that it imports.
    fn library_root(&self) -> Option<PathBuf> {
        let text = self.entry_text()?;
        if !text.contains("(define-library") && !text.contains("(library") {
            return None;
        }
        let library = Forms::read(&self.entry_point, &text).libraries().into_iter().next()?;
        // A version, which is a list of its own, is no part of the path.
        let name = library.name[1..].split(['(', ')']).next()?;
        self.entry_point.ancestors().nth(name.split_whitespace().count()).map(Path::to_owned)
    }
}

pub fn serve_one_job() -> Result<Status> {
    let task = io::read_to_string(io::stdin()).or_cannot("read the server's task")?;
    let task: Errand = serde_json::from_str(&task).map_err(|it| Failure::usage(it.to_string()))?;
    // As `load` looks in the current folder first, that must be where the program would run.
    if let Some(folder) = task.entry_point.parent() {
        let _ = std::env::set_current_dir(folder);
    }
    let reply = match task.goal {
        Goal::Analyse => serde_json::to_string(&analyse::analyse(&task)),
        Goal::Explain => serde_json::to_string(&explain::hints(&task)),
    };
    send_reply(&reply.map_err(Failure::internal)?).or_cannot("answer the server")?;
    Ok(Status::SUCCESS)
}

fn send_reply(reply: &str) -> io::Result<()> {
    let mut socket = UnixStream::from(io::stdout().as_fd().try_clone_to_owned()?);
    socket.write_all(reply.as_bytes())?;
    // This tells the server that the reply is whole sooner than ending does.
    socket.shutdown(Shutdown::Write)
}
