//! The signatures and the comment of a name, which hover, completion and signature help all show.

use std::path::PathBuf;

use brolga_doc::{Description, Signature};
use brolga_front::Provenance;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Caret, DocumentView};
use crate::lsp::analysis::{Entity, Whereabouts};
use crate::lsp::snapshot::Snapshot;
use crate::lsp::text::{ColumnEncoding, Lines, TextPosition};

/// Where to read about a name. A completion carries this, so that only the one in view is read.
#[derive(Serialize, Deserialize)]
pub(super) enum Topic {
    /// `None` stands for the names of a file with no import.
    BuiltIn { name: String, library: Option<String> },
    /// The column counts bytes. Unlike an offset, it outlasts typing on another line.
    Written { path: PathBuf, position: TextPosition },
}

#[derive(Default)]
pub(super) struct Account {
    pub signatures: Vec<Signature>,
    pub text: String,
    /// The built-in libraries that have the name.
    pub libraries: Vec<String>,
}

impl Topic {
    pub fn of(view: &DocumentView, entity: &Entity) -> Option<Topic> {
        let built_in = |library| Some(Topic::BuiltIn { name: entity.name.clone(), library });
        match (&entity.provenance, &entity.definition) {
            (Provenance::Library(library), _) => built_in(Some(library.clone())),
            (Provenance::Textbook, _) => built_in(None),
            (Provenance::Source, Some(Whereabouts::User { file, range })) => {
                let file = &view.analysis.files[*file];
                let position = file.text.position(range.start, ColumnEncoding::Utf8);
                Some(Topic::Written { path: file.path.clone(), position })
            }
            (Provenance::Source, _) => None,
        }
    }

    /// The signatures have `spelling` as their name, since an import may have changed that.
    pub fn look_up(self, snapshot: &Snapshot, spelling: &str) -> Account {
        let mut account = match self {
            Topic::BuiltIn { name, library } => snapshot.connection.librarian.ask(move |index| {
                let Some(it) = index.entry(&name, library.as_deref()) else {
                    return Account::default();
                };
                Account { signatures: it.signatures, text: it.text, libraries: it.libraries }
            }),
            Topic::Written { path, position } => {
                let lines = Lines::from(snapshot.text_of(&path).unwrap_or_default());
                let offset = lines.offset(position, ColumnEncoding::Utf8);
                let Description { signatures, text } =
                    brolga_doc::describe_in_text(lines.as_str(), offset);
                Account { signatures, text, libraries: Vec::new() }
            }
        };
        for signature in &mut account.signatures {
            signature.name = spelling.to_owned();
        }
        account
    }
}

impl Account {
    pub fn of(view: &DocumentView, entity: &Entity, spelling: &str) -> Account {
        Topic::of(view, entity).map(|it| it.look_up(view.snapshot, spelling)).unwrap_or_default()
    }

    /// The comment and the libraries.
    pub fn paragraphs(&self) -> Vec<String> {
        let mut paragraphs = Vec::new();
        if !self.text.is_empty() {
            paragraphs.push(self.text.clone());
        }
        if !self.libraries.is_empty() {
            paragraphs.push(format!("From {}.", self.libraries.join(", ")));
        }
        paragraphs
    }
}

/// Comments have no markup but backquotes, which read as well in plain text.
pub(super) fn markup(snapshot: &Snapshot, paragraphs: &[String]) -> Value {
    let kind = if snapshot.connection.takes_markdown { "markdown" } else { "plaintext" };
    json!({ "kind": kind, "value": paragraphs.join("\n\n") })
}

pub(super) fn hover(cursor: &Caret) -> Value {
    let view = &cursor.view;
    let (Some(word), Some(&entity)) = (&cursor.around.word, cursor.entities().first()) else {
        return Value::Null;
    };
    let (entity, spelling) = (view.analysis.entity(entity), view.file().spelling(word));
    let account = Account::of(view, entity, spelling);
    let signatures: Vec<String> = account.signatures.iter().map(Signature::to_string).collect();
    let mut heading = if signatures.is_empty() { spelling.into() } else { signatures.join("\n") };
    if view.snapshot.connection.takes_markdown {
        heading = format!("```scheme\n{heading}\n```");
    }
    let mut paragraphs = vec![heading];
    paragraphs.extend(account.paragraphs());
    if let Some(Whereabouts::User { file, range }) = &entity.definition {
        let file = &view.analysis.files[*file];
        let line = file.text.line_of(range.start) + 1;
        paragraphs.push(format!("Defined at {}:{line}.", file.name()));
    }
    json!({ "contents": markup(view.snapshot, &paragraphs), "range": view.extent(word) })
}
