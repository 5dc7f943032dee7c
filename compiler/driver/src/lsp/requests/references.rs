//! Finds every identifier that means what the one at the cursor does, in the whole project.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use brolga_front::NameRole;
use serde_json::{Value, json};

use super::locations::location;
use super::{Caret, DocumentView};
use crate::lsp::analysis::{AnalysedFile, Analysis, EntityNumber, Occurrence, Whereabouts};
use crate::lsp::transport::Reply;

/// The programs and libraries that have been looked through for some entities.
pub(super) struct ProjectSearch<'v> {
    view: &'v DocumentView<'v>,
    /// As the view's own analysis numbers them.
    wanted: Vec<EntityNumber>,
    pub analyses: Vec<Arc<Analysis>>,
}

pub(super) struct Hit<'a> {
    pub file: &'a AnalysedFile,
    pub occurrence: &'a Occurrence,
}

impl Hit<'_> {
    pub fn spelling(&self) -> &str {
        self.file.spelling(&self.occurrence.range)
    }
}

/// What tells one of the user's entities from all others, whichever analysis found it.
type Fingerprint<'a> = (&'a Path, &'a Range<usize>, &'a str);

fn fingerprint(analysis: &Analysis, number: EntityNumber) -> Option<Fingerprint<'_>> {
    let entity = analysis.entity(number);
    let Whereabouts::User { file, range } = entity.definition.as_ref()? else { return None };
    Some((&analysis.files[*file].path, range, &entity.name))
}

impl<'v> ProjectSearch<'v> {
    /// Covers only the program that the document is part of.
    pub fn nearby(cursor: &'v Caret) -> ProjectSearch<'v> {
        let view = &cursor.view;
        ProjectSearch { view, wanted: cursor.entities(), analyses: vec![view.analysis.clone()] }
    }

    /// Also covers each file of the project that has one of the entities' names in its text.
    pub fn everywhere(cursor: &'v Caret) -> Reply<ProjectSearch<'v>> {
        let mut search = ProjectSearch::nearby(cursor);
        let mut sought: BTreeSet<String> = BTreeSet::new();
        // A library may pass a name on under another, which must be sought in turn.
        while search.may_be_shared()
            && let Some(name) = search.declared_names().difference(&sought).next().cloned()
        {
            search.cover_files_with(&name)?;
            sought.insert(name);
        }
        Ok(search)
    }

    /// Whether other programs can use the entities. Those of a built-in name are not looked for.
    pub fn may_be_shared(&self) -> bool {
        let analysis = &self.view.analysis;
        let is_shared = |&it: &EntityNumber| {
            analysis.entity(it).is_top_level && fingerprint(analysis, it).is_some()
        };
        self.wanted.iter().any(is_shared)
    }

    fn declared_names(&self) -> BTreeSet<String> {
        let own = self.wanted.iter().map(|&it| self.view.analysis.entity(it).name.clone());
        let hits = self.hits();
        let declared = hits.iter().filter(|hit| hit.occurrence.role != NameRole::Use);
        own.chain(declared.map(|hit| hit.spelling().to_owned())).collect()
    }

    pub fn cover_files_with(&mut self, name: &str) -> Reply<()> {
        let snapshot = self.view.snapshot;
        for path in snapshot.project_files(&self.view.document.path) {
            if self.analyses.iter().all(|it| it.file(&path).is_none())
                && snapshot.text_of(&path).is_some_and(|text| may_mention(&text, name))
            {
                self.analyses.push(snapshot.analysis(&path)?);
            }
        }
        Ok(())
    }

    /// In order, each once.
    pub fn hits(&self) -> Vec<Hit<'_>> {
        let own = &self.view.analysis;
        let prints: Vec<_> = self.wanted.iter().filter_map(|&it| fingerprint(own, it)).collect();
        let mut hits = Vec::new();
        for analysis in &self.analyses {
            let is_wanted = |entity| {
                (Arc::ptr_eq(analysis, own) && self.wanted.contains(&entity))
                    || fingerprint(analysis, entity).is_some_and(|it| prints.contains(&it))
            };
            for file in &analysis.files {
                let matching =
                    file.occurrences.iter().filter(|it| it.entity.is_some_and(is_wanted));
                hits.extend(matching.map(|occurrence| Hit { file, occurrence }));
            }
        }
        hits.sort_by_key(|it| (&it.file.path, it.occurrence.range.start, it.occurrence.role));
        hits.dedup_by_key(|it| (&it.file.path, it.occurrence.range.start));
        hits
    }
}

/// Whether a word of the text ends with the name, as it does if an import has added a prefix.
fn may_mention(text: &str, name: &str) -> bool {
    let (text, name) = (text.to_ascii_lowercase(), name.to_ascii_lowercase());
    let ends_word = |c: char| c.is_whitespace() || "()[]\";|".contains(c);
    let mut endings = text.match_indices(&name).map(|(start, _)| &text[start + name.len()..]);
    endings.any(|rest| rest.chars().next().is_none_or(ends_word))
}

pub(super) fn references(cursor: &Caret, includes_definition: bool) -> Reply {
    let search = ProjectSearch::everywhere(cursor)?;
    let mut locations = Vec::new();
    for Hit { file, occurrence } in search.hits() {
        if includes_definition || occurrence.role != NameRole::Definition {
            locations.push(location(cursor.view.snapshot, file, &occurrence.range));
        }
    }
    Ok(locations.into())
}

pub(super) fn highlights(cursor: &Caret) -> Value {
    const READ: u8 = 2;
    const WRITE: u8 = 3;
    let mut highlights = Vec::new();
    for Hit { file, occurrence } in ProjectSearch::nearby(cursor).hits() {
        if file.path == cursor.view.document.path {
            let kind = if occurrence.role == NameRole::Use { READ } else { WRITE };
            let extent = cursor.view.extent(&occurrence.range);
            highlights.push(json!({ "range": extent, "kind": kind }));
        }
    }
    highlights.into()
}
