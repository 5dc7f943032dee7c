//! Files as editors save them.

use crate::{SCHEME, reprint};

const CLEAN: &str = "; é\n(a \"b\nc\" \"d\\\n e\")\n𝜆\n";

fn encoded<const N: usize>(units: impl Iterator<Item = [u8; N]>) -> Vec<u8> {
    units.flatten().collect()
}

#[test]
fn every_way_of_saving_reads_the_same() {
    let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let variants: [Vec<u8>; 14] = [
        CLEAN.into(),
        marked.clone().into(),
        encoded(marked.encode_utf16().map(u16::to_le_bytes)),
        encoded(marked.encode_utf16().map(u16::to_be_bytes)),
        encoded(marked.chars().map(|c| u32::from(c).to_le_bytes())),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace("(a ", "\x0c(a\u{a0}").into(),
        CLEAN.trim_end().into(),
        format!("{CLEAN}\x1a").into(),
        format!("#!/usr/bin/env brolga\n{CLEAN}").into(),
        format!("#! /usr/bin/brolga\n#lang sicp\n{CLEAN}").into(),
        format!("#lang r5rs ; old\n{CLEAN}").into(),
        [b"; caf\xe9\n#| \x93 |# #;\"\xff\"", CLEAN.as_bytes()].concat(),
        [CLEAN.as_bytes(), b";\xe2\x82"].concat(),
    ];
    for bytes in variants {
        assert_eq!(reprint(&bytes, SCHEME), r#"(a "b\nc" "de") 𝜆"#, "{bytes:?}");
    }
    assert_eq!(reprint("", SCHEME), "");
}

#[test]
fn what_is_not_text_is_named() {
    let unmarked = encoded("(display 1)".encode_utf16().map(u16::to_le_bytes));
    let cases: [(&[u8], &str); 6] = [
        (b"; \xe9\r\n(a ;\xe9\n \"caf\xe9\")", "f:3:6: invalid UTF-8"),
        (b"(a . \xa0b)", "f:1:6: invalid UTF-8"),
        (b"(a \"\xe9\"", "f:1:1: unclosed parenthesis"),
        (b"\xff\xfea\0\0\xd8", "f:1:2: invalid UTF-16"),
        (
            b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0",
            "f:1:1: `f` is a binary file, not source text",
        ),
        (&unmarked, "f:1:1: `f` looks like UTF-16 with no byte-order mark"),
    ];
    for (bytes, expected) in cases {
        assert_eq!(reprint(bytes, SCHEME).lines().next(), Some(expected));
    }
}

#[test]
fn indentation_places_the_closers_that_a_library_lacks() {
    let salvaged = |text: &'static str| {
        let mut map = brolga_source::SourceMap::default();
        let (origin, options) = (brolga_source::Origin::User, Default::default());
        let reading =
            brolga_reader::salvage_source(&mut map, "f", text.as_bytes().into(), origin, options);
        reading.forms.iter().map(|form| form.to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        salvaged(
            "(define-library (a)\n  (export f\n  (begin (define f '(x\n         (define g 1)))"
        ),
        "(define-library (a) (export f) (begin (define f '(x)) (define g 1)))"
    );
    assert_eq!(
        salvaged("(library (a)\n(import)\n(define f (x\n(define g 1))\n(import (a))"),
        "(library (a) (import) (define f (x)) (define g 1)) (import (a))"
    );
}

#[test]
fn a_slip_spoils_only_its_own_form() {
    let text = "(define a 1)\n(define (b x)\n  (f x \n(define c \"2\")\n";
    let mut map = brolga_source::SourceMap::default();
    let (origin, options) = (brolga_source::Origin::User, Default::default());
    let reading =
        brolga_reader::salvage_source(&mut map, "f", text.as_bytes().into(), origin, options);
    let forms: Vec<String> = reading.forms.iter().map(|form| form.to_string()).collect();
    assert_eq!(forms, ["(define a 1)", "(define (b x) (f x))", "(define c \"2\")"]);
    assert_eq!(reading.errors.len(), 1);
    let lines: Vec<u32> = reading.guesses.iter().map(|it| map.locate(*it).unwrap().line).collect();
    assert_eq!(lines, [2]);
}
