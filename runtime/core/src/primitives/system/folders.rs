//! Making, entering and listing folders, and naming the files in them.

use std::cell::RefCell;
use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::DirBuilderExt;
use std::path::Path;
use std::{env, fs, io};

use super::paths::{call_c, on_path, on_two_paths};
use crate::os_error::OsError;
use crate::value::{Str, Symbol};
use crate::{Outcome, Runtime, Value};

type OpenFolder = RefCell<fs::ReadDir>;

fn name_of(rt: &mut Runtime, path: &Path) -> Str {
    rt.string_from_os(path.as_os_str().as_bytes())
}

pub fn current_directory(rt: &mut Runtime) -> Outcome<Str> {
    let found = env::current_dir().map_err(OsError::from);
    let path = found.map_err(|error| error.fault("find the current folder", &[]))?;
    Ok(name_of(rt, &path))
}

pub fn change_directory(rt: &mut Runtime, who: Symbol, path: Str) -> Outcome<()> {
    rt.on_behalf_of(who, |rt| {
        rt.permit_outside_effect()?;
        on_path("enter the folder", path, |path| env::set_current_dir(path))
    })
}

fn sorted_names(folder: &Path) -> io::Result<Vec<OsString>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        names.push(entry?.file_name());
    }
    names.sort_unstable();
    Ok(names)
}

pub fn directory_list(rt: &mut Runtime, who: Symbol, path: Str) -> Outcome {
    let sorted = rt.on_behalf_of(who, |_| on_path("list the folder", path, sorted_names))?;
    let mut names: Vec<Value> = Vec::new();
    for name in sorted {
        names.push(rt.string_from_os(name.as_bytes()).into());
    }
    Ok(rt.list(names))
}

pub fn open_directory(rt: &mut Runtime, who: Symbol, path: Str) -> Outcome {
    let entries = rt.on_behalf_of(who, |_| on_path("list the folder", path, |it| it.read_dir()))?;
    Ok(rt.new_resource(OpenFolder::new(entries)))
}

pub fn read_directory(rt: &mut Runtime, handle: Value, path: Str) -> Outcome {
    let Some(folder) = rt.resource::<OpenFolder>(handle) else { return Ok(Value::FALSE) };
    let entry = on_path("list the folder", path, |_| folder.borrow_mut().next().transpose())?;
    Ok(entry.map_or(Value::EOF, |it| rt.string_from_os(it.file_name().as_bytes()).into()))
}

pub fn make_directory(rt: &mut Runtime, who: Symbol, path: Str, mode: usize) -> Outcome<()> {
    rt.on_behalf_of(who, |rt| {
        rt.permit_outside_effect()?;
        on_path("make the folder", path, |it| fs::DirBuilder::new().mode(mode as u32).create(it))
    })
}

pub fn delete_directory(rt: &mut Runtime, path: Str) -> Outcome<()> {
    rt.permit_outside_effect()?;
    on_path("delete the folder", path, |path| fs::remove_dir(path))
}

pub fn rename_file(rt: &mut Runtime, old: Str, new: Str) -> Outcome<()> {
    rt.permit_outside_effect()?;
    on_two_paths("rename the file", [old, new], |old, new| fs::rename(old, new))
}

pub fn create_hard_link(rt: &mut Runtime, old: Str, new: Str) -> Outcome<()> {
    rt.permit_outside_effect()?;
    on_two_paths("make the link", [old, new], |old, new| fs::hard_link(old, new))
}

pub fn create_symlink(rt: &mut Runtime, old: Str, new: Str) -> Outcome<()> {
    rt.permit_outside_effect()?;
    on_two_paths("make the link", [old, new], |old, new| std::os::unix::fs::symlink(old, new))
}

pub fn create_fifo(rt: &mut Runtime, path: Str, mode: usize) -> Outcome<()> {
    rt.permit_outside_effect()?;
    // SAFETY: the path is a C string.
    let make = |path: &Path| call_c(path, |it| unsafe { libc::mkfifo(it, mode as libc::mode_t) });
    on_path("make the FIFO", path, make).map(drop)
}

pub fn read_symlink(rt: &mut Runtime, path: Str) -> Outcome<Str> {
    let target = on_path("read the link", path, Path::read_link)?;
    Ok(name_of(rt, &target))
}

pub fn real_path(rt: &mut Runtime, path: Str) -> Outcome<Str> {
    let real = on_path("resolve the path", path, Path::canonicalize)?;
    Ok(name_of(rt, &real))
}
