//! `brolga lsp`, driven over a pipe as an editor drives it.

mod client;
mod completion;
mod descriptions;
mod diagnostics;
mod navigation;
mod protocol;
mod rename;

/// A program, a library that it imports, a file that the library includes, and another program.
const PROJECT: &[(&str, &str)] = &[
    (
        "main.scm",
        "(import (scheme base) (scheme write) (geo shapes))
(define (report side)
  (let ((total (area side side)))
    (display (doubled total))))
(report 3)
",
    ),
    (
        "geo/shapes.sld",
        "(define-library (geo shapes)
  (import (scheme base))
  (export area doubled (rename perimeter girth))
  (include \"measures.scm\")
  (begin
    (define (add a b) (+ a b))
    ;; Adds a value to itself.
    (define-syntax doubled
      (syntax-rules ()
        ((_ value) (let ((held value)) (add held held)))))))
",
    ),
    (
        "geo/measures.scm",
        ";; The space within a rectangle.
(define (area width height) (* width height))
(define (perimeter width height) (doubled (add width height)))
",
    ),
    (
        "tool.scm",
        "(import (scheme base) (prefix (only (geo shapes) area girth) geo:)
        (rename (geo shapes) (area surface)))
(list (geo:area 1 2) (surface 3 4) (geo:girth 5 6) 'area)
",
    ),
];
