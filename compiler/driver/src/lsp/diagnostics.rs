//! Tells the editor what is wrong with each open document, whenever that may have changed.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use super::analysis::{AnalysedFile, Analysis, Problem};
use super::requests::locations::{is_built_in_copy, locate, location};
use super::snapshot::{Document, Snapshot, lock};
use super::transport::notify;

/// One command in an editor may send a burst of changes.
const SETTLING_TIME: Duration = Duration::from_millis(10);
const ERROR: u8 = 1;
const WARNING: u8 = 2;

/// Holds what was last said of each document, by URI.
#[derive(Clone, Default)]
pub struct Publisher(Arc<Mutex<HashMap<String, Value>>>);

impl Publisher {
    /// Checks every document, starting with the one that the user is working on.
    pub fn refresh(&self, snapshot: &Snapshot, first: Option<&str>) {
        thread::sleep(SETTLING_TIME);
        let mut documents: Vec<&Arc<Document>> = snapshot.documents.values().collect();
        documents.sort_by_key(|it| Some(it.uri.as_str()) != first);
        for document in documents {
            if snapshot.is_outdated() {
                return;
            }
            if !is_built_in_copy(&document.path)
                && let Ok(analysis) = snapshot.analysis(&document.path)
            {
                self.publish(snapshot, document, &analysis);
            }
        }
    }

    fn publish(&self, snapshot: &Snapshot, document: &Document, analysis: &Analysis) {
        let mut diagnostics = Vec::new();
        for file in &analysis.files {
            if file.path == document.path {
                let own = file.problems.iter();
                diagnostics.extend(own.map(|it| diagnostic(snapshot, analysis, file, it)));
            } else if let Some(error) = file.problems.iter().find(|it| it.is_error) {
                diagnostics.push(error_elsewhere(snapshot, document, file, error));
            }
        }
        let params =
            json!({ "uri": document.uri, "version": document.version, "diagnostics": diagnostics });
        // The lock is held while sending, so that older news cannot overtake newer.
        let mut published = lock(&self.0);
        if !snapshot.is_outdated() && published.get(&document.uri) != Some(&params) {
            notify("textDocument/publishDiagnostics", params.clone());
            published.insert(document.uri.clone(), params);
        }
    }

    /// For a document that has been closed.
    pub fn withdraw(&self, uri: &str) {
        let mut published = lock(&self.0);
        published.remove(uri);
        notify("textDocument/publishDiagnostics", json!({ "uri": uri, "diagnostics": [] }));
    }
}

fn diagnostic(
    snapshot: &Snapshot,
    analysis: &Analysis,
    file: &AnalysedFile,
    problem: &Problem,
) -> Value {
    let mut related = Vec::new();
    for (place, message) in &problem.related {
        if let Some(location) = locate(snapshot, analysis, place) {
            related.push(json!({ "location": location, "message": message }));
        }
    }
    json!({
        "range": file.text.extent(&problem.range, snapshot.connection.encoding),
        "severity": if problem.is_error { ERROR } else { WARNING },
        "source": "brolga",
        "message": problem.message,
        "relatedInformation": related,
    })
}

/// An error in a library or an included file stops the document building too, and may be the cause
/// of its own errors. It is shown on the first line.
fn error_elsewhere(
    snapshot: &Snapshot,
    document: &Document,
    file: &AnalysedFile,
    error: &Problem,
) -> Value {
    let line = file.text.line_of(error.range.start) + 1;
    let summary = error.message.lines().next().unwrap_or_default();
    let location = location(snapshot, file, &error.range);
    json!({
        "range": document.text.extent(&document.text.line(0), snapshot.connection.encoding),
        "severity": ERROR,
        "source": "brolga",
        "message": format!("in {}:{line}: {summary}", file.name()),
        "relatedInformation": [{ "location": location, "message": error.message }],
    })
}
