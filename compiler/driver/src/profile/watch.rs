//! Runs a profiled executable, and reads its samples while it runs.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd, RawFd};
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitStatus};
use std::sync::atomic::Ordering;
use std::thread;
use std::time::Duration;

use brolga_runtime::samples::{Log, Sample};

use crate::cleanup::Guest;
use crate::failure::{OrCannot, Result};
use crate::launch::{Launch, memory_file};

/// Far less than the time in which a program can fill the log.
const PAUSE: Duration = Duration::from_millis(2);

pub struct SampleWatcher {
    /// Holds the log.
    file: File,
}

impl SampleWatcher {
    pub fn new() -> Result<SampleWatcher> {
        Ok(SampleWatcher { file: memory_file().or_cannot("make room for the profile")? })
    }

    /// Where the executable will find the log. It closes that before the program's own code runs.
    pub fn descriptor(&self) -> RawFd {
        self.file.as_raw_fd()
    }

    pub fn run(
        self,
        executable: &[u8],
        code_bytes: u32,
        command_line: &[OsString],
        mut visit: impl FnMut(Sample),
    ) -> Result<ExitStatus> {
        let log = self.file.set_len(Log::BYTES as u64).and_then(|()| Log::map(self.file.as_fd()));
        let log = log.or_cannot("make room for the profile")?;
        log.code_bytes.store(code_bytes, Ordering::Relaxed);
        let guest = self.start(executable, command_line).or_cannot("start the compiled program")?;
        while !guest.has_ended() {
            log.drain(&mut visit);
            thread::sleep(PAUSE);
        }
        log.drain(&mut visit);
        guest.wait().or_cannot("wait for the program")
    }

    fn start(&self, executable: &[u8], command_line: &[OsString]) -> io::Result<Guest> {
        let (launch, log) = (Launch::new(executable, command_line)?, self.descriptor());
        // The name is never looked up, since the closure does not return with success.
        let mut command = Command::new(&command_line[0]);
        // SAFETY: the closure makes only system calls, which are safe after a fork.
        unsafe {
            command.pre_exec(move || {
                libc::fcntl(log, libc::F_SETFD, 0);
                // Whoever kills `brolga` means the program, as they would with `run`.
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                Err(launch.replace_process())
            })
        };
        Guest::spawn(&mut command)
    }
}
