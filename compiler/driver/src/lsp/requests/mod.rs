//! The requests that the server answers.

mod completion;
mod descriptions;
mod hints;
mod imports;
pub mod locations;
mod references;
mod rename;
mod signatures;
mod symbols;

use std::ops::Range;
use std::sync::Arc;

use brolga_reader::{Dialect, Surroundings};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::analysis::{AnalysedFile, Analysis, EntityNumber};
use super::forms::{Forms, reader_options};
use super::snapshot::{Document, Snapshot};
use super::text::{ColumnEncoding, TextRange};
use super::transport::{Reply, RequestError, parameters};

pub fn capabilities(encoding: ColumnEncoding) -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "positionEncoding": encoding.name(),
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": { "prepareProvider": true },
        "hoverProvider": true,
        "completionProvider": { "resolveProvider": true },
        "signatureHelpProvider": { "triggerCharacters": [" "] },
        "documentSymbolProvider": true,
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "inlayHintProvider": true,
    })
}

pub fn answer(snapshot: &Snapshot, method: &str, params: Value) -> Reply {
    let view = || DocumentView::new(snapshot, &params);
    let cursor = || Caret::new(view()?, &params);
    let range = |view: &DocumentView| -> Reply<Range<usize>> {
        Ok(view.file().text.range(parameters(params["range"].clone())?, view.encoding()))
    };
    match method {
        "textDocument/definition" => Ok(locations::definition(&cursor()?)),
        "textDocument/references" => {
            references::references(&cursor()?, params["context"]["includeDeclaration"] == true)
        }
        "textDocument/documentHighlight" => Ok(references::highlights(&cursor()?)),
        "textDocument/prepareRename" => rename::prepare(&cursor()?),
        "textDocument/rename" => {
            rename::rename(&cursor()?, &parameters::<String>(params["newName"].clone())?)
        }
        "textDocument/hover" => Ok(descriptions::hover(&cursor()?)),
        "textDocument/signatureHelp" => Ok(signatures::help(&cursor()?)),
        "textDocument/completion" => Ok(completion::complete(&cursor()?)),
        "completionItem/resolve" => completion::resolve(snapshot, params),
        "textDocument/documentSymbol" => Ok(symbols::outline(&view()?)),
        "textDocument/codeAction" => {
            let view = view()?;
            Ok(imports::quick_fixes(&view, range(&view)?))
        }
        "textDocument/inlayHint" => {
            let view = view()?;
            hints::inlay_hints(&view, range(&view)?)
        }
        _ => Err(RequestError::new(ErrorCode::MethodNotFound, format!("there is no `{method}`"))),
    }
}

/// The document that a request is about, analysed.
struct DocumentView<'s> {
    snapshot: &'s Snapshot,
    document: &'s Document,
    analysis: Arc<Analysis>,
}

impl<'s> DocumentView<'s> {
    fn new(snapshot: &'s Snapshot, params: &Value) -> Reply<DocumentView<'s>> {
        let uri: String = parameters(params["textDocument"]["uri"].clone())?;
        let document = snapshot.document(&uri)?;
        Ok(DocumentView { snapshot, document, analysis: snapshot.analysis(&document.path)? })
    }

    fn file(&self) -> &AnalysedFile {
        self.analysis.file(&self.document.path).unwrap_or(&self.analysis.files[0])
    }

    fn forms(&self) -> Forms {
        Forms::read(&self.document.path, self.file().text.as_str())
    }

    fn is_classic(&self) -> bool {
        reader_options(&self.document.path).dialect == Dialect::Classic
    }

    fn encoding(&self) -> ColumnEncoding {
        self.snapshot.connection.encoding
    }

    fn extent(&self, range: &Range<usize>) -> TextRange {
        self.file().text.extent(range, self.encoding())
    }
}

/// The place that a request is about.
struct Caret<'s> {
    view: DocumentView<'s>,
    offset: usize,
    around: Surroundings,
}

impl<'s> Caret<'s> {
    fn new(view: DocumentView<'s>, params: &Value) -> Reply<Caret<'s>> {
        let text = &view.file().text;
        let offset = text.offset(parameters(params["position"].clone())?, view.encoding());
        let options = reader_options(&view.document.path);
        let around = brolga_reader::surroundings(text.as_str(), offset, options);
        Ok(Caret { view, offset, around })
    }

    /// What the name here means. A macro may have given it several meanings.
    fn entities(&self) -> Vec<EntityNumber> {
        let Some(word) = &self.around.word else { return Vec::new() };
        self.view.analysis.entities_of(self.view.file(), word)
    }
}
