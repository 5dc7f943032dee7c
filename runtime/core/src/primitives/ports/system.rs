//! Primitives on the process: its arguments, environment, clocks and exit.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use crate::fault::FaultKind;
use crate::value::Str;
use crate::{Fault, Outcome, Runtime, Value, os_text};

/// A jiffy is a microsecond.
const JIFFIES_PER_SECOND: usize = 1_000_000;
const NANOSECONDS_PER_SECOND: usize = 1_000_000_000;

pub fn command_line(rt: &mut Runtime) -> Value {
    let words = rt.ports.command_line.clone();
    let words: Vec<Value> = words.iter().map(|word| rt.string_from_utf8(word).into()).collect();
    rt.list(words)
}

fn os_string(rt: &mut Runtime, text: &OsStr) -> Value {
    rt.string_from_os(text.as_bytes()).into()
}

pub fn environment_variable(rt: &mut Runtime, name: Str) -> Option<Value> {
    let name = Some(name.to_utf8()).filter(|name| !name.contains('='))?;
    Some(os_string(rt, &std::env::var_os(os_text::os_string(&name))?))
}

pub fn environment_variables(rt: &mut Runtime) -> Value {
    let entry = |(name, value): (std::ffi::OsString, std::ffi::OsString)| {
        let (name, value) = (os_string(rt, &name), os_string(rt, &value));
        Value::from(rt.cons(name, value))
    };
    let entries: Vec<Value> = std::env::vars_os().map(entry).collect();
    rt.list(entries)
}

fn read_clock(clock: libc::clockid_t) -> libc::timespec {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a `timespec`.
    unsafe { libc::clock_gettime(clock, &mut time) };
    time
}

pub fn current_second(rt: &mut Runtime) -> Value {
    let time = read_clock(libc::CLOCK_REALTIME);
    rt.flonum(time.tv_sec as f64 + time.tv_nsec as f64 / NANOSECONDS_PER_SECOND as f64)
}

pub fn current_jiffy(_: &mut Runtime) -> usize {
    let time = read_clock(libc::CLOCK_MONOTONIC);
    time.tv_sec as usize * JIFFIES_PER_SECOND
        + time.tv_nsec as usize / (NANOSECONDS_PER_SECOND / JIFFIES_PER_SECOND)
}

pub fn jiffies_per_second(_: &mut Runtime) -> usize {
    JIFFIES_PER_SECOND
}

pub fn fail_at_exit(rt: &mut Runtime) {
    rt.ports.fails_at_exit = true;
}

pub fn exit(_: &mut Runtime, status: u8) -> Outcome<()> {
    Err(Fault::new("", &[]).of_kind(FaultKind::Exit(status)))
}
