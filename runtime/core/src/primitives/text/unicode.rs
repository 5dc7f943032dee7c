//! The Unicode operations that Rust's own library lacks.
//!
//! Case mappings are derived from Rust's full mappings, so they need no tables of their own.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

pub fn is_digit(c: char) -> bool {
    c.general_category() == GeneralCategory::DecimalNumber
}

/// Unicode lays out every set of decimal digits as a run from zero to nine. Some runs touch.
pub fn digit_value(c: char) -> Option<usize> {
    let digits = ('\0'..=c).rev().take_while(|&c| is_digit(c)).count();
    Some(digits.checked_sub(1)? % 10)
}

/// The only item of a mapping that has just one.
fn single(mut mapping: impl Iterator<Item = char>) -> Option<char> {
    mapping.next().filter(|_| mapping.next().is_none())
}

pub fn simple_uppercase(c: char) -> char {
    // Greek letters with an iota subscript expand in full, but each has one title-case capital.
    let distance = match c {
        'ᾀ'..='ᾇ' | 'ᾐ'..='ᾗ' | 'ᾠ'..='ᾧ' => 8,
        'ᾳ' | 'ῃ' | 'ῳ' => 9,
        _ => return single(c.to_uppercase()).unwrap_or(c),
    };
    char::from_u32(c as u32 + distance).unwrap_or(c)
}

pub fn simple_lowercase(c: char) -> char {
    // Only İ expands: to i and a combining dot.
    c.to_lowercase().next().unwrap_or(c)
}

pub fn simple_fold(c: char) -> char {
    single(fold(c)).or_else(|| single(c.to_lowercase())).unwrap_or(c)
}

/// Full case folding. The trip through upper case merges variants such as ς and σ, or ß and ss.
pub fn fold(c: char) -> impl Iterator<Item = char> {
    let exception = match c {
        'ı' => Some(c),
        // Cherokee had only capitals when its folding was fixed.
        '\u{13a0}'..='\u{13fd}' | '\u{ab70}'..='\u{abbf}' => Some(simple_uppercase(c)),
        _ => c.is_ascii().then(|| c.to_ascii_lowercase()),
    };
    let general = exception
        .is_none()
        .then(|| c.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase));
    exception.into_iter().chain(general.into_iter().flatten())
}
