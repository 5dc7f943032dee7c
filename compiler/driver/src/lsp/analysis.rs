//! What expanding a program tells of its files, as data that can pass between processes.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use brolga_front::{NameRole, Provenance, ReferentKind};
use serde::{Deserialize, Serialize};

use super::text::Lines;

#[derive(Default, Serialize, Deserialize)]
pub struct Analysis {
    /// The user's files. The one that was expanded comes first.
    pub files: Vec<AnalysedFile>,
    pub entities: Vec<Entity>,
    pub scopes: Vec<NameScope>,
    pub program_scope: Option<ScopeNumber>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct EntityNumber(pub usize);

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct ScopeNumber(pub usize);

#[derive(Serialize, Deserialize)]
pub struct AnalysedFile {
    pub path: PathBuf,
    pub text: Lines,
    /// In order. An identifier that a macro has copied appears once for each of its meanings.
    pub occurrences: Vec<Occurrence>,
    pub bodies: Vec<(Range<usize>, ScopeNumber)>,
    pub problems: Vec<Problem>,
}

/// An identifier in a file.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "PackedOccurrence", into = "PackedOccurrence")]
pub struct Occurrence {
    pub range: Range<usize>,
    /// `None` if nothing binds it.
    pub entity: Option<EntityNumber>,
    pub role: NameRole,
    /// `None` in a macro's template.
    pub scope: Option<ScopeNumber>,
}

/// A large file has tens of thousands, so they travel without the names of their fields.
#[derive(Serialize, Deserialize)]
struct PackedOccurrence(
    usize,
    usize,
    Option<EntityNumber>,
    #[serde(with = "RoleOnWire")] NameRole,
    Option<ScopeNumber>,
);

/// A variable or a macro.
#[derive(Serialize, Deserialize)]
pub struct Entity {
    /// As its definition, or the built-in library that has it, spells it.
    pub name: String,
    #[serde(with = "KindOnWire")]
    pub kind: ReferentKind,
    pub definition: Option<Whereabouts>,
    pub is_top_level: bool,
    #[serde(with = "ProvenanceOnWire")]
    pub provenance: Provenance,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Whereabouts {
    /// `file` is an index into [`Analysis::files`].
    User { file: usize, range: Range<usize> },
    /// In a file such as `srfi/1.sld`. Counted from zero, with the column in characters.
    BuiltIn { file: String, line: usize, column: usize },
}

/// The names that one binding form or top level adds to those around it.
#[derive(Serialize, Deserialize)]
pub struct NameScope {
    pub outer: Option<ScopeNumber>,
    pub names: Vec<(String, EntityNumber)>,
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    pub range: Range<usize>,
    pub is_error: bool,
    /// With its label and hints, each on a line of its own.
    pub message: String,
    pub related: Vec<(Whereabouts, String)>,
}

/// One of `brolga explain`'s remarks.
#[derive(Serialize, Deserialize)]
pub struct Hint {
    pub path: PathBuf,
    pub offset: usize,
    pub text: String,
}

impl Analysis {
    /// For a file of which nothing is known but why.
    pub fn of_failure(path: &Path, text: Lines, message: String) -> Analysis {
        let mut file = AnalysedFile::new(path.to_owned(), text);
        file.problems.push(Problem { range: 0..0, is_error: true, message, related: Vec::new() });
        Analysis { files: vec![file], ..Analysis::default() }
    }

    pub fn file(&self, path: &Path) -> Option<&AnalysedFile> {
        self.files.iter().find(|file| file.path == path)
    }

    pub fn entity(&self, number: EntityNumber) -> &Entity {
        &self.entities[number.0]
    }

    pub fn errors(&self) -> impl Iterator<Item = &Problem> {
        self.files.iter().flat_map(|file| &file.problems).filter(|it| it.is_error)
    }

    /// What the identifier with this range means. If expansion never got to it, as happens in a
    /// form that is half typed, that is what its name means around there.
    pub fn entities_of(&self, file: &AnalysedFile, word: &Range<usize>) -> Vec<EntityNumber> {
        let found = file.occurrences_at(word.start);
        if !found.is_empty() {
            return found.iter().filter_map(|it| it.entity).collect();
        }
        let name = &file.text.as_str()[word.clone()];
        let visible = self.visible_names(file, word.start);
        visible.into_iter().filter(|it| it.name == name).map(|it| it.entity).collect()
    }

    /// The names that can be used at an offset, innermost first.
    pub fn visible_names(&self, file: &AnalysedFile, offset: usize) -> Vec<VisibleName<'_>> {
        let (mut names, mut seen) = (Vec::new(), HashSet::new());
        let mut scope = self.scope_at(file, offset);
        while let Some(ScopeNumber(number)) = scope {
            scope = self.scopes[number].outer;
            for (name, entity) in &self.scopes[number].names {
                if seen.insert(name) {
                    names.push(VisibleName { name, entity: *entity, is_local: scope.is_some() });
                }
            }
        }
        names
    }

    fn scope_at(&self, file: &AnalysedFile, offset: usize) -> Option<ScopeNumber> {
        if let Some(scope) = file.occurrences_at(offset).iter().find_map(|it| it.scope) {
            return Some(scope);
        }
        let around = file.bodies.iter().filter(|(it, _)| it.start < offset && offset <= it.end);
        if let Some((_, scope)) = around.rev().min_by_key(|(range, _)| range.len()) {
            return Some(*scope);
        }
        if self.files[0].path == file.path {
            return self.program_scope;
        }
        // An included file belongs to the top level of whichever library included it.
        let mut scope = file.occurrences.iter().find_map(|it| it.scope).or_else(|| {
            let (_, library) = self.files[0].bodies.iter().max_by_key(|(range, _)| range.len())?;
            Some(*library)
        })?;
        while let Some(outer) = self.scopes[scope.0].outer {
            scope = outer;
        }
        Some(scope)
    }
}

pub struct VisibleName<'a> {
    pub name: &'a str,
    pub entity: EntityNumber,
    pub is_local: bool,
}

impl AnalysedFile {
    pub fn new(path: PathBuf, text: Lines) -> AnalysedFile {
        let (occurrences, bodies, problems) = (Vec::new(), Vec::new(), Vec::new());
        AnalysedFile { path, text, occurrences, bodies, problems }
    }

    /// Those of the identifier that holds or ends at this offset.
    pub fn occurrences_at(&self, offset: usize) -> &[Occurrence] {
        let before =
            &self.occurrences[..self.occurrences.partition_point(|it| it.range.start <= offset)];
        match before.last() {
            Some(last) if offset <= last.range.end => {
                &before[before.partition_point(|it| it.range.start < last.range.start)..]
            }
            _ => &[],
        }
    }

    pub fn spelling(&self, range: &Range<usize>) -> &str {
        &self.text.as_str()[range.clone()]
    }

    /// For a message.
    pub fn name(&self) -> impl std::fmt::Display {
        self.path.file_name().unwrap_or_default().display()
    }
}

impl From<PackedOccurrence> for Occurrence {
    fn from(PackedOccurrence(start, end, entity, role, scope): PackedOccurrence) -> Occurrence {
        Occurrence { range: start..end, entity, role, scope }
    }
}

impl From<Occurrence> for PackedOccurrence {
    fn from(Occurrence { range, entity, role, scope }: Occurrence) -> PackedOccurrence {
        PackedOccurrence(range.start, range.end, entity, role, scope)
    }
}

// The front end goes into executables, so it stays clear of `serde`, and its types are mirrored.

#[derive(Serialize, Deserialize)]
#[serde(remote = "NameRole")]
enum RoleOnWire {
    Definition,
    Alias,
    Use,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "ReferentKind")]
enum KindOnWire {
    Procedure,
    Variable,
    Parameter,
    Syntax,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Provenance")]
enum ProvenanceOnWire {
    Source,
    Library(String),
    Textbook,
}
