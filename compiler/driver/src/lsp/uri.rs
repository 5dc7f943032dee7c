//! Between paths and `file:` URIs.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

/// `None` for a URI of another scheme, such as that of a buffer that has never been saved.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let path = match rest.strip_prefix("//") {
        Some(with_host) => &with_host[with_host.find('/')?..],
        None => rest,
    };
    let (mut bytes, mut index) = (Vec::new(), 0);
    while let Some(&byte) = path.as_bytes().get(index) {
        if byte == b'%'
            && let Some(digits) = path.get(index + 1..index + 3)
            && let Ok(escaped) = u8::from_str_radix(digits, 16)
        {
            bytes.push(escaped);
            index += 3;
        } else {
            bytes.push(byte);
            index += 1;
        }
    }
    Some(identity(Path::new(&OsString::from_vec(bytes))))
}

pub fn from_path(path: &Path) -> String {
    let mut uri = "file://".to_owned();
    for &byte in path.as_os_str().as_bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            uri.push(byte.into());
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}

/// The one path by which the server knows a file, which need not exist yet.
pub fn identity(path: &Path) -> PathBuf {
    let in_real_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned())
}
