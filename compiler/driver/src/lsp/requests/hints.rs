//! `brolga explain`'s remarks, as hints at the ends of their lines.

use std::collections::HashSet;
use std::ops::Range;
use std::thread;
use std::time::Duration;

use serde_json::json;

use super::DocumentView;
use crate::lsp::transport::{Reply, RequestError};

/// Optimising costs far more than checking, so it waits for a pause in the typing.
const PAUSE: Duration = Duration::from_millis(150);

pub(super) fn inlay_hints(view: &DocumentView, range: Range<usize>) -> Reply {
    if view.analysis.errors().next().is_some() {
        return Ok(json!([]));
    }
    thread::sleep(PAUSE);
    if view.snapshot.is_outdated() {
        return Err(RequestError::outdated());
    }
    let (text, hints) = (&view.file().text, view.snapshot.hints(&view.analysis.files[0].path)?);
    let (mut shown, mut seen) = (Vec::new(), HashSet::new());
    for hint in hints.iter() {
        // A library's remarks include those on the program that was made up to use it.
        if hint.path != view.document.path || hint.offset >= text.as_str().len() {
            continue;
        }
        let end = text.line(text.line_of(hint.offset)).end;
        if (range.start..=range.end).contains(&end) && seen.insert((end, &hint.text)) {
            let position = text.position(end, view.encoding());
            shown.push(json!({ "position": position, "label": hint.text, "paddingLeft": true }));
        }
    }
    Ok(shown.into())
}
