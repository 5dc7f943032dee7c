//! The source files that an executable carries for `eval`.
//!
//! Expansion is deterministic, so expanding them again at run time gives the very session that
//! the build had: the same macros and libraries, and the same number for every global.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

use brolga_front::{Options, Session, UserFile};
use brolga_runtime::value::{Bytevector, Vector};
use brolga_tree::Hooks;

/// The two search paths, the features, and the files' paths and contents.
type Recording = [Vec<Vec<u8>>; 5];

pub fn record(session: &Session) -> Recording {
    let Options { search_first, search_last, features } = session.options();
    let bytes = |path: &PathBuf| path.clone().into_os_string().into_vec();
    [
        search_first.iter().map(bytes).collect(),
        search_last.iter().map(bytes).collect(),
        features.iter().map(|feature| feature.clone().into_bytes()).collect(),
        session.files_read().iter().map(|file| bytes(&file.path)).collect(),
        session.files_read().iter().map(|file| file.bytes.clone()).collect(),
    ]
}

/// Takes the recording as a vector of vectors of bytevectors.
pub fn replay(recording: Vector) -> (Session, Hooks) {
    let [search_first, search_last, features, paths, contents]: Recording =
        std::array::from_fn(|index| {
            let row: Vector = recording.elements().get(index).view().expect("rows are vectors");
            let entries = row.elements().iter().filter_map(|entry| entry.view::<Bytevector>());
            entries.map(|entry| entry.cells().iter().map(|byte| byte.get()).collect()).collect()
        });
    let path = |bytes| PathBuf::from(OsString::from_vec(bytes));
    let options = Options {
        search_first: search_first.into_iter().map(path).collect(),
        search_last: search_last.into_iter().map(path).collect(),
        features: features.iter().map(|bytes| String::from_utf8_lossy(bytes).into()).collect(),
    };
    let files: Vec<UserFile> = std::iter::zip(paths, contents)
        .map(|(name, bytes)| UserFile { path: path(name), bytes })
        .collect();
    let program = files[0].path.clone();
    let mut session = Session::replaying(options, files);
    let program = session.program(&program).program.expect("it expanded when it was built");
    (session, program.hooks)
}
