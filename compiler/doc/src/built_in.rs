//! The commented text of what is built in: the libraries' files, and the Rust tables of primitives
//! and special forms.

use brolga_abi::Primitive;
use brolga_front::syntax::special::Special;

use crate::comment::{Description, marked_lines_above};
use crate::signature::Signature;

/// Each file's path and text.
type Files = &'static [(&'static str, &'static str)];

static LIBRARIES: Files = include!(concat!(env!("OUT_DIR"), "/libraries.rs"));
static PRIMITIVES: Files = include!(concat!(env!("OUT_DIR"), "/primitives.rs"));
static SPECIAL_FORMS: &str = include_str!(env!("SPECIAL_FORMS"));

/// The whole text of a file such as `scheme/base.sld`.
pub fn library_file(path: &str) -> Option<&'static str> {
    LIBRARIES.iter().find(|(name, _)| *name == path).map(|(_, text)| *text)
}

/// The first paragraph of the comment that opens a library's file.
pub(crate) fn library_comment(path: &str) -> String {
    let lines = library_file(path).unwrap_or_default().lines();
    lines.map_while(|line| line.strip_prefix(";;; ")).collect::<Vec<_>>().join(" ")
}

pub(crate) fn primitive(primitive: Primitive) -> Description {
    let row = format!(" {primitive:?} \"{}\" ", primitive.name());
    let comment = PRIMITIVES.iter().find_map(|(_, table)| comment_above_row(table, &row));
    let name = primitive.name().trim_start_matches('%');
    Description::from_comment(name, &comment.unwrap_or_default())
}

/// Unless its comment has signatures, it has the shapes that error messages show.
pub(crate) fn special_form(special: Special) -> Description {
    let row = format!(" {special:?} \"{}\"", special.name());
    let comment = comment_above_row(SPECIAL_FORMS, &row).unwrap_or_default();
    let shapes: Vec<Signature> =
        Description::from_comment(special.keyword(), special.shape()).signatures;
    Description::from_comment(special.keyword(), &comment).or_signatures(shapes)
}

fn comment_above_row(table: &str, row: &str) -> Option<String> {
    marked_lines_above(table, table.find(row)?, '/')
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A line of a string that looked like a comment would be lost.
    #[test]
    fn the_compiler_gets_the_same_code_without_the_comments() {
        let code = |text: &str| -> Vec<String> {
            let forms = brolga_reader::read_text(text, 1, Default::default()).unwrap();
            forms.iter().map(|form| form.to_string()).collect()
        };
        for (path, whole) in LIBRARIES {
            let bare = brolga_library::source(path).unwrap();
            assert_eq!(code(bare), code(whole), "{path}");
            assert_eq!(bare.lines().count(), whole.lines().count(), "{path}");
        }
    }
}
