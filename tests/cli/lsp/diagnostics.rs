//! Errors and warnings while typing, and the optimiser's remarks.

use serde_json::{Value, json};

use super::PROJECT;
use super::client::{Editor, list};

#[test]
fn problems_follow_the_unsaved_text() {
    let mut editor = Editor::with_text("(define (f x) x)\n(f 1 2)\n(if)\n");
    let published = editor.published("a.scm");
    assert_eq!([&published[0]["severity"], &published[1]["severity"]], [2, 1]);
    assert_eq!(
        published[0]["message"],
        "`f` takes 1 argument, but is given 2\nthis call will fail"
    );
    let related = &published[0]["relatedInformation"][0];
    assert_eq!(editor.show_locations(&json!([related["location"]])), ["a.scm:1 ("]);
    assert!(published[1]["message"].as_str().unwrap().contains("\nhint: the form is (if "));

    editor.edit("a.scm", "(f 1 2)\n(if)", "(f (f 1)");
    assert_eq!(editor.problems("a.scm"), ["2 (: unclosed parenthesis"]);
    editor.edit("a.scm", "(f (f 1)", "(f 1)");
    assert_eq!(editor.problems("a.scm"), [""; 0]);

    editor.notify("textDocument/didClose", editor.document("a.scm"));
    let withdrawn = editor.await_message(|it| it["params"]["version"].is_null());
    assert_eq!(withdrawn["params"], json!({ "uri": editor.uri("a.scm"), "diagnostics": [] }));
}

#[test]
fn an_edit_to_a_library_reaches_the_files_around_it() {
    let mut editor = Editor::new(PROJECT);
    for file in ["geo/measures.scm", "geo/shapes.sld", "main.scm"] {
        editor.open(file);
        assert_eq!(editor.problems(file), [""; 0], "{file}");
    }
    editor.edit("geo/shapes.sld", "export area ", "export ");
    assert_eq!(editor.problems("main.scm"), ["3 area: `area` is not defined"]);

    editor.edit("geo/measures.scm", "(* width", "(* breadth");
    assert_eq!(editor.problems("geo/measures.scm"), ["2 breadth: `breadth` is not defined"]);
    let elsewhere = "in measures.scm:2: `breadth` is not defined";
    assert!(editor.problems("main.scm").iter().any(|it| it.ends_with(elsewhere)));
}

#[test]
fn libraries_are_found_by_flags_and_beside_each_other() {
    let files = [
        ("lib/app/a.sld", "(define-library (app a) (import (app b)) (export b))"),
        (
            "lib/app/b.sld",
            "(define-library (app b) (import (scheme base)) (export (rename car b)))",
        ),
        (
            "src/main.scm",
            "(import (scheme base) (app a))\n(cond-expand (loud (b '(1))) (else (c)))",
        ),
    ];
    let mut plain = Editor::new(&files);
    plain.open("lib/app/a.sld");
    assert_eq!(plain.problems("lib/app/a.sld"), [""; 0]);
    plain.open("src/main.scm");
    assert_eq!(plain.problems("src/main.scm"), ["1 (app a): cannot find the library (app a)"]);

    let mut told = Editor::uninitialized(&files, &["-I", "lib", "-D", "loud"]);
    told.initialize(json!({}));
    told.open("src/main.scm");
    assert_eq!(told.problems("src/main.scm"), [""; 0]);
}

#[test]
fn a_change_on_the_disk_is_noticed_after_a_save() {
    let mut editor = Editor::with_text("(import (late))");
    assert_eq!(editor.problems("a.scm"), ["1 (late): cannot find the library (late)"]);
    editor.sandbox.write("late.sld", "(define-library (late))");
    editor.notify("textDocument/didSave", editor.document("a.scm"));
    assert_eq!(editor.problems("a.scm"), [""; 0]);
}

/// Each as `LINE LABEL`, for the lines from `first` on.
fn hints(editor: &mut Editor, file: &str, first: u64) -> Vec<String> {
    let mut params = editor.document(file);
    let [start, end] = [first - 1, 99].map(|line| json!({ "line": line, "character": 0 }));
    params["range"] = json!({ "start": start, "end": end });
    let show = |hint: &Value| {
        let line = hint["position"]["line"].as_u64().unwrap() + 1;
        format!("{line} {}", hint["label"].as_str().unwrap())
    };
    list(&editor.request("textDocument/inlayHint", params)).iter().map(show).collect()
}

#[test]
fn inlay_hints_are_what_explain_says() {
    let program = "(define (sum items)
  (let loop ((rest items) (total 0))
    (if (null? rest) total (loop (cdr rest) (+ total (car rest))))))
(display (sum (read)))
";
    let mut editor = Editor::new(&[("a.scm", program)]);
    editor.open("a.scm");
    let mut explained = Vec::new();
    for line in editor.sandbox.shell("brolga explain a.scm").succeeds().stdout.lines() {
        let parts: Vec<&str> = line.splitn(4, ':').collect();
        let remark = format!("{}{}", parts[1], parts[3]);
        if !explained.contains(&remark) {
            explained.push(remark);
        }
    }
    assert!(explained.contains(&"2 optimised: turned `loop` into a loop".into()), "{explained:?}");
    assert_eq!(hints(&mut editor, "a.scm", 1), explained);
    explained.retain(|it| it.as_str() >= "3");
    assert_eq!(hints(&mut editor, "a.scm", 3), explained);

    editor.edit("a.scm", "(read)", "(if)");
    assert_eq!(hints(&mut editor, "a.scm", 1), [""; 0]);
}

#[test]
fn a_library_has_hints_with_no_program() {
    let mut editor = Editor::new(PROJECT);
    editor.open("geo/measures.scm");
    let hints = hints(&mut editor, "geo/measures.scm", 1);
    assert!(hints.contains(&"3 optimised: inlined `add`".into()), "{hints:?}");
}
