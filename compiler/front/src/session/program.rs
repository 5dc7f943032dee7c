//! Expanding a whole program.

use std::path::Path;

use brolga_reader::{Datum, Dialect};
use brolga_source::{Diagnostic, Span};
use brolga_tree::Program;

use super::{Errors, has_errors};
use crate::agenda::FormId;
use crate::errors::Expanded;
use crate::expand::libraries::is_library_form;
use crate::expander::Expander;
use crate::input::files::{FileContents, dialect_of};
use crate::input::library_name::LibraryName;
use crate::input::search::SearchPath;
use crate::names::environment::{Source, TopLevelPolicy};
use crate::syntax::Syntax;
use crate::syntax::binding::EnvironmentId;
use crate::syntax::scope::Key;

#[derive(Debug)]
pub struct Expansion {
    /// Absent exactly when one of the diagnostics is an error.
    pub program: Option<Program>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Expander {
    /// Each top-level `(load "name")` that was not compiled in, and whether it could have been.
    pub fn run_time_loads(&self) -> &[(Span, bool)] {
        &self.results.run_time_loads
    }

    /// What [`Expander::restore`] takes, if the program needs an expander when it runs.
    pub fn take_snapshot(&mut self) -> Option<Vec<u8>> {
        self.results.snapshot.take()
    }

    /// The data of a file, with nothing expanded.
    pub fn read_file(&mut self, path: &Path) -> Result<Vec<Datum>, Errors> {
        let FileContents { forms, errors } = self.read_data(path).map_err(|error| vec![*error])?;
        if errors.is_empty() { Ok(forms) } else { Err(errors) }
    }

    fn read_data(&mut self, path: &Path) -> Expanded<FileContents<Datum>> {
        let options = brolga_reader::Options { dialect: dialect_of(path), ..Default::default() };
        let bytes = self.files.bytes(path, Span::NONE)?;
        Ok(self.files.parse(path, bytes, options, Span::NONE))
    }

    pub fn program_from_bytes(&mut self, path: &Path, bytes: &[u8]) -> Expansion {
        self.overlay(path, bytes.to_vec());
        self.program(path)
    }

    /// Expands a whole program. The host, which ran its transformers, is then let go.
    pub fn program(&mut self, path: &Path) -> Expansion {
        self.search = SearchPath::new(&self.options, path.parent().unwrap_or(Path::new("")));
        let top = self.new_top_level(TopLevelPolicy::STRICT);
        self.program.top = Some(top);
        let forms = self.at_top_level(top, |this| {
            let forms = this.program_forms(path);
            this.recover(forms)
        });
        let mut program = None;
        if let Some(forms) = forms
            && !self.budget.has_given_up()
        {
            program = self.at_top_level(top, |this| {
                let program = this.assemble(&forms);
                this.recover(program)
            });
        }
        self.open_program_top();
        self.host = None;
        let diagnostics = self.take_diagnostics(0);
        if has_errors(&diagnostics) {
            program = None;
        }
        Expansion { program, diagnostics }
    }

    fn program_forms(&mut self, path: &Path) -> Expanded<Vec<FormId>> {
        let FileContents { forms: mut data, mut errors } = self.read_data(path)?;
        self.results.diagnostics.append(&mut errors);
        if dialect_of(path) == Dialect::Classic {
            data = self.translate_classic(data)?;
            self.names.environments[self.place.scope.top].policy.sees_internal_libraries = true;
        }
        let forms = self.files.adopt(data);
        let body = self.program_header(forms)?;
        Ok(self.top_level_forms(body))
    }

    /// Deals with the libraries and imports that open a program, and gives the rest of it.
    fn program_header(&mut self, forms: Vec<Syntax>) -> Expanded<Vec<Syntax>> {
        let mut pending: Vec<Syntax> = forms.into_iter().rev().collect();
        let mut has_imports = false;
        while let Some(form) = pending.pop() {
            match form.as_declaration() {
                Some(("define-library", _)) => self.define_library(&form)?,
                Some(("library", _)) if is_library_form(&form) => {
                    self.program.is_r6rs = true;
                    self.define_library(&form)?;
                }
                Some(("cond-expand", clauses)) => {
                    pending.extend(self.choose_clause(clauses)?.into_iter().rev())
                }
                Some(("import", sets)) => {
                    self.note_dialect(sets, has_imports);
                    self.import_first(sets)?;
                    has_imports = true;
                }
                _ => {
                    pending.push(form);
                    break;
                }
            }
        }
        pending.reverse();
        if !has_imports {
            self.import_textbook(self.top(), TopLevelPolicy::CLASSROOM)?;
            self.yield_borrowed_syntax(self.top(), &pending);
        }
        Ok(pending)
    }

    /// A program is of R6RS if it imports a library of that standard and none of R7RS.
    fn note_dialect(&mut self, sets: &[Syntax], has_imports: bool) {
        let names: Vec<LibraryName> = sets.iter().filter_map(imported_library).collect();
        let is_r7rs = names.iter().any(|name| name.0[0] == "scheme" && !name.is_of_r6rs());
        let may_be_r6rs =
            self.program.is_r6rs || (!has_imports && names.iter().any(LibraryName::is_of_r6rs));
        self.program.is_r6rs = may_be_r6rs && !is_r7rs;
    }

    pub(super) fn import_textbook(
        &mut self,
        top: EnvironmentId,
        policy: TopLevelPolicy,
    ) -> Expanded<()> {
        self.names.environments[top].policy = policy;
        for (library, source) in [("borrowed", Source::Borrowed), ("top-level", Source::Imported)] {
            let exports =
                self.standard_exports(&LibraryName::internal(&format!("textbook {library}")))?;
            let environment = &mut self.names.environments[top];
            environment.table.reserve(exports.len());
            for (name, binding) in exports.iter() {
                environment.replace(Key::plain(name.clone()), *binding, source);
            }
        }
        Ok(())
    }
}

/// The library that an import set draws on.
fn imported_library(mut set: &Syntax) -> Option<LibraryName> {
    while let Some([_, inner, ..]) = set.as_list()
        && inner.head().is_some()
    {
        set = inner;
    }
    LibraryName::parse(set).ok().map(|(name, _)| name)
}
