//! Definitions, references and the outline.

use std::fs;

use serde_json::{Value, json};

use super::PROJECT;
use super::client::{Editor, list};

#[track_caller]
fn definition(editor: &mut Editor, file: &str, place: &str) -> String {
    let found = editor.at("definition", file, place);
    editor.show_locations(&found).join(", ")
}

fn references(editor: &mut Editor, file: &str, place: &str, with_definition: bool) -> Vec<String> {
    let mut params = editor.place(file, place);
    params["context"] = json!({ "includeDeclaration": with_definition });
    let found = editor.request("textDocument/references", params);
    editor.show_locations(&found)
}

#[test]
fn definitions_are_found_through_macros_and_libraries() {
    let mut editor = Editor::new(PROJECT);
    for (file, place, expected) in [
        ("main.scm", "(area side si|de)", "main.scm:2 side"),
        ("main.scm", "(doubled total|)", "main.scm:3 total"),
        ("main.scm", "(|area", "geo/measures.scm:2 area"),
        ("main.scm", "(|doubled", "geo/shapes.sld:8 doubled"),
        ("tool.scm", "(geo:|girth", "geo/measures.scm:3 perimeter"),
        ("tool.scm", "(|surface 3", "geo/measures.scm:2 area"),
        ("geo/shapes.sld", "(|add held", "geo/shapes.sld:6 add"),
        ("geo/shapes.sld", "add |held", "geo/shapes.sld:10 held"),
        ("geo/shapes.sld", "(held |value)", "geo/shapes.sld:10 value"),
        ("geo/measures.scm", "(|add width", "geo/shapes.sld:6 add"),
        ("main.scm", "(report |3)", ""),
    ] {
        editor.open(file);
        assert_eq!(definition(&mut editor, file, place), expected, "{place}");
    }
}

#[test]
fn hygiene_decides_between_names_that_are_spelt_alike() {
    let mut editor = Editor::with_text(
        "(import (rnrs) (brolga match))
(define temp 0)
(define-syntax add-temp
  (lambda (form) (syntax-case form () ((_ e) #'(+ temp e)))))
(define-record-type point (fields x))
(let ((temp 1))
  (add-temp temp)
  (match (make-point 1)
    ((temp . _) (point-x temp))))
",
    );
    for (place, expected) in [
        ("(+ |temp", "a.scm:2 temp"),
        ("temp |e)", "a.scm:4 e"),
        ("(add-temp |temp", "a.scm:6 temp"),
        ("(point-x |temp", "a.scm:9 temp"),
        ("(|point-x", "a.scm:5 x"),
        ("(|make-point", "a.scm:5 point"),
    ] {
        assert_eq!(definition(&mut editor, "a.scm", place), expected, "{place}");
    }
    let outer = references(&mut editor, "a.scm", "((|temp 1", true);
    assert_eq!(outer, ["a.scm:6 temp", "a.scm:7 temp"]);
}

#[test]
fn a_built_in_definition_is_shown_in_a_copy_of_its_library() {
    let mut editor = Editor::with_text("(assoc 1 '())");
    let found = editor.at("definition", "a.scm", "(|assoc");
    let path = found[0]["uri"].as_str().unwrap().strip_prefix("file://").unwrap();
    assert!(path.starts_with(editor.sandbox.temporary_folder().to_str().unwrap()), "{path}");
    assert!(fs::metadata(path).unwrap().permissions().readonly());
    let [line, column] = ["line", "character"].map(|it| &found[0]["range"]["start"][it]);
    let text = fs::read_to_string(path).unwrap();
    let line = text.lines().nth(line.as_u64().unwrap() as usize).unwrap();
    assert!(line[column.as_u64().unwrap() as usize..].starts_with("assoc"), "{line}");
}

#[test]
fn references_are_found_in_files_that_are_not_open() {
    let mut editor = Editor::new(PROJECT);
    editor.open("main.scm");
    let mut expected = vec![
        "geo/measures.scm:2 area",
        "geo/shapes.sld:3 area",
        "main.scm:3 area",
        "tool.scm:1 area",
        "tool.scm:2 area",
        "tool.scm:2 surface",
        "tool.scm:3 geo:area",
        "tool.scm:3 surface",
    ];
    assert_eq!(references(&mut editor, "main.scm", "(|area", true), expected);
    expected.remove(0);
    assert_eq!(references(&mut editor, "main.scm", "(|area", false), expected);

    editor.open("geo/measures.scm");
    let exported = references(&mut editor, "geo/measures.scm", "(|perimeter", false);
    assert_eq!(exported.last().unwrap(), "tool.scm:3 geo:girth");
}

#[test]
fn unclosed_parentheses_and_missing_libraries_hide_little() {
    let bodies = "(define (first x)\n  (last (list x\n(define (last y)\n  (first y))\n";
    let indented: String = bodies.lines().map(|line| format!("    {line}\n")).collect();
    for (text, first_line) in [
        (bodies.to_owned(), 1),
        (format!("(import (scheme base) (not here))\n{bodies}"), 2),
        (format!("(define-library (a)\n  (import (scheme base))\n  (begin\n{indented}))"), 4),
        (format!("(library (a)\n(export)\n(import (rnrs))\n{bodies})"), 4),
    ] {
        let mut editor = Editor::with_text(&text);
        let mut check = |place: &str, line: usize, name: &str| {
            let expected = format!("a.scm:{} {name}", first_line + line);
            assert_eq!(definition(&mut editor, "a.scm", place), expected, "{place} in\n{text}");
        };
        check("(list |x", 0, "x");
        check("(|last (list", 2, "last");
        check("(|first y", 0, "first");
    }
}

#[test]
fn classic_lisp_has_definitions_too() {
    let mut editor = Editor::new(&[]);
    editor.open_text("a.lisp", "(defun twice (n)\n  (* 2 N))\n(print (Twice 4))\n");
    assert_eq!(definition(&mut editor, "a.lisp", "(|Twice"), "a.lisp:1 twice");
    assert_eq!(definition(&mut editor, "a.lisp", "2 |N"), "a.lisp:1 n");
}

fn show_outline(symbols: &Value, depth: usize, lines: &mut Vec<String>) {
    for symbol in list(symbols) {
        let (name, range) = (symbol["name"].as_str().unwrap(), &symbol["range"]);
        let [first, last] = ["start", "end"].map(|it| range[it]["line"].as_u64().unwrap() + 1);
        lines.push(format!("{}{name} {} {first}-{last}", "  ".repeat(depth), symbol["kind"]));
        show_outline(&symbol["children"], depth + 1, lines);
    }
}

#[test]
fn the_outline_has_what_macros_define() {
    let text = "(define-library (a)
  (import (scheme base))
  (begin
    (define-syntax constant
      (syntax-rules () ((_ name) (begin (define hidden 1) (define name hidden)))))
    (constant one)
    (define-record-type point (make-point x) point? (x point-x))
    (define (outer parameter)
      (define (inner) 1)
      (let ((local 2)) local))))
";
    let mut editor = Editor::with_text(text);
    let mut lines = Vec::new();
    let symbols = editor.request("textDocument/documentSymbol", editor.document("a.scm"));
    show_outline(&symbols, 0, &mut lines);
    let expected = [
        "(a) 2 1-10",
        "  constant 25 4-5",
        "  one 13 6-6",
        "  point 23 7-7",
        "    make-point 12 7-7",
        "    point? 12 7-7",
        "    point-x 12 7-7",
        "  outer 12 8-10",
        "    inner 12 9-9",
    ];
    assert_eq!(lines, expected);

    let mut simple = Editor::uninitialized(&[], &[]);
    simple.initialize(json!({}));
    simple.open_text("a.scm", text);
    let flat = simple.request("textDocument/documentSymbol", simple.document("a.scm"));
    let last = json!([flat[8]["location"]]);
    assert_eq!(simple.show_locations(&last), ["a.scm:9 (define (inner) 1)"]);
}
