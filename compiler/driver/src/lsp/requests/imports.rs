//! Finds the libraries that have a name, and the edit that imports one.

use std::ops::Range;

use brolga_front::LibraryName;
use brolga_reader::Datum;
use serde_json::{Value, json};

use super::DocumentView;
use crate::lsp::forms::{Forms, declarations, elements, is_library, keyword};

pub(super) struct Importable {
    pub name: String,
    pub library: String,
    pub is_built_in: bool,
}

/// How to add an import for the code at some place.
#[derive(Default)]
pub(super) struct ImportSite {
    /// `None` in an included file, whose imports are in another.
    insertion: Option<Insertion>,
    /// The library that the place is in.
    own_library: Option<String>,
    is_r6rs: bool,
}

/// The library's name goes between two pieces of text.
struct Insertion {
    offset: usize,
    before: String,
    after: &'static str,
}

impl ImportSite {
    pub fn find(view: &DocumentView, offset: usize) -> ImportSite {
        if view.analysis.files[0].path != view.document.path {
            return ImportSite::default();
        }
        let forms = view.forms();
        let begun = forms.top_level.partition_point(|it| forms.range(it).start < offset);
        let (earlier, current) = match forms.top_level[..begun].split_last() {
            Some((last, earlier)) if offset <= forms.range(last).end => (earlier, Some(last)),
            _ => (&forms.top_level[..begun], None),
        };
        let library = current.filter(|it| is_library(it));
        let import = match library {
            Some(library) => declarations(library, "import").last(),
            None => earlier.iter().rfind(|it| keyword(it) == Some("import")),
        };
        let insertion = match (import, library) {
            (Some(import), _) => after_last_set(view, &forms, import),
            (None, Some(library)) => {
                let offset = forms.range(&elements(library)[1]).end;
                Insertion { offset, before: "\n  (import ".into(), after: ")" }
            }
            (None, None) => {
                let offset = current.map_or(offset, |it| forms.range(it).start);
                // An import that opened the file would take the standard names away from it.
                let is_first = earlier.iter().all(is_library);
                let (before, after) =
                    if is_first { ("(begin (import ", "))\n") } else { ("(import ", ")\n") };
                Insertion { offset, before: before.into(), after }
            }
        };
        let sets = import.map(Datum::to_string).unwrap_or_default();
        ImportSite {
            insertion: Some(insertion),
            own_library: library.map(|it| elements(it)[1].to_string()),
            is_r6rs: sets.contains("(rnrs") || sets.contains("(chezscheme"),
        }
    }

    pub fn edit(&self, view: &DocumentView, library: &str) -> Option<Value> {
        let Insertion { offset, before, after } = self.insertion.as_ref()?;
        let text = format!("{before}{library}{after}");
        Some(json!({ "range": view.extent(&(*offset..*offset)), "newText": text }))
    }

    /// The project's libraries come first. Then, name by name, the most usual built-in ones do.
    pub fn offers(
        &self,
        view: &DocumentView,
        is_wanted: impl Fn(&str) -> bool + Send + 'static,
    ) -> Vec<Importable> {
        let mut offers = Vec::new();
        for header in view.snapshot.project_libraries(&view.document.path) {
            if self.own_library.as_ref() == Some(&header.name) {
                continue;
            }
            for name in header.exports.iter().filter(|name| is_wanted(name)) {
                let (name, library) = (name.clone(), header.name.clone());
                offers.push(Importable { name, library, is_built_in: false });
            }
        }
        let is_r6rs = self.is_r6rs;
        offers.extend(view.snapshot.connection.librarian.ask(move |index| {
            let mut built_in = Vec::new();
            for (name, libraries) in index.names().iter().filter(|(name, _)| is_wanted(name)) {
                let mut libraries = libraries.clone();
                libraries.sort_by_cached_key(|library| {
                    LibraryName::new(library.trim_matches(['(', ')'])).preference(is_r6rs)
                });
                for library in libraries {
                    built_in.push(Importable { name: name.clone(), library, is_built_in: true });
                }
            }
            built_in
        }));
        offers
    }
}

/// Goes on a line of its own if the last import set has one.
fn after_last_set(view: &DocumentView, forms: &Forms, import: &Datum) -> Insertion {
    let last = forms.range(elements(import).last().unwrap_or(import));
    let text = &view.file().text;
    let margin = &text.as_str()[text.line(text.line_of(last.start)).start..last.start];
    let before = if margin.trim().is_empty() { format!("\n{margin}") } else { " ".to_owned() };
    Insertion { offset: last.end, before, after: "" }
}

/// Offers to import each name in the range that nothing binds.
pub(super) fn quick_fixes(view: &DocumentView, range: Range<usize>) -> Value {
    const MAX_NAMES: usize = 5;
    let file = view.file();
    let unbound = file.occurrences.iter().filter(|it| {
        it.entity.is_none() && range.start <= it.range.end && it.range.start <= range.end
    });
    let mut actions = Vec::new();
    for occurrence in unbound.take(MAX_NAMES) {
        let name = file.spelling(&occurrence.range).to_owned();
        let site = ImportSite::find(view, occurrence.range.end);
        for Importable { name, library, .. } in site.offers(view, move |other| other == name) {
            let Some(edit) = site.edit(view, &library) else { continue };
            let action = json!({
                "title": format!("Import {library} for `{name}`"),
                "kind": "quickfix",
                "edit": { "changes": { &view.document.uri: [edit] } },
            });
            if !actions.contains(&action) {
                actions.push(action);
            }
        }
    }
    actions.into()
}
