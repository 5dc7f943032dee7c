//! Describes a definition from the text around it, with no expander. A form counts as a definition
//! if its keyword starts with `define`.

use brolga_reader::{Datum, DatumKind};
use brolga_source::{Origin, SourceMap, Span};

use crate::comment::{Description, comment_above};
use crate::signature::Signature;
use crate::{family, record};

/// Describes the name that is defined at this byte of a Scheme text, which may be faulty. Its lines
/// must end in `\n` alone, as those in a source map do.
pub fn describe_in_text(text: &str, offset: usize) -> Description {
    let outline = Outline::new(text);
    match outline.symbol_at(offset) {
        Some(name) => outline.describe(name, &[]),
        None => Description::default(),
    }
}

/// A file's text, and the forms in it.
pub(crate) struct Outline {
    text: String,
    pub forms: Vec<Datum>,
    /// What the forms' spans call the text's first byte.
    start: u32,
}

impl Outline {
    pub fn new(text: &str) -> Outline {
        let (mut map, bytes) = (SourceMap::default(), text.as_bytes().to_vec().into());
        let reading =
            brolga_reader::salvage_source(&mut map, "", bytes, Origin::User, Default::default());
        let file = &map.files()[0];
        Outline { text: file.text.to_string(), forms: reading.forms, start: file.start }
    }

    /// The offset of a place that is counted from 1, with the column in characters.
    pub fn offset_of(&self, line: u32, column: u32) -> usize {
        let mut lines = self.text.split_inclusive('\n');
        let above: usize = lines.by_ref().take(line as usize - 1).map(str::len).sum();
        let before = lines.next().unwrap_or_default().chars().take(column as usize - 1);
        above + before.map(char::len_utf8).sum::<usize>()
    }

    /// The data that cover the offset, outermost first.
    fn path_to(&self, offset: usize) -> Vec<&Datum> {
        let place = offset + self.start as usize;
        let covers = |it: &&Datum| (it.span.start as usize..it.span.end as usize).contains(&place);
        let (mut path, mut parts) = (Vec::new(), &self.forms[..]);
        while let Some(datum) = parts.iter().find(covers) {
            path.push(datum);
            parts = items(datum);
        }
        path
    }

    fn symbol_at(&self, offset: usize) -> Option<&Datum> {
        self.path_to(offset).pop().filter(|it| it.as_symbol().is_some())
    }

    fn definition_at(&self, offset: usize) -> Option<&Datum> {
        let mut found: Option<&Datum> = None;
        for datum in self.path_to(offset) {
            // The header in `(define (define-colour name) ...)` is no definition of its own.
            let header = found.and_then(|outer| items(outer).get(1));
            if is_definition(datum) && header.is_none_or(|it| it.span != datum.span) {
                found = Some(datum);
            }
        }
        found
    }

    /// Where a name is written in the definition that covers the offset.
    pub fn defined_name(&self, offset: usize, name: &str) -> Option<&Datum> {
        let exact = self.symbol_at(offset).filter(|it| it.as_symbol() == Some(name));
        exact.or_else(|| find_symbol(self.definition_at(offset)?, name))
    }

    fn offset(&self, span: Span) -> usize {
        (span.start - self.start) as usize
    }

    pub fn comment_above(&self, datum: &Datum) -> Option<String> {
        comment_above(&self.text, self.offset(datum.span))
    }

    /// The comment above a name's own line, unless that is the line on which the form starts.
    fn inner_comment(&self, form: &Datum, name: &Datum) -> Option<String> {
        let between = &self.text[self.offset(form.span)..self.offset(name.span)];
        if between.contains('\n') { self.comment_above(name) } else { None }
    }

    fn opens_its_line(&self, name: &Datum) -> bool {
        let before = self.text[..self.offset(name.span)].trim_end_matches(['(', '[', ' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    }

    /// `imports` are the other files whose macros may have made the definition.
    pub fn describe(&self, symbol: &Datum, imports: &[&Outline]) -> Description {
        let name = symbol.as_symbol().unwrap_or_default();
        let said =
            |comment: Option<String>| Description::from_comment(name, &comment.unwrap_or_default());
        let as_local = || said(self.comment_above(symbol).filter(|_| self.opens_its_line(symbol)));
        let Some(form) = self.definition_at(self.offset(symbol.span)) else { return as_local() };
        let is_target = target(form).is_some_and(|it| it.span == symbol.span);
        match keyword(form).unwrap_or_default() {
            "define" | "define-syntax" | "define-integrated" | "define-library" if !is_target => {
                as_local()
            }
            "define" | "define-syntax" | "define-integrated" => {
                said(self.comment_above(form)).or_signatures(written_signatures(name, form))
            }
            "define-record-type" if is_target => {
                record::describe(form, symbol, self.comment_above(form))
            }
            "define-record-type" => {
                record::describe(form, symbol, self.inner_comment(form, symbol))
            }
            _ => {
                if let Some(comment) = self.inner_comment(form, symbol) {
                    return said(Some(comment));
                }
                let own = said(self.comment_above(form));
                let mut files = [self].into_iter().chain(imports.iter().copied());
                match files.find_map(|file| family::describe(file, form, symbol)) {
                    Some(shared) => {
                        let text = format!("{} {}", shared.text, own.text).trim_end().to_owned();
                        Description { text, ..own }.or_signatures(shared.signatures)
                    }
                    None => own,
                }
            }
        }
    }
}

/// The signatures that a plain definition shows by itself.
fn written_signatures(name: &str, form: &Datum) -> Vec<Signature> {
    match items(form) {
        [_, header, ..] if keyword(header).is_some() => vec![Signature::of_header(name, header)],
        [_, _, .., value] => Signature::of_value(name, value),
        _ => Vec::new(),
    }
}

/// The elements of a list, proper or not. Anything else has none.
pub(crate) fn items(datum: &Datum) -> &[Datum] {
    if let DatumKind::List(items, _) = &datum.kind { items } else { &[] }
}

pub(crate) fn keyword(form: &Datum) -> Option<&str> {
    items(form).first()?.as_symbol()
}

fn is_definition(form: &Datum) -> bool {
    keyword(form).is_some_and(|it| it.starts_with("define"))
}

/// The name that comes first in a definition, alone or at the head of a header.
pub(crate) fn target(form: &Datum) -> Option<&Datum> {
    let mut target = items(form).get(1).filter(|_| is_definition(form))?;
    while let Some(head) = items(target).first() {
        target = head;
    }
    Some(target)
}

/// The first datum that passes a test, in the order of the text.
pub(crate) fn find(data: &[Datum], test: impl Fn(&Datum) -> bool) -> Option<&Datum> {
    let mut pending: Vec<&Datum> = data.iter().rev().collect();
    while let Some(datum) = pending.pop() {
        if test(datum) {
            return Some(datum);
        }
        pending.extend(items(datum).iter().rev());
    }
    None
}

fn find_symbol<'a>(form: &'a Datum, name: &str) -> Option<&'a Datum> {
    find(items(form), |it| it.as_symbol() == Some(name))
}

/// The first definition of a name among the data, however deep.
pub(crate) fn find_definition<'a>(data: &'a [Datum], name: &str) -> Option<&'a Datum> {
    find(data, |it| target(it).and_then(Datum::as_symbol) == Some(name))
}
