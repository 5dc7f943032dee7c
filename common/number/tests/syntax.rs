//! Reading and writing numbers.

use brolga_number::{
    IBig, Number, ParseError, RADICES, RBig, Real, has_number_syntax, parse, print,
};
use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn written(number: &Number, radix: u32) -> String {
    let mut text = String::new();
    print::number(&mut text, number, radix);
    text
}

#[test]
fn numbers_are_written_in_their_plainest_form() {
    let cases = "+42=42 -0=0 007=7 -2/8=-1/4 246/2=123 0/5=0 1.=1.0 .5=0.5 -.0=-0.0 #i-0=-0.0
        1e2=100.0 1S2=100.0 1f+2=100.0 1D-2=0.01 1l0=1.0 1.e1=10.0 1e20=100000000000000000000.0
        1e21=1.0e+21 1.5e300=1.5e+300 1e-6=0.000001 1e-7=1.0e-7 4.9e-324=5.0e-324 1e999=+inf.0
        1e-99999999999=0.0 -1e99999999999999999999=-inf.0 9007199254740993.0=9007199254740992.0
        +INF.0=+inf.0 -nan.0=+nan.0 #e1.25=5/4 #e-1e3=-1000 #e1e-2=1/100 #e0e999999999=0
        #i1/4=0.25 #xFf=255 #x1e2=482 #b-101=-5 #o17/2=15/2 #x#i10=16.0 #I#X10=16.0 #x1.8=1.5
        #e#b.1=1/2 +i=+i -I=-i 0+1i=+i 1/2-3/4i=1/2-3/4i 1+0i=1 1.5+0i=1.5 1+0.0i=1.0+0.0i
        +2.5i=0.0+2.5i 1e+2-1e-2i=100.0-0.01i +1e+2i=0.0+100.0i -inf.0+nan.0i=-inf.0+nan.0i
        #xe+di=14+13i #e1.5+.5i=3/2+1/2i #i+i=0.0+1.0i 2@0=2 0@3=0 2@0.0=2.0+0.0i";
    for case in cases.split_whitespace() {
        let (text, expected) = case.split_once('=').unwrap();
        assert_eq!(parse(text, 10).map(|number| number.to_string()), Ok(expected.into()), "{text}");
        assert!(has_number_syntax(text), "{text}");
    }
}

#[test]
fn other_text_is_not_a_number() {
    let texts =
        "+ - . ... -> +. i 1i 1+ 1- -1+ e1 1e 1e+ .e1 1/ /2 1/2/3 1/-2 1.5/2 1/2e3 1.2.3 --1
        1_000 inf.0 +inf +inf.00 +nan.1 # #x #e #t #b2 #x#x1 #e#i1 #é 1é 1+2 1+2ii 1e+2i 1@ @1 1@2@3
        1@+i 1/0x 1/0+xi #e1e999999999x #b1e1 ٣";
    for text in texts.split_whitespace().chain(["", " 1", "1 "]) {
        assert_eq!(parse(text, 10), Err(ParseError::NotANumber), "{text}");
        assert!(!has_number_syntax(text), "{text}");
    }
}

#[test]
fn numbers_without_a_value_say_why() {
    assert_eq!(parse("#e1e999999999", 10), Err(ParseError::TooLarge));
    assert_eq!(parse("#e1e-99999999999999999999", 10), Err(ParseError::TooLarge));
    assert_eq!(parse("1/0", 10), Err(ParseError::ZeroDenominator));
    assert_eq!(parse("1+0/00i", 10), Err(ParseError::ZeroDenominator));
    assert_eq!(parse("#e+inf.0", 10), Err(ParseError::NoExactValue));
}

#[test]
fn flonums_are_short_in_any_radix() {
    let cases = [(0.5, 2, "0.1"), (-255.5, 16, "-ff.8"), (1.0 / 3.0, 3, "0.1"), (8.0, 2, "1000.0")];
    for (flonum, radix, expected) in cases {
        assert_eq!(written(&flonum.into(), radix), expected);
    }
}

fn integers() -> impl Strategy<Value = IBig> {
    let bytes = prop_oneof![0..2usize, 0..40usize]
        .prop_flat_map(|length| prop::collection::vec(any::<u8>(), length));
    bytes.prop_map(|bytes| IBig::from_le_bytes(&bytes))
}

fn reals() -> impl Strategy<Value = Real> {
    let ratio = |(numerator, denominator): (IBig, IBig)| {
        Real::from(RBig::from_parts(numerator, denominator.into_parts().1 + 1u8))
    };
    let limits = vec![f64::MAX, f64::MIN_POSITIVE, 5e-324, f64::INFINITY, -0.0];
    prop_oneof![
        integers().prop_map(Real::Integer),
        (integers(), integers()).prop_map(ratio),
        any::<f64>().prop_map(Real::Flonum),
        (-1022..1024).prop_map(|power| Real::Flonum(2f64.powi(power))),
        prop::sample::select(limits).prop_map(Real::Flonum),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_written_reads_back(
        real in reals(),
        imaginary in prop_oneof![Just(Real::Integer(IBig::ZERO)), reals()],
        radix in prop_oneof![Just(10), RADICES],
    ) {
        let number = Number::rectangular(real, imaginary);
        let read = parse(&written(&number, radix), radix).unwrap();
        // Debug text tells the zeros apart, which `==` does not.
        prop_assert_eq!(format!("{read:?}"), format!("{number:?}"));
    }

    #[test]
    fn integers_are_written_as_another_library_writes_them(
        integer in integers(),
        radix in RADICES,
    ) {
        let expected = BigInt::from_signed_bytes_le(&integer.to_le_bytes()).to_str_radix(radix);
        if let Ok(small) = i64::try_from(&integer) {
            let mut text = String::new();
            print::small_integer(&mut text, small, radix);
            prop_assert_eq!(&text, &expected);
        }
        prop_assert_eq!(written(&Number::Real(Real::Integer(integer)), radix), expected);
    }

    #[test]
    fn decimals_round_correctly(
        digits in 0..10u64.pow(18),
        dropped in 0..18u32,
        places in 0..18usize,
    ) {
        let mut text = format!("{:0places$}", digits / 10u64.pow(dropped));
        text.insert(text.len() - places, '.');
        prop_assert_eq!(parse(&text, 10), Ok(text.parse::<f64>().unwrap().into()));
    }
}
