//! The built-in functions, grouped by the arguments that they take.
//!
//! Each is a procedure of the same name in one of the classic libraries. A predicate there gives a
//! Scheme boolean. Optional and keyword arguments are passed by position, with `#f` if absent.

use std::collections::HashMap;
use std::sync::LazyLock;

use brolga_reader::Datum;
use brolga_source::Span;

/// Keeps the libraries' names apart from the program's, which may be the same.
pub(super) const PREFIX: &str = "lisp:";

pub(super) const CONSTANTS: [&str; 3] = ["PI", "MOST-POSITIVE-FIXNUM", "MOST-NEGATIVE-FIXNUM"];

pub(super) struct BuiltinSignature {
    pub required: usize,
    pub more: More,
    pub is_predicate: bool,
}

/// What may follow the required arguments.
#[derive(Clone, Copy)]
pub(super) enum More {
    Optional(usize),
    Keywords(&'static [&'static str]),
    Rest,
}

const NONE: More = More::Optional(0);
const ONE_OPTIONAL: More = More::Optional(1);
const KEY: More = More::Keywords(&[":KEY"]);
const TEST_AND_KEY: More = More::Keywords(&[":TEST", ":KEY"]);

const fn function(required: usize, more: More) -> BuiltinSignature {
    BuiltinSignature { required, more, is_predicate: false }
}

const fn predicate(required: usize, more: More) -> BuiltinSignature {
    BuiltinSignature { required, more, is_predicate: true }
}

static GROUPS: &[(BuiltinSignature, &str)] = &[
    (
        predicate(1, NONE),
        "NOT NULL ATOM CONSP LISTP ENDP SYMBOLP KEYWORDP FUNCTIONP STRINGP CHARACTERP VECTORP
         NUMBERP INTEGERP RATIONALP FLOATP REALP ZEROP PLUSP MINUSP EVENP ODDP
         ALPHA-CHAR-P UPPER-CASE-P LOWER-CASE-P",
    ),
    (predicate(2, NONE), "EQ EQL EQUAL EQUALP STRING= STRING-EQUAL"),
    (predicate(1, More::Rest), "= /= < > <= >= CHAR= CHAR< CHAR>"),
    (predicate(2, More::Rest), "EVERY NOTANY NOTEVERY"),
    (predicate(2, TEST_AND_KEY), "SUBSETP"),
    (
        function(1, NONE),
        "CAR CDR CAAR CADR CDAR CDDR CAAAR CAADR CADAR CADDR CDAAR CDADR CDDAR CDDDR
         CAAAAR CAAADR CAADAR CAADDR CADAAR CADADR CADDAR CADDDR
         CDAAAR CDAADR CDADAR CDADDR CDDAAR CDDADR CDDDAR CDDDDR
         FIRST SECOND THIRD FOURTH FIFTH SIXTH SEVENTH EIGHTH NINTH TENTH REST
         COPY-LIST COPY-TREE COPY-SEQ LIST-LENGTH LENGTH REVERSE NREVERSE IDENTITY COMPLEMENT
         1+ 1- ABS SIGNUM SQRT ISQRT EXP SIN COS TAN ASIN ACOS NUMERATOR DENOMINATOR RATIONAL
         RANDOM LOGNOT SYMBOL-NAME INTERN STRING STRING-UPCASE STRING-DOWNCASE
         CHAR-CODE CODE-CHAR CHAR-UPCASE CHAR-DOWNCASE DIGIT-CHAR-P PARSE-INTEGER
         PRINC-TO-STRING PRIN1-TO-STRING WRITE-TO-STRING",
    ),
    (
        function(2, NONE),
        "CONS RPLACA RPLACD NTH NTHCDR REVAPPEND SUBLIS ELT AREF CHAR COERCE
         MOD REM EXPT ASH STRING< STRING>",
    ),
    (function(3, NONE), "ACONS"),
    (function(0, ONE_OPTIONAL), "TERPRI FRESH-LINE FINISH-OUTPUT GENSYM"),
    // The reader folds names to upper case, so only the code of `defmacro` has these.
    (function(2, NONE), "next-operand no-more-operands"),
    (function(1, NONE), "other-operands"),
    (predicate(1, NONE), "has-operand"),
    (predicate(2, NONE), "calls-macro"),
    (
        function(1, ONE_OPTIONAL),
        "LAST BUTLAST FLOOR CEILING TRUNCATE ROUND FLOAT LOG ATAN
         PRINT PRIN1 PRINC WRITE-STRING WRITE-LINE WRITE-CHAR",
    ),
    (function(2, ONE_OPTIONAL), "SUBSEQ GET GETF PAIRLIS"),
    (function(0, More::Rest), "LIST APPEND NCONC VECTOR + * GCD LCM LOGAND LOGIOR LOGXOR"),
    (function(1, More::Rest), "LIST* FUNCALL - / MAX MIN CONCATENATE ERROR"),
    (function(2, More::Rest), "APPLY MAPCAR MAPC MAPCAN MAPLIST SOME FORMAT"),
    (function(1, TEST_AND_KEY), "REMOVE-DUPLICATES"),
    (
        function(2, TEST_AND_KEY),
        "MEMBER ASSOC RASSOC ADJOIN UNION INTERSECTION SET-DIFFERENCE
         FIND POSITION COUNT REMOVE DELETE",
    ),
    (function(3, TEST_AND_KEY), "SUBST SUBSTITUTE"),
    (
        function(2, KEY),
        "MEMBER-IF ASSOC-IF FIND-IF POSITION-IF COUNT-IF REMOVE-IF REMOVE-IF-NOT SORT STABLE-SORT",
    ),
    (function(1, More::Keywords(&[":INITIAL-ELEMENT"])), "MAKE-LIST"),
    (function(2, More::Keywords(&[":INITIAL-VALUE", ":FROM-END", ":KEY"])), "REDUCE"),
];

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    GROUPS.iter().flat_map(|(_, names)| names.split_whitespace())
}

pub(super) fn find(name: &str) -> Option<&'static BuiltinSignature> {
    static BY_NAME: LazyLock<HashMap<&str, &BuiltinSignature>> = LazyLock::new(|| {
        let entries = |(signature, names): &'static (BuiltinSignature, &str)| {
            names.split_whitespace().map(move |name| (name, signature))
        };
        GROUPS.iter().flat_map(entries).collect()
    });
    BY_NAME.get(name).copied()
}

/// What the translated program calls an export of the function libraries.
pub(super) fn identifier(name: &str, span: Span) -> Datum {
    Datum::symbol([PREFIX, name].concat(), span)
}

/// What to say about the parts of Common Lisp that people most often miss.
pub(super) fn advice(name: &str) -> Option<&'static str> {
    Some(match name {
        "MACROLET" | "SYMBOL-MACROLET" | "DEFINE-SYMBOL-MACRO" => "`defmacro` defines a macro",
        "EVAL" => "there is no `eval`; Scheme has one",
        "DEFSTRUCT" | "DEFCLASS" | "DEFGENERIC" | "DEFMETHOD" | "MAKE-INSTANCE" => {
            "there are no structures or classes: use lists"
        }
        "DEFPACKAGE" | "IN-PACKAGE" | "REQUIRE" | "LOAD" => {
            "a program is one file, with no packages"
        }
        "MAKE-HASH-TABLE" | "GETHASH" => "there are no hash tables: use `assoc` or `get`",
        "VALUES" | "MULTIPLE-VALUE-BIND" | "MULTIPLE-VALUE-LIST" => {
            "a function gives one value: return a list"
        }
        "HANDLER-CASE" | "HANDLER-BIND" | "IGNORE-ERRORS" | "UNWIND-PROTECT" => {
            "an error always ends the program"
        }
        "CATCH" | "THROW" | "PROG" | "TAGBODY" | "GO" => "use `block`, `return-from` and `loop`",
        "DEFINE" => "use `defun` or `defparameter`; a Scheme program's file name ends in `.scm`",
        _ => return None,
    })
}
