//! Expands a program, and sorts what the expander found by file.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use brolga_front::{CrossReferences, Options, Referent};
use brolga_source::{Diagnostic, Origin, Severity, SourceMap, Span};

use super::Errand;
use crate::diagnostics::clip;
use crate::lsp::analysis::{
    AnalysedFile, Analysis, Entity, EntityNumber, NameScope, Occurrence, Problem, ScopeNumber,
    Whereabouts,
};
use crate::lsp::uri::identity;

/// An editor shows no more than a person can read.
const MAX_PROBLEMS: usize = 200;

pub fn analyse(task: &Errand) -> Analysis {
    let options = Options { records_uses: true, keeps_going: true, ..Options::default() };
    let mut expander = task.expander(options);
    let expansion = expander.program(&task.entry_point);
    let mut sorter = Sorter::new(expander.sources());
    if sorter.analysis.files.is_empty() {
        let message = expansion.diagnostics.first().map(|it| it.message.clone());
        let nothing = String::new().into();
        return Analysis::of_failure(&task.entry_point, nothing, message.unwrap_or_default());
    }
    for diagnostic in &expansion.diagnostics {
        sorter.add_problem(diagnostic);
    }
    sorter.add_references(expander.cross_references());
    let analysis = sorter.analysis;
    // The process is about to end, and freeing node by node would only delay the answer.
    std::mem::forget((expander, expansion));
    analysis
}

struct Sorter<'s> {
    sources: &'s SourceMap,
    /// The number of each of the user's files, by where its text starts in the source map.
    numbers: HashMap<u32, usize>,
    analysis: Analysis,
}

impl<'s> Sorter<'s> {
    fn new(sources: &'s SourceMap) -> Sorter<'s> {
        let (mut files, mut numbers) = (Vec::<AnalysedFile>::new(), HashMap::new());
        for source in sources.files().iter().filter(|it| it.origin == Origin::User) {
            let path = identity(Path::new(&source.name));
            // A file may have been read more than once.
            let number = files.iter().position(|it| it.path == path).unwrap_or(files.len());
            if number == files.len() {
                files.push(AnalysedFile::new(path, source.text.to_string().into()));
            }
            numbers.insert(source.start, number);
        }
        Sorter { sources, numbers, analysis: Analysis { files, ..Analysis::default() } }
    }

    /// The number of the user's file that holds a span, and the bytes of it that the span covers.
    fn in_user_file(&self, span: Span) -> Option<(usize, Range<usize>)> {
        let source = self.sources.file(span)?;
        let offset = |at: u32| (at.saturating_sub(source.start) as usize).min(source.text.len());
        Some((*self.numbers.get(&source.start)?, offset(span.start)..offset(span.end)))
    }

    fn whereabouts(&self, span: Span) -> Option<Whereabouts> {
        if let Some((file, range)) = self.in_user_file(span) {
            return Some(Whereabouts::User { file, range });
        }
        let place = self.sources.locate(span)?;
        let (line, column) = (place.line as usize - 1, place.column as usize - 1);
        Some(Whereabouts::BuiltIn { file: place.file.name.clone(), line, column })
    }

    fn add_problem(&mut self, diagnostic: &Diagnostic) {
        let mut message = clip(&diagnostic.message);
        if !diagnostic.primary.text.is_empty() {
            message += &format!("\n{}", clip(&diagnostic.primary.text));
        }
        for hint in &diagnostic.hints {
            message += &format!("\nhint: {}", clip(hint));
        }
        let mut related = Vec::new();
        for label in &diagnostic.secondary {
            if let Some(place) = self.whereabouts(label.span) {
                related.push((place, label.text.clone()));
            }
        }
        let (file, range) = self.in_user_file(diagnostic.primary.span).unwrap_or((0, 0..0));
        let problems = &mut self.analysis.files[file].problems;
        let is_repeat = problems.iter().any(|it| it.range == range && it.message == message);
        if !is_repeat && problems.len() < MAX_PROBLEMS {
            let is_error = diagnostic.severity == Severity::Error;
            problems.push(Problem { range, is_error, message, related });
        }
    }

    fn add_references(&mut self, found: CrossReferences) {
        for Referent { name, kind, definition, is_top_level, provenance } in found.referents {
            let definition = definition.and_then(|span| self.whereabouts(span));
            let entity = Entity { name, kind, definition, is_top_level, provenance };
            self.analysis.entities.push(entity);
        }
        for namespace in found.namespaces {
            let names = namespace.names.into_iter().map(|(name, it)| (name, EntityNumber(it)));
            let outer = namespace.outer.map(ScopeNumber);
            self.analysis.scopes.push(NameScope { outer, names: names.collect() });
        }
        self.analysis.program_scope = found.program_namespace.map(ScopeNumber);
        for reference in found.references {
            let Some((file, range)) = self.in_user_file(reference.span) else { continue };
            self.analysis.files[file].occurrences.push(Occurrence {
                range,
                entity: reference.referent.map(EntityNumber),
                role: reference.role,
                scope: reference.namespace.map(ScopeNumber),
            });
        }
        for (span, namespace) in found.bodies {
            let Some((file, range)) = self.in_user_file(span) else { continue };
            self.analysis.files[file].bodies.push((range, ScopeNumber(namespace)));
        }
        for file in &mut self.analysis.files {
            file.occurrences.sort_by_key(|it| it.range.start);
        }
    }
}
