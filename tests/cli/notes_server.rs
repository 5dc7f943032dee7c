//! The example HTTP server, compiled and interpreted.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Run, Sandbox, repository};
use crate::threads::Conversation;

struct Client(BufReader<TcpStream>);

impl Client {
    fn connect(address: &str) -> Client {
        assert!(address.starts_with("127.0.0.1:"), "{address}");
        Client(BufReader::new(TcpStream::connect(address).unwrap()))
    }

    fn send(&mut self, text: &str) {
        self.0.get_mut().write_all(text.as_bytes()).unwrap();
    }

    fn answer(&mut self) -> (u16, Value) {
        let lines = self.0.by_ref().lines().map(Result::unwrap);
        let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
        let length = head.iter().find_map(|line| line.strip_prefix("Content-Length: ")).unwrap();
        let mut body = vec![0; length.parse().unwrap()];
        self.0.read_exact(&mut body).unwrap();
        (
            head[0].split(' ').nth(1).unwrap().parse().unwrap(),
            serde_json::from_slice(&body).unwrap(),
        )
    }

    fn ask(&mut self, request: &str, body: &str) -> (u16, Value) {
        self.send(&format!("{request} HTTP/1.1\r\nContent-Length: {}\r\n\r\n{body}", body.len()));
        self.answer()
    }
}

fn start(command: &mut Command) -> (Conversation, String) {
    let mut server = Conversation::start(command);
    let line = server.next_line();
    let address = line.strip_prefix("listening on http://").expect(&line).to_owned();
    (server, address)
}

fn exercise(command: &mut Command) {
    let (mut server, address) = start(command);
    let mut stalled = Client::connect(&address);
    stalled.send("GET /notes/1 HT");

    let mut client = Client::connect(&address);
    let awkward = "'); DROP TABLE notes; -- \"λ\" \0 end";
    let (first, second) = (json!({"id": 1, "text": awkward}), json!({"id": 2, "text": "new"}));
    let body = json!({"text": awkward}).to_string();
    assert_eq!(client.ask("POST /notes", &body), (201, first.clone()));
    assert_eq!(client.ask("POST /notes", r#"{"text": ""}"#), (201, json!({"id": 2, "text": ""})));
    assert_eq!(client.ask("PUT /notes/2", r#"{"text": "new"}"#), (200, second.clone()));
    assert_eq!(client.ask("GET /notes", ""), (200, json!([second, first])));
    assert_eq!(client.ask("DELETE /notes/2", ""), (200, second));
    for (request, body, status) in [
        ("GET /notes/2", "", 404),
        ("GET /notes/1e0", "", 404),
        ("PATCH /notes/1", "", 405),
        ("POST /notes", "{\"text\": ", 400),
        ("POST /notes", "[1]", 400),
    ] {
        assert_eq!(client.ask(request, body).0, status, "{request} {body}");
    }
    assert_eq!(Client::connect(&address).ask("POST /notes", &" ".repeat(65537)).0, 413);
    assert_eq!(Client::connect(&address).ask(&format!("GET /{}", "x".repeat(9000)), "").0, 431);
    assert_eq!(Client::connect(&address).ask("nonsense", "").0, 400);
    Client::connect(&address).send("GET /notes HTTP/1.1\r\n\r\nGET /notes HTTP/1.1\r\n\r\n");

    let mut crowd: Vec<Client> = (0..50).map(|_| Client::connect(&address)).collect();
    for client in &mut crowd {
        client.send("GET /notes/1 HTTP/1.1\r\n\r\n");
    }
    stalled.send("TP/1.1\r\n\r\n");
    for client in crowd.iter_mut().chain([&mut stalled]) {
        assert_eq!(client.answer(), (200, first.clone()));
    }
    server.signal(libc::SIGTERM);
    assert!(server.status().success());

    let (_server, address) = start(command);
    assert_eq!(Client::connect(&address).ask("GET /notes", ""), (200, json!([first])));
}

#[test]
fn keeps_notes_in_sqlite() {
    // SAFETY: the name is a C string, and SQLite does nothing as it is loaded.
    if unsafe { libc::dlopen(c"libsqlite3.so.0".as_ptr(), libc::RTLD_LAZY) }.is_null() {
        // The test harness would hide what `eprintln!` prints.
        let notice = b"skipping the notes server, because libsqlite3.so.0 is not installed\n";
        return std::io::stderr().write_all(notice).unwrap();
    }
    let (sandbox, source) = (Sandbox::new(), repository().join("examples/notes-server/notes.scm"));
    sandbox.brolga(&["build", "-o", "notes"]).arg(&source).run().prints("");
    let compiled = || sandbox.command(sandbox.path("notes"));
    exercise(compiled().arg("compiled.db"));
    exercise(compiled().arg("stressed.db").env("BROLGA_GC_STRESS", "500"));
    exercise(sandbox.brolga(&["interp"]).arg(&source).arg("interpreted.db"));
}
