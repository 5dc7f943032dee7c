//! The ways to call a procedure or to use a macro.

use std::fmt;

use brolga_reader::{Datum, DatumKind};

const ELLIPSIS: &str = "...";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub name: String,
    /// Each is like `list`, `[start]` if it may be left out, or `list ...` for any number.
    pub operands: Vec<String>,
}

impl Signature {
    fn new<'a>(name: &str, words: impl IntoIterator<Item = &'a str>) -> Signature {
        let mut operands: Vec<String> = Vec::new();
        for word in words {
            match operands.last_mut() {
                Some(last) if word == ELLIPSIS => *last += " ...",
                _ => operands.push(word.to_owned()),
            }
        }
        Signature { name: name.to_owned(), operands }
    }

    /// Reads the form that opens the text, and also gives what follows it.
    pub(crate) fn parse(text: &str) -> Option<(Signature, &str)> {
        let inside = text.strip_prefix('(')?;
        let (mut words, mut word_start, mut depth) = (Vec::new(), 0, 0_usize);
        for (index, c) in inside.char_indices() {
            match c {
                '(' | '[' => depth += 1,
                ')' | ']' if depth > 0 => depth -= 1,
                ' ' | ')' if depth == 0 => {
                    if word_start < index {
                        words.push(&inside[word_start..index]);
                    }
                    word_start = index + 1;
                    if c == ')' {
                        let (name, operands) = words.split_first()?;
                        let signature = Signature::new(name, operands.iter().copied());
                        return Some((signature, &inside[word_start..]));
                    }
                }
                _ => {}
            }
        }
        None
    }

    /// What the form of a definition's value tells: nothing, unless it makes a procedure, a
    /// parameter or a `syntax-rules` macro in so many words.
    pub fn of_value(name: &str, value: &Datum) -> Vec<Signature> {
        let Some([keyword, parts @ ..]) = value.as_list() else { return Vec::new() };
        let first_parts = || parts.iter().filter_map(|part| part.as_list()?.first());
        match (keyword.as_symbol(), parts) {
            (Some("lambda"), [formals, ..]) => vec![Formals::of(formals).signature(name)],
            (Some("case-lambda"), _) => {
                let clauses = merged(first_parts().map(Formals::of).collect());
                clauses.iter().map(|clause| clause.signature(name)).collect()
            }
            (Some("make-parameter"), _) => vec![Signature::new(name, ["[value]"])],
            (Some("syntax-rules"), _) => {
                rules(value).map(|(pattern, _)| Signature::of_header(name, pattern)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// From `(name parameter ...)` in a `define`, or from a macro's pattern.
    pub(crate) fn of_header(name: &str, header: &Datum) -> Signature {
        let mut formals = Formals::of(header);
        formals.required.drain(..formals.required.len().min(1));
        formals.signature(name)
    }

    /// Whether it allows a call with so many arguments.
    pub fn accepts(&self, count: usize) -> bool {
        let is_repeated = |it: &String| it.trim_end_matches(']').ends_with(ELLIPSIS);
        let is_required = |it: &&String| !it.starts_with('[') && !is_repeated(it);
        let most: usize = self.operands.iter().map(|it| it.split(' ').count()).sum();
        self.operands.iter().filter(is_required).count() <= count
            && (count <= most || self.operands.iter().any(is_repeated))
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}", self.name)?;
        for operand in &self.operands {
            write!(f, " {operand}")?;
        }
        write!(f, ")")
    }
}

/// The pattern and the template of each rule in a `syntax-rules` form.
pub(crate) fn rules(form: &Datum) -> impl Iterator<Item = (&Datum, &Datum)> {
    form.as_list().unwrap_or_default().iter().filter_map(|rule| match rule.as_list()? {
        [pattern @ Datum { kind: DatumKind::List(..), .. }, template] => Some((pattern, template)),
        _ => None,
    })
}

#[derive(Default)]
struct Formals {
    required: Vec<String>,
    optional: Vec<String>,
    rest: Option<String>,
}

impl Formals {
    fn of(formals: &Datum) -> Formals {
        let (items, tail) = match &formals.kind {
            DatumKind::List(items, tail) => (&items[..], tail.as_deref()),
            _ => (&[][..], Some(formals)),
        };
        let required = items.iter().map(Datum::to_string).collect();
        Formals { required, optional: Vec::new(), rest: tail.map(Datum::to_string) }
    }

    fn signature(&self, name: &str) -> Signature {
        let mut words = self.required.clone();
        words.extend(self.optional.iter().map(|it| format!("[{it}]")));
        words.extend(self.rest.iter().map(|it| format!("{it} {ELLIPSIS}")));
        Signature::new(name, words.iter().map(String::as_str))
    }

    /// Takes in a clause that only adds one parameter, or any number, to those of this one.
    fn absorb(&mut self, longer: &Formals) -> bool {
        let known = [&self.required[..], &self.optional].concat();
        let Some(added) = longer.required.strip_prefix(&known[..]) else { return false };
        if added.len() > 1 {
            return false;
        }
        self.optional.extend_from_slice(added);
        self.rest.clone_from(&longer.rest);
        true
    }
}

/// Says the clauses of a `case-lambda` in as few signatures as will do.
fn merged(mut clauses: Vec<Formals>) -> Vec<Formals> {
    // A clause that one with a rest parameter covers is there for speed alone.
    let with_rest = clauses.iter().filter(|it| it.rest.is_some());
    if let Some(fewest) = with_rest.map(|it| it.required.len()).min() {
        clauses.retain(|it| it.rest.is_some() || it.required.len() < fewest);
    }
    clauses.sort_by_key(|it| it.required.len());
    let mut merged: Vec<Formals> = Vec::new();
    for clause in clauses {
        if !merged.last_mut().is_some_and(|last| last.absorb(&clause)) {
            merged.push(clause);
        }
    }
    merged
}
