//! The inputs of a link: the tools, and each file that the linker read or looked for in vain.

use std::env;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use super::inputs::{InputRecorder, Probe, Stamp};
use crate::foreign_link::LibraryFlags;
use crate::link::{LinkerTranscript, Listener};

/// For a link that is about to start.
pub fn listener(c_libraries: &LibraryFlags, recorder: Rc<InputRecorder>) -> Listener {
    for folder in &c_libraries.folders {
        recorder.record(Probe::Presence, folder.as_os_str());
    }
    let names_libraries = !c_libraries.libraries.is_empty();
    let started = file_system_time();
    Box::new(move |link| {
        for tool in [link.compiler, OsStr::new("ld")] {
            for path in places_searched(tool) {
                record(&path, started, &recorder);
            }
        }
        // Of a linker that does not say, only the C library can be assumed not to matter.
        if record_attempts(&link, started, &recorder) == 0 && names_libraries {
            recorder.give_up();
        }
    })
}

/// GNU's linkers say "attempt to open PATH succeeded", or "failed". Gives the number of attempts.
fn record_attempts(link: &LinkerTranscript, started: Duration, recorder: &InputRecorder) -> usize {
    const OPENING: &[u8] = b"ttempt to open ";
    let mut count = 0;
    for line in link.said.split(|&byte| byte == b'\n') {
        let Some(start) = line.windows(OPENING.len()).position(|it| it == OPENING) else {
            continue;
        };
        count += 1;
        let attempt = &line[start + OPENING.len()..];
        let (path, was_found) = match attempt.strip_suffix(b" succeeded") {
            Some(path) => (Some(path), true),
            None => (attempt.strip_suffix(b" failed"), false),
        };
        match path.map(|it| Path::new(OsStr::from_bytes(it))) {
            Some(path) if path.starts_with(link.folder) => {}
            Some(path) if path.exists() == was_found => record(path, started, recorder),
            _ => recorder.give_up(),
        }
    }
    count
}

/// The linker has finished with the file by now, so this must be sure that it is still the same.
fn record(path: &Path, started: Duration, recorder: &InputRecorder) {
    /// That of file systems which keep no fractions.
    const COARSEST_TICK: Duration = Duration::from_secs(2);
    recorder.record(Probe::Stamp, path.as_os_str());
    if let Some(Stamp { changed, .. }) = Stamp::of(path) {
        let doubt = if changed.subsec_nanos() == 0 { COARSEST_TICK } else { Duration::ZERO };
        if changed.saturating_add(doubt) >= started {
            recorder.give_up();
        }
    }
}

/// Everywhere that the system may look for a command.
fn places_searched(command: &OsStr) -> Vec<PathBuf> {
    if command.as_bytes().contains(&b'/') {
        return vec![command.into()];
    }
    let mut places = Vec::new();
    for folder in env::split_paths(&env::var_os("PATH").unwrap_or("/bin:/usr/bin".into())) {
        places.push(folder.join(command));
    }
    places
}

/// The clock that dates files, which lags a little behind the true one.
fn file_system_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a `timespec`.
    unsafe { libc::clock_gettime(libc::CLOCK_REALTIME_COARSE, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}
