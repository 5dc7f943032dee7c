//! The outline of a document: its libraries and definitions, whichever macros made them.

use std::cmp::Reverse;
use std::iter::Peekable;
use std::ops::Range;

use brolga_front::{NameRole, ReferentKind};
use serde_json::{Value, json};

use super::DocumentView;
use crate::lsp::forms::{Forms, elements, is_library, keyword};

/// Editors' parsers of JSON allow only so much nesting.
const MAX_DEPTH: usize = 20;

/// With the numbers that the protocol gives them.
#[derive(Clone, Copy)]
enum SymbolKind {
    Library = 2,
    Procedure = 12,
    Variable = 13,
    Record = 23,
    /// The protocol calls it an operator.
    Macro = 25,
}

struct Heading {
    name: Range<usize>,
    /// The whole definition.
    form: Range<usize>,
    kind: SymbolKind,
}

pub(super) fn outline(view: &DocumentView) -> Value {
    let mut headings = headings(view, &view.forms());
    headings.sort_by_key(|it| (it.form.start, Reverse(it.form.end), it.name.start));
    if view.snapshot.connection.takes_nested_symbols {
        return nested(view, &mut headings.iter().peekable(), None, 0).into();
    }
    let flat = |Heading { name, form, kind }: &Heading| {
        let location = json!({ "uri": view.document.uri, "range": view.extent(form) });
        json!({ "name": view.file().spelling(name), "kind": *kind as u8, "location": location })
    };
    headings.iter().map(flat).collect()
}

fn headings(view: &DocumentView, forms: &Forms) -> Vec<Heading> {
    let mut headings = Vec::new();
    for library in forms.top_level.iter().filter(|it| is_library(it)) {
        let (name, form) = (forms.range(&elements(library)[1]), forms.range(library));
        headings.push(Heading { name, form, kind: SymbolKind::Library });
    }
    for occurrence in &view.file().occurrences {
        let (Some(entity), NameRole::Definition) = (occurrence.entity, occurrence.role) else {
            continue;
        };
        let mut kind = match view.analysis.entity(entity).kind {
            ReferentKind::Procedure => SymbolKind::Procedure,
            ReferentKind::Variable => SymbolKind::Variable,
            ReferentKind::Syntax => SymbolKind::Macro,
            ReferentKind::Parameter => continue,
        };
        let name = occurrence.range.clone();
        let is_in_template = occurrence.scope.is_none();
        if is_in_template || headings.last().is_some_and(|it| it.name == name) {
            continue;
        }
        let around = forms.around(name.start);
        // The list that starts with the name is only its header.
        let mut lists = around
            .iter()
            .rev()
            .filter(|list| elements(list).first().is_some_and(|head| forms.range(head) != name));
        let is_definition = |keyword: &str| keyword.to_ascii_lowercase().starts_with("def");
        let definition = lists.clone().find(|it| keyword(it).is_some_and(is_definition));
        let Some(form) = definition.filter(|it| !is_library(it)).or_else(|| lists.next()) else {
            continue;
        };
        let is_first = headings.last().is_none_or(|it| it.form != forms.range(form));
        if is_first && keyword(form) == Some("define-record-type") {
            kind = SymbolKind::Record;
        }
        headings.push(Heading { name, form: forms.range(form), kind });
    }
    headings
}

/// Takes the headings that lie within `parent`.
fn nested<'h>(
    view: &DocumentView,
    headings: &mut Peekable<impl Iterator<Item = &'h Heading>>,
    parent: Option<&Heading>,
    depth: usize,
) -> Vec<Value> {
    let is_within = |heading: &&Heading| match parent {
        // A record's procedures go under it, but the names of one `define-values` are equals.
        Some(parent) if parent.form == heading.form => matches!(parent.kind, SymbolKind::Record),
        Some(parent) => heading.form.end <= parent.form.end && depth <= MAX_DEPTH,
        None => true,
    };
    let mut symbols = Vec::new();
    while let Some(heading) = headings.next_if(is_within) {
        symbols.push(json!({
            "name": view.file().spelling(&heading.name),
            "kind": heading.kind as u8,
            "range": view.extent(&heading.form),
            "selectionRange": view.extent(&heading.name),
            "children": nested(view, headings, Some(heading), depth + 1),
        }));
    }
    symbols
}
