//! `brolga explain`: what the optimiser did, and what still costs, by place in the source.

use brolga_middle::Program;
use brolga_middle::costs::{Checks, Cost, costs};
use brolga_middle::remark::Decision;
use brolga_source::{SourceMap, Span};
use brolga_tree::Name;
use clap::Args;

use super::{Subject, colour, listing};
use crate::diagnostics::MessageFormat;
use crate::failure::{Result, Status};
use crate::output;
use crate::timings::Timings;

const EXAMPLES: &str = "\
Examples:
  brolga explain main.scm                 Everything, in source order
  brolga explain main.scm | grep cost:    Only what still costs";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct ExplainArgs {
    /// How to show the remarks
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    message_format: MessageFormat,
    #[command(flatten)]
    subject: Subject,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Note {
    pub start: u32,
    pub kind: NoteKind,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum NoteKind {
    Optimised,
    Cost,
}

impl NoteKind {
    pub fn name(self) -> &'static str {
        match self {
            NoteKind::Optimised => "optimised",
            NoteKind::Cost => "cost",
        }
    }
}

impl Note {
    pub fn span(&self) -> Span {
        Span { start: self.start, end: self.start }
    }
}

pub fn explain(args: &ExplainArgs) -> Result<Status> {
    let mut timings = Timings::start(args.subject.code.timings);
    let mut expanded = args.subject.expand(&mut timings)?;
    let program = expanded.optimise(&args.subject.code, &mut timings, |_, _| {});
    let (sources, is_coloured) = (expanded.expander.sources(), colour::is_wanted());
    let show = |note: Note| {
        let (place, Note { kind, text, .. }) = (sources.locate(note.span())?, note);
        Some(if args.message_format == MessageFormat::Json {
            let object = serde_json::json!({
                "file": place.file.name,
                "line": place.line,
                "column": place.column,
                "kind": kind.name(),
                "message": text,
            });
            format!("{object}\n")
        } else if is_coloured {
            let style = if kind == NoteKind::Cost { colour::COST } else { colour::GAIN };
            format!("{place}: {}: {text}\n", colour::paint(kind.name(), style))
        } else {
            format!("{place}: {}: {text}\n", kind.name())
        })
    };
    output::print(&notes(&program, sources).into_iter().filter_map(show).collect::<String>())?;
    timings.print();
    Ok(Status::SUCCESS)
}

/// On the user's code only, in source order. What inlined standard code costs is put at its call.
pub fn notes(program: &Program, sources: &SourceMap) -> Vec<Note> {
    let decisions = program.remarks.iter().filter(|remark| sources.is_user(remark.span));
    let decisions = decisions.map(|it| Note {
        start: it.span.start,
        kind: NoteKind::Optimised,
        text: decision(&it.decision),
    });
    let mut notes = cost_notes(program, sources, Checks::InLoops);
    notes.extend(decisions);
    notes.sort();
    notes.dedup();
    notes
}

/// In source order, with repeats.
pub fn cost_notes(program: &Program, sources: &SourceMap, checks: Checks) -> Vec<Note> {
    let mut notes = Vec::new();
    for (site, it) in costs(program, checks) {
        if let Some(span) = listing::user_spans(program, sources, site).next() {
            notes.push(Note { start: span.start, kind: NoteKind::Cost, text: cost(&it, checks) });
        }
    }
    notes.sort();
    notes
}

fn decision(decision: &Decision) -> String {
    match decision {
        Decision::Inlined(name) => format!("inlined {}", procedure(name)),
        Decision::Specialised(name) => {
            format!("specialised {} to its procedure arguments", procedure(name))
        }
        Decision::Contified(name) => format!("merged {} into its only caller", procedure(name)),
        Decision::Loop(name) => format!("turned {} into a loop", procedure(name)),
        Decision::ConstructorLoop(name) => {
            format!("turned {} into a loop that builds its list front to back", procedure(name))
        }
        Decision::Unrolled(name) => format!("inlined {} into itself once", procedure(name)),
        Decision::Lifted(name, variables) if variables.is_empty() => {
            format!("{} needs no closure", procedure(name))
        }
        Decision::Lifted(name, variables) => {
            let variables: Vec<_> = variables.iter().cloned().map(Some).collect();
            format!(
                "{} needs no closure: it takes {} as arguments",
                procedure(name),
                variable_list(&variables)
            )
        }
        Decision::ValuesInRegisters(name, count) => {
            format!("{} returns its {count} values in registers", procedure(name))
        }
        Decision::EscapeOnly => "the continuation only escapes, so calling it is a jump".to_owned(),
        Decision::Downward => {
            "the continuation only escapes, so capturing it copies nothing".to_owned()
        }
        Decision::Unboxed(name) => format!("{} is assigned, but needs no box", variable(name)),
        Decision::FixnumVersion => "made a version of this arithmetic for fixnums".to_owned(),
        Decision::FlonumVersion => {
            "made a version of this arithmetic for unboxed floats".to_owned()
        }
        Decision::WordArithmetic => "did this arithmetic on machine words".to_owned(),
        Decision::RawFloats => "this vector stores its floats raw".to_owned(),
        Decision::Hoisted => "moved this out of its loop".to_owned(),
        Decision::CheckedAhead => "checked all these indices once, before the loop".to_owned(),
        Decision::Vectorised(count) => format!("this loop does {count} turns in each instruction"),
        Decision::Switch(count) => format!("turned {count} comparisons into one switch"),
    }
}

fn cost(cost: &Cost, checks: Checks) -> String {
    let place = if checks == Checks::InLoops { " in a loop" } else { "" };
    match cost {
        Cost::DirectCall(name) => format!("direct call to {}, not inlined", procedure(name)),
        Cost::IndirectCall(None) => "indirect call".to_owned(),
        Cost::IndirectCall(name) => format!("indirect call through {}", variable(name)),
        Cost::Closure(captured) => {
            format!("allocates a closure that captures {}", variable_list(captured))
        }
        Cost::Box(name) => format!("{} is assigned, and boxed on the heap", variable(name)),
        Cost::BoxedFloat => "a float is boxed, to pass it as a value of any type".to_owned(),
        Cost::BoxedWord => "a word is boxed, to pass it as a value of any type".to_owned(),
        Cost::Capture => "captures the continuation".to_owned(),
        Cost::TypeCheck(name, wanted) => format!("`{name}` checks for {}{place}", wanted.noun()),
        Cost::BoundsCheck(name) => format!("`{name}` checks its index{place}"),
        Cost::RecordCheck => format!("checks the record's type{place}"),
        Cost::OverflowCheck(name) => format!("`{name}` checks for overflow{place}"),
        Cost::GenericArithmetic(name) => format!("`{name}` is generic arithmetic{place}"),
    }
}

fn procedure(name: &Option<Name>) -> String {
    name.as_ref().map_or("the lambda".to_owned(), |name| format!("`{name}`"))
}

fn variable(name: &Option<Name>) -> String {
    name.as_ref().map_or("a temporary".to_owned(), |name| format!("`{name}`"))
}

fn variable_list(names: &[Option<Name>]) -> String {
    names.iter().map(variable).collect::<Vec<_>>().join(", ")
}
