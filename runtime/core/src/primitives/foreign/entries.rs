//! Finds C functions by name: among those linked in, those of the C library, and those of the
//! shared objects that the program has loaded.
//!
//! A library that a transformer needs may well declare foreign procedures. So a confined runtime
//! lets it load and find them, but only in pretence, and refuses the calls.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::{CStr, CString, c_char, c_void};
use std::sync::OnceLock;

use brolga_abi::Type;

use super::{calls, word};
use crate::fault::FaultKind;
use crate::primitives::argument;
use crate::value::{Str, Symbol};
use crate::{Fault, Outcome, Runtime, Value, os_text};

/// Linking drops this library from an executable that does no mathematics.
const MATHS_LIBRARY: &CStr = c"libm.so.6";
/// No code lies in the first page.
const LOWEST_ADDRESS: usize = 4096;

/// What `brolga build` linked in for the names in the program's text.
struct Linked {
    functions: BTreeMap<&'static CStr, usize>,
    is_static: bool,
}

static LINKED: OnceLock<Linked> = OnceLock::new();

#[repr(C)]
struct LinkedFunction {
    name: *const c_char,
    address: usize,
}

thread_local! {
    /// In the order of loading.
    static SHARED_OBJECTS: RefCell<Vec<*mut c_void>> = const { RefCell::new(Vec::new()) };
    static NAMES_FOUND: RefCell<BTreeMap<usize, String>> = const { RefCell::new(BTreeMap::new()) };
}

/// See [`brolga_abi::foreign::LINK_FUNCTIONS`].
#[unsafe(no_mangle)]
unsafe extern "C" fn brolga_link_functions(mut row: *const LinkedFunction, is_static: bool) {
    let mut functions = BTreeMap::new();
    // SAFETY: the table and its strings are static data, and a null name ends it.
    unsafe {
        while !(*row).name.is_null() {
            functions.insert(CStr::from_ptr((*row).name), (*row).address);
            row = row.add(1);
        }
    }
    _ = LINKED.set(Linked { functions, is_static });
}

fn is_static() -> bool {
    LINKED.get().is_some_and(|linked| linked.is_static)
}

/// A static executable has its libraries already, so that one source serves both ways of linking.
pub fn load_shared_object(rt: &mut Runtime, path: Value) -> Outcome<()> {
    // To Chez Scheme, `#f` means the executable, which is always searched here.
    if path == Value::FALSE {
        return Ok(());
    }
    let path: Str = argument(path, Type::String)?;
    if rt.is_confined || is_static() {
        return Ok(());
    }
    let Ok(c_path) = os_text::c_string(&path.to_utf8()) else {
        return Err(Fault::new("a path cannot hold a null character:", &[path.into()]));
    };
    calls::prepare(rt)?;
    // SAFETY: the path is a C string, and the program vouches for the code in the file.
    let handle = unsafe { libc::dlopen(c_path.as_ptr(), libc::RTLD_NOW) };
    if handle.is_null() {
        // SAFETY: after a failure, `dlerror` gives a C string.
        let said = unsafe { CStr::from_ptr(libc::dlerror()) }.to_string_lossy();
        let reason = said.strip_prefix(&(path.to_utf8() + ": ")).unwrap_or(&said);
        let message = format!("cannot load the library ({reason}):");
        return Err(Fault::new(message, &[path.into()]).of_kind(FaultKind::File));
    }
    SHARED_OBJECTS.with_borrow_mut(|loaded| {
        loaded.retain(|&other| other != handle);
        loaded.push(handle);
    });
    Ok(())
}

fn look_up(name: &CStr) -> Option<usize> {
    let linked = LINKED.get().and_then(|linked| linked.functions.get(name).copied());
    if is_static() {
        return linked;
    }
    let find_in = |handle: *mut c_void| {
        // SAFETY: the handle is open, or is the default one, and the name is a C string.
        Some(unsafe { libc::dlsym(handle, name.as_ptr()) } as usize).filter(|&it| it != 0)
    };
    let find_in_maths_library = || {
        // SAFETY: the path is a C string, and the library is the system's.
        let handle = unsafe { libc::dlopen(MATHS_LIBRARY.as_ptr(), libc::RTLD_NOW) };
        if handle.is_null() { None } else { find_in(handle) }
    };
    SHARED_OBJECTS
        .with_borrow(|loaded| loaded.iter().rev().find_map(|&handle| find_in(handle)))
        .or(linked)
        .or_else(|| find_in(libc::RTLD_DEFAULT))
        .or_else(find_in_maths_library)
}

fn find(rt: &mut Runtime, name: Str) -> Outcome<Option<usize>> {
    calls::prepare(rt)?;
    let name = name.to_utf8();
    let address = CString::new(name.as_str()).ok().and_then(|name| look_up(&name));
    if let Some(address) = address {
        NAMES_FOUND.with_borrow_mut(|names| names.insert(address, name));
    }
    Ok(address)
}

pub fn is_foreign_entry(rt: &mut Runtime, name: Str) -> Outcome<bool> {
    Ok(find(rt, name)?.is_some())
}

pub fn foreign_entry(rt: &mut Runtime, name: Str) -> Outcome<usize> {
    let message = match is_static() {
        true => "a static executable has only the C functions that its source names, and lacks",
        false => "no library that is loaded or linked defines",
    };
    find(rt, name)?.ok_or_else(|| Fault::new(message, &[name.into()]))
}

pub fn foreign_function(rt: &mut Runtime, entry: Value, who: Symbol) -> Outcome<usize> {
    if rt.is_confined {
        return Ok(LOWEST_ADDRESS);
    }
    let address = match (entry.view::<Str>(), entry.view::<usize>()) {
        (Some(name), _) => foreign_entry(rt, name),
        (_, Some(address @ LOWEST_ADDRESS..)) => calls::prepare(rt).map(|()| address),
        _ => Err(Fault::wrong_type("a C function's name or address", entry)),
    };
    address.map_err(|fault| fault.blame(rt.symbols.name(who)))
}

pub fn foreign_address_name(rt: &mut Runtime, address: Value) -> Outcome<Option<Str>> {
    let address = word(address)? as usize;
    Ok(NAMES_FOUND.with_borrow(|names| Some(rt.string_from_utf8(names.get(&address)?))))
}
