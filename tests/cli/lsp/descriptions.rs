//! Hover and signature help.

use serde_json::{Value, json};

use super::PROJECT;
use super::client::Editor;

fn hover(editor: &mut Editor, file: &str, place: &str) -> String {
    editor.at("hover", file, place)["contents"]["value"].as_str().expect(place).to_owned()
}

#[test]
fn hover_has_the_signature_and_the_comment() {
    let mut editor = Editor::new(PROJECT);
    editor.open("main.scm");
    editor.open("tool.scm");
    assert_eq!(
        hover(&mut editor, "tool.scm", "(geo:|area"),
        "```scheme\n(geo:area width height)\n```\n\n\
         The space within a rectangle.\n\nDefined at measures.scm:2."
    );
    assert_eq!(
        hover(&mut editor, "main.scm", "(|doubled"),
        "```scheme\n(doubled value)\n```\n\nAdds a value to itself.\n\nDefined at shapes.sld:8."
    );
    assert_eq!(editor.at("hover", "main.scm", "(report 3)|"), Value::Null);
}

#[test]
fn built_in_names_have_the_text_of_brolga_doc() {
    let mut editor = Editor::uninitialized(&[], &[]);
    editor.initialize(json!({}));
    let text = "(import (scheme base) (prefix (srfi 1) s:))\n(when (car '(1)) (s:iota 2))";
    editor.open_text("a.scm", text);
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    for (place, name) in [("(|when", "when"), ("(|car", "car"), ("(|s:iota", "iota")] {
        let printed = editor.sandbox.shell(&format!("brolga doc {name}")).succeeds().stdout;
        let shown = hover(&mut editor, "a.scm", place).replace("(s:", "(");
        let [signature, comment, libraries] = shown.split("\n\n").collect::<Vec<_>>()[..] else {
            panic!("{shown}")
        };
        assert!(words(&printed).contains(&words(signature)), "{shown}\n{printed}");
        assert!(words(&printed).contains(comment), "{shown}\n{printed}");
        assert!(libraries.starts_with("From ("), "{shown}");
    }
}

/// The active signature, with brackets round the active operand.
fn signature(editor: &mut Editor, place: &str) -> String {
    let help = editor.at("signatureHelp", "a.scm", place);
    let Some(active) = help["activeSignature"].as_u64() else { return String::new() };
    let signature = &help["signatures"][active as usize];
    let mut label = signature["label"].as_str().unwrap().to_owned();
    let operand = &signature["parameters"][help["activeParameter"].as_u64().unwrap() as usize];
    for (end, bracket) in [(1, '>'), (0, '<')] {
        if let Some(column) = operand["label"][end].as_u64() {
            label.insert(column as usize, bracket);
        }
    }
    label
}

#[test]
fn signature_help_marks_the_operand_being_typed() {
    let mut editor = Editor::with_text(
        "(define (join gap first . others) gap)
(define (pair a b) a)
(join \"( \" #;skipped '(1 2) 3 4 5)
(pair 1 2 3)
(display (pair (join 0) \n",
    );
    for (place, expected) in [
        ("(join |\"", "(join <gap> first others ...)"),
        ("(join \"( |\"", "(join <gap> first others ...)"),
        ("skipped |'", "(join gap <first> others ...)"),
        ("(1 2)| 3", "(join gap <first> others ...)"),
        ("4 5|)", "(join gap first <others ...>)"),
        ("1 2 |3", "(pair a b)"),
        ("(pair |(join", "(pair <a> b)"),
        ("(jo|in 0)", "(join <gap> first others ...)"),
        ("(join 0) |", "(pair a <b>)"),
        ("5)|", ""),
    ] {
        assert_eq!(signature(&mut editor, place), expected, "{place}");
    }
}
