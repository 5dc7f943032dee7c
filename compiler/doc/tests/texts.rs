//! What is read from a user's own text.

use brolga_doc::describe_in_text;

/// The signatures and the text for the name after the `^`.
#[track_caller]
fn check(marked: &str, expected: &str) {
    let found = describe_in_text(&marked.replace('^', ""), marked.find('^').unwrap());
    let signatures: String = found.signatures.iter().map(|it| format!("{it} ")).collect();
    assert_eq!(format!("{signatures}| {}", found.text), expected);
}

#[test]
fn the_comment_is_the_lines_directly_above() {
    check(
        ";; Far.\n\n;; Adds\n;;   up.\n(define (^sum a . more) 0)",
        "(sum a more ...) | Adds up.",
    );
    check(";; Far.\n\n(define ^size 3)", "| ");
    check("(define a 1) ; Beside.\n(define ^b 2)", "| ");
    check("; Größe.\n(define ^λ (lambda all all))", "(λ all ...) | Größe.");
}

#[test]
fn a_comment_may_give_the_signatures() {
    check(";; (f a [b]): Does it.\n(define (^f a . rest) 0)", "(f a [b]) | Does it.");
    check(";; (f) or (f (x y) ...) is nothing.\n(define ^f g)", "(f) (f (x y) ...) | Nothing.");
    check(";; (g x) is faster.\n(define (^f x) x)", "(f x) | (g x) is faster.");
    check(";; (f x\n(define (^f y) y)", "(f y) | (f x");
}

#[test]
fn clauses_are_merged_where_one_extends_another() {
    check("(define ^f (case-lambda ((a) 1) ((a b c) 3) ((a b) 2)))", "(f a [b] [c]) | ");
    check("(define ^f (case-lambda ((end) 1) ((start end) 2)))", "(f end) (f start end) | ");
    check("(define ^f (case-lambda ((a) 1) ((a b c) 3)))", "(f a) (f a b c) | ");
    check("(define ^f (case-lambda ((x y) 1) ((a . rest) 2)))", "(f a rest ...) | ");
}

#[test]
fn a_macro_has_its_patterns() {
    let rules = "(define-syntax ^m (syntax-rules (in to) ((_ x in (y ...)) 1) ((_ x ... . z) 2)))";
    check(rules, "(m x in (y ...)) (m x ... z ...) | ");
}

#[test]
fn a_parameter_does_not_get_its_procedures_comment() {
    check(";; Doubles.\n(define (twice ^x) (* 2 x))", "| ");
    check(";; Doubles.\n(define (twice x) (let ((^y x)) y))", "| ");
    check("(define (f)\n  (let (\n  ;; The total.\n  (^sum 0)) sum))", "| The total.");
    check(";; Names it.\n(define (^define-colour name) name)", "(define-colour name) | Names it.");
}

#[test]
fn records_have_stock_sentences() {
    let text = ";; A place.\n(define-record-type <point> (point x y) point?\n  (x get-x set-x!)\n  \
                ;; The height.\n  (y get-y))";
    let at = |name: &str| text.replacen(name, &format!("^{name}"), 1);
    check(&at("<point>"), "| A place.");
    check(&at("point x"), "(point x y) | A new record of type `point`.");
    check(&at("point?"), "(point? object) | Whether the object is a record of type `point`.");
    check(&at("set-x!"), "(set-x! point value) | Stores the value in the record's `x` field.");
    check(&at("get-y"), "(get-y point) | The height.");
    let marked = at("get-y").replace("^get-y", "get-y ^set-y!");
    check(
        &marked,
        "(set-y! point value) | Stores the value in the record's `y` field. The height.",
    );
}

#[test]
fn a_family_shares_its_templates_comments() {
    let family = "(define-syntax define-units (syntax-rules () ((_ (name unit) ...) (begin\n\
                  ;; (name metres): The length in `unit`.\n(define name unit) ...))))\n";
    let usage = "(define-units (feet foot) (^yards yard))";
    check(&format!("{family}{usage}"), "(yards metres) | The length in `yard`.");
}

#[test]
fn faulty_text_and_stray_offsets_do_no_harm() {
    check(";; Open.\n(define (^f x)\n  (list x\n(define (g) 1)", "(f x) | Open.");
    for text in ["", "λ", "(define", "(define ())", "(define-record-type x)", "\0\0", "a\r\n\r\nb"]
    {
        for offset in 0..text.len() + 2 {
            assert_eq!(describe_in_text(text, offset).signatures, [], "{text:?} at {offset}");
        }
    }
}
