//! Completes a name: with those in scope, and then with those that an import would bring.

use std::collections::HashSet;
use std::ops::Range;

use brolga_front::{Provenance, ReferentKind};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::Caret;
use super::descriptions::{Topic, markup};
use super::imports::{ImportSite, Importable};
use crate::lsp::analysis::VisibleName;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::transport::{Reply, RequestError, parameters};

/// Each further letter asks again, so a long list need not be whole.
const MAX_IMPORTABLE: usize = 200;

/// The groups of the list, in order.
#[derive(Clone, Copy)]
enum Rank {
    Local,
    Own,
    BuiltIn,
    Importable,
}

/// What has been typed of a name.
#[derive(Clone)]
struct TypedPrefix {
    range: Range<usize>,
    folded: String,
}

impl TypedPrefix {
    /// From three letters on, they may come anywhere in the name.
    fn fits(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        name.starts_with(&self.folded) || (self.folded.len() >= 3 && name.contains(&self.folded))
    }
}

pub(super) fn complete(cursor: &Caret) -> Value {
    if cursor.around.is_in_prose {
        return Value::Null;
    }
    let (view, file) = (&cursor.view, cursor.view.file());
    let range = cursor.around.word.as_ref().map_or(cursor.offset, |it| it.start)..cursor.offset;
    let stub = TypedPrefix { folded: file.spelling(&range).to_lowercase(), range };
    let visible = view.analysis.visible_names(file, stub.range.start);
    let mut items = Vec::new();
    for name in &visible {
        // Classic Lisp is expanded as Scheme, whose names its programs cannot use.
        let is_writable = !view.is_classic() || !name.name.contains(char::is_lowercase);
        if stub.fits(name.name) && is_writable {
            items.push(visible_item(cursor, &stub, name));
        }
    }
    if !stub.range.is_empty() && !view.is_classic() {
        items.extend(importable_items(cursor, &stub, &visible));
    }
    json!({ "isIncomplete": true, "items": items })
}

fn item(cursor: &Caret, stub: &TypedPrefix, name: &str, rank: Rank) -> Value {
    let mut written = String::new();
    brolga_reader::write_symbol(&mut written, name).expect("a string takes any text");
    let is_inner_match = !name.to_lowercase().starts_with(&stub.folded);
    json!({
        "label": name,
        "sortText": format!("{}{}{name}", u8::from(is_inner_match), rank as u8),
        "textEdit": { "range": cursor.view.extent(&stub.range), "newText": written },
    })
}

fn visible_item(cursor: &Caret, stub: &TypedPrefix, visible: &VisibleName) -> Value {
    const FUNCTION: u8 = 3;
    const VARIABLE: u8 = 6;
    const KEYWORD: u8 = 14;
    let entity = cursor.view.analysis.entity(visible.entity);
    let rank = match entity.provenance {
        Provenance::Source if visible.is_local => Rank::Local,
        Provenance::Source => Rank::Own,
        _ => Rank::BuiltIn,
    };
    let mut item = item(cursor, stub, visible.name, rank);
    item["kind"] = json!(match entity.kind {
        ReferentKind::Procedure => FUNCTION,
        ReferentKind::Variable | ReferentKind::Parameter => VARIABLE,
        ReferentKind::Syntax => KEYWORD,
    });
    if let Some(topic) = Topic::of(&cursor.view, entity) {
        item["data"] = json!(topic);
    }
    item
}

fn importable_items(cursor: &Caret, stub: &TypedPrefix, visible: &[VisibleName]) -> Vec<Value> {
    let visible: HashSet<&str> = visible.iter().map(|it| it.name).collect();
    let site = ImportSite::find(&cursor.view, cursor.offset);
    let wanted = stub.clone();
    let mut offers = site.offers(&cursor.view, move |name| wanted.fits(name));
    offers.retain(|it| !visible.contains(it.name.as_str()));
    offers.sort_by_key(|it| (!it.name.starts_with(&stub.folded), it.name.len()));
    // The most usual built-in library will do. The quick fix offers the others.
    offers.dedup_by(|it, earlier| it.is_built_in && earlier.is_built_in && it.name == earlier.name);
    offers.truncate(MAX_IMPORTABLE);
    let mut items = Vec::new();
    for Importable { name, library, is_built_in } in offers {
        let mut item = item(cursor, stub, &name, Rank::Importable);
        item["detail"] = json!(format!("import {library}"));
        if let Some(edit) = site.edit(&cursor.view, &library) {
            item["additionalTextEdits"] = json!([edit]);
        }
        if is_built_in {
            item["data"] = json!(Topic::BuiltIn { name, library: Some(library) });
        }
        items.push(item);
    }
    items
}

/// Adds the signature and the comment to the item that the user is looking at.
pub(super) fn resolve(snapshot: &Snapshot, mut item: Value) -> Reply {
    let Some(label) = item["label"].as_str() else {
        return Err(RequestError::new(ErrorCode::InvalidParams, "a completion item has a `label`"));
    };
    let Some(topic) = parameters::<Option<Topic>>(item["data"].clone())? else { return Ok(item) };
    let account = topic.look_up(snapshot, label);
    let mut paragraphs = account.paragraphs();
    let signatures: Vec<String> = account.signatures.iter().map(|it| it.to_string()).collect();
    if item["detail"].is_null() && !signatures.is_empty() {
        item["detail"] = json!(signatures.join(" "));
    } else if !signatures.is_empty() {
        paragraphs.insert(0, format!("`{}`", signatures.join("` `")));
    }
    if !paragraphs.is_empty() {
        item["documentation"] = markup(snapshot, &paragraphs);
    }
    Ok(item)
}
