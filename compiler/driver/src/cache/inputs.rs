//! What a build has looked at, in a form that can be looked at again.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::Duration;
use std::{env, fs, io};

use brolga_front::{Look, Witness};

use super::Digest;

/// To check a larger file could take longer than to build.
const LARGEST_FILE_BYTES: u64 = 64 << 20;

/// A question about the world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Probe {
    /// Whether a path leads to a folder, to something else, or nowhere.
    Presence,
    /// A file's bytes, or why it cannot be read. Its dates count for nothing.
    Contents,
    /// The [`Stamp`] of a tool or library, which would take too long to read.
    Stamp,
    Variable,
}

impl Probe {
    pub const ALL: [Probe; 4] = [Probe::Presence, Probe::Contents, Probe::Stamp, Probe::Variable];

    /// `None` if asking twice need not give the same answer, as with a pipe.
    fn ask(self, subject: &OsStr) -> Option<Digest> {
        let path = Path::new(subject);
        let answer = match self {
            Probe::Presence => format!("{:?}", fs::metadata(path).ok().map(|it| it.is_dir())),
            Probe::Stamp => format!("{:?}", Stamp::of(path)),
            Probe::Variable => format!("{:?}", env::var_os(subject)),
            Probe::Contents => format!("{:?}", contents(path)?.map_err(|error| error.kind())),
        };
        Some(Digest::of(answer))
    }
}

fn contents(path: &Path) -> Option<io::Result<Digest>> {
    match fs::metadata(path) {
        // Even to open a pipe or a device could take something from the program.
        Ok(file) if !file.is_file() || file.len() > LARGEST_FILE_BYTES => None,
        Ok(_) => Some(fs::read(path).map(Digest::of)),
        Err(error) => Some(Err(error)),
    }
}

/// Differs once a file has been written to or replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    device: u64,
    inode: u64,
    bytes: u64,
    /// Since 1970. Unlike the time of modification, no program can set this back.
    pub changed: Duration,
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Stamp> {
        let file = fs::metadata(path).ok()?;
        let changed = Duration::new(file.ctime() as u64, file.ctime_nsec() as u32);
        Some(Stamp { device: file.dev(), inode: file.ino(), bytes: file.len(), changed })
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct BuildInput {
    pub probe: Probe,
    /// A path, or a variable's name.
    pub subject: OsString,
    pub answer: Digest,
}

impl BuildInput {
    pub fn is_unchanged(&self) -> bool {
        self.probe.ask(&self.subject) == Some(self.answer)
    }
}

/// Collects the inputs of one build.
#[derive(Default)]
pub struct InputRecorder {
    answers: RefCell<BTreeMap<(Probe, OsString), Digest>>,
    /// These show a file that was changed during the build and then changed back.
    stamps: RefCell<Vec<(OsString, Option<Stamp>)>>,
    is_unrepeatable: Cell<bool>,
}

impl InputRecorder {
    pub fn record(&self, probe: Probe, subject: &OsStr) {
        let question = (probe, subject.to_owned());
        if self.is_unrepeatable.get() || self.answers.borrow().contains_key(&question) {
            return;
        }
        if probe == Probe::Contents {
            self.stamps.borrow_mut().push((subject.to_owned(), Stamp::of(Path::new(subject))));
        }
        match probe.ask(subject) {
            Some(answer) => _ = self.answers.borrow_mut().insert(question, answer),
            None => self.give_up(),
        }
    }

    pub fn give_up(&self) {
        self.is_unrepeatable.set(true);
    }

    /// `None` if the build cannot be repeated, or if what it looked at has changed meanwhile.
    pub fn finish(&self) -> Option<Vec<BuildInput>> {
        let mut inputs = Vec::new();
        for ((probe, subject), answer) in self.answers.take() {
            inputs.push(BuildInput { probe, subject, answer });
        }
        let is_sound = !self.is_unrepeatable.get()
            && inputs.iter().all(BuildInput::is_unchanged)
            && self.stamps.take().iter().all(|(path, stamp)| Stamp::of(Path::new(path)) == *stamp);
        is_sound.then_some(inputs)
    }
}

impl Witness for InputRecorder {
    fn before(&self, look: Look) {
        match look {
            Look::Presence(path) => self.record(Probe::Presence, path.as_os_str()),
            Look::Contents(path) => self.record(Probe::Contents, path.as_os_str()),
            Look::Variable(name) => self.record(Probe::Variable, name),
            Look::Unrepeatable => self.give_up(),
        }
    }
}
