//! Shows how the call around the cursor goes, and which operand is being typed.

use brolga_doc::Signature;
use serde_json::{Value, json};

use super::Caret;
use super::descriptions::{Account, markup};
use crate::lsp::snapshot::Snapshot;

/// Lists such as the bindings of a `let` are no calls, so a few levels further out are tried.
const MAX_LEVELS: usize = 4;

pub(super) fn help(cursor: &Caret) -> Value {
    let view = &cursor.view;
    for list in cursor.around.lists.iter().rev().take(MAX_LEVELS) {
        let Some(head) = &list.head else { continue };
        let operand = list.position.saturating_sub(1);
        let Some(&entity) = view.analysis.entities_of(view.file(), head).first() else { continue };
        let account = Account::of(view, view.analysis.entity(entity), view.file().spelling(head));
        if account.signatures.is_empty() {
            continue;
        }
        let has_room = |it: &Signature| active_operand(it, operand) < it.operands.len();
        let active = account.signatures.iter().position(has_room).unwrap_or(0);
        let signatures = account.signatures.iter();
        let signatures = signatures.map(|it| information(view.snapshot, it, &account, operand));
        return json!({
            "signatures": signatures.collect::<Vec<Value>>(),
            "activeSignature": active,
            "activeParameter": active_operand(&account.signatures[active], operand),
        });
    }
    Value::Null
}

/// One that repeats takes all the operands from its own on.
fn active_operand(signature: &Signature, typed: usize) -> usize {
    let is_repeated = |operand: &String| operand.trim_end_matches(']').ends_with("...");
    signature.operands.iter().position(is_repeated).map_or(typed, |repeated| repeated.min(typed))
}

fn information(snapshot: &Snapshot, signature: &Signature, about: &Account, typed: usize) -> Value {
    let encoding = snapshot.connection.encoding;
    let mut column = encoding.columns(&signature.name) + "( ".len();
    let mut parameters = Vec::new();
    for operand in &signature.operands {
        let end = column + encoding.columns(operand);
        parameters.push(if snapshot.connection.takes_label_offsets {
            json!({ "label": [column, end] })
        } else {
            json!({ "label": operand })
        });
        column = end + 1;
    }
    json!({
        "label": signature.to_string(),
        "documentation": markup(snapshot, std::slice::from_ref(&about.text)),
        "parameters": parameters,
        "activeParameter": active_operand(signature, typed),
    })
}
