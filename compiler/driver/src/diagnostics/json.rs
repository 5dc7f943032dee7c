//! A diagnostic as JSON, for editors. `docs/command-line.md` promises these fields.

use brolga_source::{Diagnostic, Label, SourceMap, Span};
use serde_json::{Value, json};

use super::render::clip;
use super::severity_name;

pub fn describe(diagnostic: &Diagnostic, sources: &SourceMap, rendered: &str) -> Value {
    let mut object = place(&diagnostic.primary, sources);
    object["severity"] = json!(severity_name(diagnostic.severity));
    object["message"] = json!(clip(&diagnostic.message));
    object["related"] = diagnostic.secondary.iter().map(|label| place(label, sources)).collect();
    object["hints"] = diagnostic.hints.iter().map(|hint| clip(hint)).collect();
    object["rendered"] = json!(rendered);
    object
}

fn place(label: &Label, sources: &SourceMap) -> Value {
    let start = sources.locate(label.span);
    let end = sources.locate(Span { start: label.span.end, ..label.span });
    json!({
        "file": start.map(|start| &start.file.name),
        "line": start.map(|start| start.line),
        "column": start.map(|start| start.column),
        "end_line": end.map(|end| end.line),
        "end_column": end.map(|end| end.column),
        "label": clip(&label.text),
    })
}
