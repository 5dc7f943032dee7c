//! `brolga emit`: prints a program as it is at one stage of the pipeline.

use std::path::PathBuf;

use brolga_back::{Code, Detail, Unit};
use brolga_front::Session;
use brolga_middle::print::program_text;
use brolga_middle::{CLOSURES, CONVERT, Program};
use clap::{Args, ValueEnum};

use crate::cli::{CodeFlags, SourceFlags, WarningFlags};
use crate::failure::{Failure, Result, Status};
use crate::output;
use crate::pipeline::{self, Expanded};
use crate::timings::Timings;

const EXAMPLES: &str = "\
Examples:
  brolga emit core main.scm         See what the macros expand to
  brolga emit opt main.scm          See what the optimiser made of it
  brolga emit clif --all main.scm   Include the standard library's code";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct EmitArgs {
    stage: Stage,
    /// The program
    file: PathBuf,
    /// Show the standard library's code too
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    warnings: WarningFlags,
    #[command(flatten)]
    source: SourceFlags,
    #[command(flatten)]
    code: CodeFlags,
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
    /// Closure-converted CPS, as the code generator gets it
    Closure,
    /// Cranelift IR
    Clif,
}

pub fn emit(args: &EmitArgs) -> Result<Status> {
    let mut timings = Timings::start(args.code.timings);
    let mut expand = || {
        timings
            .time("expand", || pipeline::expand(&args.file, &args.source, args.warnings.reporter()))
    };
    let text = match args.stage {
        Stage::Datum => datum_text(args)?,
        Stage::Core => core_text(&expand()?, args),
        Stage::Cps | Stage::Opt => text_before_closures(expand()?, args, &mut timings),
        Stage::Closure => {
            program_text(&expand()?.optimise(&args.code, &mut timings, |_, _| {}), args.all)
        }
        Stage::Clif => {
            let program = expand()?.optimise(&args.code, &mut timings, |_, _| {});
            let options = pipeline::back_options(&args.code);
            let generate = || brolga_back::generate(&program, &options, Detail::WithClif);
            let code = timings.time("generate code", generate).map_err(Failure::internal)?;
            clif_text(&program, &code, args.all)
        }
    };
    output::print(&text)?;
    timings.print();
    Ok(Status::SUCCESS)
}

/// Needs no expansion, so it also works on a file that is no program.
fn datum_text(args: &EmitArgs) -> Result<String> {
    let mut session = Session::new(pipeline::front_options(&args.source));
    match session.read_file(&args.file) {
        Ok(data) => Ok(data.iter().map(|datum| format!("{datum:#}\n")).collect()),
        Err(diagnostics) => {
            args.warnings.reporter().report(&diagnostics, session.sources());
            Err(Failure::REPORTED)
        }
    }
}

fn core_text(_: &Expanded, _: &EmitArgs) -> String {
    todo!()
}

fn text_before_closures(mut expanded: Expanded, args: &EmitArgs, timings: &mut Timings) -> String {
    let (mut text, mut is_past) = (String::new(), false);
    expanded.optimise(&args.code, timings, |pass, program| {
        // Which pass is the last before closure conversion depends on the flags, so each is tried.
        is_past |= pass.name == CLOSURES.name;
        if pass.name == CONVERT.name || (args.stage == Stage::Opt && !is_past) {
            text = program_text(program, args.all);
        }
    });
    text
}

fn clif_text(program: &Program, code: &Code, all: bool) -> String {
    let is_user = |unit| match unit {
        Unit::Function(func) => program.procedure_of(func).is_user,
        Unit::Entry(procedure) => program[procedure].is_user,
        Unit::Stub(_) => false,
    };
    let shown = code.units.iter().filter(|unit| all || is_user(unit.unit));
    let listings =
        shown.filter_map(|unit| Some(format!("; {}\n{}", unit.name, unit.clif.as_ref()?)));
    listings.collect::<Vec<_>>().join("\n")
}
