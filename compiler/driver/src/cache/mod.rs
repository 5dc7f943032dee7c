//! Keeps what `brolga run` has built, so that the next run can start at once.
//!
//! What is known before a build, such as its options, makes the **key** that names an entry. What
//! the build then looks at makes the entry's **inputs**, which are all checked before it is used.
//! Whatever goes wrong here, the program is simply built again, and nothing is reported.

mod entry;
pub mod folder;
mod inputs;
mod key;
mod linker;

use std::fs::File;
use std::rc::Rc;

use brolga_front::Witness;

use crate::cli::RunArgs;
use crate::failure::Result;
use crate::foreign_link::LibraryFlags;
use crate::link::ObjectFile;
use entry::CacheEntry;
use folder::Folder;
use inputs::InputRecorder;
use key::CacheKey;

/// All that a build gives.
pub struct Built {
    pub executable: File,
    /// As they are shown, in colour.
    pub warnings: String,
}

/// The place in the cache for one way of running one program.
pub struct Cache<'a> {
    folder: Folder,
    key: CacheKey,
    recorder: Rc<InputRecorder>,
    c_libraries: &'a LibraryFlags,
}

impl<'a> Cache<'a> {
    /// `None` if the cache is not wanted, or cannot be used.
    pub fn open(args: &'a RunArgs) -> Option<Cache<'a>> {
        // Whoever asks how long the stages take wants them to run.
        if args.no_cache || args.code.timings {
            return None;
        }
        let (key, folder) = (CacheKey::of(args)?, Folder::open()?);
        Some(Cache { key, folder, recorder: Rc::default(), c_libraries: &args.c_libraries })
    }

    pub fn find(&self) -> Option<Built> {
        let mut executable = self.folder.open_entry(self.key)?;
        let CacheEntry { inputs, warnings } = CacheEntry::decode(&mut executable, self.key)?;
        inputs.iter().all(|input| input.is_unchanged()).then_some(Built { executable, warnings })
    }

    /// To be told of all that the expansion looks at.
    pub fn witness(&self) -> Rc<dyn Witness> {
        self.recorder.clone()
    }

    /// Links the program that the witness saw expanded, and keeps it if the build can be repeated.
    pub fn link_and_keep(
        &self,
        mut object: ObjectFile,
        link: impl Fn(&ObjectFile) -> Result<Vec<u8>>,
        warnings: String,
    ) -> Result<Vec<u8>> {
        object.listener = Some(linker::listener(self.c_libraries, self.recorder.clone()));
        let Ok(executable) = link(&object) else {
            // The reason is lost among all that the linker was asked to say.
            return link(&ObjectFile { listener: None, ..object });
        };
        let Some(inputs) = self.recorder.finish() else { return Ok(executable) };
        let entry = CacheEntry { inputs, warnings }.encode(self.key, &executable);
        let _ = self.folder.write(self.key, &entry);
        Ok(executable)
    }
}

/// A hash that is long enough for two different inputs never to meet by chance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Digest(u128);

impl Digest {
    fn of(bytes: impl AsRef<[u8]>) -> Digest {
        Digest(twox_hash::XxHash3_128::oneshot(bytes.as_ref()))
    }
}
