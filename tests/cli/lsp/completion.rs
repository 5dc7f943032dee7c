//! Completion, and the imports that it and the quick fix add.

use serde_json::{Value, json};

use super::PROJECT;
use super::client::{Editor, list};

/// In the order in which an editor lists them.
fn items(editor: &mut Editor, file: &str, place: &str) -> Vec<Value> {
    let mut items = list(&editor.at("completion", file, place)["items"]).to_vec();
    items.sort_by_key(|item| item["sortText"].as_str().unwrap().to_owned());
    items
}

fn labels(editor: &mut Editor, place: &str) -> Vec<String> {
    items(editor, "a.scm", place).iter().map(|it| it["label"].as_str().unwrap().into()).collect()
}

#[test]
fn the_names_in_scope_come_innermost_first() {
    let mut editor = Editor::with_text(
        "(import (scheme base))
(define zebra 1)
(define-syntax with-hidden (syntax-rules () ((_ e) (let ((zero-hidden 0)) e))))
(define (other zealot) \"ze\" zealot) ; ze
(define (f zest)
  (with-hidden (list ze))
  (let ((zenith 1))
    (list zest \n",
    );
    assert_eq!(labels(&mut editor, "(list ze|))")[..3], ["zest", "zebra", "zero?"]);
    assert_eq!(labels(&mut editor, "(list zest |")[..3], ["zenith", "zest", "f"]);
    assert!(!labels(&mut editor, "(list ze|))").iter().any(|it| it.contains("hidden")));
    assert_eq!(labels(&mut editor, "(list zest|")[0], "zest");
    for prose in ["\"ze|\"", "; ze|"] {
        assert_eq!(editor.at("completion", "a.scm", prose), Value::Null);
    }
}

#[test]
fn the_item_in_view_gets_its_description() {
    let mut editor = Editor::with_text(";; Says hello.\n(define (greet who) who)\n(gree)\n(iot)");
    let own = items(&mut editor, "a.scm", "(gree|)").remove(0);
    let own = editor.request("completionItem/resolve", own);
    assert_eq!([&own["detail"], &own["documentation"]["value"]], ["(greet who)", "Says hello."]);

    let built_in = items(&mut editor, "a.scm", "(iot|)").remove(0);
    let built_in = editor.request("completionItem/resolve", built_in);
    assert!(built_in["detail"].as_str().unwrap().starts_with("(iota count"), "{built_in}");
    assert!(built_in["documentation"]["value"].as_str().unwrap().contains("(srfi 1)"));
}

#[test]
fn a_name_comes_with_the_import_that_it_needs() {
    let mut editor = Editor::new(PROJECT);
    for (number, (before, name, after)) in [
        (
            "(import (scheme base))\n(displ| 1)",
            "display",
            "(import (scheme base) (scheme write))\n(display 1)",
        ),
        (
            "(import (scheme base)\n        (scheme cxr))\n(girt| 1 2)",
            "girth",
            "(import (scheme base)\n        (scheme cxr)\n        (geo shapes))\n(girth 1 2)",
        ),
        (
            "(define-library (a) (import (only (scheme base) if)) (begin (sqr| 1)))",
            "sqrt",
            "(define-library (a) (import (only (scheme base) if) (scheme inexact)) (begin (sqrt 1)))",
        ),
        (
            "(import (rnrs base))\n(displ| 1)",
            "display",
            "(import (rnrs base) (rnrs))\n(display 1)",
        ),
        (
            "(newline)\n(display (girt| 1 2))",
            "girth",
            "(newline)\n(import (geo shapes))\n(display (girth 1 2))",
        ),
        ("(display (girt| 1 2))", "girth", "(begin (import (geo shapes)))\n(display (girth 1 2))"),
    ]
    .into_iter()
    .enumerate()
    {
        let file = format!("{number}.scm");
        editor.open_text(&file, &before.replace('|', ""));
        let items = items(&mut editor, &file, before);
        let item = items.iter().find(|it| it["label"] == name).expect(before);
        let edits = [item["textEdit"].clone(), item["additionalTextEdits"][0].clone()];
        assert_eq!(editor.after_edits(&file, &edits), after);
        editor.edit(&file, &before.replace('|', ""), after);
        assert_eq!(editor.problems(&file), [""; 0], "{after}");
    }
}

#[test]
fn a_quick_fix_imports_an_unbound_name() {
    let mut editor = Editor::with_text("(import (scheme base))\n(list (iota 3))");
    let mut params = editor.document("a.scm");
    params["range"] = editor.published("a.scm")[0]["range"].clone();
    params["context"] = json!({ "diagnostics": [] });
    let actions = editor.request("textDocument/codeAction", params);
    let title = "Import (srfi 1) for `iota`";
    let action = list(&actions).iter().find(|it| it["title"] == title).unwrap();
    let edits = list(&action["edit"]["changes"][editor.uri("a.scm")]);
    let expected = "(import (scheme base) (srfi 1))\n(list (iota 3))";
    assert_eq!(editor.after_edits("a.scm", edits), expected);
}
