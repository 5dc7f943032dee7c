//! Each stage as lines of text that know their place in the user's source.

use std::collections::HashSet;

use brolga_back::{Code, Lister};
use brolga_middle::Program;
use brolga_middle::ir::{Func, Site};
use brolga_middle::print::{self, Names, Printer};
use brolga_source::{SourceMap, Span};
use brolga_tree::Item;

use super::selection::{Selection, lambdas};

#[derive(Clone, Default)]
pub struct Line {
    pub text: String,
    /// The user's code that this is part of, then each call whose inlining put it here.
    pub origins: Vec<Span>,
}

pub type Listing = Vec<Line>;

pub fn text(listing: &Listing) -> String {
    listing.iter().map(|line| format!("{}\n", line.text)).collect()
}

pub fn core(tree: &brolga_tree::Program, sources: &SourceMap, selection: &Selection) -> Listing {
    let printer = brolga_tree::print::TreePrinter::new(&tree.tables);
    let lines: Vec<_> = match selection {
        Selection::Within(spans) => {
            let chosen = lambdas(tree).into_iter().filter(|it| spans.contains(&it.span));
            chosen.flat_map(|lambda| printer.procedure(lambda)).collect()
        }
        _ => {
            let is_chosen = |item: &&Item| {
                selection.has_span(item.value().span, sources.is_user(item.value().span))
            };
            tree.items.iter().filter(is_chosen).flat_map(|item| printer.item(item)).collect()
        }
    };
    let indent = |text: &str| text.len() - text.trim_start().len();
    let line = |(index, (text, span)): (usize, &(String, Span))| {
        let mut origins = Vec::new();
        if sources.is_user(*span) {
            origins.push(*span);
        }
        // A form that is printed whole on this line stands for every line that it had in the
        // source.
        if lines.get(index + 1).is_none_or(|(next, _)| indent(next) <= indent(text)) {
            origins.extend(later_lines(*span, sources));
        }
        Line { text: text.clone(), origins }
    };
    lines.iter().enumerate().map(line).collect()
}

/// The start of each line of a span of the user's, after the first.
fn later_lines(span: Span, sources: &SourceMap) -> impl Iterator<Item = Span> {
    let text = if sources.is_user(span) { sources.text(span) } else { "" };
    let breaks = text.match_indices('\n');
    breaks.map(move |(offset, _)| Span { start: span.start + offset as u32 + 1, ..span })
}

pub fn cps(
    program: &Program,
    sources: &SourceMap,
    selection: &Selection,
    names: &mut Names,
) -> Listing {
    let funcs = selection.functions(program);
    // A nested function is listed inside the one that binds it.
    let mut nested = HashSet::new();
    let mut pending = funcs.clone();
    while let Some(func) = pending.pop() {
        let procs = program.conts_of(func).into_iter().flat_map(|cont| program[cont].procedures());
        pending.extend(
            procs.flat_map(|proc| program[proc].funcs()).filter(|&inner| nested.insert(inner)),
        );
    }
    let mut printer = Printer::new(program, std::mem::take(names));
    let outermost = funcs.into_iter().filter(|func: &Func| !nested.contains(func));
    let list = |func| {
        let mut lines = printer.function(func);
        if func == program.main && !matches!(selection, Selection::All) {
            hide_set_up(&mut lines, program, sources);
        }
        lines
    };
    let listing = join(program, sources, outermost.map(list));
    *names = printer.names;
    listing
}

/// The top level starts with the standard libraries' definitions, which would bury the user's code.
fn hide_set_up(lines: &mut Vec<print::Line>, program: &Program, sources: &SourceMap) {
    let is_users = |line: &print::Line| {
        line.site.is_some_and(|site| user_spans(program, sources, site).next().is_some())
    };
    let mut end = (1..lines.len()).find(|&index| is_users(&lines[index])).unwrap_or(1);
    // A label or a jump has no site, and belongs with what follows it.
    while end > 1 && lines[end - 1].site.is_none() && lines[end - 1].indent <= 1 {
        end -= 1;
    }
    if end > 1 {
        let text = "; the standard libraries' set-up is not shown".to_owned();
        lines.splice(1..end, [print::Line { indent: 1, text, site: None }]);
    }
}

pub fn clif(program: &Program, code: &Code, sources: &SourceMap, selection: &Selection) -> Listing {
    let lister = Lister::new(code);
    join(program, sources, selection.units(program, code).into_iter().map(|unit| lister.clif(unit)))
}

pub fn assembly(
    program: &Program,
    code: &Code,
    sources: &SourceMap,
    selection: &Selection,
) -> Listing {
    let lister = Lister::new(code);
    join(
        program,
        sources,
        selection.units(program, code).into_iter().map(|unit| lister.assembly(unit)),
    )
}

/// Puts each source line, as a comment, above the code that comes from it.
pub fn with_source_lines(listing: Listing, sources: &SourceMap) -> Listing {
    let mut annotated = Vec::new();
    let mut current = None;
    for line in listing {
        if line.text.is_empty() {
            current = None;
        } else if let Some(place) = line.origins.first().and_then(|&span| sources.locate(span))
            && current.replace((place.file.start, place.line))
                != Some((place.file.start, place.line))
        {
            let offset = (line.origins[0].start - place.file.start) as usize;
            let start = place.file.text[..offset].rfind('\n').map_or(0, |it| it + 1);
            let code = place.file.text[start..].trim_start().chars().take_while(|&it| it != '\n');
            let code: String = code.filter(|it| !it.is_control()).take(MAX_QUOTED).collect();
            annotated.push(Line {
                text: format!("  ; {}:{}: {code}", place.file.name, place.line),
                origins: Vec::new(),
            });
        }
        annotated.push(line);
    }
    annotated
}

const MAX_QUOTED: usize = 100;

pub fn user_spans(
    program: &Program,
    sources: &SourceMap,
    site: Site,
) -> impl Iterator<Item = Span> {
    program.scopes_around(site).map(|site| site.span).filter(|&span| sources.is_user(span))
}

fn join(
    program: &Program,
    sources: &SourceMap,
    functions: impl Iterator<Item = Vec<print::Line>>,
) -> Listing {
    let mut listing = Vec::new();
    for lines in functions {
        if !listing.is_empty() {
            listing.push(Line::default());
        }
        for line in lines {
            let origins = match line.site {
                Some(site) => user_spans(program, sources, site).collect(),
                None => Vec::new(),
            };
            listing.push(Line { text: line.to_string(), origins });
        }
    }
    listing
}
