//! The names and versions of libraries.

use std::fmt;

use brolga_number::{Number, Real};
use brolga_reader::DatumKind;

use crate::errors::{Expanded, expected};
use crate::syntax::Syntax;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LibraryName(pub Vec<String>);

pub type Version = Vec<u64>;

/// The libraries of the first release. No file replaces one of these, while a file does replace
/// any other built-in library: programs that brought their own must go on getting it.
const FIRST_SCHEME_LIBRARIES: &str = "base bitwise box case-lambda char charset comparator \
    complex cxr eval file generator hash-table inexact lazy list load process-context r5rs read \
    repl sort time vector write";
const FIRST_SRFIS: &str =
    "1 2 6 8 9 11 13 14 16 23 26 27 28 39 60 64 69 87 95 98 111 125 128 132 133 151 158";

const SMALL_LANGUAGE: &str = "base case-lambda char complex cxr eval file inexact lazy load \
    process-context read repl time write";

impl LibraryName {
    /// From words with spaces between them.
    pub fn new(words: &str) -> LibraryName {
        LibraryName(words.split(' ').map(String::from).collect())
    }

    pub fn internal(words: &str) -> LibraryName {
        LibraryName::new(&format!("brolga internal {words}"))
    }

    /// Gives the name, and the version or version reference that R6RS allows after it.
    pub fn parse(syntax: &Syntax) -> Expanded<(LibraryName, Option<&Syntax>)> {
        let (parts, version) = match syntax.as_list().unwrap_or_default() {
            [parts @ .., last] if last.as_list().is_some() => (parts, Some(last)),
            parts => (parts, None),
        };
        let word = |part: &Syntax| match part.as_atom() {
            Some(DatumKind::Number(Number::Real(Real::Integer(number)))) => {
                Some(number.to_string())
            }
            _ => part.spelling().map(str::to_owned),
        };
        match parts.iter().map(word).collect::<Option<Vec<String>>>() {
            Some(words) if !words.is_empty() => Ok((LibraryName(words), version)),
            _ => expected("a library's name, such as (scheme base)", syntax),
        }
    }

    /// The built-in libraries that users may import.
    pub fn public() -> impl Iterator<Item = LibraryName> {
        let stems = brolga_library::paths().filter_map(|path| path.strip_suffix(".sld"));
        stems.map(|stem| LibraryName::new(&stem.replace('/', " "))).filter(|it| !it.is_internal())
    }

    pub fn is_internal(&self) -> bool {
        self.0.len() >= 2 && self.0[..2] == ["brolga", "internal"]
    }

    /// Its path, without an extension.
    pub fn stem(&self) -> String {
        self.0.join("/")
    }

    /// The built-in library that this names. R6RS writes `(srfi 1)` as `(srfi :1)` or, with a word
    /// for its subject, as `(srfi :1 lists)`.
    pub fn built_in(&self) -> Option<LibraryName> {
        let mut name = self.clone();
        if let [srfi, number, rest @ ..] = &self.0[..]
            && srfi == "srfi"
            && let Some(number) = number.strip_prefix(':')
        {
            let stem = [srfi.clone(), number.into()];
            name.0 = [&stem, rest].concat();
            // Otherwise the first word is the subject, not a part such as that of
            // `(srfi :146 hash)`.
            if name.source().is_none() {
                name.0 = [&stem, rest.get(1..).unwrap_or_default()].concat();
            }
        }
        name.source().map(|_| name)
    }

    pub fn source(&self) -> Option<&'static str> {
        brolga_library::source(&format!("{}.sld", self.stem()))
    }

    /// Whether no file on the search path may replace this built-in library.
    pub fn is_fixed(&self) -> bool {
        let names = match self.0[0].as_str() {
            "scheme" => FIRST_SCHEME_LIBRARIES,
            "srfi" => FIRST_SRFIS,
            _ => return self.is_internal(),
        };
        self.0.len() == 2 && names.split(' ').any(|name| name == self.0[1])
    }

    /// Orders built-in libraries by how soon to suggest them: the program's own standard first.
    pub fn preference(&self, is_r6rs: bool) -> impl Ord + use<> {
        let second = self.0.get(1).map_or("", String::as_str);
        let family = match self.0[0].as_str() {
            "rnrs" if is_r6rs => 0,
            "chezscheme" if is_r6rs => 1,
            "scheme" if SMALL_LANGUAGE.split(' ').any(|small| small == second) => 2,
            "srfi" if self.is_fixed() => 3,
            "brolga" => 4,
            "srfi" => 5,
            "scheme" => 6,
            "rnrs" => 7,
            _ => 8,
        };
        (family, second.parse::<u32>().ok(), (self.0.len() > 1) == is_r6rs)
    }

    /// Whether a program that imports only such libraries is written in R6RS.
    pub fn is_of_r6rs(&self) -> bool {
        matches!(self.0[0].as_str(), "rnrs" | "chezscheme") || self.0 == ["scheme"]
    }
}

impl fmt::Display for LibraryName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.0.join(" "))
    }
}

fn sub_version(syntax: &Syntax) -> Expanded<u64> {
    if let Some(DatumKind::Number(Number::Real(Real::Integer(number)))) = syntax.as_atom()
        && let Ok(number) = u64::try_from(number)
    {
        return Ok(number);
    }
    expected("a number of a version", syntax)
}

pub fn parse_version(syntax: Option<&Syntax>) -> Expanded<Version> {
    syntax.and_then(Syntax::as_list).unwrap_or_default().iter().map(sub_version).collect()
}

/// Whether a version is one of those that an import asks for.
pub fn is_wanted(version: &[u64], reference: &Syntax) -> Expanded<bool> {
    satisfies(reference, &|reference| {
        let Some(parts) = reference.as_list() else { return expected("a version", reference) };
        let mut matches = parts.len() <= version.len();
        for (part, &number) in parts.iter().zip(version) {
            matches &= satisfies(part, &|part| match part.as_declaration() {
                Some((">=", [bound])) => Ok(number >= sub_version(bound)?),
                Some(("<=", [bound])) => Ok(number <= sub_version(bound)?),
                _ => Ok(number == sub_version(part)?),
            })?;
        }
        Ok(matches)
    })
}

/// Works out `and`, `or` and `not`, and leaves the rest to `test`.
fn satisfies(condition: &Syntax, test: &dyn Fn(&Syntax) -> Expanded<bool>) -> Expanded<bool> {
    let each = |parts: &[Syntax]| -> Expanded<Vec<bool>> {
        parts.iter().map(|part| satisfies(part, test)).collect()
    };
    match condition.as_declaration() {
        Some(("and", parts)) => Ok(!each(parts)?.contains(&false)),
        Some(("or", parts)) => Ok(each(parts)?.contains(&true)),
        Some(("not", [part])) => Ok(!satisfies(part, test)?),
        _ => test(condition),
    }
}
