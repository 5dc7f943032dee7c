//! Seeded random tests.

use brolga_number::{Number, Real};
use brolga_reader::{Datum, DatumKind};
use brolga_source::Span;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::{CLASSIC, SCHEME, read_file};

fn unplaced(kind: DatumKind) -> Datum {
    Datum { kind, span: Span::NONE }
}

fn without_spans(datum: Datum) -> Datum {
    let all = |items: Vec<Datum>| items.into_iter().map(without_spans).collect();
    unplaced(match datum.kind {
        DatumKind::List(items, tail) => {
            DatumKind::List(all(items), tail.map(|tail| Box::new(without_spans(*tail))))
        }
        DatumKind::Vector(items) => DatumKind::Vector(all(items)),
        atom => atom,
    })
}

/// Text that is dense in whatever means something to the lexer.
fn awkward_text(most_pieces: usize) -> impl Strategy<Value = String> {
    let pieces = "( ) [ ] # #( #u8( #; #| |# #0= #0# #\\ #! #x #e ' ` , @ . \" | \\ \\x ; + - / \
        0 1 e i inf.0 a A : “ ’ \u{200b} \u{feff} quote unquote #lang";
    let pieces: Vec<&str> = pieces.split(' ').chain([" ", "\n", "\r", "\t", "\u{a0}"]).collect();
    let piece = prop_oneof![
        9 => select(pieces).prop_map(String::from),
        1 => any::<char>().prop_map(String::from),
    ];
    vec(piece, 0..most_pieces).prop_map(|pieces| pieces.concat())
}

fn datum() -> impl Strategy<Value = Datum> {
    let real = |real| DatumKind::Number(Number::Real(real));
    let atom = prop_oneof![
        any::<bool>().prop_map(DatumKind::Boolean),
        any::<char>().prop_map(DatumKind::Char),
        any::<i128>().prop_map(move |integer| real(Real::Integer(integer.into()))),
        any::<f64>().prop_map(move |flonum| real(Real::Flonum(flonum))),
        awkward_text(8).prop_map(DatumKind::String),
        awkward_text(4).prop_map(DatumKind::Symbol),
        vec(any::<u8>(), 0..4).prop_map(DatumKind::Bytevector),
    ];
    atom.prop_map(unplaced).prop_recursive(4, 40, 6, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..6).prop_map(|items| unplaced(DatumKind::Vector(items))),
            vec(inner.clone(), 0..6).prop_map(|items| Datum::list(items, None, Span::NONE)),
            (vec(inner.clone(), 1..4), inner).prop_map(|(items, tail)| Datum::list(
                items,
                Some(tail),
                Span::NONE
            )),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1958),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn reading_undoes_printing(datum in datum()) {
        for text in [format!("{datum}"), format!("{datum:#}")] {
            let read = read_file(&text, SCHEME);
            let read = read.map(|data| data.into_iter().map(without_spans).collect());
            prop_assert_eq!(read, Ok(vec![datum.clone()]), "{}", text);
        }
    }

    /// `read_file` checks that every error has a place.
    #[test]
    fn any_text_gives_data_or_errors(text in awkward_text(30)) {
        for options in [SCHEME, CLASSIC] {
            prop_assert_ne!(read_file(&text, options), Err(String::new()));
        }
    }
}
