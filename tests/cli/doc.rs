//! `brolga doc`, the REPL's `,doc`, and the text that they show.

use brolga_doc::{Entry, Index, Kind, Signature};
use brolga_front::{Expander, Home, Options};

use crate::support::{Finished, Run, Sandbox};

fn doc(words: &[&str]) -> Finished {
    Sandbox::new().brolga(&["doc"]).args(words).run()
}

#[test]
fn each_kind_of_definition_is_described() {
    let mut shown = String::new();
    // A primitive, a special form, a procedure, a member of a family, a macro, and a renamed
    // export.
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

/// Every meaning of every public name.
fn all_entries() -> Vec<Entry> {
    let mut index = Index::new();
    let names: Vec<String> = index.names().keys().cloned().collect();
    let entries: Vec<Entry> = names.iter().flat_map(|name| index.entries(name)).collect();
    assert!(names.len() > 3000 && entries.len() > names.len());
    entries
}

/// `docs/architecture.md` says where each kind of comment goes.
#[test]
fn every_public_name_is_described() {
    let entries = all_entries();
    let mut faults = Vec::new();
    for library in Index::new().libraries().iter().filter(|it| it.text.is_empty()) {
        faults.push(format!("{} has no opening comment", library.name));
    }
    for entry in entries.iter().filter(|it| it.text.is_empty()) {
        faults.push(format!("{} in {:?} has no comment", entry.name, entry.libraries));
    }
    faults.extend(unsigned_syntax(&entries));
    faults.extend(unsigned_procedures(&entries));
    faults.extend(wrong_signatures(&entries));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn unsigned_syntax(entries: &[Entry]) -> Vec<String> {
    const NEVER_FIRST: [&str; 4] = ["else", "=>", "...", "_"];
    let unsigned = entries.iter().filter(|it| it.kind == Kind::Syntax && it.signatures.is_empty());
    let names = unsigned.map(|it| it.name.as_str()).filter(|name| !NEVER_FIRST.contains(name));
    // A condition type is the name of a record type.
    names.filter(|name| !name.starts_with('&')).map(|it| format!("{it} has no signature")).collect()
}

/// Only running their definitions tells which variables hold procedures.
fn unsigned_procedures(entries: &[Entry]) -> Vec<String> {
    let (mut imports, mut tests) = (String::new(), String::new());
    for (number, entry) in entries.iter().filter(|it| it.kind == Kind::Variable).enumerate() {
        let (name, Some(library)) = (&entry.name, entry.libraries.first()) else { continue };
        imports += &format!("(rename (only {library} {name}) ({name} v{number}))");
        tests += &format!("(if (procedure? v{number}) (display \"{name} has no signature\n\"))");
    }
    let program = format!("(import (scheme base) (scheme write) {imports}) {tests}");
    let finished = Sandbox::with(&[("m.scm", &program)]).brolga(&["interp", "m.scm"]).run();
    finished.succeeds().stdout.lines().map(String::from).collect()
}

/// A signature in a comment must allow the calls that the parameters do. It may be stricter than
/// a rest parameter, from which a procedure takes its options.
fn wrong_signatures(entries: &[Entry]) -> Vec<String> {
    const MANY: usize = 12;
    let accept = |all: &[Signature], count| all.iter().any(|it| it.accepts(count));
    let (mut expander, mut faults) = (Expander::new(Options::default(), None), Vec::new());
    for entry in entries.iter().filter(|it| it.kind == Kind::Procedure) {
        let Some(library) = entry.libraries.first() else { continue };
        let (_, exports) = expander.built_in_exports(library.trim_matches(['(', ')'])).unwrap();
        let (_, binding) = exports.iter().rfind(|(name, _)| name.as_str() == entry.name).unwrap();
        let definition = expander.definition(*binding).unwrap();
        let real: Vec<bool> = match (definition.home, &definition.value) {
            (Home::Primitive(primitive), _) => {
                (0..=MANY).map(|count| primitive.arity().accepts(count)).collect()
            }
            (_, Some(value)) => {
                let signatures = Signature::of_value("", value);
                (0..=MANY).map(|count| accept(&signatures, count)).collect()
            }
            _ => continue,
        };
        let is_wrong = |count| match (accept(&entry.signatures, count), real[count]) {
            (true, false) => true,
            (false, true) => !real[MANY],
            _ => false,
        };
        if real.contains(&true) && (0..=MANY).any(is_wrong) {
            faults.push(format!("{} does not fit its parameters", entry.signatures[0]));
        }
    }
    faults
}
