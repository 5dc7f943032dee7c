//! Messages on standard input and output.
//!
//! `lsp_server` would end the connection at the first bad message, and would believe any length
//! that a header gives. So frames are found here, and reading goes on at the next header.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use serde_json::{Value, json};

const MAX_MESSAGE_BYTES: u64 = 256 << 20;
const LENGTH_HEADER: &str = "content-length:";

/// Why a request has no result.
#[derive(Clone, Debug)]
pub struct RequestError {
    pub code: ErrorCode,
    pub message: String,
}

pub type Reply<T = Value> = Result<T, RequestError>;

impl RequestError {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> RequestError {
        RequestError { code, message: message.into() }
    }

    /// For a request that is well formed, but cannot be granted.
    pub fn failed(message: impl Into<String>) -> RequestError {
        RequestError::new(ErrorCode::RequestFailed, message)
    }

    pub fn outdated() -> RequestError {
        RequestError::new(ErrorCode::ContentModified, "the text has changed since the request")
    }
}

/// The next sound message, or `None` once the input ends. Each bad one gets an error in reply.
pub fn receive(input: &mut impl BufRead) -> io::Result<Option<Message>> {
    while let Some(length) = read_headers(input)? {
        let Some(length) = length.filter(|&it| it <= MAX_MESSAGE_BYTES) else {
            let complaint = "a message needs a `Content-Length` of at most 256 MB";
            reject(&Value::Null, ErrorCode::ParseError, complaint);
            continue;
        };
        let mut body = Vec::new();
        input.take(length).read_to_end(&mut body)?;
        if let Some(message) = decode(&body) {
            return Ok(Some(message));
        }
    }
    Ok(None)
}

/// Reads up to a blank line. Gives the length of the body, if a header said it.
fn read_headers(input: &mut impl BufRead) -> io::Result<Option<Option<u64>>> {
    let (mut length, mut has_begun) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(MAX_MESSAGE_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        let is_blank = line.trim().is_empty();
        if is_blank && has_begun {
            return Ok(Some(length));
        }
        has_begun |= !is_blank;
        // What is left of a bad message may stand before the header.
        if let Some((_, number)) = line.rsplit_once(LENGTH_HEADER) {
            length = number.trim().parse().ok();
        }
    }
}

fn decode(body: &[u8]) -> Option<Message> {
    let value: Value = match serde_json::from_slice(body) {
        Ok(value) => value,
        Err(error) => {
            reject(&Value::Null, ErrorCode::ParseError, &format!("this is not JSON: {error}"));
            return None;
        }
    };
    let id = value.get("id").cloned().unwrap_or_default();
    let is_object = value.is_object();
    match serde_json::from_value(value) {
        // A request with a faulty `id` would pass for a notification.
        Ok(Message::Notification(_)) if !id.is_null() => {}
        Ok(message) if is_object => return Some(message),
        _ => {}
    }
    reject(&id, ErrorCode::InvalidRequest, "this is no request, notification or response");
    None
}

/// Answers a message that may have no usable `id`, which `lsp_server` cannot express.
fn reject(id: &Value, code: ErrorCode, message: &str) {
    let error = json!({ "code": code as i32, "message": message });
    let text = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    let mut output = io::stdout().lock();
    let written = write!(output, "Content-Length: {}\r\n\r\n{text}", text.len());
    // If the editor has gone, the input ends too.
    let _ = written.and_then(|()| output.flush());
}

fn send(message: Message) {
    let _ = message.write(&mut io::stdout().lock());
}

pub fn respond(id: RequestId, answer: Reply) {
    send(Message::Response(match answer {
        Ok(result) => Response { id, response_result: Ok(result) },
        Err(RequestError { code, message }) => Response::new_err(id, code as i32, message),
    }));
}

pub fn notify(method: &str, params: Value) {
    send(Message::Notification(Notification { method: method.to_owned(), params }));
}

pub fn parameters<T: serde::de::DeserializeOwned>(params: Value) -> Reply<T> {
    serde_json::from_value(params)
        .map_err(|error| RequestError::new(ErrorCode::InvalidParams, error.to_string()))
}
