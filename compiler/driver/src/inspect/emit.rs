//! `brolga emit`: prints a program as it is at one stage of the pipeline.

use std::ffi::OsString;

use brolga_back::Lister;
use brolga_middle::print::{Names, Printer};
use brolga_middle::{CLOSURES, CONVERT, Pass, Program};
use brolga_source::SourceMap;
use clap::{Args, ValueEnum};

use super::selection::Selection;
use super::turns::Turn;
use super::{Subject, colour, dot, listing};
use crate::cli::word;
use crate::failure::{Failure, Result, Status};
use crate::output;
use crate::pipeline::{self, ExpandedProgram};
use crate::timings::Timings;

const EXAMPLES: &str = "\
Examples:
  brolga emit core main.scm                    See what the macros expand to
  brolga emit closure --only parse main.scm    See one procedure, optimised and with its types
  brolga emit --after inline --diff main.scm   See what inlining changed
  brolga emit asm --all main.scm               Include the standard library's code
  brolga emit opt --format dot main.scm | dot -Tsvg > main.svg";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct EmitArgs {
    /// What to show; `--after` makes it optional
    stage: Stage,
    /// Show the standard library's code too
    #[arg(long)]
    all: bool,
    /// Show only this procedure, and those nested in it
    #[arg(long, value_name = "NAME")]
    only: Option<String>,
    /// Show the CPS after a pass's last turn, or after turn N; `brolga passes` lists them
    #[arg(long, value_name = "PASS[:N]", value_parser = Turn::parse)]
    after: Option<Turn>,
    /// Show what the pass changed, in each of its turns
    #[arg(long, requires = "after", conflicts_with = "format")]
    diff: bool,
    /// How to show it
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    subject: Subject,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Stage {
    /// The data that the reader made of the file
    Datum,
    /// The core tree, with macros and libraries gone
    Core,
    /// Continuation-passing style, before any optimisation
    Cps,
    /// Optimised CPS, just before closure conversion
    Opt,
    /// Closure-converted CPS with inferred types, as the code generator gets it
    Closure,
    /// Cranelift IR
    Clif,
    /// Assembly, with the source lines that it came from
    Asm,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    /// Control-flow graphs for Graphviz, of CPS or Cranelift IR
    Dot,
}

pub fn emit(args: &EmitArgs) -> Result<Status> {
    let stage = args.stage;
    args.check_against(stage)?;
    let mut timings = Timings::start(args.subject.code.timings);
    let text = if stage == Stage::Datum {
        datum_text(&args.subject)?
    } else {
        args.text(stage, &mut timings)?
    };
    let painted = if args.format == Format::Dot || !colour::is_wanted() {
        text
    } else if args.diff {
        colour::diff(&text)
    } else {
        colour::code(&text)
    };
    output::print(&painted)?;
    timings.print();
    Ok(Status::SUCCESS)
}

/// Needs no expansion, so it also works on a file that is no program.
fn datum_text(subject: &Subject) -> Result<String> {
    let mut expander = brolga_interp::expander(pipeline::front_options(&subject.source));
    match expander.read_file(&subject.file) {
        Ok(data) => Ok(data.iter().map(|datum| format!("{datum:#}\n")).collect()),
        Err(diagnostics) => {
            subject.warnings.reporter().report(&diagnostics, expander.sources());
            Err(Failure::REPORTED)
        }
    }
}

impl EmitArgs {
    /// The stage to put in for the user, given the words after `emit`. A pass needs none.
    pub fn implied_stage(words: &[OsString]) -> Option<OsString> {
        let (mut names_pass, mut previous) = (false, "");
        for word in words.iter().filter_map(|word| word.to_str()) {
            if previous != "--after" && Stage::from_str(word, false).is_ok() {
                return None;
            }
            names_pass |= word.starts_with("--after");
            previous = word;
        }
        if names_pass { Some(word(Stage::Closure).into()) } else { None }
    }

    fn check_against(&self, stage: Stage) -> Result<()> {
        let is_cps = matches!(stage, Stage::Cps | Stage::Opt | Stage::Closure);
        let flag = if self.after.is_some() && !is_cps {
            "--after"
        } else if self.format == Format::Dot && !is_cps && stage != Stage::Clif {
            "--format dot"
        } else if self.only.is_some() && stage == Stage::Datum {
            "--only"
        } else {
            return Ok(());
        };
        let failure =
            Failure::usage(format!("`{flag}` does not apply to the stage `{}`", word(stage)));
        Err(failure.hint("it applies to `cps`, `opt` and `closure`"))
    }

    fn text(&self, stage: Stage, timings: &mut Timings) -> Result<String> {
        let mut expanded = self.subject.expand(timings)?;
        let selection = match &self.only {
            Some(name) => Selection::named(name, &expanded.program, expanded.expander.sources())?,
            None if self.all => Selection::All,
            None => Selection::User,
        };
        if stage == Stage::Core {
            return Ok(listing::text(&listing::core(
                &expanded.program,
                expanded.expander.sources(),
                &selection,
            )));
        }
        if !matches!(stage, Stage::Clif | Stage::Asm) {
            return self.cps_text(stage, &mut expanded, &selection, timings);
        }
        let program = expanded.optimise(&self.subject.code, timings, |_, _| {});
        let (code, sources) =
            (self.subject.generate(&program, timings)?, expanded.expander.sources());
        if self.format == Format::Dot {
            let lister = Lister::new(&code);
            let units = selection.units(&program, &code).into_iter();
            return Ok(dot::render(units.map(|unit| (unit.name.clone(), lister.clif_graph(unit)))));
        }
        let list = if stage == Stage::Clif { listing::clif } else { listing::assembly };
        Ok(listing::text(&listing::with_source_lines(
            list(&program, &code, sources, &selection),
            sources,
        )))
    }

    fn cps_text(
        &self,
        stage: Stage,
        expanded: &mut ExpandedProgram,
        selection: &Selection,
        timings: &mut Timings,
    ) -> Result<String> {
        let wanted = self.wanted_entries(stage);
        // The program before and after each wanted turn that runs, or only the last if no diff
        // needs them.
        let mut snapshots: Vec<(Turn, Option<Program>, Program)> = Vec::new();
        let mut previous = None;
        expanded.optimise(&self.subject.code, timings, |pass, program| {
            if wanted.iter().any(|&entry| std::ptr::eq(entry, pass)) {
                if !self.diff {
                    snapshots.clear();
                }
                snapshots.push((Turn::of(pass), previous.take(), program.clone()));
            }
            if self.diff {
                previous = Some(program.clone());
            }
        });
        let sources = expanded.expander.sources();
        let Some((_, _, program)) = snapshots.last() else {
            return Err(Failure::usage("the pass did not run")
                .hint("`-O0` and `--skip-pass` leave passes out"));
        };
        Ok(if self.diff {
            snapshots
                .iter()
                .map(|(turn, before, after)| {
                    difference(*turn, before.as_ref(), after, sources, selection)
                })
                .collect()
        } else if self.format == Format::Dot {
            let mut printer = Printer::new(program, Names::default());
            dot::render(
                selection
                    .functions(program)
                    .into_iter()
                    .map(|it| (printer.function_name(it), printer.graph(it))),
            )
        } else {
            listing::text(&listing::cps(program, sources, selection, &mut Names::default()))
        })
    }

    /// The entries of the schedule after which to look. Which of them run depends on the flags.
    fn wanted_entries(&self, stage: Stage) -> Vec<&'static Pass> {
        let schedule = brolga_middle::passes();
        let in_stage = |pass: &&Pass| match stage {
            Stage::Cps => pass.name == CONVERT.name,
            Stage::Opt => pass.name != CLOSURES.name,
            _ => true,
        };
        let of_stage = schedule.iter().take_while(in_stage);
        let Some(turn) = self.after else { return of_stage.collect() };
        let within: Vec<&Pass> = of_stage.filter(|pass| turn.includes(pass)).collect();
        if within.is_empty() {
            schedule.iter().filter(|pass| turn.includes(pass)).collect()
        } else {
            within
        }
    }
}

/// Empty if the turn changed nothing.
fn difference(
    turn: Turn,
    before: Option<&Program>,
    after: &Program,
    sources: &SourceMap,
    selection: &Selection,
) -> String {
    let mut names = Names::default();
    let mut text = |program| listing::text(&listing::cps(program, sources, selection, &mut names));
    let (before, after) = (before.map(&mut text).unwrap_or_default(), text(after));
    let diff = similar::TextDiff::configure()
        .algorithm(similar::Algorithm::Patience)
        .diff_lines(&before, &after);
    diff.unified_diff().header(&format!("before {turn}"), &format!("after {turn}")).to_string()
}
