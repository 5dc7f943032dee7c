//! The comment above a definition, and what it says.

use crate::signature::Signature;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Description {
    pub signatures: Vec<Signature>,
    /// One paragraph, with code in backquotes. Empty if nothing is said.
    pub text: String,
}

impl Description {
    /// A comment may open with the signatures of the name that it is about, as in
    /// `(car pair): The first ...` or `(car pair) is the first ...`.
    pub(crate) fn from_comment(name: &str, comment: &str) -> Description {
        let (mut signatures, mut text) = (Vec::new(), comment);
        loop {
            let next = text.trim_start_matches([',', ' ']);
            let next = next.strip_prefix("or ").or(next.strip_prefix("and ")).unwrap_or(next);
            match Signature::parse(next) {
                Some((signature, rest)) if signature.name == name => {
                    signatures.push(signature);
                    text = rest;
                }
                _ => break,
            }
        }
        if signatures.is_empty() {
            return Description { signatures, text: comment.to_owned() };
        }
        let text = text.trim_start_matches([':', ' ']);
        let mut letters = text.strip_prefix("is ").unwrap_or(text).chars();
        let first = letters.next().map(|it| it.to_ascii_uppercase());
        Description { signatures, text: first.into_iter().chain(letters).collect() }
    }

    /// Has these signatures, unless the comment gave its own.
    pub(crate) fn or_signatures(self, signatures: Vec<Signature>) -> Description {
        if self.signatures.is_empty() { Description { signatures, ..self } } else { self }
    }
}

/// The lines of comment directly above the line that holds this offset, as one paragraph.
pub fn comment_above(text: &str, offset: usize) -> Option<String> {
    marked_lines_above(text, offset, ';')
}

/// The same in any language whose comments start with one or more of a character.
pub(crate) fn marked_lines_above(text: &str, offset: usize, mark: char) -> Option<String> {
    let above = &text[..text.get(..offset)?.rfind('\n')?];
    let lines = above.rsplit('\n').map(str::trim).take_while(|line| line.starts_with(mark));
    let mut lines: Vec<&str> = lines.map(|line| line.trim_start_matches(mark)).collect();
    lines.reverse();
    let words: Vec<&str> = lines.iter().flat_map(|line| line.split_whitespace()).collect();
    if words.is_empty() { None } else { Some(words.join(" ")) }
}
