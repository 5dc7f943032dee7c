//! The cache on the disk: one file for each entry, in a folder that only its owner can write to.
//!
//! An entry takes its name by renaming, and never changes afterwards, so processes need no locks.

use std::fs::{self, DirBuilder, File, Metadata, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{cmp, env};

use super::key::CacheKey;

const MOST_BYTES: u64 = 256 << 20;
const MOST_ENTRIES: usize = 500;
/// An entry's time of modification is that of its latest use, to within this.
const USE_PRECISION: Duration = Duration::from_secs(60);
/// Every file of ours ends so, even a draft that a killed process has left. No other is removed.
const ENDING: &str = ".entry";

pub struct Folder(PathBuf);

impl Folder {
    /// Makes the folder if need be. `None` if it cannot be trusted or used.
    pub fn open() -> Option<Folder> {
        if !may_write_large_files() {
            return None;
        }
        let path = path_of("run")?;
        if !path.exists() {
            DirBuilder::new().recursive(true).mode(0o700).create(&path).ok()?;
        }
        is_ours_alone(&fs::metadata(&path).ok()?).then_some(Folder(path))
    }

    pub fn open_entry(&self, key: CacheKey) -> Option<File> {
        // Opening a pipe would wait.
        let flags = libc::O_NOFOLLOW | libc::O_NONBLOCK;
        let file = File::options().read(true).custom_flags(flags).open(self.path(key)).ok()?;
        let status = file.metadata().ok()?;
        if !status.is_file() || !is_ours_alone(&status) || status.len() > MOST_BYTES {
            return None;
        }
        if status.modified().ok()?.elapsed().is_ok_and(|age| age > USE_PRECISION) {
            let _ = file.set_modified(SystemTime::now());
        }
        Some(file)
    }

    /// Nothing is flushed to the disk, since an entry that a crash damages is never used.
    pub fn write(&self, key: CacheKey, bytes: &[u8]) -> io::Result<()> {
        let Some(room) = MOST_BYTES.checked_sub(bytes.len() as u64) else { return Ok(()) };
        self.shrink_to(room, MOST_ENTRIES - 1)?;
        let mut builder = tempfile::Builder::new();
        builder.prefix("draft-").suffix(ENDING).permissions(Permissions::from_mode(0o700));
        let mut draft = builder.tempfile_in(&self.0)?;
        draft.write_all(bytes)?;
        draft.persist(self.path(key))?;
        Ok(())
    }

    /// Removes the entries that have gone unused for longest.
    fn shrink_to(&self, most_bytes: u64, most_entries: usize) -> io::Result<()> {
        let mut files = Vec::new();
        for file in fs::read_dir(&self.0)? {
            let file = file?;
            // Another process may be removing it.
            if file.file_name().as_encoded_bytes().ends_with(ENDING.as_bytes())
                && let Ok(status) = file.metadata()
            {
                files.push((cmp::Reverse(status.modified()?), status.len(), file.path()));
            }
        }
        files.sort();
        let mut total_bytes = 0u64;
        for (newer_count, (_, bytes, path)) in files.into_iter().enumerate() {
            total_bytes = total_bytes.saturating_add(bytes);
            if newer_count >= most_entries || total_bytes > most_bytes {
                let _ = fs::remove_file(path);
            }
        }
        Ok(())
    }

    fn path(&self, CacheKey(digest): CacheKey) -> PathBuf {
        self.0.join(format!("{:032x}{ENDING}", digest.0))
    }
}

/// Where one of Brolga's caches belongs, unless that is in someone else's home.
pub fn path_of(cache: &str) -> Option<PathBuf> {
    let absolute = |name| env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    let base = absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(".cache")))?;
    Some(base.join("brolga").join(cache)).filter(|path| !is_in_anothers_home(path))
}

/// Under a low `ulimit -f`, even the copy of an executable that is to be started may be refused.
/// Only a build reports that in words.
fn may_write_large_files() -> bool {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the call writes only to `limit`.
    unsafe { libc::getrlimit(libc::RLIMIT_FSIZE, &mut limit) };
    limit.rlim_cur >= MOST_BYTES
}

fn user() -> libc::uid_t {
    // SAFETY: `geteuid` has no preconditions.
    unsafe { libc::geteuid() }
}

/// Whoever else could write an entry could choose what we run.
fn is_ours_alone(file: &Metadata) -> bool {
    file.uid() == user() && file.mode() & (libc::S_IWGRP | libc::S_IWOTH) == 0
}

/// `sudo` may keep the caller's `HOME`, where the caller could not remove a folder of root's.
fn is_in_anothers_home(path: &Path) -> bool {
    let nearest = path.ancestors().find_map(|folder| fs::metadata(folder).ok());
    nearest.is_some_and(|folder| folder.uid() != user() && folder.uid() != 0)
}
