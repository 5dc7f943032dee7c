//! A scripted editor. Places are given as a piece of the text with `|` at the cursor.

use std::collections::HashMap;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Sandbox;

/// Only there to stop a hang.
const TIMEOUT: Duration = Duration::from_secs(180);

pub struct Editor {
    pub sandbox: Sandbox,
    server: Child,
    input: ChildStdin,
    output: Receiver<Value>,
    /// What has come while something else was awaited.
    unread: Vec<Value>,
    /// The version and text of each open file.
    buffers: HashMap<String, (i64, String)>,
    encoding: String,
    last_id: i64,
}

impl Editor {
    /// With the capabilities of a modern editor, and columns in UTF-16.
    pub fn new(files: &[(&str, &str)]) -> Editor {
        let signatures = json!({ "parameterInformation": { "labelOffsetSupport": true } });
        let features = json!({
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "signatureHelp": { "signatureInformation": signatures },
        });
        let mut editor = Editor::uninitialized(files, &[]);
        editor.initialize(json!({ "textDocument": features }));
        editor
    }

    /// With one file open, `a.scm`, which is not on the disk.
    pub fn with_text(text: &str) -> Editor {
        let mut editor = Editor::new(&[]);
        editor.open_text("a.scm", text);
        editor
    }

    pub fn uninitialized(files: &[(&str, &str)], flags: &[&str]) -> Editor {
        let sandbox = Sandbox::with(files);
        let mut command = sandbox.brolga(&["lsp"]);
        command.args(flags).env("XDG_CACHE_HOME", sandbox.temporary_folder());
        command.env("BROLGA_MAX_HEAP", "64M");
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, pipe) = (server.stdin.take().unwrap(), server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            let mut pipe = BufReader::new(pipe);
            while let Some(message) = read_message(&mut pipe)
                && sender.send(message).is_ok()
            {}
        });
        let (unread, buffers, encoding) = (Vec::new(), HashMap::new(), String::new());
        Editor { sandbox, server, input, output, unread, buffers, encoding, last_id: 0 }
    }

    /// Gives the encoding that the server chose.
    pub fn initialize(&mut self, capabilities: Value) -> String {
        let params = json!({ "rootUri": self.uri(""), "capabilities": capabilities });
        let result = self.request("initialize", params);
        self.encoding = result["capabilities"]["positionEncoding"].as_str().unwrap().to_owned();
        self.notify("initialized", json!({}));
        self.encoding.clone()
    }

    pub fn send_bytes(&mut self, bytes: impl AsRef<[u8]>) {
        self.input.write_all(bytes.as_ref()).unwrap();
    }

    pub fn send_body(&mut self, body: impl AsRef<[u8]>) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n", body.as_ref().len()));
        self.send_bytes(body);
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Gives the request's `id`.
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let id = json!(self.last_id);
        let request = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.send_body(request.to_string());
        id
    }

    pub fn await_message(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_it) {
                return self.unread.remove(index);
            }
            let message = self.output.recv_timeout(TIMEOUT);
            let message = message.unwrap_or_else(|why| panic!("{why} after {:#?}", self.unread));
            self.unread.push(message);
        }
    }

    pub fn response(&mut self, id: &Value) -> Value {
        self.await_message(|message| message.get("id") == Some(id))
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let response = self.response(&id);
        assert!(response.get("result").is_some(), "{method}: {response}");
        response["result"].clone()
    }

    /// The error that a request ends in.
    #[track_caller]
    pub fn refusal(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let response = self.response(&id);
        assert!(response.get("error").is_some(), "{method}: {response}");
        response["error"].clone()
    }

    /// A request such as `hover`, at a place.
    #[track_caller]
    pub fn at(&mut self, request: &str, file: &str, place: &str) -> Value {
        let params = self.place(file, place);
        self.request(&format!("textDocument/{request}"), params)
    }

    pub fn exit_status(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    pub fn uri(&self, file: &str) -> String {
        let folder = self.sandbox.path("").canonicalize().unwrap();
        format!("file://{}/{}", folder.display(), file.replace(' ', "%20"))
    }

    pub fn document(&self, file: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(file) } })
    }

    pub fn open(&mut self, file: &str) {
        self.open_text(file, &self.text(file));
    }

    pub fn open_text(&mut self, file: &str, text: &str) {
        self.buffers.insert(file.to_owned(), (1, text.to_owned()));
        let document = json!({ "uri": self.uri(file), "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Replaces the first `old` in a buffer.
    pub fn edit(&mut self, file: &str, old: &str, new: &str) {
        let text = self.text(file);
        let start = text.find(old).expect(old);
        let [from, to] = [start, start + old.len()].map(|it| self.position(&text, it));
        let version = self.buffers[file].0 + 1;
        self.buffers.insert(file.to_owned(), (version, text.replacen(old, new, 1)));
        let params = json!({
            "textDocument": { "uri": self.uri(file), "version": version },
            "contentChanges": [{ "range": { "start": from, "end": to }, "text": new }],
        });
        self.notify("textDocument/didChange", params);
    }

    pub fn text(&self, file: &str) -> String {
        match self.buffers.get(file) {
            Some((_, text)) => text.clone(),
            None => fs::read_to_string(self.sandbox.path(file)).unwrap(),
        }
    }

    /// The next diagnostics for a buffer as it is now.
    pub fn published(&mut self, file: &str) -> Vec<Value> {
        let (uri, version) = (self.uri(file), self.buffers[file].0);
        let is_it = |it: &Value| it["params"]["uri"] == uri && it["params"]["version"] == version;
        list(&self.await_message(is_it)["params"]["diagnostics"]).to_vec()
    }

    /// The same, each as `LINE TEXT: MESSAGE` with only the first line of the text and the message.
    pub fn problems(&mut self, file: &str) -> Vec<String> {
        let published = self.published(file);
        let show = |it: &Value| {
            let message = it["message"].as_str().unwrap().lines().next().unwrap();
            format!("{}: {message}", self.show_range(file, &it["range"]))
        };
        published.iter().map(show).collect()
    }

    #[track_caller]
    pub fn place(&self, file: &str, place: &str) -> Value {
        let (text, (before, after)) = (self.text(file), place.split_once('|').unwrap());
        let start = text.find(&format!("{before}{after}")).expect(place);
        let mut params = self.document(file);
        params["position"] = self.position(&text, start + before.len());
        params
    }

    fn columns(&self, text: &str) -> usize {
        match self.encoding.as_str() {
            "utf-8" => text.len(),
            "utf-16" => text.encode_utf16().count(),
            _ => text.chars().count(),
        }
    }

    fn position(&self, text: &str, offset: usize) -> Value {
        let lines: Vec<&str> = text[..offset].split('\n').collect();
        json!({ "line": lines.len() - 1, "character": self.columns(lines[lines.len() - 1]) })
    }

    fn offset(&self, text: &str, position: &Value) -> usize {
        let mut offsets = (0..=text.len()).filter(|&it| text.is_char_boundary(it));
        offsets.find(|&it| self.position(text, it) == *position).expect("a place in the text")
    }

    /// As `LINE TEXT`, with the first line of the text that it covers.
    pub fn show_range(&self, file: &str, range: &Value) -> String {
        let text = self.text(file);
        let covered = &text[self.offset(&text, &range["start"])..self.offset(&text, &range["end"])];
        let line = range["start"]["line"].as_u64().unwrap() + 1;
        format!("{line} {}", covered.lines().next().unwrap_or_default())
    }

    pub fn file_of(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).expect(uri).replace("%20", " ")
    }

    /// Each as `FILE:LINE TEXT`.
    pub fn show_locations(&self, locations: &Value) -> Vec<String> {
        let show = |location: &Value| {
            let file = self.file_of(location["uri"].as_str().unwrap());
            format!("{file}:{}", self.show_range(&file, &location["range"]))
        };
        list(locations).iter().map(show).collect()
    }

    /// A file's text as these edits would leave it.
    pub fn after_edits(&self, file: &str, edits: &[Value]) -> String {
        let old = self.text(file);
        let mut edits = edits.to_vec();
        edits.sort_by_key(|edit| self.offset(&old, &edit["range"]["start"]));
        let mut text = old.clone();
        for edit in edits.iter().rev() {
            let [start, end] = ["start", "end"].map(|it| self.offset(&old, &edit["range"][it]));
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
        }
        text
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // This lets the server end its workers, as a signal would not.
        let _ = self.input.write_all(b"Content-Length: 17\r\n\r\n{\"method\":\"exit\"}");
        let _ = self.server.wait();
    }
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

/// Anything on standard output but well-formed messages fails the test.
fn read_message(pipe: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        pipe.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let length = header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
    let message: Value = serde_json::from_reader(pipe.take(length)).unwrap();
    assert_eq!(message["jsonrpc"], "2.0");
    Some(message)
}
