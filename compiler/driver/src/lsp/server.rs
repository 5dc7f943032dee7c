//! The loop that takes the editor's messages in. It only keeps the documents up to date, and leaves
//! all that may be slow to other threads.

use std::collections::HashSet;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use serde::Deserialize;
use serde_json::{Value, json};

use super::diagnostics::Publisher;
use super::librarian::Librarian;
use super::snapshot::{Change, Connection, Document, Snapshot, lock};
use super::text::{ColumnEncoding, TextRange};
use super::transport::{self, Reply, RequestError, parameters, respond};
use super::worker::ExpansionSettings;
use super::{LspArgs, requests, spawn, uri};
use crate::failure::{OrCannot, Result, Status};
use crate::{cleanup, output, pipeline};

enum Phase {
    AwaitingInitialize,
    Serving(Arc<Snapshot>),
    ShutDown,
}

struct Server<'a> {
    args: &'a LspArgs,
    phase: Phase,
    /// The requests that have not been answered. Whoever takes one out answers it.
    pending: Arc<Mutex<HashSet<RequestId>>>,
    publisher: Publisher,
}

pub fn serve(args: &LspArgs) -> Result<Status> {
    // A fault in answering one request is no reason to take the others away from the user.
    panic::set_hook(Box::new(|panic| output::print_error(&format!("internal error: {panic}\n"))));
    let (phase, publisher) = (Phase::AwaitingInitialize, Publisher::default());
    let mut server = Server { args, phase, pending: Arc::default(), publisher };
    let mut input = io::stdin().lock();
    while let Some(message) = transport::receive(&mut input).or_cannot("read from the editor")? {
        match message {
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => server.take_notice(notification),
            Message::Request(request) => server.take_request(request),
            Message::Response(_) => {}
        }
    }
    // Workers may still be running, and this ends them.
    let was_orderly = matches!(server.phase, Phase::ShutDown);
    cleanup::exit(if was_orderly { Status::SUCCESS } else { Status::FAILED })
}

impl Server<'_> {
    fn take_request(&mut self, request: Request) {
        let refusal = |code, message: &str| Err(RequestError::new(code, message));
        let answer = match (&self.phase, request.method.as_str()) {
            (Phase::AwaitingInitialize, "initialize") => self.initialize(&request.params),
            (Phase::AwaitingInitialize, _) => {
                refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first")
            }
            (Phase::ShutDown, _) => refusal(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, "initialize") => refusal(ErrorCode::InvalidRequest, "`initialize` has come before"),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving(snapshot), _) => return self.delegate(snapshot.clone(), request),
        };
        respond(request.id, answer);
    }

    fn delegate(&self, snapshot: Arc<Snapshot>, Request { id, method, params }: Request) {
        lock(&self.pending).insert(id.clone());
        let (pending, own_id) = (self.pending.clone(), id.clone());
        let started = spawn(move || {
            let work = AssertUnwindSafe(|| requests::answer(&snapshot, &method, params));
            let bug = RequestError::new(ErrorCode::InternalError, "this is a bug in brolga");
            settle(&pending, own_id, panic::catch_unwind(work).unwrap_or(Err(bug)));
        });
        if let Err(error) = started {
            settle(&self.pending, id, Err(RequestError::failed(error.to_string())));
        }
    }

    fn initialize(&mut self, params: &Value) -> Reply {
        let connection =
            connect(self.args, params).map_err(|it| RequestError::failed(it.to_string()))?;
        let capabilities = requests::capabilities(connection.encoding);
        self.phase = Phase::Serving(Arc::new(Snapshot::new(Arc::new(connection))));
        let about = json!({ "name": "brolga", "version": env!("CARGO_PKG_VERSION") });
        Ok(json!({ "capabilities": capabilities, "serverInfo": about }))
    }

    fn take_notice(&mut self, Notification { method, params }: Notification) {
        let Phase::Serving(snapshot) = &self.phase else { return };
        let uri = params["textDocument"]["uri"].as_str().map(String::from);
        let next = match method.as_str() {
            "textDocument/didOpen" => opened(snapshot, params),
            "textDocument/didChange" => edited(snapshot, params),
            "textDocument/didClose" if let Some(uri) = &uri => {
                let mut next = snapshot.successor(Change::Files);
                next.documents.remove(uri);
                self.publisher.withdraw(uri);
                Ok(next)
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                Ok(snapshot.successor(Change::Files))
            }
            "$/cancelRequest" if let Ok(id) = parameters(params["id"].clone()) => {
                let refusal =
                    RequestError::new(ErrorCode::RequestCanceled, "the request was cancelled");
                return settle(&self.pending, id, Err(refusal));
            }
            _ => return,
        };
        match next {
            Ok(next) => self.advance(next, uri),
            Err(RequestError { message, .. }) => warn(&format!("ignoring `{method}`: {message}")),
        }
    }

    fn advance(&mut self, next: Snapshot, changed_uri: Option<String>) {
        let (snapshot, publisher) = (Arc::new(next), self.publisher.clone());
        self.phase = Phase::Serving(snapshot.clone());
        if let Err(error) = spawn(move || publisher.refresh(&snapshot, changed_uri.as_deref())) {
            warn(&format!("cannot check the open files: {error}"));
        }
    }
}

fn settle(pending: &Mutex<HashSet<RequestId>>, id: RequestId, answer: Reply) {
    if lock(pending).remove(&id) {
        respond(id, answer);
    }
}

/// A notification has no reply that could say what was wrong with it.
fn warn(message: &str) {
    const WARNING: u8 = 2;
    transport::notify("window/logMessage", json!({ "type": WARNING, "message": message }));
}

/// Takes what it can from the parameters of `initialize`, all of which have defaults.
fn connect(args: &LspArgs, params: &Value) -> io::Result<Connection> {
    let listed = |value: &'_ Value| value.as_array().cloned().unwrap_or_default();
    let (capabilities, folders) = (&params["capabilities"], listed(&params["workspaceFolders"]));
    let (general, features) = (&capabilities["general"], &capabilities["textDocument"]);
    let encodings = listed(&general["positionEncodings"]);
    let encoding = encodings.iter().find_map(|name| ColumnEncoding::named(name.as_str()?));

    let uris = folders.iter().map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
    let mut roots: Vec<PathBuf> = uris.filter_map(|it| uri::to_path(it.as_str()?)).collect();
    roots.dedup();
    let base = roots.first().cloned().map_or_else(std::env::current_dir, Ok)?;
    let absolute = |folders: Vec<PathBuf>| folders.iter().map(|it| base.join(it)).collect();
    let options = pipeline::front_options(&args.source);

    let signatures = &features["signatureHelp"]["signatureInformation"];
    Ok(Connection {
        encoding: encoding.unwrap_or(ColumnEncoding::Utf16),
        takes_markdown: listed(&features["hover"]["contentFormat"]).contains(&json!("markdown")),
        takes_nested_symbols: features["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
            == true,
        takes_label_offsets: signatures["parameterInformation"]["labelOffsetSupport"] == true,
        roots,
        settings: ExpansionSettings {
            search_first: absolute(options.search_first),
            search_last: absolute(options.search_last),
            features: options.features,
            macro_seconds: args.macro_seconds,
        },
        librarian: Librarian::start()?,
    })
}

#[derive(Deserialize)]
struct OpenedText {
    uri: String,
    version: i64,
    text: String,
}

fn opened(snapshot: &Snapshot, mut params: Value) -> Reply<Snapshot> {
    let described = params.get_mut("textDocument").map(Value::take).unwrap_or_default();
    let OpenedText { uri, version, text } = parameters(described)?;
    // A buffer that has no file yet is taken to lie in the project's folder.
    let path = uri::to_path(&uri).unwrap_or_else(|| {
        let folder = snapshot.connection.roots.first().cloned();
        let folder = folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        folder.join(format!(".{}", uri.replace('/', "-")))
    });
    let mut next = snapshot.successor(Change::Files);
    next.documents
        .insert(uri.clone(), Arc::new(Document { uri, path, version, text: text.into() }));
    Ok(next)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Edits {
    text_document: EditedText,
    content_changes: Vec<Edit>,
}

#[derive(Deserialize)]
struct EditedText {
    uri: String,
    version: i64,
}

#[derive(Deserialize)]
struct Edit {
    /// `None` replaces the whole text.
    range: Option<TextRange>,
    text: String,
}

fn edited(snapshot: &Snapshot, params: Value) -> Reply<Snapshot> {
    let Edits { text_document: EditedText { uri, version }, content_changes } = parameters(params)?;
    let old = snapshot.document(&uri)?;
    let mut text = old.text.clone();
    for edit in content_changes {
        text = match edit.range {
            Some(it) => text.replaced(&[text.range(it, snapshot.connection.encoding)], &edit.text),
            None => edit.text.into(),
        };
    }
    let mut next = snapshot.successor(Change::Typing);
    let document = Document { uri: uri.clone(), path: old.path.clone(), version, text };
    next.documents.insert(uri, Arc::new(document));
    Ok(next)
}
