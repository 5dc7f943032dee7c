//! Tests that start from the IR's text. `README.md` gives the notation.

mod cases;
mod round_trip;

use std::fs;
use std::path::{Path, PathBuf};

/// The files in a folder, which is given from this crate's own.
fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty(), "{folder} is empty");
    paths
}
