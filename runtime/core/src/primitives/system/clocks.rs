//! The processor's clock and the time zone.

use std::ffi::CStr;

use crate::{Runtime, Value};

pub fn processor_time(_: &mut Runtime) -> usize {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a `timespec`.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    time.tv_sec as usize * 1_000_000_000 + time.tv_nsec as usize
}

pub fn local_zone(rt: &mut Runtime, second: i64) -> Option<Value> {
    // SAFETY: a `tm` holds only integers and a pointer, for which zero is valid.
    let mut local: libc::tm = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live values of the right types.
    if unsafe { libc::localtime_r(&second, &mut local) }.is_null() || local.tm_zone.is_null() {
        return None;
    }
    // SAFETY: the C library points `tm_zone` at a string of its own, which it keeps.
    let name = unsafe { CStr::from_ptr(local.tm_zone) }.to_string_lossy();
    let name = rt.string_from_utf8(&name);
    let is_summer_time = local.tm_isdst > 0;
    let offset = rt.integer(local.tm_gmtoff);
    Some(rt.list([offset, is_summer_time.into(), name.into()]))
}
