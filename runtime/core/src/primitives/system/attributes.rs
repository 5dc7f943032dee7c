//! Reading and changing what the system records about a file.

use std::ffi::c_int;
use std::fs::{self, File, Metadata};
use std::io;
use std::mem::ManuallyDrop;
use std::os::fd::FromRawFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;

use brolga_abi::element::Scalar;

use super::paths::{call_c, checked, on_path, path_of};
use crate::os_error::retrying;
use crate::primitives::ports::ignore_failed_write_signals;
use crate::value::{Pair, Str, Symbol, Vector};
use crate::{Fault, Outcome, Runtime, Value};

#[derive(Clone, Copy)]
enum FileTarget<'a> {
    Path(&'a Path),
    Descriptor(c_int),
}

/// Acts on a path, or on a pair of a port and its descriptor.
fn on_file<T>(
    action: &str,
    file: Value,
    mut run: impl FnMut(FileTarget) -> io::Result<T>,
) -> Outcome<T> {
    if let Some(name) = file.view() {
        return on_path(action, name, |path| run(FileTarget::Path(path)));
    }
    let misfit = || Fault::wrong_type("a path or a port on a file", file);
    let pair: Pair = file.view().ok_or_else(misfit)?;
    let descriptor = pair.cdr().view::<usize>().ok_or_else(misfit)? as c_int;
    retrying(|| run(FileTarget::Descriptor(descriptor)))
        .map_err(|it| it.fault(action, &[pair.car()]))
}

fn metadata(target: FileTarget, follows_link: bool) -> io::Result<Metadata> {
    match target {
        FileTarget::Path(path) if follows_link => path.metadata(),
        FileTarget::Path(path) => path.symlink_metadata(),
        FileTarget::Descriptor(descriptor) => {
            // SAFETY: the descriptor is an open port's, and is not closed here.
            ManuallyDrop::new(unsafe { File::from_raw_fd(descriptor) }).metadata()
        }
    }
}

pub fn file_mode(_: &mut Runtime, path: Str, follows_link: bool) -> Option<usize> {
    Some(retrying(|| metadata(FileTarget::Path(&path_of(path)), follows_link)).ok()?.mode() as usize)
}

pub fn file_status(rt: &mut Runtime, who: Symbol, file: Value, follows: bool) -> Outcome<Vector> {
    let examine = |target: FileTarget| metadata(target, follows);
    let it = rt.on_behalf_of(who, |_| on_file("examine the file", file, examine))?;
    let nanoseconds = |whole: i64, part: i64| i128::from(whole) * 1_000_000_000 + i128::from(part);
    let fields: [i128; _] = [
        it.dev().into(),
        it.ino().into(),
        it.mode().into(),
        it.nlink().into(),
        it.uid().into(),
        it.gid().into(),
        it.rdev().into(),
        it.size().into(),
        it.blksize().into(),
        it.blocks().into(),
        nanoseconds(it.atime(), it.atime_nsec()),
        nanoseconds(it.mtime(), it.mtime_nsec()),
        nanoseconds(it.ctime(), it.ctime_nsec()),
    ];
    let fields = fields.map(|field| rt.scalar(Scalar::Integer(field)));
    Ok(rt.vector(fields.len(), fields))
}

pub fn file_space(rt: &mut Runtime, file: Value) -> Outcome {
    // SAFETY: a `statvfs` holds only integers, for which zero is valid.
    let mut volume: libc::statvfs = unsafe { std::mem::zeroed() };
    on_file("examine the volume", file, |target| match target {
        // SAFETY: the path is a C string, and the call writes only to `volume`.
        FileTarget::Path(path) => call_c(path, |path| unsafe { libc::statvfs(path, &mut volume) }),
        // SAFETY: the call writes only to `volume`.
        FileTarget::Descriptor(it) => checked(unsafe { libc::fstatvfs(it, &mut volume) }),
    })?;
    Ok(rt.scalar(Scalar::Integer(i128::from(volume.f_bavail) * i128::from(volume.f_frsize))))
}

pub fn truncate_file(rt: &mut Runtime, file: Value, length: usize) -> Outcome<()> {
    rt.permit_outside_effect()?;
    ignore_failed_write_signals();
    let length = length as libc::off_t;
    let truncated = on_file("truncate the file", file, |target| match target {
        // SAFETY: the path is a C string.
        FileTarget::Path(path) => call_c(path, |path| unsafe { libc::truncate(path, length) }),
        // SAFETY: the call takes no pointers.
        FileTarget::Descriptor(it) => checked(unsafe { libc::ftruncate(it, length) }),
    });
    truncated.map(drop)
}

pub fn set_file_mode(rt: &mut Runtime, path: Str, mode: usize) -> Outcome<()> {
    rt.permit_outside_effect()?;
    let change = |path: &Path| fs::set_permissions(path, fs::Permissions::from_mode(mode as u32));
    on_path("change the file's mode", path, change)
}

pub fn set_file_owner(rt: &mut Runtime, path: Str, user: i64, group: i64) -> Outcome<()> {
    rt.permit_outside_effect()?;
    let [user, group] = [user, group].map(|id| u32::try_from(id).ok());
    on_path("change the file's owner", path, |path| std::os::unix::fs::chown(path, user, group))
}

fn timestamp(rt: &Runtime, time: Value) -> Outcome<libc::timespec> {
    if let Some(name) = time.view() {
        let is_now = rt.symbols.name(name) == "now";
        let tv_nsec = if is_now { libc::UTIME_NOW } else { libc::UTIME_OMIT };
        return Ok(libc::timespec { tv_sec: 0, tv_nsec });
    }
    let parts = time.view::<Pair>().and_then(|it| it.car().view().zip(it.cdr().view()));
    let (tv_sec, tv_nsec) = parts.ok_or_else(|| Fault::wrong_type("a nearer time", time))?;
    Ok(libc::timespec { tv_sec, tv_nsec })
}

pub fn set_file_times(rt: &mut Runtime, path: Str, access: Value, change: Value) -> Outcome<()> {
    rt.permit_outside_effect()?;
    let times = [timestamp(rt, access)?, timestamp(rt, change)?];
    // SAFETY: the path is a C string, and the call reads two times.
    let set = |path| unsafe { libc::utimensat(libc::AT_FDCWD, path, times.as_ptr(), 0) };
    on_path("change the file's times", path, |path| call_c(path, set)).map(drop)
}
