//! `brolga explore`: one self-contained page that shows the source beside every stage.

use std::path::{Path, PathBuf};

use brolga_back::Code;
use brolga_middle::print::Names;
use brolga_middle::{CLOSURES, CONVERT, Pass, Program};
use brolga_source::{Origin, SourceFile, SourceMap, Span};
use clap::{Args, ValueHint};
use serde_json::{Value, json};

use super::listing::{self, Listing};
use super::selection::{Selection, lambdas};
use super::{Subject, explain};
use crate::failure::{Result, Status};
use crate::output::{FileKind, OutputFile};
use crate::pipeline::ExpandedProgram;
use crate::timings::Timings;

const EXAMPLES: &str = "\
Examples:
  brolga explore main.scm                  Write ./main.html
  brolga explore -O0 -o plain.html main.scm";

/// The expander makes procedures for these forms, but nobody looks for them by name.
pub const NAMED_BY_SYNTAX: [&str; 2] = ["do", "let-values"];

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct ExploreArgs {
    /// Where to put the page [default: FILE's name with .html, in the current folder]
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    #[command(flatten)]
    subject: Subject,
}

pub fn explore(args: &ExploreArgs) -> Result<Status> {
    let ExploreArgs { output, subject } = args;
    let mut timings = Timings::start(subject.code.timings);
    let mut expanded = subject.expand(&mut timings)?;
    let default =
        || PathBuf::from(subject.file.file_name().unwrap_or_default()).with_extension("html");
    let destination =
        OutputFile::new(output.clone().unwrap_or_else(default), &expanded.source_files())?;

    let mut explorer = Explorer::default();
    let program = expanded.optimise(&subject.code, &mut timings, |pass, program| {
        explorer.after_pass(pass, program);
    });
    let code = subject.generate(&program, &mut timings)?;
    let page = explorer.page(&subject.file, &expanded, &program, &code, None);
    destination.write(page.as_bytes(), FileKind::Data)?;
    timings.print();
    Ok(Status::SUCCESS)
}

/// Keeps the stages that later passes overwrite.
#[derive(Default)]
pub struct Explorer {
    converted: Option<Program>,
    optimised: Option<Program>,
    is_closed: bool,
}

impl Explorer {
    pub fn after_pass(&mut self, pass: &Pass, program: &Program) {
        self.is_closed |= pass.name == CLOSURES.name;
        self.converted.get_or_insert_with(|| program.clone());
        if pass.name == CONVERT.name || !self.is_closed {
            self.optimised = Some(program.clone());
        }
    }

    /// `profile` is the data for `profile.js`.
    pub fn page(
        &self,
        file: &Path,
        expanded: &ExpandedProgram,
        program: &Program,
        code: &Code,
        profile: Option<Value>,
    ) -> String {
        let (sources, user) = (expanded.expander.sources(), &Selection::User);
        let cps = |program: Option<&Program>| match program {
            Some(program) => listing::cps(program, sources, user, &mut Names::default()),
            None => Listing::new(),
        };
        let stages = [
            ("Core", listing::core(&expanded.program, sources, user)),
            ("CPS", cps(self.converted.as_ref())),
            ("Optimised", cps(self.optimised.as_ref())),
            ("Closure-converted", cps(Some(program))),
            ("Cranelift IR", listing::clif(program, code, sources, user)),
            ("Assembly", listing::assembly(program, code, sources, user)),
        ];

        let rows = Rows::new(sources);
        let procedures = lambdas(&expanded.program)
            .into_iter()
            .filter(|it| !it.name.as_deref().is_some_and(|name| NAMED_BY_SYNTAX.contains(&name)))
            .filter_map(|it| Some(json!([it.name.as_deref()?, rows.of(it.span)?])));
        let notes = explain::notes(program, sources)
            .into_iter()
            .filter_map(|it| Some(json!([rows.of(it.span())?, it.kind.name(), it.text])));
        let stages = stages.iter().map(|(name, listing)| rows.stage(name, listing));
        fill_in(&json!({
            "title": file.to_string_lossy(),
            "files": rows.files(),
            "stages": stages.collect::<Value>(),
            "procedures": procedures.collect::<Value>(),
            "notes": notes.collect::<Value>(),
            "profile": profile,
        }))
    }
}

fn fill_in(data: &Value) -> String {
    let mut style = include_str!("page.css").to_owned();
    let mut script = include_str!("page.js").to_owned();
    if !data["profile"].is_null() {
        style += include_str!("profile.css");
        script += include_str!("profile.js");
    }
    // With no `<` in it, nothing in the data can end its element or start another.
    let data = data.to_string().replace('<', "\\u003c");
    include_str!("page.html")
        .replace("/* style */", &style)
        .replace("/* script */", &script)
        .replace("/* data */", &data)
}

/// Numbers the lines of all the user's files as one list, with a heading row before each file.
pub struct Rows<'a> {
    sources: &'a SourceMap,
    /// Each file, and the row of its heading.
    files: Vec<(&'a SourceFile, usize)>,
}

impl<'a> Rows<'a> {
    pub fn new(sources: &'a SourceMap) -> Rows<'a> {
        let mut next = 0;
        let place = |file: &'a SourceFile| {
            let first = next;
            next += 1 + file.text.split('\n').count();
            (file, first)
        };
        Rows {
            sources,
            files: sources
                .files()
                .iter()
                .filter(|it| it.origin == Origin::User)
                .map(place)
                .collect(),
        }
    }

    pub fn of(&self, span: Span) -> Option<usize> {
        let place = self.sources.locate(span)?;
        let (_, first) = self.files.iter().find(|(file, _)| file.start == place.file.start)?;
        Some(first + place.line as usize)
    }

    fn files(&self) -> Value {
        let mut files = Vec::new();
        for (file, first) in &self.files {
            files.push(json!({ "name": file.name, "first": first, "text": file.text }));
        }
        files.into()
    }

    fn stage(&self, name: &str, listing: &Listing) -> Value {
        let origins = listing
            .iter()
            .map(|line| line.origins.iter().filter_map(|&span| self.of(span)).collect::<Value>());
        let origins: Value = origins.collect();
        json!({ "name": name, "text": listing::text(listing), "origins": origins })
    }
}
