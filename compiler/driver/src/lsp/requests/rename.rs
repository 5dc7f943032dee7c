//! Renames a variable or a macro.
//!
//! A new name may capture another, or be captured, and a macro may build names from the old one.
//! No rule foresees all that. So each program is expanded again as it would be after the edit, and
//! the edit is refused unless every identifier means what it did.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;

use brolga_front::{NameRole, Provenance};
use serde_json::{Map, Value, json};

use super::Caret;
use super::references::{Hit, ProjectSearch};
use crate::lsp::analysis::{AnalysedFile, Analysis, Whereabouts};
use crate::lsp::forms::Forms;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::transport::{Reply, RequestError};

/// The text to replace in each file, in order.
type Replacements<'a> = BTreeMap<&'a Path, (&'a AnalysedFile, Vec<Range<usize>>)>;

pub(super) fn prepare(cursor: &Caret) -> Reply {
    let old = name_to_change(cursor, &ProjectSearch::nearby(cursor).hits())?;
    let end = cursor.around.word.as_ref().map_or(0, |word| word.end);
    Ok(json!(cursor.view.extent(&(end - old.len()..end))))
}

pub(super) fn rename(cursor: &Caret, new: &str) -> Reply {
    if new.is_empty() || brolga_reader::symbol_needs_bars(new) {
        return Err(RequestError::failed(format!("`{new}` is not a plain identifier")));
    }
    let snapshot = cursor.view.snapshot;
    let mut search = ProjectSearch::everywhere(cursor)?;
    let users = search.analyses.clone();
    if search.may_be_shared() {
        search.cover_files_with(new)?;
    }
    let hits = search.hits();
    let old = name_to_change(cursor, &hits)?;
    let replacements = replacements(&hits, &old);
    for analysis in users.iter().filter(|it| is_concerned(it, &replacements)) {
        check_nothing_is_missed(analysis, &old)?;
    }
    for analysis in &search.analyses {
        check_meanings_stay(snapshot, analysis, &replacements, new)?;
    }
    let mut changes = Map::new();
    for (file, ranges) in replacements.values() {
        let extents = ranges.iter().map(|it| file.text.extent(it, cursor.view.encoding()));
        let edits = extents.map(|extent| json!({ "range": extent, "newText": new }));
        changes.insert(snapshot.uri_of(&file.path), Value::Array(edits.collect()));
    }
    Ok(json!({ "changes": changes }))
}

/// The names that definitions, `rename` and `alias` have given.
fn declared_names<'h>(hits: &'h [Hit]) -> BTreeSet<&'h str> {
    hits.iter().filter(|hit| hit.occurrence.role != NameRole::Use).map(Hit::spelling).collect()
}

/// The declared name that a spelling is, or that it is made from by the prefix of an import.
fn stem<'n>(spelling: &str, declared: &BTreeSet<&'n str>) -> Option<&'n str> {
    let folded = spelling.to_ascii_lowercase();
    let endings = declared.iter().filter(|it| folded.ends_with(&it.to_ascii_lowercase()));
    declared.get(spelling).or_else(|| endings.max_by_key(|it| it.len())).copied()
}

fn name_to_change(cursor: &Caret, hits: &[Hit]) -> Reply<String> {
    let Some(word) = &cursor.around.word else {
        return Err(RequestError::failed("there is no name here"));
    };
    let file = cursor.view.file();
    let spelling = file.spelling(word);
    let Some(entity) = file.occurrences_at(word.start).iter().find_map(|it| it.entity) else {
        return Err(RequestError::failed(format!("`{spelling}` is no variable or macro here")));
    };
    if let Some(name) = stem(spelling, &declared_names(hits)) {
        return Ok(name.to_owned());
    }
    let entity = cursor.view.analysis.entity(entity);
    let is_own = matches!(entity.definition, Some(Whereabouts::User { .. }));
    Err(RequestError::failed(if is_own && entity.provenance == Provenance::Source {
        format!("a macro makes the name `{spelling}`, so there is no definition to change")
    } else {
        format!("`{spelling}` is built in")
    }))
}

fn replacements<'h>(hits: &'h [Hit], old: &str) -> Replacements<'h> {
    let declared = declared_names(hits);
    let mut replacements = Replacements::new();
    for hit in hits.iter().filter(|hit| stem(hit.spelling(), &declared) == Some(old)) {
        let (_, ranges) = replacements.entry(&hit.file.path).or_insert((hit.file, Vec::new()));
        let end = hit.occurrence.range.end;
        ranges.push(end - old.len()..end);
    }
    replacements
}

/// Whether a program has one of the files that change, or names a library in one and so would have
/// it but for an error. Any other only happens to have the same word.
fn is_concerned(analysis: &Analysis, replacements: &Replacements) -> bool {
    for (file, _) in replacements.values() {
        if analysis.file(&file.path).is_some() {
            return true;
        }
        for library in Forms::read(&file.path, file.text.as_str()).libraries() {
            if analysis.files.iter().any(|it| it.text.as_str().contains(&library.name)) {
                return true;
            }
        }
    }
    false
}

/// Errors may have kept the expander from some uses of the name.
fn check_nothing_is_missed(analysis: &Analysis, old: &str) -> Reply<()> {
    if analysis.errors().next().is_none() {
        return Ok(());
    }
    for file in &analysis.files {
        let forms = Forms::read(&file.path, file.text.as_str());
        for datum in forms.all().into_iter().filter(|it| it.as_symbol() == Some(old)) {
            let start = forms.range(datum).start;
            if file.occurrences_at(start).iter().all(|it| it.entity.is_none()) {
                let (name, line) = (file.name(), file.text.line_of(start) + 1);
                let message = format!("errors hide what `{old}` means at {name}:{line}");
                return Err(RequestError::failed(message + ", so mend them first"));
            }
        }
    }
    Ok(())
}

/// A place in one of the user's files.
type FileOffset<'a> = (&'a Path, usize);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Sense<'a> {
    Unbound,
    BuiltIn(&'a str),
    DefinedAt(FileOffset<'a>),
}

/// What each identifier means, with every offset passed through `moved`.
fn senses<'a>(
    analysis: &'a Analysis,
    moved: impl Fn(&'a Path, usize) -> FileOffset<'a>,
) -> BTreeSet<(FileOffset<'a>, Sense<'a>)> {
    let mut senses = BTreeSet::new();
    for file in &analysis.files {
        for occurrence in &file.occurrences {
            let sense = match occurrence.entity.map(|it| analysis.entity(it)) {
                None => Sense::Unbound,
                Some(entity) => match &entity.definition {
                    Some(Whereabouts::User { file, range }) => {
                        Sense::DefinedAt(moved(&analysis.files[*file].path, range.start))
                    }
                    _ => Sense::BuiltIn(&entity.name),
                },
            };
            senses.insert((moved(&file.path, occurrence.range.start), sense));
        }
    }
    senses
}

fn check_meanings_stay(
    snapshot: &Snapshot,
    before: &Analysis,
    replacements: &Replacements,
    new: &str,
) -> Reply<()> {
    let mut texts = Vec::new();
    for (file, ranges) in replacements.values().filter(|it| before.file(&it.0.path).is_some()) {
        texts.push((file.path.clone(), file.text.replaced(ranges, new).into()));
    }
    if texts.is_empty() {
        return Ok(());
    }
    let after = snapshot.analyse_with(&before.files[0].path, texts)?;
    let expected = senses(before, |path, offset| {
        let Some((_, ranges)) = replacements.get(path) else { return (path, offset) };
        let passed = ranges.partition_point(|it| it.end <= offset);
        (path, offset + passed * new.len() - passed * ranges[0].len())
    });
    let found = senses(&after, |path, offset| (path, offset));
    if let Some(&((path, offset), _)) = expected.symmetric_difference(&found).next()
        && let Some(file) = after.file(path)
    {
        let (name, line) = (file.name(), file.text.line_of(offset) + 1);
        let message = format!("the name `{new}` would change the meaning of {name}:{line}");
        return Err(RequestError::failed(message));
    }
    if let Some(error) = after.errors().nth(before.errors().count()) {
        let summary = error.message.lines().next().unwrap_or_default();
        return Err(RequestError::failed(format!(
            "the name `{new}` would cause an error: {summary}"
        )));
    }
    Ok(())
}
