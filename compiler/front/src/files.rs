//! Reading the user's files, and `include`. All access to the disk goes through [`Files`].

use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};

use brolga_reader::{Datum, DatumKind, Dialect};
use brolga_source::{Diagnostic, Origin, Span};
use rustc_hash::FxHashMap;

use crate::Expanded;
use crate::expander::{Expander, fail};
use crate::syntax::Syntax;

/// Spans are 32 bits wide, and a device such as `/dev/zero` never ends.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// A file of the user's that was read.
#[derive(Clone, Debug)]
pub struct UserFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

#[derive(Default)]
pub struct Files {
    pub read: Vec<UserFile>,
    /// While set, these are the only files there are.
    pub only: Option<Vec<UserFile>>,
    /// By where each text starts in the source map.
    origins: FxHashMap<u32, FileOrigin>,
    texts: u32,
}

struct FileOrigin {
    path: PathBuf,
    included_at: Span,
}

impl Files {
    pub fn exists(&self, path: &Path) -> bool {
        self.only
            .as_ref()
            .map_or_else(|| path.is_file(), |files| files.iter().any(|it| it.path == path))
    }

    pub fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        if let Some(files) = &self.only {
            return files
                .iter()
                .find(|it| it.path == path)
                .map(|it| it.bytes.clone())
                .ok_or(io::ErrorKind::NotFound.into());
        }
        let mut bytes = Vec::new();
        io::Read::read_to_end(
            &mut io::Read::take(std::fs::File::open(path)?, MAX_FILE_BYTES),
            &mut bytes,
        )?;
        if bytes.len() as u64 == MAX_FILE_BYTES {
            Err(io::ErrorKind::FileTooLarge.into())
        } else {
            Ok(bytes)
        }
    }
}

pub fn unreadable(path: &Path, error: &io::Error, span: Span) -> Diagnostic {
    let cause = error.to_string();
    let cause = cause.split(" (os error").next().unwrap_or_default().to_lowercase();
    Diagnostic::error(span, format!("cannot read `{}`: {cause}", path.display()))
}

impl Expander {
    /// The data in a file of the user's. `span` is what asked for it.
    pub fn read_data(
        &mut self,
        path: &Path,
        options: brolga_reader::Options,
        span: Span,
    ) -> Expanded<Vec<Datum>> {
        let bytes = self.files.bytes(path).map_err(|error| unreadable(path, &error, span))?;
        self.parse(UserFile { path: path.to_owned(), bytes }, options, span)
    }

    pub fn parse(
        &mut self,
        file: UserFile,
        options: brolga_reader::Options,
        included_at: Span,
    ) -> Expanded<Vec<Datum>> {
        let (name, bytes) = (file.path.to_string_lossy(), Cow::Owned(file.bytes.clone()));
        let data =
            brolga_reader::read_source(&mut self.sources, &name, bytes, Origin::User, options);
        let start = self.sources.files().last().map_or(0, |it| it.start);
        self.files.origins.insert(start, FileOrigin { path: file.path.clone(), included_at });
        self.files.read.push(file);
        data.map_err(|errors| self.all_but_last(errors))
    }

    pub fn read_standard(&mut self, path: &str, text: &'static str) -> Expanded<Vec<Syntax>> {
        let bytes = Cow::Borrowed(text.as_bytes());
        let data = brolga_reader::read_source(
            &mut self.sources,
            path,
            bytes,
            Origin::Standard,
            Default::default(),
        );
        let data = data.map_err(|errors| self.all_but_last(errors))?;
        Ok(data.into_iter().map(|datum| Syntax::from_datum(datum, 0, &mut self.scopes)).collect())
    }

    /// Reports several errors, and leaves the last to fail with.
    pub fn all_but_last(&mut self, mut errors: Vec<Diagnostic>) -> Box<Diagnostic> {
        let last = errors.pop().expect("there is an error");
        self.diagnostics.append(&mut errors);
        Box::new(last)
    }

    /// Takes in the data of one text.
    pub fn adopt(&mut self, data: Vec<Datum>) -> Vec<Syntax> {
        self.files.texts += 1;
        let forms: Vec<Syntax> = data
            .into_iter()
            .map(|it| Syntax::from_datum(it, self.files.texts, &mut self.scopes))
            .collect();
        forms.iter().for_each(|form| self.constants.note_labels(form));
        forms
    }

    /// The forms of the named files, each found beside the file that names it.
    pub fn include(&mut self, names: &[Syntax], fold_case: bool) -> Expanded<Vec<Syntax>> {
        let mut forms = Vec::new();
        for name in names {
            let Some(DatumKind::String(relative)) = name.as_atom() else {
                return self.expected("a file name in double quotes", name);
            };
            let folder =
                self.includers(name.span).next().and_then(Path::parent).unwrap_or(Path::new(""));
            let path = folder.join(relative);
            let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
            if self.includers(name.span).any(|it| identity(it) == identity(&path)) {
                return fail(Diagnostic::error(
                    name.span,
                    format!("`{}` includes itself", path.display()),
                ));
            }
            let data = self.read_data(
                &path,
                brolga_reader::Options { dialect: Dialect::Scheme, fold_case },
                name.span,
            )?;
            // A macro can include a file for ever without the file naming itself.
            const FUEL_PER_FILE: usize = 5_000;
            self.spend(
                FUEL_PER_FILE + self.files.read.last().map_or(0, |it| it.bytes.len()),
                name.span,
            )?;
            forms.append(&mut self.adopt(data));
        }
        Ok(forms)
    }

    /// The file that a span lies in, the one that included that, and so on.
    fn includers(&self, span: Span) -> impl Iterator<Item = &Path> {
        let origin = |span: Span| self.files.origins.get(&self.sources.file(span)?.start);
        std::iter::successors(origin(span), move |it| origin(it.included_at))
            .map(|it| it.path.as_path())
    }
}
