//! Runs a command and collects what it prints, within bounds on time and size.

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use super::observation::{Observation, ProcessEnding};
use crate::cleanup::Job;
use crate::failure::Status;

pub const MAX_BYTES: usize = 256 << 20;

struct CapturedStream {
    /// Gone once it has reached its end.
    pipe: Option<File>,
    bytes: Vec<u8>,
}

pub fn capture(command: &mut Command, timeout: Duration) -> io::Result<Observation> {
    let start = Instant::now();
    let mut job = Job::spawn(command.stdout(Stdio::piped()).stderr(Stdio::piped()))?;
    let pipes =
        [job.child.stdout.take().map(OwnedFd::from), job.child.stderr.take().map(OwnedFd::from)];
    let mut streams =
        pipes.map(|pipe| CapturedStream { pipe: pipe.map(File::from), bytes: Vec::new() });
    let ending = loop {
        // Asked first, so that silence afterwards means that all its output has been read. The
        // pipes alone cannot tell: a process that the command left behind may hold them open.
        let has_ended = job.has_ended();
        let was_silent = !read_some(&mut streams)?;
        if has_ended && was_silent {
            let status = job.wait()?;
            break match status.code() {
                Some(code) => ProcessEnding::Exited(Status(code as u8)),
                None => ProcessEnding::Signalled(status.signal().unwrap_or_default()),
            };
        } else if streams.iter().any(|stream| stream.bytes.len() > MAX_BYTES) {
            break ProcessEnding::Flooded;
        } else if start.elapsed() > timeout {
            break ProcessEnding::TimedOut;
        }
    };
    let [output, errors] = streams.map(|stream| stream.bytes);
    Ok(Observation { output, errors, ending })
}

/// Waits briefly for either stream, and says whether one had news.
fn read_some(streams: &mut [CapturedStream; 2]) -> io::Result<bool> {
    let mut polled = streams.each_ref().map(|stream| libc::pollfd {
        fd: stream.pipe.as_ref().map_or(-1, File::as_raw_fd),
        events: libc::POLLIN,
        revents: 0,
    });
    let milliseconds = if streams.iter().any(|stream| stream.pipe.is_some()) { 20 } else { 1 };
    // SAFETY: the pointer and the length describe `polled`.
    let ready = unsafe { libc::poll(polled.as_mut_ptr(), polled.len() as _, milliseconds) };
    let mut buffer = [0; 1 << 16];
    for (stream, polled) in streams.iter_mut().zip(polled) {
        if polled.revents != 0
            && let Some(pipe) = &mut stream.pipe
        {
            match pipe.read(&mut buffer)? {
                0 => stream.pipe = None,
                count => stream.bytes.extend_from_slice(&buffer[..count]),
            }
        }
    }
    Ok(ready != 0)
}
