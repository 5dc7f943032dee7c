//! The databases of users and groups.

use std::ffi::{CStr, c_char, c_int};
use std::mem::MaybeUninit;
use std::ptr::null_mut;

use crate::os_error::OsError;
use crate::os_text::c_string;
use crate::value::{Str, Vector};
use crate::{Outcome, Runtime, Value};

/// The shape of `getpwnam_r` and its relatives: key, entry, buffer, the buffer's size, result.
type Finder<Key, Entry> =
    unsafe extern "C" fn(Key, *mut Entry, *mut c_char, usize, *mut *mut Entry) -> c_int;

/// An entry, with the buffer that its strings point into.
struct Found<Entry> {
    entry: Entry,
    _strings: Vec<c_char>,
}

/// # Safety
///
/// A key that is a pointer must be to a C string.
unsafe fn find<Key: Copy, Entry>(
    finder: Finder<Key, Entry>,
    key: Key,
) -> Result<Option<Found<Entry>>, OsError> {
    let mut strings = vec![0; 1024];
    loop {
        let (mut entry, mut result) = (MaybeUninit::uninit(), null_mut());
        let (buffer, size) = (strings.as_mut_ptr(), strings.len());
        // SAFETY: the caller vouches for the key, and the other pointers are to enough room.
        match unsafe { finder(key, entry.as_mut_ptr(), buffer, size, &mut result) } {
            libc::EINTR => {}
            libc::ERANGE => strings.resize(2 * size, 0),
            // Databases differ in how they say that there is no such entry.
            0 | libc::ENOENT | libc::ESRCH if result.is_null() => return Ok(None),
            0 => {
                // SAFETY: the call has filled the entry in.
                let entry = unsafe { entry.assume_init() };
                return Ok(Some(Found { entry, _strings: strings }));
            }
            code => return Err(OsError(code)),
        }
    }
}

/// No entry has a name or a number that C cannot express.
fn find_either<Entry>(
    key: Value,
    by_name: Finder<*const c_char, Entry>,
    by_id: Finder<u32, Entry>,
) -> Result<Option<Found<Entry>>, OsError> {
    if let Some(Ok(name)) = key.view::<Str>().map(|name| c_string(&name.to_utf8())) {
        // SAFETY: the name is a C string.
        return unsafe { find(by_name, name.as_ptr()) };
    }
    match key.view::<i64>().map(u32::try_from) {
        // SAFETY: the key is no pointer.
        Some(Ok(id)) => unsafe { find(by_id, id) },
        _ => Ok(None),
    }
}

/// # Safety
///
/// The pointer must be null or to a C string.
unsafe fn text(rt: &mut Runtime, field: *const c_char) -> Value {
    if field.is_null() {
        return Value::FALSE;
    }
    // SAFETY: the caller vouches for it.
    rt.string_from_os(unsafe { CStr::from_ptr(field) }.to_bytes()).into()
}

pub fn user_info(rt: &mut Runtime, key: Value) -> Outcome<Option<Vector>> {
    let found = find_either(key, libc::getpwnam_r, libc::getpwuid_r);
    let found = found.map_err(|error| error.fault("look up the user", &[key]))?;
    let Some(Found { entry, .. }) = &found else { return Ok(None) };
    let texts = [entry.pw_name, entry.pw_dir, entry.pw_shell, entry.pw_gecos];
    // SAFETY: these are the strings of an entry whose buffer is alive.
    let [name, home, shell, full_name] = texts.map(|field| unsafe { text(rt, field) });
    let [user, group] = [entry.pw_uid, entry.pw_gid].map(|id| Value::from(id as usize));
    let fields = [name, user, group, home, shell, full_name];
    Ok(Some(rt.vector(fields.len(), fields)))
}

pub fn group_info(rt: &mut Runtime, key: Value) -> Outcome<Option<Vector>> {
    let found = find_either(key, libc::getgrnam_r, libc::getgrgid_r);
    let found = found.map_err(|error| error.fault("look up the group", &[key]))?;
    let Some(Found { entry, .. }) = &found else { return Ok(None) };
    // SAFETY: this is a string of an entry whose buffer is alive.
    let fields = [unsafe { text(rt, entry.gr_name) }, (entry.gr_gid as usize).into()];
    Ok(Some(rt.vector(fields.len(), fields)))
}
