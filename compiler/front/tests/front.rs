//! What an editor needs of the front end, and the rules that built-in libraries follow.

use std::path::Path;

use brolga_front::{Expander, Options};

fn expander() -> Expander {
    Expander::new(Options { records_uses: true, ..Options::default() }, None)
}

/// The errors, and for each identifier a line such as `x@2:9 -> 1:9`.
fn analyse(files: &[(&str, &str)]) -> (Vec<String>, Vec<String>) {
    let mut expander = expander();
    for (name, text) in files {
        expander.overlay(Path::new(name), text.as_bytes().to_vec());
    }
    let diagnostics = expander.program(Path::new(files[0].0)).diagnostics;
    let locate = |span| expander.sources().locate(span).unwrap();
    let errors =
        diagnostics.iter().map(|it| format!("{}: {}", locate(it.primary.span).line, it.message));
    let mut lines = Vec::new();
    let found = expander.cross_references();
    for reference in found.references {
        let (span, place) = (reference.span, locate(reference.span));
        let name = expander.sources().text(span);
        let Some(referent) = reference.referent else { continue };
        let definition = found.referents[referent].definition;
        let target = definition.map_or("built in".into(), |it| locate(it).to_string());
        lines.push(format!("{name} at {place} -> {target}"));
    }
    (errors.collect(), lines)
}

fn assert_has(lines: &[String], expected: &[&str]) {
    for line in expected {
        assert!(lines.iter().any(|it| it.starts_with(line)), "no `{line}` in {lines:#?}");
    }
}

#[test]
fn names_are_followed_through_macros_and_libraries() {
    let main =
        "(import (scheme base) (a))\n(define (f x)\n  (let ((x x)) (twice x)))\n(map car '())";
    let library = "(define-library (a) (import (scheme base)) (export twice)\n\
                   (begin (define (add x) (+ x x))\n\
                   (define-syntax twice (syntax-rules () ((_ e) (add e))))))";
    let (errors, lines) = analyse(&[("m.scm", main), ("a.sld", library)]);
    assert_eq!(errors, [""; 0]);
    let expected = [
        "x at m.scm:3:12 -> m.scm:2:12",
        "x at m.scm:3:23 -> m.scm:3:10",
        "twice at m.scm:3:17 -> a.sld:3:16",
        "twice at a.sld:1:52 -> a.sld:3:16",
        "add at a.sld:3:47 -> a.sld:2:17",
        "car at m.scm:4:6 -> built in",
        "map at m.scm:4:2 -> brolga/internal/lists/",
    ];
    assert_has(&lines, &expected);
}

#[test]
fn expansion_goes_on_after_errors() {
    let main =
        "(import (scheme base))\n(define (f x)\n  (list x #\\oops\n(if)\n(define (g) (f missing))";
    let (errors, lines) = analyse(&[("m.scm", main)]);
    let lines_with_errors: Vec<&str> = errors.iter().map(|it| &it[..1]).collect();
    assert!(lines_with_errors.ends_with(&["3", "4", "5"]), "{errors:#?}");
    assert_eq!(errors.last().unwrap(), "5: `missing` is not defined");
    assert_has(&lines, &["x at m.scm:3:9 -> m.scm:2:12", "f at m.scm:5:14 -> m.scm:2:10"]);
}

#[test]
fn a_file_that_may_be_a_library_is_kept_once_or_not_at_all() {
    let mut expander = expander();
    for (name, text) in [
        ("m.scm", "(cond-expand ((library (a)) (import (scheme base) (a)))) (list one)"),
        ("a.ss", "(display \"a script with the library's name\""),
        ("a.scm", "(library (a) (export one) (import (rnrs)) (define one 1))"),
    ] {
        expander.overlay(Path::new(name), text.as_bytes().to_vec());
    }
    assert_eq!(expander.program(Path::new("m.scm")).diagnostics, []);
    let read: Vec<&Path> = expander.files_read().collect();
    assert_eq!(read, ["m.scm", "a.scm"].map(Path::new));
    let names = expander.sources().files().iter().map(|file| &file.name);
    assert_eq!(names.filter(|name| name.starts_with("a.")).collect::<Vec<_>>(), ["a.scm"]);
}

/// Comparing identifiers can make the expander read a library where no transformer can run. And a
/// built-in library runs only the definitions that are reached, so it may have no commands.
#[test]
fn built_in_libraries_have_what_they_export_and_need_no_interpreter_to_be_read() {
    let mut expander = expander();
    for path in brolga_library::paths() {
        let name = path.trim_end_matches(".sld").replace('/', " ");
        assert_eq!(expander.check_built_in(&name), Ok(()), "({name})");
    }
}
