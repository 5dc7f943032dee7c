//! What others ask of the expander: one program, and any number of single forms.

pub mod definitions;
pub mod evaluation;
pub mod program;
pub mod references;

use std::path::Path;
use std::rc::Rc;

use brolga_source::{Diagnostic, Severity, SourceMap};
use brolga_tree::Tables;
use rustc_hash::FxHashMap;

use crate::errors::Expanded;
use crate::expander::Expander;
use crate::input::witness::Witness;
use crate::output::Embedded;
use crate::syntax::Syntax;

pub type Errors = Vec<Diagnostic>;

impl Expander {
    pub fn sources(&self) -> &SourceMap {
        &self.files.sources
    }

    pub fn sources_mut(&mut self) -> &mut SourceMap {
        &mut self.files.sources
    }

    pub fn tables(&self) -> &Tables {
        &self.output.tables
    }

    pub fn embedded(&self) -> &[Embedded] {
        &self.output.embedded
    }

    /// The program's own file comes first.
    pub fn files_read(&self) -> impl Iterator<Item = &Path> {
        self.files.read.iter().map(|file| file.path.as_path())
    }

    /// Who is told of all that the expansion looks at, if anyone.
    pub fn witness(&self) -> Option<Rc<dyn Witness>> {
        self.files.witness.clone()
    }

    pub fn set_witness(&mut self, witness: Option<Rc<dyn Witness>>) {
        self.files.witness = witness;
    }

    /// Has this text stand for a file, whatever is on the disk.
    pub fn overlay(&mut self, path: &Path, text: Vec<u8>) {
        self.files.overlay.insert(path.to_owned(), text);
    }

    /// Runs a step with a budget and diagnostics of its own. A transformer that calls `eval` starts
    /// one request inside another.
    pub fn request<T>(
        &mut self,
        step: impl FnOnce(&mut Expander) -> Expanded<T>,
    ) -> Result<T, Errors> {
        let (reported, outer) = (self.results.diagnostics.len(), std::mem::take(&mut self.budget));
        self.budget.max_depth = outer.max_depth;
        self.program.open_requests += 1;
        self.results.faulty_form = None;
        let value = self.at_top_level(self.names.built_in_top(), |this| {
            let result = step(this);
            this.recover(result)
        });
        self.program.open_requests -= 1;
        let diagnostics = self.take_diagnostics(reported);
        self.budget = outer;
        match value {
            Some(value) if !has_errors(&diagnostics) => Ok(value),
            _ => Err(diagnostics),
        }
    }

    /// The innermost form around the first error of the request that has just failed.
    pub fn take_faulty_form(&mut self) -> Option<Syntax> {
        self.results.faulty_form.take()
    }

    fn take_diagnostics(&mut self, first: usize) -> Vec<Diagnostic> {
        // In the REPL, the next attempt may come after the file has been mended.
        self.libraries.failed.clear();
        let mut diagnostics = self.results.diagnostics.split_off(first);
        diagnostics.extend(self.budget.take_stoppage());
        // A library's errors are found before its importer's, and may be their cause.
        let mut ranks = FxHashMap::default();
        diagnostics.sort_by_cached_key(|diagnostic| {
            let (span, next_rank) = (diagnostic.primary.span, ranks.len());
            let file = self.files.sources.file(span).map(|file| file.start);
            (*ranks.entry(file).or_insert(next_rank), span.start)
        });
        diagnostics.dedup();
        diagnostics
    }
}

fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|it| it.severity == Severity::Error)
}
