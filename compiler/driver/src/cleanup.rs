//! Temporary folders and child processes that do not outlive `brolga`, even when a signal or a
//! panic ends it.
//!
//! Each is entered in one registry under the lock that also guards its creation. Whoever ends the
//! process empties the registry and keeps the lock, so nothing new can appear meanwhile.

use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{self, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};
use std::{env, fs, io, mem, ptr, thread};

use libc::{SIGCHLD, SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGXFSZ, c_int};
use signal_hook::iterator::SignalsInfo;
use signal_hook::iterator::exfiltrator::WithRawSiginfo;

use crate::failure::{Failure, Result, Status};

struct Registry {
    folders: Vec<PathBuf>,
    process_groups: Vec<u32>,
    guest: Option<Stay>,
}

enum Stay {
    /// The process is unreaped, so its number is still ours to signal.
    Running(u32),
    EndedAt(Instant),
}

static REGISTRY: Mutex<Registry> =
    Mutex::new(Registry { folders: Vec::new(), process_groups: Vec::new(), guest: None });

static WAS_SIGCHLD_IGNORED: AtomicBool = AtomicBool::new(false);

/// A private folder, removed with its contents when dropped.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> Result<Scratch> {
        let parent = env::temp_dir();
        Scratch::inside(&parent).map_err(|error| {
            Failure::cannot(format_args!("make a folder in `{}`", parent.display()), &error)
                .hint("set TMPDIR to a folder for temporary files")
        })
    }

    pub fn inside(parent: &Path) -> io::Result<Scratch> {
        watch_signals();
        let mut registry = lock();
        let private = std::os::unix::fs::PermissionsExt::from_mode(0o700);
        let made =
            tempfile::Builder::new().prefix(".brolga-").permissions(private).tempdir_in(parent);
        // The full error would repeat the random name.
        let path = made.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => io::Error::from_raw_os_error(libc::ENOENT),
            kind => kind.into(),
        });
        let path = path?.keep();
        registry.folders.push(path.clone());
        Ok(Scratch(path))
    }

    /// Absolute, so no tool can take it for an option.
    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut registry = lock();
        remove_folder(&self.0);
        registry.folders.retain(|folder| *folder != self.0);
    }
}

/// A child in a process group of its own, which is killed whole when this is dropped.
pub struct Job {
    pub child: process::Child,
}

impl Job {
    pub fn spawn(command: &mut Command) -> io::Result<Job> {
        watch_signals();
        let mut registry = lock();
        keep_statuses();
        let child = command.process_group(0).spawn()?;
        registry.process_groups.push(child.id());
        Ok(Job { child })
    }

    /// Whether the child has ended. It stays unreaped, so its group's number stays ours to signal.
    pub fn has_ended(&self) -> bool {
        await_end(&self.child, libc::WNOHANG)
    }

    pub fn wait(mut self) -> io::Result<ExitStatus> {
        await_end(&self.child, 0);
        self.reap()
    }

    fn reap(&mut self) -> io::Result<ExitStatus> {
        let mut registry = lock();
        if let Some(index) = registry.process_groups.iter().position(|&id| id == self.child.id()) {
            kill_group(registry.process_groups.swap_remove(index));
        }
        drop(registry);
        self.child.wait()
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        let _ = self.reap();
    }
}

/// A user's program that runs as a child. Signals that would end `brolga` go to it instead.
pub struct Guest(process::Child);

impl Guest {
    pub fn spawn(command: &mut Command) -> io::Result<Guest> {
        watch_signals();
        let mut registry = lock();
        keep_statuses();
        let child = command.spawn()?;
        registry.guest = Some(Stay::Running(child.id()));
        Ok(Guest(child))
    }

    pub fn has_ended(&self) -> bool {
        await_end(&self.0, libc::WNOHANG)
    }

    pub fn wait(mut self) -> io::Result<ExitStatus> {
        await_end(&self.0, 0);
        lock().guest = Some(Stay::EndedAt(Instant::now()));
        self.0.wait()
    }
}

/// Says whether the signal was for a guest.
fn pass_to_guest(info: &libc::siginfo_t) -> bool {
    /// A signal that was sent to both processes may reach this one later.
    const LATEST_ARRIVAL: Duration = Duration::from_secs(1);
    match lock().guest {
        None => false,
        Some(Stay::EndedAt(end)) => end.elapsed() < LATEST_ARRIVAL,
        Some(Stay::Running(id)) => {
            // The terminal sends what is typed to both processes.
            let was_typed =
                matches!(info.si_signo, SIGINT | SIGQUIT) && info.si_code == libc::SI_KERNEL;
            if !was_typed {
                // SAFETY: `kill` touches no memory, and the process is an unreaped child of ours.
                unsafe { libc::kill(id as libc::pid_t, info.si_signo) };
            }
            true
        }
    }
}

/// While `SIGCHLD` is ignored, the system discards the status of every child.
fn keep_statuses() {
    // SAFETY: restoring a default action installs no code.
    if unsafe { libc::signal(SIGCHLD, libc::SIG_DFL) } == libc::SIG_IGN {
        WAS_SIGCHLD_IGNORED.store(true, Ordering::Relaxed);
    }
}

/// Says whether the child has ended, and leaves it unreaped.
fn await_end(child: &process::Child, options: c_int) -> bool {
    let options = options | libc::WEXITED | libc::WNOWAIT;
    // SAFETY: all zeros is a valid `siginfo_t`, and `waitid` writes only to it.
    unsafe {
        let mut info: libc::siginfo_t = mem::zeroed();
        libc::waitid(libc::P_PID, child.id(), &mut info, options) != 0 || info.si_pid() != 0
    }
}

/// Ends the process as the signal would, but with nothing left behind.
pub fn die_of(signal: c_int) -> ! {
    let _registry = clear();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    process::exit(128 + signal)
}

/// Ends the process without running destructors, but with nothing left behind.
pub fn exit(status: Status) -> ! {
    let _registry = clear();
    process::exit(status.0.into())
}

/// For an ending that may have interrupted this very module.
pub fn clear_unless_busy() {
    if REGISTRY.try_lock().is_ok() {
        mem::forget(clear());
    }
}

/// Undoes what starting a job did to the signals, for a program that takes this process over.
pub fn restore_inherited_signals() {
    if WAS_SIGCHLD_IGNORED.load(Ordering::Relaxed) {
        // SAFETY: ignoring a signal installs no code.
        unsafe { libc::signal(SIGCHLD, libc::SIG_IGN) };
    }
}

/// Gives the parent's idea of a closed pipe back: Rust ignores `SIGPIPE`, but a command whose
/// reader has gone should end quietly.
pub fn die_on_closed_pipe() {
    // SAFETY: restoring a default action installs no code.
    unsafe { libc::signal(SIGPIPE, libc::SIG_DFL) };
}

fn lock() -> MutexGuard<'static, Registry> {
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

fn clear() -> MutexGuard<'static, Registry> {
    let mut registry = lock();
    for leader in registry.process_groups.drain(..) {
        kill_group(leader);
    }
    for folder in registry.folders.drain(..) {
        remove_folder(&folder);
    }
    registry
}

fn kill_group(leader: u32) {
    // SAFETY: `killpg` touches no memory, and the leader is an unreaped child of ours.
    unsafe { libc::killpg(leader as libc::pid_t, libc::SIGKILL) };
}

fn remove_folder(folder: &Path) {
    // A linker that has just been killed may still add one last file.
    for _ in 0..20 {
        match fs::remove_dir_all(folder) {
            Err(error) if error.kind() == io::ErrorKind::DirectoryNotEmpty => {
                thread::sleep(Duration::from_millis(5));
            }
            _ => return,
        }
    }
}

/// Starts only once there is something to clean, so that `interp` and `repl` keep their signals.
fn watch_signals() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        let fatal = [SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGXFSZ];
        let caught = fatal.into_iter().filter(|&it| !is_ignored(it));
        let Ok(mut signals) = SignalsInfo::<WithRawSiginfo>::new(caught) else { return };
        thread::spawn(move || {
            for info in signals.forever() {
                // Catching `SIGXFSZ` is enough: the write fails, and is reported like a full disk.
                if info.si_signo != SIGXFSZ && !pass_to_guest(&info) {
                    die_of(info.si_signo);
                }
            }
        });
    });
}

/// A signal that our parent ignored, as `nohup` does, must stay ignored.
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}
