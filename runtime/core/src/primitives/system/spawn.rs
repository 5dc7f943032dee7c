//! Starting a command.
//!
//! `posix_spawn` copies no page tables, so its cost does not depend on the size of the heap.

use std::ffi::{CString, c_char, c_int};
use std::fs::{self, File};
use std::io;
use std::mem::MaybeUninit;
use std::os::fd::{AsRawFd, BorrowedFd, IntoRawFd, OwnedFd, RawFd};
use std::ptr::null_mut;

use super::children::{adopt_child, prepare_for_child};
use super::paths::{call_c, on_path};
use super::runnable::require_runnable;
use crate::os_error::OsError;
use crate::os_text::c_string;
use crate::primitives::argument;
use crate::value::{Str, Symbol, Vector};
use crate::{Fault, Outcome, Runtime, Value};

/// What one of a child's standard streams is connected to.
enum ChildStream {
    Inherited,
    /// The child's standard output, whatever that is.
    SameAsOutput,
    File(OwnedFd),
    Pipe {
        childs_end: OwnedFd,
        our_end: OwnedFd,
    },
}

impl ChildStream {
    fn open(rt: &Runtime, stream: RawFd, choice: Value) -> io::Result<ChildStream> {
        let is_input = stream == libc::STDIN_FILENO;
        if let Some(descriptor) = choice.view::<usize>() {
            // A copy lies above the standard streams, so connecting those cannot overwrite it.
            // SAFETY: the library passes the descriptor of an open port.
            let original = unsafe { BorrowedFd::borrow_raw(descriptor as RawFd) };
            return Ok(ChildStream::File(original.try_clone_to_owned()?));
        }
        Ok(match choice.view().map(|name| rt.symbols.name(name)) {
            Some("stdout") => ChildStream::SameAsOutput,
            Some("null") => {
                let file = File::options().read(is_input).write(!is_input).open("/dev/null")?;
                ChildStream::File(file.into())
            }
            Some("pipe") if is_input => {
                let (reader, writer) = io::pipe()?;
                ChildStream::Pipe { childs_end: reader.into(), our_end: writer.into() }
            }
            Some("pipe") => {
                let (reader, writer) = io::pipe()?;
                ChildStream::Pipe { childs_end: writer.into(), our_end: reader.into() }
            }
            _ => ChildStream::Inherited,
        })
    }

    fn source(&self) -> Option<RawFd> {
        match self {
            ChildStream::Inherited => None,
            ChildStream::SameAsOutput => Some(libc::STDOUT_FILENO),
            ChildStream::File(it) | ChildStream::Pipe { childs_end: it, .. } => {
                Some(it.as_raw_fd())
            }
        }
    }

    fn into_our_end(self) -> Option<usize> {
        let ChildStream::Pipe { our_end, .. } = self else { return None };
        Some(our_end.into_raw_fd() as usize)
    }
}

struct ChildLaunch {
    /// There is at least one.
    arguments: Vec<CString>,
    /// Each is `NAME=value`.
    environment: Vec<CString>,
    folder: Option<CString>,
    connections: Vec<ChildStream>,
}

fn c_text(text: Value) -> Outcome<CString> {
    let checked: Str = argument(text, brolga_abi::Type::String)?;
    c_string(&checked.to_utf8())
        .map_err(|_| Fault::wrong_type("a string with no null character", text))
}

/// A failure to enter the folder would look the same as a failure to run the command.
fn checked_folder(folder: Str) -> Outcome<CString> {
    // SAFETY: the path is a C string.
    let may_enter = |path| unsafe { libc::access(path, libc::X_OK) };
    on_path("enter the folder", folder, |path| call_c(&path.join("."), may_enter))?;
    c_text(folder.into())
}

pub fn spawn(
    rt: &mut Runtime,
    who: Symbol,
    arguments: Value,
    environment: Value,
    folder: Value,
    streams: Vector,
) -> Outcome {
    rt.on_behalf_of(who, |rt| {
        rt.permit_outside_effect()?;
        let command = arguments.list_items()?.next();
        let command = command.ok_or_else(|| Fault::wrong_type("a command", arguments))?;
        let refusal = |error| OsError::from(error).fault("run the command", &[command]);
        let mut launch = ChildLaunch {
            arguments: arguments.list_items()?.map(c_text).collect::<Outcome<_>>()?,
            environment: environment.list_items()?.map(c_text).collect::<Outcome<_>>()?,
            folder: folder.view().map(checked_folder).transpose()?,
            connections: Vec::new(),
        };
        for (stream, choice) in (0..).zip(streams.elements().iter()) {
            launch.connections.push(ChildStream::open(rt, stream, choice).map_err(refusal)?);
        }
        prepare_for_child(rt);
        keep_descriptors_from_children();
        let id = launch.start().map_err(refusal)?;

        let mut results = vec![adopt_child(rt, id).into()];
        for connection in launch.connections {
            results.push(connection.into_our_end().into());
        }
        Ok(rt.list(results))
    })
}

/// The runtime opens everything so that it closes on `exec`. Whoever started the program, or a C
/// library, may not have.
fn keep_descriptors_from_children() {
    const FIRST: RawFd = libc::STDERR_FILENO + 1;
    // SAFETY: the call takes no pointers, and closes nothing.
    if unsafe { libc::syscall(libc::SYS_close_range, FIRST, c_int::MAX, libc::CLOSE_RANGE_CLOEXEC) }
        == 0
    {
        return;
    }
    // Linux before 5.11 has no such call.
    let Ok(entries) = fs::read_dir("/proc/self/fd") else { return };
    for entry in entries.flatten() {
        if let Ok(descriptor @ FIRST..) = entry.file_name().to_string_lossy().parse() {
            // SAFETY: the call takes no pointers.
            unsafe { libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC) };
        }
    }
}

/// The `posix_spawn` functions give their error as their result.
fn succeeded(code: c_int) -> io::Result<()> {
    if code == 0 { Ok(()) } else { Err(io::Error::from_raw_os_error(code)) }
}

fn pointers(strings: &[CString]) -> Vec<*mut c_char> {
    strings.iter().map(|string| string.as_ptr().cast_mut()).chain([null_mut()]).collect()
}

impl ChildLaunch {
    fn start(&self) -> io::Result<libc::pid_t> {
        require_runnable(&self.arguments[0], self.folder.as_deref())?;
        let (mut actions, mut attributes) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let (actions, attributes) = (actions.as_mut_ptr(), attributes.as_mut_ptr());
        // SAFETY: each is initialised before it is used, and destroyed afterwards. On Linux,
        // initialising one cannot fail.
        unsafe {
            libc::posix_spawn_file_actions_init(actions);
            libc::posix_spawnattr_init(attributes);
            let started = self.start_with(&mut *actions, &mut *attributes);
            libc::posix_spawnattr_destroy(attributes);
            libc::posix_spawn_file_actions_destroy(actions);
            started
        }
    }

    fn start_with(
        &self,
        actions: &mut libc::posix_spawn_file_actions_t,
        attributes: &mut libc::posix_spawnattr_t,
    ) -> io::Result<libc::pid_t> {
        for (stream, connection) in (0..).zip(&self.connections) {
            let Some(source) = connection.source() else { continue };
            // SAFETY: the actions are initialised.
            succeeded(unsafe { libc::posix_spawn_file_actions_adddup2(actions, source, stream) })?;
        }
        if let Some(folder) = self.folder.as_ref().map(|folder| folder.as_ptr()) {
            // SAFETY: the actions are initialised, and the folder is a C string.
            succeeded(unsafe { libc::posix_spawn_file_actions_addchdir_np(actions, folder) })?;
        }
        restore_signals(attributes);
        let (arguments, environment) = (pointers(&self.arguments), pointers(&self.environment));
        let (words, variables, mut id) = (arguments.as_ptr(), environment.as_ptr(), 0);
        // SAFETY: both arrays hold C strings that outlast the call, and end in a null pointer.
        succeeded(unsafe {
            libc::posix_spawnp(&mut id, arguments[0], actions, attributes, words, variables)
        })?;
        Ok(id)
    }
}

/// Has the child start with no signal blocked, and without ignoring those that the ports ignore.
fn restore_signals(attributes: &mut libc::posix_spawnattr_t) {
    let mut signals = MaybeUninit::uninit();
    // SAFETY: the first call initialises the set, and the attributes are initialised.
    unsafe {
        libc::sigemptyset(signals.as_mut_ptr());
        libc::posix_spawnattr_setsigmask(attributes, signals.as_ptr());
        libc::sigaddset(signals.as_mut_ptr(), libc::SIGPIPE);
        libc::sigaddset(signals.as_mut_ptr(), libc::SIGXFSZ);
        libc::posix_spawnattr_setsigdefault(attributes, signals.as_ptr());
        let flags = libc::POSIX_SPAWN_SETSIGMASK | libc::POSIX_SPAWN_SETSIGDEF;
        libc::posix_spawnattr_setflags(attributes, flags as _);
    }
}
