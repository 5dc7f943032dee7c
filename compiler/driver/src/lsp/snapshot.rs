//! The open documents at one moment. Each request is answered from the snapshot that was current
//! when it came, on a thread of its own, so a slow one holds no other up.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use lsp_server::ErrorCode;

use super::analysis::{Analysis, Hint};
use super::forms::{Forms, LibraryHeader};
use super::librarian::Librarian;
use super::text::{ColumnEncoding, Lines};
use super::transport::{Reply, RequestError};
use super::worker::{Errand, ExpansionSettings, Goal, Mishap};
use super::{uri, workspace};

/// An answer about slightly older text is still of use, so a quick worker may finish.
const PATIENCE: Duration = Duration::from_millis(500);

/// What holds from `initialize` on.
pub struct Connection {
    pub encoding: ColumnEncoding,
    pub takes_markdown: bool,
    pub takes_nested_symbols: bool,
    pub takes_label_offsets: bool,
    /// The project's folders.
    pub roots: Vec<PathBuf>,
    pub settings: ExpansionSettings,
    pub librarian: Librarian,
}

pub struct Document {
    pub uri: String,
    pub path: PathBuf,
    pub version: i64,
    pub text: Lines,
}

pub struct Snapshot {
    pub connection: Arc<Connection>,
    /// By URI.
    pub documents: BTreeMap<String, Arc<Document>>,
    is_outdated: AtomicBool,
    analyses: Memo<Reply<Arc<Analysis>>>,
    hints: Memo<Reply<Arc<Vec<Hint>>>>,
    lasting: Arc<Lasting>,
}

/// What typing seldom changes. It is kept until a file is opened, saved or closed.
#[derive(Default)]
struct Lasting {
    entry_points: Memo<PathBuf>,
    libraries: OnceLock<Vec<LibraryHeader>>,
    /// The latest for each entry point, which serves while its files have the same texts.
    analyses: Mutex<HashMap<PathBuf, Arc<Analysis>>>,
}

/// Works a value out once for each path, however many threads ask for it.
struct Memo<T>(Mutex<HashMap<PathBuf, Arc<OnceLock<T>>>>);

impl<T> Default for Memo<T> {
    fn default() -> Memo<T> {
        Memo(Mutex::default())
    }
}

impl<T: Clone> Memo<T> {
    fn get(&self, path: &Path, work_out: impl FnOnce() -> T) -> T {
        let cell = lock(&self.0).entry(path.to_owned()).or_default().clone();
        cell.get_or_init(work_out).clone()
    }
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What has happened between two snapshots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Typing,
    /// Files may have come, gone or changed on the disk.
    Files,
}

impl Snapshot {
    pub fn new(connection: Arc<Connection>) -> Snapshot {
        Snapshot {
            connection,
            documents: BTreeMap::new(),
            is_outdated: AtomicBool::new(false),
            analyses: Memo::default(),
            hints: Memo::default(),
            lasting: Arc::default(),
        }
    }

    /// The snapshot that replaces this one. It has the same documents to start with.
    pub fn successor(&self, change: Change) -> Snapshot {
        self.is_outdated.store(true, Ordering::SeqCst);
        let lasting = if change == Change::Typing { self.lasting.clone() } else { Arc::default() };
        let documents = self.documents.clone();
        Snapshot { documents, lasting, ..Snapshot::new(self.connection.clone()) }
    }

    pub fn is_outdated(&self) -> bool {
        self.is_outdated.load(Ordering::SeqCst)
    }

    pub fn document(&self, uri: &str) -> Reply<&Arc<Document>> {
        let complaint =
            || RequestError::new(ErrorCode::InvalidParams, format!("{uri} is not open"));
        self.documents.get(uri).ok_or_else(complaint)
    }

    fn open_at(&self, path: &Path) -> Option<&Arc<Document>> {
        self.documents.values().find(|it| it.path == path)
    }

    /// As the editor spells it, if it has the file open.
    pub fn uri_of(&self, path: &Path) -> String {
        self.open_at(path).map_or_else(|| uri::from_path(path), |it| it.uri.clone())
    }

    pub fn text_of(&self, path: &Path) -> Option<String> {
        match self.open_at(path) {
            Some(document) => Some(document.text.as_str().to_owned()),
            None => workspace::read(path),
        }
    }

    /// The open files and those of the project, which is the folder of `near` if there is no other.
    pub fn project_files(&self, near: &Path) -> Vec<PathBuf> {
        let mut folders = self.connection.roots.clone();
        if !folders.iter().any(|root| near.starts_with(root)) {
            folders.extend(near.parent().map(Path::to_owned));
        }
        let mut files = workspace::source_files(&folders);
        files.extend(self.documents.values().map(|it| it.path.clone()));
        files.sort();
        files.dedup();
        files
    }

    pub fn project_libraries(&self, near: &Path) -> &[LibraryHeader] {
        self.lasting.libraries.get_or_init(|| {
            let mut libraries = Vec::new();
            for path in self.project_files(near) {
                if path.extension().is_some_and(|it| it == "sld" || it == "sls")
                    && let Some(text) = self.text_of(&path)
                {
                    libraries.extend(Forms::read(&path, &text).libraries());
                }
            }
            libraries
        })
    }

    /// That of the program or library that a file is part of. It has the file among its own.
    pub fn analysis(&self, path: &Path) -> Reply<Arc<Analysis>> {
        let find = || workspace::entry_point(path, &|other| self.text_of(other));
        let analysis = self.analysis_from(&self.lasting.entry_points.get(path, find))?;
        if analysis.file(path).is_some() { Ok(analysis) } else { self.analysis_from(path) }
    }

    fn analysis_from(&self, entry_point: &Path) -> Reply<Arc<Analysis>> {
        self.analyses.get(entry_point, || {
            let earlier = lock(&self.lasting.analyses).get(entry_point).cloned();
            if let Some(earlier) = earlier.filter(|it| self.has_texts_of(it)) {
                return Ok(earlier);
            }
            let analysis = Arc::new(self.analyse_with(entry_point, Vec::new())?);
            lock(&self.lasting.analyses).insert(entry_point.to_owned(), analysis.clone());
            Ok(analysis)
        })
    }

    fn has_texts_of(&self, analysis: &Analysis) -> bool {
        let is_same = |text: String, old: &Lines| Lines::from(text).as_str() == old.as_str();
        let mut files = analysis.files.iter();
        files.all(|file| self.text_of(&file.path).is_some_and(|text| is_same(text, &file.text)))
    }

    /// Expands a program as it would be if some files had other texts.
    pub fn analyse_with(
        &self,
        entry_point: &Path,
        texts: Vec<(PathBuf, String)>,
    ) -> Reply<Analysis> {
        let mut task = self.task(Goal::Analyse, entry_point);
        task.overlays.retain(|(path, _)| texts.iter().all(|(other, _)| other != path));
        task.overlays.extend(texts);
        match task.run(|elapsed| !self.is_outdated() || elapsed < PATIENCE) {
            Ok(analysis) => Ok(analysis),
            Err(Mishap::Unwanted) => Err(RequestError::outdated()),
            Err(Mishap::Failed(message)) => {
                let text = self.text_of(entry_point).unwrap_or_default();
                Ok(Analysis::of_failure(entry_point, text.into(), message))
            }
        }
    }

    pub fn hints(&self, entry_point: &Path) -> Reply<Arc<Vec<Hint>>> {
        self.hints.get(entry_point, || {
            match self.task(Goal::Explain, entry_point).run(|_| !self.is_outdated()) {
                Ok(hints) => Ok(Arc::new(hints)),
                Err(Mishap::Unwanted) => Err(RequestError::outdated()),
                Err(Mishap::Failed(message)) => Err(RequestError::failed(message)),
            }
        })
    }

    fn task(&self, goal: Goal, entry_point: &Path) -> Errand {
        let overlays = self.documents.values().map(|it| (it.path.clone(), it.text.as_str().into()));
        let settings = self.connection.settings.clone();
        Errand { goal, entry_point: entry_point.to_owned(), overlays: overlays.collect(), settings }
    }
}
