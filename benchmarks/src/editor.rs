//! How long `brolga lsp` takes to answer after an edit to a large file.

use std::io::{BufReader, Write};
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

const LINES: usize = 5_000;
const LINES_PER_PART: usize = 20;
const TARGET_MILLISECONDS: f64 = 200.0;

#[derive(clap::Args)]
pub struct EditorArgs {
    /// How many edits to time for each kind of answer
    #[arg(long, default_value = "20")]
    edits: NonZeroUsize,
}

struct Session {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    uri: String,
    /// Of the document, and also the `id` of the latest request.
    version: i32,
}

pub fn run(args: &EditorArgs, brolga: &Path, scratch: &Path) -> Result<()> {
    let mut command = Command::new(brolga);
    let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut session = Session {
        input: server.stdin.take().context("a pipe was asked for")?,
        output: BufReader::new(server.stdout.take().context("a pipe was asked for")?),
        uri: format!("file://{}/large.scm", scratch.display()),
        version: 0,
    };
    session.request("initialize", json!({ "capabilities": {} }))?;
    let document = json!({ "uri": session.uri, "version": 0, "text": large_program() });
    session.notify("textDocument/didOpen", json!({ "textDocument": document }))?;
    let problems = session.diagnostics()?;
    ensure!(problems == json!([]), "the program has problems: {problems}");

    println!("| After an edit to {LINES} lines | Median | Slowest |\n| --- | ---: | ---: |");
    let mut slowest_median: f64 = 0.0;
    // Each is typed on the last line. The cursor is at the `|`.
    for (title, typed, method) in [
        ("diagnostics", "(totl|-7 '())", None),
        ("diagnostics, unclosed", "(display (total-7|", None),
        ("completion", "(display (string-|", Some("completion")),
        ("signature help", "(vector-map car |", Some("signatureHelp")),
        ("hover", "(total|-7 '())", Some("hover")),
        ("definition", "(total|-7 '())", Some("definition")),
        ("references", "(total|-7 '())", Some("references")),
        ("document symbols", "(define x| 1)", Some("documentSymbol")),
    ] {
        let mut times = Vec::new();
        for _ in 0..args.edits.get() {
            times.push(session.time_edit(typed, method).with_context(|| title)?);
        }
        times.sort_by(f64::total_cmp);
        let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
        println!("| {title} | {median:.0} ms | {slowest:.0} ms |");
        slowest_median = slowest_median.max(median);
    }
    session.request("shutdown", Value::Null)?;
    session.notify("exit", Value::Null)?;
    server.wait()?;
    ensure!(slowest_median <= TARGET_MILLISECONDS, "the target is {TARGET_MILLISECONDS} ms");
    Ok(())
}

impl Session {
    /// Replaces the last line, and gives the milliseconds until the answer or the diagnostics.
    fn time_edit(&mut self, typed: &str, method: Option<&str>) -> Result<f64> {
        self.version += 1;
        let at = |column: usize| json!({ "line": LINES, "character": column });
        // No two texts are alike, so that nothing can be remembered.
        let text = format!("{} ; {}", typed.replace('|', ""), self.version);
        let change = json!({ "range": { "start": at(0), "end": at(999) }, "text": text });
        let document = json!({ "uri": self.uri, "version": self.version });
        let started = Instant::now();
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        self.notify("textDocument/didChange", params)?;
        let answer = match method {
            Some(method) => {
                let position = at(typed.find('|').context("there is a cursor")?);
                let params = json!({ "textDocument": document, "position": position });
                self.request(&format!("textDocument/{method}"), params)?
            }
            None => self.diagnostics()?,
        };
        let milliseconds = started.elapsed().as_secs_f64() * 1000.0;
        ensure!(!answer.is_null() && answer != json!([]), "the answer is empty");
        Ok(milliseconds)
    }

    fn send(&mut self, message: Message) -> Result<()> {
        message.write(&mut self.input)?;
        Ok(self.input.flush()?)
    }

    fn receive(&mut self) -> Result<Message> {
        Message::read(&mut self.output)?.context("the server has ended")
    }

    fn notify(&mut self, method: &str, params: Value) -> Result<()> {
        self.send(Notification::new(method.into(), params).into())
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Value> {
        self.send(Request::new(self.version.into(), method.into(), params).into())?;
        loop {
            let Message::Response(response) = self.receive()? else { continue };
            match response.response_result {
                Ok(result) => return Ok(result),
                Err(error) => bail!("{method}: {}", error.message),
            }
        }
    }

    fn diagnostics(&mut self) -> Result<Value> {
        loop {
            if let Message::Notification(Notification { mut params, .. }) = self.receive()?
                && params["version"] == self.version
            {
                return Ok(params["diagnostics"].take());
            }
        }
    }
}

/// Records, loops and macros of both kinds, densely written.
fn large_program() -> String {
    let part = |n: usize| {
        format!(
            "(define-record-type item-{n} (make-item-{n} name price) item-{n}?
  (name item-{n}-name) (price item-{n}-price set-item-{n}-price!))
(define-syntax unless-empty-{n}
  (syntax-rules () ((_ items body ...) (if (null? items) 0 (begin body ...)))))
;; Adds the prices up.
(define (total-{n} items)
  (unless-empty-{n} items
    (let loop ((rest items) (sum 0))
      (cond ((null? rest) sum)
            ((item-{n}? (car rest)) (loop (cdr rest) (+ sum (item-{n}-price (car rest)))))
            (else (loop (cdr rest) sum))))))
(define (describe-{n} order port)
  (let* ((names (map item-{n}-name (filter item-{n}? order))) (count (length names)))
    (do ((rest names (cdr rest)) (index 1 (+ index 1))) ((null? rest) count)
      (write-string (string-append (number->string index) \". \" (car rest)) port))))
(define (obey-{n} command order)
  (match command
    (('add name price) (cons (make-item-{n} name price) order))
    (('total) (guard (problem ((error-object? problem) #f)) (total-{n} order)))
    (_ (describe-{n} order (current-output-port)))))\n"
        )
    };
    let imports = "(import (scheme base) (scheme write) (srfi 1) (brolga match)) ";
    let parts: String = (0..LINES / LINES_PER_PART).map(part).collect();
    imports.to_owned() + &parts
}
