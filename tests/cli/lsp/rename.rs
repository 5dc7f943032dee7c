//! Renaming, and the renamings that must be refused.

use serde_json::{Value, json};

use super::PROJECT;
use super::client::{Editor, list};

fn parameters(editor: &Editor, file: &str, place: &str, new: &str) -> Value {
    let mut params = editor.place(file, place);
    params["newName"] = json!(new);
    params
}

/// The files that change, each with its new text.
#[track_caller]
fn renamed(editor: &mut Editor, file: &str, place: &str, new: &str) -> Vec<(String, String)> {
    let edit = editor.request("textDocument/rename", parameters(editor, file, place, new));
    let mut texts = Vec::new();
    for (uri, edits) in edit["changes"].as_object().unwrap() {
        let file = editor.file_of(uri);
        texts.push((file.clone(), editor.after_edits(&file, list(edits))));
    }
    texts
}

#[test]
fn a_name_changes_in_every_file_and_behind_prefixes() {
    let mut editor = Editor::new(PROJECT);
    editor.open("tool.scm");
    let prepared = editor.at("prepareRename", "tool.scm", "(|geo:area");
    assert_eq!(editor.show_range("tool.scm", &prepared), "3 area");

    let mut expected: Vec<(String, String)> = Vec::new();
    for (file, text) in PROJECT {
        let text = text.replace("area", "extent").replace("'extent", "'area");
        expected.push((file.to_string(), text));
    }
    expected.sort();
    assert_eq!(renamed(&mut editor, "tool.scm", "(|geo:area", "extent"), expected);

    let alias = editor.text("tool.scm").replace("surface", "face");
    assert_eq!(renamed(&mut editor, "tool.scm", "(|surface", "face"), [("tool.scm".into(), alias)]);
}

#[test]
fn only_the_identifiers_of_one_binding_change() {
    // `@` is each place that is to change.
    for (text, place) in [
        ("(define (f @) (let ((x @)) x) 'x @) ; x", "(f |x"),
        ("(define (@) 1) (define-syntax unused (syntax-rules () ((_) (list 'x (@)))))", "(|x) 1"),
        ("(define x 1) (define-syntax m (syntax-rules () ((_ @ ...) '(@ ...))))", "(_ |x"),
        ("(define @ 1) (define-syntax m (syntax-rules (@) ((_ @) 2))) (m @)", "define |x"),
        ("(define-record-type p (make @) p? (@ get)) (define x 1)", "make |x"),
        ("(import (rename (scheme base) (car @))) (@ '(1))", "(|x '"),
    ] {
        let mut editor = Editor::with_text(&text.replace('@', "x"));
        let expected = [("a.scm".into(), text.replace('@', "new"))];
        assert_eq!(renamed(&mut editor, "a.scm", place, "new"), expected);
    }
}

#[test]
fn a_renaming_that_would_change_the_program_is_refused() {
    let mut editor = Editor::with_text(
        "(import (rnrs))
(define (f a b) (list a
                      b))
(define (g c) (car c))
(define-record-type point (fields x))
(point-x (make-point 'a))
",
    );
    for (place, new, expected) in [
        ("(f |a", "two words", "`two words` is not a plain identifier"),
        ("(f |a", "12", "`12` is not a plain identifier"),
        ("(f |a", "list", "the name `list` would change the meaning of a.scm:2"),
        ("(f |a", "b", "the name `b` would change the meaning of a.scm:2"),
        ("(|g c", "f", "the name `f` would change the meaning of a.scm:4"),
        ("(|g c", "car", "the name `car` would change the meaning of a.scm:4"),
        ("type |point", "dot", "the name `dot` would change the meaning of a.scm:6"),
        ("(|car", "head", "`car` is built in"),
        ("(|point-x", "x", "a macro makes the name `point-x`, so there is no definition to change"),
        ("'|a", "z", "`a` is no variable or macro here"),
    ] {
        let error = editor.refusal("textDocument/rename", parameters(&editor, "a.scm", place, new));
        assert_eq!(error["message"], expected);
    }
    editor.edit("a.scm", "(car c)", "(let (f) (f))");
    let error = editor.refusal("textDocument/rename", parameters(&editor, "a.scm", "(|f a", "h"));
    assert_eq!(error["message"], "errors hide what `f` means at a.scm:4, so mend them first");
}

#[test]
fn a_faulty_file_stands_in_the_way_only_if_it_may_use_the_name() {
    let library = "(define-library (a) (import (scheme base)) (export one) (begin (define one 1)))";
    let mut editor = Editor::new(&[("a.sld", library), ("unrelated.scm", "(if) 'one")]);
    editor.open("a.sld");
    let expected = [("a.sld".into(), library.replace("one", "unit"))];
    assert_eq!(renamed(&mut editor, "a.sld", "export |one", "unit"), expected);

    editor.sandbox.write("far/user.scm", "(import (a))\none");
    let params = parameters(&editor, "a.sld", "export |one", "unit");
    let error = editor.refusal("textDocument/rename", params);
    assert_eq!(error["message"], "errors hide what `one` means at user.scm:2, so mend them first");
}
