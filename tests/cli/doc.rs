//! `brolga doc`, the REPL's `,doc`, and the text that they show.

use crate::support::{Finished, Run, Sandbox};

fn doc(words: &[&str]) -> Finished {
    Sandbox::new().brolga(&["doc"]).args(words).run()
}

#[test]
fn each_kind_of_definition_is_described() {
    let mut shown = String::new();
    // A primitive, a special form, a procedure, a member of a family, a macro, and a renamed export.
    for name in ["-1+", "car", "if", "make-string", "f32vector-ref", "receive", "fields"] {
        shown += &doc(&[name]).succeeds().stdout;
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn a_name_with_two_meanings_shows_both() {
    let shown = doc(&["let-syntax"]).succeeds().stdout;
    let (r7rs, r6rs) = shown.split_once("\n\n").unwrap();
    assert!(r7rs.contains("(scheme base)") && !r7rs.contains("(rnrs base)"), "{r7rs}");
    assert!(r6rs.contains("(rnrs base)") && !r6rs.contains("(scheme base)"), "{r6rs}");
}

#[test]
fn a_library_may_be_named_as_any_import_names_it() {
    let plain = doc(&["(srfi 1)"]).succeeds().mentions(" append-map ").stdout;
    doc(&["srfi", "1"]).prints(&plain);
    doc(&["(srfi :1 lists)"]).prints(&plain);
    doc(&[]).succeeds().mentions("\n(srfi 160 u8) ");
}

#[test]
fn near_misses_are_suggested() {
    doc(&["vector-lenght"]).exits(1).complains("did you mean `vector-length`?");
    doc(&["index-string"]).exits(1).complains("`string-index`");
    doc(&["%car"]).exits(1).complains("did you mean `car`?");
    doc(&["scheme", "bsae"]).exits(1).complains("did you mean (scheme base)?");
    doc(&["srfi", "999"]).exits(1).complains("there is no built-in library (srfi 999)");
    doc(&["brolga", "internal", "arguments"]).exits(1).complains("no built-in library");
    for odd in ["()", "(", "../base", "λλλλλ"] {
        doc(&[odd]).exits(1).complains("`brolga doc` lists the libraries");
    }
}

#[test]
fn the_repl_describes_what_a_name_means_there() {
    let sandbox = Sandbox::with(&[(
        "shapes.sld",
        "(define-library (shapes) (import (scheme base)) (export (rename area size) twice)
           (begin
             ;; How much it covers.
             (define (area shape) 0)
             ;; Runs it again.
             (define-syntax twice (syntax-rules () ((_ form) (begin form form))))))",
    )]);
    let input = "(import (shapes) (prefix (srfi 8) s:))\n,doc size\n,doc twice\n,doc s:receive\n\
                 (define (car wheels) 4)\n,doc car\n,doc (srfi 8)\n,doc cute\n,doc nothing-here\n'end";
    let finished = sandbox.brolga(&["repl"]).run_with_input(input.as_bytes()).succeeds();
    insta::assert_snapshot!(finished.complains("nothing built in is called `nothing-here`").stdout);
}
