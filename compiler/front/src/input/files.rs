//! Reading source files. All access to the disk goes through [`SourceFiles`].

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use brolga_reader::{Datum, Dialect, Reading};
use brolga_source::{Diagnostic, Origin, SourceMap, Span};
use rustc_hash::FxHashMap;

use super::witness::{Look, Witness};
use crate::errors::Expanded;
use crate::syntax::symbol::SyntaxSymbol;
use crate::syntax::{Syntax, SyntaxKind, SyntaxLabel};

/// Spans are 32 bits wide, and a device such as `/dev/zero` never ends.
const MAX_FILE_BYTES: u64 = 256 << 20;

#[derive(Default)]
pub struct SourceFiles {
    pub sources: SourceMap,
    /// The user's files, in the order in which they were read.
    pub read: Vec<UserFile>,
    /// Text that stands in for what is on the disk, as an editor's unsaved text does.
    pub overlay: FxHashMap<PathBuf, Vec<u8>>,
    /// The parts of faulty files that are only a guess. Errors there would be noise.
    pub guesses: Vec<Span>,
    /// What each datum label stands for.
    pub labelled: FxHashMap<SyntaxLabel, Syntax>,
    pub witness: Option<Rc<dyn Witness>>,
    symbols: FxHashMap<String, SyntaxSymbol>,
    /// The latest text of each file that was read whole, so that reading it again adds nothing.
    unchanged: FxHashMap<(PathBuf, bool), (Vec<u8>, Vec<Syntax>)>,
}

#[derive(Clone, Debug)]
pub struct UserFile {
    pub path: PathBuf,
    /// Where its text starts in the source map.
    pub start: u32,
    /// What included or loaded it.
    pub named_at: Span,
}

/// The forms of a file, and what is wrong with its text.
pub struct FileContents<Form = Syntax> {
    pub forms: Vec<Form>,
    pub errors: Vec<Diagnostic>,
}

impl SourceFiles {
    fn announce(&self, look: Look) {
        if let Some(witness) = &self.witness {
            witness.before(look);
        }
    }

    pub fn exists(&self, path: &Path) -> bool {
        self.announce(Look::Presence(path));
        self.overlay.contains_key(path) || (path.exists() && !path.is_dir())
    }

    /// A file may be reached by another path than the one that an editor knows it by.
    fn overlaid(&self, path: &Path) -> Option<&Vec<u8>> {
        if self.overlay.is_empty() {
            return None;
        }
        self.overlay.get(path).or_else(|| self.overlay.get(&path.canonicalize().ok()?))
    }

    pub fn bytes(&self, path: &Path, named_at: Span) -> Expanded<Vec<u8>> {
        if let Some(bytes) = self.overlaid(path) {
            return Ok(bytes.clone());
        }
        self.announce(Look::Contents(path));
        read_bounded(path).map_err(|error| Box::new(unreadable(path, &error, named_at)))
    }

    pub fn intern(&mut self, name: &str) -> SyntaxSymbol {
        if let Some(symbol) = self.symbols.get(name) {
            return symbol.clone();
        }
        self.symbols.entry(name.into()).or_insert(SyntaxSymbol::new(name)).clone()
    }

    /// Reads a file of the user's as Scheme.
    pub fn read(&mut self, path: &Path, fold_case: bool, named_at: Span) -> Expanded<FileContents> {
        let (key, bytes) = ((path.to_owned(), fold_case), self.bytes(path, named_at)?);
        if let Some((_, forms)) = self.unchanged.get(&key).filter(|(old, _)| *old == bytes) {
            return Ok(FileContents { forms: forms.clone(), errors: Vec::new() });
        }
        let options = brolga_reader::Options { fold_case, ..Default::default() };
        let FileContents { forms, errors } = self.parse(path, bytes.clone(), options, named_at);
        let forms = self.adopt(forms);
        if errors.is_empty() {
            self.unchanged.insert(key, (bytes, forms.clone()));
        }
        Ok(FileContents { forms, errors })
    }

    /// Says whether a file passes a test. A sound one that does is kept, so that
    /// [`SourceFiles::read`] need not parse it again. Any other leaves no trace.
    pub fn read_if(
        &mut self,
        path: &Path,
        test: impl FnOnce(&FileContents<Datum>) -> bool,
    ) -> Expanded<bool> {
        let (key, bytes) = ((path.to_owned(), false), self.bytes(path, Span::NONE)?);
        let guess_count = self.guesses.len();
        let contents = self.parse(path, bytes.clone(), Default::default(), Span::NONE);
        let passes = test(&contents);
        let is_known = self.unchanged.get(&key).is_some_and(|(old, _)| *old == bytes);
        if passes && contents.errors.is_empty() && !is_known {
            let forms = self.adopt(contents.forms);
            self.unchanged.insert(key, (bytes, forms));
        } else {
            self.sources.remove_last();
            self.read.pop();
            self.guesses.truncate(guess_count);
        }
        Ok(passes)
    }

    pub fn parse(
        &mut self,
        path: &Path,
        bytes: Vec<u8>,
        options: brolga_reader::Options,
        named_at: Span,
    ) -> FileContents<Datum> {
        let (name, bytes) = (path.to_string_lossy(), Cow::Owned(bytes));
        let Reading { forms, errors, guesses } =
            brolga_reader::salvage_source(&mut self.sources, &name, bytes, Origin::User, options);
        let start = self.sources.files().last().map_or(0, |file| file.start);
        self.read.push(UserFile { path: path.to_owned(), start, named_at });
        self.guesses.extend(guesses);
        FileContents { forms, errors }
    }

    /// Takes in data of one text.
    pub fn adopt(&mut self, data: Vec<Datum>) -> Vec<Syntax> {
        let text = data.first().map_or(0, |first| first.span.start);
        let mut intern = |name: String| match self.symbols.get(&name) {
            Some(symbol) => symbol.clone(),
            None => self.symbols.entry(name).or_insert_with_key(|it| SyntaxSymbol::new(it)).clone(),
        };
        let forms: Vec<Syntax> =
            data.into_iter().map(|datum| Syntax::from_datum(datum, text, &mut intern)).collect();
        for form in &forms {
            self.note_labels(form);
        }
        forms
    }

    /// A reference may be expanded before its label is.
    fn note_labels(&mut self, syntax: &Syntax) {
        if let SyntaxKind::Labelled(label, _) = syntax.kind() {
            self.labelled.insert(*label, syntax.clone());
        }
        for part in syntax.parts() {
            self.note_labels(part);
        }
    }

    /// The file that a span lies in, the one that named that, and so on.
    pub fn chain(&self, span: Span) -> impl Iterator<Item = &Path> {
        let file_at = |span: Span| {
            let start = self.sources.file(span)?.start;
            let index = self.read.binary_search_by_key(&start, |file| file.start).ok()?;
            Some(&self.read[index])
        };
        std::iter::successors(file_at(span), move |file| file_at(file.named_at))
            .map(|file| file.path.as_path())
    }

    /// Whether reading this file from that place would go round in a circle.
    pub fn is_in_chain(&self, path: &Path, span: Span) -> bool {
        let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        self.chain(span).any(|other| identity(other) == identity(path))
    }
}

pub fn dialect_of(path: &Path) -> Dialect {
    let is_classic = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("lisp"));
    if is_classic { Dialect::Classic } else { Dialect::Scheme }
}

fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MAX_FILE_BYTES).read_to_end(&mut bytes)?;
    if bytes.len() as u64 == MAX_FILE_BYTES {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    Ok(bytes)
}

fn unreadable(path: &Path, error: &io::Error, span: Span) -> Diagnostic {
    let cause = error.to_string();
    let cause = cause.split(" (os error").next().unwrap_or_default().to_lowercase();
    Diagnostic::error(span, format!("cannot read `{}`: {cause}", path.display()))
}
