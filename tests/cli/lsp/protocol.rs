//! The life of a connection, columns, and what must not end the server.

use serde_json::{Value, json};

use super::client::{Editor, list};

#[test]
fn requests_come_between_initialize_and_shutdown() {
    let mut editor = Editor::uninitialized(&[], &["--stdio"]);
    assert_eq!(editor.refusal("textDocument/hover", json!({}))["code"], -32002);
    assert_eq!(editor.initialize(json!({})), "utf-16");
    assert_eq!(editor.refusal("initialize", json!({}))["code"], -32600);
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    assert_eq!(editor.refusal("textDocument/hover", json!({}))["code"], -32600);
    assert_eq!(editor.exit_status(), Some(0));
    assert_eq!(Editor::new(&[]).exit_status(), Some(1), "an exit with no shutdown");
}

#[test]
fn columns_are_counted_as_the_client_asks() {
    let text = "(define s \"é😀\") (define (größe 𝑥) (list \"😀\" 𝑥 nöpe))\r\n(größe 1)\r\n";
    for (encoding, column) in [("utf-8", 29), ("utf-16", 26), ("utf-32", 25)] {
        let mut editor = Editor::uninitialized(&[], &[]);
        let general = json!({ "positionEncodings": ["ebcdic", encoding] });
        assert_eq!(editor.initialize(json!({ "general": general })), encoding);
        editor.open_text("a b.scm", text);
        assert_eq!(editor.problems("a b.scm"), ["1 nöpe: `nöpe` is not defined"]);
        let found = editor.at("definition", "a b.scm", "(grö|ße 1)");
        assert_eq!(found[0]["range"]["start"]["character"], column);
        assert_eq!(editor.show_locations(&found), ["a b.scm:1 größe"]);

        editor.edit("a b.scm", "nöpe", "'😀 s");
        assert_eq!(editor.problems("a b.scm"), [""; 0]);
        let found = editor.at("documentHighlight", "a b.scm", "'😀 |s");
        let found: Vec<_> =
            list(&found).iter().map(|it| editor.show_range("a b.scm", &it["range"])).collect();
        assert_eq!(found, ["1 s", "1 s"]);
    }
}

#[test]
fn bad_messages_get_errors_and_the_server_goes_on() {
    let mut editor = Editor::with_text("(define x 1) x");
    let too_deep = "[".repeat(100_000);
    let bodies: [(&[u8], i64); 6] = [
        (b"{\"id\": 1,", -32700),
        (b"\"\xff\"", -32700),
        (too_deep.as_bytes(), -32700),
        (b"", -32700),
        (b"[1, \"shutdown\"]", -32600),
        (b"{\"method\": 5}", -32600),
    ];
    for (body, code) in bodies {
        editor.send_body(body);
        assert_eq!(editor.response(&Value::Null)["error"]["code"], code);
    }
    for header in ["Content-Length: many", "Content-Length: 99999999999999", "Hello"] {
        editor.send_bytes(format!("{header}\r\n\r\n{{}}"));
        assert_eq!(editor.response(&Value::Null)["error"]["code"], -32700, "{header}");
    }
    editor.send_body("{\"id\": 1.5, \"method\": \"shutdown\"}");
    assert_eq!(editor.response(&json!(1.5))["error"]["code"], -32600);
    editor.send_body("{\"id\": 77, \"result\": null}");

    assert_eq!(editor.refusal("textDocument/juggle", json!({}))["code"], -32601);
    let requests = "definition references documentHighlight prepareRename rename hover \
                    signatureHelp completion codeAction inlayHint";
    for request in requests.split(' ') {
        let mut negative = editor.document("a.scm");
        negative["position"] = json!({ "line": -1, "character": 0 });
        for params in [Value::Null, json!([1]), editor.document("closed.scm"), negative] {
            let error = editor.refusal(&format!("textDocument/{request}"), params);
            assert_eq!(error["code"], -32602, "{request}");
        }
    }
    assert_eq!(editor.refusal("completionItem/resolve", json!(3))["code"], -32602);
    for method in ["didOpen", "didChange"] {
        editor.notify(&format!("textDocument/{method}"), json!("nonsense"));
        let log = editor.await_message(|it| it["method"] == "window/logMessage");
        assert!(log["params"]["message"].as_str().unwrap().contains(method), "{log}");
    }

    let mut far = editor.document("a.scm");
    far["position"] = json!({ "line": u64::MAX, "character": u64::MAX });
    let found = editor.request("textDocument/definition", far);
    assert_eq!(editor.show_locations(&found), ["a.scm:1 x"], "past the end means the end");
}

const ENDLESS: &str = "(define-syntax spin (lambda (form) (let loop () (display \"!\") (loop))))
(define (before x) x)
(spin)
(define (after y) (before y))
";

#[test]
fn an_endless_macro_is_stopped_and_the_rest_of_the_file_is_understood() {
    let mut editor = Editor::uninitialized(&[], &["--macro-seconds", "1"]);
    editor.initialize(json!({}));
    editor.open_text("a.scm", ENDLESS);
    let stopped = "3 (spin): the macro `spin` was still running after 1 seconds of expansion";
    assert_eq!(editor.problems("a.scm"), [stopped]);
    let found = editor.at("definition", "a.scm", "(|before y)");
    assert_eq!(editor.show_locations(&found), ["a.scm:2 before"]);

    let deepening = "(syntax-rules () ((_) (list (spin))))";
    editor.edit("a.scm", "(lambda (form) (let loop () (display \"!\") (loop)))", deepening);
    let problems = editor.problems("a.scm");
    assert!(problems[0].starts_with("3 (spin): this expands to code nested"), "{problems:?}");
}

#[test]
fn an_endless_macro_holds_nothing_else_up() {
    let mut editor = Editor::uninitialized(&[], &["--macro-seconds", "3600"]);
    editor.initialize(json!({}));
    editor.open_text("b.scm", "(define b 1) b");
    editor.open_text("a.scm", ENDLESS);
    let place = editor.place("a.scm", "(|before y)");
    let cancelled = editor.ask("textDocument/hover", place.clone());
    let overtaken = editor.ask("textDocument/definition", place);

    let found = editor.at("definition", "b.scm", ") |b");
    assert_eq!(editor.show_locations(&found), ["b.scm:1 b"]);
    editor.notify("$/cancelRequest", json!({ "id": cancelled }));
    assert_eq!(editor.response(&cancelled)["error"]["code"], -32800);
    editor.edit("a.scm", "\n(spin)", "");
    assert_eq!(editor.response(&overtaken)["error"]["code"], -32801);
    assert_eq!(editor.problems("a.scm"), [""; 0]);
}

#[test]
fn a_macro_can_neither_change_files_nor_take_the_server_down() {
    let mut editor = Editor::with_text(
        "(define-syntax act (lambda (form) (open-output-file \"made\")))\n(act)\n",
    );
    let mut action = "(open-output-file \"made\")";
    assert!(editor.problems("a.scm")[0].starts_with("2 (act): the macro `act` failed"));
    assert_eq!(editor.sandbox.listing(), [""; 0]);
    for next in ["(exit 3)", "(let grow ((all '())) (grow (cons (make-vector 99999 0) all)))"] {
        editor.edit("a.scm", action, next);
        assert_eq!(editor.problems("a.scm").len(), 1, "{next}");
        action = next;
    }
    editor.edit("a.scm", action, "1");
    assert_eq!(editor.problems("a.scm"), [""; 0]);
}

#[test]
fn a_buffer_need_not_be_a_file() {
    let mut editor = Editor::new(&[]);
    let document = json!({ "uri": "untitled:New-1", "version": 1, "text": "(define x 1) x" });
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    let params = json!({ "textDocument": document, "position": { "line": 0, "character": 13 } });
    let found = editor.request("textDocument/definition", params);
    assert_eq!(found[0]["uri"], "untitled:New-1");
    assert_eq!(found[0]["range"]["start"]["character"], 8);
}
